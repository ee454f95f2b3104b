"""How the pending number, and the known unit of a float, go through each operation.

`arithmetic` gives the unit of a result. This gives all else that is known of it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from measurand._algebra.kinds import Kind
from measurand._algebra.powers import Exponent, is_too_large
from measurand._algebra.unit import ONE, Unit
from measurand._rules.data import load
from measurand._rules.numbers import constants, factors, offsets, turns, verdicts
from measurand._rules.numbers.constants import Constant, Numbers
from measurand._rules.numbers.pending import (
    NOTHING,
    OUT_OF_SIGHT,
    RADIAN,
    UNTRACED,
    VARIABLE,
    Pending,
)
from measurand._rules.operands import (
    COUNT,
    DEGREE,
    DEGREES,
    DIFFERENCE,
    LOST,
    RADIANS,
    Form,
    Known,
    Operand,
)
from measurand._rules.problems import first_doubt

_KEEP_A_UNIT = (0.5, 2.0)  # half of an angle or of a time is still one


def after(operator: str, left: Operand, right: Operand, unit: Unit | None) -> Operand:
    """The result of an operation, whose unit by its type is `unit`."""
    was_lost = LOST in (left.known, right.known)
    if unit is None:
        is_lost = was_lost or left.is_quantity or right.is_quantity
        return Operand(None, known=LOST if is_lost else None, pending=unfollowed([left, right]))
    result = _result(operator, left, right, unit)
    if unit == ONE:
        return result._replace(known=LOST) if was_lost else result
    is_difference = _is_difference(operator, left, right)
    return result._replace(known=Known(unit, DIFFERENCE) if is_difference else None)


def _result(operator: str, left: Operand, right: Operand, unit: Unit) -> Operand:
    if operator in ("+", "-", "%"):
        return _sum(operator, left, right, unit)
    if operator in ("*", "@", "/"):
        return _product(-1 if operator == "/" else 1, left, right, unit)
    is_count = unit == ONE and (left.is_quantity or right.is_quantity)  # `length // width`
    if operator == "//" and not is_count:
        return stored(_product(-1, left, right, unit))  # whole minutes, or a count of them
    return Operand(unit)


def after_power(base: Operand, exponent: Exponent | None, unit: Unit | None) -> Operand:
    """As `after`, for a power. `exponent` is None if the source does not give it."""
    is_lost = base.known == LOST or (unit is None and base.is_quantity)
    if exponent is None or is_too_large(exponent):
        return Operand(unit, known=LOST if is_lost else None)
    known, pending = base.known, NOTHING.times(as_factor(base), exponent)
    if known is None or known.unit is None:
        return Operand(unit, known=LOST if is_lost else known, pending=pending)
    if not known.unit.dimension:  # degrees, squared in a fit or on the way to a root
        pending = pending._replace(may_be_plain=True)
    if known.unit == ONE or exponent == 0:
        return Operand(unit, pending=pending)
    return Operand(unit, known=known._replace(unit=known.unit**exponent), pending=pending)


def as_factor(value: Operand) -> Pending:
    """What it brings to a product: its own pending number, and itself as a part."""
    pending = value.pending
    if pending.parts or value.is_size:
        return pending
    unit = RADIAN if value.known == RADIANS else value.own.unit
    if unit and unit != ONE:
        return pending._replace(parts=((unit, 1),))
    return VARIABLE if pending == NOTHING and value.number is None else pending


def in_type(value: Operand, unit: Unit) -> Pending:
    """What is pending once it has been given a type in this unit.

    `feet * 0.3048` typed as metres has spent its number, which a stated unit can still undo.
    `x / 1000` is typed as kilometres only where those are stated, so its number is gone.
    """
    pending = value.pending
    if value.unit is None or value.fits_any_unit:
        return Pending(is_varied=pending.is_varied, is_lost=pending.is_lost)
    if value.unit.fits(unit):
        return pending
    verdict = verdicts.judge(value.unit, pending, unit)
    if verdict is None:
        return UNTRACED
    rest = verdict.rest
    before, after = pending.numbers + pending.spare, rest.numbers + rest.spare
    used, has_merged_half = constants.without(before, after), constants.without(after, before)
    if factors.is_notable(used) and not has_merged_half and rest.spent == pending.spent:
        return as_factor(value).spending(used, unit / value.unit)
    return Pending(rest.numbers, stray=rest.stray, spare=rest.spare, is_varied=True)


def restated(value: Operand, like: Operand) -> Operand | None:
    """The value in the unit of `like`, if `like` has been converted by hand to the value's unit.

    Beside `metres / 1000`, a number in km is a number in m with 1/1000 pending.
    """
    if not (value.is_quantity and value.unit and like.unit) or value.unit.fits(like.unit):
        return None
    exact = factors.ratio(like.unit, value.unit)
    if not exact or not verdicts.judge(like.unit, like.pending, value.unit):
        return None
    factor = Pending((Constant(factors.size(exact)),), is_varied=True)
    return Operand(like.unit, pending=factor.times(value.pending._replace(parts=())))


def stored(value: Operand) -> Operand:
    """The value as it is once it has a name, and is no longer a literal or a formula.

    After `days = span.total_seconds() / 86400`, the float may be meant as a plain count.
    """
    pending = value.pending
    if value.known and value.unit == ONE and not pending.is_guess and rescales(pending.numbers):
        pending = pending._replace(may_be_plain=True)
    form = Form.ZERO if value.form is Form.ZERO else Form.VALUE
    return Operand(value.unit, form, value.known, pending, bundle=value.bundle)


def unfollowed(sources: Sequence[Operand]) -> Pending:
    """What is pending on a value that is made from these in a way that cannot be followed."""
    return OUT_OF_SIGHT if any(map(may_be_converted, sources)) else UNTRACED


def may_be_converted(value: Operand) -> bool:
    """Whether it may be in another unit than its type says."""
    pending = value.pending
    is_open = pending.is_lost or pending.stray or pending.spare or not value.is_quantity
    return may_convert(pending) and bool(is_open or is_converted(value))


def either(values: Sequence[Operand], *, are_apart: bool = False) -> Pending:
    """What is pending on a value that may be any one of these, which have one unit.

    With `are_apart` it is just one, such as a field of a record, though there is no telling which.
    """
    pending = values[0].pending
    for other in values[1:]:
        common, first, second = _in_common(pending, other.pending)
        unshared = (*pending.stray, *other.pending.stray, *first.numbers, *second.numbers)
        stray = dict.fromkeys(number for number in constants.large(unshared) if not number.pi_power)
        numbers = tuple(stray)[: constants.MAX_NUMBERS]
        if are_apart:
            spare = constants.combined(common.spare, (*first.spare, *second.spare, *numbers))
            pending = common._replace(spare=tuple(dict.fromkeys(spare)))
        else:
            pending = common._replace(stray=numbers)
    return pending


def is_rounding(term: Operand) -> bool:
    """Whether it is the half in `int(t * 1000 + 0.5)`, which is in the converted unit."""
    return term.unit == ONE and term.number is not None and term.number.value == 0.5


def rescales(numbers: Numbers) -> bool:
    """Whether they do more than halve or double a value."""
    return any(number.value not in _KEEP_A_UNIT for number in numbers)


def may_convert(pending: Pending) -> bool:
    """Whether it may be a conversion, as in `x / 1000`. Only a stated unit can tell to what."""
    numbers = (*pending.numbers, *pending.stray, *pending.spare)
    return pending.is_lost or bool(pending.shift) or constants.any_large(numbers)


def is_converted(value: Operand) -> bool:
    """Whether its numbers do take it to another unit, as in `x / 1000` but not in `10 * tau`."""
    unit, pending = value.unit, value.pending
    if not unit or not value.is_quantity or not may_convert(pending):
        return False
    if pending.shift or factors.conversion_among(pending.numbers, ((unit, 1),), unit):
        return True
    targets = factors.common_units(unit.dimension)
    return any(verdicts.converts(pending.numbers, unit, target) for target in targets)


# Products


def _product(exponent: int, left: Operand, right: Operand, unit: Unit) -> Operand:
    """A product for the exponent 1, and a quotient for -1."""
    if right.form is Form.SYMBOL and left.unit == ONE and not left.known and right.unit:
        return _labelled(left, right.unit**exponent if exponent < 0 else right.unit, unit)
    if not (left.is_quantity or right.is_quantity):
        return _plain_product(exponent, left, right, unit)
    if _is_zero(left) or _is_zero(right):
        return Operand(unit, pending=UNTRACED)
    pending = _beside_quantity(left).times(_beside_quantity(right), exponent)
    return Operand(unit, pending=pending._replace(may_be_plain=False))


def _plain_product(exponent: int, left: Operand, right: Operand, unit: Unit) -> Operand:
    has_zero = _is_zero(left) or _is_zero(right)
    pending = UNTRACED if has_zero else as_factor(left).times(as_factor(right), exponent)
    if left.number and right.number and not (left.known or right.known):
        number = constants.fold("*" if exponent > 0 else "/", left.number, right.number)
        return Operand(unit, pending=pending, number=number)
    return _with_angle(Operand(unit, known=_known_product(exponent, left, right), pending=pending))


def _is_zero(value: Operand) -> bool:
    return value.number is not None and not value.number.value


def _labelled(number: Operand, label: Unit, unit: Unit) -> Operand:
    """A number with a unit put on it. The 60 in `60 * u.min` is measured, and scales nothing."""
    pending, parts = number.pending, ((label, 1),)
    if label.kind is Kind.FREQUENCY and number.has_pi:  # `2 * pi * 50 * u.Hz`
        return Operand(unit, pending=Pending(pending.spared().numbers, parts))
    if number.number:
        return Operand(unit, number=number.number, doubt=verdicts.doubt_of_literal(pending, label))
    return Operand(unit, pending=Pending(spare=pending.spared().spare, parts=parts))


def _beside_quantity(value: Operand) -> Pending:
    """As `as_factor`, in a product that has a quantity in it.

    A float with a known unit, such as `seconds / 3600`, may be a time or a count. The product's
    type takes one of these readings, and what is pending keeps the way back to the other.
    """
    pending, unit = as_factor(value), value.own.unit
    if value.is_quantity or not unit or unit == ONE or not pending.parts:
        return pending
    if value.may_be_plain:
        numbers = constants.large(pending.numbers)
        return pending.spending(numbers, unit**-1)._replace(is_varied=True, is_guess=False)
    return pending._replace(change=unit, is_guess=True)


def _known_product(exponent: int, left: Operand, right: Operand) -> Known | None:
    """The known unit of a product of plain floats."""
    if not (left.known or right.known):
        return None
    for count, other in ((left, right), (right, left)):
        if count.known and count.known.mark == COUNT and not other.known:
            is_multiple = count is left or exponent > 0
            return count.known if is_multiple and _converts_count(other.number) else None
    if _is_only_scaled(left, right):
        return _known_multiple(left, right)
    if _is_only_scaled(right, left):
        return _known_multiple(right, left) if exponent > 0 else None
    first, second = left.own.unit, right.own.unit
    return of_unit(first * second**exponent) if first and second else LOST


def _converts_count(number: Constant | None) -> bool:
    """`len(data) * 8` is in bits, but `len(data) / 9600` and `len(data) * k` may be anything."""
    return number is not None and any(map(number.matches_either_way, load("factors")["of_counts"]))


def _is_only_scaled(value: Operand, factor: Operand) -> bool:
    """Whether a product can keep the value's known unit or lose it, but not make another of it."""
    return value.is_size or (is_angle(value.known) and not factor.known)


def _known_multiple(value: Operand, factor: Operand) -> Known | None:
    if factor.known:
        return None
    # A variable beside an angle may be a conversion, of which nothing is certain.
    return value.known if value.is_size or not as_factor(factor).is_varied else None


def of_unit(unit: Unit | None) -> Known | None:
    """What is known of a float in that unit: nothing if it is one, and LOST if it is unknown."""
    return None if unit == ONE else Known(unit)


def is_angle(known: Known | None) -> bool:
    return known in (RADIANS, DEGREES)


def as_angle(numbers: Numbers) -> tuple[Known, Numbers] | None:
    """The angle that these numbers convert to, and the numbers that are left.

    180 / pi gives degrees, and pi / 180 radians.
    """
    if not factors.is_notable(numbers):
        return None
    for product, chosen in constants.subsets(numbers):
        for known, exact in ((RADIANS, DEGREE.scale), (DEGREES, DEGREE.scale**-1)):
            if product.matches(factors.size(exact)):
                return known, constants.without(numbers, chosen)
    return None


def _with_angle(value: Operand) -> Operand:
    """A plain product is in radians once it has pi / 180 in it: `k * pi / 180`.

    Unless it was already, as in `atan(k) * pi / 180`. Then the number stays, to be left over.
    """
    known, pending = value.known, value.pending
    conversion = None if turns.has_cycles(pending) else as_angle(pending.numbers)
    if conversion and conversion[0] != known:
        angle, numbers = conversion
        is_rescaled = pending.may_be_plain and not is_angle(known)
        rest = Pending(numbers, is_varied=True, may_be_plain=is_rescaled or rescales(numbers))
        # Other numbers on a value of no known unit may have converted it to the first angle.
        return Operand(ONE, known=angle, pending=rest if is_angle(known) else rest.spared())
    if is_angle(known) and rescales(pending.numbers + pending.spare):
        return value._replace(pending=pending._replace(may_be_plain=True))
    return value


# Sums


def _sum(operator: str, left: Operand, right: Operand, unit: Unit) -> Operand:
    if unit == ONE and not (left.is_quantity or right.is_quantity):
        return _plain_sum(operator, left, right)
    if shifted := _shifted(operator, left, right):
        return Operand(unit, pending=shifted)
    if unit.origin or left.is_point or right.is_point:
        return _on_scale(left.own, right.own, unit)
    return joined(left.own, right.own, unit)


def _shifted(operator: str, left: Operand, right: Operand) -> Pending | None:
    """What is pending if one term is the offset of a scale: `kelvin - ICE`, `20 + 273.15`."""
    if operator == "+":
        return _shifted_by(left, right.number) or _shifted_by(right, left.number)
    if operator == "-" and right.number:
        return _shifted_by(left, right.number.negated)
    return None


def _shifted_by(value: Operand, shift: Constant | None) -> Pending | None:
    is_scaled_variable = value.pending.numbers and not value.number
    if shift is None or is_scaled_variable or not offsets.is_offset(shift, value.unit):
        return None
    return Pending(shift=shift, is_varied=value.pending.is_scaled)


def _on_scale(left: Operand, right: Operand, unit: Unit) -> Operand:
    """A point and a step, or two points. Nothing stays pending on a scale with an offset."""
    steps = [side for side in (left, right) if side.is_quantity and side.unit == unit.difference]
    verdict = verdicts.judge(unit.difference, steps[0].pending, unit.difference) if steps else None
    is_varied = any(side.pending.is_scaled and side.number is None for side in (left, right))
    return Operand(unit, pending=Pending(is_varied=is_varied), doubt=verdict and verdict.doubt)


def _plain_sum(operator: str, left: Operand, right: Operand) -> Operand:
    knowns = {left.known, right.known} - {None}
    known = knowns.pop() if len(knowns) == 1 else None
    number = left.number and right.number and constants.fold(operator, left.number, right.number)
    if number and not known:
        shifted = _shifted(operator, left, right) or NOTHING
        return Operand(ONE, pending=Pending((number.size,), shift=shifted.shift), number=number)
    pending = _pending_on_plain_sum(left, right, known)
    is_telling = known or pending.numbers or turns.is_turning(pending)
    return Operand(ONE, known=known, pending=pending if is_telling else VARIABLE)


def _pending_on_plain_sum(left: Operand, right: Operand, known: Known | None) -> Pending:
    measured, other = (left, right) if left.known else (right, left)
    if known and (other.number or not (other.known or turns.is_turning(other.pending))):
        return as_factor(measured)  # the other term must be in the same unit
    if is_rounding(right):
        return as_factor(left)
    # `100 - 100 * share` has been scaled as a whole.
    return _in_common(as_factor(left), as_factor(right)).common


def joined(left: Operand, right: Operand, unit: Unit) -> Operand:
    """One value for two that must have this unit, such as the terms of a sum.

    Numbers that both have stay pending. Each of the others is judged, since the other value states
    the unit: in `a / 1000 + b` that is 1/1000.
    """
    if not _is_firm(left) or (left.pending.is_lost and _is_firm(right)):
        return Operand(unit, pending=in_type(right, unit))
    if not _is_firm(right) or right.pending.is_lost:
        return Operand(unit, pending=in_type(left, unit))
    split = _in_common(left.pending, right.pending)
    on_left = verdicts.judge(left.unit, split.rest_of_left, unit)
    on_right = verdicts.judge(right.unit, split.rest_of_right, unit)
    if not (on_left and on_right):  # a number that both have may be one that only one of them needs
        on_left = verdicts.judge(left.unit, left.pending, unit)
        on_right = verdicts.judge(right.unit, right.pending, unit)
    elif not (on_left.doubt or on_right.doubt):
        return Operand(unit, pending=_still_pending(left, right, split, unit))
    doubt = first_doubt(verdict.doubt for verdict in (on_left, on_right) if verdict)
    return Operand(unit, pending=UNTRACED, doubt=doubt)


def _is_firm(value: Operand) -> bool:
    return value.unit is not None and not value.fits_any_unit


class _Split(NamedTuple):
    common: Pending
    rest_of_left: Pending
    rest_of_right: Pending


def _still_pending(left: Operand, right: Operand, split: _Split, unit: Unit) -> Pending:
    """What stays pending on two values that have been joined without a warning."""
    pending = split.common
    if left.unit != right.unit:
        pending = pending._replace(is_varied=left.pending.is_scaled or right.pending.is_scaled)
    is_counted = unit.kind or left.unit != right.unit  # it has now been said what it counts
    shares_nothing = split.rest_of_left == left.pending
    return pending._replace(numbers=(), parts=()) if is_counted and shares_nothing else pending


def _in_common(left: Pending, right: Pending) -> _Split:
    """What both have, and what is left of each: `a / 1000` and `b / 2000` share 1/1000."""
    if left == right:
        return _Split(left, NOTHING, NOTHING)
    shared, first, second = _shared(left, right)
    if not shared:
        shared, second, first = _shared(right, left)
    common = Pending(
        shared,
        left.parts if left.parts == right.parts else (),
        spare=constants.shared(left.spare, right.spare),
        is_varied=left.is_scaled or right.is_scaled,
        is_guess=left.is_guess or right.is_guess,
        may_be_plain=left.may_be_plain or right.may_be_plain,
        is_lost=left.is_lost or right.is_lost,
        is_bare=left.is_bare or right.is_bare,
    )
    if not shared and (term := turns.leading(left, right)):
        common = common._replace(numbers=term.spared().numbers, parts=term.parts)
    return _Split(common, first, second)


def _shared(left: Pending, right: Pending) -> tuple[Numbers, Pending, Pending]:
    """The most numbers of `left` whose product is in `right` too, and what is left of each."""
    if not right.is_scaled:
        return (), left, right
    for product, chosen in constants.subsets(left.numbers):
        if not product.matches(1) and (rest := next(right.taking(product.value), None)):
            return chosen, left._replace(numbers=constants.without(left.numbers, chosen)), rest
    return (), left, right


def _is_difference(operator: str, left: Operand, right: Operand) -> bool:
    """Whether the result is the gap between two points, or a sum or a multiple of such gaps."""
    if operator == "-" and right.is_point:
        return True
    if operator in ("+", "-"):
        return left.is_difference and right.is_difference
    is_scaled = left.is_difference and right.unit == ONE
    return is_scaled or (operator == "*" and right.is_difference and left.unit == ONE)
