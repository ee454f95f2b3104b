"""`measurand scan`: prints the contradictions between the units that code states."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from measurand._cli import printing
from measurand._cli.progress import progress
from measurand._project.documents import Documents
from measurand._project.excludes import Excludes
from measurand._project.folders import NOTEBOOK, PYTHON
from measurand._project.project import Project
from measurand._project.review import Review
from measurand._project.workspace import Workspace
from measurand._reports.outcome import Outcome
from measurand._reports.summary import Wording, count
from measurand._scan import scanner
from measurand._scan.stack import with_deep_stack


def run(options: Namespace) -> int:
    outcome = Outcome()
    workspace = Workspace(options.paths, force_exclude=options.force_exclude)
    for project, paths in workspace.projects():
        outcome.add(_scan(workspace, project, paths, options))
    functions, files = count(outcome.functions, "function"), count(len(outcome.files), "file")
    wording = Wording(
        f"checked {outcome.checked_functions} of {functions} in {files}",
        "nowhere do two stated units meet",
    )
    return printing.show(outcome, options.output, printing.style_of_terminal(), wording)


def _scan(
    workspace: Workspace, project: Project, paths: Sequence[Path], options: Namespace
) -> Outcome:
    review = Review(project, "scan", options.baseline, writes_baseline=options.write_baseline)
    selection = workspace.select(paths, (PYTHON, NOTEBOOK), Excludes(project, options.exclude))
    index, texts = workspace.modules_of(project), Documents()
    with progress(2 * len(selection.files)) as step:
        outcome = with_deep_stack(lambda: scanner.scan(project, index, selection, texts, step))
    outcome.gaps += selection.gaps
    review.apply(outcome, texts)
    return outcome
