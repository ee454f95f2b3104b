"""What a rule raises when units are misused, and how that is put into words."""

from enum import StrEnum

from measurand._algebra.unit import ONE, Reference, Unit
from measurand._catalogue.catalogue import Reading
from measurand._catalogue.naming import Names
from measurand._errors import UnitError
from measurand._rules.conversion import plan


class Code(StrEnum):
    MISMATCH = "unit-mismatch"
    SYNTAX = "unit-syntax"
    POWER = "unit-power"
    OFFSET = "unit-offset"
    STYLE = "unit-style"


class Problem(Exception):
    """In the message and the hint, {0} describes the first unit and {0:name} only names it.

    {0:step} names its difference, and {0:absolute} the unit to convert a point to.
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
        elif spec in ("step", "absolute"):
            unit = unit.difference
        if spec:
            return self.names.name(unit)
        if unit == ONE:
            return "a plain number"
        dimension = None if self.terse else self.names.dimension(unit)
        return f'"{self.names.name(unit)}"' + (f" ({dimension})" if dimension else "")


def mismatch(message: str, given: Unit, wanted: Unit, *, either: bool = False) -> Problem:
    """Two units that should have been one, with the way from the first to the second.

    With `either`, as between the terms of a sum, the second may be the one at fault.
    """
    if ONE in (given, wanted) and given.dimension != wanted.dimension:
        hint = 'Divide by a value in that unit, or use magnitude(value, "{0:name}")'
        if either or given == ONE:
            name = "{1:name}" if given == ONE else "{0:name}"
            hint = f'If the number is in that unit, say so: quantity(value, "{name}")'
        return Problem(Code.MISMATCH, message, given, wanted, hint=hint)
    if _converts(given, wanted):
        source, target = (1, 0) if given == ONE else (0, 1)
        angle = ONE in (given, wanted) and (given * wanted).scale.pi_exponent == 1
        to = "rad" if angle else f"{{{target}:name}}"
        hint = f'Use convert(value, "{{{source}:name}}", "{to}")'
        return Problem(Code.MISMATCH, message, given, wanted, hint=hint)
    if given.dimension == wanted.dimension:
        return Problem(Code.MISMATCH, message, given, wanted, hint="The SI keeps these apart")
    hint = 'To match, "{0:name}" needs a factor in {2}'
    return Problem(Code.MISMATCH, message, given, wanted, wanted / given, hint=hint)


def _converts(given: Unit, wanted: Unit) -> bool:
    try:
        plan(*(Reading("", u, ((u.kind, 1),) if u.kind else ()) for u in (given, wanted)))
    except UnitError:
        return False
    return True
