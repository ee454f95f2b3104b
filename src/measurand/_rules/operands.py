"""What a rule knows of a value: its unit, and the little that its spelling in the source adds."""

from enum import IntEnum, auto
from typing import NamedTuple

from measurand._algebra.scale import PI, Scale
from measurand._algebra.unit import ONE, Unit
from measurand._rules.numbers.constants import Constant
from measurand._rules.numbers.pending import NOTHING, UNTRACED, Pending
from measurand._rules.problems import Problem

DEGREE = Unit(scale=PI / Scale.of(180))


class Form(IntEnum):  # an int hashes quickly
    """How a value is written in the source."""

    VALUE = auto()  # in none of the ways below
    ZERO = auto()  # a literal 0, infinity or NaN, which fits any unit
    LITERAL = auto()  # another literal number
    BARE = auto()  # a literal where literals take the unit that their place needs
    SYMBOL = auto()  # a constant of measurand.units: u.m
    LABELLED = auto()  # a product that ends in one: 20 * u.degC
    RADIANS = auto()  # a plain product that ends in u.rad


class Known(NamedTuple):
    """What is certain of a value although its type does not say it.

    `math.degrees(x)` is a plain float to mypy, but it is known to be in degrees.
    """

    unit: Unit | None
    mark: str = ""


RADIANS = Known(ONE, "radians")
DEGREES = Known(DEGREE)
LOST = Known(None)  # computed from a quantity and a value of unknown unit
DIFFERENCE = "difference"  # the mark of the gap between two points
COUNT = "count"  # of `len(data)`: so many bytes, and as well a plain number
SIZE = "size"  # of `scipy.constants.foot`: a length in a sum, but a factor in a product


class Operand(NamedTuple):
    unit: Unit | None  # None if unknown
    form: Form = Form.VALUE
    known: Known | None = None
    pending: Pending = NOTHING
    number: Constant | None = None  # its value, if it is a constant
    text: str = ""  # a literal, as a note would quote it
    source: object = None  # where it is written, for a fix; the rules only pass it on
    doubt: Problem | None = None  # a warning about the operation that gave it
    sets_unit: bool = False  # as the receiver of a method does, so a note blames the other value
    bundle: "Bundle | None" = None  # if it is one, or a container of them

    @property
    def fits_any_unit(self) -> bool:
        return self.form is Form.ZERO or self.form is Form.BARE

    @property
    def is_quantity(self) -> bool:
        return self.unit is not None and self.unit != ONE

    @property
    def is_point(self) -> bool:
        """Whether it is on a scale with an offset or a reference, such as degC or dBm."""
        return self.unit is not None and self.unit.origin is not None

    @property
    def is_difference(self) -> bool:
        return self.known is not None and self.known.mark == DIFFERENCE

    @property
    def is_size(self) -> bool:
        return self.known is not None and self.known.mark == SIZE

    @property
    def has_pi(self) -> bool:
        """Whether it is a plain product with pi in it, which turns hertz into rad/s."""
        return self.unit == ONE and self.pending.has_pi

    @property
    def may_be_plain(self) -> bool:
        """Whether it is a float with a known unit, but so scaled that it may be a mere count."""
        is_float = self.known and self.known.unit and not self.is_difference
        return bool(is_float) and self.pending.may_be_plain

    @property
    def own(self) -> "Operand":
        """The value with its known unit as its unit, if it is a float that has one.

        That is how it counts beside a quantity, or where a unit is declared.
        """
        if self.known is None or self.unit != ONE:
            return self
        pending = UNTRACED if self.is_size else self.pending
        return self._replace(unit=self.known.unit, form=Form.VALUE, pending=pending)


class Bundle(NamedTuple):
    """A tuple or an object, whose items each have their own unit and pending number."""

    items: tuple[Operand, ...]
    fields: tuple[str, ...] = ()  # their names, if they have any
    kind: str = ""  # of an object that has methods
    is_ordered: bool = True  # if not, an item is told only by its unit

    def at(self, index: int) -> Operand:
        """The item at that index. The last one serves for any further items, as in a rule."""
        return self.items[min(index, len(self.items) - 1)]

    def field(self, name: str) -> Operand | None:
        return self.items[self.fields.index(name)] if name in self.fields else None


UNKNOWN = Operand(None)
PLAIN = Operand(ONE)
