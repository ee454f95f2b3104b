"""Splits a module into an outline, and the functions whose bodies nothing else can depend on.

mypy checks a whole module after any edit. But while the outline stays the same, what it said of
such a function stands, but for line numbers. So it can be given the module without that body.
"""

import ast
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from measurand._plugin.model.assignments import STORING
from measurand._scan.sources import Source
from measurand._scan.syntax import FunctionNode, statements

_FAR_REACHING = (ast.Global, ast.Import, ast.ImportFrom, ast.Yield, ast.YieldFrom)
_STAND_IN = "assert False"  # mypy tells a stub by `...`, `pass` or `raise`


class Key(NamedTuple):
    """Tells a function again in a later text."""

    scope: str
    text: str


class Part(NamedTuple):
    """A function that stands alone."""

    lines: range  # from `def` on
    body: range
    indent: str
    key: Key


class Outline:
    def __init__(self, source: Source, earlier: "Outline | None") -> None:
        """`earlier` is of another text of the module, and only saves time."""
        self._alone: Container[object] = earlier.parts if earlier else ()
        self._source = source
        self.text = source.text
        found = map(self._part, _functions(source.tree.body))
        self.parts: dict[Key, Part] = {part.key: part for part in found if part}
        self.abridged = self.without(self.parts.values())
        lines = enumerate(self.abridged.split("\n"), 1)
        self._lines = {number: line for number, line in lines if line.strip()}
        self.size = len(self._lines)
        self.key = tuple(self._lines.values())

    def moves_from(self, earlier: "Outline", kept: Iterable[Part]) -> dict[int, int]:
        """The new number of each line of these parts, and of the outline if that is the same."""
        moves = (
            dict(zip(earlier._lines, self._lines, strict=True)) if self.key == earlier.key else {}
        )
        for part in kept:
            moves.update(zip(earlier.parts[part.key].lines, part.lines, strict=True))
        return moves

    def without(self, parts: Iterable[Part]) -> str:
        """The text with their bodies left out, and every other line where it was."""
        lines = list(self._source.lines)
        for part in parts:
            blank = [""] * (len(part.body) - 1)
            lines[part.body.start - 1 : part.body.stop - 1] = [part.indent + _STAND_IN, *blank]
        return "\n".join(lines)

    def _part(self, function: FunctionNode) -> Part | None:
        first, source = function.body[0], self._source
        indent = source.line(first.lineno)[: first.col_offset]
        lines = range(function.lineno, (function.end_lineno or 0) + 1)
        key = Key(source.scope_at(lines[0]), "\n".join(source.lines[lines[0] - 1 : lines[-1]]))
        if indent.strip() or hasattr(first, "decorator_list"):
            return None
        is_alone = key in self._alone or _stands_alone(function)
        return Part(lines, range(first.lineno, lines.stop), indent, key) if is_alone else None


def _functions(body: list[ast.stmt]) -> Iterator[FunctionNode]:
    for node in statements(body):
        if isinstance(node, FunctionNode):
            yield node
        elif isinstance(node, ast.ClassDef):
            yield from _functions(node.body)


def _stands_alone(function: FunctionNode) -> bool:
    """It is no stub, and changes no attribute and no global, whose types or numbers others use."""
    if all(map(_does_nothing, function.body)):
        return False
    nodes = [node for statement in function.body for node in ast.walk(statement)]
    own = {node.arg for node in ast.walk(function.args) if isinstance(node, ast.arg)}
    own |= {
        node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    }
    changed = filter(None, map(_changed_by, nodes))
    is_local = all(isinstance(node, ast.Name) and node.id in own for node in changed)
    return is_local and not any(isinstance(node, _FAR_REACHING) for node in nodes)


def _does_nothing(node: ast.stmt) -> bool:
    is_constant = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return is_constant or isinstance(node, (ast.Pass, ast.Raise))


def _changed_by(node: ast.AST) -> ast.expr | None:
    match node:
        case ast.Attribute(ctx=ast.Store()):
            return node
        case ast.Subscript(ctx=ast.Store(), value=changed) | ast.keyword(arg="out", value=changed):
            return changed
        case ast.Call(func=ast.Attribute(value=changed, attr=method)) if method in STORING:
            return changed
    return None
