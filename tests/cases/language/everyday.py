import cmath
import math
import random
import statistics
import time
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Literal as L, NamedTuple, TypedDict, assert_type

from measurand import Quantity, units as u
from measurand.aliases import Celsius, Degrees, Meters, Seconds


@dataclass
class Beam:
    length: Meters
    gap: Meters = 0.0 * u.m

    @property
    def area(self) -> Quantity[L["m^2"]]:
        return self.length * self.gap


class Sample(NamedTuple):
    at: Seconds
    height: Meters


class Row(TypedDict):
    height: Meters


def records(x: Meters, t: Seconds, beam: Beam, rows: dict[str, Meters], flag: bool) -> None:
    assert_type(beam.area / x, Meters)
    assert_type([s.height / s.at for s in [Sample(t, x)]], list[Quantity[L["m/s"]]])
    print(f"{x:.2f}", f"{x:8.3e}", "%.1f" % x, str(x), {x: t})
    Beam(t)  # E
    replace(beam, gap=t)  # E
    Sample(x, x)  # E
    row: Row = {"height": t}  # E
    rows["a"] = t  # E
    either: Meters = x if flag else t  # E


def narrowing(x: Meters | None, y: Meters | str, t: Seconds) -> None:
    if x:
        x + t  # E
    if isinstance(y, float):
        y + t  # E
    else:
        y.upper()


def built_in(x: Meters, t: Seconds, xs: list[Meters], temps: list[Celsius]) -> None:
    assert_type(max(x, 0.0), Meters)
    assert_type(min(xs), Meters)
    assert_type(sum(xs), Meters)
    assert_type(sum(a * a for a in xs), Quantity[L["m^2"]])
    assert_type(sorted(xs)[0], Meters)
    assert_type(round(x, 2), Meters)
    assert_type(pow(x, 2), Quantity[L["m^2"]])
    assert_type(max(temps), Celsius)
    max(x, t)  # E
    min(x, 5.0)  # E
    sum(temps)  # E


def library(x: Meters, t: Seconds, xs: list[Meters], a: Degrees, ms: Quantity[L["ms"]]) -> Degrees:
    assert_type(math.hypot(x, x), Meters)
    assert_type(math.atan2(x, x), float)
    assert_type(math.fsum(xs), Meters)
    assert_type(math.cbrt(x**3), Meters)
    assert_type(math.copysign(x, t), Meters)
    assert_type(math.sin(math.radians(a)), float)
    assert_type(math.isclose(x, x, abs_tol=1e-9 * u.m) and math.isfinite(x), bool)
    assert_type(statistics.mean(xs) + statistics.stdev(xs), Meters)
    assert_type(statistics.variance(xs), Quantity[L["m^2"]])
    assert_type(random.uniform(x, 2 * x), Meters)
    time.sleep(t)
    timedelta(milliseconds=ms)
    math.hypot(x, t)  # E
    math.atan2(x, t)  # E
    math.log(x)  # E
    math.radians(x)  # E
    math.isclose(x, t)  # E
    time.sleep(ms)  # E
    timedelta(seconds=ms)  # E
    return math.degrees(math.atan2(x, x))


def other_numbers(
    z: Quantity[L["ohm"], complex], i: Quantity[L["A"]], ticks: Quantity[L["ms"], int]
) -> None:
    assert_type(z * i, Quantity[L["V"], complex])
    assert_type(abs(z) + z.real, Quantity[L["ohm"]])
    assert_type(cmath.phase(z), float)
    assert_type(ticks * 2 + ticks, Quantity[L["ms"], int])
    assert_type(ticks / 2, Quantity[L["ms"]])
    wider: Quantity[L["ms"]] = ticks
    z + i  # E
    narrower: Quantity[L["ohm"]] = z  # E


def no_units(a: float, n: int) -> None:
    angle = math.degrees(a)
    angle = 0.0
    assert_type(max(a, 0.0) + math.sqrt(a) + sum([a]), float)
    assert_type(n**2, int)
    math.sqrt("4")  # E
