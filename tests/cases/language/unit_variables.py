import math
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import (
    Any,
    Generic,
    Literal as L,
    NamedTuple,
    ParamSpec,
    Protocol,
    TypeVar,
    assert_type,
    overload,
)

from measurand import ZERO, Div, Mul, Pow, Quantity, Unit, units as u
from measurand.aliases import Celsius, Hertz, Kelvin, Meters, Newtons, RadiansPerSecond, Seconds

U = TypeVar("U", bound=Unit)
V = TypeVar("V", bound=Unit)
W = TypeVar("W", bound=Unit)
T = TypeVar("T")
R = TypeVar("R")
N = TypeVar("N", int, float)
P = ParamSpec("P")
Area = Quantity[L["m^2"]]
Speed = Quantity[L["m/s"]]
Rate = Quantity[Div[U, L["s"]]]
Pair = tuple[Quantity[U], Quantity[Pow[U, L[2]]]]


def logged(function: Callable[P, R]) -> Callable[P, R]:
    return function


@logged
def square(x: Quantity[U]) -> Quantity[Pow[U, L[2]]]:
    return x * x


def root(x: Quantity[U]) -> Quantity[Pow[U, L["1/2"]]]:
    return math.sqrt(x)


def product(a: Quantity[U], b: Quantity[V]) -> Quantity[Mul[V, U]]:
    return a * b


def clamp(x: Quantity[U], low: Quantity[U], high: Quantity[U] | None = None) -> Quantity[U]:
    return max(x, low) if high is None else min(max(x, low), high)


def travel(rate: Rate[U], time: Seconds) -> Quantity[U]:
    return rate * time


def norm(*parts: Quantity[U]) -> Quantity[U]:
    return root(sum(map(square, parts)))


def squares(xs: Mapping[T, Quantity[U]]) -> dict[T, Quantity[Pow[U, L[2]]]]:
    return {key: square(x) for key, x in xs.items()}


def integrate(f: Callable[[Quantity[U]], Quantity[V]], to: Quantity[U]) -> Quantity[Mul[U, V]]:
    return f(to / 2) * to


def derivative(
    f: Callable[[Quantity[U]], Quantity[V]], h: Quantity[U]
) -> Callable[[Quantity[U]], Quantity[Div[V, U]]]:
    return lambda x: (f(x + h) - f(x)) / h


def apply(f: Callable[[T], R], x: T) -> R:
    return f(x)


def doubled(x: Quantity[U, N]) -> Quantity[U, N]:
    return x + x


def nothing() -> Quantity[U]:
    return ZERO


def power_sum(x: Quantity[U], y: Quantity[V], n: int) -> Quantity[Mul[U, V]]:
    return power_sum(y, x, n - 1) if n else x * y


def on_areas(f: Callable[[Meters], Area]) -> None: ...


@overload
def inverse(x: Quantity[U]) -> Quantity[Pow[U, L[-1]]]: ...
@overload
def inverse(x: str) -> str: ...
def inverse(x: Any) -> Any:
    return x


def bodies(a: Quantity[U], b: Quantity[V], x: Meters) -> Quantity[U]:
    assert_type(a / a, float)
    assert_type(a * b / a, Quantity[V])
    assert_type(square(a * b) / b**2, Quantity[Pow[U, L[2]]])
    assert_type(a * x, Quantity[Mul[L["m"], U]])
    a + 1  # E
    a + x  # E
    math.sin(a)  # E: "U"
    clamp(a, b)  # E
    return a * x  # E


def calls(
    x: Meters, t: Seconds, v: Speed, xs: list[Meters], q: Quantity[Any], hot: Celsius
) -> None:
    assert_type(square(x), Area)
    assert_type(square(2.0), float)
    assert_type(square(q), Quantity[Any])
    assert_type(root(square(v)), Speed)
    assert_type(product(v, t), Meters)
    assert_type(product(2, b=t), Seconds)
    assert_type(product(x, 1 / x), float)
    assert_type(clamp(x, ZERO), Meters)
    assert_type(clamp(ZERO, x, None), Meters)
    assert_type(clamp(hot, hot, hot), Celsius)
    assert_type(travel(v, t), Meters)
    assert_type(travel(1 / t, t), float)
    assert_type(norm(x, *xs), Meters)
    assert_type(squares({"a": x}), dict[str, Area])
    assert_type(doubled(x), Meters)
    assert_type(doubled(2), int)
    assert_type(inverse(1 / t), Seconds)
    assert_type([square(a) for a in xs], list[Area])
    rate: Rate[L["m"]] = v
    pair: Pair[L["metre"]] = (x, x * x)
    none: Meters = nothing()
    clamp(t, x, x)  # E: Argument 1
    clamp(x, 1.0)  # E: Argument 2
    norm(x, t)  # E
    square(hot)  # E: unit-offset
    square("text")  # E
    wrong: Meters = square(x)  # E


def kinds(f: Hertz, w: RadiansPerSecond, t: Seconds) -> None:
    assert_type(clamp(1 / t, f), Hertz)
    assert_type(product(f, t), float)
    clamp(f, w)  # E
    wrong: RadiansPerSecond = clamp(f, f)  # E


def callbacks(
    x: Meters, t: Seconds, v: Speed, xs: list[Meters], heat: Callable[[Seconds], Celsius]
) -> None:
    assert_type(integrate(lambda s: v, t), Meters)
    assert_type(integrate(lambda s: v * s / x, t), Seconds)
    assert_type(integrate(square, x), Quantity[L["m^3"]])
    assert_type(integrate(math.sqrt, x * x), Quantity[L["m^3"]])
    assert_type(integrate(math.sin, 1.0), float)
    assert_type(derivative(square, x)(x), Meters)
    assert_type(derivative(heat, t)(t), Quantity[L["K/s"]])
    assert_type(apply(square, x), Area)
    areas: list[Area] = list(map(square, xs))
    on_areas(square)
    on_areas(root)  # E
    integrate(math.sin, x)  # E
    integrate(lambda s: s + x, t)  # E
    wrong: list[Meters] = list(map(square, xs))  # E

    def local(a: Quantity[W]) -> Quantity[Mul[W, L["s"]]]:
        return a * t

    assert_type(local(v), Meters)


@dataclass
class Series(Generic[U, V]):
    step: Quantity[U]
    slopes: list[Quantity[Div[V, U]]]

    @property
    def rise(self) -> Quantity[V]:
        return sum(self.slopes) * self.step

    @classmethod
    def flat(cls, step: Quantity[U], level: Quantity[V]) -> "Series[U, V]":
        return cls(step, [level / step])

    def __iter__(self) -> Iterator[Quantity[Div[V, U]]]:
        return iter(self.slopes)

    def __getitem__(self, index: int) -> Quantity[Div[V, U]]:
        return self.slopes[index]

    def __call__(self, at: Quantity[U]) -> Quantity[V]:
        return self[0] * at


class Climb(Series[L["second"], L["metre"]]):
    def fastest(self) -> Speed:
        return max(self.slopes) + self[0]


class Ramp(Series[L["1"], L["m"]]):
    def __init__(self, x: Meters, t: Seconds) -> None:
        super().__init__(1.0, [x])
        assert_type(super().__getitem__(0), Meters)
        super().__init__(1.0, [t])  # E


class Moving(Protocol[U]):
    @abstractmethod
    def rate(self) -> Quantity[Div[U, L["s"]]]: ...


class Car(Moving[L["m"]]):
    def rate(self) -> Speed:
        return 1 * u.m / u.s


class Clock(Moving[L["s"]]):
    def rate(self) -> Speed:  # E: override
        return 1 * u.m / u.s


class Boat:
    def rate(self) -> Speed:
        return 1 * u.m / u.s


boat: Moving[L["m"]] = Boat()
tide: Moving[L["s"]] = Boat()  # E


def first(xs: Iterable[Quantity[U]]) -> Quantity[U]:
    return next(iter(xs))


def lists(x: Meters, t: Seconds, f: Hertz) -> None:
    assert_type(first([x, ZERO]), Meters)
    assert_type(first([1 / t, f]), Hertz)
    assert_type(first([1.0, 2]), float)
    first([x, t, x])  # E: List item 1


@dataclass
class Gain(Generic[U, V]):
    value: Quantity[Div[V, U]]


class Interval(NamedTuple, Generic[U]):
    low: Quantity[U]
    variance: Quantity[Pow[U, L[2]]]


class Sensor(Protocol[U]):
    def read(self) -> Quantity[U]: ...
    def calibrate(self, to: Quantity[U]) -> None: ...


class Ruler:
    def read(self) -> Meters:
        return 1 * u.m

    def calibrate(self, to: Meters) -> None: ...


def noise(sensors: Iterable[Sensor[U]]) -> Quantity[Pow[U, L[2]]]:
    return sum(sensor.read() ** 2 for sensor in sensors)


def classes(x: Meters, t: Seconds, v: Speed, f: Newtons, climb: Climb, k: Kelvin) -> None:
    series = Series(t, [v])
    assert_type(series, Series[L["s"], L["m"]])
    assert_type(series.slopes, list[Speed])
    assert_type(series.rise + series(t) + climb.rise, Meters)
    assert_type([slope for slope in climb], list[Speed])  # noqa: C416
    assert_type(sum(climb), Speed)
    assert_type(Series.flat(t, x)[0], Speed)
    assert_type(Series(1.0, [x]).step, float)
    assert_type(replace(series, slopes=[v]).rise, Meters)
    assert_type(Gain[L["m"], L["kg m/s^2"]](f / x).value, Quantity[L["N/m"]])
    assert_type(Interval(x, x * x).variance, Area)
    assert_type(noise([Ruler()]), Area)
    spring: Gain[L["m"], L["N"]] = Gain(f / x)
    _, variance = Interval(x, x * x)
    assert_type(variance, Area)
    sensor: Sensor[L["metres"]] = Ruler()
    series.slopes = [v]
    series.slopes.append(x)  # E
    series(x)  # E
    Interval(x, x)  # E
    Gain[L["m"], L["N"]](f)  # E
    Gain[L["metr"], L["N"]](f)  # E: unit-syntax
    soft: Gain[L["m"], L["N"]] = Gain(f)  # E
    clock: Sensor[L["s"]] = Ruler()  # E
    misspelt: Sensor[L["metr"]]  # E: unit-syntax
