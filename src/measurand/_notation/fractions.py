"""Numbers with a fraction, as people type them: "1/2", "3 1/2", "3-1/2", "3½"."""

import re
import unicodedata
from typing import NamedTuple

from measurand._errors import UnitError
from measurand._notation.characters import GAP, SIGN, SPACE, TO_ASCII, quoted
from measurand._notation.numbers import NUMBER, read_number

_WHOLE = "[0-9]{1,15}"
_FRACTION = re.compile(
    rf"(?P<sign>{SIGN}?){SPACE}*(?:(?:(?P<whole>{_WHOLE})(?:{GAP}+|-))?"
    rf"(?P<above>{_WHOLE})[/⁄](?P<below>{_WHOLE})(?![0-9/⁄^]|[.,][0-9])"
    rf"|(?:(?P<before>{_WHOLE}){GAP}*)?(?P<glyph>[¼-¾⅐-⅞]))"
)


class Amount(NamedTuple):
    """A number or a fraction that has been matched in a text, but not yet read."""

    match: re.Match[str]

    @property
    def is_signed(self) -> bool:
        return bool(self.match["sign"])

    def value(self, decimal: str | None) -> float:
        if self.match.re is NUMBER:
            return read_number(self.match, decimal)
        whole = int(self.match["whole"] or self.match["before"] or 0)
        size = whole + self._fraction(whole)
        return -size if self.match["sign"].translate(TO_ASCII) == "-" else size

    def _fraction(self, whole: int) -> float:
        if glyph := self.match["glyph"]:
            return unicodedata.numeric(glyph)
        above, below = int(self.match["above"]), int(self.match["below"])
        if not below or (whole and above >= below):
            raise UnitError(f"{quoted(self.match[0])} is not a proper fraction")
        return above / below


def match_amount(text: str, position: int = 0) -> Amount | None:
    match = _FRACTION.match(text, position) or NUMBER.match(text, position)
    return Amount(match) if match else None
