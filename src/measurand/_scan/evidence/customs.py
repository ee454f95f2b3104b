"""A name that by custom has one unit: a `latitude` is in degrees.

It solves nothing, and counts only in a project that keeps the custom elsewhere.
"""

import re
from functools import lru_cache

from measurand._rules.operands import DEGREE
from measurand._scan.evidence.habits import habits, words
from measurand._scan.evidence.statement import Claim, Source, Trust

CUSTOM = Source("{subject} is taken for {unit}, as such names are elsewhere here", "usually given")

_LAST_WORD = re.compile(r"(?:^|_|(?=[A-Z]))([A-Za-z][a-z]+)_?\d*$")


@lru_cache(maxsize=4096)
def claim_of(name: str) -> Claim | None:
    found = _LAST_WORD.search(name)
    for habit in habits()["customs"]:
        if found and found[1].lower() in words("customs", habit):
            return Claim(DEGREE, Trust.HUNCH, is_partial=True, habit=habit, spelling="deg")
    return None
