"""Rewords mypy's own errors about quantities in units, and gives them the plugin's notes."""

from collections.abc import Callable

from mypy.nodes import AssignmentStmt, Expression, NameExpr, Var

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.internals import ErrorInfo
from measurand._plugin.model import advice, facts, statements, wording
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.scope import Module, Scope
from measurand._plugin.reporting import CODES
from measurand._rules import notes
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
    given, wanted = Operand(clash[0]), clash[1]
    if scope and value:
        if note := _for_assignment(scope, value, clash[0]) or advice.for_variable(
            scope, value, wanted
        ):
            return note
        given = _operand(scope, value, clash[0])
    return notes.mismatch("", given, Operand(wanted)).render(codec.names)[1]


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


def _operand(scope: Scope, value: Expression, unit: Unit) -> Operand:
    typ = internals.stored_type(scope.api, value)
    measures = scope.codec.measures(typ) if typ else []
    operand = facts.operand(scope, value, measures[0]) if len(measures) == 1 else None
    if operand is None or operand.unit != unit:
        return Operand(unit, factors=scope.numerals.factors(value))
    return operand._replace(known=operand.known or facts.derive(scope, value).known)


def _for_assignment(scope: Scope, value: Expression, given: Unit) -> str | None:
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
                return (
                    f'If "{target.name}" is meant to change its unit, give the new value another '
                    "name, or set allow_redefinition = true for mypy"
                )
    return None
