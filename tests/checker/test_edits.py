"""Edit, run again, and see errors come and go: on a warm cache and in the daemon."""

import os
import shutil
import time
from pathlib import Path

import pytest

import measurand

from support import CONFIG, HEADER, disagreements, error_lines, reports, run, write

pytestmark = pytest.mark.slow

FIRST_LINE = HEADER.count("\n") + 1


@pytest.fixture(params=["cache", "daemon"])
def check(request, tmp_path):
    clock = iter(range(int(time.time()), 2**31, 10))

    def edit_and_run(files, **options):
        write(tmp_path, files)
        stamp = next(clock)  # mypy compares times by the second
        for name in files:
            os.utime(tmp_path / name, (stamp, stamp))
        command = (
            ["mypy"] if request.param == "cache" else ["mypy.dmypy", "run", "--timeout=120", "--"]
        )
        return run(*command, "main.py", cwd=tmp_path, **options)

    write(tmp_path, {"pyproject.toml": CONFIG})
    yield edit_and_run
    if request.param == "daemon":
        run("mypy.dmypy", "kill", cwd=tmp_path)


@pytest.mark.parametrize(
    ("right", "wrong", "use"),
    [
        ("Size = Meters\nsize: Size", "Size = Feet\nsize: Size", "lib.size + u.m"),
        (
            "Size = Meters\nclass Beam:\n    size: list[Size]",
            "Size = Feet\nclass Beam:\n    size: list[Size]",
            "lib.Beam().size[0] + u.m",
        ),
        ("size = 2 * u.m * u.m", "size = 2 * u.m * u.ft", "math.sqrt(lib.size) + u.m"),
        ("N: Final = 2", "N: Final = 3", "u.m**lib.N + u.m * u.m"),
        ('TO: Final = "m"', 'TO: Final = "km"', 'convert(1.0, "ft", lib.TO) + u.m'),
        (
            "def f(x: Quantity[U]) -> Quantity[U]: return x",
            "def f(x: Quantity[U]) -> Quantity[Pow[U, L[2]]]: return x * x",
            "lib.f(u.m) + u.m",
        ),
        (
            "def f(x: Meters) -> Meters: return x",
            "def f(x: Quantity[U]) -> Quantity[Pow[U, L[2]]]: return x * x",
            "lib.f(u.m) * u.m + u.m * u.m",
        ),
    ],
    ids=["alias", "field", "inferred", "exponent", "unit name", "generic", "made generic"],
)
def test_a_change_in_another_module(check, right, wrong, use):
    top = HEADER + "from typing import Final, TypeVar\nfrom measurand import Pow, Unit\n"
    top += 'U = TypeVar("U", bound=Unit)\n'
    assert (
        error_lines(check({"main.py": f"{HEADER}import lib\n{use}\n", "lib.py": top + right})) == []
    )
    assert error_lines(check({"lib.py": top + wrong})) == [("main.py", FIRST_LINE + 1)]
    assert error_lines(check({"lib.py": top + right})) == []


@pytest.mark.parametrize("unit", ["1", "rad"])
def test_a_plain_parameter_of_any_value_type_outlives_the_first_run(check, unit):
    library = f'{HEADER}def f(x: Quantity[L["{unit}"], Any]) -> None: ...\n'
    main = f"{HEADER}from lib import f\nf(0.5)\n"
    assert error_lines(check({"main.py": main, "lib.py": library})) == []
    assert error_lines(check({"main.py": main + "f(u.deg)\n"})) == [("main.py", FIRST_LINE + 2)]


def test_units_arrive_in_a_project_that_had_none(check):
    main = "import lib\ndef f(ratio: float) -> None:\n    x: float = lib.p * ratio**1.5\n"
    assert error_lines(check({"main.py": main, "lib.py": "p = 1.0\n"})) == []
    assert error_lines(check({"lib.py": HEADER + "p = 1.0 * u.Pa\n"})) == [("main.py", 3)]


def test_an_error_in_a_module_that_is_checked_before_the_stubs_are_read(check):
    main = "from typing import Literal\nfrom measurand import Quantity\nimport lib\n"
    main += 'def f(x: Quantity[Literal["m"]]) -> None:\n    x + x * x\n'
    for library in ("", 'int("a", "b", "c")  # type: ignore'):
        assert error_lines(check({"main.py": main, "lib.py": library})) == [("main.py", 5)]


def test_a_change_of_the_function_behind_a_name(check):
    main = f"{HEADER}import middle\ndef f(x: Meters) -> Meters:\n    return middle.far(x * x)\n"
    files = {"main.py": main, "middle.py": "import lib\nfar = lib.near"}
    right, wrong = (f"import math\nnear = math.{name}" for name in ("sqrt", "fabs"))
    assert error_lines(check({**files, "lib.py": right})) == []
    assert error_lines(check({"main.py": main + "\n"})) == []
    assert error_lines(check({"lib.py": wrong})) == [("main.py", FIRST_LINE + 2)]
    assert error_lines(check({"lib.py": right})) == []


def test_a_change_in_the_units_file(check):
    files = {
        "pyproject.toml": CONFIG + '[tool.measurand]\nunits = "units.toml"\n',
        "main.py": HEADER + 'step: Quantity[L["pace"]] = u.m\n',
    }
    assert error_lines(check({**files, "units.toml": 'units.pace = "100 cm"'})) == []
    assert error_lines(check({"units.toml": 'units.pace = "75 cm"'})) == [("main.py", FIRST_LINE)]
    broken = check({"units.toml": 'units.pace = "2 pace"'})
    assert broken.returncode == 2
    assert "units.toml: units.pace: the definitions form a cycle" in broken.stdout + broken.stderr
    assert "Traceback" not in broken.stdout + broken.stderr
    assert error_lines(check({"units.toml": 'units.pace = "100 cm"'})) == []


def test_a_new_version_of_the_plugin(check, tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    shutil.copytree(Path(measurand.__file__).parent, site / "measurand")
    options = {"env": {**os.environ, "PYTHONPATH": str(site)}}
    assert (
        error_lines(check({"main.py": HEADER + 'x: Quantity[L["3 ft"]] = u.yd\n'}, **options)) == []
    )
    data = site / "measurand/_catalogue/data/units/customary.toml"
    data.write_bytes(data.read_bytes().replace(b'yd = { is = "3 ft"', b'yd = { is = "4 ft"'))
    assert error_lines(check({}, **options)) == [("main.py", FIRST_LINE)]


def test_a_change_of_spelling_alone_in_another_module(check):
    """No type changes, so mypy by itself would repeat the message in its cache."""

    def words(files):
        return reports(check(files))["main.py", 2][0][1]

    kinds = HEADER + 'Work = Quantity[L["W s"]]\nTorque = Quantity[L["{}"]]\n'
    library = "from kinds import Torque, Work\ndef turn(by: {}) -> None: ...\n"
    files = {"main.py": "import lib\nlib.turn(2.0)\n", "lib.py": library.format("Torque")}
    assert '"N m"' in words({**files, "kinds.py": kinds.format("N m")})
    assert '"m N"' in words({"kinds.py": kinds.format("m N")})
    assert '"W s"' in words({"lib.py": library.format("Work")})


def test_a_change_of_what_is_matched(check):
    main = """import lib
def f(t: Seconds) -> None:
    match lib.value:
        case float(found):
            found + t
"""
    timed, long = (f"{HEADER}value: {alias} | None" for alias in ("Seconds", "Meters"))
    assert error_lines(check({"main.py": HEADER + main, "lib.py": timed})) == []
    for wrong in (long, "value: float | None"):
        assert error_lines(check({"lib.py": wrong})) == [("main.py", FIRST_LINE + 4)]
        assert error_lines(check({"lib.py": timed})) == []


def test_a_change_two_aliases_away(check):
    files = {
        "middle.py": "from lib import Size\nReach = Size\nReaches = list[Size]\n",
        "holder.py": "from middle import Reach, Reaches\none: Reach\nmany: Reaches\n",
        "main.py": HEADER + "import holder\nholder.one + u.m\nholder.many[0] + u.m\n",
    }
    assert error_lines(check({**files, "lib.py": HEADER + 'Size = Quantity[L["m"]]'})) == []
    assert len(error_lines(check({"lib.py": HEADER + 'Size = Quantity[L["ft"]]'}))) == 2


def test_a_change_of_a_factor_or_of_a_default(check):
    main = f"{HEADER}import lib\n"
    main += "def f(h: Feet, x: lib.Size = 2.0) -> Meters:\n    return h * lib.FOOT\n"
    top = HEADER + "from typing import Final\n"
    right = top + "FOOT: Final = 1 / 3.28084\nSize = Meters\n"
    assert error_lines(check({"main.py": main, "lib.py": right})) == []
    wrong = check({"lib.py": top + "FOOT: Final = 3.28084 / 1\nSize = Feet\n"})
    assert error_lines(wrong) == [("main.py", FIRST_LINE + 2)]
    assert 'got unit "ft"; expected' in wrong.stdout.replace(",", ";")
    assert error_lines(check({"lib.py": right})) == []


DEFAULTS = {
    "function": "def f(x: lib.Size = 2.0) -> None:\n    print(x, lib.other)",
    "imported": "from lib import Size\ndef f(x: Size = 2.0) -> None:\n    print(x, lib.other)",
    "trivial": "def f(x: lib.Size = -2) -> None: ...",
    "several": "def f(a: str | None = None, b: list[str] = [], *, c: list[lib.Size] = [1]) -> None:"
    "\n    print(lib.other)",
    "method": "class A:\n    def f(self, x: lib.Size = 2.0) -> None:\n        print(lib.other)",
    "initialiser": "class A:\n    def __init__(self, x: lib.Size = 2.0) -> None:\n"
    "        self.x = x\n        print(lib.other)",
    "nested": "def f() -> None:\n    def g(x: lib.Size = 2.0) -> None:\n        print(lib.other)",
    "decorated": "import functools\n@functools.cache\n"
    "def f(x: lib.Size = 2.0) -> None:\n    print(lib.other)",
    "static": "class A:\n    @staticmethod\n"
    "    def f(x: lib.Size = 2.0) -> None:\n        print(lib.other)",
    "overloaded": "from typing import overload\n"
    "@overload\ndef f(k: int, x: lib.Size = 2.0) -> int: ...\n"
    "@overload\ndef f(k: str, x: lib.Size = ...) -> str: ...\n"
    "def f(k: Any, x: lib.Size = 2.0) -> Any:\n    return lib.other",
    "constrained": "from typing import AnyStr\n"
    "def f(a: list[AnyStr] = [], x: lib.Size = 2.0) -> None:\n    print(lib.other)",
    "field": "import dataclasses\n@dataclasses.dataclass\nclass A:\n    x: lib.Size = 2.0\n"
    "    y: lib.Size = dataclasses.field(default=2.0)",
    "wrong": "def f(x: lib.Size = 2 * u.s) -> None:  # E: default has unit\n    print(lib.other)",
    "wrong_sum": "def f(x: object = u.m + u.s) -> None:  # E: Cannot add\n    print(lib.other)",
    "wrong_type": "def f(x: str = 2) -> None:  # E: Incompatible default\n    print(lib.other)",
}


@pytest.mark.parametrize("first", ["Meters", "float"])
def test_defaults_when_only_their_function_is_checked_again(check, first):
    """Each has a module to itself, so that nothing else in it starts the plugin."""
    files = {f"with_{name}.py": f"{HEADER}import lib\n{text}\n" for name, text in DEFAULTS.items()}
    main = "".join(f"import with_{name}\n" for name in DEFAULTS)
    edits = {**files, "main.py": main}
    steps = [(first, 1), ("Feet", 1), ("Feet", 1.5), ("float", 1.5), ("Meters", 1.5)]
    for size, other in steps:
        said = reports(check({**edits, "lib.py": f"{HEADER}Size = {size}\nother = {other}\n"}))
        faults = [fault for item in files.items() for fault in disagreements(*item, said)]
        assert not faults, "\n".join([f"Size = {size}, other = {other}", *faults])
        edits = {}


def test_a_change_of_a_field_that_pydantics_plugin_leaves_untyped(check):
    top = HEADER + "from pydantic import BaseModel\n"
    uses = [
        "models.Runway(length=u.m)",
        "models.Lit(length=u.m)",
        "models.Runway.model_validate({'length': u.m})",
        "airports.Airport(leg={'length': u.m})",
        "airports.Airport(main={'length': u.m})",
    ]
    functions = "".join(f"def f{n}() -> None: {use}\n" for n, use in enumerate(uses))
    models = top + "import lib, typing\nclass Leg(typing.TypedDict):\n    length: {0}\n"
    models += "class Runway(BaseModel):\n    length: {0}\nclass Lit(Runway): ...\n"
    files = {
        "pyproject.toml": '[tool.mypy]\nplugins = ["measurand.mypy", "pydantic.mypy"]\n',
        "main.py": f"{HEADER}import airports, models\n{functions}import far\n",
        "far.py": f"{HEADER}import airports\n{uses[-1]}\n",
        "airports.py": top + "import models\nclass Airport(BaseModel):\n"
        "    main: models.Runway | None = None\n    leg: models.Leg | None = None\n",
        "models.py": models.format("lib.Size"),
        "lib.py": HEADER + "Size = Meters",
    }
    every = [("far.py", FIRST_LINE + 1), *(("main.py", FIRST_LINE + n) for n in range(1, 6))]
    assert error_lines(check(files)) == []
    assert error_lines(check({"lib.py": HEADER + "Size = Feet"})) == every
    assert error_lines(check({"models.py": models.format("Meters")})) == []
    assert error_lines(check({"models.py": models.format("float")})) == every


def test_a_change_of_bare_literals(check):
    files = {"main.py": HEADER + "u.m > 3\n"}
    assert error_lines(check(files)) == [("main.py", FIRST_LINE)]
    bare = CONFIG + '[tool.measurand]\nbare_literals = ["main.*"]\n'
    assert error_lines(check({"pyproject.toml": bare})) == []


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("FOOT = 0.3048", "FOOT = 3.2808"),
        ("FOOT = 0.3048", "FOOT = 0.3048\nFOOT = 1.0"),
        ("INCH = math.pi / 123.685\nFOOT = 12 * INCH", "INCH = math.pi / 100\nFOOT = 12 * INCH"),
    ],
)
def test_a_change_of_a_name_for_a_literal(check, right, wrong):
    main = f"{HEADER}import lib\ndef f(h: Feet) -> Meters:\n    return h * lib.FOOT\n"
    assert error_lines(check({"main.py": main, "lib.py": HEADER + right})) == []
    assert error_lines(check({"main.py": main + "\n"})) == []
    assert error_lines(check({"lib.py": HEADER + wrong})) == [("main.py", FIRST_LINE + 2)]
    assert error_lines(check({"lib.py": HEADER + right})) == []


def test_constants_of_a_module_that_knows_nothing_of_units(check):
    library = "INCH = 0.0254\nFOOT = 12 * INCH\n"
    assert error_lines(check({"main.py": "import lib\n", "lib.py": library})) == []
    main = f"{HEADER}import lib\n"
    main += "def f(h: Feet) -> Meters:\n    return h * lib.FOOT\n"
    assert error_lines(check({"main.py": main})) == []
    assert error_lines(check({"lib.py": "FOOT = 0.25\n"})) == [("main.py", FIRST_LINE + 2)]
