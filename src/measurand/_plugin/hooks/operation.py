"""Works out the type of one operation, and reports what is wrong with it."""

from typing import NamedTuple

from mypy.nodes import Context, Expression, OperatorAssignmentStmt
from mypy.types import AnyType, TupleType, Type, TypeOfAny, get_proper_type

from measurand._algebra.powers import Exponent
from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model import arguments, names, syntax, values
from measurand._plugin.model.codec import Codec, Measure, any_type
from measurand._plugin.model.traversal import members
from measurand._rules import arithmetic, functions
from measurand._rules.arithmetic import COMPARISONS
from measurand._rules.operands import UNKNOWN, Operand
from measurand._rules.problems import Problem

METHOD_STEMS = {
    "+": "add",
    "-": "sub",
    "*": "mul",
    "@": "matmul",
    "/": "truediv",
    "//": "floordiv",
    "%": "mod",
    "**": "pow",
    "divmod": "divmod",
}


class Side(NamedTuple):
    type: Type
    expression: Expression | None


class Operation:
    def __init__(self, codec: Codec, api: Api, context: Context, exponent: Exponent | None) -> None:
        self._codec = codec
        self._api = api
        self._context = context
        self._exponent = exponent
        self.problems: list[Problem] = []

    def type_of(self, operator: str, left: Side, right: Side) -> Type:
        results = []
        for first in members(left.type):
            for second in members(right.type):
                pair = (Side(first, left.expression), Side(second, right.expression))
                result = self._apply(operator, *pair)
                if result is None and operator in ("==", "!="):
                    result = self._codec.instance("builtins.bool")
                if result is None:
                    # An ordinary error, so that mypy goes on to try the other operand's method.
                    self._api.msg.unsupported_operand_types(operator, first, second, self._context)
                    return AnyType(TypeOfAny.from_error)
                results.append(result)
        return results[0] if len(results) == 1 else internals.make_simplified_union(results)

    def _apply(self, operator: str, left: Side, right: Side) -> Type | None:
        if operator == "divmod":
            parts = [part for name in ("//", "%") if (part := self._apply(name, left, right))]
            fallback = self._codec.instance("builtins.tuple", any_type())
            return TupleType(parts, fallback) if parts else None
        first, second = self._measured(left), self._measured(right)
        if first and not second and _is_array(first[0]):
            second = self._as_array(operator, right)
        elif second and not first and _is_array(second[0]):
            first = self._as_array(operator, left)
        if not first or not second:
            return None
        plain = (first[0].value, second[0].value)
        value = values.operate(
            self._codec, self._api, operator, plain, self._context, self._exponent
        )
        if value is None:
            return None
        # mypy checks `x += y` as `x = x + y`, except on a plain array.
        is_plain_update = isinstance(self._context, OperatorAssignmentStmt)
        is_update = is_plain_update or get_proper_type(self._api.type_context[-1]) == left.type
        try:
            if operator == "**":
                unit = arithmetic.power(first[1], second[1], self._exponent)
            else:
                unit = arithmetic.binary(operator, first[1], second[1])
            if is_plain_update:
                functions.store("{0}", Operand(unit), first[1])
        except Problem as problem:
            self.problems.append(problem)
            if is_update:
                return left.type  # the variable keeps its unit, so that the next mistake shows too
            unit = None
        if operator in COMPARISONS:
            return value
        if values.rank(value) is not None:
            return self._codec.quantity(unit, value)
        if is_plain_update:
            return left.type
        if is_update and _is_array(first[0]) and self._works_in_place(operator, plain):
            value = plain[0]  # with the same dtype and shape
        value = values.opened(value, [one.value for one, _ in (first, second) if one.is_quantity])
        return values.attach(self._codec, self._api, unit, value)

    def _measured(self, side: Side) -> tuple[Measure, Operand] | None:
        measure = self._codec.measure(get_proper_type(side.type))
        if measure is None:
            return None
        return measure, Operand(measure.unit, syntax.form_of(side.expression, measure.unit == ONE))

    def _as_array(self, operator: str, side: Side) -> tuple[Measure, Operand] | None:
        """Beside an array, NumPy takes a list or a tuple for one."""
        actual = side.expression and arguments.actual_of(self._codec, self._api, side.expression)
        if not actual or not actual.numbers:
            return None
        try:
            operand = functions.merged(operator, actual.operands)
        except Problem as problem:
            self.problems.append(problem)
            operand = UNKNOWN
        return Measure(operand.unit, internals.probe(self._api, actual.plain)), operand

    def _works_in_place(self, operator: str, plain: tuple[Type, Type]) -> bool:
        name, other = f"__i{METHOD_STEMS[operator]}__", values.stand_in(plain[1], self._context)
        with internals.silenced(self._api) as failed:
            internals.call_method(self._api, plain[0], name, [other], self._context)
            return not failed()


def _is_array(measure: Measure) -> bool:
    return values.derives_from(measure.value, names.NDARRAY)
