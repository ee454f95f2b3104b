"""The scanner's fixes, applied, scan clean and compute the right value."""

import json
import runpy

import pytest

from fixing import applied
from support import run, write

FIXED = [
    ("def f(alt_ft, height_m):\n    return alt_ft - height_m", [100, 3.048], 90),
    ("def f(alt_ft, height_m):\n    alt_ft += height_m\n    return alt_ft", [100, 3.048], 110),
    ("def f(alt_ft, height_m):\n    return height_m < alt_ft", [10, 5], False),
    ("def f(alt_ft):\n    height_m = alt_ft\n    return height_m", [10], 3.048),
    ("def g(length_km): return length_km\ndef f(length_m):\n    return g(length_m)", [500], 0.5),
    ("import math\ndef f(tilt_deg):\n    return math.sin(tilt_deg)", [30], 0.5),
    ("from math import sin\ndef f(tilt_deg):\n    return sin(tilt_deg)", [30], 0.5),
    ("import math\nsin = math.sin\ndef f(tilt_deg, math):\n    return sin(tilt_deg)", [30, 0], 0.5),
]
LEFT = [
    "def f(alt_ft, height_m):\n    return alt_ft * 2 - height_m",
    "def f(alt_ft, time_s):\n    return alt_ft - time_s",
    "def f(alt_ft, top_ft):\n    height_m = sorted([alt_ft, top_ft])",
    "def f(alt_ft):\n    levels = [alt_ft]\n    height_m = levels",
    "def f(alt_ft=None):\n    height_m = alt_ft",
    "def g(out_km): out_km[:] = 0\ndef f(buffer_m):\n    g(buffer_m)",
    "def g(out_km): out_km.fill(0)\ndef f(buffer_m):\n    g(buffer_m)",
    "def f(alt_ft, height_m):\n    return f'{alt_ft - height_m = }'",
    "def f(air_degC, air_degF):\n    return air_degC < air_degF",
]


@pytest.fixture(scope="module")
def trial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fixes")
    files = {f"fixed{n}.py": f"{case[0]}\n" for n, case in enumerate(FIXED)}
    files |= {f"left{n}.py": f"{source}\n" for n, source in enumerate(LEFT)}
    write(folder, files)
    lines = run("measurand", "scan", "-O", "json", cwd=folder).stdout.splitlines()
    fixes = {report["file"]: report["fix"] for report in map(json.loads, lines)}
    write(folder, {name: applied(files[name], [fix]) for name, fix in fixes.items() if fix})
    return folder, fixes, run("measurand", "scan", cwd=folder).stdout


@pytest.mark.parametrize("number", range(len(FIXED)))
def test_the_fixed_code_is_clean_and_right(trial, number):
    folder, fixes, after = trial
    name, (_, arguments, expected) = f"fixed{number}.py", FIXED[number]
    assert fixes[name] and name not in after
    assert runpy.run_path(folder / name)["f"](*arguments) == pytest.approx(expected)


@pytest.mark.parametrize("number", range(len(LEFT)))
def test_no_fix_is_given_where_none_is_safe(trial, number):
    assert trial[1][f"left{number}.py"] is None
