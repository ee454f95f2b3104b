"""Infers the units of a program. Each function is summarised once, when first needed."""

import ast
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache, partial

from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.naming import Names
from measurand._rules.numbers.factors import Factors, is_factor
from measurand._scan.definitions import Class, Function, Module, Owner, Variable
from measurand._scan.evidence.reader import Reader, Signature
from measurand._scan.evidence.subject import Scope
from measurand._scan.inference import functions
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.bodies import Body, RuntimeUnits
from measurand._scan.inference.findings import Attribute, Findings
from measurand._scan.inference.ledger import Ledger
from measurand._scan.inference.locals import Locals
from measurand._scan.inference.revisits import NOTHING, Learned, Lessons
from measurand._scan.inference.summaries import Inferred, Summary
from measurand._scan.inference.values import MEASURE, OPAQUE, Value
from measurand._scan.program import Program
from measurand._scan.syntax import FunctionNode

MAX_CALL_DEPTH = 1000  # past it, a callee has only the units that it states
_REVISITS = 2  # a caller's unit reaches an attribute in one, and another method in the next
_DEFINITIONS = (FunctionNode, ast.ClassDef, ast.Import, ast.ImportFrom)


class Analysis:
    """`run` fills in a summary for each function, and the findings of each body.

    With `keeps_nodes`, `at` has what is known of each parameter, assigned name and expression,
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
        self._top_levels: dict[Module | Class, Mapping[str, Value]] = {}
        self.is_skipped = cache(program.has_runtime_units)
        self.cut_short: dict[Function, None] = {}  # by the limit on a chain of calls
        self._walking: dict[Function, None] = {}  # the innermost last
        # Who asked for a variable or an attribute before its unit could be known.
        self._too_early: dict[tuple[Function, Variable | Attribute], None] = {}
        self._assigned: dict[Attribute, Value | None] = {}  # None while its methods are walked

    def run(self, on_module: Callable[[], object] = lambda: None) -> None:
        for module in self.program.modules:
            self._top_level(module)
            for owner in module.classes:
                self._top_level(owner)
            for function in module.functions:
                self.summary(function)
            on_module()
        self._revisit()

    def _revisit(self) -> None:
        """Walks again the functions that have something to learn from the others."""
        scanned = [function for module in self.program.modules for function in module.functions]
        lessons = Lessons(self.summaries, self.ledger)
        taught: dict[Function, Learned] = {}
        news: dict[Owner, Findings] = dict(self.findings)
        hasty = dict.fromkeys(filter(self._hasty().__contains__, scanned), NOTHING)
        for _ in range(_REVISITS):
            for owner, findings in news.items():
                lessons.take(owner, findings)
            news = {}
            for function, learned in (hasty | lessons.for_each(scanned)).items():
                if taught.get(function) != learned:
                    taught[function] = learned
                    news[function] = self._again(function, learned)

    def _hasty(self) -> set[Function]:
        """The functions that asked too early for a variable or an attribute that is now known."""

        def is_known(asked: Variable | Attribute) -> bool:
            value = self.variable(asked) if isinstance(asked, Variable) else self.field(*asked)
            return bool(value.term or value.instance_of)

        early = {function for function, asked in list(self._too_early) if is_known(asked)}
        return early & self.findings.keys()  # one that turned out to use pint has none

    def _note_too_early(self, asked: Variable | Attribute) -> None:
        if self._walking:
            self._too_early[next(reversed(self._walking)), asked] = None

    def _again(self, function: Function, learned: Learned) -> Findings:
        """Walks it again. Its summary stays as it is, since that must hold for any caller."""
        _, body = self._walked_with(function, learned)
        self.in_context.update(_nodes_of(body))
        first, second = self.findings[function], body.balance.findings
        first.indirect = second.conflicts
        first.is_checked |= second.is_checked
        return second

    def called_with(self, function: Function, learned: Learned) -> tuple[Summary, Findings]:
        """What would be known of it if `learned` held for every call. Nothing here is changed."""
        summary, body = self._walked_with(function, learned)
        functions.conclude(function, summary, body)
        return summary, body.balance.findings

    def _walked_with(self, function: Function, learned: Learned) -> tuple[Summary, Body]:
        body = self._body(function.module, function)
        summary = functions.as_stated(self.summaries[function].stated, self.ledger)
        functions.walk(function, summary, body, learned)
        return summary, body

    def _body(self, module: Module, function: Function | None = None) -> Body:
        scope = Scope(self.reader.context, module, function)
        return Body(self, scope, Balance(self.ledger, module))

    def summary(self, function: Function, outer: Mapping[str, Value] | None = None) -> Summary:
        """Walks the function, unless that is done. `outer` has the names around a nested one."""
        if function in self.summaries:
            return self.summaries[function]
        stated = self.reader.signature(function)
        if stated.has_runtime_units or self.is_skipped(function.module):
            return self._skip(function)
        summary = functions.as_stated(stated, self.ledger)
        if len(self._walking) >= MAX_CALL_DEPTH:
            self.cut_short[function] = None
            return summary
        self.summaries[function] = summary  # which is all that a recursive call sees
        body = self._body(function.module, function)
        body.names.update(outer or {})
        body.nested = partial(self._nested, function, body.balance)
        self._walking[function] = None
        try:
            functions.walk(function, summary, body, NOTHING)
            functions.conclude(function, summary, body)
            self._keep(function, body)
        except RuntimeUnits:
            summary = self._skip(function)
        del self._walking[function]
        return summary

    def _skip(self, function: Function) -> Summary:
        """Nothing is known of a function that works with pint or its like."""
        self.summaries[function] = Summary(Signature(has_runtime_units=True))
        return self.summaries[function]

    def _keep(self, owner: Owner, body: Body) -> None:
        self.findings[owner] = body.balance.findings
        self.at.update(_nodes_of(body))

    def _nested(
        self, holder: Function, balance: Balance, node: FunctionNode, names: Locals
    ) -> None:
        """Walks a nested function. It sees the names around it as they are where it is defined."""
        used = {part.id for part in ast.walk(node) if isinstance(part, ast.Name)} & names.keys()
        outer = {name: names[name].with_term(balance.term(names[name])).portable for name in used}
        function = Function(holder.module, node, outer=holder)
        names[node.name] = Value(symbol=function)
        self.summary(function, outer)

    def _top_level(self, owner: Module | Class) -> Mapping[str, Value]:
        """The names in the body of a module or a class. While it is walked, those so far."""
        if owner in self._top_levels:
            return self._top_levels[owner]
        module = owner if isinstance(owner, Module) else owner.module
        tree = owner.source.tree if isinstance(owner, Module) else owner.node
        body = self._body(module)
        self._top_levels[owner] = body.names
        if not self.is_skipped(module):
            with suppress(RuntimeUnits):
                body.walk([node for node in tree.body if not isinstance(node, _DEFINITIONS)])
        self._keep(owner, body)
        settled = {name: body.balance.settled(value) for name, value in body.names.items()}
        self._top_levels[owner] = settled
        return settled

    def variable(self, variable: Variable) -> Value:
        value = self._top_level(variable.module).get(variable.name)
        if value is None:
            self._note_too_early(variable)
        return (value or OPAQUE).portable

    def field(self, owner: Class, name: str) -> Value:
        """The value of an attribute: as it is stated, or else as all that assign it agree."""
        for ancestor in self.program.lineage(owner):
            if self.is_skipped(ancestor.module) or ancestor.is_enumeration:
                return OPAQUE
            if value := self._as_declared(ancestor, name):
                return value
            if name in ancestor.assignments:
                return self._as_assigned(ancestor, name)
        return OPAQUE

    def _as_declared(self, owner: Class, name: str) -> Value | None:
        """An attribute that this very class states the unit of, or has as a constant."""
        statement = self.reader.fields(owner).get(name)
        constant = self._constant(owner, name)
        if statement is None or statement.claim.is_doubtful:
            return constant
        if constant and (statement.claim.may_be_size or constant.known == MEASURE):
            return constant
        return self.ledger.value(statement)

    def _constant(self, owner: Class, name: str) -> Value | None:
        """The literal that the body of a class gives a name, if nothing else assigns it."""
        methods = [method for _, method in owner.assignments.get(name, ())]
        value = self._top_level(owner).get(name) if methods == [None] else None
        if value is None or not value.is_literal or not value.number:
            return None
        # One in small letters is more often a default, and is replaced.
        return value if name.isupper() or is_factor(value.number) else None

    def _as_assigned(self, owner: Class, name: str) -> Value:
        """What the methods that assign an attribute agree on."""
        attribute = (owner, name)
        if attribute in self._assigned:
            if (known := self._assigned[attribute]) is None:
                self._note_too_early(attribute)
            return known or OPAQUE
        self._assigned[attribute] = None
        methods = dict.fromkeys(method for _, method in owner.assignments[name] if method)
        value = _agreed([self.summary(method).attributes.get(name, OPAQUE) for method in methods])
        self._assigned[attribute] = value
        if unfinished := [method for method in methods if method in self._walking]:
            del self._assigned[attribute]  # they may yet assign it
            if unfinished != [next(reversed(self._walking))]:
                self._note_too_early(attribute)
        return value


def _agreed(values: list[Value]) -> Value:
    """The first value, if all have one unit or class. None and literals have no say."""
    telling = [value for value in values if not value.is_inert and not value.is_literal]
    kinds = {(value.term and value.term.unit, value.instance_of) for value in telling}
    return telling[0] if len(kinds) == 1 else OPAQUE


def _nodes_of(body: Body) -> Iterator[tuple[ast.expr | ast.arg, Inferred]]:
    balance = body.balance
    for node, value in (body.expressions.seen or {}).items():
        as_written = balance.as_written(balance.term(value))
        yield node, Inferred(balance.settled(value), as_written, balance.numbers_in(value))
