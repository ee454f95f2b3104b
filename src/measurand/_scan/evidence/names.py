"""The unit that a name states: `alt_ft`, `angleDeg`, `speed_m_per_s`, `microsecond`."""

import re
from dataclasses import replace
from functools import cache, lru_cache

from measurand._scan.evidence.habits import habits, words
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.evidence.subject import Context, Subject
from measurand._scan.program import Function

NAME = Source("the name {subject} says {unit}")

_NO_QUERY = re.compile(
    r"_*(?:set|is|has|check|test|print|plot|convert|from|with|add|advance|sleep|wait|move)[_A-Z]"
    r"|.*(?:_from_|[a-z]From)"
)
_HUMP = re.compile(r"(?<=[a-z0-9])(?=[A-Z])")
_LEAST_WORD = 4  # in `rho_w` and `T_s` the last letter is an index


def of_value(subject: Subject, context: Context) -> Statement | None:
    claim = unit_of_name(subject.name, context.spellings(subject.module))
    if claim is None or (claim.may_be_size and claim.unit.dimension and _takes_degrees(subject)):
        return None
    return subject.stating(claim, NAME)


def _takes_degrees(subject: Subject) -> bool:
    """Beside degrees, minutes and seconds are of arc."""
    parameters = subject.function.parameters if subject.function else ()
    return any(one.arg in ("deg", "degree", "degrees") for one in parameters)


def of_results(function: Function, context: Context) -> list[Statement | None]:
    node = function.node
    statement = of_value(Subject(function.module, node.name, node.lineno), context)
    # `def minutes(n)` more often takes minutes than it gives them.
    is_told = statement and not statement.claim.may_be_size and not _NO_QUERY.match(node.name)
    return [statement] if is_told else []


@lru_cache(maxsize=4096)
def unit_of_name(name: str, spellings: Spellings) -> Claim | None:
    name = name.strip("_")
    if not name.lower().endswith(_endings()):
        return None
    parts = (name.lower() if name.isupper() else name).split("_")
    if len(parts) > 1:
        return _of_parts(parts, spellings)
    if parts[0] in words("suffixes", "whole"):
        claim = _read(parts[0], [], spellings)
        return claim and replace(claim.guessed, may_be_size=True)
    return _of_humps(parts[0], spellings)


def of_an_item(statement: Statement) -> Statement | None:
    """Of a container with a time in its name. `load_minutes` may hold a load for each minute."""
    is_plural = statement.source is NAME and statement.subject.endswith(
        ('minutes"', 'hours"', 'seconds"')
    )
    return replace(statement, claim=statement.claim.in_part) if is_plural else None


def is_suffix(word: str) -> bool:
    return word in _every_suffix()


def unit_of_suffix(word: str, spellings: Spellings) -> Claim | None:
    return _read(word, [], spellings)


@cache
def _endings() -> tuple[str, ...]:
    pairs = (pair.partition("_")[2] for pair in habits()["suffixes"]["pairs"])
    return tuple({suffix.lower() for suffix in (*_every_suffix(), *pairs)})


@cache
def _every_suffix() -> frozenset[str]:
    lists = (words("suffixes", name) for name in ("clear", "vague", "whole", "divisors"))
    return frozenset(habits()["suffixes"]["after"]).union(*lists)


def _of_humps(name: str, spellings: Spellings) -> Claim | None:
    humps = _HUMP.split(name)
    for count in (2, 1):  # `tempDegC` and `powerKWh` end in two
        stem, end = humps[:-count], "".join(humps[-count:])
        suffix = next(filter(is_suffix, (end, end.lower(), end[:1].lower() + end[1:])), None)
        if stem and suffix and not is_suffix(stem[-1][-1] + end):  # `ehPa` may be in hPa
            claim = _of_parts([*(hump.lower() for hump in stem), suffix], spellings)
            is_index = claim and len(suffix) == 1 and claim.is_partial
            return claim.loosely if claim and not is_index else None
    return None


def _of_parts(parts: list[str], spellings: Spellings) -> Claim | None:
    is_rate = len(parts) > 2 and parts[-2] == "per"
    is_pair = "_".join(parts[-2:]).lower() in habits()["suffixes"]["pairs"]
    length = 3 if is_rate else 2 if is_pair else 1
    stem = [part.lower().rstrip("0123456789") for part in parts[:-length]]
    is_price = any(word.endswith(tuple(words("words", "prices"))) for word in stem)
    if is_price or not words("words", "not_in").isdisjoint(stem):
        return None
    if length == 1:
        return _of_suffix(parts, stem, spellings)
    claim = _of_rate(parts[-3], parts[-1], spellings) if is_rate else None
    if is_pair:
        text = habits()["suffixes"]["pairs"]["_".join(parts[-2:]).lower()]
        claim = spellings.read(text, is_bracketed=True)
    # In `flux_kg_m_s` they are only the end of a unit.
    return claim.loosely if claim and not (stem and is_suffix(parts[-length - 1])) else None


def _of_rate(above: str, below: str, spellings: Spellings) -> Claim | None:
    """`seconds_per_hour` is a factor, and no rate."""
    first, second = (
        _read(one, [], spellings) if is_suffix(one) else None for one in (above, below)
    )
    if not first or not second or first.unit.dimension == second.unit.dimension:
        return None
    return spellings.read(f"{first.symbols}/{second.symbols}", is_bracketed=True)


def _of_suffix(parts: list[str], stem: list[str], spellings: Spellings) -> Claim | None:
    before, suffix = parts[-2:]
    if not is_suffix(suffix) or before in words("suffixes", "clear"):
        return None
    if suffix == "ms" and not words("suffixes", "speeds").isdisjoint(stem):
        claim = _read("m/s", stem, spellings)
        return claim and claim.guessed
    claim = _read(suffix, stem, spellings)
    measured = habits()["suffixes"]["after"].get(suffix, "").split()
    if claim is None or stem[-1] in measured:
        return claim
    if len(stem) > 1 and spellings.read(before, is_bracketed=True):
        return None  # in `flux_W_m2` the suffix is only the end of a unit
    if suffix in words("suffixes", "clear"):
        return claim
    if before in ("u", "m", "n") or not words("suffixes", "whole").isdisjoint(stem):
        return None  # `u_sec`, and `seconds_in_two_days`
    has_word = len(suffix) > 1 or any(len(word) >= _LEAST_WORD or word == "dt" for word in stem)
    is_vague = has_word and suffix in words("suffixes", "vague") and not before.isdigit()
    return replace(claim.guessed, habit=suffix) if is_vague else None


def _read(suffix: str, stem: list[str], spellings: Spellings) -> Claim | None:
    text = habits()["suffixes"]["spelled"].get(suffix, suffix)
    return spellings.read(text, " ".join(stem), is_bracketed=True)
