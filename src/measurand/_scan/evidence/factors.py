"""A factor that says what it converts, by its name or by its digits: `KPH_TO_MS`, `0.3048`."""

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

    def by(self, number: Constant) -> "Conversion | None":
        """The way in which multiplying by this number converts."""
        ways = (self, Conversion(self.target, self.source))
        return next((way for way in ways if number.matches(way.factor)), None)


@lru_cache(maxsize=4096)
def of_name(name: str, spellings: Spellings) -> Conversion | None:
    if found := _FORWARDS.fullmatch(name.lower()):
        ends = found[1], found[2]
    elif found := _BACKWARDS.fullmatch(name.lower()):
        ends = found[2], found[1]
    else:
        return None
    for source in _meanings(ends[0], spellings):
        for target in _meanings(ends[1], spellings):
            conversion = Conversion(source.guessed, target.guessed)
            if conversion.factor not in (0, 1):
                return conversion
    return None


def _meanings(word: str, spellings: Spellings) -> list[Claim]:
    texts = ([word, "m/s"] if word == "ms" else [word]) if names.is_suffix(word) else []
    return [claim for text in texts if (claim := names.unit_of_suffix(text, spellings))]


@lru_cache(maxsize=4096)
def of_number(number: Constant) -> Conversion | None:
    if not number.is_precise and not factors.is_factor(number):
        return None
    return next(filter(None, (one.by(number) for one in _well_known())), None)


@lru_cache(maxsize=1024)
def of_offset(number: Constant) -> Conversion | None:
    """Adding 273.15 goes from degrees Celsius to kelvins."""
    ends = [_claim("degC"), _claim("K")][:: 1 if number.value > 0 else -1]
    is_offset = number.is_precise and offsets.shifts(number, ends[0].unit, ends[1].unit)
    return Conversion(*ends) if is_offset else None


@cache
def changes_of_scale() -> list[Conversion]:
    ends = _claim("degC"), _claim("degF")
    return [Conversion(*ends), Conversion(*ends[::-1])]


def _claim(text: str) -> Claim:
    return spelled(text).guessed


@cache
def _well_known() -> list[Conversion]:
    return [Conversion(*map(_claim, pair.split())) for pair in habits()["numbers"]["conversions"]]
