"""Follows a value through a call: by a library's rule, or through a generic function."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mypy.nodes import ARG_POS, CallExpr, Expression, LambdaExpr, MemberExpr, RefExpr, StrExpr, Var
from mypy.types import Type, get_proper_type

from measurand._algebra.unit import ONE, Unit
from measurand._plugin.model import fullnames
from measurand._plugin.model.assignments.index import Part
from measurand._plugin.model.codec import classes_of
from measurand._plugin.model.numbers import bundles, literals
from measurand._plugin.model.numbers.tracing import members
from measurand._plugin.model.numbers.tracing.operands import agreed, counted, loosely
from measurand._plugin.model.source import carriers, declarations, definitions, syntax
from measurand._plugin.model.types import records, values
from measurand._rules import functions, libraries
from measurand._rules.binding import Argument
from measurand._rules.libraries import Entry
from measurand._rules.numbers import flow
from measurand._rules.numbers.pending import VARIABLE
from measurand._rules.operands import LOST, PLAIN, UNKNOWN, Bundle, Operand
from measurand._rules.problems import Problem
from measurand._rules.signatures import Outcome, Result

if TYPE_CHECKING:
    from measurand._plugin.model.numbers.tracing.tracer import Tracer

# Their results hold the items of their first argument.
_PASSING_ON = frozenset(
    f"builtins.{name}" for name in ("list", "tuple", "set", "sorted", "reversed", "iter", "next")
)


def of_call(tracer: Tracer, node: CallExpr, item: int | None = None) -> Operand | None:
    """The result of a call, or the item at this index of the tuple that it gives."""
    method = syntax.method_of(node)
    receiver = tracer.type_of(method.expr) if method else None
    if result := _call_of_object(tracer, node, method, receiver):
        return result
    name = definitions.full_name(node, declarations.declared_type(node.callee), receiver)
    if name == "builtins.len" and node.args and _is_bytes(tracer.type_of(node.args[0])):
        return counted(tracer.scope.codec.catalogue.read("byte").unit)
    if name in _PASSING_ON and node.args:
        items = tracer.part(node.args[0], (Part.EACH,))
        return agreed([items, *map(tracer.of, node.args[1:] if name == "builtins.next" else ())])
    entries, base = members.rules_for(tracer, method, receiver, "rules") if method else ((), None)
    if entries and base:
        return _by_entry(tracer, node, entries[0], receiver, [Argument((base,))], item)
    entry = libraries.function(name)
    if entry and (entry.rule.fixed_result or not entry.rule.takes_self):
        return _by_entry(tracer, node, entry, receiver, [], item)
    return _by_signature(tracer, node, name, receiver)


def _is_bytes(typ: Type | None) -> bool:
    classes = classes_of(get_proper_type(typ)) or ()
    return "builtins.bytes" in classes or "builtins.bytearray" in classes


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
    if (
        receiver
        and not leading
        and entry.rule.outcome == Outcome(Result())
        and not entry.rule.cases
    ):
        return _by_signature(tracer, node, "", receiver) or UNKNOWN  # `future.result(timeout)`
    is_mapping = leading and entry.rule.takes_function
    if is_mapping and (mapped := _mapped(tracer, node, receiver, leading)):
        return mapped
    return _by_rule(tracer, node, entry, leading, item) or _generic(tracer, node, receiver)


def _by_signature(
    tracer: Tracer, node: CallExpr, name: str, receiver: Type | None
) -> Operand | None:
    """A call that has no rule."""
    if name.startswith(fullnames.FUNCTIONS):
        return UNKNOWN  # `convert` and its like state the unit
    function = declarations.node_of(node.callee, receiver)
    is_made = not isinstance(node.callee, RefExpr) or getattr(function, "is_inferred", False)
    if is_made:  # a lambda or a `partial` gives what it holds
        arguments = node.args if definitions.is_open(function) else []
        is_lambda = type(node.callee) is LambdaExpr  # whose parameters lead to the arguments
        return passed_on(tracer, node, [node.callee, *([] if is_lambda else arguments)])
    if not definitions.is_open(function):
        return tracer.declared(node, receiver)
    return _generic(tracer, node, receiver)


def _generic(tracer: Tracer, node: CallExpr, receiver: Type | None) -> Operand:
    """Generic code knows no unit, so it cannot convert: what was pending still is."""
    method, function = syntax.method_of(node), declarations.node_of(node.callee, receiver)
    owner = [method.expr] if method else []
    if function is None and (receiver is None or node.args):
        return loosely(map(tracer.of, [*owner, *node.args]))
    given = carriers.of_result(function, node)
    for value in given:
        target = declarations.node_of(value)
        if isinstance(target, Var) or not isinstance(value, RefExpr):
            continue
        # A function that is given the other arguments: `map(abs, xs)`.
        others = [other for other in node.args if other is not value]
        if entry := libraries.function(value.fullname):
            inner = CallExpr(value, others, [ARG_POS] * len(others), [None] * len(others))
            result = _by_entry(tracer, inner, entry, None, [], None) if others else None
            if result and result.unit:
                return bundles.holding([result])
        if target and (entry or definitions.is_open(target)):
            return passed_on(tracer, node, [*owner, *others])
    return passed_on(tracer, node, [*owner, *given])


def passed_on(tracer: Tracer, node: Expression, sources: Sequence[Expression]) -> Operand:
    """A value that is, or holds, what these are or hold."""
    typ = tracer.type_of(node)
    if typ and values.is_any(typ):
        return UNKNOWN
    traced = [source for source in map(tracer.of, sources) if source]
    measures = tracer.scope.codec.measures(typ)
    unit = measures[0].unit if len(measures) == 1 and measures[0].is_quantity else None
    # One number may come from any of them: `next(xs, default)`.
    number = agreed([bundles.in_unit(source, unit) for source in traced]) if unit else None
    return number or bundles.holding(traced)


def of_parameter(tracer: Tracer, call: CallExpr, function: LambdaExpr, position: int) -> Operand:
    """What a lambda's parameter is given, by the call that the lambda is written in."""
    if function is call.callee:
        given = call.args[position : position + 1] if not any(call.arg_names) else []
        return bundles.holding(map(tracer.of, given))
    method = syntax.method_of(call)
    receiver = tracer.type_of(method.expr) if method else None
    entries, base = members.rules_for(tracer, method, receiver, "rules") if method else ((), None)
    if entries and entries[0].rule.takes_function:
        return bundles.holding([base])
    callee = declarations.node_of(call.callee, receiver)
    entry = libraries.function(definitions.full_name(call, None, receiver))
    if entries or (entry and entry.rule.takes_function):  # a solver, which tries other values too
        return loosely(tracer.of(value) for value in call.args if value is not function)
    owner = [method.expr] if method else []
    return bundles.holding(map(tracer.of, [*owner, *carriers.of_callback(callee, call, function)]))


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
    return bundles.ordered(tracer.computed(callee))


def _mapped(
    tracer: Tracer, node: CallExpr, receiver: Type | None, leading: list[Argument]
) -> Operand | None:
    """`x.agg("max")` and `x.apply(abs)` do to a pending number what `max` and `abs` do."""
    if node.arg_kinds[:1] != [ARG_POS] or ARG_POS in node.arg_kinds[1:]:
        return None
    function = node.args[0]
    if type(function) is LambdaExpr:
        return tracer.of(function.expr())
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
    operands = [operand for argument in arguments for operand in argument.operands]
    try:
        applied = functions.apply(entry.name, entry.rule, arguments)
    except Problem:
        return loosely(operands)
    if applied is None:
        return None
    result = applied.result
    if not result.single and not result.items:  # a count, an index or a truth value
        return None if any(parameter.keep for parameter in entry.rule.parameters) else PLAIN
    unit = _unit_of_result(result, arguments, item)
    known = LOST if unit is None and _has_units(operands) else result.known
    # The 1000 in `np.arange(1000)` scales nothing.
    is_data = unit == ONE and not literals.is_literal(node) and _has_only_constants(operands)
    pending = VARIABLE if is_data else applied.pending
    bundle = bundles.made_by(entry, applied) if item is None else None
    if None in (*result.single, *result.items) and unit is None and not bundle:
        pending = loosely(operands).pending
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


def _has_units(operands: Sequence[Operand]) -> bool:
    """Whether any of them has a unit, or had one before it was lost."""
    return any(operand.is_quantity or operand.known == LOST for operand in operands)


def _has_only_constants(operands: Sequence[Operand]) -> bool:
    """Whether they are plain, and the only numbers pending are those of constant arguments."""
    if any(operand.is_quantity or operand.known for operand in operands):
        return False
    scaled = [operand for operand in operands if operand.pending.numbers]
    return bool(scaled) and all(operand.number for operand in scaled)
