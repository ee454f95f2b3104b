"""What a project's settings make of an engine's outcome: its warnings, and its baseline."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from measurand._project.baseline import Baseline
from measurand._project.documents import Documents
from measurand._project.project import Project, shown
from measurand._reports.outcome import Hidden, Outcome
from measurand._reports.report import UNREADABLE, Report, Severity

USUAL_BASELINE = "measurand-baseline.json"


class Review:
    """Made before the engine runs, so that a damaged baseline is refused at once."""

    def __init__(
        self,
        project: Project,
        command: str,
        baseline: Path | None = None,
        *,
        writes_baseline: bool = False,
        units_only: bool = False,
    ) -> None:
        self._is_strict = project.settings.warnings_as_errors
        self._writes = writes_baseline
        self._units_only = units_only
        named = baseline or project.settings.baseline
        path = shown(named or project.root / USUAL_BASELINE)
        self._baseline = Baseline(path, command, must_exist=bool(named) and not writes_baseline)

    def apply(self, outcome: Outcome, texts: Documents) -> None:
        reports = [self._graded(texts.placed(report)) for report in outcome.reports]
        if self._writes and not outcome.is_stopped:
            self._write(reports, outcome.files, texts)
            outcome.written.add(self._baseline.path)
        new, known, stale = self._baseline.sift(reports, outcome.files, texts.has_scope)
        outcome.reports = list(filter(self._is_shown, new))
        outcome.hidden[Hidden.BASELINE] = sum(map(self._is_shown, known))
        outcome.hidden[Hidden.NOT_UNITS] = sum(
            report.severity is Severity.ERROR and not self._is_shown(report) for report in new
        )
        outcome.stale_entries = len(stale)

    def _graded(self, report: Report) -> Report:
        if self._units_only and report.code == UNREADABLE and not report.is_fatal:
            # mypy went on past syntax that is too new for its target, and may have misread it.
            report = replace(report, severity=Severity.WARNING, is_about_units=True)
        is_raised = self._is_strict and report.severity is Severity.WARNING
        return replace(report, severity=Severity.ERROR) if is_raised else report

    def _is_shown(self, report: Report) -> bool:
        return report.is_about_units or report.is_fatal or not self._units_only

    def _write(self, reports: Sequence[Report], files: Sequence[Path], texts: Documents) -> None:
        """With `units_only`, other errors are not added, but those that it has already stay."""
        new, known, _ = self._baseline.sift(reports, files, texts.has_scope)
        self._baseline.write([*known, *filter(self._is_shown, new)], files)
