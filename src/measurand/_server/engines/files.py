"""A project's files as an engine sees them: the disk, with the editor's texts laid over it."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from measurand._project.documents import Document, Documents
from measurand._project.modules import Modules
from measurand._project.project import Project, absolute, shown
from measurand._project.review import Review
from measurand._reports.outcome import Outcome
from measurand._reports.report import Place, Remark, Report
from measurand._server.messages import Question


class Files:
    """`command` is the one whose baseline applies. Nothing is known before the first `take`."""

    def __init__(self, project: Project, command: str) -> None:
        self._project, self._command = project, command
        self.revision: int | None = None

    def _forget_disk(self, opened: Iterable[Path]) -> None:
        self._review = Review(self._project, self._command, units_only=True)
        self.index = Modules(self._project, (), opened)
        self.texts = Documents()
        self._open: dict[Path, str] = {}

    def take(self, question: Question) -> None:
        if self.revision != question.revision:
            self._forget_disk(question.texts)
            self.revision = question.revision
        for path, text in question.texts.items():
            if self._open.get(path) != text:
                self.texts.add(Document(shown(path), text))
        self._open = question.texts

    def reviewed(self, path: Path, reports: Iterable[Report]) -> tuple[Report, ...]:
        """Those that the command would show for this file."""
        own = (r for r in reports if r.place and absolute(r.place.path) == path)
        outcome = Outcome([with_paths(report, shown) for report in own], [shown(path)])
        self._review.apply(outcome, self.texts)
        return tuple(with_paths(report, absolute) for report in outcome.reports)


def with_paths(report: Report, form: Callable[[Path], Path]) -> Report:
    def changed(place: Place) -> Place:
        return replace(place, path=form(place.path))

    related = tuple(Remark(changed(place), text) for place, text in report.related)
    return replace(report, place=report.place and changed(report.place), related=related)
