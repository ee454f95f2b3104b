"""Arithmetic that is right only as a whole: `t * 9 / 5 + 32`, and `0.7 * a + 0.3 * b` on points."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from measurand._algebra.unit import Offset, Unit
from measurand._catalogue.catalogue import Catalogue, built_in_catalogue
from measurand._errors import UnitError
from measurand._rules.conversion import Linear, plan_between
from measurand._rules.numbers.constants import Constant
from measurand._rules.problems import Code, Problem

_ROUNDING = 1e-9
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
        if operator in ("+", "-"):
            return self._plus(other if operator == "+" else other._scaled(-1, 0))
        if operator == "*" and self.unit is None:
            self, other = other, self
        if operator not in ("*", "/") or other.unit or not other.shift:
            return None
        factor = other.shift if operator == "*" else 1 / other.shift
        return self._scaled(factor, other.shift_slack / abs(other.shift))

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
            self.shift_slack + other.shift_slack + _whole(self) + _whole(other),
            self.is_gap or other.is_gap,
        )


def _whole(term: Affine) -> float:
    """460 has three digits as an offset, though as a factor it counts as round."""
    is_whole = term.unit is None and abs(term.shift) >= LEAST_OFFSET and not term.shift_slack
    return 0.5 * is_whole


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
    unit = unit if unit and unit.dimension else Unit.base("K")
    return departs_from(shift, unit) or arrives_at(shift, unit)


def is_of_any_scale(number: Constant, unit: Unit) -> bool:
    """Whether it is the offset between any two scales of that dimension, as 32 is."""
    points = built_in_catalogue().points.get(unit.dimension, [])
    zeros = {one: float(one.origin.steps) for one in points if isinstance(one.origin, Offset)}
    between = [
        zeros[a] - float(b.scale / a.scale) * zeros[b] for a in zeros for b in zeros if a != b
    ]
    return any(number.size.matches(abs(offset)) for offset in (*zeros.values(), *between))


def departs_from(shift: Constant, unit: Unit) -> bool:
    return abs(shift.value) >= LEAST_OFFSET and shifted(unit, shift) is not None


def arrives_at(shift: Constant, unit: Unit) -> bool:
    return departs_from(shift.negated, unit)


def upside_down(point: Unit) -> Problem:
    hint = 'Write convert(value, "{0:name}", "{0:absolute}") in its place'
    return Problem(Code.OFFSET, 'This offset has the wrong sign for "{0:name}"', point, hint=hint)


def has_offset_scale(unit: Unit | None, catalogue: Catalogue) -> bool:
    """Whether it is a point, or has the dimension of one."""
    return unit is not None and unit.dimension in catalogue.points


def _scales(unit: Unit, catalogue: Catalogue) -> Iterator[Unit]:
    points = catalogue.points.get(unit.dimension, [])
    yield from points
    if unit.origin:
        yield from (one.difference for one in points)
