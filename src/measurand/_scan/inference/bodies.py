"""Walks the statements of a function or a module, keeping the value of each name."""

import ast
from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any

from measurand._scan.evidence.statement import Statement
from measurand._scan.evidence.subject import Scope
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.branches import merge
from measurand._scan.inference.expressions import Expressions
from measurand._scan.inference.locals import Locals
from measurand._scan.inference.summaries import Context
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import INERT, OPAQUE, Value
from measurand._scan.program import FunctionNode, is_units_library, statements, targets_of
from measurand._scan.syntax import arguments_of, every_statement, key_of

_Changes = dict[str, Value]
_MOST_ATTRIBUTES = 100  # the latest that a body has used, which each branch may settle


class RuntimeUnits(Exception):
    """The body turns out to work with pint or its like."""


class Body:
    def __init__(self, context: Context, scope: Scope, balance: Balance) -> None:
        self._context = context
        self._module = scope.module
        self.balance = balance
        self.expressions = Expressions(context, scope, balance)
        self.names = self.expressions.names
        self.parameters: dict[str, Value] = {}
        self.documented: dict[str, Statement] = {}
        self.optional: set[str] = set()
        self.results: Sequence[Statement | None] = ()
        self.returned: list[Value] = []
        self.in_branches: dict[str, list[Term]] = {}  # what some branch needs a parameter to be
        self.nested: Callable[[FunctionNode, Locals], None] | None = None

    def walk(self, body: Sequence[ast.stmt]) -> None:
        try:
            self.run(body)
        finally:
            self.expressions.close()
        self.balance.conclude()
        self._note_attributes()

    def run(self, body: Sequence[ast.stmt]) -> bool:
        """Whether the end of it can be reached."""
        for node in body:
            method = _METHODS.get(type(node))
            if method is None:
                self._evaluate_parts(node)
            elif method(self, node) is False:
                return False
        return True

    def _evaluate_parts(self, node: ast.AST) -> None:
        for child in ast.iter_child_nodes(node):
            if isinstance(child, ast.expr):
                self.expressions.evaluate(child)

    def _expression(self, node: ast.Expr) -> None:
        value = node.value
        if isinstance(value, ast.Yield) and value.value:
            self._give(node, self.expressions.evaluate(value.value))
        elif (
            isinstance(value, ast.Call)
            and isinstance(value.func, ast.Attribute)
            and value.func.attr == "append"
            and len(value.args) == 1
        ):
            self._store(
                node, value.func.value, self.expressions.evaluate(value.args[0]), is_any_item=True
            )
        else:
            self.expressions.evaluate(value)

    def _assign(self, node: ast.Assign | ast.AnnAssign) -> None:
        if isinstance(node, ast.Assign):
            self.expressions.read_labels(node)
        value = self.expressions.evaluate(node.value) if node.value else None
        for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
            self._bind(node, target, value or OPAQUE)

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
        if isinstance(target, (ast.Tuple, ast.List)):
            is_paired = len(value.items) == len(target.elts)
            item = OPAQUE if value.items else self.expressions.item_of(value)
            for part, own in zip(
                target.elts, value.items if is_paired else [item] * len(target.elts), strict=True
            ):
                self._bind(node, part.value if isinstance(part, ast.Starred) else part, own)
        elif isinstance(target, ast.Subscript):
            self.expressions.evaluate(target.slice)
            index = (arguments_of(target) or [target.slice])[-1]
            self._store(node, target.value, value, is_any_item=not isinstance(index, ast.Constant))
        elif isinstance(target, (ast.Name, ast.Attribute)):
            self._bind_name(node, target, value)

    def _bind_name(self, node: ast.stmt, target: ast.Name | ast.Attribute, value: Value) -> None:
        name = target.id if isinstance(target, ast.Name) else target.attr
        statement = self._context.reader.assigned(self._module, node, name)
        owner = None
        if isinstance(target, ast.Attribute):
            owner = self.expressions.evaluate(target.value).instance_of
            lineage = self._context.program.lineage(owner) if owner else []
            fields = (self._context.reader.fields(one).get(name) for one in lineage)
            statement = next(filter(None, fields), statement)
        elif name in self.optional and self.balance.unit(value) and self._is_derived(node, name):
            statement = statement or self.documented.get(name)
        is_table = isinstance(getattr(node, "value", None), (ast.Dict, ast.DictComp))
        if statement and not value.is_inert and not value.instance_of and not is_table:
            value = self._declared(node, f'The value of "{name}"', value, statement)
        elif not value.origin and all(one.is_literal for one in value.items or [value]):
            value = value._replace(origin=node)
        elif (term := value.term) and term.reasons and not term.unknowns:
            value = value._replace(term=self.balance.step(node, f'"{name}" is {{0:in}} here', term))
        if owner and not statement and value.term:
            attribute = self._context.program.attribute(owner, name)
            self.balance.findings.attributes.setdefault(attribute, value)
        if key := key_of(target):
            self.names.forget_attributes(key)
            self.expressions.bind(key, value)
        self.expressions.note(target, self.names[key] if key else value)

    def _is_derived(self, node: ast.stmt, name: str) -> bool:
        """Whether an optional parameter is worked out from the others, in case it was left out."""
        parts = ast.walk(node.value) if isinstance(node, ast.Assign) else ()
        used = [part.id for part in parts if isinstance(part, ast.Name)]
        is_new = name not in used and not isinstance(getattr(node, "value", None), ast.Name)
        return is_new and self.names.get(name) == self.parameters.get(name)

    def _declared(
        self,
        node: ast.AST,
        subject: str,
        value: Value,
        statement: Statement,
        *,
        is_part: bool = False,
    ) -> Value:
        given = self.expressions.item_of(value) if value.items else value
        for item in value.items:
            self.balance.use_as(item, self.balance.stated(statement))
        return self.balance.declare(
            node, subject, given, statement, is_part=is_part or bool(value.items)
        )

    def _store(
        self, node: ast.stmt, container: ast.expr, value: Value, *, is_any_item: bool
    ) -> None:
        """A container that starts empty, or with zeros, has the unit of what a loop puts in it."""
        key, before = key_of(container), self.expressions.evaluate(container)
        if key and not value.is_literal:
            is_empty = before.is_inert or before.is_literal
            is_same = before.term and self.balance.unit(before) == self.balance.unit(value)
            self.names[key] = (
                before if is_same else Value(value.term) if is_empty and is_any_item else OPAQUE
            )

    def _return(self, node: ast.Return) -> bool:
        if node.value:
            self.expressions.read_labels(node)
            self._give(node, self.expressions.evaluate(node.value))
        return False

    def _give(self, node: ast.stmt, value: Value) -> None:
        self.returned.append(self.balance.settled(value))
        values = value.items or (value,)
        if bool(value.items) != (len(self.results) > 1):
            return
        if len(values) == len(self.results):
            for index, (item, statement) in enumerate(zip(values, self.results, strict=True), 1):
                if statement and values.count(item) == 1:  # the same value twice is a zero
                    self._declared(
                        node,
                        f"Result {index}" if len(values) > 1 else "The result",
                        item,
                        statement,
                        is_part=len(values) > 1,
                    )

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
        outcomes: list[_Changes] = []
        for body in branches:
            if not body:
                outcomes.append({})
                continue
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
            if goes_on or isinstance(body[-1], (ast.Break, ast.Continue)):
                outcomes.append(changes)
        self._join(outcomes)
        return bool(outcomes)

    def _join(self, outcomes: Sequence[_Changes]) -> None:
        given: dict[str, list[Value]] = {}
        for changes in outcomes:
            for name, value in changes.items():
                given.setdefault(name, []).append(value)
        for name, values in given.items():
            if len(values) < len(outcomes):
                values.append(self.names.get(name, OPAQUE if "." in name else INERT))
            merged = merge(self.balance, values)
            if "." in name and merged == OPAQUE and name not in self.names:
                continue
            self.expressions.bind(name, merged)

    def _note_parameters(self) -> None:
        for name, value in self.parameters.items():
            if (
                value.term
                and value.term.unknowns
                and (term := self.balance.term(value))
                and not term.unknowns
            ):
                self.in_branches.setdefault(name, []).append(term)

    def _note_attributes(self) -> None:
        attributes = self.balance.findings.attributes
        for attribute in list(islice(reversed(attributes), _MOST_ATTRIBUTES)):
            value = attributes[attribute]
            if value.term and value.term.unknowns and self.balance.unit(value):
                attributes[attribute] = self.balance.settled(value)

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
        guarded = ([*map(ast.Expr, filter(None, [one.guard])), *one.body] for one in node.cases)
        return self._branches([*guarded, ()])

    def _import(self, node: ast.Import | ast.ImportFrom) -> None:
        for name, target in self._module.imports_of(node):
            if is_units_library(f"{target.module}.{target.name}"):
                raise RuntimeUnits
            if name != "*":
                self.names[name] = self.expressions.of_symbol(
                    node, self._context.program.follow(self._module, target)
                )

    def _define(self, node: FunctionNode | ast.ClassDef) -> None:
        if self.expressions.scope.function is None:
            return  # the module or the class knows it
        self.names[node.name] = OPAQUE
        if self.nested and not isinstance(node, ast.ClassDef):
            self.nested(node, self.names)
        for inner in every_statement(node):
            for name in inner.names if isinstance(inner, ast.Nonlocal) else ():
                self.names[name] = OPAQUE


_METHODS: dict[type, Callable[[Any, Any], bool | None]] = {
    ast.Expr: Body._expression,
    ast.AugAssign: Body._update,
    ast.Return: Body._return,
    ast.If: Body._if,
    ast.Match: Body._match,
    **dict.fromkeys((ast.Assign, ast.AnnAssign), Body._assign),
    **dict.fromkeys((ast.Raise, ast.Break, ast.Continue), Body._leave),
    **dict.fromkeys((ast.For, ast.AsyncFor, ast.While), Body._loop),
    **dict.fromkeys((ast.Try, ast.TryStar), Body._try),
    **dict.fromkeys((ast.With, ast.AsyncWith), Body._with),
    **dict.fromkeys((ast.Import, ast.ImportFrom), Body._import),
    **dict.fromkeys((ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef), Body._define),
}
