"""Plain numbers that come of a sample rate. Code mostly leaves one of their factors bare.

nperseg=int(4 * fs)           four seconds
butter(4, 10 / (fs / 2))      ten hertz
"""

from measurand._algebra.kinds import RATE, TIME
from measurand._algebra.unit import ONE
from measurand._rules import arithmetic
from measurand._rules.operands import Operand
from measurand._rules.problems import Code, Problem


def check_count(message: str, given: Operand) -> Problem | None:
    """Checks a number of samples.

    A unit gets only a warning, since one sample each second, or each metre, would make it right.
    """
    if not given.unit or arithmetic.reaches(given, ONE):
        return None
    if given.unit.dimension == RATE or _is_divided_by_float(given):
        return None
    hint = "It counts samples: divide a span by the step between them, with the unit of that step"
    return Problem(Code.FACTOR, message, given.unit, ONE, hint=hint)


def check_ratio(message: str, given: Operand) -> Problem | None:
    """Checks a frequency that is given as a fraction of the sample rate.

    A unit is an error, or only a warning if a number in the value may stand for the sample rate.
    """
    if not given.unit or arithmetic.reaches(given, ONE):
        return None
    has_bare_frequency = given.unit.dimension == TIME and given.pending.parts
    if has_bare_frequency or _is_divided_by_float(given):
        return None
    hint = 'Pass the sample rate as "fs", or divide by half of it, with its unit'
    if given.pending.is_scaled:
        hint = "If a number in it stands for the sample rate, give that number its unit"
        return Problem(Code.FACTOR, message, given.unit, ONE, hint=hint)
    raise Problem(Code.MISMATCH, message, given.unit, ONE, hint=hint)


def _is_divided_by_float(given: Operand) -> bool:
    return (ONE, -1) in given.pending.parts


BY_ROLE = {"count": check_count, "ratio": check_ratio}
