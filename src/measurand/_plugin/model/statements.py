"""The statements of a function or a module."""

from collections.abc import Iterator, Sequence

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
FUNCTIONS = (FuncDef, Decorator, OverloadedFuncDef)


def blocks(statement: Statement) -> list[Block]:
    """The blocks directly within it, other than a function's."""
    found = []
    for field in _BLOCKS.get(type(statement), ()):
        inner = getattr(statement, field)
        found += inner if isinstance(inner, list) else [inner]
    return [block for block in found if block and not block.is_unreachable]


def functions(statement: Statement) -> list[tuple[FuncDef, list[Expression]]]:
    """The functions that a statement defines, each with its decorators."""
    if type(statement) is FuncDef:
        return [(statement, [])]
    if type(statement) is Decorator:
        return [(statement.func, statement.original_decorators)]
    if type(statement) is OverloadedFuncDef:
        parts = dict.fromkeys(filter(None, [*statement.items, statement.impl]))
        return [found for part in parts for found in functions(part)]
    return []


def walk(body: Sequence[Statement], *, into_functions: bool) -> Iterator[Statement]:
    for statement in body:
        yield statement
        if type(statement) in _BLOCKS:
            for block in blocks(statement):
                yield from walk(block.body, into_functions=into_functions)
        elif into_functions and type(statement) in FUNCTIONS:
            for function, _ in functions(statement):
                yield from walk(function.body.body, into_functions=True)


def own_expressions(statement: Statement) -> list[Expression]:
    """Those in it, other than in its blocks and its functions."""
    if type(statement) in FUNCTIONS:
        return []
    if type(statement) not in _BLOCKS:
        return internals.get_subexpressions(statement)
    parts = (
        getattr(statement, field, None) for field in ("expr", "subject", "guards", "decorators")
    )
    roots = (root for part in parts for root in (part if isinstance(part, list) else [part]))
    return [inner for root in roots if root for inner in internals.get_subexpressions(root)]


def start(node: Context) -> Position:
    return node.line, node.column


def end(node: Context) -> Position:
    return node.end_line or node.line, node.end_column or node.column
