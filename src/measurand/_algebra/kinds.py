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

DOSE_KINDS = (Kind.ABSORBED_DOSE, Kind.DOSE_EQUIVALENT)
KINDS_BY_DIMENSION: dict[Powers[str], tuple[Kind, ...]] = {
    RATE: (Kind.FREQUENCY, Kind.ANGULAR_VELOCITY, Kind.ACTIVITY),
    _DOSE: DOSE_KINDS,
    DOSE_RATE: DOSE_KINDS,
}
