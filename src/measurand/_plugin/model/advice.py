"""Notes for mismatches whose cause is in another statement than the one that shows them."""

from collections.abc import Sequence
from typing import NamedTuple

from mypy.nodes import Expression, NameExpr, Var

from measurand._algebra.unit import ONE, Unit
from measurand._catalogue import display
from measurand._plugin import internals
from measurand._plugin.model import fixes, syntax
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.scope import Scope
from measurand._reports.report import Fix
from measurand._rules.operands import Form
from measurand._rules.problems import Problem


class Advice(NamedTuple):
    note: str
    fix: Fix = ()


def for_problem(scope: Scope, problem: Problem) -> Advice:
    names, remedy = scope.codec.names, problem.remedy
    fix = fixes.around(scope, remedy.source, problem.filled(remedy.code, names)) if remedy else ()
    return Advice(problem.filled(problem.hint, names), fix)


def for_operands(
    scope: Scope, operands: Sequence[Expression], units: Sequence[Unit]
) -> Advice | None:
    """`units` are the two that should have been one."""
    for value in operands if len(units) == 2 else ():
        typ = internals.stored_type(scope.api, value)
        own = [measure.unit for measure in scope.codec.measures(typ)] if typ else []
        for mine, other in (units, units[::-1]):
            if mine in own and not other.origin and (found := for_variable(scope, value, other)):
                return found
    return None


def for_variable(scope: Scope, value: Expression, wanted: Unit) -> Advice | None:
    """Where a variable lacks only a declaration, as `total = 0.0` does."""
    if type(value) is not NameExpr or type(value.node) is not Var:
        return None
    if not value.node.is_inferred or wanted.variables or (wanted.kind and not wanted.dimension):
        return None
    own = scope.locals.assignments.of(value.node) or scope.module.locals.assignments.of(value.node)
    first = own[0].value if own and own[0].is_whole else None
    if first is None:
        return None
    annotation = "float" if wanted == ONE else display.annotation(wanted, scope.codec.names)
    name = display.shown(wanted, scope.codec.names)
    target = own[0].target if own[0].is_alone else None
    fix = fixes.annotation(scope, target, annotation) if target and wanted != ONE else ()
    if wanted != ONE and (literals.is_literal(first) or syntax.form_of_plain(first) is Form.ZERO):
        declaration = f"{value.name}: {annotation} = {literals.text_of(first) or '...'}"
        return Advice(f'If "{value.name}" is in "{name}", declare it: {declaration}', fix)
    return None
