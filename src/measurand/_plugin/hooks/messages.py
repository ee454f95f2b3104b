"""Rewords mypy's own errors about quantities in units, and gives them the plugin's notes."""

from collections.abc import Callable

from mypy.nodes import AssignmentStmt, Expression, NameExpr, Var

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.internals import ErrorInfo
from measurand._plugin.model import advice, statements, wording
from measurand._plugin.model.advice import Advice
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.numbers import tracing
from measurand._plugin.model.scope import Module, Scope
from measurand._plugin.model.traversal import members
from measurand._plugin.reporting import CODES, offer
from measurand._rules import notes
from measurand._rules.numbers import flow
from measurand._rules.numbers.pending import UNTRACED
from measurand._rules.operands import Operand


def reword(codec: Codec, module: Callable[[], Module | None], error: ErrorInfo) -> str:
    """Changes the error's message, and gives its note or an empty string."""
    if not wording.has_units(error.message) or error.message.startswith("Revealed type"):
        return ""
    if error.code in CODES.values():
        return ""
    is_error = error.severity == "error"
    error.message, clash = wording.in_units(codec, error.message, error.code if is_error else None)
    if clash is None:
        return ""
    current = module()
    scope = Scope.current(current.api) if current and internals.is_current(current.api) else None
    value = scope and _expression_at(scope, error)
    given, wanted = clash
    if not scope or not value:
        return notes.mismatch("", Operand(given, pending=UNTRACED), Operand(wanted)).render(
            codec.names
        )[1]
    note, fix = (
        _for_assignment(scope, value, given)
        or advice.for_variable(scope, value, wanted)
        or advice.for_problem(
            scope, notes.mismatch("", operand_in(scope, value, given), Operand(wanted))
        )
    )
    offer(scope, fix, value)
    return note


def _expression_at(scope: Scope, error: ErrorInfo) -> Expression | None:
    place = (error.line, error.column)
    for where in filter(None, (scope, scope.module.top)):
        found = [node for node in where.expressions if statements.start(node) == place]
        whole = [
            node for node in found if statements.end(node) == (error.end_line, error.end_column)
        ]
        if whole:
            return whole[0]
    return None


def operand_in(scope: Scope, value: Expression, unit: Unit) -> Operand:
    """What the notes may use of a value that was refused for having this unit."""
    typ = internals.stored_type(scope.api, value) or scope.placed_types.get(value)
    measures = scope.codec.measures(typ) if typ else []
    found = tracing.as_written(scope, value)
    if len(measures) != 1 or measures[0].unit != unit:  # a container, which `convert` cannot take
        return Operand(unit, pending=flow.in_type(found, unit))
    operand = tracing.operand(scope, value, measures[0])
    is_whole = len(members(typ)) == 1 if typ else False
    return operand._replace(known=operand.known or found.known, source=value if is_whole else None)


def _for_assignment(scope: Scope, value: Expression, given: Unit) -> Advice | None:
    """`lat = math.radians(lat)` and `best = math.inf; best = x`: the name is what is wrong."""
    for statement in statements.walk(scope.body, into_functions=scope.function is not None):
        if type(statement) is AssignmentStmt and statement.rvalue is value and not statement.type:
            target = statement.lvalues[-1]
            if type(target) is not NameExpr or type(target.node) is not Var:
                return None
            if note := advice.for_variable(scope, target, given) if given != ONE else None:
                return note
            names = (getattr(part, "node", None) for part in internals.get_subexpressions(value))
            if target.node in names and (
                scope.is_parameter(target.node) or target.node.is_inferred
            ):
                return Advice(
                    f'If "{target.name}" is meant to change its unit, give the new value another '
                    "name, or set allow_redefinition = true for mypy"
                )
    return None
