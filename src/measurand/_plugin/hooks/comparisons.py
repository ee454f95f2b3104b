"""Comparisons: of numbers, of containers that hold them, and `x in container`."""

from collections.abc import Iterator
from functools import partial

from mypy.nodes import ARG_POS, CallExpr, ComparisonExpr, Expression, ListExpr, MemberExpr, StarExpr
from mypy.types import Instance, TupleType, Type, get_proper_type

from measurand._plugin import internals
from measurand._plugin.hooks import narrowing, operators
from measurand._plugin.hooks.binary_result import Operation, Side
from measurand._plugin.model import arguments, names, records, trials, values
from measurand._plugin.model.scope import Scope
from measurand._plugin.reporting import report
from measurand._rules import arithmetic
from measurand._rules.arithmetic import COMPARISONS
from measurand._rules.operands import Operand
from measurand._rules.problems import Code, Problem

_EXPECTED = "expected"  # the field that the rule of `pytest.approx` gives


def watch(scope: Scope, chain: ComparisonExpr) -> None:
    if narrowing.tests_type(chain):
        narrowing.watch_type_test(scope, chain)
    elif chain.operators[0] in COMPARISONS:
        if all(operator in COMPARISONS for operator in chain.operators):
            scope.intercept(chain.operands[0], partial(_first_operand, scope, chain))
    elif chain.operators in (["in"], ["not in"]):
        scope.intercept(chain.operands[1], partial(_container, scope, chain))


def _first_operand(scope: Scope, chain: ComparisonExpr) -> Type:
    for operand in chain.operands[1:]:
        scope.interceptor.pop(operand, None)
    sides = [Side(get_proper_type(scope.interceptor.evaluate(one)), one) for one in chain.operands]
    pairs = list(zip(chain.operators, sides, sides[1:], strict=False))
    if not any(_involves_units(scope, left.type, right.type) for _, left, right in pairs):
        return sides[0].type
    results: list[Type | None] = []
    was_faulty = False
    for operator, left, right in pairs:
        operation = Operation(scope, chain)
        results.append(operation.type_of(operator, left, right))
        if not was_faulty:  # `low < wrong < high` is one mistake
            operation.report()
        was_faulty = bool(operation.problems)
        if results[-1] is None and operator in ("==", "!=") and scope.codec.measures(left.type):
            plain = (values.strip(scope.codec, left.type), values.strip(scope.codec, right.type))
            values.operate_as_written(scope.api, operator, plain, chain)  # for --strict-equality
        if results[-1] is None:
            _compare_contents(scope, chain, _paired(scope, left, right))
            _compare_known_floats(scope, chain, left, right)
    if not any(results):
        return sides[0].type
    shown = [
        operators.outcome(
            scope,
            result or values.operate_as_written(scope.api, operator, (left[0], right[0]), chain),
        )
        for result, (operator, left, right) in zip(results, pairs, strict=True)
    ]
    for operand, typ in zip(chain.operands[1:], [*shown[1:], scope.codec.object], strict=True):
        scope.intercept(operand, typ)
    return shown[0]


def _involves_units(scope: Scope, left: Type, right: Type) -> bool:
    return operators.involves_quantity(scope, left, right) or any(
        map(records.fields, (left, right))
    )


def _container(scope: Scope, chain: ComparisonExpr) -> Type:
    item, container = chain.operands
    typ, sought = scope.interceptor.evaluate(container), internals.stored_type(scope.api, item)
    if sought and operators.involves_quantity(scope, typ, sought):
        held, wanted = arguments.actual_of(scope, container), arguments.of_type(scope, sought, item)
        if len(wanted.numbers) == 1 and not wanted.numbers[0].depth:
            numbers = [number.operand for number in held.numbers if number.depth <= 1]
            # One item of its unit is enough for the search to make sense.
            if not any(_can_compare(wanted.operands[0], number) for number in numbers):
                _compare_contents(scope, chain, ((wanted.operands[0], one) for one in numbers))
    return typ


def _can_compare(left: Operand, right: Operand) -> bool:
    try:
        arithmetic.binary("==", left, right)
    except Problem:
        return False
    return True


def _compare_contents(
    scope: Scope, chain: ComparisonExpr, pairs: Iterator[tuple[Operand, Operand]]
) -> None:
    try:
        for left, right in pairs if not scope.is_fit(chain) else ():
            arithmetic.binary("==", left, right)
    except Problem as problem:
        report(scope, problem, chain)


def _compare_known_floats(scope: Scope, chain: ComparisonExpr, left: Side, right: Side) -> None:
    """`approx` of plain numbers fits any unit, unless they are known to be in another of its kind.

    One of another dimension may have a bare factor, as in `approx(5 * scipy.constants.g)`.
    """
    for value, other in ((left, right), (right, left)):
        expected = None if records.fields(other.type) else _approximated(scope, other)
        pairs = _paired(scope, value, expected, is_approximate=True) if expected else ()
        for given, known in pairs if not scope.is_fit(chain) else ():
            unit = known.own.unit if known.known else None
            if unit and given.unit and unit.dimension == given.unit.dimension:
                try:
                    arithmetic.binary("==", given, known)
                except Problem as problem:
                    problem.code = Code.FACTOR if known.own.pending.is_scaled else problem.code
                    report(scope, problem, chain)
                    return


def _approximated(scope: Scope, side: Side) -> Side | None:
    """What a call of `approx` was given."""
    call = side.expression
    if type(call) is not CallExpr or call.arg_kinds[:1] != [ARG_POS]:
        return None
    entry = trials.entry_of(call.callee)
    if entry is None or entry.rule.outcome.result.fields != (_EXPECTED,):
        return None
    return Side(get_proper_type(internals.probe(scope.api, call.args[0])), call.args[0])


def _expected(scope: Scope, side: Side) -> Side | None:
    """The quantities in the result of `approx`, as they were written if that can be seen."""
    typ = records.fields(side.type).get(_EXPECTED)
    if typ is None:
        return None
    field = values.located(MemberExpr(side.expression, _EXPECTED), side.expression)
    return _approximated(scope, side) or Side(typ, field)


def _paired(
    scope: Scope, left: Side, right: Side, is_approximate: bool = False
) -> Iterator[tuple[Operand, Operand]]:
    """The numbers that comparing two containers, or a number and `approx(...)`, compares."""
    expected = [_expected(scope, side) for side in (left, right)]
    is_approximate = is_approximate or any(expected)
    left, right = expected[0] or left, expected[1] or right
    first, second = _items(scope, left), _items(scope, right)
    if is_approximate:  # an array, or a list of one unit, against each item of the other side
        first, second = first or [left] * len(second), second or [right] * len(first)
    if first and second:
        for pair in zip(first, second, strict=False):
            yield from _paired(scope, *pair, is_approximate)
        return
    one, other = (arguments.of_type(scope, *side).numbers for side in (left, right))
    if (
        len(one) == len(other) == 1
        and _are_alike(left.type, right.type, is_approximate)
        and (one[0].depth == other[0].depth or is_approximate)
    ):
        yield one[0].operand, other[0].operand


def _items(scope: Scope, side: Side) -> list[Side]:
    display = side.expression
    if type(display) is ListExpr and not any(type(item) is StarExpr for item in display.items):
        return [Side(internals.probe(scope.api, item), item) for item in display.items]
    typ = get_proper_type(side.type)
    if not isinstance(typ, TupleType):
        return []
    written: list[Expression] = getattr(side.expression, "items", [])
    if len(written) != len(typ.items):
        written = [values.stand_in(item, side.expression) for item in typ.items]
    return [Side(*pair) for pair in zip(typ.items, written, strict=True)]


def _are_alike(left: Type, right: Type, is_approximate: bool) -> bool:
    """Numbers and the standard containers compare their contents; other classes may do anything."""
    return is_approximate or all(
        not isinstance(typ, Instance)
        or names.is_quantity(typ)
        or typ.type.module_name in ("builtins", "typing", "collections")
        for typ in map(get_proper_type, (left, right))
    )
