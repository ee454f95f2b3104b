import math
from typing import Literal as L

import numpy as np
import numpy.typing as npt

from measurand import Quantity, units as u
from measurand.aliases import Feet, Meters, MetersPerSecondSquared, Seconds

Array = npt.NDArray[np.float64]
Lengths = Quantity[L["m"], Array]


def mixed(heading: float, step: Seconds, sigma: MetersPerSecondSquared, x: Lengths) -> None:
    transition = np.array([[math.cos(heading), step], [0.0, 1.0]])
    noise = sigma**2 * np.array([[step**4 / 4, step**3 / 2], [step**3 / 2, step**2]])
    transition @ noise @ transition.T + noise
    np.array([[step**2 / 2], [step]])
    np.array([[step, sigma], [0, 60 * u.min]])
    np.linalg.inv(((1, step), (0, 1)))
    x @ [[1.0, step], [0.0, 1.0]]


def alike(a: Meters, h: Feet, step: Seconds, x: Lengths) -> None:
    np.array([[a, 0], [0, a]]) + a
    np.array([[a, 0], [0, a]]) + step  # E
    np.array([[a, 0], [0, h]])  # E
    np.array([a, step])  # E
    np.array([x, x / step])  # E
    np.concatenate([[a], [step]])  # E
    np.histogram2d(x, x / step, range=[[0, a], [0, step]])  # E


def whole_numbers(x: Lengths, a: Meters, step: Seconds) -> None:
    counts = np.zeros_like(x, dtype=int)
    counts[0] += 1
    labels = np.full_like(x, 0, dtype=np.int32)
    labels[0] = 3
    np.empty_like(x, dtype=np.intp)[0] = 1
    np.zeros_like(x, dtype=int)[0] = a
    np.zeros_like(x, dtype=float)[0] = step  # E
    np.full_like(x, a, dtype=int) + step  # E
    np.timedelta64(int(step), "s")
    np.timedelta64(int(step * 1000), "ms")
    np.timedelta64(int(step), "ms")  # E
