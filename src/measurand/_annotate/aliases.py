"""The name of each unit's alias."""

import ast
import re
from enum import Enum
from typing import NamedTuple

from measurand._annotate.plan import PLAIN
from measurand._catalogue import display
from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.vocabulary import Word
from measurand._scan.syntax import arguments_of, last_name, text_of

_LONGEST_NAME = 32
_POWERS = {1: "{}", 2: "Square{}", 3: "Cubic{}"}
_NAMES = {"kg": "kilogram", "degC": "celsius", "degF": "fahrenheit", "%": "percent"}


class Holds(Enum):
    """The value type of an alias, with the pattern of its name."""

    FLOAT = "{}"
    ANY = "{}Like"  # a number, an array or a list, as in `ArrayLike`
    GIVEN = "In{}"  # as in `InMeters[int]`


class Alias(NamedTuple):
    unit: str
    holds: Holds


# For a number that the check cannot follow.
UNKNOWN_UNIT, UNKNOWN_NAME = Alias("", Holds.ANY), "UnknownUnit"


def ready_made(unit: str) -> str | None:
    """Its name in measurand.aliases. By the spelling, so that a joule is no newton metre."""
    return next((name for name, text in display.declared("aliases").items() if text == unit), None)


def name_for(alias: Alias, catalogue: Catalogue) -> str:
    if alias == UNKNOWN_UNIT:
        return UNKNOWN_NAME
    stem = "Unitless" if alias.unit == PLAIN else ready_made(alias.unit)
    return alias.holds.value.format(
        stem or _in_words(alias.unit, catalogue) or _in_symbols(alias.unit)
    )


def _in_words(unit: str, catalogue: Catalogue) -> str | None:
    """Such as "WattsPerSquareMeterKelvin"."""
    factors = [(word, term.exponent) for term, word in catalogue.read(unit).words if word]
    above = [(word, power) for word, power in factors if power > 0]
    below = [(word, -power) for word, power in factors if power < 0]
    if any(power not in _POWERS for _, power in (*above, *below)):
        return None
    parts = [
        _raised(word, int(power), is_plural=n == len(above))
        for n, (word, power) in enumerate(above, 1)
    ]
    parts += ["Per"] * bool(below) + [
        _raised(word, int(power), is_plural=False) for word, power in below
    ]
    name = "".join(parts)
    return name if len(name) <= _LONGEST_NAME and name.isidentifier() and name.isascii() else None


def _raised(word: Word, power: int, *, is_plural: bool) -> str:
    own = word.definition
    name = _NAMES.get(own.symbol) or (own.names or (own.symbol,))[0]
    name = (word.prefix.names[0] if word.prefix else "") + re.sub("(?<=met|lit)re$", "er", name)
    written = name.title().replace("_", "")
    if is_plural:
        written = ready_made(word.symbol) or written + "s" * (not written.endswith(("s", "z", "x")))
    if power > 1 and own.symbol not in ("m", "ft", "in", "mi", "yd"):
        return written + ("Squared" if power == 2 else "Cubed")
    return _POWERS[power].format(written)


def _in_symbols(unit: str) -> str:
    text = re.sub(r"\^\((\d+)/(\d+)\)", r"\1_\2", unit).replace("%", "pct").replace("^", "")
    return "Unit_" + "_".join(re.findall(r"[A-Za-z0-9]+", text.replace("/", " per ")))


def alias_in(node: ast.stmt) -> tuple[Alias, str] | None:
    """For a statement that defines one, with its name."""
    match node:
        case ast.AnnAssign(target=ast.Name(id=name), value=ast.Subscript(value=generic) as value):
            unit, *rest = arguments_of(value) or [value]
            text = text_of(unit.slice) if isinstance(unit, ast.Subscript) else None
            text = "" if last_name(unit).strip("_") == "Any" else text
            holds = {"": Holds.FLOAT, "Any": Holds.ANY, "Value": Holds.GIVEN}.get(
                last_name(rest[0]).strip("_0123456789") or "?" if rest else ""
            )
            is_alias = last_name(generic).strip("_0123456789") == "Quantity"
            if (
                text is not None
                and holds
                and is_alias
                and "TypeAlias" in last_name(node.annotation)
            ):
                return Alias(text, holds), name
    return None
