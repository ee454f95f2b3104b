"""A baseline hides old reports and no new one."""

import json

import pytest

from samples import SOUND, STATED, TYPED, both_engines, measurand, places
from support import write

NAME = "measurand-baseline.json"
# Users keep this file. It must open, and hide these reports, in every later release.
FORMAT_1 = """\
{
  "version": 1,
  "reports": [
    {"file": "a.py", "scope": "gap", "source": "return a - b", "code": "unit-mismatch", "command": "check"},
    {"file": "a.py", "scope": "gap", "source": "return a - b", "code": "unit-mismatch", "command": "scan"}
  ]
}
"""  # noqa: E501


def test_both_commands_write_and_read_format_1(tmp_path):
    write(tmp_path, {"a.py": TYPED})
    for command in ("scan", "check", "scan"):
        assert measurand(tmp_path, command, "--write-baseline").returncode == 0
    assert (tmp_path / NAME).read_text() == FORMAT_1
    write(tmp_path, {NAME: "\ufeff" + FORMAT_1.replace("\n", "\r\n")})
    assert places(tmp_path, "scan") == places(tmp_path, "check") == []


@both_engines
@pytest.mark.parametrize(
    ("source", "lines"),
    [
        ("\n\n" + TYPED.replace("a - b", "a-b  # to do"), []),
        (TYPED.replace("gap", "renamed"), []),
        (TYPED.replace("gap", "copy") + TYPED, [3]),
        (TYPED.replace("    return", "    if a:\n        return a - b\n    return"), [5]),
        (SOUND + TYPED.replace("gap", "other"), [6]),
        (TYPED.replace("a - b", "a + b"), [3]),
    ],
    ids=["moved", "renamed", "copied above", "twice", "mended and made anew", "edited"],
)
def test_edits(tmp_path, command, source, lines):
    write(tmp_path, {NAME: FORMAT_1, "a.py": source})
    assert [line for _, line in places(tmp_path, command)] == lines


def test_writing_for_some_files_keeps_the_entries_of_others(tmp_path):
    settings = '[tool.measurand]\nbaseline = "ci/known.json"\n'
    files = dict.fromkeys(("a.py", "pkg/b.py", "gone.py"), STATED)
    write(tmp_path, {"pyproject.toml": settings, "ci/keep": "", **files})
    assert "--write-baseline" in measurand(tmp_path, "scan").stderr
    measurand(tmp_path, "scan", "--write-baseline")
    assert places(tmp_path / "pkg", "scan") == []

    (tmp_path / "gone.py").unlink()
    write(tmp_path, {"a.py": SOUND})
    assert "--write-baseline would drop 1 report" in measurand(tmp_path, "scan", "a.py").stdout
    measurand(tmp_path, "scan", "--write-baseline", "a.py")
    entries = json.loads((tmp_path / "ci" / "known.json").read_text())["reports"]
    assert [entry["file"] for entry in entries] == ["../pkg/b.py"]


def test_a_hash_in_a_string_is_no_comment(tmp_path):
    source = 'def f(alt_ft, height_m, mass_kg):\n    print("lap #", alt_ft - height_m)\n'
    write(tmp_path, {"a.py": source})
    measurand(tmp_path, "scan", "--write-baseline")
    write(tmp_path, {"a.py": source.replace("alt_ft - ", "mass_kg + ")})
    assert places(tmp_path, "scan") == [("a.py", 2)]


def test_a_failed_import_elsewhere_leaves_that_files_entries(tmp_path):
    settings = '[[tool.mypy.overrides]]\nmodule = "c"\nfollow_imports = "skip"\n'
    files = {"a.py": "import b\n", "b.py": TYPED + "import c\n", "c.py": ""}
    write(tmp_path, {"pyproject.toml": settings, **files})
    measurand(tmp_path, "check", "--write-baseline", "b.py")
    assert "would drop" not in measurand(tmp_path, "check", "a.py").stdout
    measurand(tmp_path, "check", "--write-baseline", "a.py")
    assert places(tmp_path, "check", "b.py") == []


def test_units_only_keeps_the_entries_that_it_hides(tmp_path):
    write(tmp_path, {"a.py": TYPED + 'old: int = ""\n'})
    measurand(tmp_path, "check", "--write-baseline")
    write(tmp_path, {"a.py": TYPED + 'old: int = ""\nnew: int = ""\n'})
    measurand(tmp_path, "check --units-only", "--write-baseline")
    assert places(tmp_path, "check") == [("a.py", 5)]


@both_engines
def test_a_file_that_cannot_be_read_is_not_hidden_and_keeps_its_entries(tmp_path, command):
    write(tmp_path, {NAME: FORMAT_1, "a.py": "def ("})
    assert measurand(tmp_path, command, "--write-baseline").returncode == 2
    assert (tmp_path / NAME).read_text() == FORMAT_1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not JSON"),
        (FORMAT_1[:60], "not JSON"),
        ("<<<<<<< HEAD\n" + FORMAT_1, "merge conflict"),
        ("{}", '"version"'),
        ("[tool.mypy]", "not a baseline"),
        (FORMAT_1.replace(": 1", ": 2"), "upgrade"),
        ('{"version": 1}', '"reports"'),
        (FORMAT_1.replace('"gap"', "3"), 'report 1 has no valid "scope"'),
        (FORMAT_1.encode("utf-16"), "UTF-16"),
    ],
    ids=lambda value: str(value)[:20],
)
@pytest.mark.parametrize("flags", [(), ("--write-baseline",)])
def test_a_damaged_one_is_refused_by_name(tmp_path, text, cause, flags):
    write(tmp_path, {"known.json": text, "a.py": STATED})
    before = (tmp_path / "known.json").read_bytes()
    result = measurand(tmp_path, "scan", "--baseline", "known.json", *flags)
    assert (result.returncode, result.stdout) == (2, "")
    assert "known.json" in result.stderr and cause in result.stderr
    assert (tmp_path / "known.json").read_bytes() == before
