"""A parameter such as `degrees=True` or `units="si"` takes back what is said of the others."""

import re
from collections.abc import Collection

from measurand._algebra.unit import ONE
from measurand._scan.evidence.habits import words
from measurand._scan.evidence.sections import PARAMETERS, Docstring
from measurand._scan.evidence.statement import Statement, Trust

_CONDITION = re.compile(r"(?i)\b(?:if|whether|true|false)\b")
_ANGLE_UNIT = re.compile(r"(?i)\b(?:radians|degrees)\b")


class Flags:
    """What a function's flags choose. `names` are its parameters that have no firm unit."""

    def __init__(self, names: Collection[str], docstrings: Collection[Docstring]) -> None:
        lowered = {name.lower() for name in names}
        self.choose_all = any(map(_chooses_units, lowered))
        self.choose_angles = (
            self.choose_all
            or not lowered.isdisjoint(words("words", "angle_flags"))
            or any(_describes_an_angle_flag(docstring, names) for docstring in docstrings)
        )

    def overrule(self, statement: Statement) -> bool:
        """Whether the statement holds for only some settings of the flags."""
        claim = statement.claim
        if claim.trust is Trust.FULL or not self.choose_angles:
            return False
        is_angle = claim.is_radians or bool(claim.unit.scale.pi_exponent)
        return is_angle or (self.choose_all and claim.unit != ONE)


def _chooses_units(name: str) -> bool:
    return name in words("words", "unit_flags") or name.endswith(("_unit", "_units"))


def _describes_an_angle_flag(docstring: Docstring, names: Collection[str]) -> bool:
    """Whether the entry for one of these is like "If true, the result is in degrees"."""
    for entry in {entry for name in names for entry in docstring.about(PARAMETERS, name)}:
        condition = _CONDITION.search(entry.text)
        if condition and _ANGLE_UNIT.search(entry.text, condition.end()):
            return True
    return False
