"""The equations of one body: where two values must have one unit, and what comes of it."""

import ast
from typing import NamedTuple

from measurand._algebra.unit import ONE, Unit
from measurand._rules import arithmetic
from measurand._rules.numbers import constants, verdicts
from measurand._rules.numbers.constants import Constant, Numbers
from measurand._rules.numbers.factors import is_factor, size
from measurand._rules.numbers.pending import Pending
from measurand._rules.operands import Operand
from measurand._rules.problems import Problem
from measurand._scan.evidence import constants as well_known
from measurand._scan.evidence.factors import CONVERTS_FROM, CONVERTS_TO, Conversion
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.inference.findings import Conflict, Findings, Kind, Site
from measurand._scan.inference.ledger import Ledger
from measurand._scan.inference.terms import MAX_UNKNOWNS, PLAIN, Step, System, Term
from measurand._scan.inference.values import MEASURE, OPAQUE, Value
from measurand._scan.program import Module


class Fork(NamedTuple):
    """How much there was before a branch."""

    supposed: int
    solved: int


def _has_left(literal: Value, unit: Unit) -> bool:
    """Whether it has been converted from this unit, as in `15 * 60  # minutes`."""
    to_si = size(unit.scale)
    return (
        to_si != 1
        and len(literal.factors) > 1
        and any(one.matches(to_si) for one in literal.factors[1:])
    )


def _declaration(node: ast.AST, subject: str, statement: Statement) -> Site:
    message = f"{subject} is {{0:in}}, but is {statement.source.verb} as {{1}}"
    return Site(node, Kind.DECLARATION, message)


class Balance:
    def __init__(self, ledger: Ledger, module: Module) -> None:
        self.ledger = ledger
        self.module = module
        self.system = System()
        self.findings = Findings()
        self.pinned: set[int] = set()  # unknowns that are used as only a plain number can be
        self._supposed: list[tuple[Site, Value, Statement]] = []

    # What is known

    def stated(self, statement: Statement) -> Value:
        return self.ledger.value(statement)

    def told(self, node: ast.AST, claim: Claim, source: Source, subject: str) -> Term:
        """For what an expression itself says: `math.degrees` gives degrees."""
        return self.ledger.term(self.statement(node, claim, source, subject))

    def statement(self, node: ast.AST, claim: Claim, source: Source, subject: str) -> Statement:
        return Statement(claim, source, subject, self.module.path, getattr(node, "lineno", 1))

    def term(self, value: Value) -> Term | None:
        if (term := value.term) is None or not term.unknowns:
            return term
        term = self.system.resolve(term)
        return term if len(term.unknowns) <= MAX_UNKNOWNS else None

    def unit(self, value: Value) -> Unit | None:
        term = self.term(value)
        return term.unit if term and not term.unknowns else None

    def as_written(self, term: Term | None) -> Unit | None:
        """Its unit if every literal is a plain number, as the plugin takes them to be."""
        is_settled = term and all(unknown in self.system.literals for unknown, _ in term.unknowns)
        return term.unit if term and is_settled else None

    def numbers_in(self, value: Value) -> Numbers:
        """All the literals that have scaled it, and that no stated unit has accounted for."""
        term, numbers = self.term(value), value.factors
        for unknown, exponent in term.unknowns if term else ():
            own = self.system.literals.get(unknown, ())
            numbers = constants.combined(numbers, own, float(exponent))
        return numbers

    def settled(self, value: Value) -> Value:
        """With what is solved so far put in, so that it outlives a branch."""
        if value.items:
            return value._replace(items=tuple(self.settled(item) for item in value.items))
        return Value(self.term(value), *value[1:]) if value.term and value.term.unknowns else value

    def step(self, node: ast.AST, text: str, term: Term) -> Term:
        """Notes a place that the unit has come through."""
        return term.through(Step(self.module.path, getattr(node, "lineno", 1), text, term.bare))

    # What must hold

    def pin(self, term: Term | None) -> None:
        self.pinned.update(unknown for unknown, _ in (term.unknowns if term else ()))

    def use_as(self, literal: Value, place: Value) -> None:
        """A literal takes the unit of its place. If it has a name, that is the name's unit."""
        for one in (literal, *literal.items) if literal.origin or literal.items else ():
            if one.origin and not one.term and (term := self.term(place)) and not term.unknowns:
                self.findings.uses.setdefault(one.origin, []).append(term)

    def expect_plain(self, site: Site, value: Value, other: Value = OPAQUE) -> None:
        """It solves nothing, since a fit may take any unit there."""
        term = self.term(value)
        self.pin(term)
        if term and self.as_written(term) not in (None, ONE):
            self.conflict(site, value, other)

    def conflict(
        self, site: Site, left: Value, right: Value = OPAQUE, problem: Problem | None = None
    ) -> None:
        if problem:
            problem.__traceback__ = None  # it would keep every frame alive
        self.findings.is_checked |= site.kind is Kind.FACTOR
        sides = (self.settled(left), self.settled(right))
        self.findings.conflicts.append(Conflict(self.module, site, *sides, problem))

    def declare(
        self,
        node: ast.AST,
        subject: str,
        value: Value,
        statement: Statement,
        *,
        is_part: bool = False,
    ) -> Value:
        """What is known of a value once this has been said of it."""
        wanted, claim = self.stated(statement), statement.claim
        if value.is_literal and (claim.may_be_size or _has_left(value, claim.unit)):
            return value
        self.use_as(value, wanted)
        if value.is_literal and value.number and is_factor(value.number):
            # `FOOT = 0.3048  # [m]` is a length, but is used as a factor.
            return value._replace(known=MEASURE)
        if claim.is_doubtful:
            return value
        if value.number:
            return wanted._replace(number=value.number)
        own, before = self.term(value), len(self.findings.conflicts)
        self.equate(_declaration(node, subject, statement)._replace(is_part=is_part), value, wanted)
        if any(one.problem and one.numbers for one in self.findings.conflicts[before:]):
            return value  # it has been converted, whatever is said of it
        if own and own.reasons and not own.unknowns:
            if len(self.findings.conflicts) > before:
                return self._firmer(value._replace(term=own), wanted)
            if not claim.is_firm and self.ledger.is_firm(own) and own.unit == claim.unit:
                return value
        return wanted

    def suppose(
        self, node: ast.AST, subject: str, value: Value, statement: Statement, message: str = ""
    ) -> None:
        """A weak statement waits for the end of its branch, so that firm ones are solved first."""
        if value.term and not isinstance(node, ast.Constant):
            site = _declaration(node, subject, statement)
            site = site._replace(message=message or site.message)
            self._supposed.append((site, value, statement))

    def conclude(self, start: int = 0) -> None:
        for site, value, statement in self._supposed[start:]:
            # A label on `50 + 5 * step` tells nothing of `step`.
            if not value.factors or self.as_written(self.term(value)):
                self.equate(site, value, self.stated(statement))
        del self._supposed[start:]

    def enter_branch(self) -> Fork:
        """What is solved within holds only there, as a flag may choose another unit elsewhere."""
        return Fork(len(self._supposed), self.system.solved)

    def leave_branch(self, fork: Fork) -> None:
        self.conclude(fork.supposed)
        self.system.forget(fork.solved)

    def _firmer(self, left: Value, right: Value) -> Value:
        """Of two in conflict. If they differ only in size, or are trusted alike, either may be
        the wrong one.
        """
        assert left.term and right.term
        if left.term.unit.dimension == right.term.unit.dimension:
            return OPAQUE
        ranks = [
            (not self.ledger.is_partial(term), self.ledger.is_firm(term))
            for term in (left.term, right.term)
        ]
        return OPAQUE if ranks[0] == ranks[1] else left if ranks[0] > ranks[1] else right

    def equate(self, site: Site, left: Value, right: Value, *, binds: bool = True) -> Value:
        """The value that they have in common, or an opaque one if they can have none."""
        if left.choices:
            for choice in left.choices:
                self.equate(site._replace(is_part=True), choice, right, binds=False)
            return right
        first, second = self.term(left), self.term(right)
        if left.number and first is None and second and self.ledger.is_radians(second):
            self._as_angle(site, left.number, right._replace(term=second))
        if first is None or second is None:
            if first or second:
                self.use_as(*((right, left) if first else (left, right)))
            return left if first else right if second else OPAQUE
        unknowns = () if first.unknowns == second.unknowns else first.times(second, -1).unknowns
        if not unknowns:
            return self._compare(site, left._replace(term=first), right._replace(term=second))
        if all(unknown in self.system.literals for unknown, _ in unknowns):
            if self._is_left_over(site, left._replace(term=first), right._replace(term=second)):
                return right if first.unknowns else left  # it may still convert for another use
        elif not (binds or (first.unknowns and second.unknowns)):
            return left if second.unknowns else right
        line = getattr(site.node, "lineno", 1)
        self.system.solve(first, second, (self.module.path, line))
        return right if first.unknowns else left

    def _as_angle(self, site: Site, number: Constant, place: Value) -> None:
        """A literal takes the unit of its place, but 90 is hardly so many radians."""
        if claim := well_known.suggested_by(number.size, "angle"):
            term = self.told(site.node, claim, well_known.BY_NUMBER, f"{number.value:g}")
            self.conflict(site, Value(term), place)

    def _compare(self, site: Site, left: Value, right: Value) -> Value:
        first, second = left.term, right.term
        assert first and second
        self._note_meeting(first, second)
        try:
            unit = arithmetic.common(
                site.message,
                Operand(first.unit, pending=Pending(left.factors)),
                Operand(second.unit, pending=Pending(right.factors)),
            )
        except Problem as problem:
            self.conflict(site, left, right, problem)
            return self._firmer(left, right)
        self._note_agreement(first, second)
        if unit == first.unit and (first.reasons or unit != second.unit):
            kept = left
        else:
            kept = right if unit == second.unit else Value(first._replace(unit=unit or ONE))
        return kept._replace(factors=constants.shared(left.factors, right.factors))

    def _is_left_over(self, site: Site, left: Value, right: Value) -> bool:
        """Judges the literals, which must be the factor between the two by the checker's model."""
        first, second = left.term, right.term
        assert first and second
        numbers: Numbers = ()
        is_open = False
        for unknown, exponent in first.times(second, -1).unknowns:
            own = self.system.literals[unknown]
            numbers = constants.combined(numbers, own, float(exponent))
            is_open |= not own
        verdict = verdicts.judge(first.unit, Pending(numbers, ((first.unit, 1),)), second.unit)
        if not is_open and first.unit.dimension == second.unit.dimension:
            self._note_meeting(first, second)
        if verdict is None or verdict.doubt:
            doubt = verdict.doubt if verdict else None
            found = Conflict(self.module, site, left, right, doubt, numbers, is_open)
            self.findings.conflicts.append(found)
        elif not is_open:
            self._note_agreement(first, second)
        return bool(verdict and verdict.doubt)

    def is_unknown(self, value: Value) -> bool:
        """Whether nothing at all is known of its unit."""
        if (term := self.term(value)) is None:
            return value == OPAQUE
        is_scaled = value.factors or any(one in self.system.literals for one, _ in term.unknowns)
        return bool(term.unknowns) and not term.reasons and not is_scaled

    def converted(self, node: ast.AST, value: Value, conversion: Conversion) -> Value:
        """A value of unknown unit, after a number that tells what it converts."""
        source = self.statement(node, conversion.source, CONVERTS_FROM, "")
        self.suppose(node, "", value, source, "A value {0:in} is converted as if it were {1:in}")
        return self.stated(self.statement(node, conversion.target, CONVERTS_TO, ""))

    def _note_meeting(self, first: Term, second: Term) -> None:
        if first.reasons and second.reasons and first.reasons != second.reasons:
            self.findings.is_checked = True

    def _note_agreement(self, first: Term, second: Term) -> None:
        if first.reasons != second.reasons:
            tested = PLAIN._replace(reasons=first.reasons).times(Term(reasons=second.reasons), -1)
            self.findings.agreements.add(tuple(number for number, _ in tested.reasons))
