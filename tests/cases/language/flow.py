"""A local's unit follows the flow."""

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal as L, assert_type

import numpy as np
import numpy.typing as npt

from measurand import Quantity, convert, units as u
from measurand.aliases import (
    Celsius,
    Degrees,
    Feet,
    Hours,
    Joules,
    Kelvin,
    Kilograms,
    Kilometers,
    KilowattHours,
    Meters,
    MetersPerSecond,
    Milliseconds,
    Newtons,
    Seconds,
    Watts,
)

Array = npt.NDArray[np.float64]
Lengths = Quantity[L["m"], Array]
Speeds = Quantity[L["m/s"], Array]


@dataclass
class Leg:
    length: Meters
    time: Seconds


def totals(legs: list[Leg], loads: list[Watts], step: Hours, heights: list[Feet]) -> KilowattHours:
    length = time = 0.0
    for leg in legs:
        length += leg.length
        time = time + leg.time
    assert_type(length / time, MetersPerSecond)
    length += time  # E: "m"; "s"
    assert_type(length, Meters)
    length /= time
    assert_type(length, MetersPerSecond)
    climb = 0.0
    tops = [climb]
    for height in heights:
        climb += height * 0.3048
        tops.append(climb)
    assert_type((climb, tops), tuple[Meters, list[Meters]])
    energy = 0.0
    for load in loads:
        energy += load * step / 1000
    wrong: Quantity[L["Wh"]] = energy  # E: unit-factor
    return energy


def names_no_unit(legs: list[Leg]) -> None:
    total = 0.0
    for leg in legs:
        total += leg.length
        total += leg.time  # E


def stays_plain(xs: list[float], x: Meters, words: list[str]) -> None:
    total, count = 0.0, 0
    for one in xs:
        total += one
        count += len(words)
    assert_type(total, float)
    assert_type(count, int)
    total + x  # E
    whole = 0
    whole += x  # E: assignment
    grid = np.zeros(3)
    grid[0] = xs[0]
    grid + x  # E


def extremes(gaps: list[Meters], pause: Seconds, flag: bool) -> Meters:
    best, worst = math.inf, float("-inf")
    for gap in gaps:
        if gap < best:
            best = gap
        worst = max(worst, gap)
    assert_type(worst, Meters)
    if flag:
        worst = pause  # E: Cannot assign "s"; "worst"
    maybe = None
    if flag:
        maybe = 0.0
        maybe += best
    assert_type(maybe, Meters | None)
    return best


def reused(x: Meters, t: Seconds, flag: bool) -> None:
    total = 0.0
    total += x
    assert_type(total, Meters)
    total = 0.0
    total += t
    assert_type(total, Seconds)
    either = 0.0
    if flag:
        either = x
    else:
        either = t
    print(either)  # E: "m" on one path; "s" on another
    print(either)


def fall(force: Newtons, mass: Kilograms, drag: Quantity[L["kg/m"]], dt: Seconds) -> list[Meters]:
    x, v, t = 0.0, 0.0, 0.0
    xs, energies = [x], []
    while t < 10 * dt:
        energies.append(0.5 * mass * v**2)
        a = (force - drag * v**2) / mass
        x, v = x + v * dt, v + a * dt
        t += dt
        xs.append(x)
        v + x  # E
    assert_type(energies, list[Joules])
    return xs


def step(x: Meters, v: MetersPerSecond) -> tuple[Meters, MetersPerSecond]:
    return x, v


def stepped() -> Iterator[Meters]:
    x, v = 0.0, 0.0
    for _ in range(3):
        x, v = step(x, v)
        yield x
        yield v  # E


def arrays(v: Speeds, dt: Seconds, x: Meters, h: Feet, n: int, anything: Any) -> Lengths:
    way = np.zeros(n)
    for i in range(1, n):
        way[i] = way[i - 1] + v[i] * dt
    way + dt  # E
    way[0] = h  # E: "ft"
    summed = np.zeros_like(way.shape, dtype=float)
    summed += v * dt
    summed + x
    summed + dt  # E
    binned = np.zeros((n, n))
    binned[0][1] += x
    binned[1, 0] + dt  # E
    state = np.empty(2)
    state[0], state[1] = x, v[0]
    state[0] + x, state[1] + v
    read = np.zeros(n)
    read[:] = anything
    read + x
    listed = [0.0] * n
    listed[0] = x
    listed.append(2 * x)
    assert_type(listed, list[Meters])
    return way


def rebound(lat: Degrees, lon: Degrees, h: Feet, c: Celsius, hs: list[Feet], t: Seconds) -> Degrees:
    lat = math.radians(lat)
    math.cos(lat)
    math.radians(lat)  # E: already
    lat += 0.5
    assert_type(lat, float)
    h = convert(h, "ft", "m")
    assert_type(h, Meters)
    h = h / t
    assert_type(h, MetersPerSecond)
    h = t  # E: Cannot assign
    c += 273.15
    assert_type(c, Kelvin)
    hs = [one * 0.3048 for one in hs]
    assert_type(hs, list[Meters])
    other = lon
    other = t  # E: assignment
    return lat  # E


def haversine(lat: Degrees, lon: Degrees, radius: Kilometers) -> Kilometers:
    lat, lon = map(math.radians, [lat, lon])
    math.radians(lon)  # E: already
    return radius * math.sin(lat) * math.cos(lon)


def on_one_path(lat: Degrees, lon: Degrees | None, flag: bool) -> float:
    if lon is not None:
        lon = math.radians(lon)
        math.cos(lon)
    if flag:
        lat = math.radians(lat)
    return math.cos(lat)  # E: "deg" on one path; in radians on another; !convert(


def with_a_default(lat: Degrees | None) -> float:
    if lat is None:
        lat = 45 * u.deg
    lat = math.radians(lat)
    return math.cos(lat)


def each_round(x: Meters, t: Seconds, lags: list[Milliseconds]) -> None:
    for lag in lags:
        lag = convert(lag, "ms", "s")
        lag + t
        x = x * t  # E: one path


def in_place(xs: Lengths, x: Meters, t: Seconds) -> None:
    xs *= t  # E
    x *= t  # E
    declared: Meters = x
    declared = declared * t  # E: assignment


def by_every_case(x: Meters, t: Seconds, mode: int) -> MetersPerSecond:
    match mode:
        case 0:
            x = x / t
        case _:
            x = 2 * x / t
    return x


def by_one_case(x: Meters, t: Seconds, mode: int) -> MetersPerSecond:
    match mode:
        case 0:
            x = x / t
    return x  # E: one path


def or_exit(x: Meters, t: Seconds) -> MetersPerSecond:
    if t:
        x = x / t
    else:
        sys.exit(1)
    return x


def until_done(x: Meters, t: Seconds) -> MetersPerSecond:
    while True:
        if input():
            x = x / t
            break
    return x


def if_given(timeout: Milliseconds | None) -> Seconds | None:
    if timeout is not None:
        timeout = timeout / 1000
    return timeout


def captured(x: Meters, t: Seconds) -> Meters:
    def later() -> Meters:
        return x

    x = x / t  # E: assignment
    return later()


def scaled_each_round(lag: Milliseconds, rounds: int) -> Seconds:
    lag = lag / 1000
    for _ in range(rounds):
        lag = lag / 1000
    return lag  # E


def filled(x: Meters, xs: Lengths, t: Seconds, at: list[int]) -> None:
    doubled = np.zeros(3)
    np.add(xs, xs, out=doubled)
    doubled + x
    doubled + t  # E
    binned = np.zeros(3)
    np.add.at(binned, at, xs)
    binned + x
    binned + t  # E
    marks = [0.0]
    marks.insert(at[0], x)
    assert_type(marks[0], Meters)
    by_name = {"left": 0.0}
    by_name["left"] += x
    assert_type(by_name["left"], Meters)
    grid = [[0.0, 0.0], [0.0, 0.0]]
    grid[0][1] = x
    assert_type(grid[0][1], Meters)


def mixed(x: Meters, t: Seconds) -> Lengths:
    state = np.zeros(2)
    state[0] = x
    state[1] = t
    return state  # E


def untyped(value):
    return value


def unseen(angle: Degrees, t: Seconds) -> float:
    angle = untyped(angle)
    angle + t  # E
    return math.cos(angle)


distance = 0.0
for stretch in [2 * u.m, 3 * u.m]:
    distance += stretch
assert_type(distance, Meters)
distance + u.s  # E


def travelled() -> Meters:
    distance + u.s  # E
    return distance
