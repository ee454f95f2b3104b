"""A factor that says what it converts, by its name or by its digits: `KPH_TO_MS`, `0.3048`.

`converter_functions.py` reads the names of functions that convert.
"""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from measurand._rules.numbers import factors, offsets
from measurand._rules.numbers.constants import Constant
from measurand._scan.evidence import names
from measurand._scan.evidence.constants import spelled
from measurand._scan.evidence.habits import habits
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source

CONVERTS_FROM = Source("the number here converts from {unit}", "converted")
CONVERTS_TO = Source("the number here converts to {unit}")

_FORWARDS = re.compile(r"_*([a-z]+?)(?:_to_|2)([a-z]+)")
_BACKWARDS = re.compile(r"_*([a-z]+)_(?:per|in)_([a-z]+)")


class Conversion(NamedTuple):
    """Its ends are guesses, since 0.3048 takes ft/s to m/s as well as ft to m."""

    source: Claim
    target: Claim

    @property
    def factor(self) -> float:
        ratio = factors.ratio(self.source.unit, self.target.unit)
        return factors.size(ratio) if ratio else 0.0

    @property
    def reverse(self) -> "Conversion":
        return Conversion(self.target, self.source)

    def by(self, number: Constant) -> "Conversion | None":
        """This conversion or its reverse, whichever multiplying by the number does."""
        return next((way for way in (self, self.reverse) if number.matches(way.factor)), None)


@lru_cache(maxsize=4096)
def of_name(name: str, spellings: Spellings) -> Conversion | None:
    """What a factor of this name converts: `FT_TO_M` and `m_per_ft` both take feet to metres."""
    if words := _FORWARDS.fullmatch(name.lower()):
        ends = words[1], words[2]
    elif words := _BACKWARDS.fullmatch(name.lower()):
        ends = words[2], words[1]
    else:
        return None
    for source in _meanings(ends[0], spellings):
        for target in _meanings(ends[1], spellings):
            conversion = Conversion(source.guessed, target.guessed)
            if conversion.factor not in (0, 1):
                return conversion
    return None


def _meanings(word: str, spellings: Spellings) -> list[Claim]:
    if not names.is_suffix(word):
        return []
    texts = [word, "m/s"] if word == "ms" else [word]
    return [claim for text in texts if (claim := names.unit_of_suffix(text, spellings))]


@lru_cache(maxsize=4096)
def of_number(number: Constant) -> Conversion | None:
    """What multiplying by this number converts, if it is a well-known factor."""
    if not number.is_precise and not factors.is_factor(number):
        return None
    return next(filter(None, (conversion.by(number) for conversion in _well_known())), None)


@lru_cache(maxsize=1024)
def of_offset(number: Constant) -> Conversion | None:
    """What adding this number converts: 273.15 goes from degrees Celsius to kelvins."""
    to_kelvins = Conversion(_claim("degC"), _claim("K"))
    way = to_kelvins if number.value > 0 else to_kelvins.reverse
    is_offset = number.is_precise and offsets.shifts(number, way.source.unit, way.target.unit)
    return way if is_offset else None


@cache
def changes_of_scale() -> list[Conversion]:
    to_fahrenheit = Conversion(_claim("degC"), _claim("degF"))
    return [to_fahrenheit, to_fahrenheit.reverse]


def _claim(text: str) -> Claim:
    return spelled(text).guessed


@cache
def _well_known() -> list[Conversion]:
    return [Conversion(*map(_claim, pair.split())) for pair in habits()["numbers"]["conversions"]]
