"""Values that must share one unit: the items of a list, or an array and what is stored in it."""

from collections.abc import Sequence
from functools import partial, reduce

from measurand._algebra.unit import ONE
from measurand._rules import arithmetic
from measurand._rules.numbers import flow
from measurand._rules.operands import UNKNOWN, Operand
from measurand._rules.problems import Problem


def merged(name: str, operands: Sequence[Operand]) -> Operand:
    """One operand that stands for all of these. Raises Problem if their units differ."""
    if len(operands) <= 1:
        return operands[0] if operands else UNKNOWN
    definite = [operand for operand in operands if not operand.fits_any_unit]
    if not definite:
        first = operands[0]
        return Operand(first.unit, first.form, first.known)
    if any(operand.is_quantity for operand in definite):
        definite = [operand.own for operand in definite]
    message = f'"{name}" needs one unit, but was given {{0}} and {{1}}'
    return reduce(partial(_merge, message), definite)


def _merge(message: str, left: Operand, right: Operand) -> Operand:
    """They meet as the terms of a sum do. Nothing is added, though, so their values are dropped."""
    unit = arithmetic.common(message, left, right)
    result = flow.after("+", left._replace(number=None), right._replace(number=None), unit)
    return result._replace(doubt=left.doubt or result.doubt)


def store(what: str, value: Operand, array: Operand) -> Problem | None:
    """Checks `array[i] = value`. Raises an error or gives a warning, which calls it `what`."""
    where = "a plain array" if array.unit == ONE else "an array of {1}"
    value = value.own if array.is_quantity else value
    message = f"Cannot store {what} in {where}"
    return arithmetic.require_unit(message, value, array.unit, or_plain=False)
