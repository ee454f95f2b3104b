"""In `[0.0, x]` and `x if c else 0.0`, a zero has the unit of the values beside it."""

from collections.abc import Sequence
from functools import partial

from mypy.nodes import (
    CallExpr,
    ConditionalExpr,
    Expression,
    FloatExpr,
    ForStmt,
    IntExpr,
    LambdaExpr,
    ListExpr,
    OpExpr,
    RefExpr,
    SetExpr,
    StarExpr,
    TupleExpr,
    UnaryExpr,
)
from mypy.types import Type

from measurand._plugin import internals
from measurand._plugin.hooks.inner_places import alternatives
from measurand._plugin.model import names, syntax, values
from measurand._plugin.model.containers import numbers_in
from measurand._plugin.model.scope import Scope
from measurand._rules.operands import Form

_WITH_A_START = ("builtins.next", "itertools.accumulate")


def watch(scope: Scope, node: ListExpr | SetExpr | TupleExpr | ConditionalExpr | OpExpr) -> None:
    is_branch = isinstance(node, (ConditionalExpr, OpExpr))
    items = alternatives(node) if isinstance(node, (ConditionalExpr, OpExpr)) else node.items
    others = (item for item in items if type(item) not in syntax.NEVER_QUANTITIES)
    if beside := next((item for item in others if not is_simple_number(item)), None):
        _watch_among(scope, items, beside, is_branch=is_branch)


def watch_joined(scope: Scope, node: OpExpr) -> None:
    """`[0] + lengths`."""
    for own, other in ((node.left, node.right), (node.right, node.left)):
        if type(own) is ListExpr:
            _watch_among(scope, own.items, StarExpr(other))


def watch_loop(scope: Scope, statement: ForStmt) -> None:
    if type(statement.expr) is TupleExpr:
        watch(scope, statement.expr)


def watch_call(scope: Scope, call: CallExpr) -> None:
    """`next(lengths, 0.0)`."""
    if getattr(call.callee, "fullname", "") in _WITH_A_START and call.args:
        _watch_among(scope, call.args[1:], StarExpr(call.args[0]))


def _watch_among(
    scope: Scope, items: Sequence[Expression], beside: Expression, *, is_branch: bool = False
) -> None:
    for item in filter(is_simple_number, items):
        if item not in scope.interceptor and (scope.has_bare_literals(item) or is_zero(item)):
            scope.intercept(item, partial(_beside, scope, item, beside, is_branch))


def holds_zero(value: Expression) -> bool:
    """`0.0`, `[0.0]` or `lambda: 0.0`."""
    if type(value) is LambdaExpr:
        return holds_zero(value.expr())
    if type(value) is ListExpr:
        return bool(value.items) and all(map(holds_zero, value.items))
    return is_simple_number(value) and is_zero(value)


def is_zero(expression: Expression) -> bool:
    return syntax.form_of_plain(expression) is Form.ZERO


def _beside(scope: Scope, zero: Expression, other: Expression, is_branch: bool) -> Type:
    source = other.expr if type(other) is StarExpr else other
    # A branch is narrowed by its condition, so only mypy can check it. It does so twice over.
    typ = internals.stored_type(scope.api, source)
    if typ is None and not is_branch:
        typ = internals.probe(scope.api, source)
    own = scope.interceptor.evaluate(zero)
    numbers = numbers_in(scope.codec, typ) if typ and names.mentions_quantity(typ) else ()
    measures = [measure for measure, depth in numbers if depth == (source is not other)]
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
