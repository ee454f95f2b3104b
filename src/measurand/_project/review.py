"""What a project's settings make of an engine's outcome: its warnings, and its baseline."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from measurand._errors import UnitError
from measurand._project.baseline import Baseline
from measurand._project.documents import Documents
from measurand._project.project import STANDARD_INPUT, Project, shown
from measurand._project.settings import folders_up
from measurand._reports.outcome import Hidden, Outcome
from measurand._reports.report import UNREADABLE, Report, Severity

USUAL_BASELINE = "measurand-baseline.json"


def baseline_of(project: Project) -> Path:
    """The path of the project's baseline.

    A part of a repository with no settings of its own shares the baseline above it.
    """
    if project.settings.baseline:
        return project.settings.baseline
    folders = [project.root] if project.settings.folder else list(folders_up(project.root))
    paths = [folder / USUAL_BASELINE for folder in folders]
    return next(filter(Path.is_file, paths), paths[0])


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
        path = shown(baseline or baseline_of(project))
        self._baseline = Baseline(path, command, must_exist=bool(named) and not writes_baseline)

    def apply(self, outcome: Outcome, texts: Documents) -> None:
        """Places and grades the reports, writes the baseline if asked, and hides what it holds."""
        reports = [self._graded(self._placed(report, texts)) for report in outcome.reports]
        if self._writes and STANDARD_INPUT in outcome.files:
            raise UnitError("a baseline needs files, and cannot be written for standard input")
        if self._writes and outcome.files and not outcome.is_stopped:
            self._write(reports, outcome.files, texts)
            outcome.written.add(self._baseline.path)
        new, known, stale = self._baseline.sift(reports, outcome.files, texts.has_scope)
        outcome.reports = list(filter(self._is_shown, new))
        outcome.hidden[Hidden.BASELINE] = sum(map(self._is_shown, known))
        outcome.hidden[Hidden.NOT_UNITS] = sum(
            report.severity is Severity.ERROR and not self._is_shown(report) for report in new
        )
        outcome.stale_entries = stale

    def _placed(self, report: Report, texts: Documents) -> Report:
        """A fingerprint costs a parse of the file, so none is made that would not be used."""
        place = report.place
        if place and (self._writes or self._baseline.has_fingerprints(place.path)):
            report = replace(report, fingerprint=texts[place.path].fingerprint_at(place))
        return texts.placed(report)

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
        self._baseline.write(known, list(filter(self._is_shown, new)), files)
