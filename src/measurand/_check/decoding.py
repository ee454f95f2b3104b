"""Turns mypy's JSON, with the plugin's records in its notes, into reports."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import reduce
from pathlib import Path
from typing import Any, NamedTuple

from measurand._reports import channel
from measurand._reports.report import UNKNOWN, Edit, Place, Report, Severity
from measurand._rules.problems import WARNINGS, Code

_OURS = frozenset(code.value for code in Code)
# What stops a run before it has a formatter, and in mypy 1.19 any syntax error, comes as text.
_AS_TEXT = re.compile(
    r"(?:(?P<file>.*?)(?::(?P<line>\d+))?(?::\d+)*: )?(?P<severity>error|note): "
    r"(?P<message>.*?)(?:  \[(?P<code>[\w-]+)\])?",
    re.DOTALL,
)


class Operation(NamedTuple):
    """For `coverage`."""

    path: Path
    span: tuple[int, ...]
    verdict: str


@dataclass
class Messages:
    reports: list[Report] = field(default_factory=list)
    operations: list[Operation] = field(default_factory=list)


def read(lines: Iterable[str]) -> Messages:
    messages = Messages()
    for line in lines:
        item = json.loads(line) if line.startswith('{"') else _from_text(line)
        if item["severity"] == "note" and channel.decode(item["message"]):
            notes = [item["message"]]
        else:
            notes = (item.get("hint") or "").splitlines()
            messages.reports.append(reduce(_with_note, notes, _report(item)))
        for tag, data in filter(None, map(channel.decode, notes)):
            if tag == channel.COVERAGE:
                operation = Operation(Path(item["file"]), tuple(data["span"]), data["verdict"])
                messages.operations.append(operation)
    return messages


def _with_note(report: Report, note: str) -> Report:
    """A note is either a hint for the user, or data from the plugin."""
    if (decoded := channel.decode(note)) is None:
        return replace(report, hints=(*report.hints, note))
    tag, data = decoded
    return _with_record(report, data) if tag == channel.RECORD else report


def _from_text(line: str) -> dict[str, Any]:
    parts = _AS_TEXT.fullmatch(line)
    if parts is None:
        return {"severity": "error", "message": line.removeprefix("mypy: ")}
    has_place = parts["file"] not in (None, "mypy", "measurand")
    place = {"file": parts["file"], "line": int(parts["line"] or UNKNOWN)}
    return {**parts.groupdict(), **(place if has_place else {"file": None})}


def _report(item: dict[str, Any]) -> Report:
    place, code = None, item.get("code")
    if item.get("file"):
        end = (item.get("end_line") or UNKNOWN, item.get("end_column", UNKNOWN))
        start = (item["line"], item.get("column", UNKNOWN))
        place = Place(Path(item["file"]), *start, None if UNKNOWN in end else end)
    is_warning = code in WARNINGS and item["severity"] == "error"
    severity = Severity.WARNING if is_warning else Severity(item["severity"])
    is_ours = code in _OURS and severity is not Severity.NOTE
    return Report(place, item["message"], code, severity, is_about_units=is_ours)


def _with_record(report: Report, record: dict[str, Any]) -> Report:
    assert report.place
    place = replace(report.place, end=tuple(record["end"])) if record["end"] else report.place
    fix = tuple(_edits(record["fix"])) or report.fix
    units, plain = tuple(record["units"]), tuple(record["plain"])
    report = replace(report, is_about_units=True, is_of_bare_literal=record["bare"])
    return replace(report, place=place, fix=fix, units=units, plain_names=plain)


def _edits(listed: list[Any]) -> Iterator[Edit]:
    return (Edit(tuple(start), tuple(end), text) for start, end, text in listed)
