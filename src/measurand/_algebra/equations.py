"""Solving equations between units for their variables, by Gaussian elimination."""

from collections.abc import Collection, Mapping
from fractions import Fraction

from measurand._algebra.powers import tidy
from measurand._algebra.unit import Unit


def substitute(unit: Unit, solution: Mapping[str, Unit]) -> Unit:
    """The unit, with each variable that has a solution replaced by it."""
    for variable, exponent in unit.variables:
        if variable in solution:
            if unit == Unit.base(variable):
                return solution[variable]  # a variable alone keeps the kind and the origin
            unit = unit * (solution[variable] / Unit.base(variable)) ** exponent
    return unit


def solve(equations: Collection[tuple[Unit, Unit]], unknowns: Collection[str]) -> dict[str, Unit]:
    """Units for the unknowns that make each left side equal to its right side.

    An equation that contradicts earlier ones is passed over, for the caller to report.
    Unknowns that the equations leave free may appear in the units of the others.
    """
    solution: dict[str, Unit] = {}
    for pattern, actual in equations:
        pattern = substitute(pattern, solution)
        free = [item for item in pattern.variables if item[0] in unknowns]
        if not free:
            continue
        variable, exponent = free[0]
        alone = Unit.base(variable)
        rest = pattern / alone**exponent
        value = actual if pattern == alone else (actual / rest) ** tidy(1 / Fraction(exponent))
        solution = {name: substitute(unit, {variable: value}) for name, unit in solution.items()}
        solution[variable] = value
    return solution
