"""Judges all the conflicts of an analysis."""

from collections.abc import Collection, Container, Iterator, Sequence
from pathlib import Path

from measurand._reports.report import Report, Severity
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.findings import Conflict, Findings
from measurand._scan.inference.ledger import Ledger
from measurand._scan.judgement import causes
from measurand._scan.judgement.case import Case
from measurand._scan.judgement.excuses import EXCUSES, Excuse
from measurand._scan.judgement.severity import severity_of
from measurand._scan.judgement.spelled import Speller
from measurand._scan.judgement.surroundings import Surroundings
from measurand._scan.judgement.witnesses import borne_out
from measurand._scan.judgement.wording import Wording, place_of


class Judge:
    def __init__(self, analysis: Analysis, excuses: Sequence[Excuse] = EXCUSES) -> None:
        self._analysis = analysis
        bodies = analysis.findings.values()
        self.agreements = [agreement for findings in bodies for agreement in findings.agreements]
        self._graded = {
            case: severity_of(case)
            for case in _cases(bodies, analysis.ledger)
            if not any(excuse.applies(case) for excuse in excuses)
        }

    @property
    def mistakes(self) -> dict[Conflict, Case]:
        """The conflicts that nothing excuses, even if a comment silences them."""
        return {case.conflict: case for case in self._graded}

    def reports(self, files: Container[Path]) -> Iterator[Report]:
        analysis = self._analysis
        speller = Speller(analysis.ledger, analysis.catalogue, analysis.names)
        wording = Wording(speller, analysis.names)
        beside = {first: others for first, *others in self._by_line(files)}
        for cases in causes.by_cause(list(beside), self.agreements, analysis.ledger):
            cases.sort(key=self._is_doubtful)
            yield wording.report(cases, self._graded[cases[0]], beside[cases[0]])

    def _by_line(self, files: Container[Path]) -> list[list[Case]]:
        """The cases of each line that no comment silences, with the one to report first.

        That is its first conflict, unless a later one is more certain.
        """
        lines: dict[tuple[Path, int], list[Case]] = {}
        for case in sorted(self._graded, key=self._is_doubtful):
            place = place_of(case)
            if place.path in files and not case.conflict.module.source.is_ignored(place, case.code):
                lines.setdefault((place.path, place.line), []).append(case)
        return [lines[line] for line in sorted(lines)]

    def _is_doubtful(self, case: Case) -> bool:
        return self._graded[case] is not Severity.ERROR


def _cases(bodies: Collection[Findings], ledger: Ledger) -> Iterator[Case]:
    habits = borne_out(bodies, ledger)
    for findings in bodies:
        for conflicts, is_indirect in ((findings.conflicts, False), (findings.indirect, True)):
            if conflicts:
                around = Surroundings(conflicts, is_indirect=is_indirect)
                yield from (Case(conflict, around, ledger, habits) for conflict in conflicts)
