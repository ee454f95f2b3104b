"""What either engine knows of the unit of one expression, for an editor to show."""

from typing import NamedTuple

from measurand._algebra.unit import Unit
from measurand._reports.report import Remark


class FoundUnit(NamedTuple):
    name: str  # as its author would spell it
    unit: Unit
    # If numbers may have converted it, the units that it can be in: m and cm for `metres * 100`.
    possible: tuple[Unit, ...]
    is_doubtful: bool = False  # it rests on weak evidence
    is_guess: bool = False  # on so little that it is not worth showing unasked
    stated: tuple[Remark, ...] = ()
