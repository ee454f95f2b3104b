import math
from typing import Literal as L, assert_type

import numpy as np
import numpy.typing as npt
from scipy import constants, integrate, interpolate, optimize, special

from measurand import Quantity, magnitude, quantity, units as u
from measurand.aliases import Celsius, Degrees, Feet, Joules, Kelvin, Meters, Newtons, Seconds

Array = npt.NDArray[np.float64]


def spring(stretch: Meters) -> Newtons:
    raise NotImplementedError


def loaded(stretch: Meters, load: Newtons) -> Newtons:
    return spring(stretch) - load


def residual(stretch: float) -> float:
    return magnitude(spring(quantity(stretch, "m")), "N")


def known(x: Meters, h: Feet, t: Seconds, air: Celsius) -> None:
    assert_type(math.sqrt(2 * constants.g * x), Quantity[L["m/s"]])
    assert_type(0.5 * constants.g * t**2, Meters)
    assert_type(air + constants.zero_Celsius, Kelvin)
    assert_type(x / constants.foot, Feet)
    gap: Meters = 3 * constants.inch
    x + constants.mile
    wrong: Feet = 3 * constants.foot  # E
    t + constants.c  # E


def roots(low: Meters, high: Meters, load: Newtons, t: Seconds) -> None:
    optimize.brentq(lambda at: spring(at) - load, low, high) + low
    optimize.brentq(loaded, 0, high, args=(load,)) + low
    optimize.newton(spring, low) + low
    optimize.root_scalar(spring, bracket=(low, high)).root + low
    best = optimize.minimize_scalar(spring, bounds=(low, high))
    best.x + low, best.fun + load, best.success
    optimize.brentq(lambda at: at - t, low, high)  # E
    optimize.brentq(loaded, low, high, args=(t,))  # E
    optimize.brentq(spring, low, high) + t  # E
    optimize.brentq(spring, low, high, xtol=t)  # E
    optimize.root_scalar(spring, bracket=(low, high)).root + t  # E
    best.fun + low  # E


def by_hand(low: Meters, high: Meters) -> None:
    a: Meters = quantity(optimize.brentq(residual, 0.0, 1.0), "m")
    b: Meters = quantity(optimize.brentq(spring, low, high), "m")
    c: Meters = optimize.brentq(spring, 0.1, 1.0) * u.m
    d: Joules = quantity(integrate.quad(spring, low, high)[0], "J")


def curves(
    x: Quantity[L["m"], Array], t: Quantity[L["s"], Array], now: Seconds, a: Degrees
) -> None:
    path: interpolate.CubicSpline = interpolate.CubicSpline(t, x)
    curve = interpolate.PchipInterpolator(t, x)
    curve(now, 1) + x / t
    curve.derivative()(now) + x / t
    curve.integrate(0, now) + x * t
    interpolate.interp1d(t, x)(now) + x
    special.sindg(a) + special.gamma(x / x)
    curve(now) + t  # E
    curve.derivative()(now) + x  # E
    special.j0(x)  # E
    special.gamma(x / x) * x + t  # E
