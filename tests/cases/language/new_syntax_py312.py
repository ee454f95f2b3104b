import math
from typing import Literal as L, assert_type

from measurand import Div, Mul, Pow, Quantity, Unit
from measurand.aliases import Meters, Newtons, Seconds

type Speed = Quantity[L["m/s"]]
type Rate[U: Unit] = Quantity[Div[U, L["s"]]]
type Tree[U: Unit] = Quantity[U] | list[Tree[U]]


def side[U: Unit](area: Quantity[Pow[U, L[2]]]) -> Quantity[U]:
    return math.sqrt(area)


def per_second[U](x: Quantity[U], t: Seconds) -> Quantity[Div[U, L["s"]]]:
    return x / t


class Vector[U: Unit]:
    def __init__(self, x: Quantity[U]) -> None:
        self.x = x

    def dot[V: Unit](self, other: "Vector[V]") -> Quantity[Mul[U, V]]:
        self.x + other.x  # E
        return self.x * other.x


def uses(x: Meters, t: Seconds, f: Newtons, rate: Rate[L["metre"]]) -> None:
    assert_type(rate, Speed)
    assert_type(side(x * x), Meters)
    assert_type(per_second(x, t), Speed)
    assert_type(Vector(f), Vector[L["kg m/s^2"]])
    assert_type(Vector(f).dot(Vector(x)), Quantity[L["J"]])
    assert_type(math.sumprod([x], [f]), Quantity[L["J"]])
    tree: Tree[L["metre"]] = [x, [x]]
    wrong: Vector[L["m"]] = Vector(f)  # E
