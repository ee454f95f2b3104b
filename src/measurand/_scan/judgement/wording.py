"""Puts a conflict into words, with notes that lead from it back to the statements."""

from collections.abc import Iterator, Sequence

from measurand._catalogue.naming import Names
from measurand._reports.report import Place, Remark, Report, Severity
from measurand._rules.problems import Code, Problem
from measurand._scan.judgement import signs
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

    def report(self, cases: Sequence[Case], severity: Severity) -> Report:
        first, *repeats = cases
        place = place_of(first)
        notes = (*dict.fromkeys(self._chain(first, place)), *_echoes(repeats))
        problem = first.conflict.problem
        # The other hints name measurand's own functions, which this code does not use.
        hints = (problem.hint,) if problem and problem.code is Code.FACTOR else ()
        return Report(place, self._message(first), first.code.value, severity, hints, notes)

    def _message(self, case: Case) -> str:
        problem = _problem(case)
        spellings = []
        for index, unit in enumerate(problem.units):
            terms = case.terms[::-1] if index and len(problem.units) > 1 else case.terms
            fitting = [term for term in terms if term.unit == unit] or terms
            spellings.append(self._speller.of_term(fitting[0], unit))
        return problem.filled(problem.message, self._names, spellings)

    def _chain(self, case: Case, place: Place) -> Iterator[Remark]:
        """The nearest step first, and the statements last."""
        told = {(place.path, place.line), *((one.path, one.line) for one in case.statements)}
        for term in case.terms:
            for step in reversed(term.steps):
                if (step.path, step.line) not in told:
                    told.add((step.path, step.line))
                    problem = Problem(Code.MISMATCH, step.text, step.term.unit)
                    spelling = self._speller.of_term(step.term, step.term.unit)
                    text = problem.filled(step.text, self._names, [spelling])
                    yield Remark(Place(step.path, step.line), text)
        for one in sorted(
            case.statements, key=lambda one: (one.path != place.path, one.path, one.line)
        ):
            text = one.source.note.format(
                subject=one.subject, unit=self._speller.of_claim(one.claim)
            )
            yield Remark(Place(one.path, one.line), text)


def _echoes(repeats: Sequence[Case]) -> Iterator[Remark]:
    for count, case in enumerate(repeats[:_MOST_REPEATS], 1):
        unlisted = len(repeats) - count if count == _MOST_REPEATS else 0
        more = f", and in {unlisted} more place{'s' * (unlisted > 1)}" if unlisted else ""
        yield Remark(place_of(case), f"the same conflict shows here{more}")


def place_of(case: Case) -> Place:
    return case.conflict.module.source.place_of(case.site.node)


def _problem(case: Case) -> Problem:
    if case.conflict.problem:
        return case.conflict.problem
    if not case.site.message:
        if signs.radiates_in_celsius(case):
            return Problem(Code.MISMATCH, _RADIATES, case.units[0])
        is_inverted = signs.has_inverted_factor(case) or signs.has_inverted_ratio(case)
        return Problem(Code.MISMATCH, _INVERTED if is_inverted else _NOT_PLAIN, case.units[0])
    exact = signs.exact_factor(case)
    advice = f"; the factor from the first to the second is {exact:.9g}" if exact else ""
    return Problem(Code.MISMATCH, case.site.message + advice, *case.units)
