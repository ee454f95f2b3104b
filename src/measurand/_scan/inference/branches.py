"""What a name holds after branches that gave it different values. They make no equation."""

import itertools
from collections.abc import Sequence

from measurand._algebra.unit import ONE
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.values import INERT, OPAQUE, Value

_MAX_CHOICES = 6


def merge(balance: Balance, values: Sequence[Value]) -> Value:
    found = [one for value in values for one in value.choices or [value] if not one.is_inert]
    if not found:
        return INERT
    if all(one.is_like(found[0]) for one in found[1:]):
        return found[0]
    if found[0].items and len({len(one.items) for one in found}) == 1:
        columns = zip(*(one.items for one in found), strict=True)
        return Value(items=tuple(merge(balance, column) for column in columns))
    if any(one.items for one in found):
        return OPAQUE
    firm = [one._replace(term=balance.term(one)) for one in found if not one.is_literal]
    for literal, other in itertools.product([one for one in found if one.origin], firm[:1]):
        balance.use_as(literal, other)
    are_guessed = {bool(one.term and balance.ledger.is_partial(one.term)) for one in firm}
    if len(are_guessed) > 1:
        return OPAQUE  # a guess at one branch tells nothing of the others
    if firm:
        return _of_units(firm)
    is_zero = not any(one.number.value for one in found if one.number)
    return found[0] if is_zero else Value(balance.system.unknown(()))


def _of_units(values: Sequence[Value]) -> Value:
    if len({one.term and one.term[:2] for one in values}) == 1:
        is_same = len({one.known for one in values}) == 1
        return Value(values[0].term, known=values[0].known if is_same else None)
    known = {one.term.unit: one for one in reversed(values) if one.term and not one.term.unknowns}
    if not known or _is_chosen_by_a_flag(values, list(known.values())):
        return OPAQUE
    if len(known) > 1:
        return Value(choices=tuple(known.values())[:_MAX_CHOICES])
    ((unit, only),) = known.items()
    # Beside a value of unknown unit, an angle or a temperature may have been converted.
    is_convertible = unit != ONE and (not unit.dimension or unit.origin)
    return Value(choices=(only,)) if is_convertible else Value(only.term)


def _is_chosen_by_a_flag(values: Sequence[Value], known: Sequence[Value]) -> bool:
    """Whether they have one dimension in two sizes, or one is another times a literal."""
    terms = [one.term for one in known if one.term]
    if len({term.unit.dimension for term in terms}) < len(terms):
        return True
    reasons = {term.reasons for term in terms}
    return any(one.term and one.term.unknowns and one.term.reasons in reasons for one in values)
