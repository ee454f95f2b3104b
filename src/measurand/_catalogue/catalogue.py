"""Turns unit strings into units, with the built-in definitions and a project's own."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, lru_cache

from measurand._algebra import powers
from measurand._algebra.kinds import Kind
from measurand._algebra.powers import MAX_EXPONENT, Powers, is_too_large
from measurand._algebra.scale import UNSCALED
from measurand._algebra.unit import ONE, Offset, Reference, Unit
from measurand._catalogue.definitions import Definition, built_in
from measurand._catalogue.suggestions import why_unknown
from measurand._catalogue.vocabulary import Vocabulary, Word
from measurand._errors import UnitError
from measurand._notation.characters import DIGITS, GAP, quoted
from measurand._notation.parser import MAX_LENGTH, Term, parse, refuse

DIFFERENCE = "difference"
DECIBELS_PER_DECADE = {"power": 10, "amplitude": 20}
MAX_FACTORS = 500  # base units and primes in one unit; with no limit, a chain takes quadratic time
_PRODUCT_SIGN = re.compile(r"[*·⋅∙•×(]")
_MIXED_UNITS = "mixed units are a sum; write it as one number"
_ZERO = re.compile(rf"\s*([-+]?{DIGITS}(?:[eE][-+]?[0-9]{{1,3}})?)\s*([^\s\d].*)", re.DOTALL)

_Words = tuple[tuple[Term, Word | None], ...]  # each term with its meaning; None beside a number


@dataclass(frozen=True, slots=True)
class Reading:
    """A unit string and what it means."""

    text: str
    unit: Unit
    marks: Powers[str] = ()  # the kinds written in it: Hz/V has no kind, but is marked "frequency"
    words: _Words = ()
    style_faults: tuple[str, ...] = ()


class _NotYetDefined(Exception):
    def __init__(self, definition: Definition) -> None:
        self.definition = definition


class Catalogue:
    """The built-in units, and the project's `own`. `read` gives the meaning of a unit string."""

    def __init__(self, own: Iterable[Definition] = ()) -> None:
        self.own = tuple(own)
        original = [definition for definition in built_in() if not definition.added]
        self.vocabulary = Vocabulary((*original, *self.own))
        # A project's file may be older than a unit, and must go on meaning what it meant.
        usable = [
            definition
            for definition in built_in()
            if not definition.added or self.vocabulary.add_unless_taken(definition)
        ]
        self.definitions = (*usable, *self.own)
        self.read = lru_cache(maxsize=4096)(self._read)
        self._meanings: dict[str, Reading] = {}
        self._undefined = {definition.symbol for definition in self.own}
        self._define_own()

    @cached_property
    def points(self) -> dict[Powers[str], list[Unit]]:
        """The scales with an offset, and the levels with a reference, by their dimension."""
        points: dict[Powers[str], list[Unit]] = {}
        for definition in self.definitions:
            if definition.zero or definition.reference:
                unit = self.meaning(definition).unit
                points.setdefault(unit.dimension, []).append(unit)
        return points

    def try_read(self, text: str) -> Reading | None:
        """As `read`, but gives None for what is no unit, with no search for what was meant."""
        try:
            terms = parse(text, self.vocabulary.is_phrase).terms
            is_known = all(term.number or self.vocabulary.find(term.text) for term in terms)
            return self.read(text) if is_known else None
        except UnitError:
            return None

    def read_name(self, name: str) -> Unit:
        """Read a canonical name, which may outgrow the limits on what people write."""
        try:
            return self.read(name).unit
        except UnitError:
            return self._read(name, limited=False).unit

    def _read(self, text: str, limited: bool = True) -> Reading:
        expression = parse(text, self.vocabulary.is_phrase, limited=limited)
        words = tuple((term, self._word(text, term)) for term in expression.terms)
        unit, marks = self._product(words)
        if limited:
            _check_limits(text, unit)
        self._refuse_mixed_units(text, words)
        if kind := _kind_of(marks):
            unit = unit.with_kind(kind)
        if origin := self._origin(text, words):
            unit = unit.with_origin(origin)
        return Reading(text, unit, marks, words, expression.style_faults)

    def _product(self, words: _Words) -> tuple[Unit, Powers[str]]:
        """The unit that the terms multiply to, and the marks that they carry."""
        unit = ONE
        marks: Powers[str] = ()
        for term, word in words:
            if word:
                meaning = self.meaning(word.definition)
                factor = meaning.unit
                if word.prefix:
                    factor *= Unit(scale=word.prefix.scale)
                marks = powers.multiply(marks, powers.power(meaning.marks, term.exponent))
            else:
                factor = Unit(scale=term.number or UNSCALED)
            unit *= factor**term.exponent
        return unit, marks

    def _word(self, text: str, term: Term) -> Word | None:
        if term.number:
            return None
        word = self.vocabulary.find(term.text)
        if not word:
            refuse(text, term.position, why_unknown(term.text, self.vocabulary))
        return word

    def _refuse_mixed_units(self, text: str, words: _Words) -> None:
        """Refuses "5 ft 11 in", which is a sum, and never 55 ft in."""
        for start in range(len(words) - 3):
            match words[start : start + 4]:
                case (_, None), (first, Word() as unit), (number, None), (last, Word() as other):
                    is_spaced = not _PRODUCT_SIGN.search(text, first.position, number.position)
                    is_alike = self._dimension(unit) == self._dimension(other)
                    if is_spaced and is_alike and first.exponent == last.exponent == 1:
                        refuse(text, number.position, _MIXED_UNITS)

    def _dimension(self, word: Word) -> Powers[str]:
        return self.meaning(word.definition).unit.dimension

    def _origin(self, text: str, words: _Words) -> Offset | Reference | None:
        """The origin, if the text is one scale alone. In a compound a scale is a difference."""
        units = [(term, word) for term, word in words if word]
        for term, word in units:
            origin = self.meaning(word.definition).unit.origin
            if origin and len(units) == 1 and term.exponent == 1:
                if word.prefix or _has_number(words):
                    symbol = word.definition.symbol
                    refuse(text, 0, f'"{symbol}" has an offset and cannot be scaled')
                return origin
            if isinstance(origin, Reference):
                reason = f'the level "{word.symbol}" cannot enter a compound'
                refuse(text, term.position, f'{reason}; a change in it is "dB"')
        return None

    def meaning(self, definition: Definition) -> Reading:
        """What it defines. A built-in one is worked out on first use, to keep the start quick."""
        if definition.symbol not in self._meanings:
            if definition.symbol in self._undefined:
                raise _NotYetDefined(definition)
            self._meanings[definition.symbol] = self._define(definition)
        return self._meanings[definition.symbol]

    def _define_own(self) -> None:
        """Works out all of the project's definitions, in any order, so that a fault shows now."""
        waiting: dict[str, Definition] = {}  # a stack, in which a cycle is found at once
        for definition in self.own:
            if definition.symbol in self._undefined:
                waiting[definition.symbol] = definition
            while waiting:
                symbol, current = waiting.popitem()
                try:
                    self._meanings[symbol] = self._define(current)
                except _NotYetDefined as missing:
                    waiting[symbol] = current
                    _refuse_cycle(waiting, missing.definition)
                    waiting[missing.definition.symbol] = missing.definition
                except UnitError as error:
                    raise UnitError(f"{current.source}: {error}") from None
                else:
                    self._undefined.remove(symbol)

    def _define(self, definition: Definition) -> Reading:
        if definition.base:
            return Reading(definition.symbol, Unit.base(definition.base))
        reading = self.read(definition.equals)
        unit = reading.unit
        if definition.zero:
            unit = unit.with_origin(self._offset(definition.zero, unit))
        if definition.reference:
            reference = self.read(definition.reference).unit
            unit = unit.with_origin(Reference(reference, DECIBELS_PER_DECADE[definition.of]))
        marks = ((definition.mark, 1),) if definition.mark else reading.marks
        return Reading(definition.symbol, unit, marks)

    def _offset(self, zero: str, step: Unit) -> Offset:
        match = _ZERO.fullmatch(zero.replace("−", "-"))
        if not match or len(zero) > MAX_LENGTH:
            raise UnitError(f'the zero {quoted(zero)} is not a number and a unit, like "1 atm"')
        unit = self.read(match[4]).unit
        if unit.dimension != step.dimension or isinstance(unit.origin, Reference):
            raise UnitError(f"the zero {quoted(zero)} does not convert to the scale's unit")
        ratio = (unit.scale / step.scale).as_fraction()
        if ratio is None:
            raise UnitError(f"the zero {quoted(zero)} is not a rational multiple of the unit")
        steps = Fraction(re.sub(GAP, "", match[1]))
        if unit.origin:
            steps += unit.origin.steps
        return Offset(steps * ratio)


def _check_limits(text: str, unit: Unit) -> None:
    if any(is_too_large(exponent) for _, exponent in unit.dimension):
        refuse(text, 0, f"an exponent's numerator or denominator passes {MAX_EXPONENT}")
    if len(unit.dimension) + len(unit.scale.factors) > MAX_FACTORS:
        refuse(text, 0, f"it has more than {MAX_FACTORS} different base units and prime factors")


def _kind_of(marks: Powers[str]) -> Kind | None:
    """The kind, if the text is written with exactly one, to the first power."""
    if len(marks) != 1:
        return None
    mark, exponent = marks[0]
    return Kind(mark) if exponent == 1 and mark != DIFFERENCE else None


def _has_number(words: _Words) -> bool:
    return any(term.number not in (None, UNSCALED) for term, _ in words)


def _refuse_cycle(waiting: dict[str, Definition], needed: Definition) -> None:
    if needed.symbol in waiting:
        cycle = [*waiting, needed.symbol][list(waiting).index(needed.symbol) :]
        shown = " -> ".join(cycle if len(cycle) < 12 else [*cycle[:5], "...", *cycle[-5:]])
        raise UnitError(f"{needed.source}: the definitions form a cycle: {shown}") from None


@cache
def built_in_catalogue() -> Catalogue:
    return Catalogue()
