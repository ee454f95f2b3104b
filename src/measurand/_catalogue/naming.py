"""The one name of each unit: ASCII, readable by the parser, and the one an engineer would pick.

A name is a single symbol or a preferred spelling; failing that, the cheapest product of one
leading unit and one stand-in for each base unit; failing that, a number times SI units.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import NamedTuple

from measurand._algebra import powers
from measurand._algebra.kinds import DOSE_RATE, Kind
from measurand._algebra.powers import Exponent, Powers
from measurand._algebra.scale import TEN, Scale
from measurand._algebra.unit import VARIABLE_MARK, Unit
from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.definitions import Definition, load_data, prefixes
from measurand._catalogue.vocabulary import Spelling, Word
from measurand._notation.writer import Factor, scale_factors, write_ascii

# What each feature of a name costs.
_POWER = 100
_SYMBOL = 30
_LEADING = 40
_NOT_COHERENT = 20
_RANK = 2
_STAND_IN = 10  # for each power: kJ/mol rather than J/mmol
_BELOW_THE_LINE = 20  # of a leading unit: V/us rather than A/uF
_CANCELLED = 250  # of a mass or a current: m/s^2 rather than N/kg
_REPEATED_BASE = 250  # ft m only where no single length will do, and mm^4 for mL um
_DETOUR = 560  # the most that a leading unit may add to the cost of base units alone

_RARE_PREFIXES = ("h", "da", "d", "c")

_DIVISIBLE = 2520  # keeps fingerprints whole, and so quick, under all the usual roots
_MAX_OWN = 500  # of a project's units, those that may lead a name; any may be a name alone
_MAX_SWAPS = 3  # symbols other than SI's own in one name; more would make the search slow

# A cost, how many more stand-ins may be used, and the factors. The search makes many of them.
_Choice = tuple[int, int, tuple[Factor, ...]]


@dataclass(frozen=True, slots=True)
class _Candidate:
    """A symbol that may lead a name, or stand in for a base unit."""

    symbol: str
    unit: Unit
    cost: int
    fingerprint: int


class _Split(NamedTuple):
    """A way to share a dimension between a leading unit and base units."""

    floor: int  # the least that such a name costs
    exponent: int  # of the leading unit
    leaders: list[_Candidate]
    rest: Powers[str]  # for the base units


def _fingerprint(scale: Scale) -> int:
    """A number that adds when scales multiply. Only a search key: matches are checked exactly."""
    weights = (
        (pow(prime + 7, 61, 2**89 - 1) * _DIVISIBLE, power) for prime, power in scale.factors
    )
    return sum(int(weight * power) for weight, power in weights)


class Names:
    """Names the units of one catalogue. `name` is the cached form of `_name`."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self._data = load_data("naming")
        self.name = lru_cache(maxsize=None)(self._name)
        self._spellings = lru_cache(maxsize=512)(self._base_spellings)
        self._ranked_splits = lru_cache(maxsize=512)(self._rank_splits)

    def dimension(self, unit: Unit) -> str | None:
        """What the unit measures, in words."""
        if unit.kind:
            return f"{unit.kind} rate" if unit.dimension == DOSE_RATE else str(unit.kind)
        if not unit.dimension:
            return "angle" if unit.is_angle else "ratio"
        return self._dimensions.get(unit.dimension)

    def in_base_units(self, unit: Unit) -> str:
        return write_ascii(self._ordered(unit.dimension))

    def _name(self, unit: Unit) -> str:
        if unit in self._preferred:
            return self._preferred[unit]
        variables = [(key.partition(VARIABLE_MARK)[0], power) for key, power in unit.variables]
        return write_ascii([*variables, *self._factors(unit.without_variables)])

    def _factors(self, unit: Unit) -> list[Factor]:
        if not unit.dimension and all(prime in (2, 5) for prime, _ in unit.scale.factors):
            return scale_factors(unit.scale)
        product = self._search(unit) or []
        if product and self._beats_any_symbol(product, unit):
            return product
        if symbol := self._symbol(unit, any_prefix=len(product) != 2):
            return [(symbol, 1)]
        coherent = self._search(Unit(unit.dimension, kind=unit.kind)) or []
        # A share of a force is "% N" and not "hPa cm^2", but a torque is "N cm".
        is_natural = len(product) == 2 and not self._unit(product[0][0]).scale.factors
        if unit.scale == self._unit("%").scale and not unit.kind and not is_natural:
            return [("%", 1), *coherent]
        return product or [*scale_factors(unit.scale), *coherent]

    def _beats_any_symbol(self, product: list[Factor], unit: Unit) -> bool:
        return len(product) == 1 or not unit.scale.factors or self._is_in_bases(product, unit)

    def _is_in_bases(self, factors: list[Factor], unit: Unit) -> bool:
        """Whether it has one symbol for each base unit, like ft/s^2."""
        dimensions = sorted((self._unit(symbol) ** power).dimension for symbol, power in factors)
        return dimensions == [(item,) for item in unit.dimension]

    def _symbol(self, unit: Unit, any_prefix: bool) -> str | None:
        """A single symbol that the search does not know, such as pm, ly or a project's own."""
        for word in self._words_of_size(unit):
            if not any_prefix and _has_rare_prefix(word):
                continue
            if self.catalogue.vocabulary.find(word.symbol) and self._unit(word.symbol) == unit:
                return word.symbol
        return None

    def _words_of_size(self, unit: Unit) -> Iterator[Word]:
        """Each symbol with the unit's dimension and size, those with no prefix first."""
        symbols = self._symbols.get(unit.dimension)
        if not symbols:
            return
        for prefix in (None, *prefixes()):
            wanted = unit.scale / prefix.scale if prefix else unit.scale
            for definition, scale in symbols:
                if scale == wanted and (prefix is None or definition.takes(prefix)):
                    yield Word(definition, Spelling.SYMBOL, prefix)

    def _search(self, unit: Unit) -> list[Factor] | None:
        """The cheapest product of a leading unit and stand-ins that has the unit's size."""
        best: list[Factor] | None = None
        least = math.inf
        fingerprint = _fingerprint(unit.scale)
        alike = unit._replace(scale=TEN) if unit.scale.factors else unit  # it has the same splits
        for floor, exponent, leaders, rest in self._ranked_splits(alike):
            if floor >= least:
                break
            spellings = self._spellings(rest, _swaps_beside(leaders[0], unit))
            for leader in leaders:
                choice = spellings.get(fingerprint - leader.fingerprint * exponent)
                if choice and (cost := floor + leader.cost + choice[0]) < least:
                    factors = [(leader.symbol, exponent), *choice[2]]
                    if self._scale_of(factors) == unit.scale:
                        best, least = factors, cost
        return best and [factor for factor in best if factor[0] != "1"]

    def _rank_splits(self, unit: Unit) -> list[_Split]:
        return sorted(self._splits(unit), key=attrgetter("floor"))

    def _splits(self, unit: Unit) -> Iterator[_Split]:
        """Each split that is worth a search."""
        if unit.kind:
            leaders = self._kind_leaders[unit.kind]
            yield _Split(0, 1, leaders, (unit / leaders[0].unit).dimension)
            return
        direct = sum(_cost(exponent) for _, exponent in unit.dimension)
        yield _Split(direct, 1, [_Candidate("1", Unit(), 0, 0)], unit.dimension)
        # A leading unit that only adds cost can still be the one way to the right size.
        most_added = _DETOUR if unit.scale.factors else 0
        wanted = dict(unit.dimension)
        for leaders in self._leaders if unit.scale.factors else self._derived_leaders:
            dimension = leaders[0].unit.dimension
            for exponent in (1,) if leaders[0].symbol == "%" else (1, -1, 2, -2):
                added = _cost_of_leading(dimension, exponent, wanted)
                if added <= most_added:
                    rest = powers.multiply(unit.dimension, powers.power(dimension, -exponent))
                    yield _Split(direct + added, exponent, leaders, rest)

    def _base_spellings(self, dimension: Powers[str], swaps: int) -> dict[int, _Choice]:
        """The cheapest way to write each size of this dimension, with so many stand-ins at most."""
        spellings: dict[int, _Choice] = {0: (0, swaps, ())}
        for base, exponent in self._ordered(dimension):
            stand_ins = self._bases.get(base) or self._candidates(base)
            usable = stand_ins if swaps else stand_ins[:1]  # the first is the SI's own
            steps = [(stand_in, int(stand_in.fingerprint * exponent)) for stand_in in usable]
            extended: dict[int, _Choice] = {}
            for fingerprint, (cost, left, factors) in spellings.items():
                for stand_in, step in steps if left else steps[:1]:
                    size = fingerprint + step
                    total = cost + stand_in.cost + (abs(int(_STAND_IN * exponent)) if step else 0)
                    rival = extended.get(size)
                    if not rival or total < rival[0]:
                        longer = (*factors, (stand_in.symbol, exponent))
                        extended[size] = (total, left - 1 if step else left, longer)
            spellings = extended
        return spellings

    def _ordered(self, dimension: Powers[str]) -> list[Factor]:
        order = list(self._data["bases"])
        return sorted(dimension, key=lambda item: order.index(item[0]) if item[0] in order else -1)

    def _scale_of(self, factors: list[Factor]) -> Scale:
        scale = Scale()
        for symbol, exponent in factors:
            scale *= self._unit(symbol).scale ** exponent
        return scale

    def _unit(self, text: str) -> Unit:
        return self.catalogue.read(text).unit

    def _candidates(self, symbols: str) -> list[_Candidate]:
        """From a list in `naming.toml`, in which an earlier symbol is preferred."""
        candidates = []
        for rank, symbol in enumerate(symbols.split()):
            unit = self._unit(symbol)
            cost = _NOT_COHERENT + _RANK * rank if unit.scale.factors else 0
            candidates.append(_Candidate(symbol, unit, cost, _fingerprint(unit.scale)))
        return candidates

    @cached_property
    def _bases(self) -> dict[str, list[_Candidate]]:
        return {base: self._candidates(symbols) for base, symbols in self._data["bases"].items()}

    @cached_property
    def _derived_leaders(self) -> list[list[_Candidate]]:
        return [self._candidates(symbols) for symbols in self._data["leading"]]

    @cached_property
    def _leaders(self) -> list[list[_Candidate]]:
        usable = [
            self._candidates(meaning.text)
            for meaning in map(self.catalogue.meaning, self.catalogue.own[:_MAX_OWN])
            if meaning.unit.scale.factors and not meaning.marks and not meaning.unit.origin
        ]
        return [*self._derived_leaders, *self._bases.values(), *usable]

    @cached_property
    def _kind_leaders(self) -> dict[Kind, list[_Candidate]]:
        return {Kind(kind): self._candidates(text) for kind, text in self._data["kinds"].items()}

    @cached_property
    def _preferred(self) -> dict[Unit, str]:
        scales = [
            definition.symbol
            for definition in self.catalogue.definitions
            if definition.zero or definition.reference
        ]
        return {self._unit(text): text for text in reversed([*self._data["preferred"], *scales])}

    @cached_property
    def _symbols(self) -> dict[Powers[str], list[tuple[Definition, Scale]]]:
        symbols: dict[Powers[str], list[tuple[Definition, Scale]]] = {}
        for definition in self.catalogue.definitions:
            if not definition.abbreviation and definition.symbol not in self._data["unused"]:
                unit = self.catalogue.meaning(definition).unit
                symbols.setdefault(unit.dimension, []).append((definition, unit.scale))
        return symbols

    @cached_property
    def _dimensions(self) -> dict[Powers[str], str]:
        return {self._unit(text).dimension: name for name, text in self._data["dimensions"].items()}


def _has_rare_prefix(word: Word) -> bool:
    """Whether it is like "cN" or "kdyn", which say less than a short product such as "% N"."""
    if word.prefix is None:
        return False
    return "SI" not in word.definition.prefixes or word.prefix.symbol in _RARE_PREFIXES


def _swaps_beside(leader: _Candidate, unit: Unit) -> int:
    """How many base units may have a stand-in."""
    if not unit.scale.factors:
        return 0
    return _MAX_SWAPS if leader.symbol == "1" else _MAX_SWAPS - 1


def _cost_of_leading(leader: Powers[str], exponent: int, wanted: dict[str, Exponent]) -> int:
    """What a leading unit adds to the cost of base units alone. It is negative for a saving."""
    cost = _LEADING + _POWER * abs(exponent)
    if exponent < 0:
        cost += _BELOW_THE_LINE
    for base, power in leader:
        before = wanted.get(base, 0)
        left = before - power * exponent
        cost += _cost(left) - _cost(before)
        if len(leader) == 1:
            cost += abs(int(_REPEATED_BASE * power)) if left else _LEADING
        elif not before and base not in ("m", "s"):
            cost += _CANCELLED * abs(exponent)
    return cost


@lru_cache(maxsize=1024)
def _cost(exponent: Exponent) -> int:
    """The cost of writing one base unit to this power."""
    return int(max(exponent, -exponent) * _POWER) + _SYMBOL if exponent else 0
