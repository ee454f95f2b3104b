"""Finds the numbers in a type, however deep in lists and tuples they are."""

from collections.abc import Iterator

from mypy.types import CallableType, Instance, ProperType, TupleType, Type, get_proper_type

from measurand._algebra.unit import Unit
from measurand._plugin import internals
from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import Codec, Measure
from measurand._plugin.model.types.predicates import is_quantity, mentions_quantity
from measurand._plugin.model.types.traversal import members, walk

_MAX_DEPTH = 8  # a recursive type has no end
_TEXT = ("builtins.str", "builtins.bytes")


def numbers_in(codec: Codec, typ: Type, depth: int = 0) -> Iterator[tuple[Measure, int]]:
    """The numbers in a type, each with the count of containers around it."""
    for item in members(typ):
        if measure := codec.measure(item):
            yield measure, depth
        elif depth < _MAX_DEPTH and (not depth or _is_collection(item)):
            for inner in dict.fromkeys(_items_of(item)):
                yield from numbers_in(codec, inner, depth + 1)


def only_unit(codec: Codec, typ: Type) -> Unit | None:
    """The unit of the quantities in a type, if they all have the same."""
    if type(typ) is Instance and typ.type.fullname == fullnames.QUANTITY:
        return codec.decode(typ.args[0])
    quantities = filter(is_quantity, walk(typ))
    units = {measure.unit for part in quantities for measure in codec.measures(part)}
    return units.pop() if len(units) == 1 else None


def involves_quantity(codec: Codec, typ: Type) -> bool:
    """As `mentions_quantity`, but also true of an object whose `__iter__` yields quantities."""
    if mentions_quantity(typ):
        return True
    if type(typ) is not Instance or typ.type.fullname.startswith(("builtins.", "numpy.")):
        return False
    if not typ.type.has_readable_member("__iter__"):
        return False
    return any(measure.is_quantity for measure, _ in numbers_in(codec, typ))


def type_arguments(typ: Type, base: str) -> tuple[Type, ...]:
    """The arguments that it gives a base class: `(str,)` for `dict[str, int]` as an Iterable.

    Empty if it is no instance of that class.
    """
    if isinstance(typ, Instance):
        for info in typ.type.mro:
            if info.fullname == base:
                return internals.map_instance_to_supertype(typ, info).args
    return ()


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
    return _items_of_iterator(container)


def _items_of_iterator(container: Instance) -> list[Type]:
    """For a class that has `__iter__` without deriving from Iterable."""
    method = container.type.get_method("__iter__")
    if not method or not isinstance(signature := get_proper_type(method.type), CallableType):
        return []
    definer = internals.map_instance_to_supertype(container, method.info)
    iterator = get_proper_type(internals.expand_type_by_instance(signature.ret_type, definer))
    is_iterator = isinstance(iterator, Instance) and iterator.type.has_base("typing.Iterable")
    return _items_of(iterator) if is_iterator else []
