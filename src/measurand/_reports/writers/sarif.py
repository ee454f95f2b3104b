"""SARIF 2.1.0, for code scanning services."""

import json
import os
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import quote

from measurand._reports import codes
from measurand._reports.outcome import FAILED, Outcome
from measurand._reports.report import UNKNOWN, Place, Position, Report
from measurand._reports.summary import caveats_of
from measurand._reports.writers.places import from_top, in_file, with_cell

_Object = dict[str, Any]
_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)


def document(outcome: Outcome, top: Path) -> str:
    used = sorted({report.code for report in outcome.reports if report.code})
    driver = {"name": "measurand", "version": version("measurand"), "rules": list(map(_rule, used))}
    invocation = {
        "executionSuccessful": outcome.exit_code != FAILED,
        "toolExecutionNotifications": [
            {"level": "note", "message": _message(caveat)} for caveat in caveats_of(outcome)
        ],
    }
    run = {
        "tool": {"driver": driver},
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "results": [_result(report, top) for report in outcome.reports],
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2)


def _rule(code: str) -> _Object:
    meaning = codes.meaning_of(code)
    if meaning is None:
        return {"id": code, "shortDescription": _message(f"mypy's check {code}")}
    return {
        "id": code,
        "shortDescription": _message(meaning.title),
        "help": _message(meaning.remedy),
    }


def _result(report: Report, top: Path) -> _Object:
    text = "\n".join((with_cell(report.place, report.message), *report.hints))
    result: _Object = {"ruleId": report.code} if report.code else {}
    result.update(level=report.severity, message=_message(text))
    if report.place:
        result["locations"] = [_location(report.place, top)]
    if report.related:
        result["relatedLocations"] = [
            {"id": number, **_location(place, top), "message": _message(with_cell(place, remark))}
            for number, (place, remark) in enumerate(report.related, 1)
        ]
    if report.place and report.fix:
        replacements = [
            {"deletedRegion": _region(start, end), "insertedContent": {"text": inserted}}
            for start, end, inserted in report.fix
        ]
        change = {"artifactLocation": _artifact(report.place, top), "replacements": replacements}
        result["fixes"] = [{"artifactChanges": [change]}]
    return result


def _message(text: str) -> _Object:
    """A single brace would start a placeholder."""
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _location(place: Place, top: Path) -> _Object:
    place = in_file(place)
    physical = {"artifactLocation": _artifact(place, top)}
    if place.line >= 1:
        physical["region"] = _region((place.line, place.column), place.end)
    return {"physicalLocation": physical}


def _artifact(place: Place, top: Path) -> _Object:
    path = from_top(place, top).path
    return {"uri": path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))}


def _region(start: Position, end: Position | None) -> _Object:
    region = {"startLine": start[0]}
    if start[1] != UNKNOWN:
        region["startColumn"] = start[1] + 1
        if end:
            region.update(endLine=end[0], endColumn=end[1] + 1)
    return region
