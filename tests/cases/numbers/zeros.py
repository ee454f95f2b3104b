"""Zero fits every unit, in every kind of place."""

import functools
import itertools
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import assert_type

from measurand.aliases import Meters, Seconds


def take(x: Meters, pause: Seconds = 0) -> None: ...


def run(rule: Callable[[Seconds], Meters]) -> None: ...


@dataclass
class Log:
    lengths: list[Meters] = field(default_factory=lambda: [0.0])


def in_generic_calls(xs: list[Meters], x: Meters, keys: list[str]) -> None:
    a: dict[str, Meters] = dict.fromkeys(keys, 0.0)
    b: defaultdict[str, Meters] = defaultdict(lambda: 0.0)
    c: Meters = functools.reduce(lambda total, one: total + one, xs, 0.0)
    counts: dict[Meters, int] = dict.fromkeys(xs, 0)
    assert_type(functools.reduce(lambda count, _: count + 1, xs, 0), int)
    assert_type(next(iter(xs), 0.0), Meters)
    assert_type(list(itertools.accumulate(xs, initial=0.0)), list[Meters])
    assert_type([0.0] + xs, list[Meters])
    assert_type([0.0, *xs], list[Meters])
    for each in (0.0, x):
        assert_type(each, Meters)
    d: dict[str, Meters] = dict.fromkeys(keys, 1.0)  # E


def zeros(t: Seconds) -> None:
    a: Meters
    b: Seconds
    a, b = 0.0, 0.0
    a = b = 0.0
    nothing: Callable[[Seconds], Meters] = lambda t: 0.0  # noqa: E731
    run(lambda t: 0)
    functools.partial(take, 0, pause=0.0)
    a + t  # E
    a, b = 1.0, 0.0  # E
    run(lambda t: t)  # type: ignore[arg-type]  # E
    functools.partial(take, 3)  # E
