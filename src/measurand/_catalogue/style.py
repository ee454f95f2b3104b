"""The SI's writing rules for unit symbols (chapter III of the decree)."""

from measurand._catalogue.catalogue import Catalogue, Reading
from measurand._catalogue.vocabulary import Spelling
from measurand._notation.characters import quoted
from measurand._notation.writer import Factor, write_ascii, write_typeset


def typeset(reading: Reading, catalogue: Catalogue) -> str:
    """The unit as it was written, in proper symbols: "kohm/m/s" gives "kΩ/(m s)"."""
    return write_typeset(_proper_factors(reading, catalogue, printed=True))


def style_complaint(reading: Reading, catalogue: Catalogue) -> str | None:
    """The message for a unit string that breaks the rules, or None."""
    words = [(term.text, word.spelling) for term, word in reading.words if word]
    spellings = {spelling for _, spelling in words}
    faults = [
        f"{quoted(text)} is {'a plural' if spelling is Spelling.PLURAL else 'not a symbol'}"
        for text, spelling in words
        if spelling in (Spelling.INFORMAL, Spelling.PLURAL)
    ]
    if {Spelling.NAME, Spelling.SYMBOL} <= spellings:
        faults.append("names are mixed with symbols")
    faults += reading.style_faults
    if not faults:
        return None
    proper = write_ascii(_proper_factors(reading, catalogue, printed=False))
    return f"Write {quoted(reading.text)} as {quoted(proper)}: {'; '.join(dict.fromkeys(faults))}"


def _proper_factors(reading: Reading, catalogue: Catalogue, printed: bool) -> list[Factor]:
    factors: list[Factor] = []
    for term, word in reading.words:
        if not word:
            factors.append(("π" if printed and term.text == "pi" else term.text, term.exponent))
        elif word.definition.abbreviation:
            parts = _proper_factors(catalogue.read(word.definition.equals), catalogue, printed)
            factors += [(symbol, exponent * term.exponent) for symbol, exponent in parts]
        elif not catalogue.vocabulary.find(word.symbol):
            factors.append((term.text, term.exponent))  # "kilotonne": its symbol is ambiguous
        else:
            factors.append((word.printed if printed else word.symbol, term.exponent))
    return factors
