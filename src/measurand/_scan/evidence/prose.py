"""Finds the unit in the description of one value: in brackets, in parentheses or after "in"."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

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
_END_OF_PHRASE = re.compile(r"\.(?:\s|$)|\s\(|\)(?![\w^/*])")
_MAX_HEADING = 30
_MAX_WORDS = 6


class Found(NamedTuple):
    claim: Claim
    position: int  # in the text


def unit_in(text: str, spellings: Spellings) -> Found | None:
    """The unit that a description gives. None unless it gives one, and no other."""
    candidates = _candidates(text, spellings)
    if len({claim.unit for claim, _ in candidates}) != 1:
        return None
    claim, position = candidates[0]
    is_list = len(candidates) > 1 and "), " in text  # "azimuth (deg), altitude (deg), magnitude"
    if is_list or "respectively" in text:
        return None
    if any(_offers_another(offer, claim, spellings) for offer in _ALTERNATIVE.finditer(text)):
        return None
    if claim.unit == ONE and _describes_a_coefficient(text):
        claim = replace(claim, is_doubtful=True)
    return Found(claim, position)


def loose_claim_in(text: str, spellings: Spellings) -> Claim | None:
    """The unit that a description gives, where that may be about another value."""
    found = unit_in(text, spellings)
    return found.claim.loosely if found else None


def _candidates(text: str, spellings: Spellings) -> list[Found]:
    """The units in a text, from the clearest way of writing them that it uses."""
    bracketed = _bracketed(text, spellings) if "[" in text else []
    if bracketed is None:
        return []
    return (
        bracketed
        or [*_in_parentheses(text, spellings), *_after_in(text, spellings), *_called_plain(text)]
        or list(_within(text, spellings))
    )


def _describes_a_coefficient(text: str) -> bool:
    """Whether it is of a coefficient, and not of one that is plain by definition."""
    around = words_of(text)
    is_coefficient = not around.isdisjoint(words("words", "coefficient"))
    return is_coefficient and around.isdisjoint(words("words", "plain_coefficient"))


def _offers_another(offer: re.Match[str], claim: Claim, spellings: Spellings) -> bool:
    """Whether a second unit is offered, as in "in m or ft", or "in metres and radians"."""
    offered = spellings.read(offer[2], offer.string)
    if offered is None or (offered.unit, offered.is_radians) == (claim.unit, claim.is_radians):
        return False
    if offer[1] == "or":
        return offered.unit.dimension == claim.unit.dimension
    return offer.string.endswith(f"{claim.spelling} ", 0, offer.start())


def _bracketed(text: str, spellings: Spellings) -> list[Found] | None:
    """The units in square brackets. None if one cannot be read, which overrules the rest."""
    found = []
    end = len(text.rstrip(". "))
    for bracket in _BRACKETS.finditer(text):
        if not bracket[1].strip():  # "Reynolds number []", but not "the default is []"
            if bracket.end() == end and not _LIST.search(text):
                found.append(Found(Claim(ONE), bracket.start()))
        elif claim := spellings.read(bracket[1], text, is_bracketed=True):
            found.append(Found(claim, bracket.start()))
        elif not _NOT_A_UNIT.fullmatch(bracket[1]):
            return None  # such as [various]
    return found


def _in_parentheses(text: str, spellings: Spellings) -> Iterator[Found]:
    """The units in parentheses that end a clause: "the span (m)"."""
    for group in _PARENTHESES.finditer(text):
        is_plural = group[1] == "s" and words_of(text).isdisjoint(words("words", "time"))
        if is_plural or _SYMBOL.fullmatch(group[1]):
            continue  # "the mineral (s)", "the area (:math:`A`)"
        if claim := spellings.read(group[1], text):
            yield Found(claim, group.start())


def _after_in(text: str, spellings: Spellings) -> Iterator[Found]:
    """The units after "in", "units of" and their like."""
    for lead in _AFTER_IN.finditer(text):
        tokens = _END_OF_PHRASE.split(lead[1])[0].split()
        if claim := _leading_unit(tokens, text, spellings):
            yield Found(claim, lead.start())


def _leading_unit(tokens: list[str], text: str, spellings: Spellings) -> Claim | None:
    """The longest unit that these words of the text start with."""
    for count in range(min(len(tokens), _MAX_WORDS), 0, -1):
        phrase = " ".join(tokens[:count])
        if phrase.count("(") > phrase.count(")"):
            phrase += ")"
        if "in" not in tokens[1:count] and (claim := spellings.read(phrase, text)):
            rest = " ".join(tokens[count:])
            # "in W per panel" has more to it, and "in K steps" is no unit at all.
            is_whole = not _GOES_ON.match(rest) and (len(phrase) > 1 or not rest)
            return claim if is_whole else None
    return None


def _called_plain(text: str) -> Iterator[Found]:
    """A word such as "unitless", or a name such as "Mach number" at the start."""
    if plain := _PLAIN_WORD.search(text):
        yield Found(Claim(ONE), plain.start())
    elif (named := _NAMED_NUMBER.match(text)) and named[1] in words("words", "numbers"):
        yield Found(Claim(ONE).loosely, 0)


def units_listed(text: str, spellings: Spellings) -> list[Claim]:
    """All the units in brackets, in order, as in "pressure [Pa] and density [kg/m3]"."""
    return [claim.loosely for claim, _ in _bracketed(text, spellings) or ()]


def _within(text: str, spellings: Spellings) -> Iterator[Found]:
    """A unit in parentheses in mid-sentence: "rotation (degrees) about the long axis"."""
    first = _WITHIN.search(text) if "(" in text else None
    claim = spellings.read(first[1], text) if first else None
    if first and claim and not is_about_another_value(text[: first.start()]):
        yield Found(claim.loosely, first.start())


def unit_of_heading(text: str, spellings: Spellings) -> Claim | None:
    """The unit in the heading of a column or an axis: "Depth [m]", "Time (s)"."""
    ending = _HEADING.search(text[-_MAX_HEADING:])
    if ending is None:
        return None
    is_round, written = ending[1] == "(", ending[2]
    if is_round and text.removesuffix(ending[0])[-1:].isalnum():
        return None  # "f(s)"
    claim = spellings.read(written, text, is_bracketed=True)
    if claim is None or claim.is_plain:
        return None
    may_be_index = is_round and len(written) == 1  # "x (m)"
    return claim.guessed if may_be_index else claim.loosely


def is_about_another_value(text: str) -> bool:
    """Whether a unit in the text may be another value's, as in "density at a height in m"."""
    return _PREPOSITION.search(text) is not None
