"""The unit that a site should have, where one error shows that it needs one.

The plugin's word alone is never taken, since any `float` is a plain number to it. If only the mass
is annotated, it says that `energy * mass` is in kilograms.
"""

import ast
from functools import cached_property

from measurand._annotate import plan
from measurand._annotate.mending.blame import Blame
from measurand._annotate.mending.references import References
from measurand._annotate.plan import Hint, Plan, Role, Site
from measurand._annotate.planning.proposals import Proposals
from measurand._reports.report import Report
from measurand._scan.syntax import last_name, targets_of


class Evidence:
    """`targets` are those of the blame that the error is about."""

    def __init__(
        self,
        report: Report,
        blame: Blame,
        targets: list[Site],
        references: References,
        proposals: Proposals,
        planned: Plan,
    ) -> None:
        self._report, self._blame, self._references = report, blame, references
        self._hints, self._generic = proposals.hints, proposals.given_several_units
        self._plan = planned
        self._targets = [] if blame.is_stored else targets  # an array's items may differ in unit

    def unit_of(self, site: Site) -> Hint | None:
        if not self._references.holds_numbers(site) or self._takes_several_units(site):
            return None
        if site.name in self._blame.chosen_by_mode:
            return None
        nodes = self._names_assigned(site)
        if site in self._targets and isinstance(self._blame.value, ast.expr):
            nodes.append(self._blame.value)
        hints = set(filter(None, map(self._hints.at, nodes)))
        if not hints and site in self._peers:
            return self._unit_of_peers
        return _only_unit(hints)

    def _takes_several_units(self, site: Site) -> bool:
        functions = self._references.modules[site.path].every_function
        return site.is_in_signature and functions[site.holder] in self._generic

    def _names_assigned(self, site: Site) -> list[ast.expr]:
        assignments = plan.assignments(site, self._references.modules[site.path])
        targets = (target for node in assignments for target in targets_of(node))
        return [target for target in targets if last_name(target) == site.name]

    @cached_property
    def _peers(self) -> list[Site]:
        """The sites that must all have one unit: `a`, `b` and the parameter in `f(a + b)`."""
        sites = (*self._targets, *self._blame.operands)
        return [site for site in sites if site.path in self._references.modules]

    @cached_property
    def _unit_of_peers(self) -> Hint | None:
        """What is declared of some of them, if the plugin says the same."""
        hint = _only_unit(set(filter(None, map(self._declared, self._peers))))
        unit = (
            self._hints.unit_named(hint.unit) if hint and hint.unit and not hint.variables else None
        )
        if unit is None or unit not in map(self._hints.unit_named, self._report.units):
            return None
        is_step = unit.origin and self._blame.is_computed  # what is added to a temperature is none
        return None if is_step else hint

    def _declared(self, site: Site) -> Hint | None:
        hint = self._plan.get(site)
        if hint is None and site.role is Role.PARAMETER:  # an earlier run may have written it
            function = self._references.modules[site.path].every_function[site.holder]
            annotated = (node for node in function.parameters if node.annotation)
            hint = next((self._hints.at(node) for node in annotated if node.arg == site.name), None)
        return hint._replace(is_stated=False) if hint and hint.has_unit else None


def _only_unit(hints: set[Hint]) -> Hint | None:
    if len(hints) != 1:
        return None
    (hint,) = hints
    return hint if hint.has_unit else None
