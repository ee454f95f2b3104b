"""Signs that a conflict is a mistake, even in a formula whose literals might explain it."""

from measurand._algebra.powers import tidy
from measurand._rules.numbers import constants, factors
from measurand._scan.judgement.case import Case

_LEAST_GROUP = 3


def has_inverted_factor(case: Case) -> bool:
    """Whether one of several quantities, by being upside down, keeps them from balancing.

    A fit may give its literals any unit, but hardly by chance the square of such a quantity's.
    """
    quotient = case.terms[0].times(case.terms[1], -1).unit
    sized = [(one.claim.unit, power) for one, power in case.powers if one.claim.unit.dimension]
    if len(sized) < _LEAST_GROUP or not quotient.dimension:
        return False
    least = min(abs(float(power)) for _, power in sized)
    return any(
        abs(float(power)) == least and quotient == unit ** tidy(2 * power) for unit, power in sized
    )


def exact_factor(case: Case) -> float | None:
    """What the left side would have to be multiplied by."""
    ratio = factors.ratio(*case.units)
    return factors.size(ratio) or None if ratio else None


def is_upside_down(case: Case) -> bool:
    """Whether the literals are the inverse of the factor, and nothing else."""
    exact, numbers = exact_factor(case), case.conflict.numbers
    return bool(exact and exact != 1 and numbers and constants.product(numbers).matches(1 / exact))
