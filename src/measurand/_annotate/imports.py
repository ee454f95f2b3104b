"""The names that new annotations use, and the lines that bring them in without a clash."""

import ast
import itertools
import re
from collections import Counter
from collections.abc import Collection

from measurand._scan.program import Import, Module

_VARIABLES = "UVW"
_WIDTH = 88


def bound_names(tree: ast.Module) -> Counter[str]:
    """How often each name is given a value, in any scope. One that is only read counts twice."""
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
    return bound + Counter(dict.fromkeys(read - bound.keys(), 2))


class Imports:
    def __init__(self, module: Module, shared: Collection[str]) -> None:
        """`shared` are names that `import *` could carry into this module, or out of it."""
        self._module = module
        self._bound = bound_names(module.source.tree)
        self._shared = shared
        self._leading = _leading(module.source.tree)
        self._names: dict[Import, str] = {}
        self._new: dict[Import, str] = {}
        self._variables: list[str] = []
        self._new_variables: list[str] = []
        for node in self._leading:
            if isinstance(node, ast.ImportFrom):
                pairs = module.imports_of(node)
                self._names.update((one, name) for name, one in pairs if self._bound[name] == 1)
            elif isinstance(node, ast.Assign) and _is_unit_variable(node):
                self._variables.append(ast.unparse(node.targets[0]))

    def name(self, module: str, name: str) -> str:
        wanted = Import(module, name)
        if wanted not in self._names:
            self._names[wanted] = self._new[wanted] = self._unused(name)
        return self._names[wanted]

    def variable(self, index: int) -> str:
        while len(self._variables) <= index:
            self._variables.append(self._unused(f"_{_VARIABLES[len(self._variables)]}"))
            self._new_variables.append(self._variables[-1])
        return self._variables[index]

    def _unused(self, name: str) -> str:
        numbered = (f"_{name.lstrip('_')}{number}" for number in itertools.count(2))
        candidates = itertools.chain((name, f"_{name.lstrip('_')}"), numbered)
        chosen = next(one for one in candidates if not self._bound[one] and one not in self._shared)
        self._bound[chosen] += 1
        return chosen

    def insertion(self) -> tuple[int, list[str]]:
        """The new lines, and the number of the line that they go before."""
        definitions = []
        for name in self._new_variables:
            maker, bound = self.name("typing", "TypeVar"), self.name("measurand", "Unit")
            definitions.append(f'{name} = {maker}("{name}", bound={bound})')
        lines: list[str] = []
        for module in ("typing", "measurand", "measurand.aliases"):
            items = sorted(
                name if one.name == name else f"{one.name} as {name}"
                for one, name in self._new.items()
                if one.module == module
            )
            line = f"from {module} import {', '.join(items)}"
            if len(line) > _WIDTH:
                lines += (f"from {module} import (", *(f"    {item}," for item in items), ")")
            elif items:
                lines.append(line)
        lines += ["", *definitions] if definitions else []
        if self._leading:
            last = self._leading[-1]
            gap = (
                [""]
                if lines and lines[0] and not isinstance(last, (ast.Import, ast.ImportFrom))
                else []
            )
            end = last.end_lineno or last.lineno
            for node in self._module.source.tree.body[len(self._leading) :]:
                end = (node.end_lineno or end) if node.lineno <= end else end  # after a semicolon
            return end + 1, [*gap, *lines]
        return self._first_line_of_code(), [*lines, ""] if lines else []

    def _first_line_of_code(self) -> int:
        """With the comments that belong to it, but not those that open the file."""
        source = self._module.source
        first = source.tree.body[0]
        line = min(node.lineno for node in (first, *getattr(first, "decorator_list", ())))
        start = line
        while start > 1 and source.lines[start - 2].startswith("#"):
            start -= 1
        return start if start > 1 else line


def _leading(tree: ast.Module) -> list[ast.stmt]:
    """The docstring and the imports that open the module."""
    found = []
    for node in tree.body:
        is_text = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if not (
            is_text or isinstance(node, (ast.Import, ast.ImportFrom)) or _is_unit_variable(node)
        ):
            break
        found.append(node)
    return found


def _is_unit_variable(node: ast.stmt) -> bool:
    is_call = isinstance(node, ast.Assign) and isinstance(node.value, ast.Call)
    return is_call and bool(
        re.fullmatch(r"\w+ = \w*TypeVar\d*\('\w+', bound=_?Unit\d*\)", ast.unparse(node))
    )
