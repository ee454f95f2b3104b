"""What the server asks of an engine, and what it gets back. All paths are absolute."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from measurand._reports.report import Edit, Position, Remark, Report

LineMap = Callable[[int], int | None]  # where a line has gone, or None if it has changed


class Question(NamedTuple):
    path: Path
    texts: dict[Path, str]  # of each open file, the last that could be parsed
    revision: int  # goes up whenever something changes on the disk


class UnitSpan(NamedTuple):
    """Where to hover for an expression's unit: a name, an operator, or the function of a call."""

    line: int
    start: int
    end: int
    subject: str  # the expression
    label: str
    details: tuple[str, ...]
    stated: tuple[Remark, ...]
    hint: str  # to show after it, if it is an assigned name whose unit is not written there


@dataclass(frozen=True, slots=True)
class Findings:
    reports: tuple[Report, ...] = ()
    spans: tuple[UnitSpan, ...] = ()
    depends_on: frozenset[Path] = frozenset()
    # From the scanner: whether the file's imports lead to measurand, so that mypy should see it.
    needs_mypy: bool = False
    # From mypy: the lines that have a quantity, and no value whose unit it does not know.
    known_lines: frozenset[int] = frozenset()
    is_partial: bool = False  # some of it is from an earlier text: ask again
    is_stopped: bool = False  # it could not look at the file
    complaint: str = ""  # why, if no report in the file says so


class Refusal(NamedTuple):
    """An engine cannot work with the project's settings, or is not installed."""

    reason: str


def moved_span(span: UnitSpan, path: Path, lines: LineMap) -> UnitSpan | None:
    """`path` is the file whose lines have moved."""
    line = lines(span.line)
    if line is None:
        return None
    if line == span.line and not span.stated:
        return span
    return span._replace(line=line, stated=_moved_remarks(span.stated, path, lines))


def moved_report(report: Report, path: Path, lines: LineMap) -> Report | None:
    """None if it starts or ends on a line that has changed. Its fix is dropped likewise."""
    place = report.place
    assert place
    line, end = lines(place.line), _moved(place.end, lines) if place.end else None
    if line is None or (place.end and not end):
        return None
    ends = ((_moved(edit.start, lines), _moved(edit.end, lines), edit.text) for edit in report.fix)
    fix = tuple(Edit(start, last, text) for start, last, text in ends if start and last)
    return replace(
        report,
        place=replace(place, line=line, end=end),
        related=_moved_remarks(report.related, path, lines),
        fix=fix if len(fix) == len(report.fix) else (),
    )


def _moved(position: Position, lines: LineMap) -> Position | None:
    line = lines(position[0])
    return None if line is None else (line, position[1])


def _moved_remarks(remarks: tuple[Remark, ...], path: Path, lines: LineMap) -> tuple[Remark, ...]:
    moved = []
    for place, text in remarks:
        line = lines(place.line) if place.path == path else place.line
        if line is not None:
            end = place.end and (place.end[0] + line - place.line, place.end[1])
            moved.append(Remark(replace(place, line=line, end=end), text))
    return tuple(moved)
