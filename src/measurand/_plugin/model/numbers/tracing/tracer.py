"""Walks back through an expression, once for each node, and hands each kind to its own file."""

from collections.abc import Iterable, Sequence

from mypy.nodes import (
    AssignmentExpr,
    CallExpr,
    ComparisonExpr,
    ComplexExpr,
    ConditionalExpr,
    DictExpr,
    DictionaryComprehension,
    Expression,
    FloatExpr,
    GeneratorExpr,
    IndexExpr,
    IntExpr,
    LambdaExpr,
    ListComprehension,
    ListExpr,
    MemberExpr,
    NameExpr,
    OpExpr,
    RefExpr,
    SetComprehension,
    SetExpr,
    StarExpr,
    TupleExpr,
    UnaryExpr,
)
from mypy.types import AnyType, Instance, TupleType, Type, get_proper_type

from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.model.codec import Measure
from measurand._plugin.model.numbers import data, literals
from measurand._plugin.model.numbers.tracing import calls, operations, references
from measurand._plugin.model.numbers.tracing.operands import (
    UNFOLLOWED,
    agreed,
    as_item,
    form_of_literal,
    in_unit_of_type,
    loosely,
    of_constant,
)
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import declarations, syntax
from measurand._plugin.model.types import marks, records
from measurand._plugin.model.types.containers import numbers_in
from measurand._plugin.model.types.predicates import is_quantity, mentions_quantity
from measurand._rules import libraries
from measurand._rules.numbers import constants
from measurand._rules.numbers.pending import UNTRACED, VARIABLE, Pending
from measurand._rules.operands import LOST, PLAIN, RADIANS, UNKNOWN, Operand

_MAX_DEPTH = 400
_MARKED = {marks.RADIANS: Operand(ONE, known=RADIANS), marks.PLAIN: PLAIN}


class Tracer:
    """Each method gives None for a value that has no numbers in it, or that is being traced.

    So in a loop, what depends on itself is judged by its other sources.
    """

    def __init__(self, scope: Scope, *, is_local: bool = True, depth: int = 0) -> None:
        self.scope = scope
        # Whether mypy has checked code elsewhere depends on the run, so only declarations count.
        self._is_local = is_local
        self.locals = scope.locals if is_local else scope.module.locals
        self._depth = depth

    def by_declarations(self) -> "Tracer":
        """A tracer for code outside the current function."""
        return Tracer(self.scope, is_local=False, depth=self._depth)

    def of(self, expression: Expression) -> Operand | None:
        """The operand that an expression is, in the unit that its type has."""
        if type(expression) in (IntExpr, FloatExpr, ComplexExpr):
            return self.computed(expression)
        typ = self.type_of(expression)
        key, memo = (expression, self._is_local), self.scope.traces
        if (entry := memo.get(key)) and entry[0] is typ:
            return entry[1]
        if self._depth > _MAX_DEPTH:
            return UNFOLLOWED
        memo[key] = (typ, None)
        self._depth += 1
        traced = self._within_type(expression, typ)
        self._depth -= 1
        memo[key] = (typ, traced)
        return traced

    def type_of(self, expression: Expression) -> Type | None:
        stored = internals.stored_type(self.scope.api, expression) if self._is_local else None
        if stored or _makes_bundle(expression):  # whose declared type has no units
            return stored
        return declarations.declared_type(expression)

    def _within_type(self, expression: Expression, typ: Type | None) -> Operand | None:
        if typ is None or type(typ) is AnyType:
            return self.computed(expression)
        measures = self._measures(typ)
        if len({measure.unit for measure in measures}) == 1:
            return self._in_one_unit(expression, typ, measures[0])
        if mentions_quantity(typ):  # a dataclass, or a tuple of several units
            return loosely([self.computed(expression)])
        if records.is_within(typ):
            made = self.computed(expression)
            return made if made and made.bundle else None
        proper = get_proper_type(typ)
        is_vague = type(proper) is Instance and proper.type.fullname == "builtins.object"
        return UNKNOWN if measures or is_vague else None

    def _in_one_unit(self, expression: Expression, typ: Type, measure: Measure) -> Operand:
        traced = self.computed(expression) or PLAIN
        typed = in_unit_of_type(expression, traced, measure)
        is_whole_bundle = traced.bundle and not is_quantity(typ)
        return typed._replace(bundle=traced.bundle) if is_whole_bundle else typed

    def _measures(self, typ: Type) -> list[Measure]:
        codec = self.scope.codec
        if type(typ) is Instance and (scalar := codec.measure(typ)):
            return [scalar]
        if type(typ) is Instance and typ.args and typ.type.has_base("typing.Mapping"):
            if mentions_quantity(typ.args[0]):
                return []  # its keys and its values may differ in what is pending
            typ = typ.args[-1] if mentions_quantity(typ) else typ
        return [measure for measure, _ in numbers_in(codec, typ)]

    def computed(self, node: Expression) -> Operand | None:
        """The operand that its parts give, whatever its own type says."""
        if self.scope.module.bare_literals and self._is_column(node):
            return Operand(None, known=LOST, pending=UNTRACED)
        match node:
            case IntExpr() | FloatExpr():
                return of_constant(constants.signed(node.value), form_of_literal(self.scope, node))
            case ComplexExpr():
                return of_constant(constants.written(abs(node.value)), syntax.form_of_plain(node))
            case NameExpr() | MemberExpr():
                return references.of_reference(self, node)
            case OpExpr(op="and" | "or"):
                return self.join([node.left, node.right])
            case OpExpr():
                return operations.of_operation(self, node)
            case CallExpr():
                return calls.of_call(self, node)
            case IndexExpr():
                index = node.index.value if type(node.index) is IntExpr else None
                return as_item(self.item(node.base, index) or UNKNOWN)
            case ComparisonExpr() | UnaryExpr(op="not"):
                return PLAIN
            case UnaryExpr(op="-"):
                return _negated(self.of(node.expr))
            case UnaryExpr(expr=inner) | StarExpr(expr=inner) | AssignmentExpr(value=inner):
                return self.of(inner)
        return self._of_contents(node)

    def _is_column(self, node: Expression) -> bool:
        table = data.table_of(node)
        return table is not None and data.is_table(self.type_of(table))

    def _of_contents(self, node: Expression) -> Operand | None:
        contents = _contents(node)
        traced = UNFOLLOWED if contents is None else self.join(contents)
        if isinstance(node, (DictExpr, DictionaryComprehension, LambdaExpr)):
            # A dictionary of plain numbers is mostly a record, which gets other things later.
            return traced if traced and traced.is_quantity else UNFOLLOWED
        return traced

    def item(self, whole: Expression, index: int | None) -> Operand | None:
        """The item at this index, or any item for None.

        Only a display, or a function of the tables, gives a tuple whose items are told apart.
        """
        if index is None:
            return self.of(whole)
        items = self._written_items(whole)
        if index < len(items):
            return self.of(items[index])
        container = self.of(whole)
        if container is None:
            return None
        if container.bundle and self._is_tuple(whole):
            item = container.bundle.at(index)
            return item if item.is_quantity else UNKNOWN
        if container.unit is None and type(whole) is CallExpr:
            return calls.of_call(self, whole, index)
        return container

    def _written_items(self, whole: Expression) -> list[Expression]:
        """The items of `(a, b)`, or of a name that was given that."""
        written = self.locals.only_value_of(whole) if type(whole) is NameExpr else whole
        if type(written) is TupleExpr and not syntax.has_star(written.items):
            return written.items
        return []

    def _is_tuple(self, value: Expression) -> bool:
        typ = self.type_of(value)
        return isinstance(get_proper_type(typ), TupleType) if typ else _makes_bundle(value)

    def join(self, expressions: Iterable[Expression]) -> Operand | None:
        return agreed([self.of(expression) for expression in expressions])

    def declared(self, node: Expression) -> Operand:
        """The operand by its declaration alone."""
        typ = declarations.declared_type(node)
        if marked := _MARKED.get(marks.mark_of(typ) or ""):
            return marked
        if isinstance(node, (NameExpr, MemberExpr)) and literals.names_pi(node.name):
            return Operand(None, pending=Pending(spare=(constants.TAU,)).times(VARIABLE))
        return self.of_type(typ) if typ else UNKNOWN

    def of_type(self, typ: Type) -> Operand:
        units = {measure.unit for measure in self._measures(typ)}
        return Operand(units.pop()) if len(units) == 1 and units != {ONE} else UNKNOWN


def _negated(operand: Operand | None) -> Operand | None:
    if operand and operand.number:
        return operand._replace(number=operand.number.negated)
    return operand


def _makes_bundle(node: Expression) -> bool:
    callee = node.callee if type(node) is CallExpr else None
    entry = libraries.function(callee.fullname) if isinstance(callee, RefExpr) else None
    return entry is not None and bool(entry.rule.outcome.result.items)


def _contents(node: Expression) -> Sequence[Expression] | None:
    """The expressions that give a container its items, or a choice its value."""
    match node:
        case ConditionalExpr():
            return [node.if_expr, node.else_expr]
        case ListExpr() | TupleExpr() | SetExpr():
            return node.items
        case DictExpr():
            return [value for _, value in node.items]
        case ListComprehension() | SetComprehension():
            return [node.generator.left_expr]
        case GeneratorExpr():
            return [node.left_expr]
        case DictionaryComprehension():
            return [node.value]
        case LambdaExpr():
            return [node.expr()]
    return None
