"""The remedies for one error of the check, first those that give up least.

An error between two units, with nothing of unknown unit in it, may be a real mistake, and has none.
"""

import ast
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain

from measurand._annotate import plan
from measurand._annotate.mending import literals
from measurand._annotate.mending.blame import Blame
from measurand._annotate.mending.evidence import Evidence
from measurand._annotate.mending.references import References
from measurand._annotate.plan import (
    EMPIRICAL,
    PLAIN,
    UNKNOWN,
    UNTYPED,
    Hint,
    Plan,
    Proposal,
    Role,
    Site,
)
from measurand._annotate.planning.proposals import Proposals
from measurand._reports.report import Report
from measurand._rules.numbers import constants
from measurand._rules.problems import Code
from measurand._scan.definitions import Function
from measurand._scan.evidence import constants as well_known
from measurand._scan.syntax import key_of, statements

_MOST_NAMED_COEFFICIENTS = 3  # more of them make a fit
_LONGEST_FIT = 120  # statements
_ONLY_IN_A_FIT = (Code.POWER, Code.OFFSET)

Remedy = frozenset[Proposal]


class Candidates:
    def __init__(
        self, report: Report, references: References, proposals: Proposals, planned: Plan
    ) -> None:
        assert report.place
        self._report, self._references = report, references
        self._certainty, self._plan = proposals.certainty, planned
        self._blame = blame = Blame(report.place, references)
        self._is_in_operation = (report.code or "").startswith("unit-")
        targets = [] if self._is_in_operation and not blame.is_update else blame.targets
        self._targets = [site for site in targets if site.path in references.modules]
        self._sources = [site for site in blame.sources if site.path in references.modules]
        evidence = Evidence(report, blame, self._targets, references, proposals, planned)
        self._unit_of = evidence.unit_of
        own = [*self._targets, *self._sources]
        self.sites = [*own, *chain(*map(references.type_aliases, own))]
        self._has_plain = PLAIN in report.units or not report.units

    def in_order(self, *, with_units: bool) -> Iterator[Remedy]:
        """Some are empty. Without `with_units`, none writes a unit."""
        if not self._report.is_about_units:
            yield _each(filter(self._is_class_in_message, self.sites), UNTYPED)
            return
        # The sites that mypy takes for plain numbers, though nobody has said that they are.
        targets = self._plain_targets()
        declared = list(filter(self._is_declared_plain, self._sources))
        inferred = list(filter(self._is_inferred_wrongly, self._sources))

        annotating = partial(self._annotating, with_units=with_units)
        if targets and not any(map(self._unit_of, targets)):
            yield from annotating(inferred)  # a local costs less than a signature
        yield from annotating(targets)
        yield from annotating(declared)
        if self._is_likely_fit(inferred):
            yield self._fit()
        yield from annotating(inferred)
        yield from annotating(declared + inferred)
        yield self._fit()
        yield _each(filter(self._is_container, self._targets), UNKNOWN)
        for sites in (self._targets, self._sources):
            yield _each(chain(*map(self._references.type_aliases, sites)), UNKNOWN)
        yield from self._dropping_planned_units()

    def _annotating(self, sites: list[Site], *, with_units: bool) -> Iterator[Remedy]:
        """With the units that are known, and if that does not help, with none."""
        if with_units:
            yield frozenset((site, self._unit_of(site) or UNKNOWN) for site in sites)
        yield _each(sites, UNKNOWN)

    def _plain_targets(self) -> list[Site]:
        is_value_plain = self._report.units[:1] == (PLAIN,) and not self._blame.is_update
        if not self._has_plain or is_value_plain:
            return []
        return list(filter(self._is_open, self._targets))

    def _is_likely_fit(self, inferred: list[Site]) -> bool:
        """One `@empirical` costs less than many coefficients of unknown unit."""
        is_likely = self._report.code in _ONLY_IN_A_FIT or self._blame.is_fitted_here
        return is_likely or len(inferred) > _MOST_NAMED_COEFFICIENTS

    def _dropping_planned_units(self) -> Iterator[Remedy]:
        # Outside a function there is no `@empirical`, so any literal may be a coefficient.
        is_fitted = self._blame.has_literal_factor and not self._blame.function
        is_excused = self._has_plain or bool(self._blame.coefficients) or is_fitted
        targets = (site for site in self._targets if self._may_drop(site, is_excused=is_excused))
        yield _each(targets, UNKNOWN)
        yield _each((site for site in self._sources if self._may_drop(site)), UNKNOWN)

    def drops_units(self, remedy: Remedy) -> bool:
        return any(site in self._plan and hint == UNKNOWN for site, hint in remedy)

    def blurs_signatures(self, remedy: Remedy) -> bool:
        """Whether it marks a declared type as unknown, of which another error may tell the unit."""
        sites = (site for site, hint in remedy if hint == UNKNOWN and site not in self._plan)
        return any(site.role is not Role.LOCAL and self._annotation(site) for site in sites)

    def _annotation(self, site: Site) -> ast.expr | None:
        return plan.annotation_at(site, self._references.modules[site.path])

    def _first_value(self, site: Site) -> ast.expr | None:
        """The value from which mypy infers a variable's type."""
        module = self._references.modules[site.path]
        nodes = plan.assignments(site, module)
        if site.role is Role.PARAMETER and not self._annotation(site):  # which may be given anew
            body = statements(module.every_function[site.holder].node.body)
            assignments = (node for node in body if isinstance(node, ast.Assign))
            nodes = [node for node in assignments if key_of(node.targets[0]) == site.name]
        return nodes[0].value if nodes and isinstance(nodes[0], ast.Assign) else None

    def _is_open(self, site: Site) -> bool:
        """It has a type, which says nothing of a unit."""
        is_inferred = site.role is not Role.PARAMETER and self._first_value(site)
        return bool(self._annotation(site) or is_inferred) and site not in self._plan

    def _is_declared_plain(self, site: Site) -> bool:
        """An `int` in a product is most likely a count."""
        written = self._annotation(site)
        if written is None or site in self._plan or not self._is_plain(site):
            return False
        return ast.unparse(written) != "int" or site in self._blame.operands

    def _is_inferred_wrongly(self, site: Site) -> bool:
        """A variable that mypy takes for plain, or for having no unit in its coefficient."""
        value = self._first_value(site)
        if value is None or site in self._plan:
            return False
        references = self._references
        if not references.holds_numbers(site):
            return False
        is_data = references.is_made_of_literals(value, site)
        # Arithmetic on an array may be Any to mypy, and yet plain to the plugin.
        if (is_data and isinstance(value, ast.BinOp)) or literals.coefficients_of(ast.walk(value)):
            return True
        is_read_in = self._has_plain and references.is_from_outside(value, site.path)
        return (is_data or is_read_in) and self._is_plain(site)

    def _is_plain(self, site: Site) -> bool:
        return self._references.name_of(site) in self._report.plain_names

    def _is_container(self, site: Site) -> bool:
        """Such as a dictionary whose entries differ in unit."""
        return isinstance(self._first_value(site), (ast.Dict, ast.List, ast.Call))

    def _is_class_in_message(self, site: Site) -> bool:
        """Naming it has given mypy something new to find, such as a missing attribute."""
        named = self._plan.get(site, UNKNOWN).instance_of
        return named is not None and named[1] in self._report.message

    def _fit(self) -> Remedy:
        function = self._blame.outermost
        if function is None or not self._blame.is_computed or self._certainty.has_mistake(function):
            return Remedy()
        if not self._may_be_formula(function):
            return Remedy()
        # A formula of plain numbers is a fit only as a result, as an equation of time is.
        is_plain = self._has_plain and not self._is_in_operation
        if is_plain and all(site.role is not Role.RESULT for site in self._targets):
            return Remedy()
        numbers = [constants.written(abs(number)) for number in self._blame.coefficients]
        if numbers:  # a law's constants, such as 9.81, may be written without a name too
            is_fit = not all(map(well_known.claim_of, numbers))
        else:
            is_fit = self._certainty.looks_fitted(function)
        if not is_fit and self._report.code != Code.POWER:
            return Remedy()
        return _each([plan.in_function(function, Role.FIT)], EMPIRICAL)

    def _may_be_formula(self, function: Function) -> bool:
        """Not a whole solver, nor a function that only acts: the mark switches checks off."""
        if len(list(statements(function.node.body))) > _LONGEST_FIT:
            return False
        return self._report.code in _ONLY_IN_A_FIT or self._references.may_give_numbers(function)

    def _may_drop(self, site: Site, *, is_excused: bool = False) -> bool:
        """A unit that the author states goes only if the error `is_excused` as no real mistake.

        What is stated of a parameter holds for all callers, so one of them cannot undo it.
        """
        hint, function = self._plan.get(site, UNKNOWN), self._blame.function
        if hint in (UNKNOWN, UNTYPED) or hint.instance_of:
            return False
        if not hint.is_stated or hint.unit == PLAIN:
            return True
        is_own = function is not None and site == plan.in_function(function, site.role, site.name)
        return is_excused and (site.role is not Role.PARAMETER or is_own)


def _each(sites: Iterable[Site], hint: Hint) -> Remedy:
    return frozenset((site, hint) for site in sites)
