"""The way out of a mismatch. A note must be safe to follow.

So a conversion is offered only of a value that no number has scaled, since any number may be a
conversion made by hand. Otherwise the note gives the factor, as a fact. One that rests on what only
the author knows says "if".
"""

from typing import NamedTuple

from measurand._algebra.scale import TURN, Scale
from measurand._algebra.unit import ONE, Unit
from measurand._errors import UnitError
from measurand._rules.conversion import Linear, plan_between
from measurand._rules.numbers import constants, offsets, turns
from measurand._rules.numbers.factors import action, size
from measurand._rules.numbers.pending import RADIAN
from measurand._rules.operands import RADIANS, Form, Operand
from measurand._rules.problems import Code, Problem, Remedy

FIT = "If this is a fitted formula, put @empirical on the function"


class _Side(NamedTuple):
    """One of the two values, taken for the one at fault."""

    place: int  # of its unit in the message
    value: Operand
    unit: Unit
    other: Operand
    target: Unit

    @property
    def own_name(self) -> str:
        return _name(self.place, self.unit, self.target)

    @property
    def target_name(self) -> str:
        return _name(1 - self.place, self.target, self.unit)

    @property
    def is_phase(self) -> bool:
        is_angle = self.unit == ONE and not self.target.dimension
        return is_angle and turns.is_turning(self.value.pending)

    @property
    def is_scaled(self) -> bool:
        """Beside a number that is meant to convert one value, converting the other is wrong too."""
        measured = (one for one in (self.value, self.other) if one.is_quantity or one.known)
        return any(one.pending.is_scaled for one in measured)


class _Note(NamedTuple):
    text: str
    remedy: Remedy | None = None


def mismatch(message: str, given: Operand, wanted: Operand, *, either: bool = False) -> Problem:
    """Two units that should have been one, with the way from the first to the second.

    With `either`, as between the terms of a sum, the second may be the one at fault.
    """
    assert given.unit and wanted.unit
    sides = [_Side(0, given, given.unit, wanted, wanted.unit)]
    if either:
        sides.append(_Side(1, wanted, wanted.unit, given, given.unit))
        # `2 * pi * f * t` is in radians already, so it is the other term that must be converted.
        sides = [one for one in sides if not one.is_phase] or sides
        sides.sort(key=_innocence)
    factor = wanted.unit / given.unit
    units = (given.unit, wanted.unit, factor, factor**-1)
    hint, remedy = next(note for advise in _ADVICE for side in sides if (note := advise(side)))
    is_factor_named = "{2}" in hint or "{3}" in hint
    units_named = units[: 4 if is_factor_named else 2]
    return Problem(Code.MISMATCH, message, *units_named, hint=hint, remedy=remedy)


def _innocence(side: _Side) -> tuple[bool, ...]:
    return side.value.sets_unit, not side.value.pending.numbers, side.value.source is None


def _name(place: int, unit: Unit, beside: Unit) -> str:
    is_angle = unit == ONE and beside.scale.pi_exponent == 1
    return '"rad"' if is_angle else f'"{{{place}:name}}"'


def _is_plain(unit: Unit) -> bool:
    return unit in (ONE, RADIAN)


def _fit(side: _Side) -> _Note | None:
    is_odd = any(power.denominator > 2 for _, power in side.unit.dimension)
    return _Note(FIT) if is_odd else None


def _literal(side: _Side) -> _Note | None:
    text, place = side.value.text, 1 - side.place
    if not text or side.unit != ONE:
        return None
    advice = f'If {text} is in "{{{place}:name}}", write {{{place}:*{text}}}'
    if side.value.number and offsets.is_of_any_scale(side.value.number, side.target):
        return _Note(f"{text} looks like a change of scale, but none from {side.target_name}")
    if constants.any_large(side.other.pending.numbers):
        return _Note(f"Give {text} the unit that the other value has after its conversion")
    if text in ("1", "1.0") and not side.target.dimension and not side.other.pending.is_scaled:
        convert = f"convert(value, {side.target_name}, {side.own_name})"
        return _Note(f"{advice}; if it is a plain number, use {convert}")
    return _Note(advice, Remedy(side.value.source, f"{{{place}:*value}}"))


def _converted_away(side: _Side) -> _Note | None:
    """`feet * 0.3048`, where feet are stated."""
    pending = side.value.pending
    if not pending.spent or not (side.unit / pending.change).fits(side.target):
        return None
    done = f"{action(constants.product(pending.spent))} has converted it to {side.own_name}"
    return _Note(f"{done}; leave that out, or state that unit")


def _factor(side: _Side) -> _Note | None:
    """Where `convert` could be a second conversion, the wrong one, or is given no name to take."""
    if (
        side.unit.origin
        or side.target.origin
        or (side.unit == ONE and not side.value.pending.numbers)
    ):
        return None
    readings = turns.readings(side.unit, side.value.pending, side.target)
    readings = [one for one in readings if one.counts] or readings[:1]
    if not readings or (side.unit == ONE and side.value.number):
        return None
    is_whole = all(power.denominator == 1 for _, power in readings[0].factor.factors)
    is_converts = [one.factor for one in readings] == [_planned(side)]
    if is_whole and is_converts and not side.is_scaled and side.unit != ONE:
        return None
    once = ", and only once" if side.is_scaled or side.unit == ONE else ""
    if power := _turns_written(side, readings[0].factor):
        return _Note(f"Beside the 2 pi, {_way(readings[0].factor / TURN**power)}{once}")
    ways = [f"{_way(one.factor)} if it counts {one.counts}" for one in readings if one.counts]
    way = ", or ".join(ways) or _way(readings[0].factor)
    return _Note(f"From {side.own_name} to {side.target_name}, {way}{once}")


def _turns_written(side: _Side, factor: Scale) -> int:
    """1 or -1 if a formula of several quantities has the 2 pi that its factor needs."""
    pending = side.value.pending
    if factor.pi_exponent not in (1, -1) or len(pending.parts) < 2 or not turns.has_cycles(pending):
        return 0
    turn = constants.TAU.power(float(factor.pi_exponent)).value
    is_written = any(product.matches(turn) for product, _ in constants.subsets(pending.numbers))
    return int(factor.pi_exponent) if is_written else 0


def _planned(side: _Side) -> Scale | None:
    """The factor that `convert` would use."""
    try:
        conversion = plan_between(side.unit, ONE if side.target == RADIAN else side.target)
    except UnitError:
        return None
    return conversion.ratio if isinstance(conversion, Linear) else None


def _way(factor: Scale) -> str:
    direct, inverse = f"{size(factor):.9g}", f"{size(factor**-1):.9g}"
    if exactly := {"0.0174532925": "pi / 180", "57.2957795": "180 / pi"}.get(direct):
        return f"multiply by {direct} ({exactly})"
    is_division = len(inverse) < len(direct) and size(factor) < 1
    return f"divide by {inverse}" if is_division else f"multiply by {direct}"


def _unlabelled(side: _Side) -> _Note | None:
    if side.unit != ONE or side.value.known == RADIANS or _is_plain(side.target):
        return None
    name = side.target_name
    advice = f"If the number is in {name}, say so: quantity(value, {name})"
    if side.target.dimension:
        return _Note(advice, Remedy(side.value.source, f"quantity(value, {name})"))
    if side.value.pending.numbers:
        return _Note(advice)
    meaning = "in radians" if side.own_name == '"rad"' else "a plain ratio"
    return _Note(f"{advice}; if it is {meaning}, use convert(value, {side.own_name}, {name})")


def _convert(side: _Side) -> _Note | None:
    if side.value.is_difference and side.target.origin:
        return _Note("A difference is not a point on a scale; add it to one")
    try:
        plan_between(side.unit, ONE if side.target == RADIAN else side.target)
    except UnitError:
        return None
    if side.is_scaled:
        return _Note(f"From {side.own_name} to {side.target_name}, {_formula(side)}, and only once")
    call = f"convert(value, {side.own_name}, {side.target_name})"
    if side.target.origin and not side.unit.origin:
        return _Note(f"If the value is absolute, and not a difference, use {call}")
    return _Note(f"Use {call}", Remedy(side.value.source, call))


def _formula(side: _Side) -> str:
    conversion = plan_between(side.unit, side.target)
    if not isinstance(conversion, Linear):
        return "convert"
    shift = float(conversion.shift)
    scaling = [_way(conversion.ratio)] if conversion.ratio.factors else []
    orders = ([*_adding(shift), *scaling], [*scaling, *_adding(shift * size(conversion.ratio))])
    return min((", then ".join(steps) for steps in orders), key=len)


def _adding(shift: float) -> list[str]:
    return [f"{'add' if shift > 0 else 'subtract'} {abs(shift):.9g}"] if shift else []


def _dimension(side: _Side) -> _Note:
    if side.unit.dimension == side.target.dimension:
        return _Note("The SI keeps these apart")
    name = f'"{{{side.place}:name}}"'
    if _is_plain(side.target):
        advice = f"Divide by a value in {name}; "
        advice += f"if its number in that unit is meant, use magnitude(value, {name})"
    else:
        advice = f"To match, {name} needs a factor in {{{2 + side.place}}}"
    numbers = (*side.value.pending.numbers, *side.other.pending.numbers)
    is_fitted = side.value.form is Form.VALUE and any(one.slack for one in numbers)
    return _Note(f"{advice}. {FIT}" if is_fitted else advice)


def _dimension_of_sum(side: _Side) -> _Note | None:
    """The later term is blamed: the first is the one that `x += v` must keep."""
    return _dimension(side) if side.place else None


_ADVICE = (
    _fit,
    _literal,
    _converted_away,
    _factor,
    _unlabelled,
    _convert,
    _dimension_of_sum,
    _dimension,
)
