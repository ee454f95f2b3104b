import math

from measurand import units as u
from measurand.aliases import Feet, Meters, Seconds


def fall_time(height: Meters) -> Seconds:
    return math.sqrt(2 * height / (9.81 * u.m / u.s**2))


def clearance(altitude: Feet, terrain: Meters) -> Feet:
    return altitude - terrain
