import json
import pickle
import subprocess
import sys
from typing import Annotated, Generic, Literal as L, TypeVar, get_type_hints

import numba
import numpy as np
import numpy.typing as npt
import pydantic
import pytest

from measurand import ZERO, Div, Quantity, Unit, factor, magnitude, quantity, units as u
from measurand.aliases import Feet, Meters, Seconds

U = TypeVar("U", bound=Unit)
V = TypeVar("V")


def test_values_are_plain():
    speed = 3 * u.km / u.h
    array = np.ones(2)
    assert type(speed) is type(ZERO) is float
    assert pickle.loads(pickle.dumps(speed)) == json.loads(json.dumps(speed)) == 3.0
    assert quantity(array, "m") is magnitude(array, "m") is array


def test_annotations_are_their_value_types():
    def function(x: Meters, n: Quantity[L["ms"], int], any_unit: Quantity[Div[U, L["s"]]]): ...

    assert get_type_hints(function) == {"x": float, "n": int, "any_unit": float}
    assert Meters == Annotated[float, L["m"]]


def test_generic_aliases_take_their_arguments():
    def function(
        a: Quantity[U][L["m"]],
        b: Quantity[Div[U, L["s"]], V][L["m"], int],
        c: list[Quantity[U]][L["m"]],
    ): ...

    assert get_type_hints(function) == {"a": float, "b": int, "c": list[float]}


def test_quantity_cannot_be_instantiated_or_misindexed():
    with pytest.raises(TypeError, match="only an annotation"):
        Quantity(1.0, "m")
    with pytest.raises(TypeError, match="a unit and"):
        Quantity[L["m"], float, float]


def test_pydantic_validates_plain_floats():
    class Reading(pydantic.BaseModel, Generic[U]):
        value: Quantity[U]
        time: Seconds

    assert Reading[L["m"]](value="2.5", time=1).model_dump() == {"value": 2.5, "time": 1.0}
    with pytest.raises(pydantic.ValidationError):
        Reading[L["m"]](value="far", time=1)


def test_imports_are_light_until_a_conversion_needs_the_catalogue():
    code = """
import sys
import measurand, measurand.aliases, measurand.constants, measurand.units
heavy = ("mypy", "numpy", "measurand._catalogue")
print([name for name in heavy if name in sys.modules])
measurand.convert(1.0, "ft", "m")
print([name for name in heavy if name in sys.modules])
"""
    output = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert output.splitlines() == ["[]", "['measurand._catalogue']"]


def test_a_kernel_compiles_to_the_same_code_with_units_as_without():
    to_meters = factor("ft", "m")

    def with_units(heights: Quantity[L["ft"], npt.NDArray[np.float64]], floor: Feet) -> Seconds:
        total = 0 * u.s
        for height in heights:
            total += np.sqrt(2 * (height - floor) * to_meters / (9.81 * u.m / u.s**2))
        return total

    def without(heights, floor):
        total = 0.0
        for height in heights:
            total += np.sqrt(2 * (height - floor) * 0.3048 / 9.81)
        return total

    def float_operations(kernel):
        (code,) = kernel.inspect_llvm().values()
        return [code.count(f" {name} ") for name in ("fmul", "fdiv", "fadd", "fsub")]

    heights = np.linspace(10.0, 100.0, 50)
    kernels = [numba.njit(function) for function in (with_units, without)]
    assert kernels[0](heights, 5.0) == kernels[1](heights, 5.0)
    assert float_operations(kernels[0]) == float_operations(kernels[1])
    assert sum(float_operations(kernels[0])) > 0
