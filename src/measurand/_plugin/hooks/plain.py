"""Plain numbers that the stubs type as Any, such as `ratio ** 5.25` and `np.exp(k)`.

A product with Any is Any, so the unit of `p0 * ratio ** 5.25` would be lost in silence. The types
are sharpened only in functions that work with units, so that other code gets no new error.
"""

from collections.abc import Sequence

from mypy.plugin import MethodContext
from mypy.types import AnyType, Instance, Type, TypeOfAny, get_proper_type

from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.hooks.calls import Call
from measurand._plugin.internals import Api
from measurand._plugin.model import names, values
from measurand._plugin.model.arguments import Actual
from measurand._plugin.model.codec import Codec, any_type
from measurand._plugin.model.scope import works_with_units


def keep_plain_power(codec: Codec, ctx: MethodContext, default: Type) -> Type:
    operands = [codec.measure(get_proper_type(t)) for t in (ctx.type, *(ctx.arg_types or [[]])[0])]
    if not values.is_any(default) or not all(
        operand and operand.unit == ONE for operand in operands
    ):
        return default
    is_whole = all(operand and values.rank(operand.value) == 0 for operand in operands)
    return _sharpened(codec, ctx.api, is_real=not is_whole) or default


def keep_plain_item(codec: Codec, ctx: MethodContext) -> Type:
    """`array[0]`."""
    return _item(codec, ctx, ctx.default_return_type) or ctx.default_return_type


def keep_plain_items(codec: Codec, ctx: MethodContext) -> Type:
    """A loop over an array."""
    iterator = get_proper_type(ctx.default_return_type)
    number = _item(codec, ctx, iterator.args[0] if isinstance(iterator, Instance) else iterator)
    return codec.instance("typing.Iterator", number) if number else iterator


def _item(codec: Codec, ctx: MethodContext, item: Type) -> Type | None:
    # `np.array([1.0, 2.0])` has an unknown dtype in the stubs, so that too is taken for numbers.
    is_number = any(
        values.is_any(one) or values.derives_from(one, "numpy.number")
        for one in values.scalars(ctx.type)
    )
    return (
        _sharpened(codec, ctx.api, from_numpy=True) if is_number and values.is_any(item) else None
    )


def keep_plain(key: str, call: Call, actuals: Sequence[Actual]) -> Type | None:
    """A call of a function in the table, with no quantity in it."""
    from_numpy = key.startswith("numpy.")
    numbers = [number.measure for actual in actuals for number in actual.numbers]
    if not (from_numpy or key == "builtins.pow") or not actuals or not actuals[0].numbers:
        return None
    if any(number.unit is None for number in numbers) or not works_with_units(call.api):
        return None
    with internals.silenced(call.api) as failed:
        if not values.is_any(call.check_plain()) or failed():
            return None
    is_real = not from_numpy and any(values.rank(number.value) == 1 for number in numbers)
    return _sharpened(call.codec, call.api, is_real=is_real, from_numpy=from_numpy)


def _sharpened(
    codec: Codec, api: Api, *, is_real: bool = False, from_numpy: bool = False
) -> Type | None:
    if not works_with_units(api):
        return None
    unknown = any_type() if from_numpy else AnyType(TypeOfAny.unannotated)
    number = codec.instance("builtins.float") if is_real else values.plain_any(codec, api, unknown)
    expected = api.type_context[-1]
    # Where Any passed for something that has nothing to do with units, it still does.
    if (
        expected
        and not names.mentions_quantity(expected)
        and not internals.is_subtype(number, expected)
    ):
        return None
    return number
