"""Gives each file the module name by which the project imports it."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path

from measurand._project.documents import Documents
from measurand._project.folders import NOTEBOOK, PYTHON, STUB
from measurand._project.modules import Located, Modules, locate
from measurand._project.project import absolute, shown

NOTEBOOKS = "__notebook__"  # the package that holds them, so that none hides a module
_SCRIPT = "__main__"


class Naming:
    """It follows the imports of these files through the project's own modules."""

    def __init__(self, paths: Sequence[Path], index: Modules, texts: Documents) -> None:
        self._index = index
        self._texts = texts
        self._imports: dict[Path, list[Located]] = {}  # a relative one has no name
        self._tops: set[Path] = set()  # each folder or module that some name starts at
        self._anchors: list[tuple[Path, Path]] = []  # a file, and a folder that its dots reach
        pending = list(map(absolute, paths))
        while pending:
            if (path := pending.pop()) not in self._imports:
                self._imports[path] = list(self._imported_by(path))
                pending += (module.path for module in self._imports[path])
        for importer, anchor in self._anchors:
            self._include_in_names(importer, anchor)

    @property
    def files(self) -> Collection[Path]:
        """Those that it was given, and all that their imports lead to."""
        return self._imports.keys()

    def of(self, path: Path) -> Located:
        """Where it is imported by several names, the longest."""
        path = absolute(path)
        if path.suffix == NOTEBOOK:
            return Located(f"{NOTEBOOKS}.{locate(path, path.parent).name}", path.parent, path)
        if path.suffix not in (PYTHON, STUB):
            return Located(_SCRIPT, path.parent, path)
        tops = (
            place
            for place in (*reversed(path.parents), path.with_suffix(""))
            if place in self._tops
        )
        top = next(tops, None)
        return locate(path, top.parent) if top else self._index.usual_name(path)

    def imported_by(self, paths: Sequence[Path]) -> Iterator[Located]:
        """Each import by name, in these files and in all that they lead to."""
        seen, pending = set(paths), list(paths)
        while pending:
            for found in self._imports[pending.pop()]:
                if found.name:
                    yield found
                if found.path not in seen:
                    seen.add(found.path)
                    pending.append(found.path)

    def leading_to(self, paths: Iterable[Path]) -> set[Path]:
        """These, and each file whose imports lead to one of them."""
        importers: dict[Path, list[Path]] = {}
        for importer, imports in self._imports.items():
            for found in imports:
                importers.setdefault(found.path, []).append(importer)
        pending = list(reached := set(paths))
        while pending:
            new = set(importers.get(pending.pop(), ())) - reached
            reached |= new
            pending += new
        return reached

    def _imported_by(self, path: Path) -> Iterator[Located]:
        for imported in self._texts[shown(path)].imports:
            if not imported.level:
                found = self._index.find(path, imported.name)
                if found and found.top != "measurand":
                    self._tops.add(found.root / found.top)
                    yield found
            elif target := self._index.path_of(path, imported):
                self._anchors.append((path, path.parents[imported.level - 1]))
                yield Located("", target.parent, target)

    def _include_in_names(self, importer: Path, anchor: Path) -> None:
        """`from . import a` needs its folder to be in the names of both modules."""
        if self.of(importer).root not in anchor.parents:
            roots = (root for root in self._index.usual_roots if root in anchor.parents)
            root = next(roots, anchor.parent)
            self._tops.add(root.joinpath(*anchor.relative_to(root).parts[:1]))
