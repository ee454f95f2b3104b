"""Writes the imports and definitions that a namespace has gained, where isort would put them."""

import ast
import re
import sys
from collections.abc import Callable, Iterator
from enum import IntEnum

from measurand._annotate.writing.namespace import Namespace, is_definition, module_of
from measurand._annotate.writing.text import Text

_ENCODING = re.compile(r"#.*coding[:=]")


class _Section(IntEnum):
    DOCSTRING = 0
    STANDARD = 1
    INSTALLED = 2
    OWN = 3


class Imports:
    """`is_own` tells the project's modules, and `limit` is the length of a line."""

    def __init__(
        self, text: Text, names: Namespace, is_own: Callable[[str], bool], limit: int
    ) -> None:
        self._text, self._names, self._is_own, self._limit = text, names, is_own, limit
        self._body = text.source.tree.body
        self._existing = [n for n in names.leading if isinstance(n, (ast.Import, ast.ImportFrom))]

    @property
    def first_free_line(self) -> int:
        """From which on the new names can be used."""
        leading = self._names.leading
        return self._line_after(leading[-1]) if leading else self._first_line_of_code()

    def write(self) -> None:
        ending = self._ending()  # first, since it may need one more import
        groups: dict[int, list[str]] = {}  # of modules, by how many imports come before them
        for module in sorted(self._names.new, key=lambda name: (self._section(name), name)):
            if not self._merge(module):
                groups.setdefault(self._position(module), []).append(module)
        for position, modules in sorted(groups.items()):
            self._insert_group(position, modules)
        if not self._names.leading and (groups or ending):
            is_function_or_class = hasattr(self._body[0], "decorator_list")
            ending += ["", ""] if is_function_or_class else [""]
        self._insert(self.first_free_line, ending)

    def _ending(self) -> list[str]:
        """What follows the imports: those for checkers alone, and then the definitions."""
        names, lines = self._names, list[str]()
        if names.for_checkers:
            lines += ["", f"if {names.imported('typing', 'TYPE_CHECKING')}:"]
            lines += (self._statement(*pair, "    ") for pair in sorted(names.for_checkers.items()))
        if names.definitions:
            lines += ["", *sorted(names.definitions, key=_variables_first)]
        follows_definition = names.leading and is_definition(names.leading[-1])
        return lines[1:] if follows_definition else lines

    def _position(self, module: str) -> int:
        """After the last import of its section, or of an earlier one."""
        sections = (self._section(module_of(node)) for node in self._existing)
        limit = self._section(module)
        return max((n for n, section in enumerate(sections, 1) if section <= limit), default=0)

    def _insert_group(self, position: int, modules: list[str]) -> None:
        if position:
            above = self._existing[position - 1]
            lines = self._group(modules, after=self._section(module_of(above)))
            self._insert(self._line_after(above), list(lines))
        elif self._existing:
            first = self._existing[0]
            line = self._line_after(first) if first.col_offset else first.lineno
            self._insert(line, [*self._group(modules, after=None), ""])
        else:
            above_it = _Section.DOCSTRING if self._names.leading else None
            self._insert(self.first_free_line, list(self._group(modules, after=above_it)))

    def _group(self, modules: list[str], *, after: _Section | None) -> Iterator[str]:
        """With an empty line wherever the section changes."""
        for module in modules:
            if after not in (None, self._section(module)):
                yield ""
            yield self._statement(module, self._names.new[module])
            after = self._section(module)

    def _insert(self, line: int, lines: list[str]) -> None:
        text, end = self._text, len(self._text.source.text)
        is_unended = line > len(text.source.lines) and all(edit[1] != end for edit in text.edits)
        start = "\n" if is_unended else ""
        text.insert(text.at(line), start + "".join(f"{new}\n" for new in lines))

    def _merge(self, module: str) -> bool:
        """Into an import from that module that is there already, if it has no comment to lose."""
        for node in self._existing:
            if not isinstance(node, ast.ImportFrom) or module_of(node) != module or node.col_offset:
                continue
            start, end = self._text.span(node)
            if "#" not in self._text.between(start, end) and node.names[0].name != "*":
                names = [*map(ast.unparse, node.names), *self._names.new[module]]
                self._text.replace(start, end, self._statement(module, names))
                return True
        return False

    def _statement(self, module: str, names: list[str], indent: str = "") -> str:
        names = sorted(names, key=_constants_then_classes)
        line = f"{indent}from {module} import {', '.join(names)}"
        if len(line) <= self._limit:
            return line
        listed = "".join(f"{indent}    {name},\n" for name in names)
        return f"{indent}from {module} import (\n{listed}{indent})"

    def _section(self, module: str) -> _Section:
        if module.startswith(".") or self._is_own(module):
            return _Section.OWN
        is_standard = module.partition(".")[0] in sys.stdlib_module_names
        return _Section.STANDARD if is_standard else _Section.INSTALLED

    def _line_after(self, node: ast.stmt) -> int:
        """And after what follows it behind a semicolon."""
        end = node.end_lineno or node.lineno
        for other in self._body:
            if other.lineno > end:
                break
            end = max(end, other.end_lineno or end)
        return end + 1

    def _first_line_of_code(self) -> int:
        """With the comments that belong to it, but not those that open the file."""
        first, lines = self._body[0], self._text.source.lines
        start = line = min(node.lineno for node in (first, *getattr(first, "decorator_list", ())))
        while start > 1 and lines[start - 2].startswith("#"):
            start -= 1
        has_encoding = start == 2 and _ENCODING.match(lines[1])  # which must stay where it is
        return line if start == 1 or has_encoding else start


def _variables_first(definition: str) -> tuple[bool, str]:
    return ": " in definition, definition.partition(":")[0]


def _constants_then_classes(name: str) -> tuple[bool, bool, str]:
    return not name.isupper(), not name[0].isupper(), name.lower()
