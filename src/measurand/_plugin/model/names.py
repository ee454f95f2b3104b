"""The full names of the classes that the plugin knows, and tests for them."""

from typing import TypeGuard

from mypy.types import Instance, Type, TypeVarType, UnionType, get_proper_type

from measurand._plugin.model.traversal import walk

STUBS = "_measurand"
ARRAY_STUBS = f"{STUBS}.arrays"
QUANTITY = f"{STUBS}.Quantity"
ANY_QUANTITY = f"{STUBS}.AnyQuantity"
NARROWED = f"{STUBS}.Narrowed"
ARITHMETIC = f"{STUBS}.Arithmetic"
KIND = f"{STUBS}.Kind"
ITEM = f"{STUBS}._Item"
NUMBER = f"{STUBS}.Number"
ARRAY_NUMBER = f"{ARRAY_STUBS}.Number"

ANNOTATIONS = "measurand._runtime.typing"
QUANTITY_ALIAS = f"{ANNOTATIONS}.Quantity"
UNIT_EXPRESSION = f"{ANNOTATIONS}.UnitExpression"
MUL, DIV, POW = (f"{ANNOTATIONS}.{name}" for name in ("Mul", "Div", "Pow"))
ZERO = f"{ANNOTATIONS}.ZERO"
FUNCTIONS = "measurand._runtime.functions"
UNIT_CONSTANTS = "measurand.units."

NDARRAY = "numpy.ndarray"


def is_quantity(typ: Type) -> TypeGuard[Instance]:
    return type(typ) is Instance and typ.type.has_base(QUANTITY)


def mentions_quantity(typ: Type) -> bool:
    return any(
        is_quantity(get_proper_type(part.upper_bound) if isinstance(part, TypeVarType) else part)
        for part in walk(typ)
    )


def is_unit_variable(typ: Type) -> TypeGuard[TypeVarType]:
    """Whether it is a type variable with the bound Unit."""
    if not isinstance(typ, TypeVarType):
        return False
    bound = get_proper_type(typ.upper_bound)
    return isinstance(bound, UnionType) and any(
        type(item) is Instance and item.type.fullname == UNIT_EXPRESSION for item in bound.items
    )


def is_unit_expression(typ: Type) -> TypeGuard[Instance]:
    return type(typ) is Instance and typ.type.fullname in (MUL, DIV, POW)


def unit_variables(typ: Type) -> list[TypeVarType]:
    """The type variables that stand for units: by their bound, or by where they stand."""
    found: list[TypeVarType] = []
    for part in walk(typ):
        if is_unit_variable(part):
            found.append(part)
        elif is_unit_expression(part):
            found += (arg for arg in part.args if isinstance(arg, TypeVarType))
        elif type(part) is Instance and part.type.fullname == QUANTITY:
            found += (arg for arg in part.args[:1] if isinstance(arg, TypeVarType))
    return found
