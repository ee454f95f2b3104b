"""What an editor can do about a report, as edits."""

import difflib
import io
import re
import tokenize
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from measurand._project.documents import Document, unified
from measurand._reports.report import Edit, Fix, Report
from measurand._server.buffer import Engine, Finding

_IGNORES = {Engine.MYPY: "type", Engine.SCANNER: "measurand"}
_LINE_ENDS = (tokenize.COMMENT, tokenize.NL, tokenize.NEWLINE)


class Action(NamedTuple):
    title: str
    fix: Fix


def mending(report: Report) -> Action | None:
    """The first hint is the one that says what to write."""
    return Action(report.hints[0], report.fix) if report.fix and report.hints else None


def ignoring(finding: Finding, document: Document) -> Action | None:
    """None where a comment cannot go: after a backslash, or within a string."""
    engine, report = finding
    assert report.place
    line, tool = report.place.line, _IGNORES[engine]
    end = _end_of_code(document, line)
    if end is None or report.is_fatal or not report.code:
        return None
    rest = document.line(line)[end:]
    if listed := re.search(rf"#\s*{tool}:\s*ignore\s*\[[^\]]*(?=\])", rest):
        column, text = end + listed.end(), f", {report.code}"
    elif engine is Engine.MYPY:  # which reads only the first comment on a line
        column, text = end, f"  # type: ignore[{report.code}]"
    else:
        column, text = end + len(rest.rstrip()), f"  # measurand: ignore[{report.code}]"
    return Action(
        f"Ignore {report.code} on this line", (Edit((line, column), (line, column), text),)
    )


def _end_of_code(document: Document, line: int) -> int | None:
    with suppress(tokenize.TokenError, SyntaxError):
        for token in tokenize.generate_tokens(io.StringIO(unified(document.text)).readline):
            if token.start[0] > line:
                break
            if token.start[0] == line and token.type in _LINE_ENDS:
                return len(document.line(line)[: token.start[1]].rstrip())
    return None


def rewriting(document: Document, text: str) -> Iterator[Edit]:
    """The edits that give it this text."""
    old, new = (io.StringIO(unified(whole)).readlines() for whole in (document.text, text))
    for kind, start, end, first, last in difflib.SequenceMatcher(None, old, new).get_opcodes():
        if kind != "equal":
            is_past_end = end == len(old) and end >= len(document.lines)
            stop = (end, len(old[-1])) if is_past_end else (end + 1, 0)
            yield Edit((start + 1, 0), stop, "".join(new[first:last]))
