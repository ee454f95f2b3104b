"""Reads a unit string into a flat product of words and numbers, each with an exponent."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NoReturn

from measurand._algebra.powers import MAX_EXPONENT, Exponent, is_too_large, tidy
from measurand._algebra.scale import PI, TEN, Scale
from measurand._errors import UnitError
from measurand._notation.characters import (
    DIGITS,
    GAP,
    MINUS_SIGNS,
    SIGN,
    SPACE,
    SUPERSCRIPT,
    TO_ASCII,
    WORD,
    normal_word,
    quoted,
)

MAX_LENGTH = 500
MAX_DEPTH = 32
MAX_DIGITS = 17  # as many as a float prints, and few enough to factor at once

_DECIMAL = r"[0-9]+(?:\.[0-9]+)?"
_SPACES = re.compile(f"{SPACE}*")
_WORD = re.compile(WORD)
_NEXT_WORD = re.compile(f"(?:{SPACE}+|-)({WORD})")
_SPACED_WORD = re.compile(f"{SPACE}*({WORD})")
_NUMBER = re.compile(rf"{DIGITS}(?:[eE]({SIGN}?[0-9]+))?")
_RECIPROCAL = re.compile(rf"1{SPACE}*/{SPACE}*(?![\s0-9])")
_SOLIDUS = re.compile(rf"[/⁄∕]|per(?={SPACE})")
_PRODUCT_SIGN = re.compile(rf"[*·⋅∙•×]|\.(?![0-9])|(?<!{SPACE})[{MINUS_SIGNS}](?={WORD})")
_RAISED_DOTS = "·⋅∙"
_POWER_SIGN = re.compile(rf"{SPACE}*(?:\^|\*\*){SPACE}*")
_BARE_EXPONENT = re.compile(f"({SIGN}?{_DECIMAL})(/[0-9]+(?![0-9.]))?")
_BRACKETED_EXPONENT = re.compile(
    rf"[({{]{SPACE}*({SIGN}?{_DECIMAL}){SPACE}*(?:/{SPACE}*([0-9]+){SPACE}*)?[)}}]"
)
_SUPERSCRIPT = re.compile(SUPERSCRIPT)
_ATTACHED_EXPONENT = re.compile(f"{SIGN}?[1-9][0-9]*")
_POWER_BEFORE = re.compile(rf"(square|sq|cubic|cu){SPACE}+")
_POWER_AFTER = re.compile(rf"{SPACE}+(squared|cubed)\b")
_POWER_WORDS = {"square": 2, "sq": 2, "squared": 2, "cubic": 3, "cu": 3, "cubed": 3}
RESERVED_WORDS = frozenset({"pi", "π", "per", *_POWER_WORDS})


@dataclass(frozen=True, slots=True)
class Term:
    text: str
    position: int
    exponent: Exponent = 1
    number: Scale | None = None  # None for a word


@dataclass(frozen=True, slots=True)
class Expression:
    terms: tuple[Term, ...]
    style_faults: tuple[str, ...]


def refuse(text: str, position: int, reason: str) -> NoReturn:
    where = f" at character {position + 1}" if position else ""
    raise UnitError(f"Invalid unit {quoted(text)}{where}: {reason}")


def parse(text: str, is_phrase: Callable[[str], bool], *, limited: bool = True) -> Expression:
    """The terms of a unit string. Raises UnitError.

    `is_phrase` tells whether two words joined by "_" are one name, like "nautical_mile".
    Canonical names are read with `limited` off, since a product may outgrow the limits.
    """
    if limited and len(text) > MAX_LENGTH:
        refuse(text, 0, f"it is longer than {MAX_LENGTH} characters")
    return _Parser(text, is_phrase, limited).parse()


class _Parser:
    """Recursive descent: a quotient is made of factors, and a factor is an atom to a power."""

    def __init__(self, text: str, is_phrase: Callable[[str], bool], limited: bool) -> None:
        self.text = text
        self.is_phrase = is_phrase
        self.limited = limited
        self.position = 0
        self.style_faults: list[str] = []

    def parse(self) -> Expression:
        if _SPACES.fullmatch(self.text):
            self.fail('it is empty; the unit one is "1"', 0)
        terms = self.quotient(depth=0)
        if self.position < len(self.text):
            self.fail('this ")" closes nothing')
        return Expression(tuple(terms), tuple(dict.fromkeys(self.style_faults)))

    def fail(self, reason: str, position: int | None = None) -> NoReturn:
        refuse(self.text, self.position if position is None else position, reason)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.text, self.position)
        if match:
            self.position = match.end()
        return match

    def at_end_of_group(self) -> bool:
        self.take(_SPACES)
        return self.text[self.position : self.position + 1] in ("", ")")

    def quotient(self, depth: int) -> list[Term]:
        self.take(_SPACES)
        start = self.position
        terms = [] if _SOLIDUS.match(self.text, start) else self.factor(depth)
        divisor: tuple[int, int] | None = None  # where the last solidus and its factor start
        while True:
            end = self.position
            if self.at_end_of_group():
                return terms
            sign = self.position
            if self.take(_SOLIDUS):
                if divisor:
                    self.style_faults.append("a second solidus needs parentheses")
                self.take(_SPACES)
                divisor = (sign, self.position)
                terms += self.raised(self.divisor(depth, after=terms), -1)
                continue
            is_written = self.product_sign(touching=sign == end)
            following = self.position
            factor = self.factor(depth)
            if not is_written and terms:
                self.refuse_adjacent_numbers(terms[-1], factor[0], end, following)
            terms += factor
            if divisor:
                above, below = self.text[start : divisor[0]], self.text[divisor[1] : end]
                self.refuse_factor_after_divisor(above.strip(), below, following)

    def refuse_factor_after_divisor(self, above: str, below: str, start: int) -> NoReturn:
        """People mean both things by "J/kg K"."""
        last = self.text[start : self.position]
        if_below, if_above = f"{above or 1}/({below} {last})", f"{above} {last}/{below}".strip()
        question = f"is {quoted(last)} above or below the line?"
        self.fail(f"{question} Write {quoted(if_below)} or {quoted(if_above)}", start)

    def divisor(self, depth: int, after: list[Term]) -> list[Term]:
        """In "L/100 km" the number and its unit are one divisor. In "1/2 m" they may not be."""
        start, terms = self.position, self.factor(depth)
        follows_a_word = after and not after[-1].number
        if not follows_a_word or not _NUMBER.fullmatch(self.text, start, self.position):
            return terms
        word = _SPACED_WORD.match(self.text, self.position)
        if word and word[1] not in RESERVED_WORDS:
            self.style_faults.append("a divisor with a number needs parentheses")
            self.take(_SPACES)
            terms += self.factor(depth)
        return terms

    def refuse_adjacent_numbers(self, first: Term, second: Term, end: int, start: int) -> None:
        """Neither "3 1/2" nor "12 30" is a product, though "2 10^3" and "3 1/s" are."""
        is_first_bare = _NUMBER.fullmatch(self.text, first.position, end)
        is_second_bare = _NUMBER.fullmatch(self.text, start, self.position)
        if is_first_bare and is_second_bare and not _RECIPROCAL.match(self.text, start):
            self.fail(
                f"{first.text} and {second.text} stand side by side; write one number, "
                'or put "*" between them for a product',
                start,
            )

    def product_sign(self, touching: bool) -> bool:
        """Takes the sign between two factors, and tells whether there was one."""
        if sign := self.take(_PRODUCT_SIGN):
            if sign[0] not in _RAISED_DOTS:
                self.style_faults.append("a product is written with a space or a raised dot")
            self.take(_SPACES)
        elif touching and _WORD.fullmatch(self.text[self.position - 1]) and self.take(_WORD):
            self.fail("put a space between two units")
        return bool(sign)

    def factor(self, depth: int) -> list[Term]:
        before = self.take(_POWER_BEFORE)
        terms = self.atom(depth)
        if before:
            return self.raised(terms, self.power_word(before[1]))
        if after := self.take(_POWER_AFTER):
            return self.raised(terms, self.power_word(after[1]))
        exponent = self.exponent(after_number=len(terms) == 1 and terms[0].number is not None)
        return terms if exponent is None else self.raised(terms, exponent)

    def power_word(self, word: str) -> int:
        self.style_faults.append(f'"{word}" stands for an exponent')
        return _POWER_WORDS[word]

    def atom(self, depth: int) -> list[Term]:
        start = self.position
        if self.text.startswith("(", start):
            if depth == MAX_DEPTH:
                self.fail(f"parentheses nest deeper than {MAX_DEPTH} levels")
            self.position += 1
            terms = self.quotient(depth + 1)
            if self.position == len(self.text):
                self.fail('this "(" is never closed', start)
            self.position += 1
            return terms
        if number := self.take(_NUMBER):
            text = re.sub(GAP, "", number[0]).translate(TO_ASCII)
            return [Term(text, start, number=self.scale(number))]
        if word := self.take(_WORD):
            text = normal_word(word[0])
            if text in ("pi", "π"):
                return [Term("pi", start, number=PI)]
            return [Term(self.phrase(text), start)]
        character = self.text[start : start + 1]
        self.fail(f"expected a unit, found {quoted(character) if character else 'the end'}")

    def phrase(self, text: str) -> str:
        """Takes the further words that make one name with this one, as in "nautical mile"."""
        while following := _NEXT_WORD.match(self.text, self.position):
            longer = f"{text}_{normal_word(following[1])}"
            if not self.is_phrase(longer):
                break
            text, self.position = longer, following.end()
        return text

    def scale(self, number: re.Match[str]) -> Scale:
        whole, decimals, exponent = (re.sub(GAP, "", part) for part in number.groups(""))
        digits = (whole + decimals).lstrip("0")
        significant = digits.rstrip("0")
        if not significant:
            self.fail("a unit cannot be zero", number.start())
        if len(significant) > MAX_DIGITS:
            self.fail(f"a number has more than {MAX_DIGITS} significant digits", number.start())
        tens = self.within_limit(int(exponent.translate(TO_ASCII) or 0))
        tens += len(digits) - len(significant) - len(decimals)
        return Scale.of(int(significant)) * TEN**tens

    def exponent(self, after_number: bool) -> Exponent | None:
        if self.take(_POWER_SIGN):
            return self.written_exponent()
        match = self.take(_SUPERSCRIPT) or (None if after_number else self.take(_ATTACHED_EXPONENT))
        return int(match[0].translate(TO_ASCII)) if match else None

    def written_exponent(self) -> Exponent:
        start = self.position
        if match := self.take(_BRACKETED_EXPONENT):
            if match[2] and not int(match[2]):
                self.fail("the exponent divides by zero", start)
            return tidy(Fraction(match[1].translate(TO_ASCII)) / int(match[2] or 1))
        match = self.take(_BARE_EXPONENT)
        if not match:
            self.fail("expected an exponent such as 2, -1, 0.5 or (1/2)")
        if match[2]:
            self.fail(
                f"is {match[2][1:]} part of the exponent or a divisor? Write "
                f'"^({match[0]})" or "^({match[1]}){match[2]}"',
                start,
            )
        return tidy(Fraction(match[1].translate(TO_ASCII)))

    def within_limit(self, exponent: Exponent) -> Exponent:
        if self.limited and is_too_large(exponent):
            self.fail(f"an exponent's numerator or denominator passes {MAX_EXPONENT}", 0)
        return exponent

    def raised(self, terms: list[Term], exponent: Exponent) -> list[Term]:
        return [
            replace(term, exponent=self.within_limit(tidy(term.exponent * exponent)))
            for term in terms
        ]
