"""A fix is data. Applied, it gives code that checks clean and computes the right value."""

import runpy

import pytest

from measurand._reports.channel import RECORD

from fixing import applied, checked
from support import CONFIG, error_lines, installed, run, write

TOP = '''\
"""Größen."""

from __future__ import annotations

import math
import typing

import measurand
from measurand.aliases import Celsius, Degrees, Feet, Kelvin, Meters, Millimeters

Area = measurand.Quantity[typing.Literal["cm²"]]
Insulation = measurand.Quantity[typing.Literal["h ft^2 degF/BTU"]]
Resistance = measurand.Quantity[typing.Literal["m^2 K/W"]]

'''
# A signature, a body with one mistake, the arguments, and the result once it is fixed.
FIXED = [
    ("(h: Feet) -> Meters", "return h", [10], 3.048),
    ("(h: Feet) -> Meters", "return max(h,  # Größe\n        h)", [10], 3.048),
    ("(h: Feet, x: Meters) -> Meters", "return h + x", [10, 1], 4.048),
    ("(h: Feet, x: Meters) -> Feet", "return h - x", [10, 0.3048], 9),
    ("(h: Feet, x: Meters) -> Feet", "y: Feet = 2 * (h + h - x)\n    return y", [10, 0.3048], 38),
    ("(h: Feet, x: Meters) -> Meters", "x += h\n    return x", [10, 1], 4.048),
    ("(h: Feet, x: Meters) -> Meters", "return max(h, x)", [10, 1], 3.048),
    ("(h: Feet) -> list[Meters]", "return [-h]", [10], [-3.048]),
    ("(t: Celsius) -> Kelvin", "return t", [20], 293.15),
    ("(a: Degrees) -> float", "return math.sin(a)", [30], 0.5),
    ("(a: Degrees) -> bool", "return a > 90", [100], True),
    ("(a: Degrees) -> Degrees", "return a % 360", [370], 10),
    ("(r: Insulation) -> Resistance", "return r", [10], 1.761101837),
    ("(h: Feet, x: Meters) -> Area", "return h * x", [10, 1], 30480),
    ("(x: Meters, k: float) -> Meters", "return x + k", [1, 2], 3),
    ("(a: Degrees) -> None", "total = 0.0\n    total += a", [1], None),
    ("(x: Meters) -> None", "total = 0.0\n    total += x / math.pi * x * x * x * x", [1], None),
]
# The note is there, but no edit is safe.
LEFT = [
    ("(h: Feet, k: float) -> Meters", "return h * k"),
    ("(h: Feet) -> Meters", "return round(h * 0.31)"),
    ("(hs: list[Feet]) -> list[Meters]", "return hs"),
    ("(h: Feet | None) -> Meters | None", "return h"),
    ("(h: Feet, x: Meters) -> str", 'return f"{h + x}"'),
    ("(h: Feet, convert: bool) -> Meters", "return h"),
    ("(a: Degrees) -> bool", "u = 1.0\n    return a > 90"),
    ("(x: Meters, d: Millimeters) -> bool", "return x > d / 100"),
]


@pytest.fixture(scope="module")
def trial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fixes")
    files = {
        f"{kind}{number}.py": f"{TOP}def function{signature}:\n    {body}\n"
        for kind, cases in (("fixed", FIXED), ("left", LEFT))
        for number, (signature, body, *_) in enumerate(cases)
    }
    write(folder, {"pyproject.toml": CONFIG, **files})
    before = checked(folder)
    assert sorted(report["file"] for report in before) == sorted(files)
    fixes = {report["file"]: report["fix"] for report in before}
    write(folder, {name: applied(files[name], [fix]) for name, fix in fixes.items() if fix})
    return folder, fixes, run("mypy", ".", cwd=folder)


@pytest.mark.parametrize("number", range(len(FIXED)), ids=lambda n: FIXED[n][1])
def test_the_fixed_code_is_clean_and_right(trial, number):
    folder, _, after = trial
    name, (*_, arguments, expected) = f"fixed{number}.py", FIXED[number]
    assert name not in after.stdout, (folder / name).read_text("utf-8")
    function = runpy.run_path(folder / name)["function"]
    assert function(*arguments) == pytest.approx(expected)


@pytest.mark.parametrize("number", range(len(LEFT)), ids=lambda n: LEFT[n][1])
def test_no_fix_is_given_where_none_is_safe(trial, number):
    assert trial[1][f"left{number}.py"] is None


def test_code_that_is_not_ascii_gets_a_fix_where_the_columns_are_right(tmp_path):
    source = f"{TOP}def function(ω: Feet) -> Meters:\n    é = ω; return é\n"
    write(tmp_path, {"a.py": source})
    has_native_parser = installed("mypy") >= (2, 5)
    if has_native_parser:
        assert [report["fix"] for report in checked(tmp_path)] == [None]
    (report,) = checked(tmp_path, *["--no-native-parser"] * has_native_parser)
    write(tmp_path, {"a.py": applied(source, [report["fix"]])})
    assert runpy.run_path(tmp_path / "a.py")["function"](10) == pytest.approx(3.048)


def test_plain_mypy_prints_no_record(trial):
    assert error_lines(trial[2])
    assert RECORD not in trial[2].stdout
