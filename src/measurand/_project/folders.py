"""Searches a folder for the files that are a project's own."""

import os
import subprocess
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from measurand._reports.outcome import Gap

PYTHON, STUB, NOTEBOOK = ".py", ".pyi", ".ipynb"
_NEVER_SEARCHED = ("__pycache__", "node_modules", "site-packages")


class Stamp(NamedTuple):
    modified: int  # in nanoseconds
    size: int
    node: int


class Search:
    """Finds files by their endings.

    It counts what it has to leave out in `gaps`, and lists where it has looked in `folders`.
    """

    def __init__(
        self, endings: tuple[str, ...], is_wanted: Callable[[Path], bool] = lambda path: True
    ) -> None:
        self._endings = endings
        self._is_wanted = is_wanted
        self.gaps: Counter[Gap] = Counter()
        self.folders: list[Path] = []

    def files_in(self, top: Path) -> Iterator[Path]:
        """The files in order. Linked folders come last, so that a file keeps its real path."""
        ignored, seen = _ignored_by_git(top), set()
        folders = [top]
        links: list[Path] = []
        while folders or links:
            folder = (folders or links).pop()
            if (real := os.path.realpath(folder)) in seen:
                continue
            seen.add(real)
            self.folders.append(folder)
            inner = []
            for path in self._wanted_in(folder, ignored):
                if os.path.isfile(path):
                    yield path
                elif not os.path.isdir(path):
                    self.gaps[Gap.UNREADABLE] += 1  # such as a link to nothing
                elif not path.is_symlink():
                    inner.append(path)
                elif not Path(real).is_relative_to(os.path.realpath(path)):  # not a link upward
                    links.append(path)
            folders += reversed(inner)

    def _wanted_in(self, folder: Path, ignored: set[Path]) -> Iterator[Path]:
        listed = entries(folder)
        if listed is None:
            self.gaps[Gap.CLOSED_FOLDER] += 1
            return
        for entry in filter(self._may_hold_code, listed):
            path = folder / entry.name
            if path in ignored:
                is_loss = not os.path.isdir(entry) or self._has_sources(path)
                self.gaps[Gap.IGNORED] += int(is_loss)
            elif self._is_wanted(path):
                yield path

    def _may_hold_code(self, entry: os.DirEntry[str]) -> bool:
        if entry.name.startswith("."):
            return False
        if os.path.isdir(entry):
            return not _is_made_by_tools(Path(entry))
        return entry.name.endswith(self._endings)

    def _has_sources(self, folder: Path) -> bool:
        return any(entry.name.endswith(self._endings) for entry in entries(folder) or ())


def entries(folder: Path) -> list[os.DirEntry[str]] | None:
    """What is in the folder, by name. None if it cannot be read, as a database's may not be."""
    try:
        with os.scandir(folder) as listed:
            return sorted(listed, key=lambda entry: entry.name)
    except OSError:
        return None


def stamp(path: Path) -> Stamp | None:
    """A value that differs once the file, or the list of what is in the folder, has changed."""
    try:
        status = os.stat(path)
    except OSError:
        return None
    return Stamp(status.st_mtime_ns, status.st_size, status.st_ino)


def _is_made_by_tools(folder: Path) -> bool:
    """An environment, or the copy of a package that setuptools leaves in `build/lib`."""
    if folder.name in _NEVER_SEARCHED:
        return True
    if folder.parent.name == "build" and folder.name.partition(".")[0] == "lib":
        marks = (folder.parent.parent / name for name in ("setup.py", "pyproject.toml"))
        return any(map(os.path.exists, marks))
    return os.path.exists(folder / "pyvenv.cfg") or os.path.exists(folder / "conda-meta")


def _ignored_by_git(top: Path) -> set[Path]:
    """The paths that git says it ignores. There are none outside a repository, or without git."""
    # A repository's own configuration could name a monitor, which git would run.
    command = ["git", "-c", "core.fsmonitor=false", "ls-files", "-z", "--others", "--ignored"]
    try:
        run = subprocess.run(
            [*command, "--exclude-standard", "--directory"],
            cwd=top,
            stdin=subprocess.DEVNULL,
            capture_output=True,
        )
    except OSError:
        return set()
    return {top / os.fsdecode(name) for name in run.stdout.split(b"\0") if name}
