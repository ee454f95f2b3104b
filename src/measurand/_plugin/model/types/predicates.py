"""Whether a type is, or has within it, a quantity, a unit variable or a product of units."""

from typing import TypeGuard

from mypy.types import (
    AnyType,
    CallableType,
    Instance,
    LiteralType,
    NoneType,
    Overloaded,
    PlaceholderType,
    TupleType,
    Type,
    TypeAliasType,
    TypeVarType,
    UnboundType,
    UnionType,
    get_proper_type,
    has_type_vars,
)

from measurand._plugin import internals
from measurand._plugin.model.fullnames import (
    ANNOTATIONS,
    DIV,
    MUL,
    POW,
    QUANTITY,
    STUBS,
    UNIT_EXPRESSION,
    WITHOUT_UNITS,
)
from measurand._plugin.model.types.traversal import walk


def is_quantity(typ: Type) -> TypeGuard[Instance]:
    return type(typ) is Instance and typ.type.has_base(QUANTITY)


def mentions_quantity(typ: Type) -> bool:
    """Whether a quantity is anywhere in the type.

    Runs for most calls and operators in all code, so the usual types are answered first.
    """
    if type(typ) is Instance:
        if typ.type.has_base(QUANTITY):
            return True
        if not typ.args or typ.type.module_name == "numpy":
            return False
        return any(map(mentions_quantity, typ.args))
    if type(typ) is AnyType or type(typ) is NoneType or type(typ) is LiteralType:
        return False
    if type(typ) is UnionType or type(typ) is TupleType or type(typ) is Overloaded:
        return any(map(mentions_quantity, typ.items))
    if type(typ) is CallableType:
        return mentions_quantity(typ.ret_type) or any(map(mentions_quantity, typ.arg_types))
    if type(typ) is TypeAliasType and typ.alias:
        if typ.args and any(map(mentions_quantity, typ.args)):
            return True
        return not typ.alias.fullname.startswith(WITHOUT_UNITS) and is_in_alias(typ.alias.target)
    if type(typ) is TypeVarType:
        return mentions_quantity(typ.upper_bound)
    return any(map(is_quantity, internals.collect_all_named_types(typ)))


_aliases: dict[int, tuple[Type, bool]] = {}


def is_in_alias(target: Type) -> bool:
    """Whether an alias's target has a quantity in it.

    The answer is kept by identity, since an alias that changes gets a new target.
    """
    if id(target) not in _aliases:
        has_quantity = any(map(is_quantity, walk(target)))
        if not is_complete(target):
            return has_quantity
        _aliases[id(target)] = (target, has_quantity)
    return _aliases[id(target)][1]


def is_complete(typ: Type) -> bool:
    """False while mypy has yet to resolve a name in it, and so will come back."""
    if type(typ) is LiteralType:
        return True
    if type(typ) is Instance:
        return not typ.args or all(map(is_complete, typ.args))
    return not any(isinstance(part, (PlaceholderType, UnboundType)) for part in walk(typ))


def has_unsolved_variable(typ: Type) -> bool:
    """Whether it has a variable of an enclosing call that mypy has yet to solve."""
    parts = walk(typ) if has_type_vars(typ) else ()
    return any(isinstance(part, TypeVarType) and part.id.meta_level for part in parts)


def is_unit_variable(typ: Type) -> TypeGuard[TypeVarType]:
    """Whether it is a type variable with the bound Unit."""
    if not isinstance(typ, TypeVarType):
        return False
    bound = get_proper_type(typ.upper_bound)
    items = bound.items if isinstance(bound, UnionType) else []
    return any(type(item) is Instance and item.type.fullname == UNIT_EXPRESSION for item in items)


def is_unit_expression(typ: Type) -> TypeGuard[Instance]:
    """Whether it is a Mul, a Div or a Pow."""
    return type(typ) is Instance and typ.type.fullname in (MUL, DIV, POW)


def unit_variables(typ: Type) -> list[TypeVarType]:
    """The type variables that stand for units: by their bound, or by where they stand."""
    variables: list[TypeVarType] = []
    for part in walk(typ):
        if is_unit_variable(part):
            variables.append(part)
        elif is_unit_expression(part):
            variables += (arg for arg in part.args if isinstance(arg, TypeVarType))
        elif type(part) is Instance and part.type.fullname == QUANTITY:
            variables += (arg for arg in part.args[:1] if isinstance(arg, TypeVarType))
    return variables


def mentions_unit_variable(typ: Type) -> bool:
    """Whether it has a unit variable in it, or a product of units that may have come from one."""
    for part in internals.collect_all_named_types(typ):
        if type(part) is Instance and part.type.module_name in (STUBS, ANNOTATIONS):
            return bool(unit_variables(typ)) or any(map(is_unit_expression, walk(typ)))
    return False
