"""Follows a name or an attribute back to what was assigned to it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, TypeGuard

from mypy.nodes import (
    LDEF,
    CallExpr,
    EllipsisExpr,
    Expression,
    IndexExpr,
    MemberExpr,
    NameExpr,
    SliceExpr,
    SymbolNode,
    TupleExpr,
    Var,
)
from mypy.types import Type

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model.assignments.index import Assignment
from measurand._plugin.model.numbers import data, literals
from measurand._plugin.model.numbers.tracing import calls, members
from measurand._plugin.model.numbers.tracing.operands import (
    UNFOLLOWED,
    ZERO,
    agreed,
    form_of_literal,
    loosely,
    of_constant,
)
from measurand._plugin.model.source import declarations, definitions, syntax
from measurand._plugin.model.types import marks, traversal, values
from measurand._plugin.model.types.containers import only_unit
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._rules import libraries
from measurand._rules.numbers import constants, flow
from measurand._rules.numbers.constants import Numbers
from measurand._rules.numbers.pending import NOTHING, OUT_OF_SIGHT, VARIABLE
from measurand._rules.operands import SIZE, Form, Operand

if TYPE_CHECKING:
    from measurand._plugin.model.numbers.tracing.tracer import Tracer


def of_reference(tracer: Tracer, node: NameExpr | MemberExpr) -> Operand | None:
    if traced := _named_constant(tracer, node):
        return traced
    if type(node) is MemberExpr and not node.node:
        return _of_attribute(tracer, node)
    variable = declarations.node_of(node)
    is_in_scope = node.kind == LDEF or not tracer.scope.function
    if type(variable) is Var and type(node) is NameExpr and is_in_scope:
        return _local(tracer, node, variable)
    if _is_inferred(variable, node):
        return elsewhere(tracer, variable)
    return _as_declared(tracer, node, variable)


def _of_attribute(tracer: Tracer, node: MemberExpr) -> Operand | None:
    """An attribute of an object or a class, rather than of a module."""
    receiver = tracer.type_of(node.expr)
    if traced := members.of_member(tracer, node, receiver):
        return traced
    variable = declarations.node_of(node, receiver)
    if _is_inferred(variable, node):
        return elsewhere(tracer, variable)
    if variable is None:
        return loosely([tracer.of(node.expr)])
    if definitions.is_open(variable):
        return calls.passed_on(tracer, node, [node.expr])
    return _as_declared(tracer, node, variable, receiver)


def _is_inferred(variable: SymbolNode | None, node: Expression) -> TypeGuard[Var]:
    return declarations.is_inferred(variable) and not syntax.is_unit_constant(node)


def _as_declared(
    tracer: Tracer, node: Expression, variable: SymbolNode | None, receiver: Type | None = None
) -> Operand:
    number = literals.of_variable(variable) if type(variable) is Var else None
    return tracer.declared(node, receiver)._replace(number=number)


def _named_constant(tracer: Tracer, node: NameExpr | MemberExpr) -> Operand | None:
    number = tracer.locals.value_of(node)
    if known := libraries.constant(node.fullname):
        pending = of_constant(number).pending if number and known.mark == SIZE else NOTHING
        return Operand(ONE, known=known, pending=pending, number=number)
    if not number:
        return None
    form = form_of_literal(tracer.scope, node) if literals.is_literal(node) else Form.VALUE
    if node.kind == LDEF and not number.value:
        form = Form.ZERO
    constant = of_constant(number, form, is_bare=tracer.scope.module.bare_literals)
    pending = constant.pending._replace(is_guess=literals.may_be_rebound(node))
    is_count = literals.names_a_count(node.name)
    return constant._replace(pending=pending.spared() if is_count else pending)


def _local(tracer: Tracer, node: NameExpr, variable: Var) -> Operand | None:
    """A name of the current scope: what holds for all the assignments that reach it."""
    in_call = tracer.scope.lambda_parameters.get(variable)
    if in_call and not (variable.type and marks.has_mark(variable.type)):
        return calls.of_parameter(tracer, *in_call)
    declared = UNFOLLOWED if variable.is_inferred else tracer.declared(node)
    reaching, may_predate = tracer.locals.reaching(node, replaces_all)
    is_parameter = tracer.scope.is_parameter(variable)
    if declared.unit == ONE and not is_parameter:
        return declared._replace(number=literals.of_variable(variable))
    reaching = [made for made in reaching if not _updates_next_item(made, node)]
    if not variable.is_inferred:  # what is stored in it has been judged there
        reaching = [made for made in reaching if not made.place or made.reads_target]
    first = declared if not reaching or (may_predate and is_parameter) else None
    typ = tracer.type_of(node)
    if typ and not mentions_quantity(typ):  # it is still zero, in the first round of a loop
        reaching = [made for made in reaching if made not in tracer.scope.flow.ahead]
    # A function within another may be called after any of the assignments.
    is_deferred = tracer.scope.innermost_function(node.line) is not tracer.scope.function
    whole = _held(tracer, variable, typ, reaching, first, are_apart=is_deferred)
    if typ and _may_be_shared(typ):
        whole = agreed([whole, *_changes_to_aliases(tracer, variable)], are_apart=True)
    if whole and whole.form is Form.ZERO:
        if variable in tracer.scope.flow.followed:  # with no type yet, it may get any unit
            return whole if typ else whole._replace(unit=None)
        if typ and mentions_quantity(typ):  # after `y = x; y = 0`, it keeps its unit
            return tracer.of_type(typ)
    return whole and whole._replace(number=literals.of_variable(variable))


def elsewhere(tracer: Tracer, variable: Var) -> Operand:
    """An attribute or a global whose type is inferred: all that its module assigns to it."""
    number, tracer = literals.of_variable(variable), tracer.by_declarations()
    made = tracer.locals.assignments.with_stores(variable)
    if not made or not variable.fullname.startswith(f"{tracer.scope.module.tree.fullname}."):
        return marks.scaling_of(tracer.scope.codec, variable)._replace(number=number)
    # Which of `self.t = lag` and `self.t /= 1000` has come last cannot be told.
    updates = [assigned(tracer, source) for source in made if source.reads_target]
    rest = _held(tracer, variable, variable.type, [one for one in made if not one.reads_target])
    held = (agreed([rest, *updates], are_apart=True) or UNFOLLOWED)._replace(number=number)
    if held.unit == ONE and not held.known:  # other code may set it to another number
        return held._replace(form=Form.VALUE, pending=held.pending.spared().times(VARIABLE))
    return held


def _held(
    tracer: Tracer,
    variable: Var,
    typ: Type | None,
    sources: Sequence[Assignment],
    first: Operand | None = None,
    *,
    are_apart: bool = False,
) -> Operand | None:
    """What a name of this type holds after any of these. `first` is what it started with.

    Items that are added must agree with the rest. Those that are overwritten need not, as the
    old ones may be gone, nor those under a key, which is a field of its own.
    """
    typed = only_unit(tracer.scope.codec, typ) if typ else None
    added, overwritten, keyed = [first], [], []
    for source in sources:
        value = assigned(tracer, source)
        if value and typed and value.unit != typed:
            value = restated(tracer, value, variable, typed) or value
        place = None if replaces_all(source) else source.place
        if place is None or (type(place) is CallExpr and not _has_keys(typ)):
            added.append(value)
        elif source.reads_target or type(place) is not IndexExpr or _has_keys(typ):
            keyed.append(value)
        else:
            overwritten.append(value)
    return agreed([agreed(added, are_apart=are_apart), agreed(overwritten), *keyed], are_apart=True)


def _has_keys(typ: Type | None) -> bool:
    return typ is not None and values.derives_from(typ, "typing.Mapping")


def replaces_all(store: Assignment) -> bool:
    """Whether it replaces every item: `x[:] = y`, `out=x`, or `x[i] /= 1000` for each i."""
    if type(store.place) is not IndexExpr:
        return store.place is store.target
    index = store.place.index
    axes = index.items if type(index) is TupleExpr else [index]
    named = [axis for axis in axes if type(axis) is NameExpr and axis.kind == LDEF]
    whole = [
        axis
        for axis in axes
        if type(axis) is EllipsisExpr
        or (type(axis) is SliceExpr and not (axis.begin_index or axis.end_index or axis.stride))
    ]
    if store.place.base is not store.target or len(named) + len(whole) < len(axes):
        return False
    key = internals.literal_hash(store.place)
    return not named or any(
        internals.literal_hash(part) == key for part in internals.get_subexpressions(store.value)
    )


def _updates_next_item(store: Assignment, use: NameExpr) -> bool:
    """In `x[i] /= 1000`, each round reads an item that the rounds before have not changed."""
    is_indexed = type(store.place) is IndexExpr and type(store.place.index) is NameExpr
    return is_indexed and store.target.line == use.line and store.is_update and replaces_all(store)


def _may_be_shared(typ: Type) -> bool:
    """Whether it holds quantities that can be changed in place."""
    return mentions_quantity(typ) and not all(map(values.is_simple, traversal.members(typ)))


def _changes_to_aliases(tracer: Tracer, variable: Var) -> Iterator[Operand | None]:
    """After `b = a`, what `b /= 1000` does may be done to `a`."""
    index = tracer.locals.assignments
    for alias in sorted(index.aliases(variable), key=lambda alias: alias.name):
        for made in index.with_stores(alias) if alias.type else ():
            if alias.type and (made.place or made.is_update) and _may_be_shared(alias.type):
                value = assigned(tracer, made)
                yield value if value and flow.may_convert(value.pending) else None


def assigned(tracer: Tracer, assignment: Assignment) -> Operand | None:
    """What a name holds after this, or for a store, what is stored."""
    if assignment.declared and marks.states_unit(assignment.declared):
        return tracer.of_type(assignment.declared)  # where it was judged
    scope = tracer.scope
    is_start = scope.module.bare_literals and assignment.target.node in scope.flow.followed
    if is_start and data.is_bare(scope, assignment.value):
        return ZERO
    value = tracer.part(assignment.value, assignment.path)
    if value is None:
        return None
    pending = value.pending
    if value.unit and pending.spent and assignment.place and assignment.reads_target:
        # `x[i] = x[i] * 0.3048` cannot change the array's type, so the factor stays pending.
        return Operand(value.unit / pending.change, pending=pending.unspent())
    if value.unit is None and not value.bundle and _is_opaque_update(tracer, assignment):
        return value._replace(pending=OUT_OF_SIGHT)
    if value.is_quantity and pending.is_scaled and (repeated := _repeated(tracer, assignment)):
        value = value._replace(pending=pending._replace(stray=pending.stray + repeated))
    return flow.stored(value)


def _repeated(tracer: Tracer, made: Assignment) -> Numbers:
    """The numbers by which each round of a loop scales a name again: `t /= 1000`."""
    if made.place or not literals.is_product(made.value):
        return ()
    factors = ((tracer.locals.value_of(leaf), power) for leaf, power in literals.leaves(made.value))
    numbers = constants.large([number.power(power) for number, power in factors if number])
    parts = internals.get_subexpressions(made.value) if numbers else []
    uses = [part for part in parts if type(part) is NameExpr and part.node is made.target.node]
    return numbers if any(made in tracer.locals.latest(use).assignments for use in uses) else ()


def _is_opaque_update(tracer: Tracer, assignment: Assignment) -> bool:
    """After `x = untyped(x)`, mypy keeps the declared type, but the call may have converted it."""
    typ = tracer.type_of(assignment.value) if type(assignment.value) is CallExpr else None
    return typ is not None and values.is_any(typ) and assignment.reads_target


def restated(tracer: Tracer, value: Operand, variable: Var, typed: Unit | None) -> Operand | None:
    """The value in the unit of the name's type, if it has held something converted to the value's.

    After `km = metres / 1000` the type of `km` says metres, with 1/1000 pending. A value in
    kilometres that is assigned to it later is read in the same way.
    """
    if typed is None or value.unit is None or not value.is_quantity or typed.fits(value.unit):
        return None
    for made in tracer.locals.assignments.with_stores(variable):
        earlier = assigned(tracer, made)
        if earlier and earlier.unit == typed and (reading := flow.restated(value, earlier)):
            return reading
    return None
