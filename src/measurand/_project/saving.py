"""Writes a file all at once, so that no interruption leaves half of it."""

import os
import shutil
from pathlib import Path


def replace(path: Path, data: bytes) -> None:
    """Raises OSError."""
    path = path.resolve()  # a link goes on pointing at the file
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}")
    try:
        with draft.open("xb") as file:
            if path.exists():
                shutil.copymode(path, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)
