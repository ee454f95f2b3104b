"""The statements of a function or a module."""

from collections.abc import Sequence
from typing import Any

from mypy.nodes import (
    Block,
    ClassDef,
    Context,
    Decorator,
    Expression,
    ForStmt,
    FuncDef,
    IfStmt,
    MatchStmt,
    OverloadedFuncDef,
    Statement,
    TryStmt,
    WhileStmt,
    WithStmt,
)

from measurand._plugin import internals
from measurand._reports.report import Position

_BLOCKS = {
    IfStmt: ("body", "else_body"),
    ForStmt: ("body", "else_body"),
    WhileStmt: ("body", "else_body"),
    WithStmt: ("body",),
    TryStmt: ("body", "handlers", "else_body", "finally_body"),
    MatchStmt: ("bodies",),
    ClassDef: ("defs",),
}
_HEADS = ("expr", "index", "target", "types", "subject", "guards", "decorators")
FUNCTIONS = (FuncDef, Decorator, OverloadedFuncDef)


def blocks(statement: Statement) -> list[Block]:
    """The reachable blocks directly within it, other than a function's."""
    fields = _BLOCKS.get(type(statement))
    if fields is None:
        return []
    return [block for block in parts(statement, fields) if not block.is_unreachable]


def functions(statement: Statement) -> list[tuple[FuncDef, list[Expression]]]:
    """The functions that a statement defines, each with its decorators."""
    if type(statement) is FuncDef:
        return [(statement, [])]
    if type(statement) is Decorator:
        return [(statement.func, statement.original_decorators)]
    if type(statement) is OverloadedFuncDef:
        variants = dict.fromkeys(filter(None, [*statement.items, statement.impl]))
        return [defined for variant in variants for defined in functions(variant)]
    return []


def walk(body: Sequence[Statement], *, into_functions: bool) -> list[Statement]:
    found = []
    for statement in body:
        found.append(statement)
        if type(statement) in _BLOCKS:
            for block in blocks(statement):
                found += walk(block.body, into_functions=into_functions)
        elif into_functions and type(statement) in FUNCTIONS:
            for function, _ in functions(statement):
                found += walk(function.body.body, into_functions=True)
    return found


def own_expressions(statement: Statement) -> list[Expression]:
    """The expressions in a statement, other than those in its blocks and its functions."""
    if type(statement) in FUNCTIONS:
        return []
    if type(statement) not in _BLOCKS:
        return internals.get_subexpressions(statement)
    heads = parts(statement, _HEADS)
    if type(statement) is ClassDef:
        heads += statement.keywords.values()
    return [inner for head in heads for inner in internals.get_subexpressions(head)]


def parts(node: Context, fields: Sequence[str]) -> list[Any]:
    """The nodes in those of these fields that it has. A field holds a node, a list or None."""
    children: list[Any] = []
    for field in fields:
        held = getattr(node, field, None)
        children += held if isinstance(held, list) else [held]
    return [child for child in children if child]


def start(node: Context) -> Position:
    return node.line, node.column


def end(node: Context) -> Position:
    return node.end_line or node.line, node.end_column or node.column
