"""How the pending number, and the known unit of a float, go through each operation.

`arithmetic` gives the unit of a result. This gives all else that is known of it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from measurand._algebra.kinds import Kind
from measurand._algebra.powers import Exponent, is_too_large
from measurand._algebra.unit import ONE, Unit
from measurand._rules.numbers import constants, factors, offsets, turns, verdicts
from measurand._rules.numbers.constants import Constant, Numbers
from measurand._rules.numbers.pending import NOTHING, RADIAN, UNTRACED, VARIABLE, Pending
from measurand._rules.operands import (
    DEGREE,
    DEGREES,
    DIFFERENCE,
    LOST,
    RADIANS,
    Form,
    Known,
    Operand,
)

_KEEP_A_UNIT = (0.5, 2.0)  # half of an angle or of a time is still one


def after(operator: str, left: Operand, right: Operand, unit: Unit | None) -> Operand:
    """The result of an operation, whose unit by its type is `unit`."""
    if unit is None:
        is_lost = left.is_quantity or right.is_quantity or LOST in (left.known, right.known)
        return Operand(None, known=LOST if is_lost else None, pending=UNTRACED)
    if operator in ("+", "-", "%"):
        result = _sum(operator, left, right, unit)
    elif operator in ("*", "@", "/"):
        result = _product(-1 if operator == "/" else 1, left, right, unit)
    elif operator == "//" and (unit != ONE or not (left.is_quantity or right.is_quantity)):
        result = stored(_product(-1, left, right, unit))  # whole minutes, or a count of them
    else:
        result = Operand(unit)
    if unit == ONE:
        return result._replace(known=LOST) if LOST in (left.known, right.known) else result
    is_difference = _is_difference(operator, left, right)
    return result._replace(known=Known(unit, DIFFERENCE) if is_difference else None)


def after_power(base: Operand, exponent: Exponent | None, unit: Unit | None) -> Operand:
    if exponent is None or is_too_large(exponent):
        is_lost = base.known == LOST or (unit is None and base.is_quantity)
        return Operand(unit, known=LOST if is_lost else None)
    known, pending = base.known, NOTHING.times(as_factor(base), exponent)
    if known and known.unit:
        is_kept = known.unit != ONE and exponent
        if not known.unit.dimension:  # degrees, squared in a fit or on the way to a root
            pending = pending._replace(may_be_plain=True)
        known = known._replace(unit=known.unit**exponent) if is_kept else None
    elif unit is None and base.is_quantity:
        known = LOST
    return Operand(unit, known=known, pending=pending)


def as_factor(value: Operand) -> Pending:
    """What it brings to a product: its own pending number, and itself as a part."""
    pending, unit = value.pending, RADIAN if value.known == RADIANS else value.own.unit
    if pending.parts or value.is_size:
        return pending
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
        return Pending(is_varied=pending.is_varied)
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
    """In the unit of `like`, if that has been converted by hand to the unit of this value.

    A number in km is a number in m with 1/1000 pending.
    """
    if not (value.is_quantity and value.unit and like.unit) or value.unit.fits(like.unit):
        return None
    exact = factors.ratio(like.unit, value.unit)
    if not exact or not verdicts.judge(like.unit, like.pending, value.unit):
        return None
    factor = Pending((Constant(factors.size(exact)),), is_varied=True)
    return Operand(like.unit, pending=factor.times(value.pending._replace(parts=())))


def stored(value: Operand) -> Operand:
    """Under a name. After `days = span.total_seconds() / 86400`, it may be meant as a count."""
    pending = value.pending
    if value.known and value.unit == ONE and not pending.is_guess and rescales(pending.numbers):
        pending = pending._replace(may_be_plain=True)
    form = Form.ZERO if value.form is Form.ZERO else Form.VALUE
    return Operand(value.unit, form, value.known, pending, bundle=value.bundle)


def either(values: Sequence[Operand]) -> Pending:
    """What holds whichever of them it is. They have one unit."""
    pending = values[0].pending
    for other in values[1:]:
        common, first, second = _in_common(pending, other.pending)
        strays = (*pending.stray, *other.pending.stray, *first.numbers, *second.numbers)
        large = dict.fromkeys(one for one in strays if not one.is_small and not one.pi_power)
        pending = common._replace(stray=tuple(large)[: constants.MAX_NUMBERS])
    return pending


def is_rounding(term: Operand) -> bool:
    """The half in `int(t * 1000 + 0.5)` is in whatever unit the value was converted to."""
    return term.unit == ONE and term.number is not None and term.number.value == 0.5


def rescales(numbers: Numbers) -> bool:
    return any(one.value not in _KEEP_A_UNIT for one in numbers)


# Products


def _product(exponent: int, left: Operand, right: Operand, unit: Unit) -> Operand:
    if right.form is Form.SYMBOL and left.unit == ONE and not left.known and right.unit:
        return _labelled(left, right.unit**exponent if exponent < 0 else right.unit, unit)
    is_beside_quantity = left.is_quantity or right.is_quantity
    first, second = map(_float_as_factor if is_beside_quantity else as_factor, (left, right))
    is_zero = any(side.number and not side.number.value for side in (left, right))
    pending = UNTRACED if is_zero else first.times(second, exponent)
    if is_beside_quantity:
        return Operand(unit, pending=pending._replace(may_be_plain=False))
    if left.number and right.number and not (left.known or right.known):
        number = constants.fold("*" if exponent > 0 else "/", left.number, right.number)
        return Operand(unit, pending=pending, number=number)
    return _with_angle(Operand(unit, known=_known_product(exponent, left, right), pending=pending))


def _labelled(number: Operand, label: Unit, unit: Unit) -> Operand:
    """The 60 in `60 * u.min` is what is measured, and scales nothing."""
    pending, parts = number.pending, ((label, 1),)
    if label.kind is Kind.FREQUENCY and number.has_pi:  # `2 * pi * 50 * u.Hz`
        return Operand(unit, pending=Pending(pending.spared().numbers, parts))
    if number.number:
        return Operand(unit, number=number.number, doubt=verdicts.doubt_of_literal(pending, label))
    return Operand(unit, pending=Pending(spare=pending.spared().spare, parts=parts))


def _float_as_factor(value: Operand) -> Pending:
    """`seconds / 3600` may be a time or a count. The type has one reading, and this the other."""
    pending, unit = as_factor(value), value.own.unit
    if value.is_quantity or not unit or unit == ONE or not pending.parts:
        return pending
    if value.may_be_plain:
        numbers = tuple(one for one in pending.numbers if not one.is_small)
        return pending.spending(numbers, unit**-1)._replace(is_varied=True, is_guess=False)
    return pending._replace(change=unit, is_guess=True)


def _known_product(exponent: int, left: Operand, right: Operand) -> Known | None:
    if not (left.known or right.known):
        return None
    for own, other in ((left, right), (right, left)):
        if own.is_size or (is_angle(own.known) and not other.known):
            # A variable beside an angle may be a conversion, of which nothing is certain.
            is_multiple = not other.known and (own.is_size or not as_factor(other).is_varied)
            return own.known if is_multiple and (own is left or exponent > 0) else None
    first, second = left.own.unit, right.own.unit
    return of_unit(first * second**exponent) if first and second else LOST


def of_unit(unit: Unit | None) -> Known | None:
    return None if unit == ONE else Known(unit)


def is_angle(known: Known | None) -> bool:
    return known in (RADIANS, DEGREES)


def as_angle(numbers: Numbers) -> tuple[Known, Numbers] | None:
    """180 / pi gives degrees, and pi / 180 radians. With the numbers that are left."""
    for product, chosen in constants.subsets(numbers) if factors.is_notable(numbers) else ():
        for known, exact in ((RADIANS, DEGREE.scale), (DEGREES, DEGREE.scale**-1)):
            if product.matches(factors.size(exact)):
                return known, constants.without(numbers, chosen)
    return None


def _with_angle(value: Operand) -> Operand:
    """A plain product is in radians once it has pi / 180 in it: `k * pi / 180`.

    Unless it was already, as in `atan(k) * pi / 180`. Then the number stays, to be left over.
    """
    known, pending = value.known, value.pending
    found = None if turns.has_cycles(pending) else as_angle(pending.numbers)
    if found and found[0] != known:
        is_rescaled = pending.may_be_plain and not is_angle(known)
        rest = Pending(found[1], is_varied=True, may_be_plain=is_rescaled or rescales(found[1]))
        # Other numbers on a value of no known unit may have converted it to the first angle.
        return Operand(ONE, known=found[0], pending=rest if is_angle(known) else rest.spared())
    if is_angle(known) and rescales(pending.numbers + pending.spare):
        return value._replace(pending=pending._replace(may_be_plain=True))
    return value


# Sums


def _sum(operator: str, left: Operand, right: Operand, unit: Unit) -> Operand:
    if unit == ONE and not (left.is_quantity or right.is_quantity):
        return _plain_sum(operator, left, right)
    if shifted := _shifted(operator, left, right):
        return Operand(unit, pending=shifted)
    if unit.origin or any(side.unit and side.unit.origin for side in (left, right)):
        return _on_scale(left.own, right.own, unit)
    return joined(left.own, right.own, unit)


def _shifted(operator: str, left: Operand, right: Operand) -> Pending | None:
    """`kelvin - ICE`, and `20 + 273.15`."""
    if operator == "%":
        return None
    for value, step in [(left, right), (right, left)] if operator == "+" else [(left, right)]:
        is_large = step.number and abs(step.number.value) >= offsets.LEAST_OFFSET
        if step.number and is_large and (value.number or not value.pending.numbers):
            shift = step.number if operator == "+" else step.number.negated
            if offsets.is_offset(shift, value.unit):
                return Pending(shift=shift, is_varied=value.pending.is_scaled)
    return None


def _on_scale(left: Operand, right: Operand, unit: Unit) -> Operand:
    """A point and a step, or two points. Nothing stays pending on a scale with an offset."""
    steps = [side for side in (left, right) if side.is_quantity and side.unit == unit.difference]
    found = steps and verdicts.judge(unit.difference, steps[0].pending, unit.difference)
    is_varied = any(side.pending.is_scaled and side.number is None for side in (left, right))
    return Operand(unit, pending=Pending(is_varied=is_varied), doubt=found.doubt if found else None)


def _plain_sum(operator: str, left: Operand, right: Operand) -> Operand:
    knowns = {left.known, right.known} - {None}
    known = knowns.pop() if len(knowns) == 1 else None
    number = left.number and right.number and constants.fold(operator, left.number, right.number)
    if number and not known:
        shifted = _shifted(operator, left, right) or NOTHING
        pending = Pending((number.size,), shift=shifted.shift)
        return Operand(ONE, pending=pending, number=number)
    terms = [as_factor(side) for side in (left, right)]
    common = _in_common(*terms).common  # `100 - 100 * share` has been scaled as a whole
    if known and (left.number or right.number):  # a literal has the unit of the other term
        common = terms[0] if left.known else terms[1]
    elif is_rounding(right):
        common = terms[0]
    is_telling = known or common.numbers or turns.is_turning(common)
    return Operand(ONE, known=known, pending=common if is_telling else VARIABLE)


def joined(left: Operand, right: Operand, unit: Unit) -> Operand:
    """Two values that must have one unit. Numbers that both have stay pending. Each of the others
    is judged, since the other value states the unit: in `a / 1000 + b` that is 1/1000.
    """
    if not (left.unit and right.unit) or left.fits_any_unit or right.fits_any_unit:
        firm = right if left.fits_any_unit or not left.unit else left
        return Operand(unit, pending=in_type(firm, unit))
    common, first, second = _in_common(left.pending, right.pending)
    if left.unit != right.unit:
        common = common._replace(is_varied=left.pending.is_scaled or right.pending.is_scaled)
    is_counted = unit.kind or left.unit != right.unit  # it has now been said what it counts
    nothing_is_shared = first == left.pending
    if is_counted and nothing_is_shared:
        common = common._replace(numbers=(), parts=())
    rests = (verdicts.judge(left.unit, first, unit), verdicts.judge(right.unit, second, unit))
    if all(one and not one.doubt for one in rests):
        return Operand(unit, pending=common)
    # A number that both have may be one that only one of them needs.
    whole = (verdicts.judge(side.unit, side.pending, unit) for side in (left, right) if side.unit)
    doubts = (one.doubt for one in (rests if all(rests) else whole) if one and one.doubt)
    return Operand(unit, pending=UNTRACED, doubt=next(doubts, None))


class _Split(NamedTuple):
    common: Pending
    rest_of_left: Pending
    rest_of_right: Pending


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
    )
    if not shared and (term := turns.leading(left, right)):
        common = common._replace(numbers=term.spared().numbers, parts=term.parts)
    return _Split(common, first, second)


def _shared(left: Pending, right: Pending) -> tuple[Numbers, Pending, Pending]:
    for product, chosen in constants.subsets(left.numbers) if right.is_scaled else ():
        if not product.matches(1) and (rest := next(right.taking(product.value), None)):
            return chosen, left._replace(numbers=constants.without(left.numbers, chosen)), rest
    return (), left, right


def _is_difference(operator: str, left: Operand, right: Operand) -> bool:
    if operator == "-" and right.unit and right.unit.origin:
        return True
    if operator in ("+", "-"):
        return left.is_difference and right.is_difference
    is_scaled = left.is_difference and right.unit == ONE
    return is_scaled or (operator == "*" and right.is_difference and left.unit == ONE)
