"""Turns one of the scanner's values into a hint."""

import ast

from measurand._annotate.plan import UNKNOWN, Hint
from measurand._annotate.planning.doubts import Doubts
from measurand._rules.operands import RADIANS
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.values import Value


class Hints:
    def __init__(self, analysis: Analysis, doubts: Doubts) -> None:
        self._ledger = analysis.ledger
        self._doubts = doubts

    def of(
        self, value: Value, *, is_stated: bool = False, assignment: ast.stmt | None = None
    ) -> Hint | None:
        """None unless its unit is sure. In a tuple, such an item is UNKNOWN."""
        if value.items:
            items = tuple(self.of(item) or UNKNOWN for item in value.items)
            return Hint(items=items, is_stated=is_stated)
        term, line = value.term, _line_of_literal(assignment)
        if not term or term.unknowns or not self._doubts.is_beyond_doubt(term, literal_line=line):
            return None
        claims = [statement.claim for statement in self._ledger.behind(term)]
        is_radians = value.known == RADIANS or (len(claims) == 1 and claims[0].is_radians)
        unit = self._doubts.spelling(term, is_radians=is_radians)
        return Hint(unit, is_stated=is_stated) if unit else None


def _line_of_literal(assignment: ast.stmt | None) -> int:
    """0 unless the statement gives a name to a literal."""
    value = getattr(assignment, "value", None)
    unsigned = value.operand if isinstance(value, ast.UnaryOp) else value
    return assignment.lineno if assignment and isinstance(unsigned, ast.Constant) else 0
