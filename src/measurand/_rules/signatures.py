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
    into x       the function may write to it, so it is the other value that is to be converted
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
parameters, as in `; degrees=True, angle: deg -> -`. 1 and 0 count as True and False. If an
exception may hold, because its argument is no constant or may be among those passed with `*` or
`**`, the results are unknown.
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
    r"(?:(?P<into>into) )?(?:(?P<keep>keep) )?(?:(?P<shape>number|flat) )?(?:(?P<loose>loose) )?"
    r"(?:(?P<role>state|method|values|entries|joined|apart|ratio|count) )?"
    r"(?P<star>\*(?=\w))?(?P<names>[\w|]+|\*\*)"
    r"(?:: (?P<each>each )?(?P<unit>.+?)(?P<suffix>[?~]?)"
    r"(?: => (?P<gives>.+)| = (?P<default>.+))?)?"
)
_OUTER_COMMA = re.compile(r", (?![^(]*\))")
_OPERATION = re.compile(r"(\w+) (\+|-|\*|/|//|%|\*\*|<) (\w+)")


@dataclass(frozen=True, slots=True)
class Parameter:
    """One parameter of a rule. The comments show how a rule writes each field."""

    names: tuple[str, ...]
    unit: Unit | None = ONE  # None for any unit
    variadic: bool = False  # *x
    each: bool = False  # *x: each P
    or_plain: bool = False  # x: P?
    fallback: bool = False  # x: P~
    mixed: bool = False  # x: mixed
    into: bool = False  # into x
    keep: bool = False  # keep x
    shape: str = ""  # number x, flat x
    loose: bool = False  # loose x
    role: str = ""  # state x, method f, and the words listed after them
    is_keyword: bool = False  # *, x
    is_operand: bool = False  # x: operand
    or_unknown: bool = False  # x: U = ?
    is_declared: bool = False  # whether the rule names its unit, so that a known unit counts
    second: Unit | None = None  # the Q of x: (P, Q)
    gives: Unit | None = None  # the Q of f: P => Q
    default: Unit | None = None  # x: U = rad

    @property
    def is_positional(self) -> bool:
        return not self.is_keyword and self.names != ("**",)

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

    def with_unknown_units(self) -> "Result":
        return self.map(lambda _: None)


UNKNOWN_RESULT = Result((None,))


class Outcome(NamedTuple):
    """What stands after an arrow: units, an operation, a special rule, or `=` for unchecked."""

    result: Result = UNKNOWN_RESULT
    operation: tuple[str, str, str] | None = None
    special: str | None = None
    unchecked: bool = False


class Case(NamedTuple):
    """An exception to a rule, which holds if the parameter `flag` has one of the `values`."""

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
        result = self.outcome.result
        return result if result.single == (ONE,) and not self.cases else None

    @property
    def declares_units(self) -> bool:
        restated = (parameter for case in self.cases for parameter in case.parameters)
        return any(parameter.is_declared for parameter in (*self.parameters, *restated))

    @property
    def takes_function(self) -> bool:
        return any(parameter.gives for parameter in self.parameters)

    @property
    def takes_self(self) -> bool:
        return bool(self.parameters) and self.parameters[0].names == ("self",)


def variable(letter: str) -> str:
    """The key of a variable such as U in the dimension of a unit."""
    return letter + VARIABLE_MARK


@cache
def parse_rule(text: str) -> Rule:
    usual, *exceptions = text.split("; ")
    parameters, outcome = _around_arrow(usual)
    return Rule(_parameters(parameters), _outcome(outcome), tuple(map(_case, exceptions)))


@cache
def parse_known(text: str) -> Known:
    """Reads a unit, or `one ft`, which is the size of a unit as a number of SI units."""
    if text == "rad":
        return RADIANS
    unit = built_in_catalogue().read(text.removeprefix("one ")).unit
    return Known(Unit(unit.dimension), SIZE) if text.startswith("one ") else Known(unit)


def _around_arrow(text: str) -> list[str]:
    return [side.strip() for side in text.split("->")]


def _case(text: str) -> Case:
    """Reads an exception such as `degrees=True, angle: deg -> -`."""
    condition, outcome = _around_arrow(text)
    test, _, restated = condition.partition(", ")
    flag, _, values = test.partition("=")
    options = tuple(filter(None, values.split("|")))
    return Case(flag, options, _outcome(outcome), _parameters(restated))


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
    return Outcome(_result(text))


def _result(text: str) -> Result:
    """Reads a unit, a tuple, an object such as `curve{x=P}`, or a choice such as `P | (P, 1)`."""
    kind = text.partition("{")[0] if "{" in text else ""
    text = text.removeprefix(kind)
    if ", " not in text and not text.startswith("{"):
        return Result(_single(text), kind=kind)
    single, _, bracketed = text.rpartition(" | ")
    items = [item.rpartition("=") for item in bracketed[1:-1].split(", ") if item]
    return Result(
        _single(single),
        items=tuple(_result_unit(unit) for _, _, unit in items),
        fields=tuple(name for name, _, _ in items if name),
        container="object" if bracketed.startswith("{") else "",
        kind=kind,
    )


def _single(text: str) -> tuple[Unit | None, ...]:
    return () if text in ("", "-") else (_result_unit(text),)


def _result_unit(text: str) -> Unit | None:
    return None if text == "?" else _unit(text)


def _parameters(text: str) -> tuple[Parameter, ...]:
    items = [item for item in _OUTER_COMMA.split(text) if item]
    star = items.index("*") if "*" in items else len(items)
    keywords = (replace(_parameter(item), is_keyword=True) for item in items[star + 1 :])
    return (*map(_parameter, items[:star]), *keywords)


def _parameter(text: str) -> Parameter:
    match = _PARAMETER.fullmatch(text)
    assert match, text
    parts = match.groupdict("")
    first, second = _pair(parts["unit"] or ("any" if parts["keep"] else "1"))
    unit = None if first in ("any", "mixed", "operand") else _unit(first)
    is_concrete = unit is not None and not unit.variables
    is_optional, or_unknown = parts["suffix"] == "?", parts["default"] == "?"
    return Parameter(
        tuple(parts["names"].split("|")),
        unit,
        variadic=bool(parts["star"]),
        each=bool(parts["each"]),
        or_plain=is_optional or is_concrete or or_unknown or first == "operand",
        fallback=parts["suffix"] == "~",
        mixed=first == "mixed",
        into=bool(parts["into"]),
        keep=bool(parts["keep"]),
        shape=parts["shape"],
        loose=bool(parts["loose"]),
        role=parts["role"],
        is_operand=first == "operand",
        or_unknown=or_unknown,
        is_declared=is_concrete and bool(parts["unit"]) and not is_optional,
        second=_unit_if_given(second),
        gives=_unit_if_given(parts["gives"]),
        default=None if or_unknown else _unit_if_given(parts["default"]),
    )


def _pair(text: str) -> tuple[str, str]:
    """The two units of `(P, Q)`. For one unit alone, the second is empty."""
    if ", " not in text:
        return text, ""
    first, _, second = text[1:-1].partition(", ")
    return first, second


def _unit_if_given(text: str) -> Unit | None:
    return _unit(text) if text else None


def _unit(text: str) -> Unit:
    unit = ONE
    for term in parse(text, lambda _: False).terms:
        if _VARIABLE.fullmatch(term.text):
            unit *= Unit.base(variable(term.text)) ** term.exponent
        elif term.text not in ("1", "rad"):
            unit *= built_in_catalogue().read(term.text).unit ** term.exponent
    return unit
