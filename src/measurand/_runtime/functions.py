"""The public functions. Kept light: what they need is imported on first use."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from math import isfinite
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, Protocol, SupportsFloat, TypeVar, overload

if TYPE_CHECKING:
    from fractions import Fraction

_Value = TypeVar("_Value")
_Function = TypeVar("_Function", bound=Callable[..., Any])
_Scalable = TypeVar("_Scalable", bound="_Numbers")


class _Numbers(Protocol):
    """What can be converted: a number or an array, and not text, None, a list or a time span."""

    def __truediv__(self, other: Any, /) -> Any: ...
    def __pow__(self, other: Any, /) -> Any: ...


_Route = tuple[float, float, tuple[float, float] | None, Callable[[Any], Any]]

# By source, then by target: two look-ups cost less than making and hashing a pair.
_converters: dict[str, dict[str, _Route]] = {}
_MAX_CONVERTERS = 4096
_routes_made = count(1)


def quantity(value: _Value, unit: str) -> _Value:
    """Put a unit on a plain value. Returns the same object."""
    return value


def magnitude(value: _Value, unit: str) -> _Value:
    """Take the unit off a value that has that very unit. Returns the same object."""
    return value


@overload
def convert(value: float, source: str, target: str) -> float: ...
@overload
def convert(value: Fraction, source: str, target: str) -> float: ...
@overload
def convert(value: _Scalable, source: str, target: str) -> _Scalable: ...
def convert(value: Any, source: str, target: str) -> Any:
    """Convert a number or an array. Raises UnitError if the units do not convert."""
    try:
        multiplier, divisor, shifts, converter = _converters[source][target]
    except KeyError:
        multiplier, divisor, shifts, converter = _new_route(source, target)
    if type(value) is not float or not multiplier:
        return converter(value)
    # Worked out here, since a call costs more than the arithmetic.
    if shifts is None:
        result = value * multiplier / divisor
    else:
        result = (value + shifts[0]) * multiplier / divisor + shifts[1]
    return result if isfinite(result) else converter(value)


def _new_route(source: str, target: str) -> _Route:
    from measurand._runtime.converters import route_between

    route = route_between(source, target)
    if next(_routes_made) % _MAX_CONVERTERS == 0:
        _converters.clear()
    _converters.setdefault(source, {})[target] = route
    return route


def factor(source: str, target: str) -> float:
    """What to multiply a value in `source` by to have it in `target`, correctly rounded."""
    from measurand._runtime.converters import factor_between

    return factor_between(source, target)


@overload
def to_level(value: float, unit: str, *, of: Literal["power", "amplitude"]) -> float: ...
@overload
def to_level(value: _Scalable, unit: str, *, of: Literal["power", "amplitude"]) -> _Scalable: ...
def to_level(value: Any, unit: str, *, of: str) -> Any:
    """The level of a ratio, in "dB", "bel" or "Np"."""
    from measurand._runtime.converters import level_of

    return level_of(value, unit, of)


@overload
def from_level(value: float, unit: str, *, of: Literal["power", "amplitude"]) -> float: ...
@overload
def from_level(value: _Scalable, unit: str, *, of: Literal["power", "amplitude"]) -> _Scalable: ...
def from_level(value: Any, unit: str, *, of: str) -> Any:
    """The ratio that a level in "dB", "bel" or "Np" stands for."""
    from measurand._runtime.converters import ratio_of

    return ratio_of(value, unit, of)


def format_quantity(
    value: SupportsFloat, unit: str, spec: str = "", *, decimal: str = ".", group: bool = False
) -> str:
    """Write a value and its unit by the SI's rules. `spec` is as for `format`."""
    from measurand._runtime.writing import write_quantity

    return write_quantity(value, unit, spec, decimal, group)


def parse_quantity(text: str, unit: str, *, decimal: str | None = None) -> float:
    """Read a number and its unit from text, and convert it to `unit`."""
    from measurand._runtime.reading import read_quantity

    return read_quantity(text, unit, decimal)


def empirical(function: _Function) -> _Function:
    """Mark a fitted formula: its signature is checked, its arithmetic is not. Returns it."""
    return function


def load_units(path: str | PathLike[str]) -> None:
    """Make the units in a project's units file known to the functions of this package."""
    from measurand._runtime.registry import load

    load(path)
    _converters.clear()
