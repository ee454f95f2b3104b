"""Breaks the lines that annotations have made too long, much as black and ruff would."""

import ast
import re
import tokenize
from collections.abc import Container
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from measurand._annotate.text import Text
from measurand._project.settings import folders_up
from measurand._scan.program import FunctionNode
from measurand._scan.sources import Source
from measurand._scan.syntax import arguments_of, every_statement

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
    for config in (
        folder / name for folder in folders_up(path.absolute().parent) for name in _CONFIGS
    ):
        with suppress(OSError):
            if found := _LIMIT.search(config.read_text("utf-8", "replace")):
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
    """Its comment goes above it, and if that is not enough, its value goes in brackets."""
    indent, (start, end) = text.indent_of(node.lineno), text.span(node)
    if start != text.at(node.lineno, len(indent)) or node.end_lineno != node.lineno:
        return
    rest = text.between(end, text.end_of_line(node.lineno))
    if rest.strip().startswith("#") and not _PRAGMA.search(rest):
        text.insert(start, f"{rest.strip()}\n{indent}")
        text.replace(end, end + len(rest), "")
    if len(indent) + end - start > limit and node.value:
        before = text.span(node.annotation)[1]
        value = text.between(before, end).partition("=")[2].strip()
        text.replace(before, end, f" = (\n{indent}{_step(indent)}{value}\n{indent})")


@dataclass
class _Parameter:
    text: str = ""
    comment: str = ""
    above: list[str] = field(default_factory=list)  # comments on lines of their own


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
        last_line = (
            node.returns.end_lineno if node.returns else node.lineno + tokens[-1][0].start[0] - 1
        )
        if long.isdisjoint(range(node.lineno, (last_line or 0) + 1)):
            return
        parameters, was_exploded = self._parameters(tokens)
        if parameters:
            text.replace(tokens[0][1] + 1, tokens[-1][1], self._lines(parameters, was_exploded))
        self._fit_result(
            len(self._indent) + 1 if parameters else tokens[-1][0].end[1], tokens[-1][1]
        )

    def _parameters(
        self, tokens: list[tuple[tokenize.TokenInfo, int, int]]
    ) -> tuple[list[_Parameter], bool]:
        """And whether the last has a comma after it."""
        found, above = list[_Parameter](), list[str]()
        start: int | None = None  # of the one that is being read
        lambdas = 0
        for (before, _, _), (token, place, depth) in pairwise(tokens):
            lambdas += depth == 1 and token.string == "lambda"
            lambdas -= depth == 1 and token.string == ":" and lambdas > 0
            if token.type == tokenize.COMMENT and depth == 1:
                is_trailing = found and before.type != tokenize.NL and not found[-1].comment
                if is_trailing:
                    found[-1].comment = token.string
                else:
                    above.append(token.string)
            elif not depth or (depth == 1 and token.string == "," and not lambdas):
                has_comma = start is None
                start = None
            elif token.type != tokenize.NL:
                if start is None:
                    start = place
                    found.append(_Parameter(above=above))
                    above = []
                found[-1].text = self._text.between(start, place + len(token.string))
        return found + [_Parameter(above=above)] * bool(above), has_comma

    def _lines(self, parameters: list[_Parameter], was_exploded: bool) -> str:
        together = ", ".join(one.text for one in parameters)
        has_comments = any(one.comment or one.above for one in parameters)
        is_short = len(self._inner + together) <= self._limit and "\n" not in together
        lines = [together]
        if was_exploded or has_comments or not is_short:
            lines = [line for one in parameters for line in self._own_lines(one)]
        return "".join(f"\n{self._inner}{line}" for line in lines) + f"\n{self._indent}"

    def _own_lines(self, parameter: _Parameter) -> list[str]:
        line, comment = parameter.text and f"{parameter.text},", parameter.comment
        if (
            comment
            and len(f"{self._inner}{line}  {comment}") > self._limit
            and not _PRAGMA.search(comment)
        ):
            return [*parameter.above, comment, line]
        return [*parameter.above, *filter(None, [f"{line}  {comment}".rstrip()])]

    def _fit_result(self, column: int, bracket: int) -> None:
        """`column` is where the text after the closing bracket of the parameters will start."""
        text, result = self._text, self._node.returns
        if not isinstance(result, ast.Subscript) or result.lineno != result.end_lineno:
            return
        if column + text.end_of_line(result.lineno) - bracket - 1 > self._limit:
            items = [text.between(*text.span(one)) for one in arguments_of(result)]
            comma = "," * (len(items) > 1)
            lines = "".join(f"\n{self._inner}{item}{comma}" for item in items)
            text.replace(
                text.span(result.value)[1], text.span(result)[1], f"[{lines}\n{self._indent}]"
            )
