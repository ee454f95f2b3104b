"""What a body cannot know until others have been walked: what its callers pass, and what the other
methods make of an attribute. A body that gains something from them is walked again.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from measurand._scan.definitions import Function, Owner
from measurand._scan.inference.findings import Attribute, Call, Findings
from measurand._scan.inference.ledger import Ledger
from measurand._scan.inference.summaries import Summary
from measurand._scan.inference.terms import Step
from measurand._scan.inference.values import Value


class Learned(NamedTuple):
    """The values that a function is walked again with."""

    parameters: Mapping[str, Value]
    attributes: Mapping[Attribute, Value]


NOTHING = Learned({}, {})


class Lessons:
    """Gathers what each body shows of other functions' parameters, and of attributes."""

    def __init__(self, summaries: Mapping[Function, Summary], ledger: Ledger) -> None:
        self._ledger = ledger
        self._summaries = summaries
        self._calls: dict[Function, list[Call]] = {}
        self._votes: dict[Attribute, dict[Owner, Value]] = {}
        self._first: dict[Owner, Findings] = {}  # from each body's first walk

    def take(self, owner: Owner, findings: Findings) -> None:
        self._first.setdefault(owner, findings)
        for call in findings.calls:
            if call.given and call.is_typical and call.callee is not owner:
                self._calls.setdefault(call.callee, []).append(call)
        for attribute, value in findings.attributes.items():
            if value.term and _is_known(value) and not self._ledger.is_partial(value.term):
                self._votes.setdefault(attribute, {}).setdefault(owner, value)

    def for_each(self, functions: Iterable[Function]) -> dict[Function, Learned]:
        """What each function has to learn. Those that have nothing are left out."""
        elected = {attribute: _elected(votes.values()) for attribute, votes in self._votes.items()}
        lessons = {}
        for function in filter(self._first.__contains__, functions):
            attributes = {
                attribute: value
                for attribute, before in self._first[function].attributes.items()
                if (value := elected.get(attribute)) and _kind(value) != _kind(before)
            }
            parameters = self._from_callers(function)
            if parameters or attributes:
                lessons[function] = Learned(parameters, attributes)
        return lessons

    def _from_callers(self, function: Function) -> dict[str, Value]:
        """The arguments of the call that tells most, since those of two need not go together.

        Nothing if the callers differ: the function is then generic, or a flag chooses the unit.
        """
        calls, summary = self._calls.get(function), self._summaries[function]
        if not calls or summary.stated.has_angle_flag:
            return {}
        kinds = {(name, _kind(value)) for call in calls for name, value in call.given.items()}
        if len(kinds) > len({name for name, _ in kinds}):
            return {}
        call = max(calls, key=lambda call: len(call.given))
        return {
            name: _passed(call, name, value)
            for name, value in call.given.items()
            if _is_news(value, summary.parameters.get(name), name in summary.objects)
        }


def _is_known(value: Value) -> bool:
    return value.term is not None and value.term.is_stated


def _is_news(value: Value, parameter: Value | None, is_object: bool) -> bool:
    """Whether an argument tells something of a parameter that the function left open."""
    if parameter is None or parameter.term is None or not parameter.term.unknowns:
        return False
    return is_object if value.instance_of else _is_known(value)


def _kind(value: Value) -> object:
    """Its class or its unit, which is what two values must share to agree."""
    return value.instance_of or (value.term.unit if value.term and _is_known(value) else None)


def _elected(votes: Iterable[Value]) -> Value:
    """The first of the values that have the commonest unit."""
    counts = Counter(map(_kind, votes))
    return max(votes, key=lambda value: counts[_kind(value)])


def _passed(call: Call, name: str, value: Value) -> Value:
    if not value.term:
        return value
    step = Step(*call.place, f'this call passes "{name}" {{0:in}}', value.term.bare)
    return Value(value.term.through(step), factors=value.factors, known=value.known)
