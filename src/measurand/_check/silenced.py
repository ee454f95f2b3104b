"""Tells whether mypy has been told to keep quiet about a module's unit errors."""

import re
from enum import Enum, auto

from measurand._plugin.internals.runs import ModuleOptions
from measurand._reports.codes import OF_MYPY
from measurand._rules.problems import Code

_SETTING = re.compile(r"^# mypy: (.*)", re.MULTILINE)
_WHOLE_FILE = re.compile(
    r"(?:[ \t\f]*+(?:#(?!\s*type:).*+)?\n)*+[ \t]*#\s*type:\s*ignore\b(?!\s*\[)"
)
_IGNORES_ERRORS = re.compile(r"ignore.errors(?!\s*=\s*(?i:false|no|off|0))")
_SKIPS_FUNCTIONS = re.compile(r"no.check.untyped.defs|check.untyped.defs\s*=\s*(?i:false|no|off|0)")
_UNIT_CODES = {"unit", *OF_MYPY, *(code for code in Code if code not in (Code.STYLE, Code.FACTOR))}


class Silence(Enum):
    NONE = auto()
    PART = auto()
    WHOLE = auto()


def silence_of(options: ModuleOptions, text: str) -> Silence:
    """mypy reads a file's own settings only while it parses it, and not from its cache."""
    inline = "\n".join(_SETTING.findall(text))
    if options.ignores_errors or _IGNORES_ERRORS.search(inline) or _WHOLE_FILE.match(text):
        return Silence.WHOLE
    listed = re.findall(r"disable.error.code\s*=\s*(\"[^\"]*|[\w-]+)", inline)
    disabled = {*options.disabled_codes, *re.findall(r"[\w-]+", " ".join(listed))}
    skips_functions = not options.checks_untyped or _SKIPS_FUNCTIONS.search(inline)
    return Silence.PART if disabled & _UNIT_CODES or skips_functions else Silence.NONE
