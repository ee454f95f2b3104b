"""A program has many operations but few different ones, so results on built-in numbers are kept.

A key holds all that the result can depend on. Where that is more than a few facts, there is none.
"""

from collections.abc import Hashable

from mypy.nodes import ARG_POS, Expression, FloatExpr, IntExpr, OpExpr
from mypy.types import Instance, Type

from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.hooks.calls.library.checked_call import Call
from measurand._plugin.model import fullnames
from measurand._plugin.model.numbers import tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import values
from measurand._plugin.model.types.predicates import is_quantity
from measurand._rules.libraries import Entry
from measurand._rules.operands import Form


def key(scope: Scope, node: OpExpr, left: Type, right: Type) -> Hashable | None:
    if type(left) is not Instance or type(right) is not Instance:
        return None
    if scope.has_special_rules or node in scope.steps.settled:
        return None
    if node.op not in ("*", "/", "**") and scope.outlook.may_rescale:
        return None  # what is pending on each term is judged
    if left.type.fullname == fullnames.QUANTITY:
        if right.type.fullname == fullnames.QUANTITY:
            return node.op, left, right
        spelling = _spelling(scope, node.right, right, node.op)
    elif right.type.fullname == fullnames.QUANTITY:
        if type(node.left) is OpExpr and syntax.is_unit_constant(node.right):
            return None  # `pi / 4 * u.deg`
        spelling = _spelling(scope, node.left, left, node.op)
    else:
        return None
    return spelling and (node.op, left, right, spelling)


def _spelling(scope: Scope, plain: Expression, typ: Instance, operator: str) -> Hashable | None:
    """What the result depends on of the side that is a plain number, beyond its type."""
    if type(plain) is IntExpr or type(plain) is FloatExpr:
        return (plain.value,)
    if operator not in ("*", "/") or values.rank(typ) is None:
        return None
    # Only beside a kind, which is never kept, do other forms matter.
    if syntax.is_unit_constant(plain):
        return None
    is_known = scope.outlook.may_know_floats and tracing.derive(scope, plain).known
    return None if is_known else Form.VALUE


def is_general(scope: Scope, node: OpExpr, left: Type, right: Type, result: Type) -> bool:
    """Whether any operation with the same key has the same result."""
    if not all(map(values.is_simple, (left, right, result))):
        return False
    units = [measure.unit for typ in (left, right) for measure in scope.codec.measures(typ)]
    if not all(unit and not (unit.kind or unit.origin or unit.variables) for unit in units):
        return False
    if node.op in ("*", "/"):
        return True
    return units[1] == ONE if node.op == "**" else units[0] == units[1]


def key_of_call(call: Call, entry: Entry) -> Hashable | None:
    """For a call on scalar quantities alone, none of which can have a conversion pending."""
    scope, node = call.scope, call.node
    if scope.has_special_rules or scope.outlook.may_rescale:
        return None
    if entry.rule.outcome.operation or entry.key.startswith("numpy."):
        return None
    if any(kind != ARG_POS for kind in node.arg_kinds):
        return None
    types = [internals.probe(call.api, argument) for argument in node.args]
    if not all(is_quantity(typ) and values.is_simple(typ) for typ in types):
        return None
    return entry.key, *types
