from typing import Any, Literal as L, assert_type

import numpy as np
import xarray as xr

from measurand import Quantity, quantity, units as u
from measurand.aliases import Degrees, Kelvin, Seconds

Air = Quantity[L["K"], xr.DataArray]
Area = Quantity[L["m^2"], xr.DataArray]


def coordinates(air: Air, either: Quantity[L["K"], Any], name: str, lat: Degrees) -> None:
    np.cos(np.deg2rad(air["lat"]))
    air.where(air["time.month"] == 7) + air.where(air[name] > lat) + air[0] + air[{"x": 0}]
    np.deg2rad(either["lat"])
    air["lat"] = lat
    air["lon"] = [0.0, 90.0]
    air[0] > lat  # E
    air[{"x": 0}] = lat  # E


def fills(air: Air, area: Area, k: Kelvin, dt: Seconds) -> None:
    air.reindex_like(area, fill_value=k) + air.unstack(fill_value=k) + air.shift(x=1, fill_value=k)
    air.rolling(x=3).construct("window", fill_value=k) + air
    xr.zeros_like(air, dtype=int) + 1
    air.reindex_like(area, fill_value=dt)  # E
    air.unstack(fill_value=dt)  # E


def stores(air: Air, area: Area, raw: xr.DataArray) -> None:
    air.values = 2 * air.values
    air.values = raw.values
    air.attrs = {"cell": area}
    air.values = area.values  # E
    air.data = area  # E


def labels(air: Air, area: Area) -> None:
    total = air.weighted(area).sum()
    quantity(total, "K m^2"), quantity(air.differentiate("time", datetime_unit="s"), "K/s")
    quantity(total, "K")  # E
    quantity(air.mean(), "K")  # E


def plots(air: Air, k: Kelvin, dt: Seconds, lat: Degrees) -> None:
    air.plot(vmin=250 * u.K, vmax=300, ylim=(0, lat))
    air.plot.contourf(levels=[k, 2 * k])
    air.plot(vmin=dt)  # E


def weights(
    air: Air, area: Area, mask: xr.DataArray, warm: Quantity[L["degC"], xr.DataArray]
) -> None:
    assert_type(mask.weighted(area).sum(), Area)
    assert_type(mask.weighted(area).mean(), xr.DataArray)
    assert_type(air.weighted(area).mean("x"), Air)
    assert_type(air.weighted(mask).sum(), Air)
    assert_type(air.weighted(area).sum_of_weights(), Area)
    assert_type(warm.weighted(area).std(), Air)
    weighted = air.weighted(area)
    weighted.sum() + air * area
    air.weighted(np.cos(np.deg2rad(air.lat))).mean() + air
    warm.weighted(area).sum()
    weighted.sum() + air  # E
    weighted.quantile(0.5) + area  # E
    weighted.mean(no_such_option=1)  # E: call-arg


def calculus(air: Air, power: Quantity[L["kW"], xr.DataArray], dt: Seconds) -> None:
    assert_type(air.differentiate("time", datetime_unit="s"), Quantity[L["K/s"], xr.DataArray])
    energy: Quantity[L["kW h"], xr.DataArray] = power.integrate("time", datetime_unit="h")
    slope: Quantity[L["K/m"], xr.DataArray] = air.differentiate("x")
    total: Quantity[L["K m"], xr.DataArray] = air.integrate("x")
    air.differentiate("time", datetime_unit="h") + air / dt  # E
    power.cumulative_integrate("time", "s") + energy  # E


def functions(air: Air, area: Area) -> None:
    air.groupby("x").map(lambda part: part - part.mean()) + air.reduce(np.max, dim="x")
    air.reduce(lambda values, axis: values.max(axis), dim="x") + air
    air.pipe(np.square) + air  # E
    air.groupby("x").map(lambda part: part + area)  # E


def dates(air: Air, start: np.datetime64, dt: Seconds) -> None:
    elapsed = (air["time"] - start) / np.timedelta64(1, "s")
    assert_type(elapsed, Quantity[Any, xr.DataArray])
    assert_type(air["time"] >= "2020", xr.DataArray)
    air.plot.contourf(vmin=dt)  # E


def scaled(depth: Quantity[L["m"], xr.DataArray], area: Area, dt: Seconds) -> None:
    a: Quantity[L["km"], xr.DataArray] = (depth / 1000).weighted(area).mean()
    b: Quantity[L["km"], xr.DataArray] = (depth / 1000).reduce(np.max, dim="x")
    (depth / 1000).weighted(area).mean() + dt  # E
