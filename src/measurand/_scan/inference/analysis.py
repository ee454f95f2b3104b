"""Infers the units of a program. Each function is summarised once, when first needed."""

import ast
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache, partial

from measurand._algebra.unit import ONE
from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.naming import Names
from measurand._rules.numbers.factors import Factors, is_factor
from measurand._scan.evidence.docstrings import DOCSTRING
from measurand._scan.evidence.reader import Reader, Signature
from measurand._scan.evidence.statement import Statement, Trust
from measurand._scan.evidence.subject import Scope
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.bodies import Body, RuntimeUnits
from measurand._scan.inference.branches import merge
from measurand._scan.inference.findings import Attribute, Findings
from measurand._scan.inference.ledger import Ledger
from measurand._scan.inference.locals import Locals
from measurand._scan.inference.revisits import NOTHING, Learned, Lessons
from measurand._scan.inference.summaries import Inferred, Summary
from measurand._scan.inference.values import MEASURE, OPAQUE, Value
from measurand._scan.program import Class, Function, FunctionNode, Module, Owner, Program, Variable
from measurand._scan.syntax import unquoted

MAX_CALL_DEPTH = 1000  # past it, a callee has only the units that it states
_REVISITS = 2  # a caller's unit reaches an attribute in one, and another method in the next


class Analysis:
    """With `keeps_nodes`, `at` has what is known of each parameter, assigned name and expression,
    but not of a formula's parts. `in_context` has the same for the bodies that were walked again,
    with what their callers and the other methods of their class say.
    """

    def __init__(
        self, program: Program, catalogue: Catalogue, *, keeps_nodes: bool = False
    ) -> None:
        self.keeps_nodes = keeps_nodes
        self.at: dict[ast.expr | ast.arg, Inferred] = {}
        self.in_context: dict[ast.expr | ast.arg, Inferred] = {}
        self.findings: dict[Owner, Findings] = {}
        self.program = program
        self.catalogue = catalogue
        self.names = Names(catalogue)
        self.factors = Factors(catalogue, self.names)
        self.reader = Reader(program, catalogue)
        self.ledger = Ledger()
        self.summaries: dict[Function, Summary] = {}
        self._tops: dict[Module | Class, Mapping[str, Value]] = {}
        self.is_skipped = cache(program.has_runtime_units)
        self.cut_short: dict[Function, None] = {}  # by the limit on a chain of calls
        self._walking: dict[Function, None] = {}  # the innermost last
        # Who asked for a variable or an attribute before its unit could be known.
        self._too_early: dict[tuple[Function, Variable | Attribute], None] = {}
        self._assigned: dict[Attribute, Value | None] = {}

    def run(self, on_module: Callable[[], object] = lambda: None) -> None:
        for module in self.program.modules:
            self._top(module)
            for owner in module.classes:
                self._top(owner)
            for function in module.functions:
                self.summary(function)
            on_module()
        self._revisit([one for module in self.program.modules for one in module.functions])

    def _revisit(self, functions: list[Function]) -> None:
        lessons, taught = Lessons(self.summaries, self.ledger), dict[Function, Learned]()
        news: dict[Owner, Findings] = dict(self.findings)
        hasty = dict.fromkeys(filter(self._hasty().__contains__, functions), NOTHING)
        for _ in range(_REVISITS):
            for owner, findings in news.items():
                lessons.take(owner, findings)
            found = {**hasty, **lessons.for_each(functions)}.items()
            fresh = {function: one for function, one in found if taught.get(function) != one}
            taught.update(fresh)
            news = {function: self._again(function, one) for function, one in fresh.items()}

    def _hasty(self) -> set[Function]:
        def is_known(asked: Variable | Attribute) -> bool:
            value = self.variable(asked) if isinstance(asked, Variable) else self.field(*asked)
            return bool(value.term or value.instance_of)

        early = {function for function, asked in list(self._too_early) if is_known(asked)}
        return early & self.findings.keys()  # one that turned out to use pint has none

    def _note_too_early(self, asked: Variable | Attribute) -> None:
        if self._walking:
            self._too_early[next(reversed(self._walking)), asked] = None

    def _again(self, function: Function, learned: Learned) -> Findings:
        """Its summary stays as it is, since that must hold for any caller."""
        body = self._body(function.module, function)
        summary = self._as_stated(self.summaries[function].stated)
        self._infer(function, summary, body, learned)
        self.in_context.update(_nodes_of(body))
        first, second = self.findings[function], body.balance.findings
        first.indirect = second.conflicts
        first.is_checked |= second.is_checked
        return second

    def called_with(self, function: Function, learned: Learned) -> tuple[Summary, Findings]:
        """What would be known of it if that held for every call. Nothing here is changed."""
        body = self._body(function.module, function)
        summary = self._as_stated(self.summaries[function].stated)
        self._infer(function, summary, body, learned)
        self._conclude(function, summary, body)
        return summary, body.balance.findings

    def _body(self, module: Module, function: Function | None = None) -> Body:
        scope = Scope(self.reader.context, module, function)
        return Body(self, scope, Balance(self.ledger, module))

    def summary(self, function: Function, outer: Mapping[str, Value] | None = None) -> Summary:
        if function in self.summaries:
            return self.summaries[function]
        stated = self.reader.signature(function)
        if stated.has_runtime_units or self.is_skipped(function.module):
            self.summaries[function] = Summary(Signature(has_runtime_units=True))
            return self.summaries[function]
        body = self._body(function.module, function)
        summary = self._as_stated(stated)
        if len(self._walking) < MAX_CALL_DEPTH:
            self.summaries[function] = summary  # which is all that a recursive call sees
            self._walking[function] = None
            try:
                body.names.update(outer or {})
                body.nested = partial(self._nested, function, body.balance)
                self._infer(function, summary, body, NOTHING)
                self._conclude(function, summary, body)
                self._keep(function, body)
            except RuntimeUnits:
                self.summaries[function] = summary = Summary(Signature(has_runtime_units=True))
            del self._walking[function]
        else:
            self.cut_short[function] = None
        return summary

    def _as_stated(self, stated: Signature) -> Summary:
        """A function that says "[-]" of everything may be one that takes any unit."""
        claims = (one.claim for one in stated.statements if one.claim.trust > Trust.GUESS)
        is_generic = all(claim.is_plain for claim in claims)

        def value(statement: Statement | None) -> Value:
            if statement is None or _is_doubtful(statement, is_generic):
                return OPAQUE
            return self.ledger.value(statement)

        results = tuple(map(value, stated.results))
        parameters = {name: value(statement) for name, statement in stated.parameters.items()}
        result = results[0] if len(results) == 1 else Value(items=results)
        return Summary(stated, {k: v for k, v in parameters.items() if v != OPAQUE}, result)

    def _infer(self, function: Function, summary: Summary, body: Body, learned: Learned) -> None:
        stated, balance = summary.stated, body.balance
        body.expressions.learned = learned.attributes
        for name, default in function.defaults.items():
            if isinstance(default, (ast.Name, ast.Attribute)) and name in summary.parameters:
                balance.use_as(body.expressions.evaluate(default), summary.parameters[name])
        for parameter in function.parameters:
            owner = self._class_of(function, parameter)
            value = summary.parameters.get(parameter.arg) or (
                Value(instance_of=owner) if owner else Value(balance.system.unknown())
            )
            value = learned.parameters.get(parameter.arg, value)
            body.names[parameter.arg] = body.parameters[parameter.arg] = value
            body.expressions.note(parameter, value)
            if overruled := stated.overruled.get(parameter.arg):
                balance.suppose(parameter, f'"{parameter.arg}"', value, overruled)
        for rest in filter(None, (function.node.args.vararg, function.node.args.kwarg)):
            body.names[rest.arg] = OPAQUE
        results = summary.result.items or (summary.result,)
        body.results = [
            one if own.term else None for one, own in zip(stated.results, results, strict=False)
        ]
        body.documented = {name: stated.parameters[name] for name in summary.parameters}
        body.optional = {
            name for name, value in function.defaults.items() if getattr(value, "value", 0) is None
        }
        body.walk(function.node.body)

    def _keep(self, owner: Owner, body: Body) -> None:
        self.findings[owner] = body.balance.findings
        self.at.update(_nodes_of(body))

    def _class_of(self, function: Function, parameter: ast.arg) -> Class | None:
        if function.is_bound and parameter is function.parameters[0]:
            return function.owner
        written = parameter.annotation and unquoted(parameter.annotation)
        written = written.left if isinstance(written, ast.BinOp) else written
        found = self.program.resolve(function.module, written) if written else None
        return found if isinstance(found, Class) else None

    def _conclude(self, function: Function, summary: Summary, body: Body) -> None:
        balance, stated = body.balance, summary.stated
        for name, value in body.parameters.items():
            term = balance.term(value)
            if name in summary.parameters or term is None or stated.has_unit_flag:
                continue
            needed = {one.unit: one for one in body.in_branches.get(name, [])}
            if len({*needed, *([] if term.unknowns else [term.unit])}) > 1:
                continue  # a flag chooses its unit
            is_pinned = any(unknown in balance.pinned for unknown, _ in term.unknowns)
            if (
                name in stated.parameters
                and (is_pinned or term.is_plain)
                and not stated.parameters[name].claim.is_doubtful
            ):
                needed = {ONE: self.ledger.term(stated.parameters[name])}  # "[-]" is borne out
            if needed and term.unknowns:
                place = (function.module.path, function.node.lineno)
                balance.system.solve(term, next(iter(needed.values())), place)
            summary.parameters[name] = value
        summary.parameters = {
            name: balance.settled(one) for name, one in summary.parameters.items()
        }
        returned = merge(balance, [balance.settled(one) for one in body.returned])
        summary.result = _completed(summary.result, balance.settled(returned))
        if function.is_bound:
            own = f"{function.parameters[0].arg}."
            summary.attributes = {
                name.removeprefix(own): known
                for name, value in body.names.items()
                if name.startswith(own) and (known := _portable(balance.settled(value))) != OPAQUE
            }
        summary.literals, summary.pinned = balance.system.literals, frozenset(balance.pinned)
        summary.objects = frozenset(body.expressions.holders & body.parameters.keys())

    def _nested(
        self, holder: Function, balance: Balance, node: FunctionNode, names: Locals
    ) -> None:
        """It sees the names around it that have a known unit, as they are where it is defined."""
        used = {part.id for part in ast.walk(node) if isinstance(part, ast.Name)} & names.keys()
        outer = {
            name: _portable(names[name]._replace(term=balance.term(names[name]))) for name in used
        }
        function = Function(holder.module, node, outer=holder)
        names[node.name] = Value(symbol=function)
        self.summary(function, outer)

    def _top(self, owner: Module | Class) -> Mapping[str, Value]:
        if owner not in self._tops:
            module = owner if isinstance(owner, Module) else owner.module
            body = self._body(module)
            self._tops[owner] = body.names
            tree = owner.source.tree if isinstance(owner, Module) else owner.node
            definitions = (FunctionNode, ast.ClassDef, ast.Import, ast.ImportFrom)
            with suppress(RuntimeUnits):
                if not self.is_skipped(module):
                    body.walk([node for node in tree.body if not isinstance(node, definitions)])
            self._keep(owner, body)
            self._tops[owner] = {
                name: body.balance.settled(one) for name, one in body.names.items()
            }
        return self._tops[owner]

    def variable(self, variable: Variable) -> Value:
        value = self._top(variable.module).get(variable.name)
        if value is None:
            self._note_too_early(variable)
        return _portable(value or OPAQUE)

    def field(self, owner: Class, name: str) -> Value:
        """As it is stated, or else as all that assign it agree."""
        for one in self.program.lineage(owner):
            if self.is_skipped(one.module) or one.is_enumeration:
                return OPAQUE
            statement = self.reader.fields(one).get(name)
            statement = None if statement and statement.claim.is_doubtful else statement
            constant = self._constant(one, name)
            if constant and (
                not statement or statement.claim.may_be_size or constant.known == MEASURE
            ):
                return constant
            if statement:
                return self.ledger.value(statement)
            if name in one.assignments:
                return self._as_assigned(one, name)
        return OPAQUE

    def _constant(self, owner: Class, name: str) -> Value | None:
        """A name for a literal. One in small letters is more often a default, and is replaced."""
        places = owner.assignments.get(name, ())
        value = self._top(owner).get(name) if len(places) == 1 and not places[0][1] else None
        if value is None or not value.is_literal or not value.number:
            return None
        return value if name.isupper() or is_factor(value.number) else None

    def _as_assigned(self, owner: Class, name: str) -> Value:
        if (owner, name) in self._assigned:
            if (known := self._assigned[owner, name]) is None:
                self._note_too_early((owner, name))
            return known or OPAQUE
        self._assigned[owner, name] = None  # while its methods are walked
        methods = dict.fromkeys(method for _, method in owner.assignments[name] if method)
        found = [self.summary(one).attributes.get(name, OPAQUE) for one in methods]
        firm = [value for value in found if not value.is_inert and not value.is_literal]
        kinds = {(value.term and value.term.unit, value.instance_of) for value in firm}
        value = firm[0] if len(kinds) == 1 else OPAQUE
        self._assigned[owner, name] = value
        if unfinished := [one for one in methods if one in self._walking]:
            del self._assigned[owner, name]
            if unfinished != [next(reversed(self._walking))]:
                self._note_too_early((owner, name))
        return value


def _nodes_of(body: Body) -> Iterator[tuple[ast.expr | ast.arg, Inferred]]:
    balance = body.balance
    for node, value in (body.expressions.seen or {}).items():
        as_written = balance.as_written(balance.term(value))
        yield node, Inferred(balance.settled(value), as_written, balance.numbers_in(value))


def _is_doubtful(statement: Statement, is_generic: bool) -> bool:
    return statement.claim.is_doubtful or (is_generic and statement.source is DOCSTRING)


def _portable(value: Value) -> Value:
    """Without the unknowns, which mean nothing outside the body that they belong to."""
    if value.items:
        return value._replace(items=tuple(map(_portable, value.items)))
    return OPAQUE if value.choices or (value.term and value.term.unknowns) else value


def _completed(stated: Value, inferred: Value) -> Value:
    if stated.items and len(stated.items) == len(inferred.items):
        return Value(items=tuple(map(_completed, stated.items, inferred.items)))
    if stated.items:
        return stated if inferred.term is None and not inferred.items else OPAQUE
    if stated.term and not inferred.items:
        return stated
    # A literal result has whatever unit its author had in mind.
    return OPAQUE if inferred.choices or inferred.number or inferred.is_inert else inferred
