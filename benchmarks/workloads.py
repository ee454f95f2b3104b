"""Generated source for the checker to work on."""

import random

HEADER = "import math\nfrom typing import Literal as L\n\nfrom measurand import Quantity\n\n"

# Each unit with its exponents of m, kg, s, A and K.
_UNITS = {
    "m": (1, 0, 0, 0, 0),
    "kg": (0, 1, 0, 0, 0),
    "s": (0, 0, 1, 0, 0),
    "A": (0, 0, 0, 1, 0),
    "K": (0, 0, 0, 0, 1),
    "m/s": (1, 0, -1, 0, 0),
    "m^2": (2, 0, 0, 0, 0),
    "N": (1, 1, -2, 0, 0),
    "Pa": (-1, 1, -2, 0, 0),
    "J": (2, 1, -2, 0, 0),
    "W": (2, 1, -3, 0, 0),
    "V": (2, 1, -3, -1, 0),
    "kg/m^3": (-3, 1, 0, 0, 0),
}
_BASES = ("m", "kg", "s", "A", "K")
# Every line has the unit of a * b / c.
_FORMULAS = (
    "a * b / c + 0.5 * b * a / c",
    "math.sqrt(a**2 + a * a) * b / c",
    "(a - 2 * a) * (b + b / 3) / c",
    "a * b / c * math.exp(-k * c / c)",
    "k * a / c * b - a * b * c / c**2",
    "a * b / (c + k * c) * (1 - k**2)",
    "a / c * b * math.cos(2 * math.pi * k)",
    "b * (a + a) / 2 / c + a * b / c",
)
_LINES_PER_FUNCTION = 10


def formulas(lines: int, seed: int = 0) -> str:
    """Correct, dense formulas: about six operations on each line, in functions of ten lines."""
    chance = random.Random(seed)
    source = [HEADER]
    for number in range(lines // _LINES_PER_FUNCTION):
        a, b, c = (chance.choice(list(_UNITS)) for _ in range(3))
        exponents = (x + y - z for x, y, z in zip(_UNITS[a], _UNITS[b], _UNITS[c], strict=True))
        result = " ".join(f"{s}^{e}" for s, e in zip(_BASES, exponents, strict=True) if e) or "1"
        source.append(
            f'def f{number}(a: Quantity[L["{a}"]], b: Quantity[L["{b}"]], c: Quantity[L["{c}"]], '
            f'k: float) -> Quantity[L["{result}"]]:\n'
        )
        steps = range(_LINES_PER_FUNCTION - 2)
        source += (f"    x{step} = {chance.choice(_FORMULAS)}\n" for step in steps)
        source.append(f"    return {' + '.join(f'x{step}' for step in steps)}\n")
    return "".join(source)


def project(lines: int, lines_per_module: int = 1000) -> dict[str, str]:
    return {
        f"module{number}.py": formulas(lines_per_module, seed=number)
        for number in range(lines // lines_per_module)
    }


_ARRAY_HEADER = """import numpy as np
import numpy.typing as npt
from typing import Literal as L
from measurand import Quantity
Array = npt.NDArray[np.float64]
"""
_ARRAY_FUNCTION = """
def f{number}(x: Quantity[L["m"], Array], t: Quantity[L["s"], Array], k: Array) -> None:
    v = np.gradient(x, t) * k + x / t
    r = np.sqrt(x**2 + (v * t) ** 2) - np.mean(x)
    y = np.where(r > 0, r, 0) * np.exp(-k)
    z = k * x[1:] + np.cumsum(x) / len(k) + y
"""


def array_formulas(lines: int) -> str:
    count = lines // _ARRAY_FUNCTION.count("\n")
    return _ARRAY_HEADER + "".join(_ARRAY_FUNCTION.format(number=n) for n in range(count))


_LINK = """

def step{number}(length, time):
    return step{following}(2 * length, time) + length / time
"""
_ENDS = '''

def step{last}(length, time):
    return length / time


def main(height_m, duration_s):
    """:param height_m: [m]
    :param duration_s: [s]
    """
    return step0(height_m, duration_s)
'''


def call_chain(functions: int) -> str:
    """No annotations. Units are stated at the top alone, and must be carried down to the end."""
    links = (_LINK.format(number=n, following=n + 1) for n in range(functions - 1))
    return "".join(links).lstrip() + _ENDS.format(last=functions - 1)


_SMALL_HEADER = "from measurand.aliases import *\n"
_SMALL_FUNCTION = """

def f{number}(x: Meters, v: MetersPerSecond, a: MetersPerSecondSquared, t: Seconds) -> Meters:
    d = v * t
    return x + d + 0.5 * a * t**2
"""


def small_functions(count: int, per_module: int = 250) -> dict[str, str]:
    """Where what the plugin does once for each function and each annotation counts most."""
    body = "".join(_SMALL_FUNCTION.format(number=number) for number in range(per_module))
    return {f"module{number}.py": _SMALL_HEADER + body for number in range(count // per_module)}
