"""Conversions that give a whole formula another unit at once: `feet * 0.3048`, `t * 9 / 5 + 32`."""

from mypy.nodes import CallExpr, Expression, NameExpr, OpExpr

from measurand._algebra.powers import Exponent
from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model.numbers import literals, tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._rules import libraries
from measurand._rules.functions import keeps_unit
from measurand._rules.numbers import constants, factors, offsets
from measurand._rules.numbers.constants import Numbers
from measurand._rules.numbers.offsets import Affine
from measurand._rules.operands import Form, Operand

_AFFINE = ("+", "-", "*", "/")


def with_factors(scope: Scope, node: OpExpr, unit: Unit) -> Unit:
    """The unit of a whole product, after the distinctive factors written in it. Raises Problem."""
    if scope.whole_product(node) is not node or node in scope.steps.settled:
        return unit
    numbers: Numbers = ()
    others: list[tuple[Expression, int]] = []
    for leaf, exponent in literals.leaves(node):
        if scope.locals.value_of(leaf) is None:
            others.append((leaf, exponent))
        else:
            pending = tracing.derive(scope, leaf).pending
            numbers = constants.combined(numbers, pending.numbers, exponent)
    if not factors.is_notable(numbers):
        return unit
    if literals.has_unit_constant(node):
        _check_label(scope, numbers, others)
        return unit
    if unit == ONE:
        return unit  # at most an angle, which stays a float
    converted = scope.codec.factors.convert(unit, _units(scope, others), numbers)
    is_only_scaled = converted.rest == numbers and len(others) == 1
    if is_only_scaled and _has_no_other_reading(scope, node, unit, numbers):
        scope.codec.factors.check_direction(unit, numbers)
    return converted.unit


def _units(scope: Scope, leaves: list[tuple[Expression, int]]) -> list[tuple[Unit, Exponent]]:
    traced = [(tracing.derive(scope, leaf), exponent) for leaf, exponent in leaves]
    units = [
        (operand.own.unit, exponent) for operand, exponent in traced if not operand.may_be_plain
    ]
    return [(unit, exponent) for unit, exponent in units if unit and unit != ONE]


def _check_label(scope: Scope, numbers: Numbers, leaves: list[tuple[Expression, int]]) -> None:
    """Judge the numbers against the unit that several constants spell, as `u.m / u.ft` do."""
    labels = [(leaf, exponent) for leaf, exponent in leaves if literals.has_unit_constant(leaf)]
    symbols = _units(scope, labels)
    label = ONE
    for unit, exponent in symbols:
        label *= unit**exponent
    if len(symbols) > 1:
        factors.check_label(numbers, label)


def _has_no_other_reading(scope: Scope, node: OpExpr, unit: Unit, numbers: Numbers) -> bool:
    """Where another unit is declared, mypy reports a wrong factor. A guess is only warned of."""
    expected = None if node in scope.parents else scope.api.type_context[-1]
    wanted = scope.codec.measures(expected)
    pending = tracing.as_written(scope, node).pending
    is_rescaled = constants.any_large(constants.without(pending.numbers, numbers))
    wants_another = any(measure.unit and measure.unit != unit for measure in wanted)
    return not (is_rescaled or pending.is_guess or wants_another)


def with_offset(scope: Scope, node: OpExpr, left: Operand, right: Operand) -> Unit | None:
    """The unit of an operation that is part of `t * 9 / 5 + 32`, or of a mean of points."""
    catalogue, sides = scope.codec.catalogue, (left, right)
    on_scale = [side.unit for side in sides if offsets.has_offset_scale(side.unit, catalogue)]
    if not on_scale or node.op not in _AFFINE:
        return None
    points = sum(bool(unit and unit.origin) for unit in on_scale)
    if _may_be_step(node.op, left, right, points):
        is_settled = _settle(scope, node)
        if not is_settled and Form.BARE in (left.form, right.form):
            _refuse_upside_down(scope, node, left)
    return scope.steps.settled.get(node)


def _may_be_step(operator: str, left: Operand, right: Operand, points: int) -> bool:
    """Whether it makes sense only within a larger formula. `points` counts sides such as degC."""
    if operator in ("*", "/"):
        return points > 0 and Form.SYMBOL not in (left.form, right.form)
    # `kelvin - ICE` is a difference too, so it keeps its unit and its offset stays pending.
    has_number = any(_as_number(side) and (points or side.unit == ONE) for side in (left, right))
    return has_number or (points == 2 and operator == "+")


def _as_number(value: Operand) -> Affine | None:
    """A constant, unless it has a unit. Then it must be an offset, such as `273.15 * u.K`."""
    number, unit = value.number, value.own.unit
    if not number or not number.value or not unit or unit.origin:
        return None
    return Affine.of_number(number) if unit == ONE or offsets.is_offset(number, unit) else None


def _settle(scope: Scope, node: OpExpr) -> bool:
    """Note the units in the largest formula around the node that is right. False if none is."""
    form, path = _affine(scope, node, is_checked=False), [node]
    best: tuple[list[OpExpr], Unit, Unit] | None = None
    while form and form.unit:
        if unit := offsets.resolve(form, scope.codec.catalogue):
            best = (path[:], unit, form.unit)
        form = _extended(scope, form, path, may_leave=best is None)
    if best is None:
        return False
    _note_settled(scope, *best)
    return True


def _note_settled(scope: Scope, steps: list[OpExpr], unit: Unit, source: Unit) -> None:
    """The last step has the new unit, and all the operations within it keep the old one."""
    waiting: list[Expression] = [*steps]
    while waiting:
        inner = waiting.pop()
        if type(inner) is OpExpr and (inner in steps or _affine(scope, inner, is_checked=False)):
            scope.steps.settled[inner] = source
            waiting += (side for side in (inner.left, inner.right) if side not in steps)
    scope.steps.settled[steps[-1]] = unit


def _extended(scope: Scope, form: Affine, path: list[OpExpr], *, may_leave: bool) -> Affine | None:
    """The form after the next operation on it, which is added to the path.

    With `may_leave`, that may be beyond a call such as `round`, or a name that is used once.
    """
    part = _next_operand(scope, path[-1]) if may_leave else path[-1]
    parent = scope.parents.get(part) if part else None
    if type(parent) is not OpExpr or parent.op not in _AFFINE or parent in path:
        return None
    is_left = parent.left is part
    # What mypy has not come to yet may be a constant, but cannot be checked ahead of its turn.
    is_ahead = part is not path[-1] or any(step not in scope.parents for step in path[:-1])
    beside = _affine(scope, parent.right if is_left else parent.left, is_checked=not is_ahead)
    path.append(parent)
    if beside is None:
        return None
    return form.combine(parent.op, beside) if is_left else beside.combine(parent.op, form)


def _next_operand(scope: Scope, value: Expression) -> Expression | None:
    """What stands for the value in the next operation: itself, its name, or a call around it."""
    part: Expression | None = value
    while part and part not in scope.parents:
        part = scope.locals.only_use_of(part) or _call_around(scope, part)
    return part


def _call_around(scope: Scope, value: Expression) -> CallExpr | None:
    calls = (node for node in scope.expressions if type(node) is CallExpr)
    return next((call for call in calls if _passed_through(call) is value), None)


def _passed_through(call: CallExpr) -> Expression | None:
    """The argument whose unit the result has, as `x` in `round(x, 1)`."""
    entry = libraries.function(syntax.callee_name(call))
    return call.args[0] if entry and call.args and keeps_unit(entry.rule) else None


def _refuse_upside_down(scope: Scope, node: OpExpr, left: Operand) -> None:
    """Even where literals are bare, `celsius - 273.15` is no step along the scale."""
    point, number = _affine(scope, node.left), _affine(scope, node.right)
    if left.unit and left.unit.origin and point and number and node.op in ("+", "-"):
        opposite = point.combine("+" if node.op == "-" else "-", number)
        is_offset = abs(number.shift) >= offsets.LEAST_OFFSET
        if opposite and is_offset and offsets.resolve(opposite, scope.codec.catalogue):
            raise offsets.upside_down(left.unit)


def _affine(scope: Scope, node: Expression, *, is_checked: bool = True) -> Affine | None:
    """The expression as `weight * value + shift`, if it is one.

    `is_checked` is false of a node that mypy is in the middle of, and so has no type yet.
    """
    if constant := scope.locals.value_of(node):
        return Affine.of_number(constant)
    if type(node) is OpExpr and node.op in _AFFINE and not literals.has_unit_constant(node):
        left = _affine(scope, node.left)
        right = left and _affine(scope, node.right)
        if form := left and right and left.combine(node.op, right):
            return form
    if not is_checked:
        return None
    return _unfinished(scope, node) or _affine_of_value(scope, node)


def _affine_of_value(scope: Scope, node: Expression) -> Affine | None:
    measures = scope.codec.measures(internals.probe(scope.api, node))
    unit = measures[0].unit if len(measures) == 1 else None
    if not unit or not offsets.has_offset_scale(unit, scope.codec.catalogue):
        return None
    traced = tracing.derive(scope, node)
    return _as_number(traced) or Affine.of_value(unit)._replace(is_gap=traced.is_difference)


def _unfinished(scope: Scope, node: Expression) -> Affine | None:
    """The first steps of a conversion, if this name or this call stands for them."""
    inner: Expression | None = node
    while isinstance(inner, (NameExpr, CallExpr)):
        if isinstance(inner, CallExpr):
            inner = _passed_through(inner)
        else:
            inner = scope.locals.only_value_of(inner)
    if inner is node or inner not in scope.steps.settled:
        return None
    form = _affine(scope, inner, is_checked=False)
    return form if form and not offsets.resolve(form, scope.codec.catalogue) else None
