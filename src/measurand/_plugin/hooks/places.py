"""Finds the places whose unit is declared: an argument, an assignment, a default or a result.

`model/numbers/stated.py` says what a value is in such a place.
"""

from collections.abc import Callable
from functools import partial

from mypy.nodes import (
    ARG_NAMED,
    ARG_POS,
    AssignmentStmt,
    CallExpr,
    Expression,
    IndexExpr,
    LambdaExpr,
    ListExpr,
    MemberExpr,
    NameExpr,
    RefExpr,
    ReturnStmt,
    StarExpr,
    TempNode,
    TupleExpr,
    Var,
    YieldExpr,
)
from mypy.types import CallableType, PartialType, Type, TypeVarType, get_proper_type, has_type_vars

from measurand._plugin import internals
from measurand._plugin.hooks import constants, inner_places, zeros
from measurand._plugin.hooks.members import as_container, set_attribute
from measurand._plugin.model import declarations, marks, names, values
from measurand._plugin.model.codec import is_number
from measurand._plugin.model.numbers import stated
from measurand._plugin.model.numbers.stated import Place
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.traversal import members, walk
from measurand._plugin.reporting import report
from measurand._rules.problems import Problem


def is_particular(scope: Scope, value: Expression, declared: Type) -> bool:
    """Whether the place matters. A plain `float` does for a name that may hold `percent / 100`."""
    if marks.states_unit(declared):
        return True
    is_named = type(value) in (NameExpr, MemberExpr, IndexExpr, TupleExpr)
    return (
        is_named
        and scope.outlook.has_scaled_names
        and any(is_number(get_proper_type(one)) for one in walk(declared))
    )


def watch_assignment(scope: Scope, statement: AssignmentStmt) -> None:
    value = statement.rvalue
    if type(value) is TempNode or constants.watch(scope, statement):
        return
    if statement.type is not None and is_particular(scope, value, statement.type):
        expect(scope, value, Place(statement.type, takes_literals=True))
    elif len(statement.lvalues) > 1 and zeros.is_zero(value):
        scope.intercept(value, partial(_shared_zero, scope, statement))
    elif not statement.is_final_def:
        _watch_target(scope, statement.lvalues[-1], value)


def _watch_target(scope: Scope, target: Expression, value: Expression) -> None:
    if isinstance(target, (TupleExpr, ListExpr)):
        items = value.items if isinstance(value, (TupleExpr, ListExpr)) else []
        if len(items) == len(target.items) and StarExpr not in map(type, (*items, *target.items)):
            for pair in zip(target.items, items, strict=True):
                _watch_target(scope, *pair)
    elif type(target) is MemberExpr and not target.node:
        if not target.is_inferred_def:
            scope.intercept(target.expr, partial(_owner, scope, target, value))
    elif type(target) is IndexExpr and isinstance(target.base, RefExpr):
        scope.intercept(target.base, partial(as_container, scope, target.base, value))
    elif isinstance(target, RefExpr) and type(target.node) is Var and not target.is_inferred_def:
        _watch_variable(scope, target.node, value)


def _watch_variable(scope: Scope, variable: Var, value: Expression) -> None:
    can_widen = internals.may_be_redefined(scope.api, variable)
    has_unit = variable.type is not None and names.mentions_quantity(variable.type)
    # The type of a local name may be inferred only by the time that mypy comes here.
    is_later = variable.type is None and scope.outlook.has_scaled_names
    if ((has_unit or is_later) and not can_widen) or zeros.is_simple_number(value):
        scope.intercept(value, partial(_reassigned, scope, variable, value))


def _reassigned(scope: Scope, variable: Var, value: Expression) -> Type:
    """Here no unit is stated: what is pending goes on with the name, to where it is used."""
    declared = None if isinstance(variable.type, PartialType) else variable.type
    if not declared or not names.mentions_quantity(declared):
        return scope.interceptor.evaluate_placed(value, declared)
    return _placed(scope, value, Place(declared, is_stated=False, holder=variable))


def _shared_zero(scope: Scope, statement: AssignmentStmt) -> Type:
    """mypy gives each target of `x = t = 0.0` the same type, so that must fit them all."""
    declared = [declarations.declared_type(target) for target in statement.lvalues]
    typ = scope.interceptor.evaluate_placed(statement.rvalue, declared[-1])
    units = {m.unit for one in filter(None, declared) for m in scope.codec.measures(one)}
    if any(one and names.mentions_quantity(one) for one in declared):
        typ = values.attach(scope.codec, units.pop() if len(units) == 1 else None, typ)
        internals.store_type(scope.api, statement.rvalue, typ)
    return typ


def is_declared_attribute(scope: Scope, target: Expression) -> bool:
    if type(target) is not MemberExpr:
        return False
    node = declarations.node_of(target, internals.stored_type(scope.api, target.expr))
    return not getattr(node, "is_inferred", False)


def _owner(scope: Scope, target: MemberExpr, value: Expression) -> Type:
    owner = scope.interceptor.evaluate(target.expr)
    node = declarations.node_of(target, owner)
    if node is None:
        set_attribute(scope, owner, target, value)
    typ = getattr(node, "type", None)
    if not typ or isinstance(typ, PartialType):
        return owner
    if is_particular(scope, value, typ) or names.mentions_quantity(owner):
        with internals.silenced(scope.api):
            declared = internals.check(scope.api, values.member(owner, target.name, target))
        is_stated = not getattr(node, "is_inferred", False)
        if names.mentions_quantity(declared) or (
            is_stated and is_particular(scope, value, declared)
        ):
            holder = node if type(node) is Var and not is_stated else None
            expect(scope, value, Place(declared, is_stated=is_stated, holder=holder))
    return owner


def watch_return(scope: Scope, statement: ReturnStmt) -> None:
    if statement.expr and _is_particular_result(scope, statement.expr):
        _expect_later(scope, statement.expr, partial(internals.return_type, scope.api))


def watch_yield(scope: Scope, node: YieldExpr) -> None:
    if node.expr and _is_particular_result(scope, node.expr):
        _expect_later(scope, node.expr, partial(internals.yield_type, scope.api))


def _is_particular_result(scope: Scope, value: Expression) -> bool:
    function = scope.innermost_function(value.line)
    signature = function.type if function else None
    return type(signature) is CallableType and is_particular(scope, value, signature.ret_type)


def watch_partial(scope: Scope, call: CallExpr) -> None:
    """mypy checks the arguments of `functools.partial(f, ...)` as a call of `f`, with no hook."""
    if not call.args or getattr(call.callee, "fullname", "") != "functools.partial":
        return
    function = get_proper_type(internals.probe(scope.api, call.args[0]))
    if type(function) is not CallableType or function.variables:
        return
    given = zip(call.args[1:], call.arg_kinds[1:], call.arg_names[1:], strict=True)
    for position, (value, kind, name) in enumerate(given):
        if kind not in (ARG_POS, ARG_NAMED):
            return
        formal = (
            function.argument_by_name(name) if name else function.argument_by_position(position)
        )
        if formal and marks.states_unit(formal.typ):
            expect(scope, value, Place(formal.typ))


def expect(scope: Scope, value: Expression, place: Place) -> None:
    if type(value) is LambdaExpr:
        _expect_result(scope, value, place.declared)
    else:
        scope.intercept(value, partial(_placed, scope, value, place))


def _expect_later(scope: Scope, value: Expression, declared: Callable[[], Type]) -> None:
    scope.intercept(value, lambda: _placed(scope, value, Place(declared(), takes_literals=True)))


def _expect_result(scope: Scope, function: LambdaExpr, declared: Type) -> None:
    results = [one.ret_type for one in members(declared) if isinstance(one, CallableType)]
    if len(results) == 1 and marks.states_unit(results[0]) and not has_type_vars(results[0]):
        expect(scope, function.expr(), Place(results[0], takes_literals=True))


def _placed(scope: Scope, value: Expression, place: Place) -> Type:
    scope.places[value] = place.declared
    inner = list(inner_places.within(scope, value, place.declared))
    for part, typ in inner:
        if is_particular(scope, part, typ):
            expect(scope, part, place._replace(declared=typ))
    if type(value) is LambdaExpr:
        _expect_result(scope, value, place.declared)
    is_open = any(type(one) is TypeVarType and one.id.meta_level for one in walk(place.declared))
    typ = scope.interceptor.evaluate_placed(value, None if is_open else place.declared)
    if inner or type(value) is LambdaExpr or internals.is_provisional(scope.api):
        return typ
    try:
        placed = stated.retyped(scope, value, typ, place)
    except Problem as problem:
        report(scope, problem, value, (value,))
        return values.attach(scope.codec, None, typ)
    if place.is_stated:
        report(scope, stated.doubt(scope, value, placed, place), value)
    scope.placed_types[value] = placed
    if placed is not typ:
        internals.store_type(scope.api, value, placed)
    return stated.under_name(scope, placed, place.holder)
