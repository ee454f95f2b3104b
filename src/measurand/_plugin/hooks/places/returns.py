"""The places of `return` and `yield`."""

from collections.abc import Callable
from functools import partial

from mypy.nodes import Expression, ReturnStmt, YieldExpr
from mypy.types import CallableType, Type

from measurand._plugin import internals
from measurand._plugin.hooks.places.expectations import evaluate_in_place, is_particular
from measurand._plugin.model.numbers.stated import Place
from measurand._plugin.model.scope import Scope


def watch_return(scope: Scope, statement: ReturnStmt) -> None:
    if statement.expr and _is_particular_result(scope, statement.expr):
        _expect_later(scope, statement.expr, partial(internals.return_type, scope.api))


def watch_yield(scope: Scope, node: YieldExpr) -> None:
    if node.expr and _is_particular_result(scope, node.expr):
        _expect_later(scope, node.expr, partial(internals.yield_type, scope.api))


def _is_particular_result(scope: Scope, value: Expression) -> bool:
    function = scope.innermost_function(value.line)
    signature = function.type if function else None
    return type(signature) is CallableType and is_particular(scope, value, signature.ret_type)


def _expect_later(scope: Scope, value: Expression, declared: Callable[[], Type]) -> None:
    """mypy can be asked what a function must give only once it is within that function."""

    def in_place() -> Type:
        return evaluate_in_place(scope, value, Place(declared(), takes_literals=True))

    scope.intercept(value, in_place)
