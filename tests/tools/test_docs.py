"""The manual's examples run, and its messages are what mypy really prints.

A `python` block is a whole program. A `text` block right after it is mypy's report on it; with
none, it must check clean. A block that starts with the name of a file is that file, for the
`console` blocks below it, and a `diff` block edits the last such program.
"""

import doctest
import os
import re
import shlex
import subprocess
import sys

import generate
import pytest

from measurand import UnitError

from support import ROOT, reports, run, write

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
_BLOCK = re.compile(r"^```(\w+)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.MULTILINE | re.DOTALL)


def blocks(language):
    return {
        f"{page.stem.lower()}_{number}": (found[2], found[3] or "")
        for page in PAGES
        for number, found in enumerate(_BLOCK.finditer(page.read_text("utf-8")))
        if found[1] == language
    }


_FILE = re.compile(r"# (\w+\.(?:py|toml))\n")
PROGRAMS = {name: block for name, block in blocks("python").items() if not _FILE.match(block[0])}


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("docs")
    write(folder, {f"{name}.py": source for name, (source, _) in PROGRAMS.items()})
    result = run("measurand", "check", ".", cwd=folder)
    assert reports(result)
    return folder, result.stdout.splitlines(keepends=True)


@pytest.mark.parametrize("name", PROGRAMS)
def test_programs_run_and_get_the_report_shown(checked, name):
    folder, lines = checked
    said = "".join(line.partition(":")[2] for line in lines if line.startswith(f"{name}.py:"))
    assert said == re.sub(r"(?m)^[\w/]+\.py:", "", PROGRAMS[name][1])
    subprocess.run([sys.executable, folder / f"{name}.py"], check=True)


def test_the_readme_shows_the_example_that_its_command_checks():
    assert PROGRAMS["readme_0"][0] == (ROOT / "examples" / "mistake.py").read_text("utf-8")


def test_the_set_up_for_neovim_is_the_one_that_is_tried():
    ((shown, _),) = blocks("lua").values()
    assert shown == (ROOT / "editors" / "neovim" / "measurand.lua").read_text("utf-8")


@pytest.mark.parametrize("name", blocks("pycon"))
def test_interactive_examples(tmp_path, name):
    (units_file,) = (text for text, _ in blocks("toml").values() if text.startswith("# units.toml"))
    session = blocks("pycon")[name][0]
    write(tmp_path, {"units.toml": units_file, "session.txt": session})
    assert doctest.DocTestParser().get_examples(session)
    result = run("doctest", "session.txt", cwd=tmp_path, env={**os.environ, "PYTHONUTF8": "1"})
    assert (result.returncode, result.stdout) == (0, "")


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if "```console" in page.read_text("utf-8")],
    ids=lambda p: p.name,
)
def test_commands(tmp_path, page):
    for language, text, _ in _BLOCK.findall(page.read_text("utf-8")):
        if named := _FILE.match(text):
            path = tmp_path / named[1]
            path.write_text(text, "utf-8")
        elif language == "diff":
            before, after = (line[1:] for line in text.splitlines())
            assert before in path.read_text("utf-8")
            path.write_text(path.read_text("utf-8").replace(before, after), "utf-8")
        elif language == "console":
            for command, output in re.findall(r"(?m)^\$ (.*)\n([^$]*)", text):
                assert output_of(command, tmp_path) == output


def output_of(command, folder):
    if command.startswith("cat "):
        return (folder / command.removeprefix("cat ")).read_text("utf-8")
    result = run(*shlex.split(command), cwd=folder, env={**os.environ, "PYTHONUTF8": "1"})
    assert result.returncode == (": error: " in result.stdout)
    return result.stderr + result.stdout


def test_the_notation_tables(catalogue):
    accepted, refused = re.findall(
        r"(?m)(?:^\|.*\n)+", (ROOT / "docs/notation.md").read_text("utf-8")
    )[:2]
    for row in accepted.splitlines()[2:]:
        assert len({catalogue.read(text).unit for text in re.findall("`(.*?)`", row)}) == 1, row
    for text in re.findall("`(.*?)`", refused):
        with pytest.raises(UnitError):
            catalogue.read(text)


@pytest.mark.parametrize("name", generate.PAGES)
def test_generated_pages_are_current(name):
    assert (ROOT / "docs" / name).read_text("utf-8") == generate.PAGES[name]()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([\w./-]*\w)(?:#[\w-]+)?\)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
