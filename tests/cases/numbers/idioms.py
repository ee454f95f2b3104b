"""Everyday formulas whose numbers are easily misread."""

import math
from typing import Literal as L

import numpy as np
import numpy.typing as npt

from measurand import Quantity
from measurand.aliases import (
    Degrees,
    Hertz,
    KilometersPerHour,
    Meters,
    MetersPerSecond,
    Millimeters,
    NewtonMeters,
    Percent,
    Radians,
    RadiansPerSecond,
    RevolutionsPerMinute,
    Seconds,
    Watts,
)

Array = npt.NDArray[np.float64]
Milliseconds = Quantity[L["ms"]]


def axes(dt: Seconds, rate: Hertz, f: Hertz) -> None:
    a: Quantity[L["s"], Array] = np.arange(1000) / rate
    b: Quantity[L["s"], Array] = np.linspace(0, 3600, 5) * dt
    np.sin(2 * np.pi * f * np.arange(1000) * dt)
    c: Quantity[L["ms"], Array] = np.arange(1000) * dt  # E: assignment


def shares(a: Watts, b: Watts, x: Meters, turn: Radians, done: int, total: int) -> None:
    loss: Percent = 100 - 100 * a / b
    gain: Percent = a / b * 100 - 100
    progress: Percent = done * 100 // total
    arc: Meters = x * (turn * 180 / math.pi) / 90
    half: Percent = 100 - a / b  # E: assignment


def counts(span: Milliseconds, t: Seconds, rate: Hertz) -> None:
    range(int(span / 1000 * rate))
    range(int(span * rate))  # E
    frame: Milliseconds = 1000 // rate
    nearest: Milliseconds = int(t * 1000 + 0.5)
    t + 0.5  # E


def literals() -> None:
    a: Millimeters = 100 * 0.3048 * 1000
    b: MetersPerSecond = 50 / 3.6
    c: Milliseconds = 5 * 60 * 1000
    d: Seconds = 24 * 60 * 60
    e: Seconds = 1 / 60
    f: Meters = 30 * 1000
    g: Millimeters = 100 * 0.3048  # E: unit-factor
    h: Meters = 0.5 * 25.4  # E: unit-factor
    i: KilometersPerHour = 50 / 3.6  # E: unit-factor
    j: Seconds = 5 * 60 * 1000  # E: unit-factor


def phases(f: Hertz, t: Seconds, late: Milliseconds, lead: Degrees, step: float) -> None:
    a: Hertz = step * f / (2 * math.pi)
    b: Degrees = 360 * f * t
    c: Degrees = 2 * math.pi * f * t * 180 / math.pi
    d: Degrees = f * t * 180 / math.pi  # E: unit-factor
    e: Radians = lead / 360  # E
    math.sin(2 * math.pi * f * late)  # E: Beside the 2 pi, divide by 1000
    math.sin(2 * math.pi * f * t + lead)  # E: convert(value, "deg", "rad")


def shafts(
    n: RevolutionsPerMinute,
    w: RadiansPerSecond,
    v: MetersPerSecond,
    r: Meters,
    t: Seconds,
    torque: NewtonMeters,
) -> None:
    a: RevolutionsPerMinute = v / (2 * math.pi * r) * 60
    b: Quantity[L["m^3/s"]] = 2 * math.pi * r * r * r * w
    c: RevolutionsPerMinute = v / r * 60  # E: unit-factor
    d: Watts = 2 * math.pi * torque * w  # E: unit-factor
    e: RevolutionsPerMinute = w * 30 / math.pi * 60  # E: unit-factor
    g: Radians = n / 60 * t  # E
    math.degrees(n / 60 * t)  # E


def only_pi(w: RadiansPerSecond, torque: NewtonMeters) -> Watts:
    return 2 * math.pi * torque * w  # E: unit-factor


def swept(n: RevolutionsPerMinute, t: Seconds) -> Degrees:
    right: Degrees = n / 60 * t * 360
    return n / 60 * t * 180 / math.pi  # E: unit-factor


def summed(spans: list[Milliseconds], share: float) -> Milliseconds:
    nearest: Percent = int(share * 100 + 0.5)
    total: Milliseconds = 0
    for span in spans:
        total += span / 1000  # E: unit-factor
    return total
