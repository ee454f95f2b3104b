"""Follows a value through a call: by a library's rule, or through a generic function."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from mypy.nodes import ARG_POS, CallExpr, Expression, LambdaExpr, MemberExpr, RefExpr, StrExpr
from mypy.types import Type

from measurand._algebra.unit import ONE, Unit
from measurand._plugin.model import fullnames
from measurand._plugin.model.numbers import bundles, literals
from measurand._plugin.model.numbers.tracing import members
from measurand._plugin.model.numbers.tracing.operands import UNFOLLOWED, agreed, loosely
from measurand._plugin.model.source import declarations, definitions, syntax
from measurand._plugin.model.types import records
from measurand._plugin.model.types.predicates import is_quantity, mentions_quantity
from measurand._rules import functions, libraries
from measurand._rules.binding import Argument
from measurand._rules.libraries import Entry
from measurand._rules.numbers import flow
from measurand._rules.numbers.pending import NOTHING, VARIABLE
from measurand._rules.operands import LOST, PLAIN, UNKNOWN, Bundle, Operand
from measurand._rules.problems import Problem
from measurand._rules.signatures import Result

if TYPE_CHECKING:
    from measurand._plugin.model.numbers.tracing.tracer import Tracer

# Their results hold the items of their first argument.
_PASSING_ON = frozenset(
    f"builtins.{name}" for name in ("list", "tuple", "set", "sorted", "reversed", "iter", "next")
)


def of_call(tracer: Tracer, node: CallExpr, item: int | None = None) -> Operand | None:
    """The result of a call, or the item at this index of the tuple that it gives."""
    method = _method_of(node)
    receiver = tracer.type_of(method.expr) if method else None
    if result := _call_of_object(tracer, node, method, receiver):
        return result
    name = definitions.full_name(node, declarations.declared_type(node.callee), receiver)
    if name in _PASSING_ON and node.args:
        return tracer.join(node.args if name == "builtins.next" else node.args[:1])
    entries, base = members.rules_for(tracer, method, receiver, "rules") if method else ((), None)
    if entries and base:
        return _by_entry(tracer, node, entries[0], receiver, [Argument((base,))], item)
    entry = libraries.function(name)
    if entry and (entry.rule.fixed_result or not entry.rule.takes_self):
        return _by_entry(tracer, node, entry, receiver, [], item)
    return _by_signature(tracer, node, name, receiver)


def _method_of(call: CallExpr) -> MemberExpr | None:
    """The callee, if it is a member of an object or a class rather than of a module."""
    callee = call.callee
    return callee if type(callee) is MemberExpr and not callee.node else None


def _inputs(call: CallExpr) -> list[Expression]:
    method = _method_of(call)
    return [method.expr, *call.args] if method else call.args


def _by_entry(
    tracer: Tracer,
    node: CallExpr,
    entry: Entry,
    receiver: Type | None,
    leading: list[Argument],
    item: int | None,
) -> Operand:
    """A call that the tables list. `leading` holds the number whose method it is, if any."""
    if fixed := entry.rule.fixed_result:
        return Operand(ONE, syntax.form_of_plain(node), fixed.known)
    is_mapping = leading and entry.rule.takes_function
    if is_mapping and (mapped := _mapped(tracer, node, receiver, leading)):
        return mapped
    return _by_rule(tracer, node, entry, leading, item) or passed_on(tracer, node, _inputs(node))


def _by_signature(
    tracer: Tracer, node: CallExpr, name: str, receiver: Type | None
) -> Operand | None:
    """A call that has no rule."""
    if name.startswith(fullnames.FUNCTIONS):
        return UNKNOWN  # `convert` and its like state the unit
    function = declarations.node_of(node.callee, receiver)
    if not definitions.is_open(function):
        return tracer.declared(node)
    if not _method_of(node) and (same := definitions.in_unit_of_result(function, node)):
        return tracer.join(same)
    return passed_on(tracer, node, _inputs(node))


def _call_of_object(
    tracer: Tracer, node: CallExpr, method: MemberExpr | None, receiver: Type | None
) -> Operand | None:
    """`curve.derivative()`, or `curve(t)`."""
    bundle = members.bundle_of_receiver(tracer, method.expr, receiver) if method else None
    name = method.name if method and bundle else "__call__"
    bundle = bundle or bundle_of_callee(tracer, node.callee)
    rule = bundles.method(bundle, name) if bundle else None
    result = _by_rule(tracer, node, *rule, None) if rule else None
    return result if result and (result.is_quantity or result.bundle) else None


def bundle_of_callee(tracer: Tracer, callee: Expression) -> Bundle | None:
    """The stored type of a callee is only the signature that mypy was shown."""
    if isinstance(callee, RefExpr) and not records.fields(declarations.declared_type(callee)):
        return None
    traced = tracer.computed(callee)
    return traced.bundle if traced else None


def _mapped(
    tracer: Tracer, node: CallExpr, receiver: Type | None, leading: list[Argument]
) -> Operand | None:
    """`x.agg("max")` and `x.apply(abs)` do to a pending number what `max` and `abs` do."""
    if node.arg_kinds[:1] != [ARG_POS] or ARG_POS in node.arg_kinds[1:]:
        return None
    function = node.args[0]
    if type(function) is StrExpr:
        classes = members.value_classes(tracer, receiver)
        entry = next(iter(libraries.members(classes, function.value, "rules")), None)
    else:
        entry = libraries.function(getattr(function, "fullname", ""))
    if entry is None:
        return None
    result = _by_rule(tracer, CallExpr(function, [], [], []), entry, leading, None)
    return result if result and result.is_quantity else None


def _by_rule(
    tracer: Tracer, node: CallExpr, entry: Entry, leading: list[Argument], item: int | None
) -> Operand | None:
    """What the rule gives for the traced arguments. None if it leaves the result to the stubs."""
    arguments = [*leading, *_arguments(tracer, node)]
    try:
        applied = functions.apply(entry.name, entry.rule, arguments)
    except Problem:
        return UNFOLLOWED
    if applied is None:
        return None
    result = applied.result
    if not result.single and not result.items:  # a count, an index or a truth value
        return None if any(parameter.keep for parameter in entry.rule.parameters) else PLAIN
    unit = _unit_of_result(result, arguments, item)
    known = LOST if unit is None and _has_units(arguments) else result.known
    # The 1000 in `np.arange(1000)` scales nothing.
    is_data = unit == ONE and not literals.is_literal(node) and _has_only_constants(arguments)
    pending = VARIABLE if is_data else applied.pending
    bundle = bundles.made_by(entry, applied) if item is None else None
    return Operand(unit, syntax.form_of_plain(node), known, pending, bundle=bundle)


def _arguments(tracer: Tracer, node: CallExpr) -> list[Argument]:
    arguments = []
    for value, kind, keyword in zip(node.args, node.arg_kinds, node.arg_names, strict=True):
        traced, typ = tracer.of(value), tracer.type_of(value)
        constant, flag = syntax.constant_of(value, typ), syntax.flag_of(value, typ)
        numbers = (traced,) if traced and type(value) is not LambdaExpr else ()
        arguments.append(Argument(numbers, keyword, constant, kind.is_star(), flag))
    return arguments


def _unit_of_result(result: Result, arguments: Sequence[Argument], item: int | None) -> Unit | None:
    """The unit of one item, or of the whole if all its items agree."""
    if flow.is_angle(result.known) and not any(argument.has_unit for argument in arguments):
        return ONE
    items = result.items if item is None else result.items[item : item + 1]
    units = set(result.single or items)
    return units.pop() if len(units) == 1 and result.container != "object" else None


def _has_units(arguments: Sequence[Argument]) -> bool:
    """Whether any of them has a unit, or had one before it was lost."""
    operands = (operand for argument in arguments for operand in argument.operands)
    return any(operand.is_quantity or operand.known == LOST for operand in operands)


def passed_on(tracer: Tracer, node: Expression, sources: Sequence[Expression]) -> Operand:
    """A generic function knows no unit, so it cannot convert: what was pending still is."""
    typ = tracer.type_of(node)
    if typ is None or not (mentions_quantity(typ) or records.is_within(typ)):
        return tracer.declared(node) if typ else loosely([tracer.of(source) for source in sources])
    measured = [source for source in map(tracer.of, sources) if source and source.unit != ONE]
    if not is_quantity(typ) and (bundled := [source for source in measured if source.bundle]):
        return loosely(bundled)  # `max(fits, key=...)`
    return _raised_to(agreed(measured), tracer.of_type(typ).unit) or loosely(measured)


def _raised_to(source: Operand | None, unit: Unit | None) -> Operand | None:
    """If the unit is a power of the source's, what is pending has that power too."""
    if not source or not source.unit or not unit:
        return None
    power = _power_between(source.unit, unit)
    if power is None:
        return None
    pending = source.pending if power == 1 else NOTHING.times(flow.as_factor(source), power)
    return Operand(unit, pending=pending)


def _has_only_constants(arguments: Sequence[Argument]) -> bool:
    """Whether they are plain, and the only numbers pending are those of constant arguments."""
    operands = [operand for argument in arguments for operand in argument.operands]
    if any(operand.is_quantity or operand.known for operand in operands):
        return False
    scaled = [operand for operand in operands if operand.pending.numbers]
    return bool(scaled) and all(operand.number for operand in scaled)


def _power_between(base: Unit, unit: Unit) -> int | Fraction | None:
    powers = (1, 2, 3, -1, Fraction(1, 2))
    return 1 if base == unit else next((power for power in powers if base**power == unit), None)
