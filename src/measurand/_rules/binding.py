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
    """One pair for each argument. None if a quantity's parameter cannot be told."""
    bound = []
    remaining = [item for item in rule.parameters if item.names != ("**",) and not item.is_keyword]
    position_known = True
    for argument in arguments:
        if argument.name:
            keys = (argument.name, "**")
            known = (item for key in keys for item in (*rule.parameters, OUT) if key in item.names)
            bound.append((next(known, None) or replace(_PLAIN, names=(argument.name,)), argument))
        elif remaining and remaining[0].variadic and not (argument.spread and remaining[0].each):
            bound.append((remaining[0], argument))
        elif argument.spread or not position_known:
            position_known = False
            if argument.has_unit or any(item.unit != ONE for item in remaining):
                return None
            bound.append((_PLAIN, argument))
        else:
            bound.append((remaining.pop(0) if remaining else _PLAIN, argument))
    return _restated(rule, bound) if any(case.parameters for case in rule.cases) else bound


def _restated(
    rule: Rule, bound: list[tuple[Parameter, _Passed]]
) -> list[tuple[Parameter, _Passed]]:
    """With the parameters of the case that holds. If that is not known, they take any unit."""
    case, is_certain = _case_of(rule, bound)
    if is_certain and not any(argument.spread for _, argument in bound):
        changed = {item.names: item for item in (case.parameters if case else ())}
    else:
        names = (item.names for one in rule.cases for item in one.parameters)
        changed = {name: Parameter(name, None, mixed=True) for name in names}
    return [(changed.get(parameter.names, parameter), argument) for parameter, argument in bound]


def counted(parameter: Parameter, argument: Argument) -> Argument:
    """With the numbers that the parameter is about as its operands."""
    if parameter.role == "joined" and argument.items:
        operands = tuple(operand for item in argument.items for operand in item)
    elif not argument.values or not (parameter.unit and parameter.unit.variables):
        return argument
    elif parameter.role == "entries":
        operands = (*argument.operands, *argument.values)
    elif parameter.role == "values" and not mixes_dimensions(argument.values):
        operands = argument.values
    else:  # a library may read the values, whereas Python iterates over the keys
        operands = argument.operands if argument.has_unit else (UNKNOWN,)
    return replace(argument, operands=operands)


def mixes_dimensions(operands: Sequence[Operand]) -> bool:
    units = (operand.own.unit for operand in operands if not operand.fits_any_unit)
    has_quantity = any(operand.is_quantity for operand in operands)
    return has_quantity and len({unit.dimension for unit in units if unit}) > 1


def suits(parameter: Parameter, argument: Argument) -> bool:
    """Whether the rule holds for the argument of a loose parameter."""
    if parameter.unit == ONE:
        return not argument.has_unit
    return not any(operand.unit and operand.unit.origin for operand in argument.operands)


def outcome_of(rule: Rule, bound: Sequence[tuple[Parameter, Passed]]) -> tuple[Outcome, bool]:
    """The outcome, and whether it is certain: it is not if a flag that matters is no constant."""
    several = sum(parameter.variadic for parameter, _ in bound) > 1
    for parameter, argument in bound:
        if parameter.shape:
            allowed = parameter.shape == "flat" and not (several and parameter.variadic)
            if argument.depth > allowed + argument.spread:
                return _UNCHECKED, True
    case, is_certain = _case_of(rule, bound)
    is_certain = is_certain or all(one.outcome == rule.outcome for one in rule.cases)
    return case.outcome if case else rule.outcome, is_certain


def _case_of(rule: Rule, bound: Sequence[tuple[Parameter, Passed]]) -> tuple[Case | None, bool]:
    is_certain = True  # a dtype that is not named in the call is taken to be one of numbers
    for case in rule.cases:
        for parameter, argument in bound:
            if case.flag in parameter.names:
                if argument.flag in case.values or (not case.values and argument.flag != "None"):
                    return case, is_certain
                is_certain &= argument.flag is not None or not case.values or case.flag == "dtype"
    return None, is_certain
