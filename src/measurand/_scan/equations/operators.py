"""The equations of arithmetic. Where the units are known, the checker's own rules decide."""

import ast
from collections.abc import Sequence
from fractions import Fraction

from measurand._algebra.powers import MAX_EXPONENT, Exponent, tidy
from measurand._algebra.unit import ONE, Unit
from measurand._rules.numbers import constants, flow, offsets
from measurand._rules.numbers.constants import Constant
from measurand._rules.numbers.factors import Factors, is_notable
from measurand._rules.numbers.offsets import Affine
from measurand._rules.operands import DEGREE, DEGREES, DIFFERENCE, RADIANS, Known
from measurand._rules.problems import Problem
from measurand._scan.equations.balance import Balance
from measurand._scan.equations.values import ABSOLUTE, EXPONENTIAL, MEASURE, NAMED, OPAQUE, Value
from measurand._scan.solving.system import PLAIN, Term
from measurand._scan.stated import values as known_values
from measurand._scan.stated.statement import Claim, Statement, Trust

_ROOTS = (1, 2, 3, 4, 6)  # the denominators of exponents that laws have; fits have others
_MAX_POWER = 24
_ONE = Constant(1)
_MESSAGES = {
    "+": "Cannot add {0} and {1}",
    "-": "Cannot subtract {1} from {0}",
    "<": "Cannot compare {0} and {1}",
    "%": "Cannot divide {0} by {1} with a remainder",
}


class Operators:
    def __init__(self, balance: Balance, factors: Factors) -> None:
        self._balance = balance
        self._factors = factors

    def fact(self, node: ast.AST, says: str, unit: Unit, *, is_radians: bool = False) -> Term:
        """What an operation itself states: `math.degrees` gives degrees."""
        claim, path = Claim(unit, Trust.FULL, is_radians), self._balance.module.path
        return self._balance.ledger.term(
            Statement(claim, path, getattr(node, "lineno", 1), says, is_fact=True)
        )

    def literal(self, node: ast.AST, number: Constant, name: str = "") -> Value:
        claim = known_values.well_known(number.power(1))
        if claim is None:
            return Value(number=number)
        says = f"{name or format(number.value, 'g')} is taken for the well-known constant in"
        path, line = self._balance.module.path, getattr(node, "lineno", 1)
        return Value(self._balance.ledger.term(Statement(claim, path, line, says)), number)

    def product(self, node: ast.AST, parts: Sequence[tuple[Value, int]]) -> Value:
        balance = self._balance
        term, written, loose = PLAIN, list[Constant](), list[Constant]()
        units: list[tuple[Unit, Exponent]] = []
        for value, exponent in parts:
            if value.number and not value.term:
                if not value.number.value:
                    return Value(number=value.number)
                own = value.factors or (value.number,)
                written += (one.power(exponent) for one in own)
                is_named = value.known is not None  # `height = 2.0` is no mere multiplier
                loose += (
                    one.power(exponent)
                    for one in own
                    if not known_values.is_plain(one) or (is_named and not one.slack)
                )
            elif (own_term := balance.term(value)) is None:
                return OPAQUE
            elif own_term.unit.origin:
                balance.is_fitted = True
                return OPAQUE
            else:
                term = term.times(own_term, exponent)
                units.append((own_term.unit, exponent))
                written += (one.power(exponent) for one in value.factors)
        factors = tuple(one for one in written if one.value != 1)[-constants.MAX_NUMBERS :]
        if not units:
            return _constant(parts, factors)
        # Dividing by a written 1, or a number by a quantity, takes a ratio to a reference value.
        if any(
            exponent < 0 and value.number == _ONE and not value.factors for value, exponent in parts
        ):
            loose.append(_ONE)
        is_ratio = all(exponent < 0 for _, exponent in units) or any(
            exponent < 0
            and value.number
            and (value.known == MEASURE or known_values.is_reference(value.number))
            for value, exponent in parts
        )
        if (
            is_notable(factors)
            and not is_ratio
            and (converted := self._converted(node, term, units, factors, loose))
        ):
            return converted
        if loose:
            term = term.times(balance.system.unknown(factors))
        only = [value for value, _ in parts if value.term]
        is_kept = (
            len(only) == 1
            and not loose
            and only[0].known not in (ABSOLUTE, EXPONENTIAL)
            and units[0][1] == 1
        )
        return Value(
            term, factors=() if loose else factors, known=only[0].known if is_kept else None
        )

    def _converted(
        self,
        node: ast.AST,
        term: Term,
        units: list[tuple[Unit, Exponent]],
        factors: tuple[Constant, ...],
        loose: list[Constant],
    ) -> Value | None:
        balance = self._balance
        if not term.unknowns and term.unit != ONE:
            unit, rest = self._factors.convert(term.unit, units, factors)
            if rest != factors:
                term = term._replace(unit=Unit(unit.dimension, unit.scale))
                if any(one in loose for one in rest):
                    return Value(term.times(balance.system.unknown(rest)))
                return Value(term, factors=rest, known=RADIANS if unit == ONE else None)
            try:
                if len(units) == 1:
                    self._factors.check_direction(term.unit, factors)
            except Problem as problem:
                balance.conflict(node, problem, term)
                return OPAQUE
        elif len(units) == 1 and (angle := flow.as_angle(factors)) and not flow.rescales(angle[1]):
            return self.angle(node, "this factor", Value(term), angle[0])
        return None

    def angle(self, node: ast.AST, name: str, value: Value, target: Known) -> Value:
        """Of a plain or unknown value, which is then taken to be in the other unit."""
        term = self._balance.term(value)
        gives = self.fact(node, f"{name} gives", target.unit or ONE, is_radians=target == RADIANS)
        if term and term.unknowns:
            gives = term.times(gives._replace(unit=DEGREE ** (1 if target == DEGREES else -1)))
        return Value(gives, known=target if target == RADIANS else None)

    def power(self, node: ast.AST, base: Value, exponent: Value) -> Value:
        balance = self._balance
        if base.number and not base.term:
            number = exponent.number and constants.fold("**", base.number, exponent.number)
            if number and exponent.number:
                factors = constants.combined(
                    (), base.factors or (base.number,), exponent.number.value
                )
                is_plain = known_values.is_plain(base.number) and base.known is None
                return (
                    Value(PLAIN)
                    if is_plain and base.number.value != 10 and not number.value.is_integer()
                    else Value(number=number, factors=factors, known=base.known)
                )
            return self.transcendental(node, exponent)
        term = balance.term(base)
        if term is None:
            return OPAQUE
        if term[:2] == PLAIN[:2]:
            return Value(term._replace(reasons=()))
        exact = _exponent(exponent.number)
        if exact is None or term.unit.origin:
            was_fitted = balance.is_fitted
            balance.expect_plain(node, term)
            if exponent.number and not term.unit.origin and abs(exponent.number.value) < _MAX_POWER:
                balance.is_fitted = was_fitted or (balance.is_fitted and exponent.known is not None)
                # Odd powers may cancel, as in a correlation, but need not.
                odd = tidy(Fraction(exponent.number.value).limit_denominator(MAX_EXPONENT))
                is_long = Fraction(str(exponent.number.value)).denominator > MAX_EXPONENT
                balance.is_fitted |= is_long and balance.as_written(term) not in (None, ONE)
                return Value(term.power(odd).times(balance.system.unknown(())))
            return OPAQUE
        # The plugin takes a name for an exponent only if it is Final.
        balance.is_fitted |= exponent.known is not None and balance.as_written(term) not in (
            None,
            ONE,
        )
        return Value(term.power(exact), factors=constants.combined((), base.factors, float(exact)))

    def transcendental(self, node: ast.AST, argument: Value) -> Value:
        """A plain number if its argument is one. Otherwise it is a fit, and may have any unit."""
        balance, term = self._balance, self._balance.term(argument)
        if (argument.number and not term) or (term and term[:2] == PLAIN[:2]):
            return Value(PLAIN, known=EXPONENTIAL if term else None)
        balance.expect_plain(node, term)
        return Value(balance.system.unknown(()))

    def sum(self, node: ast.AST, operator: str, left: Value, right: Value) -> Value:
        """`operator` is "+", "-", "<" for any comparison, or "%"."""
        balance, message = self._balance, _MESSAGES[operator]
        if left.items or right.items or left.is_inert or right.is_inert:
            return OPAQUE
        if left.number and right.number and not (left.term or right.term):
            number = constants.fold(operator, left.number, right.number)
            return Value(number=number, known=left.known or right.known)
        first, second = balance.term(left), balance.term(right)
        if any(term and term.unit.origin for term in (first, second)):
            return self._on_scale(node, operator, left, right)
        for literal, other, term in ((left, right, second), (right, left, first)):
            if literal.number and not literal.term:
                return self._with_number(node, operator, literal, other, term)
        plain = [term for term in (first, second) if term and term[:2] == PLAIN[:2]]
        if len(plain) == 1 and not balance.ledger.is_written(plain[0]):
            # `9.87 * sin(a) + 1.5 * sin(b)`: nothing says that the 1.5 has no unit.
            other = right if plain[0] is first else left
            if not balance.unit(other) and (
                not other.term or balance.as_written(balance.term(other))
            ):
                balance.is_fitted |= balance.as_written(balance.term(other)) not in (None, ONE)
                return Value(other.term)
        binds = operator in ("+", "-")
        result = balance.equate(node, message, left._replace(choices=()), right, binds=binds)
        if (
            not (first and second)
            and balance.unit(result)
            and offsets.has_offset_scale(balance.unit(result), self._factors.catalogue)
        ):
            return OPAQUE  # the other may be a point
        is_same = left.known == right.known == RADIANS
        return Value(result.term, factors=result.factors, known=RADIANS if is_same else None)

    def _with_number(
        self, node: ast.AST, operator: str, number: Value, other: Value, term: Term | None
    ) -> Value:
        """A literal has the unit of the other term, except the 1 in `1 + slope * rise`."""
        assert number.number
        balance = self._balance
        balance.demand(number, other)
        if number.number.value:
            was_fitted = balance.is_fitted  # a threshold alone makes no fit
            balance.expect_plain(node, term)
            balance.is_fitted = was_fitted
        is_one = abs(number.number.value) == 1 and number.known is None and operator in ("+", "-")
        if term and is_one and len(term.reasons) + len(term.unknowns) > 1:
            sides = (
                (Value(PLAIN), other)
                if isinstance(node, ast.BinOp) and isinstance(node.left, ast.Constant)
                else (other, Value(PLAIN))
            )
            return Value(balance.equate(node, _MESSAGES[operator], *sides).term)
        if term and is_one:
            balance.is_fitted |= balance.as_written(term) not in (None, ONE)
        is_offset = number.number.slack and abs(number.number.value) > 100 and operator != "<"
        if is_offset and term and term.unknowns:
            return OPAQUE  # it may change the scale
        mark = other.known if other.known == RADIANS else None
        return Value(other.term, factors=other.factors, known=mark)

    def _on_scale(self, node: ast.AST, operator: str, left: Value, right: Value) -> Value:
        balance = self._balance
        first, second = balance.term(left), balance.term(right)
        point, other, step = (
            (left, right, second) if first and first.unit.origin else (right, left, first)
        )
        own = balance.term(point)
        assert own
        gap = Value(own._replace(unit=own.unit.difference), known=Known(own.unit, DIFFERENCE))
        if operator == "<":
            return balance.equate(node, _MESSAGES[operator], left, right, binds=False)
        if step and step.unit.origin:
            if operator == "-" and balance.equate(node, _MESSAGES[operator], left, right) != OPAQUE:
                return gap
            balance.is_fitted |= operator == "+"
            return OPAQUE  # one of them may be a difference, or the sum part of a mean
        written = balance.as_written(step)
        is_step = written and written.dimension == own.unit.dimension
        if operator == "%" or (
            operator == "-" and (point is right or not (is_step or balance.unit(other)))
        ):
            balance.is_fitted |= point is right and bool(step) and not step.unknowns  # type: ignore[union-attr]
            if step and point is right and other.known == ABSOLUTE and not step.unknowns:
                balance.equate(node, _MESSAGES[operator], left, right)
            return OPAQUE
        if (
            step
            and not step.unknowns
            and len(step.reasons) < 2
            and step.unit.dimension != own.unit.dimension
        ):
            balance.is_fitted = True  # as in arctan(celsius + humidity)
            return OPAQUE
        sides = (gap, other) if point is left else (other, gap)
        if step and balance.equate(node, _MESSAGES[operator], *sides, binds=False) == OPAQUE:
            return OPAQUE
        is_offset = other.number and abs(other.number.value) > 100
        return OPAQUE if is_offset or (not step and not other.number) else Value(own)

    def affine(self, node: ast.AST, form: Affine, source: Value) -> Value | None:
        """A change of scale or a mean of points, or an error if the offset has the wrong sign."""
        catalogue, term = self._factors.catalogue, self._balance.term(source)
        if term is None or form.unit is None:
            return None
        if unit := offsets.resolve(form, catalogue):
            self._balance.is_checked = True
            return Value(term._replace(unit=unit), known=ABSOLUTE if form.shift else None)
        if form.weight == 0.5 and 100 < form.shift < 200 and not form.unit.origin:
            return Value(term)  # halfway to the freezing point
        is_flipped = abs(form.shift) > 100 and offsets.resolve(
            form._replace(shift=-form.shift), catalogue
        )
        if is_flipped and source.known == ABSOLUTE:
            self._balance.conflict(node, offsets.upside_down(form.unit), term)
            return OPAQUE
        return None


def _constant(parts: Sequence[tuple[Value, int]], factors: tuple[Constant, ...]) -> Value:
    number: Constant | None = Constant(1.0)
    for value, exponent in parts:
        number = (
            number
            and value.number
            and constants.fold("*" if exponent > 0 else "/", number, value.number)
        )
    is_named = any(value.known for value, _ in parts)
    return Value(number=number, factors=factors, known=NAMED if is_named else None)


def _exponent(number: Constant | None) -> Exponent | None:
    """A simple exponent, which 0.333 and `1 / 3` both are."""
    if number is None or not abs(number.value) <= _MAX_POWER:
        return None
    for denominator in _ROOTS:
        exact = Fraction(round(number.value * denominator), denominator)
        if abs(number.value - exact) <= 1e-9 + 2 * number.slack * abs(number.value) and (
            number.slack < 1e-3 or number.value == exact
        ):
            return tidy(exact)
    return None
