"""The unit that a name states: `alt_ft`, `angleDeg`, `speed_m_per_s`, `microsecond`."""

import re
from dataclasses import replace
from functools import cache, lru_cache

from measurand._scan.definitions import Function
from measurand._scan.evidence.habits import habits, words
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.evidence.subject import Context, Subject

NAME = Source("the name {subject} says {unit}")

# A function with such a name takes the unit in it, or acts on it, and does not give it.
_NO_QUERY = re.compile(
    r"_*(?:set|is|has|check|test|print|plot|convert|from|with|add|advance|sleep|wait|move"
    r"|format|count|show|draw|write|save)[_A-Z]|.*(?:_from_|[a-z]From)"
)
_HUMP = re.compile(r"(?<=[a-z0-9])(?=[A-Z])")
_LEAST_WORD = 4  # in `rho_w` and `T_s` the last letter is an index


def of_value(subject: Subject, context: Context) -> Statement | None:
    claim = unit_of_name(subject.name, context.spellings(subject.module))
    if claim is None or (claim.may_be_size and claim.unit.dimension and _takes_degrees(subject)):
        return None
    return subject.stating(claim, NAME)


def _takes_degrees(subject: Subject) -> bool:
    """Whether its function has a parameter for degrees. Minutes and seconds are then of arc."""
    parameters = subject.function.parameters if subject.function else ()
    return any(parameter.arg in ("deg", "degree", "degrees") for parameter in parameters)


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
    """A weaker statement for the items of a container that has a time in its name.

    `load_minutes` may hold a load for each minute. None if the statement holds for items too.
    """
    is_plural = statement.subject.endswith(('minutes"', 'hours"', 'seconds"'))
    if statement.source is NAME and is_plural:
        return replace(statement, claim=statement.claim.in_part)
    return None


def is_suffix(word: str) -> bool:
    return word in _every_suffix()


def unit_of_suffix(word: str, spellings: Spellings) -> Claim | None:
    return _read(word, [], spellings)


@cache
def _endings() -> tuple[str, ...]:
    """All that a name with a unit can end in, by which most names are dismissed at once."""
    pairs = (pair.partition("_")[2] for pair in habits()["suffixes"]["pairs"])
    return tuple({suffix.lower() for suffix in (*_every_suffix(), *pairs)})


@cache
def _every_suffix() -> frozenset[str]:
    lists = (words("suffixes", name) for name in ("clear", "vague", "whole", "divisors"))
    return frozenset(habits()["suffixes"]["after"]).union(*lists)


def _of_humps(name: str, spellings: Spellings) -> Claim | None:
    """The unit at the end of a name in camel case."""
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
    """The unit at the end of a name's words. It takes one, two (`m_s`) or three (`m_per_s`)."""
    is_rate = len(parts) > 2 and parts[-2] == "per"
    pair = habits()["suffixes"]["pairs"].get("_".join(parts[-2:]).lower())
    length = 3 if is_rate else 2 if pair else 1
    stem = [part.lower().rstrip("0123456789") for part in parts[:-length]]
    if _denies_its_suffix(stem):
        return None
    if length == 1:
        return _of_suffix(parts, stem, spellings)
    if stem and is_suffix(parts[-length - 1]):
        return None  # in `flux_kg_m_s` they are only the end of a unit
    if is_rate:
        claim = _of_rate(parts[-3], parts[-1], spellings)
    else:
        claim = spellings.read(pair, is_bracketed=True)
    return claim and claim.loosely


def _denies_its_suffix(stem: list[str]) -> bool:
    """Neither `price_kwh` nor `log_Pa` is in the unit that it ends in."""
    is_price = any(word.endswith(tuple(words("words", "prices"))) for word in stem)
    return is_price or not words("words", "not_in").isdisjoint(stem)


def _of_rate(above: str, below: str, spellings: Spellings) -> Claim | None:
    if not is_suffix(above) or not is_suffix(below):
        return None
    first, second = unit_of_suffix(above, spellings), unit_of_suffix(below, spellings)
    if not first or not second or first.unit.dimension == second.unit.dimension:
        return None  # `seconds_per_hour` is a factor, and no rate
    return spellings.read(f"{first.symbols}/{second.symbols}", is_bracketed=True)


def _of_suffix(parts: list[str], stem: list[str], spellings: Spellings) -> Claim | None:
    """The unit in the last of a name's words. `stem` has the others, in lower case."""
    before, suffix = parts[-2:]
    if not is_suffix(suffix) or before in words("suffixes", "clear"):
        return None
    if before.lower() == "arc" and suffix.startswith(("sec", "min")):
        return None  # which is no time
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
    return replace(claim.guessed, habit=suffix) if _is_vague(suffix, before, stem) else None


def _is_vague(suffix: str, before: str, stem: list[str]) -> bool:
    """Whether a suffix that is not clear is still worth a guess, as in `backoff_ms`."""
    if suffix not in words("suffixes", "vague") or before.isdigit():
        return False
    if before in ("u", "m", "n") or not words("suffixes", "whole").isdisjoint(stem):
        return False  # `u_sec`, and `seconds_in_two_days`
    return len(suffix) > 1 or any(len(word) >= _LEAST_WORD or word == "dt" for word in stem)


def _read(suffix: str, stem: list[str], spellings: Spellings) -> Claim | None:
    text = habits()["suffixes"]["spelled"].get(suffix, suffix)
    return spellings.read(text, " ".join(stem), is_bracketed=True)
