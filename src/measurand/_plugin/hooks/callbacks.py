"""The function that a solver is given: what unit it takes, and what unit it gives."""

from collections.abc import Sequence
from dataclasses import replace

from mypy.nodes import ARG_POS, CallExpr, Expression, TupleExpr
from mypy.types import CallableType, Type, get_proper_type

from measurand._algebra.unit import ONE
from measurand._plugin.hooks.call import Call
from measurand._plugin.model import values
from measurand._plugin.model.arguments import Actual
from measurand._rules.binding import Argument, bind
from measurand._rules.operands import UNKNOWN, Operand
from measurand._rules.signatures import Rule


def with_units(
    call: Call, rule: Rule, actuals: Sequence[Actual], given: list[Argument]
) -> list[Argument]:
    bound = bind(rule, given)
    if bound is None:
        return given
    extra = next((a for a, (p, _) in zip(actuals, bound, strict=True) if "args" in p.names), None)
    filled = []
    for actual, (parameter, argument) in zip(actuals, bound, strict=True):
        if parameter.gives:
            points = (
                operand.unit
                for other, passed in bound
                if other.unit == parameter.unit and not other.gives
                for operand in passed.operands
                if operand.is_quantity
            )
            point = call.codec.quantity(next(points, ONE), call.codec.instance("builtins.float"))
            argument = replace(argument, maps=_maps(call, actual, point, extra))
        filled.append(argument)
    return filled


def _maps(
    call: Call, function: Actual, point: Type, extra: Actual | None
) -> tuple[Operand | None, Operand]:
    """A lambda or a generic function is called with a point, to see what it gives."""
    signature = get_proper_type(function.type)
    takes = None
    if isinstance(signature, CallableType) and signature.arg_types and not signature.variables:
        point = signature.arg_types[0]
        takes = _operand(call, point)
        takes = takes if takes.unit else None
    rest: list[Expression] = []
    if extra:
        if not isinstance(extra.expression, TupleExpr):
            return takes, _operand(call, getattr(signature, "ret_type", None))
        rest = extra.expression.items
    given = [values.stand_in(point, function.expression), *rest]
    trial = CallExpr(function.expression, given, [ARG_POS] * len(given), [None] * len(given))
    return takes, _operand(call, call.scope.check_call(trial, function.expression))


def _operand(call: Call, typ: Type | None) -> Operand:
    measures = call.codec.measures(typ) if typ else []
    return Operand(measures[0].unit) if len({one.unit for one in measures}) == 1 else UNKNOWN
