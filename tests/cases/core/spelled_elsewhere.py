"""What `spellings.py` imports."""

from dataclasses import dataclass
from typing import Literal as L, TypedDict

from measurand import Div, Quantity

Moment = Quantity[L["kN m"]]
Stress = Quantity[L["N/mm^2"]]
PerFoot = L["kips/ft"]


def drive(energy: Quantity[L["W s"]], torque: Quantity[L["N m"]]) -> Quantity[L["J/mmol"]]:
    raise NotImplementedError


@dataclass
class Beam:
    work: Quantity[L["kW s"]]
    moment: Moment

    @property
    def rigidity(self) -> "Quantity[L['MPa mm^4']]":
        raise NotImplementedError


class Pump:
    def __init__(self, flow: Quantity[Div[L["cc"], L["s"]]]) -> None:
        self.flow = flow
        self.head: Quantity[L["J/N"]]

    def run(self, time: Quantity[L["hours"]]) -> None: ...


class Sample(TypedDict):
    dose: Quantity[L["mg/kg"]]
