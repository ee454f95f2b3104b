"""What a rule raises when units are misused, and how that is put into words."""

import re
from collections.abc import Sequence
from enum import StrEnum
from itertools import zip_longest
from typing import NamedTuple

from measurand._algebra.unit import ONE, Reference, Unit
from measurand._catalogue import display
from measurand._catalogue.naming import Names

OLDEST_MYPY = "1.19"


def is_too_old(mypy_version: str) -> bool:
    given, oldest = (
        tuple(map(int, re.findall(r"\d+", one)[:2])) for one in (mypy_version, OLDEST_MYPY)
    )
    return given < oldest


class Code(StrEnum):
    MISMATCH = "unit-mismatch"
    SYNTAX = "unit-syntax"
    POWER = "unit-power"
    OFFSET = "unit-offset"
    STYLE = "unit-style"
    FACTOR = "unit-factor"
    UNCHECKED = "unit-unchecked"


# An error is certain, given what the code states. A warning is only likely.
WARNINGS = frozenset({Code.FACTOR})
WARNING = "Warning: "  # mypy has no such severity, so one is a note that starts with this


class Doubt(NamedTuple):
    """The words of a warning, in which {0} is the stated unit."""

    message: str
    hint: str


class Remedy(NamedTuple):
    """The code that a hint says to put in place of an operand, which it calls `value`."""

    source: object
    code: str  # which names units as the hint does


class Problem(Exception):
    """In the message and the hint, {0} describes the first unit and {0:name} only names it.

    {0:in} says that a value is in it, and {0:stated} quotes it. {0:step} names its difference,
    and {0:absolute} the unit to convert a point to.
    {0:*3.5} is the code that puts the unit on 3.5, and {0:+3.5} the same for its difference.
    """

    def __init__(
        self, code: Code, message: str, *units: Unit, hint: str = "", remedy: Remedy | None = None
    ) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.units = units
        self.hint = hint
        self.remedy = remedy

    def render(self, names: Names) -> tuple[str, str]:
        return self.filled(self.message, names), self.filled(self.hint, names)

    def filled(self, text: str, names: Names, spellings: Sequence[str | None] = ()) -> str:
        """`spellings` stand in for the catalogue's names of the units, where they are given."""
        alike = len({(unit.dimension, unit.kind) for unit in self.units}) == 1
        terse = alike and len(self.units) > 1
        shown = [
            _Shown(unit, names, terse, own) for unit, own in zip_longest(self.units, spellings)
        ]
        return text.format(*shown) if shown else text


class _Shown:
    def __init__(self, unit: Unit, names: Names, terse: bool, spelling: str | None) -> None:
        self.spelling = spelling
        self.unit = unit
        self.names = names
        self.terse = terse

    def __format__(self, spec: str) -> str:
        unit = self.unit
        if unit.kind and not unit.dimension:  # the radian
            return {"name": "rad", "in": "in radians"}.get(spec, "radians")
        if spec == "absolute" and isinstance(unit.origin, Reference):
            unit = unit.origin.unit
        elif spec in ("step", "absolute") or spec.startswith("+"):
            unit = unit.difference
        if spec.startswith(("*", "+")):
            return display.labelled(spec[1:], unit, self.names)
        name = self.spelling if self.spelling and unit == self.unit else None
        if name and unit == ONE:  # an angle in radians
            return f'{"in " * (spec == "in")}"{name}"'
        name = name or display.shown(unit, self.names)
        if spec == "stated":
            return f'"{name}"'
        if spec and spec != "in":
            return name
        if unit == ONE:
            return "a plain number"
        if spec:
            return f'in "{name}"'
        dimension = None if self.terse else self.names.dimension(unit)
        return f'"{name}"' + (f" ({dimension})" if dimension else "")
