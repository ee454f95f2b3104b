"""The scanner as an engine: it looks at one open file, with the summaries of what that imports."""

from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from measurand._annotate.one_function import FunctionAnnotator
from measurand._catalogue.naming import Names
from measurand._check.configuration import names_the_plugin
from measurand._check.naming import Naming
from measurand._project.excludes import Excludes
from measurand._project.installed import gives_quantities
from measurand._project.project import Project, absolute, shown
from measurand._scan import scanner, sources
from measurand._scan.inference.analysis import Analysis
from measurand._scan.judgement.judge import Judge
from measurand._scan.program import Program
from measurand._scan.scanned_units import ScannedUnits
from measurand._scan.sources import Source
from measurand._server.engines.files import Files
from measurand._server.engines.spans import Spans
from measurand._server.messages import Findings, Question


class Scanning:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._catalogue = self._project.settings.catalogue()
        self._excludes = Excludes(self._project)
        self._has_plugin = names_the_plugin(self._project)
        self._spans = Spans(Names(self._catalogue))
        self._files = Files(project, "scan")
        self._parsed: dict[Path, Source] = {}
        self._annotator_of = lru_cache(maxsize=1)(FunctionAnnotator)
        self._last: tuple[Question, Analysis] | None = None

    def look(self, question: Question) -> Findings:
        if self._excludes.cover(question.path):
            return Findings()
        files, analysis = self._files, self._analysis(question)
        (module,) = analysis.program.modules
        reached = Naming([question.path], files.index, files.texts).files
        return Findings(
            files.reviewed(question.path, Judge(analysis).reports({module.path})),
            tuple(self._spans.of(module.source, ScannedUnits(analysis).unit_of)),
            frozenset((*reached, *map(Path, analysis.program.read))),
            needs_mypy=self._has_plugin or _any_imports_units(reached, files),
        )

    def annotated(self, question: Question, line: int) -> str | None:
        """The file's text with the function on this line annotated, if there is any to add."""
        if self._excludes.cover(question.path):
            return None
        analysis = self._analysis(question)
        (module,) = analysis.program.modules
        function, root = module.function_at(line), self._project.root
        return self._annotator_of(analysis, root).annotated(function) if function else None

    def _analysis(self, question: Question) -> Analysis:
        files = self._files
        files.take(question)
        if self._last is None or self._last[0] != question:

            def read(path: Path) -> Source:
                document = files.texts[shown(absolute(path))]
                if path not in self._parsed or self._parsed[path].text != document.text:
                    self._parsed[path] = sources.parse(document)
                return self._parsed[path]

            program = Program([read(shown(question.path))], files.index, read)
            self._last = question, scanner.analyse(program, self._catalogue, keeps_nodes=True)
        return self._last[1]


def _any_imports_units(paths: Iterable[Path], files: Files) -> bool:
    imports = (
        each for path in paths for each in files.texts[shown(path)].imports if not each.level
    )
    tops = {each.name.partition(".")[0] for each in imports}
    return "measurand" in tops or any(map(gives_quantities, filter(None, tops)))
