"""Small questions about Python's syntax tree."""

import ast
from collections.abc import Iterable, Iterator
from typing import TypeAlias

FunctionNode: TypeAlias = ast.FunctionDef | ast.AsyncFunctionDef

BLOCKS = ("body", "orelse", "finalbody", "handlers", "cases")


def every_statement(tree: ast.AST) -> Iterator[ast.AST]:
    """The tree and every statement in it, also within functions and classes, in no useful order.

    This is much faster than `ast.walk`, which visits the expressions too.
    """
    pending = [tree]
    while pending:
        yield (node := pending.pop())
        if hasattr(node, "body") or isinstance(node, ast.Match):
            pending += [inner for name in BLOCKS for inner in getattr(node, name, ())]


def statements(body: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """The statements of a body and of its blocks, in order.

    A function or a class is given, but not what is in it.
    """
    pending = list(body)[::-1]
    while pending:
        yield (node := pending.pop())
        if not isinstance(node, (FunctionNode, ast.ClassDef, ast.Assign, ast.Expr, ast.Return)):
            pending += [inner for name in BLOCKS for inner in getattr(node, name, ())][::-1]


def targets_of(node: ast.AST) -> Iterator[ast.expr]:
    """The names and attributes that a statement assigns to."""
    pending = list(node.targets) if isinstance(node, ast.Assign) else []
    if isinstance(node, (ast.AnnAssign, ast.AugAssign, ast.For, ast.AsyncFor)):
        pending.append(node.target)
    while pending:
        target = pending.pop()
        if isinstance(target, (ast.Tuple, ast.List)):
            pending += target.elts
        else:
            yield target


def written_to(node: ast.AST) -> list[ast.expr]:
    """What it may change in place. A call whose result is dropped is made for some such effect."""
    match node:
        case ast.Subscript(ctx=ast.Store(), value=target) | ast.AugAssign(target=target):
            return [target]
        case ast.keyword(arg="out", value=target):
            return [target]
        case ast.Expr(ast.Call(ast.Attribute(value=owner), given)):
            return [owner, *given[:1]]
    return []


def unquoted(node: ast.expr) -> ast.expr:
    """An annotation that is written as a string, parsed."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        try:
            return ast.parse(node.value.strip(), mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return node
    return node


def arguments_of(node: ast.Subscript) -> list[ast.expr]:
    """What stands in the brackets: `a` and `b` for `x[a, b]`."""
    return node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]


def last_name(node: ast.expr) -> str:
    """ "sin" for `sin` and for `np.sin`. Empty for any other kind of expression."""
    return node.attr if isinstance(node, ast.Attribute) else getattr(node, "id", "")


def key_of(node: ast.AST) -> str | None:
    """The text of `x` or of `x.y`, under which a body keeps its value. None for all else."""
    if isinstance(node, ast.Attribute):
        return f"{node.value.id}.{node.attr}" if isinstance(node.value, ast.Name) else None
    return node.id if isinstance(node, ast.Name) else None


def key_in(node: ast.Subscript) -> str | None:
    """The string key, "z", of `row["z"]` and of `table.at[index, "z"]`."""
    return text_of((arguments_of(node) or [node])[-1])


def text_of(node: ast.AST | None) -> str | None:
    """The value of a string literal. None for any other node."""
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def is_none(node: ast.AST | None) -> bool:
    """Whether it is the literal `None`."""
    return isinstance(node, ast.Constant) and node.value is None
