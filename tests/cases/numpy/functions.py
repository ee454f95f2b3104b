from typing import Any, Literal as L, TypeVar, assert_type

import numpy as np
import numpy.typing as npt
from numpy import sqrt as root

from measurand import Div, Quantity, Unit, convert, magnitude, quantity, units as u
from measurand.aliases import Celsius, Degrees, Hertz, Kelvin, Meters, Seconds

U = TypeVar("U", bound=Unit)
V = TypeVar("V", bound=Unit)
Array = npt.NDArray[np.float64]
Either = TypeVar("Either", float, Array)
Lengths = Quantity[L["m"], Array]
Times = Quantity[L["s"], Array]
Speeds = Quantity[L["m/s"], Array]
Areas = Quantity[L["m^2"], Array]
Speed = Quantity[L["m/s"]]
Singles = Quantity[L["m"], npt.NDArray[np.float32]]
Grid = np.ndarray[tuple[int, int], np.dtype[np.float64]]


def value_types(
    x: Lengths, f: Singles, grid: Quantity[L["m"], Grid], n: npt.NDArray[np.int64]
) -> None:
    assert_type(grid.T, Quantity[L["m"], Grid])
    assert_type(-grid, Quantity[L["m"], Grid])
    assert_type(grid.copy(), Quantity[L["m"], Grid])
    assert_type(grid.ndim, int)
    assert_type(x.dtype, np.dtype[np.float64])
    assert_type(x.astype(np.float32), Singles)
    assert_type(x[1:], Lengths)
    assert_type(x > 0, npt.NDArray[np.bool])
    assert_type(quantity(n, "m"), Quantity[L["m"], npt.NDArray[np.int64]])
    converted: Lengths = convert(n, "ft", "m")
    mean: Meters = f.mean() + np.mean(f)
    listed: list[Meters] = x.tolist()
    f += x
    grid *= 2
    grid -= x
    narrow: Singles = x  # E
    scalar: Meters = x  # E


def items(x: Lengths, t: Times, r: Meters, dt: Seconds, plain: Array, i: int) -> None:
    first: Meters = x[0] + x[i] + x.item(0) + x.flat[0]
    row: Lengths = x[0]
    rows: Lengths = sum(x)
    ratio: float = x[0] / x[1]
    ratios: Array = x[0] / x[1]
    x[0] = r
    x[1:] = 0
    x[x > r] = x[0] + r
    x[:2] = [r, 0]
    x[0] += r
    x.fill(r)
    for length, time in zip(x, t, strict=True):
        speed: Speed = length / time
        length + time  # E
    for share in plain:
        late: Meters = share * dt  # E
    x[0] = 1.5  # E
    x[0] += dt  # E
    x[:2] = [r, dt]  # E
    plain[0] = r  # E: plain array
    x.fill(dt)  # E
    wrong1: Meters = x[0] / x[1] * dt  # E
    wrong2: Meters = plain[0] * dt  # E
    wrong3: Meters = x[0] / x[1]  # E
    wrong4: Seconds = x[0].sum()  # E
    wrong6: Meters = np.array([1.0, 2.0])[0] * dt  # E
    wrong5: Seconds = plain.mean() * r  # E
    dt in x  # E


def plain_items_stay_usable(plain: Array, index: npt.NDArray[np.int64], r: Meters) -> float:
    item = plain[0]
    item = 1.0
    a, b = plain[0]
    count: int = index[0]
    label: str = np.array(["a"])[0]
    np.array(["a"])[0].upper()
    names = ["a"][index[0]]
    print(f"{plain[0]:.2f}", plain[0].shape[0], plain[0][1], range(index[0]), round(plain[0], 2))
    return max(plain[0], 1.0) + np.exp(item) + float(plain[1])


def operators(
    x: Lengths, t: Times, r: Meters, plain: Array, k: np.float32, q: Quantity[Any]
) -> None:
    a: Lengths = x + [r, r] + x * [1.0, 2.0] + np.zeros(2)
    b: Lengths = plain @ x + x % r + k * x
    c: Lengths = plain * q + q * plain
    d: Meters = k * r + r * k
    e: Array = x // r + 2 ** (x / r)
    plain += x / r
    plain += x  # E
    plain *= r  # E
    plain == x  # E
    k < r  # E
    x == t  # E
    x**plain  # E: unit-power
    x - [1.0, 2.0]  # E


def ufuncs(x: Lengths, t: Times, v: Speeds, plain: Array, a: Quantity[L["deg"], Array]) -> None:
    alias = np.multiply
    b: Lengths = alias(v, t) + root(np.square(x)) + np.power(x, 3) / np.float_power(x, 2)
    c: Meters = np.add.reduce(x) + np.maximum.reduce(x, initial=0)
    d: Lengths = np.add.accumulate(x) + np.multiply.outer(v, t)
    e: Quantity[L["m^3"]] = np.multiply.reduce(x)
    f: Array = np.sign(x) + np.floor_divide(x, x) + np.radians(a)
    g: Quantity[L["deg"], Array] = np.degrees(plain)
    h: Degrees = np.rad2deg(np.arctan2(x[0], x[1]))
    np.divide(x, t, out=v)
    np.add(x, x, x)
    np.add.at(x, [0], x[0])
    quotient, rest = np.divmod(x, x)
    rest + x
    quotient + x  # E
    np.multiply(x, x, out=x)  # E
    np.sqrt(x * x, out=plain)  # E
    np.exp(plain, out=x)  # E
    np.add(x, x, t)  # E
    np.add.at(x, [0], t[0])  # E
    np.less(x, t)  # E
    wrong1: Seconds = np.add.reduce(x)  # E
    wrong2: Times = np.hypot.accumulate(x)  # E
    wrong3: Times = np.exp(plain) * x  # E


def functions(x: Lengths, t: Times, r: Meters, dt: Seconds, plain: Array) -> None:
    a: Lengths = np.stack([x, x]) + np.full(3, r) + np.full_like(x, np.nan) + np.arange(0, r, r)
    b: Lengths = np.array([[r, 0], [0, r]]) + np.asarray(x) + np.diff(x) + np.unique(x)
    c: Meters = np.average(x, weights=t) + np.percentile(x, 90) + np.ptp(x) + np.float64(r)
    d: Areas = np.outer(x, x) + np.einsum("i,j", x, x) + x.dot(x) + np.cov(x)
    e: Times = np.ones_like(x) * dt + np.full_like(x, dt)
    f: Lengths = plain.dot(x) + np.abs(np.fft.rfft(x)) + np.linalg.eigh(x).eigenvalues
    g: Hertz = np.fft.rfftfreq(8, d=dt)[1]
    h: Lengths = np.random.default_rng().normal(r, r, size=3)
    xx, tt = np.meshgrid(x, t)
    speeds: Speeds = xx / tt
    by_time, by_length = np.gradient(x, dt, r)
    slope: Speeds = by_time
    _, edges = np.histogram(x, bins=10)
    _, counts = np.unique(x, return_counts=True)
    _, singular, _ = np.linalg.svd(x)
    first, _ = np.split(x, 2)
    edges + singular + first + counts * r + x[np.argmax(t)] + x[np.isfinite(t)]
    np.testing.assert_allclose(x, x, atol=r)
    xx + tt  # E
    by_time + by_length  # E
    edges + t  # E
    singular + t  # E
    np.array([r, dt])  # E
    np.array([r, 1.0])  # E
    np.linspace(r, dt)  # E
    np.clip(x, 0, 1)  # E
    x.clip(max=dt)  # E
    np.append(x, dt)  # E
    np.searchsorted(t, r)  # E
    np.isclose(x, x, atol=1e-3)  # E
    np.cumprod(x)  # E
    np.random.default_rng().normal(r, dt)  # E
    np.testing.assert_allclose(x, t)  # E
    np.mean(x, axis="first")  # E
    wrong1: Lengths = np.linalg.solve(t, x)  # E
    wrong2: Array = plain.dot(x)  # E
    wrong3: Lengths = np.linalg.eigh(x).eigenvectors  # E


def outside_the_table(x: Lengths, t: Times, r: Meters) -> None:
    a: Speeds = np.polyfit(t, x, 1)
    b: Lengths = np.polyval(np.polyfit(t, x, 1), t)
    c: Quantity[L["m^3"]] = np.linalg.det(x) + np.prod(x)
    d: Lengths = np.apply_along_axis(lambda row: row + r, 0, x)
    e: Speed = 2 * np.polyfit(t, x, 1)[0]
    np.savetxt("lengths.txt", x)


def temperatures(t: Quantity[L["degC"], Array], plain: Array, f: Quantity[L["Hz"], Array]) -> None:
    a: Celsius = np.mean(t) + np.std(t)
    b: Quantity[L["K"], Array] = np.diff(t) + (t - t.min()) + convert(t, "degC", "K")
    c: Quantity[L["degC"], Array] = np.interp(plain, plain, t) + (plain * u.degC - t)
    d: Array = t / u.degC + magnitude(t, "degC")
    w: Quantity[L["rad/s"], Array] = 2 * np.pi * f
    np.sum(t)  # E: unit-offset
    t.cumsum()  # E: unit-offset
    np.add.reduce(t)  # E: unit-offset
    plain * t  # E: unit-offset
    wrong1: Kelvin = t.mean()  # E
    wrong2: Quantity[L["rad/s"]] = np.max(f)  # E


def slopes(y: Quantity[U, Array], x: Quantity[V, Array]) -> Quantity[Div[U, V], Array]:
    np.hypot(x, y)  # E
    return np.diff(y) / np.diff(x)


def fall(t: Quantity[L["s"], Either]) -> Quantity[L["m"], Either]:
    return 4.9 * u.m / u.s**2 * t**2 + np.sqrt(t * t) * u.m / u.s


def peak(x: Quantity[L["m"], float | Array], t: Seconds) -> Meters:
    speed: Quantity[L["m/s"], float | Array] = np.abs(x) / t + x / t
    if isinstance(x, np.ndarray):
        x + t  # E
        return x.max()
    x - t  # E
    return x


def generic(x: Lengths, t: Times, dt: Seconds, plain: Array) -> None:
    assert_type(slopes(x, t), Speeds)
    assert_type(slopes(x, plain), Lengths)
    assert_type(fall(dt), Meters)
    assert_type(fall(t), Lengths)
    peak(x, dt) + peak(x[0], dt)
    peak(t, dt)  # E
