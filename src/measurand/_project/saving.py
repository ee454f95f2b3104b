"""Writes a file all at once, so that no interruption leaves half of it.

A file with hard links, or whose owner cannot be kept, is written in place.
"""

import os
import shutil
from contextlib import suppress
from pathlib import Path


def replace(path: Path, data: bytes) -> None:
    """Makes `data` the content of the file. Raises OSError."""
    path = path.resolve()  # a link goes on pointing at the file
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}")
    try:
        _write(draft, data, like=path)
        if _can_stand_in(draft, path):
            os.replace(draft, path)
        else:
            with path.open("r+b") as file:  # the draft has shown that there is room
                file.write(data)
                file.truncate()
    finally:
        draft.unlink(missing_ok=True)


def _write(draft: Path, data: bytes, *, like: Path) -> None:
    with draft.open("xb") as file:
        if like.exists():
            if hasattr(os, "chown"):
                with suppress(PermissionError):
                    os.chown(draft, like.stat().st_uid, like.stat().st_gid)
            shutil.copymode(like, draft)
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _can_stand_in(draft: Path, path: Path) -> bool:
    """Whether the draft can take the file's place with no loss of its owner or its other names."""
    if not path.exists():
        return True
    old, new = path.stat(), draft.stat()
    return old.st_nlink == 1 and (old.st_uid, old.st_gid) == (new.st_uid, new.st_gid)
