"""Attributes and items of a quantity, which are those of its value."""

from mypy.nodes import (
    ARG_POS,
    ARG_STAR,
    ARG_STAR2,
    Context,
    Expression,
    IndexExpr,
    MemberExpr,
    TupleExpr,
)
from mypy.plugin import AttributeContext, MethodContext, MethodSigContext
from mypy.types import (
    CallableType,
    FunctionLike,
    Instance,
    NoneType,
    Type,
    UnionType,
    get_proper_type,
)

from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model import arguments, declarations, names, records, values
from measurand._plugin.model.codec import Codec, Measure, any_type, class_names
from measurand._plugin.model.numbers import tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.traversal import members
from measurand._plugin.reporting import report
from measurand._rules import functions, libraries
from measurand._rules.libraries import Entry
from measurand._rules.operands import Operand
from measurand._rules.problems import Problem

_ITERATORS = ("__iter__", "__reversed__")
# The special methods that a quantity has if its value has them, and their number of arguments.
_SPECIAL = {"__len__": 0, "__contains__": 1, "__getitem__": 1, "__delitem__": 1, "__setitem__": 2}


def attribute(codec: Codec, name: str, ctx: AttributeContext) -> Type:
    found = [measure for measure in codec.measures(ctx.type) if measure.is_quantity]
    if type(ctx.context) is not Context:
        typed = [_member(codec, ctx.api, name, measure, ctx.context) for measure in found]
        return internals.make_simplified_union(typed) if typed else ctx.default_attr_type
    # With no place in the source, mypy is matching a protocol, or it has erased the arguments to
    # see what isinstance rules out. To both, an object says "there is no such method".
    is_erased = type(ctx.type) is Instance and all(map(values.is_any, ctx.type.args[:2]))
    if not found or (is_erased and len(ctx.type.args) == 2):  # type: ignore[attr-defined]
        return codec.object
    with internals.silenced(ctx.api) as failed:
        typ = _member(codec, ctx.api, name, found[0], ctx.context)
        return codec.object if failed() else typ


def field(name: str, ctx: AttributeContext) -> Type:
    return records.fields(ctx.type).get(name, ctx.default_attr_type)


def _member(codec: Codec, api: Api, name: str, measure: Measure, context: Context) -> Type:
    if name == "__getitem__" and type(context) is IndexExpr:
        index = values.located(
            IndexExpr(values.stand_in(measure.value, context), context.index), context
        )
        if _names_another(api, measure, context.index):
            measure = measure._replace(unit=None)
        return _method(codec, 1, _item(codec, measure, internals.check(api, index)))
    if name.startswith("__") and name not in (*_SPECIAL, *_ITERATORS) and type(context) is Context:
        return codec.object  # __index__ and its like would let the unit slip away
    value = internals.check(api, values.member(measure.value, name, context))
    if values.is_any(value) and not values.is_any(measure.value) and name.startswith("__"):
        return value  # the value has no such member, and mypy has said so
    if name in _ITERATORS:
        with internals.silenced(api):
            iterator = get_proper_type(internals.call_method(api, measure.value, name, [], context))
        item = iterator.args[0] if isinstance(iterator, Instance) and iterator.args else any_type()
        return _method(codec, 0, codec.instance("typing.Iterator", _item(codec, measure, item)))
    if name in _SPECIAL:
        result = {"__len__": "builtins.int", "__contains__": "builtins.bool"}.get(name)
        item = _item(codec, measure, any_type()) if name == "__getitem__" else NoneType()
        return _method(codec, _SPECIAL[name], codec.instance(result) if result else item)
    if entries := _attribute_rules(measure, name):
        keeps_unit = entries[0].rule.outcome.result.single
        return _item(codec, measure, value) if keeps_unit else value
    if isinstance(get_proper_type(value), FunctionLike):
        # Called, a method goes to the table. Passed on, it gives a value of unknown unit.
        function = codec.instance("builtins.function")
        result_type = codec.quantity(None, any_type())
        return CallableType(
            [any_type()] * 2, [ARG_STAR, ARG_STAR2], [None] * 2, result_type, function
        )
    return value if values.is_any(value) else values.attach(codec, None, value)


def _attribute_rules(measure: Measure, name: str) -> list[Entry]:
    return [
        entry
        for item in members(measure.value)
        for entry in libraries.members(
            class_names(item.type) if isinstance(item, Instance) else None, name, "attributes"
        )
    ]


def _names_another(api: Api, measure: Measure, index: Expression) -> bool:
    """Whether the item is another variable, as `field["lat"]` is, and no part of this one."""
    if not any(
        libraries.has_named_items(class_names(item.type)) if isinstance(item, Instance) else True
        for item in members(measure.value)
    ):
        return False
    keys = (getattr(key, "fallback", key) for key in members(internals.probe(api, index)))
    return any(isinstance(key, Instance) and _is_name(key) for key in keys)


def _is_name(key: Instance) -> bool:
    return key.type.has_base("builtins.str") or key.type.fullname == "typing.Hashable"


def _item(codec: Codec, measure: Measure, value: Type) -> Type:
    """Some of the value's numbers, in its unit."""
    if not values.is_any(value):
        value = values.opened(value, [measure.value])
    if type(value) is not Instance and not codec.measures(value) and not values.is_any(value):
        return values.attach(codec, measure.unit, value)
    item = values.attach(codec, measure.unit, any_type() if values.is_any(value) else value)
    is_vague = (
        not names.mentions_quantity(item) and measure.unit != ONE and not values.is_truth(value)
    )
    return codec.quantity(measure.unit, any_type()) if is_vague else item


def _method(codec: Codec, count: int, result: Type) -> CallableType:
    function = codec.instance("builtins.function")
    return CallableType([codec.object] * count, [ARG_POS] * count, [None] * count, result, function)


def set_item(ctx: MethodSigContext) -> CallableType:
    """`array[i] = x`, on a quantity, on a plain array, or on a table, which takes any unit."""
    scope, default = Scope.current(ctx.api), ctx.default_signature
    if scope is None or scope.is_storing or [len(group) for group in ctx.args] != [1, 1]:
        return default
    measure, (key, value) = scope.codec.measure(ctx.type), (group[0] for group in ctx.args)
    if not (measure and measure.is_quantity) and not arguments.has_quantity(scope, value):
        return default
    stored = arguments.actual_of(scope, value)
    is_part = measure and not _names_another(ctx.api, measure, key)
    if measure and is_part and not scope.is_fit(ctx.context) and not _is_masked(value):
        try:
            _store(scope, functions.merged("[]", stored.operands), measure, ctx.context)
        except Problem as problem:
            report(scope, problem, ctx.context, (value,))
    container = measure.value if measure else ctx.type
    scope.is_storing = True  # mypy asks this hook again, and some types cannot lose their units
    internals.call_method(ctx.api, container, "__setitem__", [key, stored.plain], ctx.context)
    scope.is_storing = False
    return _method(scope.codec, 2, NoneType())


def as_container(scope: Scope, base: Expression, stored: Expression) -> Type:
    """mypy asks no hook about `union[i] = x`, so a union in one unit is shown as one quantity.

    Plain numbers pass, because `series.values[:] = raw` is how data is read in.
    """
    typ = scope.interceptor.evaluate(base)
    items = members(typ)
    if len(items) < 2 or not all(map(names.is_quantity, items)):
        return typ
    measures = scope.codec.measures(typ)
    if len({one.unit for one in measures}) != 1 or not arguments.has_quantity(scope, stored):
        return typ
    value = UnionType.make_union([one.value for one in measures])
    return scope.codec.quantity(measures[0].unit, value)


def _store(scope: Scope, value: Operand, array: Measure, target: Context) -> None:
    """After `km = metres / 1000` the array takes kilometres, and no unit is stated for it."""
    holder = declarations.holder_of(target.base) if type(target) is IndexExpr else None
    if holder and value.unit and tracing.fits_name(scope, value.unit, holder):
        return
    doubt = functions.store("{0}", value, Operand(array.unit))
    report(scope, None if holder and holder.is_inferred else doubt, target)


def set_attribute(scope: Scope, owner: Type, target: MemberExpr, value: Expression) -> None:
    """`field.values = x`. Plain numbers pass, because that is how data is read into an array."""
    measure = scope.codec.measure(get_proper_type(owner))
    if not measure or not measure.is_quantity or scope.is_fit(target):
        return
    entries = _attribute_rules(measure, target.name)
    if entries and entries[0].rule.outcome.result.single and arguments.has_quantity(scope, value):
        try:
            stored = functions.merged(target.name, arguments.actual_of(scope, value).operands)
            report(scope, functions.store("{0}", stored, Operand(measure.unit)), target)
        except Problem as problem:
            report(scope, problem, target, (value,))


def _is_masked(value: object) -> bool:
    """`np.ma.masked` is an array to its stubs, but stands for no value."""
    return isinstance(value, MemberExpr) and value.name == "masked"


def concatenate(ctx: MethodContext) -> Type:
    """`np.r_[x, y]`."""
    scope, node = Scope.current(ctx.api), ctx.context
    if (
        scope is None
        or type(node) is not IndexExpr
        or not arguments.has_quantity(scope, node.index)
    ):
        return ctx.default_return_type
    entry = libraries.function(getattr(node.base, "fullname", ""))
    if entry is None:
        return ctx.default_return_type
    items = node.index.items if type(node.index) is TupleExpr else [node.index]
    unit = None
    try:
        if not scope.is_fit(node):
            given = [arguments.actual_of(scope, item).for_rule() for item in items]
            result = functions.result_of(entry.name, entry.rule, given)
            unit = result.single[0] if result else None
    except Problem as problem:
        report(scope, problem, node, items)
    return values.attach(scope.codec, unit, ctx.default_return_type)
