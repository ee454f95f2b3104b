"""`measurand check`: mypy with the plugin, whatever the project's configuration says.

mypy takes plugins only from a configuration file. So unless the project's own names the plugin,
mypy is given a temporary copy that does.
"""

import argparse
import configparser
import importlib.util
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from measurand._catalogue.settings import config_files, find_units_file, read_sections
from measurand._errors import UnitError

_PLUGIN = "measurand.mypy"
_CONFIG_FOLDER = re.compile(r"\$MYPY_CONFIG_FILE_DIR\b|\$\{MYPY_CONFIG_FILE_DIR\}")
_SHARED_FILES = ("pyproject.toml", "setup.cfg")
_USER_FILES = ("~/.config/mypy/config", "~/.mypy.ini")


def check(arguments: Sequence[str]) -> int:
    if importlib.util.find_spec("mypy") is None:
        raise UnitError(
            f'checking needs mypy; install it with: "{sys.executable}" -m pip install "mypy>=1.19"'
        )
    parser = argparse.ArgumentParser(prog="measurand check", add_help=False)
    parser.add_argument("--config-file")
    options, rest = parser.parse_known_args(arguments)
    if options.config_file is None:
        config = next(_configs(), None)
    else:
        config = Path(options.config_file) if options.config_file else None
    sections = read_sections(config) if config else {}
    if config and _PLUGIN in _plugins(sections):
        return _run_mypy(config, config, rest)
    is_toml = config is not None and config.suffix.lower() == ".toml"
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "mypy.toml" if is_toml else "mypy.ini")
        (_write_toml if is_toml else _write_ini)(copy, _with_plugin(sections, config))
        return _run_mypy(copy, config, rest)


def _configs() -> Iterator[Path]:
    """In the order that mypy documents."""
    user_files = [Path(name).expanduser() for name in _USER_FILES]
    if folder := os.environ.get("XDG_CONFIG_HOME"):
        user_files.insert(0, Path(folder, "mypy", "config"))
    for path in (*config_files(Path.cwd()), *filter(Path.is_file, user_files)):
        is_shared = path.name in _SHARED_FILES
        if not is_shared or (b"mypy" in path.read_bytes() and "mypy" in read_sections(path)):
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
    copied["mypy"] = {**copied.get("mypy", {}), "plugins": ", ".join([*plugins, _PLUGIN])}
    units = find_units_file(config)
    copied["measurand"] = {"units": str(units.absolute())} if units else {}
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


def _run_mypy(config: Path, original: Path | None, arguments: list[str]) -> int:
    # -P keeps the project's own modules from shadowing those that mypy imports.
    command = [sys.executable, "-P", "-m", "mypy", "--config-file", str(config)]
    run = subprocess.run(
        [*command, "--check-untyped-defs", *arguments], stderr=subprocess.PIPE, check=False
    )
    complaints = run.stderr.decode(sys.stderr.encoding or "utf-8", "replace")
    sys.stderr.write(complaints.replace(str(config), str(original or "measurand")))
    return run.returncode
