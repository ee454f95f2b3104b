"""What the hooks on library functions share: swapping a call's signature for its result."""

from collections.abc import Callable, Sequence

from mypy.nodes import ARG_NAMED, ARG_STAR, ARG_STAR2, CallExpr, Expression, TempNode
from mypy.plugin import FunctionSigContext, MethodSigContext
from mypy.types import CallableType, Type, get_proper_type

from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model import values
from measurand._plugin.model.arguments import Actual, actuals_of
from measurand._plugin.model.codec import Codec


class Call:
    """One call in the user's source."""

    def __init__(
        self, codec: Codec, api: Api, node: CallExpr, callee: Type, receiver: Type | None
    ) -> None:
        self.codec = codec
        self.api = api
        self.node = node
        self.callee = values.stand_in(callee, node)
        self.receiver = receiver
        self.actuals = actuals_of(codec, api, node)
        self.expected = api.type_context[-1]

    def check_plain(
        self, callee: Expression | None = None, actuals: Sequence[Actual] | None = None
    ) -> Type:
        """Have mypy check the same call without units, and give its type."""
        actuals = self.actuals if actuals is None else actuals
        plain = CallExpr(
            callee or self.callee,
            [actual.plain for actual in actuals],
            [actual.kind for actual in actuals],
            [actual.name for actual in actuals],
        )
        expected = self.expected and values.strip(self.codec, self.expected)
        return internals.check(self.api, values.located(plain, self.node), expected)


# Gives the call's type, or None to leave the call to mypy.
Checker = Callable[[Call], Type | None]


class Calls:
    """Runs a checker once for each call, though mypy asks once for each overload."""

    def __init__(self, codec: Codec) -> None:
        self._codec = codec
        self._last: tuple[Type, Type | None, bool] | None = None

    def signature(
        self, checker: Checker, ctx: FunctionSigContext | MethodSigContext
    ) -> CallableType:
        node, default = ctx.context, ctx.default_signature
        callee = internals.stored_type(ctx.api, node.callee) if isinstance(node, CallExpr) else None
        if not isinstance(node, CallExpr) or callee is None or isinstance(node.callee, TempNode):
            return default  # not a call in the source, perhaps the one that `check_plain` makes
        receiver = ctx.type if isinstance(ctx, MethodSigContext) else None
        if self._last and self._last[0] is callee and self._last[1] is receiver:
            return self._unmatchable() if self._last[2] else default
        result = checker(Call(self._codec, ctx.api, node, callee, receiver))
        # mypy stores the callee's type afresh each time it checks the call, so finding this copy
        # there means that it is still going through the overloads.
        token = internals.copy_type(get_proper_type(callee))
        internals.store_type(ctx.api, node.callee, token)
        self._last = (token, receiver, result is not None)
        if result is None:
            return default
        anything = self._codec.instance("builtins.object")
        function = self._codec.instance("builtins.function")
        return CallableType([anything] * 2, [ARG_STAR, ARG_STAR2], [None] * 2, result, function)

    def _unmatchable(self) -> CallableType:
        anything = self._codec.instance("builtins.object")
        function = self._codec.instance("builtins.function")
        return CallableType([anything], [ARG_NAMED], ["<never given>"], anything, function)
