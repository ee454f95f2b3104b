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
        self.sound: Document | None = None
        self.answers: dict[Engine, Answer] = {}
        self.awaited: set[Engine] = set()
        self.edit(text, version)

    def edit(self, text: str, version: int) -> None:
        self.version = version
        self.document = Document(self.path, text)
        self._too_new: Report | None = None
        try:
            tree_of(text)
            self.sound = self.document
        except SyntaxError as error:
            self._too_new = _if_too_new(self.document, error.lineno or 1)

    def is_new_to(self, engine: Engine) -> bool:
        return engine not in self.answers or self.answers[engine].about is not self.sound

    def depends_on(self, engine: Engine, path: Path) -> bool:
        """Until an engine has answered, it may depend on anything."""
        answer = self.answers.get(engine)
        return answer is None or path == self.path or path in answer.findings.depends_on

    def reports(self) -> list[Finding]:
        """mypy has the last word wherever it sees a quantity, and on each line that it reports."""
        shown: dict[Engine, list[Report]] = {engine: [] for engine in Engine}
        for engine, answer in self.answers.items():
            lines = _line_map(answer.about, self.document)
            own = (one for one in answer.findings.reports if self._has_say(engine, one.scope))
            shown[engine] += filter(None, (moved_report(one, self.path, lines) for one in own))
        taken = {one.order for one in shown[Engine.MYPY]}
        shown[Engine.SCANNER] = [one for one in shown[Engine.SCANNER] if one.order not in taken]
        shown[Engine.SCANNER] += filter(None, [self._too_new])
        every = (Finding(engine, report) for engine in Engine for report in shown[engine])
        return sorted(every, key=lambda one: one.report.order)

    def spans(self, wanted: range) -> Iterator[UnitSpan]:
        """On these lines."""
        for engine, (about, findings) in self.answers.items():
            lines = _line_map(about, self.document)
            for span in findings.spans:
                is_wanted = lines(span.line) in wanted
                if is_wanted and self._has_say(engine, about.scope_at(span.line), is_sole=True):
                    yield from filter(None, [moved_span(span, self.path, lines)])

    def _has_say(self, engine: Engine, scope: str, *, is_sole: bool = False) -> bool:
        """With `is_sole`, only one of the two has a say in any scope."""
        checked = self.answers.get(Engine.MYPY)
        is_annotated = checked is not None and scope in checked.findings.annotated_scopes
        return not is_annotated if engine is Engine.SCANNER else is_annotated or not is_sole


def _if_too_new(document: Document, line: int) -> Report | None:
    """Other syntax errors are for the editor's own tools to show, but they will not show this."""
    hint = python_needed(document.line(line))
    message = "This line cannot be parsed, so the file's units are not checked"
    place = Place(document.path, line)
    return Report(place, message, Code.UNCHECKED.value, Severity.WARNING, (hint,)) if hint else None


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
