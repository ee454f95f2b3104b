"""Objects whose fields have units that a call gave them: a solver's result, an interpolator."""

from collections.abc import Mapping

from mypy.types import Instance, LiteralType, Type

from measurand._plugin.model import names
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.traversal import walk

# Noted beside the fields, under names that no code can spell.
_KIND, _PLAIN = " kind", " plain"


def make(
    codec: Codec, given: Mapping[str, Type], kind: str = "", plain: Type | None = None
) -> Instance:
    """`kind` says where the rules of its methods are, and `plain` has their signatures."""
    record, noted = codec.instance(names.RECORD), dict(given)
    if kind:
        noted[_KIND] = LiteralType(kind, codec.instance("builtins.str"))
    if plain:
        noted[_PLAIN] = plain
    for name, typ in noted.items():
        record = record.copy_with_extra_attr(name, typ)
    return record


def fields(typ: Type | None) -> Mapping[str, Type]:
    is_record = type(typ) is Instance and typ.extra_attrs and typ.type.fullname == names.RECORD
    return typ.extra_attrs.attrs if is_record else {}  # type: ignore[union-attr]


def is_within(typ: Type) -> bool:
    return any(map(fields, walk(typ)))


def kind_of(typ: Type | None) -> str:
    return str(getattr(fields(typ).get(_KIND), "value", ""))


def plain_of(typ: Type) -> Type | None:
    return fields(typ).get(_PLAIN)
