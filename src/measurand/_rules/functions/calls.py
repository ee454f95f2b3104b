"""The steps of one call: bind its arguments, pick the outcome, evaluate it, and check `out`."""

from collections.abc import Sequence
from dataclasses import replace

from measurand._rules.binding import OUT, Argument, Bound, bind, counted, outcome_of, suits
from measurand._rules.functions.applied import Applied, pending_on_all
from measurand._rules.functions.evaluation import evaluate
from measurand._rules.functions.merging import merged, store
from measurand._rules.operands import Form, Operand
from measurand._rules.signatures import UNKNOWN_RESULT, Outcome, Result, Rule, parse_rule

_REDUCTIONS = {
    "reduce": "array: P, axis, dtype, out, keepdims, initial: P -> P",
    "accumulate": "array: P, axis, dtype, out -> P",
    "reduceat": "array: P, indices, axis, dtype, out -> P",
}
UFUNC_METHODS = (*_REDUCTIONS, "at")


def apply(name: str, rule: Rule, arguments: Sequence[Argument]) -> Applied | None:
    """What the call gives, or None if the rule does not hold for such a call.

    Raises Problem, which calls the function `name`.
    """
    bound = bind(rule, arguments)
    if bound is None:
        return Applied(unknown_result(rule))
    outcome, is_certain = outcome_of(rule, bound)
    if outcome.unchecked:
        return None
    inputs = _inputs(bound)
    if not all(suits(parameter, argument) for parameter, argument in inputs if parameter.loose):
        return Applied(outcome.result.with_unknown_units())
    if _is_taken_apart(inputs):
        return _item_by_item(name, rule, outcome, inputs)
    if sum(parameter.each for parameter, _ in inputs) > 1:
        return _argument_by_argument(name, rule, outcome, inputs)
    applied = evaluate(name, rule, outcome, inputs)
    _check_outputs(name, applied, bound)
    return applied if is_certain else Applied(UNKNOWN_RESULT)


def result_of(name: str, rule: Rule, arguments: Sequence[Argument]) -> Result | None:
    """As `apply`, but gives only the units of the result."""
    applied = apply(name, rule, arguments)
    return applied.result if applied else None


def unknown_result(rule: Rule) -> Result:
    """A result of the rule's usual shape, of whose units nothing is known."""
    return rule.outcome.result.with_unknown_units()._replace(known=None)


def apply_ufunc_method(
    method: str, name: str, rule: Rule, arguments: Sequence[Argument]
) -> Applied | None:
    """As `apply`, for a call such as `np.add.reduce(array)`. `rule` is that of `np.add` itself."""
    if not arguments:
        return Applied(unknown_result(rule))
    array = replace(arguments[0], name=None)
    if method == "at":  # (array, indices, operand) changes the array in place
        step = _one_step(name, rule, [_written(array), *arguments[2:]])
        for unit in step.result.single:
            _store_result(name, Operand(unit, pending=step.pending), merged(name, array.operands))
        return Applied(Result())
    step = _one_step(name, rule, [array, array])
    if step.result.single != (merged(name, array.operands).unit,):
        return Applied(step.result.with_unknown_units())  # it would depend on the array's length
    return apply(name, parse_rule(_REDUCTIONS[method]), arguments)


def _one_step(name: str, rule: Rule, arguments: Sequence[Argument]) -> Applied:
    return apply(name, rule, arguments) or Applied(Result())


def _inputs(bound: Bound) -> Bound:
    """All but `out`. In `np.add(a, b, out=a)`, as in `a += b`, a note is to blame `b`."""
    outputs = (argument for parameter, argument in bound if parameter.names == OUT.names)
    stored = {operand.unit for argument in outputs for operand in argument.operands}
    inputs = []
    for parameter, argument in bound:
        if parameter.names != OUT.names:
            argument = counted(parameter, argument)
            is_in_place = stored and any(operand.unit in stored for operand in argument.operands)
            is_written = parameter.into or is_in_place
            inputs.append((parameter, _written(argument) if is_written else argument))
    return inputs


def _written(argument: Argument) -> Argument:
    """A conversion of it would be a copy. So a note blames another value, and no fix wraps it."""
    operands = (operand._replace(sets_unit=True, source=None) for operand in argument.operands)
    return replace(argument, operands=tuple(operands))


def _is_taken_apart(inputs: Bound) -> bool:
    if not inputs:
        return False
    parameter, argument = inputs[0]
    return parameter.role == "apart" and bool(argument.items)


def _item_by_item(name: str, rule: Rule, outcome: Outcome, inputs: Bound) -> Applied:
    """Evaluates the rule once for each item of the first argument, which is marked `apart`."""
    (parameter, whole), *shared = inputs
    units = []
    for item in whole.items:
        result = evaluate(name, rule, outcome, [(parameter, Argument(item)), *shared]).result
        fits_any_unit = all(operand.fits_any_unit for operand in item)
        units.append(None if fits_any_unit else result.items[0])
    return Applied(outcome.result._replace(items=tuple(units), container="itemised"))


def _argument_by_argument(name: str, rule: Rule, outcome: Outcome, inputs: Bound) -> Applied:
    """Evaluates the rule once for each argument that is marked `each`, and gives a tuple."""
    shared = [(parameter, argument) for parameter, argument in inputs if not parameter.each]
    items = [
        evaluate(name, rule, outcome, [*shared, (parameter, argument)])
        for parameter, argument in inputs
        if parameter.each
    ]
    result = Result(items=tuple(item.result.single[0] for item in items))
    on_items = tuple(item.pending for item in items)
    return Applied(result, pending_on_all(on_items), on_items=on_items)


def _check_outputs(name: str, applied: Applied, bound: Bound) -> None:
    """An array that is passed as `out` must have the unit of the result."""
    units = applied.result.single or applied.result.items
    for parameter, argument in bound:
        if parameter.names == OUT.names:
            for unit, array in zip(units, argument.operands, strict=False):
                _store_result(name, Operand(unit, pending=applied.pending), array)


def _store_result(name: str, result: Operand, array: Operand) -> None:
    # An array of zeros that is made in the call has no other name, and so no unit to keep.
    if array.form is not Form.ZERO:
        store(f'the result of "{name}", {{0}},', result, array)
