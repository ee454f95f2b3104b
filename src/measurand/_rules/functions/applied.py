"""What comes of applying a rule to a call."""

from collections.abc import Iterable
from typing import NamedTuple

from measurand._rules.numbers.pending import NOTHING, UNTRACED, Pending
from measurand._rules.problems import Problem
from measurand._rules.signatures import Result


class Applied(NamedTuple):
    result: Result
    pending: Pending = NOTHING  # on the result, or on all of its items alike
    doubt: Problem | None = None  # a warning about an argument
    on_items: tuple[Pending, ...] = ()  # what is pending on each


def pending_on_all(on_items: Iterable[Pending]) -> Pending:
    """What can be said of every item of a result alike. If they differ, only that one is scaled."""
    distinct = set(on_items)
    if len(distinct) == 1:
        return distinct.pop()
    return UNTRACED if any(pending.is_scaled for pending in distinct) else NOTHING
