"""At a stated unit the pending number is the factor, and what is left over is no conversion."""

import math
import time
from dataclasses import dataclass
from datetime import timedelta
from typing import Literal as L, assert_type

from measurand import Quantity, convert, format_quantity, magnitude, quantity, units as u
from measurand.aliases import (
    Centimeters,
    Degrees,
    Feet,
    Hours,
    Inches,
    KilogramsPerCubicMeter,
    Kilometers,
    KilowattHours,
    Kilowatts,
    Meters,
    MetersPerSecond,
    MetersPerSecondSquared,
    Millimeters,
    Minutes,
    Newtons,
    Pascals,
    Percent,
    Radians,
    Seconds,
    SquareMeters,
)


def climb(height: Meters) -> None: ...


def twice(h: Feet, x: Meters, t: Seconds, d: Inches, b: Millimeters, p: Kilowatts) -> Meters:
    a: Meters = h * 0.3048 * 0.3048  # E: unit-factor; 0.3048
    c: Kilometers = x / 1000 / 1000  # E: unit-factor; Dividing by 1000
    e: Minutes = t / 60 / 60  # E: unit-factor
    f: Millimeters = d * 25.4 / 1000  # E: unit-factor
    g: SquareMeters = (b / 1000) * (x / 1000)  # E: unit-factor
    i: KilowattHours = p * t / 3600 / 1000  # E: unit-factor
    j: Kilometers = convert(x, "m", "km") / 1000  # E: unit-factor
    k: list[Meters] = [x, x * 1000]  # E: unit-factor
    convert(x / 1000, "m", "km")  # E: unit-factor
    format_quantity(x / 1000, "m")  # E: unit-factor
    time.sleep(t * 1000)  # E: unit-factor
    timedelta(seconds=t / 60)  # E: unit-factor
    climb(0.85 * x / 1000)  # E: unit-factor
    return x * 3.28  # E: unit-factor


def once(h: Feet, x: Meters, far: Kilometers, t: Hours, b: Millimeters, tilt: Degrees) -> None:
    a: Meters = 12 * h * 0.3048
    c: Meters = 100 * h * 0.3048
    d: Kilometers = 0.85 * x / 1000
    e: MetersPerSecond = far * 1000 / (t * 3600)
    f: SquareMeters = math.pi * (b / 2000) ** 2
    g: SquareMeters = math.pi * b**2 / 4e6
    i: Meters = x / 100 + 10 * x + 24 * x
    j: Meters = round(x * 1000) / 1000
    k: Meters = x / 0.3048 * 0.3048
    math.sin(tilt * math.pi / 360)
    format_quantity(x / 1000, "km")
    m: Meters = b / 100  # E: assignment; divide by 1000
    n: Meters = b / 4000  # E: assignment
    o: Feet = h * 0.3048  # E: assignment


def coefficients(
    rho: KilogramsPerCubicMeter, v: MetersPerSecond, area: SquareMeters, normal: Newtons, h: Feet
) -> None:
    drag: Newtons = 0.5 * 0.225 * rho * v**2 * area
    assert_type(0.225 * normal, Newtons)
    pounds: Quantity[L["lbf"]] = 0.225 * normal
    fitted: MetersPerSecond = 2.24 * math.sqrt(normal / area / rho)
    same: Feet = h * 0.305  # E: unit-factor


def labels(d: Millimeters, h: Meters, g: MetersPerSecondSquared, raw: float) -> None:
    wait: Seconds = 3600 * u.s
    long: Meters = u.m * 1000
    head: Pascals = 1000 * u.kg / u.m**3 * g * h
    shallow: Pascals = 1000 * u.kg / u.m**3 * g * d / 1000
    far: Kilometers = raw * u.m / 1000
    by_hand: Millimeters = h * 1000 * u.mm / u.m
    hour: Seconds = 60 * u.min  # E: convert(value
    labelled = quantity(magnitude(h, "m") / 1000, "km")


def sums(x: Meters, y: Meters, d: Millimeters, t: Hours, m: Minutes, s: Seconds) -> None:
    a: Kilometers = x / 1000 + y / 2000
    b: Kilometers = x / 1000 + d / 1e6
    c: Seconds = t * 3600 + m * 60 + s
    e: Seconds = (t * 60 + m) * 60 + s
    f: Hours = s / 3600 + m / 60
    abs(x - y) < 1e-6 * x
    x + y / 1000  # E: unit-factor
    x / 1000 > y  # E: unit-factor
    max(x / 1000, y)  # E: unit-factor
    x / 1000 + d / 1000  # E: unit-factor


def whole_numbers(t: Seconds, x: Meters) -> None:
    minutes: Minutes = t // 60
    hours: Hours = t // 60  # E
    x // 3  # E


def literals() -> None:
    a: Meters = 100 * 0.3048
    b: Radians = 30 * math.pi / 180
    c: Degrees = 0.5 * 180 / math.pi
    d: Meters = 2 * math.pi * 36.5
    e: Minutes = 5 * 60
    f: Centimeters = 12 * 2.54
    g: Feet = 100 * 0.3048  # E: unit-factor
    h: Meters = 100 / 0.3048  # E: unit-factor
    i: Degrees = 30 * math.pi / 180  # E: unit-factor
    j: Radians = 0.5 * 180 / math.pi  # E: unit-factor
    math.pi / 4 * u.deg  # E: unit-factor
    quantity(math.pi / 2, "deg")  # E: unit-factor


def share(humidity: Percent) -> float:
    fraction = humidity / 100
    plain: float = fraction
    scale(fraction)
    assert_type(1 - fraction, float)
    scale(humidity)  # E
    return fraction


def scale(factor: float) -> None: ...


@dataclass
class Beam:
    length: Meters

    def shrink(self) -> None:
        self.length /= 2
        self.length /= 1000  # E: unit-factor
        self.length = self.length * 1000  # E: unit-factor


def spans(span: timedelta, power: Kilowatts, daily: Meters, limit: Hours) -> None:
    hours = span.total_seconds() / 3600
    energy: KilowattHours = power * hours
    days = span.total_seconds() / 86400
    covered: Meters = daily * days
    inline: Meters = daily * (span.total_seconds() / 86400)  # E: unit-factor
    mean: Meters = daily * span.total_seconds() / 86400  # E: unit-factor
    product: Meters = daily * (span.total_seconds() / 7)  # E: assignment
    math.sin(2 * math.pi * span.total_seconds() / 86400)  # E: unit-factor
    math.sin(span.total_seconds())  # E: unit-mismatch
    hours > limit
    timedelta(hours=hours)
    days > limit  # E
    time.sleep(hours)  # E: unit-factor
    timedelta(minutes=hours)  # E: unit-factor
