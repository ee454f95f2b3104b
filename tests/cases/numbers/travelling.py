"""The pending number goes wherever the unit goes."""

import math
import statistics
from dataclasses import dataclass
from typing import ClassVar, Final, Literal as L, TypeVar, assert_type

import number_constants as named
import numpy as np
import numpy.typing as npt
from number_constants import DEGREE, FOOT, FREEZING, ICE, MS_PER_S, N_STEPS, ZERO_CELSIUS

from measurand import Quantity, Unit, convert, magnitude, units as u
from measurand.aliases import (
    Celsius,
    Degrees,
    Fahrenheit,
    Feet,
    Inches,
    Kelvin,
    Kilometers,
    Meters,
    Millimeters,
    Seconds,
    SquareMeters,
)

U = TypeVar("U", bound=Unit)
Array = npt.NDArray[np.float64]
Lengths = Quantity[L["m"], Array]


def clamp(x: Quantity[U], low: Quantity[U], high: Quantity[U]) -> Quantity[U]:
    return min(max(x, low), high)


def calls(x: Meters, t: Seconds, xs: list[Meters], ys: Lengths, limit: Kilometers) -> None:
    a: Kilometers = round(x / 1000, 2)
    b: Quantity[L["ms"], int] = int(t * 1000)
    c: Kilometers = max(x / 1000, 0)
    d: Kilometers = sum(one / 1000 for one in xs)
    e: Kilometers = statistics.mean([one / 1000 for one in xs])
    f: Kilometers = math.hypot(x / 1000, x / 1000)
    g: Kilometers = math.sqrt(x * x / 1e6)
    h: Kilometers = (ys / 1000).max()
    i: Kilometers = (ys / 1000)[0]
    j: Quantity[L["km"], Array] = np.diff(np.divide(ys, 1000))
    k: Kilometers = clamp(x / 1000, limit, limit)
    m: Kilometers = clamp(x / 1000, x / 2000, x / 1000)
    n: Kilometers = abs(-x / 1000)
    o: Meters = round(x / 1000, 2)  # E: unit-factor
    p: Meters = np.mean(ys / 1000)  # E: unit-factor
    q: Feet = round(x / 1000, 2)  # E: assignment; !convert(
    r: Kilometers = round(x / 1000, 2) / 1000  # E: unit-factor
    convert(round(x / 1000, 2), "m", "km")  # E: unit-factor


def names(x: Meters, limit: Kilometers, flag: bool) -> Kilometers:
    km = x / 1000
    half = km / 2
    first, second = x / 1000, x * 1000
    if km > limit or half > limit:
        return first
    wrong: Meters = km  # E: unit-factor
    fine: Millimeters = second
    either = x / 1000 if flag else x / 2000
    declared: Kilometers = km
    again: Kilometers = declared
    further: Kilometers = declared / 1000  # E: unit-factor
    return either


def in_place(x: Meters, y: Meters) -> Kilometers:
    x = x / 1000
    y /= 1000
    wrong: Meters = y  # E: unit-factor
    return x + y


def reassigned(x: Meters, limit: Kilometers, h: Feet, flag: bool) -> Kilometers:
    reach = x / 1000
    if flag:
        reach = limit
    reach = min(reach, limit)
    reach += limit
    wrong: Meters = reach  # E: unit-factor
    plain = 2 * x
    plain = limit  # E: assignment
    other = x / 1000
    other = h  # E: assignment
    return reach


def containers(xs: list[Meters], by_name: dict[str, Meters]) -> list[Kilometers]:
    kms = [x / 1000 for x in xs]
    first: Kilometers = kms[0]
    for km in kms:
        each: Kilometers = km
    table = {name: x / 1000 for name, x in by_name.items()}
    looked_up: Kilometers = table["a"]
    filled = []
    for x in xs:
        filled.append(x / 1000)
        filled.append(x / 2000)
    also: list[Kilometers] = filled
    wrong: list[Meters] = kms  # E: unit-factor
    other: list[Feet] = kms  # E: assignment; !convert(
    return kms


class Odometer:
    def __init__(self, distance: Meters) -> None:
        self.km = distance / 1000

    def reset(self, distance: Meters) -> None:
        self.km = distance / 1000

    def right(self) -> Kilometers:
        return self.km

    def wrong(self) -> Meters:
        return self.km  # E: unit-factor


def constants(h: Feet, d: Inches, t: Seconds, tilt: Degrees, x: Meters) -> None:
    assert_type(h * FOOT, Meters)
    assert_type(d * named.INCH, Meters)
    assert_type(x**named.SQUARED, SquareMeters)
    foot = 0.3048
    assert_type(h * foot, Meters)
    math.sin(tilt * DEGREE)
    math.sin(tilt * named.HALF_DEGREE)
    a: Quantity[L["ms"]] = t * MS_PER_S
    step: Seconds = t / N_STEPS
    far: Kilometers = x * named.MILLI
    near: Meters = x * named.KILO  # E: unit-factor
    wait: Seconds = 2 * named.SECONDS_PER_HOUR
    long: Quantity[L["min"]] = 2 * named.SECONDS_PER_HOUR  # E: unit-factor
    amplified: Meters = x * named.gain
    b: Seconds = t * MS_PER_S  # E: unit-factor
    c: Millimeters = x * named.gain  # E: assignment; !convert(
    e: Meters = h / FOOT  # E: assignment
    magnitude(h * FOOT, "ft")  # E: unit-factor


class Altimeter:
    FOOT = 0.3048
    KILO: ClassVar[int] = 1000
    INCH: Final = 0.0254
    scale = 1000

    def right(self, h: Feet, d: Inches) -> Kilometers:
        assert_type(h * self.FOOT + d * Altimeter.INCH, Meters)
        return h * self.FOOT / self.KILO

    def wrong(self, h: Feet) -> Feet:
        return h * Altimeter.FOOT  # E: unit-factor

    def unknown(self, x: Meters) -> Meters:
        return x * self.scale


class Fine(Altimeter):
    scale = 1


@dataclass
class Sensor:
    gain: float = 1000

    def read(self, x: Meters) -> Meters:
        return x * self.gain


def offsets(c: Celsius, k: Kelvin, f: Fahrenheit, cs: Quantity[L["degC"], Array]) -> None:
    assert_type(c + 273.15 * u.K, Kelvin)
    assert_type(c + ICE, Kelvin)
    assert_type(FREEZING + c, Kelvin)
    assert_type(c + ZERO_CELSIUS, Kelvin)
    assert_type((k - ICE) * 1.8 + 32, Fahrenheit)
    assert_type(c + 5 * u.K, Celsius)
    a: Celsius = k - ICE
    above: Kelvin = k - ICE
    b: Celsius = round(k - ICE, 1)
    k - ICE > c
    d: Quantity[L["K"], Array] = np.add(cs, 273.15)
    e: Celsius = c + ICE  # E: assignment
    g: Kelvin = k + ICE  # E: unit-factor
    h: Fahrenheit = k - ICE  # E: assignment; !convert(
    room: Kelvin = 20 + 273.15
    hot: Celsius = 20 + 273.15  # E: unit-factor


def offsets_in_steps(c: Celsius, f: Fahrenheit) -> None:
    above_ice = f - 32
    assert_type(above_ice * 5 / 9, Celsius)
    scaled = c * 9 / 5
    assert_type(scaled + 32, Fahrenheit)
    assert_type(round(c * 1.8) + 32.0, Fahrenheit)
    unfinished = c * 9 / 5  # E: unit-offset
    unfinished + 23


def advice(h: Feet, scale: float, count: int, hs: list[Feet], x: Meters) -> None:
    a: Meters = h  # E: Use convert(value, "ft", "m")
    b: Meters = max(hs)  # E: Use convert(value, "ft", "m")
    c: Meters = h * scale  # E: multiply by 0.3048; !convert(
    d: Meters = h / count  # E: !convert(
    e: Meters = round(h * 0.31)  # E: !convert(
    scaled = h * scale
    f: Meters = scaled  # E: !convert(
    g: Meters = max(map(lambda one: one * scale, hs))  # noqa: C417  # E: !convert(
    x + h / 3  # E: From "ft" to "m"; !convert(
