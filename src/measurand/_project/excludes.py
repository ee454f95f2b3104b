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
        holders = (one for one in absolute(path).parents if self._project.root in one.parents)
        return any(map(self.matching, (path, *map(shown, holders))))

    def matching(self, path: Path, *, as_typed: bool = True) -> set[re.Pattern[str]]:
        if not self._patterns:
            return set()
        ending = "/" * path.is_dir()
        inner = self._project.relative(path)
        in_project = [] if inner in (None, ".") else [f"{inner}{ending}"]
        typed = {one.as_posix() + ending for one in (path, relative(path, Path())) if as_typed}
        return {
            pattern
            for pattern in self._patterns
            if any(map(pattern.search, in_project))
            or (pattern in self._flags and any(map(pattern.search, typed)))
        }
