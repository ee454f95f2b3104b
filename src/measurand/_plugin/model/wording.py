"""Reads the plugin's types back out of mypy's messages, and writes them as units."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mypy.errorcodes import ErrorCode

from measurand._algebra.unit import ONE, Unit
from measurand._catalogue import display
from measurand._errors import UnitError
from measurand._plugin.model.codec import Codec

_QUANTITY = re.compile(r"(?:_measurand\.)?\b(Quantity|Narrowed|AnyQuantity)\[")
_KIND = re.compile(r"(?:_measurand\.)?Kind\[Literal\['([^']*)'\], (?:Literal\['([^']*)'\]|Any)\]")
_LITERAL = re.compile(r"Literal\['?([^'\]]*)'?\]")
_TYPE = re.compile(
    r"(has incompatible type |has type |\bgot |\bexpected (?:type )?|\btype )"
    r'"([^"]*)"(?:: "([^"]*)")?'
)
_PLAIN = re.compile(
    r"(?:[\w.]*\.)?(?:float\d*|int\d*|complex\d*|floating|ndarray|NDArray|Series|DataArray|MaskedArray)\b"
)
_CLASS_OF_UNITS = re.compile(r"\b(?!list|dict|set|tuple|Sequence)[A-Z]\w*\[(?:Literal\['|Kind\[)")
# Errors that name one type only, so that what was expected cannot be told.
_ONE_SIDED = ("override", "call-overload")


class _Number(NamedTuple):
    name: str  # empty for a plain number
    unit: Unit | None


def has_units(message: str) -> bool:
    return (
        "Quantity[" in message
        or "Narrowed[" in message
        or "Kind[" in message
        or ("Literal['" in message and bool(_CLASS_OF_UNITS.search(message)))
    )


def in_units(
    codec: Codec, message: str, code: ErrorCode | None
) -> tuple[str, tuple[Unit, Unit] | None]:
    """The message reworded, and the unit given and the unit wanted if those are what differ."""
    message = _KIND.sub(lambda found: f"Literal['{found[2] or found[1]}']", message)
    types = list(_TYPE.finditer(message)) if code and code.code != "assert-type" else []
    sides = [list(_numbers(codec, ", ".join(filter(None, found.groups()[1:])))) for found in types]
    clash = _clash(sides[0], sides[-1]) if len(types) > 1 else None
    if clash is None:
        named = [number.name for side in sides for number in side if number.name]
        is_suspect = named and code and code.code in _ONE_SIDED and len(types) == 1
        is_suspect = is_suspect and "; check the unit" not in message
        return _simplified(codec, message) + (
            f'; check the unit "{named[0]}"' if is_suspect else ""
        ), None
    given, wanted = (f'unit "{one.name}"' if one.name else "a plain number" for one in clash)
    first, last = types[0], types[-1]
    if all(_is_number(found[2]) and not found[3] for found in (first, last)):
        both = clash[0].name and clash[1].name and last[1].startswith("expected")
        message = (
            message[: first.start()]
            + _phrase(first[1], given)
            + message[first.end() : last.start()]
            + _phrase(last[1], wanted.removeprefix("unit ") if both else wanted)
            + message[last.end() :]
        )
    else:
        message += f"; it has {given} where {wanted} is expected"
    units = (clash[0].unit, clash[1].unit)
    return _simplified(codec, message), (units[0], units[1]) if units[0] and units[1] else None


def _phrase(lead: str, what: str) -> str:
    if lead.startswith("has"):
        return f"has {what}" if what.startswith("unit") else f"is {what}"
    return lead.removesuffix("type ") + what


def _clash(given: list[_Number], wanted: list[_Number]) -> tuple[_Number, _Number] | None:
    def fits(one: _Number, other: _Number) -> bool:
        is_equal = one.unit and other.unit and one.unit.fits(other.unit)
        return bool(is_equal) or one.name == other.name or "Any" in (one.name, other.name)

    if len(given) == len(wanted):
        return next((pair for pair in zip(given, wanted, strict=True) if not fits(*pair)), None)
    odd = [one for one in given if not any(fits(one, other) for other in wanted)]
    return (odd[0], wanted[0]) if odd and wanted else None


def _is_number(text: str) -> bool:
    parts = [part for part in _split(text, " | ") if part not in ("None", "Any")]
    return all(_QUANTITY.match(part) or _PLAIN.match(part) for part in parts)


def _numbers(codec: Codec, text: str) -> Iterator[_Number]:
    for part in (inner for item in _split(text, ", ") for inner in _split(item, " | ")):
        head, _, rest = part.partition("[")
        if quantity := _QUANTITY.match(part):
            unit = "Any" if quantity[1] == "AnyQuantity" else _split(rest[:-1], ", ")[0]
            yield _number(codec, unit)
        elif _PLAIN.fullmatch(head):
            yield _Number("", ONE)
        elif _CLASS_OF_UNITS.match(part):
            numbers = (_number(codec, argument) for argument in _split(rest[:-1], ", "))
            yield from (number for number in numbers if number.unit)
        elif rest and not head.endswith("Literal"):
            yield from _numbers(codec, rest[:-1])


def _number(codec: Codec, argument: str) -> _Number:
    if literal := _LITERAL.fullmatch(argument):
        try:
            unit = codec.catalogue.read_name(literal[1])
        except UnitError:
            return _Number(literal[1], None)
        return _Number(display.shown(unit, codec.names), unit)
    return _Number(_LITERAL.sub(r"\1", argument), None)


def _simplified(codec: Codec, message: str) -> str:
    """`Quantity[Literal['m'], float]` as `Quantity[m]`."""
    found = _QUANTITY.search(message)
    if not found:
        return message
    end = _closing(message, found.end())
    arguments = _split(message[found.end() : end], ", ")
    unit = "Any" if found[1] == "AnyQuantity" else _number(codec, arguments.pop(0)).name
    value = [f", {one}" for one in arguments if one not in ("float", "builtins.float")]
    return f"{message[: found.start()]}Quantity[{unit}{''.join(value)}]" + _simplified(
        codec, message[end + 1 :]
    )


def _closing(text: str, start: int) -> int:
    depth = 1
    for index in range(start, len(text)):
        depth += {"[": 1, "]": -1}.get(text[index], 0)
        if not depth:
            return index
    return len(text)


def _split(text: str, separator: str) -> list[str]:
    """At the separators that are in no brackets."""
    parts: list[str] = []
    for piece in text.split(separator):
        if parts and parts[-1].count("[") > parts[-1].count("]"):
            parts[-1] += separator + piece
        else:
            parts.append(piece)
    return parts
