"""Joins the conflicts that have one cause, so that one wrong statement gives one report."""

import ast
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from measurand._algebra.powers import tidy
from measurand._rules.problems import Code
from measurand._scan.evidence.constants import BY_NUMBER
from measurand._scan.evidence.statement import Statement, Trust
from measurand._scan.inference.ledger import Ledger
from measurand._scan.judgement.case import Case
from measurand._scan.judgement.conventions import convention_of

_MANY = 6
_CONVENTION = 3  # uses that make one


class _Cure(NamedTuple):
    """One change that would end a conflict."""

    suspect: Hashable  # a statement, a convention, or None for a literal of the code
    change: Hashable


def by_cause(
    cases: Sequence[Case], agreements: Iterable[tuple[int, ...]], ledger: Ledger
) -> Iterator[list[Case]]:
    """Each case in one group. The cause that explains most takes its cases first."""
    groups = _with_one_cause(cases, _confirmed(agreements, ledger))
    remaining = dict.fromkeys(cases)
    for group in sorted(groups, key=len, reverse=True):
        if members := [case for case in group if case in remaining]:
            for case in members:
                del remaining[case]
            yield members
    yield from ([case] for case in remaining)


def _with_one_cause(cases: Sequence[Case], confirmed: set[Hashable]) -> list[list[Case]]:
    """For each likely cause, the cases that it explains. A case may be among several."""
    cured: dict[_Cure, list[Case]] = {}
    for case in cases:
        for cure in dict.fromkeys(_cures(case)):
            cured.setdefault(cure, []).append(case)
    involved = Counter(suspect for case in cases for suspect in _suspects(case.statements))

    def is_cause(suspect: Hashable, count: int) -> bool:
        """Nothing bears it out, and the change ends all its conflicts or many of them."""
        if suspect is None:
            return True
        if isinstance(suspect, str):
            return count >= _CONVENTION
        return suspect not in confirmed and (count == involved[suspect] or count >= _MANY)

    return [group for cure, group in cured.items() if is_cause(cure.suspect, len(group))]


def _confirmed(agreements: Iterable[tuple[int, ...]], ledger: Ledger) -> set[Hashable]:
    """The suspects that agree with something other than a repeat of themselves."""
    confirmed: set[Hashable] = set()
    for agreement in agreements:
        suspects = _suspects(ledger.statements[number] for number in agreement)
        if len(suspects) > 1 or len(agreement) == 1:
            confirmed |= suspects
    return confirmed


def _suspect(statement: Statement) -> Hashable:
    """All that name one attribute or key in a file are one statement, made many times."""
    return (statement.path, statement.subject) if statement.is_repeated else statement


def _suspects(statements: Iterable[Statement]) -> set[Hashable]:
    return set(map(_suspect, statements))


def _cures(case: Case) -> Iterator[_Cure]:
    left, right = case.terms
    if isinstance(case.site.node, ast.arg):
        return  # that its name and its docstring differ is a clue to the others
    if convention := convention_of(case):
        yield _Cure(convention, None)
    if case.code is Code.FACTOR:
        yield _Cure(None, (case.around, left.unknowns or right.unknowns))
    if case.sources_of(left) == [BY_NUMBER]:
        yield _Cure(None, right.reasons)  # a table of literals in degrees, for one place in radians
    yield from _restatements(case)


def _restatements(case: Case) -> Iterator[_Cure]:
    """For each statement that may be wrong, how it would have to change."""
    left, right = case.terms
    quotient, origins = left.times(right, -1).unit, (left.unit.origin, right.unit.origin)
    for statement, exponent in case.powers:
        if statement.claim.trust in (Trust.LIKELY, Trust.FULL):
            continue
        points = origins if exponent > 0 else origins[::-1]
        factor = quotient ** tidy(1 / Fraction(exponent))
        # Literals may stand between a statement and some of its conflicts, and change the size.
        has_size = statement.claim.is_firm and not factor.dimension
        yield _Cure(_suspect(statement), (factor if has_size else factor.dimension, points))
