"""Objects whose fields have units that a call gave them: a solver's result, an interpolator."""

from collections.abc import Mapping

from mypy.types import Instance, LiteralType, Type

from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.types.traversal import walk

# Noted beside the fields, under names that no code can spell.
_KIND, _PLAIN = " kind", " plain"


def make(
    codec: Codec, given: Mapping[str, Type], kind: str = "", plain: Type | None = None
) -> Instance:
    """The type of such an object, with the given fields.

    `kind` says where the rules of its methods are, and `plain` has their signatures.
    """
    record, noted = codec.instance(fullnames.RECORD), dict(given)
    if kind:
        noted[_KIND] = LiteralType(kind, codec.instance("builtins.str"))
    if plain:
        noted[_PLAIN] = plain
    for name, typ in noted.items():
        record = record.copy_with_extra_attr(name, typ)
    return record


def fields(typ: Type | None) -> Mapping[str, Type]:
    """Empty for what is no record."""
    if type(typ) is Instance and typ.extra_attrs and typ.type.fullname == fullnames.RECORD:
        return typ.extra_attrs.attrs
    return {}


def is_within(typ: Type) -> bool:
    """Whether a record is anywhere in the type."""
    return any(map(fields, walk(typ)))


def kind_of(typ: Type | None) -> str:
    if type(typ) is not Instance or not typ.extra_attrs:
        return ""
    return str(getattr(fields(typ).get(_KIND), "value", ""))


def plain_of(typ: Type) -> Type | None:
    return fields(typ).get(_PLAIN)
