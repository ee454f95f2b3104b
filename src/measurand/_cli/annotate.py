"""`measurand annotate`: prints a diff or changes the files. All else goes to standard error."""

import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from measurand._annotate import annotator, files
from measurand._cli.progress import progress
from measurand._errors import UnitError
from measurand._project.excludes import Excludes
from measurand._project.folders import NOTEBOOK, PYTHON
from measurand._project.modules import Modules
from measurand._project.project import STANDARD_INPUT, Project
from measurand._project.workspace import Selection, Workspace
from measurand._reports.outcome import CLEAN, FAILED
from measurand._reports.summary import count
from measurand._reports.writers import text
from measurand._scan.stack import with_deep_stack

_MOST_WANTED = 5
_SETTINGS = """\
The result needs measurand as a dependency, and these settings in pyproject.toml:

[tool.mypy]
plugins = ["measurand.mypy"]
allow_redefinition = true

[tool.measurand]
bare_literals = [{}]
"""


def run(options: Namespace) -> int:
    for path in options.paths:
        if path == STANDARD_INPUT or path.suffix == NOTEBOOK:
            raise UnitError(f"{path}: annotate changes only modules; scan can read this")
    workspace, code = Workspace(options.paths, force_exclude=options.force_exclude), CLEAN
    for project, paths in workspace.projects():
        selection = workspace.select(paths, (PYTHON,), Excludes(project, options.exclude))
        if found := _not_linked_in(selection, paths):
            index = workspace.modules_of(project)
            code = max(code, _annotate(project, index, found, write=options.write))
    return code


def _not_linked_in(selection: Selection, paths: Sequence[Path]) -> list[Path]:
    """A folder that is only linked in belongs to someone else."""
    named = {os.path.realpath(path) for path in paths}
    inside = (path for path in selection.found if named & set(map(str, _real_folders(path))))
    return [*selection.named, *inside]


def _real_folders(path: Path) -> list[Path]:
    folder = path.parent.resolve()
    return [folder, *folder.parents]


def _annotate(project: Project, index: Modules, found: Sequence[Path], *, write: bool) -> int:
    catalogue = project.settings.catalogue()
    with progress(2 * len(found)) as step:
        outcome = with_deep_stack(lambda: annotator.annotate(found, index, catalogue, step))
    say = partial(print, file=sys.stderr)
    failures = 0
    for change in outcome.changes:
        try:
            files.replace(change) if write else sys.stdout.buffer.write(files.diff(change))
        except BrokenPipeError:
            raise
        except OSError as error:
            say(f"{change.path}: error: Cannot write the file: {error.strerror}")
            failures += 1
    sys.stdout.flush()
    for report in outcome.left_alone:
        say(*text.lines(report), sep="\n")
    done = len(outcome.changes) - failures
    say(f"{'Annotated' if write else 'Would annotate'} {done} of {count(len(found), 'file')}.")
    if not outcome.is_settled:
        say("The limit on rounds was reached, so another run may add more.")
    if outcome.conflicts:
        conflicts = count(outcome.conflicts, "contradiction")
        say(f"Left out both sides of {conflicts}; see `measurand scan`.")
    if outcome.changes:
        say(_SETTINGS.format(", ".join(f'"{name}.*"' for name in outcome.packages)))
    if outcome.wanted:
        say("State the units of these to settle most of what is still unknown:")
    for one in outcome.wanted[:_MOST_WANTED]:
        say(f"{one.path}:{one.line_after if write else one.line_before}: {one.name}")
    return FAILED if failures or outcome.left_alone else CLEAN
