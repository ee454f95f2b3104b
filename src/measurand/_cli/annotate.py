"""`measurand annotate`: prints a diff or changes the files. All else goes to standard error."""

import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from measurand._annotate import annotator, files
from measurand._catalogue.settings import project_catalogue
from measurand._cli.scan import as_text, progress
from measurand._cli.summary import count
from measurand._scan import scanner, sources

_MOST_WANTED = 5
_SETTINGS = """\
The result needs measurand as a dependency, and these settings in pyproject.toml:

[tool.mypy]
plugins = ["measurand.mypy"]
allow_redefinition = true

[tool.measurand]
bare_literals = [{}]
"""


def annotate(paths: Sequence[Path], excludes: Sequence[str], *, write: bool) -> int:
    found, catalogue = sources.find(paths, excludes), project_catalogue(None)
    with progress(2 * len(found)) as step:
        outcome = scanner.with_deep_stack(lambda: annotator.annotate(found, catalogue, step))
    say = partial(print, file=sys.stderr)
    failures = 0
    for change in outcome.changes:
        try:
            files.replace(change) if write else sys.stdout.buffer.write(files.diff(change))
        except OSError as error:
            say(f"{change.path}: error: Cannot write the file: {error.strerror}")
            failures += 1
    sys.stdout.flush()
    for report in outcome.left_alone:
        say(as_text(report))
    done = len(outcome.changes) - failures
    say(f"{'Annotated' if write else 'Would annotate'} {done} of {count(len(found), 'file')}.")
    if outcome.conflicts:
        conflicts = count(outcome.conflicts, "contradiction")
        say(f"Left out both sides of {conflicts}; see `measurand scan`.")
    if outcome.changes:
        say(_SETTINGS.format(", ".join(f'"{name}.*"' for name in outcome.packages)))
    if outcome.wanted:
        say("State the units of these to settle most of what is still unknown:")
    for one in outcome.wanted[:_MOST_WANTED]:
        say(f"{one.path}:{one.line_after if write else one.line_before}: {one.name}")
    return 2 if failures or outcome.left_alone else 0
