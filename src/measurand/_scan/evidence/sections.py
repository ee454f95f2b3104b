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

from measurand._scan.program import Module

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


@dataclass(slots=True, eq=False)
class Entry:
    section: str
    names: tuple[str, ...]  # empty for a result that has none
    lines: list[tuple[int, str]] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join(text for _, text in self.lines)

    def line_at(self, position: int) -> int:
        for number, text in self.lines:
            position -= len(text) + 1
            if position < 0:
                return number
        return self.lines[-1][0]


class Docstring:
    def __init__(self, lines: Sequence[str] = (), first_line: int = 0) -> None:
        """`lines` are those of the source, without the quotes."""
        self.lines = [(first_line + index, line.strip()) for index, line in enumerate(lines)]
        self.entries = list(_entries(lines, first_line))

    def about(self, section: str, name: str) -> list[Entry]:
        return self._by_name.get((section, name), [])

    @cached_property
    def _by_name(self) -> dict[tuple[str, str], list[Entry]]:
        found: dict[tuple[str, str], list[Entry]] = {}
        for entry in self.entries:
            for name in set(entry.names):
                found.setdefault((entry.section, name), []).append(entry)
        return found

    @property
    def introduction(self) -> list[tuple[int, str]]:
        """The lines before the first entry, heading or example."""
        end = self.entries[0].lines[0][0] if self.entries else math.inf
        return list(
            takewhile(lambda one: one[0] < end and not _ENDS_TEXT.match(one[1]), self.lines)
        )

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


def _entries(lines: Sequence[str], first_line: int) -> Iterator[Entry]:
    section, depth, title_depth = "", -1, -1
    entry: Entry | None = None
    texts = [line.strip() for line in lines]
    for index, (line, text) in enumerate(zip(lines, texts, strict=True)):
        if not text or _RULER.fullmatch(text):
            continue
        indent, number = (
            len(line.expandtabs()) - len(line.expandtabs().lstrip()),
            first_line + index,
        )
        is_underlined = index + 1 < len(texts) and _RULER.fullmatch(texts[index + 1])
        title = (
            _TITLE.fullmatch(text)
            if not section or depth < 0 or indent < depth or indent <= title_depth
            else None
        )
        sphinx = _FIELD.match(text) if text[0] in ":@" and not text.startswith(":math:") else None
        new: Entry | None = None
        if is_underlined or (title and (title[1].lower() in _SECTIONS or not title[2])):
            name = text.rstrip(":") if is_underlined or not title else title[1]
            section, depth = _SECTIONS.get(name.lower(), ""), -1
            title_depth = -1 if is_underlined else indent
            if section == RESULTS and title and title[2].strip():
                new, depth = Entry(section, (), [(number, title[2].strip())]), indent
        elif sphinx:
            section, depth = "", indent
            if kind := _FIELDS.get(sphinx[1]):
                new = Entry(kind, (sphinx[2],) if sphinx[2] else (), [(number, sphinx[3].strip())])
        elif section and indent > title_depth and (depth < 0 or indent == depth):
            head = _NAMES.match(text)
            depth = indent
            if (
                entry
                and not (head and text[head.end() :])
                and (section == RESULTS or not head)
                and not entry.names
            ):
                entry.lines.append((number, text))
                continue
            names = tuple(re.findall(r"\w+", head[1])) if head else ()
            new = Entry(section, names, [(number, text[head.end() :] if head else text)])
        elif not section and (returns := _RETURNS.match(text)) and index:
            new, depth = Entry(RESULTS, (), [(number, returns[1])]), indent
        elif entry and indent > depth:
            entry.lines.append((number, text))
            continue
        else:
            section = ""
        if entry:
            yield entry
        entry = new
    if entry:
        yield entry
