"""Operations on types that need mypy's inference, or its private fields."""

from collections.abc import Callable
from typing import Any, cast

from mypy.argmap import ArgTypeExpander
from mypy.constraints import SUBTYPE_OF, SUPERTYPE_OF, infer_constraints
from mypy.nodes import ArgKind, TypeInfo, Var
from mypy.plugin import TypeAnalyzerPluginInterface
from mypy.typeanal import TypeAnalyser
from mypy.types import CallableType, Instance, Type, TypeVarId, get_proper_type

from measurand._plugin.internals.checker import Api, checker_of

# Takes an argument's type and kind, and a parameter's name and kind.
Spreader = Callable[[Type, ArgKind, str | None, ArgKind], Type]


def is_whole_alias(api: TypeAnalyzerPluginInterface) -> bool:
    """Whether the type being analysed is the whole right side of an alias."""
    analyzer = cast(TypeAnalyser, api)
    return analyzer.defining_alias and analyzer.nesting_level == 0


def bounds(template: Type, actual: Type, *, is_result: bool) -> list[tuple[TypeVarId, Type]]:
    """The types that the template's variables stand against in the actual type."""
    direction = SUBTYPE_OF if is_result else SUPERTYPE_OF
    constraints = infer_constraints(template, actual, direction)
    return [(constraint.type_var, constraint.target) for constraint in constraints]


def argument_spreader(api: Api) -> Spreader:
    """Gives the type that an argument, perhaps `*args`, passes to each parameter in turn."""
    return ArgTypeExpander(checker_of(api).expr_checker.argument_infer_context()).expand_actual_type


def forbid_narrowing(assigned: TypeInfo, declared: TypeInfo) -> None:
    """Let a variable of the declared class keep its type when given one of the other class.

    mypy does so for native integers, by this field. It must be set after the class is cached:
    read from the cache, it would make the declared class a subtype of the other.
    """
    assigned.alt_promote = Instance(declared, [])


def with_result(signature: CallableType, arguments: list[Type], result: Type) -> CallableType:
    changed = signature.copy_modified(arg_types=arguments, ret_type=result)
    # Newer mypy keeps a constructor's instance type apart from its return type.
    if getattr(signature, "instance_type", None) == signature.ret_type:
        cast(Any, changed).instance_type = get_proper_type(result)
    return changed


def set_note(variable: Var, note: CallableType) -> None:
    """Keep this signature's name with a variable, as the type of a setter that it does not have.

    The cache keeps that for any variable. What is noted on a type, mypy may erase in a union.
    """
    variable.setter_type = note


def note_of(variable: Var) -> str:
    note = None if variable.is_property else variable.setter_type
    return (note.name or "") if note else ""
