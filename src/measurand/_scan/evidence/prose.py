"""Finds the unit in the description of one value: in brackets, in parentheses or after "in"."""

import re
from collections.abc import Iterator
from dataclasses import replace

from measurand._algebra.unit import ONE
from measurand._scan.evidence.habits import words
from measurand._scan.evidence.spelling import Spellings, words_of
from measurand._scan.evidence.statement import Claim

_BRACKETS = re.compile(r"(?:(?<![\w\]])|(?=\[[^\]]{0,60}[/^]))\[([^\[\]]{0,60})\](?!_)")
_PARENTHESES = re.compile(
    r"(?<![\w\])/*^])\(((?:[^()]|\([^()]*\)){1,40})\)(?=\s*(?:$|[.,;:]|[A-Z]))"
)
_AFTER_IN = re.compile(
    r"\b(?:[Ii]n(?: units of)?|[Uu]nits?(?: of| are| is|:))\s+(?=([^,;:\[\]]{1,60}))"
)
_PLAIN_WORD = re.compile(r"\b(?:unitless|dimensionless|non-?dimensional)\b", re.IGNORECASE)
_ALTERNATIVE = re.compile(r"\b(or|and)\s+(?:in\s+)?\[?([^\s,.;:)\]]+)")
_GOES_ON = re.compile(r"per|times|squared|cubed|/|\*|or\b|\^|\w+ ?(?:/|per\b)")
_SYMBOL = re.compile(r":math:`[A-JL-UX-Z]`")
_NOT_A_UNIT = re.compile(
    r"[-+\d\s.,:e]*\d[-+\d\s.,:e]*|.*[,'\"].*|[Oo]ptional|float|int|(?:nd)?array"
)
_LIST = re.compile(r"(?i)\b(?:defaults?|lists?|empty)\b")
_NAMED_NUMBER = re.compile(r"\W*(?:float\W+)?(?:[Tt]he )?(\w+) [Nn]umber\b")
_WITHIN = re.compile(r"(?<= )\(([^()]{2,20})\)(?= [a-z])")
_HEADING = re.compile(r"([\[(])((?:[^\[\]()]|\([^()]*\))+)[\])]$")
_PREPOSITION = re.compile(r"\b(?:at|for|with|by|given|using|and|or|are|assum\w+)\b")
_MAX_HEADING = 30
_MAX_WORDS = 6

Found = tuple[Claim, int]  # with where in the text it stands


def unit_in(text: str, spellings: Spellings) -> Found | None:
    """None unless the description gives one unit, and no other."""
    found = _bracketed(text, spellings) if "[" in text else []
    if found is None:
        return None
    found = found or list(_unbracketed(text, spellings)) or list(_within(text, spellings))
    if len({claim.unit for claim, _ in found}) != 1:
        return None
    claim, position = found[0]
    is_list = len(found) > 1 and "), " in text  # "azimuth (deg), altitude (deg), magnitude"
    if is_list or "respectively" in text:
        return None
    if any(_offers_another(one, claim, spellings) for one in _ALTERNATIVE.finditer(text)):
        return None
    if claim.unit == ONE:
        around = words_of(text)
        if around & words("words", "coefficient") and not around & words(
            "words", "plain_coefficient"
        ):
            claim = replace(claim, is_doubtful=True)
    return claim, position


def _offers_another(found: re.Match[str], claim: Claim, spellings: Spellings) -> bool:
    """As in "in m or ft", and "in metres and radians"."""
    offered = spellings.read(found[2], found.string)
    if offered is None or (offered.unit, offered.is_radians) == (claim.unit, claim.is_radians):
        return False
    if found[1] == "or":
        return offered.unit.dimension == claim.unit.dimension
    return found.string.endswith(f"{claim.spelling} ", 0, found.start())


def _bracketed(text: str, spellings: Spellings) -> list[Found] | None:
    found = []
    end = len(text.rstrip(". "))
    for bracket in _BRACKETS.finditer(text):
        if not bracket[1].strip():  # "Reynolds number []", but not "the default is []"
            is_last = bracket.end() == end and not _LIST.search(text)
            found += [(Claim(ONE), bracket.start())] * is_last
        elif claim := spellings.read(bracket[1], text, is_bracketed=True):
            found.append((claim, bracket.start()))
        elif not _NOT_A_UNIT.fullmatch(bracket[1]):
            return None  # a unit that cannot be read, such as [various], overrules the rest
    return found


def _unbracketed(text: str, spellings: Spellings) -> Iterator[Found]:
    for group in _PARENTHESES.finditer(text):
        is_plural = group[1] == "s" and not words_of(text) & words(
            "words", "time"
        )  # "the mineral (s)"
        if (
            not is_plural
            and not _SYMBOL.fullmatch(group[1])
            and (claim := spellings.read(group[1], text))
        ):
            yield claim, group.start()
    for lead in _AFTER_IN.finditer(text):
        tokens = re.split(r"\.(?:\s|$)|\s\(|\)(?![\w^/*])", lead[1])[0].split()
        for count in range(min(len(tokens), _MAX_WORDS), 0, -1):
            phrase = " ".join(tokens[:count])
            phrase += ")" * (phrase.count("(") > phrase.count(")"))
            if "in" not in tokens[1:count] and (claim := spellings.read(phrase, text)):
                rest = " ".join(tokens[count:])
                # "in W per panel" has more to it, and "in K steps" is no unit at all.
                if not _GOES_ON.match(rest) and (len(phrase) > 1 or not rest):
                    yield claim, lead.start()
                break
    if plain := _PLAIN_WORD.search(text):
        yield Claim(ONE), plain.start()
    elif (named := _NAMED_NUMBER.match(text)) and named[1] in words("words", "numbers"):
        yield Claim(ONE).loosely, 0


def units_listed(text: str, spellings: Spellings) -> list[Claim]:
    """In "pressure [Pa] and density [kg/m3]"."""
    return [claim.loosely for claim, _ in _bracketed(text, spellings) or ()]


def _within(text: str, spellings: Spellings) -> Iterator[Found]:
    """As in "rotation (degrees) about the long axis"."""
    first = _WITHIN.search(text) if "(" in text else None
    claim = spellings.read(first[1], text) if first else None
    if first and claim and not is_about_another_value(text[: first.start()]):
        yield claim.loosely, first.start()


def unit_of_heading(text: str, spellings: Spellings) -> Claim | None:
    """Of a column or an axis: "Depth [m]", "Time (s)". In "x (m)" or "f(s)" it may be an index."""
    found = _HEADING.search(text[-_MAX_HEADING:])
    if found is None or (found[1] == "(" and text[: -len(found[0])][-1:].isalnum()):
        return None
    claim = spellings.read(found[2], text, is_bracketed=True)
    if claim is None or claim.is_plain:
        return None
    return claim.guessed if len(found[2]) == 1 and found[1] == "(" else claim.loosely


def is_about_another_value(text: str) -> bool:
    """As the unit is in "density at a height in m"."""
    return _PREPOSITION.search(text) is not None
