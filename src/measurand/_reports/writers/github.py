"""Workflow commands, which GitHub Actions shows beside the lines of a pull request."""

from pathlib import Path

from measurand._reports.report import UNKNOWN, Place, Report, Severity
from measurand._reports.writers.places import from_top, in_file, with_cell
from measurand._reports.writers.text import where

_COMMANDS = {Severity.ERROR: "error", Severity.WARNING: "warning", Severity.NOTE: "notice"}
_IN_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTY = {**_IN_MESSAGE, ord(":"): "%3A", ord(","): "%2C"}


def line(report: Report, top: Path) -> str:
    properties = _properties(in_file(from_top(report.place, top))) if report.place else {}
    properties["title"] = f"measurand ({report.code})" if report.code else "measurand"
    listed = ",".join(
        f"{name}={str(value).translate(_IN_PROPERTY)}" for name, value in properties.items()
    )
    related = (f"{where(from_top(place, top))}: {text}" for place, text in report.related)
    message = "\n".join((with_cell(report.place, report.message), *report.hints, *related))
    return f"::{_COMMANDS[report.severity]} {listed}::{message.translate(_IN_MESSAGE)}"


def _properties(place: Place) -> dict[str, object]:
    properties: dict[str, object] = {"file": place.path.as_posix()}
    if place.line != UNKNOWN:
        properties["line"] = place.line
    if place.end and place.end[0] > place.line:  # GitHub takes columns only within one line
        properties["endLine"] = place.end[0]
    elif place.end and place.column != UNKNOWN:
        properties.update(col=place.column + 1, endColumn=place.end[1] + 1)
    return properties
