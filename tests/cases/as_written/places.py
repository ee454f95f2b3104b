"""Zeros, literals and round factors, in each kind of place."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Final, Literal as L, TypedDict, TypeVar, assert_type, overload

import numpy as np
import numpy.typing as npt

from measurand import Quantity, Unit, empirical, quantity, units as u
from measurand.aliases import (
    Celsius,
    Degrees,
    Fahrenheit,
    Feet,
    Hertz,
    Kelvin,
    Meters,
    Millimeters,
    Pascals,
    Percent,
    Radians,
    RadiansPerSecond,
    RevolutionsPerMinute,
    Seconds,
    SquareFeet,
    SquareMeters,
)

U = TypeVar("U", bound=Unit)
Array = npt.NDArray[np.float64]
DEGREE: Final = math.pi / 180
PER_METRE: Final[float] = 1 / 0.3048
GRID: Quantity[L["m"], Array] = np.linspace(0, 5, 11)
ROW: list[Meters] = [0.0] * 3


class Row(TypedDict):
    height: Meters


@dataclass
class Beam:
    length: Meters = field(default_factory=float)


def lerp(a: Quantity[U], b: Quantity[U], share: float) -> Quantity[U]:
    return a + (b - a) * share


@overload
def either(x: Meters) -> Meters: ...
@overload
def either(x: str) -> str: ...
def either(x: Meters | str) -> Meters | str:
    return x


def zeros(x: Meters, t: Seconds, xs: list[Meters], named: dict[str, Meters], c: bool) -> None:
    xs.append(0.0)
    named["a"] = 0
    assert_type(named.get("a", 0.0), Meters)
    assert_type(lerp(0.0, x, 0.5), Meters)
    assert_type(lerp(0.0, 0.0, 0.5), float)
    assert_type(either(0.0), Meters)
    assert_type(x if c else 0.0, Meters)
    assert_type([0.0, x], list[Meters])
    replace(Beam(), length=0)
    row: Row = {"height": 2.5}
    y = 2 * x
    y = 0
    y = -math.inf
    y + t  # E
    maybe: Meters | None = None
    maybe = 0.0
    maybe + x
    xs.append(1.0)  # E: 1.0 * u.m
    named["a"] = 2  # E
    y = 3.0  # E
    Beam().length = 2.0  # E


def marks() -> Iterator[Meters]:
    yield 0
    yield 2.5


async def later() -> tuple[Meters, Seconds]:
    def nested() -> float:
        return 2.0

    return 1.0, nested()  # E


def factors(h: Feet, w: Feet, x: Meters, tilt: Degrees, n: RevolutionsPerMinute, f: Hertz) -> None:
    assert_type(math.sin(tilt * DEGREE), float)
    assert_type(x * PER_METRE, Feet)
    assert_type(h * 0.3048 * w * 0.3048, SquareMeters)
    assert_type(h * w * 0.3048**2, SquareMeters)
    assert_type(2 * (h * 0.3048) ** 2, SquareMeters)
    assert_type(x * x * 10.764, SquareFeet)
    assert_type(x * 1.09, Meters)
    assert_type(x * 3.3, Meters)
    spin: RadiansPerSecond = n * 2 * math.pi / 60
    turns: Hertz = n / 60
    back: RevolutionsPerMinute = f * 60
    wrong: RadiansPerSecond = n / 60  # E
    lost = h / 0.3048  # E: upside down; 0.3048
    h * 3.28084 * u.m / u.ft  # E: upside down
    quantity(3.28084, "m/ft")  # E: upside down


def psi(p: Quantity[L["psi"]], ps: Quantity[L["psi"], Array]) -> Pascals:
    converted: Quantity[L["Pa"], Array] = ps * 6894.76
    return p * 6895


def rounds(
    d: Millimeters, e: Millimeters, x: Meters, rh: Percent, xs: list[Meters]
) -> SquareMeters:
    share: float = rh / 100
    1 - rh / 100
    xs.append(d / 1000)
    both: Meters = d / 1000 + e / 1000
    assert_type(max(x, d / 1000), Meters)
    x += d / 1000
    one: Meters = d / 1000 + e  # E
    metres = d / 1000
    assert_type(x + metres, Meters)
    return math.pi * (d / 1000) ** 2 / 4


def offsets(c: Celsius, k: Kelvin, f: Fahrenheit, cs: Quantity[L["degC"], Array]) -> None:
    assert_type(273.15 + c, Kelvin)
    assert_type(c + 273, Kelvin)
    assert_type(32 + 1.8 * c, Fahrenheit)
    assert_type(5 / 9 * (f - 32), Celsius)
    assert_type((f - 32) * 5 / 9 + 273.15, Kelvin)
    assert_type((f + 459.67) / 1.8, Kelvin)
    assert_type(k * 1.8 - 459.67, Fahrenheit)
    assert_type(f + 460, Quantity[L["degR"]])
    assert_type((c + 273.15) ** 4, Quantity[L["K^4"]])
    assert_type(2 * (c + 273.15), Kelvin)
    middle: Quantity[L["degC"], Array] = (cs[1:] + cs[:-1]) / 2
    (f + 32) / 1.8  # E
    c * 1.8  # E


def open_values(
    ratio: Quantity[L["1"], Any], turn: Quantity[L["rad"], Any], x: Meters, tilt: Degrees
) -> None:
    ratio * x + x
    ratio * x + ratio  # E
    open_values(x / x, tilt * math.pi / 180, x, tilt)
    open_values(x, turn, x, tilt)  # E
    open_values(ratio, tilt, x, tilt)  # E: radians


class Air:
    @empirical
    def viscosity(self, t: Kelvin, turn: Radians) -> Quantity[L["Pa s"]]:
        scale = 1.458e-6 * t**1.5
        scale /= -t + 110.4
        plain = 2.0 * turn
        return scale if turn else plain

    def outside(self, t: Kelvin) -> Kelvin:
        return t + 110.4  # E
