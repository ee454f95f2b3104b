# Loaded only with NumPy, so that other projects never read NumPy's stubs.

from typing import Any

import numpy as np

from _measurand import Arithmetic

class Number(Arithmetic, np.ndarray[Any, Any], np.float64, int, float):  # type: ignore[misc]
    """As `_measurand.Number`, and it passes for an array too."""

    def __getattr__(self, name: str) -> Any: ...
