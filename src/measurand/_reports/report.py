"""What either engine says of one place in the code."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

UNKNOWN = -1  # a line or a column, as in mypy
UNREADABLE = "syntax"  # the code of a report on a file that cannot be read, as in mypy

Position = tuple[int, int]  # a line from 1, and a column from 0 in characters


class Severity(StrEnum):
    ERROR = "error"  # certain, given what the code states
    WARNING = "warning"  # likely
    NOTE = "note"  # mypy's own, such as a revealed type


@dataclass(frozen=True, slots=True)
class Place:
    path: Path
    line: int = UNKNOWN
    column: int = UNKNOWN
    end: Position | None = None
    cell: int | None = None  # in a notebook, lines count from the top of this cell


class Remark(NamedTuple):
    """What another place has to do with a report."""

    place: Place
    text: str


class Edit(NamedTuple):
    start: Position
    end: Position
    text: str


Fix = tuple[Edit, ...]


@dataclass(frozen=True, slots=True)
class Report:
    place: Place | None  # None for what mypy says of a whole run
    message: str
    code: str | None
    severity: Severity = Severity.ERROR
    hints: tuple[str, ...] = ()
    related: tuple[Remark, ...] = ()
    fix: Fix = ()
    units: tuple[str, ...] = ()  # from the plugin: the one given, or on the left, and the other
    plain_names: tuple[str, ...] = ()  # from the plugin, if asked: see `channel.PLAIN_NAMES`
    is_about_units: bool = True
    is_of_bare_literal: bool = False  # the setting `bare_literals` would allow it
    is_fatal: bool = False  # code went unchecked because of it, so nothing may hide it
    excerpt: str = ""  # its line of source
    scope: str = ""  # the function or class that holds it
    fingerprint: str = ""  # of the statement that holds it, if a baseline needs that

    @property
    def order(self) -> tuple[Path, int, int]:
        place = self.place or Place(Path())
        return place.path, place.cell or 0, place.line

    @property
    def notes(self) -> list[Remark]:
        """The hints, at its own place, and then the related places."""
        hints = [Remark(self.place, hint) for hint in self.hints] if self.place else []
        return [*hints, *self.related]
