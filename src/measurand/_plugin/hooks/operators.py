"""Arithmetic and comparisons, with a quantity on either side."""

from collections.abc import Hashable
from typing import NamedTuple

from mypy.nodes import (
    ARG_POS,
    CallExpr,
    ComparisonExpr,
    Context,
    Expression,
    OperatorAssignmentStmt,
    OpExpr,
    TempNode,
)
from mypy.plugin import MethodContext, MethodSigContext
from mypy.types import AnyType, CallableType, Instance, TupleType, Type, TypeOfAny, get_proper_type

from measurand._algebra.powers import Exponent
from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model import arguments, names, syntax, values
from measurand._plugin.model.codec import Codec, Measure, any_type
from measurand._plugin.model.traversal import members
from measurand._plugin.reporting import report
from measurand._rules import arithmetic, functions
from measurand._rules.arithmetic import COMPARISONS
from measurand._rules.operands import Operand
from measurand._rules.problems import Problem

_ARITHMETIC = {
    "add": "+",
    "sub": "-",
    "mul": "*",
    "matmul": "@",
    "truediv": "/",
    "floordiv": "//",
    "mod": "%",
    "pow": "**",
}
_IN_PLACE = {operator: f"__i{name}__" for name, operator in _ARITHMETIC.items()}


class Method(NamedTuple):
    operator: str
    reflected: bool = False


METHODS = {
    **{f"__{name}__": Method(operator) for name, operator in _ARITHMETIC.items()},
    **{f"__r{name}__": Method(operator, True) for name, operator in _ARITHMETIC.items()},
    **{name: Method(operator) for operator, name in _IN_PLACE.items()},
    "__divmod__": Method("divmod"),
    "__rdivmod__": Method("divmod", True),
    **{
        f"__{name}__": Method(operator)
        for name, operator in zip(("lt", "le", "gt", "ge", "eq", "ne"), COMPARISONS, strict=True)
    },
}


class _Side(NamedTuple):
    type: Type
    expression: Expression | None


class Operators:
    def __init__(self, codec: Codec) -> None:
        self._codec = codec
        self._known: dict[Hashable, Type] = {}
        self._signatures: dict[Type, CallableType] = {}
        self._problems = 0
        self._faulty_chain: tuple[Context, int] | None = None

    def on_plain(self, method: Method, ctx: MethodContext) -> Type:
        """`1.0 == x` and `array * x` never ask x."""
        others = [item for group in ctx.arg_types[:1] for typ in group for item in members(typ)]
        if any(map(names.is_quantity, others)) or (
            values.derives_from(ctx.type, names.NDARRAY)
            and any(map(names.mentions_quantity, others))
        ):
            return self.on_quantity(method, ctx)
        return ctx.default_return_type

    def let_in(self, ctx: MethodSigContext) -> CallableType:
        """`2 * x`: saves mypy from first failing in `int.__mul__`, and wording that error."""
        node, default = ctx.context, ctx.default_signature
        if type(node) is not OpExpr:
            return default
        other = internals.stored_type(ctx.api, node.right)
        if type(other) is not Instance or not other.args:
            return default
        forms = (syntax.shape_of(node.left), syntax.shape_of(node.right))
        result = self._known.get((node.op, ctx.type, other, None, forms))
        if result is None:
            return default
        if result not in self._signatures:
            anything = self._codec.instance("builtins.object")
            self._signatures[result] = default.copy_modified([anything], ret_type=result)
        return self._signatures[result]

    def on_quantity(self, method: Method, ctx: MethodContext) -> Type:
        """The hot path: a program has many operations, but few different ones."""
        if not ctx.args or len(ctx.args[0]) != 1:
            return ctx.default_return_type
        operator, left, first, right, second = _in_source_order(method, ctx)
        exponent = syntax.constant_of(second, right) if operator == "**" and second else None
        key: tuple[Hashable, ...] = (operator, left, right, exponent)
        if result := self._known.get(key):
            return result
        spelled = (*key, (syntax.shape_of(first), syntax.shape_of(second)))
        if result := self._known.get(spelled):
            return result
        problems = self._problems
        result = self._compute(ctx, operator, _Side(left, first), _Side(right, second), exponent)
        if problems == self._problems and all(map(values.is_simple, (left, right, result))):
            typed = (left,) if operator == "**" else (left, right)
            measures = (self._codec.measure(get_proper_type(typ)) for typ in typed)
            is_general = all(one and arithmetic.ignores_form(one.unit) for one in measures)
            result = self._known[key if is_general else spelled] = self._codec.shared(result)
        return result

    def _compute(
        self,
        ctx: MethodContext,
        operator: str,
        left: _Side,
        right: _Side,
        exponent: Exponent | None,
    ) -> Type:
        results = []
        for first in members(left.type):
            for second in members(right.type):
                pair = (_Side(first, left.expression), _Side(second, right.expression))
                result = self._apply(ctx, operator, pair, exponent)
                if result is None and operator in ("==", "!="):
                    result = self._codec.instance("builtins.bool")
                if result is None:
                    # An ordinary error, so that mypy goes on to try the other operand's method.
                    ctx.api.msg.unsupported_operand_types(operator, first, second, ctx.context)
                    return AnyType(TypeOfAny.from_error)
                results.append(result)
        return results[0] if len(results) == 1 else internals.make_simplified_union(results)

    def _apply(
        self,
        ctx: MethodContext,
        operator: str,
        sides: tuple[_Side, _Side],
        exponent: Exponent | None,
    ) -> Type | None:
        if operator == "divmod":
            parts = [part for name in ("//", "%") if (part := self._apply(ctx, name, sides, None))]
            fallback = self._codec.instance("builtins.tuple", any_type())
            return TupleType(parts, fallback) if parts else None
        has_array = any(self._is_array(side.type) for side in sides)
        left, right = (self._operand(ctx, operator, side, has_array) for side in sides)
        if not left or not right:
            return None
        plain = (left[0].value, right[0].value)
        value = values.operate(self._codec, ctx.api, operator, plain, ctx.context, exponent)
        if value is None:
            return None
        try:
            if operator == "**":
                unit = arithmetic.power(left[1], right[1], exponent)
            else:
                unit = arithmetic.binary(operator, left[1], right[1])
            if isinstance(ctx.context, OperatorAssignmentStmt):  # a plain array, changed in place
                functions.store("{0}", Operand(unit), left[1])
        except Problem as problem:
            self._report(ctx, problem)
            # After `k += x` the variable keeps its type, so that the next mistake shows too.
            if ctx.api.type_context[-1] == sides[0].type:
                return sides[0].type
            unit = None
        if operator in COMPARISONS:
            return value
        if isinstance(ctx.context, OperatorAssignmentStmt):
            return ctx.type
        if has_array and _is_in_place(ctx, operator, sides[0].type, plain):
            value = plain[0]
        if values.rank(value) is None:
            value = values.opened(value, [m.value for m, _ in (left, right) if m.is_quantity])
        return values.attach(self._codec, ctx.api, unit, value)

    def _is_array(self, typ: Type) -> bool:
        measure = self._codec.measure(get_proper_type(typ))
        return measure is not None and values.derives_from(measure.value, names.NDARRAY)

    def _operand(
        self, ctx: MethodContext, operator: str, side: _Side, beside_array: bool
    ) -> tuple[Measure, Operand] | None:
        if measure := self._codec.measure(get_proper_type(side.type)):
            return measure, Operand(
                measure.unit, syntax.form_of(side.expression, measure.unit == ONE)
            )
        if not beside_array or not side.expression:
            return None
        # NumPy takes a list or a tuple for an array.
        actual = arguments.actual_of(self._codec, ctx.api, side.expression)
        if not actual.numbers:
            return None
        try:
            operand = functions.merged(operator, actual.operands)
        except Problem as problem:
            self._report(ctx, problem)
            operand = Operand(None)
        return Measure(operand.unit, internals.probe(ctx.api, actual.plain)), operand

    def _report(self, ctx: MethodContext, problem: Problem) -> None:
        self._problems += 1
        if isinstance(ctx.context, ComparisonExpr):
            # `low < wrong < high` is one mistake.
            position = internals.current_comparison(ctx.context)
            if self._faulty_chain == (ctx.context, position - 1):
                return
            self._faulty_chain = (ctx.context, position)
        report(self._codec, ctx.api, problem, ctx.context)

    def on_sign(self, action: str | None, ctx: MethodContext) -> Type:
        """`-x`, `+x` and `x.__abs__()`."""
        measure = self._codec.measure(ctx.type)
        if not measure:
            return ctx.default_return_type
        unit: Unit | None = measure.unit
        if action:
            try:
                arithmetic.require_linear(unit, action)
            except Problem as problem:
                report(self._codec, ctx.api, problem, ctx.context)
                unit = None
        return values.attach(self._codec, ctx.api, unit, measure.value)


def defer_to_quantity(ctx: MethodContext) -> Type:
    """Older NumPy stubs make a scalar's operators callable objects, which do not know the scalar.

    Failing here makes mypy ask the quantity instead.
    """
    for group in ctx.arg_types[:1]:
        if any(names.is_quantity(item) for typ in group for item in members(typ)):
            ctx.api.fail("Unsupported operand type: a quantity", ctx.context)
    return ctx.default_return_type


def _in_source_order(
    method: Method, ctx: MethodContext
) -> tuple[str, Type, Expression | None, Type, Expression | None]:
    """The operator, then each operand's type and expression, whichever of them mypy is asking."""
    context = ctx.context
    operator, reflected = method
    first: Expression | None
    second: Expression | None
    if type(context) is OpExpr:
        first, second = context.left, context.right
    elif type(context) is ComparisonExpr:
        position = internals.current_comparison(context)
        first, second = context.operands[position : position + 2]
        if operator in ("==", "!="):
            reflected = isinstance(ctx.args[0][0], TempNode)
        elif operator != context.operators[position] and context.operators[position] in COMPARISONS:
            operator, reflected = context.operators[position], True
    else:
        first, second = (ctx.args[0][0], None) if reflected else (None, ctx.args[0][0])
    if reflected:
        return operator, ctx.arg_types[0][0], first, ctx.type, second
    return operator, ctx.type, first, ctx.arg_types[0][0], second


def _is_in_place(ctx: MethodContext, operator: str, left: Type, plain: tuple[Type, Type]) -> bool:
    """mypy checks `x += y` as `x = x + y`, but in place an array keeps its dtype and shape."""
    if get_proper_type(ctx.api.type_context[-1]) != left:
        return False
    method = values.member(plain[0], _IN_PLACE[operator], ctx.context)
    call = CallExpr(method, [values.stand_in(plain[1], ctx.context)], [ARG_POS], [None])
    with internals.silenced(ctx.api) as failed:
        internals.check(ctx.api, values.located(call, ctx.context))
        return not failed()
