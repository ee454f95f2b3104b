"""An array is written out only if its numbers are, however they are passed."""

from typing import Literal as L

import numpy as np
from numpy.typing import NDArray

from measurand import Quantity

Heights = Quantity[L["m"], NDArray[np.float64]]


def make(ratio: float) -> None:
    written: Heights = np.linspace(start=0.0, stop=2.0)
    computed: Heights = np.linspace(start=0.0, stop=ratio)  # E
    filled: Heights = np.full(3, fill_value=ratio)  # E
