"""Finds the unit and the prefix that one word stands for."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

from measurand._catalogue.definitions import Definition, Prefix, load_data, prefixes
from measurand._notation.characters import normal_word

_CONTRACTIONS = {"kilohm": "kiloohm", "megohm": "megaohm", "kilohms": "kiloohms"}


class Spelling(Enum):
    SYMBOL = auto()
    INFORMAL = auto()
    NAME = auto()
    PLURAL = auto()


@dataclass(frozen=True, slots=True)
class Word:
    """A unit as one word writes it, perhaps with a prefix."""

    definition: Definition
    spelling: Spelling
    prefix: Prefix | None = None

    @property
    def symbol(self) -> str:
        if not self.prefix:
            return self.definition.symbol
        return self.prefix.symbol + (self.definition.prefixed_as or self.definition.symbol)

    @property
    def printed(self) -> str:
        definition = self.definition
        if not self.prefix:
            return definition.printed or definition.symbol
        # The signs for degree, minute and second of arc take no prefix in front.
        lettered = definition.printed if definition.printed.isalpha() else definition.symbol
        return self.prefix.printed + (definition.prefixed_as or lettered)


class Vocabulary:
    def __init__(self, definitions: Iterable[Definition]) -> None:
        self.symbols: dict[str, Word] = {}
        self.names: dict[str, Word] = {}
        self.ambiguous: dict[str, list[str]] = load_data("refused")["ambiguous"]
        self.prefix_symbols = {
            symbol: prefix for prefix in prefixes() for symbol in (prefix.symbol, prefix.printed)
        }
        self.prefix_names = {name: prefix for prefix in prefixes() for name in prefix.names}
        self._after_prefix: dict[str, Word] = {}
        for definition in definitions:
            self._add(definition)

    def add_unless_taken(self, definition: Definition) -> bool:
        """Adds it if none of its spellings has a meaning yet, and tells whether it did."""
        spellings = Vocabulary([definition])
        is_free = not any(map(self.find, (*spellings.symbols, *spellings.names)))
        if is_free:
            self._add(definition)
        return is_free

    def _add(self, definition: Definition) -> None:
        proper = Spelling.INFORMAL if definition.abbreviation else Spelling.SYMBOL
        for symbol in (
            definition.symbol,
            normal_word(definition.printed or definition.symbol),
            *definition.also,
        ):
            self.symbols.setdefault(symbol, Word(definition, proper))
        for symbol in definition.informal:
            self.symbols[symbol] = Word(definition, Spelling.INFORMAL)
        if definition.prefixed_as:
            self._after_prefix[definition.prefixed_as] = Word(definition, Spelling.SYMBOL)
        for name in definition.names:
            self.names[name] = Word(definition, Spelling.NAME)
        for plural in (*(f"{name}s" for name in definition.names), *definition.plurals):
            self.names.setdefault(plural, Word(definition, Spelling.PLURAL))

    def find(self, text: str) -> Word | None:
        """A whole symbol wins over a name, and both over a prefix with a symbol or a name."""
        if text in self.symbols:
            return self.symbols[text]
        if text in self.ambiguous:
            return None
        if text.lower() in self.names:
            return self.names[text.lower()]
        for word in self.prefixed_readings(text):
            if word.prefix and word.definition.takes(word.prefix):
                return word
        return None

    def prefixed_readings(self, text: str) -> list[Word]:
        """Each way to split the text into a prefix and a unit, whether allowed or not."""
        readings = []
        for length in (2, 1):
            prefix, rest = self.prefix_symbols.get(text[:length]), text[length:]
            if prefix and (word := self._after_prefix.get(rest) or self.symbols.get(rest)):
                readings.append(replace(word, prefix=prefix))
        name = _CONTRACTIONS.get(text.lower(), text.lower())
        for length in range(3, 7):
            prefix = self.prefix_names.get(name[:length])
            if prefix and (word := self.names.get(name[length:])):
                readings.append(replace(word, prefix=prefix))
        return readings

    def degree_readings(self, phrase: str) -> list[str] | None:
        """The two meanings of "deg C" and its like."""
        first, _, letter = phrase.rpartition("_")
        word = self.find(first) if first else None
        if not word or word.symbol != "deg":
            return None
        after_degree: dict[str, list[str]] = load_data("refused")["after_degree"]
        return after_degree.get(letter)

    def is_phrase(self, phrase: str) -> bool:
        """Whether these words, joined by "_", are all or the start of one unit's name."""
        return (
            phrase in self.symbols
            or phrase.lower() in self.names
            or self.degree_readings(phrase) is not None
            or (len(phrase) > 8 and phrase.lower() in self._starts_of_names)
        )

    @cached_property
    def _starts_of_names(self) -> set[str]:
        return {name[:end] for name in self.names for end, mark in enumerate(name) if mark == "_"}

    @cached_property
    def words_in_names(self) -> set[str]:
        return {word for name in self.names for word in name.split("_")}
