"""What a value has been scaled or shifted by, since its unit was last stated."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from measurand._algebra.kinds import Kind
from measurand._algebra.powers import Exponent, tidy
from measurand._algebra.unit import ONE, Unit
from measurand._rules.numbers import constants
from measurand._rules.numbers.constants import Constant, Numbers, combined

# The unit one, where it is known to be an angle. It fits a plain number, and has no name.
RADIAN = Unit(kind=Kind.ANGULAR_VELOCITY)

Parts = tuple[tuple[Unit, Exponent], ...]

_MAX_PARTS = 16
_MAX_HALVINGS = 3
_MAX_SLACK = 0.01  # past this, some product of a fit's coefficients matches any factor


class Pending(NamedTuple):
    # In `0.5 * rho * v**2 / 1000` the numbers are 0.5 and 1/1000, and the parts rho and v, squared.
    numbers: Numbers = ()
    parts: Parts = ()  # none if it is no product; a plain float is a part in the unit one
    shift: Constant | None = None  # -273.15 in `kelvin - ICE`

    # Conversions that only some of the values have, after `if slow: pause = pause * 1000`.
    stray: Numbers = ()

    # Numbers that may convert, but are no mistake if they do not: both in `d / 1000 * 9.81 * u.N`.
    spare: Numbers = ()

    # `feet * 0.3048` is given the unit "m" at once. These say how to go back on that.
    spent: Numbers = ()
    change: Unit = ONE

    is_varied: bool = False  # scaled by something unknown, which may be a conversion too
    is_guess: bool = False  # a number has only three digits, or a name that could be rebound
    may_be_plain: bool = False  # of a float with a known unit: `seconds / 86400` may be a count
    is_lost: bool = False  # it may have been converted, to any unit of its dimension
    is_bare: bool = False  # a well-known number among these may have its unit, as 9.81 has

    @property
    def is_scaled(self) -> bool:
        has_numbers = self.numbers or self.stray or self.spare or self.spent or self.shift
        return bool(has_numbers or self.is_varied or self.is_lost)

    @property
    def has_pi(self) -> bool:
        return any(number.pi_power for number in self.numbers)

    def times(self, other: Pending, exponent: Exponent = 1) -> Pending:
        """What is pending on the product `self * other**exponent`."""
        return Pending(
            numbers=combined(self.numbers, other.numbers, float(exponent)),
            parts=_parts_of_product(self.parts, other.parts, exponent),
            stray=combined(self.stray, other.stray, float(exponent)),
            spare=combined(self.spare, other.spare, float(exponent)),
            spent=combined(self.spent, other.spent, float(exponent)),
            change=self.change if other.change == ONE else self.change * other.change**exponent,
            is_varied=self.is_varied or other.is_varied or bool(self.shift or other.shift),
            is_guess=self.is_guess or other.is_guess,
            may_be_plain=self.may_be_plain or other.may_be_plain,
            is_lost=self.is_lost or other.is_lost,
            is_bare=self.is_bare or other.is_bare,
        )

    def spared(self) -> Pending:
        """The same, with its large numbers spare. 2 pi stays: it says what the value counts."""
        kept = tuple(number for number in self.numbers if number.is_small or number.pi_power)
        spare = combined(self.spare, constants.without(self.numbers, kept))
        return self._replace(numbers=kept, spare=spare)

    def spending(self, numbers: Numbers, change: Unit) -> Pending:
        """What is pending after these numbers have changed its unit, with no unit stated."""
        return self.without(numbers)._replace(
            spent=combined(self.spent, numbers),
            change=self.change * change,
            is_guess=self.is_guess or any(number.slack > constants.PRECISE for number in numbers),
        )

    def unspent(self) -> Pending:
        """What was pending before `spending`."""
        return self._replace(numbers=combined(self.numbers, self.spent), spent=(), change=ONE)

    def taking(self, factor: float, *, may_halve: bool = True) -> Iterator[Pending]:
        """What is left for each way of finding the factor among its numbers, the best first.

        `d / 2000` has the factor 1/1000 with a half merged in, and `d**2 / 4e6` has two halves.
        """
        every = constants.subsets(combined(self.spare, self.numbers))
        choices = [(product, chosen) for product, chosen in every if product.slack < _MAX_SLACK]
        exact = [chosen for product, chosen in choices if product.matches(factor)]
        yield from map(self.without, exact)
        if factor == 1:
            yield self
        if exact or not (may_halve and factor):
            return
        for (product, chosen), merged in itertools.product(choices, self._halvings()):
            if product.matches(factor * merged) and constants.any_large(chosen):
                rest = self.without(chosen)
                yield rest._replace(numbers=(*rest.numbers, Constant(merged)))

    def without(self, used: Numbers) -> Pending:
        return self._replace(
            numbers=constants.without(self.numbers, used),
            spare=constants.without(self.spare, constants.without(used, self.numbers)),
        )

    def _halvings(self) -> list[float]:
        """The powers of two that may be merged into a factor.

        There is one half or double for each quantity: two for `d**2`, and half a one for a root.
        """
        powers = [abs(float(power)) for unit, power in self.parts if unit != ONE and power]
        step = max(min([1, *powers]), 0.5)
        count = math.floor(min(sum(powers) or 1, _MAX_HALVINGS) / step)
        return [2.0 ** (sign * n * step) for n in range(1, count + 1) for sign in (1, -1)]


def _parts_of_product(left: Parts, right: Parts, exponent: Exponent) -> Parts:
    """Parts that cancel are kept, with the power 0."""
    parts = dict(left)
    for unit, power in right:
        added = power * exponent
        if unit == ONE:  # two plain floats do not cancel
            parts[unit] = max(parts.get(unit, added), added)
        else:
            parts[unit] = tidy(parts.get(unit, 0) + added)
    return tuple(parts.items()) if len(parts) <= _MAX_PARTS else VARIABLE.parts


NOTHING = Pending()  # of a parameter, or of anything else whose unit has just been stated
UNTRACED = Pending(is_varied=True)  # of a value in the unit of its type, but perhaps scaled
OUT_OF_SIGHT = Pending(is_lost=True)  # of a value whose making could not be followed
VARIABLE = Pending(parts=((ONE, 1),), is_varied=True)  # of a plain float, which may even be 2 pi
