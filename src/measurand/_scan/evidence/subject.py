"""What a source of evidence is asked about, and what it may use to answer."""

import ast
import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from measurand._catalogue.catalogue import Catalogue
from measurand._scan.definitions import Function, Module
from measurand._scan.evidence import sections
from measurand._scan.evidence.habits import words
from measurand._scan.evidence.sections import Docstring
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Claim, Source, Statement, Trust
from measurand._scan.program import Program

Written = ast.stmt | ast.expr | ast.arg

_DIFFERENCE = re.compile(r"[Dd]elta|[Dd]iff|^d_?T")


class Context:
    """What all the sources share while one program is read."""

    def __init__(self, program: Program, catalogue: Catalogue) -> None:
        self.program = program
        self.docstring: Callable[[Module, ast.AST], Docstring]
        self.docstring = lru_cache(maxsize=64)(sections.docstring_of)
        self._usual = Spellings(catalogue)
        self._at_sea = Spellings(catalogue, {"nm": "nmi", "NM": "nmi"})
        self.spellings: Callable[[Module], Spellings] = cache(self._spellings_in)

    def _spellings_in(self, module: Module) -> Spellings:
        is_nautical = any(word in module.source.text for word in words("words", "nautical"))
        return self._at_sea if is_nautical else self._usual


class Subject(NamedTuple):
    """A parameter, a variable, a field, or a mere name such as an unknown object's attribute."""

    module: Module
    name: str
    line: int
    node: Written | None = None  # what declares it alone, and may have a comment
    annotation: ast.expr | None = None
    docstrings: tuple[Docstring, ...] = ()  # those that may describe it
    sections: tuple[str, ...] = ()  # where in the docstrings to look
    function: Function | None = None  # whose parameter it is
    holder: str = ""  # the name of the object whose attribute it is

    def stating(self, claim: Claim | None, source: Source, line: int = 0) -> Statement | None:
        """The statement that makes this claim about the subject, if there is a claim."""
        if claim is None:
            return None
        if claim.unit.origin and claim.trust < Trust.FULL and _DIFFERENCE.search(self.name):
            claim = claim.as_difference
        label = f'"{self.name}"' if self.name else "the value"
        place = (self.module.path, line or self.line)
        return Statement(claim, source, label, *place, is_repeated=bool(self.holder))


class Label(NamedTuple):
    """A statement about an expression, made by the code around it."""

    value: ast.expr
    statement: Statement


class Scope(NamedTuple):
    """Where a node stands whose parts may have labels."""

    context: Context
    module: Module
    function: Function | None = None

    @property
    def spellings(self) -> Spellings:
        return self.context.spellings(self.module)

    def label(
        self, value: ast.expr, claim: Claim, source: Source, subject: str = "", line: int = 0
    ) -> Label:
        place = (self.module.path, line or value.lineno)
        return Label(value, Statement(claim, source, subject or "the value", *place))


def about_results(
    function: Function, source: Source, told: Sequence[tuple[Claim | None, int]]
) -> list[Statement | None]:
    """A statement for each result. `told` has what is said of each, with its line."""
    labels = [f"result {n + 1}" for n in range(len(told))] if len(told) > 1 else ["the result"]
    return [
        Statement(claim, source, label, function.module.path, line) if claim else None
        for label, (claim, line) in zip(labels, told, strict=False)
    ]
