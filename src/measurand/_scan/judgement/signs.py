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
    """Whether two like quantities are multiplied where their ratio is needed.

    `log(a * b)` of two lengths is one, and so is `100 * a * b` for a plain number.
    """
    sized = _sized(case)
    is_pair = len(sized) == 2 and sized[0][0].dimension == sized[1][0].dimension
    if not is_pair or case.conflict.has_unknown_number:
        return False
    is_round = all(map(_is_power_of_ten, case.conflict.numbers or ()))
    return is_round and _is_plain_if_inverted(case)


def has_inverted_quantity(case: Case) -> bool:
    return has_inverted_factor(case) or has_inverted_ratio(case)


def _is_power_of_ten(number: Constant) -> bool:
    return number.value > 0 and math.log10(number.value).is_integer()


def _sized(case: Case) -> list[tuple[Unit, Exponent]]:
    """The stated units that have a dimension and do not cancel, each with its power."""
    units = ((statement.claim.unit, power) for statement, power in case.powers)
    return [(unit, power) for unit, power in units if unit.dimension]


def _is_plain_if_inverted(case: Case) -> bool:
    """Whether the sides would balance if one of the lowest powers changed its sign."""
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
    """Whether the large literals together are a conversion. Some of them may be, by chance."""
    large = [number for number in case.conflict.numbers or () if not number.is_small]
    is_whole = len(large) < 2 or _is_conversion_of(constants.product(large), case.units[0])
    return is_whole and not case.conflict.has_unknown_number


def is_wrong_factor(case: Case) -> bool:
    """Whether the literals are meant as a conversion: of other units, or nearly of these."""
    exact, numbers, source = exact_factor(case), case.conflict.numbers, case.units[0]
    if not exact or not numbers or case.conflict.has_unknown_number or not source.dimension:
        return False
    written = constants.product(numbers)
    if not all(_TINY < size < 1 / _TINY for size in (written.value, exact)):
        return False
    return (
        (len(numbers) == 1 and _is_mistyped(written, exact))
        or _is_off_by_decades(written, exact)
        or bool(of_number(written) or _is_conversion_of(written, source))
    )


def _is_mistyped(written: Constant, exact: float) -> bool:
    return bool(written.slack) and _ROUGH < abs(written.value / exact - 1) < _NEAR


def _is_off_by_decades(written: Constant, exact: float) -> bool:
    decades = round(math.log10(written.value / exact))
    return decades != 0 and written.matches(exact * 10.0**decades)


def _is_conversion_of(number: Constant, unit: Unit) -> bool:
    return factors.conversion_among((number,), ((unit, 1),), unit) is not None


def exact_factor(case: Case) -> float | None:
    """What the left side would have to be multiplied by."""
    ratio = factors.ratio(*case.units)
    return (factors.size(ratio) or None) if ratio else None


def one_factor(case: Case) -> float | None:
    """The exact factor, where only one can be meant.

    None for a rate of turning, where it depends on whether the other side counts turns.
    """
    is_turning = case.units[0].dimension and (case.units[0] / case.units[1]).scale.pi_exponent
    return None if is_turning else exact_factor(case)


def is_upside_down(case: Case) -> bool:
    """Whether the literals are the inverse of the factor, and nothing else."""
    exact, numbers = exact_factor(case), case.conflict.numbers
    return bool(exact and exact != 1 and numbers and constants.product(numbers).matches(1 / exact))
