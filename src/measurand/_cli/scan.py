"""`measurand scan`: prints the contradictions between the units that code states."""

import importlib.util
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from measurand._catalogue.settings import project_catalogue
from measurand._cli.summary import count, summary
from measurand._scan import scanner, sources
from measurand._scan.solving.conflicts import Place, Report

_PROGRESS_DELAY = 2  # seconds


def scan(paths: Sequence[Path], excludes: Sequence[str], output: str) -> int:
    files, catalogue = sources.find(paths, excludes), project_catalogue(None)
    with progress(2 * len(files)) as step:
        analysis, unreadable = scanner.with_deep_stack(lambda: scanner.scan(files, catalogue, step))
    reports = sorted(
        [*unreadable, *analysis.ledger.reports(analysis.names)],
        key=lambda one: (one.place.path, one.place.line),
    )
    for report in reports:
        print(as_json(report) if output == "json" else as_text(report))
    if output != "json":
        checked = sum(one.is_checked or one.is_faulty for one in analysis.summaries.values())
        functions = count(len(analysis.summaries), "function")
        extent = f"checked {checked} of {functions} in {count(len(files), 'file')}"
        print(summary(len(reports), len({one.place.path for one in reports}), extent))
    return 2 if unreadable else int(bool(reports))


def as_text(report: Report) -> str:
    lines = [f"{_where(report.place)}: error: {report.message}  [{report.code}]"]
    return "\n".join(lines + [f"{_where(place)}: note: {text}" for place, text in report.notes])


def as_json(report: Report) -> str:
    """With the keys of mypy's own, and the notes apart as well."""
    place = report.place
    return json.dumps(
        {
            "file": str(place.path),
            "line": place.line,
            "column": place.column,
            "message": report.message,
            "hint": "\n".join(f"{_where(where)}: {text}" for where, text in report.notes) or None,
            "code": report.code,
            "severity": "error",
            "notes": [
                {"file": str(where.path), "line": where.line, "message": text}
                for where, text in report.notes
            ],
        }
    )


def _where(place: Place) -> str:
    return f"{place.path}:{place.line}"


@contextmanager
def progress(total: int) -> Iterator[Callable[[], object]]:
    """A bar on a terminal, once the run has proved long, if tqdm is installed."""
    if not sys.stderr.isatty() or importlib.util.find_spec("tqdm") is None:
        yield lambda: None
        return
    from tqdm import tqdm

    shape = "{percentage:3.0f}% |{bar}| {remaining} left"
    with tqdm(total=total, delay=_PROGRESS_DELAY, leave=False, bar_format=shape) as bar:
        yield bar.update
