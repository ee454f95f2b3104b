"""Changes parts of a module's text, and leaves every other character as it is."""

import ast
import re
import tokenize
from collections.abc import Iterator
from typing import NamedTuple

from measurand._scan.sources import Source
from measurand._scan.syntax import FunctionNode

_LINE_END = re.compile(r"\r\n|\r|\n")
OPENING, CLOSING = ("(", "[", "{"), (")", "]", "}")


class Placed(NamedTuple):
    token: tokenize.TokenInfo
    start: int
    end: int
    depth: int  # of brackets, after it


class Text:
    """Places are offsets into the whole. New text has "\\n" for the file's own line end."""

    def __init__(self, source: Source) -> None:
        self.source = source
        ends = list(_LINE_END.finditer(source.text))
        self._starts = [0, *(end.end() for end in ends), len(source.text)]
        self._line_end = ends[0][0] if ends else "\n"
        self.edits: list[tuple[int, int, str]] = []

    def at(self, line: int, column: int = 0) -> int:
        return self._starts[min(line, len(self._starts)) - 1] + column

    def end_of_line(self, line: int) -> int:
        return self.at(line, len(self.source.line(line)))

    def span(self, node: ast.expr | ast.arg | ast.stmt) -> tuple[int, int]:
        place = self.source.place_of(node)
        assert place.end
        return self.at(place.line, place.column), self.at(*place.end)

    def between(self, start: int, end: int) -> str:
        return _LINE_END.sub("\n", self.source.text[start:end])

    def indent_of(self, line: int) -> str:
        text = self.source.line(line)
        return text[: len(text) - len(text.lstrip())]

    def replace(self, start: int, end: int, new: str) -> None:
        self.edits.append((start, end, new))

    def insert(self, place: int, new: str) -> None:
        self.replace(place, place, new)

    def prefix(self, place: int, new: str) -> None:
        """Unlike `insert`, it stays next to what follows, whatever else is put at that place."""
        self.replace(place, place + 1, new + self.source.text[place])

    def parameter_tokens(self, function: FunctionNode) -> Iterator[Placed]:
        """From its "(" to its ")"."""
        first, depth, has_begun = function.lineno, 0, False
        lines = (
            self.source.line(n) + "\n" for n in range(first, (function.end_lineno or first) + 1)
        )
        for token in tokenize.generate_tokens(lambda: next(lines, "")):
            if token.type == tokenize.OP:
                has_begun |= token.string == "(" and not depth
                depth += (token.string in OPENING) - (token.string in CLOSING)
            if has_begun:
                start, end = (self.at(first + row - 1, at) for row, at in (token.start, token.end))
                yield Placed(token, start, end, depth)
                if not depth:
                    return

    def edited(self) -> str:
        pieces, done = list[str](), 0
        for start, end, new in sorted(self.edits, key=lambda edit: edit[:2]):
            pieces += (self.source.text[done:start], new.replace("\n", self._line_end))
            done = end
        return "".join(pieces) + self.source.text[done:]
