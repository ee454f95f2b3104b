"""Refuses a mypy that is missing or too old, before anything imports it."""

import importlib.metadata
import importlib.util
import sys

from measurand._errors import UnitError
from measurand._rules.problems import OLDEST_MYPY, is_too_old


def require_mypy() -> None:
    command = f'"{sys.executable}" -m pip install "mypy>={OLDEST_MYPY}"'
    if importlib.util.find_spec("mypy") is None:
        raise UnitError(f"checking needs mypy; install it with: {command}")
    versions = (found.version for found in importlib.metadata.distributions(name="mypy"))
    version = next(versions, None)
    if version and is_too_old(version):
        raise UnitError(
            f"checking needs mypy {OLDEST_MYPY} or later, and this is {version}; run: {command}"
        )
