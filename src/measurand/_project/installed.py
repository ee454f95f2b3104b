"""What can be told of an installed library without importing it."""

import sys
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path

from measurand._project import folders
from measurand._rules.libraries import FILES


def is_installed(path: Path) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(path.parts)


def gives_quantities(library: str) -> bool:
    """Whether it is installed, has types that mypy reads, and uses measurand."""
    is_known = library in FILES or library in sys.stdlib_module_names
    places = [] if is_known else places_of(library)
    return any((place / "py.typed").exists() and uses_measurand(place) for place in places)


@cache
def places_of(name: str) -> list[Path]:
    """Where it is installed, or its one file. Nothing is imported to find out."""
    spec = PathFinder.find_spec(name)
    if spec is None:
        return []
    return [Path(place) for place in spec.submodule_search_locations or [spec.origin or name]]


@cache
def uses_measurand(place: Path) -> bool:
    paths = place.rglob(f"*{folders.PYTHON}") if place.is_dir() else [place]
    sources = (path for path in paths if path.suffix == folders.PYTHON)
    try:
        return any(b"measurand" in source.read_bytes() for source in sources)
    except OSError:
        return False
