"""Units of measure for Python, checked by mypy and gone at run time."""

from measurand._errors import UnitError
from measurand._runtime.functions import (
    convert,
    empirical,
    factor,
    format_quantity,
    from_level,
    load_units,
    magnitude,
    parse_quantity,
    quantity,
    to_level,
)
from measurand._runtime.typing import ZERO, Div, Mul, Pow, Quantity, Unit

__all__ = [
    "ZERO",
    "Div",
    "Mul",
    "Pow",
    "Quantity",
    "Unit",
    "UnitError",
    "convert",
    "empirical",
    "factor",
    "format_quantity",
    "from_level",
    "load_units",
    "magnitude",
    "parse_quantity",
    "quantity",
    "to_level",
]
