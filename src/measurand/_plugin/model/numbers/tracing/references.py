"""Follows a name or an attribute back to what was assigned to it."""

from __future__ import annotations

from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

from mypy.nodes import LDEF, MemberExpr, NameExpr, Var

from measurand._algebra.unit import ONE
from measurand._plugin.model import declarations, definitions, names, syntax
from measurand._plugin.model.assignments import Assignment
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.numbers.tracing import calls, members
from measurand._plugin.model.numbers.tracing.operands import (
    UNFOLLOWED,
    agreed,
    form_of_literal,
    of_constant,
)
from measurand._rules import libraries
from measurand._rules.numbers import flow
from measurand._rules.numbers.pending import NOTHING, UNTRACED, VARIABLE
from measurand._rules.operands import SIZE, Form, Operand

if TYPE_CHECKING:
    from measurand._plugin.model.numbers.tracing.tracer import Tracer


def of_reference(tracer: Tracer, node: NameExpr | MemberExpr) -> Operand | None:
    if traced := _named_constant(tracer, node):
        return traced
    member = node if type(node) is MemberExpr and not node.node else None
    receiver = tracer.type_of(member.expr) if member else None
    if member and (traced := members.of_member(tracer, member, receiver)):
        return traced
    variable = declarations.node_of(node, receiver)
    is_in_scope = node.kind == LDEF or not tracer.scope.function
    if type(variable) is Var and type(node) is NameExpr and is_in_scope:
        return _local(tracer, node, variable)
    if type(variable) is Var and variable.is_inferred and not syntax.is_unit_constant(node):
        return _elsewhere(tracer, variable)
    if member and receiver and definitions.is_open(variable):
        return calls.passed_on(tracer, node, [member.expr])
    declared = tracer.declared(node)
    number = literals.of_variable(variable) if type(variable) is Var else None
    return declared._replace(number=number)


def _named_constant(tracer: Tracer, node: NameExpr | MemberExpr) -> Operand | None:
    number = tracer.locals.value_of(node)
    if known := libraries.constant(node.fullname):
        pending = of_constant(number).pending if number and known.mark == SIZE else NOTHING
        return Operand(ONE, known=known, pending=pending, number=number)
    if not number:
        return None
    is_literal = literals.is_literal(node)
    constant = of_constant(
        number, form_of_literal(tracer.scope, node) if is_literal else Form.VALUE
    )
    pending = constant.pending._replace(is_guess=literals.may_be_rebound(node))
    is_count = literals.names_a_count(node.name)
    return constant._replace(pending=pending.spared() if is_count else pending)


def _local(tracer: Tracer, node: NameExpr, variable: Var) -> Operand | None:
    scope = tracer.scope
    declared = UNFOLLOWED if variable.is_inferred else tracer.declared(node)
    reaching, may_predate = tracer.locals.reaching(node)
    is_parameter = scope.is_parameter(variable)
    if not reaching or (declared.unit == ONE and not is_parameter):
        return declared._replace(number=literals.of_variable(variable))
    candidates = [_under(tracer, assigned(tracer, source), variable) for source in reaching]
    if may_predate and is_parameter:
        candidates.append(declared)
    whole = _with_stores(tracer, agreed(candidates), variable)
    return whole and whole._replace(number=literals.of_variable(variable))


def _elsewhere(tracer: Tracer, variable: Var) -> Operand:
    """An attribute or a global whose type is inferred: all that the module assigns to it."""
    tracer = tracer.by_declarations()
    is_in_module = variable.fullname.startswith(f"{tracer.scope.module.tree.fullname}.")
    sources = tracer.locals.assignments.of(variable) if is_in_module else []
    whole = agreed([_under(tracer, assigned(tracer, source), variable) for source in sources])
    held = (_with_stores(tracer, whole, variable) if is_in_module else None) or UNFOLLOWED
    held = held._replace(number=literals.of_variable(variable))
    if held.unit == ONE and not held.known:  # other code may set it to another number
        return held._replace(pending=held.pending.spared().times(VARIABLE))
    return held


def assigned(tracer: Tracer, assignment: Assignment) -> Operand | None:
    value = tracer.item(assignment.value, assignment.item) if assignment.value else UNFOLLOWED
    if value and assignment.declared and names.mentions_quantity(assignment.declared):
        return tracer.of_type(assignment.declared)  # where it was judged
    return value and flow.stored(value)


def _with_stores(tracer: Tracer, whole: Operand | None, variable: Var) -> Operand | None:
    """What is put into a container later says nothing of a unit, but may have been scaled."""
    stores = tracer.locals.assignments.stores(variable) if variable.is_inferred else []
    put = [
        _under(tracer, item, variable)
        for item in map(tracer.of, stores)
        if item and item.unit != ONE
    ]
    inside = agreed([whole, *put])
    if inside and (inside.is_quantity or inside.bundle):
        return inside
    return whole._replace(pending=UNTRACED) if whole and whole.is_quantity else whole


def _under(tracer: Tracer, value: Operand | None, variable: Var) -> Operand | None:
    return value and (restated(tracer, value, variable) or value)


def restated(tracer: Tracer, value: Operand, variable: Var) -> Operand | None:
    """In the variable's own unit, if something that it holds was converted to this value's."""
    declared = tracer.of_type(variable.type).unit if variable.type and value.is_quantity else None
    if declared is None or value.unit is None or declared.fits(value.unit):
        return None
    index = tracer.locals.assignments
    held = chain(
        map(partial(assigned, tracer), index.of(variable)), map(tracer.of, index.stores(variable))
    )
    readings = (
        flow.restated(value, earlier) for earlier in held if earlier and earlier.unit == declared
    )
    return next(filter(None, readings), None)
