"""One project's check, from mypy's flags to an outcome."""

import hashlib
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from measurand._check import builds, configuration
from measurand._check.builds import Batch, Planner
from measurand._check.collector import Collector
from measurand._check.naming import Naming
from measurand._check.silenced import Silence, silence_of
from measurand._errors import UnitError
from measurand._plugin.internals.runs import Build, CommandLine, Mypy, Source
from measurand._project import documents, notebooks
from measurand._project.documents import Documents, Unreadable, unified
from measurand._project.excludes import Excludes
from measurand._project.folders import NOTEBOOK, PYTHON, STUB
from measurand._project.modules import Located, Modules
from measurand._project.project import STANDARD_INPUT, Project, relative, shown
from measurand._project.workspace import Selection, Workspace
from measurand._reports import channel
from measurand._reports.outcome import Gap

_M = TypeVar("_M", bound=Mypy)


def start(kind: type[_M], project: Project, line: CommandLine, scratch: Path) -> _M:
    """mypy with the project's settings and the plugin. `scratch` is for temporary files."""
    os.environ[channel.RECORD] = "1"  # the plugin reads it, here and in mypy's workers
    copy = str(configuration.write_copy(project, scratch))
    mypy = kind(line._replace(flags=["--check-untyped-defs", *line.flags, "--config-file", copy]))
    sys.stderr.write(_without_copy(mypy.complaints, project, mypy))
    if configuration.PLUGIN not in mypy.options.plugins:
        raise UnitError("mypy did not load the plugin, so nothing was checked")
    mypy.keep_cache_in(_cache_folder(project))
    return mypy


def _cache_folder(project: Project) -> str:
    """mypy caches one result for each module, and those of commands and of projects differ."""
    name = "measurand-coverage" if channel.COVERAGE in os.environ else "measurand-check"
    if project.root == Path.cwd():
        return name
    root = os.fsencode(relative(project.root, Path.cwd()))
    return f"{name}-{hashlib.sha256(root).hexdigest()[:8]}"


def _without_copy(text: str, project: Project, mypy: Mypy) -> str:
    """mypy knows the configuration by the name of its copy."""
    name = str(project.mypy_config or "mypy")
    return text if text.startswith('{"') else text.replace(str(mypy.options.config_file), name)


class Checker:
    """`mypy` is from `start`, with the same `scratch`."""

    def __init__(
        self, project: Project, index: Modules, mypy: Mypy, scratch: Path, texts: Documents
    ) -> None:
        self.project = project
        self.mypy = mypy
        self._index = index
        self._scratch = scratch
        self._links = scratch / "links"
        self._texts = texts
        self.results = Collector(texts, index, self._links)
        copy = Path(str(mypy.options.config_file))
        self.results.originals[copy] = project.mypy_config or Path("mypy")

    def run(
        self, workspace: Workspace, paths: Sequence[Path], flagged_excludes: Sequence[str]
    ) -> None:
        options = self.mypy.options
        excludes = Excludes(self.project, [*options.exclude, *flagged_excludes])
        if self.mypy.named_code:
            self._check_named_code(excludes)
            return
        paths = paths or [shown(Path(path)) for path in options.files or ()] or [Path()]
        if STANDARD_INPUT in paths:
            raise UnitError('only scan reads "-" as standard input; name a file, or use -c')
        self.check(list(self._chosen(workspace.select(paths, (PYTHON, STUB, NOTEBOOK), excludes))))

    def check(self, files: Sequence[Path]) -> None:
        naming = Naming(files, self._index, self._texts)
        planner = Planner(naming, self._index, self.project.root)
        for batch in planner.batches(self._as_configured(list(map(naming.of, files)))):
            self._check(batch, planner.unsafe_roots(batch))

    def _check_named_code(self, excludes: Excludes) -> None:
        """For -m, -p and -c. As in mypy, the reports on all that it imports are shown."""
        build = self._build(None, ())
        self.results.take(build, lambda path: not excludes.cover(path))
        for name in self.mypy.named_code:
            path = build.paths.get(name, Path("<string>"))
            if excludes.cover(path):
                self.results.outcome.gaps[Gap.EXCLUDED] += 1
            elif not build.is_stopped and not path.is_dir():
                self._count(name, path)

    def _chosen(self, selection: Selection) -> Iterator[Path]:
        """mypy takes a stub in place of the module beside it. A notebook must be named."""
        outcome, found = self.results.outcome, set(selection.found)
        outcome.gaps += selection.gaps
        for path in selection.files:
            if path.suffix == NOTEBOOK and path in found:
                outcome.gaps[Gap.NOTEBOOK] += 1
            elif path.suffix == PYTHON and path in found and path.with_suffix(STUB) in found:
                outcome.gaps[Gap.STUBBED] += 1
            else:
                try:
                    if self._has_code(path):
                        yield path
                except Unreadable as error:
                    outcome.reports.append(error.report)
                    outcome.gaps[Gap.UNREADABLE] += 1

    def _has_code(self, path: Path) -> bool:
        """Reads a notebook. mypy reads all else, and reports what it cannot."""
        if str(path) != str(path).encode(errors="replace").decode():
            raise Unreadable(path, "mypy cannot take this file, as its name is not valid UTF-8")
        if path.suffix != NOTEBOOK:
            return True
        self._texts.add(document := documents.read(shown(path)))
        self.results.outcome.reports += document.skipped_cells()
        self.results.outcome.gaps.update(document.gaps())
        return Gap.OTHER_LANGUAGE not in document.gaps()

    def _as_configured(self, modules: list[Located]) -> list[Located]:
        """A project that tells mypy how to name its modules has the last word."""
        options = self.mypy.options
        is_told = options.explicit_package_bases or options.scripts_are_modules
        if options.namespace_packages and not is_told and not options.package_root:
            return modules
        paths = [module.path for module in modules if module.path.suffix != NOTEBOOK]
        named = {module.path: module for module in self.mypy.names_for(paths)}
        return [named.get(module.path, module) for module in modules]

    def _check(self, batch: Batch, unsafe: set[Path]) -> None:
        roots = [builds.linked(root, batch, self._links) for root in sorted(unsafe)]
        searched = {Path.cwd(), *unsafe, *(module.root for module in batch.modules)}
        roots += sorted({module.root for module in batch.imports} - searched)
        sources = [
            Source(m.name, self._file_for(m.path), None if m.root in unsafe else m.root)
            for m in batch.modules
        ]
        build = self._build(sources, roots)
        self.results.take(build, {module.path for module in batch.modules}.__contains__)
        for module in () if build.is_stopped else batch.modules:
            self._count(module.name, module.path)

    def _count(self, name: str, path: Path) -> None:
        outcome, text = self.results.outcome, unified(self._texts[shown(path)].text)
        silence = silence_of(self.mypy.options_for(name), text)
        outcome.gaps[Gap.SILENCED] += silence is Silence.WHOLE
        outcome.gaps[Gap.PARTLY_SILENCED] += silence is Silence.PART
        if silence is not Silence.WHOLE:
            outcome.files.append(shown(path))

    def _file_for(self, path: Path) -> Path:
        if path.suffix != NOTEBOOK:
            return shown(path)
        stand_in = self._scratch / f"notebook{len(self.results.originals)}.py"
        stand_in.write_text(notebooks.for_mypy(self._texts[shown(path)].text), "utf-8", "replace")
        self.results.originals[stand_in] = path
        return stand_in

    def _build(self, sources: list[Source] | None, roots: Sequence[Path]) -> Build:
        build = self.mypy.build(sources, roots)
        if self.mypy.install_types():
            build = self.mypy.build(sources, roots)
        messages = [_without_copy(text, self.project, self.mypy) for text in build.messages]
        return build._replace(messages=messages)
