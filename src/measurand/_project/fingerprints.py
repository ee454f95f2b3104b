"""Identifies a statement by its syntax tree, which no formatter changes.

Baselines store these, so a statement must get the same one from every release, on every Python.
That is why neither `ast.dump` nor `ast.unparse` will do.
"""

import ast
import hashlib
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache

_BLOCKS = ("body", "handlers", "cases", "orelse", "finalbody")
_OF_STYLE = ("kind", "type_comment")  # the `u` before a string, and a comment
_LENGTH = 16

_Statement = ast.stmt | ast.ExceptHandler | ast.match_case


class Fingerprints:
    """Of a compound statement, only the header counts."""

    def __init__(self, tree: ast.Module) -> None:
        self._statements = sorted(_statements(tree), key=_start)
        self._of = cache(_fingerprint)

    def at(self, line: int, offset: int) -> str:
        """That of the statement at this place, whose `offset` counts bytes. Empty if none."""
        begun = bisect_right(self._statements, (line, offset), key=_start)
        return self._of(self._statements[begun - 1]) if begun else ""


def _statements(tree: ast.Module) -> Iterator[_Statement]:
    waiting: list[_Statement] = [*tree.body]
    while waiting:
        yield (statement := waiting.pop())
        waiting += (inner for block in _BLOCKS for inner in getattr(statement, block, ()))


def _start(statement: _Statement) -> tuple[int, int]:
    if isinstance(statement, ast.match_case):
        return statement.pattern.lineno, 0
    if decorators := getattr(statement, "decorator_list", None):
        return decorators[0].lineno, 0
    return statement.lineno, statement.col_offset


def _fingerprint(statement: _Statement) -> str:
    """A function's name is left out, so that it may be renamed."""
    words: list[str] = []
    waiting: list[object] = [statement]  # a long sum nests too deeply for recursion
    while waiting:
        match item := waiting.pop():
            case ast.AST():
                fields = _fields(item, (*_BLOCKS, "name") if item is statement else ())
                words.append(f"{type(item).__name__}({','.join(fields)})")
                waiting += fields.values()
            case list():
                words.append(f"[{len(item)}]")
                waiting += item
            case _:
                words.append(hex(item) if type(item) is int else ascii(item))
    return hashlib.sha256(" ".join(words).encode()).hexdigest()[:_LENGTH]


def _fields(node: ast.AST, left_out: tuple[str, ...]) -> dict[str, object]:
    """Without what is empty, which is where one Python's tree differs from another's."""
    if isinstance(node, ast.JoinedStr):
        return {"values": [part for part in node.values if getattr(part, "value", None) != ""]}
    return {
        name: value
        for name, value in sorted(ast.iter_fields(node))
        if name not in (*left_out, *_OF_STYLE) and value not in (None, [])
    }
