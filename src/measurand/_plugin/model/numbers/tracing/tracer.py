"""Walks back through an expression, once for each node, and hands each kind to its own file."""

from collections.abc import Iterable, Sequence

from mypy.nodes import (
    AssignmentExpr,
    AwaitExpr,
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
    StrExpr,
    TupleExpr,
    UnaryExpr,
    YieldFromExpr,
)
from mypy.types import (
    AnyType,
    CallableType,
    Instance,
    ProperType,
    TupleType,
    Type,
    TypedDictType,
    get_proper_type,
    has_type_vars,
)

from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.model.assignments.index import Part, Path
from measurand._plugin.model.codec import Measure
from measurand._plugin.model.numbers import bundles, data, literals
from measurand._plugin.model.numbers.tracing import calls, operations, references
from measurand._plugin.model.numbers.tracing.operands import (
    NO_NUMBER,
    UNFOLLOWED,
    ZERO,
    agreed,
    as_item,
    form_of_literal,
    in_unit_of_type,
    of_constant,
)
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import declarations, definitions, syntax
from measurand._plugin.model.types import marks, records
from measurand._plugin.model.types.containers import numbers_in, type_arguments
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._plugin.model.types.traversal import parts_of, walk
from measurand._rules import libraries
from measurand._rules.numbers import constants
from measurand._rules.numbers.pending import OUT_OF_SIGHT, UNTRACED, VARIABLE, Pending
from measurand._rules.operands import LOST, PLAIN, RADIANS, UNKNOWN, Bundle, Form, Operand

_MAX_DEPTH = 400
_MAX_NESTING = 4  # a recursive type has no end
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
            return Operand(None, pending=OUT_OF_SIGHT)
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
        if type(expression) is NameExpr:
            is_flowing = expression.node in self.scope.flow.followed
            return None if is_flowing else declarations.declared_type(expression)
        declared = declarations.declared_type(expression)
        return None if declared and has_type_vars(declared) else declared

    def _within_type(self, expression: Expression, typ: Type | None) -> Operand | None:
        if typ is None or type(typ) is AnyType:
            return self.computed(expression)
        measures = self._measures(typ)
        if len({measure.unit for measure in measures}) == 1:
            return self._in_one_unit(expression, typ, measures[0])
        parts = [part for part in walk(typ) if isinstance(part, ProperType)]
        if any(map(self._has_numbers, parts)):
            traced = self.computed(expression)
            return bundles.holding([traced]) if traced and traced.unit else traced
        proper = get_proper_type(typ)
        return UNKNOWN if type(proper) is Instance and proper == self.scope.codec.object else None

    def _has_numbers(self, part: ProperType) -> bool:
        is_of_units = type(part) is Instance and definitions.takes_units(part.type)
        return bool(is_of_units or self.scope.codec.measure(part) or records.fields(part))

    def _in_one_unit(self, expression: Expression, typ: Type, measure: Measure) -> Operand | None:
        traced, is_number = self.computed(expression), bool(self.scope.codec.measures(typ))
        if traced is None and not is_number:
            return None  # an empty list
        typed = in_unit_of_type(expression, traced or PLAIN, measure)
        if not traced or not traced.bundle or is_number:
            return typed._replace(bundle=None)
        has_order = traced.bundle.fields or bundles.ordered(traced)
        return typed._replace(bundle=traced.bundle if has_order else None)

    def _measures(self, typ: Type) -> list[Measure]:
        codec = self.scope.codec
        if type(typ) is Instance and (scalar := codec.measure(typ)):
            return [scalar]
        if type(typ) is Instance and typ.type.has_base("typing.Mapping"):
            return []  # its keys and its values are told apart by their types
        return [measure for measure, _ in numbers_in(codec, typ)]

    def computed(self, node: Expression) -> Operand | None:
        """The operand that its parts give, whatever its own type says."""
        if self.scope.module.bare_literals and self._is_column(node):
            return Operand(None, known=LOST, pending=UNTRACED)
        match node:
            case IntExpr() | FloatExpr():
                number, form = constants.signed(node.value), form_of_literal(self.scope, node)
                return of_constant(number, form, is_bare=self.scope.module.bare_literals)
            case ComplexExpr():
                return of_constant(constants.written(abs(node.value)), syntax.form_of_plain(node))
            case NameExpr() | MemberExpr() | CallExpr() if syntax.form_of_plain(node) is Form.ZERO:
                return ZERO
            case NameExpr() | MemberExpr():
                return references.of_reference(self, node)
            case OpExpr(op="and" | "or"):
                return self.join([node.left, node.right])
            case OpExpr():
                return operations.of_operation(self, node)
            case CallExpr():
                return calls.of_call(self, node)
            case IndexExpr():
                return self._of_index(node)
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
        match node:
            case ConditionalExpr():
                return self.join([node.if_expr, node.else_expr])
            case ListExpr() | SetExpr():
                return self.join(node.items)
            case ListComprehension() | SetComprehension():
                return self.join([node.generator.left_expr])
            case GeneratorExpr():
                return self.join([node.left_expr])
            case TupleExpr():
                return self._of_tuple(node.items)
            case DictExpr():
                return self._of_dictionary(node.items)
            case DictionaryComprehension():
                return self._of_dictionary([(node.key, node.value)])
            case LambdaExpr():
                return bundles.holding([self.of(node.expr())])
            case AwaitExpr(expr=inner) | YieldFromExpr(expr=inner):
                return calls.passed_on(self, node, [inner])
        return UNFOLLOWED

    def _of_tuple(self, items: Sequence[Expression]) -> Operand | None:
        whole = self.join(items)
        if whole is None or syntax.has_star(items):
            return whole
        traced = tuple(as_item(self.of(item) or NO_NUMBER) for item in items)
        return whole._replace(bundle=Bundle(traced))

    def _of_dictionary(self, pairs: Sequence[tuple[Expression | None, Expression]]) -> Operand:
        held = [self.of(part) for pair in pairs for part in pair if part]
        keys = tuple(key.value for key, _ in pairs if type(key) is StrExpr)
        if not keys or len(keys) < len(pairs):
            return bundles.holding(held)
        fields = tuple(as_item(self.of(value) or NO_NUMBER) for _, value in pairs)
        return Operand(None, bundle=Bundle(fields, keys, is_ordered=False))

    def _of_index(self, node: IndexExpr) -> Operand | None:
        index = node.index
        if libraries.function(getattr(node.base, "fullname", "")):  # `np.r_[x, y]`
            return self.join(index.items if type(index) is TupleExpr else [index])
        if type(index) is StrExpr and (whole := self.of(node.base)) and whole.bundle:
            field = whole.bundle.field(index.value)
            return bundles.holding([field]) if field else whole
        step = index.value if type(index) is IntExpr else Part.SOME
        return as_item(self.part(node.base, (step,)) or UNKNOWN)

    def part(self, value: Expression, path: Path) -> Operand | None:
        """A part of the value. Only in a tuple can one be told from the others by its place."""
        whole = self.of(value)
        if not path or whole is None:
            return whole
        if type(value) is CallExpr and type(path[0]) is int and not (whole.unit or whole.bundle):
            return calls.of_call(self, value, path[0])
        typ = self.type_of(value)
        for step in path:
            bundle, proper = bundles.ordered(whole), get_proper_type(typ)
            is_tuple = isinstance(proper, TupleType) if typ else bundle and not bundle.kind
            typ = _type_of_part(proper, step)
            if bundle and is_tuple and type(step) is int:
                whole = bundle.at(step)
            elif bundle and is_tuple:
                whole = agreed(bundle.items, are_apart=step is Part.SOME) or UNKNOWN
        return whole

    def join(self, expressions: Iterable[Expression]) -> Operand | None:
        return agreed([self.of(expression) for expression in expressions])

    def declared(self, node: Expression, receiver: Type | None = None) -> Operand:
        """The operand by its declaration alone. `receiver` is the type before the dot."""
        typ = declarations.declared_type(node, receiver)
        if marked := _MARKED.get(marks.mark_of(typ) or ""):
            return marked
        if isinstance(node, (NameExpr, MemberExpr)) and literals.names_pi(node.name):
            return Operand(None, pending=Pending(spare=(constants.TAU,)).times(VARIABLE))
        return self.of_type(typ) if typ else UNKNOWN

    def of_type(self, typ: Type, depth: int = 0) -> Operand:
        """What a declared type states: a unit, that a float is in radians, or several of those."""
        if marked := _MARKED.get(marks.mark_of(typ) or ""):
            return marked
        has_mark = marks.has_mark(typ)
        units = {measure.unit for measure in self._measures(typ)}
        if len(units) == 1 and not has_mark:
            return Operand(units.pop()) if units != {ONE} else UNKNOWN
        if depth > _MAX_NESTING or not (has_mark or mentions_quantity(typ)):
            return UNKNOWN
        proper = get_proper_type(typ)
        parts = [proper.ret_type] if isinstance(proper, CallableType) else parts_of(proper)
        items = tuple(self.of_type(part, depth + 1) for part in parts)
        if isinstance(proper, TupleType):
            return Operand(None, bundle=Bundle(items[: len(proper.items)]))
        if isinstance(proper, TypedDictType):
            return Operand(None, bundle=Bundle(items, tuple(proper.items), is_ordered=False))
        numeric = (item for item, part in zip(items, parts, strict=True) if self._is_numeric(part))
        return bundles.holding(numeric)

    def _is_numeric(self, typ: Type) -> bool:
        return marks.states_unit(typ) or any(measure.unit for measure in self._measures(typ))


def _type_of_part(whole: ProperType | None, step: int | Part) -> Type | None:
    if isinstance(whole, TupleType):
        items = whole.items[step:] if type(step) is int else whole.items
        return items[0] if items else None
    return next(iter(type_arguments(whole, "typing.Iterable")), whole) if whole else None


def _negated(operand: Operand | None) -> Operand | None:
    if operand and operand.number:
        return operand._replace(number=operand.number.negated)
    return operand


def _makes_bundle(node: Expression) -> bool:
    callee = node.callee if type(node) is CallExpr else None
    entry = libraries.function(callee.fullname) if isinstance(callee, RefExpr) else None
    return entry is not None and bool(entry.rule.outcome.result.items)
