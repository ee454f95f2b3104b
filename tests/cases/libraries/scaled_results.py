"""A pending number goes into each item of a library's tuple, and each field of its object."""

import statistics
from typing import Any, Literal as L, assert_type

import numpy as np
import numpy.typing as npt
from scipy import integrate, interpolate, optimize, signal, stats

from measurand import Quantity
from measurand.aliases import Hertz, Kilometers, Meters, MetersPerSecond, Milliseconds, Seconds

Array = npt.NDArray[np.float64]
Lengths = Quantity[L["m"], Array]
Distances = Quantity[L["km"], Array]
Speeds = Quantity[L["m/s"], Array]
Times = Quantity[L["s"], Array]
Frequencies = Quantity[L["Hz"], Array]
Densities = Quantity[L["m^2/Hz"], Array]


def drift(t: Seconds, y: Lengths) -> Speeds:
    return -y / t


def cost(distance: Kilometers) -> Seconds:
    raise NotImplementedError


def tuples(x: Lengths, runs: list[Lengths], step: Milliseconds, limit: Hertz) -> None:
    f, density = signal.welch(x, fs=1000 / step)
    a: Frequencies = f
    b: Densities = density
    f > limit
    c: Frequencies = signal.periodogram(x, 1000 / step)[0]
    whole = signal.spectrogram(x, 1000 / step)
    d: Times = whole[1]
    for each, _ in [signal.welch(run, 1000 / step) for run in runs]:
        e: Frequencies = each
    g: Quantity[L["kHz"], Array] = f  # E: unit-factor
    h: Frequencies = signal.welch(x, 1 / step)[0]  # E
    i: Frequencies = whole[1]  # E


def returned(x: Lengths, step: Milliseconds) -> tuple[Frequencies, Densities]:
    if x.size:
        return signal.welch(x, 1 / step)  # E
    return signal.welch(x, 1000 / step)


def items_in_one_unit(x: Lengths) -> None:
    east, north = np.meshgrid(x / 1000, x)
    a: Distances = east
    b: Lengths = north
    c: Distances = north  # E
    d: Distances = interpolate.interp1d(x, x / 1000)(x)


def fields(xs: list[Meters], ms: list[Milliseconds], t: Times, runs: list[Lengths]) -> None:
    line = statistics.linear_regression([one / 1000 for one in ms], xs)
    a: MetersPerSecond = line.slope
    assert_type(line.intercept, Meters)
    fits = [stats.linregress(t, run / 1000) for run in runs]
    b: Quantity[L["km/s"]] = fits[0].slope
    c: Quantity[L["km/s"]] = max(fits, key=lambda fit: fit.rvalue).slope
    d: Kilometers = optimize.minimize_scalar(cost, bounds=(0, xs[0] / 1000)).x
    e: Quantity[L["km/s"]] = line.slope  # E: unit-factor
    fits[0].slope + t  # E


def objects(x: Lengths, t: Times, ms: Quantity[L["ms"], Array], a: Meters) -> None:
    b: Distances = interpolate.CubicSpline(t, x / 1000)(t)
    curve = interpolate.CubicSpline(ms / 1000, x)
    c: Speeds = curve.derivative()(t)
    d: Lengths = curve(ms / 1000)
    assert_type(stats.norm(a, 0.05 * a).mean(), Quantity[L["m"], Any])
    e: Kilometers = stats.norm(a / 1000, a / 1000).interval(0.9)[0]
    f: Times = interpolate.CubicSpline(t, x / 1000)(t)  # E
    g: Lengths = interpolate.CubicSpline(t, x / 1000)(t)  # E: unit-factor
    curve(ms)  # E: unit-factor
    stats.norm(a, 0.05 * a).mean() + t  # E


def solved(x: Lengths, cm: Quantity[L["cm"], Array], end: Milliseconds, tau: Seconds) -> None:
    assert_type(integrate.solve_ivp(drift, (0, end / 1000), x).t, Quantity[L["s"], Any])
    integrate.solve_ivp(lambda _, y: -y / tau, (0, end / 1000), x).t + tau
    a: Lengths = integrate.solve_ivp(lambda _, y: -y / tau, (0, tau), cm / 100).y
    integrate.solve_ivp(drift, (0, end / 1000), x).y + tau  # E
    integrate.solve_ivp(lambda _, y: -y / tau, (0, 10 * tau), x).y + tau  # E


class Track:
    def __init__(self, t: Times, x: Lengths, step: Milliseconds) -> None:
        self.curve = interpolate.CubicSpline(t, x / 1000)
        self.smooth = interpolate.CubicSpline(t, x / 1000)(t)
        self.f, self.density = signal.welch(x, 1000 / step)

    def use(self, t: Times) -> None:
        a: Distances = self.curve(t)
        b: Distances = self.smooth
        c: Frequencies = self.f
        d: Lengths = self.curve(t)  # E: unit-factor
