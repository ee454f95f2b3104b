import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, Literal as L, TypeVar, assert_type

from measurand import ZERO, Div, Mul, Pow, Quantity, Unit
from measurand.aliases import Meters, Newtons, Seconds

U = TypeVar("U", bound=Unit)
V = TypeVar("V", bound=Unit)


def mean(values: Sequence[Quantity[U]]) -> Quantity[U]:
    total: Quantity[U] = ZERO
    for value in values:
        total += value
    return total / len(values)


def lerp(a: Quantity[U], b: Quantity[U], share: float) -> Quantity[U]:
    return a + (b - a) * share


def slope(
    f: Callable[[Quantity[U]], Quantity[V]], x: Quantity[U], h: Quantity[U]
) -> Quantity[Div[V, U]]:
    return (f(x + h) - f(x)) / h


def side(area: Quantity[Pow[U, L[2]]]) -> Quantity[U]:
    return math.sqrt(area)


def wrong(a: Quantity[U], b: Quantity[V]) -> Quantity[Mul[U, V]]:
    a + b  # E
    return a * a  # E


@dataclass
class Vector(Generic[U]):
    x: Quantity[U]
    y: Quantity[U]

    def dot(self, other: "Vector[V]") -> Quantity[Mul[U, V]]:
        return self.x * other.x + self.y * other.y

    def __mul__(self, k: Quantity[V]) -> "Vector[Mul[U, V]]":
        return Vector(self.x * k, self.y * k)


@dataclass
class Controller(Generic[U, V]):
    gain: Quantity[Div[V, U]]

    def output(self, error: Quantity[U]) -> Quantity[V]:
        return self.gain * error


def position(t: Seconds) -> Meters:
    raise NotImplementedError


def uses(x: Meters, t: Seconds, f: Newtons, spring: Controller[L["m"], L["kg m/s^2"]]) -> None:
    assert_type(mean([x, x]), Meters)
    assert_type(lerp(1.0, 2.0, 0.5), float)
    assert_type(slope(position, t, t), Quantity[L["m/s"]])
    assert_type(side(x * x), Meters)
    assert_type(Vector(f, f).dot(Vector(x, x)), Quantity[L["J"]])
    assert_type((Vector(f, f) * t).x, Quantity[L["N s"]])
    assert_type(spring.gain, Quantity[L["N/m"]])
    assert_type(spring.output(x), Newtons)
    push: Vector[L["kg m/s^2"]] = Vector(f, f)
    lerp(x, t, 0.5)  # E
    slope(position, t, x)  # E
    spring.output(t)  # E
    pull: Vector[L["m"]] = push  # E
