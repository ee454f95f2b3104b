"""Changes the plan for each error that it would cause. What does not help is taken back."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from measurand._annotate.mending.candidates import Candidates, Remedy
from measurand._annotate.mending.references import References
from measurand._annotate.plan import UNKNOWN, Hint, Plan, Role, Site
from measurand._annotate.planning.proposals import Proposals
from measurand._reports.report import Report
from measurand._scan.inference.analysis import Analysis

# A unit that a remedy writes may cause an error further on, and `Any` cannot.
_ROUNDS_WITH_UNITS = 5
# For so many rounds a costly remedy waits while there are others, which may make it needless.
_ROUNDS_BEFORE_BLURRING = 1
_ROUNDS_BEFORE_DROPPING = 7


class _Error(NamedTuple):
    """As it is told again in the next draft."""

    place: tuple[object, ...]
    message: str


class Remedies:
    """`is_writable` tells the sites that may be changed."""

    def __init__(self, planned: Plan, is_writable: Callable[[Site, Hint], bool]) -> None:
        self._plan, self._is_writable = planned, is_writable
        self._rounds = 0
        self._tried: dict[tuple[object, ...], set[Remedy]] = {}
        self._last: dict[_Error, Remedy] = {}  # of the last round
        self._before: Plan = {}  # the plan before that round

    def apply(
        self, reports: Sequence[Report], analysis: Analysis, proposals: Proposals, *, is_last: bool
    ) -> bool:
        """Whether the plan has changed. The analysis is of the drafts that got these reports.

        After the last check, nothing new is tried.
        """
        references, checked = References(analysis), dict(self._plan)
        own = (error for error in reports if error.place and error.place.path in references.modules)
        errors = {_identity(report, references): report for report in own}
        self._take_back_what_failed(errors)
        self._before, self._rounds = dict(self._plan), self._rounds + 1
        if not is_last:
            self._try_next(
                {key: Candidates(r, references, proposals, self._plan) for key, r in errors.items()}
            )
        return self._plan != checked

    def _try_next(self, every: dict[_Error, Candidates]) -> None:
        changes = self._choose(every, is_patient=True) or self._choose(every, is_patient=False)
        self._plan.update(changes)
        fits = {(site.path, site.holder) for site in changes if site.role is Role.FIT}
        # What was tried in a function before it was found to be a fit is needless now.
        for site, hint in list(self._plan.items()):
            if (site.path, site.holder) in fits and site.role is Role.LOCAL and hint == UNKNOWN:
                del self._plan[site]

    def _choose(self, every: dict[_Error, Candidates], *, is_patient: bool) -> Plan:
        changes: Plan = {}
        with_units = self._rounds <= _ROUNDS_WITH_UNITS
        for error, candidates in every.items():
            if any(site in changes for site in candidates.sites):
                continue  # the remedy for an earlier error may mend it too
            tried = self._tried.setdefault(error.place, set())
            remedies = map(self._what_changes, candidates.in_order(with_units=with_units))
            remedy = next((new for new in remedies if new and new not in tried), None)
            if remedy and not (is_patient and self._can_wait(remedy, candidates)):
                tried.add(remedy)
                self._last[error] = remedy
                changes.update(remedy)
        return changes

    def _can_wait(self, remedy: Remedy, candidates: Candidates) -> bool:
        if candidates.drops_units(remedy):
            return self._rounds <= _ROUNDS_BEFORE_DROPPING
        return self._rounds <= _ROUNDS_BEFORE_BLURRING and candidates.blurs_signatures(remedy)

    def _what_changes(self, remedy: Remedy) -> Remedy:
        return frozenset(change for change in remedy if self._would_change(*change))

    def _would_change(self, site: Site, hint: Hint) -> bool:
        if site in self._plan:
            return self._plan[site] not in (UNKNOWN, hint)
        return self._is_writable(site, hint)

    def _take_back_what_failed(self, errors: Iterable[_Error]) -> None:
        for error in filter(self._last.__contains__, errors):
            for site, _ in self._last[error]:
                if site in self._before:
                    self._plan[site] = self._before[site]
                else:
                    self._plan.pop(site, None)
        self._last = {}


def _identity(report: Report, references: References) -> _Error:
    """By its code and not its line, which annotations move."""
    place = report.place
    assert place
    source = references.modules[place.path].source
    end = place.end[1] if place.end and place.end[0] == place.line else None
    code = source.line(place.line)[max(place.column, 0) : end].partition("#")[0].strip()
    return _Error((place.path, source.scope_at(place.line), code, report.code), report.message)
