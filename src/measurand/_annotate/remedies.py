"""Changes the plan for each error that it would cause. What does not help is taken back."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from measurand._annotate.blame import Blamer
from measurand._annotate.candidates import Candidates, Remedy
from measurand._annotate.doubts import Doubts
from measurand._annotate.plan import UNKNOWN, Hint, Plan, Role, Site
from measurand._reports.report import Report
from measurand._scan.inference.analysis import Analysis

# A unit that a remedy writes may cause an error further on, and `Any` cannot.
_ROUNDS_WITH_UNITS = 3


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
        self, reports: Sequence[Report], analysis: Analysis, doubts: Doubts, *, is_last: bool
    ) -> bool:
        """Whether the plan has changed. The analysis is of the drafts that got these reports.

        After the last check, nothing new is tried.
        """
        blamer, checked = Blamer(analysis), dict(self._plan)
        own = (one for one in reports if one.place and one.place.path in blamer.modules)
        errors = {_identity(one, blamer): one for one in own}
        self._take_back_what_failed(errors)
        self._before, self._rounds = dict(self._plan), self._rounds + 1
        every = (
            {}
            if is_last
            else {
                error: Candidates(one, blamer, doubts, self._plan) for error, one in errors.items()
            }
        )
        is_early = self._rounds <= _ROUNDS_WITH_UNITS
        changes = self._choose(every, is_early=is_early, is_patient=is_early)
        changes = changes or self._choose(every, is_early=is_early, is_patient=False)
        self._plan.update(changes)
        for site in (one for one in changes if one.role is Role.FIT):
            self._clear_locals(site)
        return self._plan != checked

    def _clear_locals(self, fit: Site) -> None:
        """What was tried in a function before it was found to be a fit."""
        for site in list(self._plan):
            is_in_fit = (site.path, site.holder) == (fit.path, fit.holder)
            if is_in_fit and site.role is Role.LOCAL and self._plan[site] == UNKNOWN:
                del self._plan[site]

    def _choose(self, every: dict[_Error, Candidates], *, is_early: bool, is_patient: bool) -> Plan:
        changes: Plan = {}
        for error, candidates in every.items():
            if any(site in changes for site in candidates.sites):
                continue  # the remedy for an earlier error may mend it too
            tried = self._tried.setdefault(error.place, set())
            remedies = map(self._what_changes, candidates.in_order(with_units=is_early))
            remedy = next((one for one in remedies if one and one not in tried), None)
            if remedy and not (is_patient and candidates.could_wait(remedy)):
                tried.add(remedy)
                self._last[error] = remedy
                changes.update(remedy)
        return changes

    def _what_changes(self, remedy: Remedy) -> Remedy:
        return frozenset(one for one in remedy if self._would_change(*one))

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


def _identity(report: Report, blamer: Blamer) -> _Error:
    """By its code and not its line, which annotations move."""
    place = report.place
    assert place
    source = blamer.modules[place.path].source
    end = place.end[1] if place.end and place.end[0] == place.line else None
    code = source.line(place.line)[max(place.column, 0) : end].partition("#")[0].strip()
    return _Error((place.path, source.scope_at(place.line), code, report.code), report.message)
