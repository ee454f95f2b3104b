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
_ALTERNATIVE = re.compile(r"\bor\s+(?:in\s+)?\[?([^\s,.;:)\]]+)")
_GOES_ON = re.compile(r"per|times|squared|cubed|/|\*|or\b|\^|\w+ ?(?:/|per\b)")
_SYMBOL = re.compile(r":math:`[A-JL-UX-Z]`")
_NOT_A_UNIT = re.compile(r"[-+\d\s.,:e]*\d[-+\d\s.,:e]*|.*[,'\"].*|[Oo]ptional")
_LIST = re.compile(r"(?i)\b(?:defaults?|lists?|empty)\b")
_MAX_WORDS = 6

Found = tuple[Claim, int]  # with where in the text it stands


def unit_in(text: str, spellings: Spellings) -> Found | None:
    """None unless the description gives one unit, and no other."""
    found = _bracketed(text, spellings) if "[" in text else []
    if found is None:
        return None
    found = found or list(_unbracketed(text, spellings))
    if len({claim.unit for claim, _ in found}) != 1:
        return None
    claim, position = found[0]
    if "respectively" in text:
        return None
    for other in _ALTERNATIVE.finditer(text):
        offered = spellings.read(other[1], text)
        if (
            offered
            and offered.unit != claim.unit
            and offered.unit.dimension == claim.unit.dimension
        ):
            return None
    if claim.unit == ONE:
        around = words_of(text)
        if around & words("words", "coefficient") and not around & words(
            "words", "plain_coefficient"
        ):
            claim = replace(claim, is_doubtful=True)
    return claim, position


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


def unit_in_comment(comment: str, spellings: Spellings) -> Claim | None:
    """`# m/s`, `# speed [m/s]`, `# speed, m/s`, `# speed in m/s`."""
    text = comment.lstrip("#: ").partition("#")[0].strip()
    if re.search(r"\b(?:to|from|convert\w*|per|not|was|if|instead|TODO)\b|->|=", text):
        return spellings.read(text) if " per " in text else None  # it may speak of other values
    *others, last = text.split(", ")
    if claim := spellings.read(last, text):
        # `# m^3/h, kPa` lists the units that a fitted constant is for.
        return None if any(len(one) > 1 and spellings.read(one) for one in others) else claim
    found = unit_in(text, spellings)
    return found[0] if found else None
