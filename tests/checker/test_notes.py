"""A note is safe to follow: doing what it says gives code that checks clean and is right."""

import math
import re
import runpy

import pytest

from support import CONFIG, error_lines, reports, run, write

TOP = """\
import math
from typing import Literal
from measurand import Quantity, convert, empirical, magnitude, quantity, units as u
from measurand.aliases import *
"""


def call(pattern, value):
    """Put the call that the note shows around a value."""
    return lambda body, note: body.replace(
        value, " " + re.search(pattern, note)[0].replace("value", value), 1
    )


def factor(written):
    def follow(body, note):
        way, number = re.search(r"(multiply|divide) by ([\d.e-]+)", note).groups()
        return body.replace(written, f" {'*' if way == 'multiply' else '/'} {number}")

    return follow


def label(number, choice=0):
    pattern = rf"{re.escape(number)} \* u\.\w+"
    return lambda body, note: body.replace(number, re.findall(pattern, note)[choice])


def declare(name):
    def follow(body, note):
        return body.replace(f"{name} =", re.search(rf"{name}: \S+ =", note)[0], 1)

    return follow


CONVERT, QUANTITY = r"convert\(value, .*?\)", r"quantity\(value, .*?\)"
# A signature, a body with one mistake, how the note is followed, the arguments and the result.
MISTAKES = [
    ("(h: Feet) -> Meters", "return h", call(CONVERT, " h"), [10], 3.048),
    ("(h: Feet, x: Meters) -> Meters", "return h + x", call(CONVERT, " h"), [10, 1], 4.048),
    ("(h: Feet) -> Meters", "return h / 0.3048", factor(" / 0.3048"), [10], 3.048),
    ("(h: Feet) -> Meters", "return h * 0.3084", factor(" * 0.3084"), [10], 3.048),
    ("(h: Feet) -> Meters", "y = h / 0.3048\n    return y", factor(" / 0.3048"), [10], 3.048),
    ("(x: Meters) -> Millimeters", "return x * 100", factor(" * 100"), [2], 2000),
    ("(deg: Degrees) -> float", "return math.sin( deg)", call(CONVERT, " deg"), [30], 0.5),
    (
        "(a: Degrees) -> float",
        "return math.sin(a * 180 / math.pi)",
        factor(" * 180 / math.pi"),
        [30],
        0.5,
    ),
    ("(a: Degrees) -> bool", "return a > 90", label("90"), [100], True),
    ("(rh: Percent) -> bool", "return rh < 30", label("30"), [20], True),
    ("(rh: Percent) -> float", "return 1 - rh", call(CONVERT, " rh"), [20], 0.8),
    ("(a: Degrees, k: float) -> Degrees", "return a + k", call(QUANTITY, " k"), [1, 2], 3),
    (
        "(a: Degrees, z: Radians) -> Radians",
        "return a + z",
        call(CONVERT, " a"),
        [180, 1],
        math.pi + 1,
    ),
    ("(t: Celsius) -> Celsius", "return t - 2.5", label("2.5"), [20], 17.5),
    ("(t: Celsius) -> Kelvin", "return t - 2.5", label("2.5", 1), [20], 17.5),
    ("(t: Celsius) -> Kelvin", "return t", call(CONVERT, " t"), [20], 293.15),
    ("(f: Hertz) -> RadiansPerSecond", "return f", call(CONVERT, " f"), [1], math.tau),
    (
        '(e: Quantity[Literal["J/g"]]) -> MetersPerSecond',
        "return math.sqrt(e) * 1",
        factor(" * 1"),
        [10],
        100,
    ),
    (
        "(t: Seconds) -> Seconds",
        "total = 1.0\n    total += t\n    return 2 * t",
        declare("total"),
        [1],
        2,
    ),
]


def module(signature, body, decorator=""):
    return f"{TOP}{decorator}def function{signature}:\n    {body}\n"


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("notes")
    files = {f"case{n}.py": module(*mistake[:2]) for n, mistake in enumerate(MISTAKES)}
    files["fit.py"] = module("(t: Celsius) -> MetersPerSecond", "return 331.3 + 0.606 * t")
    write(folder, {"pyproject.toml": CONFIG, **files})
    before = run("mypy", ".", cwd=folder)
    assert [name for name, _ in error_lines(before)] == sorted(files)
    notes = {
        name: " ".join(text for _, text in said) for (name, _), said in reports(before).items()
    }
    for n, (signature, body, follow, _, _) in enumerate(MISTAKES):
        files[f"case{n}.py"] = module(signature, follow(body, notes[f"case{n}.py"]))
    files["fit.py"] = files["fit.py"].replace(
        "def ", re.search(r"@\w+", notes["fit.py"])[0] + "\ndef "
    )
    write(folder, files)
    return folder, run("mypy", "--cache-dir=after", ".", cwd=folder)


def test_the_code_then_checks_clean(followed):
    assert followed[1].returncode == 0, followed[1].stdout


@pytest.mark.parametrize("number", range(len(MISTAKES)), ids=lambda n: MISTAKES[n][1])
def test_the_code_then_computes_the_right_value(followed, number):
    *_, arguments, expected = MISTAKES[number]
    function = runpy.run_path(followed[0] / f"case{number}.py")["function"]
    assert function(*arguments) == pytest.approx(expected, rel=1e-7)


def test_a_fit_then_computes_what_it_did(followed):
    assert runpy.run_path(followed[0] / "fit.py")["function"](10) == pytest.approx(337.36)
