"""Which of the units that the scanner found are sure enough to write, and how they are spelled."""

import ast
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import chain

from measurand._algebra.kinds import RATE
from measurand._algebra.powers import MAX_EXPONENT
from measurand._algebra.unit import ONE, Unit
from measurand._annotate.plan import PLAIN
from measurand._notation.writer import write_ascii
from measurand._scan.definitions import Function
from measurand._scan.evidence.statement import Trust
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.findings import Conflict, Kind
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import EXPONENTIAL
from measurand._scan.judgement.judge import Judge
from measurand._scan.judgement.spelled import Speller
from measurand._scan.syntax import last_name


class Certainty:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._speller = Speller(analysis.ledger, analysis.catalogue, analysis.names)
        self._in_symbols = cache(self._find_symbols)
        judge = Judge(analysis)
        self._mistakes = judge.mistakes
        # For each statement, by its number: how often it is in a mistake, and is borne out.
        self._blamed = Counter(chain(*(case.reasons for case in self._mistakes.values())))
        self._blamed.update(_on_degrees_of_heat(analysis))
        self._confirmed = Counter(chain(*judge.agreements))
        self._habits: dict[Unit, Counter[str]] = {}  # how the project spells each unit
        for claim in (statement.claim for statement in analysis.ledger.statements):
            if claim.symbols and claim.is_firm:
                self._habits.setdefault(claim.unit, Counter())[claim.symbols] += 1

    def is_beyond_doubt(self, term: Term, *, literal_line: int = 0) -> bool:
        """Whether it follows from statements of which none is in a mistake, or merely a guess.

        A weak one must be borne out, unless it stands beside a literal, and so is of nothing else.
        """
        return bool(term.reasons) and all(self._holds(n, literal_line) for n, _ in term.reasons)

    def _holds(self, number: int, literal_line: int) -> bool:
        statement, blamed = self._analysis.ledger.statements[number], self._blamed[number]
        claim = statement.claim
        if claim.trust is Trust.LIKELY:
            return self._confirmed[number] > blamed
        if claim.trust is Trust.LOOSE and not claim.is_partial:
            return not blamed and (self._confirmed[number] > 0 or statement.line == literal_line)
        return claim.is_firm and (statement.source.is_fact or not blamed)

    def spelling(self, term: Term, *, keeps_kind: bool = False) -> str | None:
        """The author's own, in symbols. None for a size that has no name, such as 0.3 m.

        The scanner knows no kinds, so what follows from hertz may be rad/s, and is written "1/s".
        """
        if term.unit == ONE:
            return PLAIN
        if term.unit.dimension == RATE and term.unit.scale.factors and not keeps_kind:
            return None  # nobody would know kilohertz as "1/ms"
        for text in filter(None, self._spellings(term)):
            reading = self._analysis.catalogue.try_read(text)
            is_sure = reading and (keeps_kind or not reading.unit.kind)
            if is_sure and (symbols := self._in_symbols(text, term.unit)):
                return symbols
        return None

    def _spellings(self, term: Term) -> Iterator[str | None]:
        """The best first."""
        unit = term.unit
        claims = (statement.claim for statement in self._analysis.ledger.behind(term))
        yield from (claim.symbols for claim in claims if claim.unit == unit)
        if unit in self._habits:
            yield self._habits[unit].most_common(1)[0][0]
        if unit.scale.factors:
            yield self._speller.of_term(term, unit)
        yield self._analysis.names.name(unit)

    def _find_symbols(self, text: str, unit: Unit) -> str | None:
        """ "m/s" for "metres per second", if that reads back as this unit."""
        read = self._analysis.catalogue.try_read
        reading = read(text)
        if not reading or any(not word and term.text != "1" for term, word in reading.words):
            return None
        symbols = write_ascii((word.symbol, term.exponent) for term, word in reading.words if word)
        again = read(symbols)
        is_same = again and again.unit == reading.unit and again.unit.without_kind == unit
        return symbols if is_same else None

    def has_mistake(self, function: Function) -> bool:
        return any(conflict in self._mistakes for conflict in self._conflicts(function))

    def looks_fitted(self, function: Function) -> bool:
        """Whether the scanner has excused something in it that the plugin would refuse."""
        return any(
            conflict not in self._mistakes and self._would_be_refused(conflict)
            for conflict in self._conflicts(function)
        )

    def _conflicts(self, function: Function) -> list[Conflict]:
        findings = self._analysis.findings.get(function)
        return findings.conflicts if findings else []

    def _would_be_refused(self, conflict: Conflict) -> bool:
        kind, (left, right) = conflict.site.kind, conflict.terms
        behind = chain(*map(self._analysis.ledger.behind, (left, right)))
        if kind is Kind.LITERAL or not all(statement.claim.is_firm for statement in behind):
            return False  # `bare_literals` allows the one, and the other is not written
        if kind is Kind.POWER and (exponent := conflict.right.number) and not left.unit.origin:
            return Fraction(str(exponent.value)).denominator > MAX_EXPONENT
        if conflict.problem and conflict.numbers is not None:
            return False  # a factor that is left over is only a warning
        is_number = left.is_plain and not left.reasons and conflict.left.known != EXPONENTIAL
        return not (is_number and kind in (Kind.ARGUMENT, Kind.DECLARATION, Kind.NEEDED))


def _on_degrees_of_heat(analysis: Analysis) -> Iterator[int]:
    """The statements by which a temperature is an angle, as a mere "degrees" is read."""
    for node, inferred in chain(analysis.at.items(), analysis.in_context.items()):
        term, name = inferred.value.term, node.arg if isinstance(node, ast.arg) else last_name(node)
        is_angle = term and term.unit.is_angle and not term.unknowns
        if term and is_angle and "temperature" in name.lower():
            yield from (number for number, _ in term.reasons)
