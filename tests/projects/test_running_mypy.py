"""What the commands hand to mypy: its configuration, its cache, and the order of its imports."""

import os
import re
import shutil
import tomllib
from pathlib import Path

import mypy
import pytest

from measurand._check.configuration import write_copy
from measurand._project.project import project_of

from samples import TYPED, found, measurand, places
from support import CONFIG, run, write

OTHER_TOOL = r"""
[tool.other]
limits = [inf, -inf, nan, 1e300, -0.0, 0xff, -3, 0xffffffffffffffffff, true]
times = [2024-02-29, 07:32:00.5, 2024-02-29T07:32:00, 2024-02-29T07:32:00-07:00]
"a.b \u007f" = "\u007f \u0000 \U0001F600 \" \\ \n"
"" = {}
[[tool.other.rows]]
inner.most = [[], [{ a = 1 }]]
"""


def test_the_table_of_another_tool_is_copied_as_it_is(tmp_path):
    write(tmp_path, {"pyproject.toml": CONFIG + OTHER_TOOL, "a.py": TYPED})
    copied = tomllib.loads(write_copy(project_of(tmp_path), tmp_path).read_text("utf-8"))
    assert repr(copied["tool"]["other"]) == repr(tomllib.loads(OTHER_TOOL)["tool"]["other"])
    assert places(tmp_path, "check") == [("a.py", 3)]


@pytest.mark.slow
def test_no_command_and_no_project_evicts_the_cache_of_another(tmp_path, monkeypatch):
    monkeypatch.delenv("MYPY_CACHE_DIR")
    inner = {"in/pyproject.toml": '[tool.measurand]\nbare_literals = ["*"]\n', "in/b.py": TYPED}
    write(tmp_path, {"pyproject.toml": CONFIG, "a.py": TYPED, **inner})
    commands = ["measurand check .", "measurand coverage a.py", "mypy a.py"]

    def parsed(command):
        log = run(*command.split(), "-v", cwd=tmp_path).stderr
        assert "Metadata" in log
        return set(re.findall(r"Metadata (?:not found|abandoned) for (\w+)", log))

    assert all("a" in parsed(command) for command in commands)
    assert [parsed(command) for command in commands] == [set()] * len(commands)


def test_the_files_come_in_one_order_whatever_is_cached(tmp_path):
    for edited in ("abc", "a", "c"):
        write(tmp_path, {f"{name}.py": f"{TYPED}# {edited}\n" for name in edited})
        assert [one["file"] for one in found(tmp_path, "check")] == ["a.py", "b.py", "c.py"]


def test_no_cache_is_kept_if_mypy_is_told_so(tmp_path):
    write(tmp_path, {"a.py": "count: int = ''\n"})
    assert places(tmp_path, "check", "--cache-dir", os.devnull) == [("a.py", 1)]
    assert os.listdir(tmp_path) == ["a.py"]


@pytest.mark.slow
def test_a_mypy_that_is_not_compiled(tmp_path, monkeypatch):
    """Its modules import one another, and only the compiled ones do so in any order."""
    compiled = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(Path(mypy.__file__).parent, tmp_path / "site" / "mypy", ignore=compiled)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"), prepend=os.pathsep)
    probe = "import measurand._server.engines.checking, mypy.checker\nprint(mypy.checker.__file__)"
    write(tmp_path / "work", {"a.py": TYPED, "probe.py": probe})
    loaded = run("probe", cwd=tmp_path / "work")
    assert loaded.stdout.endswith("checker.py\n"), loaded.stderr
    assert "Cannot subtract" in measurand(tmp_path / "work", "check", "a.py").stdout
