"""For `measurand coverage`: says of each operation on numbers whether its unit is known."""

from collections.abc import Sequence

from mypy.nodes import CallExpr, Context, Expression, NameExpr, OpExpr, UnaryExpr
from mypy.types import AnyType, CallableType, ProperType, Type

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model.calls import arguments
from measurand._plugin.model.codec import any_type
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import values
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._reports import channel
from measurand._rules import libraries

_MAX_DEPTH = 8


def record(
    scope: Scope, node: Context, unit: Unit | None, given: Sequence[Unit | None], function: str = ""
) -> None:
    """Say whether an operation on values in the `given` units has a known unit.

    `function` names what gave an unknown unit, if it was no fault of its arguments.
    """
    if not scope.module.measures_coverage:
        return
    verdict = channel.CHECKED
    if unit is None:
        verdict = channel.UNCHECKED  # unless the unit was lost just here
        if any(source and source != ONE for source in given):
            cause = f"unlisted function {function}" if function else "Any"
            verdict = "@empirical" if scope.is_in_fit(node) else cause
    _send(scope, node, verdict)


def _send(scope: Scope, node: Context, verdict: str) -> None:
    span = (node.line, node.column, node.end_line, node.end_column)
    internals.remark(scope.api, channel.encode(channel.COVERAGE, span=span, verdict=verdict), node)


def record_plain(scope: Scope, node: OpExpr, left: Type, right: Type) -> None:
    """Arithmetic with no quantity in it is checked only if its floats were made from quantities."""
    if not _is_on_floats(scope, node.op, left, right) or literals.is_literal(node):
        return
    computed = (side for side in (node.left, node.right) if not literals.is_literal(side))
    is_checked = all(_is_of_quantities(scope, side) for side in computed)
    _send(scope, node, channel.CHECKED if is_checked else channel.PLAIN)


def _is_on_floats(scope: Scope, operator: str, left: Type, right: Type) -> bool:
    """False for whole numbers, and for what may be no numbers at all."""
    first, second = scope.codec.measures(left), scope.codec.measures(right)
    types = [measure.value for measure in (*first, *second)]
    is_whole = all(values.rank(typ) == values.INT for typ in types)
    may_be_text = operator in ("+", "%") and all(map(values.is_any, types))
    return bool(first and second) and not is_whole and not may_be_text


def _is_of_quantities(scope: Scope, value: Expression, depth: int = 0) -> bool:
    """Whether it is made of quantities and literals alone, as the sine of a ratio of lengths is."""
    if mentions_quantity(internals.stored_type(scope.api, value) or any_type()):
        return True
    parts = [part for part in _sources(scope, value) if not (part and literals.is_literal(part))]
    if not parts or depth >= _MAX_DEPTH:
        return False
    return all(part and _is_of_quantities(scope, part, depth + 1) for part in parts)


def _sources(scope: Scope, value: Expression) -> Sequence[Expression | None]:
    """What it is computed from. None among them is a value that cannot be told."""
    match value:
        case NameExpr():
            reaching, may_predate = scope.locals.reaching(value)
            return () if may_predate else [assignment.value for assignment in reaching]
        case OpExpr():
            return [value.left, value.right]
        case CallExpr() if libraries.function(syntax.callee_name(value)):
            return value.args
        case UnaryExpr():
            return [value.expr]
    return ()


def record_untyped_call(scope: Scope, node: CallExpr, callee: ProperType) -> None:
    if isinstance(callee, AnyType) or (isinstance(callee, CallableType) and callee.implicit):
        actuals = arguments.actuals_of(scope, node)
        if any(actual.has_quantity for actual in actuals):
            record(scope, node, None, arguments.units_of(actuals))
