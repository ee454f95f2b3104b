"""Names a project's modules for mypy, and shares them out over as few builds as will do.

A build holds one module of each name. Files of one name that nothing imports, such as
`conftest.py`, are renamed by their paths. Those that are imported need builds of their own, or an
import would lead to the wrong one.
"""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from measurand._project.documents import Documents
from measurand._project.files import NOTEBOOK, PYTHON, STUB
from measurand._project.modules import Located, Modules, imports_in, locate
from measurand._project.project import Project, absolute, shown

_NOTEBOOKS = "__notebook__"  # the package that holds them, so that none hides a module
_SCRIPT = "__main__"


@dataclass
class Batch:
    modules: list[Located] = field(default_factory=list)
    # For the first part of each name that is imported, the folder that it must be found in.
    roots: dict[str, Path] = field(default_factory=dict)

    def fits(self, other: "Batch") -> bool:
        return all(self.roots.get(top, root) == root for top, root in other.roots.items())


class Planner:
    def __init__(self, project: Project, paths: Sequence[Path], texts: Documents) -> None:
        self._project = project
        self._paths = [absolute(path) for path in paths]
        self._texts = texts
        self.index = Modules(project, paths)
        self._imports: dict[Path, list[Located]] = {}  # the project's own modules, for each file
        self._lifted: dict[Path, Path] = {}  # the root of a package that is within a namespace
        self._follow_imports()

    def own_names(self) -> list[Located]:
        return [self._located(path) for path in self._paths]

    def batches(self, modules: Iterable[Located]) -> list[Batch]:
        by_root: dict[Path, list[Located]] = {}
        for module in modules:
            by_root.setdefault(module.root, []).append(module)
        groups = [Batch(members, self._roots_for(members)) for members in by_root.values()]
        imported = {top for group in groups for top in group.roots}
        batches: list[Batch] = []
        for group in groups:
            group.roots.update((one.top, one.root) for one in group.modules if one.top in imported)
            batch = next((one for one in batches if one.fits(group)), None)
            if batch is None:
                batches.append(batch := Batch())
            batch.modules += group.modules
            batch.roots.update(group.roots)
        for batch in batches:
            batch.modules = list(self._distinct(batch.modules))
        return batches

    def _follow_imports(self) -> None:
        pending = list(self._paths)
        while pending:
            if (path := pending.pop()) not in self._imports:
                self._imports[path] = list(self._imported_by(path))
                pending += (module.path for module in self._imports[path])

    def _imported_by(self, path: Path) -> Iterator[Located]:
        for imported in set(imports_in(self._texts[shown(path)].text)):
            if not imported.level:
                found = self.index.find(path, imported.name)
                if found and found.top != "measurand":
                    self._lift(found.path, found.root)
                    yield found
            elif target := self.index.path_of(path, imported):
                self._make_relative_work(path, target, path.parents[imported.level - 1])
                yield Located("", target.parent, target)

    def _make_relative_work(self, importer: Path, target: Path, anchor: Path) -> None:
        """`from . import a` needs its folder to be in the names of both modules."""
        root = self._lifted_root(importer)
        if root not in anchor.parents:
            usual = (one for one in self.index.usual_roots if one in anchor.parents)
            root = next(usual, anchor.parent)
        self._lift(importer, root)
        self._lift(target, root)

    def _lift(self, path: Path, root: Path) -> None:
        """Notes that the file's package is imported by a name that starts at this root."""
        if root in self._lifted_root(path).parents:
            self._lifted[self._top_of(path)] = root

    def _lifted_root(self, path: Path) -> Path:
        top = self._top_of(path)
        return self._lifted.get(top, top.parent)

    def _top_of(self, path: Path) -> Path:
        """Its outermost package, or itself."""
        root = self.index.own_name(path).root
        return root / path.relative_to(root).parts[0]

    def _located(self, path: Path) -> Located:
        if path.suffix == NOTEBOOK:
            return Located(f"{_NOTEBOOKS}.{locate(path, path.parent).name}", path.parent, path)
        if path.suffix not in (PYTHON, STUB):
            return Located(_SCRIPT, path.parent, path)
        return locate(path, self._lifted_root(path))

    def _roots_for(self, modules: Sequence[Located]) -> dict[str, Path]:
        roots: dict[str, Path] = {}
        seen = {module.path for module in modules}
        pending = list(seen)
        while pending:
            for found in self._imports[pending.pop()]:
                if found.name:
                    roots.setdefault(found.top, found.root)
                if found.path not in seen:
                    seen.add(found.path)
                    pending.append(found.path)
        return roots

    def _distinct(self, modules: Sequence[Located]) -> Iterator[Located]:
        """A package is renamed as a whole, so that its relative imports still work."""
        owners = {(one.top, one.root) for one in modules}
        shared = {top for top, n in Counter(top for top, _ in owners).items() if n > 1}
        imported = {found.top for listed in self._imports.values() for found in listed}
        taken: set[str] = set()
        for module in sorted(modules, key=lambda one: one.path.stem != "__init__"):
            name = module.name
            if module.top in shared - imported - {_NOTEBOOKS}:
                name = ".".join((*self._folders_to(module.root), name))
            while name in taken:
                name += "_"
            taken.add(name)
            yield module._replace(name=name)

    def _folders_to(self, root: Path) -> list[str]:
        parts = Path(os.path.relpath(root, self._project.root)).parts
        return [part.replace(".", "_") for part in parts]
