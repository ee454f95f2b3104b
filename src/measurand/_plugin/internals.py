"""Every use of mypy beyond its plugin interface and its node and type classes.

When a new mypy breaks the plugin, look here first.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, cast

from mypy.argmap import ArgTypeExpander
from mypy.checker import TypeChecker
from mypy.constraints import SUBTYPE_OF, SUPERTYPE_OF, infer_constraints
from mypy.copytype import copy_type
from mypy.errorcodes import ARG_TYPE, DICT_ITEM, LIST_ITEM, MISC, RETURN_VALUE, ErrorCode
from mypy.errors import CompileError
from mypy.expandtype import expand_type, expand_type_by_instance, freshen_function_type_vars
from mypy.maptype import map_instance_to_supertype
from mypy.nodes import (
    ArgKind,
    CallExpr,
    ComparisonExpr,
    Context,
    Expression,
    FuncItem,
    MypyFile,
    OpExpr,
    TempNode,
    TypeAlias,
    TypeInfo,
)
from mypy.plugin import CheckerPluginInterface, Plugin, TypeAnalyzerPluginInterface
from mypy.server.subexpr import get_subexpressions
from mypy.subtypes import is_subtype
from mypy.typeanal import TypeAnalyser
from mypy.typeops import make_simplified_union
from mypy.types import CallableType, Instance, Type, TypeVarId, get_proper_type

__all__ = [
    "CompileError",
    "copy_type",
    "expand_type",
    "expand_type_by_instance",
    "freshen_function_type_vars",
    "get_subexpressions",
    "is_subtype",
    "make_simplified_union",
    "map_instance_to_supertype",
]

Api = CheckerPluginInterface

_ARGUMENT_CODES = (ARG_TYPE, LIST_ITEM, DICT_ITEM, RETURN_VALUE, MISC)


def _checker(api: Api) -> TypeChecker:
    return api  # type: ignore[return-value]


def report(api: Api, message: str, hint: str, context: Context, code: ErrorCode) -> None:
    """Report an error that mypy will not take as a reason to try another way.

    Otherwise an error in `__add__` sends it on to `__radd__`, and one in an overload to the next.
    A lambda is the exception: mypy tries its body with types that may not be the final ones.
    """
    errors = api.msg.errors
    watchers = errors._watchers
    if not _checker(api).expr_checker.in_lambda_expr:
        errors._watchers = []
    try:
        api.fail(message, context, code=code)
        if hint:
            api.msg.note(hint, context, code=code)
    finally:
        errors._watchers = watchers


@contextmanager
def silenced(api: Api) -> Iterator[Callable[[], bool]]:
    """Drop mypy's errors. Yields a function that tells whether there were any."""
    with api.msg.filter_errors(filter_revealed_type=True) as watcher:
        yield watcher.has_new_errors


@contextmanager
def watched(api: Api) -> Iterator[Callable[[], bool]]:
    """Yields a function that tells whether mypy has reported an error since."""
    with api.msg.filter_errors(filter_errors=False) as watcher:
        yield watcher.has_new_errors


def check(api: Api, expression: Expression, context: Type | None = None) -> Type:
    """The type of an expression that the plugin has made, which may be Any or None."""
    return _checker(api).expr_checker.accept(
        expression, context, allow_none_return=True, always_allow_any=True
    )


def call_method(
    api: Api, value: Type, name: str, given: list[Expression], context: Context
) -> None:
    """Check a special method's call as mypy does for the syntax that stands for it."""
    kinds = [ArgKind.ARG_POS] * len(given)
    _checker(api).expr_checker.check_method_call_by_name(name, value, given, kinds, context)


def probe(api: Api, expression: Expression, context: Type | None = None) -> Type:
    """The type of an expression that mypy will check again itself."""
    with api.msg.filter_errors(filter_revealed_type=True):
        return api.get_expression_type(expression, context)


def retract_argument_errors(api: Api, call: CallExpr) -> None:
    """Take back what mypy has just said of a call's arguments, so that they can be checked anew."""
    errors = api.msg.errors
    start = (call.callee.end_line or call.line, call.callee.end_column or call.column)
    end = (call.end_line or call.line, call.end_column or call.column)
    held = [watcher._filtered for watcher in errors._watchers[-1:]]
    for found in filter(None, (*held, errors.error_info_map.get(errors.file))):
        found[:] = [
            error
            for error in found
            if error.code not in _ARGUMENT_CODES or not start <= (error.line, error.column) < end
        ]
    if errors.error_info_map.get(errors.file) == []:
        del errors.error_info_map[errors.file]


def stored_type(api: Api, expression: Expression) -> Type | None:
    return _checker(api).lookup_type_or_none(expression)


def operand_type(api: Api, operand: Expression, context: Context) -> Type:
    """mypy has checked an operator's operands before it asks for the method, but not a call's."""
    if type(operand) is TempNode:
        return get_proper_type(operand.type)
    known = None if type(context) is CallExpr else _checker(api).lookup_type_or_none(operand)
    return get_proper_type(known or probe(api, operand))


def reuse_type(api: Api, operand: Expression, context: Type) -> None:
    """Spare mypy checking an operand again in a context that cannot change its type."""
    if type(operand) is OpExpr or type(operand) is CallExpr:
        cache = _checker(api).expr_checker.expr_cache
        if entry := cache.get((operand, None)):
            cache[operand, context] = entry


def store_type(api: Api, expression: Expression, typ: Type) -> None:
    _checker(api).store_type(expression, typ)


def current_module(api: Api) -> MypyFile:
    return _checker(api).tree


def current_scope(api: Api) -> FuncItem | MypyFile:
    """The outermost function being checked, or else the module."""
    return _checker(api).scope.top_level_function() or _checker(api).tree


def current_function(api: Api) -> FuncItem | None:
    return _checker(api).scope.current_function()


def function_being_analysed(api: TypeAnalyzerPluginInterface) -> FuncItem | None:
    """The function in whose signature an annotation stands."""
    statement = getattr(cast(TypeAnalyser, api).api, "statement", None)
    return statement if isinstance(statement, FuncItem) else None


def current_visit(api: Api) -> object:
    """An object that is new each time mypy starts on a function or a module, even in the daemon."""
    return _checker(api).binder


def current_comparison(chain: ComparisonExpr) -> int:
    """Which operator of `a < b < c` is being checked: mypy notes each one as it goes."""
    return len(chain.method_types) % len(chain.operators)


def is_whole_alias(api: TypeAnalyzerPluginInterface) -> bool:
    """Whether the type being analysed is the whole right side of an alias."""
    analyzer = cast(TypeAnalyser, api)
    return analyzer.defining_alias and analyzer.nesting_level == 0


def depend_on_alias(api: TypeAnalyzerPluginInterface, alias: TypeAlias) -> None:
    """Have the daemon analyse this annotation again when the alias changes."""
    cast(TypeAnalyser, api).aliases_used.add(alias.fullname)


def all_plugins(api: Api) -> Plugin:
    return _checker(api).plugin


def bounds(template: Type, actual: Type, *, is_result: bool) -> list[tuple[TypeVarId, Type]]:
    """The types that the template's variables stand against in the actual type."""
    direction = SUBTYPE_OF if is_result else SUPERTYPE_OF
    return [
        (found.type_var, found.target) for found in infer_constraints(template, actual, direction)
    ]


def argument_spreader(api: Api) -> Callable[[Type, ArgKind, str | None, ArgKind], Type]:
    """Gives the type that an argument, perhaps `*args`, passes to each parameter in turn."""
    return ArgTypeExpander(_checker(api).expr_checker.argument_infer_context()).expand_actual_type


def forbid_narrowing(assigned: TypeInfo, declared: TypeInfo) -> None:
    """Let a variable of the declared class keep its type when given one of the other class.

    mypy does so for native integers, by this field. It must be set after the class is cached:
    read from the cache, it would make the declared class a subtype of the other.
    """
    assigned.alt_promote = Instance(declared, [])


def with_result(signature: CallableType, arguments: list[Type], result: Type) -> CallableType:
    changed = signature.copy_modified(arg_types=arguments, ret_type=result)
    # Newer mypy keeps a constructor's instance type apart from its return type.
    if getattr(signature, "instance_type", None) == signature.ret_type:
        cast(Any, changed).instance_type = get_proper_type(result)
    return changed
