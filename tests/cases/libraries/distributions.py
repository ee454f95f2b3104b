import math
import statistics
import time
from typing import Any, Literal as L, assert_type

import numpy as np
import pytest

from measurand import Quantity
from measurand.aliases import Feet, Meters, Seconds


def normal(xs: list[Meters], a: Meters, t: Seconds) -> None:
    fitted = statistics.NormalDist.from_samples(xs)
    assert_type(fitted.variance, Quantity[L["m^2"], Any])
    spread: Meters = fitted.stdev
    kept: statistics.NormalDist = fitted
    fitted.inv_cdf(0.9) + fitted.mean + fitted.cdf(a) * a + 1 / fitted.pdf(a)
    assert_type(statistics.NormalDist.from_samples([1.0, 2.0]).mean, float)
    fitted.mean + t  # E
    fitted.cdf(t)  # E
    statistics.NormalDist(a, a).inv_cdf(0.5) + t  # E


def approximately(a: Meters, h: Feet, t: Seconds, pair: tuple[Meters, Seconds]) -> None:
    assert (a, t) == pytest.approx((a, t))
    assert [a, h, 1.0] == pytest.approx([a, h, 1.0])
    assert pair == pytest.approx(pair)
    assert pair == pytest.approx((a, 0))
    assert np.array([a, a]) == pytest.approx([a, a], abs=a)
    assert (a, t) == pytest.approx((t, a))  # E
    assert [a, t] == pytest.approx([a, a])  # E
    assert pair == pytest.approx((a, 3.0))  # E
    assert np.array([a, a]) == pytest.approx([a, h])  # E
    assert pair == pytest.approx(pair, abs=a)  # E


def arithmetic(a: Meters) -> None:
    spread = statistics.NormalDist(a, a)
    assert_type((spread * 2).mean, Any)
    assert_type((2 * spread).mean, Any)


def not_narrowed(xs: list[Meters], ys: list[Meters]) -> None:
    assert xs == pytest.approx(ys)
    assert_type(xs, list[Meters])


def known_floats(angle: Quantity[L["deg"]], lag: Quantity[L["ms"]], slope: float) -> None:
    assert angle == pytest.approx(math.degrees(math.atan(slope)))
    assert lag == pytest.approx(time.time() * 1000)
    assert angle == pytest.approx(math.atan(slope))  # E: unit-mismatch
    assert [lag, lag] == pytest.approx([time.time(), 3])  # E
    assert lag == pytest.approx(time.time() / 60)  # E: unit-factor


def converted(a: Meters, far: Quantity[L["km"]]) -> None:
    assert far == pytest.approx(a / 1000)
    assert (far, a) == pytest.approx((a / 1000, a))
    assert far == pytest.approx(a / 100)  # E
