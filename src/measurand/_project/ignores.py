"""The comments that silence a report: `# measurand: ignore` and `# type: ignore[unit-...]`."""

import io
import re
import tokenize
from collections.abc import Iterator
from contextlib import suppress

_OURS = re.compile(r"#\s*measurand:\s*ignore\b(?:\[([\w\s,-]*)\])?")
_OF_MYPY = re.compile(r"#\s*type:\s*ignore\s*\[([\w\s,-]*)\]")
_EVERY_CODE = "unit"
_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")


class Ignores:
    """A comment holds for its line. Beside a bracket that opens or closes a line, where formatters
    put it, it holds for all that is within the brackets.
    """

    def __init__(self, text: str) -> None:
        self._codes: dict[int, set[str]] = {}
        if _OURS.search(text) or _OF_MYPY.search(text):
            with suppress(tokenize.TokenError, SyntaxError):
                self._read(text)

    def covers(self, first_line: int, last_line: int, code: str) -> bool:
        lines = range(first_line, last_line + 1) if self._codes else ()
        return any({code, _EVERY_CODE} & self._codes.get(line, set()) for line in lines)

    def _read(self, text: str) -> None:
        tokens = list(tokenize.generate_tokens(io.StringIO(text).readline))
        comments = {
            token.start[0]: codes
            for token in tokens
            if token.type == tokenize.COMMENT and (codes := _codes_in(token.string))
        }
        spans = [(line, line, line) for line in comments]
        spans += (span for span in _bracketed(tokens) if span[0] in comments)
        for commented, first, last in spans:
            for line in range(first, last + 1):
                self._codes.setdefault(line, set()).update(comments[commented])


def _codes_in(comment: str) -> set[str]:
    matches = (*_OURS.finditer(comment), *_OF_MYPY.finditer(comment))
    lists = (_EVERY_CODE if match[1] is None else match[1] for match in matches)
    return {code.strip() for listed in lists for code in listed.split(",")}


def _bracketed(tokens: list[tokenize.TokenInfo]) -> Iterator[tuple[int, int, int]]:
    """For each bracket that ends or starts a line: its line, and the two lines of its pair."""
    opened: list[tuple[int, bool]] = []
    for before, token, after in zip(tokens[-1:] + tokens, tokens, tokens[1:], strict=False):
        line = token.start[0]
        if token.type == tokenize.OP and token.string in _OPENING:
            opened.append((line, after.type == tokenize.COMMENT))
        elif token.type == tokenize.OP and token.string in _CLOSING and opened:
            first, ends_its_line = opened.pop()
            if ends_its_line:
                yield first, first, line
            if before.type == tokenize.NL:
                yield line, first, line
