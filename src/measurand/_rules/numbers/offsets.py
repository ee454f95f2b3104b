"""Arithmetic that is right only as a whole: `t * 9 / 5 + 32`, and `0.7 * a + 0.3 * b` on points."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from measurand._algebra.unit import Offset, Unit
from measurand._catalogue.catalogue import Catalogue, built_in_catalogue
from measurand._errors import UnitError
from measurand._rules.conversion import Linear, plan_between
from measurand._rules.numbers.constants import Constant
from measurand._rules.problems import Code, Problem

_ROUNDING = 1e-9
_KELVIN = Unit.base("K")
LEAST_OFFSET = 100  # a smaller number that is added is more likely a step
_VAGUE = 0.1  # with so few digits left, as after a cancellation, any scale would fit


class Affine(NamedTuple):
    """`weight * value + shift`, for values of one unit. Each number comes with its tolerance."""

    unit: Unit | None = None  # None for a number alone
    weight: float = 0.0
    weight_slack: float = 0.0
    shift: float = 0.0
    shift_slack: float = 0.0
    is_gap: bool = False  # whether the value is known to be a difference

    @staticmethod
    def of_value(unit: Unit) -> Affine:
        return Affine(unit, 1.0)

    @staticmethod
    def of_number(constant: Constant) -> Affine:
        return Affine(shift=constant.value, shift_slack=abs(constant.value) * constant.slack)

    def combine(self, operator: str, other: Affine) -> Affine | None:
        """The result of the operation, or None if that has no such form."""
        if operator in ("+", "-"):
            return self._plus(other if operator == "+" else other._scaled(-1, 0))
        value, number = (other, self) if operator == "*" and self.unit is None else (self, other)
        if operator not in ("*", "/") or number.unit or not number.shift:
            return None
        factor = number.shift if operator == "*" else 1 / number.shift
        return value._scaled(factor, number.shift_slack / abs(number.shift))

    def _scaled(self, factor: float, slack: float) -> Affine:
        weight, shift = self.weight * factor, self.shift * factor
        return self._replace(
            weight=weight,
            weight_slack=self.weight_slack * abs(factor) + abs(weight) * slack,
            shift=shift,
            shift_slack=self.shift_slack * abs(factor) + abs(shift) * slack,
        )

    def _plus(self, other: Affine) -> Affine | None:
        if self.unit and other.unit and self.unit != other.unit:
            point, step = (self, other) if self.unit.origin else (other, self)
            assert point.unit
            is_step = step.unit == point.unit.difference and not step.shift
            return point if is_step else None
        cancels = math.isclose(self.weight, -other.weight, rel_tol=_ROUNDING)
        return Affine(
            self.unit or other.unit,
            0.0 if cancels else self.weight + other.weight,
            self.weight_slack + other.weight_slack,
            self.shift + other.shift,
            self.shift_slack + other.shift_slack + _offset_slack(self) + _offset_slack(other),
            self.is_gap or other.is_gap,
        )


def _offset_slack(term: Affine) -> float:
    """The slack that a round number gains as an offset: 460 may stand for 459.67."""
    is_whole = term.unit is None and abs(term.shift) >= LEAST_OFFSET and not term.shift_slack
    return 0.5 if is_whole else 0.0


def resolve(form: Affine, catalogue: Catalogue) -> Unit | None:
    """The unit that the whole is in, if it is a mean of points or a change of scale."""
    unit = form.unit
    if unit is None or form.is_gap or form.weight_slack > _VAGUE * max(abs(form.weight), 1):
        return None
    if not form.shift:
        if unit.origin and abs(form.weight - 1) <= form.weight_slack + _ROUNDING:
            return unit
        return unit.difference if unit.origin and not form.weight else None
    return next((target for target in _scales(unit, catalogue) if _is_in(form, target)), None)


def _is_in(form: Affine, target: Unit) -> bool:
    """Whether the formula is the conversion from its unit to the target."""
    assert form.unit
    try:
        conversion = plan_between(form.unit, target)
    except UnitError:
        return False
    ratio = float(conversion.ratio)
    return (
        isinstance(conversion, Linear)
        and abs(form.weight - ratio) <= form.weight_slack + _ROUNDING
        and abs(form.shift - float(conversion.shift) * ratio) <= form.shift_slack + _ROUNDING
    )


def shifts(shift: Constant, source: Unit, target: Unit) -> bool:
    """Whether adding this number is all that it takes from the one unit to the other."""
    form = Affine.of_value(source).combine("+", Affine.of_number(shift))
    return form is not None and shift.value != 0 and _is_in(form, target)


def shifted(source: Unit, shift: Constant) -> Unit | None:
    """The unit that adding this number converts to."""
    targets = _scales(source, built_in_catalogue())
    return next((target for target in targets if shifts(shift, source, target)), None)


def is_offset(shift: Constant, unit: Unit | None) -> bool:
    """Whether adding it leads to or from that unit; for a plain number, to or from kelvins."""
    unit = unit if unit and unit.dimension else _KELVIN
    return departs_from(shift, unit) or arrives_at(shift, unit)


def is_of_any_scale(number: Constant, unit: Unit) -> bool:
    """Whether it is the offset between any two scales of that dimension, as 32 is."""
    zeros = {
        point: float(point.origin.steps)
        for point in built_in_catalogue().points.get(unit.dimension, [])
        if isinstance(point.origin, Offset)
    }
    between = [
        zeros[target] - float(source.scale / target.scale) * zeros[source]
        for target, source in permutations(zeros, 2)
    ]
    return any(number.size.matches(abs(offset)) for offset in (*zeros.values(), *between))


def departs_from(shift: Constant, unit: Unit) -> bool:
    """Whether adding it takes a value from that unit to another scale."""
    return abs(shift.value) >= LEAST_OFFSET and shifted(unit, shift) is not None


def arrives_at(shift: Constant, unit: Unit) -> bool:
    """Whether adding it takes a value from another scale to that unit."""
    return departs_from(shift.negated, unit)


def upside_down(point: Unit) -> Problem:
    """The error for an offset with the wrong sign, as in `celsius - 273.15`."""
    hint = 'Write convert(value, "{0:name}", "{0:absolute}") in its place'
    return Problem(Code.OFFSET, 'This offset has the wrong sign for "{0:name}"', point, hint=hint)


def has_offset_scale(unit: Unit | None, catalogue: Catalogue) -> bool:
    """Whether it is a point, or has the dimension of one."""
    return unit is not None and unit.dimension in catalogue.points


def _scales(unit: Unit, catalogue: Catalogue) -> Iterator[Unit]:
    """The units that an offset could take this one to."""
    points = catalogue.points.get(unit.dimension, [])
    yield from points
    if unit.origin:
        yield from (point.difference for point in points)
