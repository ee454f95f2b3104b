"""The warning about a value that fits its place, and when a warning should be left out."""

from mypy.nodes import CallExpr, Expression, MemberExpr, OpExpr, RefExpr
from mypy.types import Type

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model.codec import Measure
from measurand._plugin.model.numbers import literals, tracing
from measurand._plugin.model.numbers.stated import Place
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.types import marks, values
from measurand._plugin.model.types.containers import only_unit
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._rules import arithmetic
from measurand._rules.numbers.pending import RADIAN
from measurand._rules.operands import DEGREES, Form, Operand
from measurand._rules.problems import Problem


def in_place(scope: Scope, value: Expression, typ: Type, place: Place) -> Problem | None:
    """The warning about a value that has this type in its place."""
    wanted = _stated_unit(scope, typ, place.declared)
    if wanted is None or scope.is_in_fit(value):
        return None
    if literals.is_literal(value):
        literal = tracing.as_written(scope, value)._replace(form=Form.BARE)
        return arithmetic.doubt_at(literal, wanted)
    if not wanted.kind and not scope.outlook.may_know_floats:
        return None
    operand = tracing.as_written(scope, value)
    if (operand.bundle or operand.unit is None) and not values.is_any(typ):
        operand = tracing.operand(scope, value, _number_in(scope, typ, wanted))
    if operand.doubt:
        return None  # the operation has reported it
    if wanted == RADIAN and operand.known == DEGREES and operand.may_be_plain:
        return arithmetic.require_unit("Expected {1}, not {0}", operand.own, wanted, or_plain=False)
    return arithmetic.doubt_at(operand.own, wanted)


def _number_in(scope: Scope, typ: Type, unit: Unit) -> Measure:
    if unit == RADIAN:
        return Measure(ONE, scope.codec.instance("builtins.float"))
    return Measure(only_unit(scope.codec, typ), typ, is_quantity=True)


def _stated_unit(scope: Scope, typ: Type, declared: Type) -> Unit | None:
    """The declared unit, if there is just one and the value fits it."""
    if marks.mark_of(declared) == marks.RADIANS:
        return None if mentions_quantity(typ) else RADIAN
    wanted = only_unit(scope.codec, declared)
    if typ == declared:
        return wanted
    given = only_unit(scope.codec, typ)
    return wanted if given and wanted and given.fits(wanted) else None


def excuses(scope: Scope, node: Expression, left: Operand, right: Operand, result: Operand) -> bool:
    """Whether the warning about an operation should be left out."""
    if _variables(left) & _variables(right):
        return True  # in `abs(a - b) < 1e-6 * a`, the number takes a share of the same value
    return type(node) is OpExpr and is_refused(scope, node, result)


def is_refused(scope: Scope, node: Expression, result: Operand) -> bool:
    """Whether its place will not take it. That error is then the one report of the mistake."""
    while type(parent := scope.parents.get(node)) is OpExpr and parent.op in ("+", "-"):
        node = parent
    wanted = [measure.unit for measure in scope.codec.measures(scope.places.declared.get(node))]
    return bool(wanted) and all(unit and not arithmetic.reaches(result, unit) for unit in wanted)


def _variables(value: Operand) -> set[str]:
    """The names, such as `self.x`, of the variables that the value is computed from."""
    if not isinstance(value.source, Expression):
        return set()
    parts = internals.get_subexpressions(value.source)
    owners = {node.expr for node in parts if type(node) is MemberExpr}
    called = {node.callee for node in parts if type(node) is CallExpr}
    named = (node for node in parts if isinstance(node, RefExpr) and node not in owners | called)
    return {_path(node) for node in named if not literals.value_of(node)}


def _path(node: Expression) -> str:
    if type(node) is MemberExpr:
        return f"{_path(node.expr)}.{node.name}"
    return getattr(node, "name", "")
