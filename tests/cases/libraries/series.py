from typing import Any, Literal as L, assert_type

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import xarray as xr

from measurand import Quantity, convert, quantity, units as u
from measurand.aliases import Celsius, Kelvin, Meters, Seconds

Column = pd.Series[float]
Lengths = Quantity[L["m"], Column]
Times = Quantity[L["s"], Column]


def operators(x: Lengths, t: Times, raw: Column, r: Meters) -> None:
    assert_type(x / t, Quantity[L["m/s"], Column])
    assert_type(raw * x + 2 * x - r, Lengths)
    assert_type(x / x, Column)
    assert_type(x > r, pd.Series[bool])
    x.mul(t) + x * t
    x += r
    x.add(t)  # E
    raw < x  # E
    raw += x  # E
    raw.add(x)  # E


def members(x: Lengths, t: Times, r: Meters, dt: Seconds, air: Quantity[L["degC"], Column]) -> None:
    x.loc["a"] + x["b"] + x.iat[0] + x.quantile(0.5) + r
    x.resample("1h").mean() + x.groupby(t > dt).max() + x.ewm(span=3).mean() + x.cumsum()
    x.where(t > dt, r) + x.interpolate() + pd.concat([x, x]) + np.maximum(x, r)
    x.iloc[0] = r
    x[t > dt] = 0
    x.name = "length"
    x.count() + x.idxmax().__hash__() + len(x) + x.size + x.corr(t)
    x.apply(abs) + x
    mean: Celsius = air.mean()
    spread: Kelvin = air.rolling(3).std().max()
    for item in x:
        item + dt  # E
    x.loc["a"] = dt  # E
    x.fillna(dt)  # E
    x.groupby(t > dt).sum() + t  # E
    x.resample("1h").var() + x  # E
    x.to_numpy() + t  # E
    x.between(dt, dt)  # E
    pd.concat([x, t])  # E
    air.sum()  # E


def tables(table: pd.DataFrame, x: Lengths, t: Times, r: Meters, counts: pd.Series[int]) -> None:
    made = pd.DataFrame({"x": x, "t": t})
    assert_type(made.assign(v=x / t), pd.DataFrame)
    table.loc[0, "x"] = r
    table["r"] = r
    x.plot()
    x.plot.hist()
    plt.plot(t, x)
    converted: Lengths = convert(counts, "ft", "m")
    pd.Series([r, r]) + x
    table["x"] * u.m + t  # E
    pd.Series([r, r]) + t  # E


def grids(field: Quantity[L["K"], xr.DataArray], raw: xr.DataArray, k: Kelvin, dt: Seconds) -> None:
    field.rolling(time=3).mean() + field.isel(x=0) + field[0] + field.diff("x") + raw * k
    field.sel(time=dt) + xr.where(raw > 0, field, k) + field.groupby("x").mean()
    xr.Dataset({"field": field})["other"] = field
    field.values + dt  # E
    raw + field  # E
    np.exp(field)  # E
    field.coarsen(x=2).mean() + dt  # E
    xr.DataArray([k, k]) + dt  # E


def anything(
    x: Quantity[L["m"], Any], t: Quantity[L["s"], Any], series: Lengths, r: Meters
) -> None:
    anything(series, t, x, x)
    anything(r, t, quantity(x.whatever(), "m"), x.max())
    x.rolling(3).mean() + x.iloc[0] + x.clip(lower=r) + x.clip(0, r) + x.sel(lat=0) + x[0]
    len(x) + x.shape[0]
    x.rolling(3).mean() + t  # E
    x.values + t  # E
    x.clip(lower=t)  # E
    x.size * x + t  # E
