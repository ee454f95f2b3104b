"""Which weak ways of stating a unit a project bears out, such as the suffix `_ms`."""

from collections import Counter
from collections.abc import Iterable

from measurand._scan.inference.findings import Findings
from measurand._scan.inference.ledger import Ledger

_LEAST_WITNESSES = 3  # and as many for each use that is contradicted


def borne_out(bodies: Iterable[Findings], ledger: Ledger) -> set[str]:
    """The habits of which several uses agree with firm statements, and few disagree."""
    agreeing: set[int] = set()
    disagreeing: set[int] = set()
    for findings in bodies:
        for agreement in findings.agreements:
            if any(ledger.statements[number].claim.is_firm for number in agreement):
                agreeing.update(agreement)
        for conflict in findings.conflicts:
            disagreeing.update(number for term in conflict.terms for number, _ in term.reasons)
    pro, contra = _uses(agreeing, ledger), _uses(disagreeing, ledger)
    return {habit for habit in pro if pro[habit] >= _LEAST_WITNESSES * max(contra[habit], 1)}


def _uses(numbers: set[int], ledger: Ledger) -> Counter[str]:
    """How many of these statements follow each habit."""
    return Counter(filter(None, (ledger.statements[number].claim.habit for number in numbers)))
