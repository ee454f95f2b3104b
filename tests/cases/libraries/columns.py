import math
import time
from typing import Any, Literal as L, assert_type

import numpy as np
import pandas as pd

from measurand import Quantity, magnitude, quantity, units as u
from measurand.aliases import Celsius, Meters, Milliseconds, Minutes, Newtons, Seconds

Column = pd.Series[float]
Lengths = Quantity[L["m"], Column]
Times = Quantity[L["s"], Column]


def spring(stretch: Meters) -> Newtons:
    raise NotImplementedError


def loaded(stretch: Meters, load: Newtons) -> Newtons:
    return spring(stretch) - load


def bare(value: float) -> float:
    return value


def fills(x: Lengths, t: Times, feet: Quantity[L["ft"], Column], a: Meters, dt: Seconds) -> None:
    assert_type(x.add(x, fill_value=a), Lengths)
    x.add(x, fill_value=0) + x.sub(x, fill_value=1.0) + x.get("a", a) + x.sample(2, weights=t)
    x.mul(t, fill_value=dt) + x.mul(t, fill_value=1)
    x.replace({a: a}) + x.replace({-999: np.nan}) + x.fillna({"a": a})
    assert_type(pd.concat({"a": x, "b": x}), Lengths)
    pd.concat({"x": x, "t": t}).unstack()
    pd.Series({"length": a, "time": dt})
    x.add(x, fill_value=dt)  # E: "fill_value"
    x.lt(x, fill_value=dt)  # E
    x.get("a", dt)  # E
    x.replace({a: dt})  # E
    x.replace({dt: a})  # E
    x.fillna({"a": dt})  # E
    pd.concat({"a": x, "b": feet})  # E
    pd.concat({"a": x, "b": x}) + t  # E


def named_parts(parts: dict[str, Lengths], t: Times) -> None:
    pd.concat(parts) + t  # E


def by_name(x: Lengths, t: Times, air: Quantity[L["degC"], Column], how: str) -> None:
    assert_type(x.agg("max"), Meters)
    assert_type(x.groupby([1]).agg("var"), Quantity[L["m^2"], pd.Series[Any]])
    assert_type(x.groupby([1]).agg("count"), pd.Series[Any])
    assert_type(x.groupby([1]).agg(["min", "max"]), pd.DataFrame)
    x - x.groupby([1]).transform("mean")
    x.agg(how) + t
    x.agg(["min", "count"]) + t
    x.agg(lowest="min") + x
    x.agg(["min", "max"]) + t  # E
    x.resample("1h").agg("std") + t  # E
    x.rolling(3).agg("median") + t  # E
    x.groupby([1]).transform("cumsum") + t  # E
    x.groupby([1]).agg("quantile", 0.9) + t  # E
    air.agg("sum")  # E: unit-offset


def by_function(x: Lengths, t: Times, a: Meters, dt: Seconds, load: Newtons) -> None:
    x.apply(spring) + x.map(spring, na_action="ignore") + x.apply(loaded, args=(load,)) + load
    x.apply(loaded, load=load) + load
    x.apply(lambda v: v / dt) + x / t
    x.groupby([1]).transform(lambda s: s - s.mean()) + x.rolling(3).apply(np.ptp) + a
    x.pipe(np.sqrt) ** 2 + x.groupby([1]).agg(max) + x.map(lambda v: max(v, a))
    x.apply(spring) + x  # E
    x.map(lambda v: v * v) + x  # E
    x.groupby([1]).apply(lambda s: s.max() - s.min()) + t  # E
    x.rolling(3).apply(np.mean, raw=True) + t  # E
    x.apply(math.sqrt) + x  # E
    t.apply(spring)  # E
    t.map(spring)  # E
    t.apply(lambda v: spring(v))  # E
    x.apply(lambda v: v + dt)  # E
    x.apply(loaded, args=(dt,))  # E
    x.apply(np.exp)  # E


def angles(lat: Quantity[L["deg"], Column]) -> None:
    lat.apply(lambda v: math.cos(math.radians(v)))
    lat.apply(lambda v: math.cos(v))  # E
    lat.map(math.cos)  # E


def on_bare_numbers(x: Lengths, air: Quantity[L["degC"], Column], raw: Column, odd: Any) -> None:
    a: Times = x.apply(bare)
    b: Quantity[L["km"], Column] = x.apply(lambda v: v / 1000)
    c: Quantity[L["degF"], Column] = air.apply(lambda v: v * 9 / 5 + 32)
    d: Quantity[L["N"], Column] = raw.apply(spring)
    e: Quantity[L["N"], Column] = x.apply(lambda v: spring(v * u.m))
    f: Times = x.map({1.0: 2.0})
    g: Times = x.apply(odd)
    h: Quantity[L["ft"], Column] = x.map(lambda v: round(v / 0.3048, 1))
    x.apply(lambda v: "high" if v > 3 else "low")
    x.apply(lambda v: bare(v) + 1)
    x.apply(lambda v: spring(quantity(v, "m")))
    x.groupby([1]).apply(lambda s: s[s > 3].mean())
    x.groupby([1]).agg(len) + 1
    i: Quantity[L["km"], Column] = (x / 1000).groupby([1]).transform("mean")
    x.groupby([1]).agg(pd.Series.mode) + pd.Series.mean(x)
    x.apply(str)
    x.map("{:.1f}".format)


def spans(x: Lengths, gaps: "pd.Series[pd.Timedelta]", wait: Minutes, lag: Milliseconds) -> None:
    assert_type(x / gaps.dt.total_seconds(), Quantity[L["m/s"], Column])
    assert_type(gaps.dt.total_seconds(), Column)
    by_hand: Quantity[L["m/s"], Column] = x / gaps.dt.total_seconds() / u.s
    labelled: Quantity[L["m/s"], Column] = x / quantity(gaps.dt.total_seconds(), "s")
    assert_type(pd.to_timedelta(wait, unit="min"), pd.Timedelta)
    pd.to_timedelta(wait * 60, "s") + pd.Timedelta(lag, "ms") + pd.to_timedelta(5, unit="h")
    pd.Timedelta(minutes=wait, milliseconds=lag) + pd.Timedelta(seconds=magnitude(wait, "min"))
    pd.to_datetime(lag, unit="ms")
    pd.to_datetime(time.time(), unit="s")
    pd.to_timedelta(wait, unit="s")  # E
    pd.to_timedelta(wait)  # E
    pd.to_timedelta(x, unit="h")  # E
    pd.Timedelta(seconds=wait)  # E
    pd.Timedelta(lag, unit="s")  # E
    pd.to_datetime(lag, unit="s")  # E
    pd.to_datetime(time.time(), unit="ms")  # E


def unit_in_a_variable(wait: Minutes, unit: L["min", "s"], options: dict[str, Any]) -> None:
    assert_type(pd.to_timedelta(wait, unit=unit), pd.Timedelta)
    pd.to_timedelta(wait, **options)


def plots(x: Lengths, t: Times, a: Meters, dt: Seconds, warm: Celsius) -> None:
    x.plot(ylim=(0, a), xlim=(0, dt), yerr=x, xerr=t)
    x.plot(kind="barh", ylim=(0, dt))
    x.plot.hist(range=(0, a))
    x.hist(range=(0, a), bins=10, weights=t)
    x.plot(yerr=t)  # E
    x.hist(range=(0, warm))  # E


def accessors(x: Lengths, t: Times, air: Quantity[L["degC"], Column], a: Meters) -> None:
    air.plot(yerr=air.rolling(3).std())
    x.plot.line(ylim=(0, a), xerr=t)
    x.plot.barh(xerr=x, ylim=(0, 3))
    x.values[0] = a
    x.values[1] = 3.0
    air.plot(yerr=air)  # E
    x.plot.bar(yerr=t)  # E
    x.plot.barh(xerr=t)  # E
    x.values[0] = t.max()  # E


def scaled(x: Lengths, dt: Seconds, share: Quantity[L["%"], Column]) -> None:
    a: Quantity[L["km"], Column] = (x / 1000).map(abs)
    b: Quantity[L["km"], Column] = (x / 1000).apply(lambda v: abs(v))
    c: Quantity[L["km^2"]] = (x / 1000).agg("var")
    (x / 1000).pipe(np.abs), (x / 1000).transform(np.abs), (share / 100).apply(np.exp)
    assert_type((x / 1000).agg("max"), Meters)
    d: Lengths = (x / 1000).map(abs)  # E: unit-factor
    (x / 1000).agg("max") + dt  # E
    (x / 1000).apply(spring)  # E: unit-factor
    (x * 10).apply(lambda v: v + dt)  # E


def handed_on(x: Lengths, load: Newtons, dt: Seconds, feet: Quantity[L["ft"]]) -> None:
    x.apply(loaded, load=load, by_row="compat")
    x.apply(loaded, load=2.0)
    x.apply(loaded, load=dt)  # E: "load"
    x.clip(upper=feet)  # E: convert(value, "ft", "m")
    x.fillna(feet)  # E: convert(value, "ft", "m")
