"""Scaled values that `carried.py` imports."""

from measurand import units as u
from measurand.aliases import Meters

LIMIT = 5000 * u.m
REACH = LIMIT / 1000


class Odometer:
    def __init__(self, distance: Meters) -> None:
        self.km = distance / 1000
