"""A docstring's running text: "The bearing is in degrees", "Return the slope in degrees"."""

import ast
import re
from collections.abc import Iterator
from functools import lru_cache

from measurand._scan.definitions import Function
from measurand._scan.evidence import names, prose
from measurand._scan.evidence.docstrings import DOCSTRING
from measurand._scan.evidence.sections import Docstring
from measurand._scan.evidence.spelling import Spellings, words_of
from measurand._scan.evidence.statement import Claim, Statement
from measurand._scan.evidence.subject import Context, Label, Scope, Subject, about_results
from measurand._scan.syntax import text_of

_NAMES = r"[`*'\"]*+(\w++(?:[`*]*+(?:, and|,| and) [`*]*+\w++){0,8})[`*'\"]*+"
_ENTRY = re.compile(rf"(?:[-*] +)?{_NAMES} *(?::|=|-+|–) +(.+)")
_MENTION = re.compile(
    rf"(?<!\w){_NAMES}(?=( ?\[[^\]]+\]| \([^)]+\)|"
    r"(?: (?:is|are|be|must|should|given|expressed|specified|measured))* in [^,;]+))"
)
_GIVES = re.compile(
    r"(?i)(?:returns?|gets?|gives?|computes?|calculates?|estimates?|finds?|determines?)\b"
)
_COUNTS = re.compile(r"(?i)returns? (?:the )?(?:number of )?(\w+s)\b")
_LEADS_TO_INPUT = re.compile(
    r"\b(?:from|given|for|at|with|using|to|if|when|by|of an?|and|or|(?:co)?sine?|cos|tan|tangent)\b"
)
_HEDGES = re.compile(r"\b(?:if|when|unless|otherwise)\b")
_MAX_LENGTH = 300  # of a line, and of a summary

_Told = tuple[Claim, int]  # with its line


def of_value(subject: Subject, context: Context) -> Statement | None:
    for docstring in subject.docstrings:
        told = _mentions(docstring, context.spellings(subject.module)).get(subject.name)
        if told:
            return subject.stating(told[0], DOCSTRING, told[1])
    return None


def of_results(function: Function, context: Context) -> list[Statement | None]:
    docstring = context.docstring(function.module, function.node)
    if not docstring.summary:
        return []
    spellings = context.spellings(function.module)
    mentions = _mentions(docstring, spellings)
    told = [mentions.get(name) for name in _returned_names(function)]
    if any(told):
        return about_results(function, DOCSTRING, [result or (None, 0) for result in told])
    if len(told) > 1:
        return about_results(function, DOCSTRING, _listed_results(docstring, len(told), spellings))
    claim = _of_summary(docstring.summary.text[:_MAX_LENGTH], function, spellings)
    line = docstring.summary.lines[0][0]
    return about_results(function, DOCSTRING, [(claim.loosely, line)] if claim else [])


def _listed_results(docstring: Docstring, count: int, spellings: Spellings) -> list[_Told]:
    """The units of so many results, where one entry has them all: "range [m] and time [s]"."""
    if len(docstring.results) != 1:
        return []
    (entry,) = docstring.results
    claims = prose.units_listed(entry.text[:_MAX_LENGTH], spellings)
    return [(claim, entry.lines[0][0]) for claim in claims] if len(claims) == count else []


def in_return(node: ast.Return, scope: Scope) -> Iterator[Label]:
    """The entries of a returned dictionary, where the docstring lists its keys."""
    if not scope.function or not isinstance(node.value, ast.Dict):
        return
    told = _keys(scope.context.docstring(scope.module, scope.function.node), scope.spellings)
    for key, value in zip(map(text_of, node.value.keys), node.value.values, strict=True):
        if key in told:
            yield scope.label(value, told[key][0], DOCSTRING, f'"{key}"', told[key][1])


@lru_cache(maxsize=8)
def _keys(docstring: Docstring, spellings: Spellings) -> dict[str, _Told]:
    """What is told of each key, on the lines that start with a bullet or a quote."""
    # Blank lines stay, so that an entry does not run on into the next.
    lines = [(number, text) for number, text in docstring.lines if not text or text[0] in "-*\"'"]
    return dict(_entries(lines, spellings))


def _returned_names(function: Function) -> list[str]:
    """The local name of each result in the last statement. Empty for one that has none."""
    last = function.node.body[-1]
    value = last.value if isinstance(last, ast.Return) else None
    parts = value.elts if isinstance(value, ast.Tuple) else [value]
    returned = [part.id if isinstance(part, ast.Name) else "" for part in parts]
    parameters = {parameter.arg for parameter in function.parameters}
    return ["" if name in parameters else name for name in returned]


def _of_summary(text: str, function: Function, spellings: Spellings) -> Claim | None:
    """The result's unit in the first sentence.

    None where the unit may be an input's, as it is in "Return the sine of x in degrees".
    """
    sentence = text.partition(". ")[0]
    if (counted := _COUNTS.match(sentence)) and names.is_suffix(counted[1]):
        return names.unit_of_suffix(counted[1], spellings)
    parameters = function.parameters[1:] if function.is_bound else function.parameters
    inputs = {parameter.arg.lower() for parameter in parameters}
    if " and " in sentence or (inputs and not _GIVES.match(sentence)):
        return None
    found = prose.unit_in(sentence, spellings)
    if found is None or _speaks_of_input(sentence[: found.position], inputs):
        return None
    return found.claim


def _speaks_of_input(text: str, inputs: set[str]) -> bool:
    return bool(inputs and (_LEADS_TO_INPUT.search(text) or inputs & words_of(text)))


@lru_cache(maxsize=8)
def _mentions(docstring: Docstring, spellings: Spellings) -> dict[str, _Told]:
    """What the introduction tells of each name, unless it tells two different things."""
    lines = [(number, text[:_MAX_LENGTH]) for number, text in docstring.introduction]
    by_name: dict[str, list[_Told]] = {}
    for name, told in (*_entries(lines, spellings), *_in_passing(lines, spellings)):
        by_name.setdefault(name, []).append(told)
    return {
        name: mentions[0]
        for name, mentions in by_name.items()
        if len({claim for claim, _ in mentions}) == 1
    }


def _entries(lines: list[tuple[int, str]], spellings: Spellings) -> Iterator[tuple[str, _Told]]:
    """Reads `reach: distance left [m]`, under no heading."""
    for (number, text), (_, following) in zip(lines, [*lines[1:], (0, "")], strict=False):
        if entry := _ENTRY.match(text[:_MAX_LENGTH]):
            rest = "" if _ENTRY.match(following[:_MAX_LENGTH]) else following[:_MAX_LENGTH]
            found = prose.unit_in(f"{entry[2]} {rest}".strip(), spellings)
            if found and found.position < len(entry[2]) and not _HEDGES.search(entry[2]):
                yield from ((name, (found.claim.loosely, number)) for name in _listed(entry[1]))


def _in_passing(lines: list[tuple[int, str]], spellings: Spellings) -> Iterator[tuple[str, _Told]]:
    """Reads "the bearing is in degrees" and "at a height [m]", within a sentence."""
    for number, text in lines:
        may_tell = " in " in text or "[" in text or " (" in text
        if not may_tell or "=" in text:
            continue
        for mention in _MENTION.finditer(text):
            if claim := _of_mention(mention, spellings):
                yield from ((name, (claim.loosely, number)) for name in _listed(mention[1]))


def _of_mention(mention: re.Match[str], spellings: Spellings) -> Claim | None:
    """The unit that directly follows the names."""
    head, tail = mention.string[: mention.start()], f" {mention[2].strip()}"
    is_result = _GIVES.match(head) and not _LEADS_TO_INPUT.search(head)
    if is_result and not tail.startswith(" ["):
        return None  # in "Return the angle in degrees", that is not the parameter `angle`
    found = prose.unit_in(tail, spellings)
    return found.claim if found and found.position <= tail.find(" in ") + 2 else None


def _listed(text: str) -> list[str]:
    return re.findall(r"\w+", text)
