"""For the editor: the unit that inference has found for an expression, and what it rests on."""

import ast

from measurand._algebra.unit import ONE
from measurand._catalogue import display
from measurand._reports.units import FoundUnit
from measurand._rules.numbers import verdicts
from measurand._rules.numbers.pending import Pending
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.summaries import Inferred
from measurand._scan.judgement.spelled import Speller
from measurand._scan.judgement.wording import remark_on


class ScannedUnits:
    """The analysis must have kept its nodes."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._speller = Speller(analysis.ledger, analysis.catalogue, analysis.names)

    def unit_of(self, node: ast.expr | ast.arg) -> FoundUnit | None:
        tables = (self._analysis.at, self._analysis.in_context)
        return next(filter(None, (self._found(one[node]) for one in tables if node in one)), None)

    def _found(self, inferred: Inferred) -> FoundUnit | None:
        term, unit, ledger = inferred.value.term, inferred.as_written, self._analysis.ledger
        if term is None or unit is None or not term.reasons:
            return None
        statements = list(ledger.behind(term))
        if unit == ONE and not ledger.is_radians(term):
            return None
        possible = verdicts.possible_units(unit, Pending(inferred.numbers, ((unit, 1),)))
        if term.unknowns:  # a literal that is no conversion may have a unit of its own
            possible = tuple(one for one in possible if one != unit)
            if len(possible) != 1:
                return None
        name = self._speller.of_term(term, unit) or display.shown(unit, self._analysis.names)
        remarks = tuple(remark_on(one, self._speller) for one in statements)
        is_doubtful = not ledger.is_firm(term) or ledger.is_partial(term) or bool(term.unknowns)
        return FoundUnit("rad" if unit == ONE else name, unit, possible, is_doubtful, remarks)
