"""The remedies for one error of the check, first those that give up least.

An error between two units, with nothing of unknown unit in it, may be a real mistake, and has none.
"""

import ast
from collections.abc import Iterable, Iterator

from measurand._annotate import plan
from measurand._annotate.blame import Blamer, coefficients_in
from measurand._annotate.doubts import Doubts
from measurand._annotate.plan import PLAIN, UNKNOWN, UNTYPED, Hint, Plan, Role, Site
from measurand._reports.report import Report
from measurand._rules.numbers import constants
from measurand._rules.problems import Code
from measurand._scan.evidence import constants as well_known
from measurand._scan.program import statements
from measurand._scan.syntax import key_of

_MOST_NAMED_COEFFICIENTS = 3  # more of them make a fit
_ONLY_IN_A_FIT = (Code.POWER, Code.OFFSET)

Remedy = frozenset[tuple[Site, Hint]]


class Candidates:
    def __init__(self, report: Report, blamer: Blamer, doubts: Doubts, planned: Plan) -> None:
        assert report.place
        self._report, self._blamer, self._doubts, self._plan = report, blamer, doubts, planned
        self._blame = blame = blamer.at(report.place)
        is_of_operation = (report.code or "").startswith("unit-") and not blame.is_update
        targets = [] if is_of_operation else blame.targets
        self._targets = [one for one in targets if one.path in blamer.modules]
        self._sources = [one for one in blame.sources if one.path in blamer.modules]
        self.sites = [*self._targets, *self._sources]
        units = report.units
        self._has_plain = PLAIN in units or not units
        self._wants_plain = self._has_plain and (units[:1] != (PLAIN,) or blame.is_update)

    def in_order(self, *, with_units: bool) -> Iterator[Remedy]:
        if not self._report.is_about_units:
            yield frozenset((one, UNTYPED) for one in self.sites if self._is_class_in_message(one))
            return
        targets = [one for one in self._targets if self._wants_plain and self._is_open(one)]
        declared = list(filter(self._is_declared_plain, self._sources))
        inferred = list(filter(self._is_inferred_wrongly, self._sources))
        direct = [one for one in (*declared, *inferred) if one in self._blame.operands]
        # With a plain factor in it that has a unit in truth, a value is not in the unit of its
        # type.
        is_sure = with_units and (
            not self._blame.has_product or {*declared, *inferred} <= {*direct}
        )
        if is_sure and (hint := self._other_side()):
            yield frozenset((one, hint) for one in targets or direct)
        if inferred and targets:
            yield _unknown(inferred)
        yield _unknown(targets)
        yield _unknown(declared)
        is_likely_fit = self._report.code in _ONLY_IN_A_FIT or self._blame.is_fitted_here
        if is_likely_fit or len(inferred) > _MOST_NAMED_COEFFICIENTS:
            yield self._fit()
        yield _unknown(inferred)
        yield _unknown(declared + inferred)
        yield self._fit()
        yield _unknown(filter(self._is_container, self._targets))
        if self._has_plain or self._blame.coefficients:
            yield _unknown(one for one in self._targets if self._may_go(one, is_target=True))
        yield _unknown(one for one in self._sources if self._may_go(one, is_target=False))

    def could_wait(self, remedy: Remedy) -> bool:
        """Whether it gives up on a signature, for which another error may yet tell the unit."""
        sites = (site for site, hint in remedy if hint == UNKNOWN and site not in self._plan)
        return any(one.role is not Role.LOCAL and self._annotation(one) for one in sites)

    def _other_side(self) -> Hint | None:
        """Where a plain number meets a unit, that unit, unless a literal may have converted it."""
        others = [one for one in self._report.units if one != PLAIN]
        is_clear = len(others) == 1 and self._has_plain and not self._blame.is_scaled
        unit = self._doubts.respelled(others[0]) if is_clear else None
        return Hint(unit) if unit else None

    def _annotation(self, site: Site) -> ast.expr | None:
        return plan.annotation_at(site, self._blamer.modules[site.path])

    def _first_value(self, site: Site) -> ast.expr | None:
        """Of a variable whose type mypy infers."""
        nodes = plan.assignments(site, self._blamer.modules[site.path])
        if site.role is Role.PARAMETER and not self._annotation(site):  # which may be given anew
            body = statements(self._blamer.modules[site.path].functions[site.holder].node.body)
            nodes = [
                one
                for one in body
                if isinstance(one, ast.Assign) and key_of(one.targets[0]) == site.name
            ]
        return nodes[0].value if nodes and isinstance(nodes[0], ast.Assign) else None

    def _is_open(self, site: Site) -> bool:
        """It has a type, which says nothing of a unit."""
        has_type = self._annotation(site) or (
            site.role is not Role.PARAMETER and self._first_value(site)
        )
        return bool(has_type) and site not in self._plan

    def _is_declared_plain(self, site: Site) -> bool:
        """An `int` in a product is most likely a count."""
        written = self._annotation(site)
        is_count = written and ast.unparse(written) == "int" and site not in self._blame.operands
        return bool(written) and site not in self._plan and not is_count

    def _is_inferred_wrongly(self, site: Site) -> bool:
        """A variable that mypy takes for plain, or for having no unit in its coefficient."""
        value = self._first_value(site)
        if value is None or site in self._plan:
            return False
        is_literal = not any(isinstance(one, (ast.Name, ast.Attribute)) for one in ast.walk(value))
        is_made = self._has_plain and self._blamer.is_from_outside(value, site.path)
        return is_literal or is_made or bool(coefficients_in(value, deeply=True))

    def _is_container(self, site: Site) -> bool:
        """Such as a dictionary whose entries differ in unit."""
        return isinstance(self._first_value(site), (ast.Dict, ast.List, ast.Call))

    def _is_class_in_message(self, site: Site) -> bool:
        """Naming it has given mypy something new to find, such as a missing attribute."""
        named = self._plan.get(site, UNKNOWN).instance_of
        return named is not None and named[1] in self._report.message

    def _fit(self) -> Remedy:
        """Not for a law whose constants, such as 9.81, are written without a name."""
        function, numbers = self._blame.function, self._blame.coefficients
        if function is None or not self._blame.is_computed or self._doubts.has_mistake(function):
            return frozenset()
        is_fit = self._doubts.looks_fitted(function)
        if numbers:
            is_fit = not all(well_known.claim_of(constants.written(abs(one))) for one in numbers)
        is_fit |= self._report.code == Code.POWER
        if self._has_plain and not (self._report.code or "").startswith("unit-"):
            # A formula of plain numbers is a fit only as a result, as an equation of time is.
            is_fit &= any(one.role is Role.RESULT for one in self._targets)
        return _unknown([plan.in_function(function, Role.FIT)] * is_fit)

    def _may_go(self, site: Site, *, is_target: bool) -> bool:
        """What the author says of a parameter holds for all callers, so one cannot undo it."""
        hint, function = self._plan.get(site, UNKNOWN), self._blame.function
        if hint in (UNKNOWN, UNTYPED) or hint.instance_of:
            return False
        is_own = function and site == plan.in_function(function, site.role, site.name)
        is_local_matter = is_target and (site.role is not Role.PARAMETER or bool(is_own))
        return not hint.is_stated or hint.unit == PLAIN or is_local_matter


def _unknown(sites: Iterable[Site]) -> Remedy:
    return frozenset((site, UNKNOWN) for site in sites)
