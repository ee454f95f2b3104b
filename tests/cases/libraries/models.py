from typing import Generic, Literal as L, TypeVar, assert_type

from pydantic import BaseModel, Field

from measurand import Pow, Quantity, Unit, units as u
from measurand.aliases import Meters, Seconds

U = TypeVar("U", bound=Unit)


class Run(BaseModel):
    distance: Meters = Field(gt=0)
    time: Seconds = 1 * u.s
    rest: Seconds = Field(default=0 * u.s)


class Estimate(BaseModel, Generic[U]):
    variance: Quantity[Pow[U, L[2]]]


def uses(run: Run, estimate: Estimate[L["m"]], x: Meters, t: Seconds) -> None:
    assert_type(Run(distance=x, time=t).distance / run.time, Quantity[L["m/s"]])
    assert_type(estimate.variance, Quantity[L["m^2"]])
    Run(distance=t)  # E
    run.distance + run.time  # E
    run.time = x  # E
