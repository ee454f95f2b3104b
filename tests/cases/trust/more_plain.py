"""How a plain number, or a known unit, is traced back through a function."""

import asyncio
import heapq
import math
import time
from collections.abc import Sized
from datetime import timedelta
from functools import lru_cache
from typing import Any, Literal as L, assert_type

import numpy as np
import numpy.typing as npt

from measurand import Quantity, convert, magnitude, units as u
from measurand.aliases import Celsius, Degrees, Feet, Hours, Meters, Radians, Seconds

Array = npt.NDArray[np.float64]
Lengths = Quantity[L["m"], Array]
DECAY = np.exp(-0.5)


def climb(height: Meters) -> None: ...


def through_variables(p: Array, xs: Lengths, x: Meters, t: Seconds, anything: Any) -> None:
    window = np.cos(p)[0]
    window * x + t  # E
    climb(window)  # E
    for _ in range(3):
        window = window * window
    window * x + t  # E
    window = anything
    window * x + t
    first, second = p[0], xs[0]
    first * x + t  # E
    [weight * x + t for weight in p]  # E
    DECAY * x + t  # E
    x > p[0]  # E
    np.maximum(xs, p[0])  # E
    ratio = xs[0] / xs[1]
    climb(ratio)  # E
    climb(ratio * x)


def beside_any(x: Meters, t: Seconds, anything: Any) -> Seconds:
    (anything + x) + t  # E
    (x - anything) + t  # E
    x * anything + t
    x += anything
    (x * anything).whatever()
    return math.sqrt(x * anything)


class Filter:
    def __init__(self, p: Array) -> None:
        self.gain = np.cos(p)[0]
        self.total = np.zeros(3)

    def apply(self, x: Meters, xs: Lengths) -> Seconds:
        self.total += xs  # E
        return self.gain * x  # E

    @lru_cache  # noqa: B019
    def cached(self, x: Meters) -> float:
        return 1.0


def containers(
    x: Meters, h: Feet, xs: list[Meters], hs: list[Feet], pair: tuple[Meters, ...]
) -> None:
    xs == xs and (x, h) == (x, h) and x in [x, 0.0] and (x, 0) < (x, x)
    xs == hs  # E
    (x, h) < (h, x)  # E
    pair.index(x) + pair.count(0)
    pair.index(h)  # E
    heapq.heappush(xs, x)
    heapq.heappush(xs, h)  # E
    heapq.merge(xs, hs)  # E
    assert_type(heapq.nsmallest(2, xs), list[Meters])
    Filter(np.ones(2)).cached(x)
    Filter(np.ones(2)).cached(h)  # E


def sized(
    either: Quantity[L["m"], float | Array], xs: Lengths, t: Seconds, y: Meters | str
) -> None:
    len(xs) + len(list(xs))
    if isinstance(either, Sized):
        either[0] + t  # E
    else:
        either + t  # E
    if type(y) is float:
        y + t  # E
    if type(t) in (int, float):
        t + xs  # E
    for _ in t:  # E
        pass


def angles(turn: Radians, tilt: Degrees, z: Quantity[L["V"], complex], flag: bool) -> Degrees:
    heading = math.degrees(turn) % 360
    math.sin(heading)  # E
    math.sin(abs(heading) / 2)  # E
    math.sin(heading * math.pi / 180)
    math.sin(turn * 180 / math.pi)  # E
    math.radians(tilt * math.pi / 180)  # E: already
    math.radians(math.atan2(1.0, 2.0))  # E
    math.degrees(heading)  # E
    convert(heading, "rad", "deg")  # E: already
    assert_type(magnitude(heading, "deg"), float)
    np.angle(z, deg=True) + tilt
    np.angle(z) + tilt  # E
    np.angle(z, deg=flag) + tilt
    if flag:
        heading = turn
    math.sin(heading)
    turn = math.degrees(turn)
    math.radians(turn)
    return heading * u.deg


def touches_no_unit(angle: float) -> float:
    return math.sin(math.degrees(angle))


async def clocks(x: Meters, span: timedelta, limit: Seconds) -> Hours:
    start = time.perf_counter()
    elapsed = time.perf_counter() - start
    assert_type(x / elapsed, Quantity[L["m/s"]])
    elapsed < limit
    time.monotonic_ns() < limit  # E
    timedelta(hours=span.total_seconds())  # E
    hours = span.total_seconds() / 3600
    timedelta(hours=hours)
    climb(elapsed)  # E: "s"
    await asyncio.wait_for(asyncio.sleep(limit), x)  # E
    return span.total_seconds() / 3600


def differences(before: Celsius, after: Celsius, series: Quantity[L["degC"], Array]) -> None:
    rise = after - before
    convert(rise / 2, "K", "degC")  # E: "K"
    rise - 273.15  # E
    convert(np.std(series), "K", "degF")  # E
    convert(convert(after, "degC", "K"), "K", "degF")
