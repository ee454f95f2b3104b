"""For `measurand coverage`: says of each operation on a quantity whether its unit is known."""

from collections.abc import Sequence

from mypy.nodes import CallExpr, Context
from mypy.types import AnyType, CallableType, ProperType

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model import arguments
from measurand._plugin.model.scope import Scope
from measurand._reports import channel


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
    span = (node.line, node.column, node.end_line, node.end_column)
    internals.remark(scope.api, channel.encode(channel.COVERAGE, span=span, verdict=verdict), node)


def record_untyped_call(scope: Scope, node: CallExpr, callee: ProperType) -> None:
    if isinstance(callee, AnyType) or (isinstance(callee, CallableType) and callee.implicit):
        actuals = arguments.actuals_of(scope, node)
        if any(actual.has_quantity for actual in actuals):
            record(scope, node, None, [one.unit for actual in actuals for one in actual.operands])
