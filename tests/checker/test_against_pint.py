"""Random expressions: mypy's verdict and inferred unit against an evaluation by pint."""

import math
import random
from fractions import Fraction

import pint

from support import HEADER, check_marks

REGISTRY = pint.UnitRegistry(non_int_type=Fraction)
# Symbols that mean the same to both. Several share a dimension, so that scales are tested too.
VARIABLES = dict(
    zip(
        "abcdefghijk", ["m", "ft", "km", "s", "ms", "kg", "N", "kN", "mA", "V", "kohm"], strict=True
    )
)


class Mismatch(Exception):
    pass


def same_unit(left, right):
    """Not merely convertible, which is all that pint asks of a sum."""
    ratio = (REGISTRY.Quantity(1.0, left) / REGISTRY.Quantity(1.0, right)).to_base_units()
    return ratio.dimensionless and math.isclose(ratio.magnitude, 1, rel_tol=1e-9)


def expression(chance, depth):
    """Its source, and its unit by pint. Raises Mismatch, with the source, at a mistake."""
    if depth == 0:
        name = chance.choice([*VARIABLES, "n"])
        return name, REGISTRY.Unit(VARIABLES.get(name, ""))
    text, unit = expression(chance, depth - 1)
    shape = chance.choice(["*", "/", "*", "/", "power", "sqrt", "sign", "same", "mixed"])
    if shape == "power":
        exponent = chance.choice([2, 3, -1, Fraction(1, 2), Fraction(2, 3)])
        return f"({text}) ** ({exponent})", unit**exponent
    if shape in ("sqrt", "sign"):
        return (
            (f"math.sqrt({text})", unit ** Fraction(1, 2))
            if shape == "sqrt"
            else (f"abs(-{text})", unit)
        )
    other, other_unit = expression(chance, chance.randrange(depth))
    if shape in "*/":
        return (
            f"({text}) {shape} ({other})",
            unit * other_unit if shape == "*" else unit / other_unit,
        )
    if shape == "same":
        other, other_unit = f"({other}) * ({text}) / ({other})", unit
    pattern = chance.choice(
        ["({}) + ({})", "({}) - ({})", "({}) % ({})", "max({}, {})", "math.hypot({}, {})"]
    )
    if not same_unit(unit, other_unit):
        raise Mismatch(pattern.format(text, other))
    return f"({pattern.format(text, other)})", unit


def test_verdicts_and_units_agree(tmp_path):
    chance = random.Random(2032)
    parameters = ", ".join(f'{name}: Quantity[L["{unit}"]]' for name, unit in VARIABLES.items())
    lines = [f"def check({parameters}, n: float) -> None:"]
    for _ in range(600):
        try:
            text, unit = expression(chance, chance.randint(1, 4))
        except Mismatch as mistake:
            lines.append(f"    {mistake}  # E: unit-mismatch")
            continue
        powers = REGISTRY.Quantity(1, unit).unit_items()
        written = " ".join(f"{name}^({Fraction(power)})" for name, power in powers) or "1"
        lines.append(f'    assert_type({text}, Quantity[L["{written}"]])')
    assert 80 < sum("# E" in line for line in lines) < 300
    check_marks(tmp_path, {"main.py": HEADER + "\n".join(lines)})
