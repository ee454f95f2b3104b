"""mypy's own switches, other plugins, and where the units file is found."""

import pytest

from support import CASES, CONFIG, HEADER, check_marks, error_lines, run, write

pytestmark = pytest.mark.slow

INI = "[mypy]\nplugins = measurand.mypy\n"
UNITS_ABOVE = "[measurand]\nunits = ../units.toml\n"
FOUR_MISTAKES = HEADER + 'u.m + u.s\nu.m ** len("")\n2 * (5 * u.degC)\nx: Quantity[L["metr"]]\n'


def test_ignore_comments(tmp_path):
    source = """
u.m + u.ft  # type: ignore[unit-mismatch]
u.m + u.ft  # type: ignore[unit, unused-ignore]
u.m + u.ft  # type: ignore
a: Quantity[L["metr"]]  # type: ignore[unit-syntax]
math.sin(u.deg)  # type: ignore[unit-mismatch]
u.m + u.m  # type: ignore[unit-mismatch]  # E: unused-ignore
u.m + u.ft  # E
"""
    check_marks(tmp_path, {"main.py": HEADER + source}, "--warn-unused-ignores")


@pytest.mark.parametrize(
    ("code", "lines"), [("unit-mismatch", [6, 7, 8]), ("unit-syntax", [5, 6, 7]), ("unit", [])]
)
def test_disabling_a_code(tmp_path, code, lines):
    write(tmp_path, {"pyproject.toml": CONFIG, "main.py": FOUR_MISTAKES})
    result = run("mypy", "--disable-error-code", code, "main.py", cwd=tmp_path)
    assert [line for _, line in error_lines(result)] == lines
    assert ("note:" in result.stdout) == bool(lines)


def test_settings_for_one_module(tmp_path):
    config = CONFIG + (
        '[[tool.mypy.overrides]]\nmodule = "legacy"\ndisable_error_code = ["unit"]\n'
        '[[tool.mypy.overrides]]\nmodule = "tidy"\nenable_error_code = ["unit-style"]\n'
    )
    sloppy = 'x: Quantity[L["sec"]]'
    write(tmp_path, {"pyproject.toml": config})
    sources = {
        "legacy.py": FOUR_MISTAKES,
        "tidy.py": f"{HEADER}{sloppy}  # E: unit-style\n",
        "usual.py": f"{HEADER}{sloppy}\nu.m + u.s  # E\n",
    }
    check_marks(tmp_path, sources)


def test_quantities_are_no_any_to_the_strictest_flags(tmp_path):
    source = """
def f(x: Meters, t: Seconds, k: float) -> Meters:
    assert 1 / t > 0 and (x / t) ** 2 > 0
    x + t  # E
    return max(math.sqrt(x * x), 0.0) * 2
"""
    flags = ("--strict", "--disallow-any-expr", "--disallow-any-explicit", "--warn-unreachable")
    check_marks(tmp_path, {"main.py": HEADER + source}, *flags)


@pytest.mark.parametrize(
    "plugins", ['"measurand.mypy", "pydantic.mypy"', '"pydantic.mypy", "measurand.mypy"']
)
def test_beside_pydantics_plugin(tmp_path, plugins):
    config = f"[tool.mypy]\nplugins = [{plugins}]\n[tool.pydantic-mypy]\ninit_typed = true\n"
    write(tmp_path, {"pyproject.toml": config})
    only_pydantic_sees = "\nRun.model_construct()  # E: distance\n"
    source = (CASES / "libraries" / "models.py").read_text("utf-8") + only_pydantic_sees
    check_marks(tmp_path, {"models.py": source})


@pytest.mark.parametrize(
    "files",
    [
        {"conf/mypy.ini": INI + UNITS_ABOVE},
        {"conf/setup.cfg": INI + UNITS_ABOVE},
        {
            "conf/mypy.ini": INI,
            "pyproject.toml": '[tool.measurand]\nunits = "units.toml"\n',
        },
    ],
)
def test_the_units_file_is_relative_to_the_file_that_names_it(tmp_path, files):
    source = HEADER + 'a: Quantity[L["pace"]] = u.m\nb: Quantity[L["pace"]] = u.ft\n'
    write(tmp_path, {**files, "units.toml": 'units.pace = "100 cm"', "main.py": source})
    result = run("mypy", "--config-file", next(iter(files)), "main.py", cwd=tmp_path)
    assert error_lines(result) == [("main.py", 6)]


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ('[tool.measurand]\nunits = "absent.toml"', "absent.toml: cannot be read"),
        ('[tool.measurand]\nunit = "x"', 'unknown measurand key "unit"'),
        ("[tool.measurand]\nunits = 1", "must be a path"),
        ('[tool.measurand]\nbare_literals = ["tests/*"]', "a list of modules"),
        ('follow_imports = "skip"', "no unit would be checked"),
    ],
)
def test_bad_configuration_stops_the_check_with_a_message(tmp_path, config, message):
    write(tmp_path, {"pyproject.toml": CONFIG + config, "main.py": HEADER})
    result = run("mypy", "main.py", cwd=tmp_path)
    assert result.returncode == 2
    assert result.stderr.startswith("measurand: error: ")
    assert message in result.stderr


def test_the_advice_for_skipped_imports_works(tmp_path):
    override = '[[tool.mypy.overrides]]\nmodule = "measurand.*"\nfollow_imports = "silent"\n'
    write(tmp_path, {"pyproject.toml": f'{CONFIG}follow_imports = "skip"\n{override}'})
    check_marks(tmp_path, {"main.py": HEADER + "u.m + u.s  # E\nu.m + u.m\n"})


def test_numpys_stubs_are_read_only_by_those_who_import_it(tmp_path):
    write(tmp_path, {"pyproject.toml": CONFIG, "main.py": HEADER + "u.m * 2\n"})
    log = run("mypy", "-v", "main.py", cwd=tmp_path).stderr
    assert "(_measurand)" in log
    assert "(numpy" not in log
