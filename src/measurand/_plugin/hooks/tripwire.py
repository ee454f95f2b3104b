"""Stops the run if mypy works out arithmetic on a quantity in code that the plugin does not watch.

The stubs' operators take any unit, so such code would pass whatever it does. mypy calls them only
where the plugin has not given the result, and so this costs next to nothing.
"""

from mypy.nodes import ComparisonExpr, Context, OperatorAssignmentStmt, OpExpr, UnaryExpr
from mypy.plugin import MethodContext
from mypy.types import Type

from measurand._plugin import faults, internals
from measurand._plugin.internals import Api
from measurand._plugin.model.scope import Module

_OPERATIONS = (OpExpr, ComparisonExpr, UnaryExpr, OperatorAssignmentStmt)


def on_operator(ctx: MethodContext) -> Type:
    """The hook on the special methods of a quantity."""
    if fault := _fault(ctx.api, ctx.context):
        internals.stop(ctx.api.msg.errors, faults.message(fault), ctx.context)
    return ctx.default_return_type


def _fault(api: Api, node: Context) -> str | None:
    if not isinstance(node, _OPERATIONS) or internals.is_provisional(api):
        return None
    if internals.current_module(api).is_stub:
        return None  # it never runs, and the result is of unknown unit
    function = internals.outermost_function(api)
    if function and not internals.is_checked(api, function):
        return None  # but for a lambda with a declared type, mypy does not check it either
    module: Module | None = internals.interceptor(api).state
    if module is None or module.top is None:
        return "was not started on this module"
    # By line, since the plugin makes up nodes that stand for those in the source.
    watched = (part for scope in (*module.functions, module.top) for part in scope.expressions)
    return None if any(part.line == node.line for part in watched) else "missed this arithmetic"
