"""Reads a quantity from what people type."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from measurand._algebra.kinds import TIME
from measurand._algebra.scale import UNSCALED
from measurand._algebra.unit import ONE, Unit
from measurand._catalogue.catalogue import DIFFERENCE, Reading
from measurand._catalogue.definitions import load_data
from measurand._errors import UnitError
from measurand._notation.characters import MARKS, MINUS_SIGNS, SPACE, WORD, normal_word, quoted
from measurand._notation.fractions import Amount, match_amount
from measurand._notation.numbers import check_decimal_sign
from measurand._notation.parser import MAX_LENGTH
from measurand._rules.conversion import plan
from measurand._runtime import registry
from measurand._runtime.converters import converter_for

_TRIMMED = re.compile(f"{SPACE}*(.*?){SPACE}*", re.DOTALL)
_TIMES = re.compile(f"{SPACE}*×")
_ONE_WORD = re.compile(
    rf"{SPACE}*({WORD})(?:(?<=['′’]){SPACE}*[{MINUS_SIGNS}]|\.?,?(?={SPACE})(?:{SPACE}+and\b)?|\.$)?{SPACE}*"
)
_SPELLING = re.compile(rf"(?:(?:deg|degs|degrees?|°){SPACE}+(?=[CFKR]\b))?({WORD})", re.IGNORECASE)
_RECIPROCAL = re.compile(r"\s+1\s*/\s*\D")
_EXPONENT = re.compile(rf"(?<=[^\W\d]|[{MARKS}])[1-9](?![0-9.,])")
_DIRECTION = "[NESW]|(?i:north|east|south|west)"
_COMPASS = re.compile(rf"({_DIRECTION}){SPACE}*([0-9].*)|(.*?)(?<![A-Za-z]){SPACE}*({_DIRECTION})")
_MAX_TEXT = 4 * MAX_LENGTH  # room for the longest unit and every digit of the longest float

_MIXED = "times, angles, feet and inches, and pounds and ounces come in mixed units"
_SECOND_NUMBER = f"It has a second number; only {_MIXED}"

_Part = tuple[float, Reading]  # a number and its unit


def read_quantity(text: str, unit: str, decimal: str | None) -> float:
    if not isinstance(text, str):
        raise TypeError(f"parse_quantity reads a string, not {type(text).__name__}")
    if decimal is not None:
        check_decimal_sign(decimal)
    target = registry.read(unit)
    try:
        values = [_converted(*part, target) for part in _parts(text, decimal, target)]
        if math.isinf(total := sum(values)) and not any(map(math.isinf, values)):
            raise UnitError("The result is beyond the range of a float")
    except UnitError as error:
        raise UnitError(f"Cannot read {quoted(text)} as {quoted(unit)}. {error}") from None
    return total


def _converted(value: float, source: Reading, target: Reading) -> float:
    if DIFFERENCE in dict(target.marks):  # the SI writes a difference in °C too
        source = replace(source, unit=source.unit.difference)
    result: float = converter_for(plan(source, target))(value)
    return result


def _parts(text: str, decimal: str | None, target: Reading) -> list[_Part]:
    """The terms that the text adds up: one for "3 m", and two for "1 h 30 min"."""
    if len(text) > _MAX_TEXT:
        raise UnitError(f"It is longer than {_MAX_TEXT} characters")
    text = _TRIMMED.fullmatch(text)[1]  # type: ignore[index]
    if _is_angle(target) and (bearing := _COMPASS.fullmatch(text)):
        return _with_direction(bearing[2] or bearing[3], bearing[1] or bearing[4], decimal, target)
    amount = match_amount(text)
    if not amount:
        raise UnitError("It does not start with a number")
    if mixed := _mixed_parts(text, decimal, target):
        return mixed
    source = _unit_after_number(text[amount.match.end() :], target)
    return [(amount.value(decimal), source)]


def _unit_after_number(rest: str, target: Reading) -> Reading:
    """The unit in the rest of the text. It may have a number above the line only after "×"."""
    if not rest:
        if target.unit != ONE:
            raise UnitError("It has no unit")
        return _unit("1", target)
    if times := _TIMES.match(rest):
        return _unit(rest[times.end() :].strip() or "1", target)
    if rest.strip()[:1].isdigit() and not _RECIPROCAL.match(rest):
        raise UnitError(_SECOND_NUMBER)
    source = _unit(rest.strip() or "1", target)
    if _has_second_number(rest, source):
        raise UnitError(_SECOND_NUMBER)
    return source


def _has_second_number(rest: str, source: Reading) -> bool:
    if rest.startswith("/") and not source.words[0][1]:  # 1/2/3
        return True
    is_above_line = any(not word and term.exponent > 0 for term, word in source.words)
    return is_above_line and not _is_reciprocal(source)


def _is_angle(reading: Reading) -> bool:
    return not reading.unit.dimension and bool(reading.marks)


def _with_direction(text: str, direction: str, decimal: str | None, target: Reading) -> list[_Part]:
    """The parts of a bearing such as "12° 30′ S", given without its direction."""
    amount = match_amount(text)
    if amount and amount.is_signed:
        raise UnitError("It has both a sign and a direction")
    is_bare = amount and amount.match.end() == len(text.rstrip())
    sign = load_data("typed")["compass"][direction if len(direction) == 1 else direction.lower()]
    if _COMPASS.fullmatch(text.strip()):
        raise UnitError("It has two directions")
    parts = _parts(f"{text} deg" if is_bare else text, decimal, target)
    return [(sign * value, reading) for value, reading in parts]


def _is_reciprocal(source: Reading) -> bool:
    """Whether its only number is the leading 1, as in "1/s"."""
    (first, _), *others = source.words
    return first.number == UNSCALED and bool(others) and all(word for _, word in others)


def _unit(text: str, target: Reading, *, is_mixed: bool = False) -> Reading:
    """The unit as it is written, or else the one other reading that has the wanted dimension."""
    try:
        reading = registry.read(text)
    except UnitError:
        if respelled := _only_reading(text, target, is_mixed):
            return respelled
        raise
    is_usable = reading.unit.dimension == target.unit.dimension
    return reading if is_usable else _only_reading(text, target, is_mixed) or reading


def _only_reading(text: str, target: Reading, is_mixed: bool) -> Reading | None:
    suitable: dict[Unit, Reading] = {}
    for respelled in _respellings(text, is_mixed):
        try:
            reading = registry.read(respelled)
        except UnitError:
            continue
        is_alike = _is_angle(reading) == _is_angle(target) or target.unit.dimension
        if reading.unit.dimension == target.unit.dimension and is_alike:
            suitable[reading.unit] = reading
    return suitable.popitem()[1] if len(suitable) == 1 else None


def _respellings(text: str, is_mixed: bool) -> Iterator[str]:
    """The text with one word replaced, for each thing that people may mean by that word."""
    typed, refused = load_data("typed"), load_data("refused")
    for match in _SPELLING.finditer(text):
        word = normal_word(match[1])
        if match[0] != match[1]:
            readings = refused["after_degree"].get(word.upper(), [])
        else:
            readings = [*typed["readings"].get(word, ()), *refused["ambiguous"].get(word, ())]
            readings += typed["mixed"].get(word, ()) if is_mixed else ()
        for reading in readings:
            yield f"{text[: match.start()]}({reading.partition(' (')[0]}){text[match.end() :]}"


def _mixed_parts(text: str, decimal: str | None, target: Reading) -> list[_Part] | None:
    """The parts of "1 h 30 min" or "5 ft 11 in", or None for text of another shape."""
    pairs = _amounts_with_words(text)
    if len(pairs) < 2:
        return None
    readings = [_unit(word, target, is_mixed=True) for _, word in pairs]
    if not _may_be_mixed([reading.unit for reading in readings]):
        if all(_EXPONENT.match(text, amount.match.start()) for amount, _ in pairs[1:]):
            return None  # "5 m2 K" has this shape too
        raise UnitError(f"Only {_MIXED}")
    if any(float(plan(larger, smaller).ratio) <= 1 for larger, smaller in pairwise(readings)):
        raise UnitError("Mixed units go from the largest to the smallest")
    values = [amount.value(decimal) for amount, _ in pairs]
    signed = [math.copysign(value, values[0]) for value in values]
    return list(zip(signed, readings, strict=True))


def _amounts_with_words(text: str) -> list[tuple[Amount, str]]:
    """Each number with the one word after it. Empty unless that is all the text holds."""
    pairs: list[tuple[Amount, str]] = []
    position = 0
    while position < len(text):
        amount = match_amount(text, position)
        word = amount and _ONE_WORD.match(text, amount.match.end())
        if not amount or not word or (pairs and amount.is_signed):
            return []
        pairs.append((amount, word[1]))
        position = word.end()
    return pairs


def _may_be_mixed(units: list[Unit]) -> bool:
    families = load_data("typed")["customary"]["families"]
    return (
        all(unit.dimension == TIME for unit in units)
        or all(unit.is_angle for unit in units)
        or any({registry.read(name).unit for name in family} >= set(units) for family in families)
    )
