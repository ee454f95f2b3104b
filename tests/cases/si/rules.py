import math
from typing import Literal as L, assert_type

from measurand import (
    Quantity,
    convert,
    factor,
    format_quantity,
    from_level,
    magnitude,
    to_level,
    units as u,
)
from measurand.aliases import (
    Celsius,
    Decibels,
    Degrees,
    Fahrenheit,
    Grays,
    Hertz,
    Kelvin,
    RadiansPerSecond,
    Seconds,
    Sieverts,
    Watts,
)


def kinds(f: Hertz, w: RadiansPerSecond, k: float, a: Degrees, t: Seconds, d: Grays) -> None:
    assert_type(k * u.Hz, Hertz)
    assert_type(-f + 0.5 * f, Hertz)
    assert_type(max(f, 1 / t), Hertz)
    assert_type(k * u.rad / u.s, RadiansPerSecond)
    assert_type(a / t, Quantity[L["deg/s"]])
    assert_type(f / u.Hz, float)
    assert_type(d / t, Quantity[L["Gy/s"]])
    w1: RadiansPerSecond = 2 * math.pi * 50 * u.Hz
    w2: RadiansPerSecond = math.tau * f
    w3: RadiansPerSecond = 6.2832 * f
    w4: RadiansPerSecond = f * factor("Hz", "rad/s")
    h1: Sieverts = d * (20 * u.Sv / u.Gy)
    w5: RadiansPerSecond = k * u.Hz  # E
    w6: RadiansPerSecond = abs(f)  # E
    w7: RadiansPerSecond = (1 / 2) * f  # E
    f1: Hertz = 3 * u.rad / u.s  # E
    h2: Quantity[L["Sv/s"]] = d / t  # E
    rates: list[Hertz] = [w]  # E
    w / u.Hz  # E
    magnitude(w, "Hz")  # E
    max(f, w)  # E
    f == w  # E: convert(value, "Hz", "rad/s")


def prefixed(f: Quantity[L["kHz"]], a: Quantity[L["kBq"]], t: Quantity[L["ms"]]) -> None:
    assert_type(f * t, float)
    assert_type(f + 1 / t, Quantity[L["kHz"]])
    f + a  # E: kHz; kBq; keeps these apart


def temperatures(t: Celsius, t2: Celsius, k: Kelvin, f: Fahrenheit, ts: list[Celsius]) -> None:
    assert_type(u.degC * 20, Celsius)
    assert_type(t + 5 * u.delta_degC, Celsius)
    assert_type(f - 5 * u.delta_degF, Fahrenheit)
    assert_type(2 * u.degC / u.s, Quantity[L["K/s"]])
    assert_type(12e-6 / u.degC, Quantity[L["1/K"]])
    assert_type(4186 * u.J / (u.kg * u.degC), Quantity[L["J/(kg K)"]])
    assert_type(round(t, 1), Celsius)
    assert_type(math.isclose(t, t2, abs_tol=k), bool)
    (t + t2) / 3  # E: add up to one
    t + 273.16  # E: unit-offset; convert(value, "degC", "K")
    t + 5 * u.degC  # E: "K"
    -t  # E: unit-offset
    abs(t)  # E: unit-offset
    math.sqrt(t)  # E: unit-offset
    t % t2  # E: unit-offset
    1 / t  # E: unit-offset
    t * u.kg  # E: unit-offset
    k / u.degC  # E
    f / u.degC  # E
    math.fsum(ts)  # E: unit-offset
    math.isclose(t, t2, abs_tol=t)  # E
    convert(k, "delta_degC", "degF")  # E


def levels(gain: Decibels, tx: Quantity[L["dBm"]], p: Watts, n: Quantity[L["Np"]]) -> None:
    assert_type(2 * gain - gain, Decibels)
    assert_type(3 * u.dBm + gain, Quantity[L["dBm"]])
    assert_type(convert(p, "W", "dBW"), Quantity[L["dBW"]])
    assert_type(to_level(p / p, "Np", of="amplitude"), Quantity[L["Np"]])
    assert_type(format_quantity(gain, "dB"), str)
    gain + n  # E
    gain + 3  # E
    10 ** (gain / 10)  # E
    tx * 2  # E: convert(value, "dBm", "mW")
    tx - convert(tx, "dBm", "dBW")  # E
    to_level(p, "dB", of="power")  # E: ratio
    to_level(2.0, "m", of="power")  # E: not a level
    to_level(2.0, "dB")  # E: call-overload
    from_level(n, "dB", of="power")  # E
    format_quantity(p, "kW")  # E
