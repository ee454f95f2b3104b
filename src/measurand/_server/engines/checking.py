"""mypy as an engine: it checks one open file as `measurand check --units-only` would."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from measurand._check import checker
from measurand._plugin.expressions import CheckedModule
from measurand._plugin.internals.runs import CommandLine
from measurand._plugin.internals.warm import WarmMypy
from measurand._plugin.model.codec import Codec
from measurand._plugin.project import load_project
from measurand._project import folders
from measurand._project.documents import Document
from measurand._project.excludes import Excludes
from measurand._project.project import absolute, project_of, shown
from measurand._reports.report import Report
from measurand._reports.units import FoundUnit
from measurand._reports.writers.text import where
from measurand._scan import sources
from measurand._server.engines.files import Files, with_paths
from measurand._server.engines.outline import Outline, Part
from measurand._server.engines.spans import Node, Spans
from measurand._server.messages import Findings, Question, moved_report, moved_span

_LEAST_LINES_AT_ONCE = 60


class _Memory(NamedTuple):
    """Of the last check of a file."""

    outline: Outline
    context: Hashable
    findings: Findings  # before the baseline
    unsure: frozenset[Hashable]  # the keys of the parts that were checked in another context


class Checking:
    """After an edit it checks the outline and the functions that changed. If the others may be
    affected too, it checks some of them at each further call, so that none holds up typing.
    """

    def __init__(self, folder: Path, scratch: Path) -> None:
        self._project, self._scratch = project_of(folder), scratch
        line = CommandLine([], [folder], None, names_code=False)
        self._mypy = checker.start(WarmMypy, self._project, line, scratch)
        self._plugins_project = load_project(self._mypy.options.config_file)
        self._excludes = Excludes(self._project, self._mypy.options.exclude)
        self._files: Files | None = None
        self._outlines: dict[Path, Outline] = {}
        self._memories: dict[Path, _Memory] = {}
        self._readers: tuple[int, Codec, Spans] | None = None  # with the number of their build

    def look(self, question: Question) -> Findings:
        path = question.path
        if self._excludes.cover(path):
            return Findings()
        files, memory = self._files_for(question), self._memories.pop(path, None)
        outline = self._outlines[path]
        kept, unsure = self._what_stands(outline, memory) if memory else ([], frozenset())
        found = self._check(path, kept, files)
        if found.complaint or any(report.is_fatal for report in found.reports):
            return replace(found, reports=files.reviewed(path, found.reports))
        if memory:
            if found.depends_on != memory.findings.depends_on:
                unsure = frozenset(part.key for part in kept)
            before = memory.outline.parts
            found = _joined(path, found, memory.findings, [(before[one.key], one) for one in kept])
        self._memories[path] = _Memory(outline, self._context(found.depends_on), found, unsure)
        return replace(found, reports=files.reviewed(path, found.reports), is_partial=bool(unsure))

    def _what_stands(
        self, outline: Outline, memory: _Memory
    ) -> tuple[list[Part], frozenset[Hashable]]:
        """The parts that are not checked this time, and the keys of those that still need to be."""
        kept = [part for key, part in outline.parts.items() if key in memory.outline.parts]
        is_same = memory.context == self._context(memory.findings.depends_on)
        unsure = [part for part in kept if part.key in memory.unsure or not is_same]
        is_edited = outline is not memory.outline
        room = 0 if is_edited else max(_LEAST_LINES_AT_ONCE, len(outline.key))
        while unsure and room > 0:
            kept.remove(due := unsure.pop(0))
            room -= len(due.lines)
        return kept, frozenset(part.key for part in unsure)

    def _files_for(self, question: Question) -> Files:
        if self._files is None or self._files.revision != question.revision:
            self._files = Files(self._project, "check", question.revision)
            self._mypy.forget_disk()
        self._files.take(question)
        self._outlines = {path: self._outline(path, text) for path, text in question.texts.items()}
        self._memories = {key: one for key, one in self._memories.items() if key in question.texts}
        return self._files

    def _outline(self, path: Path, text: str) -> Outline:
        earlier = self._outlines.get(path)
        if earlier and earlier.text == text:
            return earlier
        return Outline(sources.parse(Document(shown(path), text)), earlier)

    def _context(self, paths: Iterable[Path]) -> Hashable:
        """All that a function's reports depend on, beside its own text."""
        return frozenset(
            (path, self._outlines[path].key if path in self._outlines else folders.stamp(path))
            for path in paths
        )

    def _check(self, path: Path, left_out: Sequence[Part], files: Files) -> Findings:
        text = self._outlines[path].without(left_out)
        self._mypy.use_texts(
            {key: one.abridged for key, one in self._outlines.items()} | {path: text}
        )
        run = checker.Checker(self._project, files.index, self._mypy, self._scratch, files.texts)
        run.check([path])
        reports = tuple(with_paths(report, absolute) for report in run.results.outcome.reports)
        if run.results.outcome.is_stopped:
            return _stopped(path, reports)
        own = tuple(one for one in reports if one.place and one.place.path == path)
        codec, spans = self._readers_of_build()
        module = CheckedModule(codec, self._plugins_project, *self._mypy.last_module())
        source = sources.parse(Document(shown(path), text))

        def unit_of(node: Node) -> FoundUnit | None:
            end = (node.end_lineno or 0, node.end_col_offset or 0)
            return module.unit_at(((node.lineno, node.col_offset), end))

        return Findings(
            own,
            tuple(spans.of(source, unit_of)),
            frozenset(
                (
                    path,
                    *(
                        absolute(one.resolve() if self._scratch in one.parents else one)
                        for one in self._mypy.own_files
                    ),
                )
            ),
            annotated_scopes=frozenset(map(source.scope_at, module.lines_with_quantities)),
        )

    def _readers_of_build(self) -> tuple[Codec, Spans]:
        if self._readers is None or self._readers[0] != self._mypy.builds:
            codec = Codec(self._plugins_project.catalogue, self._mypy.lookup)
            self._readers = self._mypy.builds, codec, Spans(codec.names)
        return self._readers[1:]


def _stopped(path: Path, reports: Sequence[Report]) -> Findings:
    causes = [report for report in reports if report.is_fatal]
    own = tuple(
        one for one in causes if one.place and one.place.path == path and one.place.line > 0
    )
    places = frozenset(one.place.path for one in causes if one.place)
    if own or not causes:
        return Findings(own, depends_on=places)
    place = (
        f"{where(replace(causes[0].place, path=shown(causes[0].place.path)))}: "
        if causes[0].place
        else ""
    )
    return Findings(depends_on=places, complaint=f"mypy has stopped at {place}{causes[0].message}")


def _joined(
    path: Path, found: Findings, earlier: Findings, kept: Sequence[tuple[Part, Part]]
) -> Findings:
    """`kept` has each function that was left out, as it lay in the last check and as it lies."""
    moves = {old: new for then, now in kept for old, new in zip(then.lines, now.lines, strict=True)}
    left_out = set(moves.values())
    names = tuple(now.key[0] for _, now in kept)
    reports = [one for one in found.reports if one.place and one.place.line not in left_out]
    for report in earlier.reports:
        if report.place and report.place.line in moves:
            reports += filter(
                None, [moved_report(report, path, lambda line: moves.get(line, line))]
            )
    spans = [one for one in found.spans if one.line not in left_out]
    spans += filter(None, (moved_span(one, path, moves.get) for one in earlier.spans))
    scopes = (
        one
        for one in earlier.annotated_scopes
        if f"{one}.".startswith(tuple(f"{name}." for name in names))
    )
    return replace(
        found,
        reports=tuple(sorted(reports, key=lambda one: one.order)),
        spans=tuple(spans),
        annotated_scopes=found.annotated_scopes.union(scopes),
    )
