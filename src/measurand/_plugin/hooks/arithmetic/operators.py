"""Binary arithmetic with a quantity on either side. This is the plugin's hot path.

The plugin stops at the left operand and checks both sides. If one is a quantity, it works out the
result, and shows mypy a left operand whose operator gives that result.
"""

from functools import partial

from mypy.nodes import LDEF, AssignmentStmt, Expression, ListExpr, NameExpr, OpExpr
from mypy.types import Type, get_proper_type

from measurand._plugin import internals
from measurand._plugin.hooks import coverage
from measurand._plugin.hooks.arithmetic import result_cache
from measurand._plugin.hooks.arithmetic.binary_result import METHODS, Operation, Side
from measurand._plugin.hooks.places import targets
from measurand._plugin.model import fullnames
from measurand._plugin.model.calls import library_answers
from measurand._plugin.model.codec import any_type
from measurand._plugin.model.numbers import formulas, stated
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.types import records, values
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._plugin.reporting import report
from measurand._rules.problems import Problem


def watch(scope: Scope, nodes: list[OpExpr]) -> None:
    scope.intercept_all(
        {node.left: partial(_left_operand, scope, node) for node in nodes if _is_arithmetic(node)}
    )


def _is_arithmetic(node: OpExpr) -> bool:
    """mypy checks the list in `[0] * n` in a context that is not passed on to the plugin."""
    return node.op in METHODS and not (node.op == "*" and type(node.left) is ListExpr)


def watch_assignment(scope: Scope, statement: AssignmentStmt) -> None:
    """A new local variable gives its value no context, so the last step can be skipped too."""
    target, value = statement.lvalues[0], statement.rvalue
    is_new = type(target) is NameExpr and target.is_inferred_def and target.kind == LDEF
    is_plain = is_new and len(statement.lvalues) == 1 and not statement.is_final_def
    if is_plain and type(value) is OpExpr:
        scope.intercept(value, partial(_operand, scope, value))
    else:
        targets.watch_assignment(scope, statement)


def _left_operand(scope: Scope, node: OpExpr) -> Type:
    expected = scope.api.type_context[-1]
    left, result = _evaluate(scope, node)
    if expected and result and result != expected and mentions_quantity(result):
        result = stated.in_context(scope, node, result, expected)
    return left if result is None else outcome(scope, result, node.right)


def outcome(scope: Scope, result: Type, right: Expression | None = None) -> Type:
    """A left operand for mypy, on which any operator gives this result."""
    if right:
        scope.intercept(right, scope.codec.object)  # it has been checked, and must not be Any
    return scope.codec.instance(fullnames.OUTCOME, result)


def _evaluate(scope: Scope, node: OpExpr) -> tuple[Type, Type | None]:
    """The type of the left operand, and that of the result if the plugin has a say in it."""
    first, second, interceptor = node.left, node.right, scope.interceptor
    left = _operand(scope, first) if type(first) is OpExpr else interceptor.evaluate(first)
    interceptor.release(second)
    right = _operand(scope, second) if type(second) is OpExpr else interceptor.accept(second)
    key = result_cache.key(scope, node, left, right)
    result = scope.codec.results.get(key) if key else None
    if result is None:
        if not involves_quantity(scope, left, right):
            return left, _without_quantities(scope, node, left, right)
        operation = Operation(scope, node)
        result = operation.type_of(node.op, Side(left, node.left), Side(right, node.right))
        operation.report()
        if operation.problems or result is None:
            return left, result
        if key and result_cache.is_general(scope, node, left, right, result):
            scope.codec.results[key] = result
    if node.op not in ("*", "/"):
        return left, result
    if library_answers.is_labelled(scope, node, left):
        return left, left
    if scope.outlook.may_have_digits(node):
        return left, converted(scope, node, result)
    return left, result


def _without_quantities(scope: Scope, node: OpExpr, left: Type, right: Type) -> Type | None:
    """None leaves the operation to mypy, as nearly always."""
    if scope.module.measures_coverage and not internals.is_provisional(scope.api):
        coverage.record_plain(scope, node, left, right)
    if node.right in scope.steps.skipped:
        scope.intercept(node.right, right)
    if records.fields(right):  # `int.__mul__` would take it, since it derives from Any
        return any_type()
    return real_power(scope, node, left, right) if node.op == "**" else None


def converted(scope: Scope, product: OpExpr, result: Type) -> Type:
    """Let the distinctive factors of a whole product convert it."""
    measure = scope.codec.measure(get_proper_type(result))
    if not measure or not measure.unit:
        return result
    try:
        unit = formulas.with_factors(scope, product, measure.unit)
    except Problem as problem:
        report(scope, problem, product)
        return values.attach(scope.codec, None, measure.value)
    return result if unit == measure.unit else values.attach(scope.codec, unit, measure.value)


def real_power(scope: Scope, node: Expression, base: Type, exponent: Type) -> Type | None:
    """Among quantities, a power of floats is a float, though the stubs allow for a complex one."""
    is_real = {values.rank(base), values.rank(exponent)} - {values.INT} == {values.FLOAT}
    if not is_real or not scope.outlook.touches_units or internals.is_provisional(scope.api):
        return None
    real, expected = scope.codec.instance("builtins.float"), scope.api.type_context[-1]
    if expected and node not in scope.parents and not mentions_quantity(expected):
        return real if internals.is_subtype(real, expected) else None
    return real


def _operand(scope: Scope, node: OpExpr) -> Type:
    """The type of an operation whose own result is only an operand, or a new variable's value.

    mypy need not be told of each step of `a * b / c`, which saves most of its time.
    """
    interceptor = scope.interceptor
    entry = interceptor.get(node.left)
    is_watched = type(entry) is partial and entry.func is _left_operand
    if not is_watched or node in scope.steps.ordinary:
        return interceptor.evaluate(node)
    left, result = _evaluate(scope, node)
    if result is not None and values.is_simple(result):
        interceptor.store(node, result)
        scope.steps.skipped.add(node)
        return result
    scope.steps.skipped.discard(node)
    interceptor[node.left] = left if result is None else outcome(scope, result, node.right)
    typ = interceptor.evaluate(node)
    interceptor[node.left] = entry
    # mypy has cached that without the errors of the operands. Next time it sees each step.
    interceptor.forget(node)
    scope.steps.ordinary.add(node)
    return typ


def involves_quantity(scope: Scope, left: Type, right: Type) -> bool:
    is_involved = mentions_quantity(left) or mentions_quantity(right)
    return is_involved and not internals.is_provisional(scope.api)
