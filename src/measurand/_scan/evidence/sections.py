"""Splits a docstring in the NumPy, Google or Sphinx style into its entries.

The libraries that do this drop line numbers, which every note needs.
"""

import ast
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import dropwhile, takewhile
from typing import NamedTuple

from measurand._scan.definitions import Module

PARAMETERS, RESULTS, ATTRIBUTES = "parameters", "results", "attributes"

_SECTIONS = {
    **dict.fromkeys(("parameters", "parameter", "params", "args", "arguments"), PARAMETERS),
    **dict.fromkeys(("other parameters", "keyword args", "keyword arguments"), PARAMETERS),
    **dict.fromkeys(("inputs", "input"), PARAMETERS),
    **dict.fromkeys(("returns", "return", "yields", "outputs", "output", "results"), RESULTS),
    "attributes": ATTRIBUTES,
}
_FIELDS = {
    **dict.fromkeys(
        ("param", "params", "parameter", "arg", "argument", "key", "keyword", "type"), PARAMETERS
    ),
    **dict.fromkeys(("return", "returns", "yield", "yields"), RESULTS),
    **dict.fromkeys(("ivar", "var", "cvar"), ATTRIBUTES),
}
_FIELD = re.compile(r"[:@](\w+)(?:\s++(?:[^:]*\s)?\**+(\w++))?\s*+:(?!\w+:`)(.*)")
_ENDS_TEXT = re.compile(r">>>|-{3}|={3}|(?:Examples?|References?|Notes?):?$")
_TITLE = re.compile(r"([A-Z][A-Za-z ]{2,24}):(.*)")
_RULER = re.compile(r"-{3,}|={3,}")
_NAMES = re.compile(
    r"(?:[-*]\s+)?[`*]*+(?:\w++\.(?=\w))?(\w++(?:[`*]*+\s*+,\s*+[`*]*+\w++)*)[`*]*+\s*+"
    r"(?:$|(?=[:(\[]|[-=]+\s))"
)
_RETURNS = re.compile(r"[Rr]eturns?\b(.*[\])])\.?$")
_UNSET = -1  # less than any indent


@dataclass(slots=True, eq=False)
class Entry:
    """What a docstring says of one parameter, result or attribute, or of several together."""

    section: str
    names: tuple[str, ...]  # empty for a result that has none
    lines: list[tuple[int, str]] = field(default_factory=list)  # each with its number in the file

    @property
    def text(self) -> str:
        return " ".join(text for _, text in self.lines)

    def line_at(self, position: int) -> int:
        """The number of the line that has this position of `text`."""
        for number, text in self.lines:
            position -= len(text) + 1
            if position < 0:
                return number
        return self.lines[-1][0]

    def has_gap_before(self, line: int) -> bool:
        """Whether a blank line lies between its start and this line of it."""
        lines_before = sum(number < line for number, _ in self.lines)
        return line - self.lines[0][0] > lines_before


class Docstring:
    def __init__(self, lines: Sequence[str] = (), first_line: int = 0) -> None:
        """`lines` are those of the source, without the quotes."""
        self.lines = [(first_line + index, line.strip()) for index, line in enumerate(lines)]
        splitter = _Splitter()
        for line in _lines_with_text(lines, first_line):
            splitter.take(line)
        self.entries = splitter.entries

    @property
    def results(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.section == RESULTS]

    def about(self, section: str, name: str) -> list[Entry]:
        return self._by_name.get((section, name), [])

    @cached_property
    def _by_name(self) -> dict[tuple[str, str], list[Entry]]:
        entries: dict[tuple[str, str], list[Entry]] = {}
        for entry in self.entries:
            for name in set(entry.names):
                entries.setdefault((entry.section, name), []).append(entry)
        return entries

    @property
    def introduction(self) -> list[tuple[int, str]]:
        """The lines before the first entry, heading or example."""
        end = self.entries[0].lines[0][0] if self.entries else math.inf
        before = takewhile(lambda pair: pair[0] < end, self.lines)
        return list(takewhile(lambda pair: not _ENDS_TEXT.match(pair[1]), before))

    @cached_property
    def summary(self) -> Entry | None:
        """Its first paragraph."""
        from_text = dropwhile(lambda pair: not pair[1], self.lines)
        paragraph = list(takewhile(lambda pair: pair[1], from_text))
        return Entry(RESULTS, (), paragraph) if paragraph else None


def docstring_of(module: Module, node: ast.AST) -> Docstring:
    first = getattr(node, "body", [None])[0]
    text = first.value if isinstance(first, ast.Expr) else None
    if not isinstance(text, ast.Constant) or not isinstance(text.value, str):
        return Docstring()
    lines = module.source.segment(text).lstrip("rRuU").strip("\"'").split("\n")
    return Docstring([" " * text.col_offset + lines[0], *lines[1:]], text.lineno)


class _Line(NamedTuple):
    number: int
    text: str  # stripped
    indent: int
    is_first: bool
    is_underlined: bool


def _lines_with_text(lines: Sequence[str], first_line: int) -> Iterator[_Line]:
    """All but the blank lines and the rulers."""
    texts = [line.strip() for line in lines]
    are_rulers = [_RULER.fullmatch(text) is not None for text in [*texts, ""]]
    for index, text in enumerate(texts):
        if text and not are_rulers[index]:
            expanded = lines[index].expandtabs()
            indent = len(expanded) - len(expanded.lstrip())
            yield _Line(first_line + index, text, indent, index == 0, are_rulers[index + 1])


class _Splitter:
    """Takes a docstring's lines in order. Each starts a section or an entry, or goes on with one.

    NumPy               Google                  Sphinx

    Parameters          Args:                   :param span: in metres
    ----------              span: in metres
    span : float
        in metres
    """

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self._open: Entry | None = None  # the entry that further lines may go on with
        self._section = ""  # empty outside the sections that have entries
        self._entry_indent = _UNSET  # until the section's first entry
        self._title_indent = _UNSET  # stays so under an underlined title, whose entries are level

    def take(self, line: _Line) -> None:
        title = _TITLE.fullmatch(line.text) if self._may_be_title(line) else None
        if line.is_underlined or (title and _opens_a_section(title)):
            self._start_section(line, title)
        elif sphinx := _sphinx_field(line.text):
            self._take_field(line, sphinx)
        elif self._is_level_with_entries(line):
            self._take_entry(line)
        elif returns := self._sentence_on_result(line):
            self._start_entry(line, RESULTS, (), returns[1])
        elif self._open and line.indent > self._entry_indent:
            self._open.lines.append((line.number, line.text))
        else:
            self._section, self._open = "", None

    def _may_be_title(self, line: _Line) -> bool:
        """Among a section's entries, "Width: in metres" is one of them."""
        if not self._section or self._entry_indent == _UNSET:
            return True
        return line.indent < self._entry_indent or line.indent <= self._title_indent

    def _is_level_with_entries(self, line: _Line) -> bool:
        is_in_section = bool(self._section) and line.indent > self._title_indent
        return is_in_section and self._entry_indent in (_UNSET, line.indent)

    def _sentence_on_result(self, line: _Line) -> re.Match[str] | None:
        """Finds "Returns the span [m]" outside any section. The first line is the summary's."""
        return None if self._section or line.is_first else _RETURNS.match(line.text)

    def _start_section(self, line: _Line, title: re.Match[str] | None) -> None:
        name = title[1] if title and not line.is_underlined else line.text.rstrip(":")
        self._section, self._open = _SECTIONS.get(name.lower(), ""), None
        self._entry_indent = _UNSET
        self._title_indent = _UNSET if line.is_underlined else line.indent
        if self._section == RESULTS and title and (description := title[2].strip()):
            self._start_entry(line, RESULTS, (), description)  # "Returns: the span [m]"

    def _take_field(self, line: _Line, sphinx: re.Match[str]) -> None:
        keyword, name, description = sphinx.groups()
        self._section, self._open, self._entry_indent = "", None, line.indent
        if section := _FIELDS.get(keyword):
            self._start_entry(line, section, (name,) if name else (), description.strip())

    def _take_entry(self, line: _Line) -> None:
        """Starts an entry, unless the line is more running text after one that has no name."""
        head = _NAMES.match(line.text)
        description = line.text[head.end() :] if head else line.text
        # A word alone names a parameter, but among results it may be the end of a sentence.
        is_text = not head or (self._section == RESULTS and not description)
        if is_text and self._open and not self._open.names:
            self._entry_indent = line.indent
            self._open.lines.append((line.number, line.text))
        else:
            names = tuple(re.findall(r"\w+", head[1])) if head else ()
            self._start_entry(line, self._section, names, description)

    def _start_entry(self, line: _Line, section: str, names: tuple[str, ...], text: str) -> None:
        self._open = Entry(section, names, [(line.number, text)])
        self._entry_indent = line.indent
        self.entries.append(self._open)


def _opens_a_section(title: re.Match[str]) -> bool:
    """A known title does, and so does any other that has nothing after its colon."""
    return title[1].lower() in _SECTIONS or not title[2]


def _sphinx_field(text: str) -> re.Match[str] | None:
    return _FIELD.match(text) if text[0] in ":@" and not text.startswith(":math:") else None
