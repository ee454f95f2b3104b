"""The fields of a library's object, and the attributes and methods of a number."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mypy.nodes import Expression, MemberExpr
from mypy.types import TupleType, Type, get_proper_type

from measurand._plugin.model.codec import classes_of
from measurand._plugin.model.numbers import bundles
from measurand._plugin.model.numbers.tracing.operands import as_item
from measurand._plugin.model.types import records
from measurand._rules import libraries
from measurand._rules.libraries import Entry
from measurand._rules.operands import LOST, PLAIN, Bundle, Operand

if TYPE_CHECKING:
    from measurand._plugin.model.numbers.tracing.tracer import Tracer


def of_member(tracer: Tracer, node: MemberExpr, receiver: Type | None) -> Operand | None:
    return _field(tracer, node, receiver) or _attribute(tracer, node, receiver)


def _field(tracer: Tracer, node: MemberExpr, receiver: Type | None) -> Operand | None:
    bundle = bundle_of_receiver(tracer, node.expr, receiver)
    field = bundle.field(node.name) if bundle else None
    return field if field and field.is_quantity else None


def _attribute(tracer: Tracer, node: MemberExpr, receiver: Type | None) -> Operand | None:
    entries, base = rules_for(tracer, node, receiver, "attributes")
    if not entries or not base:
        return None
    return as_item(base) if entries[0].rule.outcome.result.single else PLAIN


def bundle_of_receiver(tracer: Tracer, value: Expression, typ: Type | None) -> Bundle | None:
    if typ and not records.fields(typ) and type(get_proper_type(typ)) is not TupleType:
        return None
    return bundles.ordered(tracer.of(value))


def rules_for(
    tracer: Tracer, node: MemberExpr, receiver: Type | None, table: str
) -> tuple[tuple[Entry, ...], Operand | None]:
    """The rules for a member of a number, and that number."""
    measures = tracer.scope.codec.measures(receiver)
    base = tracer.of(node.expr) if measures or receiver is None else None
    if not base or (base.unit is None and base.known != LOST):
        return (), None  # it need not be a number at all
    return libraries.members(value_classes(tracer, receiver), node.name, table), base


def value_classes(tracer: Tracer, receiver: Type | None) -> tuple[str, ...] | None:
    """The names by which the tables know the receiver's value type."""
    measures = tracer.scope.codec.measures(receiver)
    return classes_of(get_proper_type(measures[-1].value)) if measures else None
