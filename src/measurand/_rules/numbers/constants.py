"""Numbers as they are written in code: a value, and how far its last digit lets it be off."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from itertools import combinations
from typing import NamedTuple

MIN_DIGITS = 3  # a number with fewer is taken to be exact
MAX_NUMBERS = 8  # of one product; every subset of them is tried
PRECISE = 5e-4  # the slack of four digits
_ROUNDING = 1e-12
_ALIKE = 1e-6  # 760 takes atm to mmHg, though it is exact only for Torr
SMALL_FACTOR = 3.6  # the one conversion below 10 that has fewer than three digits
_NEAR_PI = 1e-3  # people cut pi short as often as they round it


class Constant(NamedTuple):
    value: float
    slack: float = 0.0  # how far it may be off, as a share of its value

    @property
    def size(self) -> "Constant":
        return self._replace(value=abs(self.value))

    @property
    def negated(self) -> "Constant":
        return self._replace(value=-self.value)

    @property
    def is_small(self) -> bool:
        """Whether it is like 2, 0.5 or 0.85, which convert nothing by themselves."""
        is_short = not self.slack and 0.1 < self.value < 10
        return is_short and not self.matches_either_way(SMALL_FACTOR)

    @property
    def is_precise(self) -> bool:
        """Whether it has four digits or more. A round number is exact, but tells nothing."""
        return 0 < self.slack <= PRECISE

    @property
    def pi_power(self) -> int:
        """1 for pi and for 2 pi, -1 for their inverses, and so on up to squares."""
        return _pi_power(self) if self.slack else 0

    def times(self, other: "Constant") -> "Constant":
        return Constant(self.value * other.value, self.slack + other.slack)

    def power(self, exponent: float) -> "Constant":
        try:
            return Constant(abs(self.value) ** exponent, self.slack * abs(exponent))
        except (OverflowError, ZeroDivisionError):
            return Constant(math.inf)

    def matches(self, exact: float) -> bool:
        """Whether it is that number, as far as its digits tell."""
        return abs(self.value - exact) <= (self.slack + _ALIKE) * abs(self.value) < math.inf

    def matches_either_way(self, exact: float) -> bool:
        return self.matches(exact) or self.matches(1 / exact)


Numbers = tuple[Constant, ...]
PI = Constant(math.pi, _ROUNDING)
TAU = Constant(math.tau, _ROUNDING)


@lru_cache(maxsize=4096)
def _pi_power(number: Constant) -> int:
    for power in (1, -1, 2, -2):
        is_exact = number.slack < _ALIKE  # it was made from pi, and not written out in digits
        multiples = (0.25, 0.5, 1, 2, 4) if is_exact else (2**power,)
        if any(number.matches(math.pi**power * multiple) for multiple in multiples):
            return power
    return 0


def digits_of(number: float) -> int:
    """How many significant digits it has, without the zeros at the end."""
    return len(repr(float(abs(number))).partition("e")[0].replace(".", "").strip("0"))


@lru_cache(maxsize=4096)
def written(number: float) -> Constant:
    """The size of a literal, with a slack of half its last digit: 3.28 may be 3.275 to 3.285."""
    size = float(abs(number)) if abs(number) < 1e300 else math.inf
    digits = digits_of(size)
    if digits < MIN_DIGITS or not 1e-300 < size < math.inf:
        return Constant(size)
    for exact in (PI, TAU):
        if math.isclose(size, exact.value, rel_tol=_NEAR_PI):
            return exact
    last_place = 10.0 ** (math.floor(math.log10(size)) - digits + 1)
    return Constant(size, last_place / 2 / size)


def signed(number: float) -> Constant:
    """As `written`, but with its sign."""
    size = written(number)
    return size if number >= 0 else size.negated


def fold(operator: str, left: Constant, right: Constant) -> Constant | None:
    """Arithmetic on constants. None where it has no real result."""
    try:
        if operator == "*":
            return left.times(right)
        if operator == "/":
            return Constant(left.value / right.value, left.slack + right.slack)
        if operator == "**" and left.value > 0:
            return Constant(left.value**right.value, left.slack * abs(right.value))
    except (OverflowError, ZeroDivisionError):
        return None
    if operator not in ("+", "-"):
        return None
    total = left.value + right.value if operator == "+" else left.value - right.value
    return Constant(total, max(left.slack, right.slack))


def any_large(numbers: Sequence[Constant]) -> bool:
    """Whether any of them could be a conversion, or a part of one."""
    return not all(number.is_small for number in numbers)


def large(numbers: Sequence[Constant]) -> Numbers:
    """Those that could be a conversion, or a part of one."""
    return tuple(number for number in numbers if not number.is_small)


def product(numbers: Sequence[Constant]) -> Constant:
    return reduce(Constant.times, numbers, Constant(1.0))


def combined(left: Numbers, right: Numbers, exponent: float = 1) -> Numbers:
    """The numbers of `left * right**exponent`.

    If there are too many, the small ones merge into one, and then the earliest are dropped.
    """
    if not right:
        return left
    if exponent != 1:
        right = tuple(number.power(exponent) for number in right)
    numbers = left + right
    if len(numbers) <= MAX_NUMBERS:
        return numbers
    small = [number for number in numbers if number.is_small]
    return (Constant(product(small).value), *large(numbers))[-MAX_NUMBERS:]


def subsets(numbers: Sequence[Constant]) -> Iterator[tuple[Constant, Numbers]]:
    """Each choice of numbers with its product, the largest choices first."""
    for size in range(len(numbers), 0, -1):
        for chosen in combinations(numbers, size):
            yield product(chosen), chosen


def has_factor(numbers: Sequence[Constant], factor: float) -> bool:
    """Whether some of the numbers multiply to it."""
    return any(product.matches(factor) for product, _ in subsets(numbers))


def without(numbers: Sequence[Constant], used: Sequence[Constant]) -> Numbers:
    rest = list(numbers)
    for number in used:
        if number in rest:
            rest.remove(number)
    return tuple(rest)


def shared(left: Numbers, right: Numbers) -> Numbers:
    """The numbers that both have."""
    return without(left, without(left, right))
