"""What a rule raises when units are misused, and how that is put into words."""

import re
from enum import StrEnum

from measurand._algebra.unit import ONE, Reference, Unit
from measurand._catalogue import display
from measurand._catalogue.naming import Names

# In each of mypy's own errors that is about units, once the plugin has reworded it.
ABOUT_UNITS = re.compile(r'\bunit "|\ba plain number\b')

# An error code that only the plugin defines, so that mypy refuses to run without the plugin.
PRESENCE = "measurand-plugin"
# `measurand coverage` sets this variable, and the plugin answers with notes that start with it.
COVERAGE = "_MEASURAND_COVERAGE"
CHECKED, UNCHECKED = "checked", "unchecked"


class Code(StrEnum):
    MISMATCH = "unit-mismatch"
    SYNTAX = "unit-syntax"
    POWER = "unit-power"
    OFFSET = "unit-offset"
    STYLE = "unit-style"


class Problem(Exception):
    """In the message and the hint, {0} describes the first unit and {0:name} only names it.

    {0:in} says that a value is in it. {0:step} names its difference, and {0:absolute} the
    unit to convert a point to.
    {0:*3.5} is the code that puts the unit on 3.5, and {0:+3.5} the same for its difference.
    """

    def __init__(self, code: Code, message: str, *units: Unit, hint: str = "") -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.units = units
        self.hint = hint

    def render(self, names: Names) -> tuple[str, str]:
        alike = len({(unit.dimension, unit.kind) for unit in self.units}) == 1
        terse = alike and len(self.units) > 1
        shown = [_Shown(unit, names, terse) for unit in self.units]
        if not shown:
            return self.message, self.hint
        return self.message.format(*shown), self.hint.format(*shown)


class _Shown:
    def __init__(self, unit: Unit, names: Names, terse: bool) -> None:
        self.unit = unit
        self.names = names
        self.terse = terse

    def __format__(self, spec: str) -> str:
        unit = self.unit
        if spec == "absolute" and isinstance(unit.origin, Reference):
            unit = unit.origin.unit
        elif spec in ("step", "absolute") or spec.startswith("+"):
            unit = unit.difference
        if spec.startswith(("*", "+")):
            return display.labelled(spec[1:], unit, self.names)
        name = display.shown(unit, self.names)
        if spec and spec != "in":
            return name
        if unit == ONE:
            return "a plain number"
        if spec:
            return f'in "{name}"'
        dimension = None if self.terse else self.names.dimension(unit)
        return f'"{name}"' + (f" ({dimension})" if dimension else "")
