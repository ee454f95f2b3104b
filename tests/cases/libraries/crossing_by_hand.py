"""Correct code that treats a library's numbers as plain stays clean."""

from typing import Literal as L, assert_type

import numpy as np
import numpy.typing as npt
from scipy import signal

from measurand import Quantity, units as u
from measurand.aliases import Hertz, Seconds

Lengths = Quantity[L["m"], npt.NDArray[np.float64]]


def filters(x: Lengths, cutoff: Hertz, nyquist: float, gap: Seconds, step: float) -> None:
    signal.butter(4, cutoff / nyquist)
    signal.butter(4, cutoff)  # E
    signal.find_peaks(x, distance=gap / step)
    signal.find_peaks(x, distance=gap)  # E
    smooth: Lengths = signal.savgol_filter(x, 5, 2) * u.m
    wrong: Lengths = signal.savgol_filter(x, 5, 2) * u.ft  # E
    assert_type(gap * u.s, Quantity[L["s^2"]])
