"""The files that must not be changed: an annotation there could be lost, or alter what they do."""

import os
import re
import stat
from pathlib import Path

from measurand._project.folders import STUB
from measurand._scan.sources import Source

_HEAD_LINES = 12
_GENERATED = re.compile(
    r"(?i)do not (?:edit|modify)|@generated|(?:auto|machine)[- ]?generated"
    r"|generated (?:automatically|by|from)|(?:automatically|was|is) generated"
    r"|created by: .*ui code generator|resource object code"
)
_READS_ANNOTATIONS = re.compile(
    r"\b(?:__annotations__|get_type_hints|get_annotations|return_annotation)\b|\.annotation\b"
)
_READS_FIELDS = re.compile(r"\b(?:fields|fields_dict)\(|__dataclass_fields__|__attrs_attrs__")


def reason(source: Source, root: Path) -> str | None:
    """Why this file of the project at `root` is left alone. None if it may be changed."""
    path = source.path
    is_inside = path.resolve().is_relative_to(root.resolve())
    reasons = {
        "it runs before measurand is installed": path.name == "setup.py",
        "it is generated": _is_generated(source),
        "it is read-only": path.exists() and _is_read_only(path),
        "it is a link to a file outside the project": not is_inside,
        "mypy reads the stub beside it": path.with_suffix(STUB).exists(),
        "it reads annotations at run time": reads_annotations(source),
        "Cython may compile its annotations": "cython" in (each.name for each in source.imports),
    }
    return next((text for text, holds in reasons.items() if holds), None)


def _is_generated(source: Source) -> bool:
    head = (line for line in source.lines[:_HEAD_LINES] if not line.startswith(("import", "from")))
    return any(map(_GENERATED.search, head))


def _is_read_only(path: Path) -> bool:
    """By its mode too, since root may write to anything."""
    return not os.access(path, os.W_OK) or not path.stat().st_mode & stat.S_IWUSR


def reads_annotations(source: Source) -> bool:
    reads_types = _READS_FIELDS.search(source.text) and re.search(r"\.type\b", source.text)
    return bool(reads_types or _READS_ANNOTATIONS.search(source.text))
