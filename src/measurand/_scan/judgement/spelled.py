"""Names a unit as its author would: kN m stays kN m, though the catalogue calls that size kJ."""

import re

from measurand._algebra.powers import Exponent, tidy
from measurand._algebra.unit import ONE, Unit
from measurand._catalogue import display
from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.naming import Names
from measurand._notation.writer import write_ascii
from measurand._scan.evidence.statement import Claim
from measurand._scan.inference.ledger import Ledger
from measurand._scan.inference.terms import Term

_SYMBOL = re.compile(r"[^\W\d]\w*")
_MOST_SYMBOLS = 4


class Speller:
    def __init__(self, ledger: Ledger, catalogue: Catalogue, names: Names) -> None:
        self._ledger = ledger
        self._catalogue = catalogue
        self._names = names

    def of_claim(self, claim: Claim) -> str:
        """The unit of a claim, in quotes."""
        if claim.is_plain:
            return '"1", a plain number'
        usual = "rad" if claim.unit == ONE else display.shown(claim.unit, self._names)
        return f'"{claim.spelling or usual}"'

    def of_term(self, term: Term, unit: Unit) -> str | None:
        """A name for `unit`, which is the term's own or made from it. None if the usual will do."""
        claims = [(self._ledger.statements[number].claim, power) for number, power in term.reasons]
        for claim, _ in claims:
            if claim.unit == unit and (claim.spelling or claim.is_radians):
                return claim.spelling or "rad"
        usual = display.shown(unit, self._names)
        composed = self._composed(claims, unit)
        if composed is None or (len(_SYMBOL.findall(usual)) == 1 and usual.isalpha()):
            return None  # "N" says more than "kg m/s^2"
        is_foreign = not set(_SYMBOL.findall(usual)) <= set(_SYMBOL.findall(composed))
        return composed if is_foreign else None

    def _composed(self, claims: list[tuple[Claim, Exponent]], unit: Unit) -> str | None:
        """The product of the symbols that the author wrote, if that is this unit."""
        powers: dict[str, Exponent] = {}
        for claim, power in claims:
            for symbol, exponent in self._symbols_in(claim):
                powers[symbol] = tidy(powers.get(symbol, 0) + exponent * power)
        factors = [(symbol, power) for symbol, power in powers.items() if power]
        if not 0 < len(factors) <= _MOST_SYMBOLS:
            return None
        reading = self._catalogue.try_read(text := write_ascii(factors))
        if reading is None:
            return None
        is_same = reading.unit.dimension == unit.dimension and reading.unit.scale == unit.scale
        return text if is_same else None

    def _symbols_in(self, claim: Claim) -> list[tuple[str, Exponent]]:
        if claim.unit == ONE:
            return []
        reading = self._catalogue.try_read(claim.symbols or self._names.name(claim.unit))
        words = reading.words if reading else ()
        return [(term.text, term.exponent) for term, word in words if word]
