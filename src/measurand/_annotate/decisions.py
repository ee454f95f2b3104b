"""Decides which units to write. Nothing is written that is a guess, or that is in dispute."""

import ast
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from measurand._algebra.powers import Powers
from measurand._algebra.unit import ONE, Offset, Unit
from measurand._annotate.questions import Questions
from measurand._rules.numbers.factors import is_factor
from measurand._rules.operands import DEGREE, RADIANS
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.findings import Findings
from measurand._scan.inference.summaries import Summary
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import OPAQUE, Value
from measurand._scan.program import Class, Function, Module, Owner, Variable, statements, targets_of

MAX_VARIABLES = 3


class Hint(NamedTuple):
    """A unit, times powers of unit variables. With no unit, it says only "not a plain number"."""

    unit: Unit | None = None
    variables: Powers[int] = ()
    is_radians: bool = False
    items: tuple["Hint", ...] = ()  # of a tuple


OPEN = Hint()


class Mark(Enum):
    """What is written in place of a unit."""

    FACTOR = auto()  # Final, so that the plugin sees the conversion
    RECORD = auto()  # a dictionary whose entries have units of their own


@dataclass(slots=True)
class Decision:
    parameters: dict[str, Hint] = field(default_factory=dict)
    result: Hint = OPEN
    is_fit: bool = False


class Decisions:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._ask = Questions(analysis)
        self._callees: dict[Function, set[Function]] = {one: set() for one in analysis.summaries}
        self._given_units: set[Function] = set()  # by some call
        self._uses: dict[ast.stmt, list[Term]] = {}
        for owner, findings in analysis.findings.items():
            self._take(owner, findings)
        with_units = set(filter(self._has_units, analysis.summaries))
        callers = {one for one, callees in self._callees.items() if callees & with_units}
        callees = {callee for one in with_units | callers for callee in self._callees[one]}
        # Beside code with units, a `float` that stayed as it is would claim to be a plain number.
        self._involved = with_units | callers | callees

    def _take(self, owner: Owner, findings: Findings) -> None:
        for node, terms in findings.uses.items():
            self._uses.setdefault(node, []).extend(terms)
        for call in findings.calls:
            if isinstance(owner, Function):
                self._callees[owner].add(call.callee)
            if any(self._is_firm(value.term) for value in call.given.values()):
                self._given_units.add(call.callee)

    def _has_units(self, function: Function) -> bool:
        summary, findings = (
            self._analysis.summaries[function],
            self._analysis.findings.get(function),
        )
        claims = (one.claim for one in summary.stated.statements if one.claim.is_firm)
        values = (*summary.parameters.values(), summary.result, *summary.result.items)
        terms = (value.term for value in values if value.term and self._is_firm(value.term))
        agreements = findings.agreements if findings else ()
        return (
            any(self._is_firm(Term(DEGREE, (), tuple((n, 1) for n in one))) for one in agreements)
            or any(claim.unit != ONE or claim.is_radians for claim in claims)
            or any(map(self._analysis.ledger.is_written, terms))
        )

    def _is_firm(self, term: Term | None) -> bool:
        """Whether it has a unit, and that is more than a guess."""
        return term is not None and term.unit != ONE and self._analysis.ledger.is_firm(term)

    def of_function(self, function: Function) -> Decision | None:
        summary = self._analysis.summaries[function]
        if function not in self._involved or summary.stated.has_runtime_units:
            return None
        if function.decorators & {"register", "overload"}:
            return None  # their annotations choose what runs, or must match one another
        decision = Decision()
        for parameter in function.parameters[function.is_bound :]:
            decision.parameters[parameter.arg] = self._hint(
                summary.parameters.get(parameter.arg, OPAQUE)
            )
        decision.result = self._hint(summary.result)
        is_fit = self._ask.is_fit(function)
        is_sound = not (is_fit or self._ask.has_mistake(function) or function.owner)
        if function in self._given_units and is_sound:
            self._add_variables(summary, decision)
        decision.is_fit = is_fit and "empirical" not in function.decorators
        return decision

    def _hint(self, value: Value) -> Hint:
        if value.items:
            return Hint(items=tuple(map(self._hint, value.items)))
        term, ledger = value.term, self._analysis.ledger
        if not term or term.unknowns or not self._ask.is_beyond_doubt(term):
            return OPEN
        claims = [ledger.statements[number].claim for number, _ in term.reasons]
        is_radians = value.known == RADIANS or (len(claims) == 1 and claims[0].is_radians)
        return Hint(term.unit, is_radians=is_radians and term.unit == ONE)

    def _add_variables(self, summary: Summary, decision: Decision) -> None:
        """For a helper whose result has a unit that follows from those of its arguments."""
        result = summary.result.term
        terms = {name: value.term for name, value in summary.parameters.items() if value.term}
        alone = {term.unknowns[0][0] for term in terms.values() if len(term.unknowns) == 1}
        if not result or not result.unknowns or not alone >= dict(result.unknowns).keys():
            return
        shared = Counter(
            unknown for term in (*terms.values(), result) for unknown, _ in term.unknowns
        )
        chosen = [unknown for unknown, uses in shared.items() if uses > 1]
        if len(chosen) > MAX_VARIABLES or set(chosen) & {*summary.literals, *summary.pinned}:
            return
        for name, term in (*terms.items(), (None, result)):
            is_sure = not term.reasons or self._ask.is_beyond_doubt(term)
            if is_sure and set(chosen) >= dict(term.unknowns).keys():
                hint = Hint(
                    term.unit, tuple((chosen.index(one), power) for one, power in term.unknowns)
                )
                if name is None:
                    decision.result = hint
                elif name in decision.parameters and decision.parameters[name] == OPEN:
                    decision.parameters[name] = hint

    def of_locals(self, function: Function) -> Iterator[tuple[ast.stmt, Hint | Mark]]:
        """Only those that mypy would take for plain, or for entries that all have one unit."""
        body = [one for one in statements(function.node.body) if isinstance(one, ast.stmt)]
        targets = {node: [getattr(one, "id", "") for one in targets_of(node)] for node in body}
        bindings = Counter(name for names in targets.values() for name in names)
        records = _filled_by_key(body)
        seen = {"", *(parameter.arg for parameter in function.parameters)}
        for node, names in targets.items() if "empirical" not in function.decorators else ():
            if isinstance(node, (ast.Global, ast.Nonlocal)):
                names = node.names
            elif _is_single(node) and names and names[0] not in seen:
                is_fixed = bindings[names[0]] == 1 and node in function.node.body
                if isinstance(node, ast.AnnAssign):
                    yield node, self._of_literal(node) or OPEN
                elif names[0] in records and isinstance(getattr(node, "value", None), ast.Dict):
                    yield node, Mark.RECORD
                elif is_fixed and self._is_conversion(node):
                    yield node, Mark.FACTOR
                elif hint := self._of_literal(node):
                    yield node, hint
            seen.update(names)

    def _of_literal(self, node: ast.stmt) -> Hint | None:
        """The unit that all its uses ask for, or an open one if they are in dispute."""
        terms = self._uses.get(node, ())
        if not terms or any(term.unit == ONE for term in terms):
            return None
        units = {self._hint(Value(term)).unit for term in terms}
        return Hint(units.pop()) if len(units) == 1 else OPEN

    def of_fields(self, owner: Class) -> Iterator[tuple[ast.stmt, Hint]]:
        """A name in the body of a class is left without an annotation if it has none, because to a
        dataclass, an enumeration and their like, an annotation is an instruction.
        """
        is_involved = bool(self._analysis.reader.fields(owner)) or not self._involved.isdisjoint(
            owner.members.values()
        )
        for name, places in owner.assignments.items() if is_involved else ():
            annotated = [node for node, _ in places if isinstance(node, ast.AnnAssign)]
            hint = self._hint(self._analysis.field(owner, name))
            node, method = places[0]
            if annotated:
                yield annotated[0], hint
            elif (
                method
                and _is_single(node)
                and name in self._analysis.reader.fields(owner)
                and hint.unit
                and hint.unit != ONE
                and name not in owner.members
            ):
                yield node, hint

    def of_constants(self, module: Module) -> Iterator[tuple[ast.stmt, Hint | Mark]]:
        rebound = {
            name
            for node in ast.walk(module.source.tree)
            if isinstance(node, ast.Global)
            for name in node.names
        }
        for variable in module.symbols.values():
            if not isinstance(variable, Variable) or len(variable.assignments) != 1:
                continue
            node, value = variable.assignments[0], self._analysis.variable(variable)
            if not _is_single(node) or variable.name in rebound:
                continue
            if value.term and (value.term.unit != ONE or value.known == RADIANS):
                yield node, self._hint(value)
            elif node in module.source.tree.body and self._is_conversion(node):
                yield node, Mark.FACTOR
            elif (hint := self._of_literal(node)) and hint.unit:
                yield node, hint

    def _is_conversion(self, node: ast.stmt) -> bool:
        """Whether it names a literal that is a factor or an offset between two units."""
        inferred = self._analysis.at.get(node.value) if isinstance(node, ast.Assign) else None
        number = inferred.value.number if inferred and inferred.value.is_literal else None
        if number is None:
            return False
        scales = (one for points in self._analysis.catalogue.points.values() for one in points)
        offsets = (float(one.origin.steps) for one in scales if isinstance(one.origin, Offset))
        return is_factor(number) or any(map(number.power(1).matches, offsets))

    def most_wanted(self) -> list[tuple[Function, str]]:
        """The parameters of unknown unit, first those that most arithmetic and calls depend on."""
        summaries = self._analysis.summaries
        callers = Counter(callee for one in self._involved for callee in self._callees[one])
        scores: Counter[tuple[Function, str]] = Counter()
        for function, summary in summaries.items():
            if (
                function not in self._involved
                or self._ask.is_fit(function)
                or summary.stated.has_runtime_units
            ):
                continue
            values = summary.parameters.items()
            unknown = {name for name, value in values if value.term and value.term.unknowns}
            if not unknown or not summary.stated.statements:
                continue
            for node in ast.walk(function.node):
                for side in (node.left, node.right) if isinstance(node, ast.BinOp) else ():
                    if isinstance(side, ast.Name) and side.id in unknown:
                        scores[function, side.id] += 1 + callers[function]
        return [key for key, _ in scores.most_common()]


def _is_single(node: ast.stmt) -> bool:
    if isinstance(node, ast.Assign):
        return len(node.targets) == 1 and isinstance(node.targets[0], (ast.Name, ast.Attribute))
    return isinstance(node, ast.AnnAssign)


def _filled_by_key(body: list[ast.stmt]) -> set[str]:
    """The names `x` in `x["key"] = value`."""
    targets = (one for node in body if isinstance(node, ast.Assign) for one in node.targets)
    return {
        one.value.id
        for one in targets
        if isinstance(one, ast.Subscript)
        and isinstance(one.value, ast.Name)
        and isinstance(getattr(one.slice, "value", None), str)
    }


def gives_one_value(function: Function, length: int) -> bool:
    """Whether each `return` has a value, as a tuple of this length if that is not 0."""
    if any(isinstance(node, (ast.Yield, ast.YieldFrom)) for node in ast.walk(function.node)):
        return False
    values = [node.value for node in statements(function.node.body) if isinstance(node, ast.Return)]
    others = (ast.Dict, ast.DictComp, ast.List, ast.ListComp, ast.JoinedStr)
    return bool(values) and all(
        value is not None
        and not isinstance(value, others)
        and getattr(value, "value", 0) is not None
        and (
            len(value.elts) == length
            if isinstance(value, ast.Tuple)
            else not length or isinstance(value, ast.Call)
        )
        for value in values
    )
