"""What the plugin notes on ordinary types and on variables. mypy ignores it, but caches it.

A mark on a type is an alias of the stubs, which stands for that very type. mypy copies it wherever
it infers a type, so it is trusted only where it is declared.
"""

import json
from functools import lru_cache
from itertools import starmap
from typing import Any

from mypy.nodes import TypeAlias, Var
from mypy.types import (
    AnyType,
    CallableType,
    Instance,
    LiteralType,
    NoneType,
    Overloaded,
    ProperType,
    Type,
    TypeAliasType,
    UnionType,
)

from measurand._plugin import internals
from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._plugin.model.types.traversal import parts_of, walk
from measurand._rules.numbers.constants import Constant
from measurand._rules.numbers.pending import OUT_OF_SIGHT, UNTRACED
from measurand._rules.operands import Operand

RADIANS = f"{fullnames.STUBS}.InRadians"
PLAIN = f"{fullnames.STUBS}.Plain"  # on Any, from Quantity[Literal["1"], Any]


def marked(codec: Codec, typ: Type, mark: str) -> Type:
    symbol = codec.lookup(mark)
    assert symbol and isinstance(symbol.node, TypeAlias)
    return TypeAliasType(symbol.node, [typ], typ.line, typ.column)


def mark_of(typ: Type | None) -> str | None:
    if type(typ) is TypeAliasType and typ.alias:
        name = typ.alias.fullname
        return name if name in (RADIANS, PLAIN) else mark_of(typ.alias.target)
    if type(typ) is UnionType:
        return next(filter(None, map(mark_of, typ.items)), None)
    return None


def has_mark(typ: Type) -> bool:
    """Whether a mark is anywhere in the type, as in `list[Radians]`."""
    if type(typ) is Instance:
        return bool(typ.args) and typ.type.module_name != "numpy" and any(map(has_mark, typ.args))
    if type(typ) is AnyType or type(typ) is NoneType or type(typ) is LiteralType:
        return False
    if type(typ) is TypeAliasType and typ.alias:
        if typ.alias.fullname.startswith(fullnames.WITHOUT_UNITS):
            return any(map(has_mark, typ.args))
        if not typ.is_recursive:
            inner = (typ.alias.target, *typ.args)
            return typ.alias.fullname in (RADIANS, PLAIN) or any(map(has_mark, inner))
    elif isinstance(typ, ProperType):
        return any(map(has_mark, parts_of(typ)))
    return any(type(part) is TypeAliasType and mark_of(part) for part in walk(typ))


def states_unit(typ: Type) -> bool:
    """Whether a place of this type, or a parameter of this function, is particular about units."""
    if type(typ) is NoneType or type(typ) is AnyType:
        return False
    if type(typ) is Instance and not typ.args:
        return typ.type.has_base(fullnames.QUANTITY)
    if type(typ) is UnionType:
        return any(map(states_unit, typ.items))
    if type(typ) is Overloaded:
        return any(map(states_unit, typ.items))
    if type(typ) is CallableType:
        return states_unit(typ.ret_type) or any(map(states_unit, typ.arg_types))
    return mentions_quantity(typ) or has_mark(typ)


def note_constant(codec: Codec, variable: Var, typ: Instance, constant: Constant) -> Instance:
    """Note the number of a name that is bound once. Gives the type for the variable.

    The daemon sees a change only in that type, though mypy may erase it there.
    """
    text = _note(codec, variable, {"constant": constant})
    return typ.copy_with_extra_attr(text, codec.object)


def constant_of(variable: Var) -> Constant | None:
    number = _read(internals.note_of(variable)).get("constant")
    return Constant(*number) if number else None


def note_scaling(codec: Codec, variable: Var, held: Operand) -> str:
    """Note for other modules what is pending on a variable. Gives the text of the note."""
    unit, pending = held.unit, held.pending
    if unit is None or unit.variables or pending.shift or pending.spent or pending.is_lost:
        return _note(codec, variable, {"lost": True})
    numbers = {"numbers": pending.numbers, "spare": pending.spare + pending.stray}
    return _note(codec, variable, {"unit": codec.names.name(unit), **numbers})


def scaling_of(codec: Codec, variable: Var) -> Operand:
    """What another module's variable holds."""
    note = _read(internals.note_of(variable))
    if "unit" not in note:
        return Operand(None, pending=OUT_OF_SIGHT if "lost" in note else UNTRACED)
    numbers, spare = (tuple(starmap(Constant, note[key])) for key in ("numbers", "spare"))
    pending = UNTRACED._replace(numbers=numbers, spare=spare)
    return Operand(codec.catalogue.read_name(note["unit"]), pending=pending)


def _note(codec: Codec, variable: Var, note: dict[str, object]) -> str:
    text = json.dumps(note)
    internals.set_note(variable, codec.function(0, codec.object, text))
    return text


@lru_cache(maxsize=4096)
def _read(text: str) -> dict[str, Any]:
    note: dict[str, Any] = json.loads(text) if text else {}
    return note
