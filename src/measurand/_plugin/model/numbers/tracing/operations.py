"""Follows a value through an operator, by running its rule on the two sides."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mypy.nodes import CallExpr, Expression, OpExpr

from measurand._algebra.unit import ONE
from measurand._plugin.model import syntax
from measurand._plugin.model.numbers import literals
from measurand._plugin.model.numbers.tracing.operands import UNFOLLOWED, as_item, form_of_literal
from measurand._plugin.model.scope import Scope
from measurand._rules import arithmetic
from measurand._rules.numbers.pending import VARIABLE
from measurand._rules.operands import DEGREES, LOST, PLAIN, RADIANS, Form, Operand
from measurand._rules.problems import Problem

if TYPE_CHECKING:
    from measurand._plugin.model.numbers.tracing.tracer import Tracer


def of_operation(tracer: Tracer, node: OpExpr) -> Operand:
    left, right = tracer.of(node.left), tracer.of(node.right)
    if left is None or right is None:
        # A value that depends on itself, or something that is no number.
        other = left or right
        if other and node.op in ("+", "-"):
            return as_item(other)
        is_plain = other and other.unit == ONE
        return (
            Operand(ONE, known=other.known, pending=VARIABLE) if other and is_plain else UNFOLLOWED
        )
    if node.op not in arithmetic.OPERATORS and node.op != "**":
        return PLAIN if left.unit == right.unit == ONE else UNFOLLOWED
    left, right = in_product(tracer.scope, node, left, right)
    exponent = literals.exponent_of(node.right) if node.op == "**" else None
    try:
        found = arithmetic.operate(node.op, left, right, exponent)
    except Problem:
        return UNFOLLOWED
    if literals.is_literal(node):
        number = tracer.scope.locals.value_of(node)
        return found._replace(form=form_of_literal(tracer.scope, node), number=number)
    if literals.is_product(node) and any(map(literals.names_a_unit, (node.left, node.right))):
        return found._replace(pending=found.pending.spared())  # `HOUR = 60 * MINUTE`
    is_whole = literals.is_product(node) and tracer.scope.whole_product(node) is node
    if is_whole and literals.names_unit(node):
        known = RADIANS if syntax.form_of_plain(node) is Form.RADIANS else None
        known = found.known if found.is_difference or found.known == LOST else known
        return found._replace(known=known, pending=found.pending.spared())
    return found


def in_product(
    scope: Scope, node: OpExpr, left: Operand, right: Operand
) -> tuple[Operand, Operand]:
    """The two sides, as they count in this product.

    One that names `u.s` labels its floats by hand, whatever is known of them.
    """
    if not (left.known or right.known) or not literals.is_product(node):
        return left, right
    if not literals.names_unit(scope.whole_product(node)):
        return _midway(left, node.left, right), _midway(right, node.right, left)

    def unlabelled(own: Operand, written: Expression, other: Operand) -> Operand:
        is_label = node.op == "*" and other.form is Form.SYMBOL
        is_call = own.known == DEGREES and type(written) is CallExpr  # math.degrees(a) / u.s
        return own if own.known == LOST or (is_call and not is_label) else own._replace(known=None)

    return unlabelled(left, node.left, right), unlabelled(right, node.right, left)


def _midway(own: Operand, written: Expression, other: Operand) -> Operand:
    """In `x * (a * 180 / pi) / 90`, the degrees are only a step towards a plain number."""
    is_step = own.known == DEGREES and other.is_quantity and literals.is_product(written)
    return own._replace(pending=own.pending._replace(may_be_plain=True)) if is_step else own
