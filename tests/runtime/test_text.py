import contextlib
import math

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from measurand import UnitError, format_quantity, parse_quantity

from strategies import unit_texts

THIN = "\u202f"


@pytest.mark.parametrize(
    ("value", "unit", "options", "text"),
    [
        (9.81, "m/s^2", {}, "9.81 m/s²"),
        (0.5, "kohm", {"decimal": ","}, "0,5 kΩ"),
        (22.2, "degrees", {"spec": ".2f"}, "22.20°"),
        (5, "deg/sec", {}, "5°/s"),
        (12, "arcmin", {}, "12′"),
        (20.5, "degC", {}, "20.5 °C"),
        (5, "delta_degC", {}, "5 K"),
        (12.5, "percent", {}, "12.5 %"),
        (1.5, "1", {}, "1.5"),
        (2.5, "W/m^2/K", {}, "2.5 W/(m² K)"),
        (3, "/s", {}, "3 s⁻¹"),
        (3, "N*m", {}, "3 N m"),
        (3, "mg/kg", {}, "3 mg/kg"),
        (3, "cc", {}, "3 cm³"),
        (3, "kilotonnes", {}, "3 kilotonnes"),
        (6, "L/(100 km)", {}, "6 L/(100 km)"),
        (2, "1000 m", {}, "2 × (1000 m)"),
        (2.3e-6, "m^3", {"decimal": ","}, "2,3 × 10⁻⁶ m³"),
        (-43279.16829, "um", {"group": True}, f"-43{THIN}279.168{THIN}29 μm"),
        (1.5, "m", {"spec": "<6.1f"}, "   1.5 m"),
        (np.float32(1.5), "m", {}, "1.5 m"),
        (np.float32(0.1), "m", {}, "0.1 m"),
        (math.inf, "m", {}, "inf m"),
    ],
)
def test_writing(value, unit, options, text):
    assert format_quantity(value, unit, **options) == text


@pytest.mark.parametrize(
    "options", [{"spec": ",.1f"}, {"spec": ".0%"}, {"spec": "*>9"}, {"spec": "q"}, {"decimal": ";"}]
)
def test_writing_refuses_what_is_not_si(options):
    with pytest.raises(UnitError):
        format_quantity(1234.5, "m", **options)


@pytest.mark.parametrize("value", [1j, np.ones(2), "1"])
def test_writing_takes_one_real_number(value):
    with pytest.raises(TypeError, match="real number"):
        format_quantity(value, "m")


@pytest.mark.parametrize(
    ("text", "unit", "decimal", "result"),
    [
        ("3,5 km", "m", None, 3500),
        ("3.5km", "m", None, 3500),
        (".5 m", "m", None, 0.5),
        ("+5. m", "m", None, 5),
        ("1.500 m", "m", None, 1.5),
        ("0,500 m", "m", None, 0.5),
        ("1234,567 m", "m", None, 1234.567),
        ("1,234,567 m", "m", None, 1234567),
        ("1,234.5 m", "m", None, 1234.5),
        ("1 234,567 m", "m", None, 1234.567),
        ("1,500 m", "m", ",", 1.5),
        ("1,500 m", "m", ".", 1500),
        ("1.500 m", "m", ",", 1500),
        ("1.234.567,8 m", "m", ",", 1234567.8),
        ("1,602 176 487 × 10⁻¹⁹ C", "C", None, 1.602176487e-19),
        ("2.3x10^-6 m", "um", None, 2.3),
        ("2.3E-6m", "um", None, 2.3),
        ("10³ m", "km", None, 1),
        ("2eV", "eV", None, 2),
        ("\u221240 °F", "degC", None, -40),
        ("20℃", "K", None, 293.15),
        ("9 °F", "delta_degC", None, 5),
        ("\ufeff\t0.1%\u00a0\r\n", "1", None, 0.001),
        ("3", "rad", None, 3),
        ("3 1/s", "1/min", None, 180),
        ("3/s", "Hz", None, 3),
        ("5 m2 K", "m^2 K", None, 5),
        ("1 h 30 min", "s", None, 5400),
        ("1h30min15,5s", "s", None, 5415.5),
        ("1h5min", "min", None, 65),
        ("22° 12′", "deg", None, 22.2),
        ("-0°30'36\"", "deg", None, -0.51),
        ("2 days 3 hours", "h", None, 51),
        ("1h 30m", "min", None, 90),
        ("1 1/2", "1", None, 1.5),
        ("-3-1/2 in", "in", None, -3.5),
        ('3½"', "in", None, 3.5),
        ("¾ in", "in", None, 0.75),
        ("5 ft 11 in", "in", None, 71),
        ("5'-11 1/2\"", "in", None, 71.5),
        ("5 feet, 11 inches", "in", None, 71),
        ("7 lb 8 oz", "lb", None, 7.5),
        ("11 st 4 lb", "lb", None, 158),
        ("12°30'S", "deg", None, -12.5),
        ("W 8.5", "deg", None, -8.5),
        ("40.5 north", "deg", None, 40.5),
        ("12 degrees 30 minutes", "deg", None, 12.5),
        ("5 N", "kN", None, 0.005),
        ("5 mcg", "mg", None, 0.005),
        ("20 C", "K", None, 293.15),
        ("20 C", "A s", None, 20),
        ("68 degrees F", "degC", None, 20),
        ("2 C/min", "K/h", None, 120),
        ("10 kt", "nmi/h", None, 10),
        ("3 Nm", "J", None, 3),
        ("7 L/100km", "L/km", None, 0.07),
    ],
)
def test_reading(text, unit, decimal, result):
    value = parse_quantity(text, unit, decimal=decimal)
    assert type(value) is float
    assert value == pytest.approx(result, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("text", "unit", "decimal", "reason"),
    [
        ("1,500 m", "m", None, "ambiguous"),
        ("1.234,5 m", "m", None, 'decimal=","'),
        ("3.5 m", "m", ",", 'decimal="."'),
        ("3,5 m", "m", ".", 'decimal=","'),
        ("1,23,456 m", "m", None, "Cannot read"),
        ("1.2.3 m", "m", None, "Cannot read"),
        ("3", "m", None, "no unit"),
        ("3", "deg", None, "no unit"),
        ("3 s", "m", None, "dimensions differ"),
        ("m", "m", None, "number"),
        ("", "m", None, "number"),
        ("1 m 20 cm", "m", None, "mixed units"),
        ("1 m 20 cm", "m^2", None, "mixed units"),
        ("1 20 m", "m", None, "second number"),
        ("1\t200 m", "m", None, "second number"),
        ("1/2/3", "1", None, "second number"),
        ("3 5/2 in", "in", None, "proper fraction"),
        ("1/0 in", "in", None, "proper fraction"),
        ("11 in 5 ft", "in", None, "largest"),
        ("5'11", "in", None, "Cannot read"),
        ("-12° S", "deg", None, "sign and a direction"),
        ("N 12° S", "deg", None, "two directions"),
        ("5 ton", "kg", None, "more than one meaning"),
        ("20 C", "m", None, "dimensions differ"),
        ("30 m", "s", None, "dimensions differ"),
        ("2.9e306 min 1e308 s", "s", None, "range"),
        ("1 h 30", "s", None, "second number"),
        ("30 min 1 h", "s", None, "largest"),
        ("1 h -30 min", "s", None, "Cannot read"),
        ("1e999 m", "m", None, "range"),
        ("1e308 km", "m", None, "range"),
        ("1" * 5000 + " m", "m", None, "longer"),
        ("1 m", "m", "'", "decimal sign"),
    ],
)
def test_reading_refusals(text, unit, decimal, reason):
    with pytest.raises(UnitError, match=reason):
        parse_quantity(text, unit, decimal=decimal)


@settings(max_examples=400)
@given(
    st.floats(allow_nan=False),
    unit_texts
    | st.sampled_from(["degC", "dBm", "deg", "1", "1/s", "rad/s", "1e-3", "1/(2 s)", "pi"]),
    st.sampled_from(".,"),
    st.booleans(),
)
def test_whatever_is_written_reads_back(value, unit, decimal, group):
    text = format_quantity(value, unit, decimal=decimal, group=group)
    assert parse_quantity(text, unit, decimal=decimal) == value


@settings(max_examples=1500)
@given(st.text(max_size=12) | st.text("0123 .,e×^-−⁻³hmins°′/()", max_size=12))
def test_any_text_is_a_number_or_a_unit_error(text):
    value = 0.0
    with contextlib.suppress(UnitError):
        value = parse_quantity(text, "s")
    assert type(value) is float
