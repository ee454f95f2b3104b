from typing import Annotated, Any, Generic, Literal as L, TypeVar, assert_type, cast

from measurand import Div, Mul, Pow, Quantity, convert, factor, magnitude, quantity, units as u
from measurand.aliases import Meters, Metres, Seconds

T = TypeVar("T")
Q = Quantity
Length = Meters
Reach = Length
Whole = Q[L["m"], int]


def expressions(
    speed: Quantity[Div[L["m"], L["s"]]],
    work: Quantity[Mul[L["N"], L["m"]]],
    root: Quantity[Pow[L["m^2"], L["1/2"]]],
    noted: Annotated[Meters, "any note"],
    quoted: "Quantity[L['km']]",
    one: Quantity[L["m/m"], int],
) -> None:
    assert_type(speed, Quantity[L["m s-1"]])
    assert_type(work, Quantity[L["J"]])
    assert_type(root + noted, Meters)
    assert_type(quoted, Quantity[L["1000 m"]])
    assert_type(one, int)
    assert_type(cast(Seconds, 1.0), Seconds)
    assert_type(Meters(2.0), Meters)
    Meters(1.0 * u.s)  # E


def other_names(
    a: Reach, b: Q[L["metre"]], c: Whole, d: list[Reach], e: Metres, t: Seconds
) -> None:
    Local = Quantity[L["m"]]
    f: Local = a
    assert_type((a, b, d[0], e), tuple[Meters, Meters, Meters, Meters])
    assert_type(c, Quantity[L["m"], int])
    a + t  # E
    b + t  # E
    f + t  # E


def takes_any_unit(value: Quantity[Any]) -> None: ...


def unknown(x: Meters, q: Quantity[Any], name: str, raw: Any) -> float:
    takes_any_unit(x)
    takes_any_unit(1.5)
    takes_any_unit("text")  # E
    assert_type(2 * q, Quantity[Any])
    assert_type(2.0 / q * x, Quantity[Any])
    assert_type(q * 2, Quantity[Any])
    assert_type(q / 2.0 - 1, Quantity[Any])
    assert_type(x * q, Quantity[Any])
    assert_type(q**2, Quantity[Any])
    assert_type(quantity(1.0, name), Quantity[Any])
    assert_type(convert(x, "m", name), Quantity[Any])
    assert_type(factor(name, "m"), Quantity[Any])
    assert_type(quantity(q, "s"), Seconds)
    assert_type(magnitude(x, name), float)
    assert_type(quantity(raw, "m"), Quantity[L["m"], Any])
    good: Seconds = quantity(raw, "m") / x * u.s
    wrong: Meters = quantity(raw, "m") / x * u.s  # E
    return q / x


def containers(numbers: list[float], xs: list[Meters], n: int) -> None:
    assert_type(quantity(numbers, "m"), list[Meters])
    assert_type(magnitude(xs, "m"), list[float])
    assert_type(quantity(3, "ms"), Quantity[L["ms"], int])
    assert_type(convert(n, "ms", "s"), Seconds)
    whole: Meters = quantity(3, "m")
    magnitude(xs, "ft")  # E
    magnitude(1.5, "m")  # E
    quantity(xs, "m")  # E


class Unbounded(Generic[T]):
    size: Quantity[T]  # E: bound it by Unit


a: Quantity[L["m"], str]  # E: value type
b: Quantity[L["m"], float, float]  # E: unit-syntax
c: Quantity[L["m", "s"]]  # E: unit-syntax
d: Quantity[L[1]]  # E: unit-syntax
e: Quantity[Pow[L["m"], L["x"]]]  # E: exponent
f: Quantity[Mul[L["m"], L["metr"]]]  # E: metre
i: Quantity[L["barg"]]  # E: units file
Alias = Quantity[L["mkg"]]  # E: prefix
