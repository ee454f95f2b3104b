"""The operand that an expression is: its unit, its pending number, and what else is known of it.

The type decides the unit wherever it gives one. The rest comes from running the rules again on how
the value was computed, back through names and calls. That is done only for a value that meets a
quantity or a stated unit, so code without units is checked exactly as it is without the plugin.

Where no unit is found, the answer is one of three. `UNKNOWN` is a value as it was declared or
given. `_UNFOLLOWED` was made in a way that cannot be followed, so it may have been converted. With
`LOST` for its known unit, it was made from a quantity, so it must not be taken for a plain number.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain

from mypy.nodes import (
    ARG_POS,
    LDEF,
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
    StrExpr,
    TupleExpr,
    UnaryExpr,
    Var,
)
from mypy.types import AnyType, Instance, TupleType, Type, get_proper_type

from measurand._algebra.unit import ONE, Unit
from measurand._plugin import internals
from measurand._plugin.model import declarations, definitions, marks, names, records, syntax, values
from measurand._plugin.model.assignments import Assignment
from measurand._plugin.model.codec import Measure, class_names
from measurand._plugin.model.containers import numbers_in
from measurand._plugin.model.numbers import bundles, data, literals
from measurand._plugin.model.scope import Scope
from measurand._rules import arithmetic, functions, libraries
from measurand._rules.binding import Argument
from measurand._rules.libraries import Entry
from measurand._rules.numbers import constants, flow
from measurand._rules.numbers.constants import Constant
from measurand._rules.numbers.pending import NOTHING, UNTRACED, VARIABLE, Pending
from measurand._rules.operands import (
    DEGREES,
    LOST,
    PLAIN,
    RADIANS,
    SIZE,
    UNKNOWN,
    Bundle,
    Form,
    Operand,
)
from measurand._rules.problems import Problem

_MAX_DEPTH = 400
# Their results hold the items of their first argument.
_PASSING_ON = frozenset(
    f"builtins.{name}" for name in ("list", "tuple", "set", "sorted", "reversed", "iter", "next")
)
_MARKED = {marks.RADIANS: Operand(ONE, known=RADIANS), marks.PLAIN: PLAIN}
_UNFOLLOWED = Operand(None, pending=UNTRACED)


def operand(scope: Scope, expression: Expression | None, measure: Measure) -> Operand:
    """A number of this type, as the rules see it."""
    if expression is None:
        return Operand(measure.unit, pending=UNTRACED)
    found = _typed(expression, as_written(scope, expression), measure)
    if measure.is_quantity:
        return found._replace(known=None, source=expression)
    if literals.is_literal(expression):
        form, text = _form_of_literal(scope, expression), literals.text_of(expression)
        return Operand(ONE, form, None, found.pending, found.number, text, expression)
    form = syntax.form_of_plain(expression)
    if form is Form.VALUE and scope.module.bare_literals and data.is_bare(expression, scope.locals):
        form = Form.BARE
    return found._replace(form=form, source=expression)


def as_written(scope: Scope, expression: Expression) -> Operand:
    """What its parts give, before any conversion of the whole."""
    return _Tracer(scope).computed(expression) or UNKNOWN


def derive(scope: Scope, expression: Expression) -> Operand:
    """The numbers in a value that mypy has checked, which may be a container of them."""
    return _Tracer(scope).of(expression) or UNKNOWN


def assigned(scope: Scope, assignment: Assignment) -> Operand:
    """What a name holds after this."""
    return _Tracer(scope).assigned(assignment) or UNKNOWN


def bundle_of(scope: Scope, value: Expression, *, is_called: bool) -> Bundle | None:
    tracer = _Tracer(scope)
    return tracer.called(value) if is_called else (tracer.of(value) or UNKNOWN).bundle


def fits_name(scope: Scope, unit: Unit, variable: Var) -> bool:
    """After `km = metres / 1000` the name takes kilometres too, though its type says metres."""
    tracer = _Tracer(
        scope, is_local=bool(scope.locals.assignments.of(variable)) and not variable.info
    )
    return tracer.restated(Operand(unit), variable) is not None


def in_product(
    scope: Scope, node: OpExpr, left: Operand, right: Operand
) -> tuple[Operand, Operand]:
    """The two sides, as they count in this product.

    One that names `u.s` labels its floats by hand, whatever is known of them.
    """
    if not (left.known or right.known) or not literals.is_product(node):
        return left, right
    if not literals.names_unit(scope.whole_product(node)):
        return _midway(left, node.left, right), _midway(right, node.right, left)

    def unlabelled(own: Operand, written: Expression, other: Operand) -> Operand:
        is_label = node.op == "*" and other.form is Form.SYMBOL
        is_call = own.known == DEGREES and type(written) is CallExpr  # math.degrees(a) / u.s
        return own if own.known == LOST or (is_call and not is_label) else own._replace(known=None)

    return unlabelled(left, node.left, right), unlabelled(right, node.right, left)


def _midway(own: Operand, written: Expression, other: Operand) -> Operand:
    """In `x * (a * 180 / pi) / 90`, the degrees are only a step towards a plain number."""
    is_step = own.known == DEGREES and other.is_quantity and literals.is_product(written)
    return own._replace(pending=own.pending._replace(may_be_plain=True)) if is_step else own


def _form_of_literal(scope: Scope, literal: Expression) -> Form:
    form = syntax.form_of_plain(literal)
    return Form.BARE if form is not Form.ZERO and scope.has_bare_literals(literal) else form


def _typed(expression: Expression, found: Operand, measure: Measure) -> Operand:
    """What was found, in the unit that its type has."""
    if measure.is_quantity:
        form = syntax.form_of_quantity(expression)
        if measure.unit is None:
            return Operand(None, form, LOST, UNTRACED)
        if found.bundle:
            found = bundles.in_unit(found.bundle, measure.unit) or found
        known = found.known if found.is_difference else None
        number = found.number if found.unit in (None, measure.unit) else None
        return Operand(measure.unit, form, known, flow.in_type(found.own, measure.unit), number)
    if not found.is_quantity:
        is_whole = values.rank(measure.value) == 0 and not found.number and not found.known
        pending = UNTRACED if is_whole and found.pending in (NOTHING, VARIABLE) else found.pending
        return found._replace(unit=measure.unit or found.unit, pending=pending, doubt=None)
    if measure.unit is None:
        return found
    pending = flow.in_type(found, ONE)
    if angle := flow.as_angle(pending.spent):
        return Operand(ONE, known=angle[0], pending=pending)
    is_hidden = type(expression) is CallExpr and pending == UNTRACED  # it was given an Any
    return Operand(ONE, known=LOST if is_hidden else None, pending=pending)


def _constant(number: Constant, form: Form = Form.LITERAL) -> Operand:
    numbers = () if abs(number.value) in (0, 1) else (number.size,)
    return Operand(ONE, form, pending=Pending(numbers), number=number)


class _Tracer:
    """Each method gives None for a value that has no numbers in it, or that is being traced.

    So in a loop, what depends on itself is judged by its other sources.
    """

    def __init__(self, scope: Scope, *, is_local: bool = True, depth: int = 0) -> None:
        self._scope = scope
        # Whether mypy has checked code elsewhere depends on the run, so only declarations count.
        self._is_local = is_local
        self._names = scope.locals if is_local else scope.module.locals
        self._depth = depth

    def of(self, expression: Expression) -> Operand | None:
        if type(expression) in (IntExpr, FloatExpr, ComplexExpr):
            return self.computed(expression)
        typ = self._type(expression)
        key, memo = (expression, self._is_local), self._scope.memo
        if (entry := memo.get(key)) and entry[0] is typ:
            return entry[1]
        if self._depth > _MAX_DEPTH:
            return _UNFOLLOWED
        memo[key] = (typ, None)
        self._depth += 1
        found = self._within_type(expression, typ)
        self._depth -= 1
        memo[key] = (typ, found)
        return found

    def _type(self, expression: Expression) -> Type | None:
        stored = internals.stored_type(self._scope.api, expression) if self._is_local else None
        if stored or _makes_bundle(expression):  # whose declared type has no units
            return stored
        return declarations.declared_type(expression)

    def _within_type(self, expression: Expression, typ: Type | None) -> Operand | None:
        if typ is None or type(typ) is AnyType:
            return self.computed(expression)
        measures = self._measures(typ)
        if len({measure.unit for measure in measures}) == 1:
            found = self.computed(expression) or PLAIN
            typed = _typed(expression, found, measures[0])
            is_whole = found.bundle and not names.is_quantity(typ)
            return typed._replace(bundle=found.bundle) if is_whole else typed
        if names.mentions_quantity(typ):  # a dataclass, or a tuple of several units
            return _loosely([self.computed(expression)])
        if records.is_within(typ):
            made = self.computed(expression)
            return made if made and made.bundle else None
        proper = get_proper_type(typ)
        is_vague = type(proper) is Instance and proper.type.fullname == "builtins.object"
        return UNKNOWN if measures or is_vague else None

    def _measures(self, typ: Type) -> list[Measure]:
        codec = self._scope.codec
        if type(typ) is Instance and (own := codec.measure(typ)):
            return [own]
        if type(typ) is Instance and typ.args and typ.type.has_base("typing.Mapping"):
            if names.mentions_quantity(typ.args[0]):
                return []  # its keys and its values may differ in what is pending
            typ = typ.args[-1] if names.mentions_quantity(typ) else typ
        return [measure for measure, _ in numbers_in(codec, typ)]

    def computed(self, node: Expression) -> Operand | None:
        table = data.table_of(node) if self._scope.module.bare_literals else None
        if table and data.is_table(self._type(table)):
            return Operand(None, known=LOST, pending=UNTRACED)
        match node:
            case IntExpr() | FloatExpr():
                return _constant(constants.signed(node.value), _form_of_literal(self._scope, node))
            case ComplexExpr():
                return _constant(constants.written(abs(node.value)), syntax.form_of_plain(node))
            case NameExpr() | MemberExpr():
                return self._reference(node)
            case OpExpr(op="and" | "or"):
                return self._join([node.left, node.right])
            case OpExpr():
                return self._operation(node)
            case CallExpr():
                return self._call(node)
            case IndexExpr():
                index = node.index.value if type(node.index) is IntExpr else None
                return _as_item(self._item(node.base, index) or UNKNOWN)
            case ComparisonExpr() | UnaryExpr(op="not"):
                return PLAIN
            case UnaryExpr(op="-") if (found := self.of(node.expr)) and found.number:
                return found._replace(number=found.number.negated)
            case UnaryExpr() | StarExpr():
                return self.of(node.expr)
            case AssignmentExpr():
                return self.of(node.value)
        contents = _contents(node)
        found = _UNFOLLOWED if contents is None else self._join(contents)
        if isinstance(node, (DictExpr, DictionaryComprehension, LambdaExpr)):
            # A dictionary of plain numbers is mostly a record, which gets other things later.
            return found if found and found.is_quantity else _UNFOLLOWED
        return found

    def _item(self, whole: Expression, index: int | None) -> Operand | None:
        """Only a display, or a function of the tables, gives a tuple whose items are told apart."""
        written = self._names.only_value_of(whole) if type(whole) is NameExpr else whole
        items = written.items if type(written) is TupleExpr else []
        if index is not None and index < len(items) and StarExpr not in map(type, items):
            return self.of(items[index])
        found = self.of(whole)
        if found and found.bundle and index is not None and self._is_tuple(whole):
            return found.bundle.at(index) if found.bundle.at(index).is_quantity else UNKNOWN
        if found and found.unit is None and type(whole) is CallExpr and index is not None:
            return self._call(whole, index)
        return found

    def _is_tuple(self, value: Expression) -> bool:
        typ = self._type(value)
        return isinstance(get_proper_type(typ), TupleType) if typ else _makes_bundle(value)

    def _join(self, expressions: Iterable[Expression]) -> Operand | None:
        return _agreed([self.of(expression) for expression in expressions])

    def _operation(self, node: OpExpr) -> Operand:
        left, right = self.of(node.left), self.of(node.right)
        if left is None or right is None:
            # A value that depends on itself, or something that is no number.
            other = left or right
            if other and node.op in ("+", "-"):
                return _as_item(other)
            is_plain = other and other.unit == ONE
            return (
                Operand(ONE, known=other.known, pending=VARIABLE)
                if other and is_plain
                else _UNFOLLOWED
            )
        if node.op not in arithmetic.OPERATORS and node.op != "**":
            return PLAIN if left.unit == right.unit == ONE else _UNFOLLOWED
        left, right = in_product(self._scope, node, left, right)
        exponent = literals.exponent_of(node.right) if node.op == "**" else None
        try:
            found = arithmetic.operate(node.op, left, right, exponent)
        except Problem:
            return _UNFOLLOWED
        if literals.is_literal(node):
            number = self._scope.locals.value_of(node)
            return found._replace(form=_form_of_literal(self._scope, node), number=number)
        if literals.is_product(node) and any(map(literals.names_a_unit, (node.left, node.right))):
            return found._replace(pending=found.pending.spared())  # `HOUR = 60 * MINUTE`
        is_whole = literals.is_product(node) and self._scope.whole_product(node) is node
        if is_whole and literals.names_unit(node):
            known = RADIANS if syntax.form_of_plain(node) is Form.RADIANS else None
            known = found.known if found.is_difference or found.known == LOST else known
            return found._replace(known=known, pending=found.pending.spared())
        return found

    # Names

    def _reference(self, node: NameExpr | MemberExpr) -> Operand | None:
        if found := self._named_constant(node):
            return found
        member = node if type(node) is MemberExpr and not node.node else None
        receiver = self._type(member.expr) if member else None
        if member and (found := self._field(member, receiver) or self._attribute(member, receiver)):
            return found
        variable = declarations.node_of(node, receiver)
        is_in_scope = node.kind == LDEF or not self._scope.function
        if type(variable) is Var and type(node) is NameExpr and is_in_scope:
            return self._local(node, variable)
        if type(variable) is Var and variable.is_inferred and not syntax.is_unit_constant(node):
            return self._elsewhere(variable)
        if member and receiver and definitions.is_open(variable):
            return self._passed_on(node, [member.expr])
        found = self._declared(node)
        number = literals.of_variable(variable) if type(variable) is Var else None
        return found._replace(number=number)

    def _named_constant(self, node: NameExpr | MemberExpr) -> Operand | None:
        number = self._names.value_of(node)
        if known := libraries.constant(node.fullname):
            pending = _constant(number).pending if number and known.mark == SIZE else NOTHING
            return Operand(ONE, known=known, pending=pending, number=number)
        if not number:
            return None
        is_literal = literals.is_literal(node)
        found = _constant(number, _form_of_literal(self._scope, node) if is_literal else Form.VALUE)
        pending = found.pending._replace(is_guess=literals.may_be_rebound(node))
        is_count = literals.names_a_count(node.name)
        return found._replace(pending=pending.spared() if is_count else pending)

    def _local(self, node: NameExpr, variable: Var) -> Operand | None:
        scope = self._scope
        declared = _UNFOLLOWED if variable.is_inferred else self._declared(node)
        reaching, may_predate = self._names.reaching(node)
        is_parameter = scope.is_parameter(variable)
        if not reaching or (declared.unit == ONE and not is_parameter):
            return declared._replace(number=literals.of_variable(variable))
        found = [self._under(self.assigned(one), variable) for one in reaching]
        if may_predate and is_parameter:
            found.append(declared)
        whole = self._with_stores(_agreed(found), variable)
        return whole and whole._replace(number=literals.of_variable(variable))

    def _with_stores(self, whole: Operand | None, variable: Var) -> Operand | None:
        """What is put into a container later says nothing of a unit, but may have been scaled."""
        stores = self._names.assignments.stores(variable) if variable.is_inferred else []
        put = [
            self._under(one, variable) for one in map(self.of, stores) if one and one.unit != ONE
        ]
        inside = _agreed([whole, *put])
        if inside and (inside.is_quantity or inside.bundle):
            return inside
        return whole._replace(pending=UNTRACED) if whole and whole.is_quantity else whole

    def _under(self, value: Operand | None, variable: Var) -> Operand | None:
        return value and (self.restated(value, variable) or value)

    def restated(self, value: Operand, variable: Var) -> Operand | None:
        own = self._of_type(variable.type).unit if variable.type and value.is_quantity else None
        if own is None or value.unit is None or own.fits(value.unit):
            return None
        index = self._names.assignments
        held = chain(map(self.assigned, index.of(variable)), map(self.of, index.stores(variable)))
        found = (flow.restated(value, one) for one in held if one and one.unit == own)
        return next(filter(None, found), None)

    def _elsewhere(self, variable: Var) -> Operand:
        """An attribute or a global whose type is inferred: all that the module assigns to it."""
        tracer = _Tracer(self._scope, is_local=False, depth=self._depth)
        is_own = variable.fullname.startswith(f"{self._scope.module.tree.fullname}.")
        every = tracer._names.assignments.of(variable) if is_own else []
        whole = _agreed([tracer._under(tracer.assigned(one), variable) for one in every])
        found = (tracer._with_stores(whole, variable) if is_own else None) or _UNFOLLOWED
        found = found._replace(number=literals.of_variable(variable))
        if found.unit == ONE and not found.known:  # other code may set it to another number
            return found._replace(pending=found.pending.spared().times(VARIABLE))
        return found

    def assigned(self, assignment: Assignment) -> Operand | None:
        found = self._item(assignment.value, assignment.item) if assignment.value else _UNFOLLOWED
        if found and assignment.declared and names.mentions_quantity(assignment.declared):
            return self._of_type(assignment.declared)  # where it was judged
        return found and flow.stored(found)

    def _declared(self, node: Expression) -> Operand:
        typ = declarations.declared_type(node)
        if found := _MARKED.get(marks.mark_of(typ) or ""):
            return found
        if isinstance(node, (NameExpr, MemberExpr)) and literals.names_pi(node.name):
            return Operand(None, pending=Pending(spare=(constants.TAU,)).times(VARIABLE))
        return self._of_type(typ) if typ else UNKNOWN

    def _of_type(self, typ: Type) -> Operand:
        units = {measure.unit for measure in self._measures(typ)}
        return Operand(units.pop()) if len(units) == 1 and units != {ONE} else UNKNOWN

    # Members and calls

    def _bundle(self, value: Expression, typ: Type | None) -> Bundle | None:
        if typ and not records.fields(typ) and type(get_proper_type(typ)) is not TupleType:
            return None
        found = self.of(value)
        return found.bundle if found else None

    def _field(self, node: MemberExpr, receiver: Type | None) -> Operand | None:
        bundle = self._bundle(node.expr, receiver)
        found = bundle.field(node.name) if bundle else None
        return found if found and found.is_quantity else None

    def _attribute(self, node: MemberExpr, receiver: Type | None) -> Operand | None:
        entries, base = self._members(node, receiver, "attributes")
        if not entries or not base:
            return None
        return _as_item(base) if entries[0].rule.outcome.result.single else PLAIN

    def _members(
        self, node: MemberExpr, receiver: Type | None, table: str
    ) -> tuple[tuple[Entry, ...], Operand | None]:
        """The rules for a member of a number, and that number."""
        measures = self._scope.codec.measures(receiver) if receiver else []
        base = self.of(node.expr) if measures or receiver is None else None
        if not base or (base.unit is None and base.known != LOST):
            return (), None  # it need not be a number at all
        return libraries.members(self._classes(receiver), node.name, table), base

    def _classes(self, receiver: Type | None) -> tuple[str, ...] | None:
        measures = self._scope.codec.measures(receiver) if receiver else []
        value = get_proper_type(measures[-1].value) if measures else None
        return class_names(value.type) if isinstance(value, Instance) else None

    def _call(self, node: CallExpr, item: int | None = None) -> Operand | None:
        callee = node.callee
        method = callee if type(callee) is MemberExpr and not callee.node else None
        receiver = self._type(method.expr) if method else None
        if found := self._call_of_object(node, method, receiver):
            return found
        name = definitions.full_name(node, declarations.declared_type(callee), receiver)
        if name in _PASSING_ON and node.args:
            return self._join(node.args if name == "builtins.next" else node.args[:1])
        entries, base = self._members(method, receiver, "rules") if method else ((), None)
        entry = entries[0] if entries else libraries.function(name)
        if entry and (fixed := entry.rule.fixed_result):
            return Operand(ONE, syntax.form_of_plain(node), fixed.known)
        if entry and (entries or not entry.rule.takes_self):
            given = [Argument((base,))] if entries and base else []
            is_mapping = given and entry.rule.takes_function
            mapped = self._mapped(node, receiver, given) if is_mapping else None
            if found := mapped or self._by_rule(node, entry, given, item):
                return found
        elif name.startswith(names.FUNCTIONS):
            return UNKNOWN  # `convert` and its like state the unit
        elif not definitions.is_open(function := declarations.node_of(callee, receiver)):
            return self._declared(node)
        elif not method and (same := definitions.in_unit_of_result(function, node)):
            return self._join(same)
        return self._passed_on(node, [*([method.expr] if method else []), *node.args])

    def _call_of_object(
        self, node: CallExpr, method: MemberExpr | None, receiver: Type | None
    ) -> Operand | None:
        """`curve.derivative()`, or `curve(t)`."""
        bundle = self._bundle(method.expr, receiver) if method else None
        name = method.name if method and bundle else "__call__"
        bundle = bundle or self.called(node.callee)
        rule = bundles.method(bundle, name) if bundle else None
        found = self._by_rule(node, *rule, None) if rule else None
        return found if found and (found.is_quantity or found.bundle) else None

    def called(self, callee: Expression) -> Bundle | None:
        """The stored type of a callee is only the signature that mypy was shown."""
        if isinstance(callee, RefExpr) and not records.fields(declarations.declared_type(callee)):
            return None
        found = self.computed(callee)
        return found.bundle if found else None

    def _mapped(
        self, node: CallExpr, receiver: Type | None, given: list[Argument]
    ) -> Operand | None:
        """`x.agg("max")` and `x.apply(abs)` do to a pending number what `max` and `abs` do."""
        if node.arg_kinds[:1] != [ARG_POS] or ARG_POS in node.arg_kinds[1:]:
            return None
        function = node.args[0]
        if type(function) is StrExpr:
            methods = libraries.members(self._classes(receiver), function.value, "rules")
            entry = next(iter(methods), None)
        else:
            entry = libraries.function(getattr(function, "fullname", ""))
        found = self._by_rule(CallExpr(function, [], [], []), entry, given, None) if entry else None
        return found if found and found.is_quantity else None

    def _by_rule(
        self, node: CallExpr, entry: Entry, given: list[Argument], item: int | None
    ) -> Operand | None:
        """None if the rule leaves the result to the stubs."""
        for value, kind, keyword in zip(node.args, node.arg_kinds, node.arg_names, strict=True):
            found, typ = self.of(value), self._type(value)
            constant, flag = syntax.constant_of(value, typ), syntax.flag_of(value, typ)
            numbers = (found,) if found and type(value) is not LambdaExpr else ()
            given.append(Argument(numbers, keyword, constant, kind.is_star(), flag))
        try:
            applied = functions.apply(entry.name, entry.rule, given)
        except Problem:
            return _UNFOLLOWED
        if applied is None:
            return None
        result = applied.result
        units = set(result.single or result.items[item or 0 : None if item is None else item + 1])
        if not units and not result.items:  # a count, an index or a truth value
            return None if any(one.keep for one in entry.rule.parameters) else PLAIN
        unit = units.pop() if len(units) == 1 and result.container != "object" else None
        if flow.is_angle(result.known) and not any(one.has_unit for one in given):
            unit = ONE
        operands = (one for argument in given for one in argument.operands)
        is_lost = unit is None and any(one.is_quantity or one.known == LOST for one in operands)
        known = LOST if is_lost else result.known
        # The 1000 in `np.arange(1000)` scales nothing.
        is_data = unit == ONE and not literals.is_literal(node) and _has_only_constants(given)
        pending = VARIABLE if is_data else applied.pending
        bundle = bundles.made_by(entry, applied) if item is None else None
        return Operand(unit, syntax.form_of_plain(node), known, pending, bundle=bundle)

    def _passed_on(self, node: Expression, sources: Sequence[Expression]) -> Operand:
        """A generic function knows no unit, so it cannot convert: what was pending still is."""
        typ = self._type(node)
        if typ is None or not (names.mentions_quantity(typ) or records.is_within(typ)):
            return self._declared(node) if typ else _loosely([self.of(one) for one in sources])
        given = [one for one in map(self.of, sources) if one and one.unit != ONE]
        if not names.is_quantity(typ) and (held := [one for one in given if one.bundle]):
            return _loosely(held)  # `max(fits, key=...)`
        found, unit = _agreed(given), self._of_type(typ).unit
        if found and found.unit and unit and (power := _power_between(found.unit, unit)):
            pending = NOTHING.times(flow.as_factor(found), power)
            return Operand(unit, pending=found.pending if power == 1 else pending)
        return _loosely(given)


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


def _has_only_constants(arguments: Sequence[Argument]) -> bool:
    operands = [one for argument in arguments for one in argument.operands]
    return (
        all(one.number or not one.pending.numbers for one in operands)
        and any(one.number and one.pending.numbers for one in operands)
        and not any(one.is_quantity or one.known for one in operands)
    )


def _power_between(base: Unit, unit: Unit) -> int | Fraction | None:
    powers = (1, 2, 3, -1, Fraction(1, 2))
    return 1 if base == unit else next((one for one in powers if base**one == unit), None)


def _as_item(found: Operand) -> Operand:
    """Without what only the spelling said."""
    form = Form.ZERO if found.form is Form.ZERO else Form.VALUE
    if found.unit == ONE and not found.known and found.number:
        return Operand(ONE, form, pending=VARIABLE)
    return Operand(found.unit, form, found.known, found.pending, bundle=found.bundle)


def _loosely(sources: Iterable[Operand | None]) -> Operand:
    """Of a value that is made from these in a way that cannot be followed."""
    measured = [one for one in sources if one and one.unit != ONE]
    if bundle := bundles.agreed(measured):
        return _UNFOLLOWED._replace(bundle=bundle)
    return _UNFOLLOWED if any(one.pending.is_scaled for one in measured) else UNKNOWN


def _agreed(alternatives: Sequence[Operand | None]) -> Operand | None:
    """What holds for each of them. A zero agrees with anything."""
    found = [one for one in alternatives if one]
    firm = [one for one in found if not one.fits_any_unit] or found
    firm = [one for one in firm if one.form is not Form.ZERO] or firm[:1]
    if not firm:
        return None
    if len({one.unit for one in firm}) > 1:
        is_lost = any(one.is_quantity or one.known == LOST for one in firm)
        return _loosely(firm)._replace(known=LOST if is_lost else None)
    knowns = {one.known for one in firm}
    known = LOST if LOST in knowns else knowns.pop() if len(knowns) == 1 else None
    pending = flow.either(firm)
    is_choice = pending.stray or all(one.number for one in firm)  # `1000 if fine else 1`
    if is_choice and firm[0].unit == ONE and not known:
        pending = VARIABLE
    return Operand(firm[0].unit, known=known, pending=pending, bundle=bundles.agreed(firm))
