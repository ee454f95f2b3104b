"""`x += y` and its like, with a quantity on either side."""

from functools import partial

from mypy.nodes import MemberExpr, OperatorAssignmentStmt, OpExpr
from mypy.types import Instance, Type

from measurand._plugin import internals
from measurand._plugin.hooks.arithmetic.binary_result import METHODS, Operation, Side
from measurand._plugin.hooks.arithmetic.operators import converted, involves_quantity, outcome
from measurand._plugin.hooks.flow import assignments
from measurand._plugin.hooks.places import targets
from measurand._plugin.model.codec import any_type
from measurand._plugin.model.numbers import doubts, stated
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import declarations
from measurand._plugin.model.types import values
from measurand._plugin.reporting import report


def watch(scope: Scope, statement: OperatorAssignmentStmt) -> None:
    """mypy checks `x += y` as `x = x + y` unless x has `__iadd__`, which the outcome has not."""
    target = statement.lvalue
    if statement.op in METHODS:
        scope.intercept(target, partial(_updated, scope, statement))
        if type(target) is MemberExpr:
            scope.intercept(target.expr, partial(_owner_of_updated, scope, statement, target))


def _updated(scope: Scope, statement: OperatorAssignmentStmt) -> Type:
    left = scope.interceptor.evaluate(statement.lvalue)
    result = assignments.updated(scope, statement, left, _update(scope, statement, left))
    return left if result is None else outcome(scope, result, statement.rvalue)


def _owner_of_updated(scope: Scope, statement: OperatorAssignmentStmt, target: MemberExpr) -> Type:
    """In `self.array += x` mypy looks for `__iadd__` without evaluating the target."""
    owner = scope.interceptor.evaluate(target.expr)
    left = values.type_of_member(scope.api, owner, target)
    is_array = type(left) is Instance and left.type.has_readable_member("__iadd__")
    if is_array and _update(scope, statement, left) is not None:
        scope.intercept(statement.rvalue, any_type())
    return owner


def _update(scope: Scope, statement: OperatorAssignmentStmt, left: Type) -> Type | None:
    """The type of `x + y`, after reporting what is wrong. None if it is mypy's to check."""
    if not scope.codec.measures(left):
        return None
    scope.interceptor.release(statement.rvalue)
    right = internals.probe(scope.api, statement.rvalue)
    if not involves_quantity(scope, left, right):
        return None
    right = scope.interceptor.evaluate(statement.rvalue)
    whole = OpExpr(statement.op, statement.lvalue, statement.rvalue)
    whole.set_line(statement)
    operation = Operation(scope, whole, is_update=True)
    result = operation.type_of(whole.op, Side(left, whole.left), Side(right, whole.right))
    if result is not None and whole.op in ("*", "/") and not operation.problems:
        result = stated.in_context(scope, whole, converted(scope, whole, result), left)
    operation.report()
    if result:
        result = stated.under_name(scope, result, declarations.holder_of(statement.lvalue))
    if result and targets.is_declared_attribute(scope, statement.lvalue) and not operation.problems:
        report(scope, doubts.in_place(scope, whole, result, stated.Place(left)), statement)
    return result
