"""Everything that a function or a module assigns to each of its names, or stores in them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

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
from mypy.patterns import AsPattern, Pattern
from mypy.types import Type

from measurand._plugin import internals
from measurand._plugin.model.source import statements, syntax

# The methods that put their last argument into a container.
STORING = (
    "append",
    "appendleft",
    "extend",
    "insert",
    "add",
    "setdefault",
    "update",
    "put",
    "put_nowait",
    "fill",
)
# The functions that put their last argument into their first.
_STORING_IN_FIRST = (
    *("heappush", "heappushpop", "heapreplace", "insort", "insort_left", "insort_right", "setitem"),
    *("at", "copyto", "fill_diagonal", "place", "put", "putmask"),
)
# Where mypy's classes of pattern keep the names that they bind, and the patterns within them.
_CAPTURE_FIELDS = ("name", "capture", "rest")
_PATTERN_FIELDS = ("pattern", "patterns", "positionals", "keyword_values", "values")


class Part(Enum):
    """A step into a value, other than to the item at an index."""

    EACH = auto()  # of its items, as in `for`
    SOME = auto()  # part that only the types can tell, as in `with` or a pattern


Path = tuple[int | Part, ...]


@dataclass(eq=False, slots=True)
class Assignment:
    """A name gets a value. In a *store*, as `xs[i] = x` or `xs.append(x)`, a part of it does."""

    target: RefExpr
    value: Expression
    path: Path = ()  # from the value to the part that is taken: (EACH, 1) for b in `for a, b in xs`
    declared: Type | None = None  # by this statement
    is_alone: bool = False  # it is the only target, so it could be annotated
    place: Expression | None = None  # of a store: the item, the attribute or the call
    owner: TypeInfo | None = None  # of an attribute of `self`

    @property
    def written(self) -> Expression:
        """The value as it is in the source: `v` for `x += v`, whose value is `x + v`."""
        value = self.value
        is_update = type(value) is OpExpr and value.left is (self.place or self.target)
        return value.right if type(value) is OpExpr and is_update else value

    @property
    def reads_target(self) -> bool:
        """Whether the value is computed from the name itself, as in `x = 2 * x`."""
        parts = internals.get_subexpressions(self.value)
        return any(_is_same_name(part, self.target) for part in parts)


class Assignments:
    """Finds them all at once, those of nested functions too."""

    def __init__(self, body: Sequence[Statement], expressions: Sequence[Expression] = ()) -> None:
        self.body = body
        self.by_statement: dict[Statement, list[Assignment]] = {}
        # Those that are made within an expression or by another function, at no one statement.
        self.at_any_time: dict[Var, list[Assignment]] = defaultdict(list)
        self._of_variables: dict[Var, list[Assignment]] = defaultdict(list)
        self._of_names: dict[str, list[Assignment]] = defaultdict(list)  # of attributes
        self._linked: dict[Var, set[Var]] = defaultdict(set)
        self._calls: set[Expression] = set()  # that a statement has accounted for
        self._add_block(body, None, set(), None)
        for node in expressions:
            for assignment in () if node in self._calls else _within(node):
                self._add(assignment, is_timed=False)

    def of(self, variable: Var) -> list[Assignment]:
        """The assignments to a name; for an attribute, also those through an instance."""
        return [made for made in self.with_stores(variable) if not made.place]

    def with_stores(self, variable: Var) -> list[Assignment]:
        if not variable.info:
            return self._of_variables.get(variable, [])
        named = self._of_names.get(variable.name, ())
        return [made for made in named if not made.owner or variable.info in made.owner.mro]

    def of_attribute(self, name: str) -> list[Assignment]:
        """The assignments to an attribute of this name, whatever its class."""
        return [made for made in self._of_names.get(name, ()) if not made.place]

    def is_bound_once(self, variable: Var) -> bool:
        """False too for an attribute of a class that is set on an instance, or in a subclass."""
        return len(self.of(variable)) == 1

    def aliases(self, variable: Var) -> set[Var]:
        """The names that may share a list or an array with it: `b = a`, `for row in a`."""
        return self._linked.get(variable, set()) - {variable}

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
            if not is_timed:
                self.at_any_time[variable].append(assignment)
            source = None if assignment.place else container_of(assignment.value)
            if source and type(source.node) is Var:
                self._linked[variable].add(source.node)
                self._linked[source.node].add(variable)

    def _add_block(
        self,
        body: Sequence[Statement],
        owner: TypeInfo | None,
        outer: set[str],
        own: set[str] | None,
    ) -> None:
        """`outer` gathers the names that the function declares global or nonlocal.

        In a function within the body, `own` gathers those that it binds. It may store in others.
        """
        for statement in body:
            if isinstance(statement, (GlobalDecl, NonlocalDecl)):
                outer.update(statement.names)
            if made := list(_made_by(statement)):
                self.by_statement[statement] = made
            for assignment in made:
                name = getattr(assignment.target, "name", "")
                if assignment.place:
                    self._calls.add(assignment.place)
                elif own is not None:
                    own.add(name)
                assignment.owner = owner if _is_of_self(assignment.target) else None
                self._add(assignment, is_timed=name not in outer and (own is None or name in own))
            inner = statement.info if type(statement) is ClassDef else owner
            for block in statements.blocks(statement):
                self._add_block(block.body, inner, outer, own)
            for function, _ in statements.functions(statement):
                parameters = {argument.variable.name for argument in function.arguments}
                self._add_block(function.body.body, owner, set(), parameters)


def _is_of_self(target: RefExpr) -> bool:
    receiver = target.expr if type(target) is MemberExpr else None
    return type(receiver) is NameExpr and type(receiver.node) is Var and receiver.node.is_self


def _is_same_name(one: Expression, other: RefExpr) -> bool:
    if type(other) is MemberExpr:
        return type(one) is MemberExpr and one.name == other.name
    return type(one) is NameExpr and one.node is other.node


def container_of(part: Expression) -> RefExpr | None:
    """The name that it is reached from: `xs` for `xs[0][1]`, or for `xs.setdefault(key, [])`."""
    while not isinstance(part, RefExpr):
        if type(part) is IndexExpr:
            part = part.base
        elif type(part) is CallExpr and getattr(part.callee, "name", "") in ("get", "setdefault"):
            part = getattr(part.callee, "expr", part.callee)
        else:
            return None
    return part


def _made_by(statement: Statement) -> Iterator[Assignment]:
    if type(statement) is AssignmentStmt:
        yield from _made_by_call(statement.rvalue)
        yield from _made_by_equals(statement)
    elif type(statement) is ExpressionStmt:
        yield from _made_by_call(statement.expr)
    elif type(statement) is OperatorAssignmentStmt:
        value = OpExpr(statement.op, statement.lvalue, statement.rvalue)
        value.set_line(statement)
        yield from _bound(statement.lvalue, value)
    elif type(statement) is WithStmt:
        for manager, target in zip(statement.expr, statement.target, strict=True):
            yield from _bound(target, manager, (Part.SOME,)) if target else ()
    elif type(statement) is ForStmt:
        yield from _bound_to_items(statement.index, statement.expr)
    elif type(statement) is MatchStmt:
        for pattern in statement.patterns:
            for name in _captures(pattern):
                is_whole = type(pattern) is AsPattern and name is pattern.name
                yield Assignment(name, statement.subject, () if is_whole else (Part.SOME,))


def _made_by_equals(statement: AssignmentStmt) -> Iterator[Assignment]:
    first, value = statement.lvalues[0], statement.rvalue
    if len(statement.lvalues) == 1 and type(first) is NameExpr:
        declared = statement.type if statement.unanalyzed_type else None
        yield Assignment(first, value, declared=declared, is_alone=True)
    else:
        for target in statement.lvalues:
            yield from _bound(target, value)


def _made_by_call(call: Expression) -> Iterator[Assignment]:
    """`xs.append(x)`, `heappush(xs, x)`, and NumPy's `out=`."""
    if type(call) is not CallExpr:
        return
    callee, container, name = call.callee, None, getattr(call.callee, "name", "")
    by_position = call.args[: call.arg_names.count(None)]
    stored = call.args if name == "update" else by_position[-1:]
    if type(callee) is MemberExpr and not callee.node and callee.name in STORING:
        container = container_of(callee.expr)
    elif name in _STORING_IN_FIRST and len(by_position) > 1:
        container = container_of(by_position[0])
    if container:
        yield from (Assignment(container, value, place=call) for value in stored)
    if "out" in call.arg_names:
        out = call.args[call.arg_names.index("out")]
        whole = container_of(out)
        yield from [Assignment(whole, call, place=out)] if whole else ()


def _within(node: Expression) -> Iterator[Assignment]:
    """The names that `:=` or a comprehension binds, and what a call in an expression stores."""
    if type(node) is AssignmentExpr:
        yield from _bound(node.target, node.value)
    elif type(node) is GeneratorExpr or type(node) is DictionaryComprehension:
        for index, sequence in zip(node.indices, node.sequences, strict=True):
            yield from _bound_to_items(index, sequence)
    elif type(node) is CallExpr and "out" not in node.arg_names:
        yield from _made_by_call(node)


def _captures(pattern: Pattern) -> Iterator[NameExpr]:
    for part in statements.parts(pattern, _CAPTURE_FIELDS + _PATTERN_FIELDS):
        if type(part) is NameExpr:
            yield part
        elif isinstance(part, Pattern):
            yield from _captures(part)


def _bound(target: Expression, value: Expression, path: Path = ()) -> Iterator[Assignment]:
    if isinstance(target, (TupleExpr, ListExpr)):
        yield from _unpacked(target.items, value, path)
    elif type(target) is StarExpr:
        yield from _bound(target.expr, value, path)
    elif isinstance(target, RefExpr):
        yield Assignment(target, value, path)
    # In `box.item = x` the attribute gets a value, and a generic box holds it.
    whole = target.expr if type(target) is MemberExpr and not _is_of_self(target) else target
    if (whole is not target or type(target) is IndexExpr) and (container := container_of(whole)):
        yield Assignment(container, value, path, place=target)


def _unpacked(targets: Sequence[Expression], value: Expression, path: Path) -> Iterator[Assignment]:
    """In `a, b = x, y` each name gets a whole value, and in `a, b = pair` an item of one."""
    items = value.items if isinstance(value, (TupleExpr, ListExpr)) and not path else []
    if len(items) == len(targets) and not syntax.has_star((*items, *targets)):
        for target, item in zip(targets, items, strict=True):
            yield from _bound(target, item)
        return
    for position, target in enumerate(targets):
        is_counted = not syntax.has_star(targets[: position + 1])
        yield from _bound(target, value, (*path, position if is_counted else Part.SOME))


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
    yield from _bound(target, source, (Part.EACH,))
