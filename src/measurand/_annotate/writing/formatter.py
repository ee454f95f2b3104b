"""Has ruff, if installed, finish each file whose layout or order of imports it had accepted."""

import importlib.util
import subprocess
from pathlib import Path

_SORTING = ("check", "--select", "I001", "--fix", "--exit-zero")
_FORMATTING = ("format",)
_MOST_SECONDS = 60


def finished(path: Path, before: str, after: str, limit: int) -> str:
    """Ruff takes the project's settings from the path, and touches no file."""
    if importlib.util.find_spec("ruff") is None:
        return after
    for command in (_SORTING, _FORMATTING):
        if _ruff(command, path, before, limit) == before:
            after = _ruff(command, path, after, limit) or after
    return after


def _ruff(command: tuple[str, ...], path: Path, text: str, limit: int) -> str | None:
    """None if it fails, as it does for settings that another version of it has written."""
    from ruff.__main__ import find_ruff_bin  # type: ignore[import-untyped,import-not-found,unused-ignore]

    flags = ["--quiet", "--no-cache", "--line-length", str(limit), "--stdin-filename", str(path)]
    try:
        run = subprocess.run(
            [find_ruff_bin(), *command, *flags, "-"],
            input=text.encode(),
            capture_output=True,
            timeout=_MOST_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired):
        return None
    return run.stdout.decode() if run.returncode == 0 else None
