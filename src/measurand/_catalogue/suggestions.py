"""Says why a word is not a unit, and what was probably meant."""

import difflib
from collections.abc import Iterable

from measurand._catalogue.definitions import load_data
from measurand._catalogue.vocabulary import Vocabulary
from measurand._notation.characters import quoted

_MAX_SUGGESTIONS = 3


def why_unknown(text: str, vocabulary: Vocabulary) -> str:
    if readings := vocabulary.ambiguous.get(text) or vocabulary.degree_readings(text):
        choices = (reading.partition(" (") for reading in readings)
        listed = " or ".join(f'"{write}" ({meaning}' for write, _, meaning in choices)
        return f"{quoted(text.replace('_', ' '))} has more than one meaning; write {listed}"
    if unit := load_data("refused")["gauges"].get(text):
        return (
            "the zero of a gauge pressure is the local air pressure; define it under [scales] "
            f'in your units file: {text} = {{ unit = "{unit}", zero = "101325 Pa" }}'
        )
    if text in vocabulary.prefix_symbols or text.lower() in vocabulary.prefix_names:
        return f"{quoted(text)} is a prefix, and a prefix cannot stand alone"
    return _with_guesses(text, vocabulary)


def _with_guesses(text: str, vocabulary: Vocabulary) -> str:
    guesses = _same_but_for_case(text, vocabulary) or _run_together(text, vocabulary)
    reason = _misused_prefix(text, vocabulary)
    if not guesses and not reason:
        known = [*vocabulary.names, *vocabulary.symbols]
        guesses = difflib.get_close_matches(text, known, _MAX_SUGGESTIONS, cutoff=0.75)
    return (reason or f"{quoted(text)} is not a known unit") + _did_you_mean(guesses)


def _did_you_mean(guesses: Iterable[str]) -> str:
    listed = " or ".join(map(quoted, list(guesses)[:_MAX_SUGGESTIONS]))
    return f"; did you mean {listed}?" if listed else ""


def _misused_prefix(text: str, vocabulary: Vocabulary) -> str | None:
    for word in vocabulary.prefixed_readings(text):
        if word.definition.symbol == "kg":
            return 'a prefix goes on "g", never on "kg"'
        which = "that prefix" if word.definition.prefixes else "a prefix"
        return f'"{word.definition.symbol}" does not take {which}'
    for prefix in (*vocabulary.prefix_symbols, *vocabulary.prefix_names):
        rest = vocabulary.find(text[len(prefix) :]) if text.startswith(prefix) else None
        if rest and rest.prefix:
            return f"{quoted(text)} has two prefixes, and a unit takes one prefix at most"
    return None


def _same_but_for_case(text: str, vocabulary: Vocabulary) -> list[str]:
    lower = text.lower()
    spellings = [symbol for symbol in vocabulary.symbols if symbol.lower() == lower]
    spellings += [
        prefix + symbol
        for prefix in vocabulary.prefix_symbols
        if lower.startswith(prefix.lower())
        for symbol in (*vocabulary.symbols, "B")
        if (prefix + symbol).lower() == lower
    ]
    known = [spelling for spelling in dict.fromkeys(spellings) if vocabulary.find(spelling)]
    return sorted(known, key=lambda spelling: sum(map(str.__ne__, spelling, text)))


def _run_together(text: str, vocabulary: Vocabulary) -> list[str]:
    """Guesses for a plural symbol (kgs), or for two symbols with no space between them (kNm)."""
    guesses = []
    for cut in range(min(len(text), 5) - 1, 0, -1):
        first, second = text[:cut], text[cut:]
        if not (vocabulary.find(first) and second in vocabulary.symbols and len(second) < 3):
            continue
        if second == "s" and first.islower():
            guesses.append(first)
        if guesses or not text.islower():
            guesses.append(f"{first} {second}")
    return guesses
