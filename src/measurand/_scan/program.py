"""The modules that are scanned, what they define, and what each name in them refers to."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import takewhile
from os.path import realpath
from pathlib import Path
from typing import TypeAlias

from measurand._project import documents, folders
from measurand._project.modules import Imported, Modules
from measurand._project.project import shown
from measurand._rules import libraries
from measurand._scan.evidence.habits import words
from measurand._scan.sources import Source
from measurand._scan.syntax import BLOCKS, last_name

FunctionNode: TypeAlias = ast.FunctionDef | ast.AsyncFunctionDef
# Gives the full name of what an expression names, or the alias that it stands for with its scope.
Resolve: TypeAlias = Callable[[ast.expr], "str | tuple[ast.expr, Resolve] | None"]


def statements(body: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """All in these and in their blocks, but not in the functions and classes that they define."""
    pending = list(body)[::-1]
    while pending:
        yield (node := pending.pop())
        if not isinstance(node, (FunctionNode, ast.ClassDef, ast.Assign, ast.Expr, ast.Return)):
            pending += [inner for name in BLOCKS for inner in getattr(node, name, ())][::-1]


def targets_of(node: ast.AST) -> Iterator[ast.expr]:
    """The names and attributes that a statement assigns to."""
    pending = list(node.targets) if isinstance(node, ast.Assign) else []
    if isinstance(node, (ast.AnnAssign, ast.AugAssign, ast.For, ast.AsyncFor)):
        pending.append(node.target)
    while pending:
        target = pending.pop()
        if isinstance(target, (ast.Tuple, ast.List)):
            pending += target.elts
        else:
            yield target


@dataclass(eq=False)
class Function:
    module: Module
    node: FunctionNode
    owner: Class | None = None
    outer: Function | None = None  # that it is nested in

    @cached_property
    def parameters(self) -> list[ast.arg]:
        given = self.node.args
        return [*given.posonlyargs, *given.args, *given.kwonlyargs]

    @property
    def positional(self) -> int:
        return len(self.parameters) - len(self.node.args.kwonlyargs)

    @property
    def required(self) -> int:
        return self.positional - len(self.node.args.defaults)

    @cached_property
    def defaults(self) -> dict[str, ast.expr]:
        values = [*self.node.args.defaults, *self.node.args.kw_defaults]
        pairs = zip(self.parameters[self.required :], values, strict=True)
        return {parameter.arg: value for parameter, value in pairs if value}

    def end_of(self, parameter: ast.arg) -> ast.arg | ast.expr:
        return self.defaults.get(parameter.arg, parameter)

    @cached_property
    def decorators(self) -> set[str]:
        names = (last_name(getattr(one, "func", one)) for one in self.node.decorator_list)
        imported = ((name, self.module.symbols.get(name)) for name in names)
        return {one.name or name if isinstance(one, Import) else name for name, one in imported}

    @property
    def is_bound(self) -> bool:
        return (
            self.owner is not None and "staticmethod" not in self.decorators and self.positional > 0
        )

    @property
    def is_property(self) -> bool:
        return bool(self.decorators & {"property", "cached_property"})

    @property
    def name(self) -> str:
        return f"{self.owner.node.name}.{self.node.name}" if self.owner else self.node.name


@dataclass(eq=False)
class Class:
    module: Module
    node: ast.ClassDef
    members: dict[str, Function] = field(default_factory=dict)
    # Of each attribute, with the method that makes it, or None for the body of the class.
    assignments: dict[str, list[tuple[ast.stmt, Function | None]]] = field(default_factory=dict)

    @cached_property
    def is_enumeration(self) -> bool:
        return any(last_name(base).endswith(("Enum", "Flag")) for base in self.node.bases)


@dataclass(eq=False)
class Variable:
    module: Module
    name: str
    assignments: list[ast.stmt] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Import:
    module: str
    name: str | None = None
    relative: str = ""  # the module as it is written, if that starts with a dot


class Module:
    def __init__(self, source: Source, name: str) -> None:
        self.source = source
        self.path = source.path
        self.name = name
        self.symbols: dict[str, Function | Class | Variable | Import] = {}
        self.stars: list[Import] = []
        self.functions: list[Function] = []  # with the methods, but not the nested ones
        self.classes: list[Class] = []
        self.imported: set[str] = set()
        for node in statements(source.tree.body):
            self._define(node)

    @cached_property
    def position_of(self) -> dict[Function | Class, int]:
        """Of each among `functions`, or among `classes`."""
        positions: dict[Function | Class, int] = {one: n for n, one in enumerate(self.functions)}
        positions.update((one, n) for n, one in enumerate(self.classes))
        return positions

    def function_at(self, line: int) -> Function | None:
        spans = ((one, one.node.lineno, one.node.end_lineno or 0) for one in self.functions)
        return next((one for one, first, last in spans if first <= line <= last), None)

    def imports_of(self, node: ast.Import | ast.ImportFrom) -> Iterator[tuple[str, Import]]:
        if isinstance(node, ast.Import):
            for alias in node.names:
                top = alias.name.partition(".")[0]
                yield alias.asname or top, Import(alias.name if alias.asname else top)
            return
        parts = self.name.split(".") + ["__init__"] * (self.path.stem == "__init__")
        base = [*(parts[: -node.level] if node.level else ()), *filter(None, [node.module])]
        relative = "." * node.level + (node.module or "") if node.level else ""
        for alias in node.names:
            yield alias.asname or alias.name, Import(".".join(base), alias.name, relative)

    def _define(self, node: ast.AST) -> None:
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            self.imported.update(alias.name for alias in node.names if isinstance(node, ast.Import))
            for name, target in self.imports_of(node):
                self.imported.add(
                    f"{target.module}.{target.name}" if target.name else target.module
                )
                if name == "*":
                    self.stars.append(target)
                else:
                    self.symbols.setdefault(name, target)  # before the fallback in an `except`
        elif isinstance(node, FunctionNode):
            self.functions.append(Function(self, node))
            if not isinstance(self.symbols.get(node.name), Import):
                self.symbols[node.name] = self.functions[-1]
        elif isinstance(node, ast.ClassDef):
            self.symbols[node.name] = self._define_class(node)
        elif isinstance(node, ast.stmt):
            for assigned in targets_of(node):
                if isinstance(assigned, ast.Name):
                    variable = self.symbols.setdefault(assigned.id, Variable(self, assigned.id))
                    if isinstance(variable, Variable):
                        variable.assignments.append(node)

    def _define_class(self, node: ast.ClassDef) -> Class:
        owner = Class(self, node)
        self.classes.append(owner)
        for member in statements(node.body):
            if isinstance(member, FunctionNode):
                self._define_method(Function(self, member, owner), owner)
            elif isinstance(member, ast.ClassDef):
                self._define_class(member)
            elif isinstance(member, ast.stmt):
                for target in targets_of(member):
                    if isinstance(target, ast.Name):
                        owner.assignments.setdefault(target.id, []).append((member, None))
        return owner

    def _define_method(self, method: Function, owner: Class) -> None:
        self.functions.append(method)
        if not method.decorators & {"setter", "deleter"}:
            owner.members[method.node.name] = method
        own = method.parameters[0].arg if method.is_bound else None
        for node in statements(method.node.body) if own else ():
            for target in targets_of(node):
                if isinstance(target, ast.Attribute) and getattr(target.value, "id", 0) == own:
                    assert isinstance(node, ast.stmt)
                    owner.assignments.setdefault(target.attr, []).append((node, method))


# A string is the full name of something outside the program.
Symbol: TypeAlias = Module | Function | Class | Variable | str
Owner: TypeAlias = Module | Class | Function  # of a body


def is_units_library(name: str) -> bool:
    return any(f"{name}.".startswith(f"{library}.") for library in words("libraries", "with_units"))


class Program:
    """`modules` are those to judge. With `read_import`, the project's others are read when a name
    leads to them.
    """

    def __init__(
        self,
        found: Sequence[Source],
        index: Modules,
        read_import: Callable[[Path], Source] | None = None,
    ) -> None:
        self._index = index
        self._read_import = read_import
        self.modules = [self._named(source) for source in found]
        self.read: dict[str, Module | None] = {realpath(one.path): one for one in self.modules}
        self.unreadable: set[str] = set()  # files that are imported
        self._imported: dict[tuple[Module, str], Module | None] = {}
        self._found: dict[tuple[Module, str], Symbol | None] = {}
        self._lineages: dict[Class, list[Class]] = {}
        self.fields = cache(self._find_fields)

    def lookup(self, module: Module, name: str) -> Symbol | None:
        """A name at the top level of a module, through any chain of imports."""
        if (module, name) not in self._found:
            self._found[module, name] = None  # which ends a cycle of imports
            self._found[module, name] = self._lookup(module, name)
        return self._found[module, name]

    def _lookup(self, module: Module, name: str) -> Symbol | None:
        if own := module.symbols.get(name):
            return self.follow(module, own) if isinstance(own, Import) else own
        for star in reversed(module.stars):
            found = self.follow(module, replace(star, name=name))
            # Whether a library has the name is known only from its table.
            if found and (
                not isinstance(found, str) or self.source_of(module, star) or _is_listed(found)
            ):
                return found
        return None

    def follow(self, importer: Module, target: Import) -> Symbol | None:
        base = self.source_of(importer, target) or target.relative or target.module
        return self.member(base, target.name, importer) if target.name else base

    def member(self, owner: Symbol | None, name: str, importer: Module) -> Symbol | None:
        if isinstance(owner, str):  # a library, or a folder without __init__.py
            inner = owner + name if owner.endswith(".") else f"{owner}.{name}"
            return self._module(importer, inner) or inner
        if isinstance(owner, Module):
            is_package = owner.path.stem == "__init__"
            return self.lookup(owner, name) or (
                self._module(owner, f".{name}") if is_package else None
            )
        return self.method(owner, name) if isinstance(owner, Class) else None

    def is_own(self, importer: Module, name: str) -> bool:
        """Whether a module of this name is the project's."""
        return self._index.find(importer.path, name) is not None

    def import_name(self, importer: Module, path: Path) -> str:
        """Of the module at this path, relative if the importer's own imports are."""
        name = self._index.usual_name(path).name
        here = importer.name.split(".")[: None if importer.path.stem == "__init__" else -1]
        pairs = zip(here, name.split("."), strict=False)
        shared = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
        is_relative = shared and any(one.level for one in importer.source.imports)
        return (
            "." * (len(here) - shared + 1) + ".".join(name.split(".")[shared:])
            if is_relative
            else name
        )

    def paths_imported_by(self, module: Module) -> set[Path]:
        found = (self._index.path_of(module.path, one) for one in module.source.imports)
        return {path.resolve() for path in found if path}

    def source_of(self, importer: Module, target: Import) -> Module | None:
        return self._module(importer, target.relative or target.module)

    def _module(self, importer: Module, name: str) -> Module | None:
        if (importer, name) not in self._imported:
            rest = name.lstrip(".")
            path = self._index.path_of(importer.path, Imported(rest, len(name) - len(rest)))
            # A library's rules say more than its source does.
            has_rules = name.partition(".")[0] in ("measurand", *libraries.FILES)
            self._imported[importer, name] = (
                self._at(path, may_read=not has_rules) if path else None
            )
        return self._imported[importer, name]

    def _at(self, path: Path, *, may_read: bool) -> Module | None:
        real = realpath(path)
        if real not in self.read and may_read and self._read_import:
            self.read[real] = None
            try:
                if path.suffix == folders.PYTHON:
                    self.read[real] = self._named(self._read_import(shown(path)))
            except documents.Unreadable:
                self.unreadable.add(str(shown(path)))
        return self.read.get(real)

    def _named(self, source: Source) -> Module:
        return Module(source, self._index.usual_name(source.path).name)

    def resolve(self, module: Module, node: ast.expr) -> Symbol | None:
        if isinstance(node, ast.Attribute):
            return self.member(self.resolve(module, node.value), node.attr, module)
        return self.lookup(module, node.id) if isinstance(node, ast.Name) else None

    def resolver(self, module: Module) -> Resolve:
        def resolve(node: ast.expr) -> str | tuple[ast.expr, Resolve] | None:
            symbol = self.resolve(module, node)
            if not isinstance(symbol, Variable):
                return symbol if isinstance(symbol, str) else None
            value = getattr(symbol.assignments[0], "value", None)
            is_type = isinstance(value, (ast.Name, ast.Attribute, ast.Subscript, ast.BinOp))
            return (value, self.resolver(symbol.module)) if value and is_type else None

        return resolve

    def lineage(self, owner: Class) -> list[Class]:
        """The class, and those of its bases that are in the program."""
        if owner not in self._lineages:
            self._lineages[owner] = [owner]
            bases = (
                self.resolve(
                    owner.module,
                    base.value if isinstance(base, ast.Subscript) else base,
                )
                for base in owner.node.bases
            )
            inherited = (
                one for base in bases if isinstance(base, Class) for one in self.lineage(base)
            )
            self._lineages[owner] = list(dict.fromkeys([owner, *inherited]))
        return self._lineages[owner]

    def method(self, owner: Class, name: str) -> Function | None:
        return next((one.members[name] for one in self.lineage(owner) if name in one.members), None)

    def _find_fields(self, owner: Class) -> list[str]:
        """Those that a dataclass or its like takes in order. None if a base may add others."""
        lineage, bases = self.lineage(owner), owner.node.bases
        if len(bases) >= len(lineage) and last_name(bases[0]) != "NamedTuple":
            return []
        firsts = ((name, at[0]) for one in lineage[::-1] for name, at in one.assignments.items())
        declared = (
            name for name, (node, by) in firsts if isinstance(node, ast.AnnAssign) and not by
        )
        return list(dict.fromkeys(declared))

    def attribute(self, owner: Class, name: str) -> tuple[Class, str]:
        """With the most basic class that assigns it, so that a subclass shares it."""
        homes = [one for one in self.lineage(owner) if name in one.assignments]
        return (homes or [owner])[-1], name

    def has_runtime_units(self, module: Module) -> bool:
        """Whether it imports pint or its like, or a registry from a module that does."""
        imported = (
            self.lookup(module, name)
            for name, one in module.symbols.items()
            if isinstance(one, Import)
        )
        homes = {
            one.module
            for one in imported
            if isinstance(one, Variable)
            and isinstance(getattr(one.assignments[0], "value", None), ast.Call)
        }
        return any(is_units_library(name) for home in (module, *homes) for name in home.imported)


def _is_listed(fullname: str) -> bool:
    return fullname.endswith((".pi", ".inf", ".nan")) or bool(
        libraries.function(fullname) or libraries.constant(fullname)
    )
