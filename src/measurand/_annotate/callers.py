"""What a function's callers all agree on, and what the methods of a class make of an attribute.

Callers are taken first, so a unit goes down a chain of any length in one pass.
"""

import ast
from collections import Counter
from collections.abc import Iterator, Sequence

from measurand._annotate.doubts import Doubts
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.findings import Attribute, Call, Findings
from measurand._scan.inference.revisits import Learned
from measurand._scan.inference.summaries import Summary
from measurand._scan.inference.values import Value
from measurand._scan.program import Function, Owner
from measurand._scan.syntax import last_name


class Callers:
    def __init__(self, analysis: Analysis, doubts: Doubts) -> None:
        self._analysis, self._doubts = analysis, doubts
        self._findings: dict[Owner, Findings] = dict(analysis.findings)
        self._mentions = _mentions(analysis)
        self.summaries: dict[Function, Summary] = dict(analysis.summaries)
        self.differ: set[Function] = set()  # its callers give it several units
        self._callers: dict[Function, dict[Owner, None]] = {}
        for owner, findings in self._findings.items():
            for call in findings.calls:
                self._callers.setdefault(call.callee, {})[owner] = None
        self._calls: dict[Function, list[Call]] = {}
        for owner in self._callers_first():
            if isinstance(owner, Function) and (given := self._agreed(owner)):
                found = analysis.called_with(owner, Learned(given, {}))
                self.summaries[owner], self._findings[owner] = found
            for call in self._findings[owner].calls:
                self._calls.setdefault(call.callee, []).append(call)
        self.attributes = self._attributes()

    def _callers_first(self) -> Iterator[Owner]:
        """Those in a cycle, and all that they call, come last."""
        waiting = {
            one: len(self._callers.get(one, ()))
            for one in self._findings
            if isinstance(one, Function)
        }
        ready = [one for one in self._findings if not (isinstance(one, Function) and waiting[one])]
        while ready:
            callees = dict.fromkeys(call.callee for call in self._findings[ready[-1]].calls)
            yield ready.pop()
            for callee in filter(waiting.__contains__, callees):
                waiting[callee] -= 1
                ready += [callee] * (waiting[callee] == 0)
        yield from (one for one, count in waiting.items() if count > 0)

    def _agreed(self, function: Function) -> dict[str, Value]:
        """Nothing unless every use of its name is a call that has been understood."""
        calls, summary = self._calls.get(function, []), self.summaries[function]
        is_method = function.node.name == "__init__" and function.owner
        name = function.owner.node.name if function.owner and is_method else function.node.name
        given: dict[str, list[Value]] = {}
        for parameter, value in (pair for call in calls for pair in call.given.items()):
            given.setdefault(parameter, []).append(value)
        kinds = {parameter: set(map(self._kind, values)) for parameter, values in given.items()}
        if any(len(one - {None}) > 1 for one in kinds.values()):
            self.differ.add(function)
            return {}
        is_understood = len(calls) >= self._mentions[name] and all(one.is_typical for one in calls)
        if not is_understood or function.outer or summary.stated.has_unit_flag:
            return {}
        unknown = {parameter for call in calls for parameter in call.unknown}
        return {
            parameter: Value(
                values[0].term, known=values[0].known, instance_of=values[0].instance_of
            )
            for parameter, values in given.items()
            if parameter not in unknown and None not in kinds[parameter]
            if self._is_news(values[0], parameter, summary)
        }

    def _is_news(self, value: Value, name: str, summary: Summary) -> bool:
        own = summary.parameters.get(name)
        is_open = own is not None and own.term is not None and bool(own.term.unknowns)
        return is_open and (name in summary.objects or not value.instance_of)

    def _kind(self, value: Value) -> object:
        is_sure = (
            value.term and not value.term.unknowns and self._doubts.is_beyond_doubt(value.term)
        )
        return value.instance_of or (value.term.unit if value.term and is_sure else None)

    def _attributes(self) -> dict[Attribute, Value]:
        votes: dict[Attribute, dict[object, Value]] = {}
        for findings in self._findings.values():
            for attribute, value in findings.attributes.items():
                if kind := self._kind(value):
                    votes.setdefault(attribute, {})[kind] = value
        return {attribute: one.popitem()[1] for attribute, one in votes.items() if len(one) == 1}


def _mentions(analysis: Analysis) -> Counter[str]:
    """How often each name is called, or passed on as a value."""
    counts: Counter[str] = Counter()
    for module in analysis.program.modules:
        for node in ast.walk(module.source.tree):
            used = (one for one in _values_in(node) if one is not None)
            counts.update(last_name(one) for one in used if _is_read(one))
    return counts


def _values_in(node: ast.AST) -> Sequence[ast.expr | None]:
    """Its parts that could be a function, such as the values of `{"half": half}`."""
    match node:
        case ast.Call():
            return (node.func, *node.args, *(one.value for one in node.keywords))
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
