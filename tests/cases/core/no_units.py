"""Code without units, in a module that has them, is checked as it is without the plugin."""

import math
import time
from datetime import timedelta
from typing import Any, assert_type

from measurand.aliases import Meters

height: Meters


def unchanged(a: float, b: float, n: int, xs: list[int]) -> int:
    assert_type(a**b, Any)
    assert_type(n**n, Any)
    assert_type(n**2, int)
    assert_type(n**-2, float)
    assert_type(math.degrees(a), float)
    assert_type(math.radians(a), float)
    assert_type(max(xs, default=None), int | None)
    assert_type(list(map(abs, xs)), list[int])
    assert_type(float("1"), float)
    time.sleep(a)
    timedelta(seconds=a)
    math.sin("1")  # E: arg-type
    return a**b
