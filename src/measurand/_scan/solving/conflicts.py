"""Keeps the statements and the conflicts between them, and reports each cause once."""

import ast
from collections import Counter
from collections.abc import Container, Hashable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path

from measurand._algebra.powers import tidy
from measurand._algebra.unit import ONE
from measurand._catalogue import display
from measurand._catalogue.naming import Names
from measurand._reports.report import Place, Remark, Report
from measurand._rules.numbers.constants import Constant
from measurand._rules.problems import Problem
from measurand._scan.solving.system import Term
from measurand._scan.stated.statement import Statement, Trust

_MAX_REPEATS = 5
_MIN_GROUP = 3


@dataclass(frozen=True, slots=True, eq=False)
class Conflict:
    place: Place
    problem: Problem
    sides: tuple[Term, ...]

    @property
    def reasons(self) -> list[int]:
        return list(dict.fromkeys(number for side in self.sides for number, _ in side.reasons))


class Ledger:
    def __init__(self) -> None:
        self.statements: list[Statement] = []
        self._numbers: dict[Statement, int] = {}
        self.conflicts: list[Conflict] = []
        # For each statement that gives a literal a name: its value, and the units it is used in.
        self.literals: dict[ast.stmt, Constant] = {}
        self.demands: dict[ast.stmt, list[Term]] = {}
        self._confirmed: Counter[int] = Counter()

    def term(self, statement: Statement) -> Term:
        if statement not in self._numbers:
            self._numbers[statement] = len(self.statements)
            self.statements.append(statement)
        return Term(statement.claim.unit, (), ((self._numbers[statement], 1),))

    def confirm(self, left: Term, right: Term) -> None:
        """The statements that an equation could have contradicted, and did not."""
        self._confirmed.update(number for number, _ in left.times(right, -1).reasons)

    def is_founded(self, *terms: Term) -> bool:
        numbers = (number for term in terms for number, _ in term.reasons)
        return any(self.statements[number].claim.trust > Trust.WEAK for number in numbers)

    def is_written(self, term: Term) -> bool:
        """Whether it rests on something that the author wrote of a value."""
        return any(not self.statements[number].is_fact for number, _ in term.reasons)

    def inverted_factor(self, term: Term) -> Statement | None:
        """The one factor that keeps a group of several from being plain, by being upside down.

        A fit may give its literals any unit, but hardly by chance the square of such a factor's.
        """
        factors = [(self.statements[number], exponent) for number, exponent in term.reasons]
        sized = [(one, exponent) for one, exponent in factors if one.claim.unit.dimension]
        if len(sized) < _MIN_GROUP or not term.unit.dimension:
            return None
        least = min(abs(float(exponent)) for _, exponent in sized)
        for one, exponent in sized:
            if abs(float(exponent)) == least and term.unit == one.claim.unit ** tidy(2 * exponent):
                return one
        return None

    def is_beyond_doubt(self, term: Term) -> bool:
        """Whether it follows from statements of which none is in a conflict, or merely a guess."""
        return bool(term.reasons) and not any(number in self._doubted for number, _ in term.reasons)

    @cached_property
    def _doubted(self) -> set[int]:
        """For use once every function has been analysed."""
        blamed = Counter(number for one in self.conflicts for number in one.reasons)
        return {
            number
            for number, one in enumerate(self.statements)
            if (
                self._confirmed[number] <= blamed[number]
                if one.claim.trust is Trust.WEAK
                else blamed[number] and not one.is_fact
            )
        }

    def reports(self, names: Names, files: Container[Path]) -> Iterator[Report]:
        for first, *repeats in self._by_cause(files):
            message, _ = first.problem.render(names)
            statements = sorted(
                (self.statements[number] for number in first.reasons),
                key=lambda one: (one.path != first.place.path, one.path, one.line),
            )
            causes = dict.fromkeys(
                Remark(Place(one.path, one.line), f"{one.says} {_shown(one, names)}")
                for one in statements
            )
            echoes = (
                Remark(one.place, "the same conflict shows here") for one in repeats[:_MAX_REPEATS]
            )
            yield Report(first.place, message, first.problem.code.value, related=(*causes, *echoes))

    def _by_cause(self, files: Container[Path]) -> Iterator[list[Conflict]]:
        """Conflicts share a cause if one change, to a statement nothing bears out, ends them."""
        conflicts = (one for one in reversed(self.conflicts) if one.place.path in files)
        by_place = {(one.place.path, one.place.line): one for one in conflicts}
        left = dict.fromkeys(
            sorted(by_place.values(), key=lambda one: (one.place.path, one.place.line))
        )
        cured: dict[tuple[int, Hashable], list[Conflict]] = {}
        for conflict in left:
            for number, cure in self._cures(conflict):
                cured.setdefault((number, cure), []).append(conflict)
        involved = Counter(number for conflict in left for number in conflict.reasons)
        shared = [
            group
            for (number, _), group in cured.items()
            if len(group) == involved[number] > 1 and not self._confirmed[number]
        ]
        for group in sorted(shared, key=len, reverse=True):
            if members := [one for one in group if one in left]:
                for one in members:
                    del left[one]
                yield members
        yield from ([one] for one in left)

    def _cures(self, conflict: Conflict) -> Iterator[tuple[int, Hashable]]:
        left, right = (*conflict.sides, Term())[:2]
        quotient = left.times(right, -1)
        for number, exponent in quotient.reasons:
            if self.statements[number].claim.trust is Trust.FAIR:
                points = (left.unit.origin, right.unit.origin)[:: 1 if exponent > 0 else -1]
                yield number, (quotient.unit ** tidy(1 / Fraction(exponent)), points)


def _shown(statement: Statement, names: Names) -> str:
    claim = statement.claim
    if claim.unit == ONE:
        return '"rad"' if claim.is_radians else '"1", a plain number'
    return f'"{display.shown(claim.unit, names)}"'
