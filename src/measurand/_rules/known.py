"""How a known unit travels through arithmetic on floats. `Operand.own` says when it counts."""

from measurand._algebra.powers import Exponent, is_too_large
from measurand._algebra.unit import ONE, Unit
from measurand._rules import literals
from measurand._rules.literals import Constant
from measurand._rules.operands import (
    DEGREE,
    DEGREES,
    DIFFERENCE,
    LOST,
    RADIANS,
    SIZE,
    Form,
    Known,
    Operand,
)
from measurand._rules.ratios import size

_KEEP_AN_ANGLE = (0.5, 1.0, 2.0)
_WRITTEN = (Form.LITERAL, Form.BARE)


def after(operator: str, left: Operand, right: Operand, unit: Unit | None) -> Known | None:
    """What is known of the result of an operation, whose unit by its type is `unit`."""
    if unit is None:
        is_lost = left.is_quantity or right.is_quantity or LOST in (left.known, right.known)
        return LOST if is_lost else None
    if unit != ONE:
        return Known(unit, DIFFERENCE) if _is_difference(operator, left, right) else None
    if LOST in (left.known, right.known):
        return LOST
    if left.is_quantity or right.is_quantity or not (left.known or right.known):
        return None
    if operator in ("+", "-", "%"):
        both = {left.known, right.known} - {None}
        return both.pop() if len(both) == 1 else None
    return _product(operator, left, right) if operator in ("*", "/", "@") else None


def after_power(base: Operand, exponent: Exponent | None) -> Known | None:
    if not base.known or not base.known.unit:
        return base.known
    if exponent is None or is_too_large(exponent) or not base.known.unit.dimension:
        return None
    return base.known._replace(unit=base.known.unit**exponent) if exponent else None


def of_unit(unit: Unit | None) -> Known | None:
    return None if unit == ONE else Known(unit)


def as_angle(factors: tuple[Constant, ...]) -> Known | None:
    """A plain number times 180 / pi is in degrees, and times pi / 180 in radians."""
    if not any(one.slack for one in factors):
        return None
    for product, chosen in literals.subsets(factors):
        for known, exact in ((RADIANS, DEGREE.scale), (DEGREES, DEGREE.scale**-1)):
            if product.matches(size(exact)):
                rest = literals.without(factors, chosen)
                return known if all(one.value in _KEEP_AN_ANGLE for one in rest) else None
    return None


def is_angle(known: Known | None) -> bool:
    return known in (RADIANS, DEGREES)


def _product(operator: str, left: Operand, right: Operand) -> Known | None:
    angles = [(a, b) for a, b in ((left, right), (right, left)) if is_angle(a.known)]
    if angles and not (left.known and right.known):
        # Any other factor may be a conversion, of which nothing is certain.
        angle, other = angles[0]
        is_kept = other.form in _WRITTEN and all(f.value in _KEEP_AN_ANGLE for f in other.factors)
        return angle.known if is_kept and (angle is left or operator != "/") else None
    sizes = [side for side in (left, right) if side.known and side.known.mark == SIZE]
    if sizes:
        is_multiple = len(sizes) == 1 and not (left.known and right.known)
        return sizes[0].known if is_multiple and (sizes[0] is left or operator != "/") else None
    first, second = left.own.unit, right.own.unit
    assert first and second
    return of_unit(first / second if operator == "/" else first * second)


def _is_difference(operator: str, left: Operand, right: Operand) -> bool:
    if operator == "-" and right.unit and right.unit.origin:
        return True
    if operator in ("+", "-"):
        return left.is_difference and right.is_difference
    is_scaled = left.is_difference and right.unit == ONE
    return is_scaled or (operator == "*" and right.is_difference and left.unit == ONE)


def survives_storing(value: Operand) -> bool:
    """After `hours = span.total_seconds() / 3600`, nothing is certain of `hours`."""
    is_converted = any(one.value not in _KEEP_AN_ANGLE for one in value.factors)
    return not is_converted or is_angle(value.known) or value.known == LOST
