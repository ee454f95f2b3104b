"""One object to a line, with the keys of mypy's own JSON and a few more."""

import json

from measurand._reports.report import UNKNOWN, Place, Report
from measurand._reports.writers.text import where


def line(report: Report) -> str:
    place = report.place
    end_line, end_column = place.end if place and place.end else (None, None)
    hints = [*report.hints, *(f"{where(noted)}: {text}" for noted, text in report.related)]
    return json.dumps(
        {
            **_position(place),
            "column": place.column if place else UNKNOWN,
            "end_line": end_line,
            "end_column": end_column,
            "message": report.message,
            "hint": "\n".join(hints) or None,
            "code": report.code,
            "severity": report.severity,
            "notes": [{**_position(noted), "message": text} for noted, text in report.notes],
            "fix": [edit._asdict() for edit in report.fix] or None,
        }
    )


def _position(place: Place | None) -> dict[str, object]:
    if place is None:
        return {"file": None, "line": UNKNOWN}
    cell = {} if place.cell is None else {"cell": place.cell}
    return {"file": str(place.path), "line": place.line, **cell}
