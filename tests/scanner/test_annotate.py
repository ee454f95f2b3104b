"""`measurand annotate`: what it writes, what it leaves, and that the plugin accepts the result."""

import ast
import json
import os
import re
import subprocess
import sys
import tomllib

import pytest

from measurand._annotate.writing import formatter

from support import error_lines, run, write

pytestmark = pytest.mark.usefixtures("shared_cache")

SETTINGS = '[tool.mypy]\nallow_redefinition = true\n[tool.measurand]\nbare_literals = ["*"]\n'
SPEED = '''\
def speed(distance, time):  # mean
    """:param distance: [m]
    :param time: [s]
    """
    return distance / time
'''
LIBRARY = '''\
"""A small library."""

from dataclasses import dataclass

import math

CEILING = 3.0  # [m]
FOOT = 0.3048
USUAL = 2.0


@dataclass
class Beam:
    span: float  # [m]
    count: int = 1


def halfway(a, b):
    return (a + b) / 2


def clearance(height: float, drop: float = USUAL, extra=None) -> float:
    """:param height: [ft]
    :param drop: [m]
    :param extra: [m]
    :return: [m]
    """
    total = 0.0
    total += halfway(CEILING, drop) - height * FOOT
    return total if extra is None else total + extra


def chill(wind: float) -> float:
    """:param wind: [km/h]
    :return: [K]
    """
    return 2.3 * wind**0.16 + math.log(wind)


def report(height_m, time_s):
    found = {}
    found["height"] = height_m
    found["time"] = time_s
    return found


def unrelated(x: float) -> float:
    return x + 1


print(clearance(4.0, extra=0.5), chill(20.0), Beam(2.0), report(1, 2))
'''


@pytest.fixture
def annotate(tmp_path):
    def annotated(files, name="a.py"):
        write(tmp_path, files)
        result = run("measurand", "annotate", "--write", ".", cwd=tmp_path)
        assert result.returncode == 0, result.stderr
        once = {path: path.read_bytes() for path in tmp_path.rglob("*.py")}
        assert run("measurand", "annotate", ".", cwd=tmp_path).stdout == ""
        assert once == {path: path.read_bytes() for path in once}
        return once[tmp_path / name]

    return annotated


def test_a_library_runs_as_before_checks_clean_and_then_shows_mistakes(annotate, tmp_path):
    write(tmp_path, {"a.py": LIBRARY, "pyproject.toml": SETTINGS})
    before = run("a", cwd=tmp_path).stdout
    text = annotate({}).decode()
    for line in (
        "CEILING: Meters = 3.0  # [m]",
        "FOOT = 0.3048",
        'MetersLike: TypeAlias = Quantity[Literal["m"], Any]',
        "USUAL: Meters = 2.0",
        "    span: Meters  # [m]\n    count: int = 1",
        "def halfway(a: MetersLike, b: MetersLike) -> MetersLike:",
        "(\n    height: Feet, drop: Meters = USUAL, extra: MetersLike | None = None\n) -> Meters:",
        "    total: MetersLike = 0.0",
        "    found: dict[Any, Any] = {}",
        "@empirical\ndef chill(",
        "def unrelated(x: float) -> float:",
    ):
        assert line in text
    assert text.count("@empirical") == 1
    assert run("a", cwd=tmp_path).stdout == before != ""
    write(tmp_path, {"b.py": text.replace("height * FOOT", "height")})
    assert {name for name, _ in error_lines(run("measurand", "check", ".", cwd=tmp_path))} == {
        "b.py"
    }


def test_an_exponential_with_a_unit_is_a_fit(annotate):
    source = 'def f(a, b, t):\n    """:param a: [-]\n    :param b: [K]\n    :param t: [K]\n'
    source += '    :return: [Pa]"""\n    return 10 ** (a - b / t)\n'
    assert b"@empirical" in annotate({"a.py": source})
    assert b"@empirical" not in annotate({"a.py": source.replace("[Pa]", "[-]")})


def test_neither_side_of_a_contradiction_is_written(annotate):
    source = 'def f(a, b, c):\n    """:param a: [m]\n    :param b: [s]\n    :param c: [kg]"""\n'
    text = annotate({"a.py": source + "    return a + b\n"}).decode()
    assert "def f(a, b, c: KilogramsLike):" in text


@pytest.mark.parametrize(
    "top",
    [
        '#!/usr/bin/env python\n# coding: utf-8\n"""Doc."""\nfrom __future__ import annotations\n',
        "Quantity = Literal = Any = 5\n",
        "from other import *\n",
        "import os; import sys; sys.path\n",
        '"""Doc."""; x = (\n    1\n)\n',
        "try:\n    import os\nexcept ImportError:\n    pass\n",
    ],
    ids=["header", "clash", "star", "semicolons", "after the docstring", "try"],
)
def test_imports_go_in_the_right_place_and_replace_nothing(annotate, tmp_path, top):
    end = "print(speed(6, 3), __doc__, [v for v in globals().values() if v == 5])\n"
    write(tmp_path, {"other.py": "Quantity = Any = 5\n", "a.py": top + SPEED + end})
    before = run("a", cwd=tmp_path).stdout
    text = annotate({}).decode()
    assert '["m/s"]' in text
    assert text.startswith(top.splitlines()[0]) or not top.startswith("#!")
    assert run("a", cwd=tmp_path).stdout == before != ""


@pytest.mark.parametrize(
    ("top", "encoding", "newline"),
    [
        ("", "utf-8-sig", "\n"),
        ("# coding: latin-1\n", "latin-1", "\r\n"),
        ("", "utf-8", "\r"),
    ],
)
@pytest.mark.slow
def test_encoding_and_line_ends_are_kept(annotate, tmp_path, top, encoding, newline):
    source = top + SPEED.replace("def speed(", "def café(é, ").rstrip()
    plain = annotate({"a.py": source.encode("latin-1" if top else "utf-8")})
    expected = plain.decode("latin-1" if top else "utf-8").replace("\n", newline).encode(encoding)
    assert b"distance: MetersLike" in expected
    assert annotate({"a.py": source.replace("\n", newline).encode(encoding)}) == expected


@pytest.mark.parametrize("source", [SPEED, SPEED.rstrip(), SPEED.replace("\n", "\r\n")])
@pytest.mark.slow
def test_the_diff_touches_nothing_and_git_applies_it(annotate, tmp_path, source):
    name = "some folder/año.py"
    expected = annotate({name: source}, name)
    write(tmp_path, {name: source})
    command = [sys.executable, "-m", "measurand", "annotate", "."]
    diff = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    assert (tmp_path / name).read_bytes() == source.encode() != expected
    subprocess.run(["git", "apply"], input=diff, cwd=tmp_path, check=True)
    assert (tmp_path / name).read_bytes() == expected


def test_a_broken_file_is_left_alone_and_reported(tmp_path):
    write(tmp_path, {"a.py": SPEED, "b.py": SPEED + "def (:\n"})
    result = run("measurand", "annotate", "--write", ".", cwd=tmp_path)
    assert (result.returncode, "b.py:6: error: Cannot parse" in result.stderr) == (2, True)
    assert (tmp_path / "b.py").read_text() == SPEED + "def (:\n"
    assert "Quantity" in (tmp_path / "a.py").read_text()


@pytest.mark.skipif(os.name == "nt", reason="links and modes")
def test_a_file_is_replaced_whole_with_its_mode_and_its_links(annotate, tmp_path):
    write(tmp_path, {"real.txt": SPEED})
    (tmp_path / "real.txt").chmod(0o751)
    (tmp_path / "a.py").symlink_to("real.txt")
    with (tmp_path / "real.txt").open() as reader:
        assert b"Quantity" in annotate({})
        assert reader.read() == SPEED
    assert (tmp_path / "a.py").is_symlink()
    assert (tmp_path / "real.txt").stat().st_mode & 0o777 == 0o751
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.py", "real.txt"]


def test_it_ends_with_the_names_to_state_and_the_settings(tmp_path):
    write(tmp_path, {"a.py": SPEED.replace("    :param time: [s]\n", "")})
    said = run("measurand", "annotate", ".", cwd=tmp_path).stderr
    assert 'a.py:1: "time" of speed\n' in said
    assert said.endswith('bare_literals = ["*"]\n')
    written = run("measurand", "annotate", "--write", ".", cwd=tmp_path)
    assert tomllib.loads(written.stdout)["tool"]["measurand"] == {"bare_literals": ["*"]}


def test_check_fails_while_there_is_something_to_write(annotate, tmp_path):
    write(tmp_path, {"a.py": SPEED})
    before = run("measurand", "annotate", "--check", ".", cwd=tmp_path)
    assert (before.returncode, before.stdout) == (1, "a.py\n")
    assert (tmp_path / "a.py").read_text() == SPEED
    annotate({})
    after = run("measurand", "annotate", "--check", ".", cwd=tmp_path)
    assert (after.returncode, after.stdout) == (0, "")


def test_a_helper_that_is_given_two_units_is_generic(annotate):
    source = "def halfway(a, b):\n    return (a + b) / 2\n\n\n"
    source += "def f(height_m, delay_ms):\n"
    source += "    return halfway(height_m, height_m), halfway(delay_ms, delay_ms)\n"
    assert re.search(
        r"def halfway\(a: (\S*_U\b.*), b: \1\) -> \1:", annotate({"a.py": source}).decode()
    )


def test_a_package_defines_each_alias_once_in_the_spelling_of_its_author(annotate, tmp_path):
    source = 'def heat(specific: float):\n    """:param specific: [J/kg]"""\n    print(specific)\n'
    files = {"pkg/__init__.py": "", "pkg/a.py": source, "pkg/b.py": source}
    aliases = annotate(files, "pkg/_units.py").decode()
    assert aliases.count('Literal["J/kg"]') == 1
    for name in ("a.py", "b.py"):
        text = (tmp_path / "pkg" / name).read_text()
        assert "def heat(specific: JoulesPerKilogram):" in text
        assert "Literal" not in text


def test_a_whole_number_stays_one_and_a_table_gets_no_unit(annotate):
    source = 'def f(delay: int, winds):\n    """:param delay: [s]\n    :param winds: [m/s]"""\n'
    text = annotate({"a.py": source + '    return range(delay), winds["north"]\n'}).decode()
    assert "def f(delay: InSeconds[int], winds):" in text


def test_a_file_that_ruff_accepted_still_is(annotate, tmp_path):
    source = """\
import math


def drop(height_m: float, delay_ms: float, mass_kg: float) -> None:
    print(math.pi, height_m, delay_ms, mass_kg)
"""
    settings = '[tool.ruff]\nline-length = 70\n[tool.ruff.lint]\nselect = ["E", "F", "I"]\n'
    assert b"height_m: Meters" in annotate({"a.py": source, "pyproject.toml": settings})
    for command in (("check",), ("format", "--check")):
        assert run("ruff", *command, cwd=tmp_path).returncode == 0


@pytest.mark.skipif(os.name == "nt", reason="links and modes")
def test_what_is_unsafe_to_change_is_left_alone_and_reported(tmp_path):
    project = tmp_path / "project"
    unsafe = {
        "setup.py": SPEED,
        "made.py": "# Generated by a tool. Do not edit.\n" + SPEED,
        "table.py": "# This file is machine generated.\n" + SPEED,
        "locked.py": SPEED,
        "stubbed.py": SPEED,
        "reader.py": SPEED + "print(speed.__annotations__)\n",
    }
    write(project, {**unsafe, "stubbed.pyi": "", "a.py": SPEED, "pyproject.toml": ""})
    write(tmp_path, {"outside.py": SPEED})
    (project / "linked.py").symlink_to(tmp_path / "outside.py")
    (project / "locked.py").chmod(0o444)
    os.link(project / "a.py", tmp_path / "twin")
    said = run("measurand", "annotate", "--write", ".", cwd=project).stderr
    for name, text in {**unsafe, "linked.py": SPEED}.items():
        assert (project / name).read_text() == text
        assert f"{name}: left alone, since" in said
    assert (tmp_path / "twin").read_text() == (project / "a.py").read_text() != SPEED


@pytest.mark.parametrize(("oldest", "warns"), [("3.9", True), ("3.11", False)])
def test_it_warns_of_a_python_that_is_too_old(tmp_path, oldest, warns):
    settings = f'[project]\nname = "a"\nrequires-python = ">={oldest}"\n'
    write(tmp_path, {"a.py": SPEED, "pyproject.toml": settings})
    said = run("measurand", "annotate", ".", cwd=tmp_path).stderr
    assert (f"warning: the project supports Python {oldest}" in said) == warns


def test_a_module_of_aliases_that_does_more_is_not_taken(annotate, tmp_path):
    theirs = "from measurand import Quantity\nfrom pkg.a import speed\n"
    files = {"pkg/__init__.py": "", "pkg/a.py": SPEED, "pkg/_units.py": theirs}
    assert b"_unit_aliases import" in annotate(files, "pkg/a.py")
    assert (tmp_path / "pkg/_units.py").read_text() == theirs
    assert run("pkg.a", cwd=tmp_path).returncode == 0


def test_a_function_that_is_also_kept_as_a_value_takes_no_unit_from_its_callers(annotate):
    source = "def half(x):\n    return x / 2\ndef f(height_m):\n    return half(height_m)\n"
    assert b"def half(x: Meters" in annotate({"a.py": source})
    assert b"def half(x: Meters" not in annotate({"a.py": source + 'STEPS = {"h": half}\n'})


def test_what_is_handed_to_a_reader_of_annotations_is_left(annotate):
    source = "import dataclasses, typer\nclass Pole:\n    height_m = 2.0\n" + SPEED
    text = annotate({"a.py": source})
    assert b"height_m: Meters" in text and b"distance: Meters" in text
    source += "Pole = dataclasses.dataclass(Pole)\ntyper.run(speed)\n"
    assert annotate({"a.py": source}).decode() == source


def test_a_quoted_annotation_keeps_its_own_quotes(annotate):
    source = (
        """from typing import Annotated\ndef f(height_m: 'Annotated[float, "it\\'s"]'): ...\n"""
    )
    (argument,) = ast.parse(annotate({"a.py": source})).body[-1].args.args
    assert argument.annotation.value == """Annotated[Meters, "it's"]"""


FULL_DISK = """\
import sys
from measurand._cli.main import main
from measurand._project import saving

def refuse(path, data):
    raise OSError(28, "No space left on device")

saving.replace = refuse
sys.exit(main())
"""


def test_no_module_is_written_if_its_aliases_cannot_be(tmp_path):
    write(tmp_path, {"pkg/__init__.py": "", "pkg/a.py": SPEED, "full_disk.py": FULL_DISK})
    result = run("full_disk", "annotate", "--write", "pkg", cwd=tmp_path)
    assert result.returncode == 2
    assert re.findall(r"(\w+\.py): error: Cannot write", result.stderr) == ["_units.py"]


def test_a_ruff_that_hangs_leaves_the_draft_as_it_is(tmp_path, monkeypatch):
    arguments = (tmp_path / "a.py", "x = 1\n", "x:int=1\n", 88)
    assert formatter.finished(*arguments) == "x: int = 1\n"
    monkeypatch.setattr(formatter, "_MOST_SECONDS", 0)
    assert formatter.finished(*arguments) == "x:int=1\n"


PROJECT = {
    "screen.py": '''\
class Screen:
    def __init__(self):
        self.zoom = 5.5

    def pixels(self, length: float) -> int:
        """:param length: [m]"""
        return int(length * self.zoom)
''',
    "log.py": """\
def summary(duration_s: float, peak: float):
    found = {}
    found["duration"] = duration_s
    found["peak"] = peak
    return found
""",
    "rates.py": """\
import math

TURN_RATE = 0.4  # [rad/s]
MAINS = 50.0  # [Hz]
GAUGE = 120.0  # [mmHg]
OMEGA: float = 2 * math.pi * MAINS


class Bicycle:
    MASS: float = 9  # [kg]
    FRICTION: float = 15.0 * MASS  # [N]
""",
    "nested.py": """\
import math


def corners() -> list[float]:
    alpha = 24  # [deg]

    def across(angle_deg: float) -> float:
        return math.cos(math.radians(angle_deg))

    return [across(alpha), across(90 - alpha)]
""",
    "lanes.py": '''\
from collections.abc import Sequence

Point = complex | Sequence[float]


class Lane:
    def width_at(self, along: float) -> float:
        """:param along: [m]
        :return: [m]
        """
        raise NotImplementedError


class Straight(Lane):
    def width_at(self, along: float) -> float:
        return 4.0


def draw(start: Point) -> None: ...


def show(lane: Lane) -> None:
    draw([0, lane.width_at(0)])
''',
    "track.py": '''\
def leg(stops) -> float:
    return stops.pop()


def total(stops) -> float:
    """:return: [km]"""
    return leg(stops) + leg(stops)
''',
    "flags.py": """\
class Display:
    def __init__(self, settings):
        self.use_mph = settings.get("mph", False)
        self.show_km = not settings.get("imperial")

    def label_km(self, width):
        return "%.1f km" % width
""",
    "drones.py": '''\
class Drone:
    def __init__(self, g: float):
        """:param g: [m/s^2]"""
        print(g)


class Small(Drone):
    def __init__(self, g: float = 9.8):
        super().__init__(g=g)
        self.mass_kg = 0.027 + 0.004 + 0.001 + 0.002  # the frame, the motors,
                                                      # and the battery
''',
    "shared.py": '''\
def record(value: float) -> None: ...


def run(height_m: float, delay_s: float) -> None:
    record(height_m)
    record(delay_s)


class Lift:
    def set(self, level):
        """:param level: [m]"""


class Dimmer(Lift):
    def set(self, level):
        """:param level: [-]"""
''',
    "models.py": """\
from pydantic import BaseModel


class Limits:
    max_height = 5.0  # [m]


class Job(Limits, BaseModel): ...
""",
    "table.py": """\
import numpy as np


def save(table):
    print(table * 2)


def export(speed_mps):
    none = np.zeros(3)
    save(np.column_stack((none, speed_mps, none, none, none)))
""",
    "oven.py": """\
START = 65  # deg
temperature = START + 1


def to_radians(arc_seconds: float):
    print(arc_seconds)
""",
    "crop.py": """\
def is_ripe(mode: int, days: float, rain: float, limit_mm: float) -> bool:
    if mode == 1:
        progress = days
    elif mode == 2:
        progress = rain
    return progress > limit_mm
""",
    "timer.py": """\
class Timer:
    def __init__(self):
        self.delay_ms: int | None = None
        self.heights_m = (1, 2)
""",
    "test_track.py": "def test_it():\n    expected = 4.0  # [km]\n    assert expected\n",
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    write(folder, {**PROJECT, "pyproject.toml": SETTINGS})
    assert run("measurand", "annotate", "--write", ".", cwd=folder).returncode == 0
    return folder


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("screen.py", "def pixels(self, length: Meters) -> int:"),
        ("log.py", "found: dict[Any, Any] = {}"),
        ("rates.py", "TURN_RATE: RadiansPerSecond = "),
        ("rates.py", "MAINS: Hertz = "),
        ("rates.py", "OMEGA: PerSecond = "),
        ("rates.py", "FRICTION: Quantity[Any] = "),
        ("nested.py", "def across(angle_deg: Degrees) -> float:"),
        ("lanes.py", "(Lane):\n    def width_at(self, along: Meters) -> Meters:"),
        ("lanes.py", "Point = Quantity[Any, complex] | Sequence[Quantity[Any]]"),
        ("track.py", "def leg(stops) -> Kilometers:"),
        ("flags.py", PROJECT["flags.py"]),
        ("drones.py", "g: MetersPerSecondSquared = 9.8"),
        ("drones.py", "0.002  # the frame, the motors,\n"),
        ("shared.py", "def record(value: Quantity[Any]) -> None:"),
        ("shared.py", "class Dimmer(Lift):\n    def set(self, level):"),
        ("models.py", "    max_height = 5.0"),
        ("table.py", "def save(table):"),
        ("rates.py", "GAUGE: MmHg = "),
        ("oven.py", PROJECT["oven.py"]),
        ("crop.py", "days: Quantity[Any], "),
        ("test_track.py", "    expected = 4.0"),
    ],
)
def test_a_unit_is_written_only_where_the_code_vouches_for_it(project, name, text):
    assert text in (project / name).read_text()


def test_that_project_runs_and_checks_clean(project):
    assert error_lines(run("measurand", "check", "--units-only", ".", cwd=project)) == []
    assert run("measurand", "annotate", "--check", ".", cwd=project).returncode == 0
    imports = f"import {', '.join(name.removesuffix('.py') for name in PROJECT)}"
    subprocess.run([sys.executable, "-c", imports], cwd=project, check=True)


@pytest.mark.slow
def test_pyright_finds_nothing_new(project, tmp_path):
    pytest.importorskip("pyright")

    def errors(folder):
        said = run("pyright", "--pythonpath", sys.executable, "--outputjson", cwd=folder).stdout
        return sorted(error["rule"] for error in json.loads(said)["generalDiagnostics"])

    write(tmp_path, PROJECT)
    assert "self.delay_ms: MillisecondsLike | None" in (project / "timer.py").read_text()
    assert errors(project) == errors(tmp_path)


def test_the_module_of_aliases_replaces_no_name_of_its_package(annotate, tmp_path):
    files = {"pkg/__init__.py": "_units = {}\nimport pkg.a\n_units['m'] = 1\n", "pkg/a.py": SPEED}
    assert b"_unit_aliases import" in annotate(files, "pkg/a.py")
    assert run("pkg.a", cwd=tmp_path).returncode == 0


def test_what_a_framework_is_given_is_left(annotate):
    source = "app = make()\n@app.patch('/')\ndef a(height_m: float): ...\n"
    source += "def b(height_m: float): ...\napp.add_api_route('/', b)\n"
    source += "class C:\n    def __init__(self, height_m: float): ...\nDepends(C)\n"
    assert annotate({"a.py": source}).count(b"height_m: Meters") == 2
    assert b"Meters" not in annotate({"a.py": "from fastapi import Depends\n" + source})


def test_an_encoding_line_stays_and_a_default_of_several_lines_is_kept(annotate):
    source = (
        '\n# coding: latin-1\ndef f(height_m, delay_ms, mass_kg, span_km, text="""é\nb"""): ...\n'
    )
    text = annotate({"a.py": source.replace("\n", "\r\n").encode("latin-1")})
    assert b"span_km: KilometersLike,\r\n" in text
    assert ast.parse(text).body[-1].args.defaults[0].value == "é\nb"


def test_a_long_value_is_broken_within_its_own_brackets(annotate):
    values = ", ".join(f"{n}.5" for n in range(10, 20))
    text = annotate({"a.py": f"HEIGHTS_OF_THE_MASTS = [{values}]  # [m]\n"}).decode()
    assert f"# [m]\nHEIGHTS_OF_THE_MASTS: list[Meters] = [\n    {values}\n]\n" in text
