"""The equations of one function: where two values must have one unit, and what comes of it."""

import ast
import itertools
import math
from collections.abc import Sequence

from measurand._algebra.unit import ONE, Unit
from measurand._rules import arithmetic
from measurand._rules.numbers import constants, factors, verdicts
from measurand._rules.numbers.constants import Constant
from measurand._rules.numbers.pending import Pending
from measurand._rules.operands import RADIANS, Operand
from measurand._rules.problems import Code, Problem
from measurand._scan.equations.values import ABSOLUTE, COUNT, INERT, OPAQUE, Value
from measurand._scan.program import Module
from measurand._scan.solving.conflicts import Conflict, Ledger
from measurand._scan.solving.system import MAX_UNKNOWNS, System, Term
from measurand._scan.stated import values as known_values
from measurand._scan.stated.statement import Statement

_MAX_CHOICES = 6
_ALIKE = 1e-5  # as mmHg and Torr are


class Balance:
    def __init__(self, ledger: Ledger, module: Module) -> None:
        self.ledger = ledger
        self.module = module
        self.system = System()
        self.is_checked = False  # whether two stated units have met
        self.is_fitted = False  # whether the formula holds only in the units stated
        self.is_faulty = False
        self.pinned: set[int] = set()  # unknowns that are used as only a plain number can be

    def stated(self, statement: Statement) -> Value:
        claim = statement.claim
        return Value(self.ledger.term(statement), known=RADIANS if claim.is_radians else ABSOLUTE)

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

    def pin(self, term: Term | None) -> None:
        self.pinned.update(unknown for unknown, _ in (term.unknowns if term else ()))

    def demand(self, literal: Value, place: Value) -> None:
        """A literal takes the unit of its place. If it has a name, that can be written down."""
        for one in (literal, *literal.items):
            if one.origin and not one.term and (term := self.term(place)) and not term.unknowns:
                self.ledger.demands.setdefault(one.origin, []).append(term)

    def expect_plain(self, node: ast.AST, term: Term | None) -> None:
        """Where only a plain number makes sense, unless the formula is a fit."""
        self.pin(term)
        if term and self.as_written(term) not in (None, ONE):
            if not term.unknowns and self.ledger.inverted_factor(term):
                message = "This group is {0:in}; it would be plain if one factor were inverted"
                self.conflict(node, Problem(Code.MISMATCH, message, term.unit), term)
            else:
                self.is_fitted = True

    def conflict(self, node: ast.AST, problem: Problem, *sides: Term) -> None:
        if self.ledger.is_founded(*sides):
            self.is_faulty = True
            source = self.module.source
            place = source.place_of(node)
            if not source.is_ignored(place, problem.code):
                self.ledger.conflicts.append(Conflict(place, problem, sides))

    def equate(
        self, node: ast.AST, message: str, left: Value, right: Value, *, binds: bool = True
    ) -> Value:
        """The value that they have in common, or an opaque one after a conflict."""
        if left.choices:
            for choice in left.choices:
                self.equate(node, message, choice, right, binds=False)
            return right
        first, second = self.term(left), self.term(right)
        if first is None or second is None:
            self.demand(*((right, left) if first else (left, right)))
            return left if first else right if second else OPAQUE
        is_alike = first.unknowns == second.unknowns
        unknowns = () if is_alike else first.times(second, -1).unknowns
        if not unknowns:
            return self._compare(node, message, (left, first), (right, second))
        if all(unknown in self.system.literals for unknown, _ in unknowns):
            if not self._check_literals(node, message, first, second, unknowns):
                return OPAQUE
        elif _may_imply(left, right) or not (binds or (first.unknowns and second.unknowns)):
            return left if second.unknowns else right
        self.system.solve(first, second)
        return right if first.unknowns else left

    def _compare(
        self, node: ast.AST, message: str, left: tuple[Value, Term], right: tuple[Value, Term]
    ) -> Value:
        (one, first), (other, second) = left, right
        if first.reasons and second.reasons and first.reasons != second.reasons:
            self.is_checked = True
        try:
            operands = (
                Operand(term.unit, pending=Pending(value.factors)) for value, term in (left, right)
            )
            unit = arithmetic.common(message, *operands)
        except Problem as problem:
            if first.unknowns or _is_excused(left, right):
                self.is_fitted = True
            else:
                self.conflict(node, problem, first, second)
            return OPAQUE
        self.ledger.confirm(first, second)
        is_first = unit == first.unit and (first.reasons or unit != second.unit)
        kept = (
            one
            if is_first
            else other
            if unit == second.unit
            else Value(first._replace(unit=unit or ONE))
        )
        return kept._replace(factors=constants.shared(one.factors, other.factors))

    def _check_literals(
        self,
        node: ast.AST,
        message: str,
        first: Term,
        second: Term,
        unknowns: Sequence[tuple[int, object]],
    ) -> bool:
        """A literal may have any unit. But one that is a factor upside down has not."""
        if first.unit == second.unit:
            return True
        written: tuple[Constant, ...] = ()
        for unknown, exponent in first.times(second, -1).unknowns:
            written = constants.combined(written, self.system.literals[unknown], float(exponent))
        if verdicts.converts(written, first.unit, second.unit):
            return True
        exact = factors.ratio(first.unit, second.unit)
        if exact and len(unknowns) == 1 and _is_botched(written, factors.size(exact)):
            advice = f"; the factor from the first to the second is {factors.size(exact):.9g}"
            self.conflict(
                node,
                Problem(Code.MISMATCH, message + advice, first.unit, second.unit),
                first,
                second,
            )
            return False
        if self.ledger.inverted_factor(first.times(second, -1)):
            self.conflict(
                node, Problem(Code.MISMATCH, message, first.unit, second.unit), first, second
            )
            return False
        self.is_fitted |= exact is None or not written or ONE in (first.unit, second.unit)
        return True

    def merge(self, values: Sequence[Value]) -> Value:
        """What a name holds after branches that gave it these. Nothing is concluded from them."""
        found = [one for value in values for one in value.choices or [value] if not one.is_inert]
        if not found:
            return INERT
        if all(one[:-1] == found[0][:-1] for one in found):  # wherever a literal got its name
            return found[0]
        if len({len(one.items) for one in found}) == 1 and found[0].items:
            return Value(
                items=tuple(map(self.merge, zip(*(one.items for one in found), strict=True)))
            )
        firm = [one._replace(term=self.term(one)) for one in found if not one.number or one.term]
        for literal, other in itertools.product([one for one in found if one.origin], firm[:1]):
            self.demand(literal, other)
        if not firm:
            return (
                Value(self.system.unknown(()))
                if any(one.number.value for one in found if one.number)
                else found[0]
            )
        concrete = {
            one.term.unit: one for one in reversed(firm) if one.term and not one.term.unknowns
        }
        if len({one.term and one.term[:2] for one in firm}) == 1:
            same = len({one.known for one in firm}) == 1
            return Value(firm[0].term, known=firm[0].known if same else None)
        dimensions = [unit.dimension for unit in concrete]
        # The same dimension in another size is a unit that a flag chooses.
        is_rescaled = any(
            one.term and one.term.unknowns and one.term.reasons == kept.term.reasons  # type: ignore[union-attr]
            for one in firm
            for kept in concrete.values()
        )
        if not concrete or len(set(dimensions)) < len(dimensions) or is_rescaled:
            return OPAQUE
        if len(concrete) > 1:
            return Value(choices=tuple(concrete.values())[:_MAX_CHOICES])
        only = next(iter(concrete.values()))
        # Beside a value of unknown unit, an angle or a temperature may have been converted.
        is_convertible = only.term and (not only.term.unit.dimension or only.term.unit.origin)
        return (
            Value(choices=(only,))
            if is_convertible and only.term and only.term.unit != ONE
            else Value(only.term)
        )


def _is_excused(left: tuple[Value, Term], right: tuple[Value, Term]) -> bool:
    (one, first), (other, second) = left, right
    if COUNT in (one.known, other.known):
        return True
    if first.unit.difference == second.unit.difference:
        # A difference in kelvins may well be documented in degrees Celsius.
        step = one if second.unit.origin else other
        return step.known != ABSOLUTE
    quotient = first.unit / second.unit
    if (
        quotient != ONE
        and not quotient.dimension
        and abs(factors.size(quotient.scale) - 1) < _ALIKE
    ):
        return not first.unit.origin and not second.unit.origin
    turns = quotient.scale.pi_exponent
    if turns and not quotient.dimension and (first.unit.dimension or turns not in (1, -1)):
        return math.isclose(factors.size(quotient.scale), math.tau**turns)  # counted as plain
    written = constants.combined(one.factors, other.factors, -1)
    return any(
        verdicts.converts(
            written,
            Unit((first.unit * implied).dimension, (first.unit * implied).scale),
            second.unit,
        )
        for implied in known_values.implied_units()
    )


def _may_imply(left: Value, right: Value) -> bool:
    """In `angle - minutes / 4`, nothing shows that the two are alike."""
    written = constants.combined(left.factors, right.factors, -1)
    return len(written) == 1 and written[0].value in known_values.implied_numbers()


def _is_botched(written: tuple[Constant, ...], exact: float) -> bool:
    """Whether the literals are the inverse of the factor, and nothing else."""
    product = next(constants.subsets(written), None)
    return bool(exact) and exact != 1 and product is not None and product[0].matches(1 / exact)
