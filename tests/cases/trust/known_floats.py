"""Floats whose unit is known, although the stubs call them float."""

import math
import time
from datetime import timedelta
from typing import assert_type

import numpy as np

from measurand import convert, quantity, units as u
from measurand.aliases import Celsius, Degrees, Meters, MetersPerSecond, Radians, Seconds


def steer(heading: Radians) -> None: ...


def show(value: float) -> None: ...


def angles(turn: Radians, tilt: Degrees, x: Meters, ratio: float) -> Radians:
    math.sin(math.degrees(turn))  # E
    np.sin(np.rad2deg(np.arctan2(x, x)))  # E
    steer(math.degrees(turn))  # E
    math.radians(turn)  # E
    math.radians(math.radians(tilt))  # E
    heading = math.degrees(math.atan2(x, x))
    math.cos(heading)  # E
    math.cos(math.radians(heading))
    heading + tilt
    show(heading)
    labelled: Degrees = heading * u.deg
    math.radians(ratio)
    steer(ratio)
    return math.degrees(turn)  # E


def reused(turn: Radians) -> float:
    angle = math.degrees(turn)
    angle = turn
    return math.sin(angle)


def clocks(x: Meters, span: timedelta, limit: Seconds) -> None:
    assert_type(x / span.total_seconds(), MetersPerSecond)
    assert_type(x / (span.total_seconds() * u.s), MetersPerSecond)
    assert_type(quantity(span.total_seconds(), "s"), Seconds)
    span.total_seconds() > limit
    span.total_seconds() > 60
    show(span.total_seconds())
    time.monotonic() > x  # E


def rise(before: Celsius, after: Celsius) -> None:
    convert(after - before, "K", "degR")
    convert(after - before, "K", "degF")  # E
