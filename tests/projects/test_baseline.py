"""A baseline hides old reports and no new one."""

import ast
import json

import pytest

from measurand._project.fingerprints import Fingerprints

from samples import SOUND, STATED, TYPED, both_engines, measurand, notebook, places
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
# So must this one, which is what is written today.
WITH_FINGERPRINTS = FORMAT_1.replace('"}', '", "fingerprint": "f89940def1d3a5a6"}')
HEAD = (
    "from measurand.aliases import Feet, Meters, Seconds\n"
    "def gap(a: Feet, b: Meters, t: Seconds) -> None:\n"
)
WRAPPED = HEAD + "    print(\n        'gap',\n        (a  # above\n        - b),\n    )\n"


def test_both_commands_write_and_read_format_1(tmp_path):
    write(tmp_path, {"a.py": TYPED})
    for command in ("scan", "check", "scan"):
        assert measurand(tmp_path, command, "--write-baseline").returncode == 0
    assert (tmp_path / NAME).read_text() == WITH_FINGERPRINTS
    for text in (FORMAT_1, WITH_FINGERPRINTS):
        write(tmp_path, {NAME: "\ufeff" + text.replace("\n", "\r\n")})
        assert places(tmp_path, "scan") == places(tmp_path, "check") == []


@both_engines
def test_an_entry_with_no_fingerprint_hides_by_its_line_until_it_is_written(tmp_path, command):
    write(tmp_path, {NAME: FORMAT_1.replace("return a - b", "(a"), "a.py": WRAPPED})
    assert places(tmp_path, command) == []
    measurand(tmp_path, command, "--write-baseline")
    entries = json.loads((tmp_path / NAME).read_text())["reports"]
    assert [entry["command"] for entry in entries if entry["fingerprint"]] == command.split()[:1]
    assert places(tmp_path, "scan") == places(tmp_path, "check") == []


@both_engines
@pytest.mark.parametrize(("name", "saved"), [("a.py", str), ("a.ipynb", notebook)])
def test_an_entry_stands_for_the_whole_statement(tmp_path, command, name, saved):
    write(tmp_path, {name: saved(WRAPPED)})
    measurand(tmp_path, command, "--write-baseline", name)
    write(tmp_path, {name: saved(HEAD + '    pass; print("gap", a - b)\n')})
    assert places(tmp_path, command, name) == []
    write(tmp_path, {name: saved(WRAPPED.replace("- b", "- t"))})
    assert places(tmp_path, command, name) == [(name, 5)]


def fingerprint(source):
    """That of the statement in which `x` stands."""
    tree = ast.parse(source)
    (x,) = (node for node in ast.walk(tree) if getattr(node, "id", "") == "x")
    return Fingerprints(tree).at(x.lineno, x.col_offset)


ALIKE = [
    ("f(x, 'a', 1e3)", 'f(\n  (x),  # so\n  u"a",\n  1E3,\n)', "g(); f(x, 'a', 1000.0); g()"),
    ("f(x, 'b', 1e3)",),
    ("y = x - a - b", "y = (x - a) \\\n  - b", "if a: y = x - a - b"),
    ("y = x - (a - b)",),
    ("y = x,", "y = (x,)"),
    ("y = (x)",),
    ("if x: a", "if (\n  x\n):\n  b\nelse:\n  c", "if a: b\nelif x: c"),
    ("with x as a, b: c", "with (\n  x as a,\n  b,\n): d"),
    ("def f(a=x): b", "def g(\n  a=x,\n):\n  c"),
    ("a\n@d(x)\ndef f(): b", "@d(\n  x\n)\ndef f(): c"),
    ("try: a\nexcept x: b", "try: c\nexcept (x): d"),
    ("match a:\n  case 1 if x: b", "match c:\n  case 0: d\n  case (1) if (x): e"),
    ("f'{x:{a}} m'", 'f"{x:{a}}" " m"'),
    ("x + 0",),
    ("x + 0.0",),
    ("x + 0x" + "f" * 5000,),
    ("x" + " + a" * 900,),
]


def test_a_fingerprint_changes_with_the_code_and_not_with_its_layout():
    found = [set(map(fingerprint, sources)) for sources in ALIKE]
    assert [len(group) for group in found] == [1] * len(ALIKE)
    assert len(set().union(*found)) == len(ALIKE)


def test_fingerprints_are_those_that_baselines_have_stored():
    source = "def f(a, /, *b: 'é', c=lambda: {**x, 1: f'{a!r:{b}} {c=}'}, d=[-1.5, b'', None]): e"
    assert fingerprint(source) == "7ee45aa11bbbf15e"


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
@pytest.mark.parametrize("stored", [FORMAT_1, WITH_FINGERPRINTS], ids=["line", "fingerprint"])
def test_edits(tmp_path, command, stored, source, lines):
    write(tmp_path, {NAME: stored, "a.py": source})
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
        (FORMAT_1.replace('"}', '", "fingerprint": 1}'), 'no valid "fingerprint"'),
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
