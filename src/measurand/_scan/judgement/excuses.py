"""The conflicts that are no mistake. Each excuse has an example, which a test scans twice: with
the excuse it must be clean, and without it, it must be reported.
"""

import ast
import math
from collections.abc import Callable
from typing import NamedTuple

from measurand._algebra.kinds import RATE, TIME
from measurand._algebra.unit import ONE, Unit
from measurand._rules.numbers import constants, factors, verdicts
from measurand._rules.problems import Code
from measurand._scan.evidence import constants as well_known, converter_functions, names
from measurand._scan.evidence.statement import Statement, Trust
from measurand._scan.inference.findings import Kind
from measurand._scan.inference.values import ABSOLUTE, COUNT
from measurand._scan.judgement import signs
from measurand._scan.judgement.case import Case
from measurand._scan.syntax import key_of

_Rule = Callable[[Case], bool]
_ALIKE = 1e-5  # two units whose sizes differ by a smaller share are used as one
_MOST_TURNS = 12  # the highest power of pi that is tried
_SIGNS = (
    signs.is_upside_down,
    signs.has_inverted_quantity,
    signs.is_wrong_factor,
)
_JOINING = ("append", "concatenate", "hstack", "vstack", "stack", "column_stack", "insert")
_WANT_PLAIN = (Kind.FUNCTION, Kind.POWER, Kind.LITERAL)


class Excuse(NamedTuple):
    name: str
    example: str
    applies: _Rule


EXCUSES: list[Excuse] = []


def excuse(example: str) -> Callable[[_Rule], _Rule]:
    """Adds a rule to `EXCUSES`, with code that only it keeps from being reported."""

    def listed(rule: _Rule) -> _Rule:
        EXCUSES.append(Excuse(rule.__name__, example, rule))
        return rule

    return listed


def _operands(node: ast.AST) -> list[ast.expr]:
    return [part for part in ast.iter_child_nodes(node) if isinstance(part, ast.expr)]


def _is_suggested(statement: Statement) -> bool:
    return statement.source is well_known.BY_NUMBER


def _only_side(case: Case, test: Callable[[Statement], bool]) -> int | None:
    """The index of the side that rests on such a statement, if just one side does."""
    left, right = (any(map(test, case.ledger.behind(term))) for term in case.terms)
    if left == right:
        return None
    return 0 if left else 1


# Fitted formulas


@excuse("def f(wind_knots): math.exp(wind_knots) + wind_knots**0.16")
def a_fit_of_any_unit(case: Case) -> bool:
    """A fit takes the exponential or an odd power of a quantity, and compares it with a literal."""
    if case.kind not in _WANT_PLAIN:
        return False
    if signs.radiates_in_celsius(case):
        return False
    return case.has_literals or not signs.has_inverted_quantity(case)


@excuse("def f(air_degC): 0.6215 * air_degC")
def a_fit_of_a_temperature(case: Case) -> bool:
    return case.kind is Kind.POINT


@excuse("def f(air_degC, vapour_hPa): math.atan(air_degC + vapour_hPa)")
def a_value_added_to_a_temperature(case: Case) -> bool:
    """Indices of comfort add whatever they like to degrees Celsius."""
    if case.kind is not Kind.SUM or not case.differs_in_dimension:
        return False
    side = _only_side(case, lambda statement: bool(statement.claim.unit.origin))
    if side is None:
        return False
    gap, added = case.values[side], case.values[1 - side]
    is_gap = gap.known is not None and gap.known.unit is not None
    return is_gap and added.term is not None and len(added.term.reasons) < 2


@excuse("def f(wind_knots, rise_ft): 0.0275 * wind_knots + rise_ft")
def a_coefficient_with_a_unit(case: Case) -> bool:
    if not case.has_literals or case.kind in _WANT_PLAIN:
        return False
    if case.conflict.numbers is None:
        return True
    if case.code is Code.FACTOR:
        return not signs.is_only_a_conversion(case)
    return not any(shows(case) for shows in _SIGNS)


@excuse("def f(pixels, reach_ft): max(2 / pixels, reach_ft / pixels)")
def a_small_number_with_a_unit(case: Case) -> bool:
    """Nothing is stated of the one side, and an unknown cancels."""
    return any(term.unknowns and not term.reasons for term in case.terms)


@excuse("def f(inlet_kPa, outlet_kPa): ratio(inlet_kPa * 1000, outlet_kPa * 1000)")
def arguments_that_are_rescaled_alike(case: Case) -> bool:
    """The callee may need only that they agree."""
    if case.code is not Code.FACTOR or case.kind is not Kind.ARGUMENT:
        return False
    return case.around.scalings[case.site.node, case.conflict.numbers] > 1


@excuse("def f(size_kW, wanted_kW): wanted_kW - size_kW > 1e-3 * wanted_kW")
def a_relative_tolerance(case: Case) -> bool:
    if case.code is not Code.FACTOR or case.kind is not Kind.COMPARISON:
        return False
    sides = [{key_of(part) for part in ast.walk(side)} for side in _operands(case.site.node)]
    return len(sides) == 2 and bool((sides[0] & sides[1]) - {None, "self"})


@excuse("def f(power_kW): energy_kWh = power_kW * 0.25")
def a_share_of_an_hour(case: Case) -> bool:
    return bool(case.numbers) and well_known.is_usual_step(case.units[0] / case.units[1])


@excuse("def f(time_s): math.sin(2 * math.pi * time_s / 5)")
def a_period_as_a_literal(case: Case) -> bool:
    sizes = (factor.value for factor in case.values[0].factors)
    is_large = any(size > 4 or 0 < size < 0.25 for size in sizes)
    return case.kind is Kind.NEEDED and bool(case.units[0].dimension) and is_large


@excuse("def f(lon_deg, late_minutes): lon_deg - late_minutes / 4")
def a_literal_that_implies_a_unit(case: Case) -> bool:
    """Astronomers turn minutes into degrees by dividing by 4."""
    left, right = case.units
    products = (left * implied for implied in well_known.implied_units())
    return case.differs_in_dimension and any(
        verdicts.converts(case.numbers, Unit(unit.dimension, unit.scale), right)
        for unit in products
    )


# Statements that say less than they seem to


@excuse("def f(): 2 * 9.81 + 3 * 8.314")
def nothing_firm(case: Case) -> bool:
    """Well-known values alone may be any numbers."""
    trusts = [statement.claim.trust for statement in case.statements]
    return all(trust is Trust.LIKELY for trust in trusts)


@excuse("def f(): rise_ft = math.exp(2)")
def a_number_that_nothing_makes_plain(case: Case) -> bool:
    is_bare = [term.is_plain and not term.reasons for term in case.terms]
    if case.kind in (Kind.ARGUMENT, Kind.DECLARATION):
        return is_bare[0]
    return case.kind in (Kind.ALIKE, Kind.COMPARISON) and any(is_bare)


@excuse("def f(width_mm): width_mm - 287")
def a_literal_that_only_looks_well_known(case: Case) -> bool:
    """As a term by itself it has the unit of the other, like any literal."""
    is_term = case.kind in (Kind.SUM, Kind.COMPARISON)
    sides = _operands(case.site.node) if is_term else ()
    written = {side.value for side in sides if isinstance(side, ast.Constant)}
    return any(value.number and value.number.value in written for value in case.values)


@excuse("def f(now): now.hour == now.minute == 0")
def values_that_are_all_zero(case: Case) -> bool:
    match case.site.node:
        case ast.Compare(ops=[*_, ast.Eq()], comparators=[*_, ast.Constant(value=0)]):
            return True
    return False


@excuse("def f():\n    limit = math.radians(35)  # deg")
def a_comment_on_what_was_converted(case: Case) -> bool:
    """It is about the 35. The same goes for `delay_ms / 1000  # the API gives ms`."""
    if not case.is_stated_by_comment:
        return False
    behind = list(case.ledger.behind(case.terms[0]))
    is_of_literal = all(given.source.is_fact and given.claim.is_partial for given in behind)
    return case.code is Code.FACTOR or (bool(behind) and is_of_literal)


@excuse("def f(charge_kWh): print(f'{charge_kWh / 3} hours')")
def a_small_factor_under_a_weak_statement(case: Case) -> bool:
    """The literal is as likely to have a unit as the label is to be wrong."""
    if case.kind is not Kind.DECLARATION or not case.differs_in_dimension:
        return False
    return case.is_weak and any(factor.value not in (0.5, 2) for factor in case.values[0].factors)


@excuse("def f(second): second = second * 1e6")
def a_value_converted_in_place(case: Case) -> bool:
    """What is said of it holds either before or after. Only a clear name must hold throughout."""
    node = case.site.node
    if not isinstance(node, ast.Assign) or case.kind is not Kind.DECLARATION:
        return False
    firm = (statement for statement in case.statements if statement.claim.is_firm)
    has_name = any(statement.source is names.NAME for statement in firm)
    used = {key_of(part) for part in ast.walk(node.value) if isinstance(part, ast.expr)} - {None}
    is_same = len({statement.subject for statement in case.statements}) == 1
    return is_same and not has_name and key_of(node.targets[0]) in used


@excuse("def f(a_ft, b_ft): time.sleep(a_ft / b_ft)")
def a_plain_number_for_a_library(case: Case) -> bool:
    return case.kind is Kind.NEEDED and case.units[0] == ONE != case.units[1]


@excuse("def f(samples, period_hours): len(samples) + period_hours")
def a_count(case: Case) -> bool:
    """It may be a number of days or of minutes."""
    return any(value.known == COUNT for value in case.values)


@excuse("def f(current_mA): current_deg = 0.5 * current_mA")
def a_part_of_a_unit(case: Case) -> bool:
    """On a current, `_deg` is "degraded", and on a rate it tells only a part of the unit."""
    if case.kind is not Kind.DECLARATION or not case.units[0].dimension:
        return False
    is_named = all(source is names.NAME for source in case.sources_of(case.terms[1]))
    return is_named and not case.units[1].dimension


@excuse("def f(rise_ft, run_ft): rise_ft / run_ft + 180")
def a_mere_suggestion_of_degrees(case: Case) -> bool:
    """It counts only against radians."""
    side = _only_side(case, _is_suggested)
    if side is None:
        return False
    opposite = case.terms[1 - side]
    return not opposite.unit.dimension and not case.ledger.is_radians(opposite)


@excuse("def f(row):\n    row['tilt_deg'] = math.degrees(row['tilt_deg'])")
def a_field_converted_in_place(case: Case) -> bool:
    """It held the other unit for a moment, whatever is said of it."""
    node, source = case.site.node, case.conflict.module.source
    if case.kind is not Kind.FACTOR or not isinstance(node, ast.Call) or not node.args:
        return False
    is_field = isinstance(node.args[0], (ast.Attribute, ast.Subscript))
    target = source.line(node.lineno).partition(" = ")[0].strip()
    return is_field and target == source.segment(node.args[0])


@excuse("def f(step): print(math.sin(step / 5), f'{step} km')")
def a_curve_drawn_with_a_sine(case: Case) -> bool:
    """Its literal is a wavelength, so the sine does not make the value an angle."""
    is_unwritten = any(term.is_plain and not case.ledger.is_written(term) for term in case.terms)
    return case.is_weak and case.differs_in_dimension and is_unwritten


@excuse("def f(index_m, time_s): index_m + time_s")
def a_guess_at_another_dimension(case: Case) -> bool:
    """A guess is of the size alone: `index_m` is in metres if it is a length at all."""
    return case.differs_in_dimension and any(map(case.ledger.is_partial, case.terms))


@excuse("def f(climb_mps): m_to_ft(climb_mps)")
def a_converter_on_a_rate(case: Case) -> bool:
    """A function that takes metres to feet also takes m/s to ft/s."""
    for side, opposite in (case.terms, case.terms[::-1]):
        is_stated = set(case.sources_of(side)) == {converter_functions.CONVERTER}
        is_called = side is case.terms[1] and converter_functions.is_named_as_one(case.site.callee)
        if (is_stated or is_called) and _is_part_of(side.unit, opposite.unit):
            return True
    return False


def _is_part_of(part: Unit, whole: Unit) -> bool:
    """Whether `whole` is `part` times more, as m/s is to m, and 1/s to an angle."""
    if part.origin:
        return False
    if not part.dimension:
        return whole.dimension == RATE
    return set(part.dimension) < set(whole.dimension)


@excuse("def f(push_lbf, reach_ft): np.append(push_lbf, reach_ft)")
def a_vector_of_several_quantities(case: Case) -> bool:
    """Such as a force and a torque, or a position and a speed."""
    return case.kind is Kind.ALIKE and case.differs_in_dimension and case.site.callee in _JOINING


@excuse("def f(): math.sin(time.time())")
def a_signal_made_from_the_clock(case: Case) -> bool:
    is_clock = case.units[0].dimension == TIME and not case.ledger.is_written(case.terms[0])
    return case.kind is Kind.NEEDED and is_clock and case.units[1] == ONE


@excuse("def f(offset_km): math.radians(offset_km / 6)")
def an_angle_of_a_scaled_quantity(case: Case) -> bool:
    """The literal may be so many kilometres to a degree."""
    is_scaled = bool(case.values[0].factors and case.units[0].dimension)
    return case.kind is Kind.FACTOR and bool(case.site.callee) and is_scaled


# Units that people do not keep apart


@excuse("def f(a_degC, b_degC): gap_degC = a_degC - b_degC")
def a_difference_of_temperatures(case: Case) -> bool:
    """A difference in kelvins may well be documented in degrees Celsius."""
    left, right = case.units
    if left == right or left.difference != right.difference or case.kind is Kind.FACTOR:
        return False
    in_kelvins = case.values[0 if right.origin else 1]
    return in_kelvins.known != ABSOLUTE and not any(map(_is_suggested, case.statements))


@excuse('def f(a: Annotated[float, "mmHg"], b: Annotated[float, "Torr"]): a + b')
def nearly_one_size(case: Case) -> bool:
    quotient = case.units[0] / case.units[1]
    if quotient == ONE or quotient.dimension or any(unit.origin for unit in case.units):
        return False
    return abs(factors.size(quotient.scale) - 1) < _ALIKE


@excuse("def f(speed_rpm, time_minutes, pitch_mm): travel_mm = speed_rpm * time_minutes * pitch_mm")
def turns_counted_as_plain(case: Case) -> bool:
    """The SI counts a turn as 2 pi, and people as 1."""
    quotient = case.units[0] / case.units[1]
    turns = quotient.scale.pi_exponent
    if quotient.dimension or not turns or abs(float(turns)) > _MOST_TURNS:
        return False
    if not case.units[0].dimension and turns in (1, -1):
        return False  # two plain angles, such as turns and radians
    if not (size := factors.size(quotient.scale)):
        return False  # it is beyond the range of a float
    needed = math.tau**turns / size
    return math.isclose(needed, 1) or constants.product(case.numbers).matches(1 / needed)
