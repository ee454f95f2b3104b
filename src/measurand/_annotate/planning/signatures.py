"""Proposes the units of a function's parameters and of its result."""

from collections import Counter
from collections.abc import Callable

from measurand._annotate import plan
from measurand._annotate.plan import PLAIN, UNKNOWN, Hint, Plan, Role, Site
from measurand._annotate.planning import shapes
from measurand._annotate.planning.callers import Callers
from measurand._annotate.planning.certainty import Certainty
from measurand._annotate.planning.hints import Hints
from measurand._annotate.writing import spelling
from measurand._scan.definitions import Class, Function
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.summaries import Summary
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import COUNT, OPAQUE, Value

_MOST_VARIABLES = 3
_RESULT = "return"  # which is no parameter's name


class Signatures:
    """`has_attributes` tells the classes that have an attribute with a unit."""

    def __init__(
        self,
        analysis: Analysis,
        hints: Hints,
        certainty: Certainty,
        callers: Callers,
        has_attributes: Callable[[Class], bool],
    ) -> None:
        self._analysis, self._hints, self._certainty = analysis, hints, certainty
        self._callers, self._has_attributes = callers, has_attributes

    def of(self, function: Function) -> Plan:
        """That a value is plain is worth writing only beside one that has a unit."""
        summary = self._callers.summaries[function]
        generic = self._with_variables(function, summary)
        planned: Plan = {}
        for name in (node.arg for node in function.parameters[function.is_bound :]):
            if hint := self._parameter(function, summary, name, generic.get(name)):
                planned[plan.in_function(function, Role.PARAMETER, name)] = hint
        takes_units = any(hint.has_unit or hint.instance_of for hint in planned.values())
        if hint := self._result(function, summary, generic.get(_RESULT), takes_units=takes_units):
            planned[plan.in_function(function, Role.RESULT)] = hint
        if any(hint.has_unit for hint in planned.values()) or self._is_of_measured_class(function):
            return planned
        return {site: hint for site, hint in planned.items() if hint.instance_of}

    def _is_of_measured_class(self, function: Function) -> bool:
        return function.owner is not None and self._has_attributes(function.owner)

    def _parameter(
        self, function: Function, summary: Summary, name: str, generic: Hint | None
    ) -> Hint | None:
        value = summary.parameters.get(name, OPAQUE)
        owner = value.instance_of
        if owner and name in summary.objects and self._has_attributes(owner):
            return Hint(instance_of=(owner.module.path, owner.node.name))
        hint = generic or self._hints.of(value, is_stated=name in summary.stated.parameters)
        if not hint or hint.items:
            return None
        return hint if shapes.is_number_parameter(self._analysis, function, name) else None

    def _result(
        self, function: Function, summary: Summary, generic: Hint | None, *, takes_units: bool
    ) -> Hint | None:
        value = summary.result
        hint = generic or self._hints.of(value, is_stated=any(summary.stated.results))
        if takes_units and value.term == Term() and value.known != COUNT:
            hint = Hint(PLAIN)  # such as a cosine, which `Any` would let swallow units
        if not hint or _is_mostly_unknown(hint.items):
            return None
        if not takes_units and not self._follows_from_text(summary):
            return None
        return hint if self._has_room_for_result(hint, function) else None

    def _follows_from_text(self, summary: Summary) -> bool:
        """Whether the result's unit rests on what the author wrote, and not on a library alone."""
        values = summary.result.items or (summary.result,)
        return any(value.term and self._analysis.ledger.is_written(value.term) for value in values)

    def may_inherit(self, method: Function, site: Site, hint: Hint) -> bool:
        """Whether a parameter or the result holds numbers whose unit the method leaves open."""
        summary = self._callers.summaries[method]
        if self._certainty.has_mistake(method):
            return False
        if site.role is Role.RESULT:
            is_free = not any(summary.stated.results) and not _is_settled(summary.result)
            return is_free and self._has_room_for_result(hint, method)
        value = summary.parameters.get(site.name, OPAQUE)
        is_free = site.name not in summary.stated.parameters and not _is_settled(value)
        return is_free and shapes.is_number_parameter(self._analysis, method, site.name)

    def _has_room_for_result(self, result: Hint, function: Function) -> bool:
        """A type that is there says which of its parts are numbers. Otherwise the body must."""
        returns = function.node.returns
        if returns and not spelling.is_any(returns, self._analysis.program, function.module):
            return True
        return shapes.gives_numbers(self._analysis, function, len(result.items))

    def _with_variables(self, function: Function, summary: Summary) -> dict[str, Hint]:
        """For a helper that is given several units: `def halfway(a: U, b: U) -> U`."""
        certainty, result = self._certainty, summary.result.term
        if function not in self._callers.differ or function.owner or not result:
            return {}
        if certainty.looks_fitted(function) or certainty.has_mistake(function):
            return {}
        terms = {name: value.term for name, value in summary.parameters.items() if value.term}
        variables = _unit_variables(list(terms.values()), result, summary)
        hints = {
            name: self._in_variables(term, variables)
            for name, term in {**terms, _RESULT: result}.items()
        }
        return {name: hint for name, hint in hints.items() if hint}

    def _in_variables(self, term: Term, variables: list[int]) -> Hint | None:
        if not term.unknowns or any(unknown not in variables for unknown, _ in term.unknowns):
            return None
        if term.reasons and not self._certainty.is_beyond_doubt(term):
            return None
        powers = tuple((variables.index(unknown), power) for unknown, power in term.unknowns)
        unit = self._certainty.spelling(term)
        return Hint(unit, powers) if unit else None


def _is_settled(value: Value) -> bool:
    """Whether something stated gives it a unit, though perhaps not surely enough to write."""
    return bool(value.term and value.term.reasons and not value.term.unknowns)


def _is_mostly_unknown(items: tuple[Hint, ...]) -> bool:
    """A long tuple of `Any` is not worth its lines."""
    return 3 * items.count(UNKNOWN) > 2 * len(items)


def _unit_variables(parameters: list[Term], result: Term, summary: Summary) -> list[int]:
    """The unknowns that occur twice in a signature. None unless the result follows from them."""
    solvable = {term.unknowns[0][0] for term in parameters if len(term.unknowns) == 1}
    if not result.unknowns or any(unknown not in solvable for unknown, _ in result.unknowns):
        return []
    uses = Counter(unknown for term in (*parameters, result) for unknown, _ in term.unknowns)
    shared = [unknown for unknown, count in uses.items() if count > 1]
    are_free = set(shared).isdisjoint((*summary.literals, *summary.pinned))
    return shared if are_free and len(shared) <= _MOST_VARIABLES else []
