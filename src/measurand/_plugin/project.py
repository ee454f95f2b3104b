"""The project's settings and units, and a digest of all that the plugin's answers depend on."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

from measurand._catalogue.catalogue import Catalogue
from measurand._errors import UnitError
from measurand._project.settings import Settings, find_settings
from measurand._reports.channel import COVERAGE, PLAIN_NAMES, RECORD

_PACKAGE = Path(__file__).parent.parent
_NOT_USED = ("__pycache__", "_scan", "_annotate", "_server", "_cli")  # by the plugin


@dataclass(frozen=True, slots=True)
class Project:
    settings: Settings
    catalogue: Catalogue | None  # None without a units file, so that none is built until needed
    error: str | None  # why the settings or the units file are unusable
    digest: str
    measures_coverage: bool  # `measurand coverage` is running mypy
    gives_records: bool  # a command is, and wants a record after each error about units
    lists_plain_names: bool  # `measurand annotate` is


def load_project(mypy_config: str | None) -> Project:
    settings, catalogue, error = Settings(), None, None
    try:
        settings = find_settings(Path(mypy_config) if mypy_config else None)
        if settings.units:
            catalogue = settings.catalogue()
    except UnitError as problem:
        error = str(problem)
    digest = _digest(settings, catalogue, error)
    asked = (name in os.environ for name in (COVERAGE, RECORD, PLAIN_NAMES))
    return Project(settings, catalogue, error, digest, *asked)


def _digest(settings: Settings, catalogue: Catalogue | None, error: str | None) -> str:
    """mypy hashes only the entry module, and would trust a cache made by other rules or units."""
    definitions = catalogue.own if catalogue else ()
    meaning = [(item.symbol, item.base, item.equals, item.zero) for item in definitions]
    asked = (RECORD in os.environ, PLAIN_NAMES in os.environ)
    switches = (settings.bare_literals, settings.warnings_as_errors, asked)
    digest = hashlib.sha256(ascii((meaning, *switches, error)).encode())
    for folder, inner, files in os.walk(_PACKAGE):
        inner[:] = sorted(name for name in inner if name not in _NOT_USED)
        for name in sorted(name for name in files if name.endswith((".py", ".toml"))):
            with open(os.path.join(folder, name), "rb", buffering=0) as file:
                digest.update(file.read())
    return digest.hexdigest()
