"""Reads a unit as people write it in prose, by respelling it for the strict parser."""

import re
from collections.abc import Mapping
from functools import lru_cache

from measurand._algebra.kinds import Kind
from measurand._algebra.unit import ONE
from measurand._catalogue.catalogue import Catalogue
from measurand._notation.characters import WORD
from measurand._notation.parser import RESERVED_WORDS
from measurand._scan.evidence.habits import habits, words
from measurand._scan.evidence.statement import Claim

_Rewrites = list[tuple[re.Pattern[str], str]]
_BRACES = (r"(?<!\^)\{([^{}]*)\}", r"\1")


def _compiled(*pairs: tuple[str, str]) -> _Rewrites:
    return [(re.compile(pattern), replacement) for pattern, replacement in pairs]


# What is left after these is the author's own spelling, which reports quote.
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
    _BRACES,
    _BRACES,  # again, for braces within braces
)
# These bring it nearer to what the strict parser reads.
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
# "PV" is more likely an acronym than petavolts.
_ACRONYM = re.compile("[CEFPQRYZ][A-Z]|(?![KMG]VA$|[KMG]WH$|RPM$|PSI$|MPH$)[A-Z]{3,}")
_UNREADABLE = "?"  # stands for a word that must not be read as a unit
_MAX_LENGTH = 90


@lru_cache(maxsize=4)  # a description is asked about once for each unit in it
def words_of(text: str) -> frozenset[str]:
    return frozenset(re.findall("[a-z]+", text.lower()))


def _rewritten(text: str, rewrites: _Rewrites) -> str:
    for pattern, replacement in rewrites:
        text = pattern.sub(replacement, text).strip()
    return text


class Spellings:
    """Reads units. `local` has the symbols that mean something else here, as "nm" does at sea."""

    def __init__(self, catalogue: Catalogue, local: Mapping[str, str] | None = None) -> None:
        self._local = local or {}
        self.catalogue = catalogue
        self._project_symbols = {definition.symbol for definition in catalogue.own}
        self._is_prose = lru_cache(maxsize=8192)(self._is_no_unit)
        self._read = lru_cache(maxsize=8192)(self._claim)

    def read(self, text: str, description: str = "", *, is_bracketed: bool = False) -> Claim | None:
        """The unit that the whole text is.

        `description` is the text around it, which tells coulombs from degrees Celsius. With
        `is_bracketed` a unit is expected here, so that words such as "min" and "A" count too.
        """
        text = text.strip().rstrip(".").strip()
        if not text or len(text) > _MAX_LENGTH:
            return None
        if text.lower().removeprefix(":math:").strip("`$") in words("plain"):
            return Claim(ONE) if is_bracketed or text.lower().endswith(("less", "al")) else None
        if not is_bracketed and (text in words("brackets_only") or _ACRONYM.fullmatch(text)):
            return None
        if not self._read(text, ()) and "nm" not in text:  # only "nm" needs a description
            return None
        return self._as_described(text, words_of(description))

    def _as_described(self, text: str, around: frozenset[str]) -> Claim | None:
        """The meaning that a unit has among these words."""
        doubtful = habits()["doubtful"]
        settled = tuple(name for name in doubtful if around & words("doubtful", name, "words"))
        claim = self._read(text, settled)
        if claim is None:
            return None
        if claim.unit.origin and around & words("words", "difference"):
            return claim.as_difference
        if claim.unit.scale.pi_exponent and "temperature" in around:
            return None  # "in degrees" does not say which
        return claim

    def _claim(self, text: str, settled: tuple[str, ...]) -> Claim | None:
        """`settled` has the doubtful symbols, such as "C", whose rarer meaning is meant."""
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
        return Claim(unit.without_kind, is_radians=is_radians, spelling=spelling, symbols=symbols)

    def _is_no_unit(self, word: str) -> bool:
        """Most text is no unit, and this tells that sooner than the parser does."""
        vocabulary = self.catalogue.vocabulary
        is_part = word in RESERVED_WORDS or word in vocabulary.words_in_names
        return not is_part and not vocabulary.find(self._word(word, ()))

    def _word(self, word: str, settled: tuple[str, ...]) -> str:
        """One word of a unit, respelled for the catalogue."""
        if word in self._project_symbols:
            return word
        if word in self._local and word not in settled:
            return self._local[word]
        if entry := habits()["doubtful"].get(word):
            meaning: str = entry["then" if word in settled else "else"]
            return meaning or _UNREADABLE
        if word in words("never"):
            return _UNREADABLE
        return self._pulled_apart(habits()["respelled"].get(word, word))

    def _pulled_apart(self, word: str) -> str:
        """Two symbols that are run together, with a space between them. Any other word as it is.

        In "Wm⁻²" the exponent is the second symbol's.
        """
        find = self.catalogue.vocabulary.find
        is_acronym = word.isupper() and len(word) > 2
        if not word[0].isupper() or is_acronym or len(word) > 5 or find(word):
            return word
        for cut in reversed(range(1, len(word))):
            parts = (word[:cut], word[cut:])
            if all(find(part) and part not in words("never") for part in parts):
                return " ".join(parts)
        return word
