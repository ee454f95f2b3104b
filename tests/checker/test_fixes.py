"""A fix is data. Applied, it gives code that checks clean and computes the right value."""

import math
import runpy
from copy import copy
from pathlib import Path

import numpy as np
import pytest

from measurand._project.documents import Document
from measurand._project.fixes import proved
from measurand._reports.channel import RECORD
from measurand._reports.report import Edit

from fixing import applied, checked
from support import CONFIG, error_lines, installed, run, write

TOP = '''\
"""Größen."""

from __future__ import annotations

import colorsys
import math
from typing import Literal

import numpy as np

from measurand import Quantity
from measurand.aliases import Celsius, Degrees, Feet, Kelvin, Meters, Millimeters

Array = np.typing.NDArray[np.float64]
Area = Quantity[Literal["cm²"]]
Insulation = Quantity[Literal["h ft^2 degF/BTU"]]
Resistance = Quantity[Literal["m^2 K/W"]]
InFeet = Quantity[Literal["ft"], Array]
InMeters = Quantity[Literal["m"], Array]

def same(x: Meters) -> Meters:
    return x

def fill(out: InMeters) -> InMeters:
    return out

'''
ARRAYS = [np.array([1.0]), np.array([10.0])]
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
    # mypy's positions leave out brackets.
    ("(h: Feet) -> Meters", "return (h + h) - h", [10], 3.048),
    ("(h: Feet) -> Meters", "return ((h + h)) + (h - (h))", [5], 3.048),
    ("(h: Feet) -> Meters", "return(h) + (h)", [5], 3.048),
    ("(h: Feet) -> Meters", "return (  # (\n        h\n    ) + (h  # )\n    )", [5], 3.048),
    ("(h: Feet) -> Meters", "return -(h + h)", [5], -3.048),
    ("(h: Feet) -> Meters", "return (h) if h else (h + h)", [10], 3.048),
    ("(h: Feet) -> Meters", "return (h + h).real", [5], 3.048),
    ("(h: Feet) -> Meters", "return same(y := h)", [10], 3.048),
    ("(h: Feet) -> Meters", "return sum(same(y) for y in [h])", [10], 3.048),
    ("(h: Feet, x: Meters) -> Meters", "return max(x, *[x], (h) + h)", [5, 1], 3.048),
    (
        "(h: Feet) -> Meters",
        "if not h: raise OSError\n    elif h: return h\n    else: raise OSError",
        [10],
        3.048,
    ),
    ("(h: Feet, x: Meters) -> str", 'return "{:.3f}".format(h + x)', [10, 1], "4.048"),
    ("(a: Degrees) -> float", "return a // -90", [180], -2),
    # What is written to stays as it is.
    ("(x: InMeters, h: InFeet) -> InMeters", "np.copyto(x, h); return x", ARRAYS, [3.048]),
    ("(x: InMeters, h: InFeet) -> InMeters", "np.copyto(src=h, dst=x); return x", ARRAYS, [3.048]),
    ("(x: InMeters, h: InFeet) -> InMeters", "np.put(x, [0], h); return x", ARRAYS, [3.048]),
    ("(x: InMeters, h: InFeet) -> InMeters", "x.put([0], h); return x", ARRAYS, [3.048]),
    ("(x: InMeters, h: InFeet) -> InMeters", "x.fill(h[0]); return x", ARRAYS, [3.048]),
    ("(x: InMeters, h: InFeet) -> InMeters", "np.putmask(x, x > 0, h); return x", ARRAYS, [3.048]),
    ("(x: InMeters, h: InFeet) -> InMeters", "np.place(x, x > 0, h); return x", ARRAYS, [3.048]),
    (
        "(x: InMeters, h: InFeet) -> InMeters",
        "np.fill_diagonal(x[None], h); return x",
        ARRAYS,
        [3.048],
    ),
    ("(x: InMeters, h: InFeet) -> InMeters", "np.add.at(x, [0], h); return x", ARRAYS, [4.048]),
    ("(x: InMeters, h: InFeet) -> InMeters", "np.add(x, h, out=x); return x", ARRAYS, [4.048]),
    ("(x: InMeters, h: InFeet) -> InMeters", "np.add(x, h, x); return x", ARRAYS, [4.048]),
    ("(x: InMeters, h: InFeet) -> InMeters", "x[:] = h; return x", ARRAYS, [3.048]),
    ("(x: InMeters, h: InFeet) -> InMeters", "return fill(h + h)", ARRAYS, [6.096]),
    ("(x: InMeters, h: InFeet) -> Meters", "return same(h[0])", ARRAYS, 3.048),
    ("(a: Degrees) -> list[float]", "xs = [0.5]; xs.append(a); return xs", [180], [0.5, math.pi]),
    ("(a: Degrees) -> None", "total = 1.5\n    total += a", [1], None),
    ("(x: Meters) -> None", "total = 1.5\n    total += x / math.pi * x * x * x * x", [1], None),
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
    ("(d: Millimeters, k: float) -> None", "k + d / 1000"),
    ("(d: Millimeters) -> None", "total = 1.5\n    total += d / 1000"),
    ("(h: InFeet) -> None", "fill(h)"),
    ("(h: InFeet) -> None", "fill(out=h[1:])"),
    ("(h: InFeet) -> None", "fill(h.ravel())"),
    ("(h: InFeet, x: InMeters) -> None", "np.abs(h, out=x)"),
    ("(h: InFeet, plain: Array) -> None", "np.copyto(plain, h)"),
    ("(h: Feet, x: Meters) -> None", "(total) = 1.5\n    total += x"),
    ("(a: Degrees) -> None", "colorsys.hsv_to_rgb(a, 1, 1)"),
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
    assert function(*map(copy, arguments)) == pytest.approx(expected)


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


@pytest.mark.parametrize(
    ("marked", "code", "expected"),
    [
        ("y = («a - b) / t»", "f(value)", "y = f((a - b) / t)"),
        ("y = a / «2.0»", "value * u.m", "y = a / (2.0 * u.m)"),
        ("y = «2.0» ** 2", "value * u.m", "y = (2.0 * u.m) ** 2"),
        ("y = -«x»", "value * u.m", "y = -(x * u.m)"),
        ("y = «a + b»", "value / 3", "y = (a + b) / 3"),
        ("y = «a + b» < c", "value + 3", "y = a + b + 3 < c"),
        ("y = «a, b»", "f(value)", "y = f((a, b))"),
        ("g(«x for x in y»)", "f(value, 1)", "g(f((x for x in y), 1))"),
        ("g(«y := x»)", "value * 2", "g((y := x) * 2)"),
        ("g(*«x»)", "f(value)", "g(*f(x))"),
        ("é = «é»", "f(value)", "é = f(é)"),
        ("@g(«x»)\ndef h(): ...", "f(value)", "@g(f(x))\ndef h(): ..."),
        ("if a:\r\n\tb = 1; c = «x»\r\n", "f(value)", "if a:\r\n\tb = 1; c = f(x)\r\n"),
        ("«x» = 0", "value: T", "x: T = 0"),
        ("«x» = y = 0", "value: T", None),
        ("«x» += 1", "f(value)", None),
        ("g(«*x»)", "f(value)", None),
        ("g(a, out=«x»)", "f(value)", None),
        ("y = a * «b + c»", "f(value)", None),
        ("match a:\n case «2.0»: ...", "value * u.m", None),
        ("y = «x» $", "f(value)", None),
    ],
)
def test_a_draft_is_proved(marked, code, expected):
    def position(mark):
        lines = marked.partition(mark)[0].replace("«", "").split("\n")
        return len(lines), len(lines[-1])

    source = marked.replace("«", "").replace("»", "")
    fix = proved(Document(Path("a.py"), source), (Edit(position("«"), position("»"), code),))
    assert (applied(source, [[edit._asdict() for edit in fix]]) if fix else None) == expected


def test_a_library_with_no_rules_gets_no_conversion(tmp_path):
    library = "def deg2rad(x: float | list[float]) -> float: ...\n"
    library += "def total(x: list[float]) -> float: ...\n"
    library += "class Turn:\n    def __call__(self, x: float) -> None: ...\n"
    library += "    def __init__(self, x: float = 0) -> None: ...\n"
    library += "    def by(self, x: float) -> None: ...\nturn: Turn\n"
    calls = ["deg2rad(a)", "deg2rad(x=-a)", "total([a])", "total([x for x in [a]])", "Turn()(a)"]
    calls += ["turn(a)", "Turn().by(a)", "Turn(a)"]
    source = "import arrays\nfrom measurand.aliases import Degrees\ndef f(a: Degrees) -> None:\n"
    source += "".join(f"    arrays.{call}\n" for call in calls)
    files = {"site-packages/arrays/__init__.pyi": library, "a.py": source}
    write(tmp_path, {"pyproject.toml": f'{CONFIG}mypy_path = "site-packages"\n', **files})
    reports = checked(tmp_path, "a.py")
    assert len(reports) == len(calls)
    for report in reports:
        assert not report["fix"] and 'magnitude(value, "deg")' in report["hint"], report


def test_plain_mypy_prints_no_record(trial):
    assert error_lines(trial[2])
    assert RECORD not in trial[2].stdout
