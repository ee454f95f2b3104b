"""Reads a unit as people write it in prose, by respelling it for the strict parser."""

import re
from collections.abc import Mapping
from functools import lru_cache

from measurand._algebra.kinds import Kind
from measurand._algebra.unit import ONE, Unit
from measurand._catalogue.catalogue import Catalogue
from measurand._notation.characters import WORD
from measurand._notation.parser import RESERVED_WORDS
from measurand._scan.evidence.habits import habits, words
from measurand._scan.evidence.statement import Claim

_Rewrites = list[tuple[re.Pattern[str], str]]


def _compiled(*pairs: tuple[str, str]) -> _Rewrites:
    return [(re.compile(pattern), replacement) for pattern, replacement in pairs]


# Without these, it is still the author's own spelling.
_MARKUP = _compiled(
    (r"(?<=\w)\s+\([-\d.]+ [^()]*\)$", ""),  # "K (10 °C)"
    (r"(?:\\? )?:sup:`([^`]*)`", r"^\1"),
    (r":math:|[`$]|\\\\?(?:mathrm|text|rm|left|right)\b", ""),
    (r"^\s*(?:units?\s*[:=]|in\s+(?!Hg|H2O))", ""),
    (
        r"\\\\?frac\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}\{((?:[^{}]|\{[^{}]*\})*)\}",
        r"(\1)/(\2)",
    ),
    (r"\^\{?\\\\?circ\}?\s*", "°"),
    (r"\\\\?(?:cdot|times|[,;! ])", " "),
    *[(r"(?<!\^)\{([^{}]*)\}", r"\1")] * 2,
)
_REWRITES = _compiled(
    (r"(?i)\b(?:decimal|angular)\s+(?=deg)|\s+(?:of\s+)?(?:dry\s+air|water)\b", ""),
    (r"(?i)(?:\bdeg(?:rees?|s)?\.?|°)[\s_-]*(?-i:([CFKR]))\b", r"deg\1"),
    (r"(?i)^(degrees?)\s+(?:north|east|south|west|(?:counter-?)?clockwise).*", r"\1"),
    (r"(?<=/)\(?mK\b\)?", "(m K)"),  # below the line it is no millikelvin
    (r"\s+(?:AGL|A?MSL|ASL|RMS|rms)\b", ""),
    (r"(?<=\w) x (?=\w)", " "),
    (r"\bin\.?\s+Hg\b", "inHg"),
    # To those who write J/kg K, all that follows the solidus is below the line.
    (r"^([^/()]+)/([^/()]+)$", r"\1/(\2)"),
)
_WORD = re.compile(WORD)
_LONG_WORD = re.compile(r"\b[a-z]{4,}\b")
_NUMBER_ALONE = re.compile(
    r"[A-Za-z]\d\d|(?<![\w^.{(⁻-])(?<!\*\*)(?<![\^(]\d/)(?!1\s*/[\s(]*[^\d\s(])\d|^\(\d"
)
_ACRONYM = re.compile(
    "[CEFPQRYZ][A-Z]|(?![KMG]VA$|[KMG]WH$|RPM$|PSI$|MPH$)[A-Z]{3,}"
)  # likelier than petavolts
_MAX_LENGTH = 90


@lru_cache(maxsize=4)  # a description is asked about once for each unit in it
def words_of(text: str) -> frozenset[str]:
    return frozenset(re.findall("[a-z]+", text.lower()))


def _rewritten(text: str, rewrites: _Rewrites) -> str:
    for pattern, replacement in rewrites:
        text = pattern.sub(replacement, text).strip()
    return text


class Spellings:
    """`local` has the symbols that mean something else here, as "nm" does at sea."""

    def __init__(self, catalogue: Catalogue, local: Mapping[str, str] | None = None) -> None:
        self._local = local or {}
        self.catalogue = catalogue
        self._own = {definition.symbol for definition in catalogue.own}
        self._is_prose = lru_cache(maxsize=8192)(self._is_no_unit)
        self._read = lru_cache(maxsize=8192)(self._claim)

    def read(self, text: str, description: str = "", *, is_bracketed: bool = False) -> Claim | None:
        """`description` is the text around it, which tells coulombs from degrees Celsius."""
        text = text.strip().rstrip(".").strip()
        if not text or len(text) > _MAX_LENGTH:
            return None
        if text.lower().removeprefix(":math:").strip("`$") in words("plain"):
            return Claim(ONE) if is_bracketed or text.lower().endswith(("less", "al")) else None
        if not is_bracketed and (text in words("brackets_only") or _ACRONYM.fullmatch(text)):
            return None
        if not self._read(text, ()) and "nm" not in text:
            return None
        around = words_of(description)
        settled = tuple(
            name for name in habits()["doubtful"] if around & words("doubtful", name, "words")
        )
        claim = self._read(text, settled)
        if claim and claim.unit.origin and around & words("words", "difference"):
            return claim.as_difference
        is_temperature = claim and claim.unit.scale.pi_exponent and "temperature" in around
        return None if is_temperature else claim  # "in degrees" does not say which

    def _claim(self, text: str, settled: tuple[str, ...]) -> Claim | None:
        spelling = text = _rewritten(text, _MARKUP)
        text = _rewritten(text, _REWRITES)
        if any(map(self._is_prose, _LONG_WORD.findall(text))):
            return None
        if _NUMBER_ALONE.search(text) or not _WORD.search(text):
            return None
        symbols = _WORD.sub(lambda word: self._word(word[0], settled), text)
        reading = self.catalogue.try_read(symbols)
        if reading is None:
            return None
        unit = reading.unit
        is_radians = unit == ONE and Kind.ANGULAR_VELOCITY in dict(reading.marks)
        # Few authors keep hertz and radians per second apart, so no kind is held against them.
        unit = Unit(unit.dimension, unit.scale, None, unit.origin)
        return Claim(unit, is_radians=is_radians, spelling=spelling, symbols=symbols)

    def _is_no_unit(self, word: str) -> bool:
        """Most text is no unit, and this tells that sooner than the parser does."""
        vocabulary = self.catalogue.vocabulary
        is_part = word in RESERVED_WORDS or word in vocabulary.words_in_names
        return not is_part and not vocabulary.find(self._word(word, ()))

    def _word(self, word: str, settled: tuple[str, ...]) -> str:
        if word in self._own:
            return word
        if word in self._local and word not in settled:
            return self._local[word]
        if entry := habits()["doubtful"].get(word):
            meaning: str = entry["then" if word in settled else "else"]
            return meaning or "?"
        if word in words("never"):
            return "?"
        word = str(habits()["respelled"].get(word, word))
        find = self.catalogue.vocabulary.find
        is_acronym = word.isupper() and len(word) > 2
        if find(word) or is_acronym or len(word) > 5 or (word.islower() and len(word) > 3):
            return word
        for cut in reversed(range(1, len(word))):  # Wm⁻², whose exponent is the second symbol's
            parts = (word[:cut], word[cut:])
            if (
                all(find(part) and part not in words("never") for part in parts)
                and word[0].isupper()
            ):
                return " ".join(parts)
        return word
