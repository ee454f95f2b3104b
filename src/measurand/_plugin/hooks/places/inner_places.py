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
from mypy.types import TupleType, Type, TypedDictType

from measurand._plugin.model.calls import trials
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types.containers import type_arguments
from measurand._plugin.model.types.traversal import members

# Calls that stand for a value of the declared type, and the arguments that give it.
_FIELDS = ("dataclasses.field", "attr.field", "attrs.field", "attr.ib", "pydantic.fields.Field")
_DEFAULTS = (None, "default")
_FACTORIES = ("default_factory", "factory")
_ZERO_MAKERS = ("builtins.float", "builtins.int")

_Listing = ListExpr | SetExpr | TupleExpr | ListComprehension
_Parts = list[tuple[Expression, Type]]


def within(scope: Scope, value: Expression, declared: Type) -> Iterator[tuple[Expression, Type]]:
    """The parts of a value, each with the type that the declared one gives it."""
    if type(value) is ConditionalExpr:
        yield value.if_expr, declared
        yield value.else_expr, declared
    elif type(value) is OpExpr and value.op == "or":
        yield value.right, declared
    elif type(value) is OpExpr and value.op == "*" and type(value.left) is ListExpr:
        yield from within(scope, value.left, declared)
    elif type(value) is CallExpr:
        yield from _parts_of_call(scope, value, declared)
    elif isinstance(value, (ListExpr, SetExpr, TupleExpr, ListComprehension, DictExpr)):
        yield from _parts_of_display(value, declared)


def _parts_of_display(display: _Listing | DictExpr, declared: Type) -> _Parts:
    """By the first member of the declared type that the display can fill."""
    for container in members(declared):
        if isinstance(display, DictExpr):
            parts = _entries(display, container)
        else:
            parts = _items(display, container)
        if parts:
            return parts
    return []


def _entries(display: DictExpr, container: Type) -> _Parts:
    pairs = [(key, value) for key, value in display.items if key]
    if isinstance(container, TypedDictType):
        named = ((key.value, value) for key, value in pairs if type(key) is StrExpr)
        return [(value, container.items[name]) for name, value in named if name in container.items]
    if arguments := type_arguments(container, "typing.Mapping"):
        return [part for pair in pairs for part in zip(pair, arguments, strict=True)]
    return []


def _items(display: _Listing, container: Type) -> _Parts:
    if isinstance(display, ListComprehension):
        items = [display.generator.left_expr]
    else:
        items = display.items
    if isinstance(container, TupleType):
        is_matched = type(display) is TupleExpr and len(items) == len(container.items)
        return list(zip(items, container.items, strict=True)) if is_matched else []
    if arguments := type_arguments(container, "typing.Iterable"):
        return [(item, arguments[0]) for item in items if type(item) is not StarExpr]
    return []


def _parts_of_call(scope: Scope, call: CallExpr, declared: Type) -> _Parts:
    """`field(default=0.0)`, `field(default_factory=float)` and `defaultdict(float)`."""
    name = syntax.callee_name(call)
    if name == "collections.defaultdict":
        for factory in filter(_makes_zero, call.args):
            scope.intercept(factory, scope.codec.function(0, _value_of_mapping(declared)))
    if name not in _FIELDS:
        return []
    parts: _Parts = []
    for value, keyword in zip(call.args, call.arg_names, strict=True):
        if keyword in _FACTORIES and _makes_zero(value):
            scope.intercept(value, scope.codec.function(0, declared))
        elif keyword in _FACTORIES and trials.entry_of(value):
            parts.append((value, scope.codec.function(0, declared)))
        elif keyword in _DEFAULTS and not _makes_zero(value):
            parts.append((value, declared))
    return parts


def _makes_zero(factory: Expression) -> bool:
    return isinstance(factory, RefExpr) and factory.fullname in _ZERO_MAKERS


def _value_of_mapping(declared: Type) -> Type:
    mappings = (type_arguments(member, "typing.Mapping") for member in members(declared))
    return next((arguments[1] for arguments in mappings if arguments), declared)
