"""Finds a project's configuration, and the units file that it names."""

import configparser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.units_file import read_definitions, read_text, read_toml
from measurand._errors import UnitError

_CONFIG_NAMES = ("mypy.ini", ".mypy.ini", "pyproject.toml", "setup.cfg")


def config_files(start: Path) -> Iterator[Path]:
    """The files that mypy would look at, in its order: upward to the root of the repository."""
    for folder in (start, *start.parents):
        yield from (folder / name for name in _CONFIG_NAMES if (folder / name).is_file())
        if (folder / ".git").exists() or (folder / ".hg").exists():
            return


def read_sections(config: Path) -> dict[str, Any]:
    """An INI file's sections, or the tables under [tool] in a TOML file."""
    if config.suffix.lower() == ".toml":
        tools = read_toml(config).get("tool", {})
        return tools if isinstance(tools, dict) else {}
    parser = configparser.RawConfigParser()
    try:
        parser.read_string(read_text(config), str(config))
    except configparser.Error as error:
        raise UnitError(f"{config}: {' '.join(str(error).split())}") from None
    return {name: dict(parser[name]) for name in parser.sections()}


def find_units_file(mypy_config: Path | None) -> Path | None:
    """From mypy's own configuration file, or else the nearest one that names a units file."""
    start = mypy_config.absolute().parent if mypy_config else Path.cwd()
    for config in (*filter(None, [mypy_config]), *config_files(start)):
        # A file that does not mention measurand is none of our business, even a broken one.
        if b"measurand" not in config.read_bytes().replace(b"\0", b""):
            continue
        section = read_sections(config).get("measurand")
        if section is None:
            continue
        if not isinstance(section, dict) or not isinstance(section.get("units", ""), str):
            raise UnitError(f'{config}: "units" in the measurand section must be a path')
        for key in section.keys() - {"units"}:
            raise UnitError(f'{config}: unknown measurand key "{key}"; the only key is "units"')
        return config.parent / section["units"].strip("\"'") if "units" in section else None
    return None


def project_catalogue(mypy_config: Path | None) -> Catalogue:
    path = find_units_file(mypy_config)
    return Catalogue(read_definitions(path) if path else ())
