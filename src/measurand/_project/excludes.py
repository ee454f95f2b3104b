"""The patterns that leave paths out."""

import re
from collections.abc import Sequence
from pathlib import Path

from measurand._project.project import Project, absolute, relative, shown
from measurand._project.settings import pattern_of


class Excludes:
    """`flags` come from the command line, on top of the project's own."""

    def __init__(self, project: Project, flags: Sequence[str] = ()) -> None:
        self._project = project
        self._flags = [pattern_of(text, "--exclude") for text in flags]
        self._patterns = [*project.settings.exclude, *self._flags]

    def cover(self, path: Path) -> bool:
        """Whether a pattern matches it, or a folder of the project that holds it."""
        root = self._project.root
        holders = (folder for folder in absolute(path).parents if root in folder.parents)
        return any(map(self.matching, (path, *map(shown, holders))))

    def matching(self, path: Path, *, as_typed: bool = True) -> set[re.Pattern[str]]:
        """The patterns that match its path from the project's root.

        With `as_typed`, a flag may also match it as it was given, or from the current folder.
        """
        if not self._patterns:
            return set()
        ending = "/" if path.is_dir() else ""
        matching: set[re.Pattern[str]] = set()
        if (inner := self._project.relative(path)) not in (None, "."):
            matching.update(_matching(self._patterns, f"{inner}{ending}"))
        if as_typed:
            for spelling in (path, relative(path, Path())):
                matching.update(_matching(self._flags, spelling.as_posix() + ending))
        return matching


def _matching(patterns: list[re.Pattern[str]], text: str) -> list[re.Pattern[str]]:
    return [pattern for pattern in patterns if pattern.search(text)]
