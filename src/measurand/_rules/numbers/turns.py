"""Where 2 pi belongs. It is the factor between turns and radians, and it has a direction.

The SI makes a radian the number one, and a hertz one per second, so a product's unit no longer says
which of the two it counts. Its parts do: `f * t` counts turns, and `w * t` radians.
"""

from typing import NamedTuple

from measurand._algebra.kinds import RATE, ROTATION_KINDS, TIME, Kind
from measurand._algebra.powers import Exponent
from measurand._algebra.scale import TURN, UNSCALED, Scale
from measurand._algebra.unit import ONE, Unit
from measurand._rules.numbers import constants
from measurand._rules.numbers.pending import RADIAN, Pending
from measurand._rules.problems import Doubt

_TO_RADIANS = "from turns to radians, multiply by 2 pi"
_TO_TURNS = "from radians to turns, divide by 2 pi"
_IF_TURNS = 'if turns are meant, give the rate a name in "Hz" first'
_VOLUME = (Unit.base("m") ** 3).dimension


class Reading(NamedTuple):
    """A factor that would take the value to the stated unit."""

    factor: Scale
    counts: str = ""  # "turns" or "radians", where the factor depends on which is meant
    doubt: Doubt | None = None
    may_halve: bool = True  # whether a half or a double may be merged into the factor


class _Count(NamedTuple):
    """What the parts of a product say that it counts."""

    cycles: Exponent  # the power of hertz, whose size counts a turn as 1
    angles: Exponent  # of rad/s, rpm and degrees, whose sizes count it as 2 pi
    is_pure: bool  # no other quantity than a time is in it; `w * radius` is no longer an angle
    has_float: bool  # a plain float is in it, which may be 2 pi or an angle

    @property
    def is_certain(self) -> bool:
        return self.is_pure and not self.has_float


def is_angular(unit: Unit) -> bool:
    return unit.is_angle or unit.kind is Kind.ANGULAR_VELOCITY


def has_cycles(pending: Pending) -> bool:
    """Whether the product has hertz in it."""
    return bool(_count(ONE, pending).cycles)


def is_turning(pending: Pending) -> bool:
    """Whether the product has hertz, an angle or an angular velocity in it."""
    count = _count(ONE, pending)
    return bool(count.cycles or count.angles)


def has_turn(pending: Pending, power: int) -> bool:
    """Whether its numbers have this power of 2 pi in them."""
    return constants.has_factor(pending.numbers, constants.TAU.power(power).value)


def leading(left: Pending, right: Pending) -> Pending | None:
    """The term that says what a sum counts, as the first does in `2 * pi * f * t + phase`."""
    with_cycles = [term for term in (left, right) if has_cycles(term)]
    turning = with_cycles or [term for term in (left, right) if is_turning(term)]
    return turning[0] if len(turning) == 1 else None


def _count(unit: Unit, pending: Pending) -> _Count:
    parts = pending.parts or (((unit, 1),) if unit != ONE else ())
    return _Count(
        sum(power for part, power in parts if part.kind is Kind.FREQUENCY),
        sum(power for part, power in parts if is_angular(part)),
        all(part.dimension in ((), TIME, RATE) for part, _ in parts),
        any(part == ONE for part, _ in parts),
    )


def readings(unit: Unit, pending: Pending, wanted: Unit) -> list[Reading]:
    """Each factor that could be right, the likeliest first. Empty if the units do not convert."""
    kinds = {unit.kind, wanted.kind} - {None}
    if unit.dimension != wanted.dimension or (len(kinds) > 1 and kinds != ROTATION_KINDS):
        return []
    as_typed, count = unit.scale / wanted.scale, _count(unit, pending)
    if wanted.kind is Kind.FREQUENCY:
        possible = _as_hertz(as_typed, count)
    elif is_angular(wanted):
        possible = _as_angular(as_typed, count, pending, wanted)
    else:
        possible = _as_other(as_typed, count, unit, pending)
    if len(kinds) > 1:  # hertz are never rad/s as they stand
        return [
            reading._replace(counts="") for reading in possible[:1] if reading.factor != UNSCALED
        ]
    return possible


def _as_hertz(as_typed: Scale, count: _Count) -> list[Reading]:
    if count.angles <= 0:
        return [Reading(as_typed)]
    doubt = Doubt("This counts radians, where turns are needed", _TO_TURNS.capitalize())
    in_turns = as_typed / TURN**count.angles
    if count.is_pure:
        return [Reading(in_turns), Reading(as_typed, doubt=doubt)]
    return [Reading(in_turns, "turns"), Reading(as_typed, "radians")]


def _as_angular(as_typed: Scale, count: _Count, pending: Pending, wanted: Unit) -> list[Reading]:
    if count.angles > 0:  # any hertz beside an angle are a rate of sampling
        return [Reading(as_typed)]
    if count.cycles > 0:
        return _cycles_as_angular(as_typed, count, pending)
    is_computed = pending.parts or pending.is_varied or wanted.dimension  # unlike a bare 360
    if not wanted.scale.pi_exponent or as_typed * TURN == UNSCALED or not is_computed:
        return [Reading(as_typed)]
    doubt = _doubt_of_turns(count, pending, wanted)
    return [Reading(as_typed, "radians"), Reading(as_typed * TURN, "turns", doubt)]


def _cycles_as_angular(as_typed: Scale, count: _Count, pending: Pending) -> list[Reading]:
    in_radians = as_typed * TURN**count.cycles
    if not count.is_pure or (ONE, 1) in pending.parts:
        return [Reading(in_radians, "turns"), Reading(as_typed, "radians")]
    doubt = Doubt("This counts turns, where radians are needed", _TO_RADIANS.capitalize())
    return [Reading(in_radians), Reading(as_typed, doubt=doubt)]


def _doubt_of_turns(count: _Count, pending: Pending, wanted: Unit) -> Doubt | None:
    """`60 / period` and `flow / displacement * 60` count turns. `v / radius * 60` would not."""
    has_volume = any(part.dimension == _VOLUME for part, _ in pending.parts)
    if count.is_pure or has_volume or not wanted.dimension or pending.has_pi:
        return None
    hint = f"{_TO_TURNS.capitalize()}; {_IF_TURNS}"
    return Doubt("This usually counts radians, and {0:stated} turns", hint)


def _as_other(as_typed: Scale, count: _Count, unit: Unit, pending: Pending) -> list[Reading]:
    """`60 / rpm` is the time of a turn, and `pi * d * rpm` the length of so many turns."""
    if not count.angles or not pending.parts or not as_typed.pi_exponent:
        return [Reading(as_typed)]
    in_turns = as_typed / TURN**count.angles
    if not any(part.dimension == RATE for part, _ in pending.parts):
        if not pending.is_scaled:
            return [Reading(as_typed)]
        return [Reading(as_typed), Reading(in_turns, may_halve=False)]
    doubt = None
    if _needs_radians(unit, pending):
        doubt = Doubt(
            "This counts turns, where {0:stated} usually needs radians",
            f"Multiply the rate itself by 2 pi; {_IF_TURNS}",
        )
    return [Reading(as_typed, "radians"), Reading(in_turns, "turns", doubt)]


def _needs_radians(unit: Unit, pending: Pending) -> bool:
    """A volume or a mass is "so much each turn". A torque is not, and a length may be a radius."""
    powers = dict(unit.dimension)
    time = powers.pop("s", 0)
    if powers == {"m": 1}:
        return time < -1 or not pending.has_pi
    return time < -1 or len(powers) > 1


def misplaced(unit: Unit, rest: Pending, wanted: Unit) -> Doubt | None:
    """The warning for a 2 pi that is left over, and can only be a conversion the wrong way."""
    if not rest.has_pi:
        return None
    count = _count(unit, rest)
    if wanted.is_angle:
        return _doubt_of_pi_in_angle(count, rest)
    for power in _wrong_powers(count, rest, wanted):
        if has_turn(rest, power):
            way = "Multiplying" if power > 0 else "Dividing"
            hint = f"{_TO_RADIANS.capitalize()}; {_TO_TURNS}"
            return Doubt(f"{way} by 2 pi does not take this to {{0:stated}}", hint)
    return None


def _doubt_of_pi_in_angle(count: _Count, rest: Pending) -> Doubt | None:
    """`pi / 2` is hardly in degrees, though `180 / pi` is."""
    power = sum(number.pi_power for number in rest.numbers)
    is_like_radians = power == 1 or (power == -1 and is_turning(rest))
    if not (is_like_radians and count.is_certain):
        return None
    hint = "A number with pi in it is usually in radians"
    return Doubt("This has pi in it, but is stated {0:in}", hint)


def _wrong_powers(count: _Count, rest: Pending, wanted: Unit) -> tuple[int, ...]:
    """The powers of 2 pi that are a mistake if left over: 1 to multiply by it, -1 to divide."""
    if wanted.dimension == TIME and count.is_certain:
        return _wrong_in_time(count)
    if wanted.kind in ROTATION_KINDS:
        return _wrong_in_rotation(count, wanted)
    return (1,) if wanted.dimension and _has_radians_already(count, rest) else ()


def _wrong_in_time(count: _Count) -> tuple[int, ...]:
    """A period is `1 / f` or `2 * pi / w`, and a time constant `1 / (2 * pi * f)` or `1 / w`."""
    if count.cycles < 0:
        return (1,)
    return (-1,) if count.angles < 0 else ()


def _wrong_in_rotation(count: _Count, wanted: Unit) -> tuple[int, ...]:
    if wanted.kind is Kind.FREQUENCY and count.has_float and not count.angles:
        return (1,)  # in `step * rate / (2 * pi)` the float is an angle
    if count.is_pure and max(count.cycles, count.angles) > 0:  # its parts say what it counts
        return (1, -1) if count.is_certain or wanted != RADIAN else ()
    if wanted == RADIAN:
        return ()
    counts_turns = wanted.kind is Kind.FREQUENCY or (wanted.scale / TURN).pi_exponent == 0
    return (1,) if counts_turns else (-1,)


def _has_radians_already(count: _Count, rest: Pending) -> bool:
    """As `2 * pi * w * inductance` has. With an area or a volume in it, 2 pi may be geometry."""
    rates = sum(power for part, power in rest.parts if is_angular(part) and part.dimension)
    lengths = sum(abs(float(_power_of_length(part) * power)) for part, power in rest.parts)
    return rates > 0 and not count.cycles and lengths <= 1


def _power_of_length(unit: Unit) -> Exponent:
    """1 for a length, 2 for an area, and 0 for a unit with another dimension in it."""
    return dict(unit.dimension).get("m", 0) if len(unit.dimension) == 1 else 0
