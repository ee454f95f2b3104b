"""Units as messages show them, and as code would spell them."""

import re
from functools import cache
from pathlib import Path

from measurand._algebra.unit import ONE, Unit
from measurand._catalogue.catalogue import built_in_catalogue
from measurand._catalogue.naming import Names

# A power of a number, or a product of numbers: the exact spelling of a size with no name.
_PRIME_POWERS = re.compile(r"(?:^|[ /(*])\d+[*^]")
_SYMBOL = re.compile(r"[^\W\d][\w]*|%")
_DECLARATION = re.compile(r'^(\w+): .*?\["(.+?)"\]', re.MULTILINE)


def shown(unit: Unit, names: Names) -> str:
    """Its name, except that a size with no name is rounded: `31.62 m/s`."""
    name = names.name(unit)
    if not _PRIME_POWERS.search(name):
        return name
    try:
        size = float(unit.scale)
    except OverflowError:
        return name
    coherent = names.name(Unit(unit.dimension, kind=unit.kind))
    return f"{size:.4g} {coherent}".removesuffix(" 1").replace(" 1/", "/")


def labelled(number: str, unit: Unit, names: Names, spelling: str | None = None) -> str:
    """Code that puts the unit on the number."""
    if constant := _declared_as("units", unit, spelling):
        return f"{number} * u.{constant}"
    name = spelling or names.name(unit)
    is_simple = re.fullmatch(r"[a-zA-Z]+(\^\d)?(/[a-zA-Z]+(\^\d)?)?", name) and not unit.kind
    symbols = {symbol for its_unit, symbol in _names("units").items() if not its_unit.origin}
    if not is_simple or not symbols.issuperset(_SYMBOL.findall(name)):
        return f'quantity({number}, "{name}")'
    code = _SYMBOL.sub(r"u.\g<0>", name)
    return f"{number} * {code.replace('^', '**').replace('/', ' / ')}"


def annotation(unit: Unit, names: Names, spelling: str | None = None) -> str:
    alias = _declared_as("aliases", unit, spelling) if unit != ONE else None
    return alias or f'Quantity[Literal["{spelling or names.name(unit)}"]]'


def _declared_as(module: str, unit: Unit, spelling: str | None) -> str | None:
    """The module's name for the unit. It must have the spelling too: "N m" is not `Joules`."""
    if spelling is None:
        return _names(module).get(unit)
    spelled = (name for name, text in declared(module).items() if text == spelling)
    return next(spelled, None) if unit in _names(module) else None


@cache
def declared(module: str) -> dict[str, str]:
    """The unit string of each name in measurand.units, .aliases or .constants, from its source."""
    source = (Path(__file__).parent.parent / f"{module}.py").read_text("utf-8")
    return dict(_DECLARATION.findall(source))


@cache
def _names(module: str) -> dict[Unit, str]:
    """The first name that the module has for each unit."""
    read = built_in_catalogue().read
    return {read(text).unit: name for name, text in reversed(declared(module).items())}
