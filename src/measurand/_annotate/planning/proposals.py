"""Proposes the units to write. None is a guess, or in dispute."""

import ast
import re
from collections import Counter
from collections.abc import Iterator

from measurand._annotate.plan import Plan, Proposal
from measurand._annotate.planning import overrides
from measurand._annotate.planning.callers import Callers
from measurand._annotate.planning.certainty import Certainty
from measurand._annotate.planning.hints import Hints
from measurand._annotate.planning.signatures import Signatures
from measurand._annotate.planning.variables import Variables
from measurand._scan.definitions import Function
from measurand._scan.inference.analysis import Analysis

_TEST = re.compile(r"test_.*|.*_test|conftest")


class Proposals:
    """`mentions` is from `callers.mentions`, of this program or of an earlier draft of it."""

    def __init__(self, analysis: Analysis, mentions: Counter[str]) -> None:
        self._analysis = analysis
        self.certainty = certainty = Certainty(analysis)
        self._callers = callers = Callers(analysis, certainty, mentions)
        self.given_several_units = callers.differ
        self.hints = hints = Hints(analysis, certainty)
        self._variables = variables = Variables(analysis, hints, callers)
        self._signatures = Signatures(analysis, hints, certainty, callers, variables.has_attributes)

    def of_program(self) -> Iterator[Proposal]:
        """Of two for one site, the first is the better."""
        program, signatures = self._analysis.program, dict[Function, Plan]()
        walked = {function.node: function for function in reversed(self._callers.summaries)}
        for module in program.modules:
            for function in filter(None, (walked.get(f.node) for f in module.every_function)):
                signatures[function] = dict(self.of_function(function))
                yield from signatures[function].items()
            for owner in module.classes:
                yield from self._variables.attributes_of(owner)
            yield from self._variables.constants_of(module)
        for method, (site, hint) in overrides.shared(program, signatures):
            if self._signatures.may_inherit(method, site, hint):
                yield site, hint

    def of_function(self, function: Function) -> Iterator[Proposal]:
        if self._callers.summaries[function].stated.has_runtime_units:
            return
        yield from self._signatures.of(function).items()
        if not _TEST.fullmatch(function.module.path.stem):  # nobody wants a unit on each test value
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
