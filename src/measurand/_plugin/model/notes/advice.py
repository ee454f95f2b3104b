"""Notes for mismatches whose cause is in another statement than the one that shows them."""

from collections.abc import Sequence
from typing import NamedTuple

from mypy.nodes import Expression, NameExpr, Var

from measurand._algebra.unit import ONE, Unit
from measurand._catalogue import display
from measurand._plugin import internals
from measurand._plugin.model.assignments.index import Assignment
from measurand._plugin.model.notes import fixes
from measurand._plugin.model.numbers import literals, tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types.traversal import members
from measurand._reports.report import Fix
from measurand._rules.numbers import flow
from measurand._rules.operands import Form, Operand
from measurand._rules.problems import Problem, Spell


class Advice(NamedTuple):
    note: str
    fix: Fix = ()
    is_of_bare_literal: bool = False


def for_problem(scope: Scope, problem: Problem, spell: Spell) -> Advice:
    """The rule's own note, and its remedy as a fix."""
    names, remedy = scope.codec.names, problem.remedy
    code = problem.spelled(remedy.code, names, spell) if remedy else ""
    fix = fixes.around(scope, remedy.source, code) if remedy and code else ()
    return Advice(problem.spelled(problem.hint, names, spell), fix, problem.is_of_bare_literal)


def for_operands(
    scope: Scope, operands: Sequence[Expression], units: Sequence[Unit], spell: Spell
) -> Advice | None:
    """To declare an operand in the other's unit. `units` are the two that should have been one."""
    if len(units) != 2 or any(may_be_converted(scope, value) for value in operands):
        return None
    for value in operands:
        typ = internals.stored_type(scope.api, value)
        its_units = [measure.unit for measure in scope.codec.measures(typ)]
        for given, wanted in (units, units[::-1]):
            is_candidate = given in its_units and not wanted.origin
            if is_candidate and (advice := for_variable(scope, value, wanted, spell)):
                return advice
    return None


def may_be_converted(scope: Scope, value: Expression) -> bool:
    """Whether it may be in another unit than its type says, so that no name is to be given that."""
    traced = tracing.derive(scope, value)
    return traced.is_quantity and flow.may_convert(traced.pending)


def for_variable(scope: Scope, value: Expression, wanted: Unit, spell: Spell) -> Advice | None:
    """To declare a variable that starts as a bare number, as `total = 0.0` does."""
    first = _first_assignment(scope, value) if _can_be_declared(wanted) else None
    if first is None or first.path:
        return None
    if not literals.is_literal(first.value) and syntax.form_of_plain(first.value) is not Form.ZERO:
        return None
    assert isinstance(value, NameExpr)
    annotation = display.annotation(wanted, scope.codec.names, spell(wanted))
    unit = spell(wanted) or display.shown(wanted, scope.codec.names)
    declaration = f"{value.name}: {annotation} = {literals.text_of(first.value) or '...'}"
    fix = fixes.annotation(scope, first.target, annotation) if first.is_alone else ()
    return Advice(f'If "{value.name}" is in "{unit}", declare it: {declaration}', fix)


def _can_be_declared(unit: Unit) -> bool:
    is_bare_kind = unit.kind and not unit.dimension
    return unit != ONE and not unit.variables and not is_bare_kind


def _first_assignment(scope: Scope, value: Expression) -> Assignment | None:
    """None unless it is a name whose type is inferred."""
    variable = value.node if type(value) is NameExpr else None
    if type(variable) is not Var or not variable.is_inferred or variable in scope.flow.followed:
        return None
    made = scope.locals.assignments.of(variable) or scope.module.locals.assignments.of(variable)
    return made[0] if made else None


def operand_in(scope: Scope, value: Expression, unit: Unit) -> Operand:
    """What the notes may use of a value that was refused for having this unit."""
    typ = internals.stored_type(scope.api, value) or scope.places.given.get(value)
    measures = scope.codec.measures(typ)
    traced = tracing.as_written(scope, value)
    if len(measures) != 1 or measures[0].unit != unit:  # a container, which `convert` cannot take
        return Operand(unit, pending=tracing.in_unit(scope, value, unit).pending)
    operand = tracing.operand(scope, value, measures[0])
    is_whole = len(members(typ)) == 1 if typ else False
    return operand._replace(known=operand.known or traced.known, source=value if is_whole else None)
