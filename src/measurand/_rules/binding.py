"""Matches the arguments of a call with the parameters of a rule, and picks the case that holds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol, TypeVar

from measurand._algebra.powers import Exponent
from measurand._algebra.unit import ONE
from measurand._rules.operands import Operand
from measurand._rules.signatures import Outcome, Parameter, Result, Rule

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
    maps: tuple[Operand | None, ...] = ()  # what a function takes and gives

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
    remaining = [parameter for parameter in rule.parameters if parameter.names != ("**",)]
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
    return bound


def outcome_of(rule: Rule, bound: Sequence[tuple[Parameter, Passed]]) -> tuple[Outcome, bool]:
    """The outcome, and whether it is certain: it is not if a flag that matters is no constant."""
    several = sum(parameter.variadic for parameter, _ in bound) > 1
    for parameter, argument in bound:
        if parameter.shape:
            allowed = parameter.shape == "flat" and not (several and parameter.variadic)
            if argument.depth > allowed + argument.spread:
                return _UNCHECKED, True
    is_certain = True  # a dtype that is not named in the call is taken to be one of numbers
    for case in rule.cases:
        for parameter, argument in bound:
            if case.flag in parameter.names:
                if argument.flag in case.values or (not case.values and argument.flag != "None"):
                    return case.outcome, is_certain
                is_certain &= argument.flag is not None or not case.values or case.flag == "dtype"
    return rule.outcome, is_certain
