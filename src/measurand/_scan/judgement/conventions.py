"""Liberties that a project may take on purpose, and then takes throughout."""

from measurand._algebra.unit import ONE
from measurand._rules.numbers import factors
from measurand._scan.evidence.constants import is_usual_step
from measurand._scan.judgement.case import Case


def convention_of(case: Case) -> str | None:
    """The liberty that would explain the conflict, in words, which serve as its key."""
    quotient = case.units[0] / case.units[1]
    if is_usual_step(quotient) and ONE not in case.units:
        return "in steps of an hour or a day, a rate and an amount are one number"
    is_hundredfold = not quotient.dimension and factors.size(quotient.scale) in (100, 0.01)
    habits = (statement.claim.habit for statement in case.statements)
    if is_hundredfold and any(habit in ("pct", "percent") for habit in habits):
        return "a fraction is called a percentage"
    return None
