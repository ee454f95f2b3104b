"""What is pending on a name comes from the assignments that can reach its use."""

import threading
import time
from typing import Literal as L

import numpy as np
import numpy.typing as npt

from measurand import Quantity
from measurand.aliases import Kilometers, Meters, Millimeters, Seconds

Array = npt.NDArray[np.float64]


def in_a_block(x: Meters, lock: threading.Lock) -> Kilometers:
    with lock:
        x = x / 1000
    return x


def in_both_branches(x: Meters, flag: bool) -> Kilometers:
    if flag:
        x = x / 1000
    else:
        x = x / 2000
    return x


def in_one_branch(x: Meters, flag: bool) -> Kilometers:
    if flag:
        x = x / 1000
    return x  # E: return-value; !convert(


def in_a_branch_that_leaves(x: Meters, flag: bool) -> Meters:
    if flag:
        x = x / 1000
        raise ValueError(x)
    return x


def attempted(x: Meters) -> Kilometers:
    try:
        x = x / 1000
    except ValueError:
        raise
    finally:
        print(x)
    return x


def recovered(x: Meters) -> Kilometers:
    try:
        x = x / 1000
    except ValueError:
        pass
    return x  # E: return-value


def sometimes(x: Meters, pause: Seconds | None, flag: bool) -> Kilometers:
    if pause is not None:
        pause = pause * 1000
    threading.Event().wait(pause)  # E: unit-factor
    km = x / 1000
    for _ in range(3):
        km = km / 1000
    return km  # E: unit-factor


def either(pause: Seconds, flag: bool) -> None:
    time.sleep(pause * 2 if flag else pause)
    time.sleep(pause * 1000 if flag else pause)  # E: unit-factor


def rebound(x: Meters, xs: list[Meters]) -> None:
    found = next((one / 1000 for one in xs), x / 1000)
    right: Kilometers = found
    mixed = next((one / 1000 for one in xs), x)
    a: Kilometers = mixed  # E: assignment
    y = x / 1000
    match xs:
        case [y]:
            b: Kilometers = y  # E: assignment
    z = x / 1000

    def reset() -> None:
        nonlocal z
        z = x

    reset()
    c: Kilometers = z  # E: assignment
    pair = (x, x / 1000)
    first, second = pair
    d: Meters = first
    e: Kilometers = second


def filled(x: Meters, d: Millimeters, ds: Quantity[L["mm"], Array]) -> None:
    points = [d / 1000]
    points.append(x)
    a: list[Meters] = points
    grid = ds / 1000
    grid[0] = x
    b: Quantity[L["m"], Array] = grid
    table = {"a": x / 1000}
    table.update(b=x)
    c: Kilometers = table["a"]
    e: Millimeters = table["a"]  # E: assignment
    np.multiply(ds, 1000, out=ds)
    f: Quantity[L["mm"], Array] = ds  # E: unit-factor


class Track:
    def __init__(self, x: Meters) -> None:
        self.start = x / 1000
        self.marks = [x / 1000]

    def mark(self, x: Meters) -> None:
        self.marks.append(x)

    def first(self) -> Kilometers:
        return self.start

    def last(self) -> Kilometers:
        return self.marks[-1]  # E: return-value


class Gate:
    def __init__(self, x: Meters) -> None:
        self.start = x

    def apart(self, other: "Gate") -> Meters:
        return self.start + other.start / 1000  # E: unit-factor
