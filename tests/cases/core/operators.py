import math
from fractions import Fraction
from typing import Final, Literal as L, assert_type

from measurand import ZERO, Quantity, units as u
from measurand.aliases import Feet, Meters, Radians, Seconds

NOTHING: Final = 0.0


class Path:
    def __rmul__(self, factor: Meters) -> "Path":
        return self


def in_place(x: Meters, y: Meters, h: Feet, t: Seconds, k: float) -> None:
    x += y
    x -= 0
    x *= k
    x /= 2
    x %= y
    x **= 1
    x += h  # E: Cannot add "m" and "ft"
    x -= t  # E
    x *= y  # E
    x /= t  # E
    x //= y  # E
    x %= t  # E
    x **= 2  # E
    k += x  # E
    k *= x  # E
    assert_type(x, Meters)


def reflected(x: Meters, k: float, n: int, z: complex, flag: bool) -> None:
    assert_type(k / x, Quantity[L["1/m"]])
    assert_type(n * x, Meters)
    assert_type(flag * x, Meters)
    assert_type(z * x, Quantity[L["m"], complex])
    assert_type(Fraction(1, 2) * x, Meters)
    assert_type(0 - x, Meters)
    n - x  # E: Cannot subtract "m" (length) from a plain number
    k % x  # E
    k // x  # E
    x // 2  # E
    z + x  # E
    n != x  # E
    z == x  # E
    k**x  # E
    n**x  # E


def comparisons(x: Meters, y: Meters, t: Seconds, xs: list[Meters]) -> None:
    assert_type(0 < x <= y != 0, bool)
    assert_type(-math.inf < x < float("inf"), bool)
    assert_type(x != math.nan and x > NOTHING and x >= -0.0 and x > ZERO, bool)
    assert_type(x == "text", bool)
    assert_type(x in xs and x in (y, y), bool)
    x < t < y  # E
    0 < x < 1  # E
    1 < x < y  # E
    0 < x < y < t  # E
    t in xs  # E
    x < "text"  # E: operator


def powers(x: Meters, n: int, two: L[2], percent: Quantity[L["%"]]) -> None:
    assert_type(x**0, float)
    assert_type(x**two, Quantity[L["m^2"]])
    assert_type(x ** (3 / 2), Quantity[L["m^1.5"]])
    assert_type(x ** -(1 + 1), Quantity[L["m^-2"]])
    assert_type(x**0.25, Quantity[L["m^(1/4)"]])
    assert_type(math.pow(x, 3), Quantity[L["m^3"]])
    assert_type(pow(x * x, 0.5), Meters)
    assert_type(pow(n * 1.5, 0.5) * x, Meters)
    assert_type(2**0.5 * x, Meters)
    assert_type(10 ** (n / 10) * x, Meters)
    wrong: Seconds = 2**n * x  # E
    x**n  # E: unit-power
    percent**n  # E: unit-power
    x**100_000  # E: unit-power
    x**math.pi  # E: unit-power
    x ** (1 / 0)  # E: unit-power


def other_types(x: Meters, maybe: Meters | None, either: Meters | Seconds) -> None:
    assert_type(x * Path(), Path)
    assert_type(either / x, float | Quantity[L["s/m"]])
    x + "text"  # E: operator
    x @ x  # E: operator
    x + maybe  # E: operator
    x + either  # E: unit-mismatch
    x[0]  # E: index
    x.shape  # E: attr-defined
    x.mean()  # E: attr-defined
    x.nothing  # E: attr-defined


def one_mistake_one_error(x: Meters, t: Seconds) -> float:
    y = x + t  # E
    z: Seconds = 2 * y * y - math.sqrt(y)
    return math.exp(y / x) * y


def zero(x: Meters, t: Seconds, flag: bool) -> Radians:
    x = ZERO
    x + t  # E
    assert_type(ZERO + x, Meters)
    wrong: Meters = ZERO if flag else t  # E
    assert_type(x if flag else 0 * u.m, Meters)
    return ZERO
