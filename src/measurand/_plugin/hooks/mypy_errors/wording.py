"""Reads the plugin's types back out of mypy's messages, and writes them as units."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mypy.errorcodes import ErrorCode

from measurand._algebra.unit import ONE, Unit
from measurand._catalogue import display
from measurand._errors import UnitError
from measurand._plugin.model.codec import Codec
from measurand._rules.problems import Spell

_QUANTITY = re.compile(r"(?:_measurand\.)?\b(Quantity|Narrowed|AnyQuantity)\[")
_KIND = re.compile(r"(?:_measurand\.)?Kind\[Literal\['([^']*)'\], (?:Literal\['([^']*)'\]|Any)\]")
_LITERAL = re.compile(r"Literal\['?([^'\]]*)'?\]")
# A quoted type and the words that lead up to it. A dictionary's entry has two types.
_TYPE = re.compile(
    r"(has incompatible type |has type |\bgot |\bexpected (?:type )?|\btype )"
    r'"([^"]*)"(?:: "([^"]*)")?'
)
# The types of a list or set comprehension, which mypy does not quote.
_UNQUOTED = re.compile(r"(has incompatible type |; expected )((?:List|Set)\[[^;]*\])")
_PARAMETER = re.compile(r"\*{0,2}\w+: | = \.\.\.")
_PLAIN = re.compile(
    r"(?:[\w.]*\.)?(?:float\d*|int\d*|complex\d*|floating|ndarray|NDArray|Series|DataArray|MaskedArray)\b"
)
# The start of a class with unit arguments: `Vector[Literal['m']]`.
_CLASS_OF_UNITS = re.compile(r"\b(?!list|dict|set|tuple|Sequence)[A-Z]\w*\[(?:Literal\['|Kind\[)")
# Errors that name one type only, so that what was expected cannot be told.
_ONE_SIDED = ("override", "call-overload")


class _Number(NamedTuple):
    name: str  # empty for a plain number
    unit: Unit | None

    def spelled(self, spell: Spell) -> "_Number":
        return _Number((self.unit and spell(self.unit)) or self.name, self.unit)


class Reworded(NamedTuple):
    message: str
    is_about_units: bool
    units: tuple[Unit, Unit] | None = None  # the one given and the one wanted, if both are known


def has_units(message: str) -> bool:
    return (
        "Quantity[" in message
        or "Narrowed[" in message
        or "Kind[" in message
        or ("Literal['" in message and bool(_CLASS_OF_UNITS.search(message)))
    )


def in_units(codec: Codec, message: str, code: ErrorCode | None, spell: Spell) -> Reworded:
    """The message in terms of units. `code` is None for a note.

    `has incompatible type "Quantity[Literal['ft'], float]"` becomes `has unit "ft"`.
    """
    message = _UNQUOTED.sub(r'\1"\2"', _without_kinds(message))
    types = list(_TYPE.finditer(message)) if code and code.code != "assert-type" else []
    sides = [list(_numbers(codec, ", ".join(filter(None, match.groups()[1:])))) for match in types]
    clash = _clash(sides[0], sides[-1]) if len(types) > 1 else None
    if clash is None:
        return _without_clash(codec, message, sides, code, spell)
    given, wanted = (number.spelled(spell) for number in clash)
    message = _with_clash(message, types[0], types[-1], given, wanted)
    units = (given.unit, wanted.unit) if given.unit and wanted.unit else None
    return Reworded(_simplified(codec, message, spell), True, units)


def _with_clash(
    message: str, first: re.Match[str], last: re.Match[str], given: _Number, wanted: _Number
) -> str:
    """Put units in place of the two types. If those are containers, add the units at the end."""
    has, needs = _described(given), _described(wanted)
    if not all(_is_number(match[2]) and not match[3] for match in (first, last)):
        return f"{message}; it has {has} where {needs} is expected"
    if given.name and wanted.name and last[1].startswith("expected"):
        needs = needs.removeprefix("unit ")
    before, after = message[: first.start()], message[last.end() :]
    between = message[first.end() : last.start()]
    return before + _phrase(first[1], has) + between + _phrase(last[1], needs) + after


def _described(number: _Number) -> str:
    return f'unit "{number.name}"' if number.name else "a plain number"


def _without_clash(
    codec: Codec, message: str, sides: list[list[_Number]], code: ErrorCode | None, spell: Spell
) -> Reworded:
    """`sides` has the numbers of each type that the message names."""
    simple = _simplified(codec, message, spell)
    named = [number.spelled(spell).name for side in sides for number in side if number.name]
    if named and code and code.code in _ONE_SIDED and len(sides) == 1:
        ending = f'; check the unit "{named[0]}"'  # mypy may pass one error on twice
        return Reworded(simple.removesuffix(ending) + ending, True)
    quoted = ", ".join(message.split('"')[1::2])
    return Reworded(simple, len(sides) < 2 and _mixes_units(codec, quoted, code))


def _mixes_units(codec: Codec, types: str, code: ErrorCode | None) -> bool:
    """In `x * None` or `x[1.5]` a plain number is beside the point, but not in `assert_type`."""
    plain = set() if code and code.code == "assert-type" else {""}
    return len({number.name for number in _numbers(codec, types)} - {"Any", *plain}) > 1


def is_signature(note: str) -> bool:
    return note.lstrip().startswith("def ")


def contrasts_units(codec: Codec, note: str) -> bool:
    """Whether it sets two types against each other that differ in a unit.

    They are either quoted, as in `x: expected "A", got "B"`, or two signatures on two lines.
    """
    if not has_units(note):
        return False
    note = _without_kinds(note)
    quoted = [match[2] for match in _TYPE.finditer(note)]
    types = quoted or [_types_in(line) for line in note.splitlines() if is_signature(line)]
    sides = [list(_numbers(codec, text)) for text in types]
    return len(sides) == 2 and len(sides[0]) == len(sides[1]) and bool(_clash(*sides))


def _types_in(signature: str) -> str:
    return _PARAMETER.sub("", signature.partition("(")[2].replace(") -> ", ", "))


def _without_kinds(text: str) -> str:
    return _KIND.sub(lambda match: f"Literal['{match[2] or match[1]}']", text)


def _phrase(lead: str, what: str) -> str:
    if lead.startswith("has"):
        return f"has {what}" if what.startswith("unit") else f"is {what}"
    return lead.removesuffix("type ") + what


def _clash(given: list[_Number], wanted: list[_Number]) -> tuple[_Number, _Number] | None:
    """The first number that does not fit, and one that it should have."""
    if len(given) == len(wanted):
        return next((pair for pair in zip(given, wanted, strict=True) if not _fits(*pair)), None)
    odd = [number for number in given if not any(_fits(number, target) for target in wanted)]
    return (odd[0], wanted[0]) if odd and wanted else None


def _fits(given: _Number, wanted: _Number) -> bool:
    if given.unit and wanted.unit and given.unit.fits(wanted.unit):
        return True
    return given.name == wanted.name or "Any" in (given.name, wanted.name)


def _is_number(text: str) -> bool:
    parts = [part for part in _split(text, " | ") if part not in ("None", "Any")]
    return all(_QUANTITY.match(part) or _PLAIN.match(part) for part in parts)


def _numbers(codec: Codec, text: str) -> Iterator[_Number]:
    """The quantities and plain numbers in a type as mypy prints it, in order."""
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


def _simplified(codec: Codec, message: str, spell: Spell) -> str:
    """Writes each `Quantity[Literal['m'], float]` as `Quantity[m]`."""
    match = _QUANTITY.search(message)
    if not match:
        return message
    end = _closing(message, match.end())
    arguments = _split(message[match.end() : end], ", ")
    unit = (
        "Any" if match[1] == "AnyQuantity" else _number(codec, arguments.pop(0)).spelled(spell).name
    )
    shown = [unit, *(value for value in arguments if value not in ("float", "builtins.float"))]
    before, after = message[: match.start()], _simplified(codec, message[end + 1 :], spell)
    return f"{before}Quantity[{', '.join(shown)}]{after}"


def _closing(text: str, start: int) -> int:
    """The index of the bracket that closes the one before `start`."""
    depth = 1
    for index in range(start, len(text)):
        depth += {"[": 1, "]": -1}.get(text[index], 0)
        if not depth:
            return index
    return len(text)


def _split(text: str, separator: str) -> list[str]:
    """Splits at the separators that are in no brackets."""
    parts: list[str] = []
    for piece in text.split(separator):
        if parts and parts[-1].count("[") > parts[-1].count("]"):
            parts[-1] += separator + piece
        else:
            parts.append(piece)
    return parts
