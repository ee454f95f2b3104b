"""The entry for a parameter, a result or an attribute: `speed : float, [m/s]`."""

import ast
import re
from functools import lru_cache
from itertools import takewhile

from measurand._scan.definitions import Function
from measurand._scan.evidence import prose
from measurand._scan.evidence.sections import Entry
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.evidence.subject import Context, Subject, about_results

DOCSTRING = Source("{subject} is documented as {unit}", "documented")

_NO_NUMBER = re.compile(
    r"\s*[:(]?\s*(?::\w+:)?[`~]*(?:\w+\.)*(?:str|string|bool|boolean|dict|Dict|OrderedDict|"
    r"callable|Callable|function|DataFrame|Dataset|datetime|DatetimeIndex|Timestamp|Timedelta|"
    r"timedelta|object)\b"
)
_QUOTES = ('"""', "'''")
_LINES_UNDER = 3


def of_value(subject: Subject, context: Context) -> Statement | None:
    for section in subject.sections:
        entries = [
            entry
            for docstring in subject.docstrings
            for entry in docstring.about(section, subject.name)
        ]
        if entries:
            claim, line = _unit_of(entries, subject.name, context.spellings(subject.module))
            return subject.stating(claim, DOCSTRING, line)
    return None


def under_value(subject: Subject, context: Context) -> Statement | None:
    """A string under an assignment, which Sphinx takes for its docstring."""
    node, source = subject.node, subject.module.source
    if not isinstance(node, ast.stmt):
        return None
    number = (node.end_lineno or node.lineno) + 1
    line = source.line(number)
    if not line.startswith(_QUOTES, node.col_offset) or line[: node.col_offset].strip():
        return None
    text = " ".join(source.lines[number - 1 : number + _LINES_UNDER]).strip()
    quotes, rest = text[:3], text[3:]
    claim = prose.loose_claim_in(rest.partition(quotes)[0], context.spellings(subject.module))
    return subject.stating(claim, DOCSTRING, number)


def of_results(function: Function, context: Context) -> list[Statement | None]:
    docstring = context.docstring(function.module, function.node)
    spellings = context.spellings(function.module)
    told = []
    for entry in docstring.results:
        count = len(entry.names) or 1  # `x, y : float` is two results
        told += [_unit_of([entry], "", spellings)] * count
    if len(told) < 2 and not any(claim for claim, _ in told):
        summary = docstring.summary if function.is_property else None
        told = [_unit_of([summary], "", spellings)] if summary else []
    return about_results(function, DOCSTRING, told)


def _unit_of(entries: list[Entry], name: str, spellings: Spellings) -> tuple[Claim | None, int]:
    """The first unit that the entries for a name give, with its line."""
    if any(_NO_NUMBER.match(entry.lines[0][1]) for entry in entries):
        return None, 0
    for entry in entries:
        claim, line = _read(entry, spellings)
        # A temperature "in degrees" is no angle.
        if claim and not (claim.unit.scale.pi_exponent and "temp" in name.lower()):
            return claim, line
    return None, 0


@lru_cache(maxsize=16)  # one entry may describe many names
def _read(entry: Entry, spellings: Spellings) -> tuple[Claim | None, int]:
    # The items of a list describe parts of the value, each with a unit of its own.
    texts = (text for _, text in entry.lines)
    description = " ".join(takewhile(lambda text: not text.startswith(("- ", "* ")), texts))
    found = prose.unit_in(description, spellings)
    if found is None:
        return None, 0
    line = entry.line_at(found.position)
    # After a gap come tables and formulas, whose units are those of their own parts.
    if entry.has_gap_before(line) and description[found.position] != "[":
        return None, 0
    return found.claim, line
