"""Kinds: quantities that the SI keeps apart though they have one dimension."""

from enum import StrEnum

from measurand._algebra.powers import Powers


class Kind(StrEnum):
    FREQUENCY = "frequency"
    ANGULAR_VELOCITY = "angular velocity"
    ACTIVITY = "activity"
    ABSORBED_DOSE = "absorbed dose"
    DOSE_EQUIVALENT = "dose equivalent"


TIME: Powers[str] = (("s", 1),)
RATE: Powers[str] = (("s", -1),)
_DOSE: Powers[str] = (("m", 2), ("s", -2))
DOSE_RATE: Powers[str] = (("m", 2), ("s", -3))

ROTATION_KINDS = frozenset({Kind.FREQUENCY, Kind.ANGULAR_VELOCITY})
DOSE_KINDS = (Kind.ABSORBED_DOSE, Kind.DOSE_EQUIVALENT)
KINDS_BY_DIMENSION: dict[Powers[str], tuple[Kind, ...]] = {
    RATE: (Kind.FREQUENCY, Kind.ANGULAR_VELOCITY, Kind.ACTIVITY),
    _DOSE: DOSE_KINDS,
    DOSE_RATE: DOSE_KINDS,
}


def is_per_time(dimension: Powers[str]) -> bool:
    """Whether it has nothing but time below the line: 1/s, 1/s^2, or no dimension at all."""
    return all(base == "s" and exponent < 0 for base, exponent in dimension)
