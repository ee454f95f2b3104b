"""Where literals are bare, the numbers of a product are judged all the same."""

import math

from measurand.aliases import Degrees, Kilometers, Meters


def aim(bearing: Degrees, reach: Kilometers) -> None: ...


def examples(x: Meters) -> Kilometers:
    km = x / 1000 + 0.5
    aim(45, max(km, 0.1))
    aim(math.pi / 4, km)  # E: unit-factor
    same: Meters = km  # E: unit-factor
    return km
