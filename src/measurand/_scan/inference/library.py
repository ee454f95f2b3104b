"""The equations of a call of a library's function, from its row in the checker's tables."""

import ast
from collections.abc import Sequence
from typing import NamedTuple

from measurand._algebra.unit import ONE, Unit
from measurand._rules import functions
from measurand._rules.binding import Argument, bind, outcome_of
from measurand._rules.libraries import Entry
from measurand._rules.numbers.constants import Constant
from measurand._rules.numbers.pending import Pending
from measurand._rules.operands import DEGREES, RADIANS, Known, Operand
from measurand._rules.problems import Problem
from measurand._rules.signatures import Outcome, Parameter
from measurand._scan.evidence import facts
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.branches import merge
from measurand._scan.inference.findings import Kind, Site
from measurand._scan.inference.formulas import Operators
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import OPAQUE, Value


class Passed(NamedTuple):
    value: Value
    name: str | None = None
    spread: bool = False
    flag: str | None = None
    depth: int = 0
    has_unit: bool = True
    node: ast.expr | None = None


_Bound = Sequence[tuple[Parameter, Passed]]


class Library:
    def __init__(self, balance: Balance, operators: Operators) -> None:
        self._balance = balance
        self._products, self._sums = operators.products, operators.sums

    def call(self, node: ast.AST, entry: Entry, given: Sequence[Passed]) -> Value:
        bound = bind(entry.rule, given)
        if bound is None:
            return OPAQUE
        outcome, is_certain = outcome_of(entry.rule, bound)
        if (
            outcome.unchecked
            or not is_certain
            or any(one.each or one.gives or one.mixed for one, _ in bound)
            or any(one.loose and one.unit == ONE for one, _ in bound)  # coefficients may have units
        ):
            return OPAQUE
        if outcome.special:
            return (
                self._angle(node, entry, outcome, given[0].value)
                if given and outcome.special != "product"
                else OPAQUE
            )
        if outcome.operation:
            return self._operation(node, outcome.operation, bound)
        solution = self._solve(node, entry, bound)
        if solution is None:
            return OPAQUE
        result = outcome.result
        if result.known:
            return self._known(node, entry, result.known)
        if (
            result.single == (ONE,)
            and bound
            and bound[0][0].unit == ONE
            and not bound[0][0].is_declared
        ):
            return self._products.transcendental(node, bound[0][1].value)
        if result.items and not result.single and not result.container:
            return Value(items=tuple(self._result(node, unit, solution) for unit in result.items))
        return self._result(node, result.single[0], solution) if result.single else OPAQUE

    def _known(self, node: ast.AST, entry: Entry, known: Known) -> Value:
        term = self._balance.told(node, facts.claim_of(known), facts.GIVES, f'"{entry.name}"')
        return Value(term, known=known if known == RADIANS else None)

    def _operation(self, node: ast.AST, operation: tuple[str, str, str], bound: _Bound) -> Value:
        named = {parameter.names[0]: passed.value for parameter, passed in bound}
        left, operator, right = named.get(operation[0]), operation[1], named.get(operation[2])
        if left is None or right is None or operator == "//":
            return OPAQUE
        if operator == "**":
            return self._products.power(node, left, right)
        if operator in ("*", "/"):
            return self._products.product(node, [(left, 1), (right, 1 if operator == "*" else -1)])
        result = self._sums.sum(node, operator, left, right)
        return OPAQUE if operator == "<" else result

    def _angle(self, node: ast.AST, entry: Entry, outcome: Outcome, value: Value) -> Value:
        target = DEGREES if outcome.special == "degrees" else RADIANS
        term = self._balance.term(value)
        if term and not term.unknowns:
            operand = Operand(
                term.unit,
                known=value.known if value.known == RADIANS else None,
                pending=Pending(value.factors),
            )
            try:
                result = functions.result_of(entry.name, entry.rule, [Argument((operand,))])
            except Problem as problem:
                site = Site(node, Kind.FACTOR, callee=entry.name)
                self._balance.conflict(site, value, problem=problem)
                return OPAQUE
            self._balance.findings.is_checked |= bool(term.reasons)
            if result and (unit := result.single[0]) and unit.dimension:
                return Value(term._replace(unit=Unit(unit.dimension, unit.scale)))
        return self._products.angle(node, f'"{entry.name}"', value, target)

    def _solve(self, node: ast.AST, entry: Entry, bound: _Bound) -> dict[str, Value] | None:
        """A value for each variable of the rule. None after a conflict."""
        balance, solution = self._balance, dict[str, Value]()
        for parameter, passed in bound:
            pattern, value = parameter.unit, passed.value
            if pattern is None or value.is_inert or parameter.fallback:
                continue
            if parameter.is_declared:
                if not self._require(node, entry, pattern, passed):
                    return None
            elif functions.is_one_variable(pattern) and not parameter.or_plain:
                key = pattern.variables[0][0]
                # A list of values with several units is more often a record than a mistake.
                value = self._of_list(value) if value.items else value
                before = solution.get(key)
                if before:
                    balance.use_as(before, value)
                    balance.use_as(value, before)
                if before is None or before.is_literal:
                    solution[key] = value
                elif not value.is_literal:
                    message = f'"{entry.name}" needs one unit, but was given {{0}} and {{1}}'
                    had_units = balance.term(before) and balance.term(value)
                    site = Site(node, Kind.ALIKE, message, entry.name)
                    solution[key] = balance.equate(
                        site, before._replace(choices=()), value, binds=False
                    )
                    if had_units and solution[key] == OPAQUE:
                        return None
        return solution

    def _of_list(self, value: Value) -> Value:
        merged = merge(self._balance, value.items)
        is_record = any(self._balance.is_unknown(item) for item in value.items)
        return OPAQUE if is_record and self._balance.unit(merged) else merged

    def _require(self, node: ast.AST, entry: Entry, unit: Unit, passed: Passed) -> bool:
        """False after a conflict."""
        balance, name, value = self._balance, f'"{entry.name}"', passed.value
        if balance.term(value) is None and not (value.number and unit == ONE):
            return True
        wanted = balance.told(node, facts.exactly(unit, is_radians=unit == ONE), facts.TAKES, name)
        needs = "radians" if unit == ONE else "{1}"
        site = Site(node, Kind.NEEDED, f"{name} needs {needs}, not {{0}}", entry.name, passed.node)
        return balance.equate(site, value, Value(wanted)) != OPAQUE

    def _result(self, node: ast.AST, pattern: Unit | None, solution: dict[str, Value]) -> Value:
        if pattern is None:
            return OPAQUE
        if functions.is_one_variable(pattern) and (value := solution.get(pattern.variables[0][0])):
            return value if value.number else Value(value.term, None, value.factors, value.known)
        term = Term(pattern.without_variables)
        points = {step: point for point, step in functions.POINTS.items()}
        for key, exponent in pattern.variables:
            value = solution.get(key) or solution.get(points.get(key, "")) or OPAQUE
            if value.is_literal and len(pattern.variables) == 1:
                return self._products.power(node, value, Value(number=Constant(float(exponent))))
            own = self._balance.term(value)
            if own is None or (own.unit.origin and key not in points):
                if own:
                    self._balance.conflict(Site(node, Kind.POINT), value)
                return OPAQUE
            term = term.times(own, exponent)
        return Value(term) if pattern.variables or pattern == ONE else OPAQUE
