"""Reads the files and analyses them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from measurand._catalogue.catalogue import Catalogue
from measurand._project.documents import Documents, Unreadable
from measurand._project.folders import NOTEBOOK
from measurand._project.modules import Modules
from measurand._project.project import Project
from measurand._project.workspace import Selection
from measurand._reports.outcome import Gap, Outcome
from measurand._reports.report import Report, Severity
from measurand._rules.problems import Code
from measurand._scan import sources
from measurand._scan.inference.analysis import MAX_CALL_DEPTH, Analysis
from measurand._scan.judgement.judge import Judge
from measurand._scan.program import Program
from measurand._scan.sources import Source

Step = Callable[[], object]


def scan(
    project: Project, index: Modules, selection: Selection, texts: Documents, step: Step
) -> Outcome:
    """`step` is called twice for each file: when it is read, and when it is analysed."""
    parsed, unreadable = read(selection.files, step)
    program = Program(parsed, index, sources.read)
    analysis = analyse(program, project.settings.catalogue(), step)
    for module in filter(None, program.read.values()):
        texts.add(module.source)

    judge = Judge(analysis)
    outcome = _extent(analysis)
    outcome.gaps[Gap.UNREADABLE] = len(unreadable)
    outcome.failed_imports = program.unreadable
    named = set(selection.named)
    reports = [
        *(_softened(report, named) for report in unreadable),
        *(report for source in parsed for report in source.skipped_cells()),
        *_limits_reached(analysis),
        *judge.reports(set(outcome.files)),
    ]
    outcome.reports = sorted(reports, key=lambda report: report.order)
    return outcome


def read(paths: Sequence[Path], step: Step) -> tuple[list[Source], list[Report]]:
    """The files that can be parsed, and a report on each that cannot."""
    parsed, unreadable = [], []
    for path in paths:
        try:
            parsed.append(sources.read(path))
        except Unreadable as error:
            unreadable.append(error.report)
        step()
    return parsed, unreadable


def analyse(
    program: Program, catalogue: Catalogue, step: Step = lambda: None, *, keeps_nodes: bool = False
) -> Analysis:
    analysis = Analysis(program, catalogue, keeps_nodes=keeps_nodes)
    analysis.run(step)
    return analysis


def _extent(analysis: Analysis) -> Outcome:
    """An outcome with no reports yet, which counts what was checked and what was left out."""
    modules = set(analysis.program.modules)
    functions = [function for function in analysis.summaries if function.module in modules]
    checked = {owner for owner, findings in analysis.findings.items() if findings.is_checked}
    outcome = Outcome(files=[module.path for module in analysis.program.modules])
    outcome.functions = len(functions)
    outcome.checked_functions = len(checked.intersection(functions))
    outcome.has_units = bool(outcome.checked_functions or checked & modules)
    outcome.gaps[Gap.RUNTIME_UNITS] = sum(map(analysis.is_skipped, modules))
    outcome.gaps[Gap.TOO_DEEP] = len(analysis.cut_short)
    for module in modules:
        outcome.gaps.update(module.source.gaps())
    return outcome


def _softened(report: Report, named: set[Path]) -> Report:
    """A broken notebook that merely lies in a folder is no reason to fail: nothing imports it."""
    path = report.place.path if report.place else Path()
    if path.suffix == NOTEBOOK and path not in named:
        return replace(report, severity=Severity.WARNING, is_fatal=False)
    return report


def _limits_reached(analysis: Analysis) -> Iterator[Report]:
    modules = set(analysis.program.modules)
    for function in analysis.cut_short:
        if function.module not in modules:
            continue
        source = function.module.source
        place = replace(source.place_of(function.node), end=None)
        message = (
            f'A chain of calls is cut at "{function.name}", after {MAX_CALL_DEPTH} functions, '
            "so its callers get only the units that it states"
        )
        if not source.is_ignored(place, Code.UNCHECKED):
            yield Report(place, message, Code.UNCHECKED.value, Severity.WARNING)
