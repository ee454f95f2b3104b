"""Numbers the statements, so that a term can say which of them it rests on."""

from collections.abc import Iterator

from measurand._rules.operands import RADIANS
from measurand._scan.evidence.statement import Statement
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import ABSOLUTE, Value


class Ledger:
    def __init__(self) -> None:
        self.statements: list[Statement] = []
        self._numbers: dict[Statement, int] = {}

    def term(self, statement: Statement) -> Term:
        """The unit that a statement gives, resting on that statement alone."""
        if statement not in self._numbers:
            self._numbers[statement] = len(self.statements)
            self.statements.append(statement)
        return Term(statement.claim.unit, (), ((self._numbers[statement], 1),))

    def value(self, statement: Statement) -> Value:
        """A value of which nothing is known but this statement."""
        claim = statement.claim
        known = RADIANS if claim.is_radians else ABSOLUTE
        return Value(self.term(statement), known=None if claim.is_difference else known)

    def behind(self, term: Term) -> Iterator[Statement]:
        """The statements that a term rests on."""
        return (self.statements[number] for number, _ in term.reasons)

    def is_firm(self, term: Term) -> bool:
        return all(statement.claim.is_firm for statement in self.behind(term))

    def is_partial(self, term: Term) -> bool:
        """Whether it rests on a statement that may tell only a part of the unit."""
        return any(statement.claim.is_partial for statement in self.behind(term))

    def is_radians(self, term: Term) -> bool:
        """Whether it is plain because it is an angle."""
        return term.is_plain and any(statement.claim.is_radians for statement in self.behind(term))

    def is_written(self, term: Term) -> bool:
        """Whether it rests on something that the author wrote of a value."""
        return any(not statement.source.is_fact for statement in self.behind(term))
