import math

from measurand.aliases import Feet, Meters, Seconds
from measurand.constants import g_n


def fall_time(height: Meters) -> Seconds:
    return math.sqrt(2 * height / g_n)


def clearance(altitude: Feet, terrain: Meters) -> Feet:
    return altitude - terrain
