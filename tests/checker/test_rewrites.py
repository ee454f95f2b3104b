"""A rewrite that keeps a program's number must keep its verdict.

A formula is cut into an inner value and the rest, and the inner value is carried through one or two
constructs. Each program is run, to prove that its number is kept, and so is each fix.
"""

import math
import os
import random
import re
import textwrap
from typing import NamedTuple

import pytest

from fixing import applied, checked, fix_in
from support import CONFIG, write

SEED = int(os.environ.get("MEASURAND_SEED", 0))
PAIRS = 400
TOP = """\
import collections, contextlib, copy, dataclasses, functools, math, statistics
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, Literal as L, TypeVar

from measurand import Quantity, Unit, convert, quantity

T = TypeVar("T")
U = TypeVar("U", bound=Unit)
def yes() -> bool: return True
def same(x: T) -> T: return x
def call(f: Callable[[], T]) -> T: return f()
def once(x: T) -> Iterator[T]: yield x
def largest(*xs: Quantity[U]) -> Quantity[U]: return max(xs)
@dataclasses.dataclass
class Box(Generic[T]):
    item: T
@dataclasses.dataclass
class Measured(Generic[U]):
    item: Quantity[U]
"""
PARAMETERS = {
    "d": ("m", 7.0),
    "h": ("ft", 11.0),
    "t": ("s", 3.0),
    "lag": ("ms", 250.0),
    "v": ("m/s", 5.0),
    "a": ("deg", 30.0),
    "c": ("degC", 21.0),
    "f": ("Hz", 50.0),
}
# The unit of the result, then the inner value and the rest: when right, and when wrong.
FORMULAS = [
    ("m", ("v * t", "d + @"), ("t", "d + @")),
    ("m", ("h * 0.3048", "d + @"), ("h", "d + @")),
    ("m", ("h", "@ * 0.3048"), ("h", "@")),
    ("m", ("h * 0.3048", "@"), ("h * 0.3048", "@ * 0.3048")),
    ("m", ("lag / 1000", "v * @"), ("lag", "v * @")),
    ("s", ("lag / 1000", "t + @"), ("lag * 1000", "t + @")),
    ("s", ("lag / 1000", "@"), ("lag / 1000", "@ / 1000")),
    ("s", ("t", "@"), ("t * 1000", "@")),
    ("m", ("d / 1000", "@ * 1000"), ("d / 1000", "@")),
    ("m", ("math.radians(a)", "d * math.sin(@)"), ("a", "d * math.sin(@)")),
    (
        "m",
        ("math.radians(a)", "d * math.sin(@)"),
        ("math.radians(a)", "d * math.sin(math.radians(@))"),
    ),
    ("K", ("c + 273.15", "@"), ("c", "@")),
    ("rad/s", ("2 * math.pi * f", "@"), ("f", "@")),
]
# Statements, and last the expression that has the value `@` after them. Names end in `_`.
CARRIERS = [
    "x_ = @; x_",
    "x_, n_ = @, 1; x_",
    "p_ = (@, 's'); x_, s_ = p_; x_",
    "x_, *rest_ = @, @; rest_[0]",
    "x_ = @ if yes() else float('inf'); x_",
    "x_ = 0.0; x_ += @; x_",
    "x_ = -math.inf\nif yes(): x_ = @; x_",
    "x_ = None\nif yes(): x_ = @\nassert x_ is not None; x_",
    "for i_, x_ in enumerate([@]): pass; x_",
    "xs_ = [@ for _ in 'ab']; xs_[0]",
    "xs_ = []; xs_.append(@); xs_[-1]",
    "xs_ = []; xs_ += [@]; xs_[0]",
    "xs_ = [0.0] * 2; xs_[1] = @; xs_[1]",
    "xs_ = [@] * 2 + [@]; xs_[1:][0]",
    "xs_ = collections.deque([@]); xs_.copy().popleft()",
    "o_ = {'x': @}; o_['x']",
    "o_ = {}; o_.update({'x': @}); o_['x']",
    "o_ = dict(zip('x', [@])); o_['x']",
    "o_ = collections.defaultdict(list); o_['x'].append(@); o_['x'][0]",
    "g_ = lambda: @; g_()",
    "x_ = (lambda y_: y_)(@); x_",
    "xs_ = list(map(lambda y_: y_, [@])); xs_[0]",
    "with contextlib.nullcontext(@) as x_: pass; x_",
    "with ThreadPoolExecutor(1) as pool_: x_ = pool_.submit(lambda: @).result(); x_",
    "match Box(@):\n    case Box(item=x_): pass; x_",
    "b_ = Measured(@); b_.item",
    "Box(@).item",
    "same(@)",
    "call(lambda: @)",
    "next(once(@))",
    "largest(@, @)",
    "copy.deepcopy(@)",
    "round(@, 12)",
    "statistics.median([@])",
    "functools.reduce(max, [@, @])",
]


class Program(NamedTuple):
    source: str
    is_right: bool
    number: float  # what the right formula gives


def carried(value, carriers):
    """The statements, and the expression that then has the value."""
    lines = []
    for position, carrier in enumerate(carriers):
        text = re.sub(r"(?<=[a-z])_\b", str(position), carrier).replace("@", f"({value})")
        *statements, value = text.split("; ")
        lines += statements
    return lines, value


def source_of(unit, inner, outer, carriers):
    statements, value = carried(inner, carriers)
    declared = ", ".join(f'{name}: Quantity[L["{u}"]]' for name, (u, _) in PARAMETERS.items())
    body = "\n".join([*statements, f"return {outer.replace('@', value)}"])
    return f'def case({declared}) -> Quantity[L["{unit}"]]:\n{textwrap.indent(body, "    ")}\n'


@pytest.fixture(scope="module")
def number_of():
    names = {"__name__": "__main__"}
    exec(TOP, names)

    def run(source):
        exec(source, names)
        return names["case"](*(value for _, value in PARAMETERS.values()))

    return run


@pytest.fixture(scope="module")
def programs(number_of):
    chance = random.Random(SEED)
    chosen = [(formula, [carrier]) for formula in FORMULAS for carrier in CARRIERS]
    chosen += [(chance.choice(FORMULAS), chance.choices(CARRIERS, k=2)) for _ in range(PAIRS)]
    made = []
    for (unit, right, wrong), carriers in chosen:
        number = number_of(source_of(unit, *right, []))
        for twin in (right, wrong):
            source = source_of(unit, *twin, carriers)
            assert math.isclose(number_of(source), number) == (twin is right), source
            made.append(Program(source, twin is right, number))
    return made


def reports_on(folder, sources):
    """The reports of each source, with its lines counted from its own first."""
    text, owners = TOP, {}
    for index, source in enumerate(sources):
        first = text.count("\n")
        owners.update({first + n + 1: (index, first) for n in range(source.count("\n"))})
        text += source.replace("def case(", f"def case{index}(")
    write(folder, {"pyproject.toml": CONFIG, "cases.py": text})
    found = [[] for _ in sources]
    for report in checked(folder, "cases.py"):
        index, first = owners[report["line"]]
        for edit in report["fix"] or ():
            edit["start"][0] -= first
            edit["end"][0] -= first
        found[index].append(report)
    return found


@pytest.fixture(scope="module")
def judged(programs, tmp_path_factory):
    reports = reports_on(tmp_path_factory.mktemp("rewrites"), [one.source for one in programs])
    return list(zip(programs, reports, strict=True))


def test_no_right_program_is_refused(judged):
    refused = [f"{one.source}{said[0]['message']}" for one, said in judged if one.is_right and said]
    assert not refused, "\n\n".join(refused[:10])


def test_no_wrong_program_passes(judged):
    silent = [one.source for one, said in judged if not one.is_right and not said]
    assert not silent, "\n".join(silent[:10])


def test_each_fix_gives_the_right_number_or_leaves_an_error(judged, number_of, tmp_path):
    fixed = [(one, applied(one.source, [fix])) for one, said in judged if (fix := fix_in(said))]
    assert len(fixed) > len(judged) / 10
    wrong = [source for one, source in fixed if not math.isclose(number_of(source), one.number)]
    hidden = [one for one, said in zip(wrong, reports_on(tmp_path, wrong), strict=True) if not said]
    assert not hidden, "\n".join(hidden[:10])
