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
    """`names` are a function's parameters that have no unit."""

    def __init__(self, names: Collection[str], docstrings: Collection[Docstring]) -> None:
        lowered = {name.lower() for name in names}
        self.choose_all = bool(lowered & words("words", "unit_flags")) or any(
            name.endswith(("_unit", "_units")) for name in lowered
        )
        entries = {
            one for text in docstrings for name in names for one in text.about(PARAMETERS, name)
        }
        self.choose_angles = (
            self.choose_all
            or bool(lowered & words("words", "angle_flags"))
            or any(_speaks_of_angles(entry.text) for entry in entries)
        )

    def overrule(self, statement: Statement) -> bool:
        claim = statement.claim
        if claim.trust is Trust.FULL or not self.choose_angles:
            return False
        is_angle = claim.is_radians or bool(claim.unit.scale.pi_exponent)
        return is_angle or (self.choose_all and claim.unit != ONE)


def _speaks_of_angles(text: str) -> bool:
    """As in "If true, the result is in degrees"."""
    condition = _CONDITION.search(text)
    return bool(condition and _ANGLE_UNIT.search(text, condition.end()))
