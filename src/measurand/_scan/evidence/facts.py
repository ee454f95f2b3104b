"""What an operation or a library itself says: `math.degrees` gives degrees."""

from measurand._algebra.unit import ONE, Unit
from measurand._rules.operands import RADIANS, Known
from measurand._scan.evidence.statement import Claim, Source, Trust

GIVES = Source("{subject} gives {unit}", is_fact=True)
TAKES = Source("{subject} takes {unit}", is_fact=True)
NAMES = Source("{subject} names {unit}", is_fact=True)
IS_IN = Source("{subject} is in {unit}", is_fact=True)


def claim_of(known: Known) -> Claim:
    return Claim(known.unit or ONE, Trust.FULL, is_radians=known == RADIANS)


def exactly(unit: Unit, *, is_radians: bool = False) -> Claim:
    return Claim(unit, Trust.FULL, is_radians)
