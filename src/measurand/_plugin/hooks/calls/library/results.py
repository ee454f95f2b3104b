"""Puts the units that a library rule gives on the type that the library's stubs give."""

from collections.abc import Sequence

from mypy.nodes import TypeAlias, TypeInfo
from mypy.types import (
    Instance,
    LiteralType,
    NoneType,
    ProperType,
    TupleType,
    Type,
    UninhabitedType,
    UnionType,
    get_proper_type,
)

from measurand._algebra.unit import ONE, Unit
from measurand._plugin.hooks.calls.library.checked_call import Call
from measurand._plugin.model.calls.arguments import Actual
from measurand._plugin.model.codec import any_type, class_names, is_holder
from measurand._plugin.model.types import records, values
from measurand._plugin.model.types.traversal import members
from measurand._rules import libraries
from measurand._rules.signatures import Result

_UNITLESS = ("builtins.bool", "builtins.int", "builtins.str", "builtins.bytes", "numpy.dtype")
_OF_NAMED_TUPLES = ("_asdict", "_fields", "_replace")


def typed(key: str, call: Call, actuals: Sequence[Actual], result: Result, value: Type) -> Type:
    """`key` is the function's full name in the tables, and `value` the type that its stubs give."""
    if not result.single and not result.items:
        return value
    if result.container in ("object", "itemised"):
        return _as_record(key, call, result, value)
    if result.container == "list" and values.is_any(value) and _has_known_value(actuals[0]):
        value = call.codec.instance("builtins.list", value)
    value = _value_type(key, call, actuals, value)
    has_tuple = any(isinstance(item, TupleType) for item in members(value))
    parts = members(value) if has_tuple else [get_proper_type(value)]
    return UnionType.make_union([_with_units(call, result, part) for part in parts])


def _has_known_value(actual: Actual) -> bool:
    return bool(actual.numbers) and not values.is_any(actual.numbers[0].measure.value)


def _value_type(key: str, call: Call, actuals: Sequence[Actual], value: Type) -> Type:
    given = [number.measure for actual in actuals for number in actual.numbers]
    value = _settled(key, call, [measure.value for measure in given], value)
    if isinstance(getattr(call.node.callee, "node", None), (TypeInfo, TypeAlias)):
        return value  # a call of a class, such as np.float32(x), means that very type
    return values.opened(value, [measure.value for measure in given if measure.is_quantity])


def unknown(call: Call, value: Type) -> Type:
    """The type with no unit in it known, and none taken for the unit one."""
    proper = get_proper_type(value)
    if isinstance(proper, (NoneType, LiteralType, UninhabitedType)):
        return value
    if isinstance(proper, Instance) and proper.type.fullname in _UNITLESS:
        return value
    if isinstance(proper, TupleType) and proper.partial_fallback.type.fullname == "builtins.tuple":
        return proper.copy_modified(items=[unknown(call, item) for item in proper.items])
    if call.codec.measure(proper) or is_holder(proper):
        return values.attach(call.codec, None, value)
    if isinstance(proper, Instance) and libraries.is_table(class_names(proper.type)):
        return value
    return any_type()  # a solver's result or an interpolator, whose members would look plain


def _as_record(key: str, call: Call, result: Result, value: Type) -> Type:
    codec = call.codec
    plain = value if is_holder(get_proper_type(value)) else None
    # A plain field is Any, and so of unknown unit, unless the object is one that passes units on.
    is_exact = plain or result.container == "itemised"
    number = codec.instance("builtins.float") if is_exact else any_type()
    numbers = [codec.quantity(unit, number if unit == ONE else any_type()) for unit in result.items]
    if result.container == "itemised":
        numbers = [TupleType(numbers, codec.any_tuple())]
    kind = libraries.kind_made_by(key, result)
    return records.make(codec, dict(zip(result.fields, numbers, strict=True)), kind, plain)


def _settled(key: str, call: Call, given: list[Type], value: Type) -> Type:
    """A better value type where the stubs give up or guess."""
    ranks = [rank for typ in given if (rank := values.rank(typ)) is not None]
    is_built_in = len(ranks) == len(given)
    if key == "builtins.sum":
        # The stubs add "or the int 0" for an empty sum, and take a sum of Any for an int.
        totals = [item for item in members(value) if is_built_in or values.rank(item) != values.INT]
        totals = [item for item in totals if not isinstance(item, LiteralType)]
        value = UnionType.make_union(totals) if totals else any_type()
    if not values.is_any(value):
        return value
    if libraries.library_of(key).unlisted:
        return any_type()
    if is_built_in:
        return values.widest(call.codec, [*ranks, values.FLOAT])
    return next((typ for typ in given if values.is_any(typ)), any_type())


def _with_units(call: Call, result: Result, value: ProperType) -> Type:
    is_tuple = isinstance(value, TupleType) or values.derives_from(value, "builtins.tuple")
    if not result.single or (is_tuple and result.items):
        return _as_tuple(call, result, value)
    return _with_unit(call, result.single[0], value)


def _as_tuple(call: Call, result: Result, value: ProperType) -> TupleType:
    if isinstance(value, TupleType) and len(value.items) >= len(result.fields):
        items = value.items
    elif isinstance(value, Instance) and value.type.fullname == "builtins.tuple":
        items = [value.args[0]] * len(result.items)
    else:
        items = [any_type()] * len(result.items)
    units = [*result.items, *result.items[-1:] * len(items)]  # the last stands for any more
    items = [_with_unit(call, *pair) for pair in zip(units, items, strict=False)]
    # A named tuple's class would give its fields their plain types, so they are added to a tuple.
    fallback = call.codec.any_tuple()
    for field, item in zip(result.fields, items, strict=False):
        fallback = fallback.copy_with_extra_attr(field.removeprefix("."), item)
    if result.fields:
        for name in _OF_NAMED_TUPLES:
            fallback = fallback.copy_with_extra_attr(name, any_type())
    # A field whose name starts with a dot is an attribute only, and no item.
    extra = sum(field.startswith(".") for field in result.fields)
    return TupleType(items[: len(result.fields) - extra] if extra else items, fallback)


def _with_unit(call: Call, unit: Unit | None, value: Type) -> Type:
    if unit is None and not call.codec.measures(value):
        return unknown(call, value)
    return values.attach(call.codec, unit, value)
