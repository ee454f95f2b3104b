"""Small questions about Python's syntax tree."""

import ast
from collections.abc import Iterator

BLOCKS = ("body", "orelse", "finalbody", "handlers", "cases")


def every_statement(tree: ast.AST) -> Iterator[ast.AST]:
    """The tree itself too. This is much faster than a walk through all its expressions."""
    pending = [tree]
    while pending:
        yield (node := pending.pop())
        if hasattr(node, "body") or isinstance(node, ast.Match):
            pending += [inner for name in BLOCKS for inner in getattr(node, name, ())]


def unquoted(node: ast.expr) -> ast.expr:
    """An annotation that is written as a string, parsed."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        try:
            return ast.parse(node.value.strip(), mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return node
    return node


def arguments_of(node: ast.Subscript) -> list[ast.expr]:
    return node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]


def last_name(node: ast.expr) -> str:
    return node.attr if isinstance(node, ast.Attribute) else getattr(node, "id", "")


def key_of(node: ast.AST) -> str | None:
    """`x` or `x.y`."""
    if isinstance(node, ast.Attribute):
        return f"{node.value.id}.{node.attr}" if isinstance(node.value, ast.Name) else None
    return node.id if isinstance(node, ast.Name) else None


def key_in(node: ast.Subscript) -> str | None:
    """Of `row["z"]` and of `table.at[index, "z"]`."""
    return text_of((arguments_of(node) or [node])[-1])


def text_of(node: ast.AST | None) -> str | None:
    """Of a string literal."""
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None
