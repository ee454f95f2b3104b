"""Reads a project's units file, and checks it whole."""

import codecs
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from measurand._catalogue.definitions import Definition, built_in
from measurand._catalogue.vocabulary import Vocabulary
from measurand._errors import UnitError
from measurand._notation.characters import WORD, normal_word, quoted
from measurand._notation.parser import RESERVED_WORDS

MAX_DEFINITIONS = 100_000
MAX_BYTES = 10_000_000

_WIDE_ENCODINGS = (
    ("UTF-32", (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    ("UTF-16", (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
)


def read_text(path: Path, most_bytes: int = MAX_BYTES) -> str:
    """The text of a file in UTF-8, with or without a byte-order mark, and with any line ends."""
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        raise UnitError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(data) > most_bytes:
        raise UnitError(f"{path}: it is larger than {most_bytes // 10**6} MB")
    for encoding, marks in _WIDE_ENCODINGS:
        if data.startswith(marks):
            raise UnitError(f"{path}: the file's encoding is {encoding}; save it as UTF-8")
    if b"\0" in data:
        raise UnitError(f"{path}: the file's encoding looks like UTF-16; save it as UTF-8")
    try:
        return re.sub("\r\n?", "\n", data.decode("utf-8-sig"))
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        byte = error.object[error.start]
        raise UnitError(
            f"{path}: the file's encoding is not UTF-8 (byte 0x{byte:02x} on line {line}); "
            "save it as UTF-8"
        ) from None


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise UnitError(f"{path}: invalid TOML: {error}") from None


def read_definitions(path: Path) -> tuple[Definition, ...]:
    definitions = tuple(_definitions(path, read_toml(path)))
    if len(definitions) > MAX_DEFINITIONS:
        raise UnitError(f"{path}: it has more than {MAX_DEFINITIONS} definitions")
    known = Vocabulary(item for item in built_in() if not item.added)
    seen: set[str] = set()
    for definition in definitions:
        if fault := _fault_in_name(definition.symbol, known, seen):
            raise UnitError(f"{definition.source}: {fault}")
        seen.add(definition.symbol)
    return definitions


def _fault_in_name(symbol: str, known: Vocabulary, seen: set[str]) -> str | None:
    if not re.fullmatch(WORD, symbol) or symbol in RESERVED_WORDS:
        return f"{quoted(symbol)} cannot be a unit's name; use a word of letters and _"
    if word := known.find(symbol):
        return f'"{symbol}" is a known unit ("{word.symbol}") and cannot be redefined'
    return f'"{symbol}" is defined twice' if symbol in seen else None


def _definitions(path: Path, document: dict[str, Any]) -> Iterator[Definition]:
    _check_keys(f"{path}", document, ("base", "units", "scales"))
    for name in _expect(f"{path}: base", document.get("base", []), list, "a list of names"):
        symbol = normal_word(_expect(f"{path}: base", name, str, "a list of names"))
        yield Definition(symbol, f"{path}: base", base=symbol, prefixes=("SI",))
    for name, text in _expect(f"{path}: units", document.get("units", {}), dict, "a table").items():
        source = f"{path}: units.{name}"
        equals = _expect(source, text, str, 'a unit string such as "220 yd"')
        yield Definition(normal_word(name), source, equals, prefixes=("SI",))
    scales = _expect(f"{path}: scales", document.get("scales", {}), dict, "a table")
    for name, scale in scales.items():
        source = f"{path}: scales.{name}"
        _expect(source, scale, dict, 'a table such as { unit = "psi", zero = "1 atm" }')
        _check_keys(source, scale, ("unit", "zero"))
        unit, zero = (
            _expect(f"{source}.{key}", scale.get(key) or None, str, "a string")
            for key in ("unit", "zero")
        )
        yield Definition(normal_word(name), source, unit, zero=zero)


def _check_keys(source: str, table: dict[str, Any], allowed: tuple[str, ...]) -> None:
    for key in table:
        if key not in allowed:
            raise UnitError(
                f"{source}: unknown key {quoted(key)}; the keys are {', '.join(allowed)}"
            )


def _expect(source: str, value: Any, expected: type, description: str) -> Any:
    if not isinstance(value, expected):
        found = "nothing" if value is None else repr(value)[:60]
        raise UnitError(f"{source}: expected {description}, found {found}")
    return value
