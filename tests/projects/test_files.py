"""Both engines find the same files, settings and modules, however a project is laid out."""

import subprocess

import pytest

from samples import GIVES_FEET, SOUND, TAKES_METERS, TYPED, both_engines, found, measurand, places
from support import installed, write

pytestmark = pytest.mark.slow

EXCLUDE = '[tool.measurand]\nexclude = ["^generated/"]\n'
# The files beside the library, where the caller is, and how it imports `fall`.
LAYOUTS = {
    "flat": (["lib.py"], "use.py", "from lib import fall"),
    "src": (["src/geo/lib.py", "src/geo/__init__.py"], "tests/use.py", "from geo.lib import fall"),
    "namespace": (
        ["src/org/geo/lib.py", "src/org/geo/__init__.py"],
        "src/org/geo/use.py",
        "from org.geo.lib import fall",
    ),
    "no __init__": (["tools/lib.py"], "use.py", "from tools.lib import fall"),
    "relative": (["app/lib.py"], "app/inner/use.py", "from ..lib import fall"),
    "sys.path": (["vendor/old/lib.py"], "bin/use.py", "from lib import fall"),
    "scripts in a package": (
        ["pkg/bin/lib.py", "pkg/__init__.py"],
        "pkg/bin/use.py",
        "from lib import fall",
    ),
    "top is a package": (
        ["arm/lib.py", "arm/__init__.py", "__init__.py"],
        "arm/use.py",
        "from arm.lib import fall",
    ),
    "beside it": (
        ["sim/arm/lib.py", "sim/arm/__init__.py", "sim/__init__.py"],
        "sim/use.py",
        "from arm.lib import fall",
    ),
    "two names": (["tools/lib.py"], "tools/use.py", "import tools.lib; from lib import fall"),
    "namesake": (["src/app/types.py"], "src/app/use.py", "from app.types import fall"),
    "odd name": (["my-app/lib.py", "my-app/__init__.py"], "my-app/use.py", "from .lib import fall"),
}


@both_engines
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_file_gets_what_it_gets_in_its_folder(tmp_path, command, layout):
    (library, *others), caller, line = LAYOUTS[layout]
    files = {library: TAKES_METERS + TYPED, caller: GIVES_FEET.format(line)}
    write(tmp_path, {"pyproject.toml": "", **dict.fromkeys(others, ""), **files})
    assert places(tmp_path, command) == sorted([(caller, 4), (library, 5)])
    assert places(tmp_path, command, caller) == [(caller, 4)]


@both_engines
def test_each_script_gets_the_module_beside_it(tmp_path, command):
    use = GIVES_FEET.format("from utils import fall")
    libraries = {"a": TAKES_METERS.replace("Meters", "Feet"), "b": TAKES_METERS, "c": TAKES_METERS}
    for folder, library in libraries.items():
        write(tmp_path / folder, {"utils.py": library, "main.py": use, "conftest.py": TYPED})
    wrong = [("b/main.py", 4), ("c/main.py", 4), *((f"{one}/conftest.py", 3) for one in "abc")]
    for _ in ("cold", "cached"):
        assert places(tmp_path, command) == sorted(wrong)


@both_engines
@pytest.mark.parametrize("user", ["", "import math\n"])
def test_a_script_hides_no_library_from_other_folders(tmp_path, command, user):
    source = "import math\n" + TYPED.replace("a - b", "math.fabs(a) - b")
    scripts = {"tools/math.py": "", "tools/types.py": "", "tools/main.py": user}
    write(tmp_path, {"app/b.py": source, **scripts})
    assert places(tmp_path, command) == [("app/b.py", 4)]


@both_engines
def test_the_parts_of_a_repository_see_each_other(tmp_path, command):
    files = {
        "a/src/pa/__init__.py": TAKES_METERS,
        "b/pb.py": GIVES_FEET.format("from pa import fall"),
    }
    write(tmp_path, {"a/pyproject.toml": "", "b/pyproject.toml": "", **files})
    for paths in (files, ("a", "b")):
        assert places(tmp_path, command, *paths) == [("b/pb.py", 4)]
    write(tmp_path, {".git/HEAD": ""})
    assert places(tmp_path, command, "b") == [("b/pb.py", 4)]


@both_engines
def test_a_project_within_is_the_same_from_above(tmp_path, command):
    files = dict.fromkeys(("top.py", "inner/a.py", "inner/generated/b.py"), TYPED)
    write(tmp_path, {"inner/pyproject.toml": EXCLUDE, **files})
    assert places(tmp_path, command, ".", "inner/a.py") == [("inner/a.py", 3), ("top.py", 3)]
    measurand(tmp_path, command, "--write-baseline")
    assert places(tmp_path, command, "inner/a.py") == places(tmp_path, command) == []


@both_engines
def test_what_is_not_the_project_is_left_out(tmp_path, command):
    subprocess.run(["git", "init", "-q"], cwd=tmp_path, check=True)
    copies = ("kept.py", "out/a.py", "env/a.py", ".tox/a.py", "build/lib/kept.py")
    marks = {".gitignore": "out/\n", "env/pyvenv.cfg": "", "setup.py": ""}
    write(tmp_path, {**dict.fromkeys(copies, TYPED), **marks})
    (tmp_path / "loop").symlink_to(tmp_path)
    assert places(tmp_path, command) == [("kept.py", 3)]
    assert "1 path that git ignores" in measurand(tmp_path, command).stdout
    assert places(tmp_path, command, "out") == [("out/a.py", 3)]


@both_engines
def test_excludes(tmp_path, command):
    files = {"generated/a.py": TYPED, "b.py": "import generated.a\n" + SOUND, "c.py": TYPED}
    write(tmp_path / "project", {"pyproject.toml": EXCLUDE, **files})
    inside, generated = tmp_path / "project", [("generated/a.py", 3)]
    assert places(inside, command, "--exclude", r"^c\.py") == []
    assert places(tmp_path, command, "project") == [("project/c.py", 3)]
    assert places(inside, command, "generated/a.py") == generated
    assert places(inside, command, "generated") == generated
    forced = measurand(inside, command, "--force-exclude", "generated/a.py")
    assert forced.returncode == 0
    assert forced.stdout == "Nothing was checked (not checked: 1 path excluded)\n"


@both_engines
def test_each_path_gets_the_settings_of_its_project(tmp_path, command):
    source = "from typing import Literal\nfrom measurand import Quantity\n" + TYPED.replace(
        "a: Feet", 'a: Quantity[Literal["pace"]]'
    ).replace("-> Feet", "-> Meters")
    for name, size in (("right", "100 cm"), ("wrong", "75 cm")):
        settings = '[tool.measurand]\nunits = "units.toml"\n'
        files = {"pyproject.toml": settings, "units.toml": f'units.pace = "{size}"', "a.py": source}
        write(tmp_path / name, files)
    assert places(tmp_path, command, "right", "wrong/a.py") == [("wrong/a.py", 5)]


@both_engines
def test_a_script_with_no_ending(tmp_path, command):
    write(tmp_path, {"tool": TYPED, "other": TYPED, "right": SOUND})
    assert places(tmp_path, command, "tool", "other", "right") == [("other", 3), ("tool", 3)]


def test_standard_input_and_text(tmp_path):
    write(tmp_path, {"lib.py": TAKES_METERS})
    source = GIVES_FEET.format("from lib import fall")
    assert [one["line"] for one in found(tmp_path, "scan", "-", input=source)] == [4]
    assert places(tmp_path, "check --units-only", "-c", source) == [("<string>", 4)]


def test_check_takes_mypys_ways_to_name_code(tmp_path):
    write(tmp_path, {"geo/__init__.py": "", "geo/a.py": TYPED, "b.py": TYPED})
    assert places(tmp_path, "check", "-p", "geo") == [("geo/a.py", 3)]
    assert places(tmp_path, "check", "--exclude", "geo", "--cache-dir", ".", ".") == [("b.py", 3)]
    for setting in ('files = ["geo"]', 'packages = ["geo"]', 'exclude = ["^b"]'):
        write(tmp_path, {"pyproject.toml": f"[tool.mypy]\n{setting}\n"})
        assert places(tmp_path, "check") == [("geo/a.py", 3)]


@pytest.mark.skipif(installed("mypy") < (2, 0), reason="needs workers")
def test_workers(tmp_path):
    write(tmp_path, {"a/conftest.py": TYPED + 'n: int = ""\n', "b/conftest.py": SOUND})
    assert places(tmp_path, "check --units-only", "--num-workers", "2") == [("a/conftest.py", 3)]


@pytest.mark.parametrize(
    ("setting", "cause"),
    [('exclude = ["("]', "regular expression"), ("exclude = 3", "list"), ("baseline = 3", "path")],
)
def test_a_bad_setting_is_refused(tmp_path, setting, cause):
    write(tmp_path, {"pyproject.toml": f"[tool.measurand]\n{setting}\n", "a.py": ""})
    result = measurand(tmp_path, "scan")
    assert result.returncode == 2
    assert "pyproject.toml" in result.stderr and cause in result.stderr


def test_annotate_shares_the_excludes_and_leaves_linked_folders(tmp_path):
    source = "def area(width_m, depth_m):\n    return width_m * depth_m\n"
    files = {"project/generated/a.py": source, "project/b.py": source, "theirs/c.py": source}
    write(tmp_path, {"project/pyproject.toml": EXCLUDE, **files})
    (tmp_path / "project" / "linked").symlink_to(tmp_path / "theirs")
    assert measurand(tmp_path / "project", "annotate", "--write").returncode == 0
    assert [name for name in files if (tmp_path / name).read_text() != source] == ["project/b.py"]


@both_engines
def test_a_unit_with_a_combining_ring(tmp_path, command):
    source = (
        "from typing import Literal as L\nfrom measurand import Quantity as Q\n"
        'def f(a: Q[L["A\u030a"]], b: Q[L["\u00c5"]], c: Q[L["A"]]) -> None:\n'
        "    a + b\n    a + c\n"
    )
    write(tmp_path, {"a.py": source})
    assert places(tmp_path, command) == [("a.py", 5)]
