"""Everything that a function or a module assigns to each of its names."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mypy.nodes import (
    AssignmentExpr,
    AssignmentStmt,
    CallExpr,
    ClassDef,
    DictionaryComprehension,
    Expression,
    ExpressionStmt,
    ForStmt,
    GeneratorExpr,
    GlobalDecl,
    IndexExpr,
    ListExpr,
    MatchStmt,
    MemberExpr,
    NameExpr,
    NonlocalDecl,
    OperatorAssignmentStmt,
    OpExpr,
    RefExpr,
    StarExpr,
    Statement,
    TupleExpr,
    TypeInfo,
    Var,
    WithStmt,
)
from mypy.patterns import Pattern
from mypy.types import Type

from measurand._plugin.model import statements

# The methods that put their arguments into a container.
STORING = (
    "append",
    "appendleft",
    "extend",
    "insert",
    "add",
    "setdefault",
    "update",
    "put",
    "fill",
)


@dataclass(eq=False, slots=True)
class Assignment:
    """A name gets this value, or an item of it: the items of a container share one unit."""

    target: RefExpr
    value: Expression | None  # None if it cannot be told
    is_whole: bool = True
    item: int | None = None  # its place, if it is unpacked from the value
    declared: Type | None = None  # by this statement
    is_alone: bool = False  # it is the only target, so it could be annotated
    is_store: bool = False  # the value is put into it, as by `append`
    owner: TypeInfo | None = None  # of an attribute of `self`


class Assignments:
    def __init__(self, body: Sequence[Statement], expressions: Sequence[Expression] = ()) -> None:
        self.body = body
        self.by_statement: dict[Statement, list[Assignment]] = {}
        # Those that are made within an expression or by another function, at no one statement.
        self.at_any_time: dict[Var, list[Assignment]] = defaultdict(list)
        self._of_variables: dict[Var, list[Assignment]] = defaultdict(list)
        self._of_names: dict[str, list[Assignment]] = defaultdict(list)  # of attributes
        self._add_block(body, None, set())
        for assignment in (one for node in expressions for one in _within(node)):
            self._add(assignment, is_timed=False)

    def of(self, variable: Var) -> list[Assignment]:
        """Those to a name; for an attribute, also those through an instance."""
        return [one for one in self._every(variable) if not one.is_store]

    def stores(self, container: Var) -> list[Expression]:
        return [one.value for one in self._every(container) if one.is_store and one.value]

    def of_attribute(self, name: str) -> list[Assignment]:
        """Of any class."""
        return [one for one in self._of_names.get(name, ()) if not one.is_store]

    def is_bound_once(self, variable: Var) -> bool:
        """Nor may an attribute of a class be set on an instance, or again in a subclass."""
        return len(self.of(variable)) == 1

    def _every(self, variable: Var) -> list[Assignment]:
        if not variable.info:
            return self._of_variables.get(variable, [])
        named = self._of_names.get(variable.name, ())
        return [one for one in named if not one.owner or variable.info in one.owner.mro]

    def _add(self, assignment: Assignment, *, is_timed: bool = True) -> None:
        target = assignment.target
        variable = target.node if type(target.node) is Var else None
        if type(target) is MemberExpr and (not variable or variable.info):
            self._of_names[target.name].append(assignment)
        elif variable:
            self._of_variables[variable].append(assignment)
            if variable.info:
                assignment.owner = variable.info
                self._of_names[variable.name].append(assignment)
            if not is_timed and not assignment.is_store:
                self.at_any_time[variable].append(assignment)

    def _add_block(
        self, body: Sequence[Statement], owner: TypeInfo | None, outer: set[str]
    ) -> None:
        """`outer` gathers the names that the function declares global or nonlocal."""
        for statement in body:
            if isinstance(statement, (GlobalDecl, NonlocalDecl)):
                outer.update(statement.names)
            if found := list(_made_by(statement)):
                self.by_statement[statement] = found
            for one in found:
                one.owner = owner if _is_of_self(one.target) else None
                self._add(one, is_timed=getattr(one.target, "name", "") not in outer)
            inner = statement.info if type(statement) is ClassDef else owner
            for block in statements.blocks(statement):
                self._add_block(block.body, inner, outer)
            for function, _ in statements.functions(statement):
                self._add_block(function.body.body, owner, set())


def _is_of_self(target: RefExpr) -> bool:
    receiver = target.expr if type(target) is MemberExpr else None
    return type(receiver) is NameExpr and type(receiver.node) is Var and receiver.node.is_self


def _made_by(statement: Statement) -> Iterator[Assignment]:
    if type(statement) is AssignmentStmt:
        first, value = statement.lvalues[0], statement.rvalue
        if len(statement.lvalues) == 1 and type(first) is NameExpr:
            declared = statement.type if statement.unanalyzed_type else None
            yield Assignment(first, value, declared=declared, is_alone=True)
        else:
            yield from (one for target in statement.lvalues for one in _bound(target, value))
        yield from _made_by_call(value)
    elif type(statement) is ExpressionStmt:
        yield from _made_by_call(statement.expr)
    elif type(statement) is OperatorAssignmentStmt:
        yield from _bound(
            statement.lvalue, OpExpr(statement.op, statement.lvalue, statement.rvalue)
        )
    elif type(statement) is WithStmt:
        yield from (one for name in filter(None, statement.target) for one in _bound(name, None))
    elif type(statement) is ForStmt:
        yield from _bound_to_items(statement.index, statement.expr)
    elif type(statement) is MatchStmt:
        names = (name for pattern in statement.patterns for name in _captures(pattern))
        yield from (Assignment(name, None) for name in names)


def _made_by_call(call: Expression) -> Iterator[Assignment]:
    if type(call) is not CallExpr:
        return
    callee = call.callee
    if type(callee) is MemberExpr and callee.name in STORING and isinstance(callee.expr, RefExpr):
        yield from (Assignment(callee.expr, value, is_store=True) for value in call.args)
    if "out" in call.arg_names:
        yield from _bound(call.args[call.arg_names.index("out")], call)


def _within(node: Expression) -> Iterator[Assignment]:
    if type(node) is AssignmentExpr:
        yield from _bound(node.target, node.value)
    elif type(node) is GeneratorExpr or type(node) is DictionaryComprehension:
        for index, sequence in zip(node.indices, node.sequences, strict=True):
            yield from _bound_to_items(index, sequence)


def _captures(pattern: Pattern) -> Iterator[NameExpr]:
    fields = (
        "name",
        "capture",
        "rest",
        "pattern",
        "patterns",
        "positionals",
        "keyword_values",
        "values",
    )
    for field in (getattr(pattern, name, None) for name in fields):
        for part in field if isinstance(field, list) else [field]:
            if type(part) is NameExpr:
                yield part
            elif isinstance(part, Pattern):
                yield from _captures(part)


def _bound(
    target: Expression, value: Expression | None, is_whole: bool = True, item: int | None = None
) -> Iterator[Assignment]:
    if isinstance(target, (TupleExpr, ListExpr)):
        items = value.items if isinstance(value, (TupleExpr, ListExpr)) and is_whole else []
        is_paired = len(items) == len(target.items) and StarExpr not in map(type, items)
        is_counted = is_whole and not is_paired and StarExpr not in map(type, target.items)
        for index, part in enumerate(target.items):
            source = items[index] if is_paired else value
            yield from _bound(part, source, is_paired, index if is_counted else None)
    elif type(target) is StarExpr:
        yield from _bound(target.expr, value, is_whole=False)
    elif isinstance(target, RefExpr):
        yield Assignment(target, value, is_whole, item)
    elif type(target) is IndexExpr and isinstance(target.base, RefExpr):
        yield Assignment(target.base, value, is_store=True)


def _bound_to_items(target: Expression, source: Expression) -> Iterator[Assignment]:
    if type(source) is CallExpr and isinstance(target, (TupleExpr, ListExpr)):
        sources = {"builtins.zip": source.args, "builtins.enumerate": [source, *source.args]}
        inner = sources.get(getattr(source.callee, "fullname", ""), [])
        if len(inner) >= len(target.items):
            for item, sequence in zip(target.items, inner, strict=False):
                if sequence is not source:  # the count is an int already
                    yield from _bound_to_items(item, sequence)
            return
    yield from _bound(target, source, is_whole=False)
