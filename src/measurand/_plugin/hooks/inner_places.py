"""The expressions within a value that have a declared type of their own, such as a list's items."""

from collections.abc import Iterator

from mypy.nodes import (
    CallExpr,
    ConditionalExpr,
    DictExpr,
    Expression,
    ListComprehension,
    ListExpr,
    OpExpr,
    RefExpr,
    SetExpr,
    StarExpr,
    StrExpr,
    TupleExpr,
)
from mypy.types import CallableType, Instance, TupleType, Type, TypedDictType

from measurand._plugin import internals
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.traversal import members

# Calls that stand for a value of the declared type, and the arguments that give it.
_FIELDS = ("dataclasses.field", "attr.field", "attrs.field", "attr.ib", "pydantic.fields.Field")
_DEFAULTS = (None, "default")
_FACTORIES = ("default_factory", "factory")
_ZERO_MAKERS = ("builtins.float", "builtins.int")


def alternatives(node: ConditionalExpr | OpExpr) -> tuple[Expression, Expression]:
    return (node.left, node.right) if isinstance(node, OpExpr) else (node.if_expr, node.else_expr)


def within(scope: Scope, value: Expression, declared: Type) -> Iterator[tuple[Expression, Type]]:
    if type(value) is ConditionalExpr or (type(value) is OpExpr and value.op == "or"):
        branches = list(alternatives(value))
        yield from ((part, declared) for part in branches[type(value) is OpExpr :])
    elif type(value) is OpExpr and value.op == "*" and type(value.left) is ListExpr:
        yield from within(scope, value.left, declared)
    elif type(value) is CallExpr:
        yield from _parts_of_call(scope, value, declared)
    elif isinstance(value, (ListExpr, SetExpr, TupleExpr, ListComprehension, DictExpr)):
        for container in members(declared):
            if found := list(_items(scope, value, container)):
                yield from found
                return


def _items(scope: Scope, display: Expression, container: Type) -> Iterator[tuple[Expression, Type]]:
    if type(display) is DictExpr:
        pairs = [(key, value) for key, value in display.items if key]
        if isinstance(container, TypedDictType):
            for key, value in pairs:
                if type(key) is StrExpr and key.value in container.items:
                    yield value, container.items[key.value]
        elif arguments := _arguments(container, "typing.Mapping"):
            yield from (part for pair in pairs for part in zip(pair, arguments, strict=True))
        return
    is_comprehension = type(display) is ListComprehension
    items = [display.generator.left_expr] if is_comprehension else display.items  # type: ignore[attr-defined]
    if isinstance(container, TupleType):
        if type(display) is TupleExpr and len(items) == len(container.items):
            yield from zip(items, container.items, strict=True)
    elif arguments := _arguments(container, "typing.Iterable"):
        yield from ((item, arguments[0]) for item in items if type(item) is not StarExpr)


def _arguments(container: Type, base: str) -> tuple[Type, ...]:
    if not isinstance(container, Instance):
        return ()
    found = (info for info in container.type.mro if info.fullname == base)
    return next((internals.map_instance_to_supertype(container, info).args for info in found), ())


def _parts_of_call(
    scope: Scope, call: CallExpr, declared: Type
) -> Iterator[tuple[Expression, Type]]:
    name = call.callee.fullname if isinstance(call.callee, RefExpr) else ""
    if name not in _FIELDS and name != "collections.defaultdict":
        return
    made = declared
    if name not in _FIELDS:
        made = next(
            (a[1] for m in members(declared) if (a := _arguments(m, "typing.Mapping"))), made
        )
    for value, keyword in zip(call.args, call.arg_names, strict=True):
        if isinstance(value, RefExpr) and value.fullname in _ZERO_MAKERS:
            if keyword in _FACTORIES or name not in _FIELDS:
                function = scope.codec.instance("builtins.function")
                scope.intercept(value, CallableType([], [], [], made, function))
        elif keyword in _DEFAULTS and name in _FIELDS:
            yield value, declared
