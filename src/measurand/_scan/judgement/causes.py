"""Joins the conflicts that have one cause, so that one wrong statement gives one report."""

from collections import Counter
from collections.abc import Container, Hashable, Iterator, Sequence
from fractions import Fraction

from measurand._algebra.powers import tidy
from measurand._scan.evidence.statement import Trust
from measurand._scan.judgement.case import Case


def by_cause(cases: Sequence[Case], confirmed: Container[int]) -> Iterator[list[Case]]:
    """They share a cause if one change, to a statement that nothing bears out, ends them all."""
    left = dict.fromkeys(cases)
    cured: dict[tuple[int, Hashable], list[Case]] = {}
    for case in cases:
        for cure in _cures(case):
            cured.setdefault(cure, []).append(case)
    involved = Counter(number for case in cases for number in case.reasons)
    shared = [
        group
        for (number, _), group in cured.items()
        if len(group) == involved[number] > 1 and number not in confirmed
    ]
    for group in sorted(shared, key=len, reverse=True):
        if members := [case for case in group if case in left]:
            for case in members:
                del left[case]
            yield members
    yield from ([case] for case in left)


def _cures(case: Case) -> Iterator[tuple[int, Hashable]]:
    """Each statement that could be wrong, with the factor by which it would be."""
    left, right = case.terms
    quotient = left.times(right, -1)
    for number, exponent in quotient.reasons:
        if case.ledger.statements[number].claim.trust not in (Trust.LIKELY, Trust.FULL):
            points = (left.unit.origin, right.unit.origin)[:: 1 if exponent > 0 else -1]
            yield number, (quotient.unit ** tidy(1 / Fraction(exponent)), points)
