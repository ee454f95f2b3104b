"""Sums, comparisons and remainders. Those of points on a scale go on to `scales.py`."""

import ast

from measurand._catalogue.catalogue import Catalogue
from measurand._rules.numbers import constants, offsets
from measurand._rules.numbers.constants import Constant
from measurand._rules.operands import DEGREE, RADIANS
from measurand._scan.evidence import constants as well_known, factors
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.findings import Kind, Site
from measurand._scan.inference.scales import Scales, may_be_offset
from measurand._scan.inference.terms import PLAIN, Term
from measurand._scan.inference.values import COUNT, OPAQUE, Value

_MESSAGES = {
    "+": "Cannot add {0} and {1}",
    "-": "Cannot subtract {1} from {0}",
    "<": "Cannot compare {0} and {1}",
    "%": "Cannot divide {0} by {1} with a remainder",
}


def _site(node: ast.AST, operator: str) -> Site:
    return Site(node, Kind.COMPARISON if operator == "<" else Kind.SUM, _MESSAGES[operator])


class Sums:
    def __init__(self, balance: Balance, scales: Scales, catalogue: Catalogue) -> None:
        self._balance = balance
        self._scales = scales
        self._catalogue = catalogue

    def sum(self, node: ast.AST, operator: str, left: Value, right: Value) -> Value:
        """`operator` is "+", "-", "<" for any comparison, or "%"."""
        if _is_no_number(left) or _is_no_number(right):
            return OPAQUE
        if left.is_literal and right.is_literal:
            return _folded(operator, left, right)
        terms = self._balance.term(left), self._balance.term(right)
        if any(term and term.unit.origin for term in terms):
            return self._scales.sum(_site(node, operator), operator, left, right)
        if left.is_literal or right.is_literal:
            literal, other = (left, right) if left.is_literal else (right, left)
            offset = _offset_in(operator, left, right)
            if offset and self._balance.is_unknown(other):
                return self._balance.converted(node, other, offset)
            return self._with_literal(node, operator, literal, other)
        return self._of_quantities(node, operator, left, right)

    def _of_quantities(self, node: ast.AST, operator: str, left: Value, right: Value) -> Value:
        balance = self._balance
        for side, opposite in ((left, right), (right, left)):
            if self._is_coefficient(side, opposite):
                balance.expect_plain(Site(node, Kind.FUNCTION), opposite)
                return Value(opposite.term)
        has_both = balance.term(left) and balance.term(right)
        left = self._as_assumed(node, left._replace(choices=()), right)
        result = balance.equate(_site(node, operator), left, right, binds=operator in ("+", "-"))
        if not has_both and self._may_step_from_a_point(result):
            return OPAQUE
        is_angle = left.known == right.known == RADIANS
        return Value(result.term, factors=result.factors, known=RADIANS if is_angle else None)

    def _may_step_from_a_point(self, value: Value) -> bool:
        """Whether adding it to an opaque value may give another unit than its own.

        Kelvins may be added to degrees Celsius, and a plain number to a level. An angle is no step.
        """
        term = self._balance.term(value)
        if term is None or term.unknowns or term.unit == DEGREE:
            return False
        has_points = offsets.has_offset_scale(term.unit, self._catalogue)
        return has_points and not self._balance.ledger.is_radians(term)

    def _is_coefficient(self, side: Value, opposite: Value) -> bool:
        """Whether a side is plain only for want of a statement, and may have the other's unit.

        In `9.87 * sin(a) + 1.5 * sin(b)`, nothing says that the 1.5 has no unit.
        """
        balance, term = self._balance, self._balance.term(side)
        is_bare = term and term.is_plain and not balance.ledger.is_written(term)
        if not is_bare or balance.unit(opposite) or side.known == RADIANS:
            return False
        return not opposite.term or balance.as_written(balance.term(opposite)) is not None

    def _as_assumed(self, node: ast.AST, left: Value, right: Value) -> Value:
        """The left side, marked as a guess where a literal may imply a unit.

        In `angle - minutes / 4` it is only a guess that the two are alike.
        """
        numbers = constants.combined(left.factors, right.factors, -1)
        term, other = self._balance.term(left), self._balance.term(right)
        if term and other and (term.unknowns or other.unknowns) and well_known.may_imply(numbers):
            guess = self._balance.told(node, well_known.PLAIN_GUESS, well_known.ASSUMED, "a factor")
            return left.with_term(term.times(guess))
        return left

    def _with_literal(self, node: ast.AST, operator: str, literal: Value, other: Value) -> Value:
        """A literal has the unit of the other term, except the 1 in `1 + slope * rise`."""
        balance, number, term = self._balance, literal.number, self._balance.term(other)
        assert number
        balance.use_as(literal, other)
        if suggested := self._suggestion(node, operator, number, other):
            return suggested
        is_one = _is_bare_one(literal) and operator in ("+", "-")
        if is_one and term and len(term.reasons) + len(term.unknowns) > 1:
            return self._one_and_product(node, operator, other)
        if number.value:
            balance.expect_plain(Site(node, Kind.FUNCTION if is_one else Kind.LITERAL), other)
        if _may_change_scale(operator, number, term):
            return OPAQUE
        mark = other.known if other.known in (RADIANS, COUNT) else None
        return Value(other.term, factors=other.factors, known=mark)

    def _one_and_product(self, node: ast.AST, operator: str, product: Value) -> Value:
        """In `1 + slope * rise` the product must be plain."""
        self._balance.pin(self._balance.term(product))
        is_one_first = isinstance(node, ast.BinOp) and isinstance(node.left, ast.Constant)
        sides = (Value(PLAIN), product) if is_one_first else (product, Value(PLAIN))
        return Value(self._balance.equate(_site(node, operator), *sides).term)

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
        return balance.ledger.value(statement) if operator == "%" and term is None else None


def _is_no_number(value: Value) -> bool:
    return bool(value.items) or value.is_inert


def _folded(operator: str, left: Value, right: Value) -> Value:
    assert left.number and right.number
    number = constants.fold(operator, left.number, right.number)
    return Value(number=number, known=left.known or right.known)


def _offset_in(operator: str, left: Value, right: Value) -> factors.Conversion | None:
    """The change of scale that a sum with one literal makes, as `x - 273.15` does."""
    number = left.number if left.is_literal else right.number
    assert number
    if operator == "+":
        return factors.of_offset(number)
    return factors.of_offset(number.negated) if operator == "-" and right.is_literal else None


def _is_bare_one(literal: Value) -> bool:
    """Whether it is 1 or -1, and has no name."""
    return literal.known is None and literal.number is not None and abs(literal.number.value) == 1


def _may_change_scale(operator: str, number: Constant, term: Term | None) -> bool:
    """Whether a value of unknown unit may be a temperature, and the number an offset."""
    is_offset = operator != "<" and number.slack and may_be_offset(number.value)
    return bool(is_offset and term and term.unknowns)
