"""Applies a library function's rule to the arguments of one call."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial, reduce
from typing import NamedTuple

from measurand._algebra.equations import substitute
from measurand._algebra.kinds import Kind
from measurand._algebra.unit import ONE, Unit
from measurand._rules import arithmetic, sampling
from measurand._rules.binding import OUT, Argument, Bound, bind, counted, outcome_of, suits
from measurand._rules.notes import mismatch
from measurand._rules.numbers import constants, factors, flow, verdicts
from measurand._rules.numbers.pending import NOTHING, RADIAN, UNTRACED, Pending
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


class Applied(NamedTuple):
    result: Result
    pending: Pending = NOTHING  # on the result, or on all of its items alike
    doubt: Problem | None = None  # a warning about an argument
    on_items: tuple[Pending, ...] = ()  # what is pending on each


def result_of(name: str, rule: Rule, arguments: Sequence[Argument]) -> Result | None:
    """The units of the result alone."""
    found = apply(name, rule, arguments)
    return found.result if found else None


def apply(name: str, rule: Rule, arguments: Sequence[Argument]) -> Applied | None:
    """None if the rule does not hold for such a call. Raises Problem. `name` is for messages."""
    bound = bind(rule, arguments)
    if bound is None:
        return Applied(unknown_result(rule))
    outcome, is_certain = outcome_of(rule, bound)
    if outcome.unchecked:
        return None
    inputs = [(item, counted(item, given)) for item, given in bound if item.names != OUT.names]
    if not all(suits(*pair) for pair in inputs if pair[0].loose):
        return Applied(outcome.result.map(lambda _: None))
    if inputs and inputs[0][0].role == "apart" and inputs[0][1].items:
        return _itemised(name, rule, outcome, inputs)
    each = [pair for pair in inputs if pair[0].each]
    if len(each) > 1:
        shared = [pair for pair in inputs if not pair[0].each]
        parts = [_evaluate(name, rule, outcome, [*shared, pair]) for pair in each]
        result = Result(items=tuple(part.result.single[0] for part in parts))
        on_items = tuple(part.pending for part in parts)
        return Applied(result, _on_all(on_items), on_items=on_items)
    found = _evaluate(name, rule, outcome, inputs)
    result = found.result
    for parameter, argument in bound:
        if parameter.names == OUT.names:
            for unit, target in zip(result.single or result.items, argument.operands, strict=False):
                _store_result(name, Operand(unit, pending=found.pending), target)
    return found if is_certain else Applied(Result((None,)))


def _itemised(name: str, rule: Rule, outcome: Outcome, bound: Bound) -> Applied:
    (parameter, whole), *shared = bound
    units = []
    for item in whole.items:
        result = _evaluate(name, rule, outcome, [(parameter, Argument(item)), *shared]).result
        units.append(None if all(one.fits_any_unit for one in item) else result.items[0])
    return Applied(outcome.result._replace(items=tuple(units), container="itemised"))


def apply_ufunc_method(
    method: str, name: str, rule: Rule, arguments: Sequence[Argument]
) -> Applied | None:
    """`reduce`, `accumulate`, `reduceat` and `at`, from the rule of a plain call."""
    if not arguments:
        return Applied(unknown_result(rule))
    array = replace(arguments[0], name=None)
    given = [array, *arguments[2:]] if method == "at" else [array, array]
    step = apply(name, rule, given) or Applied(Result())
    if method == "at":
        for unit in step.result.single:
            _store_result(name, Operand(unit, pending=step.pending), merged(name, array.operands))
        return Applied(Result())
    if step.result.single != (merged(name, array.operands).unit,):
        return Applied(step.result.map(lambda _: None))  # it would depend on the array's length
    return apply(name, parse_rule(_REDUCTIONS[method]), arguments)


def unknown_result(rule: Rule) -> Result:
    return rule.outcome.result.map(lambda _: None)._replace(known=None)


def store(what: str, value: Operand, array: Operand) -> Problem | None:
    """Raises an error, or gives a warning."""
    where = "a plain array" if array.unit == ONE else "an array of {1}"
    value = value.own if array.is_quantity else value
    message = f"Cannot store {what} in {where}"
    return arithmetic.require_unit(message, value, array.unit, or_plain=False)


def _store_result(name: str, result: Operand, array: Operand) -> None:
    # An array of zeros that is made in the call has no other name, and so no unit to keep.
    if array.form is not Form.ZERO:
        store(f'the result of "{name}", {{0}},', result, array)


def merged(name: str, operands: Sequence[Operand]) -> Operand:
    """The one unit that all these must have."""
    if len(operands) == 1:
        return operands[0]
    definite = [operand for operand in operands if not operand.fits_any_unit]
    if not definite:
        return (
            Operand(operands[0].unit, operands[0].form, operands[0].known) if operands else UNKNOWN
        )
    if any(operand.is_quantity for operand in definite):
        definite = [operand.own for operand in definite]
    message = f'"{name}" needs one unit, but was given {{0}} and {{1}}'

    def merge(left: Operand, right: Operand) -> Operand:
        unit = arithmetic.common(message, left, right)
        result = flow.after("+", left._replace(number=None), right._replace(number=None), unit)
        return result._replace(doubt=left.doubt or result.doubt)

    return reduce(merge, definite)


def _evaluate(name: str, rule: Rule, outcome: Outcome, bound: Bound) -> Applied:
    if outcome.special:
        operands = [merged(name, argument.operands) for _, argument in bound if argument.operands]
        return SPECIAL[outcome.special](name, operands)
    if outcome.operation:
        return _operate(name, outcome.operation, bound)
    given = [part for parameter, argument in bound for part in _parts(parameter, argument)]
    for default in list(_defaults(rule, bound)):
        _check_default(name, default, given)
        given.append(default)
    values = _solve(name, given)
    solution = {key: operand.unit for key, operand in values.items()}
    doubts = [value.doubt for value in values.values()]
    for part in given:
        if not is_one_variable(part.pattern):
            doubts.append(_require(name, part, _resolve(part.pattern, solution)))
    if _hides_units(rule, bound) or any(
        parameter.gives and _crosses_by_hand(parameter, given, solution) for parameter, _ in bound
    ):
        return Applied(outcome.result.map(lambda _: None))
    result = outcome.result.map(lambda unit: unit and _resolve(unit, solution))
    if not result.known and result.single and outcome.result.single[0]:
        result = result._replace(known=_known_result(outcome.result.single[0], values))
    on_single, on_items = (
        tuple(_pending(pattern, values) for pattern in patterns)
        for patterns in (outcome.result.single, outcome.result.items)
    )
    pending = _on_all(filter(None, on_single or on_items))
    doubt = next(filter(None, doubts), None)
    return Applied(result, pending, doubt, tuple(one or NOTHING for one in on_items))


def _pending(pattern: Unit | None, values: dict[str, Operand]) -> Pending | None:
    """A pending number goes where the unit goes: for `U^2` it is squared."""
    variables = pattern.variables if pattern else ()
    given = [(values[key], power) for key, power in variables if key in values]
    if not pattern or not given:
        return None
    if is_one_variable(pattern):
        return given[0][0].pending
    powers = ((flow.as_factor(value), power) for value, power in given)
    return reduce(lambda total, one: total.times(*one), powers, NOTHING)


def _on_all(each: Iterable[Pending]) -> Pending:
    found = set(each)
    if len(found) > 1:
        return UNTRACED if any(one.is_scaled for one in found) else NOTHING
    return found.pop() if found else NOTHING


def _defaults(rule: Rule, bound: Bound) -> Iterator[_Given]:
    named = {one.names for one, argument in bound if not _is_turn(argument)}
    for item in rule.parameters:
        if item.unit and item.or_unknown:
            yield _Given(replace(item, fallback=True), item.unit, (UNKNOWN,), None)
        elif item.unit and item.default and item.names not in named:
            yield _Given(item, item.unit, (Operand(item.default),), item.names[0])


def _is_turn(argument: Argument) -> bool:
    """Pi or 2 pi, which is no less in radians than a default."""
    numbers = (one.number for one in argument.operands if one.number and one.unit == ONE)
    return any(one.matches(turn.value) for one in numbers for turn in (constants.PI, constants.TAU))


def _check_default(name: str, default: _Given, given: list[_Given]) -> None:
    """A note must not tell the user to convert a value that is not in the call."""
    unit = default.operands[0].unit
    others = (one for part in given if part.pattern == default.pattern for one in part.operands)
    for other in others:
        if unit and other.unit and other.is_quantity and not arithmetic.reaches(other, unit):
            message = f'"{name}" was given {{0}}, but its "{default.name}" is {{1:in}}'
            hint = f'Give "{default.name}" in "{{0:name}}"'
            stated = RADIAN if unit == ONE else unit
            raise Problem(Code.MISMATCH, message, other.unit, stated, hint=hint)


def _hides_units(rule: Rule, bound: Bound) -> bool:
    """Whether an argument that may mix units is given, or a function of plain numbers."""
    if any(parameter.mixed and argument.operands for parameter, argument in bound):
        return True
    may_be_plain = any(item.gives and item.or_plain for item in rule.parameters)
    return may_be_plain and not any(argument.maps for _, argument in bound)


def _parts(parameter: Parameter, argument: Argument) -> list[_Given]:
    """Each unit that a parameter names, with the values that stand against it."""
    if parameter.unit is None:
        return []
    operands, name = argument.operands, argument.name
    if parameter.gives:
        sides = zip((*parameter.takes, parameter.gives), argument.maps, strict=False)
        return [_Given(parameter, unit, (side,), name) for unit, side in sides if side]
    if parameter.second:
        pair = argument.items if len(argument.items) == 2 else (operands, operands)
        units = (parameter.unit, parameter.second)
        return [_Given(parameter, unit, item, name) for unit, item in zip(units, pair, strict=True)]
    return [_Given(parameter, parameter.unit, operands, name)]


def _crosses_by_hand(function: Parameter, given: list[_Given], solution: _Solution) -> bool:
    """Whether a solver has plain bounds for a function of quantities; then so is its answer."""
    return any(
        operand.unit == ONE and not operand.fits_any_unit
        for part in given
        if part.pattern in function.takes and not part.parameter.gives
        if _resolve(part.pattern, solution) != ONE
        for operand in part.operands
    )


def _operate(name: str, operation: tuple[str, str, str], bound: Bound) -> Applied:
    first, operator, second = operation
    by_name = {parameter.names[0]: argument for parameter, argument in bound}
    for parameter, argument in bound:
        if parameter.names[0] not in (first, second):
            for part in _parts(parameter, argument):
                _require(name, part, part.pattern)
    if first not in by_name or second not in by_name:
        return Applied(Result((None,)))
    left, right = (merged(name, by_name[key].operands) for key in (first, second))
    for parameter, argument in bound:
        if parameter.is_operand and right.unit:
            others = [one for one in argument.operands if not arithmetic.reaches(one, right.unit)]
            _require(name, _Given(parameter, ONE, tuple(others), argument.name), left.unit)
    if unit := arithmetic.change_of_scale(operator, left, right):
        return Applied(Result((unit,)), UNTRACED)
    value = arithmetic.operate(operator, left, right, by_name[second].constant)
    if operator in arithmetic.COMPARISONS:
        return Applied(Result(), doubt=value.doubt)
    return Applied(Result((value.unit,), known=value.known), value.pending, value.doubt)


def may_convert(pending: Pending) -> bool:
    """As `x / 1000` may, though only the place that it reaches can tell to what."""
    return bool(pending.shift) or constants.any_large(pending.numbers)


def is_converted(value: Operand) -> bool:
    """Whether its numbers do take it to another unit, as in `x / 1000` but not in `10 * tau`."""
    unit, pending = value.unit, value.pending
    if not unit or not value.is_quantity or not may_convert(pending):
        return False
    if pending.shift or factors.conversion_among(pending.numbers, ((unit, 1),), unit):
        return True
    others = factors.common_units(unit.dimension)
    return any(verdicts.converts(pending.numbers, unit, other) for other in others)


def keeps_unit(rule: Rule) -> bool:
    """Whether the result is in the unit of the first argument, even a point: `round`, `np.mean`."""
    point = Unit.base(variable("P"))
    takes = [one for one in rule.parameters if one.unit == point]
    is_alone = takes == list(rule.parameters[:1]) and not any(one.variadic for one in takes)
    return bool(takes) and is_alone and rule.outcome.result.single == (point,)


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
    return flow.of_unit(_resolve(pattern, {key: item.own.unit for key, item in inputs.items()}))


def _require(name: str, given: _Given, wanted: Unit | None) -> Problem | None:
    where = f' for "{given.name}"' if given.name else ""
    message = f'"{name}" needs {{1}}{where}, not {{0}}'
    is_declared, or_plain = given.parameter.is_declared, given.parameter.or_plain
    if check := sampling.BY_ROLE.get(given.parameter.role):
        return next(filter(None, [check(message, operand) for operand in given.operands]), None)
    if wanted == ONE and not is_declared:  # any plain number will do, however it was scaled
        for operand in given.operands:
            arithmetic.require_unit(message, operand, ONE, or_plain=or_plain)
        return None
    wanted = RADIAN if wanted == ONE else wanted
    doubts = []
    for operand in given.operands:
        # A float that is known to be in radians is no plain number where degrees are needed.
        may_be_plain = or_plain and not (wanted == DEGREE and operand.known == RADIANS)
        doubts.append(arithmetic.require_unit(message, operand.own, wanted, or_plain=may_be_plain))
    return next(filter(None, doubts), None)


def _product(name: str, operands: Sequence[Operand]) -> Applied:
    value = reduce(partial(arithmetic.operate, "*"), operands) if operands else PLAIN
    return Applied(Result((value.unit,)), value.pending)


def _change_angle(name: str, operands: Sequence[Operand], source: Known, target: Known) -> Applied:
    """An angle, or its rate of change, from one unit to the other."""
    assert source.unit and target.unit
    given = operands[0] if operands else UNKNOWN
    unit, wanted = given.unit, "degrees" if source == DEGREES else "radians"
    if given.known == target and unit in (ONE, None) and not given.may_be_plain:
        found = "radians" if target == RADIANS else "degrees"
        message = f'"{name}" needs {wanted}, but this is already in {found}'
        raise Problem(Code.MISMATCH, message, hint="Leave out the second conversion")
    if unit is None:
        return Applied(Result((None,), known=target))
    stated = RADIAN if source == RADIANS else DEGREE
    if unit == ONE or arithmetic.reaches(given, stated):
        is_typed = unit != ONE and target == DEGREES
        result = Result((DEGREE,)) if is_typed else Result((ONE,), known=target)
        is_judged = unit != ONE or given.known == source or source == RADIANS
        return Applied(result, doubt=arithmetic.doubt_at(given.own, stated) if is_judged else None)
    per_time = unit / source.unit
    is_rate = all(base == "s" and exponent < 0 for base, exponent in unit.dimension)
    # With pi left over it is another angle; with a bare factor left over, a multiple of this one.
    is_source = not per_time.scale.pi_exponent and (per_time.dimension or per_time == ONE)
    if not is_rate or not is_source or unit.kind not in (None, Kind.ANGULAR_VELOCITY):
        problem = mismatch(f'"{name}" needs {wanted}, not {{0}}', given, Operand(stated))
        if unit == target.unit or unit.dimension:
            problem.hint = "Leave out the conversion" if unit == target.unit else ""
            problem.remedy = None
        raise problem
    rate = (per_time * target.unit).with_kind(Kind.ANGULAR_VELOCITY)
    return Applied(
        Result((rate,)), Pending(given.pending.numbers, is_varied=given.pending.is_scaled)
    )


SPECIAL: dict[str, Callable[[str, Sequence[Operand]], Applied]] = {
    "product": _product,
    "degrees": lambda name, operands: _change_angle(name, operands, RADIANS, DEGREES),
    "radians": lambda name, operands: _change_angle(name, operands, DEGREES, RADIANS),
}
