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
from measurand._rules.signatures import Outcome, Parameter, Result
from measurand._scan.evidence import facts
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.branches import merge
from measurand._scan.inference.findings import Kind, Site
from measurand._scan.inference.formulas import Operators
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import OPAQUE, Value


class Passed(NamedTuple):
    """One argument of a call, with what `_rules/binding.py` needs to know of it."""

    value: Value
    name: str | None = None  # its keyword
    spread: bool = False  # passed with * or **
    flag: str | None = None  # a constant or a class as a rule would name it: "True", "bool"
    depth: int = 0  # 2 for a list of lists; the scanner tells no other depths apart
    has_unit: bool = True  # any value may have one
    node: ast.expr | None = None  # what a fix would convert; None for a tuple or a list


_LONGEST_VECTOR = 4
_Bound = Sequence[tuple[Parameter, Passed]]
_Solution = dict[str, Value]  # for each variable of a rule
# For the variable of a difference, that of the points which it is between.
_POINTS_OF_STEPS = {step: point for point, step in functions.POINTS.items()}


class Library:
    def __init__(self, balance: Balance, operators: Operators) -> None:
        self._balance = balance
        self._products, self._sums = operators.products, operators.sums

    def call(self, node: ast.AST, entry: Entry, given: Sequence[Passed]) -> Value:
        bound = bind(entry.rule, given)
        if bound is None or any(_is_too_intricate(parameter) for parameter, _ in bound):
            return OPAQUE
        outcome, is_certain = outcome_of(entry.rule, bound)
        if outcome.unchecked or not is_certain or outcome.special == "product":
            return OPAQUE
        if outcome.special:
            return self._angle(node, entry, outcome, given[0].value) if given else OPAQUE
        if outcome.operation:
            return self._operation(node, outcome.operation, bound)
        return self._by_signature(node, entry, outcome.result, bound)

    def _by_signature(self, node: ast.AST, entry: Entry, result: Result, bound: _Bound) -> Value:
        """The usual kind of rule, which has a pattern for each parameter and for the result."""
        solution = self._solve(node, entry, bound)
        if solution is None:
            return OPAQUE
        if result.known:
            return self._known(node, entry, result.known)
        if _is_transcendental(result, bound):
            _, argument = bound[0]
            return self._products.transcendental(node, argument.value)
        if result.single:
            return self._result(node, result.single[0], solution)
        if result.container:
            return OPAQUE
        return Value(items=tuple(self._result(node, unit, solution) for unit in result.items))

    def _known(self, node: ast.AST, entry: Entry, known: Known) -> Value:
        """A result whose unit the rule names, as that of `time.time`."""
        term = self._balance.told(node, facts.claim_of(known), facts.GIVES, f'"{entry.name}"')
        return Value(term, known=known if known == RADIANS else None)

    def _operation(self, node: ast.AST, operation: tuple[str, str, str], bound: _Bound) -> Value:
        """A function that is an operator by another name, as `np.add` is."""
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
        """A call of `degrees` or `radians`, or of one of their other names."""
        target = DEGREES if outcome.special == "degrees" else RADIANS
        term = self._balance.term(value)
        if term and not term.unknowns:
            known = RADIANS if value.known == RADIANS else None
            operand = Operand(term.unit, known=known, pending=Pending(value.factors))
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

    def _solve(self, node: ast.AST, entry: Entry, bound: _Bound) -> _Solution | None:
        """Holds each argument to its parameter's pattern. None after a conflict."""
        solution: _Solution = {}
        for parameter, passed in bound:
            pattern = parameter.unit
            if pattern is None or passed.value.is_inert or parameter.fallback:
                continue
            if parameter.is_declared:
                if not self._require(node, entry, pattern, passed):
                    return None
            elif functions.is_one_variable(pattern) and not parameter.or_plain:
                variable = pattern.variables[0][0]
                common = self._common(node, entry, solution.get(variable), passed.value)
                if common is None:
                    return None
                solution[variable] = common
        return solution

    def _common(
        self, node: ast.AST, entry: Entry, earlier: Value | None, value: Value
    ) -> Value | None:
        """What an argument shares with those before it that need its unit. None on a conflict."""
        balance = self._balance
        if value.items:
            value = self._of_list(value)
        if earlier is None:
            return value
        balance.use_as(earlier, value)
        balance.use_as(value, earlier)
        if earlier.is_literal:
            return value
        if value.is_literal:
            return earlier
        had_units = balance.term(earlier) and balance.term(value)
        message = f'"{entry.name}" needs one unit, but was given {{0}} and {{1}}'
        site = Site(node, Kind.ALIKE, message, entry.name)
        common = balance.equate(site, earlier._replace(choices=()), value, binds=False)
        return None if had_units and common == OPAQUE else common

    def _of_list(self, value: Value) -> Value:
        """Any item of a list. One with several units is more often a record than a mistake."""
        merged = merge(self._balance, value.items)
        is_record = any(self._balance.is_unknown(item) for item in value.items)
        if len(value.items) > _LONGEST_VECTOR:  # such as a table whose other columns are zeros
            is_record |= not all(map(self._balance.unit, value.items))
        return OPAQUE if is_record and self._balance.unit(merged) else merged

    def _require(self, node: ast.AST, entry: Entry, unit: Unit, passed: Passed) -> bool:
        """Holds an argument to the unit that the rule names. Gives False after a conflict."""
        balance, name, value = self._balance, f'"{entry.name}"', passed.value
        if balance.term(value) is None and not (value.number and unit == ONE):
            return True
        wanted = balance.told(node, facts.exactly(unit, is_radians=unit == ONE), facts.TAKES, name)
        needs = "radians" if unit == ONE else "{1}"
        site = Site(node, Kind.NEEDED, f"{name} needs {needs}, not {{0}}", entry.name, passed.node)
        return balance.equate(site, value, Value(wanted)) != OPAQUE

    def _result(self, node: ast.AST, pattern: Unit | None, solution: _Solution) -> Value:
        """The pattern of a result, with the solution put in."""
        if pattern is None:
            return OPAQUE
        if not pattern.variables:
            return Value(Term(pattern.without_variables)) if pattern == ONE else OPAQUE
        if functions.is_one_variable(pattern) and (value := solution.get(pattern.variables[0][0])):
            return value if value.number else Value(value.term, None, value.factors, value.known)
        return self._product(node, pattern, solution)

    def _product(self, node: ast.AST, pattern: Unit, solution: _Solution) -> Value:
        """A result that is made of powers of the arguments, as that of `sqrt` or `dot` is."""
        product = Term(pattern.without_variables)
        for variable, exponent in pattern.variables:
            points = _POINTS_OF_STEPS.get(variable, "")
            value = solution.get(variable) or solution.get(points, OPAQUE)
            if value.is_literal and len(pattern.variables) == 1:
                return self._products.power(node, value, Value(number=Constant(float(exponent))))
            term = self._balance.term(value)
            if term is None:
                return OPAQUE
            if term.unit.origin and not points:
                self._balance.conflict(Site(node, Kind.POINT), value)
                return OPAQUE
            product = product.times(term, exponent)
        return Value(product)


def _is_too_intricate(parameter: Parameter) -> bool:
    """Whether it takes a function, items in several units, or coefficients that may have units."""
    takes_coefficients = parameter.loose and parameter.unit == ONE
    return bool(parameter.each or parameter.gives or parameter.mixed or takes_coefficients)


def _is_transcendental(result: Result, bound: _Bound) -> bool:
    """Whether it makes a plain number of a plain number, as `exp` does. `sin` needs radians."""
    if result.single != (ONE,) or not bound:
        return False
    parameter, _ = bound[0]
    return parameter.unit == ONE and not parameter.is_declared
