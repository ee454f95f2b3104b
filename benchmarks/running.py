"""What units cost when the program runs, beside pint and astropy. Usage: running.py

The contenders take turns, and each figure is a ratio of their best times.
"""

import compileall
import subprocess
import sys
import timeit
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import astropy.units
import numpy as np
import pint

import measurand
from measurand import convert, units as u
from measurand.aliases import Joules, Kilograms, Meters, Seconds

ROUNDS = 61
REGISTRY: Any = pint.UnitRegistry()


def annotated(mass: Kilograms, distance: Meters, time: Seconds) -> Joules:
    return 0.5 * mass * (distance / time) ** 2


def plain(mass: Any, distance: Any, time: Any) -> Any:
    return 0.5 * mass * (distance / time) ** 2


def labelled(mass: Kilograms, height: Meters) -> Joules:
    return mass * (9.81 * u.m / u.s**2) * height


def unlabelled(mass: float, height: float) -> float:
    return mass * 9.81 * height


def best_times(contenders: Mapping[str, Callable[[], object]]) -> dict[str, float]:
    timers = {name: timeit.Timer(call) for name, call in contenders.items()}
    counts = {name: max(1, timer.autorange()[0] // 20) for name, timer in timers.items()}
    rounds = [
        {name: timers[name].timeit(n) / n for name, n in counts.items()} for _ in range(ROUNDS)
    ]
    return {name: min(times[name] for times in rounds) for name in contenders}


def show(label: str, times: Mapping[str, float]) -> None:
    (first, base), *others = times.items()
    ratios = ", ".join(f"{name} {seconds / base:.2f}x" for name, seconds in others)
    print(f"{label}: {first} {base * 1e6:.3g} us; {ratios}", flush=True)


def arithmetic(value: Any) -> dict[str, float]:
    symbols = ("kg", "m", "s")
    return best_times(
        {
            "plain": partial(plain, value, value, value),
            "measurand": partial(annotated, value, value, value),
            "pint": partial(plain, *(REGISTRY.Quantity(value, symbol) for symbol in symbols)),
            "astropy": partial(
                plain, *(astropy.units.Quantity(value, symbol) for symbol in symbols)
            ),
        }
    )


def import_time(module: str) -> float:
    code = f"from time import perf_counter as now; t = now(); import {module}; print(now() - t)"
    return float(subprocess.check_output([sys.executable, "-c", code]))


def main() -> None:
    compileall.compile_dir(Path(measurand.__file__).parent, quiet=1)  # as pip does on installing
    show("arithmetic on floats", arithmetic(1.5))
    show("arithmetic on arrays of 1000", arithmetic(np.linspace(1.0, 2.0, 1000)))
    pair = {
        "9.81": partial(unlabelled, 2.0, 3.0),
        "9.81 * u.m / u.s**2": partial(labelled, 2.0, 3.0),
    }
    show("unit constants inside the formula", best_times(pair))
    feet = REGISTRY.Quantity(1.5, "ft")
    conversions = {
        "convert": partial(convert, 1.5, "ft", "m"),
        'pint .to("m")': partial(feet.to, "m"),
        "pint .to(unit)": partial(feet.to, REGISTRY.m),
    }
    show("conversion", best_times(conversions))
    modules = ("measurand.aliases", "pint", "typing")
    rounds = [{module: import_time(module) for module in modules} for _ in range(ROUNDS)]
    show("import", {module: min(times[module] for times in rounds) for module in modules})


if __name__ == "__main__":
    main()
