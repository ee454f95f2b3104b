"""`measurand explain`: what a unit is, how it converts to another, or what an error code means."""

from argparse import Namespace
from fractions import Fraction
from pathlib import Path

from measurand._algebra.scale import PI, Scale
from measurand._algebra.unit import Offset, Reference
from measurand._catalogue.catalogue import Catalogue, Reading
from measurand._catalogue.naming import Names
from measurand._catalogue.style import typeset
from measurand._errors import UnitError
from measurand._notation.writer import scale_factors, write_ascii
from measurand._project.project import project_of
from measurand._reports import codes
from measurand._rules.conversion import FromLevel, ToLevel, plan


def run(options: Namespace) -> int:
    code = options.unit.strip("[]")
    if meaning := codes.meaning_of(code):
        rows = {code: meaning.title, "example": meaning.example, "remedy": meaning.remedy}
        print(*(f"{label}: {text}" for label, text in rows.items() if text), sep="\n")
    elif code == "unit" or code.startswith("unit-"):
        raise UnitError(f'there is no error code "{code}"; the codes are {", ".join(codes.KNOWN)}')
    else:
        print(_explain(project_of(Path.cwd()).settings.catalogue(), options.unit, options.other))
    return 0


def _explain(catalogue: Catalogue, text: str, other: str | None) -> str:
    reading, names = catalogue.read(text), Names(catalogue)
    if other is None:
        return _describe(reading, catalogue, names)
    return _relate(reading, catalogue.read(other))


def _describe(reading: Reading, catalogue: Catalogue, names: Names) -> str:
    unit = reading.unit
    base = names.in_base_units(unit)
    rows = {
        "name": names.name(unit),
        "symbol": typeset(reading, catalogue) or "1",
        "dimension": f"{words} ({base})" if (words := names.dimension(unit)) else base,
        "size": _sized(unit.scale, "" if base == "1" else base),
    }
    if isinstance(unit.origin, Offset):
        rows["zero"] = f"{_number(unit.origin.steps)} {names.name(unit.difference)}"
    elif isinstance(unit.origin, Reference):
        rows["zero"] = f"1 {names.name(unit.origin.unit)}"
    return "\n".join(f"{label + ':':<11}{value}" for label, value in rows.items())


def _relate(source: Reading, target: Reading) -> str:
    conversion = plan(source, target)
    given, wanted = f"x[{source.text}]", f"x[{target.text}]"
    ratio = "" if conversion.ratio == Scale() else f" * {_exact(conversion.ratio)}"
    if isinstance(conversion, FromLevel):
        return f"{wanted} = 10^({given} / {conversion.steps_per_decade:g}){ratio}"
    if isinstance(conversion, ToLevel):
        return f"{wanted} = {conversion.steps_per_decade:g} * log10({given}{ratio})"
    if not source.unit.origin and not target.unit.origin:
        return f"1 {source.text} = {_sized(conversion.ratio, target.text)}"
    shift = conversion.shift
    shifted = (
        f"{given} {'-' if shift < 0 else '+'} {_number(max(shift, -shift))}" if shift else given
    )
    return f"{wanted} = ({shifted}){ratio}" if shift and ratio else f"{wanted} = {shifted}{ratio}"


def _sized(scale: Scale, unit: str) -> str:
    exact = _exact(scale)
    try:
        rounded = repr(float(scale)).removesuffix(".0")
    except OverflowError:
        return f"{exact} {unit}".strip()
    return f"{rounded} {unit}".strip() + (" (exact)" if exact == rounded else f" (exactly {exact})")


def _exact(scale: Scale) -> str:
    pi = scale.pi_exponent
    rational = (scale / PI**pi).as_fraction()
    if rational is None or not 1e-300 < rational < 1e300:
        return write_ascii(scale_factors(scale))
    if not pi:
        return _number(rational)
    return write_ascii([(str(rational.numerator), 1), ("pi", pi), (str(rational.denominator), -1)])


def _number(value: Fraction) -> str:
    """A decimal where that is exact, or else a fraction."""
    if abs(value.numerator) < 10**300 and Fraction(text := repr(float(value))) == value:
        return text.removesuffix(".0")
    return str(value)
