"""The table of library rules, against the real signatures and against what astropy computes."""

import cmath
import inspect
import math
import pydoc
import statistics
import warnings
from contextlib import suppress
from fractions import Fraction

import astropy.units as apu
import numpy as np
import pytest
from pint.facets.numpy import numpy_func

from measurand._algebra.unit import ONE
from measurand._rules.binding import Argument
from measurand._rules.functions import result_of
from measurand._rules.libraries import table
from measurand._rules.operands import Operand
from measurand._rules.problems import Problem
from measurand._rules.signatures import parse_rule

NUMPY = [key for key in table() if key.startswith("numpy.") and callable(pydoc.locate(key))]
VARIABLES = {"U@": "m", "P@": "m", "dP@": "m", "V@": "s", "Q@": "s", "dQ@": "s", "W@": "kg"}
VECTOR, MATRIX = np.array([1.0, 2.0, 4.0]), np.array([[2.0, 1.0], [1.0, 3.0]])
# Values for the parameters that take no unit, or that need a shape of their own.
SAMPLES = {
    "condition": VECTOR > 1,
    "q": 0.5,
    "obj": 0,
    "indices": [0],
    "pad_width": 1,
    "shape": 3,
    "n": 2,
}
# Where astropy differs on purpose.
DIFFERENT = {
    "numpy.ones_like": "astropy keeps the unit; pint and measurand give ones that are plain",
    "numpy.full_like": "astropy converts to the array's unit; at run time only the fill counts",
}


def test_every_rule_parses():
    assert all(parse_rule(text).parameters or text.startswith("->") for text in table().values())


@pytest.mark.parametrize("module", [math, cmath, statistics])
def test_whole_modules_are_covered(module):
    public = getattr(module, "__all__", [name for name in dir(module) if name[0] != "_"])
    functions = {name for name in public if callable(getattr(module, name))} - {"StatisticsError"}
    assert not {name for name in functions if f"{module.__name__}.{name}" not in table()}


def test_every_ufunc_and_all_that_pint_handles_is_covered():
    ufuncs = {item.__name__ for item in vars(np).values() if isinstance(item, np.ufunc)}
    handled = {*numpy_func.HANDLED_FUNCTIONS, *numpy_func.HANDLED_UFUNCS}
    wanted = {name.replace("lib.stride_tricks.", "") for name in ufuncs | handled}
    assert not {name for name in wanted if f"numpy.{name}" not in table()}


@pytest.mark.parametrize("key", [key for key in NUMPY if "ndarray" not in key])
def test_parameters_are_numpys_own_in_numpys_order(key):
    try:
        real = list(inspect.signature(pydoc.locate(key)).parameters.values())
    except ValueError:
        pytest.skip("no signature")
    positional = [item for item in real if item.kind != item.KEYWORD_ONLY]
    for position, parameter in enumerate(parse_rule(table()[key]).parameters):
        if parameter.is_keyword:
            break
        if parameter.variadic or any(item.kind == item.VAR_POSITIONAL for item in real):
            break
        if (
            position < len(positional)
            and positional[position].kind != inspect.Parameter.VAR_KEYWORD
        ):
            actual = positional[position]
            assert actual.kind == actual.POSITIONAL_ONLY or actual.name in parameter.names


def trial_calls(key, catalogue):
    """Calls with one, two, three... leading parameters filled, on vectors and on matrices."""
    rule = parse_rule(table()[key])
    for sample in (VECTOR, MATRIX):
        values, arguments = [], []
        for position, parameter in enumerate(rule.parameters):
            name = parameter.names[0]
            if parameter.second or parameter.is_keyword:
                break
            symbol = None
            if rule.outcome.operation and name in rule.outcome.operation:
                operator = rule.outcome.operation[1]
                symbol = "s" if position and operator in "*/" else "m"
                symbol = None if position and operator == "**" else symbol
            elif parameter.unit is None:
                symbol = None if name in SAMPLES else "kg"
            elif parameter.unit.variables:
                symbol = VARIABLES[parameter.unit.variables[0][0]]
            if (
                symbol is None
                and name not in SAMPLES
                and not (rule.outcome.operation and name == rule.outcome.operation[2])
            ):
                break
            value = sample * apu.Unit(symbol) if symbol else SAMPLES.get(name, 2)
            values.append(
                [value, value] if name in ("arrays", "tup") and not parameter.variadic else value
            )
            unit = catalogue.read(symbol).unit if symbol else ONE
            arguments.append(Argument((Operand(unit),), constant=None if symbol else 2))
            with suppress(Problem):  # as for `unwrap(metres)`, whose period is then in radians
                yield list(values), result_of(key, rule, arguments)


def test_results_agree_with_astropy(catalogue):
    compared, faults = set(), []
    for key in (key for key in NUMPY if ".ma." not in key):  # which astropy does not handle
        for values, result in trial_calls(key, catalogue):
            try:
                with warnings.catch_warnings(action="error"):
                    theirs = pydoc.locate(key)(
                        *(value.copy() if hasattr(value, "copy") else value for value in values)
                    )
            except Exception:
                continue  # these arguments do not suit it, or astropy does not support it
            is_tuple = isinstance(theirs, tuple) and result.items
            pairs = (
                zip(result.items, theirs, strict=False)
                if is_tuple
                else zip(result.single, [theirs], strict=False)
            )
            for ours, value in pairs:
                value = value[0] if isinstance(value, (list, tuple)) else value
                if ours is None or not isinstance(value, apu.Quantity) or key in DIFFERENT:
                    continue
                compared.add(key)
                powers = zip(value.unit.bases, value.unit.powers, strict=True)
                text = " ".join(
                    f"{base}^({Fraction(power).limit_denominator()})" for base, power in powers
                )
                if not catalogue.read(text or "1").unit.fits(ours):
                    faults.append(f"{key} with {len(values)} arguments: {value.unit}")
    assert not faults
    assert len(compared) > 170
