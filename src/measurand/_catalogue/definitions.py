"""The built-in units and prefixes, as the data files declare them."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from measurand._algebra.scale import Scale

_DATA = Path(__file__).parent / "data"
_SYSTEMS = ("si", "accepted", "levels", "customary", "technical", "cgs", "science", "information")


@dataclass(frozen=True, slots=True)
class Prefix:
    symbol: str
    printed: str
    names: tuple[str, ...]
    scale: Scale
    family: str  # "SI" or "binary"


@dataclass(frozen=True, slots=True)
class Definition:
    symbol: str  # ASCII
    source: str  # the title of its system, or the project's file and key
    equals: str = ""  # a unit string; empty for a base unit
    base: str = ""  # the base dimension that it measures
    mark: str = ""  # the kind that it gives to a unit written with it, or "difference"
    zero: str = ""  # for a scale with an offset, where its zero lies
    reference: str = ""  # for a level such as dBm, what 0 stands for
    of: str = ""  # whether that reference is a "power" or an "amplitude"
    printed: str = ""  # the typeset symbol, if it is not the ASCII one
    prefixed_as: str = ""  # the symbol after a prefix, if it is another
    also: tuple[str, ...] = ()  # other proper symbols
    informal: tuple[str, ...] = ()  # abbreviations that the SI's writing rules forbid
    abbreviation: bool = False  # whether the symbol itself is one
    added: bool = False  # whether it came after the first release, so that a project may define it
    names: tuple[str, ...] = ()  # each also takes a plural in -s
    plurals: tuple[str, ...] = ()  # irregular ones
    prefixes: tuple[str, ...] = ()  # symbols, or the families "SI" and "binary"

    def takes(self, prefix: Prefix) -> bool:
        return prefix.family in self.prefixes or prefix.symbol in self.prefixes


@cache
def load_data(name: str) -> dict[str, Any]:
    return tomllib.loads((_DATA / f"{name}.toml").read_text("utf-8"))


@cache
def prefixes() -> tuple[Prefix, ...]:
    data = load_data("prefixes")
    return tuple(
        Prefix(symbol, symbol.replace("u", "μ"), tuple(names), Scale.of(base) ** power, family)
        for table, base, family in (("decimal", 10, "SI"), ("binary", 2, "binary"))
        for symbol, (power, *names) in data[table].items()
    )


@cache
def built_in() -> tuple[Definition, ...]:
    systems = [load_data(f"units/{name}") for name in _SYSTEMS]
    return tuple(
        _definition(symbol, system["title"], entry)
        for system in systems
        for symbol, entry in system["units"].items()
    )


def _definition(symbol: str, source: str, entry: dict[str, Any]) -> Definition:
    renamed = {"is": "equals", "print": "printed"}
    lists = ("also", "informal", "names", "plurals", "prefixes")
    fields: dict[str, Any] = {
        renamed.get(key, key): tuple(value.split()) if key in lists else value
        for key, value in entry.items()
    }
    return Definition(symbol, source, **fields)
