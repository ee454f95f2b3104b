"""What a function's callers all agree on, and what the methods of a class make of an attribute.

Callers are taken first, so a unit goes down a chain of any length in one pass.
"""

import ast
from collections import Counter
from collections.abc import Iterator, Sequence

from measurand._annotate.planning.certainty import Certainty
from measurand._scan.definitions import Function, Owner
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.findings import Attribute, Call, Findings
from measurand._scan.inference.revisits import Learned
from measurand._scan.inference.summaries import Summary
from measurand._scan.inference.values import Value
from measurand._scan.program import Program
from measurand._scan.syntax import last_name


class Callers:
    def __init__(self, analysis: Analysis, certainty: Certainty, mentions: Counter[str]) -> None:
        self._certainty, self._mentions = certainty, mentions
        self._findings: dict[Owner, Findings] = dict(analysis.findings)
        self.summaries: dict[Function, Summary] = dict(analysis.summaries)
        self.differ: set[Function] = set()  # its callers give it several units
        calls: dict[Function, list[Call]] = {}
        for owner in self._callers_first():
            if isinstance(owner, Function) and (given := self._agreed(owner, calls.get(owner, []))):
                revisited = analysis.called_with(owner, Learned(given, {}))
                self.summaries[owner], self._findings[owner] = revisited
            for call in self._findings[owner].calls:
                calls.setdefault(call.callee, []).append(call)
        self.attributes = self._attributes()

    def _callers_first(self) -> Iterator[Owner]:
        """Those in a cycle, and all that they call, come last."""
        callees = {
            owner: dict.fromkeys(call.callee for call in findings.calls)
            for owner, findings in self._findings.items()
        }
        waiting: Counter[Owner] = Counter(callee for some in callees.values() for callee in some)
        ready = [owner for owner in callees if not waiting[owner]]
        while ready:
            yield (owner := ready.pop())
            for callee in filter(callees.__contains__, callees[owner]):
                waiting[callee] -= 1
                if not waiting[callee]:
                    ready.append(callee)
        yield from (owner for owner in callees if waiting[owner])

    def _agreed(self, function: Function, calls: Sequence[Call]) -> dict[str, Value]:
        """The parameters to which every call gives one unit, or one class."""
        given = _arguments_by_parameter(calls)
        kinds = {parameter: set(map(self._kind, values)) for parameter, values in given.items()}
        if any(len(some - {None}) > 1 for some in kinds.values()):
            self.differ.add(function)
            return {}
        if not self._are_all_its_uses(calls, function):
            return {}
        unknown = {parameter for call in calls for parameter in call.unknown}
        return {
            parameter: Value(first.term, known=first.known, instance_of=first.instance_of)
            for parameter, (first, *_) in given.items()
            if parameter not in unknown and None not in kinds[parameter]
            if _is_news(first, parameter, self.summaries[function])
        }

    def _are_all_its_uses(self, calls: Sequence[Call], function: Function) -> bool:
        """Whether each mention of its name is a call that has been understood."""
        if function.outer or self.summaries[function].stated.has_unit_flag:
            return False
        name = function.node.name
        if name == "__init__" and function.owner:
            name = function.owner.node.name
        return len(calls) >= self._mentions[name] and all(call.is_typical for call in calls)

    def _kind(self, value: Value) -> object:
        """What two values must share to agree: a class or a unit. None if that is not sure."""
        if value.instance_of:
            return value.instance_of
        term = value.term
        return (
            term.unit
            if term and not term.unknowns and self._certainty.is_beyond_doubt(term)
            else None
        )

    def _attributes(self) -> dict[Attribute, Value]:
        votes: dict[Attribute, dict[object, Value]] = {}
        for findings in self._findings.values():
            for attribute, value in findings.attributes.items():
                if kind := self._kind(value):
                    votes.setdefault(attribute, {})[kind] = value
        return {name: kinds.popitem()[1] for name, kinds in votes.items() if len(kinds) == 1}


def _arguments_by_parameter(calls: Sequence[Call]) -> dict[str, list[Value]]:
    given: dict[str, list[Value]] = {}
    for call in calls:
        for parameter, value in call.given.items():
            given.setdefault(parameter, []).append(value)
    return given


def _is_news(value: Value, parameter: str, summary: Summary) -> bool:
    """Whether the function says nothing of this parameter itself, and has a use for the value."""
    term = summary.parameters[parameter].term if parameter in summary.parameters else None
    if not term or not term.unknowns:
        return False
    return parameter in summary.objects or not value.instance_of


def mentions(program: Program) -> Counter[str]:
    """How often each name is called, or passed on as a value."""
    counts: Counter[str] = Counter()
    for module in program.modules:
        for node in ast.walk(module.source.tree):
            counts.update(last_name(part) for part in _values_in(node) if part and _is_read(part))
    return counts


def _values_in(node: ast.AST) -> Sequence[ast.expr | None]:
    """Its parts that could be a function, such as the values of `{"half": half}`."""
    match node:
        case ast.Call():
            return (node.func, *node.args, *(keyword.value for keyword in node.keywords))
        case ast.Dict() | ast.BoolOp():
            return node.values
        case ast.List() | ast.Tuple() | ast.Set():
            return node.elts
        case ast.Assign() | ast.AnnAssign() | ast.NamedExpr() | ast.Return() | ast.Yield():
            return (node.value,)
        case ast.IfExp():
            return (node.body, node.orelse)
        case ast.arguments():
            return (*node.defaults, *node.kw_defaults)
    return ()


def _is_read(node: ast.expr) -> bool:
    return isinstance(node, (ast.Name, ast.Attribute)) and isinstance(node.ctx, ast.Load)
