"""Finds the project that a path is in."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from measurand._project.settings import (
    CONFIG_NAMES,
    Settings,
    config_files,
    configures_mypy,
    find_settings,
    folders_up,
    is_repository,
)

STANDARD_INPUT = Path("-")
_MARKS = (*CONFIG_NAMES, "setup.py")
_USER_CONFIGS = ("~/.config/mypy/config", "~/.mypy.ini")


@dataclass(frozen=True)
class Project:
    root: Path  # absolute
    settings: Settings
    mypy_config: Path | None

    @cached_property
    def top(self) -> Path | None:
        """The folder that holds all that its code could import. None if no folder is marked so."""
        repository = next(filter(is_repository, folders_up(self.root)), None)
        return repository or (self.root if _is_top(self.root) else None)

    def with_whole_paths(self) -> "Project":
        """The project with absolute paths, for a process with another current folder."""
        settings, config = self.settings, self.mypy_config
        units, baseline = (path and absolute(path) for path in (settings.units, settings.baseline))
        settings = replace(settings, units=units, baseline=baseline)
        return Project(self.root, settings, config and absolute(config))

    def relative(self, path: Path) -> str | None:
        """The path from the root, or None if it is outside."""
        whole = absolute(path)
        return whole.relative_to(self.root).as_posix() if whole.is_relative_to(self.root) else None


def absolute(path: Path) -> Path:
    """The whole path, with no `..` in it, and with its links unresolved."""
    return Path(os.path.abspath(path))


def shown(path: Path) -> Path:
    """The path as a report shows it: from the current folder, if it is in there."""
    whole, here = absolute(path), Path.cwd()
    return whole.relative_to(here) if whole.is_relative_to(here) else whole


def relative(path: Path, start: Path) -> Path:
    try:
        return Path(os.path.relpath(path, start))
    except ValueError:  # on another of Windows' drives
        return absolute(path)


def repository_top() -> Path:
    """The top of the repository that holds the current folder, or else that folder itself."""
    return next(filter(is_repository, folders_up(Path.cwd())), Path.cwd())


def project_of(folder: Path, config: Path | None = None) -> Project:
    """The project that holds the folder.

    `config` is a configuration that the user named, which then stands for the project's own.
    A folder with no configuration above it gets that of the current folder.
    """
    start = folder if any(config_files(folder)) else Path.cwd()
    mypy_config = config or next(_mypy_configs(start), None)
    settings = find_settings(config, None if config else start)
    if settings.folder is None and mypy_config:
        settings = find_settings(mypy_config)
    return Project(_root(folder, settings), settings, mypy_config)


def _root(folder: Path, settings: Settings) -> Path:
    if settings.folder and folder.is_relative_to(settings.folder):
        return settings.folder
    if top := next(filter(_is_top, folders_up(folder)), None):
        return top
    start = Path.cwd() if folder.is_relative_to(Path.cwd()) else folder
    while (start / "__init__.py").is_file() and start != start.parent:
        start = start.parent
    return start


def _is_top(folder: Path) -> bool:
    if is_repository(folder):
        return True
    is_package = os.path.exists(folder / "__init__.py")  # which may have a setup.py of its own
    return not is_package and any(os.path.exists(folder / name) for name in _MARKS)


def _mypy_configs(start: Path) -> Iterator[Path]:
    """The files that configure mypy, in the order that it documents."""
    user_files = [Path(os.path.expanduser(name)) for name in _USER_CONFIGS]
    if folder := os.environ.get("XDG_CONFIG_HOME"):
        user_files.insert(0, Path(folder, "mypy", "config"))
    candidates = (*config_files(start), *filter(os.path.isfile, user_files))
    return (shown(path) for path in candidates if configures_mypy(path))
