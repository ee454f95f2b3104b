"""Options that change a result's unit, keys of groups, iterators, and values of no known class."""

from typing import Any, Literal as L, assert_type

import numpy as np
import numpy.typing as npt
import pandas as pd
import xarray as xr
from scipy import signal, stats
from scipy.stats import tstd

from measurand import Quantity, units as u
from measurand.aliases import Hertz, Kilometers, Meters, Seconds, SquareMeters

Array = npt.NDArray[np.float64]


def trimmed(x: Quantity[L["m"], Array], t: Seconds) -> None:
    spread: Meters = float(stats.tstd(x)) + float(tstd(x)) + float(stats.tsem(x))
    variance: SquareMeters = float(stats.tvar(x))
    squared: SquareMeters = float(stats.tsem(x))  # E
    least: Meters = float(stats.tmin(x, 1 * u.m))
    stats.tmax(x) + t  # E
    stats.tmax(x, t)  # E
    stats.trimboth(x, 0.1) + t  # E


def circular(a: Quantity[L["deg"], Array], flag: bool) -> None:
    stats.circstd(a, 360 * u.deg) + 1 * u.deg
    stats.circstd(a, 360 * u.deg) + 1  # E
    stats.circstd(a, 360 * u.deg, normalize=True) + 1
    stats.circstd(a, 360 * u.deg, normalize=True) + 1 * u.m  # E
    stats.circstd(a, 360 * u.deg, normalize=flag) + 1
    stats.circvar(a, 360 * u.deg) + 1 * u.m  # E


def hidden(v: Quantity[L["V"], Array], fs: Hertz, more: dict[str, Any], rest: list[Any]) -> None:
    spectrum: Quantity[L["V^2"], Array] = signal.welch(v, fs, **more)[1]
    density: Quantity[L["V^2/Hz"], Array] = signal.welch(v, fs, **more)[1]
    spread: Quantity[L["V^2"], Array] = signal.periodogram(v, fs, *rest)[1]
    signal.welch(v, fs, scaling="spectrum", **more)[1] + v  # E
    signal.spectrogram(v, fs, scaling="spectrum", **more)[2] + v
    np.linalg.norm(v, **more) + 1
    np.angle(v, **more) + 1 * u.deg
    np.mean(v, **more) + fs  # E
    np.asarray(v, **more) + fs  # E
    sorted([fs, fs], **more)[0] + v  # E


def starred(xs: list[Meters], t: Seconds) -> None:
    max(*xs) + t  # E


def whole_number_as_a_flag(x: Quantity[L["m"], Array]) -> None:
    np.histogram(x, density=1)[0] + 1 / u.m  # type: ignore[arg-type, call-overload]


def groups(rain: Quantity[L["mm"], xr.DataArray], share: xr.DataArray, t: Seconds) -> None:
    for month, part in rain.groupby("time.month"):
        if month == 12:
            part.sum() + t  # E
    for label, window in rain.rolling(time=3):
        label + t
        window + t  # E
    for day, part in rain.resample(time="1D"):
        day > 3
        part + t  # E
    assert_type(share.groupby("time.month") * rain, Quantity[L["mm"], xr.DataArray])
    assert_type(rain.groupby("time.month") - rain, Quantity[L["mm"], xr.DataArray])
    rain * share.groupby("time.month") + t  # E
    rain.groupby("time.month") - share  # E
    share.groupby("time.month") - rain  # E
    assert_type(share.groupby("time.month").mean(), xr.DataArray)


def variables(rain: Quantity[L["mm"], xr.DataArray], t: Seconds) -> None:
    rain.variable.values + 1 * u.mm
    rain.variable.values + t  # E
    rain.variable.mean() + t  # E
    rain.variable.data + t  # E
    rain["lat"].variable.values + t
    rain.variable.dims[0]


def series(x: "Quantity[L['m'], pd.Series[float]]", year: "pd.Series[int]", t: Seconds) -> None:
    for key, part in x.groupby(year):
        key > 2000
        part + t  # E
    for level, _ in x.groupby(x):
        level > 1 * u.m
    for _, part in x.resample("1D"):
        part + t  # E
    for window in x.rolling(3):
        window + t  # E
    for index, _ in x.items():
        index == 3
    x.apply(np.power, args=(2,)) + 1 * u.m**2
    x.apply(np.power, args=(2,)) + x  # E
    x.apply(pow, args=(2,)) + x  # E
    x.apply(np.round, args=(2,)) + t  # E
    x.apply(np.multiply, args=(t,)) + x  # E
    x.apply(np.maximum, args=(0,)) + x
    x.apply(np.divide, args=(1000,)) + 1 * u.km
    x.apply(lambda value, power: value**power, args=(2,))
    x.transform(np.power, 0, 2)
    x.pipe(np.power, 2)


def iterators(x: Quantity[L["m"], Array], n: Quantity[L["km"], int], t: Seconds) -> None:
    next(x.flat) + 1 * u.m
    next(x.flat) + t  # E
    next(iter(x.flat)) + t  # E
    next(x)  # E
    x.flat[0] + t  # E
    for index, _ in np.ndenumerate(x):
        index[0] > 1
    for mark in range(n, 3 * n, n):
        far: Kilometers = mark
        mark + t  # E
    list(range(0, n, n))[0] + t  # E
    len(range(0, n, n)) + 1
    range(0, n, 5)  # E
    range(n)  # E
    assert_type(range(0, 10, 2), range)


def of_any_class(x: Quantity[L["m"], Any], t: Seconds) -> None:
    x.where(x > 0) + x
    x.where(x > 0) + t  # E
    x.where(x > 0, x) + x
    x.where(x > 0, t)  # E
    x.interp(time=t) + x
    x.diff("time") + t  # E
    x.cov(x * t) + x * x  # E
    x.roll(time=1) + t  # E
