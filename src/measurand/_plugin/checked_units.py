"""For the editor: the unit of each expression in a module that mypy has checked."""

from collections.abc import Iterator
from itertools import chain

from mypy.nodes import (
    Block,
    CallExpr,
    Context,
    Expression,
    MypyFile,
    OperatorAssignmentStmt,
    RefExpr,
)

from measurand._catalogue import display
from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.notes.spelling import Speller
from measurand._plugin.model.numbers import tracing
from measurand._plugin.model.scope import Module, Scope
from measurand._plugin.model.source import statements
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._plugin.project import Project
from measurand._reports.report import Position
from measurand._reports.units import FoundUnit
from measurand._rules.numbers import verdicts
from measurand._rules.numbers.pending import NOTHING
from measurand._rules.operands import RADIANS, Operand

Span = tuple[Position, Position]  # with columns in bytes, as `ast` has them


class CheckedModule:
    def __init__(self, codec: Codec, project: Project, tree: MypyFile, api: Api) -> None:
        self._codec = codec
        self._api = api
        self.known_lines: set[int] = set()  # with a quantity, and no name of unknown unit
        self._operands: dict[Span, tuple[Operand, Context, Speller]] = {}
        for scope in _scopes(Module(codec, api, project, lambda *_: None), tree):
            if lines := {node.line for node in scope.expressions if _has_quantity(api, node)}:
                self.known_lines |= lines - self._lines_with_unknowns(scope)
                speller = Speller(scope)
                for node, operand in chain(_of_expressions(scope), _of_parameters(scope)):
                    self._operands[_span(node)] = operand, node, speller

    def _lines_with_unknowns(self, scope: Scope) -> set[int]:
        callees = {node.callee for node in scope.expressions if type(node) is CallExpr}
        unknown = filter(self._is_unknown, scope.expressions)
        return {node.line for node in unknown if node not in callees}

    def _is_unknown(self, node: Expression) -> bool:
        """An assigned name does not count, since it is unknown after any error."""
        is_read = isinstance(node, RefExpr) and not node.is_inferred_def
        typ = internals.stored_type(self._api, node) if is_read else None
        return any(measure.unit is None for measure in self._codec.measures(typ))

    def unit_at(self, span: Span) -> FoundUnit | None:
        if span not in self._operands:
            return None
        found, node, speller = self._operands[span]
        operand = found.own
        if operand.unit is None:
            return None
        if operand.known == RADIANS:
            return FoundUnit("rad", operand.unit, (operand.unit,))
        if not operand.is_quantity:
            return None
        possible = verdicts.possible_units(operand.unit, operand.pending)
        name = speller.spell(operand.unit, node.line, [node])
        name = name or display.shown(operand.unit, self._codec.names)
        return FoundUnit(name, operand.unit, possible)


def _scopes(module: Module, tree: MypyFile) -> Iterator[Scope]:
    top = statements.walk(tree.defs, into_functions=False)
    expressions = [node for statement in top for node in statements.own_expressions(statement)]
    module.top = Scope(module, None, Block(tree.defs), expressions)
    yield module.top
    for statement in top:
        for function, _ in statements.functions(statement):
            yield Scope(module, function, function.body)


def _has_quantity(api: Api, node: Expression) -> bool:
    typ = internals.stored_type(api, node)
    return typ is not None and mentions_quantity(typ)


def _of_expressions(scope: Scope) -> Iterator[tuple[Context, Operand]]:
    by_statement = scope.locals.assignments.by_statement
    every = chain.from_iterable(by_statement.values())
    by_target = {made.target: made for made in every if not made.place}
    # In `x *= y`, mypy may keep the type that the name has before, or the one that it has after.
    updated = {node.lvalue for node in by_statement if type(node) is OperatorAssignmentStmt}
    for node in scope.expressions:
        if node in updated:
            continue
        operand = tracing.assigned(scope, by_target[node]) if node in by_target else None
        if operand is None or not operand.own.unit:
            operand = tracing.derive(scope, node)
        if operand.own.unit and not operand.bundle:
            yield node, operand


def _of_parameters(scope: Scope) -> Iterator[tuple[Context, Operand]]:
    for parameter in scope.function.arguments if scope.function else ():
        units = {measure.unit for measure in scope.codec.measures(parameter.variable.type)}
        if len(units) == 1:
            yield parameter, Operand(units.pop(), pending=NOTHING)


def _span(node: Context) -> Span:
    return statements.start(node), statements.end(node)
