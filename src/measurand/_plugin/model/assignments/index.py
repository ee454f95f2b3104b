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

from measurand._plugin.model.source import statements, syntax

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
# Where mypy's classes of pattern keep the names that they bind, and the patterns within them.
_CAPTURE_FIELDS = ("name", "capture", "rest")
_PATTERN_FIELDS = ("pattern", "patterns", "positionals", "keyword_values", "values")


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
    """Finds them all at once, those of nested functions too."""

    def __init__(self, body: Sequence[Statement], expressions: Sequence[Expression] = ()) -> None:
        self.body = body
        self.by_statement: dict[Statement, list[Assignment]] = {}
        # Those that are made within an expression or by another function, at no one statement.
        self.at_any_time: dict[Var, list[Assignment]] = defaultdict(list)
        self._of_variables: dict[Var, list[Assignment]] = defaultdict(list)
        self._of_names: dict[str, list[Assignment]] = defaultdict(list)  # of attributes
        self._add_block(body, None, set())
        for assignment in (made for node in expressions for made in _within(node)):
            self._add(assignment, is_timed=False)

    def of(self, variable: Var) -> list[Assignment]:
        """The assignments to a name; for an attribute, also those through an instance."""
        return [made for made in self._every(variable) if not made.is_store]

    def stores(self, container: Var) -> list[Expression]:
        """The values that are put into a container, as by `append` or `xs[i] = x`."""
        return [made.value for made in self._every(container) if made.is_store and made.value]

    def of_attribute(self, name: str) -> list[Assignment]:
        """The assignments to an attribute of this name, whatever its class."""
        return [made for made in self._of_names.get(name, ()) if not made.is_store]

    def is_bound_once(self, variable: Var) -> bool:
        """False too for an attribute of a class that is set on an instance, or in a subclass."""
        return len(self.of(variable)) == 1

    def _every(self, variable: Var) -> list[Assignment]:
        if not variable.info:
            return self._of_variables.get(variable, [])
        named = self._of_names.get(variable.name, ())
        return [made for made in named if not made.owner or variable.info in made.owner.mro]

    def _add(self, assignment: Assignment, *, is_timed: bool = True) -> None:
        """`is_timed` is false if it may happen at any time, and not where its statement is."""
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
            if made := list(_made_by(statement)):
                self.by_statement[statement] = made
            for assignment in made:
                assignment.owner = owner if _is_of_self(assignment.target) else None
                self._add(assignment, is_timed=getattr(assignment.target, "name", "") not in outer)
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
        yield from _made_by_equals(statement)
        yield from _made_by_call(statement.rvalue)
    elif type(statement) is ExpressionStmt:
        yield from _made_by_call(statement.expr)
    elif type(statement) is OperatorAssignmentStmt:
        value = OpExpr(statement.op, statement.lvalue, statement.rvalue)
        yield from _bound(statement.lvalue, value)
    elif type(statement) is WithStmt:
        for target in filter(None, statement.target):
            yield from _bound(target, None)
    elif type(statement) is ForStmt:
        yield from _bound_to_items(statement.index, statement.expr)
    elif type(statement) is MatchStmt:
        for pattern in statement.patterns:
            yield from (Assignment(name, None) for name in _captures(pattern))


def _made_by_equals(statement: AssignmentStmt) -> Iterator[Assignment]:
    first, value = statement.lvalues[0], statement.rvalue
    if len(statement.lvalues) == 1 and type(first) is NameExpr:
        declared = statement.type if statement.unanalyzed_type else None
        yield Assignment(first, value, declared=declared, is_alone=True)
    else:
        for target in statement.lvalues:
            yield from _bound(target, value)


def _made_by_call(call: Expression) -> Iterator[Assignment]:
    """`xs.append(x)`, and NumPy's `out=`."""
    if type(call) is not CallExpr:
        return
    callee = call.callee
    if type(callee) is MemberExpr and callee.name in STORING and isinstance(callee.expr, RefExpr):
        yield from (Assignment(callee.expr, value, is_store=True) for value in call.args)
    if "out" in call.arg_names:
        yield from _bound(call.args[call.arg_names.index("out")], call)


def _within(node: Expression) -> Iterator[Assignment]:
    """The names that `:=` or a comprehension binds."""
    if type(node) is AssignmentExpr:
        yield from _bound(node.target, node.value)
    elif type(node) is GeneratorExpr or type(node) is DictionaryComprehension:
        for index, sequence in zip(node.indices, node.sequences, strict=True):
            yield from _bound_to_items(index, sequence)


def _captures(pattern: Pattern) -> Iterator[NameExpr]:
    for part in statements.parts(pattern, _CAPTURE_FIELDS + _PATTERN_FIELDS):
        if type(part) is NameExpr:
            yield part
        elif isinstance(part, Pattern):
            yield from _captures(part)


def _bound(
    target: Expression, value: Expression | None, is_whole: bool = True, item: int | None = None
) -> Iterator[Assignment]:
    if isinstance(target, (TupleExpr, ListExpr)):
        yield from _unpacked(target.items, value, is_whole)
    elif type(target) is StarExpr:
        yield from _bound(target.expr, value, is_whole=False)
    elif isinstance(target, RefExpr):
        yield Assignment(target, value, is_whole, item)
    elif type(target) is IndexExpr and isinstance(target.base, RefExpr):
        yield Assignment(target.base, value, is_store=True)


def _unpacked(
    targets: Sequence[Expression], value: Expression | None, is_whole: bool
) -> Iterator[Assignment]:
    """In `a, b = x, y` each name gets a whole value, and in `a, b = pair` an item of one."""
    items = value.items if isinstance(value, (TupleExpr, ListExpr)) and is_whole else []
    if len(items) == len(targets) and not syntax.has_star(items):
        for target, item in zip(targets, items, strict=True):
            yield from _bound(target, item)
        return
    is_counted = is_whole and not syntax.has_star(targets)
    for position, target in enumerate(targets):
        yield from _bound(target, value, is_whole=False, item=position if is_counted else None)


def _bound_to_items(target: Expression, source: Expression) -> Iterator[Assignment]:
    """`for target in source`, which sees through `zip` and `enumerate`."""
    if type(source) is CallExpr and isinstance(target, (TupleExpr, ListExpr)):
        sources = {"builtins.zip": source.args, "builtins.enumerate": [source, *source.args]}
        inner = sources.get(syntax.callee_name(source), [])
        if len(inner) >= len(target.items):
            for item, sequence in zip(target.items, inner, strict=False):
                if sequence is not source:  # the count is an int already
                    yield from _bound_to_items(item, sequence)
            return
    yield from _bound(target, source, is_whole=False)
