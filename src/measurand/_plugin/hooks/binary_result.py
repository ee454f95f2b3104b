"""Works out the result of one binary operation or comparison, and reports what is wrong with it."""

from typing import NamedTuple

from mypy.nodes import Expression, OpExpr
from mypy.types import AnyType, Instance, TupleType, Type, TypeOfAny, get_proper_type

from measurand._algebra.powers import Exponent
from measurand._algebra.unit import Unit
from measurand._plugin import internals
from measurand._plugin.hooks import coverage
from measurand._plugin.model import arguments, syntax, values
from measurand._plugin.model.codec import Measure, any_type
from measurand._plugin.model.numbers import formulas, literals, stated, tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.traversal import members
from measurand._plugin.reporting import report
from measurand._rules import arithmetic, functions
from measurand._rules.arithmetic import COMPARISONS
from measurand._rules.numbers import offsets
from measurand._rules.operands import UNKNOWN, Operand
from measurand._rules.problems import Problem

METHODS = {
    "+": "add",
    "-": "sub",
    "*": "mul",
    "@": "matmul",
    "/": "truediv",
    "//": "floordiv",
    "%": "mod",
    "**": "pow",
    "divmod": "divmod",  # mypy reads that call as an operator
}
_DATES = (
    "numpy.datetime64",
    "numpy.timedelta64",
    "datetime.date",
    "datetime.timedelta",
    "builtins.str",
)
_STEMS = {**METHODS, **dict(zip(COMPARISONS, ("lt", "le", "gt", "ge", "eq", "ne"), strict=True))}


class Side(NamedTuple):
    type: Type
    expression: Expression


class _Number(NamedTuple):
    measure: Measure
    operand: Operand


class Operation:
    def __init__(self, scope: Scope, node: Expression, *, is_update: bool = False) -> None:
        self._scope = scope
        self._codec = scope.codec
        self._node = node
        self._is_update = is_update
        self.problems: list[tuple[Problem, Side, Side]] = []
        self.doubt: Problem | None = None

    def report(self) -> None:
        for problem, left, right in self.problems:
            report(self._scope, problem, self._node, (left.expression, right.expression))
        if not self.problems:
            report(self._scope, self.doubt, self._node)

    def type_of(self, operator: str, left: Side, right: Side) -> Type | None:
        """None if it is no operation on numbers, and so is mypy's to check."""
        if type(left.type) is Instance and type(right.type) is Instance:
            return self._apply(operator, left, right)
        pairs = [(first, second) for first in members(left.type) for second in members(right.type)]
        results = [
            self._apply(operator, Side(first, left.expression), Side(second, right.expression))
            for first, second in pairs
        ]
        if not any(results):
            return None
        return internals.make_simplified_union(
            [
                result or values.operate_as_written(self._scope.api, operator, pair, self._node)
                for result, pair in zip(results, pairs, strict=True)
            ]
        )

    def _apply(self, operator: str, left: Side, right: Side) -> Type | None:
        if operator == "divmod":
            parts = [part for name in ("//", "%") if (part := self._apply(name, left, right))]
            fallback = self._codec.instance("builtins.tuple", any_type())
            return TupleType(parts, fallback) if parts else None
        numbers = self._numbers(operator, left, right)
        if numbers is None:
            return self._on_dates(operator, left, right)
        first, second = numbers
        exponent = literals.exponent_of(right.expression, right.type) if operator == "**" else None
        plain = (first.measure.value, second.measure.value)
        api, node = self._scope.api, self._node
        value = values.operate(self._codec, api, operator, plain, node, exponent)
        if value is None:
            if operator in ("==", "!="):
                return self._codec.instance("builtins.bool")
            api.msg.unsupported_operand_types(operator, *plain, node)
            return AnyType(TypeOfAny.from_error)
        in_place = self._is_update and _is_array(first.measure)
        # The target of `x += y` is nothing that a fix can be put around.
        left_term = first.operand._replace(source=None) if self._is_update else first.operand
        right_term = second.operand
        if operator in ("+", "-") and left_term.unit != right_term.unit:
            left_term, right_term = self._as_term(left_term), self._as_term(right_term)
        try:
            unit = self._unit(operator, left_term, right_term, exponent)
            if in_place and not first.measure.is_quantity:
                functions.store("{0}", Operand(unit), first.operand)
        except Problem as problem:
            self.problems.append((problem, left, right))
            if self._is_update:
                return left.type  # the variable keeps its unit, so that the next mistake shows too
            unit = None
        if operator in COMPARISONS:
            return value
        if values.rank(value) is not None:
            return self._codec.quantity(unit, value)
        if unit is None and any(_is_unknown(number) for number in numbers):
            return value  # it need not be a number at all
        if in_place and self._works_in_place(operator, plain):
            value = plain[0]  # with the same dtype and shape
        given = [number.measure.value for number in numbers if number.measure.is_quantity]
        return values.attach(self._codec, unit, values.opened(value, given))

    def _as_term(self, term: Operand) -> Operand:
        """If one term has the unit that the sum is to have, a fix must convert the other."""
        expected = self._scope.api.type_context[-1]
        units = [measure.unit for measure in self._codec.measures(expected)] if expected else []
        return term._replace(sets_unit=True) if term.is_quantity and term.unit in units else term

    def _on_dates(self, operator: str, left: Side, right: Side) -> Type | None:
        """In `field["time"] - start`, mypy would take the array of unknown unit for a float."""
        types = (left.type, right.type)
        if not any(values.derives_from(typ, name) for typ in types for name in _DATES):
            return None
        measures = (measure for typ in types for measure in self._codec.measures(typ))
        if not any(
            measure.is_quantity and not measure.unit and _is_array(measure) for measure in measures
        ):
            return None
        plain = (values.strip(self._codec, left.type), values.strip(self._codec, right.type))
        value = values.operate(self._codec, self._scope.api, operator, plain, self._node)
        if value is None:
            self._scope.api.msg.unsupported_operand_types(operator, *plain, self._node)
            return AnyType(TypeOfAny.from_error)
        is_unitless = operator in COMPARISONS or values.is_any(value)
        return value if is_unitless else values.attach(self._codec, None, value)

    def _unit(
        self, operator: str, left: Operand, right: Operand, exponent: Exponent | None
    ) -> Unit | None:
        scope, node = self._scope, self._node
        unit = None
        if not scope.is_fit(node):
            if type(node) is OpExpr:
                left, right = tracing.in_product(scope, node, left, right)
                unit = formulas.with_offset(scope, node, left, right)
            if unit is None:
                result = arithmetic.operate(operator, left, right, exponent)
                unit = result.unit
                if result.doubt and not stated.excuses(scope, node, left, right, result):
                    self.doubt = result.doubt
        if unit is None or any(side.unit and side.unit.kind for side in (left, right)):
            scope.outlook.has_known_floats = True
        if scope.module.measures_coverage:
            is_blind = operator in COMPARISONS and None in (left.unit, right.unit)
            coverage.record(scope, node, None if is_blind else unit, [left.unit, right.unit])
        return unit

    def _numbers(self, operator: str, left: Side, right: Side) -> tuple[_Number, _Number] | None:
        first, second = self._measure(left, f"__{_STEMS[operator]}__"), self._measure(right, "")
        if first and second:
            if not first.is_quantity and not second.is_quantity:
                return None
            # What is pending on a quantity is traced only where it can change the verdict.
            is_alike = first.unit == second.unit and not self._scope.outlook.may_know_floats
            is_blind = operator in ("*", "/", "@") or (
                is_alike and not _is_on_scale(self._scope, first)
            )
            return (
                self._number(first, left, is_blind=is_blind or operator == "**"),
                self._number(second, right, is_blind=is_blind and operator != "**"),
            )
        array, array_side, list_side = (first, left, right) if first else (second, right, left)
        if not array or not _is_array(array) or not (listed := self._as_array(operator, list_side)):
            return None
        if not array.is_quantity and not listed.measure.is_quantity:
            return None
        number = _Number(array, tracing.operand(self._scope, array_side.expression, array))
        return (number, listed) if first else (listed, number)

    def _number(self, measure: Measure, side: Side, *, is_blind: bool) -> _Number:
        if is_blind and measure.is_quantity:
            return _Number(measure, Operand(measure.unit, syntax.form_of_quantity(side.expression)))
        return _Number(measure, tracing.operand(self._scope, side.expression, measure))

    def _measure(self, side: Side, method: str) -> Measure | None:
        measure = self._codec.measure(get_proper_type(side.type))
        is_overridden = measure and measure.is_quantity and not values.is_ours(side.type, method)
        return None if is_overridden else measure

    def _as_array(self, operator: str, side: Side) -> _Number | None:
        """Beside an array, NumPy takes a list or a tuple for one."""
        if not values.derives_from(side.type, "typing.Sequence"):
            return None
        actual = arguments.actual_of(self._scope, side.expression)
        if not actual.numbers:
            return None
        try:
            operand = functions.merged(operator, actual.operands)
        except Problem as problem:
            self.problems.append((problem, side, side))
            operand = UNKNOWN
        value = internals.probe(self._scope.api, actual.plain)
        return _Number(Measure(operand.unit, value, actual.has_quantity), operand)

    def _works_in_place(self, operator: str, plain: tuple[Type, Type]) -> bool:
        name, argument = f"__i{METHODS[operator]}__", values.stand_in(plain[1], self._node)
        with internals.silenced(self._scope.api) as failed:
            internals.call_method(self._scope.api, plain[0], name, [argument], self._node)
            return not failed()


def _is_on_scale(scope: Scope, measure: Measure) -> bool:
    return offsets.has_offset_scale(measure.unit, scope.codec.catalogue)


def _is_array(measure: Measure) -> bool:
    value = measure.value
    return values.rank(value) is None and any(
        type(item) is Instance and item.type.has_readable_member("__setitem__")
        for item in members(value)
    )


def _is_unknown(number: _Number) -> bool:
    return number.operand.unit is None and not number.measure.is_quantity
