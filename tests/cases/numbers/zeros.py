"""Zero fits every unit, in every kind of place."""

import functools
from collections.abc import Callable

from measurand.aliases import Meters, Seconds


def take(x: Meters, pause: Seconds = 0) -> None: ...


def run(rule: Callable[[Seconds], Meters]) -> None: ...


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
