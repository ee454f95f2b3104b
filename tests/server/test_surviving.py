"""The server while files, settings and its own processes change under it."""

import os
import signal
import sys

import psutil
import pytest

from editing import SERVER, Editor
from support import CONFIG, run, write

pytestmark = pytest.mark.slow

IMPORTS = "from measurand.aliases import Feet, Meters\n"
GAP = f"{IMPORTS}def gap(high: Feet, low: Meters) -> Feet:\n    return high - low\n"
LIBRARY = f"{IMPORTS}def rise(height: Meters) -> Meters:\n    return height\n"
CALLER = "from measurand import units as u\n{}\nrise(u.ft)\n"
PLAIN_GAP = "def gap(alt_ft, height_m):\n    return alt_ft - height_m\n"


@pytest.fixture
def editor(tmp_path):
    write(tmp_path, {"pyproject.toml": ""})
    with Editor(tmp_path) as editor:
        yield editor


def without(tmp_path, module):
    """The server's command, in a Python that does not find this module."""
    write(tmp_path, {"hidden/sitecustomize.py": f"import sys\nsys.modules[{module!r}] = None\n"})
    return {**os.environ, "PYTHONPATH": str(tmp_path / "hidden")}


def test_an_import_follows_unsaved_text_and_then_the_disk(editor):
    write(editor.root, {"lib.py": LIBRARY, "use.py": CALLER.format("from lib import rise")})
    editor.open("use.py")
    editor.marks("use.py", (3, "mypy"))
    editor.open("lib.py", LIBRARY.replace(": Meters) -> Meters", ": Feet) -> Feet"))
    editor.marks("use.py")
    editor.replace("lib.py", "return height", "return (")
    editor.replace("use.py", "rise(u.ft)", "rise(u.ft)\nrise(u.m)")
    editor.marks("use.py", (4, "mypy"))
    editor.close("lib.py")
    editor.marks("use.py", (3, "mypy"))
    write(editor.root, {"lib.py": LIBRARY.replace(": Meters) -> Meters", ": Feet) -> Feet")})
    editor.marks("use.py", (4, "mypy"))


def test_a_change_on_disk_just_before_an_edit_is_not_lost(editor):
    write(editor.root, {"lib.py": LIBRARY})
    use = f"{IMPORTS}from lib import rise\ndef f(x: Meters) -> None:\n    y = rise(x)\n"
    editor.open("use.py", use)
    editor.wait_for(lambda: editor.hover("use.py", "y =") and len(editor.engines()), 2)
    editor.type("use.py", f"{use}def g(x: Meters) -> None:\n    y = x + x * x\n")
    editor.marks("use.py", (6, "mypy"))
    write(editor.root, {"lib.py": LIBRARY.replace(": Meters) -> Meters", ": Feet) -> Feet")})
    editor.replace("use.py", "def g", "def h")
    editor.marks("use.py", (4, "mypy"), (6, "mypy"))


def test_a_file_outside_the_workspace_gets_its_settings(tmp_path):
    files = {
        "pyproject.toml": '[tool.measurand]\nunits = "u.toml"\n',
        "u.toml": '[units]\nspan = "2 m"',
    }
    write(tmp_path / "project", files)
    (tmp_path / "loose").mkdir()
    with Editor(tmp_path / "project") as editor:
        name = tmp_path / "loose" / "a.py"
        editor.open(name, f'{GAP}from measurand import convert\nconvert(1, "span", "m")\n')
        editor.marks(name, (3, "mypy"))


def test_a_file_that_was_never_saved_can_be_imported(editor):
    write(editor.root, {"pkg/__init__.py": ""})
    editor.open("pkg/use.py", CALLER.format("from .lib import rise") + "u.m + u.s\n")
    editor.marks("pkg/use.py", (4, "mypy"))
    editor.open("pkg/lib.py", LIBRARY)
    editor.marks("pkg/use.py", (3, "mypy"), (4, "mypy"))


def test_the_scanner_follows_an_import_too(editor):
    write(editor.root, {"lib.py": "def rise(height_m):\n    return height_m\n"})
    editor.open("use.py", "from lib import rise\ndef f(alt_ft):\n    rise(alt_ft)\n")
    (found,) = editor.marks("use.py", (3, "scanner"))
    assert found["relatedInformation"][-1]["location"]["uri"] == (editor.root / "lib.py").as_uri()
    editor.open("lib.py", "def rise(height_ft):\n    return height_ft\n")
    editor.marks("use.py")
    assert list(editor.engines()) == ["scanner"]


@pytest.mark.parametrize(
    "line", ["from pkg.lib import rise", "from pkg import lib; rise = lib.rise"]
)
def test_files_come_and_go(editor, line):
    write(editor.root, {"pkg/__init__.py": "", "middle.py": line})
    editor.open("use.py", CALLER.format("from middle import rise") + "u.m + u.s\n")
    editor.marks("use.py", (4, "mypy"))
    write(editor.root, {"pkg/lib.py": LIBRARY})
    editor.marks("use.py", (3, "mypy"), (4, "mypy"))
    (editor.root / "pkg/lib.py").rename(editor.root / "pkg/other.py")
    editor.marks("use.py", (4, "mypy"))
    editor.replace("use.py", "middle", "pkg.other")
    editor.marks("use.py", (3, "mypy"), (4, "mypy"))


def test_modules_of_one_name_are_kept_apart(editor):
    use = CALLER.format("from lib import rise")
    in_feet = LIBRARY.replace(": Meters) -> Meters", ": Feet) -> Feet")
    write(editor.root, {"a/lib.py": LIBRARY, "b/lib.py": in_feet, "a/use.py": use, "b/use.py": use})
    editor.open("a/use.py")
    editor.open("b/use.py")
    for name, line in [("a/use.py", 3), ("b/use.py", 4)] * 2:
        editor.type(name, f"{use}rise(u.m)\n#{editor.texts[name].count('#') * '#'}\n")
        editor.marks(name, (line, "mypy"))


def test_a_file_may_have_two_names(editor):
    files = {"tools/lib.py": LIBRARY, "tools/near.py": CALLER.format("from lib import rise")}
    write(editor.root, {**files, "far.py": CALLER.format("from tools.lib import rise")})
    for name in ("tools/near.py", "far.py"):
        editor.open(name)
        editor.marks(name, (3, "mypy"))
    editor.replace("tools/near.py", "rise(", "\nrise(")
    editor.marks("tools/near.py", (4, "mypy"))


def test_many_new_imports_at_once(editor):
    chain = {f"m{n}.py": f"from m{n + 1} import rise as rise\n" for n in range(30)}
    write(editor.root, {**chain, "m30.py": LIBRARY})
    editor.open("a.py", GAP)
    editor.marks("a.py", (3, "mypy"))
    editor.type("a.py", CALLER.format("\nfrom m0 import rise"))
    editor.marks("a.py", (4, "mypy"))


def test_settings_and_the_units_file(editor):
    source = """from measurand import Quantity, units as u
from typing import Literal
x: Quantity[Literal["span"]] = u.m
"""
    editor.open("a.py", source)
    assert editor.marks("a.py", (3, "mypy"))[0]["code"] == "unit-syntax"
    settings = '[tool.measurand]\nunits = "units.toml"\n'
    units = '[units]\nspan = "{}"\n'
    write(editor.root, {"units.toml": units.format("1 m"), "pyproject.toml": settings})
    editor.marks("a.py")
    editor.wait_for(lambda: editor.hover("a.py", "m\n") is None, False)
    assert editor.warnings() == []
    write(editor.root, {"units.toml": units.format("0.2 m")})
    editor.wait_for(lambda: [one["code"] for one in editor.diagnostics("a.py")], ["assignment"])
    write(editor.root, {"units.toml": "[units"})
    editor.wait_for(lambda: any("units.toml" in one for one in editor.warnings()), True)
    write(editor.root, {"pyproject.toml": "[tool.measurand]\nunknown = 1\n"})
    editor.wait_for(lambda: any('"unknown"' in one for one in editor.warnings()), True)
    write(editor.root, {"pyproject.toml": '[tool.mypy]\ndisable_error_code = ["unit-syntax"]\n'})
    editor.type("a.py", source + "u.m + u.s\n")
    editor.marks("a.py", (4, "mypy"))
    editor.wait_for(lambda: len(psutil.Process(editor.process.pid).children()), 2)


def test_the_baseline_and_the_excludes_apply(editor):
    files = {"a.py": GAP, "b.py": PLAIN_GAP, "old/c.py": GAP + PLAIN_GAP}
    write(editor.root, {**files, "pyproject.toml": '[tool.measurand]\nexclude = ["^old/"]\n'})
    for name in files:
        editor.open(name)
    editor.marks("a.py", (3, "mypy"))
    editor.marks("b.py", (2, "scanner"))
    for command in ("check", "scan"):
        assert run("measurand", command, "--write-baseline", cwd=editor.root).returncode == 0
    for name in files:
        editor.marks(name)
    editor.replace("a.py", "    return", "    low + high\n    return \\\n   ")
    editor.marks("a.py", (3, "mypy"))


def test_an_import_that_cannot_be_parsed_is_named(editor):
    write(editor.root, {"lib.py": "def rise(:\n"})
    editor.open("use.py", CALLER.format("from lib import rise") + PLAIN_GAP)
    editor.wait_for(lambda: ["lib.py:1" in one for one in editor.warnings()], [True])
    editor.marks("use.py", (5, "scanner"))
    write(editor.root, {"lib.py": LIBRARY})
    editor.marks("use.py", (3, "mypy"), (5, "scanner"))
    write(editor.root, {"broken.py": "def (:\n"})
    editor.open("lib.py", f"import broken\n{LIBRARY}")
    editor.marks("use.py", (3, "scanner"), (5, "scanner"))
    editor.type("lib.py", LIBRARY)
    editor.marks("use.py", (3, "mypy"), (5, "scanner"))


def test_code_that_stops_mypy_stops_no_other_file(editor):
    editor.open("a.py", GAP)
    editor.marks("a.py", (3, "mypy"))
    editor.type("a.py", GAP + "break\n")
    editor.marks("a.py", (3, "scanner"), (4, "mypy"))
    editor.open("b.py", GAP)
    editor.marks("b.py", (3, "mypy"))
    editor.type("a.py", GAP)
    editor.marks("a.py", (3, "mypy"))


@pytest.mark.parametrize("engine", ["scanner", "mypy"])
def test_an_engine_that_dies_is_started_again(editor, engine):
    editor.open("a.py", GAP + PLAIN_GAP.replace("gap", "other"))
    editor.marks("a.py", (3, "mypy"), (5, "scanner"))
    editor.engines()[engine].kill()
    editor.replace("a.py", "def ", "\ndef ")
    editor.replace("a.py", "return ", "return 2 * ")
    editor.marks("a.py", (4, "mypy"), (7, "scanner"))
    assert editor.warnings() == []


def test_the_scanner_answers_while_mypy_is_slow_and_after_it_has_crashed(editor):
    plugin = "import os, time\nwhile not os.path.exists('go'):\n    time.sleep(0.05)\nos._exit(9)\n"
    write(
        editor.root, {"slow.py": plugin, "pyproject.toml": '[tool.mypy]\nplugins = ["slow.py"]\n'}
    )
    editor.open("a.py", GAP)
    editor.marks("a.py", (3, "scanner"))
    editor.wait_for(
        lambda: any(one["value"]["kind"] == "begin" for one in editor.notices("$/progress")), True
    )
    editor.replace("a.py", "def ", "\ndef ")
    editor.marks("a.py", (4, "scanner"))
    write(editor.root, {"go": ""})
    editor.wait_for(lambda: ["mypy has crashed" in one for one in editor.warnings()], [True])
    write(editor.root, {"pyproject.toml": CONFIG})
    editor.marks("a.py", (4, "mypy"))
    kinds = [one["value"]["kind"] for one in editor.notices("$/progress")]
    assert kinds.count("begin") == kinds.count("end")


def test_without_mypy_it_scans(tmp_path):
    with Editor(tmp_path, env=without(tmp_path, "mypy")) as editor:
        editor.open("a.py", GAP)
        editor.wait_for(lambda: ["pip install" in one for one in editor.warnings()], [True])
        editor.replace("a.py", "def ", "\ndef ")
        editor.marks("a.py", (4, "scanner"))
        assert len(editor.warnings()) == 1


def test_without_pygls_it_says_what_to_install(tmp_path):
    result = run("measurand", "server", cwd=tmp_path, env=without(tmp_path, "pygls"))
    assert result.returncode == 2 and "pip install" in result.stderr


@pytest.mark.parametrize("ending", ["shutdown", "closed pipe", "killed"])
def test_nothing_is_left_behind(tmp_path, ending):
    root, temporary = tmp_path / "project", tmp_path / "temporary"
    write(root, {"a.py": GAP, "random.py": "raise SystemExit\n"})
    temporary.mkdir()
    with Editor(root, SERVER, env={**os.environ, "TMPDIR": str(temporary)}) as editor:
        editor.open("a.py", "\n" + GAP)
        editor.marks("a.py", (4, "mypy"))
        engines = list(editor.engines().values())
        if ending == "shutdown":
            editor.ask("shutdown")
            editor.tell("exit")
        elif ending == "killed":
            editor.process.send_signal(
                signal.SIGTERM if sys.platform == "win32" else signal.SIGKILL
            )
    assert (editor.process.returncode == 0) == (ending == "shutdown")
    alive = psutil.wait_procs(engines, timeout=3 if ending == "killed" else 0)[1]
    assert len(engines) == 2 and all(one.status() == psutil.STATUS_ZOMBIE for one in alive)
    assert sorted(path.name for path in root.iterdir()) == ["a.py", "random.py"]
    assert (root / "a.py").read_text() == GAP and not list(temporary.iterdir())
