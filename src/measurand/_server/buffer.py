"""One open file: its text, what each engine last found in it, and what is shown of that."""

import difflib
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from measurand._project.documents import Document, tree_of
from measurand._project.new_syntax import python_needed
from measurand._reports.report import Place, Report, Severity
from measurand._rules.problems import Code
from measurand._server.messages import Findings, LineMap, UnitSpan, moved_report, moved_span

_MOST_LINES_COMPARED = 2000


class Engine(StrEnum):
    SCANNER = "scanner"
    MYPY = "mypy"


class Answer(NamedTuple):
    about: Document
    findings: Findings


class Finding(NamedTuple):
    engine: Engine
    report: Report


class Buffer:
    """While its text is half typed, the engines go on with the last one that could be parsed. What
    they found in an earlier text is shown on the lines that have not changed since.
    """

    def __init__(self, uri: str, path: Path, text: str, version: int) -> None:
        self.uri = uri
        self.path = path
        self._real_path = path.resolve()
        self.last_parsed: Document | None = None
        self.answers: dict[Engine, Answer] = {}
        self.awaited: set[Engine] = set()
        self.edit(text, version)

    def edit(self, text: str, version: int) -> None:
        self.version = version
        self.document = Document(self.path, text)
        self._too_new: Report | None = None
        try:
            tree_of(text)
            self.last_parsed = self.document
        except SyntaxError as error:
            self._too_new = _if_too_new(self.document, error.lineno or 1)

    @property
    def is_half_typed(self) -> bool:
        return self.last_parsed is not self.document

    def is_new_to(self, engine: Engine) -> bool:
        return engine not in self.answers or self.answers[engine].about is not self.last_parsed

    def depends_on(self, engine: Engine, other: "Buffer") -> bool:
        """Until an engine has looked at all of it, it may depend on anything."""
        answer = self.answers.get(engine)
        if answer is None or answer.findings.is_stopped or other is self:
            return True
        return not answer.findings.depends_on.isdisjoint((other.path, other._real_path))

    def reports(self) -> list[Finding]:
        """mypy has the last word on each line that it reports, or whose units it knows."""
        checked = list(self._reports_of(Engine.MYPY))
        taken = self._known_lines().union(finding.report.order[2] for finding in checked)
        scanned = [f for f in self._reports_of(Engine.SCANNER) if f.report.order[2] not in taken]
        too_new = [Finding(Engine.SCANNER, self._too_new)] if self._too_new else []
        return sorted((*checked, *scanned, *too_new), key=lambda finding: finding.report.order)

    def spans(self, lines: range) -> list[UnitSpan]:
        checked, known = list(self._spans_of(Engine.MYPY, lines)), self._known_lines()
        taken = {(span.line, span.start) for span in checked}
        scanned = (s for s in self._spans_of(Engine.SCANNER, lines) if s.line not in known)
        every = (*checked, *(s for s in scanned if (s.line, s.start) not in taken))
        return sorted(every, key=lambda span: (span.line, span.start))

    def _found_by(self, engine: Engine) -> tuple[Findings, LineMap]:
        about, findings = self.answers.get(engine) or (self.document, Findings())
        return findings, _line_map(about, self.document)

    def _reports_of(self, engine: Engine) -> Iterator[Finding]:
        findings, moved = self._found_by(engine)
        reports = (moved_report(report, self.path, moved) for report in findings.reports)
        return (Finding(engine, report) for report in reports if report)

    def _spans_of(self, engine: Engine, lines: range) -> Iterator[UnitSpan]:
        findings, moved = self._found_by(engine)
        wanted = (span for span in findings.spans if (moved(span.line) or 0) in lines)
        return filter(None, (moved_span(span, self.path, moved) for span in wanted))

    def _known_lines(self) -> set[int]:
        findings, moved = self._found_by(Engine.MYPY)
        return set(filter(None, map(moved, findings.known_lines)))


def _if_too_new(document: Document, line: int) -> Report | None:
    """Other syntax errors are for the editor's own tools to show, but they will not show this."""
    hint = python_needed(document.line(line))
    message = "This line cannot be parsed, so the file's units are not checked"
    place = Place(document.path, line)
    if hint is None:
        return None
    return Report(place, message, Code.UNCHECKED.value, Severity.WARNING, (hint,), is_fatal=True)


def _line_map(then: Document, now: Document) -> LineMap:
    if then is now:
        return lambda line: line
    old, new = then.lines, now.lines
    shortest = min(len(old), len(new))
    head = next((n for n in range(shortest) if old[n] != new[n]), shortest)
    tail = next((n for n in range(shortest - head) if old[-n - 1] != new[-n - 1]), shortest - head)
    middles = old[head : len(old) - tail], new[head : len(new) - tail]
    is_short = max(map(len, middles)) <= _MOST_LINES_COMPARED
    blocks = difflib.SequenceMatcher(None, *middles).get_matching_blocks() if is_short else []
    same = [(0, 0, head), *((a + head, b + head, size) for a, b, size in blocks)]
    same.append((len(old) - tail, len(new) - tail, tail))
    return {a + n: b + n for a, b, size in same for n in range(1, size + 1)}.get
