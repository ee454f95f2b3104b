"""Places as a code host wants them: from the top of the repository, and in lines of the file."""

import os
from dataclasses import replace
from pathlib import Path

from measurand._reports.report import UNKNOWN, Place


def from_top(place: Place, top: Path) -> Place:
    """The place with its path from `top`. A file outside keeps its absolute path."""
    path = Path(os.path.abspath(place.path))
    return replace(place, path=path.relative_to(top) if path.is_relative_to(top) else path)


def in_file(place: Place) -> Place:
    """A cell's lines are not the file's, so a notebook is marked at its top."""
    return place if place.cell is None else Place(place.path, 1)


def with_cell(place: Place | None, message: str) -> str:
    """The message, after the cell and the line that `in_file` leaves out."""
    if place is None or place.cell is None:
        return message
    line = "" if place.line == UNKNOWN else f", line {place.line}"
    return f"cell {place.cell}{line}: {message}"
