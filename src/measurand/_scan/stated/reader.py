"""Gathers what is stated of one function, class or assignment, from the best source first."""

import ast
import re
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import dropwhile, takewhile

from measurand._algebra.unit import ONE
from measurand._scan.program import Class, Function, Module, Program
from measurand._scan.stated import annotations, docstrings, names, prose
from measurand._scan.stated.docstrings import ATTRIBUTES, PARAMETERS, RESULTS, Entry
from measurand._scan.stated.habits import words
from measurand._scan.stated.spelling import Spellings
from measurand._scan.stated.statement import Claim, Statement, Trust

_NO_NUMBER = re.compile(
    r"\s*[:(]?\s*(?::\w+:)?[`~]*(?:\w+\.)*(?:str|string|bool|boolean|dict|Dict|OrderedDict|callable|Callable|function|"
    r"DataFrame|Dataset|datetime|DatetimeIndex|Timestamp|Timedelta|timedelta|object)\b"
)
_CARRIES_UNITS = re.compile(r"\bQuantity\b")
_CONDITION = re.compile(r"(?i)\b(?:if|whether|true|false)\b")
_ANGLE_UNIT = re.compile(r"(?i)\b(?:radians|degrees)\b")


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
        self._program = program
        self.spellings = spellings
        self._entries: dict[ast.AST, list[Entry]] = {}
        self._unit_of = cache(self._read_entry)  # one entry may describe many names
        self._fields: dict[Class, dict[str, Statement]] = {}

    def signature(self, function: Function) -> Signature:
        module, node = function.module, function.node
        entries = self._documented(module, node)
        if node.name == "__init__" and function.owner:
            entries = [*entries, *self._documented(module, function.owner.node)]
        found = Signature()
        found.has_runtime_units = any(_CARRIES_UNITS.search(entry.lines[0][1]) for entry in entries)
        described = _by_name(entries, PARAMETERS)
        for parameter in function.parameters:
            name, subject = parameter.arg, f'"{parameter.arg}"'
            statement = (
                self._annotated(module, parameter.annotation, subject)
                or self._described(module, described.get(name, []), subject)
                or self._commented(module, function.end_of(parameter), subject)
                or self.named(module, name, parameter.lineno)
            )
            if statement:
                found.parameters[name] = statement
        found.results = self._results(function, [one for one in entries if one.section == RESULTS])
        self._add_conversion(function, found)
        return _without_chosen(found, function, described)

    def _results(self, function: Function, entries: list[Entry]) -> list[Statement | None]:
        module, node = function.module, function.node
        if node.name == "__init__":
            return []
        written = annotations.unquoted(node.returns) if node.returns else None
        is_tuple = (
            isinstance(written, ast.Subscript)
            and annotations.last_name(written.value).lower() == "tuple"
        )
        parts = (
            annotations.arguments_of(written)
            if is_tuple and isinstance(written, ast.Subscript)
            else [written]
        )
        annotated = [
            self._annotated(module, part, _result(n, len(parts))) for n, part in enumerate(parts)
        ]
        entries = [entry for entry in entries for _ in entry.names or [""]]
        described = [
            self._described(module, [one], _result(n, len(entries)))
            for n, one in enumerate(entries)
        ]
        if len(annotated) == len(described):
            described = [one or other for one, other in zip(annotated, described, strict=True)]
        elif any(annotated):
            return annotated
        if any(described) or len(described) > 1:
            return described
        if function.is_property and (summary := self._summary(module, node)):
            return [self._described(module, [summary], "the result")]
        is_query = not re.match(
            r"_*(?:set|is|has|check|test|print|plot|convert|from|with|add)_", node.name
        )
        named = (
            self.named(module, node.name, node.lineno)
            if is_query and "_from_" not in node.name
            else None
        )
        return [named] if named else []

    def _add_conversion(self, function: Function, found: Signature) -> None:
        claims = names.units_of_conversion(function.node.name, self.spellings)
        required = function.parameters[function.is_bound : function.required]
        if claims and len(required) == 1:
            path, line, name = function.module.path, function.node.lineno, required[0].arg
            says = f'the name "{function.node.name}" says that'
            found.parameters.setdefault(
                name, Statement(claims[0], path, line, f'{says} "{name}" is in')
            )
            if not any(found.results):
                found.results = [Statement(claims[1], path, line, f"{says} the result is in")]

    def fields(self, owner: Class) -> dict[str, Statement]:
        if owner not in self._fields:
            module, entries = owner.module, self._documented(owner.module, owner.node)
            described = _by_name(entries, ATTRIBUTES)
            if "__init__" not in owner.members:
                described = {**_by_name(entries, PARAMETERS), **described}
            found = {}
            for name in dict.fromkeys((*owner.assignments, *described)):
                places = (
                    self.assigned(module, one, name) for one, _ in owner.assignments.get(name, [])
                )
                stated = [one for one in places if one]
                statement = max(stated, key=lambda one: one.claim.trust, default=None)
                if not statement or statement.claim.trust < Trust.FULL:
                    statement = (
                        self._described(module, described.get(name, []), f'"{name}"') or statement
                    )
                if statement:
                    found[name] = statement
            self._fields[owner] = found
        return self._fields[owner]

    def assigned(self, module: Module, node: ast.stmt, name: str) -> Statement | None:
        """What an assignment to one name says of it."""
        subject = f'"{name}"'
        is_single = isinstance(node, ast.AnnAssign) or (
            isinstance(node, ast.Assign) and not isinstance(node.targets[0], (ast.Tuple, ast.List))
        )
        maker = getattr(getattr(node, "value", None), "func", None)
        if maker and "timedelta" in annotations.last_name(maker).lower():
            return None  # a span of time converts by itself, whatever it was made from
        return (
            self._annotated(module, getattr(node, "annotation", None), subject)
            or (self._commented(module, node, subject) if is_single else None)
            or self.named(module, name, node.lineno)
        )

    def named(self, module: Module, name: str, line: int) -> Statement | None:
        claim = names.unit_of_name(name, self.spellings) if "_" in name else None
        return Statement(claim, module.path, line, f'the name "{name}" says') if claim else None

    def _annotated(self, module: Module, node: ast.expr | None, subject: str) -> Statement | None:
        claim = node and annotations.unit_of(node, self._program.resolver(module), self.spellings)
        return (
            Statement(claim, module.path, node.lineno, f"{subject} is annotated as")
            if claim and node
            else None
        )

    def _commented(
        self, module: Module, node: ast.stmt | ast.expr | ast.arg, subject: str
    ) -> Statement | None:
        comment = module.source.comment_after(node)
        claim = prose.unit_in_comment(comment, self.spellings) if comment else None
        line = node.end_lineno or node.lineno
        says = f"a comment says that {subject} is in"
        return Statement(claim, module.path, line, says) if claim else None

    def _described(self, module: Module, entries: list[Entry], subject: str) -> Statement | None:
        if any(_NO_NUMBER.match(entry.lines[0][1]) for entry in entries):
            return None
        for entry in entries:
            found, line = self._unit_of(entry)
            if found and not (found.unit.scale.pi_exponent and "temp" in subject.lower()):
                return Statement(found, module.path, line, f"{subject} is documented as")
        return None

    def _read_entry(self, entry: Entry) -> tuple[Claim | None, int]:
        """Its unit, and the line that gives it."""
        # The items of a list describe parts of the value, each with a unit of its own.
        own = " ".join(takewhile(_is_prose, (text for _, text in entry.lines)))
        found = prose.unit_in(own, self.spellings)
        return (found[0], entry.line_at(found[1])) if found else (None, 0)

    def _documented(self, module: Module, node: ast.AST) -> list[Entry]:
        if node not in self._entries:
            lines, first = _docstring(module, node)
            self._entries[node] = list(docstrings.entries(lines, first))
        return self._entries[node]

    def _summary(self, module: Module, node: ast.AST) -> Entry | None:
        lines, first = _docstring(module, node)
        numbered = ((first + n, line.strip()) for n, line in enumerate(lines))
        from_text = dropwhile(lambda pair: not pair[1], numbered)
        paragraph = list(takewhile(lambda pair: pair[1], from_text))
        return Entry(RESULTS, (), paragraph) if paragraph else None


def _docstring(module: Module, node: ast.AST) -> tuple[list[str], int]:
    first = getattr(node, "body", [None])[0]
    text = first.value if isinstance(first, ast.Expr) else None
    if not isinstance(text, ast.Constant) or not isinstance(text.value, str):
        return [], 0
    lines = module.source.segment(text).lstrip("rRuU").strip("\"'").split("\n")
    return [" " * text.col_offset + lines[0], *lines[1:]], text.lineno


def _is_prose(line: str) -> bool:
    return not line.startswith(("- ", "* "))


def _by_name(entries: list[Entry], section: str) -> dict[str, list[Entry]]:
    found: dict[str, list[Entry]] = {}
    for entry in entries:
        for name in set(entry.names) if entry.section == section else ():
            found.setdefault(name, []).append(entry)
    return found


def _result(index: int, count: int) -> str:
    return f"result {index + 1}" if count > 1 else "the result"


def _chooses_angles(text: str) -> bool:
    """As in "If true, the result is in degrees"."""
    condition = _CONDITION.search(text)
    return bool(condition and _ANGLE_UNIT.search(text, condition.end()))


def _without_chosen(
    found: Signature, function: Function, described: dict[str, list[Entry]]
) -> Signature:
    """Leave out the units that a flag may choose."""
    flags = {
        parameter.arg.lower()
        for parameter in function.parameters
        if parameter.arg not in found.parameters
    }
    texts = (
        entry.text
        for name, entries in described.items()
        for entry in entries
        if name.lower() in flags
    )
    chooses_all = bool(flags & words("words", "unit_flags")) or any(
        flag.endswith(("_unit", "_units")) for flag in flags
    )
    if (
        not chooses_all
        and not flags & words("words", "angle_flags")
        and not any(map(_chooses_angles, texts))
    ):
        return found

    def is_kept(statement: Statement | None) -> bool:
        if statement is None or statement.claim.trust is Trust.FULL:
            return True
        claim = statement.claim
        is_angle = claim.is_radians or claim.unit.scale.pi_exponent
        return not is_angle and (claim.unit == ONE or not chooses_all)

    parameters = {name: one for name, one in found.parameters.items() if is_kept(one)}
    return replace(
        found,
        parameters=parameters,
        has_unit_flag=chooses_all,
        results=[one if is_kept(one) else None for one in found.results],
    )
