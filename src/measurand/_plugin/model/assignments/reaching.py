"""Which assignments may have given a name the value that it has where it is used.

A store counts as one. What came before it is what reaches its own use of the name.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mypy.nodes import (
    BreakStmt,
    ComparisonExpr,
    ContinueStmt,
    Expression,
    ForStmt,
    IfStmt,
    MatchStmt,
    NameExpr,
    RaiseStmt,
    ReturnStmt,
    Statement,
    TryStmt,
    UnaryExpr,
    Var,
    WhileStmt,
)

from measurand._plugin.model.assignments.index import Assignment, Assignments
from measurand._plugin.model.source import statements
from measurand._reports.report import Position

# For each name, its sources at some point. None among them is the value that it had on entry.
_Sources = tuple[Assignment | None, ...]
_State = dict[Var, _Sources]
_ON_ENTRY: _Sources = (None,)


class Reach(NamedTuple):
    assignments: list[Assignment]
    may_predate: bool  # it may still have the value that it had before them all, as a parameter's


class Reaching:
    """Walks the statements once. Where a method gives no state, control does not go on."""

    def __init__(self, index: Assignments) -> None:
        self._index = index
        self._uses: dict[NameExpr, _Sources] = {}
        self._exits: list[list[_State]] = []  # for each loop around, the states that jump
        self._function_end: Position | None = None
        self._block(index.body, {})

    def at(self, use: NameExpr, variable: Var) -> Reach:
        sources = self._uses.get(use)
        if sources is None:
            sources = (None, *self._index.with_stores(variable))
        possible = _union(sources, self._index.at_any_time.get(variable, ()))
        return Reach([source for source in possible if source], None in possible)

    def _block(self, body: Sequence[Statement], state: _State | None) -> _State | None:
        for statement in body:
            state = self._statement(statement, state) if state is not None else None
        return state

    def _statement(self, statement: Statement, state: _State) -> _State | None:
        if isinstance(statement, (ForStmt, WhileStmt)):
            return self._loop(statement, state)
        self._note_uses(statement, state)
        self._assign(statement, state)
        if isinstance(statement, (BreakStmt, ContinueStmt)) and self._exits:
            self._exits[-1].append(state)
        if isinstance(statement, (BreakStmt, ContinueStmt, ReturnStmt, RaiseStmt)):
            return None
        if isinstance(statement, (IfStmt, MatchStmt)):
            return self._branches(statement, state)
        if isinstance(statement, TryStmt):
            return self._attempt(statement, state)
        for function, _ in statements.functions(statement):
            self._function(function.body.body, statements.end(function), state)
        return self._block([s for block in statements.blocks(statement) for s in block.body], state)

    def _note_uses(self, statement: Statement, state: _State) -> None:
        for node in statements.own_expressions(statement):
            if type(node) is NameExpr and type(node.node) is Var:
                sources = state.get(node.node, _ON_ENTRY)
                self._uses[node] = _union(self._uses.get(node, ()), sources, self._later(node.node))

    def _assign(self, statement: Statement, state: _State) -> None:
        made = self._made_by([statement])
        for name, _ in made:  # `xs.extend(a, b)` makes two
            state[name] = tuple(assignment for other, assignment in made if other is name)

    def _made_by(self, body: Iterable[Statement]) -> list[tuple[Var, Assignment]]:
        """The assignments to plain names in these statements, each with its variable."""
        return [
            (assignment.target.node, assignment)
            for statement in body
            for assignment in self._index.by_statement.get(statement, ())
            if type(assignment.target) is NameExpr and type(assignment.target.node) is Var
        ]

    def _with_any_of(self, statement: Statement, state: _State) -> _State:
        """The state at a point that may come after any statement within this one."""
        widened = dict(state)
        for name, assignment in self._made_by(statements.walk([statement], into_functions=False)):
            widened[name] = _union(widened.get(name, _ON_ENTRY), (assignment,))
        return widened

    def _branches(self, statement: IfStmt | MatchStmt, state: _State) -> _State | None:
        if isinstance(statement, MatchStmt):
            ends = [self._block(block.body, dict(state)) for block in statements.blocks(statement)]
            return _merged([*ends, state])
        ends = []
        for block, is_true in ((statement.body[0], True), (statement.else_body, False)):
            start = {**state, **dict.fromkeys(_empty_if(statement.expr[0], is_true), ())}
            if block is None or not block.is_unreachable:
                ends.append(self._block(block.body, start) if block else start)
        return _merged(ends)

    def _loop(self, statement: ForStmt | WhileStmt, state: _State) -> _State | None:
        inside = self._with_any_of(statement, state)
        self._note_uses(statement, state if isinstance(statement, ForStmt) else inside)
        self._assign(statement, inside)
        self._exits.append([])
        end = self._block(statement.body.body, inside)
        # A loop of stores that never runs has no items to change: `for i in ...: x[i] /= 1000`.
        stored = {name: made for name, made in (end or {}).items() if all(map(_is_store, made))}
        after = _merged([{**state, **stored}, end, *self._exits.pop()])
        if statement.else_body and after is not None:
            return _merged([after, self._block(statement.else_body.body, dict(after))])
        return after

    def _attempt(self, statement: TryStmt, state: _State) -> _State | None:
        failed = self._with_any_of(statement, state)
        end = self._block(statement.body.body, state)
        if statement.else_body:
            end = self._block(statement.else_body.body, end)
        handled = [self._block(handler.body, dict(failed)) for handler in statement.handlers]
        after = _merged([end, *handled])
        if statement.finally_body is None:
            return after
        final = self._block(statement.finally_body.body, dict(failed)) or {}
        cleanup = statements.walk(statement.finally_body.body, into_functions=False)
        changed = {name: final[name] for name, _ in self._made_by(cleanup) if name in final}
        return None if after is None else {**after, **changed}

    def _function(self, body: Sequence[Statement], end: Position, state: _State) -> None:
        outer = self._function_end, self._exits
        self._function_end, self._exits = self._function_end or end, []
        self._block(body, dict(state))
        self._function_end, self._exits = outer

    def _later(self, variable: Var) -> list[Assignment]:
        """A nested function may be called after any assignment that follows it."""
        end = self._function_end
        if end is None:
            return []
        every = self._index.with_stores(variable)
        return [made for made in every if statements.start(made.target) > end]


def _empty_if(test: Expression, outcome: bool) -> list[Var]:
    """The name that is None or zero, and so in no unit, if the test has this outcome."""
    match test:
        case UnaryExpr(op="not"):
            return _empty_if(test.expr, not outcome)
        case ComparisonExpr(
            operators=["is" | "is not" as operator],
            operands=[NameExpr() as name, NameExpr(fullname="builtins.None")],
        ):
            return _empty_if(name, outcome == (operator == "is not"))
        case NameExpr(node=Var() as variable) if not outcome:
            return [variable]
    return []


def _is_store(source: Assignment | None) -> bool:
    return source is not None and source.place is not None


def _union(*parts: Iterable[Assignment | None]) -> _Sources:
    return tuple(dict.fromkeys(source for part in parts for source in part))


def _merged(states: Sequence[_State | None]) -> _State | None:
    """The state where several paths meet."""
    live = [state for state in states if state is not None]
    if len(live) < 2:
        return live[0] if live else None
    merged = dict(live[0])
    for state in live[1:]:
        for name in {**merged, **state}:
            if merged.get(name) is not state.get(name):
                merged[name] = _union(merged.get(name, _ON_ENTRY), state.get(name, _ON_ENTRY))
    return merged
