"""A call into a library of the tables, of a function or a method that has no rule there."""

from mypy.nodes import Expression
from mypy.types import Type, UnionType

from measurand._plugin.hooks import coverage
from measurand._plugin.hooks.calls.library import callbacks, results
from measurand._plugin.hooks.calls.library.checked_call import Call
from measurand._plugin.model.calls import arguments
from measurand._plugin.model.types.traversal import members


def check(call: Call) -> Type | None:
    """Given a quantity, the result has an unknown unit."""
    value = check_sink(call)
    if value and (result := _unknown(call, value)) != value:
        name = getattr(call.node.callee, "name", "?")
        coverage.record(call.scope, call.node, None, arguments.units_of(call.actuals), name)
        return result
    return value


def check_sink(call: Call) -> Type | None:
    """For a library that takes quantities and gives none back, such as matplotlib."""
    has_units = call.has_quantity or callbacks.has_lambda_of_quantities(call, is_solver=False)
    return call.check_stripped() if has_units else None


def check_method(call: Call, name: str, plain_method: Expression) -> Type:
    units = [measure.unit for measure in call.codec.measures(call.receiver)]
    coverage.record(call.scope, call.node, None, units, name)
    return _unknown(call, call.check_stripped(plain_method))


def _unknown(call: Call, value: Type) -> Type:
    return UnionType.make_union([results.unknown(call, item) for item in members(value)])
