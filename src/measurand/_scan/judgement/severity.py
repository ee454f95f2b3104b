"""Whether a conflict that nothing excuses is certain, or only likely."""

from measurand._reports.report import Severity
from measurand._scan.judgement.case import Case


def severity_of(case: Case) -> Severity:
    return Severity.ERROR
