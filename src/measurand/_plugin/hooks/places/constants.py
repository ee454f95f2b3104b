"""A name of a module or a class that is bound once to a number: keeps that number on its type."""

from mypy.nodes import (
    AssignmentStmt,
    Expression,
    FloatExpr,
    IntExpr,
    NameExpr,
    OpExpr,
    RefExpr,
    TupleExpr,
    UnaryExpr,
    Var,
)
from mypy.types import Instance, Type

from measurand._plugin.model.numbers import literals
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import marks, values
from measurand._plugin.model.types.predicates import is_quantity
from measurand._rules.numbers import offsets
from measurand._rules.numbers.constants import Constant


def watch(scope: Scope, statement: AssignmentStmt) -> bool:
    """True if it waits for the type of a value, so that nothing else may stop there."""
    target, value = statement.lvalues[0], statement.rvalue
    if len(statement.lvalues) > 1 or (scope.function and not statement.is_final_def):
        return False
    pairs = [(target, value)]
    if type(target) is TupleExpr and type(value) is TupleExpr:
        pairs = list(zip(target.items, value.items, strict=False))
    waiting = [_watch_name(scope, statement, *pair) for pair in pairs]
    return any(waiting)


def _watch_name(
    scope: Scope, statement: AssignmentStmt, target: Expression, value: Expression
) -> bool:
    variable = target.node if type(target) is NameExpr else None
    if type(variable) is not Var or not _may_be_number(value):
        return False
    if not _is_constant(scope, statement, variable):
        return False
    if variable.type is not None:
        variable.type = _marked(scope, variable.type, variable, value)
        return False

    def marked_type() -> Type:
        return _marked(scope, scope.interceptor.evaluate(value), variable, value)

    scope.intercept(value, marked_type)
    return True


def _may_be_number(value: Expression) -> bool:
    """Told from its spelling, since the names in it may not have been marked yet."""
    if type(value) is OpExpr:
        is_arithmetic = value.op in ("+", "-", "*", "/", "**")
        unnamed = (side for side in (value.left, value.right) if not isinstance(side, RefExpr))
        return is_arithmetic and all(map(_may_be_number, unnamed))
    if type(value) is UnaryExpr:
        return _may_be_number(value.expr)
    return type(value) in (IntExpr, FloatExpr) or literals.value_of(value) is not None


def _is_constant(scope: Scope, statement: AssignmentStmt, variable: Var) -> bool:
    if variable.info and variable.info.is_enum:
        return False
    if statement.is_final_def:
        return True
    if literals.has_known_unit(statement.rvalue):
        return False
    is_field = variable.info and statement.new_syntax and not variable.is_classvar
    return not is_field and scope.locals.assignments.is_bound_once(variable)


def _marked(scope: Scope, typ: Type, variable: Var, value: Expression) -> Type:
    if type(typ) is not Instance:
        return typ
    if is_quantity(typ):
        number = _offset(scope, typ, value)
    elif values.rank(typ) in (values.INT, values.FLOAT):
        # mypy keeps a Final literal itself.
        number = None if variable.is_final and literals.text_of(value) else literals.value_of(value)
    else:
        number = None
    return marks.note_constant(scope.codec, variable, typ, number) if number else typ


def _offset(scope: Scope, typ: Instance, value: Expression) -> Constant | None:
    """The number of `ICE = 273.15 * u.K`. No other constant with a unit can convert."""
    if type(value) is OpExpr and value.op == "*" and syntax.is_unit_constant(value.right):
        value = value.left
    number, unit = literals.value_of(value), scope.codec.measures(typ)[0].unit
    return number if number and unit and offsets.is_offset(number, unit) else None
