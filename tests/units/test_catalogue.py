"""The catalogue's factors against pint and the constants against SciPy, as independent oracles."""

import math
import typing

import pint
import pytest
import scipy.constants

from measurand import aliases, constants, convert, factor, units
from measurand._catalogue.definitions import built_in

REGISTRY = pint.UnitRegistry()

# Our symbol in pint's words, where pint lacks the symbol or gives it to something else.
IN_PINT = {
    "au": "astronomical_unit",
    "a": "are",
    "b": "barn",
    "u": "dalton",
    "uas": "microarcsecond",
    "pas": "picoarcsecond",
    "gon": "grade",
    "rev": "turn",
    "dioptre": "1/m",
    "ppb": "0.001 ppm",
    "rod": "16.5 ft",
    "chain": "66 ft",
    "fathom": "6 ft",
    "acre": "43560 ft**2",
    "survey_ft": "survey_foot",
    "survey_mi": "survey_mile",
    "fl_oz": "fluid_ounce",
    "bbl": "oil_barrel",
    "dry_qt": "dry_quart",
    "cord": "128 ft**3",
    "register_ton": "100 ft**3",
    "imp_gal": "imperial_gallon",
    "imp_qt": "imperial_quart",
    "imp_pint": "imperial_pint",
    "imp_gill": "imperial_gill",
    "imp_fl_oz": "imperial_fluid_ounce",
    "ozt": "troy_ounce",
    "short_cwt": "short_hundredweight",
    "long_cwt": "long_hundredweight",
    "lbmol": "mol * lb / g",
    "short_tonf": "short_ton_force",
    "psf": "lbf/ft**2",
    "fpm": "ft/min",
    "mpg": "mile/gallon",
    "gpm": "gallon/min",
    "gph": "gallon/hour",
    "cfm": "ft**3/min",
    "cfs": "ft**3/s",
    "fc": "lumen/ft**2",
    "footlambert": "lambert * cm**2 / ft**2",
    "ftHg": "12 inHg",
    "mH2O": "100 cmH2O",
    "mmH2O": "0.1 cmH2O",
    "inH2O": "2.54 cmH2O",
    "cal_IT": "international_calorie",
    "BTU": "Btu_it",
    "MMBTU": "1e6 Btu_it",
    "therm": "1e5 Btu_it",
    "quad": "1e15 Btu_it",
    "ton_refrigeration": "12000 Btu_it/hour",
    "clo": "0.155 K * m**2 / W",
    "metric_hp": "metric_horsepower",
    "electric_hp": "electrical_horsepower",
    "var": "VA",
    "rps": "turn/s",
    "cc": "cubic_centimeter",
    "G": "1e-4 T",  # pint keeps the Gaussian units in dimensions of their own
    "Mx": "1e-8 Wb",
    "Oe": "1000 / (4 * pi) * A / m",
    "gilbert": "10 / (4 * pi) * A",
    "Fr": "0.1 * A * m / c",
    "phot": "lumen/cm**2",
    "rad_dose": "rads",
    "mR": "milliroentgen",
    "Jy": "1e-26 W / m**2 / Hz",
    "h": "hour",
    "Torr": "torr",
    "sb": "stilb",
    "Bd": "1/s",
    "bps": "bit/s",
}
LEVELS = ("dB", "bel", "Np")
# Measured, not defined: sources agree on them to fewer digits.
ROUGH = {"sidereal_day": 1e-8, "sidereal_year": 1e-7, "tropical_year": 1e-8}


@pytest.mark.parametrize(
    "symbol", [d.symbol for d in built_in() if not (d.zero or d.reference or d.symbol in LEVELS)]
)
def test_factor_agrees_with_pint(catalogue, names, symbol):
    unit = catalogue.read(symbol).unit
    base = names.in_base_units(unit)
    theirs = (1 * REGISTRY.parse_expression(IN_PINT.get(symbol, symbol))).to(
        "" if base == "1" else base
    )
    assert float(unit.scale) == pytest.approx(theirs.magnitude, rel=ROUGH.get(symbol, 1e-10), abs=0)


@pytest.mark.parametrize(
    ("source", "target"), [("degF", "degC"), ("degC", "degR"), ("dBm", "W"), ("mW", "dBW")]
)
def test_scales_agree_with_pint(source, target):
    expected = REGISTRY.Quantity(37.5, source).to(target).magnitude
    assert convert(37.5, source, target) == pytest.approx(expected, rel=1e-12)


def test_prefixes_of_2022_and_binary_ones():
    assert [factor(f"{prefix}g", "g") for prefix in "QRrq"] == [1e30, 1e27, 1e-27, 1e-30]
    assert factor("EiB", "byte") == 2**60


IN_SCIPY = {
    "c": "speed of light in vacuum",
    "h": "Planck constant",
    "e": "elementary charge",
    "k_B": "Boltzmann constant",
    "N_A": "Avogadro constant",
    "g_n": "standard acceleration of gravity",
    "atm": "standard atmosphere",
    "hbar": "reduced Planck constant",
    "R": "molar gas constant",
    "F": "Faraday constant",
    "sigma": "Stefan-Boltzmann constant",
    "G": "Newtonian constant of gravitation",
    "m_e": "electron mass",
    "m_p": "proton mass",
    "m_n": "neutron mass",
    "m_u": "atomic mass constant",
    "epsilon_0": "vacuum electric permittivity",
    "mu_0": "vacuum mag. permeability",
    "Z_0": "characteristic impedance of vacuum",
    "a_0": "Bohr radius",
    "E_h": "Hartree energy",
    "R_inf": "Rydberg constant",
    "mu_B": "Bohr magneton",
    "mu_N": "nuclear magneton",
    "alpha": "fine-structure constant",
}


def declared_units(module):
    hints = typing.get_type_hints(module, include_extras=True)
    quantities = {name: typing.get_args(hint)[0] for name, hint in hints.items() if name[0] != "_"}
    return {name: typing.get_args(hint.__metadata__[0])[0] for name, hint in quantities.items()}


@pytest.mark.parametrize(("name", "unit"), declared_units(constants).items())
def test_constant_agrees_with_scipy_in_value_and_unit(name, unit):
    value, their_unit, _ = scipy.constants.physical_constants[IN_SCIPY[name]]
    assert math.isclose(getattr(constants, name), value, rel_tol=1e-14)
    assert factor(unit, their_unit or "1") == 1


def test_each_unit_constant_is_one_of_the_unit_it_is_named_after(catalogue):
    declared = declared_units(units)
    assert len(declared) > 250
    for name, unit in declared.items():
        assert getattr(units, name) == 1.0
        assert catalogue.read(unit).unit == catalogue.read(name).unit, name


def test_each_alias_has_the_unit_it_is_named_after(catalogue):
    unusual = {"NewtonMeters": "N m", "NewtonMetres": "N m", "KilowattHours": "kWh"}
    for name in (name for name in vars(aliases) if name[0] != "_"):
        words = "".join(f" {c.lower()}" if c.isupper() else c for c in name)
        (unit,) = typing.get_args(getattr(aliases, name).__metadata__[0])
        words = unusual.get(name, words.replace("pounds per", "lbf per"))
        assert catalogue.read(unit).unit == catalogue.read(words).unit, name
