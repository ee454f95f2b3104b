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
    found: re.Match[str]

    @property
    def is_signed(self) -> bool:
        return bool(self.found["sign"])

    def value(self, decimal: str | None) -> float:
        found = self.found
        if found.re is NUMBER:
            return read_number(found, decimal)
        whole = int(found["whole"] or found["before"] or 0)
        if found["glyph"]:
            part = unicodedata.numeric(found["glyph"])
        else:
            above, below = int(found["above"]), int(found["below"])
            if not below or (whole and above >= below):
                raise UnitError(f"{quoted(found[0])} is not a proper fraction")
            part = above / below
        return -(whole + part) if found["sign"].translate(TO_ASCII) == "-" else whole + part


def match_amount(text: str, position: int = 0) -> Amount | None:
    found = _FRACTION.match(text, position) or NUMBER.match(text, position)
    return Amount(found) if found else None
