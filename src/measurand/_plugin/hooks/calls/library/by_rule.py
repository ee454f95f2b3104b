"""Checks a call by its rule in the tables, and has mypy check the same call without units."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import replace

from mypy.nodes import CallExpr, Expression, IndexExpr, RefExpr
from mypy.types import Type

from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.hooks import coverage
from measurand._plugin.hooks.calls.library import callbacks, results, unlisted
from measurand._plugin.hooks.calls.library.checked_call import Call
from measurand._plugin.model.calls import arguments
from measurand._plugin.model.calls.arguments import Actual
from measurand._plugin.model.numbers import doubts, stated
from measurand._rules import functions, libraries
from measurand._rules.binding import Argument, bind
from measurand._rules.functions import Applied
from measurand._rules.libraries import Entry
from measurand._rules.numbers.flow import may_convert
from measurand._rules.operands import DEGREE, UNKNOWN, Operand
from measurand._rules.problems import Problem
from measurand._rules.signatures import Result, Rule

Apply = Callable[[str, Rule, Sequence[Argument]], Applied | None]


def check(
    entries: Sequence[Entry],
    call: Call,
    leading: Sequence[Actual] = (),
    callee: Expression | None = None,
    apply: Apply = functions.apply,
) -> Type | None:
    """The type of the call, after reporting what is wrong with it.

    `leading` are the rule's first arguments that the call does not pass, such as a method's
    receiver. `callee` is that method without units.
    """
    actuals = [*leading, *call.actuals]
    entry, result, refusals = _first_that_suits(entries, call, actuals, apply)
    if result is None:
        return unlisted.check(call) if libraries.library_of(entry.key).unlisted else None
    if call.scope.is_in_fit(call.node):
        is_passed_on = not refusals and not entry.rule.takes_function
        result = _in_fit(result, actuals if is_passed_on else ())
    if None in result.single:
        call.scope.outlook.has_known_floats = True
    if call.scope.module.measures_coverage and refusals < len(entries):
        _record_coverage(call, entry, actuals, result)
    value = _value_type(entry.rule, call, actuals, callee, was_refused=refusals > 0)
    typ = results.typed(entry.key, call, actuals, result, value)
    typ = stated.as_count(call.scope, call.node, typ)
    return stated.in_context(call.scope, call.node, typ, call.expected) if call.expected else typ


def _first_that_suits(
    entries: Sequence[Entry], call: Call, actuals: Sequence[Actual], apply: Apply
) -> tuple[Entry, Result | None, int]:
    """The entry, its result, and how many refused the call. If they all do, that is reported.

    There are several entries for a value of an unknown class: one from each library.
    """
    problems: list[Problem] = []
    for entry in entries:
        try:
            applied = apply(entry.name, entry.rule, _for_rule(entry.rule, call, actuals))
            _warn(call, applied)
            return entry, applied.result if applied else None, len(problems)
        except Problem as problem:
            problems.append(problem)
    if is_judged(entries[0], call):
        call.report(problems[0])
    return entries[0], functions.unknown_result(entries[0].rule), len(problems)


def _value_type(
    rule: Rule,
    call: Call,
    actuals: Sequence[Actual],
    callee: Expression | None,
    *,
    was_refused: bool,
) -> Type:
    """What the stubs give for the call without units."""
    kept = _kept_positions(rule, actuals)
    plain = [
        replace(actual, plain=actual.expression) if index in kept else call.stripped(actual)
        for index, actual in enumerate(actuals)
    ]
    leading = len(actuals) - len(call.actuals)
    # mypy would find the same mistake in the arguments that keep their units, or miss a factor.
    is_scaled = kept and any(may_convert(x.pending) for i in kept for x in actuals[i].operands)
    with internals.silenced(call.api) if kept and (was_refused or is_scaled) else nullcontext():
        return call.check_plain(plain[leading:], callee)


def is_judged(entry: Entry, call: Call) -> bool:
    """Whether a problem with the call is reported. In a fit, few are."""
    return not call.scope.is_in_fit(call.node) or _takes_degrees_for_radians(entry, call)


def _takes_degrees_for_radians(entry: Entry, call: Call) -> bool:
    """Even in a fit, no coefficient can stand between `cos` and an angle that it is given whole."""
    first = next(iter(entry.rule.parameters), None)
    if not first or not first.is_declared or first.unit != ONE or not call.actuals:
        return False
    given = call.actuals[0]
    is_whole = isinstance(given.expression, (RefExpr, CallExpr, IndexExpr))
    return is_whole and any(operand.own.unit == DEGREE for operand in given.operands)


def _in_fit(result: Result, actuals: Sequence[Actual]) -> Result:
    """A unit stays only if a function such as `where` passes it on, with no coefficient in it."""
    operands = (operand for actual in actuals for operand in actual.operands)
    given = {operand.unit for operand in operands if operand.is_quantity}
    has_display = any(actual.items for actual in actuals)  # its items may be anything
    return result.map(lambda unit: unit if given == {unit} and not has_display else None)


def _record_coverage(call: Call, entry: Entry, actuals: Sequence[Actual], result: Result) -> None:
    units = arguments.units_of(actuals)
    unit = next(iter((*result.single, *result.items)), ONE)
    coverage.record(call.scope, call.node, unit, units, "" if None in units else entry.name)


def _kept_positions(rule: Rule, actuals: Sequence[Actual]) -> set[int]:
    """The positions of the arguments that mypy is shown with their units."""
    bound = bind(rule, [actual.for_rule() for actual in actuals]) or []
    return {index for index, (parameter, _) in enumerate(bound) if parameter.keep}


def _warn(call: Call, applied: Applied | None) -> None:
    if applied and applied.doubt:
        result = Operand(next(iter(applied.result.single), None), pending=applied.pending)
        call.warn(None if doubts.is_refused(call.scope, call.node, result) else applied.doubt)


def _for_rule(rule: Rule, call: Call, actuals: Sequence[Actual]) -> list[Argument]:
    given = [actual.for_rule() for actual in actuals]
    expected = call.codec.measures(call.expected)
    if any(measure.is_quantity and measure.unit is None for measure in expected):
        # An array that is declared Quantity[Any, ...] may mix units, as a state matrix does.
        given = [
            replace(argument, operands=(UNKNOWN,)) if argument.items else argument
            for argument in given
        ]
    if rule.takes_function:
        return callbacks.with_units(call, rule, actuals, given)
    return given
