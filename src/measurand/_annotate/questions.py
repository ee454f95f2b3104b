"""What annotate asks of an analysis, beyond the units themselves."""

import ast
from collections import Counter
from fractions import Fraction

from measurand._algebra.powers import MAX_EXPONENT
from measurand._algebra.unit import ONE
from measurand._scan.evidence.statement import Trust
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.findings import Conflict, Kind
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import EXPONENTIAL
from measurand._scan.judgement.judge import Judge
from measurand._scan.program import Function


class Questions:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        judge = Judge(analysis)
        self._mistakes = judge.mistakes
        self._doubted = self._doubted_statements(judge)
        self._nested: dict[Function, list[Function]] = {}
        for function in analysis.summaries:
            if function.outer:
                self._nested.setdefault(function.outer, []).append(function)

    def _doubted_statements(self, judge: Judge) -> set[int]:
        blamed = Counter(number for case in self._mistakes.values() for number in case.reasons)
        confirmed = Counter(number for agreement in judge.agreements for number in agreement)
        doubted = set()
        for number, one in enumerate(self._analysis.ledger.statements):
            if one.claim.trust is Trust.LIKELY:
                is_doubted = confirmed[number] <= blamed[number]
            else:
                is_blamed = bool(blamed[number]) and not one.source.is_fact
                is_doubted = is_blamed or not one.claim.is_firm
            if is_doubted:
                doubted.add(number)
        return doubted

    def is_beyond_doubt(self, term: Term) -> bool:
        """Whether it follows from statements of which none is in a mistake, or merely a guess."""
        return bool(term.reasons) and not any(number in self._doubted for number, _ in term.reasons)

    def has_mistake(self, function: Function) -> bool:
        return any(one in self._mistakes for one in self._conflicts(function))

    def is_fit(self, function: Function) -> bool:
        """Whether its formula holds only in the units stated, so the plugin would refuse it."""
        excused = (one for one in self._conflicts(function) if one not in self._mistakes)
        return (
            any(map(self._would_be_refused, excused))
            or self._has_named_exponent(function)
            or any(map(self.is_fit, self._nested.get(function, ())))
        )

    def _conflicts(self, function: Function) -> list[Conflict]:
        findings = self._analysis.findings.get(function)
        return findings.conflicts if findings else []

    def _would_be_refused(self, conflict: Conflict) -> bool:
        kind, (left, right) = conflict.site.kind, conflict.terms
        behind = (one for term in (left, right) for one in self._analysis.ledger.behind(term))
        if kind is Kind.LITERAL or not all(one.claim.is_firm for one in behind):
            return False  # `bare_literals` allows the one, and the other is not written
        if kind is Kind.POWER and (exponent := conflict.right.number) and not left.unit.origin:
            return Fraction(str(exponent.value)).denominator > MAX_EXPONENT
        if conflict.problem and conflict.numbers is not None:
            return False  # a factor that is left over is only a warning
        is_number = left.is_plain and not left.reasons and conflict.left.known != EXPONENTIAL
        return not (is_number and kind in (Kind.ARGUMENT, Kind.DECLARATION, Kind.NEEDED))

    def _has_named_exponent(self, function: Function) -> bool:
        """The plugin takes a name for an exponent only if it is Final."""
        for node in ast.walk(function.node):
            if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
                base, exponent = map(self._analysis.at.get, (node.left, node.right))
                is_named = exponent and exponent.value.number and exponent.value.known
                if base and is_named and base.as_written not in (None, ONE):
                    return True
        return False
