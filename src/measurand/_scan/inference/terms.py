"""Linear equations between units, solved by elimination as each one arrives."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from measurand._algebra import powers
from measurand._algebra.powers import Exponent, Powers, tidy
from measurand._algebra.unit import ONE, Unit
from measurand._rules.numbers.constants import Constant

# Past these a term tells nothing, and would make each step slower than the last.
MAX_UNKNOWNS = 12
_MAX_REASONS = 16
_MAX_STEPS = 4
SOLVED = "the units must agree here"


class Step(NamedTuple):
    """A place that a unit has come through, on its way from a statement."""

    path: Path
    line: int
    text: str  # in which {0} is the unit
    term: Term


class Term(NamedTuple):
    """A unit times powers of unknowns.

    `reasons` are the statements that it rests on, each with the power in which it enters. So a
    conflict shows both who is involved, and what any one of them would have to say instead.
    """

    unit: Unit = ONE
    unknowns: Powers[int] = ()
    reasons: Powers[int] = ()
    steps: tuple[Step, ...] = ()  # the latest last

    @property
    def is_plain(self) -> bool:
        return not self.unknowns and self.unit == ONE

    @property
    def bare(self) -> Term:
        return Term(*self[:3]) if self.steps else self

    def through(self, step: Step) -> Term:
        return Term(*self[:3], (*self.steps, step)[-_MAX_STEPS:])

    def times(self, other: Term, exponent: Exponent = 1) -> Term:
        unit, unknowns, reasons, steps = self
        if other.unknowns:
            unknowns = powers.multiply(unknowns, powers.power(other.unknowns, exponent))
        if other.reasons:
            reasons = powers.multiply(reasons, powers.power(other.reasons, exponent))
        if other.steps:
            steps = (*steps, *other.steps)[-_MAX_STEPS:]
        return Term(_product(unit, other.unit, exponent), unknowns, reasons[-_MAX_REASONS:], steps)

    def power(self, exponent: Exponent) -> Term:
        return self if exponent == 1 else PLAIN.times(self, exponent)


PLAIN = Term()


@lru_cache(maxsize=8192)
def _product(left: Unit, right: Unit, exponent: Exponent) -> Unit:
    product = left * right**exponent
    return Unit(product.dimension, product.scale)


class System:
    """The unknowns of one function. Those of literals are told apart from those of values."""

    def __init__(self) -> None:
        self._count = 0
        self._solutions: dict[int, Term] = {}
        self._trail: list[tuple[int, Term | None]] = []  # with the solution that it replaced
        self.literals: dict[int, tuple[Constant, ...]] = {}

    def unknown(self, literals: tuple[Constant, ...] | None = None) -> Term:
        self._count += 1
        if literals is not None:
            self.literals[self._count] = literals
        return Term(ONE, ((self._count, 1),))

    def resolve(self, term: Term) -> Term:
        for unknown, exponent in term.unknowns:
            if unknown in self._solutions:
                solution = self._shortened(unknown)
                if term.unknowns == ((unknown, 1),) and term.unit == ONE:
                    # Alone, it may stand for a point on a scale.
                    reasons = powers.multiply(term.reasons, solution.reasons)
                    return Term(solution.unit, solution.unknowns, reasons, solution.steps)
                term = term.times(Term(ONE, ((unknown, 1),)), -exponent).times(solution, exponent)
        return term

    def _shortened(self, unknown: int) -> Term:
        """Its solution, resolved. That is kept, so that a long chain is followed only once."""
        before = self._solutions[unknown]
        solution = self.resolve(before)
        if solution is not before:
            self._solutions[unknown] = solution
            self._trail.append((unknown, before))
        return solution

    def solve(self, left: Term, right: Term, place: tuple[Path, int]) -> None:
        """Make two resolved terms equal. Their quotient must have an unknown in it."""
        quotient = left.times(right, -1)
        # A literal takes up the difference if there is one; else the newest unknown does.
        unknown, exponent = max(
            quotient.unknowns, key=lambda item: (item[0] in self.literals, item[0])
        )
        alone = Term(ONE, ((unknown, 1),))
        root = -exponent if exponent in (1, -1) else tidy(-1 / Fraction(exponent))
        rest = quotient.times(alone, -exponent).power(root)
        for own, other in ((left, right), (right, left)):
            if own[:2] == alone[:2] and other.unit.origin:
                rest = rest._replace(unit=other.unit)
        if rest.reasons and unknown not in self.literals:
            rest = rest.through(Step(*place, SOLVED, rest.bare))
        self._solutions[unknown] = rest
        self._trail.append((unknown, None))

    @property
    def solved(self) -> int:
        return len(self._trail)

    def forget(self, solved: int) -> None:
        """All but the first so many solutions."""
        while len(self._trail) > solved:
            unknown, before = self._trail.pop()
            if before is None:
                del self._solutions[unknown]
            else:
                self._solutions[unknown] = before
