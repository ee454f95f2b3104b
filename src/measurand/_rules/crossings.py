"""The checks on measurand's own functions, where units go on and come off."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from measurand._algebra.unit import ONE, Unit
from measurand._catalogue.catalogue import Reading
from measurand._errors import UnitError
from measurand._rules import conversion
from measurand._rules.arithmetic import require_unit
from measurand._rules.operands import DEGREE, Form, Operand
from measurand._rules.problems import Code, Problem

# A reading is None where the unit argument is not a constant.
Readings = Mapping[str, Reading | None]


@dataclass(frozen=True, slots=True)
class Crossing:
    parameters: tuple[str, ...]
    result: Callable[[Operand, Readings], Unit | None]
    rescales: bool = False  # whether an int comes out a float

    @property
    def unit_parameters(self) -> tuple[str, ...]:
        return tuple(name for name in self.parameters if name in ("unit", "source", "target"))


def _unit(reading: Reading | None) -> Unit | None:
    return reading.unit if reading else None


def _require(function: str, value: Operand, unit: Unit | None, *, or_plain: bool) -> None:
    given = Operand(DEGREE) if value.form is Form.DEGREES and not or_plain else value
    message = f'"{function}" was given {{0}} where its call names {{1}}'
    require_unit(message, given, unit, or_plain=or_plain)


def _quantity(value: Operand, readings: Readings) -> Unit | None:
    if value.unit and value.unit != ONE:
        raise Problem(
            Code.MISMATCH,
            '"quantity" needs a plain value, but this one is already in {0}',
            value.unit,
            hint='Use convert(value, "{0:name}", ...) to change its unit',
        )
    return _unit(readings["unit"])


def _magnitude(value: Operand, readings: Readings) -> Unit:
    _require("magnitude", value, _unit(readings["unit"]), or_plain=False)
    return ONE


def _convert(value: Operand, readings: Readings) -> Unit | None:
    source, target = readings["source"], readings["target"]
    if source and target:
        _checked(Code.MISMATCH, lambda: conversion.plan(source, target))
    _require("convert", value, _unit(source), or_plain=True)
    return _unit(target) if source else None


def _factor(_: Operand, readings: Readings) -> Unit | None:
    source, target = readings["source"], readings["target"]
    if not source or not target:
        return None
    _checked(Code.MISMATCH, lambda: conversion.plan(source, target))
    _checked(Code.OFFSET, lambda: conversion.plain_ratio(source, target))
    return target.unit / source.unit


def _format(value: Operand, readings: Readings) -> Unit:
    _require("format_quantity", value, _unit(readings["unit"]), or_plain=True)
    return ONE


def _parse(_: Operand, readings: Readings) -> Unit | None:
    return _unit(readings["unit"])


def _to_level(value: Operand, readings: Readings) -> Unit | None:
    if value.unit and value.unit != ONE:
        hint = "Divide by the reference value first"
        raise Problem(Code.MISMATCH, '"to_level" needs a ratio, not {0}', value.unit, hint=hint)
    return _level(readings["unit"])


def _from_level(value: Operand, readings: Readings) -> Unit:
    _require("from_level", value, _level(readings["unit"]), or_plain=True)
    return ONE


def _level(reading: Reading | None) -> Unit | None:
    if reading:
        _checked(Code.MISMATCH, lambda: conversion.steps_per_decade(reading, "power"))
    return _unit(reading)


def _checked(code: Code, check: Callable[[], object]) -> None:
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
