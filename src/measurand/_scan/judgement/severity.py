"""Whether a conflict that nothing excuses is certain, or only likely."""

from collections import Counter
from collections.abc import Container, Iterable

from measurand._algebra.kinds import RATE, TIME
from measurand._reports.report import Severity
from measurand._rules.problems import WARNINGS
from measurand._scan.inference.findings import Kind
from measurand._scan.inference.ledger import Ledger
from measurand._scan.judgement import signs
from measurand._scan.judgement.case import Case

_LEAST_WITNESSES = 3


def severity_of(case: Case, habits: Container[str]) -> Severity:
    """`habits` are those that the project bears out."""
    is_likely = (
        case.code in WARNINGS
        or case.is_indirect
        or any(not one.claim.is_firm and one.claim.habit not in habits for one in case.statements)
        or _may_be_a_coefficient(case)
        or _may_imply_a_second(case)
    )
    return Severity.WARNING if is_likely else Severity.ERROR


def borne_out(agreements: Iterable[tuple[int, ...]], ledger: Ledger) -> set[str]:
    """The habits, such as the suffix `_ms`, of which several uses agree with firm statements."""
    witnesses = set()
    for agreement in agreements:
        claims = {number: ledger.statements[number].claim for number in agreement}
        if any(claim.is_firm for claim in claims.values()):
            witnesses |= {(claim.habit, number) for number, claim in claims.items() if claim.habit}
    counts = Counter(habit for habit, _ in witnesses)
    return {habit for habit, count in counts.items() if count >= _LEAST_WITNESSES}


def _may_be_a_coefficient(case: Case) -> bool:
    """A literal that is not the factor may have it merged in."""
    is_factor = case.conflict.numbers is not None
    return is_factor and not signs.is_upside_down(case) and not signs.has_inverted_factor(case)


def _may_imply_a_second(case: Case) -> bool:
    """`yaw + yaw_rate` may be meant as the yaw one second on."""
    is_step = (case.units[0] / case.units[1]).dimension in (TIME, RATE)
    return case.kind is Kind.SUM and is_step and not case.units[0].origin
