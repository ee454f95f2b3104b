"""For the editor: the unit that inference has found for an expression, and what it rests on."""

import ast
from dataclasses import replace
from functools import cache

from measurand._algebra.unit import ONE, Unit
from measurand._catalogue import display
from measurand._project.project import absolute
from measurand._reports.report import Remark
from measurand._reports.units import FoundUnit
from measurand._rules.numbers import verdicts
from measurand._rules.numbers.constants import Numbers
from measurand._rules.numbers.pending import Pending
from measurand._scan.evidence.statement import Statement
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.terms import Term
from measurand._scan.judgement.spelled import Speller
from measurand._scan.judgement.wording import remark_on


class ScannedUnits:
    """Looks up the nodes of an analysis that was made with `keeps_nodes`."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._speller = Speller(analysis.ledger, analysis.catalogue, analysis.names)
        self._described = cache(self._describe)
        self._remark = cache(self._remark_on)

    def unit_of(self, node: ast.expr | ast.arg) -> FoundUnit | None:
        """What the body alone shows, or else what it shows with its callers and its class."""
        for table in (self._analysis.at, self._analysis.in_context):
            inferred = table.get(node)
            if inferred is None:
                continue
            term, unit = inferred.value.term, inferred.as_written
            if term and unit and (found := self._described(term.bare, unit, inferred.numbers)):
                return found
        return None

    def _remark_on(self, statement: Statement) -> Remark:
        place, text = remark_on(statement, self._speller)
        return Remark(replace(place, path=absolute(place.path)), text)

    def _describe(self, term: Term, unit: Unit, numbers: Numbers) -> FoundUnit | None:
        ledger = self._analysis.ledger
        if not term.reasons or (unit == ONE and not ledger.is_radians(term)):
            return None
        possible = verdicts.possible_units(unit, Pending(numbers, ((unit, 1),)))
        if term.unknowns:  # a literal that is no conversion may have a unit of its own
            possible = tuple(candidate for candidate in possible if candidate != unit)
            if len(possible) != 1:
                return None
        remarks = tuple(map(self._remark, ledger.behind(term)))
        is_guess = ledger.is_partial(term)
        is_doubtful = is_guess or not ledger.is_firm(term) or bool(term.unknowns)
        return FoundUnit(self._name(term, unit), unit, possible, is_doubtful, is_guess, remarks)

    def _name(self, term: Term, unit: Unit) -> str:
        if unit == ONE:
            return "rad"
        usual = display.shown(unit, self._analysis.names)
        name = self._speller.of_term(term, unit) or usual
        if len(term.reasons) > 1 and not unit.scale.factors:  # "m/s", whatever it was made of
            return min(name, usual, key=len)
        return name
