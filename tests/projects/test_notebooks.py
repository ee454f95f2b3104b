"""A notebook is one module, and its reports name cells."""

import pytest

from samples import GIVES_FEET, SOUND, TAKES_METERS, TYPED, both_engines, found, measurand, notebook
from support import write

IPYTHON = (
    "%matplotlib inline\nfiles = !ls\nif files:\n    !echo \\\n      more\nlen?\n",
    "%%bash\nls | wc -l\n",
    "  pip install numpy",
    "import asyncio\nawait asyncio.sleep(1)\nrest = (7\n%len('ab'))",
)


def cells(reports):
    return [(one["severity"], one["cell"], one["line"]) for one in reports]


@both_engines
def test_cells_are_read_in_order_without_the_magics(tmp_path, command):
    caller = "%%time\n" + GIVES_FEET.format("")
    write(tmp_path, {"study.ipynb": notebook("# Text", *IPYTHON, TAKES_METERS, "x = (", caller)})
    said = found(tmp_path, command, "study.ipynb")
    assert cells(said) == [("warning", 7, 1), ("error", 8, 5)]
    assert said[1]["fix"] is None
    text = measurand(tmp_path, command, "study.ipynb").stdout
    assert "study.ipynb:cell 8:5: error" in text
    assert text.endswith("not checked: 1 cell that cannot be parsed)\n")


@both_engines
def test_a_notebook_imports_the_module_of_its_name(tmp_path, command):
    caller = GIVES_FEET.format("from study import fall")
    write(tmp_path / "notes", {"study.ipynb": notebook(caller), "study.py": TAKES_METERS})
    assert cells(found(tmp_path, command, "notes/study.ipynb")) == [("error", 1, 4)]


@both_engines
def test_a_name_may_change_its_unit(tmp_path, command):
    first, second = "from measurand import units as u\nx = 3 * u.m\nx + u.m", "x = 2 * u.s\nx + u.s"
    write(tmp_path, {"a.ipynb": notebook(first, second, "x + u.m")})
    assert cells(found(tmp_path, command, "a.ipynb")) == [("error", 3, 1)]


@both_engines
def test_a_statement_that_is_timed_is_read(tmp_path, command):
    cell = "from measurand import units as u\n%time d = u.m + u.s\nt = %timeit -o 1"
    write(tmp_path, {"a.ipynb": notebook(cell)})
    assert cells(found(tmp_path, command, "a.ipynb")) == [("error", 1, 2)]


COMMANDS = [
    *("pip list", "ls", "ls -l", "cd ..", "cd /tmp", "\nmatplotlib inline\n", "env A=1", "pwd"),
    *("cfg.files = !ls", "cfg['a=b'], more = !echo don't (", "n: int = %sx ls \\\n -l", "more[0]"),
    *("x = %time len('')", "t = %timeit -o -n 1 len('')\nt.best", "%time !ls", "%time # nothing"),
    *(
        "len?",
        "??len",
        "cfg.*a*?",
        "cfg[0].a??",
        "%%bash?",
        "%time?",
        "cfg().a?",
        "?",
        "!!ls",
        "! ls",
    ),
    *("/print 1", ",print a b", ";print a b", "%%!\nls (", "\n%%capture out\n%%bash\nls | wc"),
    *("for _ in 'ab':\n    %time print(1)\n    if cfg: y = !ls", ">>> if cfg:\n...     pass"),
    *("In [1]: if cfg:\n   ...:     !ls", "%%timeit -n 1 z = 1\nz + 1", " # so\n!ls"),
]


@both_engines
def test_ipythons_syntax_hides_no_code_and_gets_no_report(tmp_path, command):
    head = "from typing import Any\nfrom measurand import units as u\ncfg: Any\ntime = u.s"
    mistakes = [
        "time - u.m",
        "timeit -n 10 -r3 u.m + u.s",
        "d = %time u.m + u.s",
        "!echo '''\nprint(u.m\n  != u.s)",
        "%cd\nprint('''\n!echo''', u.m + u.s)",
    ]
    write(tmp_path, {"a.ipynb": notebook(head, *mistakes, *COMMANDS)})
    said = cells(found(tmp_path, command.split()[0], "a.ipynb"))
    assert said == [("error", cell, line) for cell, line in enumerate((1, 1, 1, 2, 3), 2)]


@pytest.mark.parametrize("cell", ["print x", "len(1)?", "x = 1\ncd ..", "f(x = !ls)", "ls = ("])
def test_what_ipython_refuses_is_skipped_with_a_warning(tmp_path, cell):
    write(tmp_path, {"a.ipynb": notebook(cell)})
    assert [report["severity"] for report in found(tmp_path, "scan")] == ["warning"]


def test_check_knows_ipythons_names_and_counts_lines_in_cells(tmp_path):
    write(tmp_path, {"a.ipynb": notebook("display(get_ipython())", "def f(): ...", "def f(): ...")})
    (report,) = found(tmp_path, "check", "a.ipynb")
    assert report["message"].endswith("already defined in cell 2:1")


def test_only_scan_finds_them_in_folders(tmp_path):
    others = {"r.ipynb": notebook("x <- 1", language="R"), "lost.ipynb": "version https:"}
    write(tmp_path, {"a.ipynb": notebook(TYPED), "b.py": SOUND, **others})
    said = [(one["file"], one["severity"]) for one in found(tmp_path, "scan")]
    assert said == [("a.ipynb", "error"), ("lost.ipynb", "warning")]
    assert measurand(tmp_path, "check").stdout.endswith("(not checked: 3 notebooks not named)\n")


@both_engines
@pytest.mark.parametrize("text", ["", "[]", '{"cells": [{"cell_type": "code", "source": [1]}]}'])
def test_a_damaged_one_that_is_named_fails(tmp_path, command, text):
    write(tmp_path, {"a.ipynb": text})
    result = measurand(tmp_path, command, "a.ipynb")
    assert result.returncode == 2
    assert result.stdout.startswith("a.ipynb:1: error: Cannot read the notebook")
