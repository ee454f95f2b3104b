"""Asks each source of evidence in turn. The tables at the top are the list of them."""

import ast
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from measurand._scan.evidence import annotations, comments, converters, docstrings, names
from measurand._scan.evidence.flags import Flags
from measurand._scan.evidence.sections import ATTRIBUTES, PARAMETERS, Docstring
from measurand._scan.evidence.spelling import Spellings
from measurand._scan.evidence.statement import Statement, Trust
from measurand._scan.evidence.subject import Context, Label, Subject
from measurand._scan.program import Class, Function, Module, Program
from measurand._scan.syntax import last_name

# Of a named value. The first that is firm wins, and else the first guess.
_OF_VALUES = (annotations.of_value, docstrings.of_value, comments.of_value, names.of_value)
# Of a function's results, with None for each that the source does not know.
_OF_RESULTS = (annotations.of_results, docstrings.of_results, names.of_results)
# Of the expressions within a node of each type.
_OF_PARTS: dict[type, tuple[Callable[[Any, Module, Context], Iterable[Label]], ...]] = {}

_CARRIES_UNITS = re.compile(r"\bQuantity\b")


@dataclass(slots=True)
class Signature:
    parameters: dict[str, Statement] = field(default_factory=dict)
    results: list[Statement | None] = field(default_factory=list)  # several for a tuple
    has_runtime_units: bool = False
    has_unit_flag: bool = False  # so what its body needs of a parameter may be just one case

    @property
    def statements(self) -> list[Statement]:
        return [*self.parameters.values(), *filter(None, self.results)]


class Reader:
    def __init__(self, program: Program, spellings: Spellings) -> None:
        self.context = Context(program, spellings)
        self.spellings = spellings
        self._fields: dict[Class, dict[str, Statement]] = {}

    def signature(self, function: Function) -> Signature:
        texts = self._docstrings_of(function)
        asked = ((one.arg, self._of_parameter(function, one, texts)) for one in function.parameters)
        parameters = {name: statement for name, statement in asked if statement}
        results = [] if function.node.name == "__init__" else self._results(function)
        if ends := converters.of_function(function, self.context):
            name, takes, gives = ends
            if not _is_firm(parameters.get(name)):
                parameters[name] = takes
            results = results if any(map(_is_firm, results)) else [gives]
        unstated = [one.arg for one in function.parameters if not _is_firm(parameters.get(one.arg))]
        flags = Flags(unstated, texts)
        return Signature(
            {name: one for name, one in parameters.items() if not flags.overrule(one)},
            [one if one and not flags.overrule(one) else None for one in results],
            any(_CARRIES_UNITS.search(one.lines[0][1]) for text in texts for one in text.entries),
            flags.choose_all,
        )

    def _docstrings_of(self, function: Function) -> tuple[Docstring, ...]:
        holders: list[ast.AST] = [function.node]
        if function.node.name == "__init__" and function.owner:
            holders.append(function.owner.node)
        return tuple(self.context.docstring(function.module, holder) for holder in holders)

    def _of_parameter(
        self, function: Function, parameter: ast.arg, texts: tuple[Docstring, ...]
    ) -> Statement | None:
        place = (function.module, parameter.arg, parameter.lineno, function.end_of(parameter))
        return self._best(Subject(*place, parameter.annotation, texts, (PARAMETERS,), True))

    def _results(self, function: Function) -> list[Statement | None]:
        found: list[Statement | None] = []
        for source in _OF_RESULTS:
            given = source(function, self.context)
            if len(given) == len(found):
                found = [_better(*pair) for pair in zip(found, given, strict=True)]
            elif not any(found) and len(given) > len(found):
                found = given
        return found if any(found) or len(found) > 1 else []

    def fields(self, owner: Class) -> dict[str, Statement]:
        if owner not in self._fields:
            docstring = self.context.docstring(owner.module, owner.node)
            sections = (ATTRIBUTES,) if "__init__" in owner.members else (ATTRIBUTES, PARAMETERS)
            listed = (
                name for one in docstring.entries if one.section in sections for name in one.names
            )
            asked = (
                (name, self._of_field(owner, name, docstring, sections))
                for name in dict.fromkeys((*owner.assignments, *listed))
            )
            self._fields[owner] = {name: statement for name, statement in asked if statement}
        return self._fields[owner]

    def _of_field(
        self, owner: Class, name: str, docstring: Docstring, sections: tuple[str, ...]
    ) -> Statement | None:
        assigned = (
            self.assigned(owner.module, one, name) for one, _ in owner.assignments.get(name, [])
        )
        best = max(filter(None, assigned), key=lambda one: one.claim.trust, default=None)
        if best and best.claim.trust is Trust.FULL:
            return best
        subject = Subject(owner.module, name, owner.node.lineno, None, None, (docstring,), sections)
        return _better(docstrings.of_value(subject, self.context), best)

    def assigned(self, module: Module, node: ast.stmt, name: str) -> Statement | None:
        """What an assignment says of one of its targets."""
        maker = getattr(getattr(node, "value", None), "func", None)
        if maker and "timedelta" in last_name(maker).lower():
            return None  # a span of time converts by itself, whatever it was made from
        is_single = isinstance(node, ast.AnnAssign) or (
            isinstance(node, ast.Assign) and not isinstance(node.targets[0], (ast.Tuple, ast.List))
        )
        annotation = getattr(node, "annotation", None)
        return self._best(
            Subject(module, name, node.lineno, node if is_single else None, annotation)
        )

    def named(self, module: Module, name: str, line: int) -> Statement | None:
        """Of a name that is not declared here, such as an attribute of an unknown object."""
        return names.of_value(Subject(module, name, line), self.context)

    def labels(self, module: Module, node: ast.AST) -> Iterable[Label]:
        sources = _OF_PARTS.get(type(node), ())
        return [label for source in sources for label in source(node, module, self.context)]

    def _best(self, subject: Subject) -> Statement | None:
        found = None
        for source in _OF_VALUES:
            if statement := source(subject, self.context):
                if _is_firm(statement):
                    return statement
                found = found or statement
        return found


def _is_firm(statement: Statement | None) -> bool:
    return statement is not None and statement.claim.trust > Trust.GUESS


def _better(first: Statement | None, second: Statement | None) -> Statement | None:
    return second if _is_firm(second) and not _is_firm(first) else first or second
