"""Breaks the lines that annotations have made too long, much as black and ruff would."""

import ast
import re
import tokenize
from collections.abc import Container, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise, product
from pathlib import Path
from typing import NamedTuple

from measurand._annotate.writing.text import OPENING, Placed, Text
from measurand._project.settings import folders_up
from measurand._scan.sources import Source
from measurand._scan.syntax import FunctionNode, arguments_of, every_statement

USUAL_LIMIT = 88
_CONFIGS = (
    "ruff.toml",
    ".ruff.toml",
    "pyproject.toml",
    "setup.cfg",
    ".flake8",
    "tox.ini",
    ".pylintrc",
)
_LIMIT = re.compile(r"(?m)^\s*(?:max[-_])?line[-_]length\s*=\s*\"?(\d{2,3})\b")
_PRAGMA = re.compile(r"#\s*(?:noqa|type:|pylint:|pyright:|pragma|fmt:|measurand:|nosec)")


def limit_for(path: Path) -> int:
    """The first that the nearest settings of ruff, black, flake8 or pylint give."""
    for folder, name in product(folders_up(path.absolute().parent), _CONFIGS):
        with suppress(OSError):
            if found := _LIMIT.search((folder / name).read_text("utf-8", "replace")):
                return int(found[1])
    return USUAL_LIMIT


def fitted(source: Source, old_lines: Container[str], limit: int) -> str:
    """`old_lines` were there before, and stay as they are however long."""
    text = Text(source)
    long = {
        n for n, line in enumerate(source.lines, 1) if len(line) > limit and line not in old_lines
    }
    for node in every_statement(source.tree) if long else ():
        if isinstance(node, FunctionNode):
            _Signature(text, node, limit).fit(long)
        elif isinstance(node, ast.AnnAssign) and node.lineno in long:
            _fit_assignment(text, node, limit)
    return text.edited()


def _step(indent: str) -> str:
    return "\t" if indent.startswith("\t") else "    "


def _fit_assignment(text: Text, node: ast.AnnAssign, limit: int) -> None:
    """Its comment goes above it, and if that is not enough, its value is broken."""
    indent, (start, end) = text.indent_of(node.lineno), text.span(node)
    if start != text.at(node.lineno, len(indent)) or node.end_lineno != node.lineno:
        return
    rest = text.between(end, text.end_of_line(node.lineno))
    if "#" in rest and text.source.line(node.lineno + 1).startswith(f"{indent} "):
        return  # its comment goes on below, lined up with it
    if rest.strip().startswith("#") and not _PRAGMA.search(rest):
        text.insert(start, f"{rest.strip()}\n{indent}")
        text.replace(end, end + len(rest), "")
    if len(indent) + end - start > limit and node.value:
        _break_value(text, node.annotation, node.value, end, limit)


def _break_value(text: Text, annotation: ast.expr, value: ast.expr, end: int, limit: int) -> None:
    """Within its own brackets if they open on the first line, and otherwise within new ones."""
    indent, (start, stop) = text.indent_of(value.lineno), text.span(value)
    opening = text.span(value.func)[1] if isinstance(value, ast.Call) else start
    if (
        stop == end
        and opening - text.at(value.lineno) < limit
        and _is_bracketed(value, text, opening)
    ):
        inner = text.between(opening + 1, stop - 1).strip()
        text.replace(opening + 1, stop - 1, f"\n{indent}{_step(indent)}{inner}\n{indent}")
    else:
        before = text.span(annotation)[1]
        inner = text.between(before, end).partition("=")[2].strip()
        text.replace(before, end, f" = (\n{indent}{_step(indent)}{inner}\n{indent})")


def _is_bracketed(value: ast.expr, text: Text, opening: int) -> bool:
    """Whether all from `opening` to its end is one pair of brackets, with something in them."""
    written = text.between(opening, text.span(value)[1])
    if isinstance(value, ast.Tuple):  # `(1), (2)` has no brackets of its own
        return written.startswith("(") and written.count("(") == 1 and written.endswith(")")
    is_display = isinstance(value, (ast.Call, ast.List, ast.Dict))
    return is_display and written.startswith(OPENING) and len(written) > len("()")


@dataclass
class _Parameter:
    text: str = ""
    comment: str = ""
    above: list[str] = field(default_factory=list)  # comments on lines of their own


class _Piece(NamedTuple):
    code: tuple[int, int] | None  # where it starts and ends
    comments: list[tuple[str, bool]]  # that follow it, and whether each is on a line with code


class _Signature:
    def __init__(self, text: Text, node: FunctionNode, limit: int) -> None:
        self._text, self._node, self._limit = text, node, limit
        self._indent = text.indent_of(node.lineno)
        self._inner = self._indent + _step(text.indent_of(node.body[0].lineno))

    def fit(self, long: set[int]) -> None:
        text, node = self._text, self._node
        if long.isdisjoint(range(node.lineno, node.body[0].lineno + 1)):
            return
        tokens = list(text.parameter_tokens(node))
        opening, (bracket, closing, _, _) = tokens[0].start, tokens[-1]
        last_line = node.returns.end_lineno if node.returns else node.lineno + bracket.start[0] - 1
        if long.isdisjoint(range(node.lineno, (last_line or 0) + 1)):
            return
        if parameters := list(self._parameters(tokens)):
            text.replace(opening + 1, closing, self._lines(parameters, _ends_in_comma(tokens)))
        self._fit_result(len(self._indent) + 1 if parameters else bracket.end[1], closing)

    def _parameters(self, tokens: list[Placed]) -> Iterator[_Parameter]:
        """Comments after the last one come as a parameter with no text."""
        above: list[str] = []
        for code, comments in _split(tokens):
            own_lines = [text for text, is_trailing in comments if not is_trailing]
            trailing = [text for text, is_trailing in comments if is_trailing]
            if code:
                yield _Parameter(self._text.between(*code), "  ".join(trailing), above)
                above = own_lines
            else:
                above += trailing + own_lines
        if above:
            yield _Parameter(above=above)

    def _lines(self, parameters: list[_Parameter], was_exploded: bool) -> str:
        together = ", ".join(parameter.text for parameter in parameters)
        has_comments = any(parameter.comment or parameter.above for parameter in parameters)
        is_short = len(self._inner + together) <= self._limit and "\n" not in together
        lines = [together]
        if was_exploded or has_comments or not is_short:
            lines = [line for parameter in parameters for line in self._own_lines(parameter)]
        return "".join(f"\n{self._inner}{line}" for line in lines) + f"\n{self._indent}"

    def _own_lines(self, parameter: _Parameter) -> list[str]:
        """A comment that no longer fits beside it goes above, unless a tool looks for it there."""
        if not parameter.text:
            return parameter.above
        code, comment = f"{parameter.text},", parameter.comment
        line = f"{code}  {comment}".rstrip()
        if comment and len(self._inner + line) > self._limit and not _PRAGMA.search(comment):
            return [*parameter.above, comment, code]
        return [*parameter.above, line]

    def _fit_result(self, column: int, bracket: int) -> None:
        """`column` is where the text after the closing bracket of the parameters will start."""
        text, result = self._text, self._node.returns
        if not isinstance(result, ast.Subscript) or result.lineno != result.end_lineno:
            return
        if column + text.end_of_line(result.lineno) - bracket - 1 > self._limit:
            items = [text.between(*text.span(item)) for item in arguments_of(result)]
            comma = "," if len(items) > 1 else ""
            lines = "".join(f"\n{self._inner}{item}{comma}" for item in items)
            start, end = text.span(result.value)[1], text.span(result)[1]
            text.replace(start, end, f"[{lines}\n{self._indent}]")


def _split(tokens: list[Placed]) -> list[_Piece]:
    """One piece for what follows the opening bracket, and one for each parameter."""
    pieces, is_between, lambdas = [_Piece(None, [])], True, 0
    for before, (token, place, end, depth) in pairwise(tokens[:-1]):
        outer = token.string if depth == 1 else ""
        if outer == "lambda" or (outer == ":" and lambdas):  # a comma between these is the lambda's
            lambdas += 1 if outer == "lambda" else -1
        if outer.startswith("#"):
            pieces[-1].comments.append((outer, before.token.type != tokenize.NL))
        elif outer == "," and not lambdas:
            is_between = True
        elif token.type != tokenize.NL:
            if is_between:
                pieces.append(_Piece((place, place), []))
            start, _ = pieces[-1].code or (place, place)
            pieces[-1] = pieces[-1]._replace(code=(start, end))
            is_between = False
    return pieces


def _ends_in_comma(tokens: list[Placed]) -> bool:
    code = [token for token, *_ in tokens if token.type not in (tokenize.COMMENT, tokenize.NL)]
    return code[-2].string == ","
