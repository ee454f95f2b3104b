"""The result that one outcome of a rule gives for its bound arguments."""

from measurand._algebra.unit import ONE, Unit
from measurand._rules import arithmetic
from measurand._rules.binding import Bound
from measurand._rules.functions import variables
from measurand._rules.functions.applied import Applied
from measurand._rules.functions.demands import Demand, check, demands_of_call, demands_on
from measurand._rules.functions.merging import merged
from measurand._rules.functions.specials import SPECIALS
from measurand._rules.functions.variables import Solution
from measurand._rules.numbers.pending import UNTRACED
from measurand._rules.problems import first_doubt
from measurand._rules.signatures import UNKNOWN_RESULT, Outcome, Result, Rule


def evaluate(name: str, rule: Rule, outcome: Outcome, bound: Bound) -> Applied:
    """Checks the arguments, and gives the result. Raises Problem."""
    if outcome.special:
        operands = [merged(name, argument.operands) for _, argument in bound if argument.operands]
        return SPECIALS[outcome.special](name, operands)
    if outcome.operation:
        return _by_operator(name, outcome.operation, bound)
    return _by_variables(name, rule, outcome.result, bound)


# A result that is a unit: `x: U, y: V -> U V`


def _by_variables(name: str, rule: Rule, result: Result, bound: Bound) -> Applied:
    demands = demands_of_call(name, rule, bound)
    solution = variables.solve(name, demands)
    doubts = [value.doubt for value in solution.values()]
    for demand in demands:
        if not variables.is_one_variable(demand.pattern):  # solving has checked the rest
            doubts.append(check(name, demand, variables.resolve(demand.pattern, solution)))
    if _hides_units(rule, bound) or _has_plain_bounds(bound, demands, solution):
        return Applied(result.with_unknown_units())
    return variables.filled_in(result, solution)._replace(doubt=first_doubt(doubts))


def _hides_units(rule: Rule, bound: Bound) -> bool:
    """Whether an argument that may mix units is given, or a function of plain numbers."""
    if any(parameter.mixed and argument.operands for parameter, argument in bound):
        return True
    may_be_plain = any(parameter.gives and parameter.or_plain for parameter in rule.parameters)
    return may_be_plain and not any(argument.maps for _, argument in bound)


def _has_plain_bounds(bound: Bound, demands: list[Demand], solution: Solution) -> bool:
    """Whether a solver is given a function of quantities, but plain numbers to try it on.

    The author then takes the units off by hand, so the answer may be used as a plain number too.
    """
    taken = {pattern for parameter, _ in bound if parameter.gives for pattern in parameter.takes}
    for demand in demands:
        is_bound = demand.pattern in taken and not demand.parameter.gives
        if not is_bound or variables.resolve(demand.pattern, solution) == ONE:
            continue
        if any(operand.unit == ONE and not operand.fits_any_unit for operand in demand.operands):
            return True
    return False


# A result that is an operation: `a: any, b: any -> a * b`


def _by_operator(name: str, operation: tuple[str, str, str], bound: Bound) -> Applied:
    left_name, operator, right_name = operation
    _check_options(name, bound, (left_name, right_name))
    arguments = {parameter.names[0]: argument for parameter, argument in bound}
    if left_name not in arguments or right_name not in arguments:
        return Applied(UNKNOWN_RESULT)
    left = merged(name, arguments[left_name].operands)
    right = merged(name, arguments[right_name].operands)
    if right.unit:
        _check_stand_ins(name, bound, left.unit, right.unit)
    if unit := arithmetic.change_of_scale(operator, left, right):
        return Applied(Result((unit,)), UNTRACED)
    value = arithmetic.operate(operator, left, right, arguments[right_name].constant)
    if operator in arithmetic.COMPARISONS:
        return Applied(Result(), doubt=value.doubt)
    return Applied(Result((value.unit,), known=value.known), value.pending, value.doubt)


def _check_options(name: str, bound: Bound, sides: tuple[str, str]) -> None:
    """Checks the arguments that are no side of the operator."""
    for parameter, argument in bound:
        if parameter.names[0] not in sides:
            for demand in demands_on(parameter, argument):
                check(name, demand, demand.pattern)


def _check_stand_ins(name: str, bound: Bound, left: Unit | None, right: Unit) -> None:
    """An `operand` parameter, such as a fill value, may have the unit of either side."""
    for parameter, argument in bound:
        if parameter.is_operand:
            unlike_right = tuple(
                operand for operand in argument.operands if not arithmetic.reaches(operand, right)
            )
            check(name, Demand(parameter, ONE, unlike_right, argument.name), left)
