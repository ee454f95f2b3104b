"""Arithmetic on points of a scale with an offset, such as temperatures in degrees Celsius.

A point plus a *step* is a point, and the *gap* between two points is a step.
"""

import ast

from measurand._catalogue.catalogue import Catalogue
from measurand._rules.numbers import offsets
from measurand._rules.numbers.constants import Constant
from measurand._rules.numbers.offsets import Affine
from measurand._rules.operands import DIFFERENCE, Known
from measurand._rules.problems import Code, Problem
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.findings import Kind, Site
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import ABSOLUTE, OPAQUE, Value

_LEAST_OFFSET = 100
_ROUGHLY = 1e-3
_FAHRENHEIT = "This takes a value {0:in} to no scale: Fahrenheit is Celsius * 9 / 5 + 32"


def may_be_offset(number: float) -> bool:
    """Whether adding this number may change the scale of a temperature."""
    return abs(number) > _LEAST_OFFSET


class Scales:
    def __init__(self, balance: Balance, catalogue: Catalogue) -> None:
        self._balance = balance
        self._catalogue = catalogue

    def sum(self, site: Site, operator: str, left: Value, right: Value) -> Value:
        """As `Sums.sum`, where at least one side is a point."""
        balance = self._balance
        if operator == "<":
            return balance.equate(site, left, right, binds=False)
        is_left_point, is_right_point = self._is_point(left), self._is_point(right)
        if is_left_point and is_right_point:
            return self._of_two_points(site, operator, left, right)
        if operator == "+" or (operator == "-" and is_left_point):
            return self._stepped(site, operator, left, right)
        # A remainder, or a point that is taken from something else.
        other = right if is_left_point else left
        if balance.unit(other):
            is_mistake = other.known == ABSOLUTE
            balance.equate(site if is_mistake else Site(site.node, Kind.POINT), left, right)
        return OPAQUE

    def _is_point(self, value: Value) -> bool:
        term = self._balance.term(value)
        return bool(term and term.unit.origin)

    def _of_two_points(self, site: Site, operator: str, left: Value, right: Value) -> Value:
        point = self._balance.term(left)
        assert point
        if operator == "+":  # one of them may be a difference, or the sum part of a mean
            self._balance.conflict(Site(site.node, Kind.POINT), left)
        is_gap = operator == "-" and self._balance.equate(site, left, right) != OPAQUE
        return _gap(point) if is_gap else OPAQUE

    def _stepped(self, site: Site, operator: str, left: Value, right: Value) -> Value:
        """A point plus or minus a step, which must be in the unit of its gaps."""
        balance, is_left_point = self._balance, self._is_point(left)
        start, step = (left, right) if is_left_point else (right, left)
        point = balance.term(start)
        assert point
        if operator == "-" and not self._is_no_point(step, point):
            return OPAQUE
        if balance.term(step):
            sides = (_gap(point), step) if is_left_point else (step, _gap(point))
            if balance.equate(site, *sides, binds=False) == OPAQUE:
                return OPAQUE
        elif not step.number:
            return OPAQUE
        return OPAQUE if step.number and may_be_offset(step.number.value) else Value(point)

    def _is_no_point(self, step: Value, point: Term) -> bool:
        """Whether enough is known of what is taken from a point to tell that it is a step."""
        written = self._balance.as_written(self._balance.term(step))
        is_alike = written and written.dimension == point.unit.dimension
        return bool(is_alike or self._balance.unit(step))

    def affine(self, node: ast.AST, form: Affine, source: Value) -> Value | None:
        """The value of a formula that changes the scale of `source`, or takes a mean of points.

        Opaque, after a conflict, if it is such a change gone wrong. None for any other formula.
        """
        term = self._balance.term(source)
        if term is None or form.unit is None:
            return None
        if unit := offsets.resolve(form, self._catalogue):
            self._balance.findings.is_checked = True
            return Value(term._replace(unit=unit), known=ABSOLUTE if form.shift else None)
        if form.weight == 0.5 and 100 < form.shift < 200 and not form.unit.origin:
            return Value(term)  # halfway to the freezing point
        if source.known == ABSOLUTE and (problem := self._mistake_in(form)):
            self._balance.conflict(Site(node, Kind.FACTOR), source, problem=problem)
            return OPAQUE
        return None

    def _mistake_in(self, form: Affine) -> Problem | None:
        """What is wrong with a formula that leads to no scale, if it was meant to."""
        assert form.unit
        flipped = form._replace(shift=-form.shift)
        if may_be_offset(form.shift) and offsets.resolve(flipped, self._catalogue):
            return offsets.upside_down(form.unit)
        return Problem(Code.OFFSET, _FAHRENHEIT, form.unit) if _looks_fahrenheit(form) else None


def _gap(point: Term) -> Value:
    """The difference between two points on this scale."""
    return Value(point._replace(unit=point.unit.difference), known=Known(point.unit, DIFFERENCE))


def _looks_fahrenheit(form: Affine) -> bool:
    """Whether a formula is made of 32 and 9/5, in whatever way."""
    weight, shift = Constant(abs(form.weight), _ROUGHLY), Constant(abs(form.shift), _ROUGHLY)
    if weight.matches(1):
        return shift.matches(32 / 1.8)
    return any(
        weight.matches(ratio) and (shift.matches(32) or shift.matches(32 * ratio))
        for ratio in (1.8, 1 / 1.8)
    )
