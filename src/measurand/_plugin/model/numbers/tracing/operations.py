"""Follows a value through an operator, by running its rule on the two sides."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mypy.nodes import (
    LDEF,
    CallExpr,
    Expression,
    ListComprehension,
    ListExpr,
    NameExpr,
    OpExpr,
    Var,
)

from measurand._algebra.unit import ONE, Unit
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.numbers.tracing.operands import (
    UNFOLLOWED,
    as_item,
    counted,
    form_of_literal,
    loosely,
)
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import values
from measurand._rules import arithmetic, libraries
from measurand._rules.binding import Argument, bind
from measurand._rules.numbers import flow
from measurand._rules.numbers.pending import VARIABLE
from measurand._rules.operands import DEGREES, LOST, PLAIN, RADIANS, Form, Operand
from measurand._rules.problems import Problem

if TYPE_CHECKING:
    from measurand._plugin.model.numbers.tracing.tracer import Tracer

_SPANS = ("timedelta", "timedelta64")


def of_operation(tracer: Tracer, node: OpExpr) -> Operand:
    scope, left, right = tracer.scope, tracer.of(node.left), tracer.of(node.right)
    if contents := _joined_containers(tracer, node):
        return tracer.join(contents) or UNFOLLOWED
    if unit := _unit_of_count(tracer, node):
        return counted(unit)
    if left is None or right is None:
        return _by_one_side(node.op, left or right)
    if node.op not in arithmetic.OPERATORS and node.op != "**":
        return PLAIN if left.unit == right.unit == ONE else UNFOLLOWED
    left, right = in_product(scope, node, left, right)
    left, right = (
        loosely([side]) if side.bundle and not side.unit else side for side in (left, right)
    )
    exponent = literals.exponent_of(node.right) if node.op == "**" else None
    try:
        result = arithmetic.operate(node.op, left, right, exponent)
    except Problem:
        return UNFOLLOWED
    if literals.is_literal(node):
        number = scope.locals.value_of(node)
        return result._replace(form=form_of_literal(scope, node), number=number)
    return _as_labelled(scope, node, result) if literals.is_product(node) else result


def _joined_containers(tracer: Tracer, node: OpExpr) -> list[Expression]:
    """The containers in `xs + ys`, `[x] * n` or `a | b`. Empty for arithmetic."""
    if node.op not in ("+", "*", "|"):
        return []
    containers, others = [], []
    for side in (node.left, node.right):
        typ = tracer.type_of(side)
        measures = tracer.scope.codec.measures(typ)
        is_container = not measures if typ else isinstance(side, (ListExpr, ListComprehension))
        containers += [side] * is_container
        others += [measure.value for measure in measures]
    is_repeated = all(values.rank(other) == values.INT for other in others)
    return containers if is_repeated else []


def _unit_of_count(tracer: Tracer, node: OpExpr) -> Unit | None:
    """Hours, for `span / timedelta(hours=1)`."""
    divisor = node.right if node.op in ("/", "//") else None
    if type(divisor) is NameExpr and type(divisor.node) is Var:
        made = (tracer.locals if divisor.kind == LDEF else tracer.scope.module.locals).assignments
        divisor = made.of(divisor.node)[0].value if made.is_bound_once(divisor.node) else None
    entry = libraries.function(syntax.callee_name(divisor)) if type(divisor) is CallExpr else None
    if entry is None or entry.name.lower() not in _SPANS:
        return None
    assert isinstance(divisor, CallExpr)
    given = [
        Argument((), name, flag=syntax.flag_of(value, None))
        for value, name in zip(divisor.args, divisor.arg_names, strict=True)
    ]
    bound = bind(entry.rule, given) or []
    amounts = [(parameter.unit, item.flag) for parameter, item in bound if parameter.is_declared]
    return amounts[0][0] if len(amounts) == 1 and amounts[0][1] == "1" else None


def _by_one_side(operator: str, side: Operand | None) -> Operand:
    """The result where the other side depends on itself, or is no number."""
    if side is None:
        return UNFOLLOWED
    if operator in ("+", "-"):
        return as_item(side)
    if side.unit != ONE:
        return Operand(None, pending=flow.unfollowed([side]))
    return Operand(ONE, known=side.known, pending=VARIABLE)


def _as_labelled(scope: Scope, product: OpExpr, result: Operand) -> Operand:
    """The numbers in a product that names a unit need not be a conversion."""
    if any(map(literals.names_a_unit, (product.left, product.right))):
        return result._replace(pending=result.pending.spared())  # `HOUR = 60 * MINUTE`
    if scope.whole_product(product) is not product or not literals.has_unit_constant(product):
        return result
    known = RADIANS if syntax.form_of_plain(product) is Form.RADIANS else None
    if result.is_difference or result.known == LOST:
        known = result.known
    return result._replace(known=known, pending=result.pending.spared())


def in_product(
    scope: Scope, node: OpExpr, left: Operand, right: Operand
) -> tuple[Operand, Operand]:
    """The two sides, as they count in this product.

    One that names `u.s` labels its floats by hand, whatever is known of them.
    """
    if not (left.known or right.known) or not literals.is_product(node):
        return left, right
    if not literals.has_unit_constant(scope.whole_product(node)):
        return _midway(left, node.left, right), _midway(right, node.right, left)

    def unlabelled(side: Operand, written: Expression, opposite: Operand) -> Operand:
        is_label = node.op == "*" and opposite.form is Form.SYMBOL
        is_call = side.known == DEGREES and type(written) is CallExpr  # math.degrees(a) / u.s
        stays_known = side.known == LOST or (is_call and not is_label)
        return side if stays_known else side._replace(known=None)

    return unlabelled(left, node.left, right), unlabelled(right, node.right, left)


def _midway(side: Operand, written: Expression, opposite: Operand) -> Operand:
    """In `x * (a * 180 / pi) / 90`, the degrees are only a step towards a plain number."""
    is_step = side.known == DEGREES and opposite.is_quantity and literals.is_product(written)
    return side._replace(pending=side.pending._replace(may_be_plain=True)) if is_step else side
