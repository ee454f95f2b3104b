"""Asks the sources that read text, each in turn. The tables at the top are the list of them."""

import ast
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from measurand._catalogue.catalogue import Catalogue
from measurand._scan.definitions import Class, Function, Module
from measurand._scan.evidence import (
    annotations,
    axes,
    comments,
    converter_functions,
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
from measurand._scan.program import Program
from measurand._scan.syntax import last_name

# For a value that is declared or assigned. The first that is firm wins, or else the most trusted.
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
# For a name that is only used, such as an attribute of an unknown object.
_OF_USES = (names.of_value, declarations.of_option)
# For a function's results. Each gives a list, with None for a result that it does not know.
_OF_RESULTS = (
    annotations.of_results,
    docstrings.of_results,
    names.of_results,
    sentences.of_results,
)
# For the expressions within a node of each type.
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
    """What is stated of a function's parameters and results, before its body is walked."""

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
        stated = Signature(self._parameters(function, texts), self._results(function))
        self._add_conversion(function, stated)
        self._prefer_names(function, stated)
        _apply_flags(function, texts, stated)
        stated.has_runtime_units = any(map(_documents_quantities, texts))
        return stated

    def _add_conversion(self, function: Function, stated: Signature) -> None:
        """A name such as `km_to_m` fills in what is not firmly stated."""
        if ends := converter_functions.of_function(function, self.context):
            name, takes, gives = ends
            if not _is_firm(stated.parameters.get(name)):
                stated.parameters[name] = takes
            if not any(map(_is_firm, stated.results)):
                stated.results = [gives]

    def _prefer_names(self, function: Function, stated: Signature) -> None:
        """A parameter is renamed when its unit changes, and its docstring is forgotten."""
        for name, documented in stated.parameters.items():
            if documented.source is not docstrings.DOCSTRING or "_" not in name:
                continue
            named = self.named(function.module, name, function.node.lineno)
            if named and named.claim.is_firm and _differ_in_size(named, documented):
                stated.overruled[name], stated.parameters[name] = documented, named

    def _docstrings_of(self, function: Function) -> tuple[Docstring, ...]:
        holders: list[ast.AST] = [function.node]
        if function.node.name == "__init__" and function.owner:
            holders.append(function.owner.node)
        return tuple(self.context.docstring(function.module, holder) for holder in holders)

    def _parameters(self, function: Function, texts: tuple[Docstring, ...]) -> dict[str, Statement]:
        stated = {}
        for parameter in function.parameters:
            subject = Subject(
                function.module,
                parameter.arg,
                parameter.lineno,
                node=function.end_of(parameter),
                annotation=parameter.annotation,
                docstrings=texts,
                sections=(PARAMETERS,),
                function=function,
            )
            if statement := self._best(subject):
                stated[parameter.arg] = statement
        return stated

    def _results(self, function: Function) -> list[Statement | None]:
        """The sources are combined as long as they agree on how many results there are."""
        if function.node.name == "__init__":
            return []
        results: list[Statement | None] = []
        for source in _OF_RESULTS:
            given = source(function, self.context)
            if len(given) == len(results):
                results = [_better(*pair) for pair in zip(results, given, strict=True)]
            elif not any(results) and len(given) > len(results):
                results = given
        return results if any(results) or len(results) > 1 else []

    def fields(self, owner: Class) -> dict[str, Statement]:
        """What a class states of its attributes, without those that it inherits."""
        if owner not in self._fields:
            self._fields[owner] = self._read_fields(owner)
        return self._fields[owner]

    def _read_fields(self, owner: Class) -> dict[str, Statement]:
        docstring = self.context.docstring(owner.module, owner.node)
        sections = (ATTRIBUTES,) if "__init__" in owner.members else (ATTRIBUTES, PARAMETERS)
        entries = (entry for entry in docstring.entries if entry.section in sections)
        listed = (name for entry in entries for name in entry.names)
        return {
            name: statement
            for name in dict.fromkeys((*owner.assignments, *listed))
            if (statement := self._of_field(owner, name, docstring, sections))
        }

    def _of_field(
        self, owner: Class, name: str, docstring: Docstring, sections: tuple[str, ...]
    ) -> Statement | None:
        assignments = owner.assignments.get(name, [])
        stated = (self.assigned(owner.module, node, name) for node, _ in assignments)
        best = max(filter(None, stated), key=lambda statement: statement.claim.trust, default=None)
        if best and best.claim.trust is Trust.FULL:
            return best
        subject = Subject(owner.module, name, owner.node.lineno, None, None, (docstring,), sections)
        return _better(docstrings.of_value(subject, self.context), best)

    def assigned(self, module: Module, node: ast.stmt, name: str) -> Statement | None:
        """What an assignment says of one of its targets."""
        maker = getattr(getattr(node, "value", None), "func", None)
        if maker and "timedelta" in last_name(maker).lower():
            return None  # a span of time converts by itself, whatever it was made from
        declaration = node if _assigns_one_value(node) else None
        annotation = getattr(node, "annotation", None)
        return self._best(Subject(module, name, node.lineno, declaration, annotation))

    def named(self, module: Module, name: str, line: int, holder: str = "") -> Statement | None:
        """What a name says where it is only used. `holder` names the object of an attribute."""
        return self._best(Subject(module, name, line, holder=holder), _OF_USES)

    def _best(
        self,
        subject: Subject,
        sources: Iterable[Callable[[Subject, Context], Statement | None]] = _OF_VALUES,
    ) -> Statement | None:
        best = None
        for source in sources:
            if statement := source(subject, self.context):
                if statement.claim.is_firm:
                    return statement
                best = _better(best, statement)
        return best


def _apply_flags(function: Function, texts: tuple[Docstring, ...], stated: Signature) -> None:
    """Takes back the statements that hold for only some settings of a flag."""
    every_name = (parameter.arg for parameter in function.parameters)
    flags = Flags([name for name in every_name if not _is_firm(stated.parameters.get(name))], texts)
    stated.has_unit_flag, stated.has_angle_flag = flags.choose_all, flags.choose_angles
    stated.parameters = {
        name: statement
        for name, statement in stated.parameters.items()
        if not flags.overrule(statement)
    }
    stated.results = [
        None if result and flags.overrule(result) else result for result in stated.results
    ]


def _documents_quantities(docstring: Docstring) -> bool:
    """Whether an entry has the type `Quantity`, as that of pint or astropy."""
    return any(_CARRIES_UNITS.search(entry.lines[0][1]) for entry in docstring.entries)


def _assigns_one_value(node: ast.stmt) -> bool:
    if isinstance(node, ast.Assign):
        return not isinstance(node.targets[0], (ast.Tuple, ast.List))
    return isinstance(node, ast.AnnAssign)


def _differ_in_size(first: Statement, second: Statement) -> bool:
    left, right = first.claim.unit, second.claim.unit
    return left.dimension == right.dimension and left.scale != right.scale


def _is_firm(statement: Statement | None) -> bool:
    return statement is not None and statement.claim.is_firm


def _better(first: Statement | None, second: Statement | None) -> Statement | None:
    """The first, unless it is missing, or is not firm and the second is trusted more."""
    if first and second and not first.claim.is_firm and second.claim.trust > first.claim.trust:
        return second
    return first or second
