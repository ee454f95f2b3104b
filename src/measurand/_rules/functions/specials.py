"""The rules that are written in Python. A table names one as `@product`."""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import NamedTuple

from measurand._algebra.kinds import Kind, is_per_time
from measurand._algebra.unit import ONE, Unit
from measurand._rules import arithmetic
from measurand._rules.functions.applied import Applied
from measurand._rules.notes import mismatch
from measurand._rules.numbers.pending import RADIAN, Pending
from measurand._rules.operands import DEGREE, DEGREES, PLAIN, RADIANS, UNKNOWN, Known, Operand
from measurand._rules.problems import Code, Problem
from measurand._rules.signatures import Result


class _Angle(NamedTuple):
    """A unit of angle."""

    word: str
    unit: Unit
    known: Known  # of a plain float that is in it


_RADIANS = _Angle("radians", RADIAN, RADIANS)
_DEGREES = _Angle("degrees", DEGREE, DEGREES)


def _product(name: str, operands: Sequence[Operand]) -> Applied:
    value = reduce(partial(arithmetic.operate, "*"), operands) if operands else PLAIN
    return Applied(Result((value.unit,)), value.pending)


def _change_angle(
    source: _Angle, target: _Angle, name: str, operands: Sequence[Operand]
) -> Applied:
    """Converts an angle, or its rate of change, as `math.degrees` and `math.radians` do."""
    given = operands[0] if operands else UNKNOWN
    needs = f'"{name}" needs {source.word}'
    if given.known == target.known and not given.is_quantity and not given.may_be_plain:
        message = f"{needs}, but this is already in {target.word}"
        raise Problem(Code.MISMATCH, message, hint="Leave out the second conversion")
    if given.unit is None:
        return Applied(Result((None,), known=target.known))
    if given.unit == ONE or arithmetic.reaches(given, source.unit):
        return _converted_angle(given, source, target)
    if not _is_rate_of(given.unit, source):
        raise _refusal(f"{needs}, not {{0}}", given, source, target)
    rate = (given.unit / source.unit * target.unit).with_kind(Kind.ANGULAR_VELOCITY)
    pending = Pending(given.pending.numbers, is_varied=given.pending.is_scaled)
    return Applied(Result((rate,)), pending)


def _converted_angle(given: Operand, source: _Angle, target: _Angle) -> Applied:
    """A float stays a float, whose unit is now known. Radians are always such a float."""
    is_typed = given.is_quantity and target is _DEGREES
    result = Result((DEGREE,)) if is_typed else Result((ONE,), known=target.known)
    # A plain number is in radians as it stands. Nothing says that it is in degrees.
    is_in_source = given.is_quantity or given.known == source.known or source is _RADIANS
    doubt = arithmetic.doubt_at(given.own, source.unit) if is_in_source else None
    return Applied(result, doubt=doubt)


def _is_rate_of(unit: Unit, angle: _Angle) -> bool:
    """Whether the unit is that angle over a power of time, as deg/s and deg/min^2 are."""
    if not is_per_time(unit.dimension) or unit.kind not in (None, Kind.ANGULAR_VELOCITY):
        return False
    # With pi left over it is another angle; with a bare factor left over, a multiple of this one.
    rest = unit / angle.unit
    return not rest.scale.pi_exponent and (bool(rest.dimension) or rest == ONE)


def _refusal(message: str, given: Operand, source: _Angle, target: _Angle) -> Problem:
    """The usual note, on how to convert the argument, suits only an angle in some third unit."""
    assert given.unit
    problem = mismatch(message, given, Operand(source.unit))
    if given.unit == target.known.unit:
        problem.hint, problem.remedy = "Leave out the conversion", None
    elif given.unit.dimension:
        problem.hint, problem.remedy = "", None
    return problem


SPECIALS: dict[str, Callable[[str, Sequence[Operand]], Applied]] = {
    "product": _product,
    "degrees": partial(_change_angle, _RADIANS, _DEGREES),
    "radians": partial(_change_angle, _DEGREES, _RADIANS),
}
