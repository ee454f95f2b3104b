"""Each format, with its own escaping."""

import json
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from measurand._reports.outcome import Outcome
from measurand._reports.report import Place, Remark, Report, Severity
from measurand._reports.writers import github, sarif, text

from samples import STATED, TYPED, both_engines, found, measurand, notebook
from support import write

ODD = Report(
    Place(Path("a,b: 100%\n.py"), 2, 4, (2, 9)),
    "50% {of}\n::error::\x1b",
    "unit-factor",
    Severity.WARNING,
    related=(Remark(Place(Path("é.ipynb"), 3, cell=2), "here"),),
)


def test_escaping():
    assert list(text.lines(ODD)) == [
        r"a,b: 100%\n.py:2: warning: 50% {of}\n::error::\x1b  [unit-factor]",
        "é.ipynb:cell 2:3: note: here",
    ]
    assert github.line(ODD, Path.cwd()) == (
        "::warning file=a%2Cb%3A 100%25%0A.py,line=2,col=5,endColumn=10,"
        "title=measurand (unit-factor)::50%25 {of}%0A::error::\x1b%0Aé.ipynb:cell 2:3: here"
    )
    (result,) = json.loads(sarif.document(Outcome([ODD]), Path.cwd()))["runs"][0]["results"]
    assert result["message"]["text"].startswith("50% {{of}}\n")
    uris = [
        one["physicalLocation"]["artifactLocation"]["uri"]
        for one in (*result["locations"], *result["relatedLocations"])
    ]
    assert uris == ["a%2Cb%3A%20100%25%0A.py", "%C3%A9.ipynb"]


def test_sarif_has_what_github_requires():
    path = Path("a.py")
    reports = [
        ODD,
        Report(Place(path, 3), "on a line", "name-defined", excerpt="print(x)"),
        Report(Place(path, 3, 6), "with no end", "arg-type", excerpt="print(x)"),
        Report(Place(path), "on a file", None),
        Report(None, "on the run", "misc", is_fatal=True),
    ]
    (run,) = json.loads(sarif.document(Outcome(reports), Path.cwd()))["runs"]
    rules = run["tool"]["driver"]["rules"]
    assert [rule["id"] for rule in rules] == ["arg-type", "name-defined", "unit-factor"]
    for key in ("shortDescription", "fullDescription", "help"):
        assert all(rule[key]["text"] for rule in rules)
    regions = [one["locations"][0]["physicalLocation"]["region"] for one in run["results"]]
    ends = [(2, 5, 2, 10), (3, 1, 3, 9), (3, 7, 3, 9), (1, 1, 1, 1)]
    assert [tuple(region.values()) for region in regions] == ends
    notice = {"level": "error", "message": {"text": "on the run"}}
    assert run["invocations"] == [
        {"executionSuccessful": False, "toolExecutionNotifications": [notice]}
    ]


@both_engines
def test_both_engines_give_the_same_record(tmp_path, command):
    write(tmp_path, {"a.py": TYPED})
    (report,) = found(tmp_path, command)
    keys = ("file", "line", "column", "end_line", "end_column", "severity", "code", "message")
    said = ["a.py", 3, 11, 3, 16, "error", "unit-mismatch", 'Cannot subtract "m" from "ft"']
    assert [report[key] for key in keys] == said
    assert all(note["message"] in report["hint"] for note in report["notes"]) and report["notes"]


@both_engines
def test_code_hosts_get_paths_from_the_top_of_the_repository(tmp_path, command):
    write(tmp_path, {".git/HEAD": "", "app/a.py": TYPED, "app/b.ipynb": notebook("", TYPED)})
    arguments = (tmp_path / "app", command, "a.py", "b.ipynb", "--output")
    first, second = measurand(*arguments, "github").stdout.splitlines()
    assert first.startswith("::error file=app/a.py,line=3,col=12,endColumn=17,title=")
    assert second.startswith("::error file=app/b.ipynb,line=1,title=")
    assert "::cell 2, line 3: Cannot subtract" in second

    (run,) = json.loads(measurand(*arguments, "sarif").stdout)["runs"]
    assert [rule["id"] for rule in run["tool"]["driver"]["rules"]] == ["unit-mismatch"]
    assert run["results"][0]["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "app/a.py"},
        "region": {"startLine": 3, "startColumn": 12, "endLine": 3, "endColumn": 17},
    }


def test_columns_count_characters(tmp_path):
    write(tmp_path, {"a.py": STATED.replace("return", "return 'é€',")})
    (report,) = found(tmp_path, "scan")
    assert (report["column"], report["end_column"]) == (17, 34)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
@both_engines
def test_a_terminal_gets_colour_and_the_source(tmp_path, command):
    import pty

    write(tmp_path, {"a.py": TYPED})
    screen, terminal = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": ""}
    arguments = [sys.executable, "-m", "measurand", *command.split()]
    subprocess.run(arguments, cwd=tmp_path, stdout=terminal, env=environment)
    shown = os.read(screen, 4096).decode()
    os.close(screen), os.close(terminal)
    assert "\x1b[2m    return a - b\x1b[0m" in shown
    assert "\x1b[1;31m           ^~~~~\x1b[0m" in shown


def test_check_keeps_mypys_flags(tmp_path):
    write(tmp_path, {"a.py": TYPED})
    flags = "--show-error-end --hide-error-codes --no-error-summary --pretty --junit-xml out.xml"
    assert measurand(tmp_path, f"check {flags}").stdout.splitlines() == [
        'a.py:3:12:3:16: error: Cannot subtract "m" from "ft"',
        "        return a - b",
        "               ^~~~~",
        'a.py:3:12:3:16: note: Use convert(value, "m", "ft")',
    ]
    assert "Cannot subtract" in ElementTree.parse(tmp_path / "out.xml").findtext(".//failure")


def test_the_last_line_counts_the_errors_that_bare_literals_would_allow(tmp_path):
    allowed = ["f(2.0, c)", "f(2 * 3.5, c)", "x > 1", "x + 2", "c + 5", "max(x, 2.0)"]
    others = ["x + 1", "x + c", "f(len(''), c)", "2 * c", "2**x"]
    head = "from measurand.aliases import Celsius, Meters\ndef f(x: Meters, c: Celsius) -> None:\n"
    write(tmp_path, {"a.py": head + "".join(f"    {line}\n" for line in allowed + others)})
    for _ in ("cold", "cached"):
        assert measurand(tmp_path, "check").stdout.splitlines()[-1] == (
            "Found 11 errors in 1 file (checked 1 source file; "
            "6 errors from a literal that the setting bare_literals would allow)"
        )
    write(tmp_path, {"pyproject.toml": '[tool.measurand]\nbare_literals = ["a"]\n'})
    last_line = measurand(tmp_path, "check").stdout.splitlines()[-1]
    assert last_line == "Found 5 errors in 1 file (checked 1 source file)"
