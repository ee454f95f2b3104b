"""Turns one of the scanner's values into a hint."""

import ast

from measurand._algebra.unit import ONE, Unit
from measurand._annotate import plan
from measurand._annotate.plan import UNKNOWN, Hint
from measurand._annotate.planning.certainty import Certainty
from measurand._rules.operands import RADIANS
from measurand._scan.evidence.statement import Statement
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.values import Value
from measurand._scan.syntax import last_name, targets_of


class Hints:
    def __init__(self, analysis: Analysis, certainty: Certainty) -> None:
        self._analysis, self._ledger = analysis, analysis.ledger
        self._certainty = certainty

    def of(
        self, value: Value, *, is_stated: bool = False, assignment: ast.stmt | None = None
    ) -> Hint | None:
        """None unless its unit is sure. In a tuple, such an item is UNKNOWN."""
        if value.items:
            items = tuple(self.of(item) or UNKNOWN for item in value.items)
            return Hint(items=items, is_stated=is_stated)
        term, line = value.term, _line_of_literal(assignment)
        if (
            not term
            or term.unknowns
            or not self._certainty.is_beyond_doubt(term, literal_line=line)
        ):
            return None
        statements = list(self._ledger.behind(term))
        only = statements[0] if len(statements) == 1 else None
        if term.unit == ONE and (value.known == RADIANS or (only and only.claim.is_radians)):
            return Hint(plan.RADIANS, is_stated=is_stated)
        is_own = only is not None and only.claim.unit == term.unit and _is_about(only, assignment)
        unit = self._certainty.spelling(term, keeps_kind=is_stated and is_own)
        return Hint(unit, is_stated=is_stated) if unit else None

    def at(self, node: ast.expr | ast.arg) -> Hint | None:
        """For an expression, a parameter, or a name that is assigned."""
        inferred = self._analysis.at.get(node)
        hint = self.of(inferred.value) if inferred else None
        if hint is None and (inferred := self._analysis.in_context.get(node)):
            return self.of(inferred.value)
        return hint

    def unit_named(self, text: str) -> Unit | None:
        reading = self._analysis.catalogue.try_read(text)
        return reading.unit if reading else None


def _is_about(statement: Statement, assignment: ast.stmt | None) -> bool:
    """In `omega = 2 * pi * FREQUENCY`, what is stated is about another value."""
    names = map(last_name, targets_of(assignment)) if assignment else None
    return names is None or any(name in statement.subject for name in names)


def _line_of_literal(assignment: ast.stmt | None) -> int:
    """0 unless the statement gives a name to a literal."""
    value = getattr(assignment, "value", None)
    unsigned = value.operand if isinstance(value, ast.UnaryOp) else value
    return assignment.lineno if assignment and isinstance(unsigned, ast.Constant) else 0
