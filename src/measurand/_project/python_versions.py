"""The oldest Python that a project says that it supports."""

import re
from contextlib import suppress
from pathlib import Path

OLDEST_SUPPORTED = (3, 11)
_FILES = ("pyproject.toml", "setup.cfg", "setup.py")
# As PEP 621, setuptools and Poetry write it.
_REQUIREMENT = re.compile(
    r"(?m)(?:requires-python|python_requires|^python)\s*=\s*[\"']?[^\"'\n]*?(?:[>~=]=?|\^)\s*(\d)\.(\d+)"
)


def oldest_python(root: Path) -> tuple[int, int] | None:
    for name in _FILES:
        with suppress(OSError):
            if match := _REQUIREMENT.search((root / name).read_text("utf-8", "replace")):
                return int(match[1]), int(match[2])
    return None
