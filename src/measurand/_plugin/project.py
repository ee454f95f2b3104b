"""The project's units, and a digest of everything that the plugin's answers depend on."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.settings import find_units_file
from measurand._catalogue.units_file import read_definitions
from measurand._errors import UnitError

_PACKAGE = Path(__file__).parent.parent


@dataclass(frozen=True, slots=True)
class Project:
    catalogue: Catalogue | None  # None without a units file, so that none is built until needed
    error: str | None  # why the units file is unusable
    digest: str


def load_project(mypy_config: str | None) -> Project:
    catalogue = error = None
    try:
        if path := find_units_file(Path(mypy_config) if mypy_config else None):
            catalogue = Catalogue(read_definitions(path))
    except UnitError as problem:
        error = str(problem)
    # mypy hashes only the entry module, and would trust a cache made by other rules or units.
    definitions = catalogue.own if catalogue else ()
    meaning = [(item.symbol, item.base, item.equals, item.zero) for item in definitions]
    digest = hashlib.sha256(ascii((meaning, error)).encode())
    for file in sorted((*_PACKAGE.rglob("*.py"), *_PACKAGE.rglob("*.toml"))):
        digest.update(file.read_bytes())
    return Project(catalogue, error, digest.hexdigest())
