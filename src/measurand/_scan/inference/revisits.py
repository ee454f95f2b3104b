"""What a body cannot know until others have been walked: what its callers pass, and what the other
methods make of an attribute. A body that gains something from them is walked again.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from measurand._scan.inference.findings import Attribute, Call, Findings
from measurand._scan.inference.ledger import Ledger
from measurand._scan.inference.summaries import Summary
from measurand._scan.inference.terms import Step
from measurand._scan.inference.values import Value
from measurand._scan.program import Function, Owner


class Learned(NamedTuple):
    parameters: Mapping[str, Value]
    attributes: Mapping[Attribute, Value]


NOTHING = Learned({}, {})


class Lessons:
    def __init__(self, summaries: Mapping[Function, Summary], ledger: Ledger) -> None:
        self._ledger = ledger
        self._summaries = summaries
        self._calls: dict[Function, list[Call]] = {}
        self._votes: dict[Attribute, dict[Owner, Value]] = {}
        self._first: dict[Owner, Findings] = {}

    def take(self, owner: Owner, findings: Findings) -> None:
        self._first.setdefault(owner, findings)
        for call in findings.calls:
            if call.given and call.is_typical and call.callee is not owner:
                self._calls.setdefault(call.callee, []).append(call)
        for attribute, value in findings.attributes.items():
            if value.term and _is_known(value) and not self._ledger.is_partial(value.term):
                self._votes.setdefault(attribute, {}).setdefault(owner, value)

    def for_each(self, functions: Iterable[Function]) -> dict[Function, Learned]:
        """Of those that have something to learn."""
        elected = {attribute: _elected(votes.values()) for attribute, votes in self._votes.items()}
        found = {}
        for function in filter(self._first.__contains__, functions):
            own = self._first[function].attributes
            attributes = {
                attribute: value
                for attribute in own
                if (value := elected.get(attribute)) and _kind(value) != _kind(own[attribute])
            }
            parameters = self._from_callers(function)
            if parameters or attributes:
                found[function] = Learned(parameters, attributes)
        return found

    def _from_callers(self, function: Function) -> dict[str, Value]:
        """The arguments of one call, since those of two need not go together. A function whose
        callers differ is generic, or has a flag that chooses the unit.
        """
        calls, summary = self._calls.get(function), self._summaries[function]
        if not calls or summary.stated.has_angle_flag:
            return {}
        kinds = {(name, _kind(value)) for call in calls for name, value in call.given.items()}
        if len(kinds) > len({name for name, _ in kinds}):
            return {}
        call = max(calls, key=lambda one: len(one.given))
        return {
            name: _passed(call, name, value)
            for name, value in call.given.items()
            if _is_news(value, summary.parameters.get(name), name in summary.objects)
        }


def _is_known(value: Value) -> bool:
    return bool(value.term and value.term.reasons and not value.term.unknowns)


def _is_news(value: Value, parameter: Value | None, is_object: bool) -> bool:
    if parameter is None or parameter.term is None or not parameter.term.unknowns:
        return False
    return is_object if value.instance_of else _is_known(value)


def _kind(value: Value) -> object:
    return value.instance_of or (value.term.unit if value.term and _is_known(value) else None)


def _elected(votes: Iterable[Value]) -> Value:
    """The first of those with the commonest unit."""
    counts = Counter(map(_kind, votes))
    return max(votes, key=lambda value: counts[_kind(value)])


def _passed(call: Call, name: str, value: Value) -> Value:
    if not value.term:
        return value
    step = Step(*call.place, f'this call passes "{name}" {{0:in}}', value.term.bare)
    return Value(value.term.through(step), factors=value.factors, known=value.known)
