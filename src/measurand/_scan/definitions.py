"""A module and what it defines: functions, classes, variables and imports."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from measurand._scan.sources import Source
from measurand._scan.syntax import FunctionNode, last_name, statements, targets_of, written_to


@dataclass(eq=False)
class Function:
    module: Module
    node: FunctionNode
    owner: Class | None = None
    outer: Function | None = None  # the function that it is nested in

    @cached_property
    def parameters(self) -> list[ast.arg]:
        """All but `*args` and `**kwargs`."""
        given = self.node.args
        return [*given.posonlyargs, *given.args, *given.kwonlyargs]

    @property
    def positional(self) -> int:
        """How many of the parameters can be passed by position."""
        return len(self.parameters) - len(self.node.args.kwonlyargs)

    @property
    def required(self) -> int:
        """How many of the positional parameters have no default."""
        return self.positional - len(self.node.args.defaults)

    @cached_property
    def filled(self) -> set[str]:
        """The names whose arrays or containers it may write to."""
        targets = (target for node in ast.walk(self.node) for target in written_to(node))
        return {target.id for target in targets if isinstance(target, ast.Name)}

    @cached_property
    def defaults(self) -> dict[str, ast.expr]:
        values = [*self.node.args.defaults, *self.node.args.kw_defaults]
        pairs = zip(self.parameters[self.required :], values, strict=True)
        return {parameter.arg: value for parameter, value in pairs if value}

    def has_line(self, line: int) -> bool:
        return self.node.lineno <= line <= (self.node.end_lineno or 0)

    def end_of(self, parameter: ast.arg) -> ast.arg | ast.expr:
        """The last node of a parameter, which a comment would follow."""
        return self.defaults.get(parameter.arg, parameter)

    @cached_property
    def decorators(self) -> set[str]:
        """Their last names. One that is imported with `as` has its original name."""
        names = set()
        for decorator in self.node.decorator_list:
            name = last_name(getattr(decorator, "func", decorator))
            symbol = self.module.symbols.get(name)
            names.add(symbol.name if isinstance(symbol, Import) and symbol.name else name)
        return names

    @property
    def is_bound(self) -> bool:
        """Whether its first parameter is `self` or `cls`."""
        if self.owner is None or "staticmethod" in self.decorators:
            return False
        return self.positional > 0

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
    # The statements that assign each attribute, with their method, or None in the class's body.
    assignments: dict[str, list[tuple[ast.stmt, Function | None]]] = field(default_factory=dict)

    @cached_property
    def is_enumeration(self) -> bool:
        return any(last_name(base).endswith(("Enum", "Flag")) for base in self.node.bases)


@dataclass(eq=False)
class Variable:
    """A name that is assigned at the top level of a module."""

    module: Module
    name: str
    assignments: list[ast.stmt] = field(default_factory=list)

    @property
    def first_value(self) -> ast.expr | None:
        return getattr(self.assignments[0], "value", None)


@dataclass(frozen=True, slots=True)
class Import:
    """`import module`, or `from module import name`."""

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
        self.imported: set[str] = set()  # the full names of all that it imports
        for node in statements(source.tree.body):
            self._define(node)

    @cached_property
    def every_function(self) -> list[Function]:
        """`functions`, and then those that are nested in them, each after the one that holds it."""
        functions = list(self.functions)
        for outer in functions:
            nested = (
                node for node in statements(outer.node.body) if isinstance(node, FunctionNode)
            )
            functions += [Function(self, node, outer=outer) for node in nested]
        return functions

    @cached_property
    def position_of(self) -> dict[ast.AST, int]:
        """The index of each function in `every_function`, and of each class in `classes`."""
        numbered: list[tuple[int, Function | Class]]
        numbered = [*enumerate(self.every_function), *enumerate(self.classes)]
        return {definition.node: index for index, definition in numbered}

    @property
    def is_package(self) -> bool:
        return self.path.stem == "__init__"

    def function_at(self, line: int) -> Function | None:
        return next((function for function in self.functions if function.has_line(line)), None)

    def imports_of(self, node: ast.Import | ast.ImportFrom) -> Iterator[tuple[str, Import]]:
        """Each name that the statement binds, with what it binds it to."""
        if isinstance(node, ast.Import):
            for alias in node.names:
                top = alias.name.partition(".")[0]
                yield alias.asname or top, Import(alias.name if alias.asname else top)
            return
        module, relative = node.module or "", ""
        if node.level:
            module, relative = self._absolute(module, node.level), "." * node.level + module
        for alias in node.names:
            yield alias.asname or alias.name, Import(module, alias.name, relative)

    def _absolute(self, module: str, level: int) -> str:
        """The full name of a module that is imported with so many leading dots."""
        here = f"{self.name}.__init__" if self.is_package else self.name
        package = here.split(".")[:-level]
        return ".".join([*package, module] if module else package)

    def _define(self, node: ast.AST) -> None:
        match node:
            case ast.Import() | ast.ImportFrom():
                self._define_imports(node)
            case ast.FunctionDef() | ast.AsyncFunctionDef():
                self._define_function(Function(self, node))
            case ast.ClassDef():
                self.symbols[node.name] = self._define_class(node)
            case ast.stmt():
                self._define_variables(node)

    def _define_imports(self, node: ast.Import | ast.ImportFrom) -> None:
        if isinstance(node, ast.Import):
            self.imported.update(alias.name for alias in node.names)
        for name, target in self.imports_of(node):
            self.imported.add(f"{target.module}.{target.name}" if target.name else target.module)
            if name == "*":
                self.stars.append(target)
            else:
                self.symbols.setdefault(name, target)  # it wins over a fallback in an `except`

    def _define_function(self, function: Function) -> None:
        self.functions.append(function)
        if not isinstance(self.symbols.get(function.node.name), Import):
            self.symbols[function.node.name] = function

    def _define_variables(self, node: ast.stmt) -> None:
        for target in targets_of(node):
            if isinstance(target, ast.Name):
                variable = self.symbols.setdefault(target.id, Variable(self, target.id))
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
        if not method.is_bound:
            return
        instance = method.parameters[0].arg
        for node in statements(method.node.body):
            for target in targets_of(node):
                match target:
                    case ast.Attribute(value=ast.Name(id=holder)) if holder == instance:
                        assert isinstance(node, ast.stmt)
                        owner.assignments.setdefault(target.attr, []).append((node, method))


# A string is the full name of something outside the program.
Symbol: TypeAlias = Module | Function | Class | Variable | str
Owner: TypeAlias = Module | Class | Function  # of a body
