"""What a rule raises when units are misused, and how that is put into words."""

import re
from collections.abc import Callable, Iterable, Sequence
from enum import StrEnum
from itertools import zip_longest
from typing import NamedTuple

from measurand._algebra.unit import ONE, Reference, Unit
from measurand._catalogue import display, spellings
from measurand._catalogue.naming import Names
from measurand._errors import UnitError
from measurand._rules.conversion import Conversion, plan

OLDEST_MYPY = "1.19"


def is_too_old(mypy_version: str) -> bool:
    return _major_and_minor(mypy_version) < _major_and_minor(OLDEST_MYPY)


def _major_and_minor(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:2]]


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


Spell = Callable[[Unit], str | None]  # the author's words for a unit, if there are any
_CONVERT = re.compile(r'convert\([^"]*"([^"]*)", "([^"]*)"\)')


class Doubt(NamedTuple):
    """The words of a warning, in which {0} is the stated unit."""

    message: str
    hint: str


class Remedy(NamedTuple):
    """The code that a hint says to put in place of an operand, which it calls `value`."""

    source: object
    code: str  # which names units as the hint does


class Problem(Exception):
    """An error or a warning, whose message and hint are templates for its units.

    {0}           describes the first unit: "m" (length)
    {0:name}      only names it: m
    {0:stated}    quotes it: "m"
    {0:in}        says that a value is in it: in "m"
    {0:step}      names its difference: K for degC
    {0:absolute}  names the unit to convert a point to: K for degC
    {0:*3.5}      is the code that puts the unit on 3.5
    {0:+3.5}      is the same for its difference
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
        self.is_of_bare_literal = False  # the setting `bare_literals` would allow it

    def spelled(self, text: str, names: Names, spell: Spell) -> str:
        """The template with its units in the author's words. Empty if it is not safe to follow."""
        written = [*map(spell, self.units)]
        if len(written) == 4:  # the last two are the factors between the first two
            first, second = (written[n] or display.shown(self.units[n], names) for n in (0, 1))
            for place, power in ((2, -1), (3, 1)):
                factors = [(first, power), (second, -power)]
                written[place] = written[place] or _factor(self.units[place], factors, names)
        if "convert(" not in text:
            return self.filled(text, names, written)
        # Code needs exact names, and at run time some spellings say more than their units do.
        exact = [names.name(unit) if unit != ONE else None for unit in self.units]
        usual = self.filled(text, names, exact)
        spelled = self.filled(text, names, [a or b for a, b in zip(written, exact, strict=True)])
        conversions = _conversions(spelled, names)
        if conversions is None:  # "delta_degC" to "degC"
            return usual
        # From "kHz/V" to "rad/(s V)" there is a 2 pi that the units alone do not have.
        return spelled if conversions == _conversions(usual, names) else ""

    def filled(self, text: str, names: Names, written: Sequence[str | None] = ()) -> str:
        """The template with its units in it, as they are `written` or else by their names."""
        # To say "(length)" of both units would not help to tell them apart.
        are_alike = len({(unit.dimension, unit.kind) for unit in self.units}) == 1
        terse = are_alike and len(self.units) > 1
        shown = [
            _Shown(unit, names, terse, spelling)
            for unit, spelling in zip_longest(self.units, written)
        ]
        return text.format(*shown) if shown else text


def _factor(unit: Unit, factors: list[tuple[str, int]], names: Names) -> str | None:
    """The quotient of two spellings, unless the usual name is as clear: m/s^2 for N/kg."""
    text = spellings.product(factors, names.catalogue)
    if not text or not unit.scale.factors or spellings.unit_of(text, names.catalogue) != unit:
        return None
    return None if spellings.is_clearer(names.name(unit), text, names.catalogue) else text


def _conversions(code: str, names: Names) -> list[Conversion] | None:
    """What each call of `convert` in it would do. None if one would be refused."""
    try:
        return [plan(*map(names.catalogue.read, pair)) for pair in _CONVERT.findall(code)]
    except UnitError:
        return None


def first_doubt(doubts: Iterable[Problem | None]) -> Problem | None:
    return next(filter(None, doubts), None)


class _Shown:
    """A unit in a template, which takes the formats that `Problem` lists."""

    def __init__(self, unit: Unit, names: Names, terse: bool, spelling: str | None) -> None:
        self.spelling = spelling
        self.unit = unit
        self.names = names
        self.terse = terse

    def __format__(self, spec: str) -> str:
        if self.unit.kind and not self.unit.dimension:  # the radian
            return {"name": "rad", "in": "in radians"}.get(spec, "radians")
        unit = self._unit_meant(spec)
        spelling = self.spelling if unit == self.unit else None
        if spec.startswith(("*", "+")):
            return display.labelled(spec[1:], unit, self.names, spelling)
        if spelling and unit == ONE:  # an angle in radians
            return f'in "{spelling}"' if spec == "in" else f'"{spelling}"'
        return self._worded(spec, unit, spelling or display.shown(unit, self.names))

    def _unit_meant(self, spec: str) -> Unit:
        if spec == "absolute" and isinstance(self.unit.origin, Reference):
            return self.unit.origin.unit
        if spec in ("step", "absolute") or spec.startswith("+"):
            return self.unit.difference
        return self.unit

    def _worded(self, spec: str, unit: Unit, name: str) -> str:
        match spec:
            case "" | "in" if unit == ONE:
                return "a plain number"
            case "":
                dimension = None if self.terse else self.names.dimension(unit)
                return f'"{name}" ({dimension})' if dimension else f'"{name}"'
            case "in":
                return f'in "{name}"'
            case "stated":
                return f'"{name}"'
            case _:
                return name
