"""Where literals are bare, the numbers of a product are judged all the same."""

import math
import random
from typing import Any, assert_type

import numpy as np

from measurand.aliases import (
    Degrees,
    Joules,
    Kilograms,
    Kilometers,
    Meters,
    Newtons,
    Seconds,
    Watts,
)


def aim(bearing: Degrees, reach: Kilometers) -> None: ...


def examples(x: Meters) -> Kilometers:
    km = x / 1000 + 0.5
    aim(45, max(km, 0.1))
    aim(math.pi / 4, km)  # E: unit-factor
    same: Meters = km  # E: unit-factor
    return km


def read(text: str, row: dict[str, Any], x: Meters, k: float, ks: np.ndarray) -> None:
    aim(float(text), float(row["reach"]))
    x + random.uniform(0, 0.1) + round(float(text), 2)
    x + float(k)  # E
    x + float(ks[0])  # E
    x + random.uniform(0, k)  # E
    total = 1.5
    total += x
    assert_type(total, Meters)


def well_known(mass: Kilograms, x: Meters, power: Watts) -> Seconds:
    g = 9.81
    weight: Newtons = mass * g
    heavier: Kilograms = mass * 9.81
    energy: Joules = mass * 9.81 * x + power * 3600
    wrong: Newtons = mass * 9.81 * x  # E
    other: Newtons = mass * 7.25  # E
    return math.sqrt(2 * x / 9.81)
