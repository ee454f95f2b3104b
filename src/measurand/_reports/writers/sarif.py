"""SARIF 2.1.0, for code scanning services."""

import json
import os
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import quote

from measurand._reports import codes
from measurand._reports.outcome import FAILED, Outcome
from measurand._reports.report import Place, Position, Report
from measurand._reports.summary import caveats_of
from measurand._reports.writers.places import from_top, in_file, with_cell

_Object = dict[str, Any]
_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)


def document(outcome: Outcome, top: Path) -> str:
    """GitHub refuses a result with no location, so a report with no place is a notification."""
    used = sorted({report.code for report in outcome.reports if report.code and report.place})
    driver = {"name": "measurand", "version": version("measurand"), "rules": list(map(_rule, used))}
    invocation = {
        "executionSuccessful": outcome.exit_code != FAILED,
        "toolExecutionNotifications": [
            *(_notice(report) for report in outcome.reports if not report.place),
            *({"level": "note", "message": _message(caveat)} for caveat in caveats_of(outcome)),
        ],
    }
    run = {
        "tool": {"driver": driver},
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "results": [_result(r, r.place, top) for r in outcome.reports if r.place],
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2)


def _rule(code: str) -> _Object:
    meaning = codes.meaning_of(code) or codes.meaning_in_mypy(code)
    example = f" For example: {meaning.example}" if meaning.example else ""
    return {
        "id": code,
        "shortDescription": _message(meaning.title),
        "fullDescription": _message(f"{meaning.title}.{example}"),
        "help": _message(meaning.remedy),
    }


def _notice(report: Report) -> _Object:
    text = "\n".join((with_cell(report.place, report.message), *report.hints))
    return {"level": report.severity, "message": _message(text)}


def _result(report: Report, place: Place, top: Path) -> _Object:
    result: _Object = {"ruleId": report.code} if report.code else {}
    result.update(_notice(report), locations=[_location(place, top, report.excerpt)])
    if report.related:
        result["relatedLocations"] = [
            {"id": number, **_location(other, top), "message": _message(with_cell(other, remark))}
            for number, (other, remark) in enumerate(report.related, 1)
        ]
    if report.fix:
        replacements = [
            {"deletedRegion": _region(start, end), "insertedContent": {"text": inserted}}
            for start, end, inserted in report.fix
        ]
        change = {"artifactLocation": _artifact(place, top), "replacements": replacements}
        result["fixes"] = [{"artifactChanges": [change]}]
    return result


def _message(text: str) -> _Object:
    """A single brace would start a placeholder."""
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _location(place: Place, top: Path, excerpt: str = "") -> _Object:
    """GitHub needs both ends. A report on a whole file stands at its top."""
    width = len(excerpt) if place.cell is None else 0
    place = in_file(place)
    line, column = max(place.line, 1), max(place.column, 0)
    region = _region((line, column), place.end or (line, max(column, width)))
    return {"physicalLocation": {"artifactLocation": _artifact(place, top), "region": region}}


def _artifact(place: Place, top: Path) -> _Object:
    path = from_top(place, top).path
    return {"uri": path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))}


def _region(start: Position, end: Position) -> _Object:
    return {
        "startLine": start[0],
        "startColumn": start[1] + 1,
        "endLine": end[0],
        "endColumn": end[1] + 1,
    }
