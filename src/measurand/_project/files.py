"""Finds the files that a command is to look at."""

import os
import re
import subprocess
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from measurand._errors import UnitError
from measurand._project.project import STANDARD_INPUT, Project, absolute, require_existing, shown
from measurand._project.settings import pattern_of

PYTHON, STUB, NOTEBOOK = ".py", ".pyi", ".ipynb"
_NEVER_SEARCHED = ("__pycache__", "node_modules", "site-packages")


@dataclass
class Selection:
    named: list[Path] = field(default_factory=list)
    found: list[Path] = field(default_factory=list)  # in the folders that were named
    excluded: int = 0  # files and folders

    @property
    def files(self) -> list[Path]:
        return [*self.named, *self.found]


class Finder:
    """`excludes` come from the command line, on top of the project's own.

    With `force`, they hold for the paths that are named too.
    """

    def __init__(
        self, project: Project, excludes: Sequence[str] = (), *, force: bool = False
    ) -> None:
        self._project = project
        self._flags = [pattern_of(text, "--exclude") for text in excludes]
        self._patterns = [*project.settings.exclude, *self._flags]
        self._force = force

    def select(self, paths: Sequence[Path], endings: tuple[str, ...]) -> Selection:
        selection, seen = Selection(), set()
        for path in sorted(paths, key=Path.is_dir):  # a file that is named counts as named
            if self._force and path != STANDARD_INPUT and self.is_excluded(path):
                selection.excluded += 1
                continue
            require_existing(path)
            is_folder = path != STANDARD_INPUT and path.is_dir()
            for file in self._search(path, endings, selection) if is_folder else [path]:
                if (real := os.path.realpath(file)) not in seen:
                    seen.add(real)
                    (selection.found if is_folder else selection.named).append(file)
        if not selection.files and not (self._force and selection.excluded):
            aside = ", but for those that are excluded" * bool(selection.excluded)
            raise UnitError(f"there is no Python file in {', '.join(map(str, paths))}{aside}")
        return selection

    def is_excluded(self, path: Path) -> bool:
        """Whether a pattern matches it, or a folder of the project that holds it."""
        holders = (one for one in absolute(path).parents if self._project.root in one.parents)
        return any(self._matching(one, self._patterns) for one in (path, *map(shown, holders)))

    def _matching(self, path: Path, patterns: Sequence[re.Pattern[str]]) -> list[re.Pattern[str]]:
        if not patterns:
            return []
        ending = "/" * path.is_dir()
        inner = self._project.relative(path)
        in_project = [] if inner in (None, ".") else [f"{inner}{ending}"]
        as_typed = {path.as_posix() + ending, Path(os.path.relpath(path)).as_posix() + ending}
        return [
            pattern
            for pattern in patterns
            if any(map(pattern.search, in_project))
            or (pattern in self._flags and any(map(pattern.search, as_typed)))
        ]

    def _search(self, top: Path, endings: tuple[str, ...], selection: Selection) -> Iterator[Path]:
        # To name an excluded folder is to ask for it.
        overruled = self._matching(top, self._project.settings.exclude)
        patterns = [pattern for pattern in self._patterns if pattern not in overruled]

        def is_wanted(path: Path) -> bool:
            is_excluded = bool(self._matching(path, patterns))
            selection.excluded += is_excluded
            return not is_excluded

        yield from search(top, endings, is_wanted)


def search(
    top: Path, endings: tuple[str, ...], is_wanted: Callable[[Path], bool] = lambda path: True
) -> Iterator[Path]:
    """The files in a folder that are the project's own, in order. Linked folders come last."""
    ignored, seen = _ignored_by_git(top), set()
    folders = [top]
    links: list[Path] = []
    while folders or links:
        folder = (folders or links).pop()
        if (real := os.path.realpath(folder)) in seen:
            continue
        seen.add(real)
        inner = []
        for entry in entries(folder):
            is_folder = os.path.isdir(entry)
            if entry.name.startswith(".") or not (is_folder or entry.name.endswith(endings)):
                continue
            path = folder / entry.name
            if path in ignored or (is_folder and _is_made_by_tools(path)) or not is_wanted(path):
                continue
            if not is_folder:
                yield from [path] * os.path.isfile(entry)
            elif not entry.is_symlink():
                inner.append(path)
            elif not Path(real).is_relative_to(os.path.realpath(path)):  # not a link upward
                links.append(path)
        folders += reversed(inner)


def entries(folder: Path) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as listed:
            return sorted(listed, key=lambda entry: entry.name)
    except OSError:  # such as a database's folder, which only its server may read
        return []


def _is_made_by_tools(folder: Path) -> bool:
    """An environment, or the copy of a package that setuptools leaves in `build/lib`."""
    if folder.name in _NEVER_SEARCHED:
        return True
    if folder.parent.name == "build" and folder.name.partition(".")[0] == "lib":
        marks = (folder.parent.parent / name for name in ("setup.py", "pyproject.toml"))
        return any(map(os.path.exists, marks))
    return os.path.exists(folder / "pyvenv.cfg") or os.path.exists(folder / "conda-meta")


def _ignored_by_git(top: Path) -> set[Path]:
    """Git knows all its own rules. Outside a repository, or without git, nothing is ignored."""
    # A repository's own configuration could name a monitor, which git would run.
    command = ["git", "-c", "core.fsmonitor=false", "ls-files", "-z", "--others", "--ignored"]
    try:
        run = subprocess.run(
            [*command, "--exclude-standard", "--directory"], cwd=top, capture_output=True
        )
    except OSError:
        return set()
    return {top / os.fsdecode(name) for name in run.stdout.split(b"\0") if name}
