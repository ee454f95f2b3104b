"""Products and powers. A literal that is not plainly a multiplier gets an unknown unit."""

import ast
from collections.abc import Sequence
from fractions import Fraction

from measurand._algebra.powers import MAX_EXPONENT, Exponent, tidy
from measurand._algebra.unit import ONE, Unit
from measurand._rules.numbers import constants, flow
from measurand._rules.numbers.constants import Constant, Numbers
from measurand._rules.numbers.factors import Factors, is_notable
from measurand._rules.operands import DEGREE, DEGREES, RADIANS, Known
from measurand._rules.problems import Problem
from measurand._scan.evidence import constants as well_known, factors as conversions, facts
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.findings import Kind, Site
from measurand._scan.inference.terms import PLAIN, Term
from measurand._scan.inference.values import ABSOLUTE, EXPONENTIAL, MEASURE, NAMED, OPAQUE, Value

_ROOTS = (1, 2, 3, 4, 6)  # the denominators of exponents that laws have; fits have others
_MAX_POWER = 24
_ONE = Constant(1)

Parts = Sequence[tuple[Value, int]]  # the factors of a product: with 1 above the line, -1 below
_Units = Sequence[tuple[Unit, Exponent]]  # those of the parts that are no literals


class Products:
    def __init__(self, balance: Balance, factors: Factors) -> None:
        self._balance = balance
        self._factors = factors

    def literal(self, node: ast.AST, number: Constant) -> Value:
        """The value of a number. It has a unit only if it is a well-known constant."""
        claim = well_known.claim_of(number.power(1))
        if claim is None:
            return Value(number=number)
        term = self._balance.told(node, claim, well_known.WELL_KNOWN, format(number.value, "g"))
        return Value(term, number)

    def product(self, node: ast.AST, parts: Parts) -> Value:
        if len(parts) == 2 and (converted := self._told_by_factor(node, parts)):
            return converted
        product = PLAIN
        units: list[tuple[Unit, Exponent]] = []
        for value, exponent in parts:
            if value.is_zero:
                return Value(number=value.number)
            if value.is_literal:
                continue
            if (term := self._balance.term(value)) is None:
                return OPAQUE
            if term.unit.origin:
                self._balance.conflict(Site(node, Kind.POINT), value)
                return OPAQUE
            product = product.times(term, exponent)
            units.append((term.unit, exponent))
        return self._scaled(node, parts, product, units) if units else _constant(parts)

    def _scaled(self, node: ast.AST, parts: Parts, term: Term, units: _Units) -> Value:
        """What the literals among the parts make of `term`, the product of the others."""
        factors, loose = _factors_in(parts), _with_units_of_their_own(parts)
        may_convert = is_notable(factors) and not _is_ratio(parts, units)
        if may_convert and (converted := self._converted(node, term, units, factors, loose)):
            return converted
        if not loose:
            return Value(term, factors=factors, known=_kept_mark(parts, units))
        result = Value(term.times(self._balance.system.unknown(factors)))
        if sum(exponent > 0 for _, exponent in units) <= 1:
            self._suggest(node, result, factors)
        return result

    def _told_by_factor(self, node: ast.AST, parts: Parts) -> Value | None:
        """`x * 0.3048` and `x * KPH_TO_MS` tell the unit of an `x` that nothing else does."""
        (value, power), (factor, exponent) = parts[::-1] if parts[0][0].is_literal else parts
        if not factor.is_literal or not factor.number or power < 0 or value.number:
            return None
        number = factor.number.power(exponent)
        named = factor.converts
        conversion = named.by(number) if named else conversions.of_number(number)
        if conversion and self._balance.is_unknown(value):
            return self._balance.converted(node, value, conversion)
        return None

    def _suggest(self, node: ast.AST, result: Value, factors: Numbers) -> None:
        """Supposes the unit that a factor suggests: `360 / 365 * day` is in degrees."""
        claims = (well_known.suggested_by(factor, "*") for factor in factors)
        claim = next(filter(None, claims), None)
        if claim and not any(factor.pi_power for factor in factors):
            statement = self._balance.statement(node, claim, well_known.BY_NUMBER, "its factor")
            message = "This is used as a value {0:in}, but its factor makes it {1}"
            self._balance.suppose(node, "", result, statement, message)

    def _converted(
        self, node: ast.AST, term: Term, units: _Units, factors: Numbers, loose: list[Constant]
    ) -> Value | None:
        """A distinctive factor converts at once, as it does in the plugin. None if there is none.

        `loose` are the literals that may have units of their own.
        """
        if term.unknowns or term.unit == ONE:
            return self._converted_angle(node, term, factors) if len(units) == 1 else None
        unit, rest = self._factors.convert(term.unit, units, factors)
        if rest == factors:
            is_wrong = len(units) == 1 and not self._check_direction(node, term, factors)
            return OPAQUE if is_wrong else None
        term = term._replace(unit=Unit(unit.dimension, unit.scale))
        if any(factor in loose for factor in rest):
            return Value(term.times(self._balance.system.unknown(rest)))
        return Value(term, factors=rest, known=RADIANS if unit == ONE else None)

    def _converted_angle(self, node: ast.AST, term: Term, factors: Numbers) -> Value | None:
        """`x * 180 / pi` is as `degrees(x)`, unless other factors rescale it."""
        angle = flow.as_angle(factors)
        if not angle:
            return None
        target, rest = angle
        return None if flow.rescales(rest) else self.angle(node, "this factor", Value(term), target)

    def _check_direction(self, node: ast.AST, term: Term, factors: Numbers) -> bool:
        """Records a conflict, and gives False, if the factors are a conversion upside down."""
        try:
            self._factors.check_direction(term.unit, factors)
        except Problem as problem:
            scaled = Value(term, factors=factors)
            self._balance.conflict(Site(node, Kind.FACTOR), scaled, problem=problem)
            return False
        return True

    def angle(self, node: ast.AST, name: str, value: Value, target: Known) -> Value:
        """`degrees` or `radians` of a plain or unknown value, which is then in the other unit."""
        term = self._balance.term(value)
        claim = facts.claim_of(target)
        # Of a value that is not known, it may as well give degrees per second.
        gives = self._balance.told(node, claim if term else claim.in_part, facts.GIVES, name)
        if term and term.unknowns:
            gives = term.times(gives._replace(unit=DEGREE ** (1 if target == DEGREES else -1)))
        return Value(gives, known=target if target == RADIANS else None)

    def power(self, node: ast.AST, base: Value, exponent: Value) -> Value:
        balance = self._balance
        if base.is_literal:
            return self._power_of_literal(node, base, exponent)
        term = balance.term(base)
        if term is None:
            return OPAQUE
        if term.is_plain:
            return Value(PLAIN)
        exact = _simple_exponent(exponent.number)
        if exact is not None and not term.unit.origin:
            factors = constants.combined((), base.factors, float(exact))
            return Value(term.power(exact), factors=factors)
        balance.expect_plain(Site(node, Kind.POWER), base, exponent)
        if term.unit.origin or not exponent.number or not abs(exponent.number.value) < _MAX_POWER:
            return OPAQUE
        # Odd powers may cancel, as in a correlation, but need not.
        odd = tidy(Fraction(exponent.number.value).limit_denominator(MAX_EXPONENT))
        return Value(term.power(odd).times(balance.system.unknown(())))

    def _power_of_literal(self, node: ast.AST, base: Value, exponent: Value) -> Value:
        assert base.number
        if base.is_zero:
            return base
        number = exponent.number and constants.fold("**", base.number, exponent.number)
        if not number or not exponent.number:
            return self.transcendental(node, exponent)
        is_plain = well_known.is_plain(base.number) and base.known is None
        if is_plain and base.number.value != 10 and not number.value.is_integer():
            return Value(PLAIN)
        factors = constants.combined((), base.numbers, exponent.number.value)
        return Value(number=number, factors=factors, known=base.known)

    def transcendental(self, node: ast.AST, argument: Value) -> Value:
        """The value of `exp` or its like: plain if its argument is.

        Otherwise the formula is a fit, and the value may have any unit.
        """
        balance, term = self._balance, self._balance.term(argument)
        if argument.is_literal or (term and term.is_plain):
            return Value(PLAIN, known=EXPONENTIAL if term else None)
        balance.expect_plain(Site(node, Kind.FUNCTION), argument)
        return Value(balance.system.unknown(()))


def _factors_in(parts: Parts) -> Numbers:
    """The literals in a product, also those within its parts, with the divisors inverted."""
    numbers = [number.power(exponent) for value, exponent in parts for number in value.numbers]
    return tuple([number for number in numbers if number.value != 1][-constants.MAX_NUMBERS :])


def _kept_mark(parts: Parts, units: _Units) -> Known | None:
    """A mere multiple of an angle is an angle, but one of a temperature may be a difference."""
    if [exponent for _, exponent in units] != [1]:
        return None
    mark = next(value.known for value, _ in parts if value.term)
    return None if mark in (ABSOLUTE, EXPONENTIAL) else mark


def _with_units_of_their_own(parts: Parts) -> list[Constant]:
    """The literals that may have one: all but small whole numbers, simple fractions and pi."""
    return [
        number.power(exponent)
        for value, exponent in parts
        if value.is_literal
        for number in value.numbers
        if _may_have_a_unit(number, value, exponent)
    ]


def _may_have_a_unit(number: Constant, literal: Value, exponent: int) -> bool:
    is_reference = exponent < 0 and number == _ONE and not literal.factors  # `p / 1`
    is_named = literal.known is not None and not number.slack  # `height = 2.0` is no multiplier
    return is_reference or is_named or not well_known.is_plain(number)


def _is_ratio(parts: Parts, units: _Units) -> bool:
    """`0.1013 / p` and `p / 101325` take a ratio to a reference value, and convert nothing."""
    if all(exponent < 0 for _, exponent in units):
        return True
    divisors = (value for value, exponent in parts if exponent < 0)
    return any(
        value.number and (value.known == MEASURE or well_known.is_reference(value.number))
        for value in divisors
    )


def _constant(parts: Parts) -> Value:
    """The product of literals alone."""
    number: Constant | None = Constant(1.0)
    for value, exponent in parts:
        operator = "*" if exponent > 0 else "/"
        number = number and value.number and constants.fold(operator, number, value.number)
    is_named = any(value.known for value, _ in parts)
    return Value(number=number, factors=_factors_in(parts), known=NAMED if is_named else None)


def _simple_exponent(number: Constant | None) -> Exponent | None:
    """The simple fraction that a number stands for, as 0.333 does for a third."""
    if number is None or not abs(number.value) <= _MAX_POWER:
        return None
    for denominator in _ROOTS:
        exact = Fraction(round(number.value * denominator), denominator)
        is_near = abs(number.value - exact) <= 1e-9 + 2 * number.slack * abs(number.value)
        if is_near and (number.slack < 1e-3 or number.value == exact):
            return tidy(exact)
    return None
