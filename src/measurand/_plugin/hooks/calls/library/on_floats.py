"""A call that has a rule but is given no quantity. Only a float with a known unit can be wrong."""

from functools import cache

from mypy.nodes import Expression
from mypy.types import Type

from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.hooks.arithmetic import operators
from measurand._plugin.hooks.calls.library import by_rule
from measurand._plugin.hooks.calls.library.checked_call import Call
from measurand._plugin.model.numbers import stated, tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.types import values
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._rules import functions
from measurand._rules.libraries import Entry
from measurand._rules.problems import Problem
from measurand._rules.signatures import Rule


def check(entry: Entry, call: Call) -> Type | None:
    if _has_floats_to_judge(entry, call):
        try:
            given = [actual.for_rule() for actual in call.actuals]
            applied = functions.apply(entry.name, entry.rule, given)
            call.warn(applied.doubt if applied else None)
        except Problem as problem:
            call.report(problem)
            return values.attach(call.codec, None, call.check_plain())
    if entry.key == "builtins.pow" and len(call.actuals) == 2:
        base, exponent = (actual.type for actual in call.actuals)
        if real := operators.real_power(call.scope, call.node, base, exponent):
            return real
    return _in_context(call)


def _in_context(call: Call) -> Type | None:
    """Where a quantity is expected, the result may be one: `np.zeros(3)`, or `math.degrees(x)`."""
    expected = call.expected
    if not expected or not mentions_quantity(expected) or not call.codec.measures(expected):
        return None
    value = call.check_plain()
    internals.store_type(call.api, call.node, value)
    return stated.in_context(call.scope, call.node, value, expected)


def _has_floats_to_judge(entry: Entry, call: Call) -> bool:
    rule, outlook = entry.rule, call.scope.outlook
    if not rule.outcome.special and not (_declares_units(rule) and outlook.may_know_floats):
        return False
    if not outlook.touches_units:
        return False
    is_known = any(_is_known(call.scope, argument) for argument in call.node.args)
    return is_known and by_rule.is_judged(entry, call)


def _is_known(scope: Scope, argument: Expression) -> bool:
    traced = tracing.derive(scope, argument)
    return bool(traced.known) or any(unit != ONE for unit, _ in traced.pending.parts)


@cache
def _declares_units(rule: Rule) -> bool:
    return rule.declares_units
