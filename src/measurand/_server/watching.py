"""Notices changes on the disk by looking, since not every editor tells a server of them."""

import os
import site
import time
from collections.abc import Collection, Hashable
from pathlib import Path

from measurand._project import folders
from measurand._project.folders import PYTHON, STUB, Stamp, stamp
from measurand._project.project import Project, absolute
from measurand._project.review import baseline_of
from measurand._project.settings import config_files


def stamps_of_settings(folder: Path) -> Hashable:
    """Of the files that decide which project a folder is in."""
    return tuple((path, stamp(path)) for path in config_files(folder))


def stamps_of_environment(project: Project) -> Hashable:
    """Of what an engine reads only when it starts, beside the project's settings."""
    packages = map(Path, (*site.getsitepackages(), site.getusersitepackages()))
    paths = (project.mypy_config, project.settings.units, *packages)
    return tuple(stamp(path) for path in paths if path)


class Watcher:
    """Of one project: which Python files there are, the baseline, and the files that are read."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._folders: dict[Path, Stamp | None] = {}
        self._names: set[Path] | None = None
        self._files: dict[Path, Stamp | None] = {}
        self._start = time.time_ns()

    def has_changed(self, read: Collection[Path], opened: Collection[Path]) -> bool:
        """Since the last call. The editor's text stands for a file that it has `opened`."""
        has_other_files = self._has_other_files({path.parent for path in (*read, *opened)})
        watched = {absolute(baseline_of(self._project)), *read, *(self._names or ())}
        before, self._files = self._files, {path: stamp(path) for path in watched}
        changed = (path for path in watched if self._differs(path, before))
        return has_other_files or any(path not in opened for path in changed)

    def _differs(self, path: Path, before: dict[Path, Stamp | None]) -> bool:
        """An engine may have read a file before it was first watched."""
        now = self._files[path]
        return before[path] != now if path in before else bool(now and now.modified > self._start)

    def _has_other_files(self, near: set[Path]) -> bool:
        """A folder that is no project's, such as a home folder, is not searched in depth."""
        is_same = all(stamp(path) == before for path, before in self._folders.items())
        if is_same and near <= self._folders.keys() and self._names is not None:
            return False
        search = folders.Search((PYTHON, STUB))
        names = set(search.files_in(self._project.top)) if self._project.top else set()
        for folder in near.difference(search.folders):
            listed = (folder / entry.name for entry in folders.entries(folder) or ())
            names.update(
                path for path in listed if path.suffix in (PYTHON, STUB) or os.path.isdir(path)
            )
        self._folders = {path: stamp(path) for path in near.union(search.folders)}
        before, self._names = self._names, names
        return before != names
