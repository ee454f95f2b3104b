"""The names that new annotations use, and the lines that bring them in without a clash."""

import ast
import itertools
import re
import sys
from collections import Counter
from collections.abc import Callable, Collection
from enum import IntEnum

from measurand._annotate.aliases import Alias, Holds, alias_in
from measurand._annotate.text import Text
from measurand._scan.program import Import

_VARIABLES = "UVW"
_VALUE = "_Value"


class Section(IntEnum):
    """As isort orders them."""

    STANDARD = 1
    INSTALLED = 2
    OWN = 3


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


class Imports:
    """`shared` are names that `import *` could carry into this module, or out of it. `is_own` tells
    the project's modules.
    """

    def __init__(
        self, text: Text, shared: Collection[str], is_own: Callable[[str], bool], limit: int
    ) -> None:
        self._text, self._shared, self._is_own, self._limit = text, shared, is_own, limit
        tree = text.source.tree
        self._stored, read = _names_in(tree)
        self._bound = self._stored + Counter(dict.fromkeys(read - self._stored.keys(), 2))
        self._leading = list(itertools.takewhile(_may_lead, tree.body))
        self._names: dict[Import, str] = {}
        self._new: dict[str, list[str]] = {}  # for each module, what to import from it
        self._for_checkers: dict[str, list[str]] = {}
        self._aliases = dict(filter(None, map(alias_in, self._leading)))
        self._variables = dict(filter(None, map(_variable_in, self._leading)))
        self._definitions: list[str] = []
        for node in (one for one in self._leading if isinstance(one, ast.ImportFrom)):
            for one in (one for one in node.names if self._bound[one.asname or one.name] == 1):
                self._names[Import(_module_of(node), one.name)] = one.asname or one.name
        stars = (
            one
            for one in self._leading
            if isinstance(one, ast.ImportFrom) and one.names[0].name == "*"
        )
        self._has_all_of_typing = [_module_of(one) for one in stars][-1:] == ["typing"]
        self._at_run_time = set(self._names.values())

    def name(self, module: str, name: str, *, for_checkers: bool = False) -> str:
        wanted = Import(module, name)
        if module == "typing" and self._has_all_of_typing and name not in self._stored:
            return name
        if wanted not in self._names:
            own = self._names[wanted] = self._unused(name)
            listed = (self._for_checkers if for_checkers else self._new).setdefault(module, [])
            listed.append(name if own == name else f"{name} as {own}")
        return self._names[wanted]

    def has_at_run_time(self, name: str) -> bool:
        """Whether one of the imports at the top gives it."""
        return name in self._at_run_time

    def unit_variable(self, index: int) -> str:
        return self._variable(
            f"_{_VARIABLES[index]}", lambda: f", bound={self.name('measurand', 'Unit')}"
        )

    def _variable(self, usual: str, bound: Callable[[], str]) -> str:
        if usual not in self._variables:
            name = self._variables[usual] = self._unused(usual)
            self._definitions.append(
                f'{name} = {self.name("typing", "TypeVar")}("{name}"{bound()})'
            )
        return self._variables[usual]

    def alias(self, alias: Alias, usual: str) -> str:
        """Defines it in this module."""
        if alias not in self._aliases:
            name = self._aliases[alias] = self._unused(usual)
            meaning = self._meaning(alias)
            self._definitions.append(f"{name}: {self.name('typing', 'TypeAlias')} = {meaning}")
        return self._aliases[alias]

    def _meaning(self, alias: Alias) -> str:
        unit = alias.unit and f'{self.name("typing", "Literal")}["{alias.unit}"]'
        arguments = [unit or self.name("typing", "Any")]
        if alias.holds is Holds.ANY:
            arguments.append(self.name("typing", "Any"))
        elif alias.holds is Holds.GIVEN:
            arguments.append(self._variable(_VALUE, str))
        return f"{self.name('measurand', 'Quantity')}[{', '.join(arguments)}]"

    def _unused(self, name: str) -> str:
        numbered = (f"_{name.lstrip('_')}{number}" for number in itertools.count(2))
        candidates = itertools.chain((name, f"_{name.lstrip('_')}"), numbered)
        chosen = next(one for one in candidates if not self._bound[one] and one not in self._shared)
        self._bound[chosen] += 1
        return chosen

    @property
    def first_free_line(self) -> int:
        """From which on the new names can be used."""
        return self._line_after(self._leading[-1]) if self._leading else self._first_line_of_code()

    def write(self) -> None:
        guard = self.name("typing", "TYPE_CHECKING") if self._for_checkers else ""
        imports = [one for one in self._leading if isinstance(one, (ast.Import, ast.ImportFrom))]
        groups: dict[int, list[tuple[Section, str]]] = {}  # by how many imports come before them
        for module in sorted(self._new, key=lambda one: (self._section(one), one)):
            if not self._merge(module, imports):
                section = self._section(module)
                before = [
                    n
                    for n, one in enumerate(imports, 1)
                    if self._section(_module_of(one)) <= section
                ]
                line = self._statement(module, self._new[module])
                groups.setdefault(max(before, default=0), []).append((section, line))
        ending = [f"if {guard}:"] * bool(guard)
        ending += (
            self._statement(*one, indent="    ") for one in sorted(self._for_checkers.items())
        )
        ending += [""] * bool(ending and self._definitions)
        ending += sorted(self._definitions, key=lambda line: (": " in line, line.partition(":")[0]))
        self._insert(imports, groups, ending)

    def _insert(
        self,
        imports: list[ast.Import | ast.ImportFrom],
        groups: dict[int, list[tuple[Section, str]]],
        ending: list[str],
    ) -> None:
        """With an empty line wherever the section changes."""
        text, sections = self._text, [self._section(_module_of(one)) for one in imports]
        has_gap = not self._leading  # above the place for the first line
        for count, group in sorted(groups.items()):
            lines, last = [], sections[count - 1] if count else None if imports or has_gap else 0
            for section, line in group:
                lines += [""] * (last not in (None, section)) + [line]
                last = section
            if not count and imports:
                place, lines = self._line_above(imports[0]), [*lines, ""]
            else:
                place = self._line_after(imports[count - 1]) if count else self.first_free_line
            text.insert(self._start_of(place), "".join(f"{line}\n" for line in lines))
        follows_alias = self._leading and (
            alias_in(self._leading[-1]) or _variable_in(self._leading[-1])
        )
        lines = [""] * (not follows_alias) + ending if ending else []
        if not self._leading and (groups or ending) and text.source.tree.body:
            lines += [""] * (1 + hasattr(text.source.tree.body[0], "decorator_list"))
        text.insert(self._start_of(self.first_free_line), "".join(f"{line}\n" for line in lines))

    def _start_of(self, line: int) -> int:
        """The last line may have no end yet."""
        text = self._text
        if line > len(text.source.lines) and not any(
            end == len(text.source.text) for _, end, _ in text.edits
        ):
            text.insert(text.at(line), "\n")
        return text.at(line)

    def _merge(self, module: str, imports: list[ast.Import | ast.ImportFrom]) -> bool:
        """Into an import from that module that is there already, if it has no comment to lose."""
        for node in (one for one in imports if isinstance(one, ast.ImportFrom)):
            start, end = self._text.span(node)
            is_plain = "#" not in self._text.between(start, end) and node.names[0].name != "*"
            if _module_of(node) == module and is_plain and not node.col_offset:
                names = [*map(ast.unparse, node.names), *self._new[module]]
                self._text.replace(start, end, self._statement(module, names))
                return True
        return False

    def _statement(self, module: str, names: list[str], indent: str = "") -> str:
        names = sorted(
            names, key=lambda one: (not one.isupper(), not one[0].isupper(), one.lower())
        )
        line = f"{indent}from {module} import {', '.join(names)}"
        listed = "".join(f"{indent}    {name},\n" for name in names)
        return (
            line
            if len(line) <= self._limit
            else f"{indent}from {module} import (\n{listed}{indent})"
        )

    def _section(self, module: str) -> Section:
        if module.startswith(".") or self._is_own(module):
            return Section.OWN
        is_standard = module.partition(".")[0] in sys.stdlib_module_names
        return Section.STANDARD if is_standard else Section.INSTALLED

    def _line_after(self, node: ast.stmt) -> int:
        end = node.end_lineno or node.lineno
        for other in self._text.source.tree.body:
            end = (
                max(end, other.end_lineno or end) if other.lineno <= end else end
            )  # after a semicolon
        return end + 1

    def _line_above(self, node: ast.stmt) -> int:
        return self._line_after(node) if node.col_offset else node.lineno

    def _first_line_of_code(self) -> int:
        """With the comments that belong to it, but not those that open the file."""
        source = self._text.source
        first = source.tree.body[0]
        line = min(node.lineno for node in (first, *getattr(first, "decorator_list", ())))
        start = line
        while start > 1 and source.lines[start - 2].startswith("#"):
            start -= 1
        return start if start > 1 else line


def _module_of(node: ast.Import | ast.ImportFrom) -> str:
    return (
        node.names[0].name
        if isinstance(node, ast.Import)
        else "." * node.level + (node.module or "")
    )


def _may_lead(node: ast.stmt) -> bool:
    """The docstring, imports, and what an earlier run has defined."""
    is_text = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    is_guard = isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")
    is_import = isinstance(node, (ast.Import, ast.ImportFrom))
    return is_text or is_guard or is_import or bool(alias_in(node) or _variable_in(node))


def _variable_in(node: ast.stmt) -> tuple[str, str] | None:
    """For a type variable of ours, its usual name and the one that it has."""
    is_call = isinstance(node, ast.Assign) and isinstance(node.value, ast.Call)
    pattern = rf"((_[{_VARIABLES}]|{_VALUE})\d*) = \w*TypeVar\d*\('\w+'(, bound=_?Unit\d*)?\)"
    found = re.fullmatch(pattern, ast.unparse(node)) if is_call else None
    return (found[2], found[1]) if found and bool(found[3]) != (found[2] == _VALUE) else None
