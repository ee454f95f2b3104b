"""The names that new annotations use in one module: imported or defined, and free of clashes."""

import ast
import itertools
import re
from collections import Counter
from collections.abc import Collection

from measurand._annotate.writing.aliases import Alias, Holds, alias_in
from measurand._scan.definitions import Import

_VARIABLES = "UVW"
_VALUE = "_Value"
_TYPE_VARIABLE = re.compile(
    rf"(?P<name>(?P<usual>_[{_VARIABLES}]|{_VALUE})\d*)"
    r" = \w*TypeVar\d*\('\w+'(?P<bound>, bound=_?Unit\d*)?\)"
)


class Namespace:
    """`shared` are names that `import *` could carry into this module, or out of it."""

    def __init__(self, tree: ast.Module, shared: Collection[str]) -> None:
        self._shared = shared
        self._bound, read = _names_in(tree)
        self._taken = {*self._bound, *read}
        self.leading = list(itertools.takewhile(_may_lead, tree.body))
        self._aliases = dict(filter(None, map(alias_in, self.leading)))
        self._variables = dict(filter(None, map(_variable_in, self.leading)))
        imports = [node for node in self.leading if isinstance(node, ast.ImportFrom)]
        self._imported = {
            Import(module_of(node), alias.name): alias.asname or alias.name
            for node in imports
            for alias in node.names
            if self._bound[alias.asname or alias.name] == 1
        }
        self._at_run_time = set(self._imported.values())
        stars = [module_of(node) for node in imports if node.names[0].name == "*"]
        self._has_all_of_typing = stars[-1:] == ["typing"]
        # What is to be added: for each module, the names to import from it.
        self.new: dict[str, list[str]] = {}
        self.for_checkers: dict[str, list[str]] = {}
        self.definitions: list[str] = []

    def imported(self, module: str, name: str, *, for_checkers: bool = False) -> str:
        """The name that it has here. With `for_checkers`, it need not exist at run time."""
        if module == "typing" and self._has_all_of_typing and name not in self._bound:
            return name
        wanted = Import(module, name)
        if wanted not in self._imported:
            local = self._imported[wanted] = self._unused(name)
            listed = (self.for_checkers if for_checkers else self.new).setdefault(module, [])
            listed.append(name if local == name else f"{name} as {local}")
        return self._imported[wanted]

    def has_at_run_time(self, name: str) -> bool:
        """Whether one of the imports at the top gives it."""
        return name in self._at_run_time

    def unit_variable(self, index: int) -> str:
        return self._variable(f"_{_VARIABLES[index]}")

    def _variable(self, usual: str) -> str:
        if usual not in self._variables:
            name = self._variables[usual] = self._unused(usual)
            maker = self.imported("typing", "TypeVar")
            bound = "" if usual == _VALUE else f", bound={self.imported('measurand', 'Unit')}"
            self.definitions.append(f'{name} = {maker}("{name}"{bound})')
        return self._variables[usual]

    def defined(self, alias: Alias, usual: str) -> str:
        """The name of an alias that this module defines, which is `usual` if that is free."""
        if alias not in self._aliases:
            name = self._aliases[alias] = self._unused(usual)
            meaning = self._meaning(alias)
            self.definitions.append(f"{name}: {self.imported('typing', 'TypeAlias')} = {meaning}")
        return self._aliases[alias]

    def _meaning(self, alias: Alias) -> str:
        unit = alias.unit and f'{self.imported("typing", "Literal")}["{alias.unit}"]'
        arguments = [unit or self.imported("typing", "Any")]
        if alias.holds is Holds.ANY:
            arguments.append(self.imported("typing", "Any"))
        elif alias.holds is Holds.GIVEN:
            arguments.append(self._variable(_VALUE))
        return f"{self.imported('measurand', 'Quantity')}[{', '.join(arguments)}]"

    def _unused(self, usual: str) -> str:
        private = f"_{usual.lstrip('_')}"
        numbered = (f"{private}{number}" for number in itertools.count(2))
        candidates = itertools.chain((usual, private), numbered)
        chosen = next(n for n in candidates if n not in self._taken and n not in self._shared)
        self._taken.add(chosen)
        return chosen


def module_of(node: ast.Import | ast.ImportFrom) -> str:
    if isinstance(node, ast.Import):
        return node.names[0].name
    return "." * node.level + (node.module or "")


def is_definition(node: ast.stmt) -> bool:
    """Whether it is an alias or a type variable, as an earlier run has written them."""
    return bool(alias_in(node) or _variable_in(node))


def _names_in(tree: ast.Module) -> tuple[Counter[str], set[str]]:
    """How often each name is given a value, in any scope, and those that are read."""
    bound: Counter[str] = Counter()
    read = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            read.add(node.id)
        elif isinstance(node, ast.alias):
            bound[(node.asname or node.name).partition(".")[0]] += 1
        elif isinstance(name := getattr(node, "id", None) or getattr(node, "name", None), str):
            bound[name] += 1
        elif isinstance(node, ast.arg):
            bound[node.arg] += 1
    return bound, read


def _may_lead(node: ast.stmt) -> bool:
    """The docstring, imports, and what an earlier run has defined."""
    match node:
        case ast.Import() | ast.ImportFrom() | ast.Expr(value=ast.Constant()):
            return True
        case ast.If(test=test):
            return ast.unparse(test).endswith("TYPE_CHECKING")
    return is_definition(node)


def _variable_in(node: ast.stmt) -> tuple[str, str] | None:
    """For a type variable of ours, its usual name and the one that it has."""
    is_call = isinstance(node, ast.Assign) and isinstance(node.value, ast.Call)
    match = _TYPE_VARIABLE.fullmatch(ast.unparse(node)) if is_call else None
    if match is None or bool(match["bound"]) == (match["usual"] == _VALUE):
        return None
    return match["usual"], match["name"]
