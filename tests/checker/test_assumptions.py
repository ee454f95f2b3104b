"""What the plugin assumes of the way mypy works. If a new mypy fails one of these, its name says
which assumption no longer holds, and its key in ASSUMPTIONS says which file rests on it.
"""

import pytest

from support import CONFIG, HEADER, disagreements, reports, run, write

ASSUMPTIONS = {
    "entry: the type of __name__ is analysed in a module that has no annotation": """
u.m + u.s  # E: unit-mismatch
""",
    "entry: a call put first in a body is checked before the rest": """
def f(x: Meters, t: Seconds) -> None:
    x + t  # E: unit-mismatch
""",
    "entry: the body checked for each value of a type variable is the last one expanded": """
from typing import TypeVar
T = TypeVar("T", int, float)
def outer() -> None:
    def f(x: Quantity[L["m"], T], t: Seconds) -> None:
        x + t  # E: unit-mismatch
        assert_type(x / x * t, Seconds)
""",
    "entry: a method, and a function within a copy, list their own copies": """
from typing import Generic, TypeVar
T = TypeVar("T", int, float)
S = TypeVar("S", str, bytes)
class Track(Generic[T]):
    def f(self, x: Meters, t: Seconds, count: T) -> None:
        assert_type(x / x * t, Seconds)
        def g(label: S, y: Meters) -> None:
            assert_type(y / y * t, Seconds)
            y + t  # E: unit-mismatch
""",
    "interception: the table of overrides is read through __getitem__": """
def f(x: Meters, t: Seconds, anything: Any) -> None:
    (anything + x) + t  # E: unit-mismatch
""",
    "operators: the left operand is checked first, in the context of the whole": """
def f(d: Quantity[L["mm"]]) -> None:
    lengths = [1 * u.m]
    lengths = [d / 1000]
    lengths = [d / 100]  # E
""",
    "callees: the callee is checked before its arguments": """
def f(xs: list[Meters]) -> None:
    xs.append(0.0)
    xs.append(1.0)  # E
""",
    "callees: the arguments of a callee that takes anything are still checked": """
def f(x: Meters) -> None:
    math.sqrt(x * "text".lenght)  # E: attr-defined
""",
    "callees: the receiver's stored type decides whether a union is split": """
def f(x: Meters | Quantity[L["m"], complex], t: Seconds) -> None:
    x.conjugate() + t  # E: unit-mismatch
""",
    "members: a protocol's members are found through the attribute hook": """
def f(x: Meters, open_value: Quantity[L["m"], Any]) -> None:
    len(open_value)
    len(x)  # E: arg-type
""",
    "type_tests: isinstance narrows by the types stored for its arguments": """
def f(y: Meters | str, t: Seconds) -> None:
    if isinstance(y, float):
        y + t  # E: unit-mismatch
    else:
        assert_type(y, str)
""",
    "type_tests: a test of type(x) narrows by the type stored for the class": """
def f(x: Meters, t: Seconds) -> None:
    if type(x) is float:
        x + t  # E: unit-mismatch
""",
    "patterns: the subject is checked before any pattern is read": """
def f(y: Meters | None, t: Seconds) -> None:
    match y:
        case float(length):
            length + t  # E: unit-mismatch
""",
    "messages: the lowest watcher sees an error before it is stored": """
def f(h: Feet) -> Meters:
    return h  # E: got unit "ft"; convert(; !Literal
""",
    "once: each pass over a loop has an error watcher of its own": """
def f(x: Meters, wanted: list[Seconds]) -> None:
    y: Meters | Feet = x
    for _ in range(3):
        wanted.append(y)  # E: arg-type
        y = u.ft
""",
}
SOURCES = {
    name: (f"case{n}.py", HEADER + text) for n, (name, text) in enumerate(ASSUMPTIONS.items())
}


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    folder = tmp_path_factory.mktemp("assumptions")
    write(folder, {"pyproject.toml": CONFIG, **dict(SOURCES.values())})
    return reports(run("mypy", ".", cwd=folder))


@pytest.mark.parametrize("assumption", ASSUMPTIONS)
def test_mypy_works_as_assumed(said, assumption):
    assert disagreements(*SOURCES[assumption], said) == []
