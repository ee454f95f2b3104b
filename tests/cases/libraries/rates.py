import math
from functools import partial
from typing import Any, Literal as L, assert_type

import numpy as np
import numpy.typing as npt
from scipy import integrate, interpolate, optimize

from measurand import Quantity, magnitude, quantity, units as u
from measurand.aliases import Meters, MetersPerSecond, Minutes, Newtons, Seconds

Array = npt.NDArray[np.float64]
Lengths = Quantity[L["m"], Array]
Speeds = Quantity[L["m/s"], Array]
Times = Quantity[L["s"], Array]
Mixed = Quantity[Any, Array]


def drift(t: Seconds, y: Lengths) -> Speeds:
    return -y / t


def relax(t: Seconds, y: Lengths, tau: Seconds) -> Speeds:
    return -y / tau


def not_a_rate(t: Seconds, y: Lengths) -> Quantity[L["m/s^2"], Array]:
    return -y / t**2


def state_first(y: Lengths, t: Seconds) -> Speeds:
    return -y / t


def swing(t: Seconds, y: Mixed) -> Mixed:
    raise NotImplementedError


def bare(t: float, y: Array) -> Array:
    return -y


def timeless(t: float, y: Lengths) -> Speeds:
    return -y / u.s


class Tank:
    def __call__(self, t: Seconds, y: Lengths) -> Speeds:
        return -y / t


def spring(stretch: Meters) -> Newtons:
    raise NotImplementedError


def initial_values(x: Lengths, ts: Times, a: Meters, t: Seconds, wait: Minutes) -> None:
    path = integrate.solve_ivp(drift, (0, t), x, t_eval=ts, max_step=t, atol=a, rtol=1e-6)
    assert_type(path.y, Quantity[L["m"], Any])
    path.y[0] / path.t + a / t, path.success
    integrate.solve_ivp(relax, (0, t), [a], args=(t,)).y + a
    integrate.solve_ivp(lambda _, y: -y / t, (0, t), x).y + a
    integrate.odeint(state_first, x, ts) + integrate.odeint(drift, x, ts, tfirst=True) + a
    integrate.solve_ivp(Tank(), (0, t), x).y + a
    integrate.solve_ivp(drift, (0, 60 * u.s), x).t + a  # E
    path.y + t  # E
    path.t + a  # E
    integrate.solve_ivp(not_a_rate, (0, t), x)  # E: "m/s"
    integrate.solve_ivp(drift, (0, wait), x)  # E
    integrate.solve_ivp(drift, (0, t), ts)  # E
    integrate.solve_ivp(drift, (0, t), x, t_eval=x)  # E
    integrate.solve_ivp(drift, (0, t), x, max_step=wait)  # E
    integrate.solve_ivp(relax, (0, t), x, args=(a,))  # E
    integrate.solve_ivp(lambda _, y: -y * t, (0, t), x)  # E
    integrate.solve_ivp(swing, (0, wait), x)  # E
    integrate.odeint(state_first, ts, ts)  # E
    integrate.odeint(state_first, x, ts) + t  # E


def mixed_states(a: Meters, v: MetersPerSecond, t: Seconds) -> None:
    integrate.solve_ivp(swing, (0, t), [a, v], atol=[a, v]).y[1] + v
    integrate.solve_ivp(swing, (0, t), [a, 0.0]).y[1] + v
    integrate.solve_ivp(swing, (0, t), np.array([a, 0.0])).y[1] + v
    integrate.solve_ivp(lambda _, y: [y[1], -y[0] / t**2], (0, t), [a, 0.0]).y[1] + v
    integrate.solve_ivp(lambda _, y: np.array([y[1], -y[0] / t**2]), (0, t), np.array([a, 0]))
    integrate.solve_ivp(swing, (0, t), [a, v]).t + a  # E


def crossing_by_hand(x: Lengths, raw: Array, a: Meters, t: Seconds) -> None:
    integrate.solve_ivp(drift, (0.0, 10.0), x).t * u.s + t
    integrate.solve_ivp(drift, (0, t), raw).y * u.m + a
    integrate.solve_ivp(bare, (0, t), x).t * u.s + t
    integrate.solve_ivp(timeless, (0, 10), x)
    integrate.solve_ivp(timeless, (0, t), x)
    integrate.solve_ivp(relax, (0, t), x, args=(0.5,))
    integrate.solve_ivp(lambda _, y: -0.5 * y, (0, t), x)
    integrate.solve_ivp(lambda now, y: drift(now * u.s, y * u.m), (0, 10), raw)
    assert_type(integrate.solve_ivp(bare, (0, 10), raw).success, bool)


def labels(x: Lengths, t: Seconds) -> None:
    path = integrate.solve_ivp(drift, (0, t), x)
    last = path.y[:, -1]
    quantity(path.t, "s"), quantity(last, "m"), quantity(np.abs(last) / 1000, "km")
    quantity(last, "ft")  # E


def one_name_twice(x: Lengths, v: MetersPerSecond, t: Seconds) -> None:
    path = integrate.solve_ivp(drift, (0, t), x)
    path = integrate.solve_ivp(swing, (0, t), [v, v])
    path.y + v


def without_bounds(a: Meters, t: Seconds) -> None:
    integrate.quad(lambda v: a * np.exp(-v / t), 0, np.inf)[0] + a * t
    integrate.quad(lambda v: math.exp(-v / t), 0, math.inf)[0] + t
    integrate.quad(lambda v: a * math.exp(-v * a / t**2), 0, np.inf)
    optimize.minimize_scalar(lambda v: (v - a) ** 2).x + a
    optimize.minimize_scalar(lambda v: spring(v)).fun + spring(a)
    integrate.dblquad(lambda p, q: spring(p * q * u.m), 0, 1, 0, 1)
    assert_type(optimize.brentq(lambda v: magnitude(spring(v * u.m), "N"), 0.0, 1.0), float)
    integrate.quad(lambda v: a * np.exp(-v / t), 0, np.inf)[0] + a  # E
    optimize.minimize_scalar(lambda v: (v - a) ** 2).x + t  # E
    optimize.minimize_scalar(lambda v: v - a + t)  # E


def polynomials(x: Lengths, ts: Times, a: Meters, t: Seconds) -> None:
    curve = interpolate.KroghInterpolator(ts, x)
    curve(t) + curve.derivative(t) * t + curve.derivative(t, 2) * t**2 + a
    interpolate.BarycentricInterpolator(ts, x).derivative(t, der=1) + a / t
    interpolate.pchip_interpolate(ts, x, t, der=1) + a / t
    integrate.quad_vec(spring, 0, a, points=[a / 2])
    curve.derivative(a)  # E
    curve.derivative(t) + a  # E


def per_minute(t: Seconds, y: Lengths, tau: Seconds) -> Quantity[L["m/min"], Array]:
    raise NotImplementedError


def wrappers(x: Lengths, ts: Times, a: Meters, tau: Seconds, wait: Minutes) -> None:
    path = integrate.solve_ivp(lambda t, y: relax(t, y, tau), (0, wait * 60), [a, 0.0])
    assert_type(path.y, Quantity[L["m"], Any])
    integrate.solve_ivp(partial(relax, tau=tau), (0, 10), x).y + a
    integrate.solve_ivp(lambda t, y: relax(t * 60, y, tau) * 60, (0, wait), x)
    integrate.solve_ivp(partial(bare), (0, wait), x)
    integrate.solve_ivp(lambda t, y: relax(t, y, tau), (0, wait), x)  # E
    integrate.solve_ivp(partial(relax, tau=tau), (0, wait), x)  # E
    integrate.odeint(lambda y, t: relax(t, y, tau), ts, ts)  # E
    slope = partial(per_minute, tau=tau)
    integrate.solve_ivp(slope, (0, tau), [a, 0.0])  # E: "m/min"


def blame(x: Lengths, ts: Times, wait: Minutes) -> None:
    interpolate.CubicSpline(ts, x)(wait)  # E: convert(value, "min", "s")
