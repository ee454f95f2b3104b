"""The catalogue that this process uses: the built-in units and every file loaded."""

import threading
from dataclasses import replace
from os import PathLike
from pathlib import Path

from measurand._catalogue.catalogue import Catalogue, Reading
from measurand._catalogue.definitions import Definition
from measurand._catalogue.units_file import read_definitions
from measurand._errors import UnitError

_lock = threading.Lock()
_files: dict[Path, tuple[Definition, ...]] = {}
catalogue = Catalogue()


def read(text: str) -> Reading:
    if not isinstance(text, str):
        raise TypeError(f'a unit is a string such as "m/s", not {type(text).__name__}')
    return catalogue.read(text)


def load(path: str | PathLike[str]) -> None:
    """Files add up, and a file loaded again replaces itself. A faulty one changes nothing."""
    global catalogue, _files
    definitions = read_definitions(Path(path))
    with _lock:
        files = {**_files, Path(path).resolve(): definitions}
        merged: dict[str, Definition] = {}
        for definition in (item for items in files.values() for item in items):
            first = merged.setdefault(definition.symbol, definition)
            if replace(first, source="") != replace(definition, source=""):
                raise UnitError(f"{definition.source}: already defined otherwise in {first.source}")
        catalogue, _files = Catalogue(merged.values()), files
