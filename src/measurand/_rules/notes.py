"""The way out of a mismatch. A note must be safe to follow.

So none advises a conversion where the code may have made one by hand, and one that rests on what
only the author knows says "if".
"""

from measurand._algebra.scale import Scale
from measurand._algebra.unit import ONE, Unit
from measurand._errors import UnitError
from measurand._rules.conversion import plan_between
from measurand._rules.operands import RADIANS, Form, Operand
from measurand._rules.problems import Code, Problem
from measurand._rules.ratios import ratio, size

FIT = "If this is a fitted formula, put @empirical on the function"
_SMALL = (0.25, 0.5, 1, 2, 3, 4)  # factors that convert nothing


def mismatch(message: str, given: Operand, wanted: Operand, *, either: bool = False) -> Problem:
    """Two units that should have been one, with the way from the first to the second.

    With `either`, as between the terms of a sum, the second may be the one at fault.
    """
    assert given.unit and wanted.unit
    sides = [(0, given, wanted), (1, wanted, given)][: 2 if either else 1]
    factor = wanted.unit / given.unit
    units = (given.unit, wanted.unit, factor, factor**-1)
    hint = next(hint for advise in _ADVICE for side in sides if (hint := advise(*side)))
    is_factor_named = "{2}" in hint or "{3}" in hint
    return Problem(Code.MISMATCH, message, *units[: 4 if is_factor_named else 2], hint=hint)


def _name(place: int, unit: Unit | None, beside: Unit | None) -> str:
    assert unit and beside
    is_angle = unit == ONE and beside.scale.pi_exponent == 1
    return '"rad"' if is_angle else f'"{{{place}:name}}"'


def _fit(place: int, own: Operand, other: Operand) -> str:
    assert own.unit
    is_odd = any(power.denominator > 2 for _, power in own.unit.dimension)
    return FIT if is_odd else ""


def _literal(place: int, own: Operand, other: Operand) -> str:
    if not own.text or own.unit != ONE:
        return ""
    advice = f'If {own.text} is in "{{{1 - place}:name}}", write {{{1 - place}:*{own.text}}}'
    if own.text in ("1", "1.0") and other.unit and not other.unit.dimension:
        convert = f'convert(value, "{{{1 - place}:name}}", {_name(place, ONE, other.unit)})'
        return f"{advice}; if it is a plain number, use {convert}"
    return advice


def _by_hand(place: int, own: Operand, other: Operand) -> str:
    """A product whose literals may be a conversion gone wrong, or a size that has no name."""
    assert own.unit and other.unit
    exact = ratio(own.unit, other.unit)
    if not exact or not exact.factors:
        return ""
    is_reading = own.form is Form.LABELLED and len(own.factors) < 2  # the 150 in `150 * u.ft`
    if _is_whole(exact) and (is_reading or all(one.value in _SMALL for one in own.factors)):
        return ""
    source, target = _name(place, own.unit, other.unit), _name(1 - place, other.unit, own.unit)
    inverse = size(exact**-1)
    way = f"multiply by {size(exact):.9g}"
    if exact.pi_exponent and not own.unit.dimension:
        way += {1: " (pi / 180)", -1: " (180 / pi)"}.get(_degree_power(exact), "")
    elif len(f"{inverse:.9g}") < len(f"{size(exact):.9g}") and inverse > 1:
        way = f"divide by {inverse:.9g}"
    return f"From {source} to {target}, {way}" + (", and only once" if own.factors else "")


def _is_whole(scale: Scale) -> bool:
    return all(power.denominator == 1 for _, power in scale.factors)


def _degree_power(scale: Scale) -> int:
    return {0.01745: 1, 57.29578: -1}.get(round(size(scale), 5), 0)


def _unlabelled(place: int, own: Operand, other: Operand) -> str:
    if own.unit != ONE or own.known == RADIANS or not other.is_quantity:
        return ""
    assert other.unit
    name = f'"{{{1 - place}:name}}"'
    advice = f"If the number is in {name}, say so: quantity(value, {name})"
    if other.unit.dimension:
        return advice
    plain = _name(place, ONE, other.unit)
    meaning = "in radians" if plain == '"rad"' else "a plain ratio"
    return f"{advice}; if it is {meaning}, use convert(value, {plain}, {name})"


def _convert(place: int, own: Operand, other: Operand) -> str:
    assert own.unit and other.unit
    if own.is_difference and other.unit.origin:
        return "A difference is not a point on a scale; add it to one"
    try:
        plan_between(own.unit, other.unit)
    except UnitError:
        return ""
    source, target = _name(place, own.unit, other.unit), _name(1 - place, other.unit, own.unit)
    call = f"convert(value, {source}, {target})"
    if other.unit.origin and not own.unit.origin:
        return f"If the value is absolute, and not a difference, use {call}"
    return f"Use {call}"


def _dimension(place: int, own: Operand, other: Operand) -> str:
    assert own.unit and other.unit
    if own.unit.dimension == other.unit.dimension:
        return "The SI keeps these apart"
    if other.unit == ONE:
        advice = (
            f'Divide by a value in "{{{place}:name}}"; '
            f'if its number in that unit is meant, use magnitude(value, "{{{place}:name}}")'
        )
    else:
        advice = f'To match, "{{{place}:name}}" needs a factor in {{{2 + place}}}'
    is_fitted = any(one.slack for one in (*own.factors, *other.factors) if own.form is Form.VALUE)
    return f"{advice}. {FIT}" if is_fitted else advice


def _dimension_of_sum(place: int, own: Operand, other: Operand) -> str:
    """The later term is blamed: the first is the one that `x += v` must keep."""
    return _dimension(place, own, other) if place else ""


_ADVICE = (_fit, _literal, _by_hand, _unlabelled, _convert, _dimension_of_sum, _dimension)
