"""Whether the literals of a product are the factor between two units."""

from collections.abc import Sequence
from functools import lru_cache

from measurand._algebra.scale import Scale
from measurand._algebra.unit import Unit
from measurand._errors import UnitError
from measurand._rules import literals
from measurand._rules.conversion import plan_between
from measurand._rules.literals import Constant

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


def converts(factors: Sequence[Constant], source: Unit, target: Unit) -> bool:
    """Whether some of these literals take a number from the one unit to the other."""
    exact = ratio(source, target) if factors else None
    if not exact or not exact.factors:
        return False
    return any(product.matches(size(exact)) for product, _ in literals.subsets(factors))
