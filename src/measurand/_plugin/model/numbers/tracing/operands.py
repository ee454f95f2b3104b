"""Makes, joins and weakens operands, without following any expression."""

from collections.abc import Iterable, Sequence

from mypy.nodes import CallExpr, Expression

from measurand._algebra.unit import ONE, Unit
from measurand._plugin.model.codec import Measure
from measurand._plugin.model.numbers import bundles
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import values
from measurand._rules.numbers import flow
from measurand._rules.numbers.constants import Constant
from measurand._rules.numbers.pending import NOTHING, UNTRACED, VARIABLE, Pending
from measurand._rules.operands import COUNT, LOST, PLAIN, UNKNOWN, Form, Known, Operand

UNFOLLOWED = Operand(None, pending=UNTRACED)
ZERO = Operand(ONE, Form.ZERO)
NO_NUMBER = Operand(None, Form.ZERO)  # an item such as a string, which agrees with any other


def of_constant(number: Constant, form: Form = Form.LITERAL, *, is_bare: bool = False) -> Operand:
    numbers = () if abs(number.value) in (0, 1) else (number.size,)
    return Operand(ONE, form, pending=Pending(numbers, is_bare=is_bare), number=number)


def counted(unit: Unit) -> Operand:
    """A plain number that is known to count this unit."""
    return Operand(ONE, known=Known(unit, COUNT), pending=Pending(may_be_plain=True))


def form_of_literal(scope: Scope, literal: Expression) -> Form:
    form = syntax.form_of_plain(literal)
    return Form.BARE if form is not Form.ZERO and scope.has_bare_literals(literal) else form


def in_unit_of_type(expression: Expression, traced: Operand, measure: Measure) -> Operand:
    """What was traced, in the unit that its type has."""
    if measure.is_quantity:
        return _as_quantity(expression, traced, measure.unit)
    if traced.bundle and measure.unit:
        traced = plain_in(traced, measure) or PLAIN._replace(pending=VARIABLE)
    if not traced.is_quantity:
        return _as_plain(traced, measure)
    return traced if measure.unit is None else _as_float_of_quantities(expression, traced)


def _as_quantity(expression: Expression, traced: Operand, unit: Unit | None) -> Operand:
    form = syntax.form_of_quantity(expression)
    if unit is None:
        return Operand(None, form, LOST, UNTRACED)
    if bundles.is_zero(traced):
        form = Form.ZERO
    if traced.bundle:
        traced = bundles.in_unit(traced, unit) or bundles.made_from(traced, unit)
    known = traced.known if traced.is_difference else None
    number = traced.number if traced.unit in (None, unit) else None
    return Operand(unit, form, known, flow.in_type(traced.own, unit), number)


def plain_in(holder: Operand, measure: Measure) -> Operand | None:
    """What holds for all the plain numbers in a bundle. A whole number is a count or an index."""
    plain = [number for number in bundles.numbers(holder) if not number.is_quantity]
    if values.rank(measure.value) == values.INT:
        return None
    return agreed([as_item(number._replace(unit=ONE)) for number in plain])


def _as_plain(traced: Operand, measure: Measure) -> Operand:
    is_count = values.rank(measure.value) == values.INT and not traced.number and not traced.known
    pending = UNTRACED if is_count and traced.pending in (NOTHING, VARIABLE) else traced.pending
    if pending.is_lost and measure.unit and not traced.known:
        pending = VARIABLE
    return traced._replace(unit=measure.unit or traced.unit, pending=pending, doubt=None)


def _as_float_of_quantities(expression: Expression, traced: Operand) -> Operand:
    """The type is a plain number, though its parts give a quantity."""
    pending = flow.in_type(traced, ONE)
    if angle := flow.as_angle(pending.spent):
        return Operand(ONE, known=angle[0], pending=pending)
    is_hidden = type(expression) is CallExpr and pending == UNTRACED  # it was given an Any
    return Operand(ONE, known=LOST if is_hidden else None, pending=pending)


def as_item(operand: Operand) -> Operand:
    """The operand without what only its spelling said, such as that it is a literal."""
    form = Form.ZERO if operand.form is Form.ZERO else Form.VALUE
    if operand.unit == ONE and not operand.known and operand.number:
        return Operand(ONE, form, pending=VARIABLE)
    return Operand(operand.unit, form, operand.known, operand.pending, bundle=operand.bundle)


def loosely(sources: Iterable[Operand | None]) -> Operand:
    """The operand of a value that is made from these in a way that cannot be followed."""
    held = [number for source in sources if source for number in bundles.numbers(source)]
    scaled = [number for number in held if number.unit != ONE and number.pending.is_scaled]
    return Operand(None, pending=flow.unfollowed(scaled)) if scaled else UNKNOWN


def agreed(alternatives: Sequence[Operand | None], *, are_apart: bool = False) -> Operand | None:
    """What holds for each of them. A zero agrees with anything. See `flow.either`."""
    firm = _firmest([value for value in alternatives if value])
    if len(firm) < 2:
        return as_item(firm[0]) if firm else None
    bundle = bundles.agreed(firm)
    is_mixed = bundle is None and any(value.bundle and value.unit is None for value in firm)
    if is_mixed or len({value.unit for value in firm}) > 1:
        is_lost = any(value.is_quantity or value.known == LOST for value in firm)
        return bundles.holding(firm)._replace(known=LOST if is_lost else None)
    return _joined(firm, are_apart)._replace(bundle=bundle)


def _firmest(operands: list[Operand]) -> list[Operand]:
    """Without those that fit any unit, and without zeros, as long as one is left."""
    firm = [value for value in operands if not value.fits_any_unit] or operands
    return [value for value in firm if value.form is not Form.ZERO] or firm[:1]


def _joined(operands: list[Operand], are_apart: bool) -> Operand:
    """What holds for each of several in one unit."""
    unit, knowns = operands[0].unit, {value.known for value in operands}
    known = operands[0].known if len(knowns) == 1 else None
    if LOST in knowns:
        known = LOST
    pending = flow.either(operands, are_apart=are_apart)
    is_choice = pending.stray or all(value.number for value in operands)  # `1000 if fine else 1`
    if is_choice and unit == ONE and not known:
        pending = VARIABLE
    return Operand(unit, known=known, pending=pending)
