"""Joins the conflicts that have one cause, so that one wrong statement gives one report."""

from collections import Counter
from collections.abc import Container, Hashable, Iterator, Sequence
from fractions import Fraction

from measurand._algebra.powers import tidy
from measurand._rules.problems import Code
from measurand._scan.evidence.constants import BY_NUMBER
from measurand._scan.evidence.statement import Trust
from measurand._scan.judgement.case import Case


def by_cause(cases: Sequence[Case], confirmed: Container[int]) -> Iterator[list[Case]]:
    """They share a cause if one change, to a statement that nothing bears out, ends them all."""
    left = dict.fromkeys(cases)
    cured: dict[tuple[int | None, Hashable], list[Case]] = {}
    for case in cases:
        for cure in _cures(case):
            cured.setdefault(cure, []).append(case)
    involved = Counter(number for case in cases for number in case.reasons)
    shared = [
        group
        for (number, _), group in cured.items()
        if number is None or (len(group) == involved[number] > 1 and number not in confirmed)
    ]
    for group in sorted(shared, key=len, reverse=True):
        if members := [case for case in group if case in left]:
            for case in members:
                del left[case]
            yield members
    yield from ([case] for case in left)


def _cures(case: Case) -> Iterator[tuple[int | None, Hashable]]:
    """Each statement that could be wrong, with how. None stands for a literal of the code."""
    left, right = case.terms
    if case.code is Code.FACTOR:
        scaled = left if left.unknowns else right
        yield None, (id(case.neighbours), scaled.unknowns)
    if [one.source for one in case.ledger.behind(left)] == [BY_NUMBER]:
        yield None, right.reasons  # a table of literals in degrees, for one place in radians
    quotient = left.times(right, -1)
    for number, exponent in quotient.reasons:
        statement = case.ledger.statements[number]
        if statement.claim.trust not in (Trust.LIKELY, Trust.FULL):
            points = (left.unit.origin, right.unit.origin)[:: 1 if exponent > 0 else -1]
            cure = quotient.unit ** tidy(1 / Fraction(exponent))
            # Literals may stand between a weak statement and some of its conflicts.
            yield number, (cure if statement.claim.is_firm else cure.dimension, points)
