"""Signs that a conflict is a mistake, even in a formula whose literals might explain it."""

import math

from measurand._algebra.powers import Exponent, tidy
from measurand._algebra.unit import Unit
from measurand._rules.numbers import constants, factors
from measurand._rules.numbers.constants import Constant
from measurand._scan.evidence.factors import of_number
from measurand._scan.judgement.case import Case
from measurand._scan.judgement.surroundings import power_of_point

_LEAST_GROUP = 3
_TINY = 1e-100
_ROUGH = 0.015  # a factor that is no further off may be meant so
_NEAR = 0.1  # as 2.45 is to 2.54


def has_inverted_factor(case: Case) -> bool:
    """Whether one of several quantities, by being upside down, keeps them from balancing.

    A fit may give its literals any unit, but hardly by chance the square of such a quantity's.
    """
    return len(_sized(case)) >= _LEAST_GROUP and _is_plain_if_inverted(case)


def has_inverted_ratio(case: Case) -> bool:
    """`log(a * b)` of two lengths, and `100 * a * b` where a plain number is needed."""
    sized = _sized(case)
    is_pair = len(sized) == 2 and sized[0][0].dimension == sized[1][0].dimension
    is_round = all(map(_is_power_of_ten, case.conflict.numbers or ()))
    return (
        is_pair
        and is_round
        and not case.conflict.has_unknown_number
        and _is_plain_if_inverted(case)
    )


def _is_power_of_ten(number: Constant) -> bool:
    return number.value > 0 and math.log10(number.value).is_integer()


def _sized(case: Case) -> list[tuple[Unit, Exponent]]:
    return [(one.claim.unit, power) for one, power in case.powers if one.claim.unit.dimension]


def _is_plain_if_inverted(case: Case) -> bool:
    quotient, sized = case.terms[0].times(case.terms[1], -1).unit, _sized(case)
    if not quotient.dimension:
        return False
    least = min(abs(float(power)) for _, power in sized)
    return any(
        abs(float(power)) == least and quotient == unit ** tidy(2 * power) for unit, power in sized
    )


def radiates_in_celsius(case: Case) -> bool:
    """A fourth power, with no square or cube beside it as a polynomial would have."""

    return power_of_point(case.conflict) == 4 and case.around.powers_of_points <= {4, None}


def is_only_a_conversion(case: Case) -> bool:
    """Among several large literals, some may be a conversion by chance."""
    large = [one for one in case.conflict.numbers or () if not one.is_small]
    source, whole = case.units[0], (constants.product(large),)
    is_whole = len(large) < 2 or factors.conversion_among(whole, ((source, 1),), source)
    return bool(is_whole) and not case.conflict.has_unknown_number


def is_wrong_factor(case: Case) -> bool:
    """Whether the literals are meant as a conversion: of other units, or nearly of these."""
    exact, numbers = exact_factor(case), case.conflict.numbers
    if not exact or not numbers or case.conflict.has_unknown_number:
        return False
    source, written = case.units[0], constants.product(numbers)
    if not all(_TINY < one < 1 / _TINY for one in (written.value, exact)):
        return False
    decades = math.log10(written.value / exact)
    is_near = (
        len(numbers) == 1 and written.slack and _ROUGH < abs(written.value / exact - 1) < _NEAR
    )
    is_shifted = round(decades) != 0 and written.matches(exact * 10.0 ** round(decades))
    is_another = of_number(written) or factors.conversion_among((written,), ((source, 1),), source)
    return bool(source.dimension and (is_near or is_shifted or is_another))


def exact_factor(case: Case) -> float | None:
    """What the left side would have to be multiplied by."""
    ratio = factors.ratio(*case.units)
    return factors.size(ratio) or None if ratio else None


def one_factor(case: Case) -> float | None:
    """None for a rate of turning, where it depends on whether the other side counts turns."""
    is_turning = case.units[0].dimension and (case.units[0] / case.units[1]).scale.pi_exponent
    return None if is_turning else exact_factor(case)


def is_upside_down(case: Case) -> bool:
    """Whether the literals are the inverse of the factor, and nothing else."""
    exact, numbers = exact_factor(case), case.conflict.numbers
    return bool(exact and exact != 1 and numbers and constants.product(numbers).matches(1 / exact))
