"""Which numbers are conversions. The units and the round numbers are in `data/factors.toml`.

A distinctive factor, such as 0.3048, can hardly be anything else, so it converts a product at once.
A round one, such as 1000, waits for a stated unit.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, partial
from typing import NamedTuple

from measurand._algebra.kinds import TIME, Kind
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
    try:
        return float(scale)
    except OverflowError:
        return 0.0  # which no literal matches


def is_round(scale: Scale) -> bool:
    """1000, 60, 3.6 and their like, which are as often plain multipliers as conversions."""
    return all(prime in _ROUND_PRIMES and power.denominator == 1 for prime, power in scale.factors)


def is_notable(numbers: Sequence[Constant]) -> bool:
    """Whether any of them has digits enough to be, or be part of, a distinctive factor."""
    return any(one.slack for one in numbers)


def action(number: Constant) -> str:
    """As a message says it, in whichever way is shorter: "Dividing by 60"."""
    direct, inverse = f"{number.value:.6g}", f"{1 / number.value:.6g}"
    is_division = number.value < 1 and len(inverse) <= len(direct)
    return f"Dividing by {inverse}" if is_division else f"Multiplying by {direct}"


def common_units(dimension: Powers[str]) -> list[Unit]:
    """Those that people convert between by hand, the SI's first."""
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
    others = common_units(unit.dimension)
    if [base for base, _ in unit.dimension] == ["m"]:
        others += (length ** unit.dimension[0][1] for length in common_units(_LENGTH))
    ratios = (ratio(ONE if unit == RADIAN else unit, one) for one in dict.fromkeys(others))
    return [exact for exact in ratios if exact and 1e-60 < size(exact) < 1e60]


@lru_cache(maxsize=1024)
def _distinctive(unit: Unit) -> list[float]:
    return [size(exact) for exact in _ratios(unit) if not is_round(exact)]


@lru_cache(maxsize=1024)
def _round(unit: Unit) -> list[float]:
    """The round numbers that convert it, either way."""
    if unit in (ONE, RADIAN):
        return []
    table, dimensions = load("factors"), {unit.dimension}
    if abs(dict(unit.dimension).get("s", 0)) == 1:
        dimensions.add(TIME)
    found = [size(exact) for exact in _ratios(unit) if is_round(exact)]
    for text, numbers in table["round"].items():
        if text == "any" or built_in_catalogue().read(text).unit.dimension in dimensions:
            found += numbers
    large = {round(max(value, 1 / value), 6) for value in found}
    return [
        value for value in large if value not in table["counts"] and not Constant(value).is_small
    ]


def _is_coefficient(number: Constant, unit: Unit) -> bool:
    """Three digits near 1 are more often a margin. Below 1, on an SI unit, they are a share."""
    lowest = 0.8 if unit.scale.factors else 0.1
    return not number.is_precise and lowest < number.value < 1.25


def conversion_among(numbers: Numbers, parts: Parts, unit: Unit) -> Constant | None:
    """A choice of the numbers that would convert this unit or a part of it, either way."""
    units = [(part, power) for part, power in parts if part != ONE]
    choices = constants.subsets([one for one in numbers if not one.is_small]) if units else ()
    for product, chosen in choices:
        exact = [value for part in (unit, *dict(units)) for value in _round(part)]
        if not _is_vague(product, chosen):
            bases = [(Unit.base(base), power) for base, power in unit.dimension if base != "s"]
            exact += _raised([(unit, 1), *units, *((part, 1) for part, _ in units), *bases])
        elif len(chosen) == 1:
            # With only three digits, a number that suits none of the parts is a coefficient.
            whole = [part for part, power in units if power == 1]
            exact += _raised([(part, 1) for part in whole if not _is_coefficient(product, part)])
        if any(map(partial(_is_either_way, product), exact)):
            return product
    return None


def _is_vague(product: Constant, chosen: Numbers) -> bool:
    """Three digits, as in 3.28. The zeros at the end of 25400 or 10800 are digits too."""
    is_large = any(not 1e-3 < one.value < 1e3 for one in chosen)
    return product.slack > PRECISE and not is_large


def _is_either_way(number: Constant, factor: float) -> bool:
    """A double may be merged in, but not in a number with few digits."""
    factor = max(factor, 1 / factor)
    may_double = number.is_precise or factor >= _LEAST_DOUBLED
    sizes = (factor, 2 * factor) if may_double else (factor,)
    return any(number.matches(one) or number.matches(1 / one) for one in sizes)


def _raised(parts: Sequence[tuple[Unit, Exponent]]) -> list[float]:
    usual = [(unit, float(power)) for unit, power in parts if 0 < abs(float(power)) <= 4]
    return [value**power for unit, power in usual for value in _distinctive(unit)]


def leads_elsewhere(numbers: Numbers, unit: Unit) -> bool:
    """Whether the numbers of a literal have a conversion in them that does not end at this unit."""
    arriving = [1 / size(exact) for exact in _ratios(unit)]
    large = [one for one in numbers if not one.is_small]
    used = [one for product, one in constants.subsets(large) if any(map(product.matches, arriving))]
    rests = [constants.without(large, chosen) for chosen in used] or [tuple(large)]
    return all(
        any(_is_conversion_of(*one, unit) for one in constants.subsets(rest)) for rest in rests
    )


def _is_conversion_of(product: Constant, chosen: Numbers, unit: Unit) -> bool:
    """Between any two units of its dimension, or with only three digits, from the unit itself."""
    every = [value for one in common_units(unit.dimension) for value in _distinctive(one)]
    if any(map((product if product.is_precise else Constant(product.value)).matches, every)):
        return True
    if len(chosen) > 1 or _is_coefficient(product, unit):
        return False
    # Of round factors, only those that are seldom anything else: `30 * 1000` s, `50 / 3.6` km/h.
    if unit.dimension == TIME and product.value > 100:
        exact = [size(one) for other in common_units(TIME) for one in _ratios(other)]
    else:
        exact = [*map(size, _ratios(unit))] if 0.1 < product.value < 10 else _distinctive(unit)
    return any(map(product.matches, exact))


def is_factor(number: Constant) -> bool:
    """Whether it is the distinctive size of a common unit in SI units, or its inverse."""
    scales = (unit.scale for units in _common().values() for unit in units)
    sizes = (size(scale) for scale in scales if not is_round(scale))
    is_close = 0 < number.slack < PRECISE * 4  # 25.4, but not 1.61
    return is_close and any(number.matches(one) or number.matches(1 / one) for one in sizes)


def check_label(numbers: Sequence[Constant], label: Unit) -> None:
    """Refuse `3.28084 * u.m / u.ft`: a number labelled as a ratio of units, but upside down."""
    if label.dimension or is_round(label.scale) or not is_notable(numbers):
        return
    if any(product.matches(size(label.scale)) for product, _ in constants.subsets(numbers)):
        right = size(label.scale**-1)
        raise Problem(
            Code.MISMATCH,
            f'This factor is upside down: labelled "{{0:name}}", it is {right:.9g}',
            label,
        )


class Converted(NamedTuple):
    unit: Unit
    rest: Numbers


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
        others = [part for part in parts if part[0] != ONE]
        if found := self._match(unit, 1, numbers):
            unit, numbers, others = found[0], constants.without(numbers, found[1]), others[1:]
        for part, exponent in others if len(parts) > 1 else ():
            if found := self._match(part, exponent, numbers):
                unit = unit * (found[0] / part) ** exponent
                numbers = constants.without(numbers, found[1])
        return Converted(unit, numbers)

    def check_direction(self, unit: Unit, numbers: Numbers) -> None:
        """Refuse `feet / 0.3048`, which converts to nothing, and would if it were a product."""
        found = self._match(unit, -1, tuple(one for one in numbers if one.slack < PRECISE))
        if found and (exact := ratio(unit, found[0])):
            target = "rad" if found[0] == ONE else "{1:name}"
            message = f'This factor is upside down: from "{{0:name}}" to "{target}", multiply by'
            hint = "If the value needs no conversion, leave the factor out"
            raise Problem(Code.MISMATCH, f"{message} {size(exact):.9g}", unit, found[0], hint=hint)

    def _match(
        self, unit: Unit, exponent: Exponent, numbers: Numbers
    ) -> tuple[Unit, Numbers] | None:
        if unit.origin or unit.variables or not is_notable(numbers):
            return None
        for product, chosen in constants.subsets(numbers):
            factor = product.power(1 / float(exponent))
            is_vague = not factor.is_precise and len(chosen) > 1
            if not factor.slack or is_vague or _is_coefficient(factor, unit):
                continue
            found = [target for target in self._targets(unit) if factor.matches(target.ratio)]
            if found and not any(target.is_round for target in found):
                return found[0].unit, chosen
        return None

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
        if unit.kind is not Kind.ANGULAR_VELOCITY and not unit.scale.factors:
            is_angular = all(base == "s" and power < 0 for base, power in unit.dimension)
            if is_angular and unit.dimension:
                yield unit * self.catalogue.read("deg").unit
        name = self._names.name(unit)
        if len(name) > 40:
            return  # nobody converts such a unit by hand
        for term, word in self.catalogue.read(name).words:
            if word:
                own = self.catalogue.read(term.text).unit
                for other in common_units(own.dimension):
                    yield (unit * (other / own) ** term.exponent).with_kind(unit.kind)
