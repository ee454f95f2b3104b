"""Attributes and items of a quantity, which are those of its value."""

from mypy.nodes import (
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
    TupleType,
    Type,
    UnionType,
    get_proper_type,
)

from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model.calls import arguments
from measurand._plugin.model.calls.arguments import Actual
from measurand._plugin.model.codec import Codec, Measure, any_type, classes_of
from measurand._plugin.model.numbers import tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import declarations
from measurand._plugin.model.types import records, values
from measurand._plugin.model.types.predicates import is_quantity, mentions_quantity
from measurand._plugin.model.types.traversal import members
from measurand._plugin.reporting import report
from measurand._rules import functions, libraries
from measurand._rules.libraries import Entry
from measurand._rules.operands import Operand
from measurand._rules.problems import Problem

_ITERATORS = ("__iter__", "__reversed__")
# The special methods that a quantity has if its value has them, and their number of arguments.
_SPECIAL = {
    "__len__": 0,
    "__next__": 0,
    "__contains__": 1,
    "__getitem__": 1,
    "__delitem__": 1,
    "__setitem__": 2,
}


def attribute(codec: Codec, name: str, ctx: AttributeContext) -> Type:
    """The type of `quantity.name`."""
    quantities = [measure for measure in codec.measures(ctx.type) if measure.is_quantity]
    if type(ctx.context) is not Context:
        typed = [_member(codec, ctx.api, name, measure, ctx.context) for measure in quantities]
        return internals.make_simplified_union(typed) if typed else ctx.default_attr_type
    # With no place in the source, mypy is matching a protocol, or it has erased the arguments to
    # see what isinstance rules out. To both, an object says "there is no such method".
    if not quantities or _is_erased(ctx.type):
        return codec.object
    if name.startswith("__") and name not in _SPECIAL and name not in _ITERATORS:
        return codec.object  # __index__ and its like would let the unit slip away
    with internals.silenced(ctx.api) as failed:
        typ = _member(codec, ctx.api, name, quantities[0], ctx.context)
        return codec.object if failed() else typ


def _is_erased(typ: Type) -> bool:
    return type(typ) is Instance and len(typ.args) == 2 and all(map(values.is_any, typ.args))


def field(name: str, ctx: AttributeContext) -> Type:
    """The type of a field of a library's object."""
    return records.fields(ctx.type).get(name, ctx.default_attr_type)


def _member(codec: Codec, api: Api, name: str, measure: Measure, context: Context) -> Type:
    if name == "__getitem__" and type(context) is IndexExpr:
        return codec.function(1, _indexed(codec, api, measure, context))
    value = internals.check(api, values.member(measure.value, name, context))
    if values.is_any(value) and not values.is_any(measure.value) and name.startswith("__"):
        return value  # the value has no such member, and mypy has said so
    if name in _ITERATORS:
        return codec.function(0, _iterator(codec, api, name, measure, context))
    if name in _SPECIAL:
        return codec.function(_SPECIAL[name], _result_of_special(codec, name, measure))
    return _ordinary_member(codec, name, measure, value)


def _indexed(codec: Codec, api: Api, measure: Measure, node: IndexExpr) -> Type:
    plain = values.located(IndexExpr(values.stand_in(measure.value, node), node.index), node)
    if _names_another(api, measure, node.index):
        measure = measure._replace(unit=None)
    return _item(codec, measure, internals.check(api, plain))


def _iterator(codec: Codec, api: Api, name: str, measure: Measure, context: Context) -> Type:
    with internals.silenced(api):
        iterator = get_proper_type(internals.call_method(api, measure.value, name, [], context))
    item = iterator.args[0] if isinstance(iterator, Instance) and iterator.args else any_type()
    if isinstance(pair := get_proper_type(item), TupleType) and len(pair.items) == 2:
        # A group or a window comes after its key, which is a value of some other variable.
        key, part = pair.items
        key = key if values.is_any(key) else values.attach(codec, None, key)
        item = pair.copy_modified(items=[key, _item(codec, measure, part)])
    else:
        item = _item(codec, measure, item)
    return codec.instance("typing.Iterator", item)


def _result_of_special(codec: Codec, name: str, measure: Measure) -> Type:
    match name:
        case "__len__":
            return codec.instance("builtins.int")
        case "__contains__":
            return codec.instance("builtins.bool")
        case "__getitem__" | "__next__":
            return _item(codec, measure, any_type())
    return NoneType()


def _ordinary_member(codec: Codec, name: str, measure: Measure, value: Type) -> Type:
    """`value` is the type that the member has without units."""
    if entries := _attribute_rules(measure, name):
        keeps_unit = entries[0].rule.outcome.result.single
        return _item(codec, measure, value) if keeps_unit else value
    if isinstance(get_proper_type(value), FunctionLike):
        # Called, a method goes to the table. Passed on, it gives a value of unknown unit.
        return codec.variadic_function(any_type(), codec.quantity(None, any_type()))
    return value if values.is_any(value) else values.attach(codec, None, value)


def _attribute_rules(measure: Measure, name: str) -> list[Entry]:
    return values.rules_of_member(measure.value, name, "attributes")


def _names_another(api: Api, measure: Measure, index: Expression) -> bool:
    """Whether the item is another variable, as `field["lat"]` is, and no part of this one."""
    held = map(classes_of, members(measure.value))
    if not any(classes is None or libraries.has_named_items(classes) for classes in held):
        return False
    keys = (getattr(key, "fallback", key) for key in members(internals.probe(api, index)))
    return any(isinstance(key, Instance) and _is_name(key) for key in keys)


def _is_name(key: Instance) -> bool:
    return key.type.has_base("builtins.str") or key.type.fullname == "typing.Hashable"


def _item(codec: Codec, measure: Measure, value: Type) -> Type:
    """The type of some of a quantity's numbers, given the type that they have without units."""
    if not values.is_any(value):
        value = values.opened(value, [measure.value])
    if type(value) is not Instance and not codec.measures(value) and not values.is_any(value):
        return values.attach(codec, measure.unit, value)
    item = values.attach(codec, measure.unit, any_type() if values.is_any(value) else value)
    if mentions_quantity(item) or measure.unit == ONE or values.is_truth(value):
        return item
    return codec.quantity(measure.unit, any_type())  # the stubs' type, such as object, took no unit


def set_item(ctx: MethodSigContext) -> CallableType:
    """`array[i] = x`, on a quantity, on a plain array, or on a table, which takes any unit."""
    scope, default = Scope.current(ctx.api), ctx.default_signature
    if scope is None or scope.is_setting_item or [len(group) for group in ctx.args] != [1, 1]:
        return default
    measure, (key, value) = scope.codec.measure(ctx.type), (group[0] for group in ctx.args)
    if not (measure and measure.is_quantity) and not arguments.has_quantity(scope, value):
        return default
    stored = arguments.actual_of(scope, value)
    if measure and not _names_another(ctx.api, measure, key):
        _check_stored(scope, stored, measure, ctx.context)
    container = measure.value if measure else ctx.type
    # mypy asks this hook again, and some types cannot lose their units.
    scope.is_setting_item = True
    internals.call_method(ctx.api, container, "__setitem__", [key, stored.plain], ctx.context)
    scope.is_setting_item = False
    return scope.codec.function(2, NoneType())


def _check_stored(scope: Scope, stored: Actual, array: Measure, target: Context) -> None:
    if scope.is_in_fit(target) or _is_masked(stored.expression):
        return
    try:
        _store(scope, functions.merged("[]", stored.operands), array, target)
    except Problem as problem:
        report(scope, problem, target, (stored.expression,))


def as_container(scope: Scope, base: Expression, stored: Expression) -> Type:
    """mypy asks no hook about `union[i] = x`, so a union in one unit is shown as one quantity.

    Plain numbers pass, because `series.values[:] = raw` is how data is read in.
    """
    typ = scope.interceptor.evaluate(base)
    items = members(typ)
    if len(items) < 2 or not all(map(is_quantity, items)):
        return typ
    measures = scope.codec.measures(typ)
    units = {measure.unit for measure in measures}
    if len(units) != 1 or not arguments.has_quantity(scope, stored):
        return typ
    value = UnionType.make_union([measure.value for measure in measures])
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
    if not measure or not measure.is_quantity or scope.is_in_fit(target):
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
    if scope is None or type(node) is not IndexExpr:
        return ctx.default_return_type
    if not arguments.has_quantity(scope, node.index):
        return ctx.default_return_type
    entry = libraries.function(getattr(node.base, "fullname", ""))
    if entry is None:
        return ctx.default_return_type
    items = node.index.items if type(node.index) is TupleExpr else [node.index]
    unit = None
    try:
        if not scope.is_in_fit(node):
            given = [arguments.actual_of(scope, item).for_rule() for item in items]
            result = functions.result_of(entry.name, entry.rule, given)
            unit = result.single[0] if result else None
    except Problem as problem:
        report(scope, problem, node, items)
    return values.attach(scope.codec, unit, ctx.default_return_type)
