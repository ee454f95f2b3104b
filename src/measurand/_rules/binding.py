"""Matches the arguments of a call with the parameters of a rule, and picks the case that holds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol, TypeVar

from measurand._algebra.powers import Exponent
from measurand._algebra.unit import ONE
from measurand._rules.operands import UNKNOWN, Operand
from measurand._rules.signatures import Case, Outcome, Parameter, Result, Rule

_PLAIN = Parameter(("",), or_plain=True)
OUT = Parameter(("out",))
_UNCHECKED = Outcome(Result(), unchecked=True)
_AS_TRUTH: dict[str | None, str] = {"0": "False", "1": "True"}


@dataclass(frozen=True, slots=True)
class Argument:
    operands: tuple[Operand, ...]  # the numbers in it: one, or the items of a list, or none
    name: str | None = None
    constant: Exponent | None = None
    spread: bool = False  # passed with * or **, so it fills parameters that are not known
    flag: str | None = None  # a constant or a class as a rule would name it: "True", "bool"
    depth: int = 0  # of containers around its numbers
    items: tuple[tuple[Operand, ...], ...] = ()  # the numbers of a display, item by item
    maps: tuple[Operand | None, ...] = ()  # what a function takes, and last what it gives
    values: tuple[Operand, ...] = ()  # of a mapping of quantities, whose operands are its keys

    @property
    def has_unit(self) -> bool:
        return any(operand.is_quantity for operand in self.operands)


class Passed(Protocol):
    """What binding needs to know of an argument."""

    @property
    def name(self) -> str | None: ...
    @property
    def spread(self) -> bool: ...
    @property
    def flag(self) -> str | None: ...
    @property
    def depth(self) -> int: ...
    @property
    def has_unit(self) -> bool: ...


_Passed = TypeVar("_Passed", bound=Passed)
Bound = list[tuple[Parameter, Argument]]


def bind(rule: Rule, arguments: Sequence[_Passed]) -> list[tuple[Parameter, _Passed]] | None:
    """Each argument with its parameter. None if a quantity's parameter cannot be told."""
    bound = []
    remaining = [parameter for parameter in rule.parameters if parameter.is_positional]
    is_position_known = True
    for argument in arguments:
        if argument.name:
            parameter = _parameter_named(rule, argument.name)
        elif remaining and _gathers(remaining[0], argument):
            parameter = remaining[0]
        elif is_position_known and not argument.spread:
            parameter = remaining.pop(0) if remaining else _PLAIN
        elif _position_matters(argument, remaining):
            return None
        else:
            parameter, is_position_known = _PLAIN, False
        bound.append((parameter, argument))
    return _restated(rule, bound) if any(case.parameters for case in rule.cases) else bound


def _parameter_named(rule: Rule, keyword: str) -> Parameter:
    """A keyword that the rule does not list goes to its `**`, or else takes a plain number."""
    for name in (keyword, "**"):
        for parameter in (*rule.parameters, OUT):
            if name in parameter.names:
                return parameter
    return replace(_PLAIN, names=(keyword,))


def _gathers(parameter: Parameter, argument: Passed) -> bool:
    """Whether it is a `*x` that takes the argument. For `each`, the count must be known."""
    return parameter.variadic and not (parameter.each and argument.spread)


def _position_matters(argument: Passed, candidates: list[Parameter]) -> bool:
    return argument.has_unit or any(parameter.unit != ONE for parameter in candidates)


def _restated(
    rule: Rule, bound: list[tuple[Parameter, _Passed]]
) -> list[tuple[Parameter, _Passed]]:
    """The pairs, with the parameters that the case which holds has restated.

    If that case is not known, each parameter that some case restates takes any unit.
    """
    case, is_certain = _case_of(rule, bound)
    if is_certain and not any(argument.spread for _, argument in bound):
        changed = {parameter.names: parameter for parameter in case.parameters} if case else {}
    else:
        changed = {
            parameter.names: Parameter(parameter.names, None, mixed=True)
            for possible in rule.cases
            for parameter in possible.parameters
        }
    return [(changed.get(parameter.names, parameter), argument) for parameter, argument in bound]


def counted(parameter: Parameter, argument: Argument) -> Argument:
    """The argument, with the numbers that the parameter is about as its operands."""
    if parameter.role == "joined" and argument.items:
        operands = tuple(operand for item in argument.items for operand in item)
        return replace(argument, operands=operands)
    if argument.values and parameter.unit and parameter.unit.variables:
        return replace(argument, operands=_numbers_of_mapping(parameter, argument))
    return argument


def _numbers_of_mapping(parameter: Parameter, mapping: Argument) -> tuple[Operand, ...]:
    keys, values = mapping.operands, mapping.values
    if parameter.role == "entries":
        return (*keys, *values)
    if parameter.role == "values" and not mixes_dimensions(values):
        return values
    # A library may read the values, whereas Python iterates over the keys.
    return keys if mapping.has_unit else (UNKNOWN,)


def mixes_dimensions(operands: Sequence[Operand]) -> bool:
    """Whether a quantity is among them, and they have more than one dimension."""
    units = (operand.own.unit for operand in operands if not operand.fits_any_unit)
    has_quantity = any(operand.is_quantity for operand in operands)
    return has_quantity and len({unit.dimension for unit in units if unit}) > 1


def suits(parameter: Parameter, argument: Argument) -> bool:
    """Whether the rule holds for the argument of a loose parameter."""
    if parameter.unit == ONE:
        return not argument.has_unit
    return not any(operand.is_point for operand in argument.operands)


def outcome_of(rule: Rule, bound: Sequence[tuple[Parameter, Passed]]) -> tuple[Outcome, bool]:
    """The outcome, and whether it is certain: it is not if a flag that matters is no constant."""
    if not _has_right_shapes(bound):
        return _UNCHECKED, True
    case, is_certain = _case_of(rule, bound)
    is_certain = is_certain or all(
        possible.outcome._replace(unchecked=False) == rule.outcome for possible in rule.cases
    )
    return case.outcome if case else rule.outcome, is_certain


def _has_right_shapes(bound: Sequence[tuple[Parameter, Passed]]) -> bool:
    """Whether no `number` or `flat` parameter is given numbers in too many containers.

    `max(xs)` takes one container, but `max(xs, ys)` compares the containers themselves.
    """
    has_several = sum(parameter.variadic for parameter, _ in bound) > 1
    for parameter, argument in bound:
        takes_container = parameter.shape == "flat" and not (has_several and parameter.variadic)
        depth = argument.depth - 1 if argument.spread else argument.depth
        if parameter.shape and depth > (1 if takes_container else 0):
            return False
    return True


def _case_of(rule: Rule, bound: Sequence[tuple[Parameter, Passed]]) -> tuple[Case | None, bool]:
    """The first case that holds, and whether it is certain that no earlier one does."""
    is_certain = True
    may_hide_flags = any(given.spread and not parameter.variadic for parameter, given in bound)
    for case in rule.cases:
        flags = [argument.flag for parameter, argument in bound if case.flag in parameter.names]
        if not flags and may_hide_flags and case.flag != "dtype":
            is_certain = False
        for flag in flags:
            is_listed = flag in case.values or _AS_TRUTH.get(flag) in case.values
            if is_listed if case.values else flag != "None":
                return case, is_certain
            # A dtype that is not named in the call is taken to be one of numbers.
            if flag is None and case.flag != "dtype":
                is_certain = False
    return None, is_certain
