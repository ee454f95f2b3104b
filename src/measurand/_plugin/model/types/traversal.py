"""Walks over mypy's types."""

from collections.abc import Callable, Iterator, Sequence
from operator import is_

from mypy.nodes import TypeAlias
from mypy.types import (
    AnyType,
    CallableType,
    Instance,
    Overloaded,
    ProperType,
    TupleType,
    Type,
    TypeAliasType,
    TypedDictType,
    TypeType,
    UnionType,
    get_proper_type,
)

from measurand._plugin import internals


def members(typ: Type) -> list[ProperType]:
    """The members of a union, or the type alone. Any is dropped beside others, which say more."""
    proper = get_proper_type(typ)
    if not isinstance(proper, UnionType):
        return [proper]
    flat = [member for item in proper.items for member in members(item)]
    return [member for member in flat if not isinstance(member, AnyType)] or flat


def callables(typ: Type) -> list[CallableType]:
    """Those of its `members` that are functions."""
    return [item for item in members(typ) if isinstance(item, CallableType)]


def walk(typ: Type) -> Iterator[Type]:
    """The type and every type within it. Aliases are entered but not instantiated."""
    pending, entered = [typ], set()
    while pending:
        current = pending.pop()
        yield current
        if isinstance(current, TypeAliasType):
            pending += current.args
            if current.alias and current.alias not in entered:
                entered.add(current.alias)
                pending.append(current.alias.target)
        elif isinstance(current, ProperType):
            pending += parts_of(current)


def rewrite(
    typ: Type, change: Callable[[ProperType], Type | None], within: tuple[TypeAlias, ...] = ()
) -> Type:
    """Replace each outermost part for which `change` gives a type. Unchanged, it is `typ`."""
    if isinstance(typ, TypeAliasType):
        if typ.alias is None or typ.alias in within:
            return typ  # a recursive alias
        within = (*within, typ.alias)
    proper = get_proper_type(typ)
    changed = change(proper)
    if changed is None:
        parts = parts_of(proper)
        new_parts = [rewrite(part, change, within) for part in parts]
        changed = proper if all(map(is_, parts, new_parts)) else _rebuild(proper, new_parts)
    return typ if changed is proper else changed


def parts_of(typ: ProperType) -> Sequence[Type]:
    if isinstance(typ, Instance):
        return typ.args
    if isinstance(typ, (UnionType, Overloaded)):
        return typ.items
    if isinstance(typ, TupleType):
        return (*typ.items, typ.partial_fallback)
    if isinstance(typ, CallableType):
        return (*typ.arg_types, typ.ret_type)
    if isinstance(typ, TypedDictType):
        return list(typ.items.values())
    return (typ.item,) if isinstance(typ, TypeType) else ()


def _rebuild(typ: ProperType, parts: list[Type]) -> Type:
    last = get_proper_type(parts[-1])
    if isinstance(typ, Instance):
        return typ.copy_modified(args=parts)
    if isinstance(typ, UnionType):
        return UnionType.make_union(list(dict.fromkeys(parts)), typ.line, typ.column)
    if isinstance(typ, Overloaded):
        items = [get_proper_type(part) for part in parts]
        return Overloaded([item for item in items if isinstance(item, CallableType)])
    if isinstance(typ, TupleType) and isinstance(last, Instance):
        return typ.copy_modified(items=parts[:-1], fallback=last)
    if isinstance(typ, CallableType):
        return internals.with_result(typ, parts[:-1], parts[-1])
    if isinstance(typ, TypedDictType):
        return typ.copy_modified(item_types=parts)
    return TypeType.make_normalized(last) if isinstance(typ, TypeType) else typ
