"""Finds the numbers in a call's arguments, however deep in lists and tuples they are."""

from collections.abc import Iterator
from dataclasses import dataclass

from mypy.nodes import (
    ARG_POS,
    ARG_STAR,
    ArgKind,
    CallExpr,
    Expression,
    LambdaExpr,
    ListExpr,
    StarExpr,
    TupleExpr,
)
from mypy.types import (
    CallableType,
    Instance,
    ProperType,
    TupleType,
    Type,
    UnionType,
    get_proper_type,
)

from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model import names, syntax, values
from measurand._plugin.model.codec import Codec, Measure, any_type
from measurand._plugin.model.traversal import members
from measurand._rules.functions import Argument
from measurand._rules.operands import Form, Operand

_MAX_DEPTH = 8  # of containers; a recursive type has no end


@dataclass(frozen=True, slots=True)
class Found:
    measure: Measure
    form: Form
    depth: int  # how many containers it lies in


@dataclass(frozen=True, slots=True)
class Actual:
    """One argument of a call."""

    expression: Expression
    type: Type
    numbers: tuple[Found, ...]
    plain: Expression  # the argument with its units stripped
    kind: ArgKind = ARG_POS
    name: str | None = None

    @property
    def has_quantity(self) -> bool:
        return any(number.measure.is_quantity for number in self.numbers)

    @property
    def operands(self) -> tuple[Operand, ...]:
        return tuple(Operand(number.measure.unit, number.form) for number in self.numbers)

    def for_rule(self) -> Argument:
        constant = syntax.constant_of(self.expression, self.type)
        return Argument(self.operands, self.name, constant, spread=self.kind.is_star())


def actuals_of(codec: Codec, api: Api, call: CallExpr) -> list[Actual]:
    actuals: list[Actual] = []
    for expression, kind, name in zip(call.args, call.arg_kinds, call.arg_names, strict=True):
        actual = actual_of(codec, api, expression, kind, name)
        proper = get_proper_type(actual.type)
        if kind == ARG_STAR and isinstance(proper, TupleType) and actual.has_quantity:
            actuals += (
                of_type(codec, item, values.stand_in(item, expression)) for item in proper.items
            )
        else:
            actuals.append(actual)
    return actuals


def actual_of(
    codec: Codec, api: Api, expression: Expression, kind: ArgKind = ARG_POS, name: str | None = None
) -> Actual:
    if isinstance(expression, LambdaExpr):
        return Actual(expression, any_type(), (), expression, kind, name)
    if isinstance(expression, (ListExpr, TupleExpr)) and not kind.is_star():
        return _of_display(codec, api, expression, kind, name)
    typ = internals.probe(api, expression, codec.instance("builtins.object"))
    return of_type(codec, typ, expression, kind, name)


def of_type(
    codec: Codec,
    typ: Type,
    expression: Expression,
    kind: ArgKind = ARG_POS,
    name: str | None = None,
) -> Actual:
    numbers = tuple(
        Found(measure, syntax.form_of(None if depth else expression, measure.unit == ONE), depth)
        for measure, depth in _numbers_in(codec, typ, 0)
    )
    plain = expression
    if any(number.measure.is_quantity for number in numbers):
        plain = values.stand_in(_stripped(codec, typ), expression)
    return Actual(expression, typ, numbers, plain, kind, name)


def _of_display(
    codec: Codec, api: Api, display: ListExpr | TupleExpr, kind: ArgKind, name: str | None
) -> Actual:
    """Item by item, because mypy calls both `[x, t]` and `[x, 0.0]` a list of objects."""
    numbers: list[Found] = []
    plain_items: list[Expression] = []
    for item in display.items:
        actual = actual_of(codec, api, item.expr if isinstance(item, StarExpr) else item)
        nesting = 0 if isinstance(item, StarExpr) else 1
        numbers += (Found(n.measure, n.form, n.depth + nesting) for n in actual.numbers)
        plain_items.append(
            actual.plain if nesting else values.located(StarExpr(actual.plain), item)
        )
    plain: Expression = display
    if any(number.measure.is_quantity for number in numbers):
        plain = values.located(type(display)(plain_items), display)
    return Actual(display, any_type(), tuple(numbers), plain, kind, name)


def _numbers_in(codec: Codec, typ: Type, depth: int) -> Iterator[tuple[Measure, int]]:
    for item in members(typ):
        if measure := codec.measure(item):
            yield measure, depth
        elif depth < _MAX_DEPTH:
            for inner in dict.fromkeys(_items_of(item)):
                yield from _numbers_in(codec, inner, depth + 1)


def _items_of(container: ProperType) -> list[Type]:
    if isinstance(container, TupleType):
        return container.items
    if not isinstance(container, Instance) or container.type.has_base("builtins.str"):
        return []
    for base in container.type.mro:
        if base.fullname == "typing.Iterable":
            return list(internals.map_instance_to_supertype(container, base).args)
    method = container.type.get_method("__iter__")
    if not method or not isinstance(signature := get_proper_type(method.type), CallableType):
        return []
    definer = internals.map_instance_to_supertype(container, method.info)
    iterator = get_proper_type(internals.expand_type_by_instance(signature.ret_type, definer))
    is_iterator = isinstance(iterator, Instance) and iterator.type.has_base("typing.Iterable")
    return _items_of(iterator) if is_iterator else []


def _stripped(codec: Codec, typ: Type) -> Type:
    plain = values.strip(codec, typ)
    left = [
        (measure, depth) for measure, depth in _numbers_in(codec, plain, 0) if measure.is_quantity
    ]
    if not left:
        return plain
    # A class of the user's has its units in its methods, so a list of its values stands in.
    plain = UnionType.make_union([measure.value for measure, _ in left])
    for _ in range(left[0][1]):
        plain = codec.instance("builtins.list", plain)
    return plain


def involves_units(actual: Actual) -> bool:
    """Also true of a callback or a mapping with quantities in it."""
    return actual.has_quantity or names.mentions_quantity(actual.type)
