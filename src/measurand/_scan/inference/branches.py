"""What a name holds after branches that gave it different values. They make no equation."""

from collections.abc import Sequence

from measurand._algebra.unit import ONE
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.values import INERT, OPAQUE, Value

_MAX_CHOICES = 6


def merge(balance: Balance, values: Sequence[Value]) -> Value:
    """A value that may be any of these. None and text have no say, and literals go along."""
    every_choice = (choice for value in values for choice in value.choices or [value])
    options = [option for option in every_choice if not option.is_inert]
    if not options:
        return INERT
    if all(map(options[0].is_like, options[1:])):
        return options[0]
    if any(option.items for option in options):
        return _of_tuples(balance, options)
    if all(option.is_literal for option in options):
        return _of_literals(balance, options)
    return _of_quantities(balance, options)


def _of_tuples(balance: Balance, options: Sequence[Value]) -> Value:
    if len({len(option.items) for option in options}) > 1:
        return OPAQUE
    columns = zip(*(option.items for option in options), strict=True)
    return Value(items=tuple(merge(balance, column) for column in columns))


def _of_literals(balance: Balance, literals: Sequence[Value]) -> Value:
    if all(literal.is_zero for literal in literals):
        return literals[0]
    return Value(balance.system.unknown(()))


def _of_quantities(balance: Balance, options: Sequence[Value]) -> Value:
    """At least one of the options is no literal, and the literals take its unit."""
    values = [option.with_term(balance.term(option)) for option in options if not option.is_literal]
    for option in options:
        if option.origin:
            balance.use_as(option, values[0])
    are_guessed = {bool(value.term and balance.ledger.is_partial(value.term)) for value in values}
    if len(are_guessed) > 1:
        return OPAQUE  # a guess at one branch tells nothing of the others
    if len({value.term and (value.term.unit, value.term.unknowns) for value in values}) > 1:
        return _of_different_units(values)
    is_known_alike = len({value.known for value in values}) == 1
    return Value(values[0].term, known=values[0].known if is_known_alike else None)


def _of_different_units(values: Sequence[Value]) -> Value:
    by_unit = {
        value.term.unit: value
        for value in reversed(values)  # so that the first of each unit stays
        if value.term and not value.term.unknowns
    }
    if not by_unit or _is_chosen_by_a_flag(values, list(by_unit.values())):
        return OPAQUE
    if len(by_unit) > 1:
        return Value(choices=tuple(by_unit.values())[:_MAX_CHOICES])
    ((unit, only),) = by_unit.items()
    # Beside a value of unknown unit, an angle or a temperature may have been converted.
    is_convertible = unit != ONE and (not unit.dimension or unit.origin)
    return Value(choices=(only,)) if is_convertible else Value(only.term)


def _is_chosen_by_a_flag(values: Sequence[Value], solved: Sequence[Value]) -> bool:
    """Whether they have one dimension in two sizes, or one is another times a literal."""
    terms = [value.term for value in solved if value.term]
    if len({term.unit.dimension for term in terms}) < len(terms):
        return True
    reasons = {term.reasons for term in terms}
    unsolved = (value.term for value in values if value.term and value.term.unknowns)
    return any(term.reasons in reasons for term in unsolved)
