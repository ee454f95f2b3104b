"""What the hooks on library functions share: swapping a call's signature for its result."""

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property

from mypy.nodes import (
    ARG_NAMED,
    ARG_STAR,
    ARG_STAR2,
    CallExpr,
    Expression,
    LambdaExpr,
    ListExpr,
    TempNode,
    TupleExpr,
)
from mypy.plugin import FunctionSigContext, MethodSigContext
from mypy.types import CallableType, Type, get_proper_type

from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model import syntax, values
from measurand._plugin.model.arguments import Actual, actuals_of
from measurand._plugin.model.codec import Codec
from measurand._plugin.reporting import report
from measurand._rules.problems import Problem

_Context = FunctionSigContext | MethodSigContext


class Call:
    """One call in the user's source."""

    def __init__(
        self, codec: Codec, api: Api, node: CallExpr, callee: Type, receiver: Type | None
    ) -> None:
        self.codec = codec
        self.api = api
        self.node = node
        self._callee = callee
        self.receiver = receiver
        self.expected = api.type_context[-1]
        self.is_faulty = False

    @property
    def callee(self) -> Expression:
        return values.stand_in(self._callee, self.node)

    @cached_property
    def actuals(self) -> list[Actual]:
        return actuals_of(self.codec, self.api, self.node)

    def report(self, problem: Problem) -> None:
        self.is_faulty = True
        report(self.codec, self.api, problem, self.node)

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


def _always_same(callee: Type, call: Call) -> bool:
    """Whether the call is correct, and of a function with one result type."""
    if type(callee) is not CallableType or callee.variables:
        return False
    with internals.silenced(call.api) as failed:
        call.check_plain()
        return not failed()


class Calls:
    def __init__(self, codec: Codec) -> None:
        self._codec = codec
        self._last: tuple[Type, Type | None, bool] | None = None
        self._known: dict[Hashable, CallableType | None] = {}

    def signature(self, checker: Checker, pure_rule: str | None, ctx: _Context) -> CallableType:
        """`pure_rule` names a checker whose answer depends on nothing but the arguments."""
        node, default = ctx.context, ctx.default_signature
        # Not a call in the source, perhaps the one that `check_plain` makes.
        if type(node) is not CallExpr or type(node.callee) is TempNode:
            return default
        callee = internals.stored_type(ctx.api, node.callee)
        if callee is None:
            return default
        receiver = ctx.type if isinstance(ctx, MethodSigContext) else None
        if self._last and self._last[0] is callee and self._last[1] is receiver:
            return self._unmatchable if self._last[2] else default
        key = self._key(pure_rule, ctx.api, node) if pure_rule else None
        if key in self._known:
            signature = self._known[key]
        else:
            call = Call(self._codec, ctx.api, node, callee, receiver)
            with internals.watched(ctx.api) as failed:
                result = checker(call)
                if result is None and key and _always_same(callee, call):
                    result = default.ret_type  # spares mypy checking the arguments a second time
                signature = self._returning(result) if result else None
                if key and not call.is_faulty and not failed():
                    self._known[key] = signature
        if type(callee) is not CallableType:
            # mypy asks once for each overload. It stores the callee's type afresh whenever it
            # starts on a call, so finding this copy there means that the work is already done.
            token = internals.copy_type(get_proper_type(callee))
            internals.store_type(ctx.api, node.callee, token)
            self._last = (token, receiver, signature is not None)
        return signature or default

    def _key(self, rule: str, api: Api, call: CallExpr) -> Hashable | None:
        """All that a pure checker sees of a call on simple numbers. None for any other call."""
        key: list[Hashable] = [rule]
        for expression, kind, name in zip(call.args, call.arg_kinds, call.arg_names, strict=True):
            if type(expression) in (LambdaExpr, ListExpr, TupleExpr):
                return None
            typ = get_proper_type(internals.probe(api, expression, self._object))
            if not values.is_simple(typ):
                return None
            key += (typ, kind.value, name, syntax.shape_of(expression))
        return tuple(key)

    def _returning(self, result: Type) -> CallableType:
        """Takes any arguments. They were probed as objects, so mypy finds their types cached."""
        result = self._codec.shared(result) if values.is_simple(result) else result
        function = self._codec.instance("builtins.function")
        return CallableType([self._object] * 2, [ARG_STAR, ARG_STAR2], [None] * 2, result, function)

    @cached_property
    def _unmatchable(self) -> CallableType:
        function = self._codec.instance("builtins.function")
        return CallableType([self._object], [ARG_NAMED], ["<never given>"], self._object, function)

    @cached_property
    def _object(self) -> Type:
        return self._codec.instance("builtins.object")
