"""The characters that people write units and numbers with."""

import unicodedata

SPACE = r"[\s\u200b\u2060\ufeff]"
GAP = r"[^\S\t\n\r\f\v]"  # a tab or a new line separates columns, not groups of digits
GROUPED = rf"[1-9][0-9]{{0,2}}(?:{GAP}[0-9]{{3}})+(?![0-9])"
DIGITS = rf"({GROUPED}|[0-9]+)(?:\.((?:[0-9]{{3}}{GAP})+[0-9]{{1,4}}(?![0-9/^.])|[0-9]+))?"
MINUS_SIGNS = "-\u2010\u2011\u2012\u2013\u2212"
SIGN = f"[{MINUS_SIGNS}+]"
SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
SUPERSCRIPT = f"[⁺⁻]?[{SUPERSCRIPT_DIGITS}]+"

# The accents, and the other combining marks that a letter can be decomposed into.
MARKS = "\u0300-\u036f\u0653-\u0655\u093c\u0bd7\u102e\u1b35\u3099\u309a\U000110ba"
_LETTER = rf"(?:[^\W\d{SUPERSCRIPT_DIGITS}º]|[{MARKS}])"
# Digits belong to a word only as a subscript (a_0) or in H2O; otherwise they are an exponent.
_WORD_PART = rf"(?:H2O|_[0-9]+|{_LETTER})"
WORD = rf"""(?:''|′′|[%‰′″'"’”℃℉]|[°º˚]{_WORD_PART}*|{_WORD_PART}+)"""

TO_ASCII = str.maketrans(
    f"{SUPERSCRIPT_DIGITS}⁺⁻{MINUS_SIGNS}", "0123456789+-" + "-" * len(MINUS_SIGNS)
)
TO_SUPERSCRIPT = str.maketrans("0123456789-", f"{SUPERSCRIPT_DIGITS}⁻")
_LOOKALIKES = str.maketrans("º˚’”", "°°′″")


def normal_word(word: str) -> str:
    """One form for both micro signs, both ohm signs, each way to type Å, ℃ and °C, and so on."""
    if word.isascii():
        return word
    return unicodedata.normalize("NFKC", word.translate(_LOOKALIKES)).replace("′′", "″")


def quoted(text: str) -> str:
    """Users' text, fit for a one-line message."""
    shown = text if len(text) <= 60 else f"{text[:57]}..."
    return '"' + "".join(c if c.isprintable() else ascii(c)[1:-1] for c in shown) + '"'
