"""The equations of one body: where two values must have one unit, and what comes of it."""

import ast
from pathlib import Path
from typing import NamedTuple

from measurand._algebra.unit import ONE, Unit
from measurand._rules import arithmetic
from measurand._rules.numbers import constants, verdicts
from measurand._rules.numbers.constants import Numbers
from measurand._rules.numbers.factors import is_factor, size
from measurand._rules.numbers.pending import Pending
from measurand._rules.operands import Operand
from measurand._rules.problems import Problem
from measurand._scan.definitions import Module
from measurand._scan.evidence import constants as well_known
from measurand._scan.evidence.factors import CONVERTS_FROM, CONVERTS_TO, Conversion
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.inference.findings import Conflict, Findings, Kind, Site
from measurand._scan.inference.ledger import Ledger
from measurand._scan.inference.terms import MAX_UNKNOWNS, Step, System, Term
from measurand._scan.inference.values import MEASURE, OPAQUE, Value


class Fork(NamedTuple):
    """How many statements were supposed, and how much was solved, before a branch."""

    supposed: int
    solved: int


def _is_converted_from(literal: Value, unit: Unit) -> bool:
    """Whether the literal has already left this unit, as in `15 * 60  # minutes`."""
    to_si = size(unit.scale)
    return to_si != 1 and any(factor.matches(to_si) for factor in literal.factors[1:])


def _declaration(node: ast.AST, subject: str, statement: Statement) -> Site:
    message = f"{subject} is {{0:in}}, but is {statement.source.verb} as {{1}}"
    return Site(node, Kind.DECLARATION, message)


class Balance:
    """Solves the equations of one body, and keeps those that fail in `findings`."""

    def __init__(self, ledger: Ledger, module: Module) -> None:
        self.ledger = ledger
        self.module = module
        self.system = System()
        self.findings = Findings()
        self.pinned: set[int] = set()  # unknowns that are used as only a plain number can be
        self._supposed: list[tuple[Site, Value, Statement]] = []

    # What is known

    def told(self, node: ast.AST, claim: Claim, source: Source, subject: str) -> Term:
        """The term for what an expression itself says: `math.degrees` gives degrees."""
        return self.ledger.term(self.statement(node, claim, source, subject))

    def statement(self, node: ast.AST, claim: Claim, source: Source, subject: str) -> Statement:
        return Statement(claim, source, subject, *self.place_of(node))

    def place_of(self, node: ast.AST) -> tuple[Path, int]:
        return self.module.path, getattr(node, "lineno", 1)

    def term(self, value: Value) -> Term | None:
        """Its term, with what is solved so far put in. None if it has too many unknowns."""
        if (term := value.term) is None or not term.unknowns:
            return term
        term = self.system.resolve(term)
        return term if len(term.unknowns) <= MAX_UNKNOWNS else None

    def unit(self, value: Value) -> Unit | None:
        """Its unit, if that is wholly known."""
        term = self.term(value)
        return term.unit if term and not term.unknowns else None

    def as_written(self, term: Term | None) -> Unit | None:
        """A term's unit if every literal is a plain number, as the plugin takes them to be."""
        is_settled = term and all(unknown in self.system.literals for unknown, _ in term.unknowns)
        return term.unit if term and is_settled else None

    def numbers_in(self, value: Value) -> Numbers:
        """All the literals that have scaled it, and that no stated unit has accounted for."""
        term, numbers = self.term(value), value.factors
        for unknown, exponent in term.unknowns if term else ():
            literals = self.system.literals.get(unknown, ())
            numbers = constants.combined(numbers, literals, float(exponent))
        return numbers

    def settled(self, value: Value) -> Value:
        """The value with what is solved so far put in, so that this outlives a branch."""
        if value.items:
            return value._replace(items=tuple(self.settled(item) for item in value.items))
        return value.with_term(self.term(value)) if value.term and value.term.unknowns else value

    def step(self, node: ast.AST, text: str, term: Term) -> Term:
        """Notes a place that the unit has come through."""
        return term.through(Step(*self.place_of(node), text, term.bare))

    # What must hold

    def pin(self, term: Term | None) -> None:
        """Notes that its unknowns are used as only plain numbers can be."""
        if term:
            self.pinned.update(unknown for unknown, _ in term.unknowns)

    def use_as(self, literal: Value, place: Value) -> None:
        """A literal takes the unit of its place. If it has a name, that is the name's unit."""
        for value in (literal, *literal.items):
            if value.origin and not value.term:
                term = self.term(place)
                if term and not term.unknowns:
                    self.findings.uses.setdefault(value.origin, []).append(term)

    def expect_plain(self, site: Site, value: Value, other: Value = OPAQUE) -> None:
        """Records a conflict if the value has a unit. Solves nothing, as a fit may take any."""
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
        wanted, claim = self.ledger.value(statement), statement.claim
        if value.is_literal and (claim.may_be_size or _is_converted_from(value, claim.unit)):
            return value
        self.use_as(value, wanted)
        if value.is_literal and value.number and is_factor(value.number):
            # `FOOT = 0.3048  # [m]` is a length, but is used as a factor.
            return value._replace(known=MEASURE)
        if claim.is_doubtful:
            return value
        if value.number:
            return wanted._replace(number=value.number)
        site = _declaration(node, subject, statement)._replace(is_part=is_part)
        return self._reconciled(site, value, wanted, claim)

    def _reconciled(self, site: Site, value: Value, wanted: Value, claim: Claim) -> Value:
        """Equates a value with what is claimed of it, and gives the one to go on with."""
        term, before = self.term(value), len(self.findings.conflicts)
        self.equate(site, value, wanted)
        conflicts = self.findings.conflicts[before:]
        if any(conflict.problem and conflict.numbers for conflict in conflicts):
            return value  # it has been converted, whatever is said of it
        if term is None or not term.is_stated:
            return wanted
        if conflicts:
            return self._firmer(value.with_term(term), wanted)
        is_firmer = not claim.is_firm and self.ledger.is_firm(term) and term.unit == claim.unit
        return value if is_firmer else wanted

    def suppose(
        self, node: ast.AST, subject: str, value: Value, statement: Statement, message: str = ""
    ) -> None:
        """A weak statement waits for the end of its branch, so that firm ones are solved first."""
        if value.term and not isinstance(node, ast.Constant):
            site = _declaration(node, subject, statement)
            site = site._replace(message=message or site.message)
            self._supposed.append((site, value, statement))

    def conclude(self, start: int = 0) -> None:
        """Makes the equations that are supposed, but for the first `start` of them."""
        for site, value, statement in self._supposed[start:]:
            # A label on `50 + 5 * step` tells nothing of `step`.
            if not value.factors or self.as_written(self.term(value)):
                self.equate(site, value, self.ledger.value(statement))
        del self._supposed[start:]

    def enter_branch(self) -> Fork:
        """What is solved within holds only there, as a flag may choose another unit elsewhere."""
        return Fork(len(self._supposed), self.system.solved)

    def leave_branch(self, fork: Fork) -> None:
        self.conclude(fork.supposed)
        self.system.forget(fork.solved)

    def _firmer(self, left: Value, right: Value) -> Value:
        """The one of two values in conflict to go on with.

        Opaque if they differ only in size, or are trusted alike, since either may then be wrong.
        """
        assert left.term and right.term
        if left.term.unit.dimension == right.term.unit.dimension:
            return OPAQUE
        left_rank, right_rank = self._rank(left.term), self._rank(right.term)
        if left_rank == right_rank:
            return OPAQUE
        return left if left_rank > right_rank else right

    def _rank(self, term: Term) -> tuple[bool, bool]:
        return not self.ledger.is_partial(term), self.ledger.is_firm(term)

    def equate(self, site: Site, left: Value, right: Value, *, binds: bool = True) -> Value:
        """The value that they have in common, or an opaque one if they can have none.

        Without `binds`, a known side does not give its unit to an unknown one.
        """
        if left.choices:
            for choice in left.choices:
                self.equate(site._replace(is_part=True), choice, right, binds=False)
            return right
        first, second = self.term(left), self.term(right)
        if first and second:
            solved = (left.with_term(first), right.with_term(second))
            if first.unknowns == second.unknowns:
                return self._compare(site, *solved)
            self._solve(site, *solved, binds=binds)
            return right if first.unknowns else left
        if first:
            self.use_as(right, left)
            return left
        if second:
            self._check_angle(site, left, right.with_term(second))
            self.use_as(left, right)
            return right
        return OPAQUE

    def _solve(self, site: Site, left: Value, right: Value, *, binds: bool) -> None:
        """Equates two values whose unknowns differ."""
        first, second = left.term, right.term
        assert first and second
        unknowns = first.times(second, -1).unknowns
        if all(unknown in self.system.literals for unknown, _ in unknowns):
            # A conversion that is left over stays open, as it may convert for another use.
            solves = not self._judge_literals(site, left, right)
        else:
            solves = binds or bool(first.unknowns and second.unknowns)
        if solves:
            self.system.solve(first, second, self.place_of(site.node))

    def _check_angle(self, site: Site, literal: Value, place: Value) -> None:
        """A literal takes the unit of its place, but 90 is hardly so many radians."""
        number = literal.number
        if not (number and place.term and self.ledger.is_radians(place.term)):
            return
        if claim := well_known.suggested_by(number.size, "angle"):
            term = self.told(site.node, claim, well_known.BY_NUMBER, f"{number.value:g}")
            self.conflict(site, Value(term), place)

    def _compare(self, site: Site, left: Value, right: Value) -> Value:
        """Equates two values with nothing to solve for, by the checker's own rule."""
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
        elif unit == second.unit:
            kept = right
        else:
            kept = Value(first._replace(unit=unit or ONE))
        return kept._replace(factors=constants.shared(left.factors, right.factors))

    def _judge_literals(self, site: Site, left: Value, right: Value) -> bool:
        """Records a conflict unless the literals between two values are the factor between them.

        Gives whether they are a conversion that is left over, by the checker's model.
        """
        first, second = left.term, right.term
        assert first and second
        numbers, has_unknown = self._literals_of(first.times(second, -1))
        verdict = verdicts.judge(first.unit, Pending(numbers, ((first.unit, 1),)), second.unit)
        doubt = verdict.doubt if verdict else None
        if not has_unknown and first.unit.dimension == second.unit.dimension:
            self._note_meeting(first, second)
        if verdict is None or doubt:
            conflict = Conflict(self.module, site, left, right, doubt, numbers, has_unknown)
            self.findings.conflicts.append(conflict)
        elif not has_unknown:
            self._note_agreement(first, second)
        return bool(doubt)

    def _literals_of(self, term: Term) -> tuple[Numbers, bool]:
        """The numbers that its unknowns are the units of, and whether one of them is not known."""
        numbers: Numbers = ()
        has_unknown = False
        for unknown, exponent in term.unknowns:
            literals = self.system.literals[unknown]
            numbers = constants.combined(numbers, literals, float(exponent))
            has_unknown |= not literals
        return numbers, has_unknown

    def is_unknown(self, value: Value) -> bool:
        """Whether nothing at all is known of its unit, and no number has scaled it."""
        if (term := self.term(value)) is None:
            return value == OPAQUE
        if not term.unknowns or term.reasons or value.factors:
            return False
        return not any(unknown in self.system.literals for unknown, _ in term.unknowns)

    def converted(self, node: ast.AST, value: Value, conversion: Conversion) -> Value:
        """What a value of unknown unit becomes, by a number that tells what it converts."""
        source = self.statement(node, conversion.source, CONVERTS_FROM, "")
        self.suppose(node, "", value, source, "A value {0:in} is converted as if it were {1:in}")
        return self.ledger.value(self.statement(node, conversion.target, CONVERTS_TO, ""))

    def _note_meeting(self, first: Term, second: Term) -> None:
        if first.reasons and second.reasons and first.reasons != second.reasons:
            self.findings.is_checked = True

    def _note_agreement(self, first: Term, second: Term) -> None:
        if first.reasons != second.reasons:
            tested = Term(reasons=first.reasons).times(Term(reasons=second.reasons), -1)
            self.findings.agreements.add(tuple(number for number, _ in tested.reasons))
