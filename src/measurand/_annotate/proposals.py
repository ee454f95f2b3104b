"""Proposes the units to write. None is a guess, or in dispute."""

import ast
from collections import Counter
from collections.abc import Iterator
from functools import cache

from measurand._annotate import plan, shapes, spelling
from measurand._annotate.callers import Callers
from measurand._annotate.doubts import Doubts
from measurand._annotate.plan import PLAIN, UNKNOWN, Hint, Role, Site
from measurand._rules.operands import RADIANS
from measurand._scan.evidence import factors
from measurand._scan.inference.analysis import Analysis
from measurand._scan.inference.summaries import Summary
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import COUNT, MEASURE, OPAQUE, Value
from measurand._scan.program import Class, Function, Module, Variable, statements, targets_of
from measurand._scan.syntax import key_of

MAX_VARIABLES = 3

Proposal = tuple[Site, Hint]


class Proposals:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self.doubts = Doubts(analysis)
        self._callers = Callers(analysis, self.doubts)
        self._has_fields = cache(self._has_fields_with_units)
        self._uses: dict[ast.stmt, list[Term]] = {}
        for findings in analysis.findings.values():
            for node, terms in findings.uses.items():
                self._uses.setdefault(node, []).extend(terms)

    def of_module(self, module: Module) -> Iterator[Proposal]:
        for function in module.functions:
            yield from self.of_function(function)
        for owner in module.classes:
            yield from self._of_attributes(owner)
        for variable in module.symbols.values():
            if isinstance(variable, Variable) and _has_unit(hint := self._of_constant(variable)):
                yield plan.in_module(variable), hint

    def of_function(self, function: Function) -> Iterator[Proposal]:
        """That a value is plain is worth writing only beside one that has a unit."""
        summary = self._callers.summaries[function]
        if summary.stated.has_runtime_units:
            return
        hints = dict(self._signature(function, summary))
        has_units = any(map(_has_unit, hints.values()))
        has_units |= function.owner is not None and self._has_fields(function.owner)
        yield from ((site, one) for site, one in hints.items() if has_units or one.instance_of)
        for name, nodes in plan.locals_of(function).items():
            if _has_unit(hint := self._of_literal(nodes[0], is_fixed=len(nodes) == 1)):
                yield plan.in_function(function, Role.LOCAL, name), hint

    def _signature(self, function: Function, summary: Summary) -> Iterator[Proposal]:
        analysis, stated = self._analysis, summary.stated
        generic = self._variables(function, summary)
        has_units = False
        for name in (one.arg for one in function.parameters[function.is_bound :]):
            value = summary.parameters.get(name, OPAQUE)
            hint = generic.get(name) or self._hint(value, is_stated=name in stated.parameters)
            if (
                value.instance_of
                and name in summary.objects
                and self._has_fields(value.instance_of)
            ):
                hint = Hint(
                    instance_of=(value.instance_of.module.path, value.instance_of.node.name)
                )
            elif hint.items or not shapes.is_number_parameter(analysis, function, name):
                continue
            has_units |= _has_unit(hint) or bool(hint.instance_of)
            if hint != UNKNOWN:
                yield plan.in_function(function, Role.PARAMETER, name), hint
        result = generic.get(None) or self._hint(summary.result, is_stated=any(stated.results))
        if summary.result.term == Term() and summary.result.known != COUNT and has_units:
            result = Hint(PLAIN)  # such as a cosine, which `Any` would let swallow units
        values = summary.result.items or (summary.result,)
        is_written = any(one.term and analysis.ledger.is_written(one.term) for one in values)
        is_known = any(one != UNKNOWN for one in result.items or (result,))
        returns = function.node.returns
        is_typed = returns and not spelling.is_any(returns, analysis.program, function.module)
        is_numeric = is_typed or shapes.gives_numbers(analysis, function, len(result.items))
        if is_known and is_numeric and (has_units or is_written):
            yield plan.in_function(function, Role.RESULT), result

    def _has_fields_with_units(self, owner: Class) -> bool:
        lineage = self._analysis.program.lineage(owner)
        return any(next(self._of_attributes(one, every=True), None) for one in lineage)

    def _hint(self, value: Value, *, is_stated: bool = False, node: ast.stmt | None = None) -> Hint:
        """`node` is the assignment, if it is of a variable."""
        if value.items:
            return Hint(items=tuple(map(self._hint, value.items)), is_stated=is_stated)
        term = value.term
        line = node.lineno if node and _is_literal(getattr(node, "value", node)) else 0
        if not term or term.unknowns or not self.doubts.is_beyond_doubt(term, literal_line=line):
            return UNKNOWN
        claims = [one.claim for one in self._analysis.ledger.behind(term)]
        is_radians = value.known == RADIANS or (len(claims) == 1 and claims[0].is_radians)
        unit = self.doubts.spelling(term, is_radians=is_radians)
        return Hint(unit, is_stated=is_stated) if unit else UNKNOWN

    def _variables(self, function: Function, summary: Summary) -> dict[str | None, Hint]:
        """For a helper that is given several units, and whose result follows from them."""
        is_sound = not (self.doubts.looks_fitted(function) or self.doubts.has_mistake(function))
        result = summary.result.term
        if function not in self._callers.differ or function.owner or not is_sound or not result:
            return {}
        terms: dict[str | None, Term] = {
            n: one.term for n, one in summary.parameters.items() if one.term
        }
        alone = {term.unknowns[0][0] for term in terms.values() if len(term.unknowns) == 1}
        terms[None] = result
        shared = Counter(unknown for term in terms.values() for unknown, _ in term.unknowns)
        chosen = [unknown for unknown, uses in shared.items() if uses > 1]
        is_free = set(chosen).isdisjoint((*summary.literals, *summary.pinned))
        follows = result.unknowns and alone >= dict(result.unknowns).keys()
        if not follows or not is_free or len(chosen) > MAX_VARIABLES:
            return {}
        return {
            name: Hint(unit, tuple((chosen.index(one), power) for one, power in term.unknowns))
            for name, term in terms.items()
            if term.unknowns and set(chosen) >= dict(term.unknowns).keys()
            if not term.reasons or self.doubts.is_beyond_doubt(term)
            if (unit := self.doubts.spelling(term))
        }

    def _of_literal(self, node: ast.stmt, *, is_fixed: bool) -> Hint:
        """Of a name that starts as a literal: what is stated of it, or what its uses ask for."""
        value = getattr(node, "value", None)
        given = self._analysis.at.get(value) if value else None
        target = node.targets[0] if isinstance(node, ast.Assign) else getattr(node, "target", None)
        own = self._analysis.at.get(target) if target else None
        if not given or not own or not given.value.number:
            return UNKNOWN
        if own.value.term:  # a local takes any unit while it is bound once, but not in a product
            return self._hint(own.value, is_stated=True, node=node)
        is_free = is_fixed and isinstance(node, ast.Assign)
        return UNKNOWN if is_free else self._as_used(node)

    def _as_used(self, node: ast.stmt) -> Hint:
        hints = {self._hint(Value(term)) for term in self._uses.get(node, ())}
        return hints.pop() if len(hints) == 1 else UNKNOWN

    def _of_attributes(self, owner: Class, *, every: bool = False) -> Iterator[Proposal]:
        """Without `every`, not those that mypy infers from a parameter."""
        analysis = self._analysis
        for name, places in owner.assignments.items():
            if analysis.program.attribute(owner, name)[0] is not owner or name in owner.members:
                continue
            value = analysis.field(owner, name)
            value = value if value.term else self._callers.attributes.get((owner, name), value)
            hint = self._hint(
                value, is_stated=name in analysis.reader.fields(owner), node=places[0][0]
            )
            (first, method), site = places[0], plan.in_class(owner, name)
            given = getattr(first, "value", None)
            is_declared = any(isinstance(node, ast.AnnAssign) for node, _ in places)
            is_other = given is not None and shapes.is_other_value(given)
            if (
                not _has_unit(hint)
                or hint.items
                or is_other
                or shapes.is_used_as_object(f"self.{name}", owner.node)
            ):
                continue
            if every or is_declared or not (method and given):
                yield site, hint
            elif parameter := self._parameter_in(given, method):
                if shapes.is_number_parameter(analysis, method, parameter):
                    yield (
                        plan.in_function(method, Role.PARAMETER, parameter),
                        hint._replace(is_stated=False),
                    )
            elif not self._has_sure_unit(given):
                yield site, hint

    def _parameter_in(self, value: ast.expr, method: Function) -> str | None:
        """In `self.height = height`, mypy gives the attribute the type of the parameter."""
        name = getattr(value, "id", None)
        is_rebound = any(
            key_of(one) == name for node in statements(method.node.body) for one in targets_of(node)
        )
        return (
            name if not is_rebound and any(one.arg == name for one in method.parameters) else None
        )

    def _has_sure_unit(self, value: ast.expr) -> bool:
        found = self._analysis.at.get(value) or self._analysis.in_context.get(value)
        is_computed = isinstance(value, (ast.Name, ast.BinOp))
        return bool(
            is_computed and found and not found.value.number and _has_unit(self._hint(found.value))
        )

    def _of_constant(self, variable: Variable) -> Hint:
        module, (node, *others) = variable.module, variable.assignments
        given = getattr(node, "value", None)
        if others or (given and shapes.is_other_value(given)):
            return UNKNOWN
        value = self._analysis.variable(variable)
        if value.known == MEASURE and isinstance(node, ast.Assign | ast.AnnAssign):
            value = self._measure(variable, node)
        if value.term:
            is_inferred = isinstance(node, ast.Assign) and not _is_read_from_outside(
                node.value, value
            )
            return (
                UNKNOWN
                if is_inferred or value.items
                else self._hint(value, is_stated=True, node=node)
            )
        return self._as_used(node) if module.source.tree.body.count(node) else UNKNOWN

    def _measure(self, variable: Variable, node: ast.stmt) -> Value:
        """`P0 = 101325.0  # Pa` is a pressure, but `FOOT = 0.3048  # m` is a factor."""
        analysis, name = self._analysis, variable.name
        spellings = analysis.reader.context.spellings(variable.module)
        is_symbol = name.isalpha() and analysis.catalogue.try_read(name.lower())
        is_factor = is_symbol or factors.of_name(name, spellings)
        statement = analysis.reader.assigned(variable.module, node, name)
        return analysis.ledger.value(statement) if statement and not is_factor else OPAQUE

    def most_wanted(self) -> list[tuple[Function, str]]:
        """The parameters of unknown unit, first those that most arithmetic and calls depend on."""
        findings = self._analysis.findings.values()
        calls = Counter(call.callee for found in findings for call in found.calls)
        scores: Counter[tuple[Function, str]] = Counter()
        for function, summary in self._callers.summaries.items():
            values = summary.parameters.items()
            unknown = {name for name, value in values if value.term and value.term.unknowns}
            if not unknown or not summary.stated.statements or "empirical" in function.decorators:
                continue
            for node in ast.walk(function.node):
                for side in (node.left, node.right) if isinstance(node, ast.BinOp) else ():
                    if isinstance(side, ast.Name) and side.id in unknown:
                        scores[function, side.id] += 1 + calls[function]
        return [key for key, _ in scores.most_common()]


def _is_read_from_outside(written: ast.expr, value: Value) -> bool:
    """Whether mypy cannot work out its unit: it is a literal, or the result of a call."""
    return bool(value.number) or not isinstance(written, (ast.BinOp, ast.Name, ast.Attribute))


def _is_literal(value: ast.AST) -> bool:
    return isinstance(value.operand if isinstance(value, ast.UnaryOp) else value, ast.Constant)


def _has_unit(hint: Hint) -> bool:
    """Radians count only if the author says so, since each argument of `sin` is in them."""
    is_own = hint.unit not in (None, PLAIN, plan.RADIANS) or (
        hint.unit == plan.RADIANS and hint.is_stated
    )
    return is_own or bool(hint.variables) or any(map(_has_unit, hint.items))
