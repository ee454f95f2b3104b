import importlib.util
import os
import re

import pytest

from measurand._cli.main import main

from support import CONFIG, HEADER, error_lines, run, write

pytestmark = pytest.mark.slow

UNANNOTATED = HEADER + "def f():\n    return u.m + u.s\n"
OTHER_PLUGIN = """
from mypy.plugin import Plugin
class Loud(Plugin):
    def get_function_hook(self, name):
        return complain if name == "builtins.print" else None
def complain(ctx):
    ctx.api.fail("no printing", ctx.context)
    return ctx.default_return_type
def plugin(version):
    return Loud
"""


def test_check_needs_no_configuration_and_keeps_mypys_flags_and_exit_codes(tmp_path):
    write(tmp_path, {"bad.py": UNANNOTATED, "good.py": HEADER, "broken.py": "def ("})
    # A project's module must not shadow one that mypy imports.
    write(tmp_path, {"argparse.py": "raise SystemExit(9)"})

    def check(*arguments):
        return run(
            "measurand",
            "check",
            *arguments,
            cwd=tmp_path,
            env={**os.environ, "PYTHONSAFEPATH": "1"},
        )

    bad = check("bad.py")
    assert (bad.returncode, error_lines(bad)) == (1, [("bad.py", 6)])
    assert check("good.py").returncode == 0
    assert check("--no-check-untyped-defs", "bad.py").returncode == 0
    assert check("broken.py").returncode == 2
    assert check("--nonsense", "good.py").returncode == 2
    assert "absent.ini" in check("--config-file", "absent.ini", "good.py").stderr


@pytest.mark.parametrize(
    ("name", "config"),
    [
        (
            "pyproject.toml",
            '[tool.mypy]\nplugins = ["loud.py"]\nmypy_path = "$MYPY_CONFIG_FILE_DIR/lib"\n'
            "bogus = true\n"
            '[[tool.mypy.overrides]]\nmodule = ["main"]\ndisallow_untyped_defs = true\n'
            '[tool.measurand]\nunits = "units.toml"\n',
        ),
        (
            "setup.cfg",
            "[mypy]\nplugins = loud.py\nmypy_path = $MYPY_CONFIG_FILE_DIR/lib\nbogus = True\n"
            "[mypy-main]\ndisallow_untyped_defs = True\n[measurand]\nunits = units.toml\n",
        ),
    ],
)
def test_check_honours_the_projects_configuration(tmp_path, name, config):
    source = UNANNOTATED + 'import helper\nprint()\nstep: Quantity[L["pace"]] = u.m\n'
    files = {"loud.py": OTHER_PLUGIN, "lib/helper.py": "", "units.toml": 'units.pace = "100 cm"'}
    write(tmp_path, {name: config, "app/main.py": source, **files})
    result = run("measurand", "check", "main.py", cwd=tmp_path / "app")
    assert [line for _, line in error_lines(result)] == [5, 6, 8]
    assert f"{name}: [mypy]: Unrecognized option: bogus" in result.stderr


def test_check_keeps_the_settings_of_other_plugins(tmp_path):
    config = '[tool.mypy]\nplugins = "pydantic.mypy"\n[tool.pydantic-mypy]\ninit_typed = true\n'
    source = HEADER + "import pydantic\nclass Run(pydantic.BaseModel):\n    x: Meters\nRun(x=u.s)\n"
    write(tmp_path, {"pyproject.toml": config, "main.py": source})
    assert error_lines(run("measurand", "check", "main.py", cwd=tmp_path)) == [("main.py", 8)]


@pytest.mark.parametrize("config", ["", CONFIG])
def test_check_finds_the_units_file_with_or_without_a_mypy_section(tmp_path, config):
    source = HEADER + 'a: Quantity[L["pace"]] = u.m\nb: Quantity[L["pace"]] = u.s\n'
    config += '[tool.measurand]\nunits = "units.toml"\n'
    write(
        tmp_path,
        {"pyproject.toml": config, "units.toml": 'units.pace = "100 cm"', "main.py": source},
    )
    assert error_lines(run("measurand", "check", ".", cwd=tmp_path)) == [("main.py", 6)]
    assert run("measurand", "explain", "pace", "m", cwd=tmp_path).stdout == "1 pace = 1 m (exact)\n"


def test_check_says_how_to_install_mypy(monkeypatch, capsys):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    assert main(["check", "."]) == 2
    assert "pip install" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["N/mm2"], "name:      MPa"),
        (["kph"], "dimension: speed (m/s)"),
        (["km/h"], "size:      0.2777777777777778 m/s (exactly 5/18)"),
        (["deg"], "(exactly pi/180)"),
        (["degF"], "zero:      459.67 degR"),
        (["Qm^20"], "1e600 m^20"),
        (["ft", "m"], "1 ft = 0.3048 m (exact)"),
        (["Hz", "rad/s"], "(exactly 2 pi)"),
        (["degF", "degC"], "x[degC] = (x[degF] - 32) * 5/9"),
        (["dBm", "mW"], "x[mW] = 10^(x[dBm] / 10)\n"),
    ],
)
def test_explain(capsys, arguments, text):
    assert main(["explain", *arguments]) == 0
    assert text in capsys.readouterr().out


@pytest.mark.parametrize(("arguments", "text"), [(["metr"], '"metre"'), (["Gy", "Sv"], "apart")])
def test_explain_refusals(capsys, arguments, text):
    assert main(["explain", *arguments]) == 2
    assert text in capsys.readouterr().err


def test_explain_on_a_console_that_is_not_utf8(tmp_path):
    result = run(
        "measurand",
        "explain",
        "kohm",
        cwd=tmp_path,
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
    )
    assert "k\\u03a9" in result.stdout


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("pyproject.toml", "\ufeff" + CONFIG),
        ("pyproject.toml", CONFIG.replace("\n", "\r")),
        ("mypy.ini", "\ufeff[mypy]\nplugins = measurand.mypy\n"),
        ("setup.cfg", "[mypy]\rplugins = measurand.mypy\r"),
    ],
)
def test_check_reads_a_configuration_however_it_was_saved(tmp_path, name, text):
    write(tmp_path, {name: text, "bad.py": UNANNOTATED})
    assert error_lines(run("measurand", "check", "bad.py", cwd=tmp_path)) == [("bad.py", 6)]


def test_check_never_succeeds_without_the_plugin(tmp_path):
    files = {
        "other.ini": "[mypy]\n",
        "flags": "\ufeff--config-file\r\nother.ini\r\n",
        "loop": "@loop",
    }
    write(tmp_path, {**files, "bad.py": UNANNOTATED})

    def check(*flags):
        return run("measurand", "check", *flags, "bad.py", cwd=tmp_path)

    assert error_lines(check("@flags")) == [("bad.py", 6)]
    assert "without end" in check("@loop").stderr
    for flags in ((), ("--units-only",)):
        hidden = check(*flags, "--no-site-packages", "--ignore-missing-imports")
        assert (hidden.returncode, "no unit would be checked" in hidden.stdout) == (2, True)
    # JSON can write this character as it is, but TOML cannot, so mypy refuses the copy.
    write(tmp_path, {"pyproject.toml": '[tool.mypy]\n[tool.other]\nkey = "\\u007f"\n'})
    assert check().returncode != 0


@pytest.mark.parametrize("flags", [(), ("--pretty",), ("--output", "json")])
def test_units_only(tmp_path, flags):
    others = HEADER + "import missing\nname: str = 1\nmaybe: Meters = None\nlen(u.m)\n"
    ours = "u.m + u.s\nx: Meters = u.ft\nxs: list[Meters] = list((u.s, u.s))\nk: float = u.m\n"
    write(tmp_path, {"others.py": others, "both.py": others + ours})
    assert (
        run("measurand", "check", "--units-only", *flags, "others.py", cwd=tmp_path).returncode == 0
    )
    result = run("measurand", "check", "--units-only", *flags, "both.py", cwd=tmp_path)
    lines = re.findall(r'(?:both.py:|"line": )(\d+)(?:: error|, "column")', result.stdout)
    assert (result.returncode, lines) == (1, ["9", "10", "11", "12"])
    assert "convert(" in result.stdout


def test_coverage(tmp_path):
    source = """import numpy as np
from measurand import empirical
def f(x: Meters, k, untyped) -> None:
    x + x
    lost = k * x
    unknown = np.polyval([x], 1.0)
    unknown * unknown
    untyped(x)
@empirical
def g(x: Meters) -> Meters:
    return x**0.3
"""
    write(tmp_path, {"main.py": HEADER + source})
    for _ in ("cold", "cached"):
        result = run("measurand", "coverage", "main.py", cwd=tmp_path)
        assert (result.returncode, result.stdout.splitlines()[:-1]) == (
            0,
            [
                "main.py:9: unit lost: Any",
                "main.py:10: unit lost: unlisted function polyval",
                "main.py:12: unit lost: Any",
                "main.py:15: unit lost: @empirical",
                "module   operations  checked  share",
                "main.py           6        1    16%",
            ],
        )
    assert (
        run("measurand", "coverage", "--fail-under", "17", "main.py", cwd=tmp_path).returncode == 1
    )
    assert "COVERAGE" not in run("measurand", "check", "main.py", cwd=tmp_path).stdout


def test_coverage_counts_plain_arithmetic_as_unchecked(tmp_path):
    source = """def plain(x: float, t: float, count: int) -> float:
    count + 1
    return x / t + x
def ratios(x: Meters, y: Meters) -> float:
    return x / y + 1
"""
    write(tmp_path, {"main.py": HEADER + source})
    said = run("measurand", "coverage", "main.py", cwd=tmp_path).stdout.splitlines()
    assert said[0].endswith('unchecked: 2 operations on plain numbers in "plain"')
    assert said[2].split() == ["main.py", "4", "2", "50%"]
