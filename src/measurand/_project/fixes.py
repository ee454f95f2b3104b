"""Proves a fix before it is offered: the edited text must parse, and to the tree that was meant."""

import ast
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

from measurand._project.documents import Document, tree_of
from measurand._reports.report import Edit, Fix, Position

_BRACKETS = re.compile(r"(?:[()\s\\]|#.*+)*+")
_parsed = lru_cache(maxsize=1)(tree_of)


def proved(document: Document, draft: Fix) -> Fix:
    """The plugin's draft as a fix, or nothing.

    Its last edit has the range of an expression, and calls that `value`. Any other adds imports.
    """
    *imports, (start, end, code) = draft
    before, _, after = code.partition("value")
    with suppress(SyntaxError):  # mypy may parse what this Python cannot
        if edits := around(document, _parsed(document.text), (start, end), before, after):
            return (*imports, *edits)
    return ()


def around(
    document: Document, tree: ast.Module, span: tuple[Position, Position], before: str, after: str
) -> Fix:
    """The edits that put these texts around an expression, with the brackets that it then needs.

    mypy's span may lack brackets at its ends, as in `x1 - x0) / t`. An `after` that starts with a
    colon is an annotation. Empty if no edit is safe.
    """
    with suppress(RecursionError):
        path = _path_to(document, tree, *span)
        if len(path) < 2 or any(isinstance(node, ast.JoinedStr) for node in path[:-1]):
            return ()  # in an f-string, quotes and columns are not safe
        start, end = _span(document, path[-1])
        if _BRACKETS.fullmatch(
            f"{_text(document, start, span[0])}\n{_text(document, span[1], end)}"
        ):
            return _wrapped(document, path, before, after)
    return ()


def _wrapped(document: Document, path: Sequence[ast.AST], before: str, after: str) -> Fix:
    """`path` leads from the module to the expression."""
    *_, parent, node = path
    start, end = _span(document, node)
    first, last = _lines_to_parse(document, path)
    head, tail = _text(document, (first, 0), start), _text(document, end, (last + 1, 0))
    value = _text(document, start, end)

    def tree_with(opening: str, closing: str) -> str | None:
        return _dump(f"{head}{opening}{value}{closing}{tail}")

    if after.startswith(":"):
        is_target = isinstance(parent, ast.Assign) and parent.targets == [node]
        return (Edit(end, end, after),) if is_target and tree_with("", after) else ()
    is_read = isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
    # With brackets inside and outside, no operator can take a part of it for its own operand.
    meant = tree_with(f"({before}(", f"){after})")
    if not meant or not is_read or (isinstance(parent, ast.keyword) and parent.arg == "out"):
        return ()
    for opening, closing in (
        (before, after),
        (f"({before}", f"{after})"),
        (f"{before}(", f"){after}"),
        (f"({before}(", f"){after})"),
    ):
        if tree_with(opening, closing) == meant:
            break
    return tuple(Edit(at, at, text) for at, text in ((start, opening), (end, closing)) if text)


def _path_to(document: Document, node: ast.AST, start: Position, end: Position) -> list[ast.AST]:
    """The nodes from this one down to the smallest expression that covers the span, if any does."""
    if hasattr(node, "lineno"):
        first, last = _span(document, node)
        if start < first or last < end:
            return []
    for child in ast.iter_child_nodes(node):
        if path := _path_to(document, child, start, end):
            return [node, *path]
    return [node] if isinstance(node, ast.expr) else []


def _lines_to_parse(document: Document, path: Sequence[ast.AST]) -> tuple[int, int]:
    """Those of the innermost statement that parses alone, as an `elif` does not."""
    for node in reversed(path):
        if isinstance(node, ast.stmt):
            (first, _), (last, _) = _span(document, node)
            if _dump(_text(document, (first, 0), (last + 1, 0))):
                return first, last
    return 1, len(document.lines)


def _dump(code: str) -> str | None:
    """The tree of some statements, which may be indented. None if they do not parse."""
    try:
        return ast.dump(tree_of(f"if 1:\n{code}" if code[:1] in " \t" else code))
    except SyntaxError:
        return None


def _span(document: Document, node: ast.AST) -> tuple[Position, Position]:
    place = vars(node)
    start = document.position(place["lineno"], place["col_offset"])
    if decorators := place.get("decorator_list"):
        start = (decorators[0].lineno, 0)
    return start, document.position(place["end_lineno"], place["end_col_offset"])


def _text(document: Document, start: Position, end: Position) -> str:
    lines = [document.line(number) for number in range(start[0], end[0] + 1)]
    lines[-1] = lines[-1][: end[1]]
    lines[0] = lines[0][start[1] :]
    return "\n".join(lines)
