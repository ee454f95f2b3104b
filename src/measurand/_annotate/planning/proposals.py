"""Proposes the units to write. None is a guess, or in dispute."""

import ast
from collections import Counter
from collections.abc import Iterator

from measurand._annotate.plan import Proposal
from measurand._annotate.planning.callers import Callers
from measurand._annotate.planning.doubts import Doubts
from measurand._annotate.planning.hints import Hints
from measurand._annotate.planning.signatures import Signatures
from measurand._annotate.planning.variables import Variables
from measurand._scan.definitions import Function, Module
from measurand._scan.inference.analysis import Analysis


class Proposals:
    """`mentions` is from `callers.mentions`, of this program or of an earlier draft of it."""

    def __init__(self, analysis: Analysis, mentions: Counter[str]) -> None:
        self._analysis = analysis
        self.doubts = doubts = Doubts(analysis)
        self._callers = callers = Callers(analysis, doubts, mentions)
        hints = Hints(analysis, doubts)
        self._variables = variables = Variables(analysis, hints, callers)
        self._signatures = Signatures(analysis, hints, doubts, callers, variables.has_attributes)

    def of_program(self) -> Iterator[Proposal]:
        for module in self._analysis.program.modules:
            yield from self._of_module(module)

    def _of_module(self, module: Module) -> Iterator[Proposal]:
        for function in module.functions:
            yield from self.of_function(function)
        for owner in module.classes:
            yield from self._variables.attributes_of(owner)
        yield from self._variables.constants_of(module)

    def of_function(self, function: Function) -> Iterator[Proposal]:
        if not self._callers.summaries[function].stated.has_runtime_units:
            yield from self._signatures.of(function).items()
            yield from self._variables.locals_of(function)

    def most_wanted(self) -> list[tuple[Function, str]]:
        """The parameters of unknown unit, first those that most arithmetic and calls depend on."""
        every = self._analysis.findings.values()
        calls = Counter(call.callee for findings in every for call in findings.calls)
        scores: Counter[tuple[Function, str]] = Counter()
        for function, summary in self._callers.summaries.items():
            if not summary.stated.statements or "empirical" in function.decorators:
                continue
            for name in _operands(function):
                term = summary.parameters[name].term if name in summary.parameters else None
                if term and term.unknowns:
                    scores[function, name] += 1 + calls[function]
        return [parameter for parameter, _ in scores.most_common()]


def _operands(function: Function) -> Iterator[str]:
    for node in ast.walk(function.node):
        if isinstance(node, ast.BinOp):
            yield from (side.id for side in (node.left, node.right) if isinstance(side, ast.Name))
