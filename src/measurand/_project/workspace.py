"""The paths of one run, project by project, and the files that a command is to look at."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from measurand._errors import UnitError
from measurand._project.excludes import Excludes
from measurand._project.folders import Search
from measurand._project.modules import Modules
from measurand._project.project import STANDARD_INPUT, Project, absolute, project_of
from measurand._project.settings import has_own_settings
from measurand._reports.outcome import Gap


@dataclass
class Selection:
    named: list[Path] = field(default_factory=list)
    found: list[Path] = field(default_factory=list)  # in the folders that were named
    gaps: Counter[Gap] = field(default_factory=Counter)

    @property
    def files(self) -> list[Path]:
        return [*self.named, *self.found]


class Workspace:
    """Sorts the paths of one run into projects, and selects the files of each.

    `config` is a configuration that the user named, which then stands for every project's own.
    With `force_exclude`, the excludes hold for the paths that are named too.
    """

    def __init__(
        self, paths: Sequence[Path], config: Path | None = None, *, force_exclude: bool = False
    ) -> None:
        self._config = config
        self._force = force_exclude
        self._named = list(paths)
        self._projects: dict[Path, Project] = {}  # of each folder
        self._waiting: dict[Project, list[Path]] = {}
        self._taken: set[str] = set()
        self._searched: list[Path] = []
        self._excluded = 0
        for path in paths:
            self._add(path)
        if not paths:
            self._waiting[project_of(Path.cwd(), config)] = []

    def projects(self) -> Iterator[tuple[Project, list[Path]]]:
        """Each project with its paths. Those that `select` comes across in a folder follow."""
        while self._waiting:
            project = next(iter(self._waiting))
            yield project, self._waiting.pop(project)
        may_be_empty = self._force and self._excluded
        if self._searched and not self._taken and not may_be_empty:
            searched = ", ".join(map(str, self._searched))
            aside = ", but for those that are excluded" if self._excluded else ""
            raise UnitError(f"there is no Python file in {searched}{aside}")

    def modules_of(self, project: Project) -> Modules:
        return Modules(project, self._named)

    def select(
        self, paths: Sequence[Path], endings: tuple[str, ...], excludes: Excludes
    ) -> Selection:
        selection = Selection()
        for path in sorted(paths, key=_is_folder):  # a file that is named counts as named
            _require(path)
            if self._force and path != STANDARD_INPUT and excludes.cover(path):
                selection.gaps[Gap.EXCLUDED] += 1
            elif _is_folder(path):
                found = self._search(path, endings, excludes, selection.gaps)
                selection.found += filter(self._is_new, found)
            elif self._is_new(path):
                selection.named.append(path)
        self._excluded += selection.gaps[Gap.EXCLUDED]
        return selection

    def _add(self, path: Path) -> None:
        _require(path)
        folder = absolute(path if _is_folder(path) else path.parent)
        if folder not in self._projects:
            self._projects[folder] = project_of(folder, self._config)
        self._waiting.setdefault(self._projects[folder], []).append(path)

    def _is_new(self, file: Path) -> bool:
        real = os.path.realpath(file)
        is_new = real not in self._taken
        self._taken.add(real)
        return is_new

    def _search(
        self, top: Path, endings: tuple[str, ...], excludes: Excludes, gaps: Counter[Gap]
    ) -> list[Path]:
        overruled = excludes.matching(top, as_typed=False)  # to name a folder is to ask for it

        def is_wanted(path: Path) -> bool:
            if excludes.matching(path) - overruled:
                gaps[Gap.EXCLUDED] += 1
                return False
            if self._config is None and not path.is_symlink() and has_own_settings(path):
                self._add(path)
                return False
            return True

        self._searched.append(top)
        search = Search(endings, is_wanted)
        files = list(search.files_in(top))
        gaps += search.gaps
        return files


def _is_folder(path: Path) -> bool:
    return path != STANDARD_INPUT and path.is_dir()


def _require(path: Path) -> None:
    if path != STANDARD_INPUT and not os.path.exists(path):
        raise UnitError(f"{path}: no such file or folder")
