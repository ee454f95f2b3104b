"""Has mypy check an expression, and reads and writes the types that it has stored."""

from collections.abc import Callable

from mypy.nodes import ArgKind, CallExpr, Context, Expression, NameExpr, OpExpr
from mypy.plugin import FunctionSigContext
from mypy.types import FunctionLike, Type

from measurand._plugin.internals.checker import Api, checker_of
from measurand._plugin.internals.interception import interceptor


def check(api: Api, expression: Expression, context: Type | None = None) -> Type:
    """The type of an expression that the plugin has made, which may be Any or None."""
    return checker_of(api).expr_checker.accept(
        expression, context, allow_none_return=True, always_allow_any=True
    )


def check_default(api: Api, value: Expression) -> Type:
    """The type of a default, in the context of the expression that stands for it."""
    return checker_of(api).expr_checker.accept(value, api.type_context[-1], always_allow_any=True)


def call_method(
    api: Api, value: Type, name: str, given: list[Expression], context: Context
) -> Type:
    """Check a special method's call as mypy does for the syntax that stands for it."""
    kinds = [ArgKind.ARG_POS] * len(given)
    checker = checker_of(api).expr_checker
    result, _ = checker.check_method_call_by_name(name, value, given, kinds, context)
    return result


def probe(api: Api, expression: Expression, context: Type | None = None) -> Type:
    """The type of an expression that mypy will check again itself."""
    if type(expression) is NameExpr:
        return interceptor(api).evaluate(expression, context)  # its errors have no context
    with api.msg.filter_errors(filter_revealed_type=True):
        return interceptor(api).evaluate(expression, context)


def each_signature(
    api: Api,
    callee: FunctionLike,
    call: CallExpr,
    hook: Callable[[FunctionSigContext], FunctionLike],
) -> FunctionLike:
    """Pass each overload through a hook, with the arguments that its parameters would get."""
    return checker_of(api).expr_checker.apply_function_signature_hook(
        callee, call.args, call.arg_kinds, call, call.arg_names, hook
    )


def stored_type(api: Api, expression: Expression) -> Type | None:
    return checker_of(api).lookup_type_or_none(expression)


def store_type(api: Api, expression: Expression, typ: Type) -> None:
    checker_of(api).store_type(expression, typ)


def reuse_type(api: Api, operand: Expression, context: Type) -> None:
    """Spare mypy checking an operand again in a context that cannot change its type."""
    if type(operand) is OpExpr or type(operand) is CallExpr:
        cache = checker_of(api).expr_checker.expr_cache
        if entry := cache.get((operand, None)):
            cache[operand, context] = entry
