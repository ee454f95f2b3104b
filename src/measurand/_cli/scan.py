"""`measurand scan`: prints the contradictions between the units that code states."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from measurand._cli import printing
from measurand._cli.progress import progress
from measurand._project.documents import Documents
from measurand._project.files import NOTEBOOK, PYTHON, Finder
from measurand._project.project import Project, by_project
from measurand._project.review import Review
from measurand._reports.outcome import Gap, Outcome
from measurand._reports.summary import Wording, count
from measurand._scan import scanner
from measurand._scan.stack import with_deep_stack


def run(options: Namespace) -> int:
    outcome = Outcome()
    for project, paths in by_project(options.paths).items():
        outcome.add(_scan(project, paths, options))
    functions, files = count(outcome.functions, "function"), count(len(outcome.files), "file")
    wording = Wording(
        f"checked {outcome.checked_functions} of {functions} in {files}",
        "nowhere do two stated units meet",
    )
    return printing.show(outcome, options.output, printing.style_of_terminal(), wording)


def _scan(project: Project, paths: Sequence[Path], options: Namespace) -> Outcome:
    review = Review(project, "scan", options.baseline, writes_baseline=options.write_baseline)
    finder = Finder(project, options.exclude, force=options.force_exclude)
    selection, texts = finder.select(paths, (PYTHON, NOTEBOOK)), Documents()
    with progress(2 * len(selection.files)) as step:
        outcome = with_deep_stack(lambda: scanner.scan(project, selection, texts, step))
    outcome.gaps[Gap.EXCLUDED] = selection.excluded
    review.apply(outcome, texts)
    return outcome
