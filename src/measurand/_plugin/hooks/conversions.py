"""Conversions written by hand, which show only in more than one operation: factors and offsets."""

from mypy.nodes import CallExpr, Expression, OpExpr
from mypy.types import Type, get_proper_type

from measurand._algebra.powers import Exponent
from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model import facts, numerals, values
from measurand._plugin.model.scope import Scope
from measurand._plugin.reporting import report
from measurand._rules import factors, offsets
from measurand._rules.offsets import Affine
from measurand._rules.operands import DEGREES, Form, Operand
from measurand._rules.problems import Problem

_AFFINE = ("+", "-", "*", "/")


def as_written(
    scope: Scope, node: OpExpr, left: Operand, right: Operand
) -> tuple[Operand, Operand]:
    """A product that names `u.s` labels its floats by hand, whatever is known of them."""
    if not (left.known or right.known) or node.op not in ("*", "/"):
        return left, right
    if not numerals.names_unit(scope.whole_product(node)):
        return left, right

    def unlabelled(own: Operand, written: Expression, other: Operand) -> Operand:
        is_label = node.op == "*" and other.form is Form.SYMBOL
        is_call = own.known == DEGREES and type(written) is CallExpr  # math.degrees(a) / u.s
        return own if is_call and not is_label else own._replace(known=None)

    return unlabelled(left, node.left, right), unlabelled(right, node.right, left)


def after_product(scope: Scope, node: OpExpr, result: Type) -> Type:
    """Let the distinctive factors of a whole product convert it."""
    scope.numerals.forget(node)
    scope.converted.pop(node, None)
    written = scope.numerals.factors(node)
    if not factors.is_notable(written) or scope.whole_product(node) is not node:
        return result
    measure = scope.codec.measure(get_proper_type(result))
    if not measure or not measure.unit or node in scope.settled:
        return result
    leaves = [leaf for leaf in numerals.leaves(node) if numerals.value_of(leaf[0]) is None]
    try:
        if numerals.names_unit(node):
            labels = _units(scope, [leaf for leaf in leaves if numerals.names_unit(leaf[0])])
            if len(labels) > 1:
                factors.check_label(written, _product(labels))
            return result
        if measure.unit == ONE:
            return result  # at most an angle, which stays a float
        converted = scope.codec.factors.convert(measure.unit, _units(scope, leaves), written)
        if converted.factors == written:
            if len(leaves) == 1 and not _has_other_target(scope, node, measure.unit):
                scope.codec.factors.check_direction(measure.unit, written)
            return result
    except Problem as problem:
        report(scope, problem, node)
        return values.attach(scope.codec, None, measure.value)
    scope.numerals.spend(node, converted.factors)
    scope.converted[node] = (converted.unit, written)
    return values.attach(scope.codec, converted.unit, measure.value)


def _units(scope: Scope, leaves: list[tuple[Expression, int]]) -> list[tuple[Unit, Exponent]]:
    found = [(facts.derive(scope, leaf).own.unit, exponent) for leaf, exponent in leaves]
    return [(unit, exponent) for unit, exponent in found if unit and unit != ONE]


def _product(parts: list[tuple[Unit, Exponent]]) -> Unit:
    product = ONE
    for unit, exponent in parts:
        product *= unit**exponent
    return product


def _has_other_target(scope: Scope, node: OpExpr, unit: Unit) -> bool:
    """Whether the value goes where another unit is declared, so that mypy will report it."""
    expected = None if node in scope.parents else scope.api.type_context[-1]
    wanted = scope.codec.measures(expected) if expected else []
    return any(measure.unit and measure.unit != unit for measure in wanted)


def with_offset(scope: Scope, node: OpExpr, left: Operand, right: Operand) -> Unit | None:
    """The unit of an operation that is part of `t * 9 / 5 + 32`, or of a mean of points."""
    catalogue = scope.codec.catalogue
    on_scale = [one.unit for one in (left, right) if offsets.has_offset_scale(one.unit, catalogue)]
    if not on_scale or node.op not in _AFFINE:
        return None
    points = sum(bool(unit and unit.origin) for unit in on_scale)
    if node.op in ("*", "/"):
        is_suspect = points > 0 and Form.SYMBOL not in (left.form, right.form)
    else:
        constants = filter(None, map(numerals.value_of, (node.left, node.right)))
        is_suspect = any(one.value for one in constants) or (points == 2 and node.op == "+")
    if is_suspect and not _settle(scope, node) and Form.BARE in (left.form, right.form):
        _refuse_upside_down(scope, node, left)
    return scope.settled.get(node)


def _settle(scope: Scope, node: OpExpr) -> bool:
    """Find the largest expression around the node that is right as a whole."""
    form, part, best = _affine(scope, node, is_checked=False), node, None
    while form:
        if unit := offsets.resolve(form, scope.codec.catalogue):
            best = (part, unit, form.unit)
        parent = scope.parents.get(part)
        if type(parent) is not OpExpr or parent.op not in _AFFINE:
            break
        is_left = parent.left is part
        other = _affine(scope, parent.right if is_left else parent.left)
        form = other and (
            form.combine(parent.op, other) if is_left else other.combine(parent.op, form)
        )
        part = parent
    if best and best[2]:
        whole, unit, source = best[0], best[1], best[2]
        pending: list[Expression] = [whole]
        while pending:
            inner = pending.pop()
            if type(inner) is OpExpr and _affine(scope, inner, is_checked=False):
                scope.settled[inner] = source
                pending += (inner.left, inner.right)
        scope.settled[whole] = unit
        scope.numerals.spend(whole, ())
    return best is not None


def _refuse_upside_down(scope: Scope, node: OpExpr, left: Operand) -> None:
    """Even where literals are bare, `celsius - 273.15` is no step along the scale."""
    point, number = _affine(scope, node.left), _affine(scope, node.right)
    if left.unit and left.unit.origin and point and number and node.op in ("+", "-"):
        opposite = point.combine("+" if node.op == "-" else "-", number)
        if (
            opposite
            and abs(number.shift) > 100
            and offsets.resolve(opposite, scope.codec.catalogue)
        ):
            raise offsets.upside_down(left.unit)


def _affine(scope: Scope, node: Expression, *, is_checked: bool = True) -> Affine | None:
    """`is_checked` is false of a node that mypy is in the middle of, and so has no type yet."""
    if constant := numerals.value_of(node):
        return Affine.of_number(constant)
    if type(node) is OpExpr and node.op in _AFFINE and not numerals.names_unit(node):
        left = _affine(scope, node.left)
        right = left and _affine(scope, node.right)
        if form := left and right and left.combine(node.op, right):
            return form
    if not is_checked:
        return None
    measures = scope.codec.measures(internals.probe(scope.api, node))
    unit = measures[0].unit if len(measures) == 1 else None
    if not unit or not offsets.has_offset_scale(unit, scope.codec.catalogue):
        return None
    return Affine.of_value(unit)._replace(is_gap=facts.derive(scope, node).is_difference)
