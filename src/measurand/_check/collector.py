"""Gathers what mypy's builds said of the files that were asked about, in the user's own paths."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from measurand._check import decoding
from measurand._check.decoding import Operation
from measurand._check.failed_imports import FailedImports
from measurand._plugin.internals.runs import Build
from measurand._project import fixes
from measurand._project.documents import Document, Documents, without_comment
from measurand._project.modules import Modules
from measurand._project.new_syntax import python_needed
from measurand._project.project import absolute, shown
from measurand._reports.outcome import Outcome
from measurand._reports.report import UNKNOWN, UNREADABLE, Edit, Place, Report, Severity
from measurand._rules.problems import Code

_STUBS = "_measurand"  # which a build loads only if something imports measurand


class Collector:
    def __init__(self, texts: Documents, index: Modules, links: Path) -> None:
        """`links` is the temporary folder through which mypy finds some imports."""
        self._links = links
        self._index = index
        self._texts = texts
        self._failed = FailedImports()
        self.outcome = Outcome()
        self.operations: list[Operation] = []
        self.originals: dict[Path, Path] = {}  # of the temporary files that mypy is given

    def take(self, build: Build, is_own: Callable[[Path], bool]) -> None:
        """`is_own` tells the files that were asked about, by their absolute paths."""
        said = decoding.read(build.messages)
        causes = _causes_of_stop(said.reports) if build.is_stopped else set()

        def is_asked(path: Path) -> bool:
            """A file that is also imported through a link, by a second name, is checked twice."""
            return is_own(absolute(self._original(path))) and not self._is_linked(path)

        for report in said.reports:
            place, is_fatal = report.place, report in causes
            if is_fatal or not place or place.line == UNKNOWN or is_asked(place.path):
                report = replace(self._in_original(report), is_fatal=is_fatal)
                self.outcome.reports.append(self._fitted_to_source(report, build))
        for operation in said.operations:
            if is_asked(operation.path):
                self.operations.append(operation._replace(path=self._original(operation.path)))
        self._take_failed_imports(build, is_own)
        self.outcome.has_units |= _STUBS in build.paths
        self.outcome.is_stopped |= build.is_stopped

    def _is_linked(self, path: Path) -> bool:
        return absolute(path).is_relative_to(self._links)

    def _take_failed_imports(self, build: Build, is_own: Callable[[Path], bool]) -> None:
        """Units are lost too through a module of the project that was not asked about."""
        missing = []
        for failed in build.missing:
            importer = self._original(failed.importer)
            if is_own(absolute(importer)) or self._index.holds(absolute(importer)):
                missing.append(failed._replace(importer=importer))
        for report in self._failed.reports(missing, self._index):
            assert report.place and report.code
            if not self._texts[report.place.path].is_ignored(report.place, report.code):
                self.outcome.reports.append(report)
        self.outcome.failed_imports |= self._failed.names

    def _original(self, path: Path) -> Path:
        if original := self.originals.get(absolute(path)):
            return shown(original)
        return shown(path.resolve()) if self._is_linked(path) else path

    def _in_original(self, report: Report) -> Report:
        if report.place is None:
            return report
        return replace(report, place=replace(report.place, path=self._original(report.place.path)))

    def _fitted_to_source(self, report: Report, build: Build) -> Report:
        place = report.place
        if place is None:
            return report
        document = self._texts[place.path]
        line = document.line(place.line)
        if build.counts_bytes:
            report = _in_characters(report, place, document)
        elif not without_comment(line).isascii():  # where the count cannot be put right
            whole = (len(line) - len(line.lstrip()), (place.line, len(line.rstrip())))
            report = replace(report, place=replace(place, column=whole[0], end=whole[1]))
        if report.fix:
            start, end, _ = report.fix[-1]
            edited = (without_comment(document.line(number)) for number, _ in (start, end))
            has_columns = build.counts_bytes or all(code.isascii() for code in edited)
            report = replace(report, fix=fixes.proved(document, report.fix) if has_columns else ())
        is_unexplained = report.code == UNREADABLE and "Python 3." not in report.message
        if is_unexplained and (hint := python_needed(line)):
            report = replace(report, hints=(*report.hints, hint))
        return report


def _causes_of_stop(reports: list[Report]) -> set[Report]:
    errors = {report for report in reports if report.severity is Severity.ERROR}
    stopping = (None, UNREADABLE, Code.UNCHECKED)
    return {error for error in errors if error.code in stopping} or errors


def _in_characters(report: Report, place: Place, document: Document) -> Report:
    at = document.position
    column = document.column(place.line, place.column) if place.column > 0 else place.column
    return replace(
        report,
        place=replace(place, column=column, end=place.end and at(*place.end)),
        fix=tuple(Edit(at(*edit.start), at(*edit.end), edit.text) for edit in report.fix),
    )
