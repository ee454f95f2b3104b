"""Constants that the other cases import."""

import math
from typing import Final

from measurand import units as u
from measurand.aliases import Kelvin, Seconds

FOOT = 0.3048
INCH = FOOT / 12
DEGREE = math.pi / 180
HALF_DEGREE = DEGREE / 2
TWO_PI = 2 * math.pi
MS_PER_S = 1000
N_STEPS = 1000
KILO, MILLI = 1e3, 1e-3
SECONDS_PER_HOUR = 3600
SQUARED = 2
ICE: Final[Kelvin] = 273.15
FREEZING = 273.15 * u.K
ZERO_CELSIUS = 273.15

gain = 1000
gain = 2000
MINUTE: Seconds = 60.0
HOUR: Seconds = 60 * MINUTE
