"""Numbers as they are written in code: a value, and how far its last digit lets it be off."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

MIN_DIGITS = 3  # a number with fewer is taken to be exact
MAX_FACTORS = 8  # of one product; every subset of them is tried
_ROUNDING = 1e-12


class Constant(NamedTuple):
    value: float
    slack: float = 0.0  # relative

    def times(self, other: "Constant") -> "Constant":
        return Constant(self.value * other.value, self.slack + other.slack)

    def power(self, exponent: float) -> "Constant":
        try:
            return Constant(abs(self.value) ** exponent, self.slack * abs(exponent))
        except (OverflowError, ZeroDivisionError):
            return Constant(math.inf)

    def matches(self, exact: float) -> bool:
        return abs(self.value - exact) <= (self.slack + _ROUNDING) * abs(self.value) < math.inf


PI = Constant(math.pi, _ROUNDING)


def digits_of(number: float) -> int:
    """The significant digits, without the zeros at the end."""
    return len(repr(float(abs(number))).partition("e")[0].replace(".", "").strip("0"))


@lru_cache(maxsize=4096)
def written(number: float) -> Constant:
    """The size of a literal."""
    size = float(abs(number)) if abs(number) < 1e300 else math.inf
    digits = digits_of(size)
    if digits < MIN_DIGITS or not 1e-300 < size < math.inf:
        return Constant(size)
    last_place = 10.0 ** (math.floor(math.log10(size)) - digits + 1)
    constant = Constant(size, last_place / 2 / size)
    return PI if constant.matches(math.pi) else constant


def signed(number: float) -> Constant:
    size = written(number)
    return size if number >= 0 else size._replace(value=-size.value)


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


def combined(
    left: tuple[Constant, ...], right: tuple[Constant, ...], exponent: float = 1
) -> tuple[Constant, ...]:
    """The factors of `left * right**exponent`."""
    if not right:
        return left
    raised = right if exponent == 1 else tuple(one.power(exponent) for one in right)
    return (*left, *raised)[-MAX_FACTORS:]


def shared(left: tuple[Constant, ...], right: tuple[Constant, ...]) -> tuple[Constant, ...]:
    """The factors of a sum: those that both terms have."""
    return tuple(one for one in left if one in right)


def subsets(factors: Sequence[Constant]) -> Iterator[tuple[Constant, tuple[Constant, ...]]]:
    """Each choice of factors with its product, the largest choices first."""
    for size in range(len(factors), 0, -1):
        for chosen in combinations(factors, size):
            product = chosen[0]
            for one in chosen[1:]:
                product = product.times(one)
            yield product, chosen


def without(factors: Sequence[Constant], used: Sequence[Constant]) -> tuple[Constant, ...]:
    rest = list(factors)
    for one in used:
        rest.remove(one)
    return tuple(rest)
