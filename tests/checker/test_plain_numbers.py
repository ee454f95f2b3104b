"""Whatever is computed from plain numbers is a plain number, even where the stubs say Any."""

import random

import pytest

from support import HEADER, check_marks, error_lines, run, write

SCALARS = ["k", "n", "2", "0.5", "p[0]", "q[0][1]", "len(p)", "p.size", "q.shape[0]", "max(p)"]
ARRAYS = ["p", "q", "q[0]", "p[1:]", "q.T", "np.array([1.0, 2.0])", "np.linspace(0, 1, 3)"]
# What each pattern takes and gives: "s" is a scalar, and "a" an array.
PATTERNS = {
    "s": [
        *(f"({{s}} {operator} {{s}})" for operator in ("+", "-", "*", "/", "**", "%", "//")),
        *(f"{name}({{s}})" for name in ("math.exp", "math.sqrt", "math.cos", "abs", "float", "-")),
        *(f"np.{name}({{s}})" for name in ("exp", "sqrt", "sin", "log", "abs", "tanh")),
        *(f"np.{name}({{a}})" for name in ("mean", "sum", "max", "std", "median", "linalg.norm")),
        *("max({s}, {s})", "pow({s}, {s})", "round({s}, 2)", "math.hypot({s}, {s})"),
        *("({a}).mean()", "({a})[0]", "np.dot({a}, {a})", "({s} if n else {s})"),
        *("sum(v for v in {a})", "np.interp({s}, {a}, {a})", "next(iter({a}))"),
    ],
    "a": [
        *(f"({{a}} {operator} {{s}})" for operator in ("+", "*", "/", "**")),
        *(f"np.{name}({{a}})" for name in ("cos", "exp", "cumsum", "diff", "asarray", "sort")),
        *("({a} - {a})", "np.maximum({a}, {s})", "np.where({a} > 0, {a}, {s})"),
        *("({a}).copy()", "({a}).reshape(-1)", "np.clip({a}, 0, 1)", "np.array([{s}, {s}])"),
    ],
}


def plain_expression(chance, kind, depth):
    if depth == 0:
        return chance.choice(SCALARS if kind == "s" else ARRAYS)
    text = chance.choice(PATTERNS[kind])
    for hole in "sa":
        while f"{{{hole}}}" in text:
            inner = plain_expression(chance, hole, chance.randrange(depth))
            text = text.replace(f"{{{hole}}}", inner, 1)
    return text


@pytest.mark.slow
def test_plain_times_metres_plus_seconds_is_one_error(tmp_path):
    chance = random.Random(9)
    top = "import numpy as np\nimport numpy.typing as npt\n"
    signature = (
        "(k: float, n: int, p: npt.NDArray[np.float64], q: np.ndarray, x: Meters, t: Seconds)"
    )
    bodies = []
    for _ in range(250):
        plain = plain_expression(chance, chance.choice("sa"), chance.randint(1, 3))
        use = chance.choice(["{0} * x + {1}", "x / {0} + {1}", "y = {0}\n    y * x + {1}"])
        bodies.append(use.format(plain, "{}"))

    def module(term, mark):
        parts = (
            f"def f{n}{signature} -> None:\n    {body}{mark}\n" for n, body in enumerate(bodies)
        )
        return HEADER + top + "".join(parts).replace("{}", term)

    # What NumPy's stubs refuse even without units says nothing of the plugin.
    write(tmp_path, {"off.toml": "[tool.mypy]\n", "plain.py": module("x", "")})
    refused = {
        n for _, n in error_lines(run("mypy", "--config-file=off.toml", "plain.py", cwd=tmp_path))
    }
    starts = [
        n for n, line in enumerate(module("x", "").splitlines(), 1) if line.startswith("def ")
    ]
    bodies = [
        body
        for body, n in zip(bodies, starts, strict=True)
        if not refused & set(range(n, n + 2 + body.count("\n")))
    ]
    assert len(bodies) > 200
    check_marks(
        tmp_path, {"right.py": module("x", ""), "wrong.py": module("t", "  # E: unit-mismatch")}
    )
