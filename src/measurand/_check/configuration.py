"""Gives mypy the plugin, whatever the project's configuration says.

mypy takes plugins only from a configuration file, and runs on without one that it cannot read. So
it is given a clean, temporary copy of the project's that names the plugin.
"""

import configparser
import datetime
import glob
import json
import os
import re
from pathlib import Path
from typing import Any

from measurand._errors import UnitError
from measurand._project.project import Project
from measurand._project.settings import read_sections

PLUGIN = "measurand.mypy"
_LISTS_OF_PATHS = {"files": ",", "mypy_path": "[,:]"}  # each with its separators
_CONFIG_FOLDER = re.compile(r"\$MYPY_CONFIG_FILE_DIR\b|\$\{MYPY_CONFIG_FILE_DIR\}")


def write_copy(project: Project, folder: Path) -> Path:
    config = project.mypy_config
    is_toml = config is not None and config.suffix.lower() == ".toml"
    copy = folder / ("mypy.toml" if is_toml else "mypy.ini")
    sections = _with_plugin(read_sections(config) if config else {}, project)
    (_write_toml if is_toml else _write_ini)(copy, sections)
    return copy


def names_the_plugin(project: Project) -> bool:
    return PLUGIN in _plugins(read_sections(project.mypy_config) if project.mypy_config else {})


def _plugins(sections: dict[str, Any]) -> list[str]:
    mypy = sections.get("mypy", {})
    listed = mypy.get("plugins", []) if isinstance(mypy, dict) else None
    if isinstance(listed, str):
        listed = listed.split(",")
    if not isinstance(listed, list) or not all(isinstance(item, str) for item in listed):
        raise UnitError('in mypy\'s configuration, "plugins" must be a list of names')
    return [item.strip() for item in listed if item.strip()]


def _with_plugin(sections: dict[str, Any], project: Project) -> dict[str, Any]:
    """The sections with the plugin added, and what is relative to their file made absolute."""
    config, settings = project.mypy_config, project.settings
    folder = config.absolute().parent if config else Path.cwd()
    plugins = [
        str(folder / plugin) if re.search(r"\.py(:\w+)?$", plugin) else plugin
        for plugin in _plugins(sections)
    ]
    copied: dict[str, Any] = _expanded(sections, folder)  # other plugins read their own sections
    listed = ", ".join(dict.fromkeys([*plugins, PLUGIN]))
    copied["mypy"] = {**copied.get("mypy", {}), "plugins": listed}
    for key in _LISTS_OF_PATHS.keys() & copied["mypy"].keys():
        copied["mypy"][key] = _anchored(copied["mypy"][key], _LISTS_OF_PATHS[key], folder)
    copied["measurand"] = {
        "bare_literals": ", ".join(settings.bare_literals),
        "warnings_as_errors": settings.warnings_as_errors,
    }
    if settings.units:
        copied["measurand"]["units"] = str(settings.units.absolute())
    return copied


def _anchored(paths: Any, separators: str, folder: Path) -> Any:
    """mypy takes these from the current folder, which need not be the configuration's."""
    if folder == Path.cwd() or not isinstance(paths, (str, list)):
        return paths
    listed = re.split(separators, paths) if isinstance(paths, str) else paths
    found = [
        os.path.join(folder, path) if glob.glob(path, root_dir=folder, recursive=True) else path
        for path in filter(None, (str(entry).strip() for entry in listed))
    ]
    return ",".join(found) if isinstance(paths, str) else found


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
    if isinstance(value, (float, datetime.date, datetime.time)):
        return str(value)  # which is TOML, even for `inf` and `nan`
    if type(value) is int and value >= 2**63:
        return hex(value)  # `str` has a limit
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
