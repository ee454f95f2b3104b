"""A unit: rational powers of base dimensions, an exact scale, and perhaps a kind or an origin."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from measurand._algebra import powers
from measurand._algebra.kinds import KINDS_BY_DIMENSION, RATE, Kind
from measurand._algebra.powers import Exponent, Powers
from measurand._algebra.scale import UNSCALED, Scale

# A unit variable is one more base dimension, keyed "U@where-it-is-bound".
VARIABLE_MARK = "@"


@dataclass(frozen=True, slots=True)
class Offset:
    """The origin of a scale such as degC: how many of its steps its zero is above true zero."""

    steps: Fraction


@dataclass(frozen=True, slots=True)
class Reference:
    """The origin of a level such as dBm: what 0 stands for, and the steps in a factor of ten."""

    unit: Unit
    steps_per_decade: int


class Unit(NamedTuple):
    """Products drop the kind and the origin; the checking rules say when that is allowed.

    A tuple, because the checker hashes and compares units far more often than it makes them.
    """

    dimension: Powers[str] = ()  # keyed by the symbol of each base unit
    scale: Scale = UNSCALED
    kind: Kind | None = None
    origin: Offset | Reference | None = None

    @staticmethod
    def base(symbol: str) -> Unit:
        return Unit(((symbol, 1),))

    @staticmethod
    def of(dimension: Powers[str], scale: Scale) -> Unit:
        """The unit of a product, which has a kind only if its size shows one."""
        # A rate with pi in its size can only be degrees or turns per time.
        angular = dimension == RATE and scale.pi_exponent == 1
        return Unit(dimension, scale, Kind.ANGULAR_VELOCITY if angular else None)

    def __mul__(self, other: Unit) -> Unit:  # type: ignore[override]
        return Unit.of(powers.multiply(self.dimension, other.dimension), self.scale * other.scale)

    def __truediv__(self, other: Unit) -> Unit:
        return self * other**-1

    def __pow__(self, exponent: Exponent) -> Unit:
        return Unit.of(powers.power(self.dimension, exponent), self.scale**exponent)

    def with_kind(self, kind: Kind | None) -> Unit:
        """This unit with that kind, if it has none yet and its dimension has such a kind."""
        if self.kind or kind not in KINDS_BY_DIMENSION.get(self.dimension, ()):
            return self
        return Unit(self.dimension, self.scale, kind, self.origin)

    @property
    def without_kind(self) -> Unit:
        return Unit(self.dimension, self.scale, None, self.origin)

    def with_origin(self, origin: Offset | Reference) -> Unit:
        return Unit(self.dimension, self.scale, self.kind, origin)

    @property
    def difference(self) -> Unit:
        """The unit of the gap between two values of this unit: K for degC."""
        return Unit(self.dimension, self.scale, self.kind) if self.origin else self

    @property
    def is_angle(self) -> bool:
        """Whether it is an angle with pi in its size, such as the degree or the turn."""
        return not self.dimension and self.scale.pi_exponent == 1

    @property
    def variables(self) -> Powers[str]:
        return tuple(item for item in self.dimension if VARIABLE_MARK in item[0])

    @property
    def without_variables(self) -> Unit:
        return self / Unit(self.variables) if self.variables else self

    def fits(self, other: Unit) -> bool:
        """Whether the two may be mixed: equal, except that one of them may lack the kind."""
        return (
            self.dimension == other.dimension
            and self.scale == other.scale
            and self.origin == other.origin
            and (self.kind == other.kind or not (self.kind and other.kind))
        )


ONE = Unit()
