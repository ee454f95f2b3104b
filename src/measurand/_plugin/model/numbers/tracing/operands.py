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
from measurand._rules.operands import LOST, UNKNOWN, Form, Operand

UNFOLLOWED = Operand(None, pending=UNTRACED)


def of_constant(number: Constant, form: Form = Form.LITERAL) -> Operand:
    numbers = () if abs(number.value) in (0, 1) else (number.size,)
    return Operand(ONE, form, pending=Pending(numbers), number=number)


def form_of_literal(scope: Scope, literal: Expression) -> Form:
    form = syntax.form_of_plain(literal)
    return Form.BARE if form is not Form.ZERO and scope.has_bare_literals(literal) else form


def in_unit_of_type(expression: Expression, traced: Operand, measure: Measure) -> Operand:
    """What was traced, in the unit that its type has."""
    if measure.is_quantity:
        return _as_quantity(expression, traced, measure.unit)
    if not traced.is_quantity:
        return _as_plain(traced, measure)
    return traced if measure.unit is None else _as_float_of_quantities(expression, traced)


def _as_quantity(expression: Expression, traced: Operand, unit: Unit | None) -> Operand:
    form = syntax.form_of_quantity(expression)
    if unit is None:
        return Operand(None, form, LOST, UNTRACED)
    if traced.bundle:
        traced = bundles.in_unit(traced.bundle, unit) or traced
    known = traced.known if traced.is_difference else None
    number = traced.number if traced.unit in (None, unit) else None
    return Operand(unit, form, known, flow.in_type(traced.own, unit), number)


def _as_plain(traced: Operand, measure: Measure) -> Operand:
    is_count = values.rank(measure.value) == values.INT and not traced.number and not traced.known
    pending = UNTRACED if is_count and traced.pending in (NOTHING, VARIABLE) else traced.pending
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
    measured = [source for source in sources if source and source.unit != ONE]
    if bundle := bundles.agreed(measured):
        return UNFOLLOWED._replace(bundle=bundle)
    return UNFOLLOWED if any(source.pending.is_scaled for source in measured) else UNKNOWN


def agreed(alternatives: Sequence[Operand | None]) -> Operand | None:
    """What holds for each of them. A zero agrees with anything."""
    firm = _firmest([value for value in alternatives if value])
    if not firm:
        return None
    if len({value.unit for value in firm}) > 1:
        is_lost = any(value.is_quantity or value.known == LOST for value in firm)
        return loosely(firm)._replace(known=LOST if is_lost else None)
    return _joined(firm)


def _firmest(operands: list[Operand]) -> list[Operand]:
    """Without those that fit any unit, and without zeros, as long as one is left."""
    firm = [value for value in operands if not value.fits_any_unit] or operands
    return [value for value in firm if value.form is not Form.ZERO] or firm[:1]


def _joined(operands: list[Operand]) -> Operand:
    """What holds for each of several in one unit."""
    unit, knowns = operands[0].unit, {value.known for value in operands}
    known = operands[0].known if len(knowns) == 1 else None
    if LOST in knowns:
        known = LOST
    pending = flow.either(operands)
    is_choice = pending.stray or all(value.number for value in operands)  # `1000 if fine else 1`
    if is_choice and unit == ONE and not known:
        pending = VARIABLE
    return Operand(unit, known=known, pending=pending, bundle=bundles.agreed(operands))
