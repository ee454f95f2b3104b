import statistics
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
