"""The places of assignments: a variable, an attribute, an item, or several of them at once."""

from functools import partial

from mypy.nodes import (
    LDEF,
    AssignmentStmt,
    Expression,
    IndexExpr,
    ListExpr,
    MemberExpr,
    RefExpr,
    StrExpr,
    SymbolNode,
    TempNode,
    TupleExpr,
    Var,
)
from mypy.types import PartialType, Type, TypedDictType, get_proper_type

from measurand._plugin import internals
from measurand._plugin.hooks import variables
from measurand._plugin.hooks.members import as_container, set_attribute
from measurand._plugin.hooks.places import constants, zeros
from measurand._plugin.hooks.places.expectations import evaluate_in_place, expect, is_particular
from measurand._plugin.model.numbers.stated import Place
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import declarations, syntax
from measurand._plugin.model.types import marks, values
from measurand._plugin.model.types.predicates import mentions_quantity


def watch_assignment(scope: Scope, statement: AssignmentStmt) -> None:
    value = statement.rvalue
    first = statement.lvalues[0]
    if type(first) is TupleExpr:
        first = first.items[0] if first.items else first
    if isinstance(first, RefExpr) and first.is_inferred_def and first.kind != LDEF:
        variables.note_scaling(scope, statement)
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
        _watch_unpacked(scope, target.items, value)
    elif type(target) is MemberExpr and not target.node:
        if not target.is_inferred_def:
            scope.intercept(target.expr, partial(_owner, scope, target, value))
    elif type(target) is IndexExpr and isinstance(target.base, (RefExpr, IndexExpr)):
        scope.intercept(target.base, partial(_container, scope, target, value))
    elif isinstance(target, RefExpr) and type(target.node) is Var and not target.is_inferred_def:
        _watch_variable(scope, target.node, value)


def _container(scope: Scope, target: IndexExpr, value: Expression) -> Type:
    """In `job["wait"] = value`, a TypedDict's item is a place."""
    typ = as_container(scope, target.base, value)
    proper, key = get_proper_type(typ), target.index
    if type(proper) is TypedDictType and type(key) is StrExpr:
        declared = proper.items.get(key.value)
        if declared and marks.states_unit(declared):
            expect(scope, value, Place(declared))
    return typ


def _watch_unpacked(scope: Scope, targets: list[Expression], value: Expression) -> None:
    """`a, b = x, y`."""
    items = value.items if isinstance(value, (TupleExpr, ListExpr)) else []
    if len(items) == len(targets) and not syntax.has_star((*items, *targets)):
        for target, item in zip(targets, items, strict=True):
            _watch_target(scope, target, item)


def _watch_variable(scope: Scope, variable: Var, value: Expression) -> None:
    can_widen = internals.may_be_redefined(scope.api, variable)
    has_unit = variable.type is not None and mentions_quantity(variable.type)
    # The type of a local name may be inferred only by the time that mypy comes here.
    is_later = variable.type is None and scope.outlook.has_scaled_names
    if ((has_unit or is_later) and not can_widen) or zeros.is_simple_number(value):
        scope.intercept(value, partial(reassigned, scope, variable, value))


def reassigned(scope: Scope, variable: Var, value: Expression) -> Type:
    """Here no unit is stated: what is pending goes on with the name, to where it is used."""
    declared = None if isinstance(variable.type, PartialType) else variable.type
    if not declared or not mentions_quantity(declared):
        return scope.interceptor.evaluate_placed(value, declared)
    return evaluate_in_place(scope, value, Place(declared, is_stated=False, holder=variable))


def _shared_zero(scope: Scope, statement: AssignmentStmt) -> Type:
    """mypy gives each target of `x = t = 0.0` the same type, so that must fit them all."""
    declared = [declarations.declared_type(target) for target in statement.lvalues]
    typ = scope.interceptor.evaluate_placed(statement.rvalue, declared[-1])
    units = {measure.unit for wanted in declared for measure in scope.codec.measures(wanted)}
    if any(map(mentions_quantity, filter(None, declared))):
        typ = values.attach(scope.codec, units.pop() if len(units) == 1 else None, typ)
        internals.store_type(scope.api, statement.rvalue, typ)
    return typ


def is_declared_attribute(scope: Scope, target: Expression) -> bool:
    if type(target) is not MemberExpr:
        return False
    node = declarations.node_of(target, internals.stored_type(scope.api, target.expr))
    return not declarations.is_inferred(node)


def _owner(scope: Scope, target: MemberExpr, value: Expression) -> Type:
    """In `owner.name = value`, the place is known once the owner's type is, which this gives."""
    owner = scope.interceptor.evaluate(target.expr)
    node = declarations.node_of(target, owner)
    if node is None:
        set_attribute(scope, owner, target, value)
    typ = getattr(node, "type", None)
    if not typ or isinstance(typ, PartialType):
        return owner
    if is_particular(scope, value, typ) or mentions_quantity(owner):
        declared = values.type_of_member(scope.api, owner, target)
        _expect_for_attribute(scope, node, declared, value)
    return owner


def _expect_for_attribute(
    scope: Scope, attribute: SymbolNode | None, declared: Type, value: Expression
) -> None:
    is_stated = not declarations.is_inferred(attribute)
    if mentions_quantity(declared) or (is_stated and is_particular(scope, value, declared)):
        holder = attribute if type(attribute) is Var and not is_stated else None
        expect(scope, value, Place(declared, is_stated=is_stated, holder=holder))
