"""Shows a change as a diff, or makes it."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from measurand._annotate.matching import LineMatcher
from measurand._project import saving


class Change(NamedTuple):
    path: Path
    before: bytes | None  # None for a new file
    after: bytes


def diff(change: Change) -> bytes:
    """As `git apply` takes it."""
    name = os.fsencode(Path(os.path.relpath(change.path)).as_posix())
    name += b"\t" if b" " in name else b""
    old_name = b"/dev/null" if change.before is None else b"a/" + name
    header = b"--- %b\n+++ b/%b\n" % (old_name, name)
    return header + b"".join(_hunks(_lines(change.before or b""), _lines(change.after)))


def _lines(data: bytes) -> list[bytes]:
    """git ends a line at a line feed alone."""
    *ended, last = data.split(b"\n")
    lines = [line + b"\n" for line in ended]
    return [*lines, last + b"\n\\ No newline at end of file\n"] if last else lines


def _hunks(old: list[bytes], new: list[bytes]) -> Iterator[bytes]:
    for group in LineMatcher(old, new).get_grouped_opcodes():
        (_, old_start, _, new_start, _), (_, _, old_end, _, new_end) = group[0], group[-1]
        yield b"@@ -%b +%b @@\n" % (_range(old_start, old_end), _range(new_start, new_end))
        for kind, old_start, old_end, new_start, new_end in group:
            if kind == "equal":
                yield from (b" " + line for line in old[old_start:old_end])
            else:
                yield from (b"-" + line for line in old[old_start:old_end])
                yield from (b"+" + line for line in new[new_start:new_end])


def _range(start: int, end: int) -> bytes:
    """An empty one is told by the line before it."""
    return b"%d,%d" % (start + 1 if end > start else start, end - start)


def replace(change: Change) -> None:
    """Raises OSError."""
    if (change.path.read_bytes() if change.path.exists() else None) != change.before:
        raise OSError(0, "it has changed since it was read")
    saving.replace(change.path, change.after)
