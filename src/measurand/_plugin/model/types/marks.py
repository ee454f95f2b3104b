"""Notes that the plugin leaves on ordinary types. mypy ignores them, but stores them in its cache.

mypy also copies them wherever it infers a type, so they are trusted only where they are declared.
"""

from mypy.nodes import Var
from mypy.types import (
    AnyType,
    CallableType,
    Instance,
    LiteralType,
    Overloaded,
    Type,
    TypeOfAny,
    UnionType,
    get_proper_type,
)

from measurand._plugin.model.codec import Codec, any_type
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._rules.numbers.constants import Constant

RADIANS = "<radians>"
PLAIN = "<plain>"  # on Any, from Quantity[Literal["1"], Any]
_CONSTANT = "<constant>"


def marked(typ: Type, mark: str) -> Type:
    proper = get_proper_type(typ)
    if isinstance(proper, AnyType):
        # The name of a missing import is the only text that an Any holds, and the cache keeps.
        source = AnyType(TypeOfAny.from_unimported_type, missing_import_name=mark)
        return AnyType(TypeOfAny.from_another_any, source)
    if isinstance(proper, UnionType):
        return UnionType([marked(item, mark) for item in proper.items])
    if isinstance(proper, Instance) and mark == RADIANS:
        return proper.copy_with_extra_attr(mark, any_type())
    return typ


def mark_of(typ: Type | None) -> str | None:
    if type(typ) is Instance:
        return RADIANS if typ.extra_attrs and RADIANS in typ.extra_attrs.attrs else None
    if type(typ) is AnyType:
        return typ.missing_import_name if typ.missing_import_name in (RADIANS, PLAIN) else None
    if type(typ) is UnionType:
        return next(filter(None, map(mark_of, typ.items)), None)
    return None


def states_unit(typ: Type) -> bool:
    """Whether a place of this type, or a parameter of this function, is particular about units."""
    if type(typ) is Overloaded:
        return any(map(states_unit, typ.items))
    if type(typ) is CallableType and any(map(mark_of, (*typ.arg_types, typ.ret_type))):
        return True
    return bool(mark_of(typ)) or mentions_quantity(typ)


def with_constant(codec: Codec, typ: Instance, owner: Var, constant: Constant) -> Instance:
    """The type of a name that is bound once, with its number noted on it.

    The mark names its owner, since other variables may get a copy of the type.
    """
    text = f"{owner.fullname} {constant.value!r} {constant.slack!r}"
    return typ.copy_with_extra_attr(_CONSTANT, LiteralType(text, codec.instance("builtins.str")))


def constant_of(variable: Var) -> Constant | None:
    """The number that `with_constant` left for this very variable."""
    typ = variable.type
    if type(typ) is not Instance or not typ.extra_attrs:
        return None
    mark = typ.extra_attrs.attrs.get(_CONSTANT)
    if type(mark) is not LiteralType:
        return None
    owner, value, slack = str(mark.value).rsplit(" ", 2)
    return Constant(float(value), float(slack)) if owner == variable.fullname else None
