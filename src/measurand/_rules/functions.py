"""Applies a library function's rule to the arguments of one call."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import reduce

from measurand._algebra.equations import substitute
from measurand._algebra.kinds import Kind
from measurand._algebra.powers import Exponent
from measurand._algebra.unit import ONE, Unit
from measurand._rules import arithmetic
from measurand._rules.operands import DEGREE, UNKNOWN, Form, Operand
from measurand._rules.problems import Code, Problem
from measurand._rules.signatures import Parameter, Result, Rule, parse_rule, variable

_POINTS = {variable(letter): variable(f"d{letter}") for letter in "PQ"}
_PLAIN = Parameter(("",), or_plain=True)
_OUT = Parameter(("out",))
_REDUCTIONS = {
    "reduce": "array: P, axis, dtype, out, keepdims, initial: P -> P",
    "accumulate": "array: P, axis, dtype, out -> P",
    "reduceat": "array: P, indices, axis, dtype, out -> P",
}


@dataclass(frozen=True, slots=True)
class Argument:
    operands: tuple[Operand, ...]  # the numbers in it: one, or the items of a list, or none
    name: str | None = None
    constant: Exponent | None = None
    spread: bool = False  # passed with * or **, so it fills parameters that are not known

    @property
    def has_unit(self) -> bool:
        return any(operand.unit not in (ONE, None) for operand in self.operands)


_Bound = list[tuple[Parameter, Argument]]


def apply(name: str, rule: Rule, arguments: Sequence[Argument]) -> Result:
    """Raises Problem. `name` is the function's, for messages."""
    bound = _bind(rule, arguments)
    if bound is None:
        return unknown_result(rule)
    inputs = [pair for pair in bound if pair[0].names != _OUT.names]
    each = [pair for pair in inputs if pair[0].each]
    if len(each) > 1:
        shared = [pair for pair in inputs if not pair[0].each]
        results = (_evaluate(name, rule, [*shared, pair]) for pair in each)
        return Result(items=tuple(result.single[0] for result in results))
    result = _evaluate(name, rule, inputs)
    for parameter, argument in bound:
        if parameter.names == _OUT.names:
            for unit, target in zip(result.single or result.items, argument.operands, strict=False):
                _store_result(name, unit, target)
    return result


def apply_ufunc_method(name: str, method: str, rule: Rule, arguments: Sequence[Argument]) -> Result:
    """`reduce`, `accumulate`, `reduceat` and `at`, from the rule of a plain call."""
    if not arguments:
        return unknown_result(rule)
    array = replace(arguments[0], name=None)
    if method == "at":
        for unit in apply(name, rule, [array, *arguments[2:]]).single:
            _store_result(name, unit, merged(name, array.operands))
        return Result()
    step = apply(name, rule, [array, array])
    if not step.single or step.single[0] != merged(name, array.operands).unit:
        return step.map(lambda _: None)  # the unit would depend on the array's length
    return apply(name, parse_rule(_REDUCTIONS[method]), arguments)


def unknown_result(rule: Rule) -> Result:
    return rule.result.map(lambda _: None)


def store(what: str, value: Operand, array: Operand) -> None:
    where = "a plain array" if array.unit == ONE else "an array of {1}"
    arithmetic.common(f"Cannot store {what} in {where}", value, Operand(array.unit))


def _store_result(name: str, unit: Unit | None, array: Operand) -> None:
    store(f'the result of "{name}", {{0}},', Operand(unit), array)


def merged(name: str, operands: Sequence[Operand]) -> Operand:
    """The one unit that all these must have."""
    if len(operands) == 1:
        return operands[0]
    definite = [operand for operand in operands if operand.form is not Form.ZERO]
    if not definite:
        return operands[0] if operands else UNKNOWN
    if any(operand.unit != ONE for operand in definite):
        definite = [Operand(DEGREE) if item.form is Form.DEGREES else item for item in definite]
    message = f'"{name}" needs one unit, but was given {{0}} and {{1}}'
    return reduce(lambda left, right: Operand(arithmetic.common(message, left, right)), definite)


def _bind(rule: Rule, arguments: Sequence[Argument]) -> _Bound | None:
    """None if a quantity's parameter cannot be told."""
    bound: _Bound = []
    remaining = list(rule.parameters)
    position_known = True
    for argument in arguments:
        if argument.name:
            known = (item for item in (*rule.parameters, _OUT) if argument.name in item.names)
            bound.append((next(known, replace(_PLAIN, names=(argument.name,))), argument))
        elif remaining and remaining[0].variadic and not (argument.spread and remaining[0].each):
            bound.append((remaining[0], argument))
        elif argument.spread or not position_known:
            position_known = False
            if argument.has_unit or any(item.unit != ONE for item in remaining):
                return None
        else:
            bound.append((remaining.pop(0) if remaining else _PLAIN, argument))
    return bound


def _evaluate(name: str, rule: Rule, bound: _Bound) -> Result:
    if rule.special:
        operands = [merged(name, argument.operands) for _, argument in bound if argument.operands]
        return Result((SPECIAL[rule.special](name, operands),))
    if rule.operation:
        return _operate(name, rule.operation, bound)
    solution = _solve(name, bound)
    for parameter, argument in bound:
        if parameter.unit and not _is_one_variable(parameter.unit):
            _require(name, parameter, argument, _resolve(parameter.unit, solution))
    if any(parameter.mixed and argument.operands for parameter, argument in bound):
        return unknown_result(rule)
    return rule.result.map(lambda unit: unit and _resolve(unit, solution))


def _operate(name: str, operation: tuple[str, str, str], bound: _Bound) -> Result:
    first, operator, second = operation
    by_name = {parameter.names[0]: argument for parameter, argument in bound}
    for parameter, argument in bound:
        if parameter.names[0] not in (first, second):
            _require(name, parameter, argument, parameter.unit)
    if first not in by_name or second not in by_name:
        return Result((None,))
    left, right = (merged(name, by_name[key].operands) for key in (first, second))
    if operator == "**":
        return Result((arithmetic.power(left, right, by_name[second].constant),))
    unit = arithmetic.binary(operator, left, right)
    return Result(() if operator in arithmetic.COMPARISONS else (unit,))


def _is_one_variable(unit: Unit) -> bool:
    return len(unit.variables) == 1 and unit == Unit.base(unit.variables[0][0])


def _solve(name: str, bound: _Bound) -> dict[str, Unit | None]:
    given: dict[str, list[Operand]] = {}
    fallbacks: dict[str, list[Operand]] = {}
    for parameter, argument in bound:
        if parameter.unit and _is_one_variable(parameter.unit):
            operands = (fallbacks if parameter.fallback else given).setdefault(
                parameter.unit.variables[0][0], []
            )
            operands += (
                operand
                for operand in argument.operands
                if operand.form is not Form.ZERO
                and not (parameter.or_plain and operand.unit == ONE)
            )
    solution: dict[str, Unit | None] = {}
    for key in {**fallbacks, **given}:
        if operands := given.get(key) or fallbacks.get(key, []):
            solution[key] = merged(name, operands).unit
            if key not in _POINTS:
                arithmetic.require_linear(solution[key], f'apply "{name}" to')
    for point, difference in _POINTS.items():
        if point in solution:
            unit = solution[point]
            steps = [Operand(unit and unit.difference)]
            steps += [Operand(solution[difference])] if difference in solution else []
            solution[difference] = merged(name, steps).unit
        elif difference in solution:
            solution[point] = solution[difference]
    return solution


def _resolve(pattern: Unit, solution: dict[str, Unit | None]) -> Unit | None:
    """A variable that no argument gives is a plain number."""
    units = {key: solution.get(key, ONE) for key, _ in pattern.variables}
    known = {key: unit for key, unit in units.items() if unit}
    return substitute(pattern, known) if len(known) == len(units) else None


def _require(name: str, parameter: Parameter, argument: Argument, wanted: Unit | None) -> None:
    where = f' for "{argument.name}"' if argument.name else ""
    message = f'"{name}" needs {{1}}{where}, not {{0}}'
    for operand in argument.operands:
        arithmetic.require_unit(message, operand, wanted, or_plain=parameter.or_plain)


def _product(name: str, operands: Sequence[Operand]) -> Unit | None:
    return reduce(lambda a, b: Operand(arithmetic.binary("*", a, b)), operands, Operand(ONE)).unit


def _change_angle(
    name: str, operands: Sequence[Operand], source: Unit, target: Unit
) -> Unit | None:
    """An angle, or its rate of change, from one unit to the other."""
    unit = operands[0].unit if operands else None
    if unit is None or unit == ONE:
        return unit and target
    per_time = unit / source
    is_rate = all(base == "s" and exponent < 0 for base, exponent in unit.dimension)
    # With pi left over it is another angle; with a bare factor left over, a multiple of this one.
    is_source = not per_time.scale.pi_exponent and (per_time.dimension or per_time == ONE)
    if not is_rate or not is_source or unit.kind not in (None, Kind.ANGULAR_VELOCITY):
        wanted = "degrees" if source == DEGREE else "radians"
        raise Problem(Code.MISMATCH, f'"{name}" needs {wanted}, not {{0}}', unit)
    return (per_time * target).with_kind(Kind.ANGULAR_VELOCITY)


SPECIAL: dict[str, Callable[[str, Sequence[Operand]], Unit | None]] = {
    "product": _product,
    "degrees": lambda name, operands: _change_angle(name, operands, ONE, DEGREE),
    "radians": lambda name, operands: _change_angle(name, operands, DEGREE, ONE),
}
