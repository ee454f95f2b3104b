"""Calls into the libraries of the tables."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import cache, partial

from mypy.nodes import CallExpr, Expression, IndexExpr, LambdaExpr, MemberExpr, RefExpr
from mypy.types import FunctionLike, Instance, ProperType, Type, UnionType, get_proper_type

from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.hooks import coverage, operators, result_cache
from measurand._plugin.hooks.library import callbacks, results
from measurand._plugin.hooks.library.call import Call, Checker
from measurand._plugin.hooks.library.crossings import check_crossing
from measurand._plugin.model import arguments, definitions, names, records, values
from measurand._plugin.model.arguments import Actual
from measurand._plugin.model.codec import any_type, class_names, is_number
from measurand._plugin.model.numbers import stated, tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.traversal import members
from measurand._rules import functions, libraries
from measurand._rules.binding import Argument, bind
from measurand._rules.crossings import CROSSINGS
from measurand._rules.functions import Applied
from measurand._rules.libraries import Entry
from measurand._rules.numbers import flow
from measurand._rules.numbers.pending import NOTHING
from measurand._rules.operands import DEGREE, UNKNOWN, Operand
from measurand._rules.problems import Problem
from measurand._rules.signatures import Result, Rule

_Apply = Callable[[str, Rule, Sequence[Argument]], Applied | None]
_OPERATORS = "operator."


def checker_for(
    scope: Scope, node: CallExpr, callee: ProperType, receiver: Type | None
) -> Checker | None:
    """Runs for every call in all code."""
    written = node.callee
    if records.kind_of(callee):
        return partial(_check_object, "__call__", callee)
    if receiver is not None and type(written) is MemberExpr:
        if records.kind_of(receiver):
            return partial(_check_object, written.name, receiver)
        if names.mentions_quantity(receiver) and _is_value_method(scope, receiver, written.name):
            return partial(_check_method, written.name)
        if type(receiver) is Instance and node.args:
            if receiver.type.has_base("numpy.ufunc"):
                return partial(_check_ufunc_method, written)
            if is_number(receiver) and not _is_own(scope, receiver.type.fullname):
                return partial(_check_method, written.name)
        if node.args and (entries := _rules_through_accessor(scope, written)):
            return partial(_check_accessor, entries, written)
    name = definitions.full_name(node, callee, receiver)
    return None if _is_own(scope, name) else _checker_by_name(name)


def _is_own(scope: Scope, fullname: str) -> bool:
    """A library's rules describe it from outside."""
    package = scope.module.package
    return package in libraries.FILES and fullname.startswith(f"{package}.")


@cache
def _checker_by_name(fullname: str) -> Checker | None:
    module, _, name = fullname.rpartition(".")
    if module == names.FUNCTIONS:
        return partial(check_crossing, name) if name in CROSSINGS else None
    if entry := libraries.function(fullname):
        return partial(_check_function, entry)
    return _UNLISTED.get(libraries.library_of(fullname).unlisted)


def _is_value_method(scope: Scope, receiver: Type, name: str) -> bool:
    """And not one that a subclass of a quantity defines."""
    items = [item for item in members(receiver) if scope.codec.measure(item)]
    is_ours = all(values.is_ours(item, name) for item in items)
    return is_ours and any(measure.is_quantity for measure in scope.codec.measures(receiver))


def _check_function(entry: Entry, call: Call, apply: _Apply = functions.apply) -> Type | None:
    is_unbound = isinstance(call.receiver, FunctionLike)  # `pd.Series.mean(x)`
    receiver = call.receiver if entry.rule.takes_self and not is_unbound else None
    has_quantity = call.has_quantity
    if receiver and (has_quantity or names.mentions_quantity(receiver)):
        return _check([entry], call, [_receiver(call, entry.rule)], _plain_method(call))
    if has_quantity:
        return _check_or_recall(entry, call, apply)
    if entry.rule.takes_function and callbacks.has_lambda_of_quantities(call, is_solver=True):
        return None if receiver else _check([entry], call)
    return None if receiver else _check_on_floats(entry, call)


def _check_or_recall(entry: Entry, call: Call, apply: _Apply) -> Type | None:
    key = result_cache.key_of_call(call, entry) if apply is functions.apply else None
    if key and (cached := call.codec.results.get(key)):
        return cached
    with internals.watched(call.api) as failed:
        result = _check([entry], call, apply=apply)
        if key and result and values.is_simple(result) and not (call.is_faulty or failed()):
            call.codec.results[key] = result
    return result


def _check_on_floats(entry: Entry, call: Call) -> Type | None:
    """With no quantity in the call, only a float with a known unit can be wrong."""
    if _has_floats_to_judge(entry, call):
        try:
            given = [actual.for_rule() for actual in call.actuals]
            applied = functions.apply(entry.name, entry.rule, given)
            call.warn(applied.doubt if applied else None)
        except Problem as problem:
            call.report(problem)
            return values.attach(call.codec, None, call.check_plain())
    if entry.key == "builtins.pow" and len(call.actuals) == 2:
        base, exponent = (actual.type for actual in call.actuals)
        if real := operators.real_power(call.scope, call.node, base, exponent):
            return real
    if not call.expected or not names.mentions_quantity(call.expected):
        return None
    if not call.codec.measures(call.expected):
        return None
    value = call.check_plain()
    internals.store_type(call.api, call.node, value)
    return stated.in_context(call.scope, call.node, value, call.expected)


def _has_floats_to_judge(entry: Entry, call: Call) -> bool:
    rule, outlook = entry.rule, call.scope.outlook
    if not rule.outcome.special and not (_declares_units(rule) and outlook.may_know_floats):
        return False
    is_known = any(_is_known(call.scope, argument) for argument in call.node.args)
    is_judged = _is_judged(entry, call)
    return is_known and outlook.touches_units and is_judged


def _is_judged(entry: Entry, call: Call) -> bool:
    return not call.scope.is_fit(call.node) or _takes_degrees_for_radians(entry, call)


def _takes_degrees_for_radians(entry: Entry, call: Call) -> bool:
    """Even in a fit, no coefficient can stand between `cos` and an angle that it is given whole."""
    first = next(iter(entry.rule.parameters), None)
    if not first or not first.is_declared or first.unit != ONE or not call.actuals:
        return False
    given = call.actuals[0]
    is_whole = isinstance(given.expression, (RefExpr, CallExpr, IndexExpr))
    return is_whole and any(operand.own.unit == DEGREE for operand in given.operands)


def _is_known(scope: Scope, argument: Expression) -> bool:
    traced = tracing.derive(scope, argument)
    return bool(traced.known) or any(unit != ONE for unit, _ in traced.pending.parts)


@cache
def _declares_units(rule: Rule) -> bool:
    return rule.declares_units


def _check_ufunc_method(written: MemberExpr, call: Call) -> Type | None:
    ufunc = CallExpr(written.expr, [], [], [])
    entry = libraries.function(definitions.full_name(ufunc, call.receiver, None))
    if entry is None or written.name not in ("outer", "__call__", *functions.UFUNC_METHODS):
        return _check_unlisted(call)
    if written.name in functions.UFUNC_METHODS:
        return _check_function(entry, call, partial(functions.apply_ufunc_method, written.name))
    return _check_function(entry, call)


def _check_method(name: str, call: Call) -> Type | None:
    """A method of a quantity, or of a plain array that is given one."""
    assert call.receiver
    measures = call.codec.measures(call.receiver)
    has_units = any(measure.is_quantity for measure in measures) or call.has_quantity
    if not has_units and not callbacks.has_lambda_of_quantities(call, is_solver=False):
        return None
    held = [item for measure in measures for item in members(measure.value)]
    entries = [
        entry
        for item in held
        for entry in libraries.members(
            class_names(item.type) if isinstance(item, Instance) else None, name, "rules"
        )
    ]
    if not entries and (operator := libraries.function(_OPERATORS + name.strip("_"))):
        entries = [operator] if name.startswith("__") else []
    if entries:
        return _check(entries, call, [_receiver(call, entries[0].rule)], _plain_method(call))
    coverage.record(call.scope, call.node, None, [m.unit for m in measures], name)
    return _unknown(call, call.check_plain(_stripped(call), _plain_method(call)))


def _rules_through_accessor(scope: Scope, written: MemberExpr) -> tuple[Entry, ...]:
    """For `x.plot.line`, where `x` is a quantity."""
    accessor = written.expr
    if type(accessor) is not MemberExpr or accessor.node:
        return ()
    owner = internals.stored_type(scope.api, accessor.expr)
    measures = scope.codec.measures(owner) if owner and names.is_quantity(owner) else []
    value = get_proper_type(measures[0].value) if measures else None
    if not isinstance(value, Instance):
        return ()
    return libraries.members(class_names(value.type), f"{accessor.name}.{written.name}", "rules")


def _check_accessor(entries: Sequence[Entry], written: MemberExpr, call: Call) -> Type | None:
    assert isinstance(written.expr, MemberExpr)
    owner = arguments.actual_of(call.scope, written.expr.expr)
    return _check(
        entries, call, [owner.with_operands(lambda operand: operand._replace(sets_unit=True))]
    )


def _check_object(name: str, record: Type, call: Call) -> Type | None:
    """A method of an object that a rule has made, such as an interpolator."""
    entry = libraries.method_of_object(records.kind_of(record), name)
    if entry is None:
        return None
    fields, plain = records.fields(record), records.plain_of(record)
    written = call.node.callee
    owner = written.expr if type(written) is MemberExpr and written.name == name else written
    bundle = tracing.bundle_of(call.scope, owner, is_called=owner is written)
    field_names = [item.names[0] for item in entry.rule.parameters if item.names[0] in fields]
    leading = [_field(call, fields[key], bundle and bundle.field(key)) for key in field_names]
    return _check([entry], call, leading, values.member(plain or any_type(), name, call.node))


def _field(call: Call, typ: Type, traced: Operand | None) -> Actual:
    actual = arguments.of_type(call.scope, typ, values.stand_in(typ, call.node))

    def as_traced(value: Operand) -> Operand:
        pending = flow.in_type(traced, value.unit) if traced and value.unit else NOTHING
        return Operand(value.unit, known=value.known, pending=pending, sets_unit=True)

    return actual.with_operands(as_traced)


def _receiver(call: Call, rule: Rule) -> Actual:
    """It sets the unit for the arguments, unless one is a function that declares its own."""
    assert call.receiver and isinstance(call.node.callee, MemberExpr)
    actual = arguments.of_type(call.scope, call.receiver, call.node.callee.expr)
    return actual.with_operands(lambda operand: operand._replace(sets_unit=not rule.takes_function))


def _plain_method(call: Call) -> Expression:
    assert call.receiver and isinstance(call.node.callee, MemberExpr)
    return values.member(values.strip(call.codec, call.receiver), call.node.callee.name, call.node)


def _check_unlisted(call: Call) -> Type | None:
    """Outside the table: given a quantity, the result has an unknown unit."""
    value = _check_sink(call)
    if value and (result := _unknown(call, value)) != value:
        units = [operand.unit for actual in call.actuals for operand in actual.operands]
        coverage.record(call.scope, call.node, None, units, getattr(call.node.callee, "name", "?"))
        return result
    return value


def _check_sink(call: Call) -> Type | None:
    """A library that takes quantities and gives none back, such as matplotlib."""
    has_units = call.has_quantity or callbacks.has_lambda_of_quantities(call, is_solver=False)
    return call.check_plain(_stripped(call)) if has_units else None


_UNLISTED: dict[str, Checker] = {"unknown": _check_unlisted, "none": _check_sink}


def _unknown(call: Call, value: Type) -> Type:
    return UnionType.make_union([results.unknown(call, item) for item in members(value)])


def _stripped(call: Call) -> list[Actual]:
    return [_stripped_whole(call, actual) for actual in call.actuals]


def _stripped_whole(call: Call, actual: Actual) -> Actual:
    """Callbacks and mappings too."""
    if isinstance(actual.expression, LambdaExpr) or _is_callable_with_units(actual):
        return replace(actual, plain=values.stand_in(any_type(), actual.expression))
    if actual.plain is not actual.expression or not names.mentions_quantity(actual.type):
        return actual
    stripped = values.strip(call.codec, actual.type)
    return replace(actual, plain=values.stand_in(stripped, actual.expression))


def _is_callable_with_units(actual: Actual) -> bool:
    """An object of the user's, whose class cannot lose the units of its `__call__`."""
    typ = actual.type
    method = (
        typ.type.get_method("__call__") if type(typ) is Instance and not actual.numbers else None
    )
    return bool(method and method.type and names.mentions_quantity(method.type))


def _check(
    entries: Sequence[Entry],
    call: Call,
    leading: Sequence[Actual] = (),
    callee: Expression | None = None,
    apply: _Apply = functions.apply,
) -> Type | None:
    """A value of an unknown class has a rule from each library; the first that suits it counts."""
    actuals = [*leading, *call.actuals]
    problems: list[Problem] = []
    for entry in entries:
        try:
            applied = apply(entry.name, entry.rule, _for_rule(entry.rule, call, actuals))
            result = applied.result if applied else None
            _warn(call, applied)
            break
        except Problem as problem:
            problems.append(problem)
    else:
        entry, result = entries[0], functions.unknown_result(entries[0].rule)
        if _is_judged(entry, call):
            call.report(problems[0])
    if result is None:
        return _check_unlisted(call) if libraries.library_of(entry.key).unlisted else None
    if call.scope.is_fit(call.node):
        is_passed_on = not problems and not entry.rule.takes_function
        result = _in_fit(result, actuals if is_passed_on else ())
    if None in result.single:
        call.scope.outlook.has_known_floats = True
    if call.scope.module.measures_coverage and len(problems) < len(entries):
        _record_coverage(call, entry, actuals, result)
    kept = _kept_positions(entry.rule, actuals)
    plain = [
        replace(actual, plain=actual.expression) if index in kept else _stripped_whole(call, actual)
        for index, actual in enumerate(actuals)
    ]
    # mypy would find the same mistake in the arguments that keep their units.
    with internals.silenced(call.api) if kept and problems else nullcontext():
        value = call.check_plain(plain[len(leading) :], callee)
    typ = results.typed(entry.key, call, actuals, result, value)
    typ = stated.as_count(call.scope, call.node, typ)
    return stated.in_context(call.scope, call.node, typ, call.expected) if call.expected else typ


def _in_fit(result: Result, actuals: Sequence[Actual]) -> Result:
    """A unit stays only if a function such as `where` passes it on, with no coefficient in it."""
    operands = (operand for actual in actuals for operand in actual.operands)
    given = {operand.unit for operand in operands if operand.is_quantity}
    has_display = any(actual.items for actual in actuals)  # its items may be anything
    return result.map(lambda unit: unit if given == {unit} and not has_display else None)


def _record_coverage(call: Call, entry: Entry, actuals: Sequence[Actual], result: Result) -> None:
    units = [operand.unit for actual in actuals for operand in actual.operands]
    unit = next(iter((*result.single, *result.items)), ONE)
    coverage.record(call.scope, call.node, unit, units, "" if None in units else entry.name)


def _kept_positions(rule: Rule, actuals: Sequence[Actual]) -> set[int]:
    """Of the arguments that mypy is shown with their units."""
    bound = bind(rule, [actual.for_rule() for actual in actuals]) or []
    return {index for index, (parameter, _) in enumerate(bound) if parameter.keep}


def _warn(call: Call, applied: Applied | None) -> None:
    if applied and applied.doubt:
        result = Operand(next(iter(applied.result.single), None), pending=applied.pending)
        call.warn(None if stated.is_refused(call.scope, call.node, result) else applied.doubt)


def _for_rule(rule: Rule, call: Call, actuals: Sequence[Actual]) -> list[Argument]:
    given = [actual.for_rule() for actual in actuals]
    expected = call.codec.measures(call.expected) if call.expected else []
    if any(measure.is_quantity and measure.unit is None for measure in expected):
        # An array that is declared Quantity[Any, ...] may mix units, as a state matrix does.
        given = [
            replace(argument, operands=(UNKNOWN,)) if argument.items else argument
            for argument in given
        ]
    if rule.takes_function:
        return callbacks.with_units(call, rule, actuals, given)
    return given
