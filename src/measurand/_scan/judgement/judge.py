"""Judges all the conflicts of an analysis."""

from collections.abc import Container, Iterator, Sequence
from pathlib import Path

from measurand._reports.report import Report, Severity
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.findings import Conflict
from measurand._scan.judgement import causes
from measurand._scan.judgement.case import Case
from measurand._scan.judgement.excuses import EXCUSES, Excuse
from measurand._scan.judgement.habits import borne_out
from measurand._scan.judgement.severity import severity_of
from measurand._scan.judgement.spelled import Speller
from measurand._scan.judgement.wording import Wording, place_of


class Judge:
    def __init__(self, analysis: Analysis, excuses: Sequence[Excuse] = EXCUSES) -> None:
        self._analysis = analysis
        findings = analysis.findings.values()
        habits = borne_out(findings, analysis.ledger)
        cases = (
            Case(
                conflict,
                analysis.ledger,
                conflicts,
                habits,
                is_indirect=conflicts is found.indirect,
            )
            for found in findings
            for conflicts in (found.conflicts, found.indirect)
            for conflict in conflicts
        )
        standing = [case for case in cases if not any(one.applies(case) for one in excuses)]
        self.agreements = [one for found in findings for one in found.agreements]
        self._graded = {case: severity_of(case) for case in standing}

    @property
    def mistakes(self) -> dict[Conflict, Case]:
        """The conflicts that nothing excuses, even if a comment silences them."""
        return {case.conflict: case for case in self._graded}

    def reports(self, files: Container[Path]) -> Iterator[Report]:
        analysis = self._analysis
        wording = Wording(
            Speller(analysis.ledger, analysis.catalogue, analysis.names), analysis.names
        )
        for cases in causes.by_cause(
            self._one_for_each_line(files), self.agreements, analysis.ledger
        ):
            cases.sort(key=lambda one: self._graded[one] is not Severity.ERROR)
            yield wording.report(cases, self._graded[cases[0]])

    def _one_for_each_line(self, files: Container[Path]) -> list[Case]:
        """The first, unless a later one is more certain."""
        chosen: dict[tuple[Path, int], Case] = {}
        for case in sorted(self._graded, key=lambda one: self._graded[one] is not Severity.ERROR):
            place = place_of(case)
            if place.path in files and not case.conflict.module.source.is_ignored(place, case.code):
                chosen.setdefault((place.path, place.line), case)
        return [chosen[line] for line in sorted(chosen)]
