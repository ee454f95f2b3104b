from typing import Literal as L, assert_type

import matplotlib.pyplot as plt
import numpy as np
import numpy.typing as npt
from scipy import integrate, interpolate, linalg, optimize, signal, special, stats

from measurand import Quantity
from measurand.aliases import Meters, Newtons, Seconds

Array = npt.NDArray[np.float64]
Lengths = Quantity[L["m"], Array]
Times = Quantity[L["s"], Array]


def force(x: Meters) -> Newtons:
    raise NotImplementedError


def scipy_gives_unknown_units(x: Lengths, t: Times, r: Meters, dt: Seconds, plain: Array) -> None:
    a: Lengths = signal.detrend(x)
    b: Quantity[L["m s"]] = integrate.simpson(x, x=t)
    c: Meters = optimize.brentq(force, r, 2 * r)
    d: Quantity[L["J"]] = integrate.quad(force, 0, r)[0]
    e: Lengths = interpolate.CubicSpline(t, x)(t)
    f: Quantity[L["m/s"], Array] = linalg.solve(t, x)
    g: Meters = special.cbrt(r**3)
    h: Meters = optimize.brentq(lambda at: at - r, r, r)
    i: Quantity[L["m/s"]] = stats.linregress(t, x).slope
    wrong: Lengths = signal.detrend(plain)  # E


def plotting(x: Lengths, t: Times, r: Meters, dt: Seconds, xs: list[Meters]) -> None:
    _, axes = plt.subplots()
    axes.plot(t, x, label="height")
    axes.plot(xs, [r, r])
    axes.scatter(dt, r)
    axes.errorbar(t, x, yerr=r)
    axes.axhline(r)
    axes.annotate("top", (dt, r))
    axes.fill_between(t, 0, x)
    assert_type(axes.set_xlim(0, dt), tuple[float, float])
    plt.hist(x, range=(r, r))
    plt.text(dt, r, "here")
    axes.axhline(r + dt)  # E
    axes.set_title(r)  # E: arg-type
