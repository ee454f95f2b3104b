"""Whatever stands in the plugin's way, it either checks the units or stops the run and says why."""

import pytest
from mypy.version import __version__

from support import HEADER, check_marks, error_lines, installed, run, write

FIRST_LINE = HEADER.count("\n") + 1
GAP = f"{HEADER}def gap(a: Feet, b: Meters) -> object:\n    return a - b\n"

COMMANDS = [
    pytest.param(["mypy"], id="mypy"),
    pytest.param(["measurand", "check", "--units-only"], id="check", marks=pytest.mark.slow),
    pytest.param(["mypy.dmypy", "run", "--timeout=60", "--"], id="daemon", marks=pytest.mark.slow),
    pytest.param(
        ["mypy", "--num-workers=2"],
        id="workers",
        marks=[pytest.mark.slow, pytest.mark.skipif(installed("mypy") < (2, 0), reason="mypy 2")],
    ),
]

GREEDY = """\
from mypy.plugin import Plugin
class Greedy(Plugin):
    is_busy = False
    def get_type_analyze_hook(self, fullname):
        return None if self.is_busy else self.analyze
    def analyze(self, ctx):
        self.is_busy = True
        try:
            return ctx.api.analyze_type(ctx.type)
        finally:
            self.is_busy = False
    def get_function_hook(self, fullname):
        return lambda ctx: ctx.default_return_type
    def get_function_signature_hook(self, fullname):
        return lambda ctx: ctx.default_signature
    def get_attribute_hook(self, fullname):
        return lambda ctx: ctx.default_attr_type
    get_method_hook = get_function_hook
    get_method_signature_hook = get_function_signature_hook
def plugin(version):
    return Greedy
"""


def run_beside(folder, other, source, command=("mypy",), *flags):
    """Runs with another plugin before ours."""
    config = '[tool.mypy]\nplugins = ["other.py", "measurand.mypy"]\n'
    write(folder, {"pyproject.toml": config, "other.py": other, "a.py": source})
    try:
        return run(*command, *flags, "a.py", cwd=folder)
    finally:
        if "mypy.dmypy" in command:
            run("mypy.dmypy", "kill", cwd=folder)


def breaking(code):
    """A plugin that only runs this code, which stands for a change in mypy or a bug in ours."""
    return f"from mypy.plugin import Plugin\n{code}\ndef plugin(version):\n    return Plugin\n"


def assert_stopped(result, fault):
    said = result.stdout + result.stderr
    assert result.returncode == 2 or "errors prevented further checking" in said, said
    assert f"measurand {fault}" in said, said
    assert f"under mypy {__version__}" in said
    assert "INTERNAL ERROR" not in said and "Traceback" not in said


@pytest.mark.parametrize("command", COMMANDS)
def test_after_a_plugin_that_claims_every_name(tmp_path, command):
    source = f"""{GAP}
def right(a: Feet, b: Meters, y: Meters | str) -> Meters:
    assert_type(b.real, Meters)
    if isinstance(y, float):
        assert_type(y * b / b, Meters)
    return convert(a, "ft", "m") - b
"""
    result = run_beside(tmp_path, GREEDY, source, command)
    assert result.returncode == 1, result.stdout + result.stderr
    (error,) = [line for line in result.stdout.splitlines() if "error:" in line]
    assert f"a.py:{FIRST_LINE + 1}:" in error and 'Cannot subtract "m"' in error


def test_another_plugin_keeps_the_names_that_both_claim(tmp_path):
    other = """\
from mypy.plugin import Plugin
class Other(Plugin):
    def get_attribute_hook(self, fullname):
        if fullname == "a.Box.size":
            return lambda ctx: ctx.api.named_generic_type("builtins.bytes", [])
def plugin(version):
    return Other
"""
    source = f"""{HEADER}from typing import Generic, TypeVar
from measurand import Unit
U = TypeVar("U", bound=Unit)
class Box(Generic[U]):
    size: Quantity[U]
assert_type(Box[L["m"]]().size, bytes)
"""
    assert error_lines(run_beside(tmp_path, other, source)) == []


# As if mypy gave `__name__` and its like their types without analysing an annotation.
NO_IMPLICIT_ANNOTATIONS = breaking("""\
from measurand._plugin.plugin import MeasurandPlugin
hook = MeasurandPlugin.get_type_analyze_hook
MeasurandPlugin.get_type_analyze_hook = (
    lambda self, name: None if name == "builtins.str" else hook(self, name)
)""")


def test_any_annotation_starts_the_plugin(tmp_path):
    result = run_beside(tmp_path, NO_IMPLICIT_ANNOTATIONS, GAP + "u.m + u.s\nu.m + u.m\n")
    assert error_lines(result) == [("a.py", FIRST_LINE + 1), ("a.py", FIRST_LINE + 2)]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_module_that_the_plugin_was_not_started_on(tmp_path, command):
    source = "from measurand import units as u\nu.ft - u.m  # type: ignore\n"
    result = run_beside(tmp_path, NO_IMPLICIT_ANNOTATIONS, source, command)
    assert_stopped(result, "was not started on this module")


@pytest.mark.parametrize("use", ["a - b", "2 * a", "a < b", "-a", "a += b"])
def test_a_function_that_the_plugin_missed(tmp_path, use):
    other = breaking("from measurand._plugin.hooks import entry\nentry._mark_function = slice")
    result = run_beside(tmp_path, other, GAP.replace("return a - b", f"{use}\n    return 0"))
    assert_stopped(result, "missed this arithmetic")
    assert f"a.py:{FIRST_LINE + 1}:" in result.stdout


def test_a_mypy_that_does_not_stop_at_expressions(tmp_path):
    code = "from measurand._plugin.internals import Interceptor\n"
    code += "Interceptor.__getitem__ = lambda self, node: self.evaluate(node)"
    assert_stopped(run_beside(tmp_path, breaking(code), GAP), "is not asked about expressions")


def crashing(module, name):
    code = f"import measurand._plugin.{module} as module\n"
    return breaking(f"{code}def crash(*_): raise KeyError('bug')\nmodule.{name} = crash")


@pytest.mark.parametrize("command", COMMANDS)
def test_a_crash_at_an_expression(tmp_path, command):
    other = crashing("hooks.arithmetic.binary_result", "Operation.type_of")
    assert_stopped(run_beside(tmp_path, other, GAP, command), "crashed with KeyError('bug')")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("hooks.annotations", "analyze_quantity"),
        ("hooks.entry", "mark_module"),
        ("hooks.entry", "Markers.start"),
        ("hooks.mypy_errors.messages", "Rewording.reword"),
        ("hooks.variables", "prepare_for_cache"),
        ("routing", "Router.attribute"),
    ],
)
def test_a_crash_in_a_hook(tmp_path, module, name):
    result = run_beside(tmp_path, crashing(module, name), GAP + "size: Meters = u.ft.real\n")
    assert_stopped(result, "crashed with KeyError('bug') at other.py:3")


def test_the_traceback_of_a_crash(tmp_path):
    other = crashing("hooks.annotations", "analyze_quantity")
    result = run_beside(tmp_path, other, GAP, ["mypy"], "--show-traceback")
    assert result.returncode == 2 and "Traceback" in result.stderr


def test_a_mypy_that_lacks_what_the_plugin_imports(tmp_path):
    other = breaking("import mypy.typevars\ndel mypy.typevars.fill_typevars_with_any")
    assert_stopped(run_beside(tmp_path, other, GAP), "crashed with ImportError")


EVERYWHERE = """\
import contextlib, operator
from collections.abc import Callable
from typing import AnyStr
x: Meters = 1.0
t: Seconds = 1.0
table: dict[object, Any] = {}
def anything(value: object) -> Any: ...

def unannotated():
    same: Callable[[Meters], object] = lambda a: a - a
    def inner(a: Meters = 2.0) -> Meters:
        a + t  # E: unit-mismatch
        return a + x
    class Local:
        def method(self, a: Meters) -> None:
            a + t  # E: unit-mismatch

def abstract(a: Meters) -> int:
    raise NotImplementedError(a + x, f"{a + t}")  # E: unit-mismatch

class Base:
    def __init_subclass__(cls, size: object) -> None: ...
class Right(Base, size=x + x): ...
class Wrong(Base, size=x + t): ...  # E: unit-mismatch
for table[x + t] in [1]: ...  # E: unit-mismatch
with contextlib.nullcontext() as table[x + t]: ...  # E: unit-mismatch
try: ...
except anything(x + t): ...  # E: unit-mismatch

class Leg:
    length: Meters
    time: Seconds
class Trip:
    legs: list[Leg]
def copied(name: AnyStr, trip: Trip) -> None:
    for leg in trip.legs:
        leg.length + leg.length
        leg.length + leg.time  # E: unit-mismatch

def deferred() -> None:
    (lambda: late + x)()  # E: unit-mismatch
    assert_type(late + t, Seconds)
def empty() -> Any:
    return
    yield x + t
sum([x, x], x), operator.add(x, x), sorted([x]), divmod(x, x), x < x in [x], x == None
late = t * 2
"""


def test_arithmetic_in_odd_places_is_seen(tmp_path):
    check_marks(tmp_path, {"a.py": HEADER + EVERYWHERE, "b.pyi": HEADER + "speed = u.m / u.s\n"})


def test_a_run_that_was_stopped_leaves_no_success_in_the_cache(tmp_path):
    other = crashing("hooks.arithmetic.binary_result", "Operation.type_of")
    for _ in range(2):
        assert_stopped(run_beside(tmp_path, other, GAP), "crashed")
