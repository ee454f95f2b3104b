"""Carries out conversions on floats and arrays."""

import math
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from measurand._algebra.scale import Scale
from measurand._errors import UnitError
from measurand._rules.conversion import (
    Conversion,
    FromLevel,
    ToLevel,
    plain_ratio,
    plan,
    steps_per_decade,
)
from measurand._runtime.registry import read

Converter = Callable[[Any], Any]

_INFINITIES = (math.inf, -math.inf)


def converter_between(source: str, target: str) -> Converter:
    return converter_for(plan(read(source), read(target)))


def factor_between(source: str, target: str) -> float:
    return float(plain_ratio(read(source), read(target)))


def level_of(ratio: Any, unit: str, of: str) -> Any:
    return _log10(ratio) * steps_per_decade(read(unit), of)


def ratio_of(level: Any, unit: str, of: str) -> Any:
    return _exp10(level / steps_per_decade(read(unit), of))


def converter_for(conversion: Conversion) -> Converter:
    scale = _scaler(conversion.ratio)
    if isinstance(conversion, FromLevel):
        return lambda value: scale(_exp10(value / conversion.steps_per_decade))
    if isinstance(conversion, ToLevel):
        return lambda value: _log10(scale(value)) * conversion.steps_per_decade
    if not conversion.shift:
        return scale
    # Shift on the side where the offset is a round number, so that 32 degF is exactly 0 degC.
    ratio = conversion.ratio.as_fraction()
    if ratio and (conversion.shift * ratio).denominator < conversion.shift.denominator:
        after = float(conversion.shift * ratio)
        return lambda value: scale(value) + after
    before = float(conversion.shift)
    return lambda value: scale(value + before)


def _scaler(ratio: Scale) -> Converter:
    # Dividing by 1000 rounds once; multiplying by 0.001 rounds twice.
    inverse = (ratio**-1).as_fraction()
    if inverse and 1 < inverse < 2**53 and inverse == float(inverse):
        divisor = float(inverse)
        return lambda value: value / divisor
    multiplier = float(ratio)
    return partial(_grow, multiplier) if multiplier > 1 else lambda value: value * multiplier


def _grow(multiplier: float, value: Any) -> Any:
    result = value * multiplier
    if type(result) is float and result in _INFINITIES and value not in _INFINITIES:
        raise UnitError(f"{value} converts to a value beyond the range of a float")
    return result


def _log10(value: Any) -> Any:
    if hasattr(value, "__array_ufunc__"):
        return sys.modules["numpy"].log10(value)
    if value < 0:
        raise UnitError(f"A negative value has no level: {value}")
    return math.log10(value) if value else -math.inf


def _exp10(value: Any) -> Any:
    try:
        return 10.0**value
    except OverflowError:
        raise UnitError("The level stands for a value beyond the range of a float") from None
