"""Walks the statements of a function or a module, keeping the value of each name."""

import ast
from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any

from measurand._scan.definitions import Class
from measurand._scan.evidence.statement import Statement
from measurand._scan.evidence.subject import Scope
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.branches import merge
from measurand._scan.inference.expressions import Expressions
from measurand._scan.inference.locals import Locals
from measurand._scan.inference.summaries import Context
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import INERT, OPAQUE, Value
from measurand._scan.program import is_units_library
from measurand._scan.syntax import (
    FunctionNode,
    arguments_of,
    every_statement,
    key_of,
    last_name,
    statements,
    targets_of,
)

_Changes = dict[str, Value]
_MOST_ATTRIBUTES = 100  # the latest that a body has used, which each branch may settle


class RuntimeUnits(Exception):
    """The body turns out to work with pint or its like."""


class Body:
    """One walk. For a function, `functions.walk` first fills in what its signature says."""

    def __init__(self, context: Context, scope: Scope, balance: Balance) -> None:
        self.context = context
        self._module = scope.module
        self.balance = balance
        self.expressions = Expressions(context, scope, balance)
        self.names = self.expressions.names
        self.parameters: dict[str, Value] = {}
        self.documented: dict[str, Statement] = {}  # what is stated of the parameters
        self.optional: set[str] = set()  # the parameters whose default is None
        self.results: Sequence[Statement | None] = ()  # what is stated of each
        self.returned: list[Value] = []
        self.in_branches: dict[str, list[Term]] = {}  # what some branch needs a parameter to be
        self.nested: Callable[[FunctionNode, Locals], None] | None = None  # walks an inner function

    def walk(self, body: Sequence[ast.stmt]) -> None:
        try:
            self.run(body)
        finally:
            self.expressions.close()
        self.balance.conclude()
        self._note_attributes()

    def run(self, body: Sequence[ast.stmt]) -> bool:
        """Walks a block, and gives whether its end can be reached."""
        for node in body:
            method = _METHODS.get(type(node))
            if method is None:
                self.expressions.evaluate_parts(node)
            elif method(self, node) is False:
                return False
        return True

    def _expression(self, node: ast.Expr) -> None:
        match node.value:
            case ast.Call(func=ast.Attribute(attr="append", value=container), args=[item]):
                self._store(container, self.expressions.evaluate(item), is_any_item=True)
            case ast.Yield(value=ast.expr() as result):
                self._give(node, self.expressions.evaluate(result))
            case value:
                self.expressions.evaluate(value)

    def _assign(self, node: ast.Assign) -> None:
        self.expressions.read_labels(node)
        value = self.expressions.evaluate(node.value)
        for target in node.targets:
            self._bind(node, target, value)

    def _annotated(self, node: ast.AnnAssign) -> None:
        value = self.expressions.evaluate(node.value) if node.value else OPAQUE
        self._bind(node, node.target, value)

    def _update(self, node: ast.AugAssign) -> None:
        whole = ast.copy_location(ast.BinOp(node.target, node.op, node.value), node)
        value = self.expressions.evaluate(whole)
        if isinstance(node.target, ast.Subscript):
            if not isinstance(node.op, (ast.Add, ast.Sub)) and (key := key_of(node.target.value)):
                self.names[key] = OPAQUE  # it may be converted in place, item by item
        elif key := key_of(node.target):
            self.expressions.bind(key, value)
            self.expressions.note(node.target, value)

    def _bind(self, node: ast.stmt, target: ast.expr, value: Value) -> None:
        match target:
            case ast.Name() | ast.Attribute():
                self._bind_name(node, target, value)
            case ast.Tuple(elts=parts) | ast.List(elts=parts):
                for part, item in zip(parts, self._unpacked(value, len(parts)), strict=True):
                    self._bind(node, part.value if isinstance(part, ast.Starred) else part, item)
            case ast.Subscript():
                self.expressions.evaluate(target.slice)
                index = (arguments_of(target) or [target.slice])[-1]
                self._store(target.value, value, is_any_item=not isinstance(index, ast.Constant))

    def _unpacked(self, value: Value, count: int) -> Sequence[Value]:
        if not value.items:
            return [self.expressions.item_of(value)] * count
        return value.items if len(value.items) == count else [OPAQUE] * count

    def _bind_name(self, node: ast.stmt, target: ast.Name | ast.Attribute, value: Value) -> None:
        name = last_name(target)
        statement = self.context.reader.assigned(self._module, node, name)
        owner = None
        if isinstance(target, ast.Attribute):
            owner = self.expressions.evaluate(target.value).instance_of
            statement = self._stated_by_class(owner, name) or statement
        elif self._fills_in_optional(node, name, value):
            statement = statement or self.documented.get(name)
        value = self._as_named(node, name, value, statement)
        if owner and not statement and value.term:
            attribute = self.context.program.attribute(owner, name)
            self.balance.findings.attributes.setdefault(attribute, value)
        if key := key_of(target):
            value = self.expressions.rebind(key, value)
        self.expressions.note(target, value)

    def _stated_by_class(self, owner: Class | None, name: str) -> Statement | None:
        for ancestor in self.context.program.lineage(owner) if owner else ():
            if statement := self.context.reader.fields(ancestor).get(name):
                return statement
        return None

    def _as_named(
        self, node: ast.stmt, name: str, value: Value, statement: Statement | None
    ) -> Value:
        """What a name holds once it is given this value."""
        if statement and _may_have_a_unit(node, value):
            return self._declared(node, f'The value of "{name}"', value, statement)
        if not value.origin and all(item.is_literal for item in value.items or [value]):
            return value._replace(origin=node)
        if value.term and value.term.is_stated:
            text = f'"{name}" is {{0:in}} here'
            return value.with_term(self.balance.step(node, text, value.term))
        return value

    def _fills_in_optional(self, node: ast.stmt, name: str, value: Value) -> bool:
        """Whether an optional parameter is worked out from the others, in case it was left out.

        What is stated of the parameter then holds for the value: `if area is None: area = w * h`.
        """
        if name not in self.optional or not self.balance.unit(value):
            return False
        if isinstance(getattr(node, "value", None), ast.Name):
            return False
        parts = ast.walk(node.value) if isinstance(node, ast.Assign) else ()
        uses_itself = any(isinstance(part, ast.Name) and part.id == name for part in parts)
        return not uses_itself and self.names.get(name) == self.parameters.get(name)

    def _declared(
        self,
        node: ast.AST,
        subject: str,
        value: Value,
        statement: Statement,
        *,
        is_part: bool = False,
    ) -> Value:
        """Holds a value to a statement. That of a tuple is about each of its items."""
        given = self.expressions.item_of(value) if value.items else value
        for item in value.items:
            self.balance.use_as(item, self.balance.ledger.value(statement))
        is_part = is_part or bool(value.items)
        return self.balance.declare(node, subject, given, statement, is_part=is_part)

    def _store(self, container: ast.expr, value: Value, *, is_any_item: bool) -> None:
        """A container that starts empty, or with zeros, has the unit of what a loop puts in it.

        `row[2] = x` is not of any item: it may set one field of a record.
        """
        key, before = key_of(container), self.expressions.evaluate(container)
        if not key or value.is_literal:
            return
        if before.term and self.balance.unit(before) == self.balance.unit(value):
            self.names[key] = before
        elif is_any_item and (before.is_inert or before.is_literal):
            self.names[key] = Value(value.term)
        else:
            self.names[key] = OPAQUE

    def _return(self, node: ast.Return) -> bool:
        if node.value:
            self.expressions.read_labels(node)
            self._give(node, self.expressions.evaluate(node.value))
        return False

    def _give(self, node: ast.stmt, value: Value) -> None:
        """Holds what is returned or yielded to what is stated of the results."""
        self.returned.append(self.balance.settled(value))
        match self.results:
            case [Statement() as statement] if not value.items:
                self._declared(node, "The result", value, statement)
            case [_, _, *_] if len(value.items) == len(self.results):
                self._give_several(node, value.items)

    def _give_several(self, node: ast.stmt, items: Sequence[Value]) -> None:
        for number, (item, statement) in enumerate(zip(items, self.results, strict=True), 1):
            if statement and items.count(item) == 1:  # the same value twice is a zero
                self._declared(node, f"Result {number}", item, statement, is_part=True)

    def _leave(self, node: ast.stmt) -> bool:
        return False

    def _if(self, node: ast.If) -> bool:
        branches: list[Sequence[ast.stmt]] = []
        while True:  # a long chain of elif is no nesting
            self.expressions.evaluate(node.test)
            branches.append(node.body)
            if len(node.orelse) != 1 or not isinstance(node.orelse[0], ast.If):
                return self._branches([*branches, node.orelse])
            node = node.orelse[0]

    def _branches(self, branches: Sequence[Sequence[ast.stmt]]) -> bool:
        """Walks blocks of which one runs, and gives whether the code after them can be reached."""
        outcomes: list[_Changes] = []
        for body in branches:
            changes = self._branch(body) if body else {}
            if changes is not None:
                outcomes.append(changes)
        self._join(outcomes)
        return bool(outcomes)

    def _branch(self, body: Sequence[ast.stmt]) -> _Changes | None:
        """Walks a block and takes it back. Gives what it assigned, or None if it never goes on."""
        mark = len(self.names.undo)
        fork = self.balance.enter_branch()
        goes_on = self.run(body)
        self.balance.conclude(fork.supposed)
        changes = self.names.roll_back(mark)
        if self.balance.system.solved > fork.solved:
            changes = {name: self.balance.settled(value) for name, value in changes.items()}
            self._note_parameters()
            self._note_attributes()
        self.balance.leave_branch(fork)
        return changes if goes_on or isinstance(body[-1], (ast.Break, ast.Continue)) else None

    def _join(self, outcomes: Sequence[_Changes]) -> None:
        """Gives each name that some branch assigned the merge of its values."""
        given: dict[str, list[Value]] = {}
        for changes in outcomes:
            for name, value in changes.items():
                given.setdefault(name, []).append(value)
        for name, values in given.items():
            is_attribute = "." in name
            if len(values) < len(outcomes):  # some branch leaves it as it was
                values.append(self.names.get(name, OPAQUE if is_attribute else INERT))
            merged = merge(self.balance, values)
            if is_attribute and merged == OPAQUE and name not in self.names:
                continue  # its class may still tell
            self.expressions.bind(name, merged)

    def _note_parameters(self) -> None:
        """Keeps the units that a branch has found for parameters, before they are forgotten."""
        for name, value in self.parameters.items():
            if term := self._newly_solved(value):
                self.in_branches.setdefault(name, []).append(term)

    def _note_attributes(self) -> None:
        """Keeps the units that have been found for attributes, before they are forgotten."""
        attributes = self.balance.findings.attributes
        for attribute in list(islice(reversed(attributes), _MOST_ATTRIBUTES)):
            if self._newly_solved(attributes[attribute]):
                attributes[attribute] = self.balance.settled(attributes[attribute])

    def _newly_solved(self, value: Value) -> Term | None:
        """The term of a value that had unknowns, if all of them are solved now."""
        term = self.balance.term(value) if value.term and value.term.unknowns else None
        return term if term and not term.unknowns else None

    def _loop(self, node: ast.For | ast.AsyncFor | ast.While) -> None:
        if isinstance(node, ast.While):
            self.expressions.evaluate(node.test)
        else:
            self.expressions.iterate(node.target, node.iter)
        for inner in statements(node.body):  # a literal that a loop replaces is only a first value
            for key in filter(None, map(key_of, targets_of(inner))):
                if (value := self.names.get(key)) and value.number and value.number.value:
                    self.expressions.bind(key, OPAQUE)
        self._branches([node.body, ()])
        self.run(node.orelse)

    def _try(self, node: ast.Try) -> bool:
        for handler in node.handlers:
            if handler.name:
                self.names[handler.name] = OPAQUE
        handlers = [handler.body for handler in node.handlers]
        goes_on = self._branches([[*node.body, *node.orelse], *handlers])
        return self.run(node.finalbody) and goes_on

    def _with(self, node: ast.With | ast.AsyncWith) -> bool:
        for item in node.items:
            self.expressions.evaluate(item.context_expr)
            if item.optional_vars:
                self._bind(node, item.optional_vars, OPAQUE)
        self.run(node.body)
        return True

    def _match(self, node: ast.Match) -> bool:
        self.expressions.evaluate(node.subject)
        for part in (part for case in node.cases for part in ast.walk(case.pattern)):
            if name := getattr(part, "name", None):
                self.names[name] = OPAQUE
        guarded = (
            [ast.Expr(case.guard), *case.body] if case.guard else case.body for case in node.cases
        )
        return self._branches([*guarded, ()])

    def _import(self, node: ast.Import | ast.ImportFrom) -> None:
        for name, target in self._module.imports_of(node):
            if is_units_library(f"{target.module}.{target.name}"):
                raise RuntimeUnits
            if name != "*":
                symbol = self.context.program.follow(self._module, target)
                self.names[name] = self.expressions.of_symbol(node, symbol)

    def _define(self, node: FunctionNode | ast.ClassDef) -> None:
        if self.expressions.scope.function is None:
            return  # the module or the class knows it
        self.names[node.name] = OPAQUE
        if self.nested and not isinstance(node, ast.ClassDef):
            self.nested(node, self.names)
        for inner in every_statement(node):
            if isinstance(inner, ast.Nonlocal):
                for name in inner.names:
                    self.names[name] = OPAQUE


def _may_have_a_unit(node: ast.stmt, value: Value) -> bool:
    """Whether what a statement assigns is neither text, None, an object nor a dictionary."""
    is_table = isinstance(getattr(node, "value", None), (ast.Dict, ast.DictComp))
    return not (value.is_inert or value.instance_of or is_table)


# A method gives False if the statement after its own cannot be reached.
_METHODS: dict[type, Callable[[Any, Any], bool | None]] = {
    ast.Expr: Body._expression,
    ast.AugAssign: Body._update,
    ast.Return: Body._return,
    ast.If: Body._if,
    ast.Match: Body._match,
    ast.Assign: Body._assign,
    ast.AnnAssign: Body._annotated,
    **dict.fromkeys((ast.Raise, ast.Break, ast.Continue), Body._leave),
    **dict.fromkeys((ast.For, ast.AsyncFor, ast.While), Body._loop),
    **dict.fromkeys((ast.Try, ast.TryStar), Body._try),
    **dict.fromkeys((ast.With, ast.AsyncWith), Body._with),
    **dict.fromkeys((ast.Import, ast.ImportFrom), Body._import),
    **dict.fromkeys((ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef), Body._define),
}
