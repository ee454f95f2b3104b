"""Where in a module a unit is shown, and in what words. Each engine only says what the unit is."""

import ast
from collections.abc import Callable, Iterator
from functools import cache

from measurand._algebra.unit import ONE, Unit
from measurand._catalogue import display, sizes
from measurand._catalogue.naming import Names
from measurand._project.project import absolute
from measurand._reports.report import Position
from measurand._reports.units import FoundUnit
from measurand._scan.sources import Source
from measurand._server.messages import UnitSpan

Node = ast.expr | ast.arg
_SHOWN = (ast.Name, ast.Attribute, ast.arg, ast.Call, ast.BinOp)
_SUMS = (ast.Add, ast.Sub)
_LONGEST_SUBJECT = 60


class Spans:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._described = cache(self._describe)

    def of(self, source: Source, unit_of: Callable[[Node], FoundUnit | None]) -> Iterator[UnitSpan]:
        nodes = list(ast.walk(source.tree))
        declared = {node.target for node in nodes if type(node) is ast.AnnAssign}
        callees = {node.func for node in nodes if type(node) is ast.Call}
        updates = (node for node in nodes if type(node) is ast.AugAssign)
        kept = {node.target for node in updates if isinstance(node.op, _SUMS)}  # in their unit
        worded = cache(self._worded)
        for node in nodes:
            if not isinstance(node, _SHOWN) or node in callees:
                continue
            if (found := unit_of(node)) and (place := _hover_place(node, source)):
                label, details = worded(found.name, found.unit, found.possible)
                label += "?" if found.is_doubtful else ""
                hint = "" if node in kept else _hint(label, found, node, source, node in declared)
                yield UnitSpan(*place, _subject(node, source), label, details, found.stated, hint)

    def _worded(
        self, name: str, unit: Unit, possible: tuple[Unit, ...]
    ) -> tuple[str, tuple[str, ...]]:
        """A label is never more certain than the engine is."""
        names = [name if other == unit else display.shown(other, self._names) for other in possible]
        details = tuple(map(self._described, names, possible))
        if possible != (unit,):
            details += (f"It was in {name} before a number scaled it",)
        return " or ".join(names) or f"{name}, rescaled", details

    def _describe(self, name: str, unit: Unit) -> str:
        if unit == ONE:
            return "An angle in radians, which is a plain number"
        rows = sizes.described(unit, self._names)
        kind = self._names.dimension(unit) or ""
        is_base = name == self._names.in_base_units(unit)
        size = "in SI base units" if is_base else f"1 {name} = {rows['size']}"
        zero = f"; its zero is at {rows['zero']}" if "zero" in rows else ""
        return f"{kind[:1].upper()}{kind[1:]}, {size}{zero}".removeprefix(", ")


def _hover_place(node: ast.AST, source: Source) -> tuple[int, int, int] | None:
    """A line and two columns. No two expressions get the same characters."""
    match node:
        case ast.Name(id=name) | ast.Attribute(attr=name):
            line, end = _end(node, source)
            return line, end - len(name), end
        case ast.arg(arg=name):
            start = source.column(node.lineno, node.col_offset)
            return node.lineno, start, start + len(name)
        case ast.Call(func=ast.Name() | ast.Attribute() as function):
            return _hover_place(function, source)
        case ast.BinOp(left=left, right=right) if left.end_lineno == right.lineno:
            line, start = _end(left, source)
            return line, start, source.column(line, right.col_offset)
    return None


def _end(node: ast.expr, source: Source) -> Position:
    return source.position(node.end_lineno or node.lineno, node.end_col_offset or 0)


def _subject(node: Node, source: Source) -> str:
    text = node.arg if isinstance(node, ast.arg) else " ".join(source.segment(node).split())
    return text if len(text) <= _LONGEST_SUBJECT else f"{text[: _LONGEST_SUBJECT - 1]}…"


def _hint(label: str, found: FoundUnit, node: Node, source: Source, is_declared: bool) -> str:
    """The text to show after an assigned name. Empty where the code says as much already."""
    if not _is_assigned(node) or found.is_guess or _is_written(found, node, source, is_declared):
        return ""
    return f" [{label}]" if is_declared else f": {label}"


def _is_assigned(node: Node) -> bool:
    return isinstance(getattr(node, "ctx", None), ast.Store)


def _is_written(found: FoundUnit, node: Node, source: Source, is_declared: bool) -> bool:
    """mypy has a unit from an annotation, and the scanner from a statement on that very name."""
    if not found.stated:
        return is_declared
    name = getattr(node, "id", None) or getattr(node, "attr", "")
    place, text = found.stated[0]
    is_here = place.line == node.lineno and place.path == absolute(source.path)
    return len(found.stated) == 1 and is_here and f'"{name}"' in text
