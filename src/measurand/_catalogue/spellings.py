"""Unit strings as their author wrote them, and products of their symbols."""

import re
from collections.abc import Iterable

from measurand._algebra.powers import Exponent, tidy
from measurand._algebra.unit import ONE, Unit
from measurand._catalogue.catalogue import Catalogue
from measurand._notation.writer import Factor, write_ascii

_SYMBOL = re.compile(r"[^\W\d]\w*|%")


def is_clearer(name: str, built: str, catalogue: Catalogue) -> bool:
    """Whether the usual name beats a product of the author's symbols for the same unit."""
    usual, own = set(_SYMBOL.findall(name)), set(_SYMBOL.findall(built))
    dimension = catalogue.read(built).unit.dimension
    if len(own) < 2 or not dimension or not name[0].isalpha():
        return False
    if usual == own - {"rad"} != own or len(usual) == len(dimension) == 1:
        return True  # m/s for rad m/s, and h for kWh/kW
    # MPa is good for N/mm^2. But a torque is not in joules, nor is a fuel's MJ/m^3 a pressure.
    words = (term.text for term, word in catalogue.read(built).words if word)
    dimensions = {catalogue.read(text).unit.dimension for text in (built, *words)}
    return name.isalpha() and catalogue.read("J").unit.dimension not in dimensions


def unit_of(text: str, catalogue: Catalogue) -> Unit | None:
    """None unless it is a unit other than one, which can stand between quotes as it is."""
    is_quotable = text.isprintable() and not set(text) & set('"\\')
    reading = catalogue.try_read(text) if is_quotable else None
    return reading.unit if reading and reading.unit != ONE else None


def product(factors: Iterable[tuple[str | None, Exponent]], catalogue: Catalogue) -> str | None:
    """Multiplies unit strings: "kN/m" by "m^2" is "kN m". None stands for a plain number."""
    written = [(text, power) for text, power in factors if text]
    if len(written) == 1 and written[0][1] == 1:
        return written[0][0]
    symbols: dict[Unit, Factor] = {}  # by size, so that degC cancels K
    for text, power in written:
        reading = catalogue.try_read(text)
        for term, _ in reading.words if reading else ():
            size = catalogue.read(term.text).unit.difference
            symbol, before = symbols.get(size, (term.text, 0))
            symbols[size] = symbol, tidy(before + term.exponent * power)
    return write_ascii(symbols.values()) if symbols else None
