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
_ZERO = re.compile(rf"\s*([-+]?{DIGITS}(?:[eE][-+]?[0-9]{{1,3}})?)\s*([^\s\d].*)", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Reading:
    """A unit string and what it means."""

    text: str
    unit: Unit
    marks: Powers[str] = ()  # the kinds written in it: Hz/V has no kind, but is marked "frequency"
    words: tuple[tuple[Term, Word | None], ...] = ()  # None beside a number
    style_faults: tuple[str, ...] = ()


class _NotYetDefined(Exception):
    def __init__(self, definition: Definition) -> None:
        self.definition = definition


class Catalogue:
    def __init__(self, own: Iterable[Definition] = ()) -> None:
        self.own = tuple(own)
        self.vocabulary = Vocabulary((*(item for item in built_in() if not item.added), *self.own))
        # A project's file may be older than a unit, and must go on meaning what it meant.
        added = [
            item for item in built_in() if item.added and self.vocabulary.add_unless_taken(item)
        ]
        self.definitions = (
            *(item for item in built_in() if not item.added or item in added),
            *self.own,
        )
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
        """For text that is mostly no unit, and so is not worth a search for what was meant."""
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
        unit = ONE
        marks: Powers[str] = ()
        for term, word in words:
            factor = Unit(scale=term.number or UNSCALED)
            if word:
                meaning = self.meaning(word.definition)
                factor = (
                    meaning.unit * Unit(scale=word.prefix.scale) if word.prefix else meaning.unit
                )
                marks = powers.multiply(marks, powers.power(meaning.marks, term.exponent))
            unit *= factor**term.exponent
        if limited and any(is_too_large(exponent) for _, exponent in unit.dimension):
            refuse(text, 0, f"an exponent's numerator or denominator passes {MAX_EXPONENT}")
        if limited and len(unit.dimension) + len(unit.scale.factors) > MAX_FACTORS:
            refuse(
                text, 0, f"it has more than {MAX_FACTORS} different base units and prime factors"
            )
        self._refuse_mixed_units(text, words)
        if len(marks) == 1 and marks[0][1] == 1 and marks[0][0] != DIFFERENCE:
            unit = unit.with_kind(Kind(marks[0][0]))
        if origin := self._origin(text, words):
            unit = unit.with_origin(origin)
        return Reading(text, unit, marks, words, expression.style_faults)

    def _word(self, text: str, term: Term) -> Word | None:
        if term.number:
            return None
        word = self.vocabulary.find(term.text)
        if not word:
            refuse(text, term.position, why_unknown(term.text, self.vocabulary))
        return word

    def _refuse_mixed_units(self, text: str, words: tuple[tuple[Term, Word | None], ...]) -> None:
        """ "5 ft 11 in" is a sum, and never 55 ft in."""
        for (_, one), (first, a), (second, other), (last, b) in zip(
            *(words[n:] for n in range(4)), strict=False
        ):
            if a and b and not one and not other and first.exponent == last.exponent == 1:
                is_spaced = not re.search(r"[*·⋅∙•×(]", text[first.position : second.position])
                dimensions = {self.meaning(word.definition).unit.dimension for word in (a, b)}
                if is_spaced and len(dimensions) == 1:
                    refuse(text, second.position, "mixed units are a sum; write it as one number")

    def _origin(
        self, text: str, words: tuple[tuple[Term, Word | None], ...]
    ) -> Offset | Reference | None:
        """A scale alone is a point on it. In a compound it is a difference."""
        units = [(term, word) for term, word in words if word]
        for term, word in units:
            origin = self.meaning(word.definition).unit.origin
            alone = len(units) == 1 and term.exponent == 1
            scaled = word.prefix or any(other.number not in (None, UNSCALED) for other, _ in words)
            if origin and alone and scaled:
                refuse(text, 0, f'"{word.definition.symbol}" has an offset and cannot be scaled')
            if origin and alone:
                return origin
            if isinstance(origin, Reference):
                reason = (
                    f'the level "{word.symbol}" cannot enter a compound; a change in it is "dB"'
                )
                refuse(text, term.position, reason)
        return None

    def meaning(self, definition: Definition) -> Reading:
        """Built-in definitions are worked out on first use, so that one conversion pays for few."""
        if definition.symbol not in self._meanings:
            if definition.symbol in self._undefined:
                raise _NotYetDefined(definition)
            self._meanings[definition.symbol] = self._define(definition)
        return self._meanings[definition.symbol]

    def _define_own(self) -> None:
        """All at once, so that a fault shows on loading. They may come in any order."""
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
        found = _ZERO.fullmatch(zero.replace("−", "-"))
        if not found or len(zero) > MAX_LENGTH:
            raise UnitError(f'the zero {quoted(zero)} is not a number and a unit, like "1 atm"')
        unit = self.read(found[4]).unit
        if unit.dimension != step.dimension or isinstance(unit.origin, Reference):
            raise UnitError(f"the zero {quoted(zero)} does not convert to the scale's unit")
        ratio = (unit.scale / step.scale).as_fraction()
        if ratio is None:
            raise UnitError(f"the zero {quoted(zero)} is not a rational multiple of the unit")
        return Offset(
            (Fraction(re.sub(GAP, "", found[1])) + (unit.origin.steps if unit.origin else 0))
            * ratio
        )


def _refuse_cycle(waiting: dict[str, Definition], needed: Definition) -> None:
    if needed.symbol in waiting:
        cycle = [*waiting, needed.symbol][list(waiting).index(needed.symbol) :]
        shown = " -> ".join(cycle if len(cycle) < 12 else [*cycle[:5], "...", *cycle[-5:]])
        raise UnitError(f"{needed.source}: the definitions form a cycle: {shown}") from None


@cache
def built_in_catalogue() -> Catalogue:
    return Catalogue()
