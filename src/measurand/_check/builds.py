"""Shares a project's modules out over as few of mypy's builds as will do.

A build holds one module of each name, and one name for each file. So:

- Files of one name that nothing imports, such as `conftest.py`, are renamed by their paths. So is a
  script that would hide a library, such as `tools/random.py`.
- Modules of one name that are imported get builds of their own.
- A folder is put on mypy's path through links to what is imported from it, if the folder itself
  would give a file a second name, or would hide a library.
"""

import hashlib
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from measurand._check.naming import NOTEBOOKS, Naming
from measurand._project.modules import Located, Modules
from measurand._project.project import relative


@dataclass
class Batch:
    modules: list[Located] = field(default_factory=list)
    imports: set[Located] = field(default_factory=set)
    # For each package or module that is imported, by name, the folder that it must be found in.
    roots: dict[str, Path] = field(default_factory=dict)
    hides_a_library: bool = False

    def fits(self, other: "Batch") -> bool:
        agrees = all(self.roots.get(name, root) == root for name, root in other.roots.items())
        return agrees and not (self.hides_a_library or other.hides_a_library)

    def add(self, other: "Batch") -> None:
        self.modules += other.modules
        self.imports |= other.imports
        self.roots.update(other.roots)


class Planner:
    def __init__(self, naming: Naming, index: Modules, top: Path) -> None:
        self._naming = naming
        self._index = index
        self._top = top

    def batches(self, modules: Sequence[Located]) -> list[Batch]:
        by_root: dict[Path, list[Located]] = {}
        for module in modules:
            by_root.setdefault(module.root, []).append(module)
        groups = list(map(self._group, by_root.values()))
        imported = {name for group in groups for name in group.roots}
        batches: list[Batch] = []
        for group in groups:
            owners = ((self._index.owner_of(m), m.root) for m in group.modules)
            group.roots.update((name, root) for name, root in owners if name in imported)
            if batch := next((batch for batch in batches if batch.fits(group)), None):
                batch.add(group)
            else:
                batches.append(group)
        for batch in batches:
            batch.modules = list(self._distinct(batch))
        return batches

    def _group(self, modules: list[Located]) -> Batch:
        imports = set(self._naming.imported_by([module.path for module in modules]))
        roots = {self._index.owner_of(module): module.root for module in sorted(imports)}
        hides = any(self._index.hides_a_library(m.root, m.top) for m in imports)
        return Batch(modules, imports, roots, hides)

    def _distinct(self, batch: Batch) -> Iterator[Located]:
        """A package is renamed as a whole, so that its relative imports still work."""
        owners = Counter(
            name for name, _ in {(self._index.owner_of(m), m.root) for m in batch.modules}
        )
        taken: set[str] = set()
        for module in sorted(batch.modules, key=lambda module: module.path.stem != "__init__"):
            name, owner = module.name, self._index.owner_of(module)
            is_free = owner not in batch.roots and module.top != NOTEBOOKS
            if is_free and (
                owners[owner] > 1 or self._index.hides_a_library(module.root, module.top)
            ):
                folders = (
                    part.replace(".", "_") for part in relative(module.root, self._top).parts
                )
                name = ".".join((*folders, name))
            while name in taken:
                name += "_"
            taken.add(name)
            yield module._replace(name=name)

    def unsafe_roots(self, batch: Batch) -> set[Path]:
        """Those that must not be on mypy's path as they are."""
        names = {module.path: module.name for module in batch.modules}
        unsafe = {
            module.root
            for module in batch.imports
            if names.get(module.path, self._naming.of(module.path).name) != module.name
        }
        roots = {module.root for module in (*batch.modules, *batch.imports)}
        return unsafe | set(filter(self._index.holds_a_namesake, roots))


def linked(root: Path, batch: Batch, links: Path) -> Path:
    """A folder in `links` with links to what the batch imports from the root.

    The same imports get the same folder, so that a warm mypy finds them where it did before. Where
    links are not allowed, it gives the root itself.
    """
    imports = (module for module in batch.imports if module.root == root)
    names = sorted({module.path.relative_to(root).parts[0] for module in imports})
    folder = links / hashlib.sha256(ascii((root, names)).encode()).hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    try:
        for name in (entry for entry in names if not os.path.lexists(folder / entry)):
            os.symlink(root / name, folder / name, target_is_directory=(root / name).is_dir())
    except OSError:
        return root
    return folder
