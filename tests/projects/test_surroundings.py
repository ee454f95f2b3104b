"""No traceback and no hang, whatever happens around a command."""

import os
import signal
import subprocess
import sys

import pytest

from measurand._project.new_syntax import python_needed
from measurand._reports.codes import KNOWN
from measurand._rules.problems import Code

from samples import STATED, TYPED, both_engines, found, measurand, places
from support import write

pytestmark = pytest.mark.slow

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs signals and limits")
COMMANDS = ("scan", "check", "coverage", "annotate", "explain")


def started(folder, command, **options):
    arguments = [sys.executable, "-m", "measurand", *command.split()]
    return subprocess.Popen(arguments, cwd=folder, stderr=subprocess.PIPE, text=True, **options)


@on_linux
@pytest.mark.parametrize("command", ["scan", "check", "coverage", "annotate", "explain m", "-h"])
def test_a_closed_pipe(tmp_path, command):
    write(tmp_path, {"a.py": TYPED, "b.py": "def f(depth_m):\n    return depth_m\n"})
    reader, writer = os.pipe()
    os.close(reader)
    process = started(tmp_path, command, stdout=writer, env={**os.environ, "PYTHONUNBUFFERED": ""})
    os.close(writer)
    assert (process.communicate()[1], process.returncode) == ("", 141)


@on_linux
@both_engines
def test_ctrl_c(tmp_path, command):
    os.mkfifo(tmp_path / "slow.ipynb")
    process = started(
        tmp_path,
        f"{command} slow.ipynb",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    with open(tmp_path / "slow.ipynb", "w"):  # which returns once the command is reading it
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == ("measurand: interrupted\n", 130)


@on_linux
@pytest.mark.parametrize(("lines", "code"), [(1, 1), (1_500_000, 2)])
def test_a_cap_on_memory(tmp_path, lines, code):
    import resource

    write(tmp_path, {"a.py": STATED + "x = [1, 2]\n" * lines})
    cap = (250 * 2**20,) * 2
    result = measurand(
        tmp_path, "scan", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, cap)
    )
    assert result.returncode == code
    assert ("memory" in result.stdout + result.stderr) == (code == 2)


@pytest.mark.parametrize("piece", ["[m] (s) ", "a[", "[] ", " ", "if ", "x, ", "\n"])
def test_a_megabyte_of_comment_and_docstring(tmp_path, piece):
    """In quadratic time this would take hours."""
    text = piece * (2**20 // len(piece))
    source = f'def f(x):\n    """{text}\n\n    :param {text}x: {text}\n    """\n'
    write(tmp_path, {"a.py": f"{STATED}{source}X = 2.5  # x {text}\n"})
    assert places(tmp_path, "scan") == [("a.py", 2)]


def test_a_limit_that_is_reached_is_reported(tmp_path):
    chain = "".join(f"def g{n}(x):\n    return g{n + 1}(x)\n" for n in range(1200))
    write(tmp_path, {"a.py": chain})
    (report,) = found(tmp_path, "scan")
    assert (report["severity"], report["code"]) == ("warning", "unit-unchecked")
    assert '"g1000"' in report["message"]


@pytest.mark.parametrize(
    ("line", "version"),
    [
        ("type Grid = list[int]", (3, 12)),
        ("def first[T](items: list[T]) -> T:", (3, 12)),
        ("""print(f"{row["x"]}")""", (3, 12)),
        ("class Box[T = int]:", (3, 13)),
        ("except KeyError, OSError:", (3, 14)),
        ('page = t"{x}"', (3, 14)),
        ("except KeyError, e:", None),
        ("""print f"{row['x']}", 'a"t"'""", None),
    ],
)
def test_which_python_a_line_needs(line, version):
    if version and version > sys.version_info[:2]:
        assert f"needs Python {version[0]}.{version[1]} " in python_needed(line)
    else:
        assert python_needed(line) is None


@pytest.mark.skipif(sys.version_info >= (3, 12), reason="needs an older Python")
@both_engines
def test_newer_syntax_says_which_python(tmp_path, command):
    write(tmp_path, {"a.py": "type Grid = list[int]\n"})
    result = measurand(tmp_path, command)
    assert "Python 3.12" in result.stdout and "Success" not in result.stdout


def test_a_projects_modules_are_never_run(tmp_path):
    trap = "open('ran', 'w')\n"
    write(
        tmp_path, {"a.py": TYPED, **dict.fromkeys(("argparse.py", "mypy.py", "tempfile.py"), trap)}
    )
    assert places(tmp_path, "check", "a.py") == [("a.py", 3)]
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_and_the_exit_codes(tmp_path, command):
    text = measurand(tmp_path, command, "--help").stdout
    assert f"\n  measurand {command} " in text and "exit codes: 0" in text


@pytest.mark.parametrize(
    ("command", "unused"),
    [
        ("--version", "mypy measurand._scan measurand._project"),
        ("explain m", "mypy measurand._scan measurand._check"),
        ("scan", "mypy measurand._annotate measurand._check"),
        ("check", "measurand._scan measurand._annotate"),
    ],
)
def test_a_command_imports_only_what_it_needs(tmp_path, command, unused):
    write(tmp_path, {"a.py": TYPED})
    log = measurand(tmp_path, command, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"}).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "measurand._cli.arguments" in imported
    assert not imported & set(unused.split())


def test_explain_knows_the_codes(tmp_path):
    assert set(Code) <= set(KNOWN)
    assert "Celsius" in measurand(tmp_path, "explain", "unit-offset").stdout
    unknown = measurand(tmp_path, "explain", "unit-mismach")
    assert (unknown.returncode, "unit-mismatch" in unknown.stderr) == (2, True)
