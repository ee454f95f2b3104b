"""The arguments of a call: their numbers for the rules, and their plain forms for mypy."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from mypy.nodes import (
    ARG_POS,
    ARG_STAR,
    ArgKind,
    CallExpr,
    DictExpr,
    Expression,
    LambdaExpr,
    ListExpr,
    StarExpr,
    TupleExpr,
)
from mypy.types import AnyType, Instance, TupleType, Type, TypeOfAny, UnionType, get_proper_type

from measurand._algebra.unit import Unit
from measurand._plugin import internals
from measurand._plugin.model.codec import Codec, Measure, any_type
from measurand._plugin.model.numbers import tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import values
from measurand._plugin.model.types.containers import involves_quantity, numbers_in
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._rules.binding import Argument, mixes_dimensions
from measurand._rules.operands import UNKNOWN, Form, Operand


@dataclass(frozen=True, slots=True)
class Number:
    """A number, or an array, somewhere in an argument."""

    measure: Measure
    operand: Operand
    depth: int  # how many containers it lies in


@dataclass(frozen=True, slots=True)
class Actual:
    """One argument of a call."""

    expression: Expression
    type: Type
    numbers: tuple[Number, ...]
    plain: Expression  # the argument with its units stripped
    kind: ArgKind = ARG_POS
    name: str | None = None
    items: tuple["Actual", ...] = ()  # of a display or a tuple
    mapped: tuple[Operand, ...] = ()  # the values of a mapping of quantities

    @property
    def has_quantity(self) -> bool:
        return any(number.measure.is_quantity for number in self.numbers)

    @property
    def operands(self) -> tuple[Operand, ...]:
        return tuple(number.operand for number in self.numbers)

    def with_operands(self, change: Callable[[Operand], Operand]) -> "Actual":
        numbers = tuple(replace(number, operand=change(number.operand)) for number in self.numbers)
        return replace(self, numbers=numbers)

    def for_rule(self) -> Argument:
        is_object = not self.numbers and mentions_quantity(self.type)
        return Argument(
            self.operands,
            self.name,
            syntax.constant_of(self.expression, self.type),
            self.kind.is_star(),
            syntax.flag_of(self.expression, None if self.items else self.type),
            max((number.depth for number in self.numbers), default=2 if is_object else 0),
            tuple(item.operands for item in self.items),
            values=self.mapped,
        )


def units_of(actuals: Iterable[Actual]) -> list[Unit | None]:
    return [operand.unit for actual in actuals for operand in actual.operands]


def has_quantity(scope: Scope, expression: Expression) -> bool:
    """Whether a quantity is in an argument. Most calls in most code get no further than this."""
    if isinstance(expression, (ListExpr, TupleExpr)):
        return any(has_quantity(scope, item) for item in expression.items)
    if type(expression) is DictExpr:
        return any(has_quantity(scope, value) for _, value in expression.items)
    if type(expression) is StarExpr:
        return has_quantity(scope, expression.expr)
    if type(expression) in syntax.NEVER_QUANTITIES:
        return False
    return involves_quantity(scope.codec, internals.probe(scope.api, expression))


def actuals_of(scope: Scope, call: CallExpr) -> list[Actual]:
    """The call's arguments. A starred tuple of quantities counts as one for each item."""
    actuals: list[Actual] = []
    for expression, kind, name in zip(call.args, call.arg_kinds, call.arg_names, strict=True):
        actual = actual_of(scope, expression, kind, name)
        proper = get_proper_type(actual.type)
        if kind == ARG_STAR and isinstance(proper, TupleType) and actual.has_quantity:
            actuals += _each_item(scope, proper, expression)
        else:
            actuals.append(actual)
    return actuals


def actual_of(
    scope: Scope, expression: Expression, kind: ArgKind = ARG_POS, name: str | None = None
) -> Actual:
    if isinstance(expression, LambdaExpr):
        return Actual(expression, any_type(), (), expression, kind, name)
    if isinstance(expression, (ListExpr, TupleExpr)) and not kind.is_star():
        return _of_display(scope, expression, kind, name)
    typ = internals.probe(scope.api, expression)
    actual = of_type(scope, typ, expression, kind, name)
    if type(expression) is DictExpr and has_quantity(scope, expression):
        return _of_dictionary(scope, expression, actual)
    is_watched = expression in scope.interceptor and not actual.has_quantity
    if is_watched and syntax.form_of_plain(expression) is not Form.VALUE:
        # A literal, which its place would give a unit.
        return replace(actual, plain=values.stand_in(typ, expression))
    return actual


def of_type(
    scope: Scope,
    typ: Type,
    expression: Expression,
    kind: ArgKind = ARG_POS,
    name: str | None = None,
) -> Actual:
    """An argument whose type is known already."""
    measures = list(numbers_in(scope.codec, typ))
    numbers = []
    for measure, depth in measures:
        operand = tracing.operand(scope, expression, measure)
        if depth and not operand.fits_any_unit:
            operand = Operand(operand.unit, Form.VALUE, operand.known, operand.pending)
        numbers.append(Number(measure, operand, depth))
    plain = expression
    if any(measure.is_quantity for measure, _ in measures):
        plain = values.stand_in(_stripped(scope.codec, typ), expression)
    items, mapped = _of_tuple(scope, typ, expression), _mapped(scope.codec, typ)
    return Actual(expression, typ, tuple(numbers), plain, kind, name, items, mapped)


def _of_tuple(scope: Scope, typ: Type, expression: Expression) -> tuple[Actual, ...]:
    proper = get_proper_type(typ)
    # A recursive tuple has no end, so only one of numbers is taken apart.
    if not isinstance(proper, TupleType) or not all(map(scope.codec.measures, proper.items)):
        return ()
    if not mentions_quantity(proper):
        return ()
    return _each_item(scope, proper, expression)


def _each_item(scope: Scope, typ: TupleType, whole: Expression) -> tuple[Actual, ...]:
    def as_traced(item: Operand) -> Operand:
        unit = item.unit if item.is_quantity else None
        return item._replace(pending=tracing.in_unit(scope, whole, unit).pending) if unit else item

    items = (of_type(scope, item, values.stand_in(item, whole)) for item in typ.items)
    return tuple(item.with_operands(as_traced) for item in items)


def _mapped(codec: Codec, typ: Type) -> tuple[Operand, ...]:
    proper = get_proper_type(typ)
    if not isinstance(proper, Instance) or not proper.type.has_base("typing.Mapping"):
        return ()
    measures = [measure for item in proper.args[-1:] for measure, _ in numbers_in(codec, item)]
    has_units = any(measure.is_quantity for measure in measures)
    return tuple(Operand(measure.unit) for measure in measures) if has_units else ()


def _of_dictionary(scope: Scope, display: DictExpr, whole: Actual) -> Actual:
    pairs = [(key and actual_of(scope, key), actual_of(scope, item)) for key, item in display.items]
    plain = DictExpr([(key.plain if key else None, item.plain) for key, item in pairs])
    mapped = (operand for key, item in pairs for operand in (item.operands if key else item.mapped))
    return replace(whole, plain=values.located(plain, display), mapped=tuple(mapped))


def _of_display(
    scope: Scope, display: ListExpr | TupleExpr, kind: ArgKind, name: str | None
) -> Actual:
    """Item by item, because mypy calls both `[x, t]` and `[x, 0.0]` a list of objects."""
    numbers: list[Number] = []
    items: list[Actual] = []
    plain_items: list[Expression] = []
    for item in display.items:
        if isinstance(item, StarExpr):
            actual = actual_of(scope, item.expr)
            numbers += actual.numbers
            plain_items.append(values.located(StarExpr(actual.plain), item))
        else:
            actual = actual_of(scope, item)
            numbers += (replace(number, depth=number.depth + 1) for number in actual.numbers)
            plain_items.append(actual.plain)
        items.append(actual)
    is_matrix = all(isinstance(row, (ListExpr, TupleExpr)) for row in display.items)
    if is_matrix and mixes_dimensions([number.operand for number in numbers]):
        numbers = [replace(number, operand=UNKNOWN) for number in numbers]
    plain: Expression = display
    if any(item.plain is not item.expression for item in items):
        plain = values.located(type(display)(plain_items), display)
    return Actual(display, any_type(), tuple(numbers), plain, kind, name, tuple(items))


def _stripped(codec: Codec, typ: Type) -> Type:
    plain = values.strip(codec, typ)
    if values.is_any(plain):
        return AnyType(TypeOfAny.unannotated)  # mypy would choose an overload for any_type()
    remaining = [
        (measure, depth) for measure, depth in numbers_in(codec, plain) if measure.is_quantity
    ]
    if not remaining:
        return plain
    # A class of the user's has its units in its methods, so a list of its values stands in.
    plain = UnionType.make_union([measure.value for measure, _ in remaining])
    for _ in range(remaining[0][1]):
        plain = codec.instance("builtins.list", plain)
    return plain
