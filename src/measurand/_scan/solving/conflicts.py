"""Keeps the statements and the conflicts between them, and reports each cause once."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from measurand._algebra.powers import tidy
from measurand._algebra.unit import ONE
from measurand._catalogue import display
from measurand._catalogue.naming import Names
from measurand._rules.problems import Problem
from measurand._scan.solving.system import Term
from measurand._scan.stated.statement import Statement, Trust

_MAX_REPEATS = 5


@dataclass(frozen=True, slots=True)
class Place:
    path: Path
    line: int
    column: int = 0


@dataclass(slots=True)
class Report:
    place: Place
    message: str
    code: str
    notes: list[tuple[Place, str]] = field(default_factory=list)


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

    def disputed(self) -> set[Statement]:
        return {self.statements[number] for one in self.conflicts for number in one.reasons}

    def reports(self, names: Names) -> Iterator[Report]:
        for first, *repeats in self._by_cause():
            message, _ = first.problem.render(names)
            report = Report(first.place, message, first.problem.code.value)
            statements = (self.statements[number] for number in first.reasons)
            for one in sorted(
                statements, key=lambda one: (one.path != first.place.path, one.path, one.line)
            ):
                report.notes.append((Place(one.path, one.line), f"{one.says} {_shown(one, names)}"))
            report.notes = list(dict.fromkeys(report.notes))
            report.notes += (
                (one.place, "the same conflict shows here") for one in repeats[:_MAX_REPEATS]
            )
            yield report

    def _by_cause(self) -> Iterator[list[Conflict]]:
        """Conflicts have one cause if one change, to a statement that nothing bears out, ends all."""
        by_place = {(one.place.path, one.place.line): one for one in reversed(self.conflicts)}
        left = dict.fromkeys(
            sorted(by_place.values(), key=lambda one: (one.place.path, one.place.line))
        )
        cured: dict[tuple[int, Hashable], list[Conflict]] = {}
        for conflict in left:
            for number, cure in self._cures(conflict):
                cured.setdefault((number, cure), []).append(conflict)
        shared = [
            group
            for (number, _), group in cured.items()
            if len(group) > max(1, self._confirmed[number])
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
