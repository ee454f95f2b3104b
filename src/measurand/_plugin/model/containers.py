"""Finds the numbers in a type, however deep in lists and tuples they are."""

from collections.abc import Iterator

from mypy.types import CallableType, Instance, ProperType, TupleType, Type, get_proper_type

from measurand._plugin import internals
from measurand._plugin.model import names
from measurand._plugin.model.codec import Codec, Measure
from measurand._plugin.model.traversal import members

_MAX_DEPTH = 8  # a recursive type has no end
_TEXT = ("builtins.str", "builtins.bytes")


def numbers_in(codec: Codec, typ: Type, depth: int = 0) -> Iterator[tuple[Measure, int]]:
    """Each with the number of containers around it."""
    for item in members(typ):
        if measure := codec.measure(item):
            yield measure, depth
        elif depth < _MAX_DEPTH and (not depth or _is_collection(item)):
            for inner in dict.fromkeys(_items_of(item)):
                yield from numbers_in(codec, inner, depth + 1)


def involves_quantity(codec: Codec, typ: Type) -> bool:
    """Also true of a callback, and of an object that yields quantities."""
    if names.mentions_quantity(typ):
        return True
    if type(typ) is not Instance or typ.type.fullname.startswith(("builtins.", "numpy.")):
        return False
    return typ.type.has_readable_member("__iter__") and any(
        measure.is_quantity for measure, _ in numbers_in(codec, typ)
    )


def _is_collection(typ: ProperType) -> bool:
    """Within a container, an object that merely has `__iter__`, such as a vector, is one item."""
    info = typ.type if isinstance(typ, Instance) else None
    return not info or info.has_base("typing.Iterable") or info.has_readable_member("__getitem__")


def _items_of(container: ProperType) -> list[Type]:
    if isinstance(container, TupleType):
        return container.items
    if not isinstance(container, Instance) or any(map(container.type.has_base, _TEXT)):
        return []
    if container.type.has_base("typing.Awaitable"):
        return []  # a future is iterable only so that it can be awaited
    for base in container.type.mro:
        if base.fullname in ("typing.Iterable", "_typeshed.SupportsNext"):
            return list(internals.map_instance_to_supertype(container, base).args)
    method = container.type.get_method("__iter__")
    if not method or not isinstance(signature := get_proper_type(method.type), CallableType):
        return []
    definer = internals.map_instance_to_supertype(container, method.info)
    iterator = get_proper_type(internals.expand_type_by_instance(signature.ret_type, definer))
    is_iterator = isinstance(iterator, Instance) and iterator.type.has_base("typing.Iterable")
    return _items_of(iterator) if is_iterator else []
