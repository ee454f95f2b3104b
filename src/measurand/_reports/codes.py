"""What each error code means, for `measurand explain`, for SARIF's rules and for mypy."""

from typing import NamedTuple

from measurand._reports.report import UNREADABLE
from measurand._rules.problems import Code


class Meaning(NamedTuple):
    title: str
    example: str
    remedy: str


MEANINGS = {
    Code.MISMATCH: Meaning(
        "Two units that must be equal are not, or a function needs another unit",
        "altitude_in_feet - terrain_in_meters, or math.cos(angle_in_degrees)",
        'Convert one side, as in convert(value, "ft", "m"), or correct the unit that is stated.',
    ),
    Code.FACTOR: Meaning(
        "A number looks like a conversion, but does not lead to the stated unit",
        "seconds / 60 / 60, returned as minutes",
        "Correct the number, or use convert. This is a warning, unless warnings_as_errors is set.",
    ),
    Code.SYNTAX: Meaning(
        "A unit is written in a form that cannot be read",
        'Quantity[Literal["metr"]]',
        "Correct the spelling, or define the unit in the project's units file.",
    ),
    Code.POWER: Meaning(
        "The exponent of a quantity is not a constant, so the result has no one unit",
        "length ** n",
        "Make the exponent a literal or Final, or divide by a unit first to get a plain number.",
    ),
    Code.OFFSET: Meaning(
        "Arithmetic that has no meaning on a scale with an offset, such as Celsius",
        "2 * temperature_in_celsius",
        'Convert to an absolute unit first, as in convert(value, "degC", "K").',
    ),
    Code.STYLE: Meaning(
        "A unit breaks the SI's writing rules; off unless enabled",
        'Quantity[Literal["m/s/s"]]',
        "Write it as the message shows.",
    ),
    Code.UNCHECKED: Meaning(
        "Some units were not checked, so a mistake could pass",
        "an import that mypy cannot follow, a limit that was reached, or a mypy too old or too new",
        "The message names the cause and what to install or change.",
    ),
}

# mypy's own codes, which a wrong unit keeps. Each has what it is then about.
OF_MYPY = {
    "arg-type": "An argument has another unit than its parameter",
    "assignment": "A value has another unit than the variable that it is assigned to",
    "return-value": "A result has another unit than the function declares",
    "override": "A method takes or gives another unit than the one that it overrides",
    "list-item": "An item has another unit than its list",
    "dict-item": "An entry has another unit than its dictionary",
    "call-overload": "No overload of the function takes these units",
}
_REMEDY = MEANINGS[Code.MISMATCH].remedy + " The code is mypy's, and covers other types too."
_ALL = {
    **{code.value: meaning for code, meaning in MEANINGS.items()},
    **{code: Meaning(title, "", _REMEDY) for code, title in OF_MYPY.items()},
    UNREADABLE: Meaning("A file or a cell cannot be read", "", "Correct it, or exclude the file."),
}
KNOWN = tuple(_ALL)


def meaning_of(code: str) -> Meaning | None:
    return _ALL.get(code)


def meaning_in_mypy(code: str) -> Meaning:
    """For any other code, which is mypy's own or another plugin's."""
    return Meaning(
        f"A check of types, by mypy or one of its plugins, with the code {code}",
        "",
        f"Correct what the message names, or add the comment `# type: ignore[{code}]`. "
        "mypy's codes are explained at https://mypy.readthedocs.io/en/stable/error_codes.html",
    )
