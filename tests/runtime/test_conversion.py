import datetime
import itertools
import math
from decimal import Decimal

import numpy as np
import pandas as pd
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


@given(st.sampled_from(FAMILIES), st.floats())
def test_the_short_way_for_floats_gives_what_the_general_way_does(family, value):
    class Other(float): ...

    def outcome(number, source, target):
        try:
            return repr(convert(number, source, target))  # which tells -0.0 and NaN too
        except UnitError:
            return "refused"

    for pair in itertools.product(family, repeat=2):
        assert outcome(value, *pair) == outcome(Other(value), *pair)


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


@pytest.mark.parametrize(
    ("value", "dtype", "source", "target"),
    [
        (1e30, np.float32, "m^2", "Mpc^2"),
        (0, np.float32, "Mpc^2", "m^2"),
        (1000, np.float16, "Pa", "bar"),
        (60000, np.float16, "degF", "degC"),
        (1e30, np.complex64, "m^2", "Mpc^2"),
    ],
)
@pytest.mark.parametrize("make", [np.array, pd.Series])
def test_the_result_fits_the_dtype_though_the_factor_does_not(value, dtype, source, target, make):
    result = convert(make([value], dtype=dtype), source, target)
    assert result.dtype == dtype
    assert complex(result[0]) == pytest.approx(convert(value, source, target), rel=1e-3, abs=0)


def test_a_step_may_overflow_where_the_result_does_not():
    assert convert(10**310, "nm", "m") == 1e301
    assert convert(1e308, "kW", "dBm") == pytest.approx(3140)
    assert to_level(np.array([255], np.uint8), "dB", of="amplitude")[0] == 20 * np.log10(255.0)


@pytest.mark.parametrize(
    "value",
    [10**400, np.float64(1e308), np.array([1.0, 1e308]), np.float16([100]), Decimal("9e999999")],
)
def test_overflow_is_a_unit_error(value):
    with pytest.raises(UnitError, match="beyond the range"):
        convert(value, "km", "m")


def test_a_decimal_stays_a_decimal():
    assert str(convert(Decimal("2.55"), "degC", "degF")) == "36.59"
    assert str(convert(Decimal(180), "deg", "rad")) == "3.141592653589793238462643383"
    assert convert(Decimal(30), "dBm", "W") == 1
    assert convert(Decimal("NaN"), "ft", "m").is_nan()


@pytest.mark.parametrize(
    ("value", "advice"),
    [
        ("3", "parse_quantity"),
        (None, "NoneType"),
        ([1.0], "each item"),
        (np.array([90], "timedelta64[s]"), "unit of time"),
        (datetime.timedelta(1), "unit of time"),
    ],
)
def test_what_is_no_number_is_refused(value, advice):
    with pytest.raises(TypeError, match=advice):
        convert(value, "s", "min")
