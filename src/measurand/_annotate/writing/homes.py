"""The module in which a package defines its aliases: their home."""

import ast
import re
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from measurand._annotate import left_alone
from measurand._annotate.writing import aliases
from measurand._check.naming import Naming
from measurand._project.documents import Documents, Unreadable
from measurand._project.modules import Modules
from measurand._project.project import absolute, shown
from measurand._scan import sources
from measurand._scan.definitions import Module

HEADER = (
    '"""Units of measure for this package\'s annotations. At run time they are plain numbers."""\n'
)
_FILE_NAMES = ("_units", "_unit_aliases", "_measurand_units")
_USUAL_IMPORTS = {"__future__", "measurand", "typing", "typing_extensions"}
_HAS_MAIN = re.compile(r"__name__\s*==\s*.__main__")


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
        self._naming = Naming([module.path for module in modules], index, texts)
        self._names: dict[Path, set[str]] = {}  # by which each file is imported
        for imported in self._naming.imported_by([absolute(module.path) for module in modules]):
            self._names.setdefault(imported.path, set()).add(imported.name)
        self._is_free = cache(partial(_is_free, root=root))
        self._tops = {name.partition(".")[0] for names in self._names.values() for name in names}

    def of(self, module: Module) -> Home | None:
        located = self._naming.of(module.path)
        parts = located.name.split(".")
        folders = parts if module.is_package else parts[:-1]
        package = self._outermost_package(located.root, folders)
        names = self._names.get(absolute(module.path), set())
        if not package or names - {located.name}:
            return None
        paths = (located.root.joinpath(*package, f"{name}.py") for name in _FILE_NAMES)
        path = next(filter(self._is_free, paths), None)
        if path is None:
            return None
        if any(imported.level for imported in module.source.imports):
            is_absolute = False
        elif self._may_run_outside_package(module, parts[0], is_imported=bool(names)):
            return None
        else:
            is_absolute = _imports_from(module, parts[0]) or parts[0] in self._tops
        start = ".".join(package) + "." if is_absolute else "." * (len(folders) - len(package) + 1)
        return Home(shown(path), start + path.stem)

    def _outermost_package(self, root: Path, folders: list[str]) -> list[str] | None:
        """The top folder of a checkout is taken last: nothing may import its `__init__.py`."""
        starts = (folders[:count] for count in range(1, len(folders) + 1))
        packages = [start for start in starts if root.joinpath(*start, "__init__.py").is_file()]
        return min(packages, key=lambda start: root.joinpath(*start) == self._root, default=None)

    def _may_run_outside_package(self, module: Module, top: str, *, is_imported: bool) -> bool:
        """Then neither an absolute import of the home nor a relative one is sure to work."""
        source = module.source
        own = filter(None, (self._index.find(module.path, each.name) for each in source.imports))
        has_bare_import = any(located.root == absolute(module.path).parent for located in own)
        if has_bare_import or "sys.path" in source.text:
            return True
        if _imports_from(module, top):
            return False
        is_script = not is_imported and any(map(_does_something, source.tree.body))
        return is_script or _HAS_MAIN.search(source.text) is not None


def _imports_from(module: Module, package: str) -> bool:
    return any(each.name.partition(".")[0] == package for each in module.source.imports)


def _does_something(node: ast.stmt) -> bool:
    is_call = isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)
    return is_call or isinstance(node, (ast.For, ast.While, ast.With))


def _is_name_in_package(path: Path) -> bool:
    """As a folder, or in `__init__.py`, where importing the new module would replace it."""
    try:
        text = sources.read(path.with_name("__init__.py")).text
    except Unreadable:
        return True
    return path.with_suffix("").exists() or re.search(rf"\b{path.stem}\b", text) is not None


def _is_free(path: Path, root: Path) -> bool:
    """Or is a home already. One that imports more of the project could close a cycle."""
    if not path.exists():
        return not path.is_symlink() and not _is_name_in_package(path)
    try:
        source = sources.read(path)
    except Unreadable:
        return False
    imported = {each.name.partition(".")[0] for each in source.imports}
    is_home = imported <= _USUAL_IMPORTS and any(map(aliases.alias_in, source.tree.body))
    return is_home and not left_alone.reason(source, root)
