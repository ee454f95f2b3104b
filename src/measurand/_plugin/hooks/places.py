"""A value in a place whose unit is declared: an argument, an assignment, a default or a result.

There a zero fits, a literal takes the unit, a float shows its known unit, and a round factor
converts. The plugin only gives the value the type that it has there; mypy then checks it as usual.
"""

from collections.abc import Callable, Iterator
from functools import partial

from mypy.nodes import (
    Argument,
    AssignmentStmt,
    CallExpr,
    ConditionalExpr,
    DictExpr,
    Expression,
    FloatExpr,
    FuncDef,
    IntExpr,
    ListComprehension,
    ListExpr,
    MemberExpr,
    NameExpr,
    OpExpr,
    RefExpr,
    ReturnStmt,
    SetExpr,
    StarExpr,
    StrExpr,
    TempNode,
    TupleExpr,
    UnaryExpr,
    Var,
    YieldExpr,
)
from mypy.types import (
    CallableType,
    Instance,
    PartialType,
    TupleType,
    Type,
    TypedDictType,
    TypeVarType,
)

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model import declarations, facts, marks, names, numerals, syntax, values
from measurand._plugin.model.codec import Measure, any_type
from measurand._plugin.model.containers import numbers_in
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.traversal import members, walk
from measurand._plugin.reporting import report
from measurand._rules import arithmetic, factors
from measurand._rules.operands import DEGREES, LOST, RADIANS, Form, Operand
from measurand._rules.problems import Problem

# Calls that stand for a value of the declared type, and the arguments that give it.
_FIELDS = ("dataclasses.field", "attr.field", "attrs.field", "attr.ib", "pydantic.fields.Field")
_DEFAULTS = (None, "default")
_FACTORIES = ("default_factory", "factory")
_ARRAYS = ("array", "asarray", "full", "linspace", "arange", "ones")
_ZERO_MAKERS = ("builtins.float", "builtins.int")


def watch_assignment(scope: Scope, statement: AssignmentStmt) -> None:
    target, value = statement.lvalues[-1], statement.rvalue
    if type(value) is TempNode:
        return
    if statement.type is not None and marks.states_unit(statement.type):
        expect(scope, value, statement.type, is_declaration=True)
    elif statement.is_final_def:
        _watch_constant(scope, target, value)
    elif type(target) is MemberExpr and not target.node:
        if not target.is_inferred_def:
            scope.intercept(target.expr, partial(_owner, scope, target, value))
    elif isinstance(target, RefExpr) and type(target.node) is Var and not target.is_inferred_def:
        variable = target.node
        can_widen = internals.may_be_redefined(scope.api, variable)
        if variable.type and names.mentions_quantity(variable.type) and not can_widen:
            expect(scope, value, variable.type)
        elif _is_simple_number(value):  # its type may be inferred by then
            scope.intercept(value, partial(_reassigned, scope, variable, value))


def _is_simple_number(value: Expression) -> bool:
    """One whose type mypy gives whatever the context."""
    number = value.expr if type(value) is UnaryExpr else value
    is_special = isinstance(number, RefExpr) and syntax.form_of_plain(number) is Form.ZERO
    return is_special or type(number) is IntExpr or type(number) is FloatExpr


def _reassigned(scope: Scope, variable: Var, value: Expression) -> Type:
    declared = None if isinstance(variable.type, PartialType) else variable.type
    if declared and names.mentions_quantity(declared):
        return _placed(scope, value, declared, False)
    return scope.interceptor.evaluate_placed(value, declared)


def _owner(scope: Scope, target: MemberExpr, value: Expression) -> Type:
    owner = scope.interceptor.evaluate(target.expr)
    node = declarations.node_of(target, owner)
    typ = getattr(node, "type", None)
    if (
        typ
        and not isinstance(typ, PartialType)
        and (marks.states_unit(typ) or names.mentions_quantity(owner))
    ):
        with internals.silenced(scope.api):
            declared = internals.check(scope.api, values.member(owner, target.name, target))
        if (
            marks.states_unit(declared) and not getattr(node, "is_inferred", False)
        ) or names.mentions_quantity(declared):
            expect(scope, value, declared)
    return owner


def _watch_constant(scope: Scope, target: Expression, value: Expression) -> None:
    """Keep the value of `DEGREE: Final = math.pi / 180`, which mypy does not work out."""
    variable = target.node if type(target) is NameExpr else None
    constant = numerals.value_of(value) if type(variable) is Var else None
    if constant is None or type(variable) is not Var:
        return
    if type(variable.type) is Instance:
        if type(value) is OpExpr and variable.type.type.fullname == "builtins.float":
            variable.type = marks.with_constant(scope.codec, variable.type, constant)
        return

    def noted() -> Type:
        typ = scope.interceptor.evaluate(value)
        is_number = type(typ) is Instance and values.rank(typ) is not None
        return marks.with_constant(scope.codec, typ, constant) if is_number else typ  # type: ignore[arg-type]

    scope.intercept(value, noted)


def watch_default(scope: Scope, function: FuncDef, argument: Argument) -> None:
    value, position = argument.initializer, function.arguments.index(argument)

    def declared() -> Type | None:  # looked up late, since the daemon may analyse it again
        signature = function.type
        return signature.arg_types[position] if isinstance(signature, CallableType) else None

    if value and (typ := declared()) and marks.states_unit(typ):
        _expect_later(scope, value, lambda: declared() or any_type(), True)


def watch_return(scope: Scope, statement: ReturnStmt) -> None:
    if statement.expr and _returns_units(scope, statement.line):
        _expect_later(scope, statement.expr, partial(internals.return_type, scope.api), True)


def watch_yield(scope: Scope, node: YieldExpr) -> None:
    if node.expr and _returns_units(scope, node.line):
        _expect_later(scope, node.expr, partial(internals.yield_type, scope.api), True)


def _returns_units(scope: Scope, line: int) -> bool:
    function = scope.innermost_function(line)
    signature = function.type if function else None
    return type(signature) is CallableType and marks.states_unit(signature.ret_type)


def watch_zeros(scope: Scope, node: ListExpr | SetExpr | ConditionalExpr | OpExpr) -> None:
    """In `[0.0, x]` and `x if c else 0.0`, a zero has the unit of the values beside it."""
    items = list(_alternatives(node)) if isinstance(node, (ConditionalExpr, OpExpr)) else node.items
    others = [item for item in items if type(item) not in syntax.NEVER_QUANTITIES]
    for item in items if others else ():
        if _is_simple_number(item) and (scope.has_bare_literals(item) or _is_zero(item)):
            beside = [other for other in others if not _is_simple_number(other)]
            is_branch = isinstance(node, (ConditionalExpr, OpExpr))
            if beside and item not in scope.interceptor:
                scope.intercept(item, partial(_beside, scope, item, beside[0], is_branch))


def _is_zero(expression: Expression) -> bool:
    return syntax.form_of_plain(expression) is Form.ZERO


def _beside(scope: Scope, zero: Expression, other: Expression, is_branch: bool) -> Type:
    # A branch is narrowed by its condition, so only mypy can check it. It does so twice over.
    typ = internals.stored_type(scope.api, other)
    if typ is None and not is_branch and type(other) is not StarExpr:
        typ = internals.probe(scope.api, other)
    own = scope.interceptor.evaluate(zero)
    measures = scope.codec.measures(typ) if typ and names.mentions_quantity(typ) else []
    if len(measures) != 1 or not measures[0].unit:
        return own
    return _stored(scope, zero, values.attach(scope.codec, measures[0].unit, own))


def _alternatives(node: ConditionalExpr | OpExpr) -> tuple[Expression, Expression]:
    return (node.left, node.right) if isinstance(node, OpExpr) else (node.if_expr, node.else_expr)


def expect(
    scope: Scope, value: Expression, declared: Type, *, is_declaration: bool = False
) -> None:
    """`is_declaration` is true where any literal takes the unit, and not only a zero."""
    _expect_later(scope, value, lambda: declared, is_declaration)


def _expect_later(
    scope: Scope, value: Expression, declared: Callable[[], Type], is_declaration: bool
) -> None:
    scope.intercept(value, lambda: _placed(scope, value, declared(), is_declaration))


def _placed(scope: Scope, value: Expression, declared: Type, is_declaration: bool) -> Type:
    parts = list(_parts(scope, value, declared))
    for part, typ in parts:
        if marks.states_unit(typ):
            expect(scope, part, typ, is_declaration=is_declaration)
    is_open = any(type(part) is TypeVarType and part.id.meta_level for part in walk(declared))
    typ = scope.interceptor.evaluate_placed(value, None if is_open else declared)
    if parts or internals.is_provisional(scope.api):
        return typ
    placed = retyped(scope, value, typ, declared, is_declaration=is_declaration, is_certain=True)
    return typ if placed is typ else _stored(scope, value, placed)


def _stored(scope: Scope, value: Expression, typ: Type) -> Type:
    internals.store_type(scope.api, value, typ)
    return typ


def _parts(scope: Scope, value: Expression, declared: Type) -> Iterator[tuple[Expression, Type]]:
    """The expressions within this one that have a declared type of their own."""
    if type(value) is ConditionalExpr or (type(value) is OpExpr and value.op == "or"):
        branches = list(_alternatives(value))
        yield from ((part, declared) for part in branches[type(value) is OpExpr :])
    elif type(value) is OpExpr and value.op == "*" and type(value.left) is ListExpr:
        yield from _parts(scope, value.left, declared)
    elif type(value) is CallExpr:
        yield from _parts_of_call(scope, value, declared)
    elif isinstance(value, (ListExpr, SetExpr, TupleExpr, ListComprehension, DictExpr)):
        for container in members(declared):
            if found := list(_items(scope, value, container)):
                yield from found
                return


def _items(scope: Scope, display: Expression, container: Type) -> Iterator[tuple[Expression, Type]]:
    if type(display) is DictExpr:
        pairs = [(key, value) for key, value in display.items if key]
        if isinstance(container, TypedDictType):
            for key, value in pairs:
                if type(key) is StrExpr and key.value in container.items:
                    yield value, container.items[key.value]
        elif arguments := _arguments(container, "typing.Mapping"):
            yield from (part for pair in pairs for part in zip(pair, arguments, strict=True))
        return
    is_comprehension = type(display) is ListComprehension
    items = [display.generator.left_expr] if is_comprehension else display.items  # type: ignore[attr-defined]
    if isinstance(container, TupleType):
        if type(display) is TupleExpr and len(items) == len(container.items):
            yield from zip(items, container.items, strict=True)
    elif arguments := _arguments(container, "typing.Iterable"):
        yield from ((item, arguments[0]) for item in items if type(item) is not StarExpr)


def _arguments(container: Type, base: str) -> tuple[Type, ...]:
    if not isinstance(container, Instance):
        return ()
    found = (info for info in container.type.mro if info.fullname == base)
    return next((internals.map_instance_to_supertype(container, info).args for info in found), ())


def _parts_of_call(
    scope: Scope, call: CallExpr, declared: Type
) -> Iterator[tuple[Expression, Type]]:
    name = call.callee.fullname if isinstance(call.callee, RefExpr) else ""
    if name not in _FIELDS and name != "collections.defaultdict":
        return
    made = declared
    if name not in _FIELDS:
        made = next(
            (a[1] for m in members(declared) if (a := _arguments(m, "typing.Mapping"))), made
        )
    for value, keyword in zip(call.args, call.arg_names, strict=True):
        if isinstance(value, RefExpr) and value.fullname in _ZERO_MAKERS:
            if keyword in _FACTORIES or name not in _FIELDS:
                function = scope.codec.instance("builtins.function")
                scope.intercept(value, CallableType([], [], [], made, function))
        elif keyword in _DEFAULTS and name in _FIELDS:
            yield value, declared


def retyped(
    scope: Scope,
    value: Expression,
    typ: Type,
    declared: Type,
    *,
    is_declaration: bool = False,
    is_certain: bool = False,
) -> Type:
    """The type that a value has there. A context that mypy passes down may be a mere guess."""
    codec = scope.codec
    given, wanted = codec.measures(typ), codec.measures(declared)
    if not given and any(one.is_quantity and values.is_any(one.value) for one in wanted):
        return _as_one_value(scope, value, typ, is_declaration)
    if not wanted or len(given) != len(members(typ)) or len({one.unit for one in given}) != 1:
        return typ
    mark = marks.mark_of(declared)
    if mark and is_certain and len(wanted) == len([m for m in wanted if not m.is_quantity]):
        return _in_plain_place(scope, value, typ, given[0], wanted[0], mark)
    if any(one.unit is None for one in wanted) or (given[0].is_quantity and not given[0].unit):
        return typ
    if any(given[0].unit and one.unit and given[0].unit.fits(one.unit) for one in wanted):
        return typ
    operand = facts.operand(scope, value, given[0])
    if not given[0].is_quantity:
        if not all(one.is_quantity for one in wanted):
            return typ
        if operand.known == LOST or (scope.is_fit(value) and _is_computed(scope, value)):
            return typ if values.is_any(typ) else values.attach(codec, None, typ)
        if is_declaration and _is_written_out(value):
            operand = operand._replace(form=Form.BARE)
            _check_label(scope, value, operand, wanted[0].unit)
        operand = operand.own
    if operand.unit is None:
        return typ
    for target in wanted:
        if target.unit and arithmetic.reaches(operand, target.unit):
            is_adopted = operand.fits_any_unit and internals.is_subtype(typ, target.value)
            number = target.value if is_adopted and not values.is_any(target.value) else typ
            return values.attach(
                codec, target.unit, values.opened(number, []) if not is_adopted else number
            )
    if values.is_any(typ) and is_certain:
        return values.attach(codec, operand.unit, codec.instance("builtins.float"))
    return values.attach(codec, operand.unit, typ) if operand.is_quantity and is_certain else typ


def _as_one_value(scope: Scope, value: Expression, typ: Type, is_declaration: bool) -> Type:
    """`Quantity[U, Any]` takes a list or a tuple of quantities too."""
    is_bare = is_declaration or scope.has_bare_literals(value)
    parts = [typ]
    if is_bare and type(value) is TupleExpr and type(typ) is TupleType:  # `(190, RATED)`
        pairs = zip(typ.items, value.items, strict=False)
        parts = [part for part, item in pairs if not _is_written_out(item)]
    units = {measure.unit for part in parts for measure, _ in numbers_in(scope.codec, part)}
    if is_bare and _is_written_out(value):
        return values.attach(scope.codec, None, any_type())
    is_one = len(units) == 1 and units != {ONE}
    return values.attach(scope.codec, units.pop(), any_type()) if is_one else typ


def _in_plain_place(
    scope: Scope, value: Expression, typ: Type, given: Measure, wanted: Measure, mark: str
) -> Type:
    """Radians, or a ratio of any value type, which mypy would let degrees or metres into."""
    operand = facts.operand(scope, value, given)
    operand = operand.own if mark == marks.RADIANS and operand.known == DEGREES else operand
    if not operand.is_quantity:
        return typ
    place = Operand(ONE, known=RADIANS if mark == marks.RADIANS else None)
    if arithmetic.reaches(operand, ONE):
        return values.attach(scope.codec, ONE, typ)
    if not values.is_any(wanted.value):
        return values.attach(scope.codec, operand.unit, typ)
    what = "radians" if place.known else "a plain number"
    try:
        arithmetic.require_unit(f"Expected {what}, not {{0}}", operand, ONE, or_plain=False)
    except Problem as problem:
        report(scope, problem, value, (value,))
    return typ


def _is_written_out(value: Expression) -> bool:
    """A constant expression of literals, or an array made from those."""
    if isinstance(value, (ListExpr, TupleExpr)):
        return all(map(_is_written_out, value.items))
    if type(value) is CallExpr and isinstance(value.callee, RefExpr):
        module, _, name = value.callee.fullname.rpartition(".")
        if module.partition(".")[0] == "numpy" and name in _ARRAYS:
            numbers = [arg for arg, key in zip(value.args, value.arg_names, strict=True) if not key]
            sized = {"full": numbers[1:2], "linspace": numbers[:2], "ones": [], "arange": numbers}
            return name != "ones" and all(map(_is_written_out, sized.get(name, numbers[:1])))
    return numerals.is_literal(value)


def _is_computed(scope: Scope, value: Expression) -> bool:
    """Whether it comes from arithmetic or a call, at once or through a local variable."""
    if type(value) is NameExpr and type(value.node) is Var:
        return bool(scope.assignments.of(value.node))
    return isinstance(value, (OpExpr, UnaryExpr, CallExpr))


def _check_label(scope: Scope, value: Expression, operand: Operand, unit: Unit | None) -> None:
    try:
        if unit and unit.scale.pi_exponent != 1:  # a small angle is no factor
            factors.check_label(operand.factors, unit)
    except Problem as problem:
        report(scope, problem, value)
