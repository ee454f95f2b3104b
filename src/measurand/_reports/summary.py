"""The last line of a run. It never says "Success" of code whose units were not checked."""

from typing import NamedTuple

from measurand._reports.outcome import Outcome
from measurand._reports.report import Report, Severity

_MOST_IMPORTS_NAMED = 5


class Wording(NamedTuple):
    """What differs from command to command."""

    extent: str  # "checked 3 source files"
    why_no_units: str
    success: str = "no unit errors found ({extent}{caveats})"


def count(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def last_line(outcome: Outcome, wording: Wording) -> str:
    errors, warnings = outcome.having(Severity.ERROR), outcome.having(Severity.WARNING)
    extent = "errors prevented further checking" if outcome.is_stopped else wording.extent
    caveats = caveats_of(outcome)
    details = "; ".join((extent, *caveats, *_bare_literals(errors)))
    if outcome.written and not errors:
        return f"Wrote {', '.join(map(str, sorted(outcome.written)))} ({details})"
    if errors or warnings:
        return f"Found {_tally(errors, warnings)} ({details})"
    if not outcome.files:
        return f"Nothing was checked ({'; '.join(caveats) or extent})"
    if not outcome.has_units:
        return f"No unit was checked: {wording.why_no_units} ({details})"
    return f"Success: {_success(wording, extent, caveats)}"


def _bare_literals(errors: list[Report]) -> list[str]:
    number = sum(error.is_of_bare_literal for error in errors)
    remark = f"{count(number, 'error')} from a literal that the setting bare_literals would allow"
    return [remark] if number else []


def _tally(errors: list[Report], warnings: list[Report]) -> str:
    """Such as "2 errors and 1 warning in 2 files"."""
    counts = ((len(errors), "error"), (len(warnings), "warning"))
    tally = " and ".join(count(number, noun) for number, noun in counts if number)
    files = {report.place.path for report in (*errors, *warnings) if report.place}
    return f"{tally} in {count(len(files), 'file')}" if files else tally


def _success(wording: Wording, extent: str, caveats: list[str]) -> str:
    """A wording takes the caveats as `{caveats}` within its own brackets, or else as `{aside}`."""
    following = "".join(f"; {caveat}" for caveat in caveats)
    aside = f" ({'; '.join(caveats)})" if caveats else ""
    return wording.success.format(extent=extent, caveats=following, aside=aside)


def caveats_of(outcome: Outcome) -> list[str]:
    """What the run hid, what it did not check, and what is stale in the baseline."""
    caveats = []
    if hidden := [kind.value.format(count(n, "report")) for kind, n in outcome.hidden.items() if n]:
        caveats.append(f"hidden: {', '.join(hidden)}")
    if gaps := _gaps(outcome):
        caveats.append(f"not checked: {', '.join(gaps)}")
    if outcome.stale_entries:
        caveats.append(f"--write-baseline would drop {count(outcome.stale_entries, 'report')}")
    return caveats


def _gaps(outcome: Outcome) -> list[str]:
    gaps = [gap.phrase.format(count(n, gap.noun)) for gap, n in outcome.gaps.items() if n]
    if names := sorted(outcome.failed_imports):
        listed = ", ".join(names[:_MOST_IMPORTS_NAMED])
        if len(names) > _MOST_IMPORTS_NAMED:
            listed += f" and {len(names) - _MOST_IMPORTS_NAMED} more"
        gaps.append(f"what is imported from {listed}")
    return gaps
