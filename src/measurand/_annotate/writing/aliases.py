"""The name of each unit's alias."""

import ast
import re
from enum import Enum
from typing import NamedTuple

from measurand._annotate.plan import PLAIN
from measurand._catalogue import display
from measurand._catalogue.catalogue import Catalogue
from measurand._catalogue.vocabulary import Word
from measurand._scan.syntax import arguments_of, last_name

_LONGEST_NAME = 42
_POWERS = {1: "{}", 2: "Square{}", 3: "Cubic{}", 4: "Quartic{}"}
_POWERS_AFTER = {2: "Squared", 3: "Cubed", 4: "ToTheFourth"}
_NAMES = {"kg": "kilogram", "degC": "celsius", "degF": "fahrenheit", "%": "percent"}


class Holds(Enum):
    """The value type of an alias, with the pattern of its name."""

    FLOAT = "{}"
    ANY = "{}Like"  # a number, an array or a list, as in `ArrayLike`
    GIVEN = "In{}"  # as in `InMeters[int]`


_HOLDS = {(): Holds.FLOAT, ("Any",): Holds.ANY, ("Value",): Holds.GIVEN}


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
    stem = stem or _in_words(alias.unit, catalogue) or _in_symbols(alias.unit)
    return alias.holds.value.format(stem)


def _in_words(unit: str, catalogue: Catalogue) -> str | None:
    """Such as "WattsPerSquareMeterKelvin"."""
    factors = [(word, term.exponent) for term, word in catalogue.read(unit).words if word]
    if any(abs(power) not in _POWERS for _, power in factors if power):
        return None
    above = [(word, int(power)) for word, power in factors if power > 0]
    below = [(word, int(-power)) for word, power in factors if power < 0]
    name = _product(above, is_plural=True)
    if below:
        name += f"Per{_product(below, is_plural=False)}"
    return name if len(name) <= _LONGEST_NAME and name.isidentifier() and name.isascii() else None


def _product(factors: list[tuple[Word, int]], *, is_plural: bool) -> str:
    """Only the last word is in the plural, as in "NewtonMeters"."""
    singular = [_raised(*factor, is_plural=False) for factor in factors[:-1]]
    return "".join(singular + [_raised(*last, is_plural=is_plural) for last in factors[-1:]])


def _raised(word: Word, power: int, *, is_plural: bool) -> str:
    written = (ready_made(word.symbol) if is_plural else None) or _word(word, is_plural=is_plural)
    if power > 1 and word.definition.symbol not in ("m", "ft", "in", "mi", "yd"):
        return written + _POWERS_AFTER[power]
    return _POWERS[power].format(written)


def _word(word: Word, *, is_plural: bool) -> str:
    """A symbol that has no name, such as "mmHg", keeps its capitals and takes no plural."""
    definition = word.definition
    name = _NAMES.get(definition.symbol) or next(iter(definition.names), None)
    if name is None:
        return "".join(part[:1].upper() + part[1:] for part in word.symbol.split("_"))
    prefix = word.prefix.names[0] if word.prefix else ""
    written = (prefix + re.sub("(?<=met|lit)re$", "er", name)).title().replace("_", "")
    return f"{written}s" if is_plural and not written.endswith(("s", "z", "x")) else written


def _in_symbols(unit: str) -> str:
    text = re.sub(r"\^\((\d+)/(\d+)\)", r"\1_\2", unit).replace("%", "pct").replace("^", "")
    return "Unit_" + "_".join(re.findall(r"[A-Za-z0-9]+", text.replace("/", " per ")))


def alias_in(node: ast.stmt) -> tuple[Alias, str] | None:
    """For a statement that defines one, with its name."""
    match node:
        case ast.AnnAssign(target=ast.Name(id=name), value=ast.Subscript() as value):
            names = _usual_name(node.annotation), _usual_name(value.value)
            alias = _alias_of(arguments_of(value)) if names == ("TypeAlias", "Quantity") else None
            return (alias, name) if alias else None
    return None


def _alias_of(arguments: list[ast.expr]) -> Alias | None:
    """From the arguments of `Quantity[...]`."""
    holds = _HOLDS.get(tuple(map(_usual_name, arguments[1:])))
    match arguments[:1]:
        case [ast.Subscript(slice=ast.Constant(value=str(unit)))] if holds:
            return Alias(unit, holds)
        case [first] if holds and _usual_name(first) == "Any":
            return Alias("", holds)
    return None


def _usual_name(node: ast.expr) -> str:
    """Without what was added to avoid a clash, as in `_Any2`."""
    return last_name(node).strip("_0123456789")
