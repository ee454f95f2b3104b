"""Which arguments of a generic function can come out of it again, as its type variables tell.

In `map(f, xs)` that is `f`, whose results it gives; in `filter(f, xs)` it is `xs`.
"""

from collections.abc import Iterator

from mypy.nodes import CallExpr, Decorator, Expression, SymbolNode, TypeInfo
from mypy.types import CallableType, FunctionLike, Type, TypeVarLikeType, get_proper_type

from measurand._plugin.model.source import definitions, syntax
from measurand._plugin.model.types.traversal import callables, walk


def of_result(function: SymbolNode | None, call: CallExpr) -> list[Expression]:
    """The arguments that the result may hold."""
    return _sharing(function, call, None)


def of_callback(
    function: SymbolNode | None, call: CallExpr, callback: Expression
) -> list[Expression]:
    """The arguments that another one, a function, may be called with."""
    return [value for value in _sharing(function, call, callback) if value is not callback]


def _sharing(
    function: SymbolNode | None, call: CallExpr, callback: Expression | None
) -> list[Expression]:
    shared: set[Expression] = set()
    for signature, wanted in _signatures(function, call):
        formals = {
            value: definitions.parameter_type(signature, position, keyword)
            for position, (value, keyword) in enumerate(zip(call.args, call.arg_names, strict=True))
        }
        if callback:
            takers = callables(formals[callback] or signature.fallback)
            wanted = _variables(*(typ for taker in takers for typ in taker.arg_types))
        for (value, formal), kind in zip(formals.items(), call.arg_kinds, strict=True):
            given = [taker.ret_type for taker in callables(formal)] or [formal] if formal else []
            if kind.is_star() or wanted & _variables(*given):
                shared.add(value)
    return [value for value in call.args if value in shared]


def _signatures(
    function: SymbolNode | None, call: CallExpr
) -> Iterator[tuple[CallableType, set[str]]]:
    """Each that takes so many arguments, without `self`, and the variables of what it gives."""
    of_class: set[str] = set()
    is_class = isinstance(function, TypeInfo)
    if isinstance(function, TypeInfo):
        makers = (base.names.get(name) for base in function.mro for name in ("__init__", "__new__"))
        maker = next(symbol for symbol in makers if symbol)
        of_class = {variable.name for base in function.mro for variable in base.defn.type_vars}
        function = maker.node
    typ = get_proper_type(getattr(function, "type", None))
    if not isinstance(typ, FunctionLike):
        return
    is_static = isinstance(function, Decorator) and function.func.is_static
    is_method = syntax.method_of(call) and not is_static
    first = 1 if is_class or is_method else 0
    is_counted = not any(kind.is_star() for kind in call.arg_kinds)
    for item in typ.items:
        signature = item.copy_modified(
            item.arg_types[first:], item.arg_kinds[first:], item.arg_names[first:]
        )
        most = signature.max_possible_positional_args()
        fits = signature.min_args <= len(call.args) and call.arg_names.count(None) <= most
        if fits or not is_counted:
            made = item.arg_types[:1] if is_class else []  # `self: dict[str, V]`
            yield signature, of_class | _variables(item.ret_type, *made)


def _variables(*types: Type) -> set[str]:
    parts = (part for typ in types for part in walk(typ))
    return {part.name for part in parts if isinstance(part, TypeVarLikeType)}
