"""Applies a library function's rule to the arguments of one call."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from measurand._algebra.equations import substitute
from measurand._algebra.kinds import Kind
from measurand._algebra.unit import ONE, Unit
from measurand._rules import arithmetic, known, literals
from measurand._rules.binding import OUT, Argument, Bound, bind, outcome_of
from measurand._rules.notes import mismatch
from measurand._rules.operands import (
    DEGREE,
    DEGREES,
    DIFFERENCE,
    LOST,
    PLAIN,
    RADIANS,
    UNKNOWN,
    Form,
    Known,
    Operand,
)
from measurand._rules.problems import Code, Problem
from measurand._rules.signatures import Outcome, Parameter, Result, Rule, parse_rule, variable

POINTS = {variable(letter): variable(f"d{letter}") for letter in "PQ"}
_REDUCTIONS = {
    "reduce": "array: P, axis, dtype, out, keepdims, initial: P -> P",
    "accumulate": "array: P, axis, dtype, out -> P",
    "reduceat": "array: P, indices, axis, dtype, out -> P",
}
UFUNC_METHODS = (*_REDUCTIONS, "at")

_Solution = dict[str, Unit | None]


class _Given(NamedTuple):
    parameter: Parameter
    pattern: Unit
    operands: tuple[Operand, ...]
    name: str | None


def apply(name: str, rule: Rule, arguments: Sequence[Argument]) -> Result | None:
    """None if the rule does not hold for such a call. Raises Problem. `name` is for messages."""
    bound = bind(rule, arguments)
    if bound is None:
        return unknown_result(rule)
    outcome, is_certain = outcome_of(rule, bound)
    if outcome.unchecked:
        return None
    inputs = [pair for pair in bound if pair[0].names != OUT.names]
    each = [pair for pair in inputs if pair[0].each]
    if len(each) > 1:
        shared = [pair for pair in inputs if not pair[0].each]
        results = (_evaluate(name, rule, outcome, [*shared, pair]) for pair in each)
        return Result(items=tuple(result.single[0] for result in results))
    result = _evaluate(name, rule, outcome, inputs)
    for parameter, argument in bound:
        if parameter.names == OUT.names:
            for unit, target in zip(result.single or result.items, argument.operands, strict=False):
                _store_result(name, unit, target)
    return result if is_certain else Result((None,))


def apply_ufunc_method(
    method: str, name: str, rule: Rule, arguments: Sequence[Argument]
) -> Result | None:
    """`reduce`, `accumulate`, `reduceat` and `at`, from the rule of a plain call."""
    if not arguments:
        return unknown_result(rule)
    array = replace(arguments[0], name=None)
    if method == "at":
        for unit in (apply(name, rule, [array, *arguments[2:]]) or Result()).single:
            _store_result(name, unit, merged(name, array.operands))
        return Result()
    step = apply(name, rule, [array, array]) or Result()
    if not step.single or step.single[0] != merged(name, array.operands).unit:
        return step.map(lambda _: None)  # the unit would depend on the array's length
    return apply(name, parse_rule(_REDUCTIONS[method]), arguments)


def unknown_result(rule: Rule) -> Result:
    return rule.outcome.result.map(lambda _: None)._replace(known=None)


def store(what: str, value: Operand, array: Operand) -> None:
    where = "a plain array" if array.unit == ONE else "an array of {1}"
    value = value.own if array.is_quantity else value
    message = f"Cannot store {what} in {where}"
    arithmetic.require_unit(message, value, array.unit, or_plain=False)


def _store_result(name: str, unit: Unit | None, array: Operand) -> None:
    # An array of zeros that is made in the call has no other name, and so no unit to keep.
    if array.form is not Form.ZERO:
        store(f'the result of "{name}", {{0}},', Operand(unit), array)


def merged(name: str, operands: Sequence[Operand]) -> Operand:
    """The one unit that all these must have."""
    if len(operands) == 1:
        return operands[0]
    definite = [operand for operand in operands if not operand.fits_any_unit]
    if not definite:
        return operands[0]._replace(factors=(), text="") if operands else UNKNOWN
    if any(operand.is_quantity for operand in definite):
        definite = [operand.own for operand in definite]
    message = f'"{name}" needs one unit, but was given {{0}} and {{1}}'

    def merge(left: Operand, right: Operand) -> Operand:
        unit = arithmetic.common(message, left, right)
        factors = literals.shared(left.factors, right.factors)
        return Operand(unit, known=known.after("+", left, right, unit), factors=factors)

    return reduce(merge, definite)


def _evaluate(name: str, rule: Rule, outcome: Outcome, bound: Bound) -> Result:
    if outcome.special:
        operands = [merged(name, argument.operands) for _, argument in bound if argument.operands]
        return SPECIAL[outcome.special](name, operands)
    if outcome.operation:
        return _operate(name, outcome.operation, bound)
    given = [part for parameter, argument in bound for part in _parts(parameter, argument)]
    named = {parameter.names for parameter, _ in bound}
    given += (
        _Given(item, item.unit, (Operand(item.default),), item.names[0])
        for item in rule.parameters
        if item.default and item.unit and item.names not in named
    )
    values = _solve(name, given)
    solution = {key: operand.unit for key, operand in values.items()}
    for part in given:
        if not is_one_variable(part.pattern):
            _require(name, part, _resolve(part.pattern, solution))
    if any(parameter.mixed and argument.operands for parameter, argument in bound) or any(
        parameter.gives and _crosses_by_hand(parameter, given, solution) for parameter, _ in bound
    ):
        return outcome.result.map(lambda _: None)
    result = outcome.result.map(lambda unit: unit and _resolve(unit, solution))
    if result.known or not result.single or not outcome.result.single[0]:
        return result
    return result._replace(known=_known_result(outcome.result.single[0], values))


def _parts(parameter: Parameter, argument: Argument) -> list[_Given]:
    """Each unit that a parameter names, with the values that stand against it."""
    if parameter.unit is None:
        return []
    operands, name = argument.operands, argument.name
    if parameter.gives:
        sides = zip((parameter.unit, parameter.gives), argument.maps, strict=False)
        return [_Given(parameter, unit, (side,), name) for unit, side in sides if side]
    if parameter.second:
        pair = argument.items if len(argument.items) == 2 else (operands, operands)
        units = (parameter.unit, parameter.second)
        return [_Given(parameter, unit, item, name) for unit, item in zip(units, pair, strict=True)]
    return [_Given(parameter, parameter.unit, operands, name)]


def _crosses_by_hand(function: Parameter, given: list[_Given], solution: _Solution) -> bool:
    """Whether a solver has plain bounds for a function of quantities; then so is its answer."""
    assert function.unit
    return _resolve(function.unit, solution) != ONE and any(
        operand.unit == ONE and not operand.fits_any_unit
        for part in given
        if part.pattern == function.unit and not part.parameter.gives
        for operand in part.operands
    )


def _operate(name: str, operation: tuple[str, str, str], bound: Bound) -> Result:
    first, operator, second = operation
    by_name = {parameter.names[0]: argument for parameter, argument in bound}
    for parameter, argument in bound:
        if parameter.names[0] not in (first, second):
            for part in _parts(parameter, argument):
                _require(name, part, part.pattern)
    if first not in by_name or second not in by_name:
        return Result((None,))
    left, right = (merged(name, by_name[key].operands) for key in (first, second))
    if operator == "**":
        exponent = by_name[second].constant
        unit = arithmetic.power(left, right, exponent)
        return Result((unit,), known=known.after_power(left, exponent))
    unit = arithmetic.binary(operator, left, right)
    if operator in arithmetic.COMPARISONS:
        return Result()
    return Result((unit,), known=known.after(operator, left, right, unit))


def is_one_variable(unit: Unit) -> bool:
    return len(unit.variables) == 1 and unit == Unit.base(unit.variables[0][0])


def _solve(name: str, given: list[_Given]) -> dict[str, Operand]:
    firm: dict[str, list[Operand]] = {}
    fallbacks: dict[str, list[Operand]] = {}
    for parameter, pattern, operands, _ in given:
        if is_one_variable(pattern):
            found = (fallbacks if parameter.fallback else firm).setdefault(
                pattern.variables[0][0], []
            )
            for operand in operands:
                if not operand.fits_any_unit and not (parameter.or_plain and operand.unit == ONE):
                    found.append(operand)
                elif operand.is_quantity:  # zeros that have a unit
                    fallbacks.setdefault(pattern.variables[0][0], [operand])
    solution: dict[str, Operand] = {}
    for key in {**fallbacks, **firm}:
        if found := firm.get(key) or fallbacks.get(key, []):
            solution[key] = merged(name, found)
            if key not in POINTS:
                arithmetic.require_linear(solution[key].unit, f'apply "{name}" to')
    for point, difference in POINTS.items():
        if point in solution:
            value = solution[point]
            step = value
            if value.unit and value.unit.origin:
                step = Operand(value.unit.difference, known=Known(value.unit, DIFFERENCE))
            others = [solution[difference]] if difference in solution else []
            solution[difference] = merged(name, [step, *others])
        elif difference in solution:
            solution[point] = solution[difference]._replace(known=None)
    return solution


def _resolve(pattern: Unit, solution: _Solution) -> Unit | None:
    """A variable that no argument gives is a plain number."""
    units = {key: solution.get(key, ONE) for key, _ in pattern.variables}
    solved = {key: unit for key, unit in units.items() if unit}
    return substitute(pattern, solved) if len(solved) == len(units) else None


def _known_result(pattern: Unit, values: dict[str, Operand]) -> Known | None:
    inputs = {key: values.get(key, PLAIN) for key, _ in pattern.variables}
    if any(operand.known == LOST for operand in inputs.values()):
        return LOST
    if is_one_variable(pattern):
        return next(iter(inputs.values())).known
    if not inputs or not all(item.known and item.unit == ONE for item in inputs.values()):
        return None
    return known.of_unit(_resolve(pattern, {key: item.own.unit for key, item in inputs.items()}))


def _require(name: str, given: _Given, wanted: Unit | None) -> None:
    where = f' for "{given.name}"' if given.name else ""
    message = f'"{name}" needs {{1}}{where}, not {{0}}'
    counts_known = given.parameter.is_declared or wanted != ONE
    for operand in given.operands:
        value = operand.own if counts_known else operand
        arithmetic.require_unit(message, value, wanted, or_plain=given.parameter.or_plain)


def _product(name: str, operands: Sequence[Operand]) -> Result:
    return Result((reduce(lambda a, b: Operand(arithmetic.binary("*", a, b)), operands, PLAIN)[0],))


def _change_angle(name: str, operands: Sequence[Operand], source: Known, target: Known) -> Result:
    """An angle, or its rate of change, from one unit to the other."""
    assert source.unit and target.unit
    given = operands[0] if operands else UNKNOWN
    unit, wanted = given.unit, "degrees" if source == DEGREES else "radians"
    if given.known == target and unit in (ONE, None):
        found = "radians" if target == RADIANS else "degrees"
        message = f'"{name}" needs {wanted}, but this is already in {found}'
        raise Problem(Code.MISMATCH, message, hint="Leave out the second conversion")
    if unit is None:
        return Result((None,), known=target)
    if unit == ONE or arithmetic.reaches(given, source.unit):
        is_typed = unit != ONE and target == DEGREES
        return Result((DEGREE,)) if is_typed else Result((ONE,), known=target)
    per_time = unit / source.unit
    is_rate = all(base == "s" and exponent < 0 for base, exponent in unit.dimension)
    # With pi left over it is another angle; with a bare factor left over, a multiple of this one.
    is_source = not per_time.scale.pi_exponent and (per_time.dimension or per_time == ONE)
    if not is_rate or not is_source or unit.kind not in (None, Kind.ANGULAR_VELOCITY):
        problem = mismatch(f'"{name}" needs {wanted}, not {{0}}', given, Operand(source.unit))
        if unit == target.unit or unit.dimension:
            problem.hint = "Leave out the conversion" * (unit == target.unit)
        raise problem
    return Result(((per_time * target.unit).with_kind(Kind.ANGULAR_VELOCITY),))


SPECIAL: dict[str, Callable[[str, Sequence[Operand]], Result]] = {
    "product": _product,
    "degrees": lambda name, operands: _change_angle(name, operands, RADIANS, DEGREES),
    "radians": lambda name, operands: _change_angle(name, operands, DEGREES, RADIANS),
}
