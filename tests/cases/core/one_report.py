# mypy: allow-redefinition-new, local-partial-types
"""One mistake gives one report, however often mypy checks it and however wide its types grow."""

from measurand import convert
from measurand.aliases import Feet, Kilograms, Meters, Seconds, Watts


def wait(time: Seconds, rest: Seconds | None = None) -> None: ...


def growing(load: Watts, time: Seconds, steps: int) -> Seconds:
    level = load
    for _ in range(steps):
        if steps > 3:
            level = level * load
        print(level - load)  # E
        print(level * load)
        wait(level)  # E
        waits: list[Seconds] = [level]  # E
        print(lambda: load - time)  # E
        if steps > 4:
            return level  # E
    return time


def declared(x: Meters, h: Feet, t: Seconds) -> None:
    y: Meters | Feet = x
    while t > 0:
        wait(y)  # E
        y + t  # E
        convert(y, "s", "h")  # E
        sorted([x], key=lambda one: y + t)  # E
        y = h


def union(y: Meters | Feet | Kilograms, t: Seconds) -> None:
    y + t  # E
    y * t
    sorted([y], key=lambda one: one + t)  # E


def cleanup(x: Meters, h: Feet) -> None:
    y: Meters | Feet = x
    try:
        y = h
    finally:
        wait(y)  # E
