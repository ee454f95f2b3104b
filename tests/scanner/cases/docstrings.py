"""Each way of stating a unit, with a use that contradicts it and one that does not."""

import math
from typing import Annotated

import numpy as np

from measurand.aliases import Meters, Seconds


def numpy_style(mass, speed, fast):
    """Kinetic energy.

    Parameters
    ----------
    mass : float
        Mass of the cart, as in [2]_, [kg]
    speed : float
        Its speed, in [0, 30], [m/s]

    Returns
    -------
    float
        Energy [J]
    """
    if fast:
        return mass * speed / 2  # E: documented as "J"; "speed" is documented as "m/s"
    return mass * speed**2 / 2


def google_style(water, heat, capacity, fast):
    """Warm some water.

    Args:
        water (float): Temperature before, in degrees Celsius.
        heat (float): Heat added (J).
        capacity (float): Heat capacity in J/K.

    Returns:
        float: Temperature after, in kelvin.
    """
    if fast:
        return water + heat / capacity  # E
    return water + 273.15 + heat / capacity


def sphinx_style(flux, tilt, area, fast):
    """:param flux: Irradiance [Wm⁻²]
    :param tilt: Tilt of the panel in decimal degrees
    :param area: Its area [:math:`m^2`]
    :return: Power [W]
    """
    if fast:
        return flux * area * np.cos(tilt)  # E: needs radians
    return flux * area * np.cos(np.radians(tilt))


def comments(read):
    span = read()  # [m]
    wait = read()  # in seconds
    span / wait
    return span + wait  # E: a comment says


def names(depth_ft, draught_m, height_m, T_s, cost_per_kWh):
    depth_ft * 0.3048 + height_m
    T_s + height_m + cost_per_kWh + draught_m
    return depth_ft + height_m  # E


def annotations(gap: Annotated[float, "mm"], span: Meters, wait: Seconds):
    gap / 1000 + span
    span + wait  # E
    return gap + span  # E


def well_known(height_m, time_s):
    math.sqrt(2 * height_m / 9.81) + time_s
    return 2 * height_m / 9.81 + time_s  # E: well-known


def excused(depth_ft, height_m):
    return depth_ft + height_m  # measurand: ignore


def two_units_offered(depth, height_m):
    """:param depth: Depth in ft or in m"""
    return depth + height_m


def chosen_by_a_flag(angle, degrees=True):
    """:param angle: The angle [deg]"""
    if degrees:
        angle = math.radians(angle)
    return math.sin(angle)


def comments_that_state_no_unit(pressure_kPa, depth_ft):
    reduced = pressure_kPa * 0.0605  # 1/16.53e6
    tuned = 0.1  # m^3/h, kPa
    tuned + depth_ft
    return math.exp(reduced)


def words_that_only_look_like_units(modulus, temperature, site, data, height_m, yaw_lbs):
    """Nothing here says that a value is a time, an angle, a length or a mass.

    Parameters
    ----------
    modulus : float
        Of the solid mineral (s)
    temperature : float
        At the surface (degree)
    site : sequence
        Longitude, latitude and altitude (in meters)
    data : array
        A recording, with these attributes:
        - rate: the sampling rate in Hz
    """
    eccentricity = data.read()  # PC
    modulus + height_m, temperature + height_m, data + height_m, yaw_lbs + height_m
    return math.cos(site[1]) + eccentricity


def more_that_states_no_unit(box, salt, inertia, height_m):
    """:param box: Corners in WGS84 coordinates
    :param salt: Molality in mol NaCl / kg water
    :param inertia: The polar moment (:math:`C`)
    """
    flow = box.read()  # m*10000/MW
    return box + height_m, salt + height_m, inertia + height_m, flow + height_m
