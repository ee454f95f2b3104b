"""The rows for pandas, xarray and SciPy, against what happens to units at run time."""

import warnings
from collections import defaultdict
from fractions import Fraction

import numpy as np
import pandas as pd
import pint
import pint_pandas
import pint_xarray
import pytest
import scipy.constants
import xarray as xr
from scipy import integrate, interpolate, optimize

from measurand._rules import libraries
from measurand._rules.binding import Argument
from measurand._rules.functions import result_of
from measurand._rules.operands import Operand
from measurand._rules.problems import Problem

VALUES = [1.0, 2.0, 4.0, 3.0]
# What each method needs besides its receiver. "same" is a value in the same unit.
GIVEN = {
    **dict.fromkeys(("add", "radd", "sub", "rsub", "subtract", "mod", "floordiv"), ("same",)),
    **dict.fromkeys(("mul", "rmul", "multiply", "div", "truediv", "rtruediv"), ("same",)),
    **dict.fromkeys(("combine_first", "dot", "cov"), ("same",)),
    **dict.fromkeys(("pow", "repeat"), (2,)),
    "take": ([0],),
}


def unit_of(value):
    if isinstance(value, xr.DataArray):
        value = value.data
    if isinstance(getattr(value, "dtype", None), pint_pandas.PintType):
        return value.dtype.units
    return value.units if isinstance(value, pint.Quantity) else None


@pytest.mark.parametrize(
    ("section", "make", "least"),
    [
        ("pandas.Series", lambda: pd.Series(VALUES, dtype="pint[m]"), 35),
        (
            "xarray.DataArray",
            lambda: xr.DataArray(pint_xarray.unit_registry.Quantity(VALUES, "m")),
            20,
        ),
    ],
)
def test_methods_agree_with_pint(catalogue, section, make, least):
    compared, faults = [], []
    metres = Argument((Operand(catalogue.read("m").unit),))
    for key in libraries.table():
        owner, _, name = key.rpartition(".")
        if owner != section or name.startswith(("to_", "plot", "hist", "info")):
            continue
        given = GIVEN.get(name, ("dim_0",) if name == "diff" and "xarray" in key else ())
        try:
            with warnings.catch_warnings(action="error"):
                theirs = unit_of(
                    getattr(make(), name)(*(make() if v == "same" else v for v in given))
                )
        except Exception:
            continue  # it needs other arguments, or pint does not support it
        others = [metres if v == "same" else Argument((), constant=2) for v in given]
        try:
            ours = result_of(
                name, libraries.parse_rule(libraries.table()[key]), [metres, *others]
            ).single
        except Problem:
            continue  # such as cumprod, whose items would have different units
        if theirs is not None and ours and ours[0] is not None:
            powers = (1 * theirs).unit_items()
            text = " ".join(f"{base}^({Fraction(power)})" for base, power in powers)
            compared.append(name)
            faults += [name] * (catalogue.read(text or "1").unit != ours[0])
    assert faults == []
    assert len(compared) >= least


def test_constants_have_the_units_that_codata_gives_them(catalogue):
    by_value = defaultdict(list)  # a relationship has the number of a constant, in another unit
    for value, unit, _ in scipy.constants.physical_constants.values():
        by_value[value].append(unit)
    compared = 0
    for key, text in libraries.library_of("scipy").constants.items():
        listed = by_value[getattr(scipy.constants, key.rpartition(".")[2])]
        if listed and not text.startswith("one "):
            assert any(
                catalogue.read(one).unit.fits(catalogue.read(text).unit) for one in listed
            ), key
            compared += 1
    assert compared > 25


X, Y = np.array([0.5, 1.0, 2.0, 3.0, 4.0]), np.array([1.0, 3.0, 2.0, 5.0, 4.0])


def curve(a, b):
    return lambda x: b * ((x / a - 1.5) ** 2 - 1)


# pint has none of these. But a result in m^p s^q grows by a^p b^q when its inputs grow by a and b.
@pytest.mark.parametrize(
    ("key", "given", "compute"),
    [
        ("integrate.trapezoid", "sm", lambda a, b: integrate.trapezoid(b * Y, a * X)),
        ("integrate.simpson", "sm", lambda a, b: integrate.simpson(b * Y, x=a * X)),
        (
            "integrate.cumulative_trapezoid",
            "sm",
            lambda a, b: integrate.cumulative_trapezoid(b * Y, a * X)[-1],
        ),
        ("integrate.quad", "fmm", lambda a, b: integrate.quad(curve(a, b), a, 2 * a)[0]),
        (
            "integrate.fixed_quad",
            "fmm",
            lambda a, b: integrate.fixed_quad(curve(a, b), a, 2 * a)[0],
        ),
        ("optimize.brentq", "fmm", lambda a, b: optimize.brentq(curve(a, b), a, 4 * a)),
        ("optimize.newton", "fm", lambda a, b: optimize.newton(curve(a, b), 3 * a)),
        ("optimize.fminbound", "fmm", lambda a, b: optimize.fminbound(curve(a, b), a, 4 * a)),
        (
            "interpolate.pchip_interpolate",
            "msm",
            lambda a, b: interpolate.pchip_interpolate(a * X, b * Y, a * 1.5),
        ),
        (
            "interpolate.curve.__call__",
            "msm",
            lambda a, b: interpolate.CubicSpline(a * X, b * Y)(a * 1.5),
        ),
        (
            "interpolate.curve.integrate",
            "msmm",
            lambda a, b: interpolate.CubicSpline(a * X, b * Y).integrate(a, 2 * a),
        ),
    ],
)
def test_scipys_results_scale_as_their_units_say(catalogue, key, given, compute):
    units = {name: Operand(catalogue.read(name).unit) for name in "ms"}
    function = Argument((), maps=(units["m"], units["s"]))
    arguments = [function if name == "f" else Argument((units[name],)) for name in given]
    rule = libraries.parse_rule(libraries.table()[f"scipy.{key}"])
    result = result_of(key, rule, arguments)
    powers = dict((*result.single, *result.items)[0].dimension)
    expected = 3.0 ** powers.get("m", 0) * 7.0 ** powers.get("s", 0)
    assert compute(3.0, 7.0) / compute(1.0, 1.0) == pytest.approx(expected, rel=1e-4)
