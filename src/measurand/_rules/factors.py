"""Distinctive factors, such as 0.3048, which convert a quantity wherever they stand."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from measurand._algebra.kinds import Kind
from measurand._algebra.powers import Exponent, Powers
from measurand._algebra.unit import ONE, Unit
from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.naming import Names
from measurand._rules import literals
from measurand._rules.data import load
from measurand._rules.literals import Constant
from measurand._rules.problems import Code, Problem
from measurand._rules.ratios import is_round, ratio, size

_PRECISE = 5e-4  # the slack of four digits
_MARGINS = (0.8, 1.25)  # three digits in this range are more often a margin than a conversion


class Converted(NamedTuple):
    unit: Unit
    factors: tuple[Constant, ...]  # the literals that are left


class _Target(NamedTuple):
    unit: Unit
    ratio: float
    is_round: bool


def is_notable(factors: Sequence[Constant]) -> bool:
    """Whether any of them has digits enough to be, or be part of, a distinctive factor."""
    return any(one.slack for one in factors)


def check_label(factors: Sequence[Constant], label: Unit) -> None:
    """Refuse `3.28084 * u.m / u.ft`: a number labelled as a ratio of units, but upside down."""
    if label.dimension or is_round(label.scale) or not is_notable(factors):
        return
    if any(product.matches(size(label.scale)) for product, _ in literals.subsets(factors)):
        right = size(label.scale**-1)
        raise Problem(
            Code.MISMATCH,
            f'This factor is upside down: labelled "{{0:name}}", it is {right:.9g}',
            label,
        )


class Factors:
    def __init__(self, catalogue: Catalogue, names: Names) -> None:
        self.catalogue = catalogue
        self._names = names
        self._targets = lru_cache(maxsize=None)(self._find_targets)

    def convert(
        self, unit: Unit, parts: Sequence[tuple[Unit, Exponent]], factors: tuple[Constant, ...]
    ) -> Converted:
        """The unit of a product after its literals. `parts` are its quantities and their powers."""
        others = [part for part in parts if part[0] != ONE]
        if found := self._match(unit, 1, factors):
            unit, factors, others = found[0], literals.without(factors, found[1]), others[1:]
        for part, exponent in others if len(parts) > 1 else ():
            if found := self._match(part, exponent, factors):
                unit = unit * (found[0] / part) ** exponent
                factors = literals.without(factors, found[1])
        return Converted(unit, factors)

    def check_direction(self, unit: Unit, factors: tuple[Constant, ...]) -> None:
        """Refuse `feet / 0.3048`, which converts to nothing, and would if it were a product."""
        found = self._match(unit, -1, tuple(one for one in factors if one.slack < _PRECISE))
        if found and (exact := ratio(unit, found[0])):
            target = "rad" if found[0] == ONE else "{1:name}"
            message = f'This factor is upside down: from "{{0:name}}" to "{target}", multiply by'
            raise Problem(Code.MISMATCH, f"{message} {size(exact):.9g}", unit, found[0])

    def is_factor(self, constant: Constant) -> bool:
        """Whether it is the distinctive size of a common unit in SI units, or its inverse."""
        scales = (unit.scale for units in self._common.values() for unit in units)
        sizes = (size(scale) for scale in scales if not is_round(scale))
        is_precise = 0 < constant.slack < _PRECISE * 4
        return is_precise and any(
            constant.matches(one) or constant.matches(1 / one) for one in sizes
        )

    def _match(
        self, unit: Unit, exponent: Exponent, factors: tuple[Constant, ...]
    ) -> tuple[Unit, tuple[Constant, ...]] | None:
        if unit.origin or unit.variables or not is_notable(factors):
            return None
        for product, chosen in literals.subsets(factors):
            factor = product.power(1 / float(exponent))
            is_margin = _MARGINS[0] < factor.value < _MARGINS[1]
            if not factor.slack or (factor.slack > _PRECISE and (len(chosen) > 1 or is_margin)):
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
        yield from self._common.get(unit.dimension, ())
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
                for other in (Unit(own.dimension), *self._common.get(own.dimension, ())):
                    yield (unit * (other / own) ** term.exponent).with_kind(unit.kind)

    @cached_property
    def _common(self) -> dict[Powers[str], list[Unit]]:
        common: dict[Powers[str], list[Unit]] = {}
        for text in load("factors")["common"].split():
            unit = self.catalogue.read(text).unit
            common.setdefault(unit.dimension, []).append(unit)
        return common
