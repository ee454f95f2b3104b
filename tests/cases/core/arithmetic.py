import math
from typing import Any, Final, Literal as L, assert_type

from measurand import ZERO, Quantity, convert, factor, magnitude, quantity, units as u
from measurand.aliases import Degrees, Feet, Kilograms, Meters, Newtons, Radians, Seconds

Speed = Quantity[L["m/s"]]
CUBE: Final = 3


def products(x: Meters, t: Seconds, m: Kilograms, k: float, n: int) -> None:
    assert_type(x / t, Speed)
    assert_type(m * x / t**2, Newtons)
    assert_type(m * (x / t) * (x / t), Quantity[L["J"]])
    assert_type(x / t * t, Meters)
    assert_type(1 / t, Quantity[L["1/s"]])
    assert_type(k * x * n / 2, Meters)
    assert_type(x / x, float)
    assert_type(-abs(+x), Meters)
    assert_type(x**-1, Quantity[L["m^-1"]])
    assert_type((x * x) ** 0.5, Meters)
    assert_type((x**CUBE) ** (1 / 3), Meters)
    assert_type((x**CUBE) ** 0.333333333333333, Meters)
    assert_type(math.sqrt(x) * math.sqrt(x), Meters)
    assert_type((x / x) ** k, float)
    assert_type(x % x, Meters)
    assert_type(x // x, float)
    assert_type(k**5.25 * x, Meters)
    x**k  # E: unit-power
    2**x  # E
    math.exp(x)  # E


def spellings(
    force: Newtons, side: Quantity[L["mm"]], i: Quantity[L["mA"]], r: Quantity[L["kΩ"]], h: Feet
) -> None:
    assert_type(force / side**2, Quantity[L["MPa"]])
    assert_type(i * r, Quantity[L["V"]])
    assert_type(math.sqrt(h) ** 2, Feet)
    assert_type(2 * u.kW * u.h, Quantity[L["kWh"]])
    assert_type(force, Quantity[L["kg·m·s⁻²"]])
    stress: Quantity[L["Pa"]] = force / side**2  # E: MPa


def sums(x: Meters, h: Feet, t: Seconds, k: float) -> None:
    assert_type(x + x - x, Meters)
    assert_type(x + 0, Meters)
    assert_type(x > 0 and 0.0 <= x < math.inf, bool)
    x + t  # E: unit-mismatch; "m"; "s"
    x - h  # E: convert
    x + 1  # E
    k + x  # E
    x < t  # E
    1.5 < x  # E
    x == t  # E
    1.5 == x  # E
    (x + t) * x + x * x  # E
    x += h  # E
    x *= t  # E
    x *= 2


def fall_time(height: Meters, g: Quantity[L["m/s^2"]] = 9.81 * u.m / u.s**2) -> Seconds:
    return math.sqrt(2 * height / g)


def calls(x: Meters, h: Feet, t: Seconds, unknown: Quantity[Any], anything: Any) -> float:
    fall_time(x)
    fall_time(unknown)
    fall_time(unknown * x + anything)
    fall_time(ZERO)
    fall_time(h)  # E: ft
    fall_time(height=t)  # E
    fall_time(3.0)  # E
    return x / h  # E


def crossings(h: Feet, t: Seconds, name: str) -> None:
    assert_type(convert(h, "ft", "m"), Meters)
    assert_type(convert(3.0, "km/h", "m/s"), Speed)
    assert_type(h * factor("ft", "m"), Meters)
    assert_type(quantity(3.0, "m/s"), Speed)
    assert_type(magnitude(h, "ft"), float)
    assert_type(h / u.ft, float)
    fall_time(quantity(3.0, name))
    convert(h, "m", "ft")  # E
    convert(h, "ft", "s")  # E
    magnitude(h, "m")  # E
    quantity(t, "m")  # E
    quantity(1.0, "metr")  # E: unit-syntax; metre


def angles(turn: Radians, heading: Degrees, omega: Quantity[L["rad/s"]], r: Meters) -> None:
    assert_type(omega * r, Speed)
    assert_type(r * math.sin(turn), Meters)
    assert_type(math.cos(convert(heading, "deg", "rad")), float)
    math.sin(heading)  # E: deg
    turn + heading  # E
    angles(heading, heading, omega, r)  # E


def shares(price: Newtons, discount: Quantity[L["%"]]) -> Newtons:
    1 - discount  # E
    assert_type(price * convert(discount, "%", "1"), Newtons)
    return price * discount  # E


a: Quantity[L["J/kg K"]]  # E: J/(kg K)
b: Quantity[L["Kg"]]  # E: kg
c: Quantity[L["m/"]]  # E: unit-syntax
d: Quantity[L["mµm"]]  # E: prefix
e: Quantity[L["Nm"]]  # E: N m
f: Quantity[int]  # E
g: Quantity["m/s"]  # noqa: F821  # E: Literal["m/s"]
