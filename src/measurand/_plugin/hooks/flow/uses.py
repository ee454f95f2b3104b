"""The unit that a local has where it is used: that of the assignments and stores that reach it."""

from functools import partial
from typing import NamedTuple

from mypy.nodes import (
    DictExpr,
    DictionaryComprehension,
    Expression,
    ListComprehension,
    ListExpr,
    NameExpr,
    OpExpr,
    Var,
)
from mypy.types import Type, UnionType

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model.assignments.index import Assignment
from measurand._plugin.model.numbers import bundles, data, tracing
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import statements, syntax
from measurand._plugin.model.types import values
from measurand._plugin.model.types.containers import numbers_in, type_arguments
from measurand._plugin.reporting import report
from measurand._rules import arithmetic
from measurand._rules.numbers.pending import RADIAN
from measurand._rules.operands import LOST, RADIANS, Form, Operand
from measurand._rules.problems import Code, Problem


class Held(NamedTuple):
    """What reaches a use, other than zeros."""

    values: list[Operand]
    ahead: list[Assignment]  # that mypy has yet to come to, further down in a loop
    has_stores: bool


def follow(scope: Scope, variable: Var) -> None:
    """From now on, give each use of the variable the unit that it has there."""
    if variable in scope.flow.followed:
        return
    scope.flow.followed[variable] = None
    for node in scope.expressions:
        if type(node) is NameExpr and node.node is variable:
            scope.refine(node, partial(_type_at, scope, node, variable))


def units_in(scope: Scope, typ: Type | None) -> set[Unit | None]:
    """Of a number, or of the items of a list or the values of a dictionary."""
    typ = (type_arguments(typ, "typing.Mapping") or (typ,))[-1] if typ else None
    return {measure.unit for measure, _ in numbers_in(scope.codec, typ)} if typ else set()


def held_at(scope: Scope, use: NameExpr, variable: Var) -> Held:
    own = scope.flow.followed.get(variable) or variable.type
    reaching, may_predate = tracing.sources(scope, use)
    # In `way[i] = v`, the array must already have the unit that it is about to take.
    for made in scope.locals.assignments.with_stores(variable):
        if made.place and made.target is use:
            if use not in internals.get_subexpressions(made.written):  # as `out=way` is
                internals.probe(scope.api, made.written)
            reaching.append(made)
    is_given = may_predate and scope.is_parameter(variable)
    held = [Operand(unit) for unit in units_in(scope, own) if is_given]
    ahead = []
    for made in reaching:
        if not _is_checked(scope, made):
            ahead.append(made)
        elif (traced := _unless_zero(scope, made)) and made.place:
            held.append(traced)
        elif traced:
            units = units_in(scope, scope.flow.after.get(made) or own)
            held += (traced if unit == traced.unit else Operand(unit) for unit in units)
    return Held(held, ahead, any(made.place for made in reaching))


def _is_checked(scope: Scope, made: Assignment) -> bool:
    if made.place:
        return internals.stored_type(scope.api, made.written) is not None
    return made not in scope.flow.after or scope.flow.after[made] is not None


def _unless_zero(scope: Scope, made: Assignment) -> Operand | None:
    """What it gives, unless that fits any unit or is no number."""
    traced = None if is_zero(scope, made.value) else tracing.assigned(scope, made)
    return None if traced is None or bundles.is_zero(traced) else traced


def is_zero(scope: Scope, value: Expression) -> bool:
    """`0.0`, `math.inf`, `np.zeros(n)` or a container of zeros; or data, where that is bare."""
    match value:
        case OpExpr(op="*", left=ListExpr() as item) | DictionaryComprehension(value=item):
            return is_zero(scope, item)
        case ListComprehension():
            return is_zero(scope, value.generator.left_expr)
        case ListExpr(items=[_, *_]):
            return all(is_zero(scope, item) for item in value.items)
        case DictExpr(items=[_, *_]):
            return all(is_zero(scope, item) for _, item in value.items)
    is_bare = scope.module.bare_literals and data.is_bare(scope, value)
    return is_bare or syntax.form_of_plain(value) is Form.ZERO


def _type_at(scope: Scope, use: NameExpr, variable: Var, typ: Type) -> Type:
    """`typ` is the type that mypy has there, after its own narrowing."""
    typed = units_in(scope, typ)
    if not typed or values.is_any(typ) or internals.is_provisional(scope.api):
        return typ
    held = held_at(scope, use, variable)
    if held.values:
        units = _common_units(scope, use, variable, held)
    else:
        units = [_foreseen_unit(scope, use, variable, held.ahead)]
    if set(units) == typed:
        return typ
    if held.values:
        open_to_others(scope, variable, units[0] if len(units) == 1 else None)
    return UnionType.make_union([values.attach(scope.codec, unit, typ) for unit in units])


def open_to_others(scope: Scope, variable: Var, unit: Unit | None) -> None:
    """Functions and other modules see only a global's type, so give that its one unit, if any."""
    if scope.function or not variable.type:
        return
    if not scope.flow.followed[variable]:
        scope.flow.followed[variable] = variable.type
    is_only = units_in(scope, variable.type) in ({unit}, {ONE})
    variable.type = values.attach(scope.codec, unit if is_only else None, variable.type)


def _common_units(scope: Scope, use: NameExpr, variable: Var, held: Held) -> list[Unit | None]:
    """The one unit that they all have. Only where mypy allows redefinition may there be several."""
    if not any(value.is_quantity or value.known == LOST for value in held.values):
        is_plain = all(value.unit == ONE for value in held.values)
        return [ONE if is_plain or not scope.outlook.touches_units else None]
    if any(value.own.unit is None for value in held.values):
        return [None]
    joined, *others = (value.own for value in held.values)
    for value in others:
        try:
            unit = arithmetic.common("", joined, value)
        except Problem:
            assert joined.unit and value.unit
            if held.has_stores:  # metres beside feet are refused at the store
                return [joined.unit if joined.unit.dimension == value.unit.dimension else None]
            if internals.may_be_redefined(scope.api, variable):
                return list(dict.fromkeys(value.unit for value in held.values))
            _report_disagreement(scope, use, joined, value)
            return [None]
        joined = joined if unit == joined.unit else value._replace(unit=unit)
    return [joined.unit]


def _report_disagreement(scope: Scope, use: NameExpr, first: Operand, second: Operand) -> None:
    if scope.flow.reported.setdefault(use.node, use) is use:
        units = (RADIAN if side.known == RADIANS else side.unit or ONE for side in (first, second))
        message = f'"{use.name}" is {{0:in}} on one path to here, and {{1:in}} on another'
        hint = "Give the new value another name, or change the unit on every path"
        report(scope, Problem(Code.MISMATCH, message, *units, hint=hint), use)


def _foreseen_unit(
    scope: Scope, use: NameExpr, variable: Var, ahead: list[Assignment]
) -> Unit | None:
    """The unit of a name that is still zero: that of what it is given next.

    `speeds = [v]` comes before `v += a * dt`, and mypy infers the type of the list only once.
    """
    every = scope.locals.assignments.with_stores(variable)
    has_stores = any(made.place for made in every)
    is_own = any(use in internals.get_subexpressions(made.value) for made in every)
    is_factor = getattr(scope.parents.get(use), "op", "") in ("*", "/", "**")
    if is_own and not is_factor and not has_stores:  # in `total += x`, a plain zero will do
        return ONE
    if ahead and scope.outlook.touches_units:
        internals.repeat_loops(scope.api, variable)
    later = [made for made in every if statements.start(made.target) > statements.start(use)]
    coming = [value for made in ahead or later if (value := _unless_zero(scope, made))]
    scope.traces.clear()  # they were made without the types that mypy will find
    units = list(dict.fromkeys(_as_typed(scope, value) for value in coming))
    quantities = [unit for unit in units if unit and unit != ONE]
    if quantities and (len(units) == 1 or not has_stores):
        return quantities[0]
    is_plain = set(units) <= {ONE} or not (quantities or scope.outlook.touches_units)
    return ONE if is_plain else None


def _as_typed(scope: Scope, value: Operand) -> Unit | None:
    """`feet * 0.3048` will be typed as metres."""
    if not value.unit or not value.is_quantity:
        return value.unit
    return scope.codec.factors.convert(value.unit, value.pending.parts, value.pending.numbers).unit
