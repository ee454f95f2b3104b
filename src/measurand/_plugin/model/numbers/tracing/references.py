"""Follows a name or an attribute back to what was assigned to it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, TypeGuard

from mypy.nodes import LDEF, Expression, MemberExpr, NameExpr, SymbolNode, Var

from measurand._algebra.unit import ONE
from measurand._plugin.model.assignments.index import Assignment
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.numbers.tracing import calls, members
from measurand._plugin.model.numbers.tracing.operands import (
    UNFOLLOWED,
    agreed,
    form_of_literal,
    of_constant,
)
from measurand._plugin.model.source import declarations, definitions, syntax
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._rules import libraries
from measurand._rules.numbers import flow
from measurand._rules.numbers.pending import NOTHING, UNTRACED, VARIABLE
from measurand._rules.operands import SIZE, Form, Operand

if TYPE_CHECKING:
    from measurand._plugin.model.numbers.tracing.tracer import Tracer


def of_reference(tracer: Tracer, node: NameExpr | MemberExpr) -> Operand | None:
    if traced := _named_constant(tracer, node):
        return traced
    if type(node) is MemberExpr and not node.node:
        return _of_attribute(tracer, node)
    variable = declarations.node_of(node)
    is_in_scope = node.kind == LDEF or not tracer.scope.function
    if type(variable) is Var and type(node) is NameExpr and is_in_scope:
        return _local(tracer, node, variable)
    if _is_inferred(variable, node):
        return _elsewhere(tracer, variable)
    return _as_declared(tracer, node, variable)


def _of_attribute(tracer: Tracer, node: MemberExpr) -> Operand | None:
    """An attribute of an object or a class, rather than of a module."""
    receiver = tracer.type_of(node.expr)
    if traced := members.of_member(tracer, node, receiver):
        return traced
    variable = declarations.node_of(node, receiver)
    if _is_inferred(variable, node):
        return _elsewhere(tracer, variable)
    if receiver and definitions.is_open(variable):
        return calls.passed_on(tracer, node, [node.expr])
    return _as_declared(tracer, node, variable)


def _is_inferred(variable: SymbolNode | None, node: Expression) -> TypeGuard[Var]:
    return type(variable) is Var and variable.is_inferred and not syntax.is_unit_constant(node)


def _as_declared(tracer: Tracer, node: Expression, variable: SymbolNode | None) -> Operand:
    number = literals.of_variable(variable) if type(variable) is Var else None
    return tracer.declared(node)._replace(number=number)


def _named_constant(tracer: Tracer, node: NameExpr | MemberExpr) -> Operand | None:
    number = tracer.locals.value_of(node)
    if known := libraries.constant(node.fullname):
        pending = of_constant(number).pending if number and known.mark == SIZE else NOTHING
        return Operand(ONE, known=known, pending=pending, number=number)
    if not number:
        return None
    form = form_of_literal(tracer.scope, node) if literals.is_literal(node) else Form.VALUE
    constant = of_constant(number, form)
    pending = constant.pending._replace(is_guess=literals.may_be_rebound(node))
    is_count = literals.names_a_count(node.name)
    return constant._replace(pending=pending.spared() if is_count else pending)


def _local(tracer: Tracer, node: NameExpr, variable: Var) -> Operand | None:
    """A name of the current scope: what holds for all the assignments that reach it."""
    scope = tracer.scope
    declared = UNFOLLOWED if variable.is_inferred else tracer.declared(node)
    reaching, may_predate = tracer.locals.reaching(node)
    is_parameter = scope.is_parameter(variable)
    if not reaching or (declared.unit == ONE and not is_parameter):
        return declared._replace(number=literals.of_variable(variable))
    candidates = [_as_held_by(tracer, assigned(tracer, source), variable) for source in reaching]
    if may_predate and is_parameter:
        candidates.append(declared)
    whole = _with_stores(tracer, agreed(candidates), variable)
    return whole and whole._replace(number=literals.of_variable(variable))


def _elsewhere(tracer: Tracer, variable: Var) -> Operand:
    """An attribute or a global whose type is inferred: all that the module assigns to it."""
    tracer = tracer.by_declarations()
    is_in_module = variable.fullname.startswith(f"{tracer.scope.module.tree.fullname}.")
    sources = tracer.locals.assignments.of(variable) if is_in_module else []
    whole = agreed([_as_held_by(tracer, assigned(tracer, source), variable) for source in sources])
    held = (_with_stores(tracer, whole, variable) if is_in_module else None) or UNFOLLOWED
    held = held._replace(number=literals.of_variable(variable))
    if held.unit == ONE and not held.known:  # other code may set it to another number
        return held._replace(pending=held.pending.spared().times(VARIABLE))
    return held


def assigned(tracer: Tracer, assignment: Assignment) -> Operand | None:
    value = tracer.item(assignment.value, assignment.item) if assignment.value else UNFOLLOWED
    if value and assignment.declared and mentions_quantity(assignment.declared):
        return tracer.of_type(assignment.declared)  # where it was judged
    return value and flow.stored(value)


def _with_stores(tracer: Tracer, whole: Operand | None, variable: Var) -> Operand | None:
    """What is put into a container later says nothing of a unit, but may have been scaled."""
    stores = tracer.locals.assignments.stores(variable) if variable.is_inferred else []
    put = [
        _as_held_by(tracer, item, variable)
        for item in map(tracer.of, stores)
        if item and item.unit != ONE
    ]
    inside = agreed([whole, *put])
    if inside and (inside.is_quantity or inside.bundle):
        return inside
    return whole._replace(pending=UNTRACED) if whole and whole.is_quantity else whole


def _as_held_by(tracer: Tracer, value: Operand | None, variable: Var) -> Operand | None:
    return value and (restated(tracer, value, variable) or value)


def restated(tracer: Tracer, value: Operand, variable: Var) -> Operand | None:
    """The value in the variable's own unit, if it has held something converted to the value's.

    After `km = metres / 1000` the type of `km` says metres, with 1/1000 pending. A value in
    kilometres that is assigned to it later is read in the same way.
    """
    declared = tracer.of_type(variable.type).unit if variable.type and value.is_quantity else None
    if declared is None or value.unit is None or declared.fits(value.unit):
        return None
    for earlier in _ever_held(tracer, variable):
        if earlier and earlier.unit == declared and (reading := flow.restated(value, earlier)):
            return reading
    return None


def _ever_held(tracer: Tracer, variable: Var) -> Iterator[Operand | None]:
    index = tracer.locals.assignments
    yield from (assigned(tracer, assignment) for assignment in index.of(variable))
    yield from map(tracer.of, index.stores(variable))
