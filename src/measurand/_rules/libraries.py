"""Finds the rule of a library's function, method or constant. One file in `data/` is one library.

    [library]
    values    classes whose instances may carry a unit
    holders   classes that pass it on, such as a rolling window
    tables    classes that have no one unit, and keep their type whatever they were made from
    named     classes in which a name as an index gives another variable, such as a coordinate
    answers   functions and methods whose result code may well treat as bare numbers
    unlisted  what a function with no rule does with quantities: takes them and gives an "unknown"
              unit, or takes them and gives "none"; otherwise it is left to its stubs
    functions_only   functions that are no methods, though another library has one of that name
    [library.defined]     module prefixes in which the functions of a section are defined
    [library.methods]     for a class, the sections that hold the rules of its members
    [library.objects]     the same for each kind of object that a rule makes
    [rules."section"]     names = rule; the name "*" stands for all others
    [attributes."class"]  names = result
    [constants."module"]  names = the unit that these floats are known to have

A library's file is read only when code names something from that library.
"""

from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import Any, NamedTuple

from measurand._rules.data import load
from measurand._rules.operands import Known
from measurand._rules.signatures import Result, Rule, parse_known, parse_rule

STANDARD = "stdlib"
# The file for each package. Any other name is looked for in the standard library's.
FILES = {
    "numpy": "numpy",
    "scipy": "scipy",
    "pandas": "pandas",
    "xarray": "xarray",
    "matplotlib": "matplotlib",
    "mpl_toolkits": "matplotlib",
    "pytest": "pytest",
    "_pytest": "pytest",
}


class Entry(NamedTuple):
    key: str  # as the manual lists it: "numpy.linalg.solve"
    rule: Rule

    @property
    def name(self) -> str:
        return self.key.rpartition(".")[2]


class Library:
    def __init__(self, file: str) -> None:
        self._data = load(file)
        about: dict[str, Any] = self._data.get("library", {})
        self.values = frozenset(about.get("values", ()))
        self.holders = frozenset(about.get("holders", ()))
        self.tables = frozenset(about.get("tables", ()))
        self.named = frozenset(about.get("named", ()))
        self.answers = frozenset(about.get("answers", ()))
        self.functions_only = frozenset(about.get("functions_only", ()))
        self.unlisted: str = about.get("unlisted", "")
        self._defined: dict[str, str] = about.get("defined", {})
        self.methods: dict[str, list[str]] = about.get("methods", {})
        self.objects: dict[str, list[str]] = about.get("objects", {})

    def _flat(self, table: str) -> dict[str, str]:
        """The rows of a table in the file, each under every full name that it is for."""
        return {
            f"{section}.{name}": text
            for section, rows in self._data.get(table, {}).items()
            for names, text in rows.items()
            for name in names.split()
        }

    @cached_property
    def rules(self) -> dict[str, str]:
        return self._flat("rules")

    @cached_property
    def attributes(self) -> dict[str, str]:
        return self._flat("attributes")

    @cached_property
    def constants(self) -> dict[str, str]:
        return self._flat("constants")

    def key(self, fullname: str) -> str:
        """The name that a thing is known by, given the full name of where it is defined."""
        owner, _, name = fullname.rpartition(".")
        prefixes = [prefix for prefix in self._defined if f"{owner}.".startswith(prefix)]
        return f"{self._defined[max(prefixes, key=len)]}.{name}" if prefixes else fullname


_library = cache(Library)


def library_of(fullname: str) -> Library:
    return _library(FILES.get(fullname.partition(".")[0], STANDARD))


def every_library() -> Iterator[Library]:
    return map(_library, dict.fromkeys((STANDARD, *FILES.values())))


@cache
def function(fullname: str) -> Entry | None:
    """The rule for the function of that full name, if it has one."""
    library = library_of(fullname)
    key = library.key(fullname)
    text = library.rules.get(key) or library.rules.get(f"{key.rpartition('.')[0]}.*")
    return Entry(key, parse_rule(text)) if text else None


@cache
def constant(fullname: str) -> Known | None:
    """The unit that the float of that full name is known to have, if any."""
    library = library_of(fullname)
    unit = library.constants.get(library.key(fullname))
    return parse_known(unit) if unit else None


def carries_units(classes: Iterable[str]) -> bool:
    """Whether a class, given with its bases, is a value type."""
    return any(name in library_of(name).values for name in classes)


def holds_units(classes: Iterable[str]) -> bool:
    """Whether a class, given with its bases, passes a unit on, as a rolling window does."""
    return any(name in library_of(name).holders for name in classes)


def is_table(classes: Iterable[str]) -> bool:
    """Whether a class, given with its bases, is a table: it keeps its type, and has no unit."""
    return any(name in library_of(name).tables for name in classes)


def gives_answer(entry: Entry) -> bool:
    """Whether code may well treat the result of this function as bare numbers."""
    return not library_of(entry.key).answers.isdisjoint((entry.name, "*"))


def has_named_items(classes: Iterable[str]) -> bool:
    """Whether a name as an index gives another variable, in a class given with its bases."""
    return any(name in library_of(name).named for name in classes)


def kind_made_by(key: str, result: Result) -> str:
    """The kind of object that a rule gives, after its package: "scipy.curve". Empty if none."""
    return result.kind and f"{key.partition('.')[0]}.{result.kind}"


@cache
def method_of_object(kind: str, name: str) -> Entry | None:
    """The rule for a method of an object whose kind `kind_made_by` gave."""
    library = library_of(kind)
    keys = (f"{section}.{name}" for section in library.objects[kind.partition(".")[2]])
    key = next((key for key in keys if key in library.rules), None)
    return Entry(key, parse_rule(library.rules[key])) if key else None


@cache
def members(classes: tuple[str, ...] | None, name: str, table: str) -> tuple[Entry, ...]:
    """The rules for a member of a value of these classes, or of any class if None.

    `table` is "rules" or "attributes". The receiver is the first argument of each rule.
    """
    if classes is None:
        owners = (owner for library in every_library() for owner in library.methods)
        entries = (entry for owner in owners for entry in members((owner,), name, table))
        return tuple(dict.fromkeys(entries))
    for owner in classes:
        for section in library_of(owner).methods.get(owner, ()):
            key = f"{section}.{name}"
            library = library_of(section)
            if name not in library.functions_only and (text := getattr(library, table).get(key)):
                is_attribute = table == "attributes"
                return (Entry(key, parse_rule(f"self: P -> {text}" if is_attribute else text)),)
    return ()


def table() -> dict[str, str]:
    """Every function's rule as text, by its name."""
    return {key: rule for library in every_library() for key, rule in library.rules.items()}
