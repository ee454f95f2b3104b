"""The unit that a name states: `alt_ft`, `km_to_m`."""

import re

from measurand._scan.evidence.habits import habits, words
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.evidence.subject import Context, Subject
from measurand._scan.program import Function

NAME = Source("the name {subject} says {unit}")

_NO_QUERY = re.compile(r"_*(?:set|is|has|check|test|print|plot|convert|from|with|add)_|.*_from_")


def of_value(subject: Subject, context: Context) -> Statement | None:
    claim = unit_of_name(subject.name, context.spellings) if "_" in subject.name else None
    return subject.stating(claim, NAME)


def of_results(function: Function, context: Context) -> list[Statement | None]:
    node = function.node
    subject = Subject(function.module, node.name, node.lineno)
    return [] if _NO_QUERY.match(node.name) else [of_value(subject, context)]


def unit_of_name(name: str, spellings: Spellings) -> Claim | None:
    *stem, suffix = name.strip("_").split("_")
    if not stem:
        return None
    if name.isupper():
        stem, suffix = [part.lower() for part in stem], suffix.lower()
    before = [part.lower().rstrip("0123456789") for part in stem]
    if set(before) & words("words", "not_in") or stem[-1] in words("suffixes", "clear"):
        return None
    is_clear = suffix in words("suffixes", "clear") and not _is_unit(
        stem[-1], spellings, len(stem) > 1
    )
    if is_clear or before[-1] in habits()["suffixes"]["after"].get(suffix, "").split():
        spelled = {"c": "C", "degK": "K", "pct": "%"}.get(suffix, suffix)
        return spellings.read(spelled, " ".join(before), is_bracketed=True)
    return None


def _is_unit(word: str, spellings: Spellings, is_inner: bool) -> bool:
    """In `flux_W_m2` the suffix is only the end of a unit."""
    return is_inner and spellings.read(word, is_bracketed=True) is not None
