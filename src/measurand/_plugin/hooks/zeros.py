"""In `[0.0, x]` and `x if c else 0.0`, a zero has the unit of the values beside it."""

from functools import partial

from mypy.nodes import (
    ConditionalExpr,
    Expression,
    FloatExpr,
    IntExpr,
    ListExpr,
    OpExpr,
    RefExpr,
    SetExpr,
    StarExpr,
    UnaryExpr,
)
from mypy.types import Type

from measurand._plugin import internals
from measurand._plugin.hooks.parts import alternatives
from measurand._plugin.model import names, syntax, values
from measurand._plugin.model.scope import Scope
from measurand._rules.operands import Form


def watch(scope: Scope, node: ListExpr | SetExpr | ConditionalExpr | OpExpr) -> None:
    items = list(alternatives(node)) if isinstance(node, (ConditionalExpr, OpExpr)) else node.items
    others = [item for item in items if type(item) not in syntax.NEVER_QUANTITIES]
    for item in items if others else ():
        if is_simple_number(item) and (scope.has_bare_literals(item) or is_zero(item)):
            beside = [other for other in others if not is_simple_number(other)]
            is_branch = isinstance(node, (ConditionalExpr, OpExpr))
            if beside and item not in scope.interceptor:
                scope.intercept(item, partial(_beside, scope, item, beside[0], is_branch))


def is_zero(expression: Expression) -> bool:
    return syntax.form_of_plain(expression) is Form.ZERO


def _beside(scope: Scope, zero: Expression, other: Expression, is_branch: bool) -> Type:
    # A branch is narrowed by its condition, so only mypy can check it. It does so twice over.
    typ = internals.stored_type(scope.api, other)
    if typ is None and not is_branch and type(other) is not StarExpr:
        typ = internals.probe(scope.api, other)
    own = scope.interceptor.evaluate(zero)
    measures = scope.codec.measures(typ) if typ and names.mentions_quantity(typ) else []
    if len(measures) != 1 or not measures[0].unit:
        return own
    typ = values.attach(scope.codec, measures[0].unit, own)
    internals.store_type(scope.api, zero, typ)
    return typ


def is_simple_number(value: Expression) -> bool:
    """One whose type mypy gives whatever the context."""
    number = value.expr if type(value) is UnaryExpr else value
    is_special = isinstance(number, RefExpr) and syntax.form_of_plain(number) is Form.ZERO
    return is_special or type(number) is IntExpr or type(number) is FloatExpr
