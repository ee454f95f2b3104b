"""A conflict together with the statements that it rests on, as the rules of judgement see it."""

from collections.abc import Container
from functools import cached_property

from measurand._algebra.powers import Exponent
from measurand._rules.numbers import constants
from measurand._rules.numbers.constants import Numbers
from measurand._rules.problems import Code
from measurand._scan.evidence.comments import COMMENT
from measurand._scan.evidence.statement import Source, Statement
from measurand._scan.inference.findings import Conflict, Kind
from measurand._scan.inference.ledger import Ledger
from measurand._scan.inference.terms import Term
from measurand._scan.judgement.surroundings import Surroundings


class Case:
    """`values`, `terms` and `units` each have the left side and the right.

    `habits` are the weak ways of stating a unit that the project bears out.
    """

    def __init__(
        self, conflict: Conflict, around: Surroundings, ledger: Ledger, habits: Container[str]
    ) -> None:
        self.conflict = conflict
        self.around = around
        self.habits = habits
        self.ledger = ledger
        self.site, self.kind = conflict.site, conflict.site.kind
        self.values = (conflict.left, conflict.right)
        self.terms = conflict.terms
        self.units = (self.terms[0].unit, self.terms[1].unit)

    @cached_property
    def reasons(self) -> list[int]:
        """The numbers of the statements behind either side."""
        return list(dict.fromkeys(number for term in self.terms for number, _ in term.reasons))

    @cached_property
    def statements(self) -> list[Statement]:
        return [self.ledger.statements[number] for number in self.reasons]

    @cached_property
    def powers(self) -> list[tuple[Statement, Exponent]]:
        """The statements that do not cancel, with their powers in the quotient of the two sides."""
        quotient = self.terms[0].times(self.terms[1], -1)
        return [(self.ledger.statements[number], power) for number, power in quotient.reasons]

    @property
    def is_weak(self) -> bool:
        """Whether it needs a weak statement, or what only some callers or other methods say."""
        claims = (statement.claim for statement in self.statements)
        has_weak = any(not claim.is_firm and claim.habit not in self.habits for claim in claims)
        return has_weak or self.around.is_indirect

    @property
    def code(self) -> Code:
        return self.conflict.problem.code if self.conflict.problem else Code.MISMATCH

    @property
    def differs_in_dimension(self) -> bool:
        has_sides = self.conflict.right.term is not None or self.conflict.problem is None
        return has_sides and self.units[0].dimension != self.units[1].dimension

    @property
    def has_literals(self) -> bool:
        """Whether numbers that might have units of their own stand between the two sides."""
        return self.conflict.numbers is not None or self.terms[0].unknowns != self.terms[1].unknowns

    @property
    def is_stated_by_comment(self) -> bool:
        """Whether it is between a value and the comment on it."""
        return self.kind is Kind.DECLARATION and self.sources_of(self.terms[1]) == [COMMENT]

    def sources_of(self, term: Term) -> list[Source]:
        """The source of each statement behind one side."""
        return [statement.source for statement in self.ledger.behind(term)]

    @cached_property
    def numbers(self) -> Numbers:
        """All the literals that scale the left side against the right."""
        plain = constants.combined(self.values[0].factors, self.values[1].factors, -1)
        return constants.combined(self.conflict.numbers or (), plain)
