"""Picks the locals whose unit may follow the flow, and notes what each assignment gives them."""

from collections.abc import Sequence
from functools import partial

from mypy.nodes import (
    LDEF,
    AssignmentStmt,
    NameExpr,
    OperatorAssignmentStmt,
    Statement,
    TupleExpr,
    Var,
)
from mypy.types import PartialType, TupleType, Type, get_proper_type

from measurand._plugin import internals
from measurand._plugin.hooks.flow import uses
from measurand._plugin.hooks.places import targets
from measurand._plugin.model.assignments.index import Assignment
from measurand._plugin.model.numbers import literals, tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.types import values
from measurand._plugin.model.types.containers import type_arguments
from measurand._plugin.reporting import report
from measurand._rules import arithmetic, notes
from measurand._rules.operands import Operand
from measurand._rules.problems import Problem


def watch(scope: Scope, assigning: Sequence[AssignmentStmt | OperatorAssignmentStmt]) -> None:
    """Runs for all code, so the index of assignments is made only if one of them may matter."""
    candidates = [statement for statement in assigning if _may_matter(scope, statement)]
    if not candidates:
        return
    by_statement = scope.locals.assignments.by_statement
    chosen: set[object] = set()
    for made in (made for statement in candidates for made in by_statement.get(statement, ())):
        variable = _undeclared_local(scope, made)
        if variable and _starts_as_zero(scope, variable, made):
            uses.follow(scope, variable)
            chosen.add(variable)
        elif variable and made.reads_target and not internals.may_be_redefined(scope.api, variable):
            chosen.add(variable)  # it is followed once its unit does change
    for statement in assigning if chosen else ():
        every = by_statement.get(statement, ())
        _watch_statement(scope, statement, [made for made in every if made.target.node in chosen])


def _may_matter(scope: Scope, statement: AssignmentStmt | OperatorAssignmentStmt) -> bool:
    if isinstance(statement, OperatorAssignmentStmt):
        return type(statement.lvalue) is NameExpr and scope.outlook.touches_units
    target, value = statement.lvalues[-1], statement.rvalue
    names = target.items if type(target) is TupleExpr else (target,)
    if type(names[0] if names else None) is not NameExpr or statement.unanalyzed_type:
        return False
    if any(
        uses.is_zero(scope, item) for item in (value.items if type(value) is TupleExpr else [value])
    ):
        return True
    is_rebound = any(type(name) is NameExpr and not name.is_new_def for name in names)
    return is_rebound and scope.outlook.touches_units


def _undeclared_local(scope: Scope, made: Assignment) -> Var | None:
    """The variable, if it is a parameter or has no annotation. A script's globals count too."""
    target, variable = made.target, made.target.node
    if type(target) is not NameExpr or type(variable) is not Var or made.place or variable.info:
        return None
    is_local = target.kind == LDEF or scope.function is None
    is_open = scope.is_parameter(variable) or (variable.is_inferred and not variable.is_final)
    return variable if is_local and is_open else None


def _starts_as_zero(scope: Scope, variable: Var, made: Assignment) -> bool:
    """Whether this is its first number, and it is later given more than a count is."""
    every = scope.locals.assignments.with_stores(variable)
    numbers = [one for one in every if getattr(one.value, "fullname", "") != "builtins.None"]
    if numbers[:1] != [made] or made.path or not variable.is_inferred:
        return False
    written = (one.written for one in numbers[1:])
    return uses.is_zero(scope, made.value) and not all(map(literals.is_literal, written))


def _watch_statement(scope: Scope, statement: Statement, every: list[Assignment]) -> None:
    if type(statement) is AssignmentStmt and len(statement.lvalues) > 1:
        return
    unpacked = []
    for made in every:
        is_first = getattr(made.target, "is_new_def", False)
        if made.place or is_first or len(made.path) > 1 or uses.is_zero(scope, made.value):
            continue
        if not made.path and made.written is made.value:
            scope.intercept(made.value, partial(_assigned, scope, made))
        elif made.path and type(made.path[0]) is not int:
            continue
        elif made.path:
            unpacked.append(made)
        scope.flow.after[made] = None
    if unpacked:
        assert isinstance(statement, AssignmentStmt)
        scope.intercept(statement.rvalue, partial(_unpacked, scope, statement, unpacked))


def _assigned(scope: Scope, made: Assignment) -> Type:
    """The type to show mypy for the value of `name = value`."""
    variable = made.target.node
    assert isinstance(variable, Var)
    if not _gives_unit(scope, made, internals.probe(scope.api, made.value), made.reads_target):
        return targets.reassigned(scope, variable, made.value)
    return _in_own_unit(scope, variable, scope.interceptor.evaluate(made.value))


def _unpacked(scope: Scope, statement: AssignmentStmt, every: list[Assignment]) -> Type:
    """The same for `lat, lon = map(math.radians, (lat, lon))`."""
    typ = scope.interceptor.evaluate(statement.rvalue)
    proper, count = get_proper_type(typ), len(getattr(statement.lvalues[0], "items", ()))
    if isinstance(proper, TupleType):
        items = list(proper.items)
    else:
        items = list(type_arguments(proper, "typing.Iterable")) * count
    if len(items) != count:
        scope.flow.after.update(dict.fromkeys(every, typ))
        return typ
    shown = list(items)
    for made in every:
        position, variable = made.path[0], made.target.node
        assert isinstance(position, int) and isinstance(variable, Var)
        if _gives_unit(scope, made, items[position], made.reads_target):
            shown[position] = _in_own_unit(scope, variable, items[position])
    return typ if shown == items else TupleType(shown, scope.codec.any_tuple())


def updated(
    scope: Scope, statement: OperatorAssignmentStmt, left: Type, result: Type | None
) -> Type | None:
    """The same for `name += value`. `result` is None if no quantity is in it."""
    every = scope.locals.assignments.by_statement.get(statement, ()) if scope.flow.after else ()
    made = next((made for made in every if made in scope.flow.after), None)
    variable = made.target.node if made else None
    if made is None or type(variable) is not Var:
        return result
    if result is None:
        scope.flow.after[made] = left
        if uses.units_in(scope, left) == uses.units_in(scope, variable.type):
            return None
        sides = (left, scope.interceptor.evaluate(statement.rvalue))
        result = values.operate_as_written(scope.api, statement.op, sides, statement)
    # `x *= t` may change the caller's array. But `t += 273.15` converts, and a total is its own.
    is_own = variable.is_inferred or values.is_simple(left)
    dimensions = {
        unit and unit.dimension for typ in (left, result) for unit in uses.units_in(scope, typ)
    }
    is_total = uses.is_zero(scope, scope.locals.assignments.of(variable)[0].value)
    may_change = is_own and (len(dimensions) == 1 or (is_total and variable.is_inferred))
    if not _gives_unit(scope, made, result, may_change):
        return result
    return _in_own_unit(scope, variable, result)


def _gives_unit(scope: Scope, made: Assignment, typ: Type, may_change: bool) -> bool:
    """Note the name's type after the assignment. True if that is not in the variable's own unit.

    Without `may_change`, it must keep the unit that it has.
    """
    target, variable = made.target, made.target.node
    assert isinstance(target, NameExpr) and isinstance(variable, Var)
    declared = None if isinstance(variable.type, PartialType) else variable.type
    own, given = uses.units_in(scope, declared), uses.units_in(scope, typ)
    is_followed = variable in scope.flow.followed
    scope.flow.after[made] = typ if is_followed else declared or typ
    if len(own) != 1 or len(given) != 1 or own == given or values.is_any(typ):
        return False
    if internals.is_provisional(scope.api):
        return False
    (own_unit,), (unit,) = own, given
    traced = tracing.assigned(scope, made)
    value = traced if traced and traced.unit == unit else Operand(unit)
    if not is_followed:
        if not may_change or own_unit is None or (unit and arithmetic.reaches(value, own_unit)):
            return False
        uses.follow(scope, variable)
    uses.open_to_others(scope, variable, unit)
    scope.flow.after[made] = None  # in a loop, it does not vouch for itself
    held = uses.held_at(scope, target, variable).values
    scope.flow.after[made] = typ
    for before in held[:1]:
        if before.unit == unit:
            break
        if may_change or internals.may_be_redefined(scope.api, variable):
            internals.repeat_loops(scope.api, variable)  # the next round starts in this unit
        elif _are_at_odds(before, value):
            message = f'Cannot assign {{0}} to "{target.name}", which is {{1:in}}'
            report(scope, notes.mismatch(message, value, before), made.value)
            scope.flow.after[made] = values.attach(scope.codec, before.unit, typ)
    return True


def _are_at_odds(before: Operand, value: Operand) -> bool:
    try:
        arithmetic.common("", before.own, value)
    except Problem:
        return True
    return False


def _in_own_unit(scope: Scope, variable: Var, typ: Type) -> Type:
    (unit,) = uses.units_in(scope, variable.type)
    return values.attach(scope.codec, unit, typ)
