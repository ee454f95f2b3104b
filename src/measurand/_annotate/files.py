"""Shows a change as a diff, or makes it."""

import difflib
import os
from pathlib import Path

from measurand._annotate.annotator import Change
from measurand._project import saving


def diff(change: Change) -> bytes:
    """As `git apply` takes it, which ends lines at a line feed alone."""
    name = os.fsencode(Path(os.path.relpath(change.path)).as_posix())
    before, after = ([line + b"\n" for line in (data or b"").split(b"\n")] for data in change[1:])
    for lines in (before, after):
        last = lines.pop()
        lines += [last + b"\\ No newline at end of file\n"] * (last != b"\n")
    end = b"\t" * (b" " in name)
    old = b"/dev/null" if change.before is None else b"a/" + name + end
    return b"".join(
        difflib.diff_bytes(difflib.unified_diff, before, after, old, b"b/" + name + end)
    )


def replace(change: Change) -> None:
    """Raises OSError."""
    if (change.path.read_bytes() if change.path.exists() else None) != change.before:
        raise OSError(0, "it has changed since it was read")
    saving.replace(change.path, change.after)
