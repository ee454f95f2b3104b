"""A docstring's running text: "The bearing is in degrees", "Return the slope in degrees"."""

import ast
import re
from collections.abc import Iterator
from functools import lru_cache

from measurand._scan.evidence import names, prose
from measurand._scan.evidence.docstrings import DOCSTRING
from measurand._scan.evidence.sections import RESULTS, Docstring
from measurand._scan.evidence.spelling import Spellings, words_of
from measurand._scan.evidence.statement import Claim, Statement
from measurand._scan.evidence.subject import Context, Label, Scope, Subject, about_results
from measurand._scan.program import Function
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
    found = [mentions.get(name) for name in _returned_names(function)]
    entries = [entry for entry in docstring.entries if entry.section == RESULTS]
    if len(found) > 1 and not any(found) and len(entries) == 1:
        claims = prose.units_listed(entries[0].text[:_MAX_LENGTH], spellings)
        found = [(one, entries[0].lines[0][0]) for one in claims if len(claims) == len(found)]
    elif len(found) < 2 and not any(found):
        claim = _of_summary(docstring.summary.text[:_MAX_LENGTH], function, spellings)
        found = [(claim.loosely, docstring.summary.lines[0][0])] if claim else []
    return about_results(function, DOCSTRING, [one or (None, 0) for one in found if any(found)])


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
    return dict(_entries([one for one in docstring.lines if one[1][:1] in "-*\"'"], spellings))


def _returned_names(function: Function) -> list[str]:
    """With "" for each that is no name, or is a parameter's."""
    last = function.node.body[-1]
    value = last.value if isinstance(last, ast.Return) else None
    parts = value.elts if isinstance(value, ast.Tuple) else [value]
    taken = {one.arg for one in function.parameters}
    return [one.id if isinstance(one, ast.Name) and one.id not in taken else "" for one in parts]


def _of_summary(text: str, function: Function, spellings: Spellings) -> Claim | None:
    """Only where the unit cannot be an input's, as it is in "Return the sine of x in degrees"."""
    sentence = text.partition(". ")[0]
    if (counted := _COUNTS.match(sentence)) and names.is_suffix(counted[1]):
        return names.unit_of_suffix(counted[1], spellings)
    inputs = {one.arg.lower() for one in function.parameters[function.is_bound :]}
    found = prose.unit_in(sentence, spellings) if _GIVES.match(sentence) or not inputs else None
    if found is None:
        return None
    head = sentence[: found[1]]
    is_of_input = inputs and (_LEADS_TO_INPUT.search(head) or inputs & words_of(head))
    return None if is_of_input or " and " in sentence else found[0]


@lru_cache(maxsize=8)
def _mentions(docstring: Docstring, spellings: Spellings) -> dict[str, _Told]:
    lines = [(number, text[:_MAX_LENGTH]) for number, text in docstring.introduction]
    found: dict[str, list[_Told]] = {}
    for name, told in (*_entries(lines, spellings), *_in_passing(lines, spellings)):
        found.setdefault(name, []).append(told)
    return {name: told[0] for name, told in found.items() if len({c for c, _ in told}) == 1}


def _entries(lines: list[tuple[int, str]], spellings: Spellings) -> Iterator[tuple[str, _Told]]:
    """`reach: distance left [m]`, under no heading."""
    for (number, text), (_, following) in zip(lines, [*lines[1:], (0, "")], strict=False):
        if entry := _ENTRY.match(text[:_MAX_LENGTH]):
            rest = "" if _ENTRY.match(following[:_MAX_LENGTH]) else following[:_MAX_LENGTH]
            found = prose.unit_in(f"{entry[2]} {rest}".strip(), spellings)
            if found and found[1] < len(entry[2]) and not _HEDGES.search(entry[2]):
                yield from ((name, (found[0].loosely, number)) for name in _listed(entry[1]))


def _in_passing(lines: list[tuple[int, str]], spellings: Spellings) -> Iterator[tuple[str, _Told]]:
    for number, text in lines:
        may_tell = " in " in text or "[" in text or " (" in text
        for mention in _MENTION.finditer(text) if may_tell and "=" not in text else ():
            # In "Return the angle in degrees", that is not the parameter `angle`.
            head, tail = text[: mention.start()], mention[2].strip()
            is_result = _GIVES.match(head) and not _LEADS_TO_INPUT.search(head)
            found = prose.unit_in(f" {tail}", spellings)
            is_next = found and found[1] <= f" {tail}".find(" in ") + 2
            if found and is_next and (tail.startswith("[") or not is_result):
                yield from ((name, (found[0].loosely, number)) for name in _listed(mention[1]))


def _listed(text: str) -> list[str]:
    return re.findall(r"\w+", text)
