"""What the variables of a rule stand for in one call, and the result with those filled in.

A *pattern* is a unit that may have variables in it, such as `U^2/s`.
"""

from measurand._algebra.equations import substitute
from measurand._algebra.unit import ONE, Unit
from measurand._rules import arithmetic
from measurand._rules.functions.applied import Applied, pending_on_all
from measurand._rules.functions.demands import Demand
from measurand._rules.functions.merging import merged
from measurand._rules.numbers import flow
from measurand._rules.numbers.pending import NOTHING, Pending
from measurand._rules.operands import DIFFERENCE, LOST, PLAIN, Known, Operand
from measurand._rules.signatures import Result, Rule, variable

# The variables that may be a point on a scale, each with the variable for its difference.
POINTS = {variable(letter): variable(f"d{letter}") for letter in "PQ"}

# The value that each variable stands for. One that is missing is a plain number.
Solution = dict[str, Operand]


def is_one_variable(unit: Unit) -> bool:
    """Whether the pattern is a variable alone: `U`, but not `U^2` or `U/s`."""
    return len(unit.variables) == 1 and unit == Unit.base(unit.variables[0][0])


def keeps_unit(rule: Rule) -> bool:
    """Whether the result is in the unit of the first argument, even a point: `round`, `np.mean`."""
    point = Unit.base(variable("P"))
    in_point = [parameter for parameter in rule.parameters if parameter.unit == point]
    is_first_alone = len(in_point) == 1 and in_point[0] == rule.parameters[0]
    return is_first_alone and not in_point[0].variadic and rule.outcome.result.single == (point,)


def solve(name: str, demands: list[Demand]) -> Solution:
    """Each variable's value. Raises Problem if the arguments that give one disagree."""
    solution: Solution = {}
    for key, operands in _values_by_variable(demands).items():
        solution[key] = merged(name, operands)
        if key not in POINTS:
            arithmetic.require_linear(solution[key].unit, f'apply "{name}" to')
    _link_differences(name, solution)
    return solution


def _values_by_variable(demands: list[Demand]) -> dict[str, list[Operand]]:
    """The values that decide each variable: the firm ones, or failing those, the fallbacks."""
    firm: dict[str, list[Operand]] = {}
    fallbacks: dict[str, list[Operand]] = {}
    for parameter, pattern, operands, _ in demands:
        if not is_one_variable(pattern):
            continue
        key = pattern.variables[0][0]
        values = (fallbacks if parameter.fallback else firm).setdefault(key, [])
        for operand in operands:
            is_excused = parameter.or_plain and operand.unit == ONE
            if not operand.fits_any_unit and not is_excused:
                values.append(operand)
            elif operand.is_quantity:  # zeros that have a unit
                fallbacks.setdefault(key, [operand])
    deciding = {key: firm.get(key) or fallbacks.get(key) for key in (*fallbacks, *firm)}
    return {key: values for key, values in deciding.items() if values}


def _link_differences(name: str, solution: Solution) -> None:
    """Works out dP from P, or else P from dP. If both are given, they must agree."""
    for point, difference in POINTS.items():
        if point in solution:
            given = [solution[difference]] if difference in solution else []
            solution[difference] = merged(name, [_difference_of(solution[point]), *given])
        elif difference in solution:
            solution[point] = solution[difference]._replace(known=None)


def _difference_of(value: Operand) -> Operand:
    if value.unit and value.unit.origin:
        return Operand(value.unit.difference, known=Known(value.unit, DIFFERENCE))
    return value


def resolve(pattern: Unit, solution: Solution) -> Unit | None:
    """The unit that the pattern stands for, or None if that of a variable in it is unknown."""
    units = {}
    for key, _ in pattern.variables:
        unit = solution.get(key, PLAIN).unit
        if unit is None:
            return None
        units[key] = unit
    return substitute(pattern, units)


def filled_in(patterns: Result, solution: Solution) -> Applied:
    """The result that a rule's patterns stand for, with what is known of it and pending on it."""
    result = patterns.map(lambda pattern: pattern and resolve(pattern, solution))
    if not result.known and patterns.single and patterns.single[0]:
        result = result._replace(known=_known(patterns.single[0], solution))
    on_single = [_pending(pattern, solution) for pattern in patterns.single]
    on_items = [_pending(pattern, solution) for pattern in patterns.items]
    on_all = pending_on_all(filter(None, on_single or on_items))
    return Applied(result, on_all, on_items=tuple(pending or NOTHING for pending in on_items))


def _known(pattern: Unit, solution: Solution) -> Known | None:
    """The known unit of a plain result: `abs` of a float in degrees is in degrees too."""
    values = {key: solution.get(key, PLAIN) for key, _ in pattern.variables}
    if any(value.known == LOST for value in values.values()):
        return LOST
    if is_one_variable(pattern):
        return values[pattern.variables[0][0]].known
    if not values or not all(value.known and value.unit == ONE for value in values.values()):
        return None
    return flow.of_unit(resolve(pattern, {key: value.own for key, value in values.items()}))


def _pending(pattern: Unit | None, solution: Solution) -> Pending | None:
    """A pending number goes where the unit goes: for `U^2` it is squared.

    None if no argument has a part in the pattern.
    """
    if pattern is None:
        return None
    factors = [(solution[key], power) for key, power in pattern.variables if key in solution]
    if not factors:
        return None
    if is_one_variable(pattern):
        return factors[0][0].pending
    pending = NOTHING
    for value, power in factors:
        pending = pending.times(flow.as_factor(value), power)
    return pending
