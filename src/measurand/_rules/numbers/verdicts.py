"""What comes of a value's pending number where a unit is stated.

It must be the factor to that unit. Other numbers may be left over, but if they are a conversion
too, that is likely a mistake.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from measurand._algebra.unit import ONE, Unit
from measurand._rules.numbers import constants, factors, offsets, turns
from measurand._rules.numbers.constants import Constant, Numbers
from measurand._rules.numbers.pending import NOTHING, UNTRACED, Pending
from measurand._rules.problems import Code, Doubt, Problem

_LEAVE_OUT = "If it is one, leave it out, or state the unit that it gives"


class Verdict(NamedTuple):
    """The finding that a value is in the stated unit."""

    rest: Pending  # without the factor
    doubt: Problem | None = None  # a warning


@lru_cache(maxsize=4096)
def judge(unit: Unit, pending: Pending, wanted: Unit) -> Verdict | None:
    """How a value gets to the `wanted` unit, if possible with no warning. None if it does not."""
    if pending.is_lost:
        return Verdict(UNTRACED) if unit.dimension == wanted.dimension else None
    ways = _each_way(unit, pending, wanted)
    return min(ways, key=lambda verdict: bool(verdict.doubt), default=None)


def _each_way(unit: Unit, pending: Pending, wanted: Unit) -> Iterator[Verdict]:
    if unit.origin or wanted.origin or pending.shift:
        yield from _on_scale(unit, pending, wanted)
        if unit.origin or wanted.origin or unit.fits(wanted):
            return
    yield from _scaled(unit, pending, wanted, ())
    if unit.dimension != wanted.dimension:
        for labelled, rest in with_well_known(unit, pending):
            yield from _each_way(labelled, rest, wanted)
    if pending.spent or pending.change != ONE:
        # `100 * feet * 0.3048` was taken for centimetres, but may be a hundred lengths in metres.
        undone = _scaled(unit / pending.change, pending.unspent(), wanted, pending.spent)
        yield from (verdict for verdict in undone if _may_undo(pending, verdict))


def with_well_known(unit: Unit, pending: Pending) -> Iterator[tuple[Unit, Pending]]:
    """What it is if a bare number in it has a unit: newtons, for `mass * 9.81`."""
    for number in pending.numbers if pending.is_bare else ():
        for its_unit in factors.units_of_well_known(number):
            yield unit * its_unit, pending.without((number,))


def _may_undo(pending: Pending, verdict: Verdict) -> bool:
    if pending.is_guess and not pending.spent:
        # `daily * span.total_seconds()` is taken for a count only beside a number such as 86400.
        return verdict.doubt is not None
    return pending.is_guess or verdict.doubt is None


@lru_cache(maxsize=4096)
def possible_units(unit: Unit, pending: Pending) -> tuple[Unit, ...]:
    """The units that a value could be stated in with no warning.

    That is km for `metres / 1000`, and both m and cm for `metres * 100`. There are none if it has
    been converted, but to no usual unit.
    """
    if pending.is_lost:
        return ()
    if not _is_beyond_doubt(unit, pending, unit):
        return _converted_to(unit, pending)
    is_formula = len(pending.parts) > 1  # in which 100 is seldom a conversion
    return (unit,) if is_formula else (unit, *_converted_to(unit, pending))


def _converted_to(unit: Unit, pending: Pending) -> tuple[Unit, ...]:
    """The common units whose factor is the product of all the large numbers."""
    large = constants.large(pending.numbers)
    if not large or unit.origin:
        return ()
    number = constants.product(large)
    targets = []
    for target in dict.fromkeys(factors.common_units(unit.dimension)):
        exact = factors.ratio(unit, target)
        is_factor = target != unit and exact and number.matches(factors.size(exact))
        if is_factor and _is_beyond_doubt(unit, pending, target):
            targets.append(target)
    return tuple(targets)


def _is_beyond_doubt(unit: Unit, pending: Pending, wanted: Unit) -> bool:
    verdict = judge(unit, pending, wanted)
    return verdict is not None and not verdict.doubt


def converts(numbers: Numbers, source: Unit, target: Unit) -> bool:
    """Whether the numbers take a value from the one unit to the other, which differs from it."""
    return not source.fits(target) and judge(source, Pending(numbers), target) is not None


def _scaled(unit: Unit, pending: Pending, wanted: Unit, spent: Numbers) -> Iterator[Verdict]:
    """A verdict for each way of finding a factor to the `wanted` unit among the numbers."""
    for reading in turns.readings(unit, pending, wanted):
        for rest in pending.taking(factors.size(reading.factor), may_halve=reading.may_halve):
            doubt = turns.misplaced(unit, rest, wanted) or reading.doubt
            if not doubt and (number := _other_conversion(unit, pending, rest, wanted, spent)):
                doubt = _left_over(number, is_second=bool(reading.factor.factors or pending.spent))
            yield Verdict(rest, _warning(doubt, wanted))


def _other_conversion(
    unit: Unit, pending: Pending, rest: Pending, wanted: Unit, spent: Numbers
) -> Constant | None:
    """A conversion among the numbers that are left in `rest`, once the factor is taken out."""
    if not constants.any_large(rest.numbers + rest.stray):
        return None
    parts = pending.parts or ((unit, 1),)
    for numbers in (rest.numbers, rest.stray):
        if conversion := factors.conversion_among(numbers, parts, wanted):
            return conversion
    if constants.without(rest.numbers, pending.numbers):  # `f * pi / 30` is no half of 2 pi
        whole = constants.product(constants.large(pending.numbers))
        return factors.conversion_among((whole,), parts, wanted)
    return next((number for number in spent if number in rest.numbers and number.is_precise), None)


def _left_over(number: Constant, *, is_second: bool) -> Doubt:
    what = "a second conversion" if is_second else "a conversion"
    message = f"{factors.action(number)} looks like {what}, but the value is already {{0:in}}"
    return Doubt(message, _LEAVE_OUT)


def _on_scale(unit: Unit, pending: Pending, wanted: Unit) -> Iterator[Verdict]:
    """`kelvin - ICE` is in degrees Celsius, and is also a difference in kelvins."""
    if unit.fits(wanted):
        is_repeated = pending.shift and offsets.arrives_at(pending.shift, wanted)
        message = "This offset looks like a conversion, but the value is already {0:in}"
        doubt = Doubt(message, _LEAVE_OUT) if is_repeated else None
        yield Verdict(pending, _warning(doubt, wanted))
    elif pending.shift and not pending.numbers and offsets.shifts(pending.shift, unit, wanted):
        yield Verdict(NOTHING)


def doubt_of_literal(pending: Pending, wanted: Unit) -> Problem | None:
    """The warning for a literal that was converted to another unit than the stated one.

    Any other literal takes the stated unit, but `100 * 0.3048` is not in feet.
    """
    doubt = turns.misplaced(ONE, pending, wanted)
    is_shifted = pending.shift and offsets.departs_from(pending.shift, wanted)
    is_product = len(pending.numbers) > 1
    if is_shifted or (is_product and factors.leads_elsewhere(pending.numbers, wanted)):
        doubt = Doubt(
            "The conversion in this number does not lead to {0:stated}",
            "Leave out the conversion, or state the unit that it gives",
        )
    return _warning(doubt, wanted)


def _warning(doubt: Doubt | None, wanted: Unit) -> Problem | None:
    return Problem(Code.FACTOR, doubt.message, wanted, hint=doubt.hint) if doubt else None
