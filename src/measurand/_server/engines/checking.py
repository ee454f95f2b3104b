"""mypy as an engine: it checks one open file as `measurand check --units-only` would."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from measurand._check import checker
from measurand._plugin.checked_units import CheckedModule, Span
from measurand._plugin.internals.runs import CommandLine
from measurand._plugin.internals.warm import WarmMypy
from measurand._plugin.model.codec import Codec
from measurand._plugin.project import load_project
from measurand._project.documents import Document
from measurand._project.excludes import Excludes
from measurand._project.project import Project, absolute, shown
from measurand._reports.report import Report
from measurand._reports.writers.text import where
from measurand._scan import sources
from measurand._server.engines.files import Files, with_paths
from measurand._server.engines.outline import Key, Outline, Part
from measurand._server.engines.spans import Node, Spans
from measurand._server.messages import Findings, Question, moved_report, moved_span

_LEAST_LINES_AT_ONCE = 60


class _Memory(NamedTuple):
    """Of the last check of a file."""

    outline: Outline
    context: dict[Path, Hashable]  # the state of each file that it depends on
    findings: Findings  # before the baseline
    unsure: frozenset[Key]  # the parts that were checked in another context


class _Readers(NamedTuple):
    """They hold for one of mypy's builds."""

    build: int
    codec: Codec
    spans: Spans


class Checking:
    """After an edit it checks the outline and the functions that changed. If the others may be
    affected too, it checks some of them at each further call, so that none holds up typing.
    """

    def __init__(self, project: Project, scratch: Path) -> None:
        self._project, self._scratch = project, scratch
        line = CommandLine([], [project.root], None, names_code=False)
        self._mypy = checker.start(WarmMypy, project, line, scratch)
        self._plugins_project = load_project(self._mypy.options.config_file)
        self._excludes = Excludes(project, self._mypy.options.exclude)
        self._files = Files(project, "check")
        self._outlines: dict[Path, Outline] = {}  # of the open files, by their real paths
        self._memories: dict[Path, _Memory] = {}
        self._readers: _Readers | None = None

    def look(self, question: Question) -> Findings:
        path = question.path
        if self._excludes.cover(path):
            return Findings()
        self._take(question)
        outline, memory = self._outlines[path.resolve()], self._memories.pop(path, None)
        kept, unsure = self._what_stands(outline, memory) if memory else ([], frozenset())
        found = self._check(path, outline.without(kept))
        if not found.is_stopped:
            context = self._context(self._mypy.own_files)
            if memory:
                found = _joined(path, found, outline, kept, memory)
                unsure = unsure if context.keys() == memory.context.keys() else _keys(kept)
            self._memories[path] = _Memory(outline, context, found, unsure)
            found = replace(found, is_partial=bool(unsure))
        return replace(found, reports=self._files.reviewed(path, found.reports))

    def _take(self, question: Question) -> None:
        if question.revision != self._files.revision:
            self._mypy.forget_disk()
        self._files.take(question)
        self._outlines = {
            path.resolve(): self._outline(path, text) for path, text in question.texts.items()
        }
        self._memories = {
            key: kept for key, kept in self._memories.items() if key in question.texts
        }

    def _outline(self, path: Path, text: str) -> Outline:
        earlier = self._outlines.get(path.resolve())
        if earlier and earlier.text == text:
            return earlier
        return Outline(sources.parse(Document(shown(path), text)), earlier)

    def _context(self, paths: Iterable[Path]) -> dict[Path, Hashable]:
        """All that a function's reports depend on, beside its own text."""
        outlines = self._outlines
        return {p: outlines[p].key if p in outlines else self._mypy.digest(p) for p in paths}

    def _what_stands(self, outline: Outline, memory: _Memory) -> tuple[list[Part], frozenset[Key]]:
        """The parts that are not checked this time, and those of them that still need to be."""
        kept = [part for key, part in outline.parts.items() if key in memory.outline.parts]
        is_same = memory.context == self._context(memory.context)
        unsure = [part for part in kept if part.key in memory.unsure or not is_same]
        is_edited = outline is not memory.outline
        # The outline is checked each time, so the parts should take about as long.
        room = 0 if is_edited else max(_LEAST_LINES_AT_ONCE, outline.size)
        while unsure and room > 0:
            kept.remove(due := unsure.pop(0))
            room -= len(due.lines)
        return kept, _keys(unsure)

    def _check(self, path: Path, text: str) -> Findings:
        others = {key: outline.abridged for key, outline in self._outlines.items()}
        self._mypy.use_texts({**others, path.resolve(): text})
        files = self._files
        run = checker.Checker(self._project, files.index, self._mypy, self._scratch, files.texts)
        run.check([path])
        reports = [with_paths(report, absolute) for report in run.results.outcome.reports]
        if run.results.outcome.is_stopped:
            return _stopped(path, [report for report in reports if report.is_fatal])
        readers = self._current_readers()
        module = CheckedModule(readers.codec, self._plugins_project, *self._mypy.last_module())
        source = sources.parse(Document(shown(path), text))
        return Findings(
            tuple(report for report in reports if report.place and report.place.path == path),
            tuple(readers.spans.of(source, lambda node: module.unit_at(_span_of(node)))),
            frozenset(self._mypy.own_files),
            known_lines=frozenset(module.known_lines),
        )

    def _current_readers(self) -> _Readers:
        if self._readers is None or self._readers.build != self._mypy.builds:
            codec = Codec(self._plugins_project.catalogue, self._mypy.lookup)
            self._readers = _Readers(self._mypy.builds, codec, Spans(codec.names))
        return self._readers


def _keys(parts: Iterable[Part]) -> frozenset[Key]:
    return frozenset(part.key for part in parts)


def _span_of(node: Node) -> Span:
    return (node.lineno, node.col_offset), (node.end_lineno or 0, node.end_col_offset or 0)


def _stopped(path: Path, causes: Sequence[Report]) -> Findings:
    own = [r for r in causes if r.place and r.place.path == path and r.place.line > 0]
    places = [cause.place for cause in causes if cause.place]
    complaint = ""
    if causes and not own:
        at = f" at {where(with_paths(causes[0], shown).place or places[0])}" if places else ""
        complaint = f"mypy has stopped{at}: {causes[0].message}"
    paths = frozenset(place.path for place in places)
    return Findings(tuple(own), depends_on=paths, is_stopped=True, complaint=complaint)


def _joined(
    path: Path, found: Findings, outline: Outline, kept: Sequence[Part], memory: _Memory
) -> Findings:
    """With what was said before of the parts that were `kept`, and so left out of this check."""
    earlier, moved = memory.findings, outline.moves_from(memory.outline, kept).get
    left_out = {line for part in kept for line in part.lines}
    reports = [report for report in found.reports if report.order[2] not in left_out]
    carried = (report for report in earlier.reports if moved(report.order[2]) in left_out)
    reports += filter(None, (moved_report(report, path, moved) for report in carried))
    spans = [span for span in found.spans if span.line not in left_out]
    kept_spans = (span for span in earlier.spans if moved(span.line) in left_out)
    spans += filter(None, (moved_span(span, path, moved) for span in kept_spans))
    known = (found.known_lines - left_out) | left_out.intersection(map(moved, earlier.known_lines))
    return replace(
        found,
        reports=tuple(sorted(reports, key=lambda report: report.order)),
        spans=tuple(spans),
        known_lines=known,
    )
