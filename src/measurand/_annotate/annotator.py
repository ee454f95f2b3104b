"""Annotates a program until nothing is left to add or to mend.

What the check refuses is marked as of unknown unit, so that a second run changes nothing.
"""

import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from measurand._annotate import plan
from measurand._annotate.files import Change
from measurand._annotate.mending.rehearsal import Rehearsal
from measurand._annotate.mending.remedies import Remedies
from measurand._annotate.plan import EMPIRICAL, UNKNOWN, Plan, Proposal, Role
from measurand._annotate.planning import callers
from measurand._annotate.planning.certainty import Certainty
from measurand._annotate.planning.proposals import Proposals
from measurand._annotate.safety import Safety
from measurand._annotate.writing import formatter, layout
from measurand._annotate.writing.drafts import Drafts
from measurand._annotate.writing.homes import Homes, is_home
from measurand._errors import UnitError
from measurand._project.modules import Modules
from measurand._project.project import Project, absolute
from measurand._reports.report import Report
from measurand._scan import scanner, sources
from measurand._scan.inference.analysis import Analysis
from measurand._scan.judgement.judge import Judge
from measurand._scan.program import Program
from measurand._scan.sources import Source

_MOST_SCANS = 30
_MOST_CHECKS = 12


class Wanted(NamedTuple):
    """A parameter whose unit would settle much of what is unknown."""

    path: Path
    line_before: int
    line_after: int
    name: str


@dataclass
class Outcome:
    changes: list[Change] = field(default_factory=list)
    failures: list[Report] = field(default_factory=list)
    left_alone: dict[Path, str] = field(default_factory=dict)  # though they state units, and why
    conflicts: int = 0
    wanted: list[Wanted] = field(default_factory=list)
    errors: int | None = None  # that the check will find, if it was run
    why_unchecked: str = ""
    unknowns: int = 0
    fits: int = 0
    is_settled: bool = False


class Annotator:
    """`step` is called as the work goes on: twice for each file, and then for each round."""

    def __init__(self, project: Project, paths: Sequence[Path], step: Callable[[], object]) -> None:
        self._project, self._paths, self._step = project, paths, step
        self._catalogue = project.settings.catalogue()
        self._index = Modules(project, paths)
        self._read = cache(sources.read)
        readable, unreadable = scanner.read(paths, step)
        self._program = program = Program(readable, self._index, self._read)
        self._modules = {module.path: module for module in program.modules}
        homes = Homes(program.modules, self._index, project.root)
        self._drafts = Drafts(program, self._catalogue, homes)
        self._safety = Safety(program, project.root)
        self._plan: Plan = {}
        self._remedies = Remedies(self._plan, self._safety.is_writable)
        self._checks = 0
        self._outcome = Outcome(failures=unreadable, left_alone=self._safety.left_alone)

    def run(self) -> Outcome:
        outcome = self._outcome
        analysis = scanner.analyse(self._program, self._catalogue, self._step, keeps_nodes=True)
        outcome.conflicts = len(list(Judge(analysis).reports(self._modules)))
        with tempfile.TemporaryDirectory() as folder:
            drafts, proposals = self._settle(analysis, Path(folder))
        outcome.failures += (failure.report for failure in self._drafts.failures.values())
        homes_first = sorted(drafts, key=lambda path: (not is_home(path.stem), path))
        outcome.changes = [self._change(drafts[path]) for path in homes_first]
        outcome.wanted = list(self._wanted(proposals))
        hints = Counter(self._plan.values())
        outcome.fits, outcome.unknowns = hints[EMPIRICAL], hints[UNKNOWN]
        return outcome

    def _settle(self, analysis: Analysis, folder: Path) -> tuple[dict[Path, Source], Proposals]:
        """Each round scans the drafts, and takes either the new proposals or else the remedies."""
        rehearsal = cache(lambda: Rehearsal(self._project, self._index, self._paths, folder))
        mentions = callers.mentions(self._program)
        drafts: dict[Path, Source] = {}
        for _ in range(_MOST_SCANS):
            proposals = Proposals(analysis, mentions)
            is_changed = self._take(proposals.of_program())
            if not is_changed and drafts and self._checks < _MOST_CHECKS:
                errors = self._rehearsed(rehearsal, drafts)
                is_changed = self._mend(errors, analysis, proposals)
            if not is_changed:
                self._outcome.is_settled = self._checks < _MOST_CHECKS or not self._outcome.errors
                break
            drafts = self._drafts.of(self._plan)
            analysis = self._analysed(drafts)
            self._step()
        return drafts, proposals

    def _take(self, proposals: Iterable[Proposal]) -> bool:
        """Whether any is new. The first that is made for a site holds."""
        size = len(self._plan)
        for site, hint in proposals:
            if site not in self._plan and self._safety.is_writable(site, hint):
                self._plan[site] = hint
        return len(self._plan) > size

    def _rehearsed(
        self, rehearsal: Callable[[], Rehearsal], drafts: dict[Path, Source]
    ) -> list[Report] | None:
        """The errors that the drafts get. None if the check cannot be run."""
        outcome = self._outcome
        self._checks += 1
        if outcome.why_unchecked:
            return None
        try:
            errors = rehearsal().errors(drafts)
        except UnitError as error:
            outcome.errors, outcome.why_unchecked = None, str(error)
            return None
        outcome.errors = sum(error.is_about_units for error in errors)
        return errors

    def _mend(self, errors: list[Report] | None, analysis: Analysis, proposals: Proposals) -> bool:
        """Whether the plan has changed."""
        if errors is None:
            return self._take(self._likely_fits(analysis, proposals.certainty))
        is_last = self._checks == _MOST_CHECKS
        return self._remedies.apply(errors, analysis, proposals, is_last=is_last)

    def _likely_fits(self, analysis: Analysis, certainty: Certainty) -> Iterable[Proposal]:
        """Without the check, the scanner's word must do."""
        annotated = {(site.path, site.holder) for site in self._plan if site.is_in_signature}
        for module in analysis.program.modules:
            for position, function in enumerate(module.functions):
                if (module.path, position) in annotated and certainty.looks_fitted(function):
                    yield plan.in_function(function, Role.FIT), EMPIRICAL

    def _analysed(self, drafts: dict[Path, Source]) -> Analysis:
        by_whole_path = {absolute(path): draft for path, draft in drafts.items()}

        def read(path: Path) -> Source:
            return by_whole_path.get(absolute(path)) or self._read(path)

        latest = [drafts.get(path, module.source) for path, module in self._modules.items()]
        program = Program(latest, Modules(self._project, self._paths, unsaved=drafts), read)
        return scanner.analyse(program, self._catalogue, keeps_nodes=True)

    def _change(self, draft: Source) -> Change:
        path, original = draft.path, self._drafts.originals[draft.path].text
        text = formatter.finished(path, original, draft.text, layout.limit_for(path))
        before = original.encode(draft.encoding) if path.exists() else None
        return Change(path, before, text.encode(draft.encoding))

    def _wanted(self, proposals: Proposals) -> Iterable[Wanted]:
        for function, name in proposals.most_wanted():
            module = function.module
            if module.path in self._modules and not function.outer:
                original = self._modules[module.path].functions[module.position_of[function.node]]
                lines = original.node.lineno, function.node.lineno
                yield Wanted(module.path, *lines, f'"{name}" of {function.name}')
