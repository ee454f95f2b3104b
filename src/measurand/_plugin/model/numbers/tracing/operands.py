"""Makes, joins and weakens operands, without following any expression."""

from collections.abc import Iterable, Sequence

from mypy.nodes import CallExpr, Expression

from measurand._algebra.unit import ONE
from measurand._plugin.model import syntax, values
from measurand._plugin.model.codec import Measure
from measurand._plugin.model.numbers import bundles
from measurand._plugin.model.scope import Scope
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


def in_unit_of_type(expression: Expression, found: Operand, measure: Measure) -> Operand:
    """What was found, in the unit that its type has."""
    if measure.is_quantity:
        form = syntax.form_of_quantity(expression)
        if measure.unit is None:
            return Operand(None, form, LOST, UNTRACED)
        if found.bundle:
            found = bundles.in_unit(found.bundle, measure.unit) or found
        known = found.known if found.is_difference else None
        number = found.number if found.unit in (None, measure.unit) else None
        return Operand(measure.unit, form, known, flow.in_type(found.own, measure.unit), number)
    if not found.is_quantity:
        is_whole = values.rank(measure.value) == 0 and not found.number and not found.known
        pending = UNTRACED if is_whole and found.pending in (NOTHING, VARIABLE) else found.pending
        return found._replace(unit=measure.unit or found.unit, pending=pending, doubt=None)
    if measure.unit is None:
        return found
    pending = flow.in_type(found, ONE)
    if angle := flow.as_angle(pending.spent):
        return Operand(ONE, known=angle[0], pending=pending)
    is_hidden = type(expression) is CallExpr and pending == UNTRACED  # it was given an Any
    return Operand(ONE, known=LOST if is_hidden else None, pending=pending)


def as_item(found: Operand) -> Operand:
    """Without what only the spelling said."""
    form = Form.ZERO if found.form is Form.ZERO else Form.VALUE
    if found.unit == ONE and not found.known and found.number:
        return Operand(ONE, form, pending=VARIABLE)
    return Operand(found.unit, form, found.known, found.pending, bundle=found.bundle)


def loosely(sources: Iterable[Operand | None]) -> Operand:
    """Of a value that is made from these in a way that cannot be followed."""
    measured = [one for one in sources if one and one.unit != ONE]
    if bundle := bundles.agreed(measured):
        return UNFOLLOWED._replace(bundle=bundle)
    return UNFOLLOWED if any(one.pending.is_scaled for one in measured) else UNKNOWN


def agreed(alternatives: Sequence[Operand | None]) -> Operand | None:
    """What holds for each of them. A zero agrees with anything."""
    found = [one for one in alternatives if one]
    firm = [one for one in found if not one.fits_any_unit] or found
    firm = [one for one in firm if one.form is not Form.ZERO] or firm[:1]
    if not firm:
        return None
    if len({one.unit for one in firm}) > 1:
        is_lost = any(one.is_quantity or one.known == LOST for one in firm)
        return loosely(firm)._replace(known=LOST if is_lost else None)
    knowns = {one.known for one in firm}
    known = LOST if LOST in knowns else knowns.pop() if len(knowns) == 1 else None
    pending = flow.either(firm)
    is_choice = pending.stray or all(one.number for one in firm)  # `1000 if fine else 1`
    if is_choice and firm[0].unit == ONE and not known:
        pending = VARIABLE
    return Operand(firm[0].unit, known=known, pending=pending, bundle=bundles.agreed(firm))
