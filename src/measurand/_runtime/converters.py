"""Carries out conversions on numbers and arrays."""

import decimal
import math
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from measurand._algebra.scale import UNSCALED, Scale
from measurand._errors import UnitError
from measurand._rules.conversion import (
    Conversion,
    FromLevel,
    Linear,
    ToLevel,
    plain_ratio,
    plan,
    steps_per_decade,
)
from measurand._runtime.registry import read

Converter = Callable[[Any], Any]
Shifts = tuple[float, float]  # what to add before scaling, and after

_NOTHING = -0.0  # adding 0.0 would turn -0.0 into 0.0
_INFINITIES = (math.inf, -math.inf)
_NOT_NUMBERS = tuple("mMSUVT")  # the kinds of dtype for times, text and records
_OVERFLOW = "The result is beyond the range of {}"
_WIDE = decimal.Context(prec=80)
_MAX_DIGITS = 5000  # past this, exact arithmetic is slow


def route_between(source: str, target: str) -> tuple[float, float, Shifts | None, Converter]:
    """How to convert: a multiplier, a divisor, shifts, and a converter.

    The first three let `convert` work out a float in place; the multiplier is 0 if it cannot, as
    for a level. The converter takes any value.
    """
    conversion = plan(read(source), read(target))
    converter = converter_for(conversion)
    if not isinstance(conversion, Linear):
        return 0.0, 1.0, None, converter
    multiplier, divisor = _factors(conversion.ratio)
    return multiplier, divisor, _shifts(conversion) if conversion.shift else None, converter


def factor_between(source: str, target: str) -> float:
    return float(plain_ratio(read(source), read(target)))


def level_of(ratio: Any, unit: str, of: str) -> Any:
    return converter_for(ToLevel(UNSCALED, steps_per_decade(read(unit), of)))(ratio)


def ratio_of(level: Any, unit: str, of: str) -> Any:
    return converter_for(FromLevel(UNSCALED, steps_per_decade(read(unit), of)))(level)


def converter_for(conversion: Conversion) -> Converter:
    formula = _formula(conversion)

    def convert(value: Any) -> Any:
        if type(value) is not float and type(value) is not int:
            return _convert_other(conversion, formula, value)
        try:
            result = formula(value)
        except OverflowError:
            result = math.inf
        return result if math.isfinite(result) else _exactly(conversion, value, result)

    return convert


def _shifts(conversion: Linear) -> Shifts:
    # Shift on the side where the offset is a round number, so that 32 degF is exactly 0 degC.
    ratio = conversion.ratio.as_fraction()
    if ratio and (conversion.shift * ratio).denominator < conversion.shift.denominator:
        return _NOTHING, float(conversion.shift * ratio)
    return float(conversion.shift), _NOTHING


def _convert_other(conversion: Conversion, formula: Converter, value: Any) -> Any:
    if isinstance(value, Decimal):
        return _decimal(conversion, value)
    kind = getattr(getattr(value, "dtype", None), "kind", "")
    has_arithmetic = hasattr(value, "__pow__") and hasattr(value, "__truediv__")
    if kind in _NOT_NUMBERS or not has_arithmetic:
        raise TypeError(f"only a number or an array of numbers converts, not {_describe(value)}")
    if kind and "numpy" in sys.modules:
        return _array(conversion, formula, value)
    try:
        result = formula(value)
    except OverflowError:
        return _exactly(conversion, value, math.inf)
    is_infinite = isinstance(result, float) and result in _INFINITIES
    return _exactly(conversion, value, result) if is_infinite else result


def _describe(value: Any) -> str:
    name = getattr(value, "dtype", type(value).__name__)
    if isinstance(value, str):
        return "text; use parse_quantity"
    if isinstance(value, (list, tuple)):
        return f"a {name}; convert each item, or make an array"
    if "timedelta" in str(name).lower():
        return f"{name}; divide it by one unit of time"
    return str(name)


def _exactly(conversion: Conversion, value: Any, rounded: float) -> float:
    """Converts again with no overflow, where a step in floats gave a result that is not finite."""
    if value != value or value in _INFINITIES or (not value and isinstance(conversion, ToLevel)):
        return rounded
    exact = Fraction(value)
    with decimal.localcontext(_WIDE):
        result = float(_decimal(conversion, Decimal(exact.numerator) / exact.denominator))
    if result in _INFINITIES:
        raise UnitError(_OVERFLOW.format("a float"))
    return result


def _array(conversion: Conversion, formula: Converter, value: Any) -> Any:
    """Converts an array in double precision, since a factor need not fit where the result does."""
    numpy, dtype = sys.modules["numpy"], value.dtype
    wide = value
    if dtype.kind in "biu" or dtype.itemsize < {"f": 8, "c": 16}.get(dtype.kind, 0):
        name = "complex128" if dtype.kind == "c" else "float64"
        wide = value.astype(name if isinstance(dtype, numpy.dtype) else name.title())  # pandas' own
    with numpy.errstate(over="ignore"):
        result = formula(wide)
        if wide is not value and dtype.kind in "fc":
            result = result.astype(dtype)
    if dtype.kind != "O" and (infinite := numpy.isinf(result)).any():
        expected = numpy.isinf(wide) | ((wide == 0) & isinstance(conversion, ToLevel))
        if (infinite & ~expected).any():
            raise UnitError(_OVERFLOW.format(result.dtype))
    return result


def _decimal(conversion: Conversion, value: Decimal) -> Decimal:
    """Converts a Decimal, and rounds once, to the precision of the current context."""
    exact = conversion.ratio.as_fraction()
    is_usual = value.is_finite() and abs(value.adjusted()) < _MAX_DIGITS
    try:
        if isinstance(conversion, Linear) and exact and is_usual:
            result = (Fraction(value) + conversion.shift) * exact
            return Decimal(result.numerator) / result.denominator
        with decimal.localcontext(_WIDE):
            ratio = conversion.ratio.as_decimal()
            if isinstance(conversion, Linear):
                shift = Decimal(conversion.shift.numerator) / conversion.shift.denominator
                wide = (value + shift) * ratio
            elif isinstance(conversion, FromLevel):
                wide = 10 ** (value / Decimal(conversion.steps_per_decade)) * ratio
            else:
                _refuse_negative(value)
                wide = (value * ratio).log10() * Decimal(conversion.steps_per_decade)
        return +wide
    except decimal.Overflow:
        raise UnitError(_OVERFLOW.format("a Decimal")) from None


def _formula(conversion: Conversion) -> Converter:
    scale = _scaler(conversion.ratio)
    if isinstance(conversion, FromLevel):
        return lambda value: scale(10.0 ** (value / conversion.steps_per_decade))
    if isinstance(conversion, ToLevel):
        return lambda value: _log10(scale(value)) * conversion.steps_per_decade
    if not conversion.shift:
        return scale
    before, after = _shifts(conversion)
    if after:
        return lambda value: scale(value) + after
    return lambda value: scale(value + before)


def _scaler(ratio: Scale) -> Converter:
    multiplier, divisor = _factors(ratio)
    if divisor != 1:
        return lambda value: value / divisor
    return lambda value: value * multiplier


def _factors(ratio: Scale) -> tuple[float, float]:
    """A multiplier and a divisor. Dividing by 1000 rounds once; multiplying by 0.001, twice."""
    inverse = (ratio**-1).as_fraction()
    if inverse and 1 < inverse < 2**53 and inverse == float(inverse):
        return 1.0, float(inverse)
    return float(ratio), 1.0


def _log10(value: Any) -> Any:
    if hasattr(value, "__array_ufunc__"):
        return sys.modules["numpy"].log10(value)
    _refuse_negative(value)
    return math.log10(value) if value else -math.inf


def _refuse_negative(value: Any) -> None:
    if value == value and value < 0:
        raise UnitError(f"A negative value has no level: {value}")
