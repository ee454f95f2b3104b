"""Writes the pages that are tables of the package's data. Run it after changing that data."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from measurand._catalogue.definitions import Definition, built_in, load_data, prefixes
from measurand._rules import libraries, signatures

_NOTICE = "<!-- Written by generate.py; edit the data, not this page. -->"


def _code(*items: str) -> str:
    return " ".join(f"`{item}`".replace("|", "\\|") for item in dict.fromkeys(items) if item)


def _table(header: list[str], rows: list[list[str]]) -> list[str]:
    return [f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows)]


def _meaning(unit: Definition) -> str:
    if unit.base:
        return "base unit"
    zero = unit.zero or (unit.reference and f"1 {unit.reference}")
    return _code(unit.equals) + (f", zero at {zero}" if zero else "")


def units_page() -> str:
    lines = [
        "# Units",
        _NOTICE,
        "[Unit notation](notation.md) says how to combine these, and which gallon, calorie and "
        "year they mean.\nEvery name also has its plural. The prefixes listed go on symbols and "
        "names alike.",
    ]
    for title, units in groupby(built_in(), lambda unit: unit.source):
        rows = [
            [
                _code(unit.symbol, unit.printed, *unit.also, *unit.informal),
                ", ".join(unit.names).replace("_", " "),
                _meaning(unit),
                " ".join(unit.prefixes),
            ]
            for unit in units
        ]
        lines += [f"## {title}", "\n".join(_table(["symbols", "names", "is", "prefixes"], rows))]
    rows = [[_code(p.symbol, p.printed), ", ".join(p.names), p.family] for p in prefixes()]
    lines += ["## Prefixes", "\n".join(_table(["symbols", "names", "family"], rows))]
    ambiguous = load_data("refused")["ambiguous"]
    rows = [[_code(text), "; ".join(readings)] for text, readings in ambiguous.items()]
    lines += ["## Refused as ambiguous", "\n".join(_table(["spelling", "write instead"], rows))]
    return "\n\n".join(lines) + "\n"


def _sections(table: dict[str, str], suffix: str, header: list[str]) -> Iterator[str]:
    entries = [(*key.rpartition(".")[::2], rule) for key, rule in table.items()]
    for module, members in groupby(entries, lambda entry: entry[0]):
        rows = [
            [_code(*(name for _, name, _ in same)), _code(rule)]
            for rule, same in groupby(members, lambda entry: entry[2])
        ]
        yield f"## {module}{suffix}"
        yield "\n".join(_table(header, rows))


def functions_page() -> str:
    assert signatures.__doc__
    lines = ["# Checked functions", _NOTICE, signatures.__doc__.strip()]
    for library in libraries.every_library():
        lines += _sections(library.rules, "", ["functions", "rule"])
        lines += _sections(library.attributes, ": attributes", ["attributes", "unit"])
        lines += _sections(library.constants, ": constants", ["constants", "known unit"])
    return "\n\n".join(lines) + "\n"


PAGES = {"units.md": units_page, "functions.md": functions_page}

if __name__ == "__main__":
    for name, write_page in PAGES.items():
        Path(__file__).with_name(name).write_text(write_page(), "utf-8")
