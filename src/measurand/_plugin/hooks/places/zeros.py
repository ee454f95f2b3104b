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
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import values
from measurand._plugin.model.types.containers import numbers_in
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._rules.operands import Form

_WITH_A_START = ("builtins.next", "itertools.accumulate")


def watch(scope: Scope, node: ListExpr | SetExpr | TupleExpr | ConditionalExpr | OpExpr) -> None:
    """Watch the zeros among the items of a display, or the branches of a choice."""
    if isinstance(node, ConditionalExpr):
        items, is_branch = [node.if_expr, node.else_expr], True
    elif isinstance(node, OpExpr):
        items, is_branch = [node.left, node.right], True
    else:
        items, is_branch = node.items, False
    if len(items) < 2:
        return
    others = (item for item in items if type(item) not in syntax.NEVER_QUANTITIES)
    if beside := next((item for item in others if not is_simple_number(item)), None):
        _watch_among(scope, items, beside, is_branch=is_branch)


def watch_joined(scope: Scope, node: OpExpr) -> None:
    """`[0] + lengths`."""
    for display, beside in ((node.left, node.right), (node.right, node.left)):
        if type(display) is ListExpr:
            _watch_among(scope, display.items, StarExpr(beside))


def watch_loop(scope: Scope, statement: ForStmt) -> None:
    if type(statement.expr) is TupleExpr:
        watch(scope, statement.expr)


def watch_call(scope: Scope, call: CallExpr) -> None:
    """`next(lengths, 0.0)`."""
    if syntax.callee_name(call) in _WITH_A_START and any(map(holds_zero, call.args)):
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


def _beside(scope: Scope, zero: Expression, beside: Expression, is_branch: bool) -> Type:
    """The zero's type, in the unit of the value beside it, or of its items if that is starred."""
    source, level = (beside.expr, 1) if type(beside) is StarExpr else (beside, 0)
    # A branch is narrowed by its condition, so only mypy can check it. It does so twice over.
    typ = internals.stored_type(scope.api, source)
    if typ is None and not is_branch:
        typ = internals.probe(scope.api, source)
    plain = scope.interceptor.evaluate(zero)
    numbers = numbers_in(scope.codec, typ) if typ and mentions_quantity(typ) else ()
    measures = [measure for measure, depth in numbers if depth == level]
    if len(measures) != 1 or not measures[0].unit:
        return plain
    typ = values.attach(scope.codec, measures[0].unit, plain)
    internals.store_type(scope.api, zero, typ)
    return typ


def is_simple_number(value: Expression) -> bool:
    """Whether it is a number such as `-1` or `math.inf`, whose type no context changes."""
    number = value.expr if type(value) is UnaryExpr else value
    if type(number) is CallExpr:
        return syntax.callee_name(number) == "builtins.float" and is_zero(number)
    if isinstance(number, RefExpr):
        return is_zero(number)
    return type(number) is IntExpr or type(number) is FloatExpr
