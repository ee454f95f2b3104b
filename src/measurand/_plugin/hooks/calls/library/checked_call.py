"""One call that the plugin checks itself."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

from mypy.nodes import CallExpr, Expression, LambdaExpr
from mypy.types import Instance, Type

from measurand._plugin import internals
from measurand._plugin.model.calls import arguments
from measurand._plugin.model.calls.arguments import Actual
from measurand._plugin.model.codec import any_type
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.types import values
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._plugin.reporting import report
from measurand._rules.problems import Problem


class Call:
    def __init__(self, scope: Scope, node: CallExpr, callee: Type, receiver: Type | None) -> None:
        self.scope = scope
        self.codec = scope.codec
        self.api = scope.api
        self.node = node
        self.callee = callee
        self.receiver = receiver
        self.expected = scope.api.type_context[-1]
        self.is_faulty = False

    @cached_property
    def actuals(self) -> list[Actual]:
        return arguments.actuals_of(self.scope, self.node)

    @property
    def has_quantity(self) -> bool:
        return any(arguments.has_quantity(self.scope, argument) for argument in self.node.args)

    def report(self, problem: Problem) -> None:
        self.is_faulty = True
        report(self.scope, problem, self.node, self.node.args)

    def warn(self, doubt: Problem | None) -> None:
        if doubt and not self.scope.is_in_fit(self.node):
            self.report(doubt)

    def stripped(self, actual: Actual) -> Actual:
        """The argument with no units left in its plain form, even as a callback or a mapping."""
        if isinstance(actual.expression, LambdaExpr) or _is_callable_with_units(actual):
            return replace(actual, plain=values.stand_in(any_type(), actual.expression))
        if actual.plain is not actual.expression or not mentions_quantity(actual.type):
            return actual
        stripped = values.strip(self.codec, actual.type)
        return replace(actual, plain=values.stand_in(stripped, actual.expression))

    def check_stripped(self, callee: Expression | None = None) -> Type:
        return self.check_plain([self.stripped(actual) for actual in self.actuals], callee)

    def check_plain(
        self, actuals: Sequence[Actual] | None = None, callee: Expression | None = None
    ) -> Type:
        """Have mypy check the same call without units, and give its type."""
        actuals = self.actuals if actuals is None else actuals
        plain = CallExpr(
            callee or values.stand_in(self.callee, self.node),
            [actual.plain for actual in actuals],
            [actual.kind for actual in actuals],
            [actual.name for actual in actuals],
        )
        unchanged = (actual for actual in actuals if actual.plain is actual.expression)
        is_kept = any(actual.has_quantity for actual in unchanged)
        expected = self.expected
        if expected and not is_kept:
            expected = values.strip(self.codec, expected)
        return internals.check(self.api, values.located(plain, self.node), expected)


# Gives the call's type, or None to leave the call to mypy.
Checker = Callable[[Call], Type | None]


def _is_callable_with_units(actual: Actual) -> bool:
    """An object of the user's, whose class cannot lose the units of its `__call__`."""
    if type(actual.type) is not Instance or actual.numbers:
        return False
    method = actual.type.type.get_method("__call__")
    return bool(method and method.type and mentions_quantity(method.type))
