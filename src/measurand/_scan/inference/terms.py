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
    unknowns: Powers[int] = ()  # by their numbers in the body's `System`
    reasons: Powers[int] = ()  # by their numbers in the `Ledger`
    steps: tuple[Step, ...] = ()  # the latest last

    @property
    def is_plain(self) -> bool:
        return not self.unknowns and self.unit == ONE

    @property
    def is_stated(self) -> bool:
        """Whether it is wholly known, and follows from some statement."""
        return bool(self.reasons) and not self.unknowns

    @property
    def bare(self) -> Term:
        """The same without its steps."""
        return Term(self.unit, self.unknowns, self.reasons) if self.steps else self

    def through(self, step: Step) -> Term:
        return Term(self.unit, self.unknowns, self.reasons, (*self.steps, step)[-_MAX_STEPS:])

    def is_just(self, unknown: int) -> bool:
        return self.unknowns == ((unknown, 1),) and self.unit == ONE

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
        # Each unknown as it was solved, with the solution that this replaced, for `forget`.
        self._trail: list[tuple[int, Term | None]] = []
        # The unknowns that are the units of literals, each with its numbers.
        self.literals: dict[int, tuple[Constant, ...]] = {}

    def unknown(self, literals: tuple[Constant, ...] | None = None) -> Term:
        """A new unknown. With `literals` it is their unit; `()` stands for a number not known."""
        self._count += 1
        if literals is not None:
            self.literals[self._count] = literals
        return Term(ONE, ((self._count, 1),))

    def resolve(self, term: Term) -> Term:
        """The term with each solved unknown replaced by its solution."""
        for unknown, exponent in term.unknowns:
            if unknown in self._solutions:
                solution = self._shortened(unknown)
                if term.is_just(unknown):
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
        """Makes two resolved terms equal. Their quotient must have an unknown in it."""
        quotient = left.times(right, -1)
        # A literal takes up the difference if there is one; else the newest unknown does.
        unknown, exponent = max(
            quotient.unknowns, key=lambda item: (item[0] in self.literals, item[0])
        )
        alone = Term(ONE, ((unknown, 1),))
        root = -exponent if exponent in (1, -1) else tidy(-1 / Fraction(exponent))
        solution = quotient.times(alone, -exponent).power(root)
        for side, opposite in ((left, right), (right, left)):
            if side.is_just(unknown) and opposite.unit.origin:
                # The quotient has lost the origin of the scale.
                solution = solution._replace(unit=opposite.unit)
        if solution.reasons and unknown not in self.literals:
            solution = solution.through(Step(*place, SOLVED, solution.bare))
        self._solutions[unknown] = solution
        self._trail.append((unknown, None))

    @property
    def solved(self) -> int:
        """A mark of how much is solved, which `forget` can go back to."""
        return len(self._trail)

    def forget(self, solved: int) -> None:
        """Takes back all that was solved since `solved` had this value."""
        while len(self._trail) > solved:
            unknown, before = self._trail.pop()
            if before is None:
                del self._solutions[unknown]
            else:
                self._solutions[unknown] = before
