"""Where 2 pi belongs. It is the factor between turns and radians, and it has a direction.

The SI makes a radian the number one, and a hertz one per second, so a product's unit no longer says
which of the two it counts. Its parts do: `f * t` counts turns, and `w * t` radians.
"""

from typing import NamedTuple

from measurand._algebra.kinds import RATE, TIME, Kind
from measurand._algebra.powers import Exponent
from measurand._algebra.scale import TURN, UNSCALED, Scale
from measurand._algebra.unit import ONE, Unit
from measurand._rules.numbers import constants
from measurand._rules.numbers.pending import RADIAN, Pending
from measurand._rules.problems import Doubt

_ROTATION = {Kind.FREQUENCY, Kind.ANGULAR_VELOCITY}
_TO_RADIANS = "from turns to radians, multiply by 2 pi"
_IF_TURNS = 'if turns are meant, give the rate a name in "Hz" first'
_VOLUME = (Unit.base("m") ** 3).dimension
_TO_TURNS = "from radians to turns, divide by 2 pi"


class Reading(NamedTuple):
    """A factor that would take the value to the stated unit."""

    factor: Scale
    counts: str = ""  # "turns" or "radians", where the factor depends on which is meant
    doubt: Doubt | None = None
    may_halve: bool = True


class _Count(NamedTuple):
    cycles: Exponent  # the power of hertz, whose size counts a turn as 1
    angles: Exponent  # of rad/s, rpm and degrees, whose sizes count it as 2 pi
    is_pure: bool  # no other quantity than a time is in it; `w * radius` is no longer an angle
    has_float: bool  # a plain float is in it, which may be 2 pi or an angle


def is_angular(unit: Unit) -> bool:
    is_angle = not unit.dimension and unit.scale.pi_exponent == 1
    return is_angle or unit.kind is Kind.ANGULAR_VELOCITY


def has_cycles(pending: Pending) -> bool:
    return bool(_count(ONE, pending).cycles)


def is_turning(pending: Pending) -> bool:
    count = _count(ONE, pending)
    return bool(count.cycles or count.angles)


def leading(left: Pending, right: Pending) -> Pending | None:
    """The term that says what a sum counts, as the first does in `2 * pi * f * t + phase`."""
    with_cycles = [one for one in (left, right) if has_cycles(one)]
    found = with_cycles or [one for one in (left, right) if is_turning(one)]
    return found[0] if len(found) == 1 else None


def _count(unit: Unit, pending: Pending) -> _Count:
    parts = pending.parts or (((unit, 1),) if unit != ONE else ())
    return _Count(
        sum(power for part, power in parts if part.kind is Kind.FREQUENCY),
        sum(power for part, power in parts if is_angular(part)),
        all(part.dimension in ((), TIME, RATE) for part, _ in parts),
        any(part == ONE for part, _ in parts),
    )


def readings(unit: Unit, pending: Pending, wanted: Unit) -> list[Reading]:
    """Each factor that could be right, the likeliest first. None if the units do not convert."""
    kinds = {unit.kind, wanted.kind} - {None}
    if unit.dimension != wanted.dimension or (len(kinds) > 1 and kinds != _ROTATION):
        return []
    as_typed, count = unit.scale / wanted.scale, _count(unit, pending)
    if wanted.kind is Kind.FREQUENCY:
        found = _as_hertz(as_typed, count)
    elif is_angular(wanted):
        found = _as_angular(as_typed, count, pending, wanted)
    else:
        found = _as_other(as_typed, count, unit, pending)
    if len(kinds) > 1:  # hertz are never rad/s as they stand
        return [one._replace(counts="") for one in found[:1] if one.factor != UNSCALED]
    return found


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
        in_radians = as_typed * TURN**count.cycles
        if not count.is_pure or (ONE, 1) in pending.parts:
            return [Reading(in_radians, "turns"), Reading(as_typed, "radians")]
        doubt = Doubt("This counts turns, where radians are needed", _TO_RADIANS.capitalize())
        return [Reading(in_radians), Reading(as_typed, doubt=doubt)]
    is_computed = pending.parts or pending.is_varied or wanted.dimension  # unlike a bare 360
    if not wanted.scale.pi_exponent or as_typed * TURN == UNSCALED or not is_computed:
        return [Reading(as_typed)]
    # `60 / period` and `flow / displacement * 60` count turns. `v / radius * 60` would not.
    has_volume = any(part.dimension == _VOLUME for part, _ in pending.parts)
    is_usual = count.is_pure or has_volume or not wanted.dimension or _has_pi(pending)
    hint = f"From radians to turns, divide by 2 pi; {_IF_TURNS}"
    unusual = None if is_usual else Doubt("This usually counts radians, and {0:stated} turns", hint)
    return [Reading(as_typed, "radians"), Reading(as_typed * TURN, "turns", unusual)]


def _has_pi(pending: Pending) -> bool:
    return any(one.pi_power for one in pending.numbers)


def _as_other(as_typed: Scale, count: _Count, unit: Unit, pending: Pending) -> list[Reading]:
    """`60 / rpm` is the time of a turn, and `pi * d * rpm` the length of so many turns."""
    if not count.angles or not pending.parts or not as_typed.pi_exponent:
        return [Reading(as_typed)]
    is_rate = any(part.dimension == RATE for part, _ in pending.parts)
    if not is_rate and not pending.is_scaled:
        return [Reading(as_typed)]
    doubt = None
    if is_rate and _needs_radians(unit, pending):
        doubt = Doubt(
            "This counts turns, where {0:stated} usually needs radians",
            f"Multiply the rate itself by 2 pi; {_IF_TURNS}",
        )
    in_turns = as_typed / TURN**count.angles
    counts = ("radians", "turns") if is_rate else ("", "")
    return [Reading(as_typed, counts[0]), Reading(in_turns, counts[1], doubt, may_halve=is_rate)]


def _needs_radians(unit: Unit, pending: Pending) -> bool:
    """A volume or a mass is "so much each turn". A torque is not, and a length may be a radius."""
    powers = dict(unit.dimension)
    time = powers.pop("s", 0)
    if powers == {"m": 1}:
        return time < -1 or not _has_pi(pending)
    return time < -1 or len(powers) > 1


def misplaced(unit: Unit, rest: Pending, wanted: Unit) -> Doubt | None:
    """A 2 pi that is left over, where it can only be a conversion in the wrong direction."""
    if not _has_pi(rest):
        return None
    count = _count(unit, rest)
    if wanted.scale.pi_exponent == 1 and not wanted.dimension:
        power = sum(one.pi_power for one in rest.numbers)
        has_pi = power == 1 or (power == -1 and is_turning(rest))  # but `180 / pi` is an angle
        hint = "A number with pi in it is usually in radians"
        is_odd = has_pi and count.is_pure and not count.has_float
        return Doubt("This has pi in it, but is stated {0:in}", hint) if is_odd else None
    for power in _wrong_powers(count, rest, wanted):
        turn = constants.TAU.power(power).value
        if any(product.matches(turn) for product, _ in constants.subsets(rest.numbers)):
            way = "Multiplying" if power > 0 else "Dividing"
            hint = f"{_TO_RADIANS.capitalize()}; {_TO_TURNS}"
            return Doubt(f"{way} by 2 pi does not take this to {{0:stated}}", hint)
    return None


def _wrong_powers(count: _Count, rest: Pending, wanted: Unit) -> tuple[int, ...]:
    is_certain = count.is_pure and not count.has_float
    if wanted.dimension == TIME and is_certain:
        return (1,) if count.cycles < 0 else (-1,) if count.angles < 0 else ()
    if wanted.kind not in _ROTATION:
        # `2 * pi * w * inductance`. With an area or a volume in it, 2 pi may be geometry.
        rates = sum(power for part, power in rest.parts if is_angular(part) and part.dimension)
        lengths = [
            (part.dimension, power) for part, power in rest.parts if len(part.dimension) == 1
        ]
        extent = sum(abs(float(own * power)) for ((base, own),), power in lengths if base == "m")
        return (1,) if rates > 0 and not count.cycles and extent <= 1 and wanted.dimension else ()
    if wanted.kind is Kind.FREQUENCY and count.has_float and not count.angles:
        return (1,)  # in `step * rate / (2 * pi)` the float is an angle
    if count.is_pure and max(count.cycles, count.angles) > 0:
        return (1, -1) if is_certain or wanted != RADIAN else ()
    if wanted == RADIAN:
        return ()
    counts_turns = wanted.kind is Kind.FREQUENCY or (wanted.scale / TURN).pi_exponent == 0
    return (1,) if counts_turns else (-1,)
