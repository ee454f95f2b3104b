"""What the scanner knows of the value of an expression."""

from __future__ import annotations

import ast
from typing import NamedTuple

from measurand._rules.numbers.constants import Constant
from measurand._rules.operands import Known
from measurand._scan.evidence.factors import Conversion
from measurand._scan.inference.terms import Term
from measurand._scan.program import Class, Symbol

ABSOLUTE = Known(None, "absolute")  # a temperature in kelvins that is known to be no difference
NAMED = Known(None, "named")  # a literal that has a name, and so may well have a unit
COUNT = Known(None, "count")  # a length, which may be a number of days or of minutes
EXPONENTIAL = Known(None, "exponential")  # as a whole result, it is a fit of the logarithm
MEASURE = Known(None, "measure")  # a literal that is stated to have a unit, but looks like a factor


class Value(NamedTuple):
    """With no field set it is opaque: whatever is computed from it is unknown."""

    term: Term | None = None
    number: Constant | None = None  # a literal, which takes the unit of its place
    factors: tuple[Constant, ...] = ()  # the literals that it was multiplied by
    known: Known | None = None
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
        """Those that it brings into a product."""
        return (
            (self.number,) if self.number and self.is_literal and not self.factors else self.factors
        )

    def is_like(self, other: Value) -> bool:
        """Whether they differ at most in the way that they came."""
        terms = [one.term and one.term[:3] for one in (self, other)]
        return terms[0] == terms[1] and self[1:-1] == other[1:-1]


OPAQUE = Value()
INERT = Value(is_inert=True)
