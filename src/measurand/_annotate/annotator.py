"""Annotates a program until nothing is left to add or to mend.

What the check refuses is marked as of unknown unit, so that a second run changes nothing.
"""

import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from measurand._annotate import editor, formatter, layout, plan, safety
from measurand._annotate.drafts import Drafts
from measurand._annotate.homes import Homes, is_home
from measurand._annotate.plan import UNKNOWN, Hint, Plan, Role, Site
from measurand._annotate.proposals import Proposal, Proposals
from measurand._annotate.rehearsal import Rehearsal
from measurand._annotate.remedies import Remedies
from measurand._annotate.safety import Safety
from measurand._errors import UnitError
from measurand._project.modules import Modules
from measurand._project.project import Project, absolute
from measurand._reports.report import Report
from measurand._scan import scanner, sources
from measurand._scan.inference.analysis import Analysis
from measurand._scan.judgement.judge import Judge
from measurand._scan.program import Function, Program
from measurand._scan.sources import Source

_MOST_SCANS = 24
_MOST_CHECKS = 9


class Change(NamedTuple):
    path: Path
    before: bytes | None  # None for a new file
    after: bytes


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
        self._plan: Plan = {}
        self._outcome = Outcome()
        found, self._outcome.failures = scanner.read(paths, step)
        self._program = program = Program(found, self._index, self._read)
        self._modules = {one.path: one for one in program.modules}
        self._drafts = Drafts(
            program, self._catalogue, Homes(program.modules, self._index, project.root)
        )
        self._safety = Safety(
            program, (one for one in program.modules if safety.reads_annotations(one.source))
        )
        self._why_left_alone = cache(
            lambda path: safety.why_left_alone(self._modules[path].source, project.root)
        )

    def run(self) -> Outcome:
        outcome = self._outcome
        analysis = scanner.analyse(self._program, self._catalogue, self._step, keeps_nodes=True)
        outcome.conflicts = len(list(Judge(analysis).reports(self._modules)))
        with tempfile.TemporaryDirectory() as folder:
            drafts, proposals = self._settle(analysis, Path(folder))
        outcome.failures += (one.report for one in self._drafts.failures.values())
        homes_first = sorted(drafts, key=lambda path: (not is_home(path.stem), path))
        outcome.changes = [self._change(drafts[path]) for path in homes_first]
        outcome.wanted = list(self._wanted(proposals))
        roles = [site.role for site, hint in self._plan.items() if hint == UNKNOWN]
        outcome.fits = roles.count(Role.FIT)
        outcome.unknowns = len(roles) - outcome.fits
        return outcome

    def _settle(self, analysis: Analysis, folder: Path) -> tuple[dict[Path, Source], Proposals]:
        """Each round scans the drafts, and takes either the new proposals or else the remedies."""
        remedies = Remedies(self._plan, self._is_writable)
        rehearsal = cache(lambda: Rehearsal(self._project, self._index, self._paths, folder))
        drafts: dict[Path, Source] = {}
        checks = 0
        for _ in range(_MOST_SCANS):
            proposals = Proposals(analysis)
            is_changed = self._take(
                one for module in analysis.program.modules for one in proposals.of_module(module)
            )
            if not is_changed and drafts and checks < _MOST_CHECKS:
                checks += 1
                errors = self._rehearsed(rehearsal, drafts)
                if errors is None:
                    is_changed = self._take(self._likely_fits(analysis, proposals))
                else:
                    is_last = checks == _MOST_CHECKS
                    is_changed = remedies.apply(errors, analysis, proposals.doubts, is_last=is_last)
            if not is_changed:
                self._outcome.is_settled = True
                break
            drafts = self._drafts.of(self._plan)
            analysis = self._analysed(drafts)
            self._step()
        return drafts, proposals

    def _take(self, proposals: Iterable[Proposal]) -> bool:
        new: Plan = {}
        for site, hint in proposals:
            if site not in self._plan and self._is_writable(site, hint):
                new.setdefault(site, hint)
        self._plan.update(new)
        return bool(new)

    def _is_writable(self, site: Site, hint: Hint) -> bool:
        module = self._modules.get(site.path)
        if module is None or not editor.can_write(site, hint, self._program, module):
            return False
        if reason := self._why_left_alone(site.path):
            self._outcome.left_alone[site.path] = reason
        return not reason and self._safety.allows(site, module)

    def _rehearsed(
        self, rehearsal: Callable[[], Rehearsal], drafts: dict[Path, Source]
    ) -> list[Report] | None:
        outcome = self._outcome
        try:
            errors = None if outcome.why_unchecked else rehearsal().errors(drafts)
        except UnitError as error:
            errors, outcome.why_unchecked = None, str(error)
        outcome.errors = None if errors is None else sum(one.is_about_units for one in errors)
        return errors

    def _likely_fits(self, analysis: Analysis, proposals: Proposals) -> Iterable[Proposal]:
        """Without the check, the scanner's word must do."""
        in_signatures = (site for site in self._plan if site.role in (Role.PARAMETER, Role.RESULT))
        annotated = {(site.path, site.holder) for site in in_signatures}
        for function in (one for module in analysis.program.modules for one in module.functions):
            site = plan.in_function(function, Role.FIT)
            if (site.path, site.holder) in annotated and proposals.doubts.looks_fitted(function):
                yield site, UNKNOWN

    def _analysed(self, drafts: dict[Path, Source]) -> Analysis:
        by_whole_path = {absolute(path): draft for path, draft in drafts.items()}
        found = [drafts.get(path, module.source) for path, module in self._modules.items()]
        index = Modules(self._project, self._paths, unsaved=drafts)
        program = Program(
            found, index, lambda path: by_whole_path.get(absolute(path)) or self._read(path)
        )
        return scanner.analyse(program, self._catalogue, keeps_nodes=True)

    def _change(self, draft: Source) -> Change:
        path, before = draft.path, self._drafts.originals[draft.path].text
        text = formatter.finished(path, before, draft.text, layout.limit_for(path))
        return Change(
            path,
            before.encode(draft.encoding) if path.exists() else None,
            text.encode(draft.encoding),
        )

    def _wanted(self, proposals: Proposals) -> Iterable[Wanted]:
        for function, name in proposals.most_wanted():
            module = function.module
            if module.path in self._modules and not function.outer:
                before = self._modules[module.path].functions[module.position_of[function]]
                yield Wanted(
                    module.path,
                    before.node.lineno,
                    function.node.lineno,
                    f'"{name}" of {function.name}',
                )


class FunctionAnnotator:
    """For an editor: one function at a time, in its own file, and with no check."""

    def __init__(self, analysis: Analysis) -> None:
        self._program = analysis.program
        self._proposals = Proposals(analysis)
        self._drafts = Drafts(analysis.program, analysis.catalogue, None)
        self._safety = Safety(analysis.program, ())

    def annotated(self, function: Function) -> str | None:
        """The text of its module. None if there is nothing to add."""
        module, program = function.module, self._program
        planned = {
            site: hint
            for site, hint in self._proposals.of_function(function)
            if editor.can_write(site, hint, program, module) and self._safety.allows(site, module)
        }
        draft = self._drafts.of(planned).get(module.path)
        return draft.text if draft else None
