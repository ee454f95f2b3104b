"""The way out of a mismatch. A note must be safe to follow.

So a conversion is offered only of a value that no number has scaled, since any number may be a
conversion made by hand. Otherwise the note gives the factor, as a fact. One that rests on what only
the author knows says "if".

Each function in `_ADVICE` gives a note for one situation, or None. The first note wins.
"""

from typing import NamedTuple

from measurand._algebra.scale import TURN, Scale
from measurand._algebra.unit import ONE, Unit
from measurand._errors import UnitError
from measurand._rules.conversion import Conversion, Linear, plan_between
from measurand._rules.numbers import constants, flow, offsets, turns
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
    target: Unit  # the other value's unit

    @property
    def unit_name(self) -> str:
        return _name(self.place, self.unit, self.target)

    @property
    def target_name(self) -> str:
        return _name(1 - self.place, self.target, self.unit)

    @property
    def is_phase(self) -> bool:
        """Whether it is an angle made of a rate, as `2 * pi * f * t` is."""
        is_angle = self.unit == ONE and not self.target.dimension
        return is_angle and turns.is_turning(self.value.pending)

    @property
    def is_scaled(self) -> bool:
        """Whether either value is. If a number converts one, converting the other is wrong too."""
        measured = (value for value in (self.value, self.other) if value.is_quantity or value.known)
        return any(value.pending.is_scaled for value in measured)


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
        sides = [side for side in sides if not side.is_phase] or sides
        sides.sort(key=_innocence)
    hint, remedy = next(note for advise in _ADVICE for side in sides if (note := advise(side)))
    units = [given.unit, wanted.unit]
    if "{2}" in hint or "{3}" in hint:  # the factor that the first or the second value lacks
        units += (wanted.unit / given.unit, given.unit / wanted.unit)
    problem = Problem(Code.MISMATCH, message, *units, hint=hint, remedy=remedy)
    problem.is_of_bare_literal = any(side.value.form is Form.LITERAL for side in sides)
    return problem


def _innocence(side: _Side) -> tuple[bool, ...]:
    """A key that sorts the likelier culprit first."""
    value = side.value
    return value.sets_unit, not value.pending.numbers, value.known == RADIANS, value.source is None


def _name(place: int, unit: Unit, beside: Unit) -> str:
    """The template for a quoted unit. Beside an angle, the unit one is called "rad"."""
    is_angle = unit == ONE and beside.scale.pi_exponent == 1
    return '"rad"' if is_angle else f'"{{{place}:name}}"'


def _is_plain(unit: Unit) -> bool:
    return unit in (ONE, RADIAN)


def _fit(side: _Side) -> _Note | None:
    """For a unit with an odd power, such as m^0.63, which mostly comes of a fitted formula."""
    is_odd = any(power.denominator > 2 for _, power in side.unit.dimension)
    return _Note(FIT) if is_odd else None


def _literal(side: _Side) -> _Note | None:
    """For a literal that stands where a quantity is needed."""
    text, place = side.value.text, 1 - side.place
    if not text or side.unit != ONE:
        return None
    advice = f'If {text} is in "{{{place}:name}}", write {{{place}:*{text}}}'
    if side.value.number and offsets.is_of_any_scale(side.value.number, side.target):
        return _Note(f"{text} looks like a change of scale, but none from {side.target_name}")
    if flow.may_convert(side.other.pending):
        return _Note(f"Give {text} the unit that the other value has after its conversion")
    if text in ("1", "1.0") and not side.target.dimension and not side.other.pending.is_scaled:
        convert = f"convert(value, {side.target_name}, {side.unit_name})"
        return _Note(f"{advice}; if it is a plain number, use {convert}")
    return _Note(advice, Remedy(side.value.source, f"{{{place}:*value}}"))


def _converted_away(side: _Side) -> _Note | None:
    """For a value that had the right unit before its factor: `feet * 0.3048`, stated in feet."""
    pending = side.value.pending
    if not pending.spent or not (side.unit / pending.change).fits(side.target):
        return None
    done = f"{action(constants.product(pending.spent))} has converted it to {side.unit_name}"
    return _Note(f"{done}; leave that out, or state that unit")


def _factor(side: _Side) -> _Note | None:
    """Gives the factor as a fact, where it would not be safe to offer `convert`."""
    readings = _readings(side)
    if not readings or _suits_convert(side, readings):
        return None
    factor = readings[0].factor
    once = ", and only once" if side.is_scaled or side.unit == ONE else ""
    if power := _turns_written(side, factor):
        return _Note(f"Beside the 2 pi, {_way(factor / TURN**power)}{once}")
    if readings[0].counts:
        way = ", or ".join(f"{_way(item.factor)} if it counts {item.counts}" for item in readings)
    else:
        way = _way(factor)
    return _Note(f"From {side.unit_name} to {side.target_name}, {way}{once}")


def _readings(side: _Side) -> list[turns.Reading]:
    """The factors to name: those that depend on what the value counts, or else the likeliest."""
    value = side.value
    lacks_only_a_unit = side.unit == ONE and (value.number or not value.pending.numbers)
    if side.unit.origin or side.target.origin or lacks_only_a_unit:
        return []
    readings = turns.readings(side.unit, value.pending, side.target)
    return [reading for reading in readings if reading.counts] or readings[:1]


def _suits_convert(side: _Side, readings: list[turns.Reading]) -> bool:
    """Not if `convert` could be a second conversion or the wrong one, or has no name to take."""
    if side.is_scaled or side.unit == ONE or len(readings) > 1:
        return False
    factor, conversion = readings[0].factor, _conversion(side)
    has_name = all(power.denominator == 1 for _, power in factor.factors)
    return has_name and isinstance(conversion, Linear) and conversion.ratio == factor


def _turns_written(side: _Side, factor: Scale) -> int:
    """The power of 2 pi in the factor, if a formula of several quantities has it already; or 0."""
    pending = side.value.pending
    if factor.pi_exponent not in (1, -1) or len(pending.parts) < 2 or not turns.has_cycles(pending):
        return 0
    power = int(factor.pi_exponent)
    return power if turns.has_turn(pending, power) else 0


def _conversion(side: _Side) -> Conversion | None:
    """What `convert` would do, or None if it would refuse."""
    try:
        return plan_between(side.unit, ONE if side.target == RADIAN else side.target)
    except UnitError:
        return None


def _way(factor: Scale) -> str:
    """How to apply the factor, in the fewest digits: "divide by 60"."""
    direct, inverse = f"{size(factor):.9g}", f"{size(factor**-1):.9g}"
    if exactly := {"0.0174532925": "pi / 180", "57.2957795": "180 / pi"}.get(direct):
        return f"multiply by {direct} ({exactly})"
    is_division = len(inverse) < len(direct) and size(factor) < 1
    return f"divide by {inverse}" if is_division else f"multiply by {direct}"


def _unlabelled(side: _Side) -> _Note | None:
    """For a plain number that stands where a quantity is needed."""
    if side.unit != ONE or side.value.known == RADIANS or _is_plain(side.target):
        return None
    if flow.is_converted(side.other) or side.other.pending.is_lost:
        return _Note("Give the number the unit that the other value has after its conversion")
    name = side.target_name
    advice = f"If the number is in {name}, say so: quantity(value, {name})"
    if side.target.dimension:
        return _Note(advice, Remedy(side.value.source, f"quantity(value, {name})"))
    if side.value.pending.numbers:
        return _Note(advice)
    meaning = "in radians" if side.unit_name == '"rad"' else "a plain ratio"
    return _Note(f"{advice}; if it is {meaning}, use convert(value, {side.unit_name}, {name})")


def _convert(side: _Side) -> _Note | None:
    """For two units that convert into each other."""
    if side.value.is_difference and side.target.origin:
        return _Note("A difference is not a point on a scale; add it to one")
    if _conversion(side) is None:
        return None
    if side.is_scaled:
        return _Note(
            f"From {side.unit_name} to {side.target_name}, {_formula(side)}, and only once"
        )
    call = f"convert(value, {side.unit_name}, {side.target_name})"
    if side.target.origin and not side.unit.origin:
        return _Note(f"If the value is absolute, and not a difference, use {call}")
    return _Note(f"Use {call}", Remedy(side.value.source, call))


def _formula(side: _Side) -> str:
    """The conversion in words, in whichever order is shorter: "add 273.15"."""
    conversion = plan_between(side.unit, side.target)
    if not isinstance(conversion, Linear):
        return "convert"
    shift = float(conversion.shift)
    scaling = [_way(conversion.ratio)] if conversion.ratio.factors else []
    shift_first = [*_adding(shift), *scaling]
    shift_last = [*scaling, *_adding(shift * size(conversion.ratio))]
    return min(", then ".join(shift_first), ", then ".join(shift_last), key=len)


def _adding(shift: float) -> list[str]:
    return [f"{'add' if shift > 0 else 'subtract'} {abs(shift):.9g}"] if shift else []


def _dimension(side: _Side) -> _Note:
    """For two units that do not convert. It always has a note, and so comes last."""
    if side.unit.dimension == side.target.dimension:
        return _Note("The SI keeps these apart")
    name = f'"{{{side.place}:name}}"'
    if _is_plain(side.target):
        advice = f"Divide by a value in {name}; "
        advice += f"if its number in that unit is meant, use magnitude(value, {name})"
    else:
        advice = f"To match, {name} needs a factor in {{{2 + side.place}}}"
    numbers = (*side.value.pending.numbers, *side.other.pending.numbers)
    is_fitted = side.value.form is Form.VALUE and any(number.slack for number in numbers)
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
