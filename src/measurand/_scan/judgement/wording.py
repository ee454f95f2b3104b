"""Puts a conflict into words, with notes that lead from it back to the statements."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

from measurand._catalogue.naming import Names
from measurand._reports.report import Fix, Place, Remark, Report, Severity
from measurand._rules.numbers import constants, factors
from measurand._rules.numbers.constants import Constant
from measurand._rules.problems import Code, Problem
from measurand._scan.evidence.statement import Statement
from measurand._scan.inference.findings import Kind
from measurand._scan.inference.terms import Step
from measurand._scan.judgement import fixes, signs
from measurand._scan.judgement.case import Case
from measurand._scan.judgement.spelled import Speller

_MOST_REPEATS = 5
_INVERTED = "This group is {0:in}; it would be plain if one factor were inverted"
_RADIATES = "A fourth power needs an absolute temperature, and this is {0:in}"
_NOT_PLAIN = "A plain number is needed here, and this is {0:in}"


class Wording:
    def __init__(self, speller: Speller, names: Names) -> None:
        self._speller = speller
        self._names = names

    def report(self, cases: Sequence[Case], severity: Severity, beside: Sequence[Case]) -> Report:
        """`cases` have one cause, and `beside` are the others on the line of the first."""
        first, *repeats = cases
        place = place_of(first)
        chain = dict.fromkeys(self._chain(first, place))
        notes = (*chain, *self._neighbours(beside, place), *_echoes(repeats))
        hints, fix = _hints(first), Fix()
        if conversion := fixes.conversion(first):
            hints, fix = (conversion.note,), conversion.fix
        return Report(place, self._message(first), first.code.value, severity, hints, notes, fix)

    def _neighbours(self, beside: Sequence[Case], place: Place) -> Iterator[Remark]:
        """A note on each conflict elsewhere on the report's line."""
        by_place = {place_of(case): case for case in beside}
        elsewhere = [at for at in by_place if at.column != place.column]
        for at in elsewhere[:_MOST_REPEATS]:
            yield Remark(at, f"also: {self._message(by_place[at])}")

    def _message(self, case: Case) -> str:
        problem = _problem(case)
        spellings = []
        for index, unit in enumerate(problem.units):
            terms = case.terms[::-1] if index else case.terms
            fitting = [term for term in terms if term.unit == unit] or terms
            spellings.append(self._speller.of_term(fitting[0], unit))
        return problem.filled(problem.message, self._names, spellings)

    def _chain(self, case: Case, place: Place) -> Iterator[Remark]:
        """The notes that lead back from a conflict: the nearest step first, the statements last."""
        told = {(statement.path, statement.line) for statement in case.statements}
        told.add((place.path, place.line))
        for term in case.terms:
            for step in reversed(term.steps):
                if (step.path, step.line) not in told:
                    told.add((step.path, step.line))
                    yield self._remark_on_step(step)

        def this_file_first(statement: Statement) -> tuple[bool, Path, int]:
            return statement.path != place.path, statement.path, statement.line

        for statement in sorted(case.statements, key=this_file_first):
            yield remark_on(statement, self._speller)

    def _remark_on_step(self, step: Step) -> Remark:
        problem = Problem(Code.MISMATCH, step.text, step.term.unit)
        spelling = self._speller.of_term(step.term, step.term.unit)
        text = problem.filled(step.text, self._names, [spelling])
        return Remark(Place(step.path, step.line), text)


def remark_on(statement: Statement, speller: Speller) -> Remark:
    unit = speller.of_claim(statement.claim)
    text = statement.source.note.format(subject=statement.subject, unit=unit)
    return Remark(Place(statement.path, statement.line), text)


def _echoes(repeats: Sequence[Case]) -> Iterator[Remark]:
    """A note on each further place where the same cause shows."""
    for count, case in enumerate(repeats[:_MOST_REPEATS], 1):
        unlisted = len(repeats) - count if count == _MOST_REPEATS else 0
        places = "places" if unlisted > 1 else "place"
        more = f", and in {unlisted} more {places}" if unlisted else ""
        yield Remark(place_of(case), f"the same conflict shows here{more}")


def place_of(case: Case) -> Place:
    return case.conflict.module.source.place_of(case.site.node)


def _problem(case: Case) -> Problem:
    if case.conflict.problem:
        return case.conflict.problem
    if case.conflict.wants_plain:
        if signs.radiates_in_celsius(case):
            return Problem(Code.MISMATCH, _RADIATES, case.units[0])
        message = _INVERTED if signs.has_inverted_quantity(case) else _NOT_PLAIN
        return Problem(Code.MISMATCH, message, case.units[0])
    return _wrong_factor(case) or Problem(Code.MISMATCH, case.site.message, *case.units)


def _wrong_factor(case: Case) -> Problem | None:
    """Says what the literals do, and what would convert instead."""
    exact, numbers = signs.one_factor(case), case.conflict.numbers
    if not exact or not numbers:
        return None
    product = constants.product(numbers)
    if not 0 < product.value < math.inf:
        return None
    way = 1 if case.terms[0].unknowns else -1  # the literals are on the one side or the other
    written, needed = factors.action(product.power(way)), factors.action(Constant(exact).power(way))
    remedy = "no factor is needed" if exact == 1 else f"{needed.lower()} does"
    message = f"{written} does not take {{0:stated}} to {{1:stated}}; {remedy}"
    return Problem(Code.MISMATCH, message, *case.units[::way])


def _hints(case: Case) -> tuple[str, ...]:
    """The checker's other hints name measurand's own functions, which this code does not use."""
    problem = case.conflict.problem
    if problem and case.code is Code.FACTOR:
        return (problem.hint,)
    is_formula = len(case.terms[0].reasons) > 2 and case.kind is Kind.DECLARATION
    exact = signs.one_factor(case) if is_formula and not case.has_literals else None
    return (f"{factors.action(Constant(exact))} would give that unit",) if exact else ()
