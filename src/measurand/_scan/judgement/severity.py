"""Whether a conflict that nothing excuses is certain, or only likely."""

import ast

from measurand._algebra.kinds import RATE
from measurand._reports.report import Severity
from measurand._rules.problems import WARNINGS
from measurand._scan.inference.findings import Kind
from measurand._scan.inference.terms import SOLVED
from measurand._scan.judgement import signs
from measurand._scan.judgement.case import Case
from measurand._scan.judgement.conventions import convention_of


def severity_of(case: Case) -> Severity:
    is_only_likely = (
        case.code in WARNINGS
        or case.is_weak
        or _may_be_a_coefficient(case)
        or _may_imply_a_second(case)
        or convention_of(case)
        or _is_stale_text(case)
        or _may_take_any_unit(case)
        or _rests_on_a_guessed_parameter(case)
        or _may_describe_the_input(case)
    )
    return Severity.WARNING if is_only_likely else Severity.ERROR


def _may_take_any_unit(case: Case) -> bool:
    """People write "unitless" of a parameter that takes any unit."""
    given, wanted = case.terms
    sides = [wanted, given] if any(step.text == SOLVED for step in given.steps) else [wanted]
    is_plain = any(term.is_plain and not case.ledger.is_radians(term) for term in sides)
    return case.kind is Kind.ARGUMENT and is_plain and case.differs_in_dimension


def _rests_on_a_guessed_parameter(case: Case) -> bool:
    """The callee only uses it beside a stated value, and may do so for some callers alone."""
    wanted, line = case.terms[1], getattr(case.site.node, "lineno", 0)
    is_solved = any(step.text == SOLVED and step.line != line for step in wanted.steps)
    return case.kind is Kind.ARGUMENT and is_solved and case.ledger.is_written(wanted)


def _may_describe_the_input(case: Case) -> bool:
    """A comment may be about the input: `height = height_ft * 0.3048  # in feet`."""
    stated = {statement.claim.unit for statement in case.ledger.behind(case.terms[0])}
    return case.is_stated_by_comment and not case.differs_in_dimension and case.units[1] in stated


def _is_stale_text(case: Case) -> bool:
    """A parameter's name and its docstring differ, and the code goes by one of them."""
    return isinstance(case.site.node, ast.arg)


def _may_be_a_coefficient(case: Case) -> bool:
    """A literal that is not the factor may have it merged in, and a fit may take any unit."""
    is_in_a_fit = case.conflict.numbers is not None or case.conflict.wants_plain
    return is_in_a_fit and not signs.is_upside_down(case) and not signs.has_inverted_factor(case)


def _may_imply_a_second(case: Case) -> bool:
    """`yaw + yaw_rate` may be meant as the yaw one second on."""
    dimensions = {unit.dimension for unit in case.units}
    return case.kind in (Kind.SUM, Kind.COMPARISON) and dimensions == {(), RATE}
