"""The fields of pydantic's models, and what pydantic would put in each part of a declared type."""

from collections.abc import Iterator
from typing import Any

from mypy.nodes import TypeInfo, Var
from mypy.types import Instance, ProperType, TupleType, Type, TypedDictType, UnionType

from measurand._plugin import internals
from measurand._plugin.model.codec import any_type
from measurand._plugin.model.types.containers import type_arguments
from measurand._plugin.model.types.traversal import members

BASE_MODEL = "pydantic.main.BaseModel"
_ROOT_MODEL = "pydantic.root_model.RootModel"
_METADATA = "pydantic-mypy-metadata"  # which pydantic's plugin leaves on each model


def of(model: Instance, key: str) -> Type | None:
    """The type of the field with this name or alias."""
    symbol = model.type.get(_name_of(model.type, key))
    field = symbol.node if symbol else None
    if type(field) is not Var or field.type is None or field.is_classvar or not field.info:
        return None
    definer = internals.map_instance_to_supertype(model, field.info)
    return internals.expand_type_by_instance(field.type, definer)


def _name_of(model: TypeInfo, key: str) -> str:
    metadata: dict[str, Any] = model.metadata.get(_METADATA, {})
    fields = metadata.get("fields", {})
    for name, field in fields.items():
        if field.get("alias") == key:
            return str(name)
    if key in fields or not metadata.get("config", {}).get("has_alias_generator"):
        return key
    # The generator cannot be run, but the usual ones change only the case and the separators.
    return next((name for name in fields if _letters(name) == _letters(key)), key)


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name)).lower()


def choices(declared: Type, within: tuple[Type, ...] = ()) -> list[ProperType]:
    """What a value there may be. A root model is also made from the value of its root."""
    direct = members(declared)
    indirect: list[ProperType] = []
    for member in direct:
        if isinstance(member, Instance) and member.type.has_base(_ROOT_MODEL):
            root = of(member, "root")
            if root and root not in within:
                indirect += choices(root, (*within, root))
    return direct + indirect


def item(declared: Type, position: int | None) -> Type:
    """The type of a sequence's item. pydantic makes any kind of sequence from any other."""
    return _either([typ for choice in choices(declared) for typ in _items(choice, position)])


def _items(choice: ProperType, position: int | None) -> list[Type]:
    if isinstance(choice, TupleType):
        return choice.items if position is None else choice.items[position : position + 1]
    if type_arguments(choice, "typing.Mapping"):
        return []
    return list(type_arguments(choice, "typing.Iterable"))


def key(declared: Type) -> Type:
    """The type of a mapping's keys."""
    return _either([pair[0] for pair in _mappings(declared)])


def value(declared: Type, name: str | None) -> Type:
    """The type of a mapping's value, under this key if it is known.

    pydantic makes a model from a mapping too, so it may be the type of a field.
    """
    named = [_named(choice, name) for choice in choices(declared)] if name else []
    return _either([*(pair[1] for pair in _mappings(declared)), *filter(None, named)])


def _named(choice: ProperType, name: str) -> Type | None:
    if isinstance(choice, TypedDictType):
        return choice.items.get(name)
    if isinstance(choice, Instance) and (is_model(choice) or "dataclass" in choice.type.metadata):
        return of(choice, name)
    return None


def _mappings(declared: Type) -> Iterator[tuple[Type, ...]]:
    return filter(None, (type_arguments(choice, "typing.Mapping") for choice in choices(declared)))


def _either(types: list[Type]) -> Type:
    return UnionType.make_union(types) if types else any_type()


def is_model(typ: ProperType) -> bool:
    return isinstance(typ, Instance) and typ.type.has_base(BASE_MODEL)
