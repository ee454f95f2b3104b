"""For `measurand coverage`: says of each operation on numbers whether its unit is known."""

from collections.abc import Sequence

from mypy.nodes import CallExpr, Context, Expression, NameExpr, OpExpr, UnaryExpr
from mypy.types import AnyType, CallableType, ProperType, Type

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model import arguments, names, values
from measurand._plugin.model.codec import any_type
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.scope import Scope
from measurand._reports import channel
from measurand._rules import libraries

_MAX_DEPTH = 8


def record(
    scope: Scope, node: Context, unit: Unit | None, given: Sequence[Unit | None], function: str = ""
) -> None:
    """`function` names what gave an unknown unit, if it was no fault of its arguments."""
    if not scope.module.measures_coverage:
        return
    verdict = channel.CHECKED
    if unit is None:
        verdict = channel.UNCHECKED  # unless the unit was lost just here
        if any(one and one != ONE for one in given):
            cause = f"unlisted function {function}" if function else "Any"
            verdict = "@empirical" if scope.is_fit(node) else cause
    _send(scope, node, verdict)


def _send(scope: Scope, node: Context, verdict: str) -> None:
    span = (node.line, node.column, node.end_line, node.end_column)
    internals.remark(scope.api, channel.encode(channel.COVERAGE, span=span, verdict=verdict), node)


def record_plain(scope: Scope, node: OpExpr, left: Type, right: Type) -> None:
    """Arithmetic with no quantity in it is checked only if its floats were made from quantities."""
    sides = [scope.codec.measures(typ) for typ in (left, right)]
    kinds = [one.value for side in sides for one in side]
    is_whole = all(values.rank(kind) == 0 for kind in kinds)
    may_be_text = node.op in ("+", "%") and all(map(values.is_any, kinds))
    if not all(sides) or is_whole or may_be_text or literals.is_literal(node):
        return
    computed = (one for one in (node.left, node.right) if not literals.is_literal(one))
    is_checked = all(_is_of_quantities(scope, one) for one in computed)
    _send(scope, node, channel.CHECKED if is_checked else channel.PLAIN)


def _is_of_quantities(scope: Scope, value: Expression, depth: int = 0) -> bool:
    """Such as a ratio of two lengths, or the sine of that."""
    if names.mentions_quantity(internals.stored_type(scope.api, value) or any_type()):
        return True
    parts: Sequence[Expression | None] = ()
    if type(value) is NameExpr:
        reaching, may_predate = scope.locals.reaching(value)
        parts = () if may_predate else [one.value for one in reaching]
    elif type(value) is OpExpr:
        parts = [value.left, value.right]
    elif type(value) is CallExpr and libraries.function(getattr(value.callee, "fullname", "")):
        parts = value.args
    elif type(value) is UnaryExpr:
        parts = [value.expr]
    parts = [one for one in parts if not (one and literals.is_literal(one))]
    is_shallow = bool(parts) and depth < _MAX_DEPTH
    return is_shallow and all(one and _is_of_quantities(scope, one, depth + 1) for one in parts)


def record_untyped_call(scope: Scope, node: CallExpr, callee: ProperType) -> None:
    if isinstance(callee, AnyType) or (isinstance(callee, CallableType) and callee.implicit):
        actuals = arguments.actuals_of(scope, node)
        if any(actual.has_quantity for actual in actuals):
            record(scope, node, None, [one.unit for actual in actuals for one in actual.operands])
