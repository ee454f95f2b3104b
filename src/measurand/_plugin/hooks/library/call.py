"""One call that the plugin checks itself."""

from collections.abc import Callable, Sequence
from functools import cached_property

from mypy.nodes import CallExpr, Expression
from mypy.types import Type

from measurand._plugin import internals
from measurand._plugin.model import arguments, values
from measurand._plugin.model.arguments import Actual
from measurand._plugin.model.scope import Scope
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
        if doubt and not self.scope.is_fit(self.node):
            self.report(doubt)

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
        is_kept = any(
            actual.plain is actual.expression and actual.has_quantity for actual in actuals
        )
        expected = (
            self.expected if is_kept else self.expected and values.strip(self.codec, self.expected)
        )
        return internals.check(self.api, values.located(plain, self.node), expected)


# Gives the call's type, or None to leave the call to mypy.
Checker = Callable[[Call], Type | None]
