"""What a rule knows of a value: its unit, and the little that its spelling in the source adds."""

from enum import IntEnum, auto
from typing import NamedTuple

from measurand._algebra.scale import PI, Scale
from measurand._algebra.unit import Unit

DEGREE = Unit(scale=PI / Scale.of(180))


class Form(IntEnum):  # an int hashes quickly
    VALUE = auto()
    ZERO = auto()  # a literal 0, infinity or NaN, which fits any unit
    LITERAL = auto()  # another literal number
    TURNS = auto()  # a plain product with pi in it, which turns hertz into rad/s
    SYMBOL = auto()  # a constant of measurand.units: u.m
    LABELLED = auto()  # a product that ends in one: 20 * u.degC
    RADIANS = auto()  # a plain product that ends in u.rad
    DEGREES = auto()  # a plain call of math.degrees


class Operand(NamedTuple):
    unit: Unit | None  # None if unknown
    form: Form = Form.VALUE


UNKNOWN = Operand(None)
