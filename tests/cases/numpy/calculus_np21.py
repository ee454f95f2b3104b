from typing import Literal as L

import numpy as np
import numpy.typing as npt

from measurand import Quantity
from measurand.aliases import Meters, Seconds

Array = npt.NDArray[np.float64]


def distance(v: Quantity[L["m/s"], Array], t: Quantity[L["s"], Array], dt: Seconds) -> None:
    sampled: Meters = np.trapezoid(v, t)
    spaced: Meters = np.trapezoid(v, dx=dt)
    unspaced: Meters = np.trapezoid(v)  # E
