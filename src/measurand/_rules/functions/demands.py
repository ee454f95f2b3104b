"""The unit that a rule asks of each argument, and the check of an argument against it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from measurand._algebra.unit import ONE, Unit
from measurand._rules import arithmetic
from measurand._rules.binding import Argument, Bound
from measurand._rules.functions import sampling
from measurand._rules.numbers.constants import PI, TAU
from measurand._rules.numbers.pending import RADIAN
from measurand._rules.operands import DEGREE, RADIANS, UNKNOWN, Operand
from measurand._rules.problems import Code, Problem, first_doubt
from measurand._rules.signatures import Parameter, Rule


class Demand(NamedTuple):
    """A unit that a parameter names, with the values that must have it."""

    parameter: Parameter
    pattern: Unit  # which may have variables in it: `U/s`
    operands: tuple[Operand, ...]
    keyword: str | None  # by which a message can name the argument


def demands_of_call(name: str, rule: Rule, bound: Bound) -> list[Demand]:
    """The demands on its arguments, and then on the defaults. Raises Problem for a default."""
    demands = [
        demand for parameter, argument in bound for demand in demands_on(parameter, argument)
    ]
    for default in _defaults(rule, bound):
        _check_default(name, default, demands)
        demands.append(default)
    return demands


def demands_on(parameter: Parameter, argument: Argument) -> list[Demand]:
    """Mostly one. A pair has two, and a function has one for each argument and for its result."""
    if parameter.unit is None:
        return []
    operands, keyword = argument.operands, argument.name
    if parameter.gives:
        sides = zip((*parameter.takes, parameter.gives), argument.maps, strict=False)
        return [Demand(parameter, unit, (side,), keyword) for unit, side in sides if side]
    if parameter.second:
        first, second = argument.items if len(argument.items) == 2 else (operands, operands)
        return [
            Demand(parameter, parameter.unit, first, keyword),
            Demand(parameter, parameter.second, second, keyword),
        ]
    return [Demand(parameter, parameter.unit, operands, keyword)]


def check(name: str, demand: Demand, wanted: Unit | None) -> Problem | None:
    """Raises an error, or gives a warning, unless the values are in the unit that is `wanted`."""
    parameter, operands = demand.parameter, demand.operands
    where = f' for "{demand.keyword}"' if demand.keyword else ""
    message = f'"{name}" needs {{1}}{where}, not {{0}}'
    if check_role := sampling.BY_ROLE.get(parameter.role):
        return first_doubt([check_role(message, operand) for operand in operands])
    if wanted == ONE and not parameter.is_declared:  # any plain number will do, however scaled
        for operand in operands:
            arithmetic.require_unit(message, operand, ONE, or_plain=parameter.or_plain)
        return None
    wanted = RADIAN if wanted == ONE else wanted
    return first_doubt([_check_value(message, parameter, operand, wanted) for operand in operands])


def _check_value(
    message: str, parameter: Parameter, value: Operand, wanted: Unit | None
) -> Problem | None:
    # A float that is known to be in radians is no plain number where degrees are needed.
    is_other_angle = wanted == DEGREE and value.known == RADIANS
    or_plain = parameter.or_plain and not is_other_angle
    return arithmetic.require_unit(message, value.own, wanted, or_plain=or_plain)


def _defaults(rule: Rule, bound: Bound) -> Iterator[Demand]:
    """What stands in for an argument that is left out: `x: U = rad`, or `x: U = ?`."""
    passed = {parameter.names for parameter, argument in bound if not _is_turn(argument)}
    for parameter in rule.parameters:
        if parameter.unit is None:
            continue
        if parameter.or_unknown:
            yield Demand(replace(parameter, fallback=True), parameter.unit, (UNKNOWN,), None)
        elif parameter.default and parameter.names not in passed:
            default = Operand(parameter.default)
            yield Demand(parameter, parameter.unit, (default,), parameter.names[0])


def _is_turn(argument: Argument) -> bool:
    """Whether it is pi or 2 pi, which is in radians as surely as a default is."""
    numbers = (operand.number for operand in argument.operands if operand.unit == ONE)
    return any(
        number.matches(PI.value) or number.matches(TAU.value) for number in numbers if number
    )


def _check_default(name: str, default: Demand, demands: list[Demand]) -> None:
    """Refuses an argument that is not in the default's unit.

    Solving would refuse it too, but its note could say to convert a value that is not in the call.
    """
    unit = default.operands[0].unit
    if unit is None:
        return
    alike = [demand for demand in demands if demand.pattern == default.pattern]
    for given in (operand for demand in alike for operand in demand.operands):
        if given.unit and given.is_quantity and not arithmetic.reaches(given, unit):
            message = f'"{name}" was given {{0}}, but its "{default.keyword}" is {{1:in}}'
            hint = f'Give "{default.keyword}" in "{{0:name}}"'
            stated = RADIAN if unit == ONE else unit
            raise Problem(Code.MISMATCH, message, given.unit, stated, hint=hint)
