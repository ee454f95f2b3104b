"""Notes for mismatches whose cause is in another statement than the one that shows them."""

from collections.abc import Sequence

from mypy.nodes import Expression, NameExpr, Var

from measurand._algebra.unit import ONE, Unit
from measurand._catalogue import display
from measurand._plugin import internals
from measurand._plugin.model import facts, numerals, syntax
from measurand._plugin.model.scope import Scope
from measurand._rules import ratios
from measurand._rules.operands import Form


def for_operands(scope: Scope, operands: Sequence[Expression], units: Sequence[Unit]) -> str | None:
    """`units` are the two that should have been one."""
    for value in operands if len(units) == 2 else ():
        typ = internals.stored_type(scope.api, value)
        own = [measure.unit for measure in scope.codec.measures(typ)] if typ else []
        for mine, other in (units, units[::-1]):
            if mine in own and not other.origin and (note := for_variable(scope, value, other)):
                return note
    return None


def for_variable(scope: Scope, value: Expression, wanted: Unit) -> str | None:
    """Where a variable lacks only a declaration: `total = 0.0`, or `km = metres / 1000`."""
    if type(value) is not NameExpr or type(value.node) is not Var:
        return None
    if not value.node.is_inferred or wanted.variables:
        return None
    own = scope.assignments.of(value.node) or scope.module.assignments.of(value.fullname)
    first = own[0].value if own and own[0].is_whole else None
    if first is None:
        return None
    annotation = "float" if wanted == ONE else display.annotation(wanted, scope.codec.names)
    name = display.shown(wanted, scope.codec.names)
    if wanted != ONE and (numerals.is_literal(first) or syntax.form_of_plain(first) is Form.ZERO):
        written = numerals.text_of(first) or "..."
        return (
            f'If "{value.name}" is in "{name}", declare it: {value.name}: {annotation} = {written}'
        )
    unit, factors = facts.derive(scope, first).own.unit, scope.numerals.factors(first)
    if unit and ratios.converts(factors, unit, wanted):
        return f'"{value.name}" was converted by hand; declare it: {value.name}: {annotation} = ...'
    if (
        unit
        and any(factor.value > 4 or factor.value < 0.25 for factor in factors)
        and ratios.ratio(unit, wanted)
    ):
        return f'Check the factor where "{value.name}" is assigned, and declare its unit there'
    return None
