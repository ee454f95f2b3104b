"""What the scanner knows of the value of an expression."""

from __future__ import annotations

import ast
from typing import NamedTuple

from measurand._rules.numbers.constants import Constant
from measurand._rules.operands import Known
from measurand._scan.definitions import Class, Symbol
from measurand._scan.evidence.factors import Conversion
from measurand._scan.inference.terms import Term

# The marks that `Value.known` can have, beside two of the rules' own: `RADIANS`, for a plain number
# that is an angle, and `Known(unit, DIFFERENCE)`, for the gap between two points on a scale.
ABSOLUTE = Known(None, "absolute")  # has its stated unit; if that is kelvins, it is no difference
NAMED = Known(None, "named")  # a literal that has a name, and so may well have a unit
COUNT = Known(None, "count")  # from `len`, and so may be a number of days or of minutes
EXPONENTIAL = Known(None, "exponential")  # as a whole result, it is a fit of the logarithm
MEASURE = Known(None, "measure")  # a literal that is stated to have a unit, but looks like a factor


class Value(NamedTuple):
    """What is known of one expression. With no field set it is opaque: nothing is.

    written                  term           number   factors   known
    span_ft                  ft                                ABSOLUTE
    2 * span_ft              ft                      (2,)
    x, a bare parameter      an unknown
    2.5                                     2.5
    9.81                     m/s^2          9.81
    len(rows)                plain                             COUNT
    """

    term: Term | None = None  # its unit
    number: Constant | None = None  # a literal, which takes the unit of its place
    factors: tuple[Constant, ...] = ()  # the literals that it was multiplied by
    known: Known | None = None  # what sort of value it is, where its unit does not tell; see above
    items: tuple[Value, ...] = ()  # of a tuple
    choices: tuple[Value, ...] = ()  # from branches that disagree
    instance_of: Class | None = None
    symbol: Symbol | None = None  # a module, a class or a function
    is_inert: bool = False  # None, text and their like, which have no say in a merge
    converts: Conversion | None = None  # as the name of a literal says
    origin: ast.stmt | None = None  # the statement that gave a literal a name

    @property
    def is_literal(self) -> bool:
        return self.number is not None and self.term is None

    @property
    def is_zero(self) -> bool:
        return self.number is not None and self.term is None and not self.number.value

    @property
    def numbers(self) -> tuple[Constant, ...]:
        """The literals that it brings into a product."""
        if self.number and self.is_literal and not self.factors:
            return (self.number,)
        return self.factors

    @property
    def portable(self) -> Value:
        """What holds outside the body that it belongs to, where its unknowns mean nothing."""
        if self.items:
            return self._replace(items=tuple(item.portable for item in self.items))
        return OPAQUE if self.choices or (self.term and self.term.unknowns) else self

    def with_term(self, term: Term | None) -> Value:
        """The same with another term. This is faster than `_replace`."""
        return Value(term, *self[1:])

    def is_like(self, other: Value) -> bool:
        """Whether they differ at most in the way that they came: in their steps or their origin."""
        if self[1:-1] != other[1:-1]:  # all between `term` and `origin`
            return False
        return (self.term and self.term.bare) == (other.term and other.term.bare)


OPAQUE = Value()
INERT = Value(is_inert=True)
