"""One project's check, from mypy's flags to an outcome."""

import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from measurand._check import configuration
from measurand._check.builds import Batch, Planner
from measurand._check.collector import Collector
from measurand._errors import UnitError
from measurand._plugin.internals.runs import Build, CommandLine, Mypy
from measurand._project import documents
from measurand._project.documents import Documents, Unreadable
from measurand._project.files import NOTEBOOK, PYTHON, STUB, Finder, Selection
from measurand._project.modules import Located, Modules
from measurand._project.project import STANDARD_INPUT, Project, shown
from measurand._reports import channel
from measurand._reports.outcome import Gap

# A notebook's cells give names new meanings, and may await at the top level.
_FOR_NOTEBOOKS = '# mypy: allow-redefinition, disable-error-code="top-level-await"\n'


class Checker:
    """`scratch` is a folder for its temporary files."""

    def __init__(
        self, project: Project, line: CommandLine, scratch: Path, texts: Documents
    ) -> None:
        os.environ[channel.RECORD] = "1"  # the plugin reads it, here and in mypy's workers
        self.project = project
        self._scratch = scratch
        self._texts = texts
        self._copy = str(configuration.write_copy(project, scratch))
        self._paths = line.paths
        flags = ["--check-untyped-defs", *line.flags, "--config-file", self._copy]
        self.mypy = Mypy(line._replace(flags=flags))
        sys.stderr.write(self._without_copy(self.mypy.complaints))
        options = self.mypy.options
        if configuration.PLUGIN not in options.plugins:
            raise UnitError("mypy did not load the plugin, so nothing was checked")
        options.mypy_path = [configuration.anchored(path, project) for path in options.mypy_path]
        self.results = Collector(texts)

    def run(self, excludes: Sequence[str], *, force_exclude: bool) -> None:
        options = self.mypy.options
        finder = Finder(self.project, [*options.exclude, *excludes], force=force_exclude)
        if self.mypy.own_sources:
            self._check_named_code(finder)
        else:
            listed = [
                Path(configuration.anchored(path, self.project)) for path in options.files or ()
            ]
            self._check_files(self._paths or listed or [Path()], finder)

    def _check_files(self, paths: Sequence[Path], finder: Finder) -> None:
        if STANDARD_INPUT in paths:
            raise UnitError('only scan reads "-" as standard input; name a file, or use -c')
        chosen = list(self._chosen(finder.select(paths, (PYTHON, STUB, NOTEBOOK))))
        planner = Planner(self.project, chosen, self._texts)
        for batch in planner.batches(self._named(planner.own_names())):
            self._check(batch, planner.index)

    def _check_named_code(self, finder: Finder) -> None:
        """For -m, -p and -c. As in mypy, the reports on all that it imports are shown."""
        build = self._build(None, ())
        self.results.take(
            build, lambda path: not finder.is_excluded(path), Modules(self.project, ())
        )
        own = (build.paths.get(str(one), one) for one in self.mypy.own_sources)
        self.results.outcome.files += map(shown, own)

    def _chosen(self, selection: Selection) -> Iterator[Path]:
        """mypy takes a stub in place of the module beside it. A notebook must be named."""
        gaps, found = self.results.outcome.gaps, set(selection.found)
        gaps[Gap.EXCLUDED] += selection.excluded
        for path in selection.files:
            if path.suffix == NOTEBOOK and path in found:
                gaps[Gap.NOTEBOOK] += 1
            elif path.suffix == PYTHON and path in found and path.with_suffix(STUB) in found:
                gaps[Gap.STUBBED] += 1
            elif path.suffix != NOTEBOOK or self._read_notebook(path):
                yield path

    def _read_notebook(self, path: Path) -> bool:
        """Whether it has Python to check."""
        outcome = self.results.outcome
        try:
            document = documents.read(shown(path))
        except Unreadable as error:
            outcome.reports.append(error.report)
            outcome.gaps[Gap.UNREADABLE] += 1
            return False
        self._texts.add(document)
        outcome.reports += document.skipped_cells()
        outcome.gaps.update(document.gaps())
        return Gap.OTHER_LANGUAGE not in document.gaps()

    def _named(self, modules: list[Located]) -> list[Located]:
        """A project that tells mypy how to name its modules has the last word."""
        options = self.mypy.options
        is_told = options.explicit_package_bases or options.scripts_are_modules
        if options.namespace_packages and not is_told and not options.package_root:
            return modules
        paths = [module.path for module in modules if module.path.suffix != NOTEBOOK]
        named = {module.path: module for module in self.mypy.names_for(paths)}
        return [named.get(module.path, module) for module in modules]

    def _check(self, batch: Batch, index: Modules) -> None:
        searched = {Path.cwd(), *(module.root for module in batch.modules)}
        roots = [root for root in dict.fromkeys(batch.roots.values()) if root not in searched]
        build = self._build(list(map(self._as_source, batch.modules)), roots)
        own = {module.path for module in batch.modules}
        self.results.take(build, own.__contains__, index)
        outcome = self.results.outcome
        outcome.gaps[Gap.SILENCED] += sum(self.mypy.ignores(one.name) for one in batch.modules)
        if not build.is_stopped:
            outcome.files += (shown(module.path) for module in batch.modules)

    def _as_source(self, module: Located) -> Located:
        if module.path.suffix != NOTEBOOK:
            return module._replace(path=shown(module.path))
        stand_in = self._scratch / f"notebook{len(self.results.originals)}.py"
        code = self._texts[shown(module.path)].text + _FOR_NOTEBOOKS
        stand_in.write_text(code, "utf-8", errors="replace")
        self.results.originals[stand_in] = module.path
        return module._replace(path=stand_in)

    def _build(self, modules: list[Located] | None, roots: Sequence[Path]) -> Build:
        build = self.mypy.build(modules, roots)
        if self.mypy.install_types():
            build = self.mypy.build(modules, roots)
        return build._replace(messages=list(map(self._without_copy, build.messages)))

    def _without_copy(self, text: str) -> str:
        """mypy knows the configuration by the name of its copy."""
        is_json = text.startswith('{"')
        return (
            text if is_json else text.replace(self._copy, str(self.project.mypy_config or "mypy"))
        )
