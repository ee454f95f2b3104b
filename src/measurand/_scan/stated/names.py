"""The unit that a name states: `alt_ft`, `km_to_m`."""

import re

from measurand._scan.stated.habits import habits, words
from measurand._scan.stated.spelling import Spellings
from measurand._scan.stated.statement import Claim

_CONVERSION = re.compile(r"_*(?:convert_)?([A-Za-z]+?)(?:_to_|2)([A-Za-z]+)")


def unit_of_name(name: str, spellings: Spellings) -> Claim | None:
    *stem, suffix = name.strip("_").split("_")
    if not stem:
        return None
    if name.isupper():
        stem, suffix = [part.lower() for part in stem], suffix.lower()
    before = [part.lower().rstrip("0123456789") for part in stem]
    if set(before) & words("words", "not_in") or stem[-1] in words("suffixes", "clear"):
        return None
    is_clear = suffix in words("suffixes", "clear") and not _is_unit(
        stem[-1], spellings, len(stem) > 1
    )
    if is_clear or before[-1] in habits()["suffixes"]["after"].get(suffix, "").split():
        spelled = {"c": "C", "degK": "K", "pct": "%"}.get(suffix, suffix)
        return spellings.read(spelled, " ".join(before), is_bracketed=True)
    return None


def _is_unit(word: str, spellings: Spellings, is_inner: bool) -> bool:
    """In `flux_W_m2` the suffix is only the end of a unit."""
    return is_inner and spellings.read(word, is_bracketed=True) is not None


def units_of_conversion(name: str, spellings: Spellings) -> tuple[Claim, Claim] | None:
    """What a function such as `km_to_m` takes and gives."""
    found = _CONVERSION.fullmatch(name)
    source, target = (
        spellings.read(found[n], is_bracketed=True) if found else None for n in (1, 2)
    )
    if not source or not target or source.unit == target.unit:
        return None
    return (source, target) if source.unit.dimension == target.unit.dimension else None
