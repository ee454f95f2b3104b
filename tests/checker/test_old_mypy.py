"""A mypy that is too old says so in the user's files. `.ci/run` runs these with such a mypy."""

import pytest

from measurand._rules.problems import is_too_old

from support import CONFIG, installed, reports, run, write

with_old_mypy = pytest.mark.skipif(installed("mypy") >= (1, 19), reason="needs an old mypy")
FILES = {
    "pyproject.toml": CONFIG,
    "first.py": "import os\nfrom measurand import convert  # type: ignore\n",
    "second.py": '# mypy: disable-error-code="unit"\nimport first\nimport measurand.aliases\n',
    "indirect.py": "import first\n",
}
IMPORTS = [("first.py", 2), ("second.py", 3)]


def refusals(result):
    assert result.returncode == 1, result.stdout + result.stderr
    said = reports(result)
    for ((level, text),) in said.values():
        assert level == "error"
        assert "needs mypy 1.19 or later" in text
        assert "mypy-type-checker.importStrategy" in text
    return sorted(said)


def test_versions():
    assert all(map(is_too_old, ["0.991", "1.0.0", "1.9.0", "1.18.2", "1.18.0+dev.20a"]))
    assert not any(map(is_too_old, ["1.19.0", "1.19.0+dev.3f", "1.100.0", "2.0.0"]))


@with_old_mypy
def test_each_file_that_imports_measurand_is_told(tmp_path):
    write(tmp_path, FILES)
    for _ in ("cold", "cached"):
        assert refusals(run("mypy", ".", cwd=tmp_path)) == IMPORTS
    silent = run("mypy", "--follow-imports=silent", "indirect.py", cwd=tmp_path)
    assert refusals(silent) == [("indirect.py", 1)]


@with_old_mypy
def test_the_daemon(tmp_path):
    write(tmp_path, FILES)
    try:
        first = run("mypy.dmypy", "run", "--timeout=120", "--", ".", cwd=tmp_path)
        assert refusals(first) == IMPORTS
        write(tmp_path, {"first.py": FILES["first.py"] + "EDITED = 1\n"})
        assert refusals(run("mypy.dmypy", "recheck", cwd=tmp_path)) == IMPORTS
    finally:
        run("mypy.dmypy", "kill", cwd=tmp_path)


@with_old_mypy
@pytest.mark.parametrize("command", ["check", "check --units-only", "coverage"])
def test_the_commands(tmp_path, command):
    write(tmp_path, FILES)
    result = run("measurand", *command.split(), ".", cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, "")
    assert "needs mypy 1.19 or later" in result.stderr
