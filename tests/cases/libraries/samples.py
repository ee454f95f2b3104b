from typing import Literal as L, assert_type

import numpy as np
import numpy.typing as npt
from scipy import stats

from measurand import Quantity, units as u
from measurand.aliases import Degrees, Meters, Seconds

Array = npt.NDArray[np.float64]
Lengths = Quantity[L["m"], Array]


def summaries(x: Lengths, air: Quantity[L["degC"], Array], a: Meters, dt: Seconds) -> None:
    stats.sem(x) + stats.iqr(x) + stats.trim_mean(x, 0.1) + stats.gmean(x) + stats.mode(x).mode + a
    stats.median_abs_deviation(air, scale="normal") + 1 * u.K
    stats.zscore(x) + stats.skew(x) + stats.percentileofscore(x, a) + 1
    summary = stats.describe(x)
    summary.mean + summary.minmax[0] + summary.variance / a
    scaled: Quantity[L["km"]] = stats.describe(x / 1000).mean
    stats.sem(x) + dt  # E
    stats.zscore(x) + a  # E
    summary.variance + a  # E
    stats.percentileofscore(x, dt)  # E


def lines(x: Lengths, t: Quantity[L["s"], Array], raw: Array, a: Meters, dt: Seconds) -> None:
    line = stats.linregress(t, x)
    line.slope * dt + line.intercept + line.stderr * dt + line.intercept_stderr + a * line.rvalue
    slope, intercept, *rest = stats.linregress(t, x)
    stats.linregress(raw, x).slope + a / dt
    stats.theilslopes(x, t).slope + a / dt
    stats.pearsonr(t, x).pvalue < 0.05
    line.slope + a  # E
    intercept + dt  # E


def comparisons(x: Lengths, feet: Quantity[L["ft"], Array], raw: Array, a: Meters) -> None:
    stats.ttest_ind(x, x).pvalue < 0.05
    stats.ttest_ind(x, raw), stats.ttest_1samp(x, a), stats.f_oneway(x, x, x)
    stats.ttest_ind(x, feet)  # E
    stats.mannwhitneyu(x, feet)  # E
    stats.f_oneway(x, x, feet)  # E


def distributions(x: Lengths, a: Meters, dt: Seconds) -> None:
    centre, spread = stats.norm.fit(x)
    frozen = stats.norm(centre, spread)
    frozen.ppf(0.9) + frozen.std() + frozen.cdf(a) * a + stats.uniform.ppf(0.9, a, a)
    stats.norm.cdf(a, loc=0.0, scale=1.0) + stats.norm.pdf(x, a, a) * a
    stats.gamma.cdf(dt, 2, scale=dt)
    spread + dt  # E
    frozen.cdf(dt)  # E
    frozen.interval(0.9)[0] + dt  # E
    stats.norm.cdf(dt, a, a)  # E


def bearings(wind: Quantity[L["deg"], Array], raw: Array, north: Degrees) -> None:
    stats.circmean(wind, high=360) + stats.circmean(wind, high=360 * u.deg) + north
    assert_type(stats.circmean(raw), np.float64)
    stats.circmean(raw, high=2 * np.pi)
    stats.circmean(wind, high=2 * np.pi)  # E
    stats.circmean(wind)  # E: Give "high" in "deg"
