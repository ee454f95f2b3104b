"""A method and those that override it must agree, so each gets the units that the others have."""

from collections.abc import Iterator, Mapping

from measurand._annotate import plan
from measurand._annotate.plan import Hint, Plan, Proposal, Role, Site
from measurand._scan.definitions import Function
from measurand._scan.program import Program

_Slot = tuple[Function, str]  # the most basic method, and a parameter or its result


def shared(
    program: Program, signatures: Mapping[Function, Plan]
) -> Iterator[tuple[Function, Proposal]]:
    """For each place with no hint, the one that its namesakes in all the other methods have."""
    slots: dict[_Slot, list[tuple[Function, Site]]] = {}
    for method in signatures:
        for slot, site in _slots_of(method, program):
            slots.setdefault(slot, []).append((method, site))
    for places in slots.values():
        given = (signatures[method].get(site) for method, site in places)
        hints = {_inherited(hint) for hint in given if hint and hint.has_unit}
        if len(hints) == 1:
            (hint,) = hints
            yield from ((m, (site, hint)) for m, site in places if site not in signatures[m])


def _slots_of(method: Function, program: Program) -> Iterator[tuple[_Slot, Site]]:
    name = method.node.name
    if method.owner is None or name == "__init__" or method.owner.members.get(name) is not method:
        return
    *_, basic = (
        owner.members[name] for owner in program.lineage(method.owner) if name in owner.members
    )
    yield (basic, ""), plan.in_function(method, Role.RESULT)
    for parameter in method.parameters[method.is_bound :]:
        yield (basic, parameter.arg), plan.in_function(method, Role.PARAMETER, parameter.arg)


def _inherited(hint: Hint) -> Hint:
    return hint._replace(is_stated=False)
