"""The plugin never crashes or hangs mypy, and reads sources however they were saved."""

import itertools
import os
import random
import re

import pytest

from measurand._rules.libraries import table

from support import CONFIG, HEADER, case_files, check_marks, error_lines, reports, run, write

pytestmark = pytest.mark.slow

PREAMBLE = (
    HEADER
    + """\
import asyncio, bisect, heapq, subprocess, threading, builtins
import cmath, datetime, numpy, operator, random, statistics, time
from typing import Callable, Generic, TypeVar
from measurand import *
U = TypeVar("U", bound=Unit)
def square(x: Quantity[U], f: Callable[[Quantity[U]], Any] = abs) -> Quantity[Pow[U, L[2]]]: ...
class Box(Generic[U]):
    def __init__(self, x: Quantity[U]) -> None: ...
x: Meters; t: Quantity[L["degC"]]; a: Quantity[L["s"], numpy.ndarray[Any, Any]]; q: Quantity[Any]
xs: list[Meters]; pair: tuple[Meters, Seconds]; options: dict[str, Meters]; anything: Any
"""
)
ARGUMENTS = [
    *("x", "t", "a", "q", "xs", "pair", "*xs", "*pair", "*()", "0", "None", "'m'", "[]", "[x, t]"),
    *("[*xs, x]", "lambda: x", "lambda v: v", "square", "anything", "undefined", "(v for v in xs)"),
]
KEYWORDS = ["", "", "", "out=a", "**options", "axis=x", "unit='m'", "key=abs", "out=()"]
HALF_TYPED = """
Quantity; Quantity[()]; Quantity[...]; Mul[U]
b: Quantity[()]
c: Quantity[Mul]
d: Quantity[Pow[U]]
e: Quantity[Undefined, Missing]
f: Quantity[[int], ...]
g: Quantity[L[""], None]
h: Box[L["m"], int, int]
i: Box[int]
Loop = Quantity[Mul["Loop", L["m"]]]
Deep = list["Deep"] | Meters
j: Deep
numpy.array(j); max(j); square(j); j + x
x.__add__(); x.__pow__(2, 3); x.__mul__(*xs); a.__getitem__(); a.__setitem__(1); a.__contains__()
pow(x, 2, 3); x ** x ** x; x ** 1e999; x ** 10 ** 10 ** 10; x ** 1e-300; (x ** 9999) ** 9999
isinstance(x); isinstance(x, ()); isinstance(x, 3); isinstance(*pair); isinstance(x, None | float)
Box[L["metr"]](); Box[U, U](x); Box[L["m"]](*pair); del a[0]; x.real = 1; a.T += 1
def untyped(p, r=x):
    return p * r + x ** p + math.sqrt(p) + numpy.mean(p)
"""


def test_every_function_with_nonsense_arguments(tmp_path):
    chance = random.Random(0)
    own = ["quantity", "magnitude", "convert", "factor", "to_level", "square", "Box", "map"]
    methods = [f"numpy.{name}.{m}" for name in ("add", "sqrt") for m in ("reduce", "at", "outer")]
    listed = [name for name in table() if name.split(".")[0] not in ("scipy", "pandas", "xarray")]
    owners = r"numpy.ndarray|numpy.ma.MaskedArray|builtins.float"
    functions = [re.sub(owners, "a", name).replace("typing.Sequence", "xs") for name in listed]
    functions += (own + methods) * 8
    calls = []
    for name, count in itertools.product(functions, range(4)):
        given = [*chance.choices(ARGUMENTS, k=count), chance.choice(KEYWORDS)]
        calls.append(f"{name}({', '.join(filter(None, given))})\n")
    write(tmp_path, {"pyproject.toml": CONFIG, "main.py": PREAMBLE + "".join(calls)})
    assert len(error_lines(run("mypy", "--show-traceback", "main.py", cwd=tmp_path))) > 500


def test_half_typed_code(tmp_path):
    write(tmp_path, {"pyproject.toml": CONFIG, "main.py": PREAMBLE + HALF_TYPED + "x + u.s\n"})
    result = run("mypy", "--check-untyped-defs", "--show-traceback", "main.py", cwd=tmp_path)
    assert error_lines(result)[-1] == ("main.py", (PREAMBLE + HALF_TYPED).count("\n") + 1)


def test_the_cases_with_names_mistyped(tmp_path):
    chance = random.Random(0)
    files = {}
    for path in case_files():
        source = path.read_text("utf-8")
        words = re.findall(r"(?<=[\[(] )?\b(?:[a-zA-Z]|[A-Z][a-z]+s|Quantity|Mul|Pow)\b", source)
        files[path.name] = re.sub(
            r"(?<=[\[(+*/])\b[A-Za-z]\b(?![=:])",
            lambda found, words=words: chance.choice(words) if chance.random() < 0.3 else found[0],
            source,
        )
    files = {name: source for name, source in files.items() if compiles(source)}
    write(tmp_path, {"pyproject.toml": CONFIG, **files})
    result = run("mypy", "--check-untyped-defs", "--show-traceback", *files, cwd=tmp_path)
    assert len(error_lines(result)) > 300


def test_storing_what_only_mentions_a_quantity_ends(tmp_path):
    source = """
import numpy as np
from collections.abc import Iterator
class Track:
    def __iter__(self) -> Iterator[Meters]: raise NotImplementedError
def f(track: Track, x: Meters, t: Seconds) -> None:
    plain = np.ones(3)
    plain[0] = Meters  # type: ignore
    plain[:] = track  # E
    filled = np.zeros(3)
    filled[0] = Meters  # type: ignore
    filled[:] = track
    filled + t  # E
    x + t  # E
"""
    check_marks(tmp_path, {"a.py": HEADER + source})


def compiles(source):
    try:
        return bool(compile(source, "case", "exec"))
    except SyntaxError:
        return False


def test_long_and_deep_expressions(tmp_path):
    horner = "1.0"
    for _ in range(50):
        horner = f"(0.5 + x / u.m * {horner})"
    roots = "x"
    for _ in range(20):
        roots = f"math.sqrt(x * max(x, {roots}))"
    source = f"""
def f(x: Meters, t: Seconds) -> None:
    assert_type({" + ".join(["2 * x"] * 500)}, Meters)
    assert_type({" * ".join(["x"] * 500)}, Quantity[L["m^500"]])
    assert_type({horner} * x, Meters)
    assert_type({roots}, Meters)
    {" + ".join(["x"] * 250 + ["t"] + ["x"] * 249)}  # E
    {horner} + x  # E
"""
    check_marks(tmp_path, {"main.py": HEADER + source})


def test_import_cycles(tmp_path):
    first = """import second
from typing import Generic, TypeVar
from measurand import Unit
U = TypeVar("U", bound=Unit)
class Box(Generic[U]):
    size: Quantity[U]
Speed = Quantity[second.PerSecond, second.Value]
rate = second.reach / u.s
def f(box: "second.Crate") -> None:
    assert_type(box.size + second.reach, Meters)
    rate + second.reach  # E
"""
    second = """import first
PerSecond = L["m/s"]
Value = float
Crate = first.Box[L["metres"]]
reach: Meters = 2 * u.m
def g(v: first.Speed) -> None:
    v + first.rate
    v + reach  # E
"""
    check_marks(tmp_path, {"first.py": HEADER + first, "second.py": HEADER + second})


def test_sources_however_they_were_saved(tmp_path):
    source = HEADER + 'a: Quantity[L["µm/°C"]] = u.um / u.K\nb: Quantity[L["m²"]] = u.m\n'
    files = {
        "plain.py": f"#\n{source}".encode(),
        "marked.py": f"#\n{source}".encode("utf-8-sig"),
        "windows.py": f"#\n{source}".replace("\n", "\r\n").encode(),
        "latin.py": f"# coding: latin-1\n{source}".encode("latin-1"),
    }
    write(tmp_path, {"pyproject.toml": CONFIG, **files})
    said = reports(run("mypy", *files, cwd=tmp_path, env={**os.environ, "PYTHONUTF8": "1"}))
    assert said == {(name, 7): said["plain.py", 7] for name in files}
    assert "m²" in said["plain.py", 7][0][1]


@pytest.mark.parametrize("command", [("mypy",), ("measurand", "check")])
def test_a_console_that_is_not_utf8(tmp_path, command):
    write(
        tmp_path,
        {"pyproject.toml": CONFIG, "main.py": HEADER + 'a: Quantity[L["µkΩ"]]\nu.um + u.ohm\n'},
    )
    result = run(*command, "main.py", cwd=tmp_path, env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert error_lines(result) == [("main.py", 5), ("main.py", 6)]
    assert 'Cannot add "um" (length) and "ohm" (resistance)' in result.stdout
