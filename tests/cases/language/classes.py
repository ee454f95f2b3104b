import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from numbers import Real
from typing import Literal as L, NewType, ParamSpec, Protocol, TypeVar, assert_type, overload

import attrs

from measurand import Quantity, convert, units as u
from measurand.aliases import Feet, Meters, Seconds

Speed = Quantity[L["m/s"]]
P = ParamSpec("P")
R = TypeVar("R")
Length = TypeVar("Length", bound=Meters)
Altitude = NewType("Altitude", Meters)


class Depth(Meters):
    def doubled(self) -> Meters:
        return 2 * self


@attrs.define
class Pipe:
    length: Meters = attrs.field(default=1.0 * u.m)


@dataclass
class Track:
    points: list[Meters] = field(default_factory=list)
    _time: Seconds = 1.0 * u.s

    @property
    def time(self) -> Seconds:
        return self._time

    @time.setter
    def time(self, value: Seconds) -> None:
        self._time = value

    @functools.cached_property
    def speed(self) -> Speed:
        return sum(self.points) / self.time

    def __iter__(self) -> Iterator[Meters]:
        yield from self.points
        yield self._time  # E


class Ranged(Protocol):
    def reach(self) -> Meters: ...


class Imperial:
    def reach(self) -> Feet:
        return 1 * u.ft


class Overrides(Imperial):
    def reach(self) -> Meters:  # E: override
        return 1 * u.m


def logged(function: Callable[P, R]) -> Callable[P, R]:
    return function


@logged
def pace(x: Meters, t: Seconds) -> Speed:
    return x / t


@overload
def metric(x: Meters) -> Meters: ...
@overload
def metric(x: Feet) -> Meters: ...
def metric(x: Meters | Feet) -> Meters:
    return 1 * u.m


def bounded(x: Length, t: Seconds) -> Speed:
    x + t  # E
    assert_type(abs(x) + -x, Meters)
    return x / t


def uses(x: Meters, t: Seconds, a: Altitude, d: Depth, track: Track, h: Feet) -> None:
    assert_type(a + d, Meters)
    assert_type(-a, Meters)
    assert_type(a / t, Speed)
    assert_type(2 * d.doubled() / t, Speed)
    assert_type(max(a, x), Meters)
    assert_type(convert(a, "m", "ft"), Feet)
    assert_type(pace(a, t) + track.speed, Speed)
    assert_type(metric(h), Meters)
    assert_type({p: p / t for p in track}, dict[Meters, Speed])
    assert_type(functools.partial(pace, x)(t), Speed)
    Altitude(x)
    Depth(x)
    speed: Callable[[Meters], Speed] = lambda p: p / t  # noqa: E731
    track.time = t
    a + t  # E
    d < t  # E
    Altitude(t)  # E
    Pipe(t)  # E
    attrs.evolve(Pipe(), length=t)  # E
    track.time = x  # E
    pace(t, t)  # E
    metric(t)  # E
    ranged: Ranged = Imperial()  # E
    [p + t for p in track]  # E


def narrowing(x: Meters, y: Meters | str, z: Meters | float | None, t: Seconds) -> None:
    if isinstance(x, (int, float)):
        x + t  # E
    if isinstance(x, Real):
        x + t  # E
    if isinstance(x, int):
        x + t  # E
    else:
        x - t  # E
    if isinstance(y, int | float):
        assert_type(y, Meters)
        y + t  # E
    else:
        assert_type(y, str)
    if not isinstance(y, str):
        assert_type(y, Meters)
    if isinstance(z, float):
        assert_type(z, Meters | float)
    else:
        assert_type(z, None)


def matching(
    y: Meters | None, z: Meters | str, pair: tuple[Meters, Seconds], pipe: Pipe, t: Seconds
) -> None:
    match y:
        case None:
            pass
        case float():
            y + t  # E
    match z:
        case str():
            z.upper()
        case float(length):
            length - t  # E
            assert_type(length / t, Speed)
    match pipe:
        case Pipe(length=reach):
            reach + t  # E
    match pair:
        case (x, duration) if x > 0:
            x + duration  # E


def exhaustive(y: Meters | str | None, t: Seconds) -> Meters:
    match y:
        case float(length) if length > 0:
            assert_type(length, Meters)
            return length
        case int() | float() as length:
            assert_type(y, Meters)
            length + t  # E
            return y
        case str():
            return len(y) * u.m
        case None:
            return t  # E


def beside_plain_numbers(ys: list[Meters | float | str], k: float | str, t: Seconds) -> None:
    for y in ys:
        match y:
            case float():
                assert_type(y, Meters | float)
            case _:
                assert_type(y, str)
    match k:
        case float(plain):
            assert_type(plain, float)
            plain + t  # E
