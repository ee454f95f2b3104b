"""mypy checks nothing in a function without annotations, but what it does with units is seen."""

from measurand import convert
from measurand.aliases import Meters, Seconds


def names_measurand(value):
    convert(value, "m", "ft")
    return convert(value, "m", "s")  # E


def names_no_unit(value):
    def checked(length: Meters, time: Seconds) -> Meters:
        length + time  # E
        return length + length

    return value
