"""Values that hold several numbers: a tuple, a dictionary, an object, a function or a coroutine.

Their types say which units they hold, and a bundle says what is pending on each. A tuple's items
are told apart by their order. All others are told by their unit alone, which is why the tracer
needs to know nothing of `Box(x).item`, `await` or `with`.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from measurand._algebra.unit import ONE, Unit
from measurand._rules import arithmetic, libraries
from measurand._rules.binding import Argument
from measurand._rules.functions import Applied
from measurand._rules.libraries import Entry
from measurand._rules.numbers import flow
from measurand._rules.numbers.pending import NOTHING, OUT_OF_SIGHT
from measurand._rules.operands import UNKNOWN, Bundle, Form, Operand

_POWERS = (2, 3, -1, Fraction(1, 2))


def holding(values: Iterable[Operand | None]) -> Operand:
    """A value with these in it, in no order. It has no unit, so nothing typed Any gets theirs."""
    items = tuple(dict.fromkeys(item for value in values if value for item in _unwrapped(value)))
    if len(items) == 1 and items[0].unit is None:
        return items[0]
    return Operand(None, bundle=Bundle(items, is_ordered=False)) if items else UNKNOWN


def _unwrapped(value: Operand) -> Sequence[Operand]:
    return value.bundle.items if value.bundle and not value.bundle.is_ordered else (value,)


def numbers(value: Operand) -> Iterator[Operand]:
    """Each number in it, however deep."""
    if value.bundle is None:
        yield value
    else:
        yield from (number for item in value.bundle.items for number in numbers(item))


def is_zero(value: Operand) -> bool:
    return all(number.form is Form.ZERO for number in numbers(value))


def ordered(value: Operand | None) -> Bundle | None:
    """The tuple or the library's object that it is, or that is all that it holds."""
    return agreed(_unwrapped(value)) if value else None


def in_unit(value: Operand, unit: Unit) -> Operand | None:
    """The number in it whose type has this unit. None if it holds none that could be that."""
    held = [number for number in numbers(value) if number.unit != ONE]
    if any(number.unit is None and number.pending.is_lost for number in held):
        return Operand(unit, pending=OUT_OF_SIGHT)
    quantities = [number for number in held if number.unit]
    # mypy may have given it the type that its place asks for.
    alike = [number for number in quantities if number.unit and number.unit.fits(unit)] or [
        Operand(unit, pending=flow.in_type(number, unit))
        for number in quantities
        if not number.fits_any_unit and arithmetic.reaches(number, unit)
    ]
    firm = [number for number in alike if not number.fits_any_unit] or alike
    return Operand(unit, pending=flow.either(firm, are_apart=True)) if firm else None


def made_from(value: Operand, unit: Unit) -> Operand:
    """A number that generic code has made of those in the value, in a unit that none has."""
    held = [number for number in numbers(value) if number.unit != ONE]
    if not any(number.pending.is_scaled for number in held):
        return Operand(unit)
    base = held[0].unit
    if base and all(number.unit == base for number in held):
        source = flow.as_factor(Operand(base, pending=flow.either(held, are_apart=True)))
        for power in _POWERS:
            if base**power == unit:
                return Operand(unit, pending=NOTHING.times(source, power))
    return Operand(unit, pending=flow.unfollowed(held))


def made_by(entry: Entry, applied: Applied) -> Bundle | None:
    """The bundle of a call's result. None if nothing is pending on any item."""
    result = applied.result
    pairs = zip(result.items, applied.on_items, strict=False)
    items = tuple(Operand(unit, pending=pending) for unit, pending in pairs)
    if not any(item.is_quantity and item.pending.is_scaled for item in items):
        return None
    fields = tuple(name.removeprefix(".") for name in result.fields)
    return Bundle(items, fields, libraries.kind_made_by(entry.key, result))


def agreed(values: Sequence[Operand]) -> Bundle | None:
    """What holds for each of them, if they are all ordered bundles of one shape."""
    bundles = [value.bundle for value in values if value.bundle and value.bundle.is_ordered]
    if len(bundles) < len(values) or len(set(map(_shape, bundles))) != 1:
        return None
    columns = zip(*(bundle.items for bundle in bundles), strict=True)
    return bundles[0]._replace(items=tuple(map(_agreed_item, columns)))


def _agreed_item(column: Sequence[Operand]) -> Operand:
    first = column[0]
    if all(item == first for item in column):
        return first
    if any(item.bundle or item.known != first.known for item in column):
        return holding(column)
    return Operand(first.unit, known=first.known, pending=flow.either(column))


def _shape(bundle: Bundle) -> tuple[object, ...]:
    return (bundle.kind, bundle.fields, *(item.unit for item in bundle.items))


def method(bundle: Bundle, name: str) -> tuple[Entry, list[Argument]] | None:
    """The rule of the object's method, and the fields that are its first arguments."""
    entry = libraries.method_of_object(bundle.kind, name) if bundle.kind else None
    if entry is None:
        return None
    fields = (bundle.field(parameter.names[0]) for parameter in entry.rule.parameters)
    return entry, [Argument((field,)) for field in fields if field]
