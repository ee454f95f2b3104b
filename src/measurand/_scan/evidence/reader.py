"""Asks the sources that read text, each in turn. The tables at the top are the list of them."""

import ast
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from measurand._catalogue.catalogue import Catalogue
from measurand._scan.evidence import (
    annotations,
    axes,
    comments,
    converters,
    declarations,
    docstrings,
    formats,
    keys,
    names,
    sentences,
)
from measurand._scan.evidence.flags import Flags
from measurand._scan.evidence.sections import ATTRIBUTES, PARAMETERS, Docstring
from measurand._scan.evidence.statement import Statement, Trust
from measurand._scan.evidence.subject import Context, Label, Scope, Subject
from measurand._scan.program import Class, Function, Module, Program
from measurand._scan.syntax import last_name

# Of a value that is declared or assigned. The first that is firm wins, or else the most trusted.
_OF_VALUES = (
    annotations.of_value,
    docstrings.of_value,
    comments.of_value,
    names.of_value,
    docstrings.under_value,
    declarations.of_value,
    sentences.of_value,
    comments.above_value,
)
# Of a name that is only used, such as an attribute of an unknown object.
_OF_USES = (names.of_value, declarations.of_option)
# Of a function's results, with None for each that the source does not know.
_OF_RESULTS = (
    annotations.of_results,
    docstrings.of_results,
    names.of_results,
    sentences.of_results,
)
# Of the expressions within a node of each type.
OF_PARTS: dict[type, tuple[Callable[[Any, Scope], Iterable[Label]], ...]] = {
    ast.Assign: (keys.in_assignment, comments.in_assignment),
    ast.Return: (comments.in_return, sentences.in_return),
    ast.Dict: (keys.in_dictionary, comments.in_dictionary),
    ast.Call: (keys.in_call, formats.in_call, axes.in_call, declarations.in_call),
    ast.JoinedStr: (formats.in_f_string,),
    ast.BinOp: (formats.in_operation,),
}

_CARRIES_UNITS = re.compile(r"\bQuantity\b")


@dataclass(slots=True)
class Signature:
    parameters: dict[str, Statement] = field(default_factory=dict)
    results: list[Statement | None] = field(default_factory=list)  # several for a tuple
    has_runtime_units: bool = False
    has_unit_flag: bool = False  # so what its body needs of a parameter may be just one case
    has_angle_flag: bool = False
    # What a docstring says of a parameter whose name says otherwise.
    overruled: dict[str, Statement] = field(default_factory=dict)

    @property
    def statements(self) -> list[Statement]:
        return [*self.parameters.values(), *filter(None, self.results)]


class Reader:
    def __init__(self, program: Program, catalogue: Catalogue) -> None:
        self.context = Context(program, catalogue)
        self.of_an_item = cache(names.of_an_item)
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
        overruled = self._overruled_by_names(function, parameters)
        unstated = [one.arg for one in function.parameters if not _is_firm(parameters.get(one.arg))]
        flags = Flags(unstated, texts)
        return Signature(
            {name: one for name, one in parameters.items() if not flags.overrule(one)},
            [one if one and not flags.overrule(one) else None for one in results],
            any(_CARRIES_UNITS.search(one.lines[0][1]) for text in texts for one in text.entries),
            flags.choose_all,
            flags.choose_angles,
            overruled,
        )

    def _overruled_by_names(
        self, function: Function, parameters: dict[str, Statement]
    ) -> dict[str, Statement]:
        """A parameter is renamed when its unit changes, and its docstring is forgotten."""
        overruled = {}
        for name, statement in parameters.items():
            is_documented = statement.source is docstrings.DOCSTRING and "_" in name
            named = (
                self.named(function.module, name, function.node.lineno) if is_documented else None
            )
            if named and named.claim.is_firm and _differ_in_size(named, statement):
                overruled[name], parameters[name] = statement, named
        return overruled

    def _docstrings_of(self, function: Function) -> tuple[Docstring, ...]:
        holders: list[ast.AST] = [function.node]
        if function.node.name == "__init__" and function.owner:
            holders.append(function.owner.node)
        return tuple(self.context.docstring(function.module, holder) for holder in holders)

    def _of_parameter(
        self, function: Function, parameter: ast.arg, texts: tuple[Docstring, ...]
    ) -> Statement | None:
        place = (function.module, parameter.arg, parameter.lineno, function.end_of(parameter))
        return self._best(Subject(*place, parameter.annotation, texts, (PARAMETERS,), function))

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

    def named(self, module: Module, name: str, line: int, holder: str = "") -> Statement | None:
        return self._best(Subject(module, name, line, holder=holder), _OF_USES)

    def _best(
        self,
        subject: Subject,
        sources: Iterable[Callable[[Subject, Context], Statement | None]] = _OF_VALUES,
    ) -> Statement | None:
        found = None
        for source in sources:
            if statement := source(subject, self.context):
                if statement.claim.is_firm:
                    return statement
                found = _better(found, statement)
        return found


def _differ_in_size(first: Statement, second: Statement) -> bool:
    one, other = first.claim.unit, second.claim.unit
    return one.dimension == other.dimension and one.scale != other.scale


def _is_firm(statement: Statement | None) -> bool:
    return statement is not None and statement.claim.is_firm


def _better(first: Statement | None, second: Statement | None) -> Statement | None:
    if first and second and not first.claim.is_firm and second.claim.trust > first.claim.trust:
        return second
    return first or second
