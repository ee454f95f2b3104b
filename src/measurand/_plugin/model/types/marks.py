"""What the plugin notes on ordinary types and on variables. mypy ignores it, but caches it.

A mark on a type is an alias of the stubs, which stands for that very type. mypy copies it wherever
it infers a type, so it is trusted only where it is declared.
"""

from mypy.nodes import TypeAlias, Var
from mypy.types import CallableType, Instance, Overloaded, Type, TypeAliasType, UnionType

from measurand._plugin import internals
from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._plugin.model.types.traversal import walk
from measurand._rules.numbers.constants import Constant
from measurand._rules.numbers.pending import OUT_OF_SIGHT, UNTRACED, Pending

RADIANS = f"{fullnames.STUBS}.InRadians"
PLAIN = f"{fullnames.STUBS}.Plain"  # on Any, from Quantity[Literal["1"], Any]
_CONSTANT, _SCALED = "constant", "scaled"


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
        return typ.type.module_name != "numpy" and any(map(has_mark, typ.args))
    return any(type(part) is TypeAliasType and mark_of(part) for part in walk(typ))


def states_unit(typ: Type) -> bool:
    """Whether a place of this type, or a parameter of this function, is particular about units."""
    if type(typ) is Overloaded:
        return any(map(states_unit, typ.items))
    if type(typ) is CallableType:
        return states_unit(typ.ret_type) or any(map(states_unit, typ.arg_types))
    return mentions_quantity(typ) or has_mark(typ)


def note_constant(codec: Codec, variable: Var, typ: Type, constant: Constant) -> Type:
    """Note the number of a name that is bound once. Gives the type for the variable."""
    return _note(codec, variable, typ, f"{_CONSTANT} {constant.value!r} {constant.slack!r}")


def constant_of(variable: Var) -> Constant | None:
    kind, *numbers = internals.note_of(variable).split(" ")
    return Constant(*map(float, numbers)) if kind == _CONSTANT else None


def note_pending(codec: Codec, variable: Var, typ: Type, pending: Pending) -> Type:
    """Note for other modules what a variable has been scaled by, if that is only numbers."""
    is_simple = not (pending.stray or pending.spare or pending.shift or pending.is_lost)
    numbers = [f"{number.value!r},{number.slack!r}" for number in pending.numbers if is_simple]
    return _note(codec, variable, typ, " ".join((_SCALED, *numbers)))


def pending_of(variable: Var) -> Pending:
    kind, *pairs = internals.note_of(variable).split(" ")
    if kind != _SCALED:
        return UNTRACED
    numbers = tuple(Constant(*map(float, pair.split(","))) for pair in pairs)
    return UNTRACED._replace(numbers=numbers) if numbers else OUT_OF_SIGHT


def _note(codec: Codec, variable: Var, typ: Type, text: str) -> Type:
    return internals.with_note(variable, typ, codec.function(0, codec.object, text))
