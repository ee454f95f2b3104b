"""A warning is shown and fails nothing, unless the project asks for that."""

import pytest

from support import CONFIG, HEADER, error_lines, reports, run, write

LINE = ("main.py", HEADER.count("\n") + 2)
MAIN = HEADER + "def f(x: Meters) -> Meters:\n    return x / 1000\n"
STRICT = "[tool.measurand]\nwarnings_as_errors = true\n"
COMMANDS = [("mypy",), ("measurand", "check"), ("measurand", "check", "--units-only")]


@pytest.mark.slow
@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_it_fails_nothing_until_the_setting_makes_it_an_error(tmp_path, command):
    write(tmp_path, {"pyproject.toml": CONFIG, "main.py": MAIN})
    result = run(*command, "main.py", cwd=tmp_path)
    (severity, message), (_, hint) = reports(result)[LINE]
    level, start = ("note", "Warning: ") if command == ("mypy",) else ("warning", "")
    assert (result.returncode, severity) == (0, level)
    assert message.startswith(f"{start}Dividing by 1000")
    assert message.endswith("[unit-factor]")
    assert "leave it out" in hint

    write(tmp_path, {"pyproject.toml": CONFIG + STRICT})  # on the cache of the first run
    result = run(*command, "main.py", cwd=tmp_path)
    assert (result.returncode, error_lines(result)) == (1, [LINE])
    assert result.stdout.count("[unit-factor]") == 1


def test_the_setting_in_an_ini_file(tmp_path):
    config = "[mypy]\nplugins = measurand.mypy\n[measurand]\nwarnings_as_errors = True\n"
    write(tmp_path, {"mypy.ini": config, "main.py": MAIN})
    assert error_lines(run("measurand", "check", "main.py", cwd=tmp_path)) == [LINE]


def test_a_setting_that_is_no_truth_value_is_refused(tmp_path):
    write(tmp_path, {"pyproject.toml": CONFIG + STRICT.replace("true", '"maybe"'), "main.py": MAIN})
    result = run("mypy", "main.py", cwd=tmp_path)
    assert result.returncode == 2
    assert '"warnings_as_errors" must be true or false' in result.stderr


def test_it_can_be_silenced_like_an_error(tmp_path):
    files = {
        "main.py": MAIN,
        "line.py": MAIN.replace("1000", "1000  # type: ignore[unit-factor]"),
        "module.py": '# mypy: disable-error-code="unit-factor"\n' + MAIN,
    }
    write(tmp_path, {"pyproject.toml": CONFIG, **files})
    assert list(reports(run("mypy", "--warn-unused-ignores", ".", cwd=tmp_path))) == [LINE]
