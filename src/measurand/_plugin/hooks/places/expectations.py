"""Stops mypy at a value that goes to a place, and gives it the type that it has there.

`model/numbers/stated.py` says what that type is.
"""

from functools import partial

from mypy.nodes import (
    Expression,
    IndexExpr,
    LambdaExpr,
    MemberExpr,
    NameExpr,
    TupleExpr,
)
from mypy.types import Type, get_proper_type, has_type_vars

from measurand._plugin import internals
from measurand._plugin.hooks.places import inner_places
from measurand._plugin.model.codec import is_number
from measurand._plugin.model.numbers import doubts, stated
from measurand._plugin.model.numbers.stated import Place
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.types import marks, values
from measurand._plugin.model.types.predicates import has_unsolved_variable
from measurand._plugin.model.types.traversal import callables, walk
from measurand._plugin.reporting import report
from measurand._rules.problems import Problem


def is_particular(scope: Scope, value: Expression, declared: Type) -> bool:
    """Whether the place matters. A plain `float` does for a name that may hold `percent / 100`."""
    if marks.states_unit(declared):
        return True
    is_named = type(value) in (NameExpr, MemberExpr, IndexExpr, TupleExpr)
    if not is_named or not scope.outlook.has_scaled_names:
        return False
    return any(is_number(get_proper_type(part)) for part in walk(declared))


def expect(scope: Scope, value: Expression, place: Place) -> None:
    """When mypy comes to the value, have it checked in this place."""
    if type(value) is LambdaExpr:
        _expect_result(scope, value, place.declared)
    else:
        scope.intercept(value, partial(evaluate_in_place, scope, value, place))


def _expect_result(scope: Scope, function: LambdaExpr, declared: Type) -> None:
    results = [signature.ret_type for signature in callables(declared)]
    if len(results) == 1 and marks.states_unit(results[0]) and not has_type_vars(results[0]):
        expect(scope, function.expr(), Place(results[0], takes_literals=True))


def evaluate_in_place(scope: Scope, value: Expression, place: Place) -> Type:
    """The type to give mypy for a value. If it has places within it, those are judged instead."""
    scope.places.declared[value] = place.declared
    inner = list(inner_places.within(scope, value, place.declared))
    for part, typ in inner:
        if is_particular(scope, part, typ):
            expect(scope, part, place._replace(declared=typ))
    if type(value) is LambdaExpr:
        _expect_result(scope, value, place.declared)
    context = None if has_unsolved_variable(place.declared) else place.declared
    typ = scope.interceptor.evaluate_placed(value, context)
    if inner or type(value) is LambdaExpr or internals.is_provisional(scope.api):
        return typ
    return _judged(scope, value, typ, place)


def _judged(scope: Scope, value: Expression, typ: Type, place: Place) -> Type:
    """The type in the place, after reporting what mypy would not."""
    try:
        placed = stated.retyped(scope, value, typ, place)
    except Problem as problem:
        report(scope, problem, value, (value,))
        return values.attach(scope.codec, None, typ)
    if place.is_stated:
        report(scope, doubts.in_place(scope, value, placed, place), value)
    scope.places.given[value] = placed
    if placed is not typ:
        internals.store_type(scope.api, value, placed)
    return stated.under_name(scope, placed, place.holder)
