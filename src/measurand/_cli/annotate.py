"""`measurand annotate`: prints a diff, or changes the files and prints the settings that they need.

All else goes to standard error.
"""

import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from measurand._annotate import files
from measurand._annotate.annotator import Annotator, Outcome
from measurand._annotate.files import Change
from measurand._annotate.mending.rehearsal import SETTINGS
from measurand._annotate.writing.homes import is_home
from measurand._cli.progress import progress
from measurand._errors import UnitError
from measurand._project.excludes import Excludes
from measurand._project.folders import NOTEBOOK, PYTHON
from measurand._project.project import STANDARD_INPUT, Project, shown
from measurand._project.python_versions import OLDEST_SUPPORTED, oldest_python
from measurand._project.workspace import Workspace
from measurand._reports.outcome import CLEAN, FAILED, FAULTY
from measurand._reports.summary import count
from measurand._reports.writers import text
from measurand._scan.stack import with_deep_stack

_MOST_WANTED = 5
_USUAL_ROUNDS = 8
_say = partial(print, file=sys.stderr)


def run(options: Namespace) -> int:
    for path in options.paths:
        if path == STANDARD_INPUT or path.suffix == NOTEBOOK:
            raise UnitError(f"{path}: annotate changes only modules; scan can read this")
    workspace, code = Workspace(options.paths, force_exclude=options.force_exclude), CLEAN
    for project, paths in workspace.projects():
        if found := workspace.select(paths, (PYTHON,), Excludes(project, options.exclude)).files:
            code = max(code, _annotate(project, [shown(path) for path in found], options))
    return code


def _annotate(project: Project, found: Sequence[Path], options: Namespace) -> int:
    with progress(2 * len(found) + _USUAL_ROUNDS) as step:
        outcome = with_deep_stack(lambda: Annotator(project, found, step).run())
    done = list(_delivered(outcome.changes, options))
    sys.stdout.flush()
    _summarise(outcome, done, found, is_written=options.write)
    if not options.check:
        _say(*_advice(outcome, project, is_written=options.write), sep="\n", end="")
    if outcome.changes and not options.check:
        _say("The result needs measurand as a dependency, and these settings in pyproject.toml:\n")
        print(SETTINGS, end="", file=sys.stdout if options.write else sys.stderr)
    if outcome.failures or len(done) < len(outcome.changes):
        return FAILED
    return FAULTY if options.check and done else CLEAN


def _summarise(
    outcome: Outcome, done: Sequence[Change], found: Sequence[Path], *, is_written: bool
) -> None:
    for report in outcome.failures:
        _say(*text.lines(report), sep="\n")
    for path, reason in sorted(outcome.left_alone.items()):
        _say(text.escaped(f"{path}: left alone, since {reason}"))
    changed = {change.path for change in done}.intersection(found)
    verb = "Annotated" if is_written else "Would annotate"
    _say(f"{verb} {len(changed)} of {count(len(found), 'file')}.")


def _delivered(changes: Sequence[Change], options: Namespace) -> Iterator[Change]:
    """The modules of aliases come first. Without one, the rest could not be imported."""
    for change in changes:
        if _deliver(change, options):
            yield change
        elif is_home(change.path.stem):
            return


def _deliver(change: Change, options: Namespace) -> bool:
    try:
        if options.write:
            files.replace(change)
        elif options.check:
            print(text.escaped(str(change.path)))
        else:
            sys.stdout.buffer.write(files.diff(change))
    except BrokenPipeError:
        raise
    except OSError as error:
        _say(f"{change.path}: error: Cannot write the file: {error.strerror}")
        return False
    return True


def _advice(outcome: Outcome, project: Project, *, is_written: bool) -> Iterator[str]:
    if not outcome.is_settled:
        yield "The limit on rounds was reached, so another run may add more."
    if outcome.conflicts:
        conflicts = count(outcome.conflicts, "contradiction")
        yield f"Left out both sides of {conflicts}; see `measurand scan`."
    if outcome.changes:
        yield from _what_follows(outcome, project)
    if outcome.wanted:
        yield "State the units of these to settle most of what is still unknown:"
    for wanted in outcome.wanted[:_MOST_WANTED]:
        line = wanted.line_after if is_written else wanted.line_before
        yield f"{wanted.path}:{line}: {wanted.name}"
    yield ""


def _what_follows(outcome: Outcome, project: Project) -> Iterator[str]:
    if outcome.unknowns:
        yield f"Marked {count(outcome.unknowns, 'value')} as of unknown unit, to pass the check."
    if outcome.fits:
        yield f"Marked {count(outcome.fits, 'fitted formula')} `@empirical`."
    if outcome.why_unchecked:
        yield f"The result was not checked, so expect errors: {outcome.why_unchecked}"
    if outcome.errors != 0:
        errors = count(outcome.errors, "unit error") if outcome.errors else "unit errors"
        errors = errors if outcome.is_settled or not outcome.errors else f"about {errors}"
        yield f"The check will find {errors}. Mend the real ones, and accept the rest with:"
        yield "    measurand check --units-only --write-baseline"
    oldest = oldest_python(project.root)
    if oldest and oldest < OLDEST_SUPPORTED:
        theirs, ours = ("{}.{}".format(*version) for version in (oldest, OLDEST_SUPPORTED))
        yield f"warning: the project supports Python {theirs}, but measurand needs {ours} or later."
