"""Tells from the code whether one of mypy's errors is about units, where its message cannot.

`Signature of "f" incompatible with supertype` names no type, and nor does `Cannot infer ...`.
"""

from collections.abc import Iterator
from itertools import combinations

from mypy.nodes import CallExpr, ClassDef, Expression, TypeInfo
from mypy.types import Type, TypeVarType, get_proper_type

from measurand._algebra.unit import Unit
from measurand._plugin import internals
from measurand._plugin.internals import ErrorInfo
from measurand._plugin.model import names, statements
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.traversal import walk

# How each such message starts, or what it holds.
_OF_CALLS = ("Cannot infer ", "No overload variant ", "Value of type variable ")
_OF_MEMBERS = ("incompatible with supertype", "is incompatible with definition in base class")


def is_about_call(error: ErrorInfo) -> bool:
    return error.message.startswith(_OF_CALLS)


def is_about_member(error: ErrorInfo) -> bool:
    return any(words in error.message for words in _OF_MEMBERS)


def call_concerns_units(scope: Scope, call: Expression) -> bool:
    """Whether the function asks for units, or its arguments differ in them."""
    if not isinstance(call, CallExpr):
        return False
    callee = internals.probe(scope.api, call.callee)
    given = [_units_in(scope, internals.probe(scope.api, one)) for one in call.args]
    asks_for_units = _units_in(scope, callee) or _bounds_have_units(scope, callee)
    return bool(asks_for_units) or any(one != other for one, other in combinations(given, 2))


def member_concerns_units(scope: Scope, error: ErrorInfo) -> bool:
    """Whether the member that it names has other units in one class than in a base or a sibling."""
    owner = _class_at(scope, error.line)
    for name in error.message.split('"')[1::2]:
        found = (base.names[name].type for base in owner.mro if name in base.names) if owner else ()
        stated = [_units_in(scope, typ) for typ in found if typ]
        if any(one != other for one, other in combinations(stated, 2)):
            return True
    return False


def _bounds_have_units(scope: Scope, callee: Type) -> bool:
    variables = (one for one in walk(callee) if isinstance(one, TypeVarType))
    return any(_units_in(scope, typ) for one in variables for typ in (one.upper_bound, *one.values))


def _units_in(scope: Scope, typ: Type) -> list[Unit]:
    """Of its quantities, in order."""
    parts = (get_proper_type(part) for part in walk(typ) if names.mentions_quantity(part))
    measures = map(scope.codec.measure, parts)
    return [one.unit for one in measures if one and one.is_quantity and one.unit]


def _class_at(scope: Scope, line: int) -> TypeInfo | None:
    holders = [one for one in _classes(scope) if one.line <= line <= (one.end_line or one.line)]
    return holders[-1].info if holders else None


def _classes(scope: Scope) -> Iterator[ClassDef]:
    every = statements.walk(scope.module.tree.defs, into_functions=True)
    return (statement for statement in every if type(statement) is ClassDef)
