"""The unit rules of library functions, and the small language they are written in.

A rule is `parameters -> results`. Parameters come in positional order; `a|b` gives two names.

    x            a plain number, or no number at all (also any parameter that is not listed)
    x: any       any unit
    x: U         one unit wherever U stands (also V, W); not a scale with an offset
    x: P         the same (also Q), and it may be a point such as degC; dP is its difference
    x: P?        that, or a plain number
    x: P~        any unit; it stands for P if nothing else does
    x: s         that unit, or a plain number
    x: mixed     any unit, but the results are then unknown
    *x: each P   the rule holds for each argument apart, and gives a tuple
    out          must have the unit of the result

A result is a unit (`U V`, `dP^2`, `1`), `?` for unknown, `-` for no number, an operator between
two parameters (`a * b`), or `@name` for a rule written in Python. `(U, 1)` is a tuple, whose
last unit serves for any further items; `name=U` names a field; `P | (P, 1)` may be either.
"""

import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from measurand._algebra.unit import ONE, VARIABLE_MARK, Unit
from measurand._catalogue.catalogue import Catalogue
from measurand._notation.parser import parse

_DATA = Path(__file__).parent / "data"
_VARIABLE = re.compile("[UVW]|d?[PQ]")
_PARAMETER = re.compile(r"(\*?)([\w|]+)(?:: (each )?(.+?)([?~]?))?")
_OPERATION = re.compile(r"(\w+) (\+|-|\*|/|//|%|\*\*|<) (\w+)")


@dataclass(frozen=True, slots=True)
class Parameter:
    names: tuple[str, ...]
    unit: Unit | None = ONE  # None for any unit
    variadic: bool = False
    each: bool = False
    or_plain: bool = False
    fallback: bool = False
    mixed: bool = False


class Result(NamedTuple):
    """The units of what a function returns. None is an unknown unit."""

    single: tuple[Unit | None, ...] = ()  # one unit, or none if that form is no number
    items: tuple[Unit | None, ...] = ()  # when it returns a tuple
    fields: tuple[str, ...] = ()

    def map(self, change: Callable[[Unit | None], Unit | None]) -> "Result":
        return Result(tuple(map(change, self.single)), tuple(map(change, self.items)), self.fields)


UNKNOWN_RESULT = Result((None,))


@dataclass(frozen=True, slots=True)
class Rule:
    parameters: tuple[Parameter, ...]
    result: Result = UNKNOWN_RESULT
    operation: tuple[str, str, str] | None = None
    special: str | None = None


@cache
def table() -> dict[str, str]:
    """Each function's rule as text, by its name: "math.sqrt", "numpy.linalg.solve"."""
    return {
        f"{module}.{name}": rule
        for file in ("stdlib", "numpy")
        for module, rules in tomllib.loads((_DATA / f"{file}.toml").read_text("utf-8")).items()
        for names, rule in rules.items()
        for name in names.split()
    }


def variable(letter: str) -> str:
    return letter + VARIABLE_MARK


@cache
def parse_rule(text: str) -> Rule:
    left, right = (side.strip() for side in text.split("->"))
    parameters = tuple(_parameter(item) for item in left.split(", ") if item)
    if operation := _OPERATION.fullmatch(right):
        return Rule(parameters, operation=(operation[1], operation[2], operation[3]))
    if right.startswith("@"):
        return Rule(parameters, special=right[1:])
    single, _, several = right.rpartition(" | ") if ", " in right else (right, "", "")
    items = [item.rpartition("=") for item in several[1:-1].split(", ") if item]
    result = Result(
        () if single in ("", "-") else (_result_unit(single),),
        tuple(_result_unit(unit) for _, _, unit in items),
        tuple(name for name, _, _ in items if name),
    )
    return Rule(parameters, result)


def _result_unit(text: str) -> Unit | None:
    return None if text == "?" else _unit(text)


def _parameter(text: str) -> Parameter:
    found = _PARAMETER.fullmatch(text)
    assert found, text
    star, names, each, unit_text, suffix = found.groups("")
    unit = None if unit_text in ("any", "mixed") else _unit(unit_text or "1")
    return Parameter(
        tuple(names.split("|")),
        unit,
        variadic=bool(star),
        each=bool(each),
        or_plain=suffix == "?" or bool(unit and not unit.variables),
        fallback=suffix == "~",
        mixed=unit_text == "mixed",
    )


def _unit(text: str) -> Unit:
    unit = ONE
    for term in parse(text, lambda _: False).terms:
        if _VARIABLE.fullmatch(term.text):
            unit *= Unit.base(variable(term.text)) ** term.exponent
        elif term.text != "1":
            unit *= _built_in().read(term.text).unit ** term.exponent
    return unit


_built_in = cache(Catalogue)
