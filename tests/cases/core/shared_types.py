from dataclasses import dataclass
from typing import Final, Literal as L, TypeAlias

from measurand import Quantity, units as u

Speed: TypeAlias = Quantity[L["m/s"]]
PerSecond = L["1/s"]
KNOTS: Final = "kn"
HALF: Final = 0.5
THIRD: Final = 1 / 3
SEA_LEVEL = 101325 * u.Pa


@dataclass
class Wall:
    thickness: Quantity[L["mm"]]


@dataclass
class Tank:
    wall: Wall
