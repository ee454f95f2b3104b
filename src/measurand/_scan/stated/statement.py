"""One thing that the code says of a unit."""

from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path

from measurand._algebra.unit import Unit


class Trust(IntEnum):
    WEAK = 1  # never an error without better evidence on some side
    FAIR = 2
    FULL = 3


@dataclass(frozen=True, slots=True)
class Claim:
    unit: Unit
    trust: Trust = Trust.FAIR
    is_radians: bool = False
    is_doubtful: bool = False  # "[-]" on a coefficient


@dataclass(frozen=True, slots=True, eq=False)
class Statement:
    claim: Claim
    path: Path
    line: int
    says: str  # '"speed" is documented as', to be followed by the unit
    is_fact: bool = False  # of a library's function, and not of the author's value
