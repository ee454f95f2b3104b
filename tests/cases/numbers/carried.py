"""A factor or an angle is never dropped on the way. Where it is lost sight of, nothing is said."""

import heapq
import math
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field
from datetime import timedelta
from functools import reduce
from typing import Final, Generic, Literal as L, NamedTuple, TypedDict, TypeVar

import numpy as np
import numpy.typing as npt
from scaled_elsewhere import LIMIT, REACH, Odometer

from measurand import Div, Quantity, Unit
from measurand.aliases import (
    Days,
    Feet,
    Hertz,
    Hours,
    Kilometers,
    Meters,
    MetersPerSecond,
    Milliseconds,
    Minutes,
    Radians,
    Seconds,
)

Array = npt.NDArray[np.float64]
Lags = Quantity[L["ms"], Array]
Times = Quantity[L["s"], Array]
T = TypeVar("T")
U = TypeVar("U", bound=Unit)
V = TypeVar("V", bound=Unit)
DAY = timedelta(days=1)


@dataclass
class Pair(Generic[T]):
    first: T
    second: T


class Job(TypedDict):
    wait: Seconds
    turn: Radians


class Pose(NamedTuple):
    x: Meters
    heading: Radians


def wait(pause: Seconds) -> None: ...


def rate(x: Quantity[U], t: Quantity[V]) -> Quantity[Div[U, V]]:
    return x / t


async def later(x: T) -> T:
    return x


async def constructs(lag: Milliseconds, t: Seconds, job: Job) -> None:
    wait(await later(lag / 1000))
    wait(await later(t * 1000))  # E: unit-factor
    with nullcontext(lag / 1000) as pause:
        wait(pause)
    match {"pause": t * 1000}:
        case {"pause": long}:
            wait(long)  # E: unit-factor
    get = lambda: lag / 1000  # noqa: E731
    wait(get())
    wait(next(map(lambda one: one / 1000, [lag])))  # noqa: C417
    wait(next(map(abs, [lag / 1000])))
    wait(next(filter(lambda one: one > 0, [lag])))  # E
    wait(reduce(lambda total, one: total + one / 1000, [lag], t))
    options = {"pause": lag / 1000}
    wait(**options)
    job["wait"] = lag / 1000
    job["wait"] = t * 1000  # E: unit-factor


def told_apart(x: Meters, t: Seconds) -> None:
    rows = [(x, x / 1000, t * 1000)]
    for metres, km, ms in rows:
        a: tuple[Meters, Kilometers, Milliseconds] = (metres, km, ms)
        b: Kilometers = metres  # E: Use convert
    named = {"m": x, "km": x / 1000}
    c: Kilometers = named["km"]
    d: Kilometers = named["m"]  # E: Use convert
    pair = Pair(x, x / 1000)
    e: tuple[Meters, Kilometers] = (pair.first, pair.second)
    f: Feet = pair.second  # E: !convert(


def stores(lags: list[Milliseconds], lag: Lags, t: Times, queue: list[Seconds]) -> list[Seconds]:
    groups = defaultdict(list)
    groups["all"].append(lags[0] / 1000)
    wait(groups["all"][0])
    heapq.heappush(queue, lags[0] / 1000)
    heapq.heappush(queue, lags[0])  # E
    a: Times = np.where(lag > 0, lag / 1000, np.nan)
    b: Times = np.where(t > 0, t * 1000, np.nan)  # E: unit-factor
    c: Times = np.r_[lag / 1000, lag / 1000]
    copy = lag.copy()
    copy[:] /= 1000
    d: Times = copy
    e: Lags = copy  # E: unit-factor
    first = lag.copy()
    second = first
    second /= 1000
    f: Times = first
    out = []
    for one in lags:
        out.append(one)
    out = [one / 1000 for one in out]
    out += [lags[0] / 1000]
    return out


def out_of_sight(x: Meters, t: Seconds, lag: Milliseconds) -> None:
    a: MetersPerSecond = rate(x, lag / 1000)
    b: Meters = rate(x, lag / 1000)  # E: !convert(
    c: MetersPerSecond = rate(x, lag)  # E: Use convert


def across_modules(odometer: Odometer) -> None:
    a: Kilometers = REACH
    b: Meters = REACH  # E: unit-factor
    c: Kilometers = odometer.km
    d: Feet = odometer.km  # E: !convert(
    e: Kilometers = LIMIT  # E


def angles(turns: list[Radians], turn: Radians, pose: Pose, job: Job, k: float) -> None:
    [math.sin(one) for one in turns]
    [math.radians(one) for one in turns]  # E: already
    math.radians(job["turn"])  # E: already
    _, heading = pose
    math.radians(heading)  # E: already
    shown = {"turn": math.degrees(turn), "share": k}
    math.sin(shown["turn"])  # E
    math.sin(shown["share"])
    turns.append(math.degrees(turn))  # E
    for degrees in map(math.degrees, turns):
        math.sin(degrees)  # E
    print(turn if k else k)


def after_a_union(turn: Radians) -> None:
    math.radians(turn)  # E: already


def counts(body: bytes, cap: Quantity[L["byte"]], line: Quantity[L["bit/s"]], f: Hertz) -> None:
    len(body) > cap
    len(body) > 1 / f  # E: "byte"
    a: Seconds = len(body) * 8 / line
    b: Seconds = len(body) / line  # E
    c: Seconds = len(body) / f
    time.sleep(len(body) / 9600)
    range(len(body) + 1)


def spans(span: timedelta, limit: Hours) -> float:
    a: Days = span / DAY
    b: Minutes = span / timedelta(hours=1) * 60
    c: Days = span / timedelta(hours=1)  # E
    span // timedelta(hours=1) > limit
    span / timedelta(hours=2) > limit  # E: plain
    return span / timedelta(hours=1)


@dataclass
class Bucket:
    clock: Callable[[], Seconds] = time.monotonic
    filled: Seconds = field(default_factory=time.monotonic)
    wrong: Milliseconds = field(default_factory=time.monotonic)  # E


def item_by_item(lag: Lags) -> Times:
    copy = lag.copy()
    for i in range(len(copy)):
        copy[i] /= 1000
    as_before: Lags = copy  # E: unit-factor
    return copy


def starred(lag: Milliseconds, t: Seconds) -> None:
    pair = (lag / 1000, 2 * lag / 1000)
    longest: Seconds = max(*pair)
    as_before: Milliseconds = max(*pair)  # E: unit-factor


class Declared:
    """mypy calls these attributes inferred, though each has an annotation."""

    def __init__(self) -> None:
        self.heading: Radians = 0.0
        self.wait: Seconds = 0.0
        self.waits: list[Seconds] = []

    def change(self, t: Seconds, lag: Milliseconds) -> None:
        math.sin(self.heading)
        math.radians(self.heading)  # E
        self.wait = lag / 1000
        self.wait = t * 1000  # E: unit-factor
        self.waits.append(lag / 1000)
        self.waits.append(t * 1000)  # E: unit-factor

    def read(self) -> Milliseconds:
        return self.wait  # E


class Fixed:
    def __init__(self, lag: Milliseconds, t: Seconds) -> None:
        self.wait: Final = lag / 1000
        self.pause: Final[Seconds] = lag / 1000
        self.twice: Final[Seconds] = t * 1000  # E: unit-factor

    def read(self) -> None:
        a: Seconds = self.wait
        b: Milliseconds = self.wait  # E: unit-factor
        c: Seconds = self.pause
        d: Milliseconds = self.pause  # E


def only_some_items(lag: Lags, ok: list[bool]) -> Times:
    copy = lag.copy()
    for i in range(len(copy)):
        if ok[i]:
            copy[i] /= 1000
    return copy  # E
