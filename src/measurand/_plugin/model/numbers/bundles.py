"""The pending numbers in a library's tuple or object, such as `welch(x, fs=1000 / ms)` gives.

The types of the items have their units. A bundle adds only what is pending on each, so there is
none where nothing is.
"""

from collections.abc import Sequence

from measurand._algebra.unit import Unit
from measurand._rules import libraries
from measurand._rules.binding import Argument
from measurand._rules.functions import Applied
from measurand._rules.libraries import Entry
from measurand._rules.numbers import flow
from measurand._rules.operands import Bundle, Operand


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
    """What holds for each of them, if they are all bundles of one shape."""
    bundles = [value.bundle for value in values if value.bundle]
    if len(bundles) < len(values) or len(set(map(_shape, bundles))) != 1:
        return None
    columns = zip(*(bundle.items for bundle in bundles), strict=True)
    items = tuple(Operand(column[0].unit, pending=flow.either(column)) for column in columns)
    return bundles[0]._replace(items=items)


def _shape(bundle: Bundle) -> tuple[object, ...]:
    return (bundle.kind, bundle.fields, *(item.unit for item in bundle.items))


def in_unit(bundle: Bundle, unit: Unit) -> Operand | None:
    """An item that is known only by its unit, as in `for f, density in spectra`."""
    items = [item for item in bundle.items if item.unit == unit]
    return Operand(unit, pending=flow.either(items)) if items else None


def method(bundle: Bundle, name: str) -> tuple[Entry, list[Argument]] | None:
    """The rule of the object's method, and the fields that are its first arguments."""
    entry = libraries.method_of_object(bundle.kind, name) if bundle.kind else None
    if entry is None:
        return None
    fields = (bundle.field(parameter.names[0]) for parameter in entry.rule.parameters)
    return entry, [Argument((field,)) for field in fields if field]
