"""The checks on measurand's own functions, where units go on and come off."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from measurand._algebra.unit import ONE, Unit
from measurand._catalogue.catalogue import Reading
from measurand._errors import UnitError
from measurand._rules import conversion
from measurand._rules.arithmetic import reaches, require_unit
from measurand._rules.numbers.factors import check_label
from measurand._rules.numbers.verdicts import doubt_of_literal
from measurand._rules.operands import RADIANS, UNKNOWN, Operand
from measurand._rules.problems import Code, Problem

# A reading is None where the unit argument is not a constant.
Readings = Mapping[str, Reading | None]


@dataclass(frozen=True, slots=True)
class Crossing:
    """The rule for one of measurand's functions. `result` takes its value and its units."""

    parameters: tuple[str, ...]
    result: Callable[[Operand, Readings], Operand]
    rescales: bool = False  # whether an int comes out a float

    @property
    def unit_parameters(self) -> tuple[str, ...]:
        return tuple(name for name in self.parameters if name in ("unit", "source", "target"))


def _unit(reading: Reading | None) -> Unit | None:
    return reading.unit if reading else None


def _require(function: str, value: Operand, unit: Unit | None, *, or_plain: bool) -> Problem | None:
    """Checks that the value is in the unit that the call names for it."""
    message = f'"{function}" was given {{0}} where its call names {{1}}'
    if value.known == RADIANS and unit and unit.scale.pi_exponent:
        or_plain = False
    try:
        return require_unit(message, value.own, unit, or_plain=or_plain)
    except Problem as problem:
        # Converting the value to suit the call could undo a conversion made by hand.
        if (value.own.is_quantity or value.known) and not value.pending.numbers:
            name = "rad" if value.known == RADIANS else "{0:name}"
            problem.hint = f'The value is already in "{name}"; name that unit in the call'
            problem.remedy = None
        raise


def _quantity(value: Operand, readings: Readings) -> Operand:
    unit = _unit(readings["unit"])
    if value.is_quantity:
        assert value.unit
        message = '"quantity" needs a plain value, but this one is already in {0}'
        if value.pending.is_scaled:
            hint = "If a number in it converts it, annotate it with the new unit instead"
        else:
            hint = 'Use convert(value, "{0:name}", ...) to change its unit'
        raise Problem(Code.MISMATCH, message, value.unit, hint=hint)
    if not unit or not value.number:
        return Operand(unit)
    check_label(value.pending.numbers if value.text else (), unit)
    return Operand(unit, doubt=doubt_of_literal(value.pending, unit))


def _magnitude(value: Operand, readings: Readings) -> Operand:
    return Operand(ONE, doubt=_require("magnitude", value, _unit(readings["unit"]), or_plain=False))


def _convert(value: Operand, readings: Readings) -> Operand:
    source, target = readings["source"], readings["target"]
    if source and target:
        _checked(Code.MISMATCH, lambda: conversion.plan(source, target))
    doubt = _require("convert", value, _unit(source), or_plain=True)
    if value.is_difference and value.unit and target and target.unit.origin:
        raise Problem(
            Code.OFFSET,
            'The difference of two points does not convert to "{0:name}", a scale with an offset',
            target.unit,
            hint='A difference on that scale is in "{0:step}"; convert to that',
        )
    return Operand(_unit(target) if source else None, doubt=doubt)


def _factor(_: Operand, readings: Readings) -> Operand:
    source, target = readings["source"], readings["target"]
    if not source or not target:
        return UNKNOWN
    _checked(Code.MISMATCH, lambda: conversion.plan(source, target))
    _checked(Code.OFFSET, lambda: conversion.plain_ratio(source, target))
    return Operand(target.unit / source.unit)


def _format(value: Operand, readings: Readings) -> Operand:
    doubt = _require("format_quantity", value, _unit(readings["unit"]), or_plain=True)
    return Operand(ONE, doubt=doubt)


def _parse(_: Operand, readings: Readings) -> Operand:
    return Operand(_unit(readings["unit"]))


def _to_level(value: Operand, readings: Readings) -> Operand:
    if value.unit and not reaches(value, ONE):
        hint = "Divide by the reference value first"
        raise Problem(Code.MISMATCH, '"to_level" needs a ratio, not {0}', value.unit, hint=hint)
    return Operand(_level(readings["unit"]))


def _from_level(value: Operand, readings: Readings) -> Operand:
    doubt = _require("from_level", value, _level(readings["unit"]), or_plain=True)
    return Operand(ONE, doubt=doubt)


def _level(reading: Reading | None) -> Unit | None:
    if reading:
        _checked(Code.MISMATCH, lambda: conversion.steps_per_decade(reading, "power"))
    return _unit(reading)


def _checked(code: Code, check: Callable[[], object]) -> None:
    """Raises as a Problem what would be a UnitError at run time."""
    try:
        check()
    except UnitError as error:
        raise Problem(code, str(error)) from None


CROSSINGS = {
    "quantity": Crossing(("value", "unit"), _quantity),
    "magnitude": Crossing(("value", "unit"), _magnitude),
    "convert": Crossing(("value", "source", "target"), _convert, rescales=True),
    "factor": Crossing(("source", "target"), _factor),
    "format_quantity": Crossing(("value", "unit"), _format),
    "parse_quantity": Crossing(("text", "unit"), _parse),
    "to_level": Crossing(("value", "unit"), _to_level, rescales=True),
    "from_level": Crossing(("value", "unit"), _from_level, rescales=True),
}
