"""`measurand explain`: what a unit is, how it converts to another, or what an error code means."""

from argparse import Namespace
from pathlib import Path

from measurand._algebra.scale import Scale
from measurand._catalogue import sizes
from measurand._catalogue.catalogue import Catalogue, Reading
from measurand._catalogue.naming import Names
from measurand._catalogue.style import typeset
from measurand._errors import UnitError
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
    rows = {
        "name": names.name(reading.unit),
        "symbol": typeset(reading, catalogue) or "1",
        **sizes.described(reading.unit, names),
    }
    return "\n".join(f"{label + ':':<11}{value}" for label, value in rows.items())


def _relate(source: Reading, target: Reading) -> str:
    conversion = plan(source, target)
    given, wanted = f"x[{source.text}]", f"x[{target.text}]"
    ratio = "" if conversion.ratio == Scale() else f" * {sizes.exactly(conversion.ratio)}"
    if isinstance(conversion, FromLevel):
        return f"{wanted} = 10^({given} / {conversion.steps_per_decade:g}){ratio}"
    if isinstance(conversion, ToLevel):
        return f"{wanted} = {conversion.steps_per_decade:g} * log10({given}{ratio})"
    if not source.unit.origin and not target.unit.origin:
        return f"1 {source.text} = {sizes.sized(conversion.ratio, target.text)}"
    shift = conversion.shift
    shifted = (
        f"{given} {'-' if shift < 0 else '+'} {sizes.number(max(shift, -shift))}"
        if shift
        else given
    )
    return f"{wanted} = ({shifted}){ratio}" if shift and ratio else f"{wanted} = {shifted}{ratio}"
