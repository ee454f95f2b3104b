"""`-x` and `+x` of a quantity."""

from functools import partial

from mypy.nodes import FloatExpr, IntExpr, UnaryExpr
from mypy.types import Type, UnionType

from measurand._plugin.hooks import coverage
from measurand._plugin.hooks.arithmetic.operators import outcome
from measurand._plugin.model.codec import Measure
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.types import values
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._plugin.model.types.traversal import members
from measurand._plugin.reporting import report
from measurand._rules import arithmetic
from measurand._rules.problems import Problem


def watch(scope: Scope, node: UnaryExpr) -> None:
    is_literal = type(node.expr) is IntExpr or type(node.expr) is FloatExpr
    if node.op in ("+", "-") and not is_literal:
        scope.intercept(node.expr, partial(_signed, scope, node))


def _signed(scope: Scope, node: UnaryExpr) -> Type:
    typ = scope.interceptor.evaluate(node.expr)
    if not mentions_quantity(typ):
        return typ
    items, measures = members(typ), scope.codec.measures(typ)
    is_inherited = all(values.inherits_member(item, "__neg__") for item in items)
    if len(measures) != len(items) or not is_inherited:
        return typ
    results = [_result(scope, node, measure) for measure in measures]
    return outcome(scope, UnionType.make_union(results))


def _result(scope: Scope, node: UnaryExpr, measure: Measure) -> Type:
    unit = None if scope.is_in_fit(node) else measure.unit
    try:
        arithmetic.require_linear(unit if node.op == "-" else None, "negate")
    except Problem as problem:
        report(scope, problem, node)
        unit = None
    if measure.is_quantity:
        coverage.record(scope, node, unit, [measure.unit])
    return values.attach(scope.codec, unit, measure.value)
