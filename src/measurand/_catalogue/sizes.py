"""A unit's size in words and figures, for `explain` and for the editor."""

from fractions import Fraction

from measurand._algebra.scale import PI, Scale
from measurand._algebra.unit import Offset, Reference, Unit
from measurand._catalogue.naming import Names
from measurand._notation.writer import scale_factors, write_ascii


def described(unit: Unit, names: Names) -> dict[str, str]:
    """Its dimension, its size in base units, and where its zero is if it has one."""
    base = names.in_base_units(unit)
    rows = {
        "dimension": f"{words} ({base})" if (words := names.dimension(unit)) else base,
        "size": sized(unit.scale, "" if base == "1" else base),
    }
    if isinstance(unit.origin, Offset):
        rows["zero"] = f"{number(unit.origin.steps)} {names.name(unit.difference)}"
    elif isinstance(unit.origin, Reference):
        rows["zero"] = f"1 {names.name(unit.origin.unit)}"
    return rows


def sized(scale: Scale, unit: str) -> str:
    """A size as a float, and exactly where that differs: "0.3048 m (exact)"."""
    exact = exactly(scale)
    try:
        rounded = repr(float(scale)).removesuffix(".0")
    except OverflowError:
        return f"{exact} {unit}".strip()
    return f"{rounded} {unit}".strip() + (" (exact)" if exact == rounded else f" (exactly {exact})")


def exactly(scale: Scale) -> str:
    """A scale with no rounding, as a decimal, a fraction or a product: "pi/180"."""
    pi = scale.pi_exponent
    rational = (scale / PI**pi).as_fraction()
    if rational is None or not 1e-300 < rational < 1e300:
        return write_ascii(scale_factors(scale))
    if not pi:
        return number(rational)
    return write_ascii([(str(rational.numerator), 1), ("pi", pi), (str(rational.denominator), -1)])


def number(value: Fraction) -> str:
    """A decimal where that is exact, or else a fraction."""
    if abs(value.numerator) < 10**300 and Fraction(text := repr(float(value))) == value:
        return text.removesuffix(".0")
    return str(value)
