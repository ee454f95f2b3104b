"""The module in which a package defines its aliases: their home."""

import ast
import re
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from measurand._annotate import aliases, safety
from measurand._check.naming import Naming
from measurand._project.documents import Documents, Unreadable
from measurand._project.modules import Modules
from measurand._project.project import absolute, shown
from measurand._scan import sources
from measurand._scan.program import Module

HEADER = (
    '"""Units of measure for this package\'s annotations. At run time they are plain numbers."""\n'
)
_FILE_NAMES = ("_units", "_unit_aliases", "_measurand_units")
_USUAL_IMPORTS = {"__future__", "measurand", "typing", "typing_extensions"}
_RUNS_ALONE = re.compile(r"__name__\s*==\s*.__main__|sys\.path\b")


def is_home(module: str) -> bool:
    return module.rpartition(".")[2] in _FILE_NAMES


class Home(NamedTuple):
    """Where a module gets its aliases from."""

    path: Path
    module: str  # as that module must write it in an import


class Homes:
    """A module that may be run on its own, or imported by a bare name, defines its own aliases."""

    def __init__(self, modules: Sequence[Module], index: Modules, root: Path) -> None:
        self._index, self._root = index, root
        texts = Documents()
        for module in modules:
            texts.add(module.source)
        self._naming = Naming([one.path for one in modules], index, texts)
        self._names: dict[Path, set[str]] = {}  # by which each file is imported
        for found in self._naming.imported_by([absolute(one.path) for one in modules]):
            self._names.setdefault(found.path, set()).add(found.name)
        self._is_free = cache(partial(_is_free, root=root))
        self._tops = {name.partition(".")[0] for names in self._names.values() for name in names}

    def of(self, module: Module) -> Home | None:
        located = self._naming.of(module.path)
        parts = located.name.split(".")
        depth = len(parts) - (module.path.stem != "__init__")  # of its folder
        folders = ((n, located.root.joinpath(*parts[:n])) for n in range(1, depth + 1))
        packages = [(n, one) for n, one in folders if (one / "__init__.py").is_file()]
        # The top folder of a checkout may have an `__init__.py` that nothing imports.
        packages = [one for one in packages if one[1] != self._root] or packages
        names = self._names.get(absolute(module.path), set())
        if not packages or names - {located.name}:
            return None
        count, folder = packages[0]
        path = next(filter(self._is_free, (folder / f"{name}.py" for name in _FILE_NAMES)), None)
        is_absolute = self._imports_absolutely(module, parts[0], bool(names))
        if path is None or is_absolute is None:
            return None
        start = ".".join(parts[:count]) + "." if is_absolute else "." * (depth - count + 1)
        return Home(shown(path), start + path.stem)

    def _imports_absolutely(self, module: Module, top: str, is_imported: bool) -> bool | None:
        """None if neither way is sure to work."""
        imports = module.source.imports
        if any(one.level for one in imports):
            return False
        own = (found for one in imports if (found := self._index.find(module.path, one.name)))
        is_bare = any(one.root == absolute(module.path).parent for one in own)
        if is_bare or "sys.path" in module.source.text:
            return None
        if any(one.name.partition(".")[0] == top for one in imports):
            return True
        is_script = not is_imported and any(map(_does_something, module.source.tree.body))
        return None if is_script or _RUNS_ALONE.search(module.source.text) else top in self._tops


def _does_something(node: ast.stmt) -> bool:
    is_call = isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
    return is_call or isinstance(node, (ast.For, ast.While, ast.With))


def _is_free(path: Path, root: Path) -> bool:
    """Or is a home already. One that imports more of the project could close a cycle."""
    if not path.exists():
        return not path.is_symlink() and not path.with_suffix("").exists()
    try:
        source = sources.read(path)
    except Unreadable:
        return False
    imported = {one.name.partition(".")[0] for one in source.imports}
    is_home = imported <= _USUAL_IMPORTS and any(map(aliases.alias_in, source.tree.body))
    return is_home and not safety.why_left_alone(source, root)
