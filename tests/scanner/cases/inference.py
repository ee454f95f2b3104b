"""Units that nobody stated, which follow from those that somebody did."""

import math
from dataclasses import dataclass
from datetime import timedelta

ROOF = 12.0  # [m]


def midpoint(a, b):
    return (a + b) / 2


def rate(amount, period):
    return amount / period


def generic_helpers(height_m, time_s):
    midpoint(height_m, ROOF) + height_m
    midpoint(time_s, time_s) + time_s
    rate(height_m, time_s) * time_s + ROOF
    rate(height_m, time_s) + ROOF  # E
    return midpoint(height_m, time_s)  # E


def both(height_m, time_s):
    return height_m, time_s


def tuples(length_m, duration_s):
    reach, wait = both(length_m, duration_s)
    reach + ROOF
    return wait + ROOF  # E


def rebinding(lat_deg, height_m):
    lat = lat_deg
    lat = math.radians(lat)
    math.sin(lat)
    return math.sin(lat_deg) * height_m  # E


class Tank:
    def __init__(self, level):
        """:param level: Depth of the water [m]"""
        self.level = level

    @property
    def headroom(self):
        return ROOF - self.level

    def overflows(self, time_s):
        self.headroom < ROOF
        return self.headroom < time_s  # E


@dataclass
class Pump:
    head: float  # [m]


def fields(pump: Pump, time_s):
    pump.head + ROOF
    return pump.head + time_s  # E


def countdown(height_m, steps):
    return height_m if steps == 0 else countdown(height_m / 2, steps - 1)


def a_fit(wind, air):
    """:param wind: Wind speed [km/h]
    :param air: Air temperature [degC]
    :return: Wind chill [degC]
    """
    return 13.12 + 0.6215 * air - 11.37 * wind**0.16 + 0.3965 * air * wind**0.16


def a_fit_of_the_logarithm(temperature, a, b):
    """:param temperature: [K]
    :param a: [-]
    :param b: [K]
    :return: Vapour pressure [Pa]
    """
    return 10 ** (a - b / temperature)


def factors(length_mm, length_m):
    length_mm / 1000 + length_m
    return length_mm * 1000 + length_m  # E


def offsets(temp_K, temp_C):
    temp_K - 273.15 < temp_C
    -temp_K + 273.15
    0.5 * (temp_K + 273.15) < temp_K
    return temp_K + 273.15  # E: wrong sign


def hour_angle(longitude, correction):
    return longitude - correction / 4


def ratios_to_a_reference(pressure_MPa, lon_deg, late_minutes):
    math.log(pressure_MPa / 1) + (1 - pressure_MPa / 1)
    0.101325 / pressure_MPa - pressure_MPa / pressure_MPa
    return hour_angle(lon_deg, late_minutes)


def ft_to_m(length):
    return length * 0.3048


def a_converter_on_a_rate(climb, time_s):
    """:param climb: [ft/min]"""
    ft_to_m(climb)
    return ft_to_m(time_s)  # E


def line(size, unit="deg"):
    return math.sin(size) if unit == "rad" else size


def not_what_they_seem(state, samples, period_hours, height_m, temp_K):
    state.T + temp_K
    state + height_m
    height_deg = 0.5 * height_m
    height_deg + height_m
    line(height_m, unit="m")
    span_minutes = timedelta(minutes=5)
    span_hours = timedelta(hours=1)
    return len(samples) < period_hours, span_minutes + span_hours
