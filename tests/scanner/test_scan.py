"""`measurand scan`, as a user runs it."""

import json
import re
import subprocess
from pathlib import Path

import pytest

from support import error_lines, reports, run, write

CASES = sorted((Path(__file__).parent / "cases").glob("*.py"))
MARK = re.compile(r"# (E|warning)(?:: (.*))?$")
WRONG = "def f(depth_ft, height_m):\n    return depth_ft + height_m\n"
RIGHT = WRONG.replace("depth_ft +", "depth_ft * 0.3048 +")


@pytest.fixture
def scan(tmp_path):
    def scanned(files, *arguments):
        write(tmp_path, files)
        return run("measurand", "scan", *(arguments or ["."]), cwd=tmp_path)

    return scanned


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.name)
def test_marked_lines_and_no_others_are_reported(scan, case):
    source = case.read_text("utf-8")
    result = scan({case.name: source}, "--output", "json", ".")
    said = {report["line"]: report for report in map(json.loads, result.stdout.splitlines())}
    lines = enumerate(source.splitlines(), 1)
    marks = {number: mark for number, line in lines if (mark := MARK.search(line))}
    assert {number: report["severity"] for number, report in said.items()} == {
        number: mark[1].replace("E", "error") for number, mark in marks.items()
    }
    for number, mark in marks.items():
        for part in (mark[2] or "").split("; "):
            assert part in said[number]["message"] + (said[number]["hint"] or "")


def test_the_report_and_the_exit_code(scan):
    result = scan({"a.py": WRONG + "def g(x):\n    return x\n"})
    assert result.returncode == 1
    assert result.stdout.splitlines() == [
        'a.py:2: error: Cannot add "ft" and "m"  [unit-mismatch]',
        "a.py:2: note: If the stated units are right, convert it: height_m / 0.3048",
        'a.py:1: note: the name "depth_ft" says "ft"',
        'a.py:1: note: the name "height_m" says "m"',
        "Found 1 error in 1 file (checked 1 of 2 functions in 1 file)",
    ]
    result = scan({"a.py": RIGHT})
    assert (result.returncode, result.stdout.startswith("Success")) == (0, True)


def test_units_cross_modules_cycles_and_re_exports(scan):
    files = {
        "pkg/__init__.py": "from .site import *\nfrom .tools import twice as double\n",
        "pkg/site.py": "from . import tools\nDEPTH = 3.0  # [m]\n",
        "pkg/tools.py": "from . import site\ndef twice(x):\n    return 2 * x\n",
        "main.py": "import pkg\n"
        "def f(time_s, height_m):\n"
        "    pkg.double(pkg.DEPTH) + height_m\n"
        "    pkg.double(pkg.DEPTH) + time_s\n",
    }
    result = scan(files)
    assert error_lines(result) == [("main.py", 4)]
    assert (str(Path("pkg/site.py")), 2) in reports(result)


def test_one_wrong_docstring_is_one_error(scan):
    source = 'def rise(height):\n    """:param height: [s]"""\n    return 2 * height\n'
    source += "".join(f"def use{n}(depth_m):\n    return rise(depth_m)\n" for n in range(4))
    result = scan({"a.py": source})
    assert error_lines(result) == [("a.py", 5)]
    assert result.stdout.count("the same conflict shows here") == 3


def test_a_report_says_how_many_places_it_does_not_list(scan):
    source = 'def rise(height):\n    """:param height: [s]"""\n    return 2 * height\n'
    source += "".join(f"def use{n}(depth_m):\n    return rise(depth_m)\n" for n in range(9))
    assert (
        "a.py:15: note: the same conflict shows here, and in 3 more places"
        in scan({"a.py": source}).stdout
    )


def test_one_wrong_name_is_one_error(scan):
    uses = (f"def use{n}(cell, mass_kg):\n    return cell.charge_kW + mass_kg\n" for n in range(4))
    result = scan({"a.py": "".join(uses)})
    assert error_lines(result) == [("a.py", 2)]
    assert result.stdout.count("the same conflict shows here") == 3


def test_the_notes_lead_from_the_conflict_to_its_cause(scan):
    source = (
        "def f(log):\n"
        "    span = log.read()  # [yards]\n"
        "    half = span / 2\n"
        "    rest = half\n"
        "    return rest + log.height_m\n"
    )
    assert scan({"a.py": source}).stdout.splitlines()[:-1] == [
        'a.py:5: error: Cannot add "yards" and "m"  [unit-mismatch]',
        'a.py:4: note: "rest" is in "yards" here',
        'a.py:3: note: "half" is in "yards" here',
        'a.py:2: note: a comment says that "span" is in "yards"',
        'a.py:5: note: the name "height_m" says "m"',
    ]


@pytest.mark.parametrize(("witnesses", "severity"), [(2, "warning"), (3, "error")])
def test_a_suffix_that_the_project_bears_out_gains_trust(scan, witnesses, severity):
    source = "import time\ndef wrong(grace_ms):\n    time.sleep(grace_ms)\n"
    source += "def right(linger_ms):\n    time.sleep(linger_ms / 1000)\n" * witnesses
    result = scan({"a.py": source})
    assert result.stdout.startswith(f"a.py:3: {severity}")
    assert result.returncode == (severity == "error")


@pytest.mark.parametrize(("uses", "warnings"), [(2, 2), (3, 1)])
def test_a_liberty_that_is_taken_throughout_is_one_warning(scan, uses, warnings):
    source = "def f(load_kW, store_kWh):\n    return load_kW + store_kWh\n"
    result = scan({f"a{n}.py": source for n in range(uses)})
    assert (result.returncode, result.stdout.count(": warning: ")) == (0, warnings)


@pytest.mark.parametrize(("other", "unit"), [("speed in knots", '"nm"'), ("its wavelength", None)])
def test_nm_is_a_nautical_mile_at_sea(scan, other, unit):
    source = (
        f"# {other}\ndef f(chart, height_m):\n    leg = chart.leg()  # [nm]\n    leg + height_m\n"
    )
    assert error_lines(scan({"a.py": source})) == [("a.py", 4)] * bool(unit)


def test_the_project_s_units(scan):
    files = {
        "pyproject.toml": '[tool.measurand]\nunits = "units.toml"\n',
        "units.toml": '[units]\nsmoot = "1.7018 m"\n',
        "a.py": 'def f(span, height_m):\n    """:param span: [smoot]"""\n'
        "    span * 1.7018 + height_m\n    span + height_m\n",
    }
    assert error_lines(scan(files)) == [("a.py", 4)]


def test_what_is_left_out(scan, tmp_path):
    subprocess.run(["git", "init", "-q"], cwd=tmp_path, check=True)
    names = ("kept.py", "build/a.py", "env/a.py", ".hidden/a.py", "old/a.py")
    files = {**dict.fromkeys(names, WRONG), ".gitignore": "build/\n", "env/pyvenv.cfg": ""}
    assert error_lines(scan(files, ".", "--exclude", "^old/")) == [("kept.py", 2)]
    assert error_lines(scan({}, "build/a.py")) == [(str(Path("build/a.py")), 2)]


def test_values_that_carry_units_at_run_time_are_left_alone(scan):
    assert error_lines(scan({"a.py": "import pint\n" + WRONG})) == []


def test_a_method_that_imports_pint_is_not_walked_again(scan):
    source = (
        "class Hoist:\n"
        "    def lift(self, reach_km):\n        self.height = reach_km\n        self.strain()\n"
        "    def strain(self):\n        height = self.height\n        import pint\n"
    )
    assert error_lines(scan({"a.py": WRONG + source})) == [("a.py", 2)]


@pytest.mark.parametrize(
    "data",
    [
        b"\xef\xbb\xbf#\n" + WRONG.encode(),
        ("# coding: latin-1 \xb0\n" + WRONG).encode("latin-1"),
        ("#\n" + WRONG).replace("\n", "\r\n").encode(),
        ("#\n" + WRONG).replace("\n", "\r").encode(),
        ("#\x0c\u2028\n" + WRONG.replace("    ", "\t").rstrip()).encode(),
    ],
    ids=["BOM", "latin-1", "CRLF", "CR", "tabs and odd breaks"],
)
def test_files_as_people_save_them(scan, data):
    assert error_lines(scan({"a.py": data})) == [("a.py", 3)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"def f(:\n", "Cannot parse"),
        (b"x = 1\0", "Cannot parse"),
        (b"x = " + b"(" * 5000, "Cannot parse"),
        (b"\n\n\nx = '\xb0'\n", "Cannot decode"),
        (b"# coding: nonsense\n", "Cannot decode"),
        (b"# coding: rot13\n", "Cannot decode"),
        ("x = 1\n".encode("utf-16"), "Cannot decode"),
    ],
    ids=["syntax", "null", "nesting", "not UTF-8", "unknown coding", "no text coding", "UTF-16"],
)
def test_a_broken_file_is_reported_and_the_rest_is_scanned(scan, data, cause):
    result = scan({"a.py": data, "b.py": WRONG})
    assert (result.returncode, result.stderr) == (2, "")
    assert cause in result.stdout.splitlines()[0]
    assert "b.py:2: error" in result.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["none"], "no such file"), (["."], "no Python file"), ([".", "--exclude", "("], "regular")],
)
def test_bad_arguments(scan, arguments, cause):
    result = scan({}, *arguments)
    assert (result.returncode, cause in result.stderr) == (2, True)


def test_long_expressions_and_long_chains_of_calls(scan):
    total = " + ".join(["height_m"] * 500)
    source = f"def f(height_m, time_s, mass_kg):\n    {total}\n    {total} + time_s\n"
    source += "    g0(height_m) + height_m\n    g0(height_m) + mass_kg\n"
    source += "".join(f"def g{n}(x):\n    return g{n + 1}(x)\n" for n in range(500))
    source += "def g500(x):\n    return x\n"
    assert error_lines(scan({"a.py": source})) == [("a.py", 3), ("a.py", 5)]


def test_the_code_is_never_run(scan, tmp_path):
    assert scan({"a.py": "open('ran', 'w')\n" + WRONG}).returncode == 1
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("body", "lines"),
    [
        ("alt_ft + height_m  # measurand: ignore", []),
        ("alt_ft + height_m  # type: ignore[misc, unit-mismatch]", []),
        ("alt_ft + height_m  # type: ignore[unit]", []),
        ("(  # measurand: ignore\n        alt_ft + height_m\n    )", []),
        ("(\n        alt_ft + height_m\n    )  # measurand: ignore", []),
        ("alt_ft + height_m  # type: ignore[unit-offset]", [2]),
        ("alt_ft + height_m  # type: ignore", [2]),
        ("'# measurand: ignore', alt_ft + height_m", [2]),
        ("(alt_ft + height_m,  # measurand: ignore\n        alt_ft - height_m)", [3]),
    ],
)
def test_comments_that_silence_a_report(scan, body, lines):
    result = scan({"a.py": f"def f(alt_ft, height_m):\n    return {body}\n"})
    assert [line for _, line in error_lines(result)] == lines
