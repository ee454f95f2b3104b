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
