"""Reports as mypy prints them, for people."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from measurand._reports.outcome import Outcome
from measurand._reports.report import UNKNOWN, Place, Report, Severity

_BOLD, _DIM, _RED, _GREEN, _YELLOW, _BLUE = "1", "2", "1;31", "1;32", "33", "34"
_COLOURS = {Severity.ERROR: _RED, Severity.WARNING: "1;33", Severity.NOTE: _BLUE}
_QUOTED = re.compile('"[^"]*"')
# These would start a new line, or drive the terminal.
_CONTROL = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029]")
_INDENT = "    "
_WIDEST_EXCERPT = 120


class Style(NamedTuple):
    colour: bool = False
    source: bool = False
    columns: bool = False
    ends: bool = False
    codes: bool = True

    def painted(self, text: str, colour: str) -> str:
        return f"\x1b[{colour}m{text}\x1b[0m" if self.colour else text


PLAIN = Style()


def lines(report: Report, style: Style = PLAIN) -> Iterator[str]:
    shows_code = style.codes and report.code and report.severity is not Severity.NOTE
    code = "  " + style.painted(f"[{report.code}]", _YELLOW) if shows_code else ""
    yield _line(report.place, report.severity, report.message, style) + code
    if style.source and report.place and report.excerpt and report.severity is not Severity.NOTE:
        excerpt, marker = _underlined(report.excerpt, report.place)
        yield _INDENT + style.painted(excerpt, _DIM)
        yield _INDENT + style.painted(marker, _COLOURS[report.severity])
    for place, text in report.notes:
        yield _line(place, Severity.NOTE, text, style)


def last_line(text: str, outcome: Outcome, style: Style) -> str:
    is_success = outcome.has_units and outcome.files and not outcome.having(Severity.WARNING)
    if outcome.exit_code:
        colour = _RED
    elif is_success:
        colour = _GREEN
    else:
        colour = _BOLD
    return style.painted(escaped(text), colour)


def where(place: Place, style: Style = PLAIN) -> str:
    """`pump.py:17`, or `study.ipynb:cell 2:3`."""
    parts: list[object] = [place.path]
    if place.cell is not None:
        parts.append(f"cell {place.cell}")
    if place.line != UNKNOWN:
        parts.append(place.line)
        if style.columns and place.column != UNKNOWN:
            parts += (place.column + 1, *(place.end if style.ends and place.end else ()))
    return ":".join(map(str, parts))


def escaped(text: str) -> str:
    return _CONTROL.sub(lambda control: ascii(control[0])[1:-1], text)


def _line(place: Place | None, severity: Severity, message: str, style: Style) -> str:
    origin = escaped(where(place, style)) if place else "measurand"
    text = _QUOTED.sub(lambda quoted: style.painted(quoted[0], _BOLD), escaped(message))
    return f"{origin}: {style.painted(f'{severity}:', _COLOURS[severity])} {text}"


def _underlined(line: str, place: Place) -> tuple[str, str]:
    """The line, cut to fit around the place, and the `^~~~` to print under it."""
    start = max(place.column, len(line) - len(line.lstrip()))
    end = place.end[1] if place.end and place.end[0] == place.line else len(line.rstrip())
    first = max(0, start - _WIDEST_EXCERPT // 2) if len(line) > _WIDEST_EXCERPT else 0
    last = first + _WIDEST_EXCERPT
    cut_before = "..." if first > 0 else ""
    cut_after = "..." if len(line) > last else ""

    def shown(stop: int) -> str:
        return cut_before + escaped(line[first : min(stop, last)].expandtabs())

    before, through = _width(shown(start)), _width(shown(end))
    return shown(last) + cut_after, " " * before + "^".ljust(through - before, "~")


def _width(text: str) -> int:
    """How many columns of a terminal the text takes."""
    visible = (character for character in text if not unicodedata.combining(character))
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in visible)
