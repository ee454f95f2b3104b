"""Picks the locals whose unit may follow the flow, and notes what each assignment gives them."""

from collections.abc import Sequence
from functools import partial

from mypy.nodes import (
    LDEF,
    AssignmentStmt,
    LambdaExpr,
    NameExpr,
    OperatorAssignmentStmt,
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
from measurand._plugin.model.source import statements, syntax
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
    if statement.unanalyzed_type or type(target) not in (NameExpr, TupleExpr):
        return False
    for item in value.items if type(value) is TupleExpr else (value,):
        if uses.takes_any_unit(scope, item):
            return True
    for name in target.items if type(target) is TupleExpr else (target,):
        if type(name) is NameExpr and not name.is_new_def:
            return scope.outlook.touches_units
    return False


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
    is_count = all(literals.is_literal(one.written) for one in numbers[1:])
    return not is_count and uses.takes_any_unit(scope, made.value)


def _watch_statement(
    scope: Scope, statement: AssignmentStmt | OperatorAssignmentStmt, every: list[Assignment]
) -> None:
    """One that is not watched gives the variable its own unit, as mypy sees to."""
    later = [made for made in every if not made.place and not made.target.is_new_def]
    if isinstance(statement, OperatorAssignmentStmt):
        scope.flow.ahead.update(later)  # `updated` is called for it
        return
    if len(statement.lvalues) > 1:
        return
    whole = [made for made in later if not made.path and not uses.takes_any_unit(scope, made.value)]
    for made in whole:
        scope.intercept(made.value, partial(_assigned, scope, made))
    unpacked = [made for made in later if len(made.path) == 1 and made.value is statement.rvalue]
    if unpacked:
        scope.intercept(statement.rvalue, partial(_unpacked, scope, statement, unpacked))
    scope.flow.ahead.update(whole, unpacked)


def _assigned(scope: Scope, made: Assignment) -> Type:
    """The type to show mypy for the value of `name = value`."""
    variable = made.target.node
    assert isinstance(variable, Var)
    if not _note(scope, made, internals.probe(scope.api, made.value), made.reads_target):
        return targets.reassigned(scope, variable, made.value)
    return _in_own_unit(scope, made, scope.interceptor.evaluate(made.value))


def _unpacked(scope: Scope, statement: AssignmentStmt, every: list[Assignment]) -> Type:
    """The same for `lat, lon = map(math.radians, (lat, lon))`."""
    typ = scope.interceptor.evaluate(statement.rvalue)
    proper, names = get_proper_type(typ), getattr(statement.lvalues[0], "items", ())
    if isinstance(proper, TupleType):
        items = list(proper.items)
    else:
        items = list(type_arguments(proper, "typing.Iterable")) * len(names)
    scope.flow.ahead.difference_update(every)
    if len(items) != len(names) or syntax.has_star(names):
        return typ
    shown = list(items)
    for made in every:
        position = names.index(made.target)
        if _note(scope, made, items[position], made.reads_target):
            shown[position] = _in_own_unit(scope, made, items[position])
    return typ if shown == items else TupleType(shown, scope.codec.any_tuple())


def updated(
    scope: Scope, statement: OperatorAssignmentStmt, left: Type, result: Type | None
) -> Type | None:
    """The same for `name += value`. `result` is None if no quantity is in it."""
    flow = scope.flow
    is_watched = flow.ahead or flow.after
    every = scope.locals.assignments.by_statement.get(statement, ()) if is_watched else ()
    made = next((made for made in every if made in flow.ahead or made in flow.after), None)
    variable = made.target.node if made else None
    if made is None or type(variable) is not Var:
        return result
    if result is None and uses.units_in(scope, left) == uses.units_in(scope, variable.type):
        _note(scope, made, left, may_change=False)
        return None
    if result is None:
        sides = (left, scope.interceptor.evaluate(statement.rvalue))
        result = values.operate_as_written(scope.api, statement.op, sides, statement)
    # `x *= t` may change the caller's array. But `t += 273.15` converts, and a sum is its own.
    units = uses.units_in(scope, left) | uses.units_in(scope, result)
    is_conversion = len({unit and unit.dimension for unit in units}) == 1
    first = scope.locals.assignments.of(variable)[0]
    may_change = (is_conversion and (variable.is_inferred or values.is_simple(left))) or (
        _starts_as_zero(scope, variable, first)
    )
    return _in_own_unit(scope, made, result) if _note(scope, made, result, may_change) else result


def _note(scope: Scope, made: Assignment, typ: Type, may_change: bool) -> bool:
    """Note the type that the name has after this. True if that is not in the variable's own unit.

    Unless it `may_change`, it must keep the unit that it had.
    """
    target, variable, flow = made.target, made.target.node, scope.flow
    assert isinstance(target, NameExpr) and isinstance(variable, Var)
    own = uses.units_in(scope, None if isinstance(variable.type, PartialType) else variable.type)
    given = uses.units_in(scope, typ)
    is_other = len(own) == len(given) == 1 and own != given and not values.is_any(typ)
    if is_other and not internals.is_provisional(scope.api):
        (own_unit,), (unit,) = own, given
        traced = tracing.assigned(scope, made)
        value = traced if traced and traced.unit == unit else Operand(unit)
        is_converted = own_unit is None or (unit and arithmetic.reaches(value, own_unit))
        if may_change and not is_converted and not _is_captured(scope, target):
            uses.follow(scope, variable)
        if variable in flow.followed:
            uses.give_global_unit(scope, variable, unit)
            flow.ahead.add(made)  # in a loop, it is not to be held against itself
            flow.after[made] = _after(scope, made, value, typ, may_change)
            flow.ahead.remove(made)
            return True
    flow.ahead.discard(made)
    flow.after[made] = typ if variable in flow.followed else None
    return False


def _is_captured(scope: Scope, target: NameExpr) -> bool:
    """Whether a function above was checked with the name's old unit, but may be called later."""
    lambdas = (node for node in scope.expressions if type(node) is LambdaExpr)
    return any(
        getattr(node, "node", None) is target.node
        for function in (*lambdas, *scope.functions)
        if statements.end(function) < statements.start(target)
        for node in internals.get_subexpressions(function.body)
    )


def _after(scope: Scope, made: Assignment, value: Operand, typ: Type, may_change: bool) -> Type:
    """The name's new type. A second unit is reported, and then it keeps the first."""
    target, variable = made.target, made.target.node
    assert isinstance(target, NameExpr) and isinstance(variable, Var)
    before = next(iter(uses.held_at(scope, target, variable).values), value)
    if before.unit == value.unit:
        return typ
    if may_change or internals.may_be_redefined(scope.api, variable):
        internals.repeat_loops(scope.api, variable)  # the next round starts in this unit
        return typ
    try:
        arithmetic.common("", before.own, value)
    except Problem:
        message = f'Cannot assign {{0}} to "{target.name}", which is {{1:in}}'
        report(scope, notes.mismatch(message, value, before), made.value)
        return values.attach(scope.codec, before.unit, typ)
    return typ


def _in_own_unit(scope: Scope, made: Assignment, typ: Type) -> Type:
    (unit,) = uses.units_in(scope, getattr(made.target.node, "type", None))
    return values.attach(scope.codec, unit, typ)
