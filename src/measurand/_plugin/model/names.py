"""The full names of the classes that the plugin knows, and tests for them."""

from typing import TypeGuard

from mypy.types import Instance, Type, TypeVarType, UnionType, get_proper_type

from measurand._plugin import internals
from measurand._plugin.model.traversal import walk

STUBS = "_measurand"
QUANTITY = f"{STUBS}.Quantity"
ANY_QUANTITY = f"{STUBS}.AnyQuantity"
NARROWED = f"{STUBS}.Narrowed"
ARITHMETIC = f"{STUBS}.Arithmetic"
KIND = f"{STUBS}.Kind"
RECORD = f"{STUBS}.Record"
OUTCOME = f"{STUBS}.Outcome"

ANNOTATIONS = "measurand._runtime.typing"
QUANTITY_ALIAS = f"{ANNOTATIONS}.Quantity"
UNIT_EXPRESSION = f"{ANNOTATIONS}.UnitExpression"
MUL, DIV, POW = (f"{ANNOTATIONS}.{name}" for name in ("Mul", "Div", "Pow"))
ZERO = f"{ANNOTATIONS}.ZERO"
FUNCTIONS = "measurand._runtime.functions"
EMPIRICAL = f"{FUNCTIONS}.empirical"
UNIT_CONSTANTS = "measurand.units."

PUBLIC = ("measurand", "measurand.units", "measurand.aliases", "measurand.constants")

NDARRAY = "numpy.ndarray"


def is_quantity(typ: Type) -> TypeGuard[Instance]:
    return type(typ) is Instance and typ.type.has_base(QUANTITY)


def mentions_quantity(typ: Type) -> bool:
    """Runs for most calls and operators in all code, so the walk is left to mypy's compiled one."""
    if type(typ) is Instance and not typ.args:
        return typ.type.has_base(QUANTITY)
    if type(typ) is TypeVarType:
        return mentions_quantity(typ.upper_bound)
    for part in internals.collect_all_named_types(typ):
        if type(part) is Instance and part.type.has_base(QUANTITY):
            return True
    return False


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


def mentions_unit_variable(typ: Type) -> bool:
    """Or a product of units that may have come from one."""
    for part in internals.collect_all_named_types(typ):
        if type(part) is Instance and part.type.module_name in (STUBS, ANNOTATIONS):
            return bool(unit_variables(typ)) or any(map(is_unit_expression, walk(typ)))
    return False
