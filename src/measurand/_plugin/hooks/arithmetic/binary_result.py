"""Works out the result of one binary operation or comparison, and reports what is wrong with it."""

from typing import NamedTuple

from mypy.nodes import Expression, OpExpr
from mypy.types import AnyType, Instance, TupleType, Type, TypeOfAny, get_proper_type

from measurand._algebra.powers import Exponent
from measurand._algebra.unit import Unit
from measurand._plugin import internals
from measurand._plugin.hooks import coverage
from measurand._plugin.model.calls import arguments
from measurand._plugin.model.codec import Measure
from measurand._plugin.model.numbers import doubts, formulas, literals, tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import values
from measurand._plugin.model.types.traversal import members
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
    """Problems are gathered, and the caller reports them: `a < b < c` may have one twice."""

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
        filled = [
            result or values.operate_as_written(self._scope.api, operator, pair, self._node)
            for result, pair in zip(results, pairs, strict=True)
        ]
        return internals.make_simplified_union(filled)

    def _apply(self, operator: str, left: Side, right: Side) -> Type | None:
        """As `type_of`, for one member of each side."""
        if operator == "divmod":
            return self._divmod(left, right)
        numbers = self._numbers(operator, left, right)
        if numbers is None:
            return self._on_dates(operator, left, right)
        first, second = numbers
        exponent = literals.exponent_of(right.expression, right.type) if operator == "**" else None
        plain = (first.measure.value, second.measure.value)
        value = values.operate(self._codec, self._scope.api, operator, plain, self._node, exponent)
        if value is None:
            if operator in ("==", "!="):
                return self._codec.instance("builtins.bool")
            return self._unsupported(operator, plain)
        try:
            unit = self._checked_unit(operator, first, second, exponent)
        except Problem as problem:
            self.problems.append((problem, left, right))
            if self._is_update:
                return left.type  # the variable keeps its unit, so that the next mistake shows too
            unit = None
        return value if operator in COMPARISONS else self._typed(operator, numbers, unit, value)

    def _divmod(self, left: Side, right: Side) -> Type | None:
        parts = [part for name in ("//", "%") if (part := self._apply(name, left, right))]
        return TupleType(parts, self._codec.any_tuple()) if parts else None

    def _unsupported(self, operator: str, plain: tuple[Type, Type]) -> Type:
        self._scope.api.msg.unsupported_operand_types(operator, *plain, self._node)
        return AnyType(TypeOfAny.from_error)

    def _is_in_place(self, target: Measure) -> bool:
        return self._is_update and _is_array(target)

    def _checked_unit(
        self, operator: str, first: _Number, second: _Number, exponent: Exponent | None
    ) -> Unit | None:
        """The unit of the result, which `array += x` must also be able to store. Raises Problem."""
        # The target of `x += y` is nothing that a fix can be put around.
        left = first.operand._replace(source=None) if self._is_update else first.operand
        right = second.operand
        if operator in ("+", "-") and left.unit != right.unit:
            left, right = self._as_term(left), self._as_term(right)
        unit = self._unit(operator, left, right, exponent)
        if (
            self._is_in_place(first.measure)
            and not first.measure.is_quantity
            and not left.fits_any_unit
        ):
            functions.store("{0}", Operand(unit), first.operand)
        return unit

    def _typed(
        self, operator: str, numbers: tuple[_Number, _Number], unit: Unit | None, value: Type
    ) -> Type:
        """The unit, put on the type that the operation has without units."""
        if values.rank(value) is not None:
            return self._codec.quantity(unit, value)
        if unit is None and any(map(_is_unknown, numbers)):
            return value  # it need not be a number at all
        first, second = numbers[0].measure, numbers[1].measure
        if self._is_in_place(first) and self._works_in_place(operator, (first.value, second.value)):
            value = first.value  # with the same dtype and shape
        given = [measure.value for measure in (first, second) if measure.is_quantity]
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
        if not any(map(_is_array_of_unknown_unit, measures)):
            return None
        plain = (values.strip(self._codec, left.type), values.strip(self._codec, right.type))
        value = values.operate(self._codec, self._scope.api, operator, plain, self._node)
        if value is None:
            return self._unsupported(operator, plain)
        is_unitless = operator in COMPARISONS or values.is_any(value)
        return value if is_unitless else values.attach(self._codec, None, value)

    def _unit(
        self, operator: str, left: Operand, right: Operand, exponent: Exponent | None
    ) -> Unit | None:
        scope, node = self._scope, self._node
        unit = None if scope.is_in_fit(node) else self._by_rules(operator, left, right, exponent)
        if unit is None or any(side.unit and side.unit.kind for side in (left, right)):
            scope.outlook.has_known_floats = True
        if scope.module.measures_coverage:
            is_blind = operator in COMPARISONS and None in (left.unit, right.unit)
            is_blind = is_blind or left.pending.is_lost or right.pending.is_lost
            coverage.record(scope, node, None if is_blind else unit, [left.unit, right.unit])
        return unit

    def _by_rules(
        self, operator: str, left: Operand, right: Operand, exponent: Exponent | None
    ) -> Unit | None:
        scope, node = self._scope, self._node
        if type(node) is OpExpr:
            left, right = tracing.in_product(scope, node, left, right)
            if unit := formulas.with_offset(scope, node, left, right):
                return unit
        result = arithmetic.operate(operator, left, right, exponent)
        if result.doubt and not doubts.excuses(scope, node, left, right, result):
            self.doubt = result.doubt
        return result.unit

    def _numbers(self, operator: str, left: Side, right: Side) -> tuple[_Number, _Number] | None:
        """Both sides as numbers. None if they are not, or if neither is a quantity."""
        first, second = self._measure(left, f"__{_STEMS[operator]}__"), self._measure(right, "")
        if first is None:
            pair = self._array_and_list(operator, second, right, left)
            return (pair[1], pair[0]) if pair else None
        if second is None:
            return self._array_and_list(operator, first, left, right)
        if not first.is_quantity and not second.is_quantity:
            return None
        is_traced = self._is_traced(operator, first, second)
        return (
            self._number(first, left, is_traced=is_traced and operator != "**"),
            self._number(second, right, is_traced=is_traced or operator == "**"),
        )

    def _is_traced(self, operator: str, first: Measure, second: Measure) -> bool:
        """What is pending on a quantity is traced only where it can change the verdict."""
        if operator in ("*", "/", "@"):
            return False
        is_alike = first.unit == second.unit and not self._scope.outlook.may_know_floats
        return not is_alike or offsets.has_offset_scale(first.unit, self._codec.catalogue)

    def _array_and_list(
        self, operator: str, array: Measure | None, array_side: Side, list_side: Side
    ) -> tuple[_Number, _Number] | None:
        if array is None or not _is_array(array):
            return None
        listed = self._as_array(operator, list_side)
        if listed is None or not (array.is_quantity or listed.measure.is_quantity):
            return None
        return _Number(array, tracing.operand(self._scope, array_side.expression, array)), listed

    def _number(self, measure: Measure, side: Side, *, is_traced: bool) -> _Number:
        if measure.is_quantity and not is_traced:
            return _Number(measure, Operand(measure.unit, syntax.form_of_quantity(side.expression)))
        return _Number(measure, tracing.operand(self._scope, side.expression, measure))

    def _measure(self, side: Side, method: str) -> Measure | None:
        """None also for a subclass of a quantity that defines this operator itself."""
        measure = self._codec.measure(get_proper_type(side.type))
        if measure and measure.is_quantity and not values.inherits_member(side.type, method):
            return None
        return measure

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


def _is_array_of_unknown_unit(measure: Measure) -> bool:
    return measure.is_quantity and not measure.unit and _is_array(measure)


def _is_array(measure: Measure) -> bool:
    if values.rank(measure.value) is not None:
        return False
    instances = (item for item in members(measure.value) if type(item) is Instance)
    return any(item.type.has_readable_member("__setitem__") for item in instances)


def _is_unknown(number: _Number) -> bool:
    return number.operand.unit is None and not number.measure.is_quantity
