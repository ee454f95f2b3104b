"""The last line of a run. It never says "Success" of code whose units were not checked."""

from typing import NamedTuple

from measurand._reports.outcome import Outcome
from measurand._reports.report import Severity

_MOST_IMPORTS_NAMED = 5


class Wording(NamedTuple):
    """What differs from command to command."""

    extent: str  # "checked 3 source files"
    why_no_units: str
    success: str = "no unit errors found ({extent}{caveats})"


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def last_line(outcome: Outcome, wording: Wording) -> str:
    errors, warnings = (outcome.having(one) for one in (Severity.ERROR, Severity.WARNING))
    extent = "errors prevented further checking" if outcome.is_stopped else wording.extent
    caveats = "".join(f"; {caveat}" for caveat in caveats_of(outcome))
    if outcome.written and not errors:
        return f"Wrote {', '.join(map(str, sorted(outcome.written)))} ({extent}{caveats})"
    if errors or warnings:
        counts = ((len(errors), "error"), (len(warnings), "warning"))
        found = " and ".join(count(number, noun) for number, noun in counts if number)
        files = {report.place.path for report in (*errors, *warnings) if report.place}
        where = f" in {count(len(files), 'file')}" if files else ""
        return f"Found {found}{where} ({extent}{caveats})"
    if not outcome.files:
        return f"Nothing was checked ({caveats.removeprefix('; ') or extent})"
    if not outcome.has_units:
        return f"No unit was checked: {wording.why_no_units} ({extent}{caveats})"
    aside = f" ({caveats.removeprefix('; ')})" if caveats else ""
    return "Success: " + wording.success.format(extent=extent, caveats=caveats, aside=aside)


def caveats_of(outcome: Outcome) -> list[str]:
    gaps = [gap.phrase.format(count(n, gap.noun)) for gap, n in outcome.gaps.items() if n]
    if names := sorted(outcome.failed_imports):
        more = len(names) - _MOST_IMPORTS_NAMED
        listed = ", ".join(names[:_MOST_IMPORTS_NAMED]) + f" and {more} more" * (more > 0)
        gaps.append(f"what is imported from {listed}")
    hidden = [kind.value.format(count(n, "report")) for kind, n in outcome.hidden.items() if n]
    caveats = [
        f"{label}: {', '.join(parts)}"
        for label, parts in (("hidden", hidden), ("not checked", gaps))
        if parts
    ]
    if outcome.stale_entries:
        caveats.append(f"--write-baseline would drop {count(outcome.stale_entries, 'report')}")
    return caveats
