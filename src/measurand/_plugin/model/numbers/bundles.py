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
    result = applied.result
    pairs = zip(result.items, applied.on_items, strict=False)
    items = tuple(Operand(unit, pending=pending) for unit, pending in pairs)
    if not any(one.is_quantity and one.pending.is_scaled for one in items):
        return None
    fields = tuple(name.removeprefix(".") for name in result.fields)
    return Bundle(items, fields, libraries.kind_made_by(entry.key, result))


def agreed(values: Sequence[Operand]) -> Bundle | None:
    """What holds for each of them, if they are all bundles of one shape."""
    found = [one.bundle for one in values if one.bundle]
    shapes = {(one.kind, one.fields, *(item.unit for item in one.items)) for one in found}
    if len(found) < len(values) or len(shapes) != 1:
        return None
    columns = zip(*(one.items for one in found), strict=True)
    items = tuple(Operand(column[0].unit, pending=flow.either(column)) for column in columns)
    return found[0]._replace(items=items)


def in_unit(bundle: Bundle, unit: Unit) -> Operand | None:
    """An item that is known only by its unit, as in `for f, density in spectra`."""
    items = [one for one in bundle.items if one.unit == unit]
    return Operand(unit, pending=flow.either(items)) if items else None


def method(bundle: Bundle, name: str) -> tuple[Entry, list[Argument]] | None:
    """Its rule, and the fields with which that starts."""
    entry = libraries.method_of_object(bundle.kind, name) if bundle.kind else None
    if entry is None:
        return None
    fields = (bundle.field(one.names[0]) for one in entry.rule.parameters)
    return entry, [Argument((one,)) for one in fields if one]
