"""Comparisons: of numbers, of containers that hold them, and `x in container`."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

from mypy.nodes import ARG_POS, CallExpr, ComparisonExpr, Expression, ListExpr, MemberExpr
from mypy.types import Instance, TupleType, Type, get_proper_type

from measurand._plugin import internals
from measurand._plugin.hooks.arithmetic import operators
from measurand._plugin.hooks.arithmetic.binary_result import Operation, Side
from measurand._plugin.hooks.narrowing import type_tests
from measurand._plugin.model.calls import arguments, trials
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import syntax
from measurand._plugin.model.types import records, values
from measurand._plugin.model.types.predicates import is_quantity
from measurand._plugin.reporting import report
from measurand._rules import arithmetic
from measurand._rules.arithmetic import COMPARISONS
from measurand._rules.operands import Operand
from measurand._rules.problems import Code, Problem

_EXPECTED = "expected"  # the field that the rule of `pytest.approx` gives


class _Link(NamedTuple):
    """One comparison of a chain: `a < b < c` has two."""

    operator: str
    left: Side
    right: Side


def watch(scope: Scope, chain: ComparisonExpr) -> None:
    if type_tests.tests_type(chain):
        type_tests.watch_type_test(scope, chain)
    elif chain.operators[0] in COMPARISONS:
        if all(operator in COMPARISONS for operator in chain.operators):
            scope.intercept(chain.operands[0], partial(_first_operand, scope, chain))
    elif chain.operators in (["in"], ["not in"]):
        scope.intercept(chain.operands[1], partial(_container, scope, chain))


def _first_operand(scope: Scope, chain: ComparisonExpr) -> Type:
    """Checks the whole chain, and shows mypy operands whose comparisons give its results."""
    for operand in chain.operands[1:]:
        scope.interceptor.release(operand)
    evaluate = scope.interceptor.evaluate
    sides = [Side(get_proper_type(evaluate(operand)), operand) for operand in chain.operands]
    links = list(map(_Link, chain.operators, sides, sides[1:]))
    if not any(_involves_units(scope, link.left.type, link.right.type) for link in links):
        return sides[0].type
    results = _check_links(scope, chain, links)
    if not any(results):
        return sides[0].type
    shown = [
        operators.outcome(scope, result or _as_written(scope, chain, link))
        for result, link in zip(results, links, strict=True)
    ]
    for operand, typ in zip(chain.operands[1:], [*shown[1:], scope.codec.object], strict=True):
        scope.intercept(operand, typ)
    return shown[0]


def _check_links(scope: Scope, chain: ComparisonExpr, links: list[_Link]) -> list[Type | None]:
    """The type of each comparison, or None for one that is not of two numbers."""
    results: list[Type | None] = []
    was_faulty = False
    for link in links:
        operation = Operation(scope, chain)
        result = operation.type_of(*link)
        if not was_faulty:  # `low < wrong < high` is one mistake
            operation.report()
        was_faulty = bool(operation.problems)
        if result is None:
            _compare_others(scope, chain, *link)
        results.append(result)
    return results


def _compare_others(
    scope: Scope, chain: ComparisonExpr, operator: str, left: Side, right: Side
) -> None:
    """Containers, or a number and something else, such as `approx(...)`."""
    if operator in ("==", "!=") and scope.codec.measures(left.type):
        plain = (values.strip(scope.codec, left.type), values.strip(scope.codec, right.type))
        values.operate_as_written(scope.api, operator, plain, chain)  # for --strict-equality
    if not scope.is_in_fit(chain):
        _compare_contents(scope, chain, _paired(scope, left, right))
        _compare_known_floats(scope, chain, left, right)


def _as_written(scope: Scope, chain: ComparisonExpr, link: _Link) -> Type:
    operands = (link.left.type, link.right.type)
    return values.operate_as_written(scope.api, link.operator, operands, chain)


def _involves_units(scope: Scope, left: Type, right: Type) -> bool:
    if operators.involves_quantity(scope, left, right):
        return True
    return bool(records.fields(left) or records.fields(right))


def _container(scope: Scope, chain: ComparisonExpr) -> Type:
    """Checks `item in container`, and gives the container's own type."""
    item, container = chain.operands
    typ, sought = scope.interceptor.evaluate(container), internals.stored_type(scope.api, item)
    if not sought or not operators.involves_quantity(scope, typ, sought):
        return typ
    held, wanted = arguments.actual_of(scope, container), arguments.of_type(scope, sought, item)
    if len(wanted.numbers) != 1 or wanted.numbers[0].depth or scope.is_in_fit(chain):
        return typ
    pairs = [(wanted.operands[0], number.operand) for number in held.numbers if number.depth <= 1]
    # One item of its unit is enough for the search to make sense.
    if all(_mismatch(*pair) for pair in pairs):
        _compare_contents(scope, chain, pairs)
    return typ


def _mismatch(left: Operand, right: Operand) -> Problem | None:
    try:
        arithmetic.binary("==", left, right)
    except Problem as problem:
        return problem
    return None


def _compare_contents(
    scope: Scope, chain: ComparisonExpr, pairs: Iterable[tuple[Operand, Operand]]
) -> None:
    """Reports the first pair that cannot be compared."""
    try:
        for left, right in pairs:
            arithmetic.binary("==", left, right)
    except Problem as problem:
        report(scope, problem, chain)


def _compare_known_floats(scope: Scope, chain: ComparisonExpr, left: Side, right: Side) -> None:
    """`approx` of plain numbers fits any unit, unless they are known to be in another of its kind.

    One of another dimension may have a bare factor, as in `approx(5 * scipy.constants.g)`.
    """
    for value, opposite in ((left, right), (right, left)):
        expected = None if records.fields(opposite.type) else _approximated(scope, opposite)
        if expected is None:
            continue
        for given, plain in _paired(scope, value, expected, is_approximate=True):
            if _is_known_to_be_alike(plain, given) and (problem := _mismatch(given, plain)):
                if plain.own.pending.is_scaled:
                    problem.code = Code.FACTOR
                report(scope, problem, chain)
                return


def _is_known_to_be_alike(plain: Operand, given: Operand) -> bool:
    unit = plain.own.unit if plain.known else None
    return bool(unit and given.unit and unit.dimension == given.unit.dimension)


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
        for items in zip(first, second, strict=False):
            yield from _paired(scope, *items, is_approximate)
    elif pair := _only_pair(scope, left, right, is_approximate):
        yield pair


def _only_pair(
    scope: Scope, left: Side, right: Side, is_approximate: bool
) -> tuple[Operand, Operand] | None:
    """The one kind of number on each side, if those are what is compared."""
    first, second = (arguments.of_type(scope, *side).numbers for side in (left, right))
    if len(first) != 1 or len(second) != 1:
        return None
    is_level = first[0].depth == second[0].depth
    if is_approximate or (is_level and all(map(_compares_contents, (left.type, right.type)))):
        return first[0].operand, second[0].operand
    return None


def _items(scope: Scope, side: Side) -> list[Side]:
    display = side.expression
    if type(display) is ListExpr and not syntax.has_star(display.items):
        return [Side(internals.probe(scope.api, item), item) for item in display.items]
    typ = get_proper_type(side.type)
    if not isinstance(typ, TupleType):
        return []
    written: list[Expression] = getattr(side.expression, "items", [])
    if len(written) != len(typ.items):
        written = [values.stand_in(item, side.expression) for item in typ.items]
    return [Side(*pair) for pair in zip(typ.items, written, strict=True)]


def _compares_contents(typ: Type) -> bool:
    """Numbers and the standard containers do; other classes may do anything."""
    proper = get_proper_type(typ)
    if not isinstance(proper, Instance):
        return True
    return proper.type.module_name in ("builtins", "typing", "collections") or is_quantity(proper)
