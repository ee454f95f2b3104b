"""One thing that the code says of a unit."""

from dataclasses import dataclass, field, replace
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from measurand._algebra.unit import ONE, Unit


class Trust(IntEnum):
    """How far a claim is believed. From `LIKELY` up it is firm, and can make an error."""

    GUESS = 1  # `range_s` is in seconds if it is a time at all
    LOOSE = 2  # the unit is clear, but may be another value's, as in a comment on the line above
    LIKELY = 3  # 9.81 is an acceleration, unless nothing else says anything
    FAIR = 4  # a docstring's entry, a comment after the value, or a clear name
    FULL = 5  # an annotation, or a fact about a library


class Source(NamedTuple):
    """A way of stating a unit."""

    note: str  # of which {subject} and {unit} are filled in
    verb: str = "stated"  # as in "..., but is documented as"
    is_fact: bool = False  # of an operation or a library, and not the author's word on a value


@dataclass(frozen=True, slots=True)
class Claim:
    """A unit that something is said to have, and how far that can be believed."""

    unit: Unit
    trust: Trust = Trust.FAIR
    is_radians: bool = False
    is_doubtful: bool = False  # "[-]" on a coefficient
    is_partial: bool = False  # `rise_pct` may be in percent each year
    is_difference: bool = False  # of two temperatures
    may_be_size: bool = False  # `hour = 3600` is the size of an hour, and not so many hours
    habit: str = ""  # the way of saying it, if other uses of that way can bear it out
    spelling: str = field(default="", compare=False)  # the author's own
    symbols: str = field(default="", compare=False)  # the same, as the catalogue reads it

    @property
    def is_plain(self) -> bool:
        return self.unit == ONE and not self.is_radians

    @property
    def is_firm(self) -> bool:
        return self.trust >= Trust.LIKELY

    @property
    def as_difference(self) -> "Claim":
        return replace(self, unit=self.unit.difference, is_difference=True, spelling="", symbols="")

    @property
    def loosely(self) -> "Claim":
        """The same, but not firm."""
        return replace(self, trust=min(self.trust, Trust.LOOSE))

    @property
    def guessed(self) -> "Claim":
        """The same, but it counts only against a unit of its own dimension."""
        return replace(self, trust=Trust.GUESS, is_partial=True)

    @property
    def in_part(self) -> "Claim":
        return replace(self, is_partial=True)


@dataclass(frozen=True, slots=True, eq=False)
class Statement:
    """A claim with who makes it, about what, and where. Each is equal only to itself."""

    claim: Claim
    source: Source
    subject: str  # as a note names it: '"speed"', or "the result"
    path: Path
    line: int
    is_repeated: bool = False  # as each use of an attribute or a key repeats what its name says
