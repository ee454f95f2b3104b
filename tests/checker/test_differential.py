"""After random edits, a warm cache, the daemon and workers say what a cold run says.

MEASURAND_SEED chooses other edits.
"""

import os
import random
import shutil
import time

import pytest

from support import CONFIG, installed, reports, run, write

pytestmark = pytest.mark.slow

UNITS = """\
from typing import Generic, Literal as L, TypeVar
from measurand import Mul, Quantity, Unit, convert, units as u
from measurand.aliases import Degrees, Feet, Meters, Radians, Seconds, SquareMeters
"""
STANDARD = (
    "import dataclasses, functools, math, statistics\nfrom typing import Any, Callable, Final\n"
)
HEADS = {
    "plain": STANDARD + "import numpy as np\n",
    "typed": STANDARD + UNITS + 'import plain\nU = TypeVar("U", bound=Unit)\n',
    "middle": STANDARD + "import plain, typed\n",
    "main": STANDARD + UNITS + "import middle, plain, typed\nfrom plain import sine\n",
}
FUNCTIONS = ["math.sin", "math.sqrt", "math.fabs", "math.degrees", "np.sqrt", "np.mean"]
ALIASES = ["Meters", "Feet", "float", "Radians", "Degrees"]

# For each module, its parts: a text, and what may stand for the braces in it.
PARTS = {
    "plain": [
        ("sine = {}", FUNCTIONS),
        ("root: Final = {}", FUNCTIONS),
        ("again = {}", ["sine", "root"]),
        ("table = dict(f={})", FUNCTIONS[:4]),
        ("class Tools:\n    f = staticmethod({0})\n    g = {0}", FUNCTIONS[:4]),
        ("class Kit:\n    def __init__(self) -> None:\n        self.f = {}", FUNCTIONS),
        ("FOOT{}", [": Final = 0.3048", ": Final = 3.2808", " = 0.3048", ": float = 0.3048"]),
        ("NOUGHT: Final = {}", ["0.0", "1.0", "0"]),
        ("POWER: Final{}", [" = 2", " = 3", " = 0.5", " = 2.0", "[int] = 2", "[int] = 3"]),
        ("wrong = {}", ["1", 'int("a", "b", "c")  # type: ignore', "math.sin(math.degrees(1))"]),
    ],
    "typed": [
        ("Size = {}", ALIASES),
        ("size{}", [": Size = 1.0", " = 1.0 * u.m", ": Meters = 1.0", " = 1.0"]),
        ("sizes{}", [" = [u.m]", ": list[Meters] = []", " = [u.km]"]),
        ("ICE{} * u.K", [" = 273.15", ": Final = 273.15", " = 20"]),
        ("def place(x: {}) -> None: ...\nput = place", [*ALIASES, "Size"]),
        ("@functools.cache\ndef cached(x: {}) -> None: ...", ALIASES),
        (
            "def retyped(f: Any) -> Callable[[{}], None]:\n    return place\n"
            "@retyped\ndef decorated(x: float) -> None: ...",
            ALIASES,
        ),
        ("@dataclasses.dataclass\nclass Beam:\n    size: {}", [*ALIASES, "Size"]),
        (
            "class Box(Generic[U]):\n    side: Quantity[U]\n"
            "    def area(self) -> Quantity[Mul[U, U]]:\n        return self.side * self.side\n"
            'area = Box[L["{}"]]().area',
            ["m", "ft"],
        ),
        ("class Real({}): ...", ["float", "object"]),
        ("change = {}", ["convert", "plain.sine"]),
    ],
    "middle": [
        ("far = {}", ["plain.sine", "plain.again", "plain.Tools.g", "typed.put", "math.sqrt"]),
        ("Size = {}", ["typed.Size", "float"]),
        ("size = {}", ["typed.size", "typed.size * 2", "typed.area()", "plain.FOOT"]),
    ],
    "main": [("edited = {}", ["1", "2"])],
}
USES = [
    *(
        f"{function}({value})"
        for function in (
            *("sine", "plain.root", "plain.again", "plain.Tools.f", "plain.Tools.g"),
            *("plain.Kit().f", "middle.far", "typed.put", "typed.cached", "typed.decorated"),
            "typed.Beam",
        )
        for value in ("a", "x * x", "x", "0.0", "math.degrees(1.0)", "h * 0.3048")
    ),
    'f = plain.table["f"]; f(x * x) + x',
    "sine(x * x) + x",
    "middle.far(x * x) + x",
    "plain.Kit().f(x * x) + x",
    "f = plain.sine; f(x * x) + x",
    "y: Meters = h * plain.FOOT",
    "x + plain.NOUGHT",
    "x**plain.POWER",
    "x + typed.size",
    "x + middle.size",
    "typed.size = h * 0.3048",
    "typed.size = x / 1000",
    "typed.sizes.append(x / 1000)",
    "typed.sizes.append(0.0)",
    "y: middle.Size = x",
    "typed.area() + x * x",
    "y: SquareMeters = typed.area()",
    "x * typed.Real()",
    'typed.change(h, "ft", "m") + x',
    'y: Quantity[L["degC"]] = 300 * u.K - typed.ICE',
]


def source(module, chosen):
    text = HEADS[module] + "".join(f"{part}\n" for part in chosen[module])
    if module == "main":
        # No reveal_type: the daemon checks again every function of which it has said anything.
        for number, use in enumerate(USES):
            text += f"def f{number}(a: Degrees, x: Meters, h: Feet) -> None: {use}\n"
    return text


def choose(rng, part):
    return part[0].format(rng.choice(part[1]))


def differences(expected, said, files):
    return [
        f"{files[name].splitlines()[line - 1]}\n  cold: {expected[name, line]}\n"
        f"  here: {said[name, line]}"
        for name, line in sorted({*expected, *said})
        if expected[name, line] != said[name, line]
    ]


def test_every_way_of_running_agrees(tmp_path):
    rng = random.Random(int(os.environ.get("MEASURAND_SEED", "0")))
    ways = {
        "warm": ["mypy", "--cache-dir=warm"],
        "daemon": ["mypy.dmypy", "run", "--timeout=300", "--"],
    }
    if installed("mypy") >= (2, 0):
        ways["workers"] = ["mypy", "--cache-dir=workers", "--num-workers=2"]
    config = CONFIG + "local_partial_types = true\n"
    write(tmp_path, {"pyproject.toml": config, "libraries.py": HEADS["plain"] + UNITS})
    # Only the project is checked from nothing, since NumPy's stubs would take most of the time.
    run("mypy", "--cache-dir=libraries", "libraries.py", cwd=tmp_path)
    chosen = {module: [choose(rng, part) for part in parts] for module, parts in PARTS.items()}
    files, edits = {}, []
    try:
        for step in range(12):
            for module in PARTS:
                name, text = f"{module}.py", source(module, chosen)
                if files.get(name) != text:
                    files[name] = text
                    write(tmp_path, {name: text})
                    stamp = time.time() + 10 * step  # mypy compares times by the second
                    os.utime(tmp_path / name, (stamp, stamp))
            shutil.copytree(tmp_path / "libraries", tmp_path / f"cold{step}")
            cold = reports(run("mypy", f"--cache-dir=cold{step}", "main.py", cwd=tmp_path))
            assert 0 < len(cold) < len(USES)
            for way, command in ways.items():
                faults = differences(cold, reports(run(*command, "main.py", cwd=tmp_path)), files)
                assert not faults, "\n".join([f"{way}, after {edits}", *faults])
            module = rng.choice(["plain", "plain", "typed", "typed", "middle", "main"])
            parts, edits = PARTS[module], []
            for index in rng.sample(range(len(parts)), (len(parts) + 1) // 2):
                chosen[module][index] = choose(rng, parts[index])
                edits.append(chosen[module][index])
            if module == "main":
                chosen[module].append("")
    finally:
        run("mypy.dmypy", "kill", cwd=tmp_path)
