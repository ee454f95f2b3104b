"""Tells which function or method of a library a call is, and chooses the check for it."""

from collections.abc import Sequence
from functools import cache, partial

from mypy.nodes import CallExpr, Expression, MemberExpr
from mypy.types import FunctionLike, Instance, ProperType, Type, get_proper_type

from measurand._plugin import internals
from measurand._plugin.hooks.arithmetic import result_cache
from measurand._plugin.hooks.calls.library import by_rule, callbacks, on_floats, unlisted
from measurand._plugin.hooks.calls.library.checked_call import Call, Checker
from measurand._plugin.hooks.calls.library.crossings import check_crossing
from measurand._plugin.model import fullnames
from measurand._plugin.model.calls import arguments
from measurand._plugin.model.calls.arguments import Actual
from measurand._plugin.model.codec import Measure, any_type, class_names, is_number
from measurand._plugin.model.numbers import tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import definitions
from measurand._plugin.model.types import records, values
from measurand._plugin.model.types.predicates import is_quantity, mentions_quantity
from measurand._plugin.model.types.traversal import members
from measurand._rules import functions, libraries
from measurand._rules.crossings import CROSSINGS
from measurand._rules.libraries import Entry
from measurand._rules.numbers import flow
from measurand._rules.numbers.pending import NOTHING
from measurand._rules.operands import Operand
from measurand._rules.signatures import Rule

# By what a library's table says of the functions that it does not list.
_UNLISTED: dict[str, Checker] = {"unknown": unlisted.check, "none": unlisted.check_sink}


def checker_for(
    scope: Scope, node: CallExpr, callee: ProperType, receiver: Type | None
) -> Checker | None:
    """None for a call that is left to mypy. Runs for every call in all code."""
    if records.kind_of(callee):
        return partial(_check_object, "__call__", callee)
    if receiver is not None and (checker := _checker_by_receiver(scope, node, receiver)):
        return checker
    name = definitions.full_name(node, callee, receiver)
    return None if _is_own(scope, name) else _checker_by_name(name)


def _checker_by_receiver(scope: Scope, node: CallExpr, receiver: Type) -> Checker | None:
    method = node.callee
    assert isinstance(method, MemberExpr)
    if records.kind_of(receiver):
        return partial(_check_object, method.name, receiver)
    if mentions_quantity(receiver) and _is_value_method(scope, receiver, method.name):
        return partial(_check_method, method.name)
    if not node.args:
        return None
    if type(receiver) is Instance:
        if receiver.type.has_base("numpy.ufunc"):
            return partial(_check_ufunc_method, method)
        if is_number(receiver) and not _is_own(scope, receiver.type.fullname):
            return partial(_check_method, method.name)
    entries = _rules_through_accessor(scope, method)
    return partial(_check_accessor, entries, method) if entries else None


def _is_own(scope: Scope, fullname: str) -> bool:
    """Whether it is of the library that is itself being checked, whose rules are for its users."""
    package = scope.module.package
    return package in libraries.FILES and fullname.startswith(f"{package}.")


@cache
def _checker_by_name(fullname: str) -> Checker | None:
    module, _, name = fullname.rpartition(".")
    if module == fullnames.FUNCTIONS:
        return partial(check_crossing, name) if name in CROSSINGS else None
    if entry := libraries.function(fullname):
        return partial(_check_function, entry)
    return _UNLISTED.get(libraries.library_of(fullname).unlisted)


def _is_value_method(scope: Scope, receiver: Type, name: str) -> bool:
    """Whether it is a method of a quantity's value, and not one that a subclass defines."""
    items = [item for item in members(receiver) if scope.codec.measure(item)]
    is_inherited = all(values.inherits_member(item, name) for item in items)
    return is_inherited and any(measure.is_quantity for measure in scope.codec.measures(receiver))


def _check_function(
    entry: Entry, call: Call, apply: by_rule.Apply = functions.apply
) -> Type | None:
    is_unbound = isinstance(call.receiver, FunctionLike)  # `pd.Series.mean(x)`
    receiver = call.receiver if entry.rule.takes_self and not is_unbound else None
    has_quantity = call.has_quantity
    if receiver and (has_quantity or mentions_quantity(receiver)):
        return by_rule.check([entry], call, [_receiver(call, entry.rule)], _plain_method(call))
    if has_quantity:
        return _check_or_recall(entry, call, apply)
    if entry.rule.takes_function and callbacks.has_lambda_of_quantities(call, is_solver=True):
        return None if receiver else by_rule.check([entry], call)
    return None if receiver else on_floats.check(entry, call)


def _check_or_recall(entry: Entry, call: Call, apply: by_rule.Apply) -> Type | None:
    """Uses the result of an earlier call like it, or keeps this one's for the next."""
    key = result_cache.key_of_call(call, entry) if apply is functions.apply else None
    if key and (cached := call.codec.results.get(key)):
        return cached
    with internals.watched(call.api) as failed:
        result = by_rule.check([entry], call, apply=apply)
        if key and result and values.is_simple(result) and not (call.is_faulty or failed()):
            call.codec.results[key] = result
    return result


def _check_ufunc_method(written: MemberExpr, call: Call) -> Type | None:
    ufunc = CallExpr(written.expr, [], [], [])
    entry = libraries.function(definitions.full_name(ufunc, call.receiver, None))
    if entry is None or written.name not in ("outer", "__call__", *functions.UFUNC_METHODS):
        return unlisted.check(call)
    if written.name in functions.UFUNC_METHODS:
        return _check_function(entry, call, partial(functions.apply_ufunc_method, written.name))
    return _check_function(entry, call)


def _check_method(name: str, call: Call) -> Type | None:
    """A method of a quantity, or of a plain array that is given one."""
    measures = call.codec.measures(call.receiver)
    has_units = any(measure.is_quantity for measure in measures) or call.has_quantity
    if not has_units and not callbacks.has_lambda_of_quantities(call, is_solver=False):
        return None
    if entries := _rules_of_method(measures, name):
        receiver = _receiver(call, entries[0].rule)
        return by_rule.check(entries, call, [receiver], _plain_method(call))
    return unlisted.check_method(call, name, _plain_method(call))


def _rules_of_method(receivers: list[Measure], name: str) -> list[Entry]:
    """A special method that no table lists, such as `__add__`, has the rule of `operator.add`."""
    entries = [
        entry
        for receiver in receivers
        for entry in values.rules_of_member(receiver.value, name, "rules")
    ]
    if entries or not name.startswith("__"):
        return entries
    operator = libraries.function(f"operator.{name.strip('_')}")
    return [operator] if operator else []


def _rules_through_accessor(scope: Scope, written: MemberExpr) -> tuple[Entry, ...]:
    """For `x.plot.line`, where `x` is a quantity."""
    accessor = written.expr
    if type(accessor) is not MemberExpr or accessor.node:
        return ()
    owner = internals.stored_type(scope.api, accessor.expr)
    measures = scope.codec.measures(owner) if owner and is_quantity(owner) else []
    value = get_proper_type(measures[0].value) if measures else None
    if not isinstance(value, Instance):
        return ()
    return libraries.members(class_names(value.type), f"{accessor.name}.{written.name}", "rules")


def _check_accessor(entries: Sequence[Entry], written: MemberExpr, call: Call) -> Type | None:
    assert isinstance(written.expr, MemberExpr)
    owner = arguments.actual_of(call.scope, written.expr.expr)
    receiver = owner.with_operands(lambda operand: operand._replace(sets_unit=True))
    return by_rule.check(entries, call, [receiver])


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
    method = values.member(plain or any_type(), name, call.node)
    return by_rule.check([entry], call, leading, method)


def _field(call: Call, typ: Type, traced: Operand | None) -> Actual:
    """One of the object's fields as an argument, with what is pending on it."""
    actual = arguments.of_type(call.scope, typ, values.stand_in(typ, call.node))

    def as_traced(value: Operand) -> Operand:
        pending = flow.in_type(traced, value.unit) if traced and value.unit else NOTHING
        return Operand(value.unit, known=value.known, pending=pending, sets_unit=True)

    return actual.with_operands(as_traced)


def _receiver(call: Call, rule: Rule) -> Actual:
    """The receiver as an argument. It sets the others' unit, unless one of them is a function."""
    assert call.receiver and isinstance(call.node.callee, MemberExpr)
    actual = arguments.of_type(call.scope, call.receiver, call.node.callee.expr)
    return actual.with_operands(lambda operand: operand._replace(sets_unit=not rule.takes_function))


def _plain_method(call: Call) -> Expression:
    assert call.receiver and isinstance(call.node.callee, MemberExpr)
    return values.member(values.strip(call.codec, call.receiver), call.node.callee.name, call.node)
