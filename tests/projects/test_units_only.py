"""`check --units-only` hides no mistake in a unit, and no import that costs units."""

import os

import pytest

from samples import GIVES_FEET, SOUND, TAKES_METERS, found, measurand
from support import write

pytestmark = pytest.mark.slow

# `# U` marks an error that is about units, and `# O` any other.
SHAPES = """\
from collections.abc import Iterator
from typing import Protocol, TypeVar, assert_type, overload
from measurand import units as u
from measurand.aliases import Feet, Meters, Seconds
T = TypeVar("T")
M = TypeVar("M", bound=Meters)
def listed(ts: list[Seconds]) -> list[Meters]: return [t for t in ts]  # U
def unique(ts: list[Seconds]) -> set[Meters]: return {t for t in ts}  # U
def lazy(ts: list[Seconds]) -> Iterator[Meters]: return (t for t in ts)  # U
def keyed(ts: list[Seconds]) -> dict[str, Meters]: return {"a": t for t in ts}  # U
def bare(ts: list[float]) -> list[Meters]: return [t for t in ts]  # U
def texts(ts: list[str]) -> list[Meters]: return [t for t in ts]  # O
class Long(Protocol):
    x: Meters
class Falls(Protocol):
    def fall(self, x: Meters, n: int = 1) -> None: ...
class Imperial:
    x: Feet
    def fall(self, x: Feet, n: int = 1) -> None: ...
long: Long = Imperial()  # U
falls: Falls = Imperial()  # U
nothing: Falls = 3  # O
class Base:
    x: Meters
    def a(self, x: Meters) -> None: ...
    def b(self, x: Meters) -> None: ...
    def c(self, x: float) -> None: ...
class Child(Base):
    def a(self, x: Feet) -> None: ...  # U
    def b(self, x: Meters, more: int) -> None: ...  # O
    def c(self, x: Meters) -> None: ...  # U
class Both(Base, Imperial): ...  # U
def same(a: list[T], b: list[T]) -> None: ...
def bounded(x: M) -> M: return x
@overload
def either(x: Meters) -> None: ...
@overload
def either(x: str) -> None: ...
def either(x: object) -> None: ...
def calls(xs: list[Meters], ts: list[Seconds], ns: list[int], maybe: Meters | None) -> None:
    same(xs, ts)  # U
    same(ns, [str(1)].copy())  # O
    bounded(1.5)  # U
    either(2.5)  # U
    assert_type(xs[0], float)  # U
    xs[0] + maybe  # O
    len(u.m)  # O
N = TypeVar("N", bound=bytes)
def wait(source: N, timeout: object) -> None: ...
wait(None, 2 * u.s)  # O
"""


def test_each_shape_of_error(tmp_path):
    write(tmp_path, {"a.py": SHAPES})

    def marked(*marks):
        return {n for n, line in enumerate(SHAPES.splitlines(), 1) if line.endswith(marks)}

    def reported(command):
        return {one["line"] for one in found(tmp_path, command) if one["severity"] == "error"}

    assert reported("check") == marked("# U", "# O")
    for _ in ("cold", "cached"):
        assert reported("check --units-only") == marked("# U")


def test_a_syntax_error_in_an_import_is_shown(tmp_path):
    write(tmp_path, {"a.py": "import absent, b\n", "b.py": "def (\n"})
    result = measurand(tmp_path, "check --units-only", "a.py")
    assert (result.returncode, result.stdout.startswith("b.py:1: error")) == (2, True)


@pytest.mark.parametrize("flags", [(), ("--ignore-missing-imports",)])
def test_an_installed_package_with_units_and_no_py_typed(tmp_path, flags):
    packages = {"geo/__init__.py": TAKES_METERS, "plain/__init__.py": ""}
    write(tmp_path / "site-packages", packages)
    imports = "import plain, absent; from geo import fall"
    write(tmp_path / "project", {"a.py": GIVES_FEET.format(imports)})
    options = {"env": {**os.environ, "PYTHONPATH": str(tmp_path / "site-packages")}}
    result = measurand(tmp_path / "project", "check --units-only", *flags, **options)
    warning, note, last = result.stdout.splitlines()
    assert warning.startswith('a.py:2: warning: mypy does not follow the import of "geo"')
    assert "py.typed" in note
    assert last.endswith("not checked: what is imported from absent, geo)")
    assert result.returncode == 0


def test_a_module_of_the_project_that_is_not_followed(tmp_path):
    settings = '[[tool.mypy.overrides]]\nmodule = "lib"\nfollow_imports = "skip"\n'
    source = GIVES_FEET.format("from lib import fall")
    write(tmp_path, {"pyproject.toml": settings, "lib.py": TAKES_METERS, "a.py": source})
    assert [one["code"] for one in found(tmp_path, "check", "a.py")] == ["unit-unchecked"]
    write(tmp_path, {"a.py": source.replace("import fall", "import fall  # measurand: ignore")})
    assert found(tmp_path, "check", "a.py") == []


@pytest.mark.parametrize("command", ["scan", "check", "check --units-only"])
def test_no_success_without_a_check(tmp_path, command):
    write(tmp_path, {"plain.py": "def f(x: int) -> int:\n    return x\n", "sound.py": SOUND})
    plain = measurand(tmp_path, command, "plain.py")
    assert (plain.returncode, plain.stdout.startswith("No unit was checked: ")) == (0, True)
    assert measurand(tmp_path, command, "sound.py").stdout.startswith("Success")


@pytest.mark.parametrize(
    ("top", "setting", "last_line"),
    [
        ("# mypy: ignore-errors\n", "", "Nothing was checked"),
        ("#!/bin/sh\n\n# type: ignore\n", "", "Nothing was checked"),
        ("", "ignore_errors = True", "Nothing was checked"),
        ('# mypy: disable-error-code="misc, unit"\n', "", "turn off in 1 module"),
        ("", "disable_error_code = arg-type", "turn off in 1 module"),
        ("", "check_untyped_defs = False", "turn off in 1 module"),
        ("# mypy: ignore-errors=False\n", "disable_error_code = misc", "1 source file\n"),
    ],
)
def test_what_mypy_is_told_to_ignore_is_named(tmp_path, top, setting, last_line):
    write(tmp_path, {"mypy.ini": f"[mypy]\n[mypy-a]\n{setting}\n", "a.py": top + SOUND})
    for target in (["a.py"], ["-m", "a"]):
        assert last_line in measurand(tmp_path, "check", *target).stdout


def test_scan_names_an_import_that_it_cannot_read(tmp_path):
    write(tmp_path, {"a.py": GIVES_FEET.format("from b import fall"), "b.py": "def ("})
    assert "what is imported from b.py" in measurand(tmp_path, "scan", "a.py").stdout


def test_forced_colour_changes_no_result(tmp_path):
    write(tmp_path, {"a.py": SOUND + 'count: int = "three"\n'})
    options = {"env": {**os.environ, "FORCE_COLOR": "1"}}
    assert measurand(tmp_path, "coverage --fail-under 100", **options).returncode == 0
    assert measurand(tmp_path, "check --units-only", **options).returncode == 0
    assert "\x1b[1;31merror:" in measurand(tmp_path, "check", **options).stdout
    assert "\x1b" not in measurand(tmp_path, "check --no-color-output", **options).stdout
