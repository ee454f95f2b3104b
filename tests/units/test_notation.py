import contextlib
import re

import pytest
from hypothesis import example, given, settings, strategies as st

from measurand import UnitError
from measurand._algebra.unit import Unit
from measurand._catalogue.definitions import prefixes
from measurand._catalogue.style import style_complaint, typeset

from strategies import unit_texts

SAME = [
    [
        "m/s^2",
        "m/s**2",
        "m·s⁻²",
        "m s-2",
        "m.s-2",
        "m/s2",
        "m/s/s",
        "m s^–2",
        "m\u00a0s^−2",
        "m*s^{-2}",
    ],
    [
        "m/s^2",
        "meters per second squared",
        " m / s ^ 2 ",
        "(m/s)/s",
        "m\u2009s⁻²",
        "Metre/Second^2",
    ],
    ["m^(1/2)", "m^0.5", "m^( 1 / 2 )"],
    ["1/s", "/s", "s-1", "per second"],
    ["1e-3", "0.001", "10^-3", "10⁻³", "mm/m", "‰"],
    ["(m/s)^2", "J/kg", "m2 s-2", "(m/s)²"],
    ["um", "µm", "μm", "micron", "micrometres"],
    ["kohm", "k\u03a9", "k\u2126", "kOhm", "kilohm", "V/mA"],
    ["angstrom^2", "\u00c5²", "\u212b2", "A\u030a²", "A\u030a A\u030a", "(A\u030a)^2"],
    ["degC", "°C", "ºC", "℃", "degrees Celsius", "celsius", "(degC)"],
    ["W/(m K)", "W/(m degC)", "W/m/°C"],
    ["ft", "feet", "Foot", "12 in", "0.3048 m"],
    ["nmi", "nautical miles", "M", "NM"],
    ["lbf", "pound-force", "pounds force"],
    ["ft lbf", "ft-lbf", "lbf·ft"],
    ["ft^2", "square feet", "sq ft"],
    ["mAh", "3.6 C", "mA h"],
    ["MPa", "N/mm^2", "N/mm2"],
    ["m^2 K", "m²K", "m2K"],
    ["arcsec", "″", "''", '"', "1000 mas"],
    ["kB", "8 kbit", "kilobytes"],
    ["mmH2O", "mmH₂O"],
    ["BTU", "British thermal units"],
]
REFUSED = {
    "": "empty",
    "J/kg K": '"J/(kg K)" or "J K/kg"',
    "W/m*K": "above or below",
    "W/m-K": "above or below",
    "1/2 m": "above or below",
    "3 1/2 in": "side by side",
    "12 30 deg": "side by side",
    "5 ft 11 in": "mixed units",
    "m^1/2": '"^(1/2)"',
    "Nm": '"N m"',
    "kt": "knot",
    "mb": "millibar",
    "B": "bel",
    "ton": "short_ton",
    "mil": "thou",
    "deg C": '"degC"',
    "degrees F": '"degF"',
    "° C": '"degC"',
    "mµm": "two prefixes",
    "millikilogram": "two prefixes",
    "µkg": '"kg"',
    "k": "alone",
    "kmin": "prefix",
    "kh": "prefix",
    "kd": "prefix",
    "Kg": '"kg"',
    "KM": '"km"',
    "metr": '"metre"',
    "kNm": '"kN m"',
    "m/s + m": "at character 5",
    "(m": "never closed",
    "m)": "closes nothing",
    "m^": "exponent",
    "m^(1/0)": "zero",
    "0 m": "zero",
    "m°C": "space",
    "100 degC": "offset",
    "dBm/Hz": "compound",
    "psig": "[scales]",
    "m " * 251: "500 characters",
    "(" * 33 + "m" + ")" * 33: "32 levels",
    "m^10001": "10000",
    "m^(1/10001)": "10000",
    "(m^101)^100": "10000",
    "m^6000 m^6000": "10000",
    "1e99999": "10000",
    "1.234567890123456789": "17 significant",
}
NAMES = re.split(
    r",\s+",
    """N, km/h, W/(m^2 K), ft/s^2, MPa, kWh, J/(kg K), m/s^2, kg/m^3, Pa s, N/m, W/m^2, rad/s, kHz,
    rpm, mSv/h, Gy/s, degC, dBm, dB/km, %, deg, deg/s, m/ft, lbf/ft^2, V/m, 1/s, m^(1/2), L/min,
    psi, BTU/h, mol/L, kg m^2, pm, ly, kpc, Mbit/s, % N, N cm, 1e-3, J/(mol K), m^3/(kg s^2), uF,
    kohm, mm^3, mm^4, cm^2, cm^4, in^4, kN m^2, kJ/mol, kJ/(mol K), h, 1000 h, ug/m^3, mW/cm^2,
    ppm/K, MN/m, MV/s, kip/ft, g cm^2, 100 m""",
)


@pytest.mark.parametrize("spellings", SAME, ids=lambda spellings: spellings[0])
def test_spellings_of_one_unit(catalogue, spellings):
    assert {text: catalogue.read(text).unit for text in spellings} == dict.fromkeys(
        spellings, catalogue.read(spellings[0]).unit
    )


@pytest.mark.parametrize(("text", "reason"), REFUSED.items(), ids=lambda text: text[:16])
def test_refusals_name_the_cause(catalogue, text, reason):
    with pytest.raises(UnitError) as refusal:
        catalogue.read(text)
    assert reason in str(refusal.value)


@pytest.mark.parametrize("text", ["m " * 250, "(" * 32 + "m" + ")" * 32, "m^10000", "m^(1/10000)"])
def test_the_limits_themselves_are_allowed(catalogue, text):
    assert dict(catalogue.read(text).unit.dimension).keys() == {"m"}


@pytest.mark.parametrize(
    ("whole", "equal"),
    [("ft", "12 in"), ("min", "60 s"), ("Pa", "N/m^2"), ("nmi", "1852 m"), ("mas", "arcsec/1000")],
)
def test_a_whole_symbol_wins_over_a_prefix(catalogue, whole, equal):
    assert catalogue.read(whole).unit == catalogue.read(equal).unit


def test_no_prefixed_symbol_means_two_things(catalogue):
    vocabulary = catalogue.vocabulary
    for text in {prefix.symbol + symbol for prefix in prefixes() for symbol in vocabulary.symbols}:
        allowed = [w for w in vocabulary.prefixed_readings(text) if w.definition.takes(w.prefix)]
        found = vocabulary.find(text)
        meanings = {(word.definition.symbol, word.prefix) for word in allowed}
        assert len(meanings) <= 1, text
        if allowed and found and found.prefix is None:
            (word,) = allowed
            prefixed = catalogue.meaning(word.definition).unit * Unit(scale=word.prefix.scale)
            assert catalogue.read(text).unit.fits(prefixed), text


@pytest.mark.parametrize("text", NAMES)
def test_names_are_those_an_engineer_would_choose(catalogue, names, text):
    assert names.name(catalogue.read(text).unit) == text


def test_every_symbol_prints_and_is_named_in_a_form_that_reads_back(catalogue, names):
    for definition in catalogue.definitions:
        reading = catalogue.read(definition.symbol)
        assert catalogue.read(typeset(reading, catalogue)).unit == reading.unit
        assert catalogue.read(names.name(reading.unit)).unit == reading.unit


@pytest.mark.slow
@settings(max_examples=300)
@given(unit_texts)
def test_any_name_is_ascii_and_reads_back(catalogue, names, text):
    unit = catalogue.read(text).unit
    assert names.name(unit).isascii()
    assert catalogue.read_name(names.name(unit)) == unit


@settings(max_examples=1500)
@given(st.text(max_size=20) | st.text("mskgKNh°µ%^*/().·-−⁻²³12 0e_{}'", max_size=12))
@example("m²³⁴⁵⁶")
@example("٣ m")
@example("\x00")
def test_any_text_is_a_unit_or_a_unit_error(catalogue, text):
    unit = None
    with contextlib.suppress(UnitError):
        unit = catalogue.read(text).unit
    assert unit is None or unit == catalogue.read(f"({text})").unit


@given(unit_texts)
def test_the_style_rule_is_content_with_its_own_advice(catalogue, text):
    sloppy = catalogue.read(f"{text}/sec/K")
    advice = style_complaint(sloppy, catalogue).split(' as "')[1].split('": ')[0]
    if len(advice) < 55:
        assert catalogue.read(advice).unit == sloppy.unit
        assert style_complaint(catalogue.read(advice), catalogue) is None
