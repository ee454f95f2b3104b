"""`-x` and `+x` of a quantity."""

from functools import partial

from mypy.nodes import FloatExpr, IntExpr, UnaryExpr
from mypy.types import Type, UnionType

from measurand._plugin.hooks import coverage
from measurand._plugin.hooks.operators import outcome
from measurand._plugin.model import names, values
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.traversal import members
from measurand._plugin.reporting import report
from measurand._rules import arithmetic
from measurand._rules.problems import Problem


def watch(scope: Scope, node: UnaryExpr) -> None:
    if (
        node.op in ("+", "-")
        and type(node.expr) is not IntExpr
        and type(node.expr) is not FloatExpr
    ):
        scope.intercept(node.expr, partial(_signed, scope, node))


def _signed(scope: Scope, node: UnaryExpr) -> Type:
    typ = scope.interceptor.evaluate(node.expr)
    if not names.mentions_quantity(typ):
        return typ
    items = members(typ)
    measures = [
        m for item in items if (m := scope.codec.measure(item)) and values.is_ours(item, "__neg__")
    ]
    if len(measures) != len(items):
        return typ
    results = []
    for measure in measures:
        unit = None if scope.is_fit(node) else measure.unit
        try:
            arithmetic.require_linear(unit if node.op == "-" else None, "negate")
        except Problem as problem:
            report(scope, problem, node)
            unit = None
        if measure.is_quantity:
            coverage.record(scope, node, unit, [measure.unit])
        results.append(values.attach(scope.codec, unit, measure.value))
    return outcome(scope, UnionType.make_union(results))
