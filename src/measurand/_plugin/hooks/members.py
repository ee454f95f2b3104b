"""Attributes and items of a quantity, which are those of its value."""

from mypy.nodes import ARG_STAR, ARG_STAR2, IndexExpr, MemberExpr
from mypy.plugin import AttributeContext, MethodContext
from mypy.types import CallableType, Type

from measurand._plugin import internals
from measurand._plugin.model import arguments, names, values
from measurand._plugin.model.codec import Codec, Measure, any_type
from measurand._plugin.model.traversal import members
from measurand._plugin.reporting import report
from measurand._rules import arithmetic, functions
from measurand._rules.operands import Operand
from measurand._rules.problems import Problem

_SAME_UNIT = ("real", "imag", "T", "mT", "flat")
_NO_UNIT = ("shape", "size", "ndim", "dtype", "itemsize", "nbytes", "strides", "flags")


def attribute(codec: Codec, name: str, ctx: AttributeContext) -> Type:
    found = [m for item in members(ctx.type) if (m := codec.measure(item)) and m.is_quantity]
    # mypy also asks while it tests whether a class could derive from both a quantity and float.
    if not found or not isinstance(ctx.context, MemberExpr):
        return ctx.default_attr_type
    return internals.make_simplified_union([_attribute(codec, name, ctx, one) for one in found])


def _attribute(codec: Codec, name: str, ctx: AttributeContext, measure: Measure) -> Type:
    value = internals.check(ctx.api, values.member(measure.value, name, ctx.context))
    if name in _SAME_UNIT:
        is_open = name == "flat" and not values.is_any(value)
        return values.attach(codec, ctx.api, measure.unit, any_type() if is_open else value)
    if name in _NO_UNIT:
        return value
    if values.is_any(value) and not values.is_any(measure.value):
        return value  # the value has no such member, and mypy has said so
    # A method. Its calls go to the table, which then checks them against the value's own method.
    function = codec.instance("builtins.function")
    result = codec.quantity(None, any_type())
    return CallableType([any_type()] * 2, [ARG_STAR, ARG_STAR2], [None] * 2, result, function)


def get_item(codec: Codec, ctx: MethodContext) -> Type:
    measure = codec.measure(ctx.type)
    if not measure or len(ctx.args[0]) != 1:
        return ctx.default_return_type
    index = IndexExpr(values.stand_in(measure.value, ctx.context), ctx.args[0][0])
    value = internals.check(ctx.api, values.located(index, ctx.context))
    is_open = values.is_any(value) and values.derives_from(measure.value, names.NDARRAY)
    value = any_type() if is_open else values.opened(value, [measure.value])
    return values.attach(codec, ctx.api, measure.unit, value)


def set_item(codec: Codec, ctx: MethodContext) -> Type:
    """Also on a plain array, whose stubs take anything."""
    measure = codec.measure(ctx.type)
    if not measure or [len(group) for group in ctx.args] != [1, 1]:
        return ctx.default_return_type
    stored = arguments.actual_of(codec, ctx.api, ctx.args[1][0])
    if not measure.is_quantity and not stored.has_quantity:
        return ctx.default_return_type
    try:
        functions.store("{0}", functions.merged("[]", stored.operands), Operand(measure.unit))
    except Problem as problem:
        report(codec, ctx.api, problem, ctx.context)
    if measure.is_quantity:
        given = [ctx.args[0][0], stored.plain]
        internals.call_method(ctx.api, measure.value, "__setitem__", given, ctx.context)
    return ctx.default_return_type


def iterate(codec: Codec, ctx: MethodContext) -> Type:
    """Every quantity has `__iter__` in the stub, but only an array may use it."""
    if measure := codec.measure(ctx.type):
        internals.call_method(ctx.api, measure.value, "__iter__", [], ctx.context)
    return ctx.default_return_type


def contains(codec: Codec, ctx: MethodContext) -> Type:
    """`x in container` compares x with each item."""
    if len(ctx.args[0]) != 1:
        return ctx.default_return_type
    container = arguments.of_type(codec, ctx.type, values.stand_in(ctx.type, ctx.context))
    item = arguments.of_type(codec, ctx.arg_types[0][0], ctx.args[0][0])
    is_simple = len(container.numbers) == len(item.numbers) == 1 and not item.numbers[0].depth
    if (
        is_simple
        and container.numbers[0].depth <= 1
        and (container.has_quantity or item.has_quantity)
    ):
        try:
            arithmetic.binary("==", item.operands[0], container.operands[0])
        except Problem as problem:
            report(codec, ctx.api, problem, ctx.context)
    return ctx.default_return_type
