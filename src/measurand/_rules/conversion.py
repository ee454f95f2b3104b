"""Which units convert into which, and by what exact relation."""

import math
from dataclasses import dataclass
from fractions import Fraction

from measurand._algebra.kinds import ROTATION_KINDS, Kind
from measurand._algebra.powers import Exponent
from measurand._algebra.scale import TEN, TURN, UNSCALED, Scale
from measurand._algebra.unit import Offset, Reference, Unit
from measurand._catalogue.catalogue import DECIBELS_PER_DECADE, DIFFERENCE, Reading
from measurand._errors import UnitError
from measurand._notation.characters import quoted

_DECIBEL, _NEPER = Unit.base("dB"), Unit.base("Np")


@dataclass(frozen=True, slots=True)
class Linear:
    """result = (value + shift) * ratio"""

    ratio: Scale
    shift: Fraction = Fraction(0)


@dataclass(frozen=True, slots=True)
class FromLevel:
    """result = 10 ** (value / steps_per_decade) * ratio"""

    ratio: Scale
    steps_per_decade: float


@dataclass(frozen=True, slots=True)
class ToLevel:
    """result = log10(value * ratio) * steps_per_decade"""

    ratio: Scale
    steps_per_decade: float


Conversion = Linear | FromLevel | ToLevel


def plan(source: Reading, target: Reading) -> Conversion:
    """How to convert between them. Raises UnitError, with the reason, if they do not convert."""
    try:
        conversion = _plan(source, target)
        float(conversion.ratio)  # only to see whether it overflows
        if isinstance(conversion, Linear):
            float(conversion.shift)
    except OverflowError:
        reason = "the factor is beyond the range of a float"
    except UnitError as error:
        reason = str(error)
    else:
        return conversion
    raise UnitError(f"Cannot convert {quoted(source.text)} to {quoted(target.text)}: {reason}")


def plan_between(source: Unit, target: Unit) -> Conversion:
    """As `plan`, for units that were worked out, and so have no text."""
    return plan(_unwritten(source), _unwritten(target))


def _unwritten(unit: Unit) -> Reading:
    return Reading("", unit, ((unit.kind, 1),) if unit.kind else ())


def plain_ratio(source: Reading, target: Reading) -> Scale:
    """The factor of a conversion that is nothing but a factor."""
    conversion = plan(source, target)
    if source.unit.origin or target.unit.origin:
        raise UnitError(
            f"No factor takes {quoted(source.text)} to {quoted(target.text)}, because a scale "
            "with an offset is not proportional; use convert(), or the unit of its differences"
        )
    return conversion.ratio


def steps_per_decade(level: Reading, of: str) -> float:
    """How much a level in this unit grows when its power or amplitude grows tenfold."""
    if of not in DECIBELS_PER_DECADE:
        raise UnitError(f'A level is of="power" or of="amplitude", not {of!r}')
    unit = level.unit
    if unit.origin or unit.dimension not in (_DECIBEL.dimension, _NEPER.dimension):
        advice = "; convert() takes a value to and from it" if unit.origin else ""
        raise UnitError(f'{quoted(level.text)} is not a level such as "dB", "bel" or "Np"{advice}')
    steps: float = DECIBELS_PER_DECADE[of]
    if unit.dimension == _NEPER.dimension:
        steps *= math.log(10) / DECIBELS_PER_DECADE["amplitude"]
    return steps * float(plan(Reading("", Unit(unit.dimension)), level).ratio)


def _plan(source: Reading, target: Reading) -> Conversion:
    start, end = source.unit, target.unit
    if isinstance(start.origin, Reference) and isinstance(end.origin, Reference):
        references = _ratio(start.origin.unit, end.origin.unit)
        decades = dict(references.factors).get(5, 0)  # one five in each ten
        assert references == TEN**decades, "the catalogue's references differ by powers of ten"
        return Linear(UNSCALED, Fraction(decades * start.origin.steps_per_decade))
    if (start.origin or end.origin) and DIFFERENCE in dict((*source.marks, *target.marks)):
        raise UnitError("one is a point on a scale and the other a difference")
    if isinstance(start.origin, Reference):
        return FromLevel(_ratio(start.origin.unit, end, end), start.origin.steps_per_decade)
    if isinstance(end.origin, Reference):
        return ToLevel(_ratio(start, end.origin.unit, start), end.origin.steps_per_decade)
    ratio = _ratio(start, end) * _turns(source, target)
    if not start.origin and not end.origin:
        return Linear(ratio)
    exact = ratio.as_fraction() or Fraction(float(ratio))
    return Linear(ratio, _steps(start) - _steps(end) / exact)


def _steps(unit: Unit) -> Fraction:
    return unit.origin.steps if isinstance(unit.origin, Offset) else Fraction(0)


def _ratio(start: Unit, end: Unit, beside_level: Unit | None = None) -> Scale:
    if {start.dimension, end.dimension} == {_DECIBEL.dimension, _NEPER.dimension}:
        raise UnitError("that depends on how the level is defined; use from_level and to_level")
    if beside_level and beside_level.origin:
        raise UnitError("a level converts only to a unit with no offset")
    if start.dimension != end.dimension:
        raise UnitError("their dimensions differ")
    return start.scale / end.scale


def _turns(source: Reading, target: Reading) -> Scale:
    """The factor that their kinds add: 2 pi from Hz to rad/s, as a hertz is a turn each second.

    Raises UnitError for kinds that do not convert.
    """
    given, wanted = _kinds_in(source), _kinds_in(target)
    if not given or not wanted:
        _refuse_open_count(source)
        _refuse_open_count(target)
        return UNSCALED
    if not ROTATION_KINDS.issuperset((*given, *wanted)):
        _refuse_other_kinds(source, set(given), set(wanted))
        return UNSCALED
    if sum(given.values()) != sum(wanted.values()):
        return UNSCALED
    return TURN ** (given.get(Kind.FREQUENCY, 0) - wanted.get(Kind.FREQUENCY, 0))


def _kinds_in(reading: Reading) -> dict[str, Exponent]:
    return {mark: power for mark, power in reading.marks if mark != DIFFERENCE}


def _refuse_open_count(reading: Reading) -> None:
    """Between rpm and a unit of no kind, such as 1/s, the factor depends on what that counts."""
    if _kinds_in(reading) and reading.unit.kind and reading.unit.scale.pi_exponent:
        raise UnitError('that could count turns or radians; write "Hz" or "rad/s"')


def _refuse_other_kinds(source: Reading, given: set[str], wanted: set[str]) -> None:
    """Both must be written with the same kinds, apart from an angle beside them.

    An angle alone clashes with another kind only if the source as a whole has a kind.
    """
    angle: set[str] = {Kind.ANGULAR_VELOCITY}
    given, wanted = given - angle or angle, wanted - angle or angle
    if given != wanted and (source.unit.kind or angle not in (given, wanted)):
        raise UnitError(f"the SI keeps {' and '.join(sorted(given ^ wanted))} apart")
