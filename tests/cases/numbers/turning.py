"""2 pi is the factor between turns and radians, and it has a direction."""

import math
from typing import Literal as L

import numpy as np
import numpy.typing as npt
from number_constants import TWO_PI

from measurand import Quantity, units as u
from measurand.aliases import (
    Degrees,
    Hertz,
    Joules,
    Meters,
    MetersPerSecond,
    NewtonMeters,
    Radians,
    RadiansPerSecond,
    RevolutionsPerMinute,
    Seconds,
    Watts,
)

SUPPLY: RadiansPerSecond = 2 * math.pi * 50
MAINS: Hertz = 2 * math.pi * 50  # E: unit-factor
QUARTER: Degrees = math.pi / 4  # E: unit-factor


def steer(heading: Radians) -> None: ...


def angles(turn: Radians, tilt: Degrees, y: Meters, x: Meters, share: float) -> None:
    third: Degrees = math.degrees(turn) / 3
    arc: Meters = math.degrees(turn) / 90 * x
    slice_: Meters = tilt / 360 * x
    pie: Degrees = share * 360
    tilt % 360  # E: 360 * u.deg
    math.sin(3 * turn)
    math.sin(share * math.pi / 180)
    math.sin(2 * math.pi * tilt / 360)
    math.sin(math.radians(3 * math.degrees(turn)))
    math.sin(turn * math.pi / 180)  # E: unit-factor
    math.sin(math.atan2(y, x) * math.pi / 180)  # E: unit-factor
    math.sin(math.radians(tilt) * math.pi / 180)  # E: unit-factor
    math.sin(3 * math.degrees(turn))  # E: unit-factor
    math.sin(tilt / 360)  # E: unit-mismatch
    steer(3 * math.degrees(turn))  # E: unit-factor
    twice: Degrees = math.degrees(turn) * 180 / math.pi  # E: unit-factor
    no_pi: Meters = tilt / 180 * x  # E: assignment


def rates(f: Hertz, w: RadiansPerSecond, t: Seconds, x: Meters, phase: Radians, k: float) -> None:
    a: RadiansPerSecond = 2 * math.pi * f
    b: RadiansPerSecond = TWO_PI * f + w
    c: Hertz = w / (2 * math.pi)
    d: Hertz = 1 / (2 * math.pi * t)
    e: RadiansPerSecond = 2 * math.pi / t
    g: Seconds = 2 * math.pi / w + 1 / f + 1 / (2 * math.pi * f)
    sampled: RadiansPerSecond = phase * f
    speed: MetersPerSecond = f * x + w * x
    cycles: float = f * t
    math.exp(-f * t)
    math.sin(2 * math.pi * f * t + phase)
    math.sin(TWO_PI * (f * t + 0.25))
    math.sin(w * t + w / f)
    math.sin(k * f * t)
    h: Hertz = w * 2 * math.pi  # E: unit-factor
    i: Hertz = 2 * math.pi * f  # E: unit-factor
    j: Hertz = 2 * math.pi / t  # E: unit-factor
    m: Hertz = w / k  # E: unit-factor
    n: RadiansPerSecond = f / (2 * math.pi)  # E: unit-factor
    o: RadiansPerSecond = 2 * math.pi * w  # E: unit-factor
    p: Seconds = 2 * math.pi / f  # E: unit-factor
    math.sin(f * t)  # E: unit-factor; multiply by 2 pi
    math.sin(f * t + phase)  # E: unit-factor
    math.sin(2 * math.pi * w * t)  # E: unit-factor


def signals(f: Hertz, rate: Hertz, ts: Quantity[L["s"], npt.NDArray[np.float64]], n: int) -> None:
    omega = 2 * np.pi * f
    np.sin(omega * ts)
    np.sin(2 * np.pi * f / rate * n)
    np.exp(2j * np.pi * f * ts)
    np.cos(f * ts)  # E: unit-factor
    np.cos(2 * np.pi * omega * ts)  # E: unit-factor


def machines(
    f: Hertz,
    n: RevolutionsPerMinute,
    w: RadiansPerSecond,
    t: Seconds,
    d: Meters,
    torque: NewtonMeters,
    pulse: Joules,
    swept: Quantity[L["m^3"]],
    pairs: int,
) -> None:
    synchronous: RevolutionsPerMinute = 60 * f / pairs
    two_pole: RevolutionsPerMinute = 120 * f / pairs
    measured: RevolutionsPerMinute = 60 / t
    shaft: RevolutionsPerMinute = w * 60 / (2 * math.pi)
    period: Seconds = 60 / n
    turns: float = n * t / 60
    tip: MetersPerSecond = math.pi * d * n / 60
    cutting: Quantity[L["m/min"]] = math.pi * d * n
    flow: Quantity[L["m^3/s"]] = swept * n / 120
    power: Watts = torque * n * 2 * math.pi / 60
    mean: Watts = pulse * f
    too_little: Watts = torque * n / 60  # E: unit-factor
    too_slow: RadiansPerSecond = n / 60  # E: assignment
    too_fast: RevolutionsPerMinute = w * 60  # E: assignment
    both: RevolutionsPerMinute = f * 60 / (2 * math.pi)  # E: unit-factor
    bare: RevolutionsPerMinute = f / pairs  # E: multiply by 60; !convert(; !9.5
    open_: RevolutionsPerMinute = 1 / t  # E: 60 if it counts turns; !convert(
    rim: MetersPerSecond = d * n  # E: if it counts turns; !convert(
    labelled: RadiansPerSecond = 2 * math.pi * 50 * u.Hz
