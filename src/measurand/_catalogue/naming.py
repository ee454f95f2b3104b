"""The one name of each unit: ASCII, readable by the parser, and the one an engineer would pick.

A name is a single symbol or a preferred spelling; failing that, the cheapest product of one
leading unit and one stand-in for each base unit; failing that, a number times SI units.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

from measurand._algebra import powers
from measurand._algebra.kinds import DOSE_RATE, Kind
from measurand._algebra.powers import Exponent, Powers
from measurand._algebra.scale import Scale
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
_CANCELLED_MASS = 250  # m/s^2 rather than N/kg
_REPEATED_BASE = 50  # ft m only where no single length will do
_DETOUR = 360  # the most that a leading unit may add to the cost of base units alone

_RARE = ("h", "da", "d", "c")

_DIVISIBLE = 2520  # keeps fingerprints whole, and so quick, under all the usual roots
_MAX_OWN = 500  # of a project's units, those that may lead a name; any may be a name alone
_MAX_SWAPS = 3  # symbols other than SI's own in one name; more would make the search slow

# A cost, how many more stand-ins may be used, and the factors.
_Choice = tuple[int, int, tuple[Factor, ...]]


@dataclass(frozen=True, slots=True)
class _Candidate:
    symbol: str
    unit: Unit
    cost: int
    fingerprint: int


def _fingerprint(scale: Scale) -> int:
    """A number that adds when scales multiply. Only a search key: matches are checked exactly."""
    weights = (
        (pow(prime + 7, 61, 2**89 - 1) * _DIVISIBLE, power) for prime, power in scale.factors
    )
    return sum(int(weight * power) for weight, power in weights)


class Names:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._data = load_data("naming")
        self.name = lru_cache(maxsize=None)(self._name)
        self._spellings = lru_cache(maxsize=512)(self._base_spellings)

    def dimension(self, unit: Unit) -> str | None:
        """What the unit measures, in words."""
        if unit.kind:
            return f"{unit.kind} rate" if unit.dimension == DOSE_RATE else str(unit.kind)
        if not unit.dimension:
            return "angle" if unit.scale.pi_exponent == 1 else "ratio"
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
        found = self._search(unit)
        if found and (len(found) == 1 or not unit.scale.factors or self._is_in_bases(found, unit)):
            return found
        is_short = found is not None and len(found) == 2
        if symbol := self._symbol(unit, any_prefix=not is_short):
            return [(symbol, 1)]
        # A share of a force is "% N" and not "mJ/dm", but a torque is "N cm".
        is_share = unit.scale == self._unit("%").scale and not unit.kind
        if found and not (is_share and (not is_short or self._unit(found[0][0]).scale.factors)):
            return found
        coherent = self._search(Unit(unit.dimension, kind=unit.kind)) or []
        return [*([("%", 1)] if is_share else scale_factors(unit.scale)), *coherent]

    def _is_in_bases(self, factors: list[Factor], unit: Unit) -> bool:
        """Whether it has one symbol for each base unit, like ft/s^2. That beats a rare symbol."""
        dimensions = sorted((self._unit(symbol) ** power).dimension for symbol, power in factors)
        return dimensions == [(item,) for item in unit.dimension]

    def _symbol(self, unit: Unit, any_prefix: bool) -> str | None:
        """A single symbol that the search does not know, such as pm, ly or a project's own."""
        symbols = self._symbols.get(unit.dimension, [])
        for prefix in (None, *prefixes()):
            scale = unit.scale / prefix.scale if prefix and symbols else unit.scale
            for definition, own in symbols:
                if own != scale or (prefix and not definition.takes(prefix)):
                    continue
                # "% N" says more than "cN" or "kdyn".
                is_usual = not prefix or (
                    "SI" in definition.prefixes and prefix.symbol not in _RARE
                )
                if is_usual or any_prefix:
                    symbol = Word(definition, Spelling.SYMBOL, prefix).symbol
                    if self._catalogue.vocabulary.find(symbol) and self._unit(symbol) == unit:
                        return symbol
        return None

    def _search(self, unit: Unit) -> list[Factor] | None:
        best: tuple[int, list[Factor]] | None = None
        fingerprint = _fingerprint(unit.scale)
        for floor, exponent, leaders, rest in sorted(self._splits(unit), key=lambda s: s[0]):
            if best and floor >= best[0]:
                break
            swaps = _MAX_SWAPS - (leaders[0].symbol != "1") if unit.scale.factors else 0
            spellings = self._spellings(rest, swaps)
            for leader in leaders:
                choice = spellings.get(fingerprint - leader.fingerprint * exponent)
                if choice and (not best or floor + leader.cost + choice[0] < best[0]):
                    factors = [(leader.symbol, exponent), *choice[2]]
                    if self._scale_of(factors) == unit.scale:
                        best = (floor + leader.cost + choice[0], factors)
        return [factor for factor in best[1] if factor[0] != "1"] if best else None

    def _splits(self, unit: Unit) -> Iterator[tuple[int, int, list[_Candidate], Powers[str]]]:
        """Each way to share the dimension between a leading unit and base units, and its cost."""
        if unit.kind:
            leaders = self._kind_leaders[unit.kind]
            yield 0, 1, leaders, (unit / leaders[0].unit).dimension
            return
        direct = sum(_cost(exponent) for _, exponent in unit.dimension)
        yield direct, 1, [_Candidate("1", Unit(), 0, 0)], unit.dimension
        own = dict(unit.dimension)
        for leaders in self._leaders if unit.scale.factors else self._derived_leaders:
            dimension = leaders[0].unit.dimension
            cancels_mass = "kg" not in own and "kg" in dict(dimension)
            for exponent in (1,) if leaders[0].symbol == "%" else (1, -1, 2, -2):
                cost = direct + _LEADING + (exponent < 0) + _REPEATED_BASE * (len(dimension) == 1)
                cost += (_POWER + _CANCELLED_MASS * cancels_mass) * abs(exponent)
                for base, power in dimension:
                    before = own.get(base, 0)
                    cost += _cost(before - power * exponent) - _cost(before)
                # A leading unit that only adds cost can still be the one way to the right size.
                if cost <= direct + _DETOUR * bool(unit.scale.factors):
                    rest = powers.multiply(unit.dimension, powers.power(dimension, -exponent))
                    yield cost, exponent, leaders, rest

    def _base_spellings(self, dimension: Powers[str], swaps: int) -> dict[int, _Choice]:
        """The cheapest way to write each size of this dimension, with so many stand-ins at most."""
        spellings: dict[int, _Choice] = {0: (0, swaps, ())}
        for base, exponent in self._ordered(dimension):
            stand_ins = self._bases.get(base) or self._candidates(base)
            steps = [
                (one, int(one.fingerprint * exponent)) for one in stand_ins[: None if swaps else 1]
            ]
            extended: dict[int, _Choice] = {}
            for fingerprint, (cost, left, factors) in spellings.items():
                for stand_in, step in steps if left else steps[:1]:
                    rival = extended.get(fingerprint + step)
                    if not rival or cost + stand_in.cost < rival[0]:
                        longer = (*factors, (stand_in.symbol, exponent))
                        extended[fingerprint + step] = (
                            cost + stand_in.cost,
                            left - bool(step),
                            longer,
                        )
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
        return self._catalogue.read(text).unit

    def _candidates(self, symbols: str) -> list[_Candidate]:
        units = [(symbol, self._unit(symbol)) for symbol in symbols.split()]
        return [
            _Candidate(
                symbol,
                unit,
                _NOT_COHERENT + _RANK * rank if unit.scale.factors else 0,
                _fingerprint(unit.scale),
            )
            for rank, (symbol, unit) in enumerate(units)
        ]

    @cached_property
    def _bases(self) -> dict[str, list[_Candidate]]:
        return {base: self._candidates(symbols) for base, symbols in self._data["bases"].items()}

    @cached_property
    def _derived_leaders(self) -> list[list[_Candidate]]:
        return [self._candidates(symbols) for symbols in self._data["leading"]]

    @cached_property
    def _leaders(self) -> list[list[_Candidate]]:
        own = [
            (item.symbol, self._catalogue.meaning(item)) for item in self._catalogue.own[:_MAX_OWN]
        ]
        usable = [
            self._candidates(symbol)
            for symbol, meaning in own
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
            for definition in self._catalogue.definitions
            if definition.zero or definition.reference
        ]
        return {self._unit(text): text for text in reversed([*self._data["preferred"], *scales])}

    @cached_property
    def _symbols(self) -> dict[Powers[str], list[tuple[Definition, Scale]]]:
        symbols: dict[Powers[str], list[tuple[Definition, Scale]]] = {}
        for definition in self._catalogue.definitions:
            if not definition.abbreviation and definition.symbol not in self._data["unused"]:
                unit = self._catalogue.meaning(definition).unit
                symbols.setdefault(unit.dimension, []).append((definition, unit.scale))
        return symbols

    @cached_property
    def _dimensions(self) -> dict[Powers[str], str]:
        return {self._unit(text).dimension: name for name, text in self._data["dimensions"].items()}


@lru_cache(maxsize=1024)
@lru_cache(maxsize=256)
def _cost(exponent: Exponent) -> int:
    """Of writing one base unit to this power."""
    return int(max(exponent, -exponent) * _POWER) + _SYMBOL if exponent else 0
