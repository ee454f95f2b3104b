import math

import numpy as np
import pytest
from hypothesis import given, strategies as st

from measurand import UnitError, convert, factor, from_level, to_level

FAMILIES = [
    ["m", "ft", "nmi", "angstrom", "pc"],
    ["K", "degC", "degF", "degR", "mK"],
    ["Hz", "rad/s", "rpm", "deg/h", "kHz"],
    ["W", "dBm", "dBW", "hp"],
    ["Pa", "psi", "mmHg", "Torr"],
]


@pytest.mark.parametrize(
    ("value", "source", "target", "result"),
    [
        (1, "ft", "m", 0.3048),
        (9, "ms", "s", 0.009),
        (1, "m/s", "km/h", 3.6),
        (32, "degF", "degC", 0),
        (212, "degF", "degC", 100),
        (100, "degC", "degF", 212),
        (0, "degC", "K", 273.15),
        (10, "delta_degC", "delta_degF", 18),
        (1, "W/(m degC)", "W/(m K)", 1),
        (1, "Hz", "rad/s", math.tau),
        (1, "Hz/V", "rad/(s V)", math.tau),
        (60, "rpm", "Hz", 1),
        (1, "rev/s", "Hz", 1),
        (1, "1/min", "rad/min", 1),
        (180, "deg", "rad", math.pi),
        (1, "Ci", "GBq", 37),
        (1, "Gy", "J/kg", 1),
        (100, "rem/h", "Sv/h", 1),
        (30, "dBm", "W", 1),
        (1, "W", "dBm", 30),
        (0, "dBW", "dBm", 30),
        (0, "dBV", "dBuV", 120),
        (0, "W", "dBm", -math.inf),
        (1, "bel", "dB", 10),
    ],
)
def test_exact_results(value, source, target, result):
    converted = convert(value, source, target)
    assert type(converted) is float
    assert converted == result


@pytest.mark.parametrize(
    ("source", "target", "reason"),
    [
        ("m", "s", "dimensions differ"),
        ("Gy", "Sv", "apart"),
        ("mGy/h", "Sv/s", "apart"),
        ("Hz", "Bq", "apart"),
        ("Bq", "rad/s", "apart"),
        ("Bq/kg", "Hz/kg", "apart"),
        ("rpm", "1/s", "turns or radians"),
        ("1/min", "rpm", "turns or radians"),
        ("dB", "Np", "defined"),
        ("dB", "1", "dimensions differ"),
        ("dBm", "dB", "dimensions differ"),
        ("dBm", "dBV", "dimensions differ"),
        ("delta_degC", "degF", "difference"),
        ("Qm^20", "qm^20", "range of a float"),
    ],
)
def test_refusals(source, target, reason):
    with pytest.raises(UnitError, match=reason):
        convert(1.0, source, target)


@pytest.mark.parametrize("pair", [("degC", "K"), ("degF", "degF"), ("W", "dBm")])
def test_factor_refuses_offsets(pair):
    with pytest.raises(UnitError, match="offset"):
        factor(*pair)


@given(st.sampled_from(FAMILIES).flatmap(st.permutations), st.floats(1, 100))
def test_conversions_round_trip(family, value):
    first, second = family[:2]
    assert convert(convert(value, first, second), second, first) == pytest.approx(value, rel=1e-9)


def test_arrays_convert_without_truncating_or_changing_the_original():
    feet = np.array([1, 10])
    assert convert(feet, "ft", "m").tolist() == [0.3048, 3.048]
    assert feet.tolist() == [1, 10]
    assert convert(np.float32([32]), "degF", "degC").dtype == np.float32
    assert convert(np.array([1.0, 10.0]), "W", "dBm").tolist() == [30, 40]


@pytest.mark.parametrize(
    ("ratio", "unit", "of", "level"),
    [
        (100, "dB", "power", 20),
        (100, "dB", "amplitude", 40),
        (100, "bel", "power", 2),
        (math.e, "Np", "amplitude", 1),
        (math.e, "Np", "power", 0.5),
    ],
)
def test_levels(ratio, unit, of, level):
    assert to_level(ratio, unit, of=of) == pytest.approx(level, rel=1e-14)
    assert from_level(level, unit, of=of) == pytest.approx(ratio, rel=1e-14)


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: to_level(2, "dB", of="energy"), "amplitude"),
        (lambda: to_level(2, "m", of="power"), "not a level"),
        (lambda: to_level(2, "dBm", of="power"), "convert"),
        (lambda: to_level(-1, "dB", of="power"), "negative"),
        (lambda: from_level(1e6, "dB", of="power"), "range"),
    ],
)
def test_bad_levels(call, reason):
    with pytest.raises(UnitError, match=reason):
        call()


def test_a_result_beyond_floats_is_refused_but_infinity_converts():
    with pytest.raises(UnitError, match="range of a float"):
        convert(-1e308, "km", "m")
    assert convert(math.inf, "km", "m") == math.inf


def test_a_unit_must_be_a_string():
    with pytest.raises(TypeError, match="string"):
        convert(1.0, 1.0, "m")
