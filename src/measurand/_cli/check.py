"""`measurand check`: mypy with the plugin, perhaps with only the errors that are about units."""

from argparse import Namespace
from dataclasses import replace
from typing import TYPE_CHECKING

from measurand._check.requirement import require_mypy
from measurand._cli import printing
from measurand._project.documents import Documents
from measurand._project.review import Review
from measurand._reports.outcome import Outcome
from measurand._reports.report import Report
from measurand._reports.summary import Wording, count
from measurand._reports.writers import FORMATS, text
from measurand._reports.writers.text import Style

if TYPE_CHECKING:
    from measurand._plugin.internals.runs import Mypy

_NO_UNITS = "nothing here imports measurand; `measurand scan` needs no annotations"


def run(options: Namespace) -> int:
    require_mypy()
    from measurand._check.command_line import jobs

    outcome, texts, runs = Outcome(), Documents(), []
    for job in jobs(
        options.mypy_arguments, texts, options.exclude, force_exclude=options.force_exclude
    ):
        review = Review(
            job.checker.project,
            "check",
            options.baseline,
            writes_baseline=options.write_baseline,
            units_only=options.units_only,
        )
        checked = job.run().outcome
        review.apply(checked, texts)
        outcome.add(checked)
        runs.append(job.checker.mypy)
    outcome.reports.sort(key=lambda report: report.order[0])  # mypy's order depends on its cache
    mypy = runs[0]
    if mypy.options.show_absolute_path:  # which mypy's cache would not heed
        outcome.reports = list(map(_with_whole_path, outcome.reports))
    _write_junit(mypy, outcome)
    output = options.output or (mypy.output if mypy.output in FORMATS else None)
    wording = _wording(outcome, options.units_only) if mypy.options.error_summary else None
    return printing.show(outcome, output, _style(mypy, options.mypy_arguments), wording)


def _with_whole_path(report: Report) -> Report:
    place = report.place
    return replace(report, place=replace(place, path=place.path.absolute())) if place else report


def _wording(outcome: Outcome, units_only: bool) -> Wording:
    files = count(len(outcome.files), "source file")
    wording = Wording(f"checked {files}", _NO_UNITS)
    return (
        wording if units_only else wording._replace(success=f"no issues found in {files}{{aside}}")
    )


def _style(mypy: "Mypy", flags: list[str]) -> Style:
    usual, options = printing.style_of_terminal(), mypy.options
    return Style(
        colour=usual.colour and options.color_output,
        source=options.pretty or (usual.source and "--no-pretty" not in flags),
        columns=options.show_column_numbers,
        ends=options.show_error_end,
        codes=not options.hide_error_codes,
    )


def _write_junit(mypy: "Mypy", outcome: Outcome) -> None:
    lines: dict[str | None, list[str]] = {}
    for report in outcome.reports:
        file = str(report.place.path) if report.place else None
        lines.setdefault(file, []).extend(text.lines(report))
    mypy.write_junit(lines, is_stopped=outcome.is_stopped)
