"""The exact size of a unit: primes and pi to rational powers."""

from __future__ import annotations

import decimal
import math
import sys
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from measurand._algebra import powers
from measurand._algebra.powers import Exponent, Powers
from measurand._algebra.primes import prime_factors

PI_BASE = 0  # stands for pi among the primes
_PI_DIGITS = "3.14159265358979323846264338327950288419716939937510582097494459230781640628620899"
_PRECISE = decimal.Context(prec=80, traps=[])
_MAX_FRACTION_BITS = 20_000


class Scale(NamedTuple):
    factors: Powers[int] = ()

    @staticmethod
    def of(number: int) -> Scale:
        return Scale(tuple(sorted(prime_factors(number).items())))

    def __mul__(self, other: Scale) -> Scale:  # type: ignore[override]
        return Scale(powers.multiply(self.factors, other.factors)) if other.factors else self

    def __truediv__(self, other: Scale) -> Scale:
        return self * other**-1

    def __pow__(self, exponent: Exponent) -> Scale:
        return Scale(powers.power(self.factors, exponent)) if self.factors else self

    @property
    def pi_exponent(self) -> Exponent:
        return dict(self.factors).get(PI_BASE, 0)

    def as_fraction(self) -> Fraction | None:
        """The exact value, or None if it is irrational or too long to write out."""
        if any(base == PI_BASE or exponent.denominator != 1 for base, exponent in self.factors):
            return None
        bits = sum(abs(exponent.numerator) * base.bit_length() for base, exponent in self.factors)
        if bits > _MAX_FRACTION_BITS:
            return None
        value = Fraction(1)
        for base, exponent in self.factors:
            value *= Fraction(base) ** int(exponent)
        return value

    def __float__(self) -> float:
        """The nearest float. Raises OverflowError outside the range of normal floats."""
        exact = self.as_fraction()
        value = float(self.as_decimal() if exact is None else exact)
        if not sys.float_info.min <= value < math.inf:
            raise OverflowError("scale is beyond the range of a float")
        return value

    def as_decimal(self) -> Decimal:
        """The value to 80 digits."""
        with decimal.localcontext(_PRECISE):
            logarithm = Decimal(0)
            for base, exponent in self.factors:
                logarithm += _logarithm(base) * exponent.numerator / exponent.denominator
            return logarithm.exp()


@lru_cache(maxsize=256)
def _logarithm(base: int) -> Decimal:
    return Decimal(_PI_DIGITS if base == PI_BASE else base).ln(_PRECISE)


UNSCALED = Scale()
TEN = Scale.of(10)
PI = Scale(((PI_BASE, 1),))
TURN = Scale.of(2) * PI
