"""Follows an error of the check back to the sites that its values come from, and go to."""

import ast
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

from measurand._annotate import plan
from measurand._annotate.mending import literals
from measurand._annotate.mending.references import References
from measurand._annotate.plan import Role, Site
from measurand._reports.report import Place
from measurand._scan.definitions import Function, Module
from measurand._scan.syntax import FunctionNode, key_of, last_name, statements, targets_of

_TAKE_COUNTS = ("len", "range", "shape", "size", "zeros", "ones", "empty", "eye")


class Blame:
    """For `return 0.3 * speed` after `speed = length / time`, the target is the result, and the
    sources are `speed`, `length` and `time`.
    """

    def __init__(self, place: Place, references: References) -> None:
        self._references = references
        self._module = module = references.modules[place.path]
        self.outermost = outermost = module.function_at(place.line)
        around = (f for f in reversed(module.every_function) if f.has_line(place.line))
        self.function = function = next(around, None)
        self._given = _values_given(outermost.node) if outermost else {}
        self.targets: list[Site] = []  # where the value goes
        self.is_stored = False  # as in `row[0] = x`
        self.is_update = False  # as in `total += x`, and `row[0] = x`
        top = function.node if function else module.source.tree
        self.value = self._take_targets(_nodes_at(top, place, module))
        self._behind = self._nodes_behind(self.value) if self.value else []

    @cached_property
    def sources(self) -> list[Site]:
        """All that the value is computed from, the nearest first."""
        return list(dict.fromkeys(site for node in self._behind for site in self._sites_of(node)))

    @cached_property
    def operands(self) -> list[Site]:
        """The sources that are the value or a term of it, and so must have its unit."""
        terms = _terms_of(self.value) if self.value else []
        for node in terms:
            given = self._given.get(node.id, ()) if isinstance(node, ast.Name) else ()
            inner = [term for value in given for term in _terms_of(value)]
            may_differ = key_of(node) in self.chosen_by_mode or any(map(literals.is_product, inner))
            if not may_differ:
                terms += (term for term in inner if term not in terms)
        return [site for node in terms for site in self._sites_of(node)]

    @cached_property
    def chosen_by_mode(self) -> set[str | None]:
        """The names that are assigned under a test such as `if calendar == 1`.

        The mode may choose their unit, so one branch says nothing of the others.
        """
        body = statements(self.outermost.node.body) if self.outermost else ()
        branches = (node.body for node in body if isinstance(node, ast.If) and _is_mode(node.test))
        assignments = (node for branch in branches for node in branch if type(node) is ast.Assign)
        return {key_of(target) for node in assignments for target in targets_of(node)}

    @cached_property
    def coefficients(self) -> list[float]:
        return literals.coefficients_of(self._behind)

    @property
    def is_fitted_here(self) -> bool:
        """Whether a coefficient is in the value itself, and not behind a name."""
        return bool(self.value and literals.coefficients_of(ast.walk(self.value)))

    @property
    def is_computed(self) -> bool:
        return any(isinstance(node, (ast.BinOp, ast.AugAssign)) for node in self._behind)

    @property
    def has_literal_factor(self) -> bool:
        return any(literals.factors_of(self._behind))

    def _take_targets(self, chain: list[ast.AST]) -> ast.AST | None:
        """Gives the value at fault. `chain` leads down to the node that has the error."""
        node, function = chain[-1], self.function
        if function and isinstance(node, (FunctionNode, ast.arg)):
            name = getattr(node, "arg", None)  # it differs from the method that it overrides
            self.targets = [site for site in _signature(function) if name in (None, site.name)]
            return None
        if (parameters := self._parameters_taking(chain)) is not None:
            self.targets = parameters
            return node
        self.targets = self._targets_of_statement(chain)
        statement = _innermost_statement(chain)
        self.is_stored = any(isinstance(target, ast.Subscript) for target in targets_of(statement))
        is_whole = statement in chain[-2:]
        self.is_update = isinstance(node, ast.AugAssign) or (self.is_stored and is_whole)
        return node.value if isinstance(node, (ast.Assign, ast.AnnAssign, ast.Return)) else node

    def _parameters_taking(self, chain: list[ast.AST]) -> list[Site] | None:
        """None unless the node is an argument or a default, or an item of one."""
        references, module, function = self._references, self._module, self.function
        for parent, child in reversed(list(pairwise(chain))):
            if isinstance(parent, ast.Call) and child is not parent.func:
                parameters = list(references.parameters(parent, child, module))
                return parameters or references.holders(parent.func, module, function)
            if isinstance(parent, ast.arguments) and function:
                names = (name for name, default in function.defaults.items() if default is child)
                return [plan.in_function(function, Role.PARAMETER, name) for name in names]
            if isinstance(parent, (ast.stmt, ast.BinOp, ast.Compare)):
                break
        return None

    def _targets_of_statement(self, chain: list[ast.AST]) -> list[Site]:
        statement, function = _innermost_statement(chain), self.function
        if isinstance(statement, ast.Return) and function:
            is_nested = any(isinstance(node, (FunctionNode, ast.Lambda)) for node in chain[1:])
            return [] if is_nested else [plan.in_function(function, Role.RESULT)]
        holders = self._references.holders
        return [
            site
            for target in targets_of(statement)
            for site in holders(target, self._module, function)
        ]

    def _nodes_behind(self, value: ast.AST) -> list[ast.AST]:
        """Goes back through the function's assignments, whichever of them may reach the value."""
        nodes, seen = [value], {value}
        for node in nodes:
            new = [part for part in self._parts_of(node) if part not in seen]
            nodes += dict.fromkeys(new)
            seen.update(new)
        return nodes

    def _parts_of(self, node: ast.AST) -> list[ast.AST]:
        match node:
            case ast.Name() | ast.Attribute():
                return self._behind_name(node)
            case ast.Call() if self._references.callees(node, self._module):
                return []
            case ast.Call(func=callee) if last_name(callee) in _TAKE_COUNTS:
                return []
            case ast.Subscript(value=whole):
                return [whole]
            case ast.IfExp(body=first, orelse=second):
                return [first, second]
        return list(ast.iter_child_nodes(node))

    def _behind_name(self, node: ast.Name | ast.Attribute) -> list[ast.AST]:
        """Nothing for a local with a declared type, whose values do not matter to mypy."""
        sites = self._references.variables(node, self._module, self.function)
        if any(s.role is Role.LOCAL and plan.annotation_at(s, self._module) for s in sites):
            return []
        given = self._given.get(key_of(node) or "", [])
        return [*given, node.value] if isinstance(node, ast.Attribute) and not sites else given

    def _sites_of(self, node: ast.AST) -> list[Site]:
        references = self._references
        if isinstance(node, ast.Call):
            callees = references.callees(node, self._module)
            return [plan.in_function(f, Role.RESULT) for f in callees if isinstance(f, Function)]
        if not isinstance(node, (ast.Name, ast.Attribute)):
            return []
        sites = references.variables(node, self._module, self.function)
        return [*sites, *(origin for site in sites for origin in references.copied_by(site))]


def _is_mode(test: ast.expr) -> bool:
    match test:
        case ast.Compare(ops=[ast.Eq()], comparators=[ast.Constant(value=value)]):
            return bool(value)  # a test for zero guards a division
    return False


def _innermost_statement(chain: list[ast.AST]) -> ast.AST:
    return next((node for node in reversed(chain) if isinstance(node, ast.stmt)), chain[-1])


def _terms_of(node: ast.AST) -> list[ast.AST]:
    """What must have the unit of the whole."""
    match node:
        case ast.BinOp(op=ast.Add() | ast.Sub()) | ast.Compare() | ast.UnaryOp() | ast.BoolOp():
            return [term for part in ast.iter_child_nodes(node) for term in _terms_of(part)]
        case ast.AugAssign(op=ast.Add() | ast.Sub(), target=target, value=value):
            return [target, *_terms_of(value)]
    return [node]


def _values_given(function: FunctionNode) -> dict[str, list[ast.AST]]:
    """What is assigned to each name, or put into it."""
    given: dict[str, list[ast.AST]] = {}
    for node in ast.walk(function):
        for target, value in _gifts(node):
            if key := key_of(target.value if isinstance(target, ast.Subscript) else target):
                given.setdefault(key, []).append(value)
    return given


def _gifts(node: ast.AST) -> list[tuple[ast.expr, ast.AST]]:
    match node:
        case ast.AugAssign(target=target):
            return [(target, node)]
        case ast.Assign(value=value) | ast.AnnAssign(value=ast.expr() as value):
            return [(target, value) for target in targets_of(node)]
        case ast.For(iter=items) | ast.AsyncFor(iter=items):
            return [(target, items) for target in targets_of(node)]
        case ast.comprehension(target=target, iter=items):
            return [(target, items)]
        case ast.Call(func=ast.Attribute(value=holder, attr="append"), args=values):
            return [(holder, value) for value in values]
    return []


def _signature(function: Function) -> Iterator[Site]:
    yield plan.in_function(function, Role.RESULT)
    for parameter in function.parameters:
        yield plan.in_function(function, Role.PARAMETER, parameter.arg)


def _nodes_at(top: ast.AST, place: Place, module: Module) -> list[ast.AST]:
    """From `top` down to the smallest node that holds the place."""
    start = (place.line, max(place.column, 0))
    end = place.end or start

    def holds(node: ast.AST) -> bool:
        if not hasattr(node, "lineno"):
            return any(map(holds, ast.iter_child_nodes(node)))
        span = module.source.place_of(node.value if isinstance(node, ast.keyword) else node)
        if span.end is None:
            return False
        return (span.line, span.column) <= start < span.end and end <= span.end

    chain = [top]
    while inner := next(filter(holds, ast.iter_child_nodes(chain[-1])), None):
        chain.append(inner)
    return chain
