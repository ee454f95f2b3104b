"""Which weak ways of stating a unit a project bears out, such as the suffix `_ms`."""

from collections import Counter
from collections.abc import Iterable

from measurand._scan.inference.findings import Findings
from measurand._scan.inference.ledger import Ledger

_LEAST_WITNESSES = 3  # and as many for each use that is contradicted


def borne_out(findings: Iterable[Findings], ledger: Ledger) -> set[str]:
    """Those of which several uses agree with firm statements, and few disagree."""
    agreeing, disagreeing = set[int](), set[int]()
    for found in findings:
        for agreement in found.agreements:
            if any(ledger.statements[number].claim.is_firm for number in agreement):
                agreeing.update(agreement)
        for conflict in found.conflicts:
            disagreeing.update(number for term in conflict.terms for number, _ in term.reasons)
    pro, contra = (
        Counter(ledger.statements[number].claim.habit for number in numbers)
        for numbers in (agreeing, disagreeing)
    )
    return {one for one in pro if one and pro[one] >= _LEAST_WITNESSES * max(contra[one], 1)}
