"""In a `bare_literals` module, a `float` parameter of a library with no rules takes any quantity.

Such a library says `float` for want of anything better, as in `smtplib.SMTP(timeout=...)`.
"""

from functools import cache, partial
from pathlib import Path

from mypy.nodes import CallExpr, Expression
from mypy.types import FunctionLike, Instance, ProperType, Type, TypeVarType, get_proper_type

from measurand._plugin import internals
from measurand._plugin.model.calls import arguments
from measurand._plugin.model.codec import is_number
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import definitions
from measurand._plugin.model.types import marks, values
from measurand._plugin.model.types.traversal import members, walk
from measurand._project import installed
from measurand._rules import libraries


def only_function(callee: Type) -> FunctionLike | None:
    """The method of an attribute that starts as None is a union of one function and Any."""
    known = [item for item in members(callee) if not values.is_any(item)]
    return known[0] if len(known) == 1 and isinstance(known[0], FunctionLike) else None


def is_foreign(scope: Scope, call: CallExpr, callee: FunctionLike, receiver: Type | None) -> bool:
    """Whether the call is of such a library.

    A generic function or a container's method is not, as there `float` is the program's own choice.
    """
    if marks.states_unit(callee):
        return False
    owners = members(receiver) if receiver else ()
    if callee.items[0].variables or any(type(owner) is Instance and owner.args for owner in owners):
        return False
    return has_no_rule(scope, definitions.full_name(call, callee, receiver))


def has_no_rule(scope: Scope, name: str) -> bool:
    """Whether the full name is of an installed library or the standard one, and is in no table.

    A rule that checks only its exceptions, as that of `range` does, counts as none.
    """
    entry = libraries.function(name)
    if name.startswith("measurand.") or (entry and not entry.rule.outcome.unchecked):
        return False
    path = internals.path_of_module(scope.api, name.partition(".")[0])
    return bool(path) and _is_library(path)


@cache
def _is_library(path: str) -> bool:
    return installed.is_installed(Path(path)) or "typeshed" in Path(path).parts


def accept_quantities(scope: Scope, formals: dict[Expression, list[Type]]) -> None:
    for argument, types in formals.items():
        parts = [get_proper_type(part) for typ in types for part in walk(typ)]
        is_numeric = any(map(_takes_numbers, parts)) and TypeVarType not in map(type, parts)
        if is_numeric and arguments.has_quantity(scope, argument):
            scope.intercept(argument, partial(_without_unit, scope, argument))


def _takes_numbers(typ: ProperType) -> bool:
    return is_number(typ) or (type(typ) is Instance and typ.type.name == "SupportsIndex")


def _without_unit(scope: Scope, argument: Expression) -> Type:
    typ = scope.interceptor.evaluate(argument)
    return values.strip(scope.codec, typ)
