"""Calls into the standard library, NumPy, SciPy and matplotlib."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from mypy.nodes import (
    Expression,
    LambdaExpr,
    MemberExpr,
    NameExpr,
    RefExpr,
    StrExpr,
    TypeAlias,
    TypeInfo,
)
from mypy.types import (
    AnyType,
    Instance,
    LiteralType,
    NoneType,
    TupleType,
    Type,
    UninhabitedType,
    UnionType,
    get_proper_type,
)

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

_UFUNC_METHODS = ("reduce", "accumulate", "reduceat", "at")
_UNITLESS = ("builtins.bool", "builtins.int", "builtins.str", "builtins.bytes", "numpy.dtype")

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
    if method not in _UFUNC_METHODS:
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
    return value and UnionType.make_union([_unknown(call, item) for item in members(value)])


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


def _unknown(call: Call, value: Type) -> Type:
    proper = get_proper_type(value)
    if isinstance(proper, (NoneType, LiteralType, UninhabitedType)):
        return value
    if isinstance(proper, Instance) and proper.type.fullname in _UNITLESS:
        return value
    if isinstance(proper, TupleType) and proper.partial_fallback.type.fullname == "builtins.tuple":
        return proper.copy_modified(items=[_unknown(call, item) for item in proper.items])
    if call.codec.measure(proper):
        return values.attach(call.codec, call.api, None, value)
    return any_type()  # a solver's result or an interpolator, whose members would look plain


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
    value = _settled(key, call, actuals, call.check_plain(callee))
    if result.single or result.items:
        quantities = [
            n.measure for actual in actuals for n in actual.numbers if n.measure.is_quantity
        ]
        is_cast = isinstance(getattr(call.node.callee, "node", None), (TypeInfo, TypeAlias))
        # np.float32(x) means that very type.
        value = value if is_cast else values.opened(value, [one.value for one in quantities])
    if any(isinstance(item, TupleType) for item in members(value)):
        return UnionType.make_union([_with_units(call, result, item) for item in members(value)])
    return _with_units(call, result, value)


def _expects_only_quantities(call: Call) -> bool:
    expected = (
        [call.codec.measure(item) for item in members(call.expected)] if call.expected else []
    )
    numbers = [measure for measure in expected if measure]
    return bool(numbers) and all(measure.is_quantity for measure in numbers)


def _settled(key: str, call: Call, actuals: Sequence[Actual], value: Type) -> Type:
    """A better value type where the stubs give up or guess."""
    given = [number.measure.value for actual in actuals for number in actual.numbers]
    ranks = [rank for typ in given if (rank := values.rank(typ)) is not None]
    is_built_in = len(ranks) == len(given)
    if key == "builtins.sum":
        # The stubs add "or the int 0" for an empty sum, and take a sum of Any for an int.
        totals = [item for item in members(value) if is_built_in or values.rank(item) != 0]
        totals = [item for item in totals if not isinstance(item, LiteralType)]
        value = UnionType.make_union(totals) if totals else any_type()
    if not isinstance(get_proper_type(value), AnyType):
        return value
    if key.startswith("numpy."):
        return any_type()
    if is_built_in:
        return values.widest(call.codec, [*ranks, 1])
    return next((typ for typ in given if isinstance(get_proper_type(typ), AnyType)), any_type())


def _with_units(call: Call, result: Result, value: Type) -> Type:
    codec, proper = call.codec, get_proper_type(value)
    if not result.single and not result.items:
        return value
    is_open = isinstance(proper, AnyType)
    if is_open and result.single and result.items and (result.fields or _has_switch(call)):
        return value  # a flag decides between one value and a tuple
    is_tuple = isinstance(proper, TupleType) or values.derives_from(value, "builtins.tuple")
    if result.single and not (is_tuple and result.items):
        if result.single[0] is None and not any(map(codec.measure, members(value))):
            return _unknown(call, value)
        return values.attach(codec, call.api, result.single[0], value)
    if isinstance(proper, TupleType):
        items = proper.items
    else:
        item = (
            proper.args[0]
            if isinstance(proper, Instance) and is_tuple and proper.args
            else any_type()
        )
        items = [item] * len(result.items)
    units = [*result.items, *result.items[-1:] * len(items)]
    typed = [
        values.attach(codec, call.api, unit, item) for unit, item in zip(units, items, strict=False)
    ]
    # A named tuple's class would give its fields their plain types, so they are added to a tuple.
    fallback = codec.instance("builtins.tuple", any_type())
    for field, typ in zip(result.fields, typed, strict=False):
        fallback = fallback.copy_with_extra_attr(field, typ)
    return TupleType(typed, fallback)


def _has_switch(call: Call) -> bool:
    return any(
        isinstance(node, StrExpr) or (isinstance(node, NameExpr) and node.name in ("True", "False"))
        for node in call.node.args
    )
