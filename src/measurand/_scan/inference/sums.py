"""Sums, comparisons and remainders, also of points on a scale such as Celsius."""

import ast

from measurand._catalogue.catalogue import Catalogue
from measurand._rules.numbers import constants, offsets
from measurand._rules.numbers.constants import Constant
from measurand._rules.numbers.offsets import Affine
from measurand._rules.operands import DEGREE, DIFFERENCE, RADIANS, Known
from measurand._rules.problems import Code, Problem
from measurand._scan.evidence import constants as well_known, factors
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.findings import Kind, Site
from measurand._scan.inference.terms import PLAIN
from measurand._scan.inference.values import ABSOLUTE, COUNT, OPAQUE, Value

_LEAST_OFFSET = 100  # a literal above this may change the scale of a temperature
_ROUGHLY = 1e-3
_FAHRENHEIT = "This takes a value {0:in} to no scale: Fahrenheit is Celsius * 9 / 5 + 32"
_MESSAGES = {
    "+": "Cannot add {0} and {1}",
    "-": "Cannot subtract {1} from {0}",
    "<": "Cannot compare {0} and {1}",
    "%": "Cannot divide {0} by {1} with a remainder",
}


def _site(node: ast.AST, operator: str) -> Site:
    return Site(node, Kind.COMPARISON if operator == "<" else Kind.SUM, _MESSAGES[operator])


class Sums:
    def __init__(self, balance: Balance, catalogue: Catalogue) -> None:
        self._balance = balance
        self._catalogue = catalogue

    def sum(self, node: ast.AST, operator: str, left: Value, right: Value) -> Value:
        """`operator` is "+", "-", "<" for any comparison, or "%"."""
        if left.items or right.items or left.is_inert or right.is_inert:
            return OPAQUE
        if left.is_literal and right.is_literal and left.number and right.number:
            number = constants.fold(operator, left.number, right.number)
            return Value(number=number, known=left.known or right.known)
        first, second = self._balance.term(left), self._balance.term(right)
        if any(term and term.unit.origin for term in (first, second)):
            return self._on_scale(node, operator, left, right)
        if left.is_literal or right.is_literal:
            literal, other = (left, right) if left.is_literal else (right, left)
            if operator == "+" or (operator == "-" and literal is right):
                assert literal.number
                offset = factors.of_offset(
                    literal.number if operator == "+" else literal.number.negated
                )
                if offset and self._balance.is_unknown(other):
                    return self._balance.converted(node, other, offset)
            return self._with_literal(node, operator, literal, other)
        return self._of_quantities(node, operator, left, right)

    def _of_quantities(self, node: ast.AST, operator: str, left: Value, right: Value) -> Value:
        balance = self._balance
        for one, other in ((left, right), (right, left)):
            if self._is_coefficient(one, other):
                balance.expect_plain(Site(node, Kind.FUNCTION), other)
                return Value(other.term)
        has_both = balance.term(left) and balance.term(right)
        left = self._as_assumed(node, left._replace(choices=()), right)
        result = balance.equate(_site(node, operator), left, right, binds=operator in ("+", "-"))
        if not has_both and self._may_step_from_a_point(result):
            return OPAQUE
        is_angle = left.known == right.known == RADIANS
        return Value(result.term, factors=result.factors, known=RADIANS if is_angle else None)

    def _may_step_from_a_point(self, value: Value) -> bool:
        """As kelvins may from degrees Celsius, and a plain number from a level. An angle cannot."""
        term = self._balance.term(value)
        if term is None or term.unknowns or term.unit == DEGREE:
            return False
        has_points = offsets.has_offset_scale(term.unit, self._catalogue)
        return has_points and not self._balance.ledger.is_radians(term)

    def _is_coefficient(self, one: Value, other: Value) -> bool:
        """In `9.87 * sin(a) + 1.5 * sin(b)`, nothing says that the 1.5 has no unit."""
        balance, term = self._balance, self._balance.term(one)
        if not term or not term.is_plain or balance.ledger.is_written(term) or balance.unit(other):
            return False
        if one.known == RADIANS:
            return False
        return not other.term or balance.as_written(balance.term(other)) is not None

    def _as_assumed(self, node: ast.AST, left: Value, right: Value) -> Value:
        """In `angle - minutes / 4` it is only a guess that the two are alike."""
        numbers = constants.combined(left.factors, right.factors, -1)
        term, other = self._balance.term(left), self._balance.term(right)
        if term and other and (term.unknowns or other.unknowns) and well_known.may_imply(numbers):
            guess = self._balance.told(node, well_known.PLAIN_GUESS, well_known.ASSUMED, "a factor")
            return left._replace(term=term.times(guess))
        return left

    def _with_literal(self, node: ast.AST, operator: str, literal: Value, other: Value) -> Value:
        """A literal has the unit of the other term, except the 1 in `1 + slope * rise`."""
        balance, number, term = self._balance, literal.number, self._balance.term(other)
        assert number
        balance.use_as(literal, other)
        if suggested := self._suggestion(node, operator, number, other):
            return suggested
        is_one = abs(number.value) == 1 and literal.known is None and operator in ("+", "-")
        if term and is_one and len(term.reasons) + len(term.unknowns) > 1:
            balance.pin(term)
            is_first = isinstance(node, ast.BinOp) and isinstance(node.left, ast.Constant)
            sides = (Value(PLAIN), other) if is_first else (other, Value(PLAIN))
            return Value(balance.equate(_site(node, operator), *sides).term)
        if number.value:
            balance.expect_plain(Site(node, Kind.FUNCTION if is_one else Kind.LITERAL), other)
        is_offset = number.slack and abs(number.value) > _LEAST_OFFSET and operator != "<"
        if is_offset and term and term.unknowns:
            return OPAQUE
        mark = other.known if other.known in (RADIANS, COUNT) else None
        return Value(other.term, factors=other.factors, known=mark)

    def _suggestion(
        self, node: ast.AST, operator: str, number: Constant, other: Value
    ) -> Value | None:
        """`x + 180` says that `x` is in degrees. Gives the result, if only that tells its unit."""
        balance, term = self._balance, self._balance.term(other)
        claim = well_known.suggested_by(number, operator)
        if claim is None or (operator == "<" and not (term and balance.ledger.is_radians(term))):
            return None
        text = f"{number.value:g}"
        statement = balance.statement(node, claim, well_known.BY_NUMBER, text)
        message = f"A value {{0:in}} meets {text}, which is usually {{1:in}}"
        balance.suppose(node, "", other, statement, message)
        return balance.stated(statement) if operator == "%" and term is None else None

    def _on_scale(self, node: ast.AST, operator: str, left: Value, right: Value) -> Value:
        balance, site = self._balance, _site(node, operator)
        if operator == "<":
            return balance.equate(site, left, right, binds=False)
        first = balance.term(left)
        point, other = (left, right) if first and first.unit.origin else (right, left)
        own, step = balance.term(point), balance.term(other)
        assert own
        gap = Value(own._replace(unit=own.unit.difference), known=Known(own.unit, DIFFERENCE))
        if step and step.unit.origin:
            if operator == "+":  # one of them may be a difference, or the sum part of a mean
                balance.conflict(Site(node, Kind.POINT), point)
            is_gap = operator == "-" and balance.equate(site, left, right) != OPAQUE
            return gap if is_gap else OPAQUE
        if operator == "%" or (operator == "-" and point is right):
            if balance.unit(other):
                balance.equate(
                    site if other.known == ABSOLUTE else Site(node, Kind.POINT), left, right
                )
            return OPAQUE
        written = balance.as_written(step)
        is_step = written and written.dimension == own.unit.dimension
        if operator == "-" and not (is_step or balance.unit(other)):
            return OPAQUE  # what is taken away may be a point
        sides = (gap, other) if point is left else (other, gap)
        if step and balance.equate(site, *sides, binds=False) == OPAQUE:
            return OPAQUE
        is_offset = other.number and abs(other.number.value) > _LEAST_OFFSET
        return OPAQUE if is_offset or (not step and not other.number) else Value(own)

    def affine(self, node: ast.AST, form: Affine, source: Value) -> Value | None:
        """A change of scale or a mean of points, or a conflict if the offset has the wrong sign."""
        term = self._balance.term(source)
        if term is None or form.unit is None:
            return None
        if unit := offsets.resolve(form, self._catalogue):
            self._balance.findings.is_checked = True
            return Value(term._replace(unit=unit), known=ABSOLUTE if form.shift else None)
        if form.weight == 0.5 and 100 < form.shift < 200 and not form.unit.origin:
            return Value(term)  # halfway to the freezing point
        flipped = form._replace(shift=-form.shift)
        is_flipped = abs(form.shift) > _LEAST_OFFSET and offsets.resolve(flipped, self._catalogue)
        if is_flipped and source.known == ABSOLUTE:
            problem = offsets.upside_down(form.unit)
            self._balance.conflict(Site(node, Kind.FACTOR), source, problem=problem)
            return OPAQUE
        if source.known == ABSOLUTE and _is_fahrenheit_gone_wrong(form):
            problem = Problem(Code.OFFSET, _FAHRENHEIT, form.unit)
            self._balance.conflict(Site(node, Kind.FACTOR), source, problem=problem)
            return OPAQUE
        return None


def _is_fahrenheit_gone_wrong(form: Affine) -> bool:
    """Of a formula that leads to no scale: whether it is made of 32 and 9/5 all the same."""
    weight, shift = (Constant(abs(one), _ROUGHLY) for one in (form.weight, form.shift))
    if weight.matches(1):
        return shift.matches(32 / 1.8)
    return any(
        weight.matches(ratio) and (shift.matches(32) or shift.matches(32 * ratio))
        for ratio in (1.8, 1 / 1.8)
    )
