"""Finds a project's configuration, and measurand's settings in it."""

import configparser
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.units_file import read_definitions, read_text, read_toml
from measurand._errors import UnitError

_CONFIG_NAMES = ("mypy.ini", ".mypy.ini", "pyproject.toml", "setup.cfg")
_KEYS = ("units", "bare_literals", "warnings_as_errors")
_MODULE_PATTERN = re.compile(r"(?:[\w-]+|\*)(?:\.(?:[\w-]+|\*))*")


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


@dataclass(frozen=True, slots=True)
class Settings:
    units: Path | None = None
    bare_literals: tuple[str, ...] = ()
    warnings_as_errors: bool = False

    def has_bare_literals(self, module: str) -> bool:
        return any(_matches(pattern, module) for pattern in self.bare_literals)


def _matches(pattern: str, module: str) -> bool:
    """As in mypy's sections, a star stands for any number of a name's parts, or none."""
    parts = (r"(\..*)?" if part == "*" else re.escape(f".{part}") for part in pattern.split("."))
    return re.fullmatch("".join(parts), f".{module}") is not None


def find_settings(mypy_config: Path | None) -> Settings:
    """From mypy's own configuration file, or else the nearest one that has measurand's section."""
    start = mypy_config.absolute().parent if mypy_config else Path.cwd()
    for config in (*filter(None, [mypy_config]), *config_files(start)):
        # A file that does not mention measurand is none of our business, even a broken one.
        if b"measurand" not in config.read_bytes().replace(b"\0", b""):
            continue
        section = read_sections(config).get("measurand")
        if section is not None:
            return _settings(config, section)
    return Settings()


def _settings(config: Path, section: object) -> Settings:
    if not isinstance(section, dict) or not isinstance(section.get("units", ""), str):
        raise UnitError(f'{config}: "units" in the measurand section must be a path')
    for key in section.keys() - set(_KEYS):
        known = ", ".join(f'"{one}"' for one in _KEYS)
        raise UnitError(f'{config}: unknown measurand key "{key}"; the keys are {known}')
    patterns = section.get("bare_literals", [])
    if isinstance(patterns, str):
        patterns = re.findall(r"[^\s,\"'\[\]]+", patterns)
    if not isinstance(patterns, list) or not all(
        isinstance(item, str) and _MODULE_PATTERN.fullmatch(item) for item in patterns
    ):
        raise UnitError(
            f'{config}: "bare_literals" must be a list of modules, such as ["tests.*", "setup"]'
        )
    units = config.parent / section["units"].strip("\"'") if "units" in section else None
    return Settings(units, tuple(patterns), _switch(config, section, "warnings_as_errors"))


def _switch(config: Path, section: dict[str, Any], key: str) -> bool:
    """An INI file has only text."""
    value = str(section.get(key, False)).lower()
    if value not in configparser.RawConfigParser.BOOLEAN_STATES:
        raise UnitError(f'{config}: "{key}" must be true or false')
    return configparser.RawConfigParser.BOOLEAN_STATES[value]


def project_catalogue(mypy_config: Path | None) -> Catalogue:
    path = find_settings(mypy_config).units
    return Catalogue(read_definitions(path) if path else ())
