"""Tells from the code whether one of mypy's errors is about units, where its message cannot.

`Signature of "f" incompatible with supertype` names no type, and nor does `Cannot infer ...`.
"""

from collections.abc import Iterator

from mypy.nodes import CallExpr, ClassDef, Expression, TypeInfo
from mypy.types import Type, TypeVarType, get_proper_type

from measurand._algebra.unit import Unit
from measurand._plugin import internals
from measurand._plugin.internals import ErrorInfo
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import statements
from measurand._plugin.model.types.containers import numbers_in
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._plugin.model.types.traversal import walk

# How each such message starts, or what it holds.
_OF_BOUNDS = "Value of type variable "
_OF_CALLS = ("Cannot infer ", "No overload variant ", _OF_BOUNDS)
_OF_MEMBERS = ("incompatible with supertype", "is incompatible with definition in base class")


def is_about_call(error: ErrorInfo) -> bool:
    return error.message.startswith(_OF_CALLS)


def is_about_member(error: ErrorInfo) -> bool:
    return any(words in error.message for words in _OF_MEMBERS)


def call_concerns_units(scope: Scope, call: Expression, error: ErrorInfo) -> bool:
    """Whether the function asks for units, or its arguments differ in them."""
    if not isinstance(call, CallExpr):
        return False
    callee = internals.probe(scope.api, call.callee)
    types = [internals.probe(scope.api, argument) for argument in call.args]
    if error.message.startswith(_OF_BOUNDS):  # the timeout in `select(sockets, ..., t)` is no rival
        types = [typ for typ in types if _has_numbers(scope, typ)]
    given = [_units_in(scope, typ) for typ in types]
    asks_for_units = _units_in(scope, callee) or _bounds_have_units(scope, callee)
    return bool(asks_for_units) or _differ(given)


def member_concerns_units(scope: Scope, error: ErrorInfo) -> bool:
    """Whether the member that it names has other units in one class than in a base or a sibling."""
    owner = _class_at(scope, error.line)
    if owner is None:
        return False
    for name in error.message.split('"')[1::2]:
        declared = (base.names[name].type for base in owner.mro if name in base.names)
        if _differ([_units_in(scope, typ) for typ in declared if typ]):
            return True
    return False


def _differ(listings: list[list[Unit]]) -> bool:
    return any(units != listings[0] for units in listings[1:])


def _has_numbers(scope: Scope, typ: Type) -> bool:
    return mentions_quantity(typ) or any(m.unit for m, _ in numbers_in(scope.codec, typ))


def _bounds_have_units(scope: Scope, callee: Type) -> bool:
    variables = (part for part in walk(callee) if isinstance(part, TypeVarType))
    bounds = (typ for variable in variables for typ in (variable.upper_bound, *variable.values))
    return any(_units_in(scope, bound) for bound in bounds)


def _units_in(scope: Scope, typ: Type) -> list[Unit]:
    """The units of its quantities, in order."""
    parts = (get_proper_type(part) for part in walk(typ) if mentions_quantity(part))
    measures = filter(None, map(scope.codec.measure, parts))
    return [measure.unit for measure in measures if measure.is_quantity and measure.unit]


def _class_at(scope: Scope, line: int) -> TypeInfo | None:
    around = [node for node in _classes(scope) if node.line <= line <= (node.end_line or node.line)]
    return around[-1].info if around else None


def _classes(scope: Scope) -> Iterator[ClassDef]:
    every = statements.walk(scope.module.tree.defs, into_functions=True)
    return (statement for statement in every if type(statement) is ClassDef)
