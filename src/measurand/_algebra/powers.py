"""Products of rational powers, in a normal form that makes equal products equal tuples."""

import re
from fractions import Fraction
from typing import TypeAlias, TypeVar

Base = TypeVar("Base", int, str)

# Whole exponents stay ints: Fractions are far slower to add and to hash.
Exponent: TypeAlias = int | Fraction
Powers: TypeAlias = tuple[tuple[Base, Exponent], ...]

MAX_EXPONENT = 10_000


def tidy(exponent: Exponent) -> Exponent:
    """The same exponent, as an int if it is whole."""
    return exponent.numerator if exponent.denominator == 1 else exponent


def is_too_large(exponent: Exponent) -> bool:
    return max(abs(exponent.numerator), exponent.denominator) > MAX_EXPONENT


def read_exponent(text: str) -> Exponent | None:
    """The value of "2", "-1/2" or "0.5". None for any other text, or past the limit."""
    if not re.fullmatch(r"[-+]?[0-9]{1,9}(?:\.[0-9]{1,9}|/[1-9][0-9]{0,8})?", text):
        return None
    exponent = tidy(Fraction(text))
    return None if is_too_large(exponent) else exponent


def multiply(left: Powers[Base], right: Powers[Base]) -> Powers[Base]:
    if not left or not right:
        return left or right
    total = dict(left)
    for base, exponent in right:
        total[base] = tidy(total.get(base, 0) + exponent)
    return tuple(sorted(item for item in total.items() if item[1]))


def power(powers: Powers[Base], exponent: Exponent) -> Powers[Base]:
    if exponent == 1 or not powers:
        return powers
    if not exponent:
        return ()
    return tuple((base, tidy(current * exponent)) for base, current in powers)
