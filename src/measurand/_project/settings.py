"""Finds a project's configuration, and measurand's settings in it."""

import configparser
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.units_file import read_definitions, read_text, read_toml
from measurand._errors import UnitError

CONFIG_NAMES = ("mypy.ini", ".mypy.ini", "pyproject.toml", "setup.cfg")
_SHARED_WITH_OTHER_TOOLS = ("pyproject.toml", "setup.cfg")
_KEYS = ("units", "bare_literals", "warnings_as_errors", "exclude", "baseline")
_MODULE_PATTERN = re.compile(r"(?:[\w-]+|\*)(?:\.(?:[\w-]+|\*))*")


def is_repository(folder: Path) -> bool:
    return os.path.exists(folder / ".git") or os.path.exists(folder / ".hg")


def folders_up(start: Path) -> Iterator[Path]:
    """The folder and those above it, as far as the top of the repository."""
    for folder in (start, *start.parents):
        yield folder
        if is_repository(folder):
            return


def config_files(start: Path) -> Iterator[Path]:
    """The files that mypy would look at, in its order."""
    candidates = (folder / name for folder in folders_up(start) for name in CONFIG_NAMES)
    return filter(os.path.isfile, candidates)


def has_own_settings(folder: Path) -> bool:
    configs = filter(os.path.isfile, (folder / name for name in CONFIG_NAMES))
    return any(_section(config, "measurand") is not None for config in configs)


def configures_mypy(config: Path) -> bool:
    is_shared = config.name in _SHARED_WITH_OTHER_TOOLS
    return not is_shared or _section(config, "mypy") is not None


def _section(config: Path, name: str) -> object:
    """The section of that name, or None. A file that never mentions it may even be broken."""
    try:
        is_mentioned = name.encode() in config.read_bytes().replace(b"\0", b"")
    except OSError as error:
        raise UnitError(f"{config}: cannot be read: {error.strerror}") from None
    return read_sections(config).get(name) if is_mentioned else None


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
    exclude: tuple[re.Pattern[str], ...] = ()
    baseline: Path | None = None
    folder: Path | None = None  # of the file that holds them

    def catalogue(self) -> Catalogue:
        return Catalogue(read_definitions(self.units) if self.units else ())

    def has_bare_literals(self, module: str) -> bool:
        return any(_matches(pattern, module) for pattern in self.bare_literals)


def _matches(pattern: str, module: str) -> bool:
    """As in mypy's sections, a star stands for any number of a name's parts, or none."""
    parts = (r"(\..*)?" if part == "*" else re.escape(f".{part}") for part in pattern.split("."))
    return re.fullmatch("".join(parts), f".{module}") is not None


def find_settings(mypy_config: Path | None, start: Path | None = None) -> Settings:
    """The settings in mypy's own configuration file, or else in the nearest one that has any."""
    start = start or (mypy_config.absolute().parent if mypy_config else Path.cwd())
    for config in (*filter(None, [mypy_config]), *config_files(start)):
        if (section := _section(config, "measurand")) is not None:
            return _settings(config, section)
    return Settings()


def _settings(config: Path, section: object) -> Settings:
    if not isinstance(section, dict):
        raise UnitError(f'{config}: "measurand" must be a section, with keys such as "units"')
    for key in section.keys() - set(_KEYS):
        known = ", ".join(f'"{name}"' for name in _KEYS)
        raise UnitError(f'{config}: unknown measurand key "{key}"; the keys are {known}')
    return Settings(
        _path(config, section, "units"),
        _module_patterns(config, section),
        _switch(config, section, "warnings_as_errors"),
        _excludes(config, section),
        _path(config, section, "baseline"),
        Path(os.path.abspath(config)).parent,
    )


def _path(config: Path, section: dict[str, Any], key: str) -> Path | None:
    if key not in section:
        return None
    if not isinstance(section[key], str) or "\0" in section[key]:
        raise UnitError(f'{config}: "{key}" in the measurand section must be a path')
    return config.parent / str(section[key]).strip("\"'")


def _excludes(config: Path, section: dict[str, Any]) -> tuple[re.Pattern[str], ...]:
    """A text, which is all that an INI file has, holds one pattern on each line."""
    texts = section.get("exclude", [])
    if isinstance(texts, str):
        texts = [texts] if texts.lstrip().startswith("(?x)") else re.findall(r"\S.*", texts)
    if not isinstance(texts, list) or not all(isinstance(text, str) and text for text in texts):
        raise UnitError(
            f'{config}: "exclude" must be a list of regular expressions, such as ["^generated/"]'
        )
    return tuple(pattern_of(text.strip(), f"{config}: the exclude") for text in texts)


def pattern_of(text: str, origin: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except (re.error, RecursionError, OverflowError) as error:
        raise UnitError(f'{origin} "{text}" is not a regular expression: {error}') from None


def _module_patterns(config: Path, section: dict[str, Any]) -> tuple[str, ...]:
    patterns = section.get("bare_literals", [])
    if isinstance(patterns, str):
        patterns = re.findall(r"[^\s,\"'\[\]]+", patterns)
    if not isinstance(patterns, list) or not all(map(_is_module_pattern, patterns)):
        raise UnitError(
            f'{config}: "bare_literals" must be a list of modules, such as ["tests.*", "setup"]'
        )
    return tuple(patterns)


def _is_module_pattern(item: object) -> bool:
    return isinstance(item, str) and _MODULE_PATTERN.fullmatch(item) is not None


def _switch(config: Path, section: dict[str, Any], key: str) -> bool:
    """A setting that is true or false. An INI file gives it as text."""
    value = str(section.get(key, False)).lower()
    if value not in configparser.RawConfigParser.BOOLEAN_STATES:
        raise UnitError(f'{config}: "{key}" must be true or false')
    return configparser.RawConfigParser.BOOLEAN_STATES[value]
