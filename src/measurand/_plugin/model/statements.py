"""The statements of a function or a module, and the assignments that may reach a name."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mypy.nodes import (
    AssignmentExpr,
    AssignmentStmt,
    Block,
    CallExpr,
    ClassDef,
    Context,
    Decorator,
    DictionaryComprehension,
    Expression,
    ExpressionStmt,
    ForStmt,
    FuncDef,
    GeneratorExpr,
    IfStmt,
    IndexExpr,
    ListExpr,
    MatchStmt,
    MemberExpr,
    NameExpr,
    OperatorAssignmentStmt,
    OpExpr,
    OverloadedFuncDef,
    RefExpr,
    StarExpr,
    Statement,
    TryStmt,
    TupleExpr,
    Var,
    WhileStmt,
    WithStmt,
)
from mypy.types import Type

from measurand._plugin import internals

_BLOCKS = {
    IfStmt: ("body", "else_body"),
    ForStmt: ("body", "else_body"),
    WhileStmt: ("body", "else_body"),
    WithStmt: ("body",),
    TryStmt: ("body", "handlers", "else_body", "finally_body"),
    MatchStmt: ("bodies",),
    ClassDef: ("defs",),
}
_STORING = ("append", "appendleft", "extend", "insert", "add", "setdefault")
FUNCTIONS = (FuncDef, Decorator, OverloadedFuncDef)

Position = tuple[int, int]
_Span = tuple[Position, Position]
_EVERYWHERE: _Span = ((-1, -1), (2**31, 0))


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


class Assignment(NamedTuple):
    """A name gets this value, or an item of it: the items of a container share one unit."""

    value: Expression | None  # None if it cannot be told
    after: Position
    block: _Span
    is_whole: bool = False
    item: int | None = None  # its place, if it is unpacked from the value
    declared: Type | None = None  # by this statement
    alone: NameExpr | None = None  # the target, if an annotation could be put on it


class Assignments:
    """A local variable is found by its node, and any other by its name."""

    def __init__(self, body: Sequence[Statement], expressions: Sequence[Expression] = ()) -> None:
        self._found: dict[Var | str, list[Assignment]] = {}
        self._stores: dict[Var, list[Expression]] = {}
        self._members: dict[str, set[Var]] = {}
        self._loops: list[_Span] = []
        self._add_block(body, _EVERYWHERE)
        for node in expressions:
            if type(node) is AssignmentExpr:
                self._bind(node.target, node.value, end(node), (start(node), end(node)))
            elif type(node) is GeneratorExpr or type(node) is DictionaryComprehension:
                for index, sequence in zip(node.indices, node.sequences, strict=True):
                    self._bind_items(index, sequence, _EVERYWHERE[0], _EVERYWHERE)

    def of(self, key: Var | str) -> list[Assignment]:
        return self._found.get(key, [])

    def stores(self, container: Var) -> list[Expression]:
        """The values that are put into it, as by `append`."""
        return self._stores.get(container, [])

    def is_bound_once(self, variable: Var) -> bool:
        """Nor may an attribute of a class be set on an instance, or again in a subclass."""
        if len(self.of(variable)) != 1:
            return False
        if not variable.info:
            return True
        others = self._members.get(variable.name, set()) - {variable}
        is_overridden = any(variable.info in other.info.mro for other in others)
        return not is_overridden and not self.of(f".{variable.name}")

    def reaching(self, use: NameExpr) -> tuple[list[Assignment], bool]:
        """The assignments that the value may come from, and whether it may predate them all."""
        assert isinstance(use.node, Var)
        place, every = start(use), self.of(use.node)
        earlier = sorted((one for one in every if one.after <= place), key=lambda one: one.after)
        certain = [one for one in earlier if one.block[0] <= place <= one.block[1]]
        since = certain[-1].after if certain else _EVERYWHERE[0]
        found = [one for one in earlier if one.after >= since]
        for first, last in self._loops if len(found) < len(every) else ():
            if since < first <= place <= last:
                found += (one for one in every if place < one.after <= last)
        return found, not certain

    def _add_block(self, body: Sequence[Statement], span: _Span) -> None:
        for statement in body:
            if type(statement) is AssignmentStmt:
                self._add_assignment(statement, span)
            elif type(statement) is ExpressionStmt and type(call := statement.expr) is CallExpr:
                if type(call.callee) is MemberExpr and call.callee.name in _STORING and call.args:
                    self._store(call.callee.expr, call.args[-1])
            elif type(statement) is OperatorAssignmentStmt:
                update = OpExpr(statement.op, statement.lvalue, statement.rvalue)
                self._bind(statement.lvalue, update, end(statement), span)
            elif type(statement) is WithStmt:
                for name in filter(None, statement.target):
                    self._bind(name, None, end(name), span)
            elif type(statement) is ForStmt or type(statement) is WhileStmt:
                self._loops.append((start(statement), end(statement)))
                if type(statement) is ForStmt:
                    inside = (end(statement.expr), end(statement.body.body[-1]))
                    self._bind_items(statement.index, statement.expr, inside[0], inside)
            for block in (*blocks(statement), *(one.body for one, _ in functions(statement))):
                if block.body:
                    self._add_block(block.body, (start(block.body[0]), end(block.body[-1])))

    def _add_assignment(self, statement: AssignmentStmt, span: _Span) -> None:
        first, value, after = statement.lvalues[0], statement.rvalue, end(statement)
        if len(statement.lvalues) == 1 and type(first) is NameExpr:
            declared = statement.type if statement.unanalyzed_type else None
            self._add(first, Assignment(value, after, span, True, None, declared, first))
            return
        for target in statement.lvalues:
            self._bind(target, value, after, span)

    def _add(self, target: NameExpr, assignment: Assignment) -> None:
        if type(target.node) is Var:
            for key in (target.node, target.fullname):
                self._found.setdefault(key, []).append(assignment)
            if target.node.info:
                self._members.setdefault(target.name, set()).add(target.node)

    def _store(self, container: Expression, value: Expression | None) -> None:
        if value and type(container) is NameExpr and type(container.node) is Var:
            self._stores.setdefault(container.node, []).append(value)

    def _bind(
        self,
        target: Expression,
        value: Expression | None,
        after: Position,
        span: _Span,
        is_whole: bool = True,
        item: int | None = None,
    ) -> None:
        if isinstance(target, (TupleExpr, ListExpr)):
            items = value.items if isinstance(value, (TupleExpr, ListExpr)) and is_whole else []
            is_paired = len(items) == len(target.items) and StarExpr not in map(type, items)
            is_counted = is_whole and not is_paired and StarExpr not in map(type, target.items)
            for index, part in enumerate(target.items):
                source = items[index] if is_paired else value
                self._bind(part, source, after, span, is_paired, index if is_counted else None)
        elif type(target) is StarExpr:
            self._bind(target.expr, value, after, span, is_whole=False)
        elif type(target) is NameExpr:
            self._add(target, Assignment(value, after, span, is_whole, item))
        elif type(target) is IndexExpr:
            self._store(target.base, value)
        elif type(target) is MemberExpr:
            self._found.setdefault(f".{target.name}", []).append(Assignment(value, after, span))

    def _bind_items(
        self, target: Expression, source: Expression, after: Position, span: _Span
    ) -> None:
        callee = source.callee if type(source) is CallExpr else None
        name = callee.fullname if isinstance(callee, RefExpr) else ""
        if type(source) is CallExpr and isinstance(target, (TupleExpr, ListExpr)):
            sources = {"builtins.zip": source.args, "builtins.enumerate": [source, *source.args]}
            if len(sources.get(name, ())) >= len(target.items):
                for item, inner in zip(target.items, sources[name], strict=False):
                    if inner is not source:  # the count is an int already
                        self._bind_items(item, inner, after, span)
                return
        self._bind(target, source, after, span, is_whole=False)
