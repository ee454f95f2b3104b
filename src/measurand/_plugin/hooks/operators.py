"""Arithmetic and comparisons, with a quantity on either side.

This is the plugin's hot path. A program has many operations but few different ones, so the results
on built-in numbers are kept, and served from a signature hook, which costs mypy least.
"""

from collections.abc import Hashable
from typing import NamedTuple

from mypy.nodes import ComparisonExpr, Context, Expression, OpExpr, TempNode
from mypy.plugin import MethodContext, MethodSigContext
from mypy.types import CallableType, Instance, Type, get_proper_type

from measurand._plugin import internals
from measurand._plugin.hooks.operation import METHOD_STEMS, Operation, Side
from measurand._plugin.model import names, syntax, values
from measurand._plugin.model.codec import Codec
from measurand._plugin.model.traversal import members
from measurand._plugin.reporting import report
from measurand._rules import arithmetic
from measurand._rules.arithmetic import COMPARISONS
from measurand._rules.problems import Problem


class Method(NamedTuple):
    operator: str
    reflected: bool = False


METHODS = {
    **{
        f"__{prefix}{stem}__": Method(operator, reflected=prefix == "r")
        for operator, stem in METHOD_STEMS.items()
        for prefix in ("", "r", "i")
    },
    **{
        f"__{stem}__": Method(operator)
        for stem, operator in zip(("lt", "le", "gt", "ge", "eq", "ne"), COMPARISONS, strict=True)
    },
}


class Operators:
    def __init__(self, codec: Codec) -> None:
        self._codec = codec
        self._known: dict[Hashable, Type] = {}
        self._signatures: dict[Type, CallableType] = {}
        self._faulty_chain: tuple[Context, int] | None = None

    def signature(self, method: Method, ctx: MethodSigContext) -> CallableType:
        """A quantity's own operator, or that of a built-in number that has a quantity beside it."""
        own, args, default, context, api = ctx
        if not args or len(args[0]) != 1:
            return default
        argument = args[0][0]
        other = internals.operand_type(api, argument, context)
        if not _is_exactly_quantity(own) and not _is_exactly_quantity(other):
            return default
        result = self._result(method, ctx, argument, other)
        signature = self._signatures.get(result)
        if signature is None or len(args) > 1:
            anything = self._codec.instance("builtins.object")
            signature = default.copy_modified([anything, *default.arg_types[1:]], ret_type=result)
            if values.is_simple(result) and len(args) == 1:
                self._signatures[result] = signature
        internals.reuse_type(api, argument, signature.arg_types[0])
        return signature

    def on_quantity(self, method: Method, ctx: MethodContext) -> Type:
        """Where mypy offers no signature hook, or would call it once for each overload."""
        if not ctx.args or len(ctx.args[0]) != 1:
            return ctx.default_return_type
        return self._result(method, ctx, ctx.args[0][0], ctx.arg_types[0][0])

    def on_plain(self, method: Method, ctx: MethodContext) -> Type:
        """`1.0 == x` and `array * x` never ask x."""
        others = [item for group in ctx.arg_types[:1] for typ in group for item in members(typ)]
        is_array = values.derives_from(ctx.type, names.NDARRAY)
        if any(map(names.mentions_quantity if is_array else names.is_quantity, others)):
            return self.on_quantity(method, ctx)
        return ctx.default_return_type

    def _result(
        self,
        method: Method,
        ctx: MethodContext | MethodSigContext,
        argument: Expression,
        other: Type,
    ) -> Type:
        operator, reflected = method
        context = ctx.context
        first: Expression | None
        second: Expression | None
        if type(context) is OpExpr:
            first, second = context.left, context.right
        elif type(context) is ComparisonExpr:
            (operator, reflected), first, second = _comparison(method, context, argument)
        else:
            first, second = (argument, None) if reflected else (None, argument)
        left, right = (other, ctx.type) if reflected else (ctx.type, other)
        exponent = syntax.constant_of(second, right) if operator == "**" and second else None

        key: tuple[Hashable, ...] = (operator, left, right, exponent)
        if result := self._known.get(key):
            return result
        spelled = (key, syntax.shape_of(first), syntax.shape_of(second))
        if result := self._known.get(spelled):
            return result

        operation = Operation(self._codec, ctx.api, context, exponent)
        result = operation.type_of(operator, Side(left, first), Side(right, second))
        for problem in operation.problems:
            self._report(ctx.api, problem, context)
        if not operation.problems and all(map(values.is_simple, (left, right, result))):
            is_general = self._ignores_form(left) and (
                operator == "**" or self._ignores_form(right)
            )
            result = self._known[key if is_general else spelled] = self._codec.shared(result)
        return result

    def _ignores_form(self, typ: Type) -> bool:
        measure = self._codec.measure(get_proper_type(typ))
        return measure is not None and arithmetic.ignores_form(measure.unit)

    def _report(self, api: internals.Api, problem: Problem, context: Context) -> None:
        if isinstance(context, ComparisonExpr):
            # `low < wrong < high` is one mistake.
            position = internals.current_comparison(context)
            if self._faulty_chain == (context, position - 1):
                return
            self._faulty_chain = (context, position)
        report(self._codec, api, problem, context)


def sign(codec: Codec, action: str | None, ctx: MethodContext) -> Type:
    """`-x`, `+x` and `x.__abs__()`. `action` words what a scale with an offset does not allow."""
    measure = codec.measure(ctx.type)
    if not measure:
        return ctx.default_return_type
    try:
        arithmetic.require_linear(measure.unit if action else None, action or "")
    except Problem as problem:
        report(codec, ctx.api, problem, ctx.context)
        return codec.quantity(None, measure.value)
    return values.attach(codec, ctx.api, measure.unit, measure.value)


def defer_to_quantity(ctx: MethodContext) -> Type:
    """Older NumPy stubs make a scalar's operators callable objects, which do not know the scalar.

    Failing here makes mypy ask the quantity instead.
    """
    for group in ctx.arg_types[:1]:
        if any(names.is_quantity(item) for typ in group for item in members(typ)):
            ctx.api.fail("Unsupported operand type: a quantity", ctx.context)
    return ctx.default_return_type


def _is_exactly_quantity(typ: Type) -> bool:
    """A subclass may have operators of its own."""
    return type(typ) is Instance and typ.type.fullname == names.QUANTITY


def _comparison(
    method: Method, chain: ComparisonExpr, argument: Expression
) -> tuple[Method, Expression, Expression]:
    """The comparison as it was written: mypy checks `1 < x` by asking x for `x > 1`."""
    position = internals.current_comparison(chain)
    written = chain.operators[position]
    if method.operator in ("==", "!="):
        method = Method(method.operator, reflected=isinstance(argument, TempNode))
    elif written != method.operator and written in COMPARISONS:
        method = Method(written, reflected=True)
    return method, chain.operands[position], chain.operands[position + 1]
