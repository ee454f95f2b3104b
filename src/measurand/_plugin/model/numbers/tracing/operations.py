"""Follows a value through an operator, by running its rule on the two sides."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mypy.nodes import CallExpr, Expression, OpExpr

from measurand._algebra.unit import ONE
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.numbers.tracing.operands import UNFOLLOWED, as_item, form_of_literal
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._rules import arithmetic
from measurand._rules.numbers.pending import VARIABLE
from measurand._rules.operands import DEGREES, LOST, PLAIN, RADIANS, Form, Operand
from measurand._rules.problems import Problem

if TYPE_CHECKING:
    from measurand._plugin.model.numbers.tracing.tracer import Tracer


def of_operation(tracer: Tracer, node: OpExpr) -> Operand:
    scope, left, right = tracer.scope, tracer.of(node.left), tracer.of(node.right)
    if left is None or right is None:
        return _by_one_side(node.op, left or right)
    if node.op not in arithmetic.OPERATORS and node.op != "**":
        return PLAIN if left.unit == right.unit == ONE else UNFOLLOWED
    left, right = in_product(scope, node, left, right)
    exponent = literals.exponent_of(node.right) if node.op == "**" else None
    try:
        result = arithmetic.operate(node.op, left, right, exponent)
    except Problem:
        return UNFOLLOWED
    if literals.is_literal(node):
        number = scope.locals.value_of(node)
        return result._replace(form=form_of_literal(scope, node), number=number)
    return _as_labelled(scope, node, result) if literals.is_product(node) else result


def _by_one_side(operator: str, side: Operand | None) -> Operand:
    """The result where the other side depends on itself, or is no number."""
    if side is None:
        return UNFOLLOWED
    if operator in ("+", "-"):
        return as_item(side)
    return Operand(ONE, known=side.known, pending=VARIABLE) if side.unit == ONE else UNFOLLOWED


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
