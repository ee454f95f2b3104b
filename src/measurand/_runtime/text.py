"""Quantities as text, in and out."""

import math
import numbers
import re
from dataclasses import replace
from itertools import pairwise

from measurand._algebra.kinds import TIME
from measurand._algebra.scale import UNSCALED
from measurand._algebra.unit import ONE
from measurand._catalogue.catalogue import DIFFERENCE, Reading
from measurand._catalogue.style import typeset
from measurand._errors import UnitError
from measurand._notation.characters import SPACE, WORD, quoted
from measurand._notation.numbers import NUMBER, check_decimal_sign, read_number, write_number
from measurand._notation.parser import MAX_LENGTH
from measurand._rules.conversion import plan
from measurand._runtime import registry
from measurand._runtime.converters import converter_for

_UNSPACED = tuple("°′″")
_BLANK = re.compile(f"{SPACE}*")
_TRAILING_BLANK = re.compile(f"{SPACE}+$")
_TIMES = re.compile(f"{SPACE}*×")
_ONE_WORD = re.compile(f"{SPACE}*({WORD}){SPACE}*")
_EXPONENT = re.compile(r"(?<=[^\W\d])[1-9](?![0-9.,])")
_MAX_TEXT = 4 * MAX_LENGTH  # room for the longest unit and every digit of the longest float


def write_quantity(value: float, unit: str, spec: str, decimal: str, group: bool) -> str:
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


def read_quantity(text: str, unit: str, decimal: str | None) -> float:
    if not isinstance(text, str):
        raise TypeError(f"parse_quantity reads a string, not {type(text).__name__}")
    if decimal is not None:
        check_decimal_sign(decimal)
    target = registry.read(unit)
    try:
        parts = _parts(text, decimal, target)
        total = sum(_converted(value, source, target) for value, source in parts)
    except UnitError as error:
        raise UnitError(f"Cannot read {quoted(text)} as {quoted(unit)}. {error}") from None
    return total


def _converted(value: float, source: Reading, target: Reading) -> float:
    if DIFFERENCE in dict(target.marks):  # the SI writes a difference in °C too
        source = replace(source, unit=source.unit.difference)
    result: float = converter_for(plan(source, target))(value)
    return result


def _parts(text: str, decimal: str | None, target: Reading) -> list[tuple[float, Reading]]:
    if len(text) > _MAX_TEXT:
        raise UnitError(f"It is longer than {_MAX_TEXT} characters")
    blank = _BLANK.match(text)
    text = _TRAILING_BLANK.sub("", text[blank.end() if blank else 0 :])
    number = NUMBER.match(text)
    if not number:
        raise UnitError("It does not start with a number")
    if mixed := _mixed_parts(text, decimal):
        return mixed
    rest = text[number.end() :]
    if not rest and target.unit != ONE:
        raise UnitError("It has no unit")
    times = _TIMES.match(rest)
    source = registry.read((rest[times.end() :] if times else rest).strip() or "1")
    stray = [term for term, word in source.words if not word and term.exponent > 0]
    if rest and stray and not times and not _is_reciprocal(source):
        raise UnitError("It has a second number; only times and angles come in mixed units")
    return [(read_number(number, decimal), source)]


def _is_reciprocal(source: Reading) -> bool:
    """As in "3 1/s", but not the fraction in "3 1/2"."""
    (first, _), *others = source.words
    return first.number == UNSCALED and bool(others) and all(word for _, word in others)


def _mixed_parts(text: str, decimal: str | None) -> list[tuple[float, Reading]] | None:
    """The parts of "1 h 30 min" or "22° 12′", or None for text of another shape."""
    pairs: list[tuple[re.Match[str], str]] = []
    position = 0
    while position < len(text):
        number = NUMBER.match(text, position)
        word = number and _ONE_WORD.match(text, number.end())
        if not number or not word or (pairs and number["sign"]):
            return None
        pairs.append((number, word[1]))
        position = word.end()
    if len(pairs) < 2:
        return None
    readings = [registry.read(word) for _, word in pairs]
    units = [reading.unit for reading in readings]
    all_time = all(unit.dimension == TIME for unit in units)
    if not all_time and not all(not u.dimension and u.scale.pi_exponent == 1 for u in units):
        if all(_EXPONENT.match(text, number.start()) for number, _ in pairs[1:]):
            return None  # "5 m2 K" has this shape too
        raise UnitError("Only times and angles come in mixed units")
    if any(float(plan(larger, smaller).ratio) <= 1 for larger, smaller in pairwise(readings)):
        raise UnitError("Mixed units go from the largest to the smallest")
    values = [read_number(number, decimal) for number, _ in pairs]
    signed = [math.copysign(value, values[0]) for value in values]
    return list(zip(signed, readings, strict=True))
