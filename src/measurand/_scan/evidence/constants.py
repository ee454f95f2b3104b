"""What the value of a literal says of its unit."""

import math
from fractions import Fraction
from functools import cache, lru_cache

from measurand._algebra.unit import ONE, Unit
from measurand._catalogue.catalogue import built_in_catalogue
from measurand._rules.data import load
from measurand._rules.numbers import constants
from measurand._rules.numbers.constants import Constant, Numbers
from measurand._scan.evidence.habits import habits
from measurand._scan.evidence.statement import Claim, Source, Trust

WELL_KNOWN = Source("{subject} is taken for the well-known constant in {unit}")
ASSUMED = Source("{subject} is taken for a plain number")
BY_NUMBER = Source("{subject} suggests {unit}", "used")
PLAIN_GUESS = Claim(ONE).guessed

_DIVISORS = (2, 3, 4, 8)
_MAX_NUMERATOR = 16
_VINTAGE = 2e-5  # measured constants have changed by about this much


def spelled(text: str, trust: Trust = Trust.FAIR) -> Claim:
    """The claim of a unit that is written in our own tables."""
    return Claim(built_in_catalogue().read(text).unit, trust, spelling=text, symbols=text)


@lru_cache(maxsize=4096)
def claim_of(constant: Constant) -> Claim | None:
    """The unit of the well-known constant that a literal is, such as 9.81."""
    if constant.slack:
        wider = Constant(constant.value, max(constant.slack, _VINTAGE))
        for text, numbers in load("factors")["well_known"].items():
            if any(map(wider.matches, numbers)):
                return spelled(text, Trust.LIKELY)
    return None


@lru_cache(maxsize=4096)
def suggested_by(number: Constant, role: str) -> Claim | None:
    """What a literal tells of another value, by its role in `habits.toml`: 180 is in degrees."""
    for text, numbers in habits()["suggestive"][role].items():
        if number.value in numbers:
            return spelled(text).guessed
    return None


@lru_cache(maxsize=4096)
def is_plain(constant: Constant) -> bool:
    """Whether it is a small whole number, a simple fraction, or such with pi or a root in it."""
    size = abs(constant.value)
    if not 1e-3 < size < 1e3:
        return False
    precise = min(constant.slack, 1e-4) + 1e-9
    forms = [(size, precise)]
    if constant.slack and (constant.slack < 1e-4 or constant == constants.PI):
        forms += [(form, 2 * precise) for form in (size / math.pi, size * math.pi, size**2)]
    return any(
        abs(form - simple) <= slack * simple
        for form, slack in forms
        for simple in _simple_numbers()
    )


@cache
def _simple_numbers() -> list[float]:
    whole = habits()["numbers"]["plain"]
    parts = {Fraction(n, divisor) for n in whole if n <= _MAX_NUMERATOR for divisor in _DIVISORS}
    inverses = {Fraction(1, n) for n in whole if n % 5}
    return [float(number) for number in {*whole, *parts, *inverses}]


def implied_units() -> list[Unit]:
    """The units that a small literal may carry, and their inverses."""
    return _with_inverses("implied")


def is_usual_step(unit: Unit) -> bool:
    """Whether it is a step that models are run in, or its inverse."""
    return unit in _with_inverses("steps")


@cache
def _with_inverses(listed: str) -> list[Unit]:
    units = (spelled(text).unit for text in habits()["numbers"][listed])
    return [Unit(unit.dimension, unit.scale) ** power for unit in units for power in (1, -1)]


def may_imply(numbers: Numbers) -> bool:
    """Whether the numbers are one literal that may carry such a unit, as the 4 in `minutes / 4`."""
    sizes = habits()["numbers"]["implying"]
    return len(numbers) == 1 and any(numbers[0].value in (size, 1 / size) for size in sizes)


def is_reference(constant: Constant) -> bool:
    """Whether it is a value that others are divided by for a ratio, such as 101325."""
    return any(map(constant.matches, habits()["numbers"]["references"]))
