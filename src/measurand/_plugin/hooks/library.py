"""Calls into the standard library, NumPy, SciPy and matplotlib."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from mypy.nodes import (
    Expression,
    LambdaExpr,
    MemberExpr,
    RefExpr,
)
from mypy.types import (
    Instance,
    Type,
    UnionType,
    get_proper_type,
)

from measurand._plugin.hooks import results
from measurand._plugin.hooks.calls import Call
from measurand._plugin.hooks.plain import keep_plain
from measurand._plugin.model import arguments, names, syntax, values
from measurand._plugin.model.arguments import Actual
from measurand._plugin.model.codec import any_type
from measurand._plugin.model.traversal import members
from measurand._rules import functions
from measurand._rules.functions import Argument
from measurand._rules.problems import Problem
from measurand._rules.signatures import Result, Rule, parse_rule, table

UFUNC_CALLS = ("__call__", "outer")
UFUNC_METHODS = (*UFUNC_CALLS, "reduce", "accumulate", "reduceat", "at")

_Apply = Callable[[Rule, Sequence[Argument]], Result]


def is_pure(key: str) -> bool:
    """Whether its result depends on neither an exponent's value nor the code around the call."""
    rule = parse_rule(table()[key])
    return not (rule.operation or rule.special or key.startswith("numpy."))


def check_function(key: str, call: Call) -> Type | None:
    """A function in the table."""
    if key in ("builtins.max", "builtins.min") and not _compares_numbers(call.actuals):
        return None
    if key.startswith(("operator.", "builtins.abs", "builtins.pow")) and not all(
        actual.numbers and not actual.numbers[0].depth for actual in call.actuals
    ):
        return None  # an operand with operators of its own
    return _check(key, call, call.actuals)


def check_ufunc(method: str, call: Call) -> Type | None:
    receiver = get_proper_type(call.receiver)
    name = (
        syntax.text_of(receiver.args[0])
        if isinstance(receiver, Instance) and receiver.args
        else None
    )
    node = call.node.callee
    if method != "__call__" and isinstance(node, MemberExpr):
        node = node.expr
    # SciPy's special functions are ufuncs too, and some share a name with NumPy's.
    is_foreign = isinstance(node, RefExpr) and node.fullname.startswith("scipy.")
    if is_foreign or f"numpy.{name}" not in table():
        return check_unlisted(call)
    if method in UFUNC_CALLS:
        return _check(f"numpy.{name}", call, call.actuals)
    apply = partial(functions.apply_ufunc_method, str(name), method)
    return _check(f"numpy.{name}", call, call.actuals, apply=apply)


def check_method(name: str, call: Call) -> Type | None:
    """A method of a quantity or of a plain array."""
    assert call.receiver
    receiver = arguments.of_type(
        call.codec, call.receiver, values.stand_in(call.receiver, call.node)
    )
    key = next((k for k in (f"numpy.ndarray.{name}", f"numpy.{name}") if k in table()), None)
    callee = call.callee
    if receiver.has_quantity:
        callee = values.member(values.strip(call.codec, call.receiver), name, call.node)
    if key is None:
        return check_unlisted(call)
    result = _check(key, call, [receiver, *call.actuals], callee)
    if name == "tolist" and result and names.is_quantity(get_proper_type(result)):
        is_array = values.derives_from(values.strip(call.codec, call.receiver), names.NDARRAY)
        return call.codec.instance("builtins.list", result) if is_array else result
    return result


def check_unlisted(call: Call) -> Type | None:
    """NumPy and SciPy outside the table: given a quantity, the result has an unknown unit."""
    value = check_sink(call)
    return value and UnionType.make_union([results.unknown(call, item) for item in members(value)])


def check_sink(call: Call) -> Type | None:
    """A library that takes quantities and gives none back, such as matplotlib."""
    if not any(map(arguments.involves_units, call.actuals)):
        return None
    return call.check_plain(actuals=[_stripped_whole(call, actual) for actual in call.actuals])


def _stripped_whole(call: Call, actual: Actual) -> Actual:
    if isinstance(actual.expression, LambdaExpr):
        return replace(actual, plain=values.stand_in(any_type(), actual.expression))
    if actual.has_quantity or not names.mentions_quantity(actual.type):
        return actual
    stripped = values.strip(call.codec, actual.type)
    return replace(actual, plain=values.stand_in(stripped, actual.expression))


def _compares_numbers(actuals: Sequence[Actual]) -> bool:
    """False where max and min pick by a key, or among tuples: mypy types those itself."""
    candidates = [actual for actual in actuals if not actual.name]
    depth = 1 if len(candidates) == 1 else 0
    return all(actual.name != "key" for actual in actuals) and all(
        number.depth <= depth + actual.kind.is_star()
        for actual in candidates
        for number in actual.numbers
    )


def _check(
    key: str,
    call: Call,
    actuals: Sequence[Actual],
    callee: Expression | None = None,
    apply: _Apply | None = None,
) -> Type | None:
    rule = parse_rule(table()[key])
    if not any(actual.has_quantity for actual in actuals):
        expects_degrees = rule.special == "degrees" and _expects_only_quantities(call)
        if not expects_degrees:
            return keep_plain(key, call, actuals) if rule.result.single else None
    name = key.rpartition(".")[2]
    try:
        result = (apply or partial(functions.apply, name))(rule, [a.for_rule() for a in actuals])
    except Problem as problem:
        call.report(problem)
        result = functions.unknown_result(rule)
    return results.typed(key, call, actuals, result, call.check_plain(callee))


def _expects_only_quantities(call: Call) -> bool:
    expected = (
        [call.codec.measure(item) for item in members(call.expected)] if call.expected else []
    )
    numbers = [measure for measure in expected if measure]
    return bool(numbers) and all(measure.is_quantity for measure in numbers)
