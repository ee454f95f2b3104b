"""Correct code that treats a library's numbers as plain stays clean."""

from typing import Any, Literal as L, assert_type

import numpy as np
import numpy.typing as npt
from scipy import constants, signal

from measurand import Quantity, units as u
from measurand.aliases import Hertz, Kelvin, Meters, Seconds

Lengths = Quantity[L["m"], npt.NDArray[np.float64]]
GRAVITY = constants.g


def named_constants(t: Seconds, surface: Kelvin) -> None:
    sigma = constants.sigma
    assert_type(sigma * surface**4, Quantity[L["W/m^2"]])
    assert_type(GRAVITY * t**2 / 2, Meters)


def records(more: dict[str, Any]) -> Meters:
    brief: dict[str, Any] = {"height": 0.0, "span": 3.0}
    brief.update(more)
    height: Meters = brief["height"]
    return height


def filters(x: Lengths, cutoff: Hertz, nyquist: float, gap: Seconds, step: float) -> None:
    signal.butter(4, cutoff / nyquist)
    signal.butter(4, cutoff)  # E
    signal.find_peaks(x, distance=gap / step)
    signal.find_peaks(x, distance=gap)  # E
    smooth: Lengths = signal.savgol_filter(x, 5, 2) * u.m
    wrong: Lengths = signal.savgol_filter(x, 5, 2) * u.ft  # E
    assert_type(gap * u.s, Quantity[L["s^2"]])
