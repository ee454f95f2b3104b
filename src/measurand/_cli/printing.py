"""Prints an outcome in the format that was asked for."""

import os
import sys

from measurand._project.project import repository_top
from measurand._reports import summary
from measurand._reports.outcome import Outcome
from measurand._reports.writers import github, json_lines, text
from measurand._reports.writers.text import Style


def style_of_terminal() -> Style:
    """Forced colour changes the colour alone, so that a CI log keeps its lines."""
    is_terminal = bool(sys.stdout) and sys.stdout.isatty()
    forced = os.environ.get("MYPY_FORCE_COLOR", os.environ.get("FORCE_COLOR", ""))
    has_colour = is_terminal and os.environ.get("TERM") != "dumb" and not os.environ.get("NO_COLOR")
    # Of Windows' consoles, only the newer takes these codes unasked.
    has_colour &= sys.platform != "win32" or "WT_SESSION" in os.environ
    return Style(colour=has_colour or forced not in ("", "0"), source=is_terminal)


def show(
    outcome: Outcome, output: str | None, style: Style, wording: summary.Wording | None
) -> int:
    """Gives the exit code. Without a `wording` there is no last line."""
    last_line = summary.last_line(outcome, wording) if wording else ""
    if output in (None, "text"):
        for report in outcome.reports:
            print(*text.lines(report, style), sep="\n")
        if last_line:
            print(text.last_line(last_line, outcome, style))
        return outcome.exit_code
    if output == "sarif":
        from measurand._reports.writers import sarif  # which is slow to find our version

        print(sarif.document(outcome, repository_top()))
    else:
        top = repository_top()
        for report in outcome.reports:
            print(json_lines.line(report) if output == "json" else github.line(report, top))
    if last_line and (output == "github" or outcome.written or not outcome.is_whole):
        print(text.escaped(last_line), file=sys.stderr)
    return outcome.exit_code
