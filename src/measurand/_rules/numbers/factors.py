"""Which numbers are conversions. The units and the round numbers are in `data/factors.toml`.

A distinctive factor, such as 0.3048, can hardly be anything else, so it converts a product at once.
A round one, such as 1000, waits for a stated unit.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from measurand._algebra.kinds import TIME, Kind, is_per_time
from measurand._algebra.powers import Exponent, Powers
from measurand._algebra.scale import Scale
from measurand._algebra.unit import ONE, Unit
from measurand._catalogue.catalogue import Catalogue, built_in_catalogue
from measurand._catalogue.naming import Names
from measurand._errors import UnitError
from measurand._rules.conversion import plan_between
from measurand._rules.data import load
from measurand._rules.numbers import constants
from measurand._rules.numbers.constants import PRECISE, Constant, Numbers
from measurand._rules.numbers.pending import RADIAN, Parts
from measurand._rules.problems import Code, Problem

_LEAST_DOUBLED = 60  # twice 16 or 36 is too common a number
_LENGTH = Unit.base("m").dimension
_LONGEST_NAME = 40  # nobody converts a unit with a longer one by hand
_POWERS: tuple[Exponent, ...] = (1, -1, 2, -2, Fraction(1, 2), Fraction(-1, 2))
_ROUND_PRIMES = (2, 3, 5, 7)  # all that prefixes, dozens and the calendar are made of


@lru_cache(maxsize=4096)
def ratio(source: Unit, target: Unit) -> Scale | None:
    """What a number in one unit is multiplied by to be in the other, if that is all it takes."""
    if source.origin or target.origin or source.dimension != target.dimension:
        return None
    try:
        return plan_between(source, target).ratio
    except UnitError:
        # By hand, the factor itself tells whether 1/s counts radians.
        return None if source.kind and target.kind else source.scale / target.scale


@lru_cache(maxsize=4096)
def size(scale: Scale) -> float:
    """The scale as a float, or 0 if it is out of range."""
    try:
        return float(scale)
    except OverflowError:
        return 0.0  # which no literal matches


def is_round(scale: Scale) -> bool:
    """Whether it is like 1000, 60 or 3.6, which are as often plain multipliers as conversions."""
    return all(prime in _ROUND_PRIMES and power.denominator == 1 for prime, power in scale.factors)


def is_notable(numbers: Sequence[Constant]) -> bool:
    """Whether any of them has digits enough to be, or be part of, a distinctive factor."""
    return any(number.slack for number in numbers)


def action(number: Constant) -> str:
    """What the number does, in whichever words are shorter: "Dividing by 60"."""
    direct, inverse = f"{number.value:.6g}", f"{1 / number.value:.6g}"
    is_division = number.value < 1 and len(inverse) <= len(direct)
    return f"Dividing by {inverse}" if is_division else f"Multiplying by {direct}"


def common_units(dimension: Powers[str]) -> list[Unit]:
    """The units of this dimension that people convert between by hand, the SI's first."""
    return [Unit(dimension), *_common().get(dimension, ())]


@cache
def _common() -> dict[Powers[str], list[Unit]]:
    common: dict[Powers[str], list[Unit]] = {}
    for text in load("factors")["common"].split():
        unit = built_in_catalogue().read(text).unit
        common.setdefault(unit.dimension, []).append(unit)
    return common


def _ratios(unit: Unit) -> list[Scale]:
    """The factors from it to the common units."""
    targets = common_units(unit.dimension)
    if [base for base, _ in unit.dimension] == ["m"]:
        targets += (length ** unit.dimension[0][1] for length in common_units(_LENGTH))
    ratios = (ratio(ONE if unit == RADIAN else unit, target) for target in dict.fromkeys(targets))
    return [exact for exact in ratios if exact and 1e-60 < size(exact) < 1e60]


@lru_cache(maxsize=1024)
def _distinctive(unit: Unit) -> list[float]:
    """The factors from it to the common units that are not round."""
    return [size(exact) for exact in _ratios(unit) if not is_round(exact)]


@lru_cache(maxsize=1024)
def _round(unit: Unit) -> list[float]:
    """The round numbers that convert it, either way."""
    if unit in (ONE, RADIAN):
        return []
    values = [size(exact) for exact in _ratios(unit) if is_round(exact)] + _listed_round(unit)
    above_one = {round(max(value, 1 / value), 6) for value in values}
    counts = load("factors")["counts"]
    return [value for value in above_one if value not in counts and not Constant(value).is_small]


def _listed_round(unit: Unit) -> list[float]:
    """The round numbers that the table lists for it. Those of time suit a speed too."""
    dimensions = {unit.dimension}
    if abs(dict(unit.dimension).get("s", 0)) == 1:
        dimensions.add(TIME)
    values = []
    for text, numbers in load("factors")["round"].items():
        if text == "any" or built_in_catalogue().read(text).unit.dimension in dimensions:
            values += numbers
    return values


def _is_coefficient(number: Constant, unit: Unit) -> bool:
    """Three digits near 1 are more often a margin. Below 1, on an SI unit, they are a share."""
    lowest = 0.8 if unit.scale.factors else 0.1
    return not number.is_precise and lowest < number.value < 1.25


def conversion_among(numbers: Numbers, parts: Parts, unit: Unit) -> Constant | None:
    """A product of some of the numbers that would convert this unit or a part of it, either way."""
    quantities = [(part, power) for part, power in parts if part != ONE]
    if not quantities:
        return None
    for product, chosen in constants.subsets(constants.large(numbers)):
        exact = [value for part in (unit, *dict(quantities)) for value in _round(part)]
        exact += _distinctive_for(product, chosen, quantities, unit)
        if any(_is_either_way(product, factor) for factor in exact):
            return product
    return None


def _distinctive_for(
    product: Constant, chosen: Numbers, quantities: list[tuple[Unit, Exponent]], unit: Unit
) -> list[float]:
    """The distinctive factors to compare a product with. The vaguer it is, the fewer."""
    if not _is_vague(product, chosen):
        unraised = [(part, 1) for part, _ in quantities]
        bases = [(Unit.base(base), power) for base, power in unit.dimension if base != "s"]
        return _raised([(unit, 1), *quantities, *unraised, *bases])
    if len(chosen) > 1:
        return []
    # With only three digits, a number that suits none of the parts is a coefficient.
    whole = [part for part, power in quantities if power == 1]
    return _raised([(part, 1) for part in whole if not _is_coefficient(product, part)])


def _is_vague(product: Constant, chosen: Numbers) -> bool:
    """Whether it has only three digits, like 3.28. The zeros that end 25400 are digits too."""
    is_large = any(not 1e-3 < number.value < 1e3 for number in chosen)
    return product.slack > PRECISE and not is_large


def _is_either_way(number: Constant, factor: float) -> bool:
    """Whether it is the factor or its inverse. A precise or a large one may have been doubled."""
    factor = max(factor, 1 / factor)
    may_double = number.is_precise or factor >= _LEAST_DOUBLED
    sizes = (factor, 2 * factor) if may_double else (factor,)
    return any(map(number.matches_either_way, sizes))


def _raised(parts: Sequence[tuple[Unit, Exponent]]) -> list[float]:
    """The distinctive factors of each unit, raised to its power."""
    usual = [(unit, float(power)) for unit, power in parts if 0 < abs(float(power)) <= 4]
    return [value**power for unit, power in usual for value in _distinctive(unit)]


def leads_elsewhere(numbers: Numbers, unit: Unit) -> bool:
    """Whether the numbers of a literal have a conversion in them that does not end at this unit."""
    arriving = [1 / size(exact) for exact in _ratios(unit)]
    large = constants.large(numbers)
    rests = [
        constants.without(large, chosen)
        for product, chosen in constants.subsets(large)
        if any(map(product.matches, arriving))
    ]
    return all(_has_conversion_of(rest, unit) for rest in rests or [large])


def _has_conversion_of(numbers: Numbers, unit: Unit) -> bool:
    choices = constants.subsets(numbers)
    return any(_is_conversion_of(product, chosen, unit) for product, chosen in choices)


def _is_conversion_of(product: Constant, chosen: Numbers, unit: Unit) -> bool:
    """Whether it converts between any two units of that dimension.

    With only three digits, it must be exact, or else one number that converts the unit itself.
    """
    between_any = [value for other in common_units(unit.dimension) for value in _distinctive(other)]
    strict = product if product.is_precise else Constant(product.value)
    if any(map(strict.matches, between_any)):
        return True
    if len(chosen) > 1 or _is_coefficient(product, unit):
        return False
    return any(map(product.matches, _telling_factors(product, unit)))


def _telling_factors(number: Constant, unit: Unit) -> list[float]:
    """The factors from the unit that would show this number to be a conversion.

    A round one counts only where it is seldom anything else: `30 * 1000` s, `50 / 3.6` km/h.
    """
    if unit.dimension == TIME and number.value > 100:
        return [size(exact) for time in common_units(TIME) for exact in _ratios(time)]
    if 0.1 < number.value < 10:
        return [size(exact) for exact in _ratios(unit)]
    return _distinctive(unit)


def is_factor(number: Constant) -> bool:
    """Whether it is the distinctive size of a common unit in SI units, or its inverse."""
    scales = (unit.scale for units in _common().values() for unit in units)
    sizes = (size(scale) for scale in scales if not is_round(scale))
    is_close = 0 < number.slack < PRECISE * 4  # 25.4, but not 1.61
    return is_close and any(map(number.matches_either_way, sizes))


@lru_cache(maxsize=4096)
def units_of_well_known(number: Constant) -> list[Unit]:
    """Its unit in a product, if it is a well-known value: s^2/m for the 1/9.81 in `h / 9.81`."""
    values = [*load("factors")["well_known"].items(), *load("factors")["usual"].items()]
    return [
        built_in_catalogue().read(text).unit ** power
        for text, sizes in values
        for power in _POWERS
        if any(number.matches(size ** float(power)) for size in sizes)
    ]


def check_label(numbers: Sequence[Constant], label: Unit) -> None:
    """Refuse `3.28084 * u.m / u.ft`: a number labelled as a ratio of units, but upside down."""
    if label.dimension or is_round(label.scale) or not is_notable(numbers):
        return
    if constants.has_factor(numbers, size(label.scale)):
        right = size(label.scale**-1)
        raise Problem(
            Code.MISMATCH,
            f'This factor is upside down: labelled "{{0:name}}", it is {right:.9g}',
            label,
        )


class Converted(NamedTuple):
    unit: Unit
    rest: Numbers  # those that converted nothing


class _Match(NamedTuple):
    target: Unit
    used: Numbers


class _Target(NamedTuple):
    unit: Unit
    ratio: float
    is_round: bool


class Factors:
    """Converts a product at once. It needs the project's names to see the symbols in a unit."""

    def __init__(self, catalogue: Catalogue, names: Names) -> None:
        self.catalogue = catalogue
        self._names = names
        self._targets = lru_cache(maxsize=None)(self._find_targets)

    def convert(
        self, unit: Unit, parts: Sequence[tuple[Unit, Exponent]], numbers: Numbers
    ) -> Converted:
        """The unit of a product after its numbers. `parts` are its quantities and their powers."""
        quantities = [(part, exponent) for part, exponent in parts if part != ONE]
        if match := self._match(unit, 1, numbers):
            unit, numbers = match.target, constants.without(numbers, match.used)
            quantities = quantities[1:]  # a factor for the whole has used up one of them
        if len(parts) < 2:
            return Converted(unit, numbers)
        for part, exponent in quantities:
            if match := self._match(part, exponent, numbers):
                unit = unit * (match.target / part) ** exponent
                numbers = constants.without(numbers, match.used)
        return Converted(unit, numbers)

    def check_direction(self, unit: Unit, numbers: Numbers) -> None:
        """Refuse `feet / 0.3048`, which converts to nothing, and would if it were a product."""
        match = self._match(unit, -1, tuple(number for number in numbers if number.slack < PRECISE))
        if match and (exact := ratio(unit, match.target)):
            target = "rad" if match.target == ONE else "{1:name}"
            way = f'from "{{0:name}}" to "{target}", multiply by {size(exact):.9g}'
            message = f"This factor is upside down: {way}"
            hint = "If the value needs no conversion, leave the factor out"
            raise Problem(Code.MISMATCH, message, unit, match.target, hint=hint)

    def _match(self, unit: Unit, exponent: Exponent, numbers: Numbers) -> _Match | None:
        """Where a distinctive factor among the numbers takes a unit that has this exponent."""
        if unit.origin or unit.variables or not exponent or not is_notable(numbers):
            return None
        for product, chosen in constants.subsets(numbers):
            if target := self._target_of(unit, product.power(1 / float(exponent)), len(chosen)):
                return _Match(target, chosen)
        return None

    def _target_of(self, unit: Unit, factor: Constant, count: int) -> Unit | None:
        """The unit that this factor, made of `count` numbers, is sure to convert to."""
        is_vague = not factor.is_precise and count > 1
        if not factor.slack or is_vague or _is_coefficient(factor, unit):
            return None
        targets = [target for target in self._targets(unit) if factor.matches(target.ratio)]
        if not targets or any(target.is_round for target in targets):
            return None
        return targets[0].unit

    def _find_targets(self, unit: Unit) -> list[_Target]:
        targets = []
        for target in dict.fromkeys(self._neighbours(unit)):
            if exact := ratio(unit, target):
                targets.append(_Target(target, size(exact), is_round(exact)))
        return targets

    def _neighbours(self, unit: Unit) -> Iterator[Unit]:
        """The SI unit, the common ones, and the unit itself with one of its symbols exchanged."""
        if unit.kind is Kind.FREQUENCY:
            return  # a factor with pi in it makes a rate of no kind, which fits rad/s
        yield Unit(unit.dimension, kind=unit.kind)
        yield from common_units(unit.dimension)[1:]
        is_si_rate = unit.dimension and is_per_time(unit.dimension) and not unit.scale.factors
        if is_si_rate and unit.kind is not Kind.ANGULAR_VELOCITY:
            yield unit * self.catalogue.read("deg").unit
        yield from self._with_a_symbol_exchanged(unit)

    def _with_a_symbol_exchanged(self, unit: Unit) -> Iterator[Unit]:
        name = self._names.name(unit)
        if len(name) > _LONGEST_NAME:
            return
        for term, word in self.catalogue.read(name).words:
            if word:
                old = self.catalogue.read(term.text).unit
                for new in common_units(old.dimension):
                    yield (unit * (new / old) ** term.exponent).with_kind(unit.kind)
