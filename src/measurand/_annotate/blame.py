"""Follows an error of the check back to the sites that its values come from, and go to."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from measurand._annotate import plan
from measurand._annotate.plan import Role, Site
from measurand._reports.report import Place
from measurand._rules.numbers import constants
from measurand._rules.numbers.factors import is_factor
from measurand._scan.evidence import constants as well_known
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.values import OPAQUE, Value
from measurand._scan.program import Class, Function, FunctionNode, Module, Variable, targets_of
from measurand._scan.syntax import key_of, last_name

_MOST_NAMESAKES = 4
_PRODUCTS = (ast.Mult, ast.Div, ast.FloorDiv, ast.Pow)
_HUGE = 1e300


@dataclass
class Blame:
    function: Function | None
    targets: list[Site] = field(default_factory=list)  # where the value goes
    sources: list[Site] = field(default_factory=list)  # the nearest first
    operands: list[Site] = field(default_factory=list)  # those that are the value, or a term of it
    coefficients: list[float] = field(default_factory=list)  # literals that may have a unit
    is_fitted_here: bool = False  # some of those are in the value itself, and not behind a name
    is_computed: bool = False
    has_product: bool = False
    is_nested: bool = False  # in a function or a lambda within `function`, which has no sites
    is_scaled: bool = False  # by a literal that may convert it
    is_update: bool = False  # as in `total += x`, or `row[0] = x`


class Blamer:
    """The analysis is of the drafts that were checked, and has kept its nodes."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._program = analysis, analysis.program
        self.modules = {one.path: one for one in analysis.program.modules}

    def at(self, place: Place) -> Blame:
        module = self.modules[place.path]
        function = module.function_at(place.line)
        chain = _nodes_at(function.node if function else module.source.tree, place, module)
        blame = Blame(function)
        if function and isinstance(chain[-1], (FunctionNode, ast.arg)):
            name = getattr(chain[-1], "arg", None)  # it differs from the method that it overrides
            blame.targets = [one for one in _signature(function) if name in (None, one.name)]
            return blame
        value = self._take_targets(chain, blame, module)
        if value:
            _Slice(self, module, blame).follow(value)
        return blame

    def _take_targets(self, chain: list[ast.AST], blame: Blame, module: Module) -> ast.AST | None:
        """Gives the value at fault."""
        node, function = chain[-1], blame.function
        for parent, child in reversed(list(pairwise(chain))):
            if isinstance(parent, ast.Call) and child is not parent.func:
                blame.targets = list(self._parameters(parent, child, module, function))
                if not blame.targets:  # a library's, such as `append`
                    blame.targets = list(self._holder(parent.func, module, function))
                return node
            if isinstance(parent, ast.arguments) and function:
                names = (name for name, one in function.defaults.items() if one is child)
                blame.targets = [plan.in_function(function, Role.PARAMETER, one) for one in names]
                return node
            if isinstance(parent, (ast.stmt, ast.BinOp, ast.Compare)):
                break
        statement = next((one for one in reversed(chain) if isinstance(one, ast.stmt)), None)
        is_stored = any(isinstance(one, ast.Subscript) for one in targets_of(statement or node))
        blame.is_update = isinstance(node, ast.AugAssign) or (
            is_stored and len(chain) - chain.index(statement or node) <= 2
        )
        blame.is_nested = any(isinstance(one, (FunctionNode, ast.Lambda)) for one in chain[1:])
        if isinstance(statement, ast.Return) and function and not blame.is_nested:
            blame.targets = [plan.in_function(function, Role.RESULT)]
        for target in targets_of(statement) if statement else ():
            blame.targets += self._holder(target, module, function)
        return (
            getattr(node, "value", None)
            if isinstance(node, (ast.Assign, ast.AnnAssign, ast.Return))
            else node
        )

    def _holder(self, node: ast.expr, module: Module, function: Function | None) -> Iterator[Site]:
        """Of `x`, of `x[0]` and of `x.append`."""
        while isinstance(node, ast.Subscript) or (
            isinstance(node, ast.Attribute) and hasattr(list, node.attr)
        ):
            node = node.value
        return self.variables(node, module, function)

    def _parameters(
        self, call: ast.Call, argument: ast.AST, module: Module, caller: Function | None
    ) -> Iterator[Site]:
        for callee in self.callees(call, module):
            if isinstance(callee, Class):
                names = self._program.fields(callee)
            else:
                is_unbound = isinstance(call.func, ast.Attribute) and isinstance(
                    self._value(call.func.value).symbol, Class
                )
                skipped = callee.is_bound and (not is_unbound or "classmethod" in callee.decorators)
                names = [one.arg for one in callee.parameters[skipped:]]
            position = call.args.index(argument) if isinstance(argument, ast.expr) else len(names)
            name = getattr(argument, "arg", None) or next(iter(names[position:]), None)
            if name in names and name:
                yield (
                    plan.in_class(*self._program.attribute(callee, name))
                    if isinstance(callee, Class)
                    else plan.in_function(callee, Role.PARAMETER, name)
                )

    def callees(self, call: ast.Call, module: Module) -> list[Function | Class]:
        """A method of an object whose class only mypy knows is told by its name."""
        symbol = self._value(call.func).symbol or self._program.resolve(module, call.func)
        if isinstance(call.func, ast.Attribute) and not symbol:
            owner = self._value(call.func.value).instance_of
            symbol = self._program.method(owner, call.func.attr) if owner else None
            if not symbol:
                return [
                    one.members[call.func.attr]
                    for one in self._namesakes(call.func.attr)
                    if call.func.attr in one.members
                ]
        if isinstance(symbol, Class):
            symbol = self._program.method(symbol, "__init__") or symbol
        is_listed = isinstance(symbol, Class) or (isinstance(symbol, Function) and not symbol.outer)
        return [symbol] if is_listed and isinstance(symbol, (Class, Function)) else []

    def variables(
        self, node: ast.expr, module: Module, function: Function | None
    ) -> Iterator[Site]:
        """What a name or an attribute may be."""
        if isinstance(node, ast.Name) and function:
            if any(one.arg == node.id for one in function.parameters):
                yield plan.in_function(function, Role.PARAMETER, node.id)
                return
            if node.id in plan.locals_of(function):
                yield plan.in_function(function, Role.LOCAL, node.id)
                return
        symbol = self._program.resolve(module, node)
        if isinstance(symbol, Variable):
            yield plan.in_module(symbol)
        elif isinstance(node, ast.Attribute) and not isinstance(symbol, (str, Module)):
            value = self._value(node.value)
            known = value.instance_of or value.symbol
            for owner in [known] if isinstance(known, Class) else self._namesakes(node.attr):
                method = self._program.method(owner, node.attr)
                if method and method.is_property:
                    yield plan.in_function(method, Role.RESULT)
                elif not method:
                    yield plan.in_class(*self._program.attribute(owner, node.attr))

    def is_from_outside(self, value: ast.expr, path: Path) -> bool:
        """Whether it is an item, or the result of a library's function, and of no known unit."""
        value = value.body if isinstance(value, ast.IfExp) else value
        term = self._value(value).term
        is_known = term and (term.reasons or term.is_plain)
        is_foreign = isinstance(value, ast.Call) and not self.callees(value, self.modules[path])
        return not is_known and (is_foreign or isinstance(value, ast.Subscript))

    def copied_by(self, site: Site) -> Iterator[Site]:
        """The constant in `self.g = GRAVITY`, and the parameter in `self.height = height`."""
        module = self.modules.get(site.path)
        if module and site.role is Role.ATTRIBUTE:
            for node, method in module.classes[site.holder].assignments.get(site.name, [])[:1]:
                if isinstance(node, ast.Assign) and isinstance(node.value, ast.Name):
                    yield from self.variables(node.value, module, method)

    def _value(self, node: ast.expr) -> Value:
        found = self._analysis.at.get(node)
        return found.value if found else OPAQUE

    def _namesakes(self, member: str) -> list[Class]:
        found = self._classes_by_member.get(member, [])
        return found if len(found) <= _MOST_NAMESAKES else []

    @cached_property
    def _classes_by_member(self) -> dict[str, list[Class]]:
        found: dict[str, list[Class]] = {}
        for owner in (one for module in self.modules.values() for one in module.classes):
            for name in {*owner.members, *owner.assignments}:
                found.setdefault(name, []).append(owner)
        return found


class _Slice:
    """Goes back through the assignments of one function, whichever of them may reach the value."""

    def __init__(self, blamer: Blamer, module: Module, blame: Blame) -> None:
        self._blamer, self._module, self._blame = blamer, module, blame
        self._given = _values_given(blame.function.node) if blame.function else {}

    def follow(self, value: ast.AST) -> None:
        blame, pending, seen = self._blame, [value], set()
        for node in pending:
            if node in seen:
                continue
            seen.add(node)
            blame.is_computed |= isinstance(node, (ast.BinOp, ast.AugAssign))
            blame.has_product |= isinstance(getattr(node, "op", None), _PRODUCTS)
            blame.coefficients += coefficients_in(node, deeply=False)
            blame.is_scaled |= any(not constants.written(one).is_small for one in _factors_in(node))
            pending += self._step(node)
        blame.is_fitted_here = bool(coefficients_in(value, deeply=True))
        blame.operands = list(self._operands(value))
        blame.sources = list(dict.fromkeys(blame.sources))

    def _operands(self, value: ast.AST) -> Iterator[Site]:
        """Through local names too."""
        pending = _terms_of(value)
        for node in pending:
            for site in self._sites_of(node):
                yield from (site, *self._blamer.copied_by(site))
            given = self._given.get(node.id, ()) if isinstance(node, ast.Name) else ()
            pending += (term for one in given for term in _terms_of(one) if term not in pending)

    def _sites_of(self, node: ast.AST) -> list[Site]:
        if isinstance(node, ast.Call):
            callees = self._blamer.callees(node, self._module)
            return [
                plan.in_function(one, Role.RESULT) for one in callees if isinstance(one, Function)
            ]
        is_named = isinstance(node, (ast.Name, ast.Attribute))
        return (
            list(self._blamer.variables(node, self._module, self._blame.function))
            if is_named and isinstance(node, ast.expr)
            else []
        )

    def _step(self, node: ast.AST) -> list[ast.AST]:
        blame, blamer, module = self._blame, self._blamer, self._module
        match node:
            case ast.Name() | ast.Attribute():
                sites = self._sites_of(node)
                blame.sources += (
                    *sites,
                    *(one for site in sites for one in blamer.copied_by(site)),
                )
                is_declared = any(
                    one.path == module.path
                    and plan.annotation_at(one, module)
                    and one.role is Role.LOCAL
                    for one in sites
                )
                owner = [node.value] if isinstance(node, ast.Attribute) and not sites else []
                return [] if is_declared else [*self._given.get(key_of(node) or "", ()), *owner]
            case ast.Call() if blamer.callees(node, module):
                blame.sources += self._sites_of(node)
                return []
            case ast.Subscript(value=whole):
                return [whole]
            case ast.IfExp(body=first, orelse=second):
                return [first, second]
        return list(ast.iter_child_nodes(node))


def coefficients_in(node: ast.AST, *, deeply: bool) -> list[float]:
    """The literals of a product or a power that are neither simple numbers nor conversions."""
    factors = (one for part in (ast.walk(node) if deeply else [node]) for one in _factors_in(part))
    numbers = {one: constants.written(one) for one in factors}
    return [one for one, n in numbers.items() if not well_known.is_plain(n) and not is_factor(n)]


def _factors_in(node: ast.AST) -> Iterator[float]:
    """The literals that are its own operands, if it is a product or a power."""
    is_product = isinstance(getattr(node, "op", None), _PRODUCTS)
    for side in ast.iter_child_nodes(node) if is_product else ():
        value = getattr(side.operand if isinstance(side, ast.UnaryOp) else side, "value", None)
        if isinstance(value, (int, float)) and 0 < value < _HUGE:
            yield value


def _terms_of(node: ast.AST) -> list[ast.AST]:
    """What must have the unit of the whole."""
    match node:
        case ast.BinOp(op=ast.Add() | ast.Sub()) | ast.Compare() | ast.UnaryOp() | ast.BoolOp():
            return [one for part in ast.iter_child_nodes(node) for one in _terms_of(part)]
        case ast.AugAssign(op=ast.Add() | ast.Sub(), target=target, value=value):
            return [target, *_terms_of(value)]
    return [node]


def _values_given(function: FunctionNode) -> dict[str, list[ast.AST]]:
    """To each name, or put into it."""
    given: dict[str, list[ast.AST]] = {}
    for node in ast.walk(function):
        pairs: list[tuple[ast.expr, ast.AST | None]] = []
        if isinstance(node, ast.stmt):
            value = (
                node
                if isinstance(node, ast.AugAssign)
                else getattr(node, "value", None) or getattr(node, "iter", None)
            )
            pairs = [(target, value) for target in targets_of(node)]
        elif isinstance(node, ast.comprehension):
            pairs = [(node.target, node.iter)]
        elif (
            isinstance(node, ast.Call)
            and isinstance(node.func, ast.Attribute)
            and last_name(node.func) == "append"
        ):
            pairs = [(node.func.value, one) for one in node.args]
        for target, value in pairs:
            key = key_of(target.value if isinstance(target, ast.Subscript) else target)
            if key and value:
                given.setdefault(key, []).append(value)
    return given


def _signature(function: Function) -> Iterator[Site]:
    yield plan.in_function(function, Role.RESULT)
    yield from (plan.in_function(function, Role.PARAMETER, one.arg) for one in function.parameters)


def _nodes_at(top: ast.AST, place: Place, module: Module) -> list[ast.AST]:
    """From `top` down to the smallest node that holds the place."""
    start = (place.line, max(place.column, 0))

    def holds(node: ast.AST) -> bool:
        if not hasattr(node, "lineno"):
            return any(map(holds, ast.iter_child_nodes(node)))
        own = module.source.place_of(
            getattr(node, "value", node) if isinstance(node, ast.keyword) else node
        )
        return bool(
            own.end
            and (own.line, own.column) <= start < own.end
            and (place.end or start) <= own.end
        )

    chain = [top]
    while inner := next(filter(holds, ast.iter_child_nodes(chain[-1])), None):
        chain.append(inner)
    return chain
