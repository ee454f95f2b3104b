"""The type that a value has where a unit is stated.

There a zero fits, a literal takes the unit, a float shows its known unit, and the pending number is
judged. The plugin only gives the value that type; mypy then checks it as usual.
"""

from typing import NamedTuple

from mypy.nodes import (
    CallExpr,
    Expression,
    NameExpr,
    OpExpr,
    RefExpr,
    TupleExpr,
    UnaryExpr,
    Var,
)
from mypy.types import CallableType, NoneType, ProperType, TupleType, Type

from measurand._algebra.unit import ONE
from measurand._plugin.internals import is_subtype
from measurand._plugin.model.codec import Measure, any_type
from measurand._plugin.model.numbers import bundles, data, tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.types import marks, values
from measurand._plugin.model.types.containers import numbers_in, only_unit
from measurand._plugin.model.types.predicates import is_quantity, mentions_quantity
from measurand._plugin.model.types.traversal import callables, members, rewrite
from measurand._rules import arithmetic, libraries
from measurand._rules.numbers import factors
from measurand._rules.numbers.pending import RADIAN
from measurand._rules.operands import DEGREES, LOST, Form, Operand


class Place(NamedTuple):
    declared: Type
    takes_literals: bool = False  # any literal takes its unit, and not only a zero
    is_certain: bool = True  # a context that mypy passes down may be a mere guess
    is_stated: bool = True  # where the unit was only inferred, no number is left over
    holder: Var | None = None  # the name or the container that it was inferred for


def in_context(scope: Scope, value: Expression, typ: Type, expected: Type) -> Type:
    """The type of a value where mypy expects another, which may be only a guess."""
    return retyped(scope, value, typ, Place(expected, is_certain=False))


def retyped(scope: Scope, value: Expression, typ: Type, place: Place) -> Type:
    """`typ` itself, unless the place gives it another. Raises what mypy would not report."""
    if is_quantity(typ) and typ == place.declared:
        return typ
    given, wanted = scope.codec.measures(typ), scope.codec.measures(place.declared)
    if type(typ) is CallableType and isinstance(value, RefExpr):
        return _as_function(scope, value, typ, place)
    if not given:
        if any(measure.is_quantity and values.is_any(measure.value) for measure in wanted):
            return _as_one_value(scope, value, typ, place)
        return _as_container(scope, value, typ, place)
    present = [member for member in members(typ) if type(member) is not NoneType]
    is_in_one_unit = len(given) == len(present) and len({item.unit for item in given}) == 1
    if not wanted or not is_in_one_unit:
        return typ
    return _as_number(scope, value, typ, given[0], wanted, place)


def _as_number(
    scope: Scope, value: Expression, typ: Type, given: Measure, wanted: list[Measure], place: Place
) -> Type:
    is_marked = marks.mark_of(place.declared) and not any(measure.is_quantity for measure in wanted)
    if is_marked and (place.is_certain or given.is_quantity):
        return _in_plain_place(scope, value, typ, given, place)
    is_array = given.is_quantity and not given.unit and not values.is_simple(given.value)
    if is_array and place.is_certain and getattr(value, "node", None) in scope.flow.followed:
        return _with_odd_entry(scope, value, typ, wanted)
    if _is_settled(given, wanted):
        return typ
    operand = tracing.operand(scope, value, given)
    if given.is_quantity:
        return _converted(scope, operand, typ, wanted, place)
    return _plain_in_unit(scope, value, operand, typ, wanted, place)


def _with_odd_entry(scope: Scope, array: Expression, typ: Type, wanted: list[Measure]) -> Type:
    """An array that was filled in several units has no one unit, so it is certainly not in this."""
    units = [target.unit for target in wanted if target.unit]
    entries = bundles.numbers(tracing.as_written(scope, array)) if len(units) == len(wanted) else ()
    for entry in entries:
        if entry.is_quantity and not any(arithmetic.reaches(entry, unit) for unit in units):
            return values.attach(scope.codec, entry.unit, typ)
    return typ


def _plain_in_unit(
    scope: Scope,
    value: Expression,
    operand: Operand,
    typ: Type,
    wanted: list[Measure],
    place: Place,
) -> Type:
    """A plain number where a quantity is wanted."""
    if operand.known == LOST or (scope.is_in_fit(value) and _is_computed(scope, value)):
        return typ if values.is_any(typ) else values.attach(scope.codec, None, typ)
    if place.takes_literals and data.is_written_out(value):
        operand = operand._replace(form=Form.BARE)
        if (unit := wanted[0].unit) and unit.scale.pi_exponent != 1:  # a small angle is no factor
            factors.check_label(operand.pending.numbers, unit)
    return _converted(scope, operand.own, typ, wanted, place)


def under_name(scope: Scope, typ: Type, holder: Var | None) -> Type:
    """The type that a value has when it goes to a name, or a container, whose type is inferred."""
    if holder is None or holder.type is None or not scope.codec.measures(typ):
        return typ
    given, inferred = only_unit(scope.codec, typ), only_unit(scope.codec, holder.type)
    is_converted = given and tracing.fits_name(scope, given, holder)
    return values.attach(scope.codec, inferred, typ) if is_converted else typ


def as_count(scope: Scope, call: CallExpr, typ: Type) -> Type:
    """`int(milliseconds / 1000 * rate)` is a plain whole number, as `range` needs."""
    measures = scope.codec.measures(typ)
    if len(measures) != 1 or values.rank(measures[0].value) != values.INT:
        return typ
    unit = measures[0].unit
    if not unit or unit == ONE or unit.dimension or unit.scale.pi_exponent:
        return typ
    traced = tracing.as_written(scope, call)
    is_plain = len(traced.pending.parts) > 1 and arithmetic.reaches(traced, ONE)
    return measures[0].value if is_plain else typ


def _is_settled(given: Measure, wanted: list[Measure]) -> bool:
    """Whether the types alone decide: they fit, or one of the units is unknown."""
    if not given.is_quantity and not all(target.is_quantity for target in wanted):
        return True
    if any(target.unit is None for target in wanted) or (given.is_quantity and not given.unit):
        return True
    return any(given.unit and target.unit and given.unit.fits(target.unit) for target in wanted)


def _converted(
    scope: Scope, operand: Operand, typ: Type, wanted: list[Measure], place: Place
) -> Type:
    """The type in the first wanted unit that the value's pending number takes it to."""
    codec = scope.codec
    if operand.unit is None:
        return typ
    for target in wanted:
        if target.unit and arithmetic.reaches(operand, target.unit):
            if not (operand.fits_any_unit and is_subtype(typ, target.value)):
                return values.attach(codec, target.unit, values.opened(typ, []))
            number = typ if values.is_any(target.value) else target.value
            return values.attach(codec, target.unit, number)
    if not place.is_certain:
        return typ
    if values.is_any(typ):
        return values.attach(codec, operand.unit, codec.instance("builtins.float"))
    return values.attach(codec, operand.unit, typ) if operand.is_quantity else typ


def _in_plain_place(
    scope: Scope, value: Expression, typ: Type, given: Measure, place: Place
) -> Type:
    """Radians, or a ratio of any value type, which mypy would let degrees or metres into."""
    is_angle = marks.mark_of(place.declared) == marks.RADIANS
    operand, wanted = tracing.operand(scope, value, given), RADIAN if is_angle else ONE
    if is_angle and operand.known == DEGREES and not operand.may_be_plain:
        operand = operand.own
    if not operand.is_quantity:
        return typ
    if arithmetic.reaches(operand, wanted):
        return values.attach(scope.codec, ONE, typ)
    if place.is_certain and values.is_any(scope.codec.measures(place.declared)[0].value):
        arithmetic.require_unit("Expected {1}, not {0}", operand, wanted, or_plain=False)
    return values.attach(scope.codec, operand.unit, typ)


def _as_function(scope: Scope, function: RefExpr, typ: CallableType, place: Place) -> Type:
    """Where a function that gives a quantity is wanted, `time.monotonic` gives seconds."""
    entry = libraries.function(function.fullname)
    result = entry.rule.fixed_result if entry else None
    is_wanted = any(mentions_quantity(wanted.ret_type) for wanted in callables(place.declared))
    if not (is_wanted and result and result.known):
        return typ
    return typ.copy_modified(ret_type=values.attach(scope.codec, result.known.unit, typ.ret_type))


def _as_container(scope: Scope, value: Expression, typ: Type, place: Place) -> Type:
    """After `kms = [x / 1000 for x in xs]`, the list is in kilometres too."""
    if type(typ) is TupleType and (items := _items_of_bundle(scope, value, typ, place)):
        return typ.copy_modified(items=items)
    given, wanted = only_unit(scope.codec, typ), only_unit(scope.codec, place.declared)
    if not given or not wanted or given.fits(wanted):
        return typ
    operand = tracing.in_unit(scope, value, given)
    if not operand.is_quantity or not arithmetic.reaches(operand, wanted):
        return typ

    def change(part: ProperType) -> Type | None:
        return values.attach(scope.codec, wanted, part) if is_quantity(part) else None

    return rewrite(typ, change)


def _items_of_bundle(scope: Scope, value: Expression, typ: TupleType, place: Place) -> list[Type]:
    """In `return welch(x, fs=1000 / ms)`, each item is converted by its own pending number."""
    declared = next((item for item in members(place.declared) if isinstance(item, TupleType)), None)
    if declared is None or len(declared.items) != len(typ.items):
        return []
    bundle = bundles.ordered(tracing.as_written(scope, value)) if mentions_quantity(typ) else None
    if bundle is None:
        return []
    guess, items = place._replace(is_certain=False), list(typ.items)
    for index, wanted in enumerate(map(scope.codec.measures, declared.items)):
        if (operand := bundle.at(index)).is_quantity:
            items[index] = _converted(scope, operand, items[index], wanted, guess)
    return items


def _as_one_value(scope: Scope, value: Expression, typ: Type, place: Place) -> Type:
    """`Quantity[U, Any]` takes a list or a tuple of quantities too."""
    is_bare = place.takes_literals or scope.has_bare_literals(value)
    parts = [typ]
    if is_bare and type(value) is TupleExpr and type(typ) is TupleType:  # `(190, RATED)`
        pairs = zip(typ.items, value.items, strict=False)
        parts = [part for part, item in pairs if not data.is_written_out(item)]
    units = {measure.unit for part in parts for measure, _ in numbers_in(scope.codec, part)}
    if is_bare and data.is_written_out(value):
        return values.attach(scope.codec, None, any_type())
    is_one = len(units) == 1 and units != {ONE}
    return values.attach(scope.codec, units.pop(), any_type()) if is_one else typ


def _is_computed(scope: Scope, value: Expression) -> bool:
    """Whether it comes from arithmetic or a call, at once or through a local variable."""
    if type(value) is NameExpr and type(value.node) is Var:
        return bool(scope.locals.assignments.of(value.node))
    return isinstance(value, (OpExpr, UnaryExpr, CallExpr))
