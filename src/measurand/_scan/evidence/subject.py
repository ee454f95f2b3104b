"""What a source of evidence is asked about, and what it may use to answer."""

import ast
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from measurand._scan.evidence import sections
from measurand._scan.evidence.sections import Docstring
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement
from measurand._scan.program import Module, Program

Written = ast.stmt | ast.expr | ast.arg


class Subject(NamedTuple):
    """A parameter, a variable, a field, or a mere name such as an unknown object's attribute."""

    module: Module
    name: str
    line: int
    node: Written | None = None  # what declares it alone, and may have a comment
    annotation: ast.expr | None = None
    docstrings: tuple[Docstring, ...] = ()  # that may describe it
    sections: tuple[str, ...] = ()  # of those, in which to look
    is_parameter: bool = False

    def stating(self, claim: Claim | None, source: Source, line: int = 0) -> Statement | None:
        if claim is None:
            return None
        label = f'"{self.name}"' if self.name else "the value"
        return Statement(claim, source, label, self.module.path, line or self.line)


class Label(NamedTuple):
    """A statement about an expression, made by the code around it."""

    value: ast.expr
    statement: Statement


class Context:
    def __init__(self, program: Program, spellings: Spellings) -> None:
        self.program = program
        self.spellings = spellings
        self.docstring: Callable[[Module, ast.AST], Docstring] = cache(sections.docstring_of)


def result_label(index: int, count: int) -> str:
    return f"result {index + 1}" if count > 1 else "the result"
