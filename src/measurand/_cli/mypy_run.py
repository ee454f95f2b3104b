"""Runs mypy with the plugin, whatever the project's configuration says.

mypy takes plugins only from a configuration file, and runs on without one that it cannot read. So
it is given a clean, temporary copy of the project's that names the plugin.
"""

import argparse
import configparser
import importlib.metadata
import importlib.util
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from measurand._catalogue.settings import config_files, find_settings, read_sections
from measurand._catalogue.units_file import read_text
from measurand._errors import UnitError
from measurand._rules.problems import OLDEST_MYPY, PRESENCE, is_too_old

_PLUGIN = "measurand.mypy"
_CONFIG_FOLDER = re.compile(r"\$MYPY_CONFIG_FILE_DIR\b|\$\{MYPY_CONFIG_FILE_DIR\}")
_MAX_NESTING = 16
_SHARED_FILES = ("pyproject.toml", "setup.cfg")
_USER_FILES = ("~/.config/mypy/config", "~/.mypy.ini")


def expand_files(arguments: Sequence[str], depth: int = 0) -> list[str]:
    """mypy reads arguments from each `@file`, and one of those may name a configuration."""
    expanded: list[str] = []
    for argument in arguments:
        if not argument.startswith("@"):
            expanded.append(argument)
        elif depth == _MAX_NESTING:
            raise UnitError(f"{argument}: files of arguments include one another without end")
        else:
            lines = filter(None, read_text(Path(argument[1:])).split("\n"))
            expanded += expand_files(list(lines), depth + 1)
    return expanded


def run_mypy(
    arguments: Sequence[str], *, capture: bool = False, environment: Mapping[str, str] | None = None
) -> tuple[int, str]:
    """mypy's exit code, and with `capture` what it would have printed."""
    _require_mypy()
    parser = argparse.ArgumentParser(prog="measurand check", add_help=False)
    parser.add_argument("--config-file")
    options, rest = parser.parse_known_args(expand_files(arguments))
    if options.config_file is None:
        config = next(_configs(), None)
    else:
        config = Path(options.config_file) if options.config_file else None
    sections = _with_plugin(read_sections(config) if config else {}, config)
    is_toml = config is not None and config.suffix.lower() == ".toml"
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "mypy.toml" if is_toml else "mypy.ini")
        (_write_toml if is_toml else _write_ini)(copy, sections)
        # -P keeps the project's own modules from shadowing those that mypy imports.
        command = [sys.executable, "-P", "-m", "mypy", "--config-file", str(copy)]
        run = subprocess.run(
            [*command, "--check-untyped-defs", "--enable-error-code", PRESENCE, *rest],
            stdout=subprocess.PIPE if capture else None,
            stderr=subprocess.PIPE,
            env={**os.environ, **(environment or {})},
            check=False,
        )
    complaints = _decoded(run.stderr).replace(str(copy), str(config or "measurand"))
    if PRESENCE in complaints:
        sys.stderr.write(complaints.partition("usage: ")[0])
        raise UnitError("mypy did not load the plugin, so nothing was checked")
    sys.stderr.write(complaints)
    return run.returncode, _decoded(run.stdout or b"")


def _require_mypy() -> None:
    """An old mypy would refuse our error code before the plugin could say what is wrong."""
    command = f'"{sys.executable}" -m pip install "mypy>={OLDEST_MYPY}"'
    if importlib.util.find_spec("mypy") is None:
        raise UnitError(f"checking needs mypy; install it with: {command}")
    versions = (found.version for found in importlib.metadata.distributions(name="mypy"))
    version = next(versions, None)
    if version and is_too_old(version):
        raise UnitError(
            f"checking needs mypy {OLDEST_MYPY} or later, and this is {version}; run: {command}"
        )


def _decoded(output: bytes) -> str:
    return output.decode(sys.stderr.encoding or "utf-8", "replace").replace("\r\n", "\n")


def _configs() -> Iterator[Path]:
    """In the order that mypy documents."""
    user_files = [Path(name).expanduser() for name in _USER_FILES]
    if folder := os.environ.get("XDG_CONFIG_HOME"):
        user_files.insert(0, Path(folder, "mypy", "config"))
    for path in (*config_files(Path.cwd()), *filter(Path.is_file, user_files)):
        is_shared = path.name in _SHARED_FILES
        if not is_shared or (
            b"mypy" in path.read_bytes().replace(b"\0", b"") and "mypy" in read_sections(path)
        ):
            yield Path(os.path.relpath(path)) if path.is_relative_to(Path.cwd()) else path


def _plugins(sections: dict[str, Any]) -> list[str]:
    mypy = sections.get("mypy", {})
    listed = mypy.get("plugins", []) if isinstance(mypy, dict) else None
    if isinstance(listed, str):
        listed = listed.split(",")
    if not isinstance(listed, list) or not all(isinstance(item, str) for item in listed):
        raise UnitError('in mypy\'s configuration, "plugins" must be a list of names')
    return [item.strip() for item in listed if item.strip()]


def _with_plugin(sections: dict[str, Any], config: Path | None) -> dict[str, Any]:
    """The sections with the plugin added, and what is relative to their file made absolute."""
    folder = config.absolute().parent if config else Path.cwd()
    plugins = [
        str(folder / plugin) if re.search(r"\.py(:\w+)?$", plugin) else plugin
        for plugin in _plugins(sections)
    ]
    copied: dict[str, Any] = _expanded(sections, folder)  # other plugins read their own sections
    listed = ", ".join(dict.fromkeys([*plugins, _PLUGIN]))
    copied["mypy"] = {**copied.get("mypy", {}), "plugins": listed}
    settings = find_settings(config)
    copied["measurand"] = {
        "bare_literals": ", ".join(settings.bare_literals),
        "warnings_as_errors": settings.warnings_as_errors,
    }
    if settings.units:
        copied["measurand"]["units"] = str(settings.units.absolute())
    return copied


def _expanded(value: Any, folder: Path) -> Any:
    if isinstance(value, dict):
        return {key: _expanded(item, folder) for key, item in value.items()}
    if isinstance(value, list):
        return [_expanded(item, folder) for item in value]
    return _CONFIG_FOLDER.sub(lambda _: str(folder), value) if isinstance(value, str) else value


def _write_ini(path: Path, sections: dict[str, Any]) -> None:
    parser = configparser.RawConfigParser()
    parser.read_dict(sections)
    with path.open("w", encoding="utf-8") as file:
        parser.write(file)


def _write_toml(path: Path, sections: dict[str, Any]) -> None:
    path.write_text(f"tool = {_inline_toml(sections)}\n", "utf-8")


def _inline_toml(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{_inline_toml(key)} = {_inline_toml(item)}" for key, item in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline_toml, value))}]"
    return json.dumps(value, ensure_ascii=False, default=str)
