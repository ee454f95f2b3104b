"""The modules that are scanned, and what each name in them refers to."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import takewhile
from os.path import realpath
from pathlib import Path
from typing import TypeAlias

from measurand._project import documents, folders
from measurand._project.modules import Imported, Modules
from measurand._project.project import shown
from measurand._rules import libraries
from measurand._scan.definitions import Class, Function, Import, Module, Symbol, Variable
from measurand._scan.evidence.habits import words
from measurand._scan.sources import Source
from measurand._scan.syntax import last_name

# The other layers may also take from here what `definitions` and `syntax` define.

# Gives the full name of what an expression names, or the alias that it stands for with its scope.
Resolve: TypeAlias = Callable[[ast.expr], "str | tuple[ast.expr, Resolve] | None"]


def is_units_library(name: str) -> bool:
    """Whether a full name is, or is within, pint or its like."""
    return any(f"{name}.".startswith(f"{library}.") for library in words("libraries", "with_units"))


class Program:
    """`modules` are those to judge.

    With `read_import`, the project's other modules are read when a name leads to them.
    """

    def __init__(
        self,
        found: Sequence[Source],
        index: Modules,
        read_import: Callable[[Path], Source] | None = None,
    ) -> None:
        self._index = index
        self._read_import = read_import
        self.modules = [self._module_of(source) for source in found]
        # Every module that has been read, by its real path. None for one that could not be.
        self.read: dict[str, Module | None] = {
            realpath(module.path): module for module in self.modules
        }
        self.unreadable: set[str] = set()  # imported files that could not be read
        self._imported: dict[tuple[Module, str], Module | None] = {}
        self._symbols: dict[tuple[Module, str], Symbol | None] = {}
        self._lineages: dict[Class, list[Class]] = {}
        self.fields = cache(self._find_fields)

    def lookup(self, module: Module, name: str) -> Symbol | None:
        """What a name at the top level of a module refers to, through any chain of imports."""
        if (module, name) not in self._symbols:
            self._symbols[module, name] = None  # which ends a cycle of imports
            self._symbols[module, name] = self._lookup(module, name)
        return self._symbols[module, name]

    def _lookup(self, module: Module, name: str) -> Symbol | None:
        if defined := module.symbols.get(name):
            return self.follow(module, defined) if isinstance(defined, Import) else defined
        for star in reversed(module.stars):
            symbol = self.follow(module, replace(star, name=name))
            # Whether a library has the name is known only from its table.
            is_of_library = isinstance(symbol, str) and not self.source_of(module, star)
            if symbol and (not is_of_library or _is_listed(str(symbol))):
                return symbol
        return None

    def follow(self, importer: Module, target: Import) -> Symbol | None:
        """What an import refers to."""
        base = self.source_of(importer, target) or target.relative or target.module
        return self.member(base, target.name, importer) if target.name else base

    def member(self, owner: Symbol | None, name: str, importer: Module) -> Symbol | None:
        """What `owner.name` refers to."""
        match owner:
            case str():  # a library, or a folder without __init__.py
                fullname = owner + name if owner.endswith(".") else f"{owner}.{name}"
                return self._import(importer, fullname) or fullname
            case Module() if owner.is_package:
                return self.lookup(owner, name) or self._import(owner, f".{name}")
            case Module():
                return self.lookup(owner, name)
            case Class():
                return self.method(owner, name)
        return None

    def is_own(self, importer: Module, name: str) -> bool:
        """Whether a module of this name is the project's."""
        return self._index.find(importer.path, name) is not None

    def import_name(self, importer: Module, path: Path) -> str:
        """The name to import the module at this path by: relative, if the importer's are."""
        name = self._index.usual_name(path).name
        here, there = importer.name.split("."), name.split(".")
        package = here if importer.is_package else here[:-1]
        pairs = zip(package, there, strict=False)
        shared = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
        if not shared or not any(imported.level for imported in importer.source.imports):
            return name
        return "." * (len(package) - shared + 1) + ".".join(there[shared:])

    def paths_imported_by(self, module: Module) -> set[Path]:
        paths = (self._index.path_of(module.path, imported) for imported in module.source.imports)
        return {path.resolve() for path in paths if path}

    def source_of(self, importer: Module, target: Import) -> Module | None:
        """The module that an import names, if it is one of the program's."""
        return self._import(importer, target.relative or target.module)

    def _import(self, importer: Module, name: str) -> Module | None:
        if (importer, name) not in self._imported:
            self._imported[importer, name] = self._find_module(importer, name)
        return self._imported[importer, name]

    def _find_module(self, importer: Module, name: str) -> Module | None:
        rest = name.lstrip(".")
        path = self._index.path_of(importer.path, Imported(rest, len(name) - len(rest)))
        # A library's rules say more than its source does.
        has_rules = name.partition(".")[0] in ("measurand", *libraries.FILES)
        return self._at(path, may_read=not has_rules) if path else None

    def _at(self, path: Path, *, may_read: bool) -> Module | None:
        real = realpath(path)
        if real not in self.read and may_read and self._read_import:
            self.read[real] = None
            try:
                if path.suffix == folders.PYTHON:
                    self.read[real] = self._module_of(self._read_import(shown(path)))
            except documents.Unreadable:
                self.unreadable.add(str(shown(path)))
        return self.read.get(real)

    def _module_of(self, source: Source) -> Module:
        return Module(source, self._index.usual_name(source.path).name)

    def resolve(self, module: Module, node: ast.expr) -> Symbol | None:
        """What a dotted name in a module refers to."""
        if isinstance(node, ast.Attribute):
            return self.member(self.resolve(module, node.value), node.attr, module)
        return self.lookup(module, node.id) if isinstance(node, ast.Name) else None

    def resolver(self, module: Module) -> Resolve:
        """Resolves the names in a module's annotations, where a variable may be a type alias."""

        def resolve(node: ast.expr) -> str | tuple[ast.expr, Resolve] | None:
            symbol = self.resolve(module, node)
            if not isinstance(symbol, Variable):
                return symbol if isinstance(symbol, str) else None
            value = symbol.first_value
            is_type = isinstance(value, (ast.Name, ast.Attribute, ast.Subscript, ast.BinOp))
            return (value, self.resolver(symbol.module)) if value and is_type else None

        return resolve

    def lineage(self, owner: Class) -> list[Class]:
        """The class, and those of its ancestors that are in the program."""
        if owner not in self._lineages:
            self._lineages[owner] = [owner]  # which ends a cycle of bases
            ancestors = [ancestor for base in self._bases(owner) for ancestor in self.lineage(base)]
            self._lineages[owner] = list(dict.fromkeys([owner, *ancestors]))
        return self._lineages[owner]

    def _bases(self, owner: Class) -> Iterator[Class]:
        for written in owner.node.bases:
            name = written.value if isinstance(written, ast.Subscript) else written
            if isinstance(base := self.resolve(owner.module, name), Class):
                yield base

    def method(self, owner: Class, name: str) -> Function | None:
        for ancestor in self.lineage(owner):
            if name in ancestor.members:
                return ancestor.members[name]
        return None

    def _find_fields(self, owner: Class) -> list[str]:
        """The fields that a dataclass or its like takes, in order.

        Empty if a base outside the program may add others.
        """
        lineage, bases = self.lineage(owner), owner.node.bases
        if len(bases) >= len(lineage) and last_name(bases[0]) != "NamedTuple":
            return []
        declared = []
        for ancestor in reversed(lineage):
            for name, assignments in ancestor.assignments.items():
                node, method = assignments[0]
                if isinstance(node, ast.AnnAssign) and method is None:
                    declared.append(name)
        return list(dict.fromkeys(declared))

    def attribute(self, owner: Class, name: str) -> tuple[Class, str]:
        """The key of an attribute: its name, and the most basic class that assigns it."""
        homes = [ancestor for ancestor in self.lineage(owner) if name in ancestor.assignments]
        return (homes or [owner])[-1], name

    def has_runtime_units(self, module: Module) -> bool:
        """Whether it imports pint or its like, or a registry from a module that does."""
        homes = {module}
        for name, symbol in module.symbols.items():
            imported = self.lookup(module, name) if isinstance(symbol, Import) else None
            if isinstance(imported, Variable) and isinstance(imported.first_value, ast.Call):
                homes.add(imported.module)
        return any(is_units_library(name) for home in homes for name in home.imported)


def _is_listed(fullname: str) -> bool:
    """Whether the scanner knows this function or constant of a library."""
    if fullname.endswith((".pi", ".inf", ".nan")):
        return True
    return bool(libraries.function(fullname) or libraries.constant(fullname))
