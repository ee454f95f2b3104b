import asyncio
import cmath
import functools
import itertools
import math as m
import operator
import random
import statistics as st
from datetime import timedelta
from math import *  # noqa: F403
from math import sqrt as root
from time import sleep
from typing import Any, Literal as L, assert_type

from measurand import Quantity, units as u
from measurand.aliases import Celsius, Degrees, Kelvin, Meters, Milliseconds, Seconds

Area = Quantity[L["m^2"]]
WholeMeters = Quantity[L["m"], int]
Impedance = Quantity[L["ohm"], complex]


def built_ins(x: Meters, t: Seconds, xs: list[Meters], n: WholeMeters, z: Impedance) -> None:
    assert_type(float(x), Meters)
    assert_type(float(n), Meters)
    assert_type(int(x), WholeMeters)
    assert_type(round(x), WholeMeters)
    assert_type(complex(x, x), Quantity[L["m"], complex])
    assert_type(divmod(x, x), tuple[float, Meters])
    assert_type(divmod(n, n), tuple[int, WholeMeters])
    assert_type(max(n, 0), WholeMeters)
    assert_type(max(*xs, x), Meters)
    assert_type(max([x, 0.0]), Meters)
    assert_type(max(xs, default=0), Meters)
    assert_type(min(xs, default=None), Meters | None)
    assert_type(max(xs, key=abs), Meters)
    assert_type(max(xs, key=lambda a: a / t), Meters)
    assert_type(max([(x, t), (x, t)]), tuple[Meters, Seconds])
    assert_type(max({x: t}), Meters)
    assert_type(sum(xs, x), Meters)
    assert_type(sum(xs, start=0), Meters)
    assert_type(sum({"a": x}.values()), Meters)
    assert_type(sum(a > x for a in xs), int)
    assert_type(sum([n, n]), WholeMeters)
    assert_type(sum([z, z]), Impedance)
    assert_type(sum([xs, xs], []), list[Meters])
    assert_type(sorted(xs, reverse=True), list[Meters])
    assert_type(n**2, Quantity[L["m^2"], int])
    assert_type(n**-1, Quantity[L["1/m"]])
    assert_type(n // n, int)
    assert_type(z.conjugate(), Impedance)
    assert_type(x.is_integer(), bool)
    assert_type(list(itertools.accumulate(xs)), list[Meters])
    lost: float = float(x)  # E
    counted: int = int(x)  # E
    whole: WholeMeters = x  # E
    sum(xs, t)  # E
    sum([x, t])  # E
    max(xs, default=t)  # E
    max(xs, key=lambda a: a + t)  # E
    divmod(x, t)  # E
    complex(x, t)  # E
    round(x, n)  # E
    chr(n)  # E
    z < z  # E


def as_callbacks(xs: list[Meters], areas: list[Area], angles: list[Degrees], t: Seconds) -> None:
    assert_type(list(map(m.sqrt, areas)), list[Meters])
    assert_type(list(map(float, xs)), list[Meters])
    assert_type(list(map(abs, xs)), list[Meters])
    assert_type(list(map(abs, [xs[0], xs[1]])), list[Meters])
    _, duration = map(abs, [xs[0], t])
    assert_type(duration + t, Quantity[L["s"], Any])
    assert_type(list(map(m.radians, angles)), list[float])
    assert_type(sum(map(operator.mul, xs, xs)), Area)
    assert_type(functools.reduce(operator.add, xs), Meters)
    assert_type(functools.reduce(lambda a, b: a + b, xs), Meters)
    assert_type(operator.truediv(xs[0], t), Quantity[L["m/s"]])
    list(map(m.sin, angles))  # E
    operator.add(xs[0], t)  # E


def mathematics(x: Meters, t: Seconds, xs: list[Meters], z: Impedance) -> None:
    assert_type(root(x * x), Meters)
    assert_type(hypot(*xs), Meters)  # noqa: F405
    assert_type(m.floor(x), WholeMeters)
    assert_type(m.dist((x, x), [x, 0]), Meters)
    assert_type(m.fmod(x, x), Meters)
    assert_type(m.modf(x), tuple[Meters, Meters])
    assert_type(m.ldexp(x, 2), Meters)
    assert_type(m.nextafter(x, m.inf), Meters)
    assert_type(cmath.sqrt(z * z), Impedance)
    assert_type(cmath.polar(z), tuple[Quantity[L["ohm"]], float])
    assert_type(cmath.rect(abs(z), 1.0), Impedance)
    m.dist((x, t), (x, x))  # E
    m.log(x / x, t)  # E
    m.gamma(x)  # E
    m.isclose(x, x, abs_tol=1e-9)  # E
    m.isclose(x, x, rel_tol=x)  # E
    cmath.exp(z)  # E
    cmath.rect(x, t)  # E


def angles(a: Degrees, k: float, t: Seconds, w: Quantity[L["rad/s"]]) -> None:
    angles(m.degrees(k), k, t, w)
    assert_type(a + m.degrees(k), Degrees)
    assert_type(m.degrees(k) < a, bool)
    assert_type(m.degrees(k) * u.deg, Degrees)
    assert_type(m.degrees(k) / t, Quantity[L["deg/s"]])
    assert_type(max(a, m.degrees(k)), Degrees)
    assert_type(m.degrees(w), Quantity[L["deg/s"]])
    assert_type(m.radians(a / t), Quantity[L["rad/s"]])
    assert_type(m.radians(45), float)
    maybe: Degrees | None = m.degrees(k)
    wrong: Seconds = m.degrees(k)  # E
    m.degrees(a)  # E
    m.degrees(t)  # E
    m.radians(w)  # E
    m.radians(1 * u.arcmin)  # E


def chance(x: Meters, t: Seconds, xs: list[Meters], ts: list[Seconds], hot: list[Celsius]) -> None:
    assert_type(st.fmean(xs, ts), Meters)
    assert_type(st.median(hot), Celsius)
    assert_type(st.pstdev(hot), Kelvin)
    assert_type(st.quantiles(xs), list[Meters])
    assert_type(st.covariance(xs, ts), Quantity[L["m s"]])
    assert_type(st.correlation(xs, ts), float)
    assert_type(st.linear_regression(ts, xs).slope, Quantity[L["m/s"]])
    assert_type(st.linear_regression(ts, xs)[1], Meters)
    assert_type(random.gauss(hot[0], 1 * u.K), Celsius)
    assert_type(random.gauss(0, x), Meters)
    assert_type(random.Random(1).triangular(x, x, mode=x), Meters)
    assert_type(random.expovariate(1 / t), Seconds)
    assert_type(random.choice(xs), Meters)
    st.variance(xs, t)  # E
    st.geometric_mean(hot)  # E
    random.gauss(x, t)  # E
    random.Random(1).uniform(x, 1.0)  # E
    random.lognormvariate(x, 1.0)  # E


async def measure() -> Meters:
    return 1 * u.m


async def waiting(t: Seconds, ms: Milliseconds) -> None:
    sleep(t)
    await asyncio.sleep(t)
    assert_type(await asyncio.wait_for(measure(), timeout=t), Meters)
    assert_type(timedelta(1, t, milliseconds=ms), timedelta)
    sleep(ms)  # E: convert(value, "ms", "s")
    await asyncio.sleep(ms)  # E
    timedelta(t)  # E
    timedelta(hours=t)  # E: "hours"
