"""Rows against the real functions: their signatures, and how their results scale.

A result in m^p s^q grows by a^p b^q when the lengths that go in grow by a, and the times by b.
"""

import inspect
import pydoc
import statistics
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import integrate, interpolate, signal, stats
from scipy.spatial.transform import Rotation

from measurand._algebra.unit import ONE
from measurand._rules import libraries
from measurand._rules.binding import Argument, bind
from measurand._rules.functions import result_of
from measurand._rules.operands import Operand
from measurand._rules.signatures import parse_rule

GROWTH = {"m": 3.0, "s": 7.0}
X, Y = np.random.default_rng(1).uniform(1, 2, (2, 256))
KNOTS = np.array([0.5, 1.0, 2.0, 3.0, 4.0])
B, A = signal.butter(2, 0.2)
SOS = signal.butter(2, 0.2, output="sos")


class In(NamedTuple):
    value: object
    unit: str


LENGTHS, TIMES, RATE = In(X, "m"), In(Y, "s"), In(10.0, "1/s")
LENGTH, SPREAD, CUTOFF = In(1.5, "m"), In(0.3, "m"), In(2.0, "1/s")


def rule_of(key):
    return parse_rule(libraries.table()[key])


def growth(unit):
    return np.prod([GROWTH[base] ** float(power) for base, power in unit.dimension])


def compare(catalogue, key, function, given, named, leading=()):
    def unit(item):
        return catalogue.read(item.unit).unit

    def argument(item, name=None):
        if isinstance(item, In):
            return Argument((Operand(unit(item)),), name, flag="other")
        return Argument((), name, flag=str(item))

    def compute(is_scaled):
        def value(item):
            if not isinstance(item, In):
                return item
            return item.value * growth(unit(item)) if is_scaled else item.value

        return function(*map(value, given), **{name: value(one) for name, one in named.items()})

    positional = leading or given
    arguments = [*map(argument, positional), *(argument(one, name) for name, one in named.items())]
    result = result_of(key, rule_of(key), arguments)
    before, after = compute(False), compute(True)
    if result.fields:
        fields = [name.removeprefix(".") for name in result.fields]
        before, after = ([getattr(one, name) for name in fields] for one in (before, after))
    elif not result.items:
        before, after = [before], [after]
    units = result.items or result.single or (ONE,)
    assert any(units)
    for one, small, large in zip(units, before, after, strict=True):
        if one is not None:
            np.testing.assert_allclose(large, np.multiply(small, growth(one)), 1e-6, 1e-9)


def row(names, *given, **named):
    module, _, names = names.rpartition(".")
    return [pytest.param(f"{module}.{name}", given, named, id=name) for name in names.split()]


@pytest.mark.parametrize(
    ("key", "given", "named"),
    [
        *row("scipy.signal.butter bessel iirfilter", 2, CUTOFF, btype="low", fs=RATE),
        *row("scipy.signal.cheby1 cheby2", 2, 3, CUTOFF, fs=RATE),
        *row("scipy.signal.ellip", 2, 3, 40, CUTOFF, fs=RATE),
        *row("scipy.signal.iirnotch iirpeak", CUTOFF, 30, RATE),
        *row("scipy.signal.buttord cheb1ord cheb2ord", CUTOFF, In(3.0, "1/s"), 3, 40, fs=RATE),
        *row("scipy.signal.firwin", 9, CUTOFF, width=CUTOFF, fs=RATE),
        *row("scipy.signal.freqz", B, A, fs=RATE),
        *row("scipy.signal.sosfreqz", SOS, fs=RATE),
        *row("scipy.signal.lfilter filtfilt", B, A, LENGTHS),
        *row("scipy.signal.lfilter", B, A, LENGTHS, zi=In(X[:2], "m")),
        *row("scipy.signal.sosfilt sosfiltfilt", SOS, LENGTHS),
        *row("scipy.signal.savgol_filter", LENGTHS, 5, 2, mode="constant", cval=LENGTH),
        *row("scipy.signal.savgol_filter", LENGTHS, 5, 2, 1, In(0.1, "s")),
        *row("scipy.signal.savgol_filter", LENGTHS, 5, 2, 2, In(0.1, "s")),
        *row("scipy.signal.medfilt wiener detrend hilbert", LENGTHS),
        *row("scipy.signal.wiener", LENGTHS, 3, In(0.01, "m^2")),
        *row("scipy.signal.decimate resample", LENGTHS, 4),
        *row("scipy.signal.resample", LENGTHS, 4, TIMES),
        *row("scipy.signal.resample_poly", LENGTHS, 2, 3, cval=LENGTH),
        *row("scipy.signal.convolve fftconvolve oaconvolve correlate", LENGTHS, TIMES),
        *row("scipy.signal.periodogram welch spectrogram stft", LENGTHS, RATE),
        *row("scipy.signal.periodogram welch spectrogram", LENGTHS, RATE, scaling="spectrum"),
        *row("scipy.signal.csd coherence", LENGTHS, TIMES, RATE, nperseg=32),
        *row("scipy.signal.csd", LENGTHS, TIMES, RATE, scaling="spectrum"),
        *row("scipy.signal.find_peaks", LENGTHS, LENGTH, In(0.1, "m"), 2, SPREAD),
        *row("scipy.ndimage.gaussian_filter gaussian_filter1d", LENGTHS, 2),
        *row("scipy.ndimage.uniform_filter median_filter", LENGTHS, 3, cval=LENGTH),
        *row("scipy.ndimage.uniform_filter1d maximum_filter1d minimum_filter", LENGTHS, 3),
        *row("scipy.fft.fft ifft rfft irfft hfft fftn dct idct dst fftshift", LENGTHS),
        *row("scipy.fft.fftfreq rfftfreq", 8, In(0.1, "s")),
        *row("scipy.stats.gmean hmean sem iqr median_abs_deviation mode describe", LENGTHS),
        *row("scipy.stats.zscore skew kurtosis variation rankdata", LENGTHS),
        *row("scipy.stats.tmean tstd tsem tvar", LENGTHS, In(np.array([1.2, 1.8]), "m")),
        *row("scipy.stats.tmin tmax", LENGTHS, LENGTH),
        *row("scipy.stats.trim_mean trimboth trim1 scoreatpercentile", LENGTHS, 0.1),
        *row("scipy.stats.percentileofscore", LENGTHS, LENGTH),
        *row("scipy.stats.linregress theilslopes", TIMES, LENGTHS),
        *row("scipy.stats.pearsonr", TIMES, LENGTHS),
        *row("scipy.stats.circmean circstd circvar", LENGTHS, In(4.0, "m")),
        *row("scipy.stats.circstd", LENGTHS, In(4.0, "m"), normalize=True),
        *row("numpy.histogram", LENGTHS, density=1),
        *row("scipy.stats.norm.cdf sf logcdf pdf", LENGTHS, LENGTH, SPREAD),
        *row("scipy.stats.norm.ppf isf interval", 0.9, LENGTH, SPREAD),
        *row("scipy.stats.norm.fit", LENGTHS),
        *row(
            "scipy.interpolate.pchip_interpolate krogh_interpolate barycentric_interpolate",
            *(In(KNOTS, "s"), In(X[:5], "m"), In(1.5, "s")),
            der=1,
        ),
        *row("statistics.NormalDist", LENGTH, SPREAD),
        *row("statistics.NormalDist.from_samples", LENGTHS),
    ],
)
def test_functions(catalogue, key, given, named):
    compare(catalogue, key, pydoc.locate(key), given, named)


def on_a_curve(name):
    return lambda xi, yi, **named: getattr(interpolate.KroghInterpolator(xi, yi), name)(**named)


def weighted(name):
    return lambda x, weights: getattr(xr.DataArray(x).weighted(xr.DataArray(weights)), name)()


@pytest.mark.parametrize(
    ("key", "function", "given", "named", "fields"),
    [
        *(
            (
                "scipy.interpolate.polynomial.derivative",
                on_a_curve("derivative"),
                (In(KNOTS, "s"), In(X[:5], "m")),
                {"x": In(1.5, "s"), "der": order},
                (),
            )
            for order in range(3)
        ),
        *(
            (f"xarray.weighted.{name}", weighted(name), (LENGTHS, TIMES), {}, fields)
            for name, fields in {
                **dict.fromkeys(("mean", "std", "var"), (LENGTHS,)),
                **dict.fromkeys(("sum", "sum_of_squares"), (LENGTHS, TIMES)),
                "sum_of_weights": (TIMES,),
            }.items()
        ),
        *(
            (
                f"{section}.{name}",
                lambda centre, x, make=make, name=name: getattr(make(centre, centre), name)(x),
                (LENGTH, value),
                {},
                (),
            )
            for section, make, inverse in (
                ("statistics.normal", statistics.NormalDist, "inv_cdf"),
                ("scipy.stats.distribution", stats.norm, "ppf"),
            )
            for name, value in (("cdf", SPREAD), ("pdf", SPREAD), (inverse, 0.9))
        ),
        (
            "scipy.spatial.transform.Rotation.apply",
            Rotation.from_euler("z", 1).apply,
            (In(X[:3], "m"),),
            {},
            (),
        ),
    ],
)
def test_methods(catalogue, key, function, given, named, fields):
    compare(catalogue, key, function, given, named, fields)


def test_a_solved_state_has_the_units_of_the_span_and_of_the_start(catalogue):
    def solve(a, b):
        found = integrate.solve_ivp(lambda t, y: -y / b, (0, b), [a], rtol=1e-9, atol=1e-12 * a)
        return found.t[-1], found.y[0, -1]

    m, s, speed = (Operand(catalogue.read(text).unit) for text in ("m", "s", "m/s"))
    arguments = [Argument((), maps=(s, m, speed)), Argument((s,)), Argument((m,))]
    result = result_of("solve_ivp", rule_of("scipy.integrate.solve_ivp"), arguments)
    ratios = np.divide(solve(GROWTH["m"], GROWTH["s"]), solve(1.0, 1.0))
    assert list(ratios) == pytest.approx(list(map(growth, result.items)))


def codes(key):
    return [code for case in rule_of(key).cases for code in case.values]


@pytest.mark.filterwarnings("ignore:.*deprecated")
@pytest.mark.parametrize(
    ("key", "seconds"),
    [
        ("pandas.to_timedelta", lambda code: pd.to_timedelta(1, code).value / 1e9),
        ("pandas.to_datetime", lambda code: pd.to_datetime(1, unit=code).value / 1e9),
        ("numpy.timedelta64", lambda code: np.timedelta64(1, code) / np.timedelta64(1, "s")),
    ],
)
def test_a_time_code_means_the_unit_that_the_row_needs(catalogue, key, seconds):
    for code in codes(key):
        (needed, _), _ = bind(rule_of(key), [Argument(()), Argument((), "unit", flag=code)])
        assert float(needed.unit.scale) == pytest.approx(seconds(code)), code


@pytest.mark.parametrize("name", ["differentiate", "integrate", "cumulative_integrate"])
def test_calculus_along_times(catalogue, name):
    key = f"xarray.DataArray.{name}"
    times = np.array(["2020-01-01", "2020-01-15"], "datetime64[ns]")
    method = getattr(xr.DataArray([1.0, 2.0], {"time": times}), name)
    metres = Argument((Operand(catalogue.read("m").unit),))
    for code in codes(key):
        result = result_of(name, rule_of(key), [metres, Argument((), "datetime_unit", flag=code)])
        value, in_seconds = (method("time", datetime_unit=one).max() for one in (code, "s"))
        assert float(value) * float(result.single[0].scale) == pytest.approx(float(in_seconds))


def test_a_function_lends_its_rule_to_no_method_that_arrays_lack():
    for name in {key.removeprefix("numpy.") for key in libraries.table()}:
        packages = {entry.key.split(".")[0] for entry in libraries.members(None, name, "rules")}
        if f"numpy.{name}" in libraries.table() and packages & {"pandas", "xarray"}:
            assert ("numpy" in packages) == hasattr(np.ndarray, name), name


def test_rotations_take_radians_unless_told_otherwise():
    turn = Rotation.from_euler("z", 90, degrees=True)
    assert turn.approx_equal(Rotation.from_rotvec([0, 0, np.pi / 2]))
    assert turn.magnitude() == pytest.approx(np.pi / 2)
    assert [turn.as_euler("zyx", True)[0], turn.as_rotvec(True)[2]] == pytest.approx([90, 90])


def real_parameters(key):
    try:
        found = inspect.signature(pydoc.locate(key)).parameters.values()
    except (TypeError, ValueError):
        return None  # a method of a window or of an object, or a function written in C
    return [item for item in found if item.name != "self"]


# An accessor, and methods whose stubs spell out what they take as *args.
UNLIKE = ("pandas.Series.plot", "xarray.DataArray.plot", "scipy.stats.norm.")
KEYS = [
    key
    for key in libraries.table()
    if key.startswith(("scipy.", "pandas.", "xarray.")) and not key.startswith(UNLIKE)
]


@pytest.mark.parametrize("key", [key for key in KEYS if real_parameters(key)])
def test_parameters_are_the_librarys_own_in_its_order(key):
    ours = [item for item in rule_of(key).parameters if item.names not in (("self",), ("**",))]
    for real, parameter in zip(real_parameters(key), ours, strict=False):
        if parameter.variadic or real.kind is not real.POSITIONAL_OR_KEYWORD:
            break
        assert parameter.is_keyword or real.name in parameter.names
