"""From mypy's command line to a job for each project that it names."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from measurand._check.checker import Checker, start
from measurand._check.collector import Collector
from measurand._errors import UnitError
from measurand._plugin.internals import runs
from measurand._project.documents import Documents
from measurand._project.workspace import Workspace


@dataclass(frozen=True)
class Job:
    checker: Checker
    workspace: Workspace
    paths: Sequence[Path]
    excludes: Sequence[str]

    def run(self) -> Collector:
        self.checker.run(self.workspace, self.paths, self.excludes)
        return self.checker.results


def jobs(
    arguments: Sequence[str], texts: Documents, excludes: Sequence[str], *, force_exclude: bool
) -> Iterator[Job]:
    """Each must be run before the next is taken, which removes its temporary files."""
    line = runs.split(arguments)
    if line.names_code and line.paths:
        raise UnitError("name either paths, or code with -m, -p or -c")
    if line.config and not Path(line.config).is_file():
        raise UnitError(f"{line.config}: there is no such configuration file")
    config = Path(line.config) if line.config else None
    workspace = Workspace(line.paths, config, force_exclude=force_exclude)
    for project, paths in workspace.projects():
        if line.config == "":  # which is how to tell mypy to read none
            project = replace(project, mypy_config=None)
        with tempfile.TemporaryDirectory() as scratch:
            mypy = start(runs.Mypy, project, line._replace(paths=paths), Path(scratch))
            checker = Checker(project, workspace.modules_of(project), mypy, Path(scratch), texts)
            yield Job(checker, workspace, paths, excludes)
