"""The small language in which the unit rules of library functions are written.

A rule is `parameters -> results`. Parameters come in positional order; `a|b` gives two names.
Those after a lone `*` are keywords. A method's first parameter is `self` if its unit matters.

    x            a plain number, or no number at all (also any parameter that is not listed)
    x: any       any unit
    x: U         one unit wherever U stands (also V, W); not a scale with an offset
    x: P         the same (also Q), and it may be a point such as degC; dP is its difference
    x: P?        that, or a plain number
    x: P~        any unit; it stands for P if nothing else does
    x: s         that unit, or a plain number; `rad` refuses a float known to be in degrees
    x: s?        the same, but it may well be no number, so the scanner infers nothing from it
    x: U = rad   left out, or given as pi or 2 pi, it is in this unit
    x: U = ?     left out or plain, its unit is unknown
    x: (P, Q)    a pair of these, or one value for both
    x: mixed     any unit, but the results are then unknown
    x: operand   the unit of either side of the rule's operator, or a plain number
    f: P => Q    a function from the one unit to the other; `(P, Q) => U` takes two arguments
    f: P? => Q   that, or a function of plain numbers, and then the results are unknown
    *x: each P   the rule holds for each argument apart, and gives a tuple
    **: any      each keyword that is not listed
    out          must have the unit of the result
    keep x       the function is generic in it, so it keeps its type
    number x     the rule holds only if it is a number or an array
    flat x       the rule holds only if it is that, or one container of them
    loose x      if it has an offset, or any unit where none is named, the results are unknown
    state x      it may mix units, so it counts only if the rule's function takes a quantity for it
    method f     a string may stand for the function, and names a method of `self`
    values x     of a mapping, the values count, as those of a matrix do
    entries x    of a mapping, both the keys and the values count
    joined x     its rows are put end to end, so it is no matrix
    ratio x      a frequency as a fraction of the sample rate; either may be a bare number
    count x      a number of samples, which a rate gives for bare seconds; other units get a warning
    apart x      the rule holds for each item of a tuple or a list apart

A result is a unit (`U V`, `dP^2`, `1`), `~s` for a float with a known unit, `?` for unknown, `-`
for no number, an operator between two parameters (`a * b`), or `@name` for a rule written in
Python. `(U, 1)` is a tuple, whose last unit serves for any further items; `name=U` names a field;
`.name=U` is a field that is no item; `P | (P, 1)` may be either; `[P]` is a list. `{x=P}` is an
object with these fields. `curve{x=P}` also has the methods of a curve, whose rules start with the
fields that they need.

Exceptions follow, each after a semicolon, and the first that holds wins: `; deg=True -> ~deg` for
an argument with that value (or one of `a|b`), and `; key -> =` for one that is given at all. The
result `=` leaves the call unchecked, as the library's stubs type it. An exception may restate
parameters, as in `; degrees=True, angle: deg -> -`.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from measurand._algebra.unit import ONE, VARIABLE_MARK, Unit
from measurand._catalogue.catalogue import built_in_catalogue
from measurand._notation.parser import parse
from measurand._rules.operands import RADIANS, SIZE, Known

_VARIABLE = re.compile("[UVW]|d?[PQ]")
_PARAMETER = re.compile(
    r"(?:(?P<keep>keep) )?(?:(?P<shape>number|flat) )?(?:(?P<loose>loose) )?"
    r"(?:(?P<role>state|method|values|entries|joined|apart|ratio|count) )?"
    r"(?P<star>\*(?=\w))?(?P<names>[\w|]+|\*\*)"
    r"(?:: (?P<each>each )?(?P<unit>.+?)(?P<suffix>[?~]?)"
    r"(?: => (?P<gives>.+)| = (?P<default>.+))?)?"
)
_OUTER_COMMA = re.compile(r", (?![^(]*\))")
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
    keep: bool = False
    shape: str = ""
    loose: bool = False
    role: str = ""
    is_keyword: bool = False
    is_operand: bool = False
    or_unknown: bool = False  # if it is plain or left out
    is_declared: bool = False  # whether the rule names its unit, so that a known unit counts
    second: Unit | None = None  # of a pair
    gives: Unit | None = None  # of a function
    default: Unit | None = None

    @property
    def takes(self) -> tuple[Unit, ...]:
        """The units of a function's arguments."""
        return tuple(unit for unit in (self.unit, self.second) if unit)


class Result(NamedTuple):
    """The units of what a function returns. None is an unknown unit."""

    single: tuple[Unit | None, ...] = ()  # one unit, or none if that form is no number
    items: tuple[Unit | None, ...] = ()  # when it returns a tuple or an object
    fields: tuple[str, ...] = ()
    container: str = ""  # "object", "list", or "itemised" for an object whose field is a tuple
    known: Known | None = None
    kind: str = ""  # of an object that has methods

    def map(self, change: Callable[[Unit | None], Unit | None]) -> "Result":
        single, items = tuple(map(change, self.single)), tuple(map(change, self.items))
        return self._replace(single=single, items=items)


UNKNOWN_RESULT = Result((None,))


class Outcome(NamedTuple):
    result: Result = UNKNOWN_RESULT
    operation: tuple[str, str, str] | None = None
    special: str | None = None
    unchecked: bool = False


class Case(NamedTuple):
    flag: str
    values: tuple[str, ...]  # empty for any value but None
    outcome: Outcome
    parameters: tuple[Parameter, ...] = ()  # those that it restates


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    parameters: tuple[Parameter, ...]
    outcome: Outcome
    cases: tuple[Case, ...] = ()

    @property
    def fixed_result(self) -> Result | None:
        """The result, if it is a plain number whatever the arguments."""
        return (
            self.outcome.result if self.outcome.result.single == (ONE,) and not self.cases else None
        )

    @property
    def declares_units(self) -> bool:
        restated = (item for case in self.cases for item in case.parameters)
        return any(item.is_declared for item in (*self.parameters, *restated))

    @property
    def takes_function(self) -> bool:
        return any(item.gives for item in self.parameters)

    @property
    def takes_self(self) -> bool:
        return bool(self.parameters) and self.parameters[0].names == ("self",)


def variable(letter: str) -> str:
    return letter + VARIABLE_MARK


@cache
def parse_rule(text: str) -> Rule:
    (left, right), *exceptions = (
        [side.strip() for side in part.split("->")] for part in text.split("; ")
    )
    cases = []
    for condition, outcome in exceptions:
        test, _, restated = condition.partition(", ")
        flag, _, values = test.partition("=")
        options = tuple(filter(None, values.split("|")))
        cases.append(Case(flag, options, _outcome(outcome), _parameters(restated)))
    return Rule(_parameters(left), _outcome(right), tuple(cases))


@cache
def parse_known(text: str) -> Known:
    """A unit, or `one ft`: the size of a unit, as a number of SI units."""
    if text == "rad":
        return RADIANS
    unit = built_in_catalogue().read(text.removeprefix("one ")).unit
    return Known(Unit(unit.dimension), SIZE) if text.startswith("one ") else Known(unit)


def _outcome(text: str) -> Outcome:
    if text == "=":
        return Outcome(Result(), unchecked=True)
    if operation := _OPERATION.fullmatch(text):
        return Outcome(operation=(operation[1], operation[2], operation[3]))
    if text.startswith("@"):
        return Outcome(special=text[1:])
    if text.startswith("~"):
        return Outcome(Result((ONE,), known=parse_known(text[1:])))
    if text.startswith("["):
        return Outcome(Result((_result_unit(text[1:-1]),), container="list"))
    kind = text.partition("{")[0] if "{" in text else ""
    text = text.removeprefix(kind)
    is_several = ", " in text or text.startswith("{")
    single, _, several = text.rpartition(" | ") if is_several else (text, "", "")
    items = [item.rpartition("=") for item in several[1:-1].split(", ") if item]
    result = Result(
        () if single in ("", "-") else (_result_unit(single),),
        tuple(_result_unit(unit) for _, _, unit in items),
        tuple(name for name, _, _ in items if name),
        "object" if several.startswith("{") else "",
        kind=kind,
    )
    return Outcome(result)


def _result_unit(text: str) -> Unit | None:
    return None if text == "?" else _unit(text)


def _parameters(text: str) -> tuple[Parameter, ...]:
    items = [item for item in _OUTER_COMMA.split(text) if item]
    star = items.index("*") if "*" in items else len(items)
    keywords = (replace(_parameter(item), is_keyword=True) for item in items[star + 1 :])
    return (*map(_parameter, items[:star]), *keywords)


def _parameter(text: str) -> Parameter:
    found = _PARAMETER.fullmatch(text)
    assert found, text
    written = found["unit"] or ("any" if found["keep"] else "1")
    first, _, second = written[1:-1].partition(", ") if ", " in written else (written, "", "")
    unit = None if first in ("any", "mixed", "operand") else _unit(first)
    or_unknown = found["default"] == "?"
    is_concrete = unit is not None and not unit.variables
    return Parameter(
        tuple(found["names"].split("|")),
        unit,
        variadic=bool(found["star"]),
        each=bool(found["each"]),
        or_plain=found["suffix"] == "?" or is_concrete or or_unknown or first == "operand",
        fallback=found["suffix"] == "~",
        mixed=first == "mixed",
        keep=bool(found["keep"]),
        shape=found["shape"] or "",
        loose=bool(found["loose"]),
        role=found["role"] or "",
        is_operand=first == "operand",
        or_unknown=or_unknown,
        is_declared=is_concrete and bool(found["unit"]) and found["suffix"] != "?",
        second=_unit(second) if second else None,
        gives=_unit(found["gives"]) if found["gives"] else None,
        default=_unit(found["default"]) if found["default"] and not or_unknown else None,
    )


def _unit(text: str) -> Unit:
    unit = ONE
    for term in parse(text, lambda _: False).terms:
        if _VARIABLE.fullmatch(term.text):
            unit *= Unit.base(variable(term.text)) ** term.exponent
        elif term.text not in ("1", "rad"):
            unit *= built_in_catalogue().read(term.text).unit ** term.exponent
    return unit
