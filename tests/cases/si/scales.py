from typing import Literal as L, assert_type

from measurand import (
    Quantity,
    constants,
    convert,
    factor,
    from_level,
    parse_quantity,
    to_level,
    units as u,
)
from measurand.aliases import Celsius, Kilograms, Meters

Kelvin = Quantity[L["K"]]
Decibels = Quantity[L["dB"]]


def temperatures(t: Celsius, t2: Quantity[L["°C"]], k: Kelvin, f: Quantity[L["degF"]]) -> None:
    assert_type(t - t2, Kelvin)
    assert_type(t + (t2 - t) / 2, Celsius)
    assert_type(k + t, Celsius)
    assert_type(f - f, Quantity[L["degR"]])
    assert_type(20 * u.degC, Celsius)
    assert_type(-5.0 * u.degC < t < 0, bool)
    assert_type(t / u.degC, float)
    assert_type(convert(t, "degC", "K"), Kelvin)
    t + t2  # E: unit-offset
    2 * t  # E: unit-offset
    t / t2  # E
    t**4  # E
    k - t  # E
    t < k  # E
    t - f  # E
    f + k  # E
    t + 20.5  # E
    t > 30  # E
    absolute: Kelvin = t  # E
    factor("degC", "K")  # E


def heat(m: Kilograms, c: Quantity[L["J/(kg °C)"]], hot: Celsius, cold: Celsius) -> None:
    assert_type(m * c * (hot - cold), Quantity[L["J"]])
    m * c * hot  # E


def link(tx: Quantity[L["dBm"]], loss: Quantity[L["dB/km"]], run: Quantity[L["km"]]) -> None:
    assert_type(loss * run, Decibels)
    assert_type(tx - loss * run, Quantity[L["dBm"]])
    assert_type(tx - tx, Decibels)
    assert_type(convert(tx, "dBm", "mW"), Quantity[L["mW"]])
    assert_type(to_level(2.0, "dB", of="power"), Decibels)
    assert_type(from_level(loss * run, "dB", of="power"), float)
    tx + tx  # E
    gain: float = loss * run  # E
    convert(loss * run, "dB", "Np")  # E


def physics(m: Kilograms, k: Kelvin, f: Quantity[L["Hz"]], text: str) -> None:
    assert_type(m * constants.c**2 + constants.h * f + constants.k_B * k, Quantity[L["J"]])
    assert_type(constants.sigma * k**4, Quantity[L["W/m²"]])
    assert_type(parse_quantity(text, "m"), Meters)
    m * constants.c + constants.h * f  # E
