"""Puts the annotations into a module's text, and leaves every other character as it is."""

import ast
import itertools
import re
import tokenize
from collections.abc import Collection

from measurand._annotate.decisions import OPEN, Decision, Decisions, Hint, Mark, gives_one_value
from measurand._annotate.imports import Imports
from measurand._annotate.spelling import Speller
from measurand._scan.evidence.annotations import MAX_DEPTH
from measurand._scan.inference.analysis import Analysis
from measurand._scan.program import Function, Module, Resolve
from measurand._scan.syntax import unquoted

_LINE_END = re.compile(r"\r\n|\r|\n")
_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")


class Editor:
    def __init__(self, analysis: Analysis, module: Module, shared: Collection[str]) -> None:
        self._analysis = analysis
        self._module = module
        self._source = source = module.source
        self._imports = Imports(module, shared)
        self._speller = Speller(analysis.program, module, analysis.names, self._imports)
        ends = list(_LINE_END.finditer(source.text))
        self._starts = [0, *(end.end() for end in ends), len(source.text)]
        self._newline = ends[0][0] if ends else "\n"
        self._edits: list[tuple[int, int, str]] = []

    def annotated(self, decisions: Decisions) -> str:
        for function in self._module.functions:
            self._whole_function(function, decisions)
        for owner in self._module.classes:
            for node, hint in decisions.of_fields(owner):
                self._assignment(node, hint)
        for node, constant in decisions.of_constants(self._module):
            self._assignment(node, constant)
        return self._applied() if self._edits else self._source.text

    def with_one_annotated(self, function: Function, decisions: Decisions) -> str:
        self._whole_function(function, decisions)
        return self._applied() if self._edits else self._source.text

    def _whole_function(self, function: Function, decisions: Decisions) -> None:
        if decision := decisions.of_function(function):
            self._function(function, decision)
            for node, hint in () if decision.is_fit else decisions.of_locals(function):
                self._assignment(node, hint)

    def _applied(self) -> str:
        line, lines = self._imports.insertion()
        place = self._starts[line - 1]
        edits = [edit for edit in self._edits if edit[0] >= place]  # others would lack the imports
        if not edits:
            return self._source.text
        edits.insert(0, (place, place, "".join(one + self._newline for one in lines)))
        pieces, done = list[str](), 0
        for start, end, text in sorted(edits, key=lambda edit: edit[0]):
            pieces += (self._source.text[done:start], text)
            done = end
        return "".join(pieces) + self._source.text[done:]

    def _span(self, node: ast.expr | ast.arg) -> tuple[int, int]:
        places = ((node.lineno, node.col_offset), (node.end_lineno or 1, node.end_col_offset or 0))
        start, end = (self._starts[line - 1] + self._source.column(line, at) for line, at in places)
        return start, end

    def _function(self, function: Function, decision: Decision) -> None:
        node = function.node
        for parameter in function.parameters:
            hint, default = (
                decision.parameters.get(parameter.arg),
                function.defaults.get(parameter.arg),
            )
            if hint and parameter.annotation:
                self._wrap(parameter.annotation, hint)
            elif (
                hint
                and not hint.items
                and not isinstance(getattr(default, "value", 0), (bool, str))
            ):
                self._parameter(parameter, hint, default)
        if node.returns:
            self._wrap(node.returns, decision.result)
        elif gives_one_value(function, len(decision.result.items)) and (
            text := self._speller.new(decision.result)
        ):
            end = self._end_of_parameters(function)
            self._edits.append((end, end, f" -> {text}"))
        if decision.is_fit:  # innermost, so that other decorators get the function that they did
            start, line = self._starts[node.lineno - 1], self._source.lines[node.lineno - 1]
            indent = line[: len(line) - len(line.lstrip())]
            name = self._imports.name("measurand", "empirical")
            self._edits.append((start, start, f"{indent}@{name}{self._newline}"))

    def _parameter(self, parameter: ast.arg, hint: Hint, default: ast.expr | None) -> None:
        if text := self._speller.new(hint):
            end = self._span(parameter)[1]
            text += " | None" * (isinstance(default, ast.Constant) and default.value is None)
            is_tight = re.match(r"=\S", self._source.text[end : end + 2]) is not None
            self._edits.append((end, end + is_tight, f": {text}" + " = " * is_tight))

    def _end_of_parameters(self, function: Function) -> int:
        first = function.node.lineno
        lines = (
            line + "\n"
            for line in itertools.islice(self._source.lines, first - 1, function.node.end_lineno)
        )
        depth = 0
        for token in tokenize.generate_tokens(lambda: next(lines, "")):
            if token.type == tokenize.OP:
                depth += (token.string in _OPENING) - (token.string in _CLOSING)
                if token.string == ")" and not depth:
                    return self._starts[first + token.end[0] - 2] + token.end[1]
        raise AssertionError("a function that has been parsed has a parameter list")

    def _assignment(self, node: ast.stmt, hint: Hint | Mark) -> None:
        if isinstance(node, ast.AnnAssign):
            self._wrap(node.annotation, hint if isinstance(hint, Hint) else OPEN)
            return
        assert isinstance(node, ast.Assign)
        end = self._span(node.targets[0])[1]
        is_bare_name = self._source.text[end : end + 80].lstrip(" \t")[:1] == "="  # not `(x) = 1`
        if is_bare_name and (text := self._speller.of_value(node.value, hint)):
            self._edits.append((end, end, f": {text}"))

    def _wrap(self, annotation: ast.expr, hint: Hint) -> None:
        if _is_ours(annotation, self._analysis.program.resolver(self._module)):
            return
        inner = unquoted(annotation)
        if inner is annotation:
            for part, text in self._speller.around(annotation, hint):
                start, end = self._span(part)
                self._edits.append((start, end, text.replace("{}", self._source.text[start:end])))
        elif (
            isinstance(annotation, ast.Constant)
            and (written := str(annotation.value).strip()).isascii()
        ) and (
            "\n" not in written
            and "'" not in written
            and (wraps := list(self._speller.around(inner, hint)))
        ):
            for part, text in reversed(wraps):
                start, end = part.col_offset, part.end_col_offset or 0
                written = written[:start] + text.replace("{}", written[start:end]) + written[end:]
            self._edits.append((*self._span(annotation), '"' + written.replace('"', "'") + '"'))


def _is_ours(node: ast.expr, resolve: Resolve, depth: int = 0) -> bool:
    """Whether it has one of measurand's types in it."""
    for part in ast.walk(unquoted(node)):
        target = resolve(part) if isinstance(part, (ast.Name, ast.Attribute)) else None
        if isinstance(target, str) and target.startswith("measurand."):
            return True
        if isinstance(target, tuple) and depth < MAX_DEPTH and _is_ours(*target, depth + 1):
            return True
    return False
