"""Proposes the units of attributes, of a module's constants and of local names."""

import ast
from collections.abc import Iterator
from functools import cache

from measurand._annotate import plan
from measurand._annotate.plan import Hint, Proposal, Role
from measurand._annotate.planning import shapes
from measurand._annotate.planning.callers import Callers
from measurand._annotate.planning.hints import Hints
from measurand._scan.definitions import Class, Function, Module, Variable
from measurand._scan.evidence import factors
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import MEASURE, OPAQUE, Value
from measurand._scan.syntax import key_of, statements, targets_of


class Variables:
    def __init__(self, analysis: Analysis, hints: Hints, callers: Callers) -> None:
        self._analysis, self._hints, self._callers = analysis, hints, callers
        self._attributes = cache(self._attributes_with_units)
        self._uses: dict[ast.stmt, list[Term]] = {}
        for findings in analysis.findings.values():
            for node, terms in findings.uses.items():
                self._uses.setdefault(node, []).extend(terms)

    def locals_of(self, function: Function) -> Iterator[Proposal]:
        for name, nodes in plan.locals_of(function).items():
            hint = self._of_literal(nodes[0], is_bound_once=len(nodes) == 1)
            if hint and hint.has_unit:
                yield plan.in_function(function, Role.LOCAL, name), hint

    def _of_literal(self, node: ast.stmt, *, is_bound_once: bool) -> Hint | None:
        """For a name that starts as a literal: what is stated of it, or what its uses ask for."""
        value = getattr(node, "value", None)
        target = node.targets[0] if isinstance(node, ast.Assign) else getattr(node, "target", None)
        if value not in self._analysis.at or target not in self._analysis.at:
            return None
        if not self._analysis.at[value].value.number:
            return None
        named = self._analysis.at[target].value
        if named.term:
            return self._hints.of(named, is_stated=True, assignment=node)
        takes_any_unit = is_bound_once and isinstance(node, ast.Assign)  # to the plugin
        return None if takes_any_unit else self._as_used(node)

    def _as_used(self, node: ast.stmt) -> Hint | None:
        hints = {self._hints.of(Value(term)) for term in self._uses.get(node, ())}
        return hints.pop() if len(hints) == 1 else None

    def has_attributes(self, owner: Class) -> bool:
        """Whether it has one with a unit, of its own or inherited."""
        return any(map(self._attributes, self._analysis.program.lineage(owner)))

    def _attributes_with_units(self, owner: Class) -> dict[str, Hint]:
        hints = {name: self._of_attribute(owner, name) for name in owner.assignments}
        return {name: hint for name, hint in hints.items() if hint and hint.has_unit}

    def _of_attribute(self, owner: Class, name: str) -> Hint | None:
        analysis = self._analysis
        is_inherited = analysis.program.attribute(owner, name)[0] is not owner
        if is_inherited or name in owner.members:
            return None
        value = analysis.field(owner, name)
        if not value.term:
            value = self._callers.attributes.get((owner, name), value)
        first, _ = owner.assignments[name][0]
        is_stated = name in analysis.reader.fields(owner)
        hint = self._hints.of(value, is_stated=is_stated, assignment=first)
        return hint if hint and not hint.items and shapes.is_number_attribute(owner, name) else None

    def attributes_of(self, owner: Class) -> Iterator[Proposal]:
        """Nothing is written where mypy infers the unit.

        For `self.height = height` the parameter is annotated, and the attribute follows from it.
        """
        for name, hint in self._attributes(owner).items():
            first, method = owner.assignments[name][0]
            value = getattr(first, "value", None)
            nodes = (node for node, _ in owner.assignments[name])
            if not method or not value or ast.AnnAssign in map(type, nodes):
                yield plan.in_class(owner, name), hint
            elif parameter := _untouched_parameter(value, method):
                if shapes.is_number_parameter(self._analysis, method, parameter):
                    site = plan.in_function(method, Role.PARAMETER, parameter)
                    yield site, hint._replace(is_stated=False)
            elif not self._is_computed_with_unit(value):
                yield plan.in_class(owner, name), hint

    def _is_computed_with_unit(self, node: ast.expr) -> bool:
        inferred = self._analysis.at.get(node) or self._analysis.in_context.get(node)
        if not isinstance(node, (ast.Name, ast.BinOp)) or not inferred or inferred.value.number:
            return False
        hint = self._hints.of(inferred.value)
        return hint is not None and hint.has_unit

    def constants_of(self, module: Module) -> Iterator[Proposal]:
        for symbol in module.symbols.values():
            if isinstance(symbol, Variable):
                hint = self._of_constant(symbol)
                if hint and hint.has_unit:
                    yield plan.in_module(symbol), hint

    def _of_constant(self, variable: Variable) -> Hint | None:
        node, *others = variable.assignments
        written = getattr(node, "value", None)
        if others or (written and shapes.is_other_value(written)):
            return None
        value = self._analysis.variable(variable)
        if value.known == MEASURE and isinstance(node, (ast.Assign, ast.AnnAssign)):
            value = self._as_measure(variable, node)
        if not value.term:
            is_unconditional = node in variable.module.source.tree.body
            return self._as_used(node) if is_unconditional else None
        if value.items or _is_inferred_by_mypy(node, value):
            return None
        is_stated = self._analysis.ledger.is_written(value.term)
        return self._hints.of(value, is_stated=is_stated, assignment=node)

    def _as_measure(self, variable: Variable, node: ast.stmt) -> Value:
        """`P0 = 101325.0  # Pa` is a pressure, but `FOOT = 0.3048  # m` is a factor."""
        analysis, name = self._analysis, variable.name
        spellings = analysis.reader.context.spellings(variable.module)
        is_symbol = name.isalpha() and analysis.catalogue.try_read(name.lower())
        is_factor = is_symbol or factors.of_name(name, spellings)
        statement = analysis.reader.assigned(variable.module, node, name)
        return analysis.ledger.value(statement) if statement and not is_factor else OPAQUE


def _untouched_parameter(value: ast.expr, method: Function) -> str | None:
    """Its name, if the value is a parameter that the method never assigns."""
    if not isinstance(value, ast.Name) or all(node.arg != value.id for node in method.parameters):
        return None
    targets = (target for node in statements(method.node.body) for target in targets_of(node))
    return None if value.id in map(key_of, targets) else value.id


def _is_inferred_by_mypy(node: ast.stmt, value: Value) -> bool:
    """As arithmetic on other constants is, and a literal or the result of a call is not."""
    if not isinstance(node, ast.Assign) or value.number:
        return False
    return isinstance(node.value, (ast.BinOp, ast.Name, ast.Attribute))
