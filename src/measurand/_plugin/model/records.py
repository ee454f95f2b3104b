"""Objects whose fields have units that a call gave them: a solver's result, an interpolator."""

from collections.abc import Mapping

from mypy.types import Instance, Type

from measurand._plugin.model import names
from measurand._plugin.model.codec import Codec


def make(codec: Codec, given: Mapping[str, Type]) -> Instance:
    record = codec.instance(names.RECORD)
    for name, typ in given.items():
        record = record.copy_with_extra_attr(name, typ)
    return record


def fields(typ: Type | None) -> Mapping[str, Type]:
    is_record = type(typ) is Instance and typ.extra_attrs and typ.type.fullname == names.RECORD
    return typ.extra_attrs.attrs if is_record else {}  # type: ignore[union-attr]
