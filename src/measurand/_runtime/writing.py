"""Writes a quantity by the rules of the SI."""

import numbers
from typing import Any

from measurand._catalogue.style import typeset
from measurand._notation.numbers import check_decimal_sign, write_number
from measurand._runtime import registry

_UNSPACED = tuple("°′″")


def write_quantity(value: Any, unit: str, spec: str, decimal: str, group: bool) -> str:
    if not _is_real(value):
        raise TypeError(f"format_quantity writes one real number, not {type(value).__name__}")
    check_decimal_sign(decimal)
    symbol = typeset(registry.read(unit), registry.catalogue)
    number = write_number(value, spec, decimal, group)
    if symbol[:1].isdigit() or symbol.startswith("π"):
        return f"{number} × ({symbol})"
    if not symbol or (symbol.startswith(_UNSPACED) and not symbol[1:2].isalpha()):
        return number + symbol
    return f"{number} {symbol}"


def _is_real(value: object) -> bool:
    is_complex = isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)
    return hasattr(value, "__float__") and not is_complex and getattr(value, "ndim", 0) == 0
