"""What is known of a value beyond its type.

One local rule: the plugin changes no type until a value meets a quantity or a declared unit. Only
then does it look at how the value was computed, to see whether an Any is a plain number and whether
a float has a known unit. So code without units is checked exactly as it is without the plugin.
"""

from collections.abc import Iterable

from mypy.nodes import (
    LDEF,
    AssignmentExpr,
    CallExpr,
    ComparisonExpr,
    ComplexExpr,
    ConditionalExpr,
    Expression,
    FloatExpr,
    GeneratorExpr,
    IndexExpr,
    IntExpr,
    ListComprehension,
    ListExpr,
    MemberExpr,
    MypyFile,
    NameExpr,
    OpExpr,
    RefExpr,
    SetExpr,
    StarExpr,
    TupleExpr,
    UnaryExpr,
    Var,
)
from mypy.types import AnyType, Instance, Type, get_proper_type

from measurand._algebra.unit import ONE
from measurand._plugin import internals
from measurand._plugin.model import declarations, definitions, marks, numerals, syntax
from measurand._plugin.model.codec import Measure, class_names
from measurand._plugin.model.containers import numbers_in
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.statements import Assignment
from measurand._rules import arithmetic, functions, known, libraries, literals, offsets
from measurand._rules.binding import Argument
from measurand._rules.factors import is_notable
from measurand._rules.libraries import Entry
from measurand._rules.operands import LOST, PLAIN, RADIANS, UNKNOWN, Form, Operand
from measurand._rules.problems import Problem

_MAX_DEPTH = 400
# Their results hold the items of their first argument.
_PASSING_ON = frozenset(
    f"builtins.{name}" for name in ("list", "tuple", "set", "sorted", "reversed", "iter", "next")
)
_MARKED = {marks.RADIANS: Operand(ONE, known=RADIANS), marks.PLAIN: PLAIN}
_WRITTEN = (Form.LITERAL, Form.TURNS, Form.VALUE)


def operand(scope: Scope, expression: Expression | None, measure: Measure) -> Operand:
    """A number as the rules see it."""
    if expression is None:
        return Operand(measure.unit)
    factors = scope.numerals.factors(expression)
    if measure.is_quantity:
        return Operand(measure.unit, syntax.form_of_quantity(expression), None, factors)
    form = syntax.form_of_plain(expression)
    if numerals.is_literal(expression):
        is_bare = form in _WRITTEN and scope.has_bare_literals(expression)
        return Operand(
            ONE, Form.BARE if is_bare else form, None, factors, numerals.text_of(expression)
        )
    found = derive(scope, expression)
    return Operand(measure.unit or found.unit, form, found.known, factors)


def derive(scope: Scope, expression: Expression) -> Operand:
    """The unit of the numbers in a value, and what is known of them, by how it was computed."""
    return _Derivation(scope).of(expression) or UNKNOWN


def may_know(scope: Scope) -> bool:
    """Whether any float in it can have a known unit other than radians. Spares dense formulas."""
    if scope.has_known_floats is None:
        numbers = {
            node.value
            for node in scope.expressions
            if type(node) is IntExpr or type(node) is FloatExpr
        }
        references = (n for n in scope.expressions if isinstance(n, RefExpr) and n.kind != LDEF)
        has_angle = any(number > 10 or 0 < number < 0.1 for number in numbers)  # 180, or 0.01745
        scope.has_known_floats = has_angle or not all(map(_is_inert, references))
    return scope.has_known_floats


def _is_inert(reference: RefExpr) -> bool:
    if type(reference.node) is MypyFile or numerals.value_of(reference) == literals.PI:
        return True
    entry = libraries.function(reference.fullname)
    return bool(
        entry
        and not entry.rule.outcome.special
        and not entry.rule.outcome.result.known
        and not entry.rule.cases
    )


class _Derivation:
    """Each method gives None for a value that has no numbers in it."""

    def __init__(self, scope: Scope, *, is_local: bool = True, depth: int = 0) -> None:
        self._scope = scope
        # Whether mypy has checked code elsewhere depends on the run, so only declarations count.
        self._is_local = is_local
        self._depth = depth

    def of(self, expression: Expression) -> Operand | None:
        if type(expression) in (IntExpr, FloatExpr, ComplexExpr):
            factors = self._scope.numerals.factors(expression)
            return Operand(ONE, syntax.form_of_plain(expression), None, factors)
        typ = self._type(expression)
        key, memo = (expression, self._is_local), self._scope.memo
        if (entry := memo.get(key)) and entry[0] is typ:
            return entry[1]
        if self._depth > _MAX_DEPTH:
            return UNKNOWN
        memo[key] = (typ, None)  # in a loop, a value that depends on itself adds nothing
        self._depth += 1
        found = self._within_type(expression, typ)
        self._depth -= 1
        memo[key] = (typ, found)
        return found

    def _type(self, expression: Expression) -> Type | None:
        stored = internals.stored_type(self._scope.api, expression) if self._is_local else None
        return stored or declarations.declared_type(expression)

    def _within_type(self, expression: Expression, typ: Type | None) -> Operand | None:
        """The type decides the unit wherever it gives one."""
        if typ is None or type(typ) is AnyType:
            return self._computed(expression)
        own = self._scope.codec.measure(typ) if type(typ) is Instance else None
        measures = [own] if own else [measure for measure, _ in numbers_in(self._scope.codec, typ)]
        if not measures:
            proper = get_proper_type(typ)
            is_vague = type(proper) is Instance and proper.type.fullname == "builtins.object"
            return UNKNOWN if is_vague else None
        first = measures[0]
        if not own and any(other.unit != first.unit for other in measures):
            return UNKNOWN
        if not first.is_quantity:
            found = self._computed(expression) or PLAIN
            if first.unit is None:
                return found
            is_hidden = found.is_quantity and type(expression) is CallExpr  # it was given an Any
            certain = LOST if is_hidden else None if found.is_quantity else found.known
            return Operand(ONE, found.form, certain, found.factors)
        may_be_difference = offsets.has_offset_scale(first.unit, self._scope.codec.catalogue)
        computed = self._computed(expression) if may_be_difference else None
        is_difference = computed and computed.is_difference
        return Operand(
            first.unit,
            syntax.form_of_quantity(expression),
            computed.known if computed and is_difference else None if first.unit else LOST,
            self._scope.numerals.factors(expression),
        )

    def _computed(self, node: Expression) -> Operand | None:
        if type(node) is NameExpr or type(node) is MemberExpr:
            return self._reference(node)
        if type(node) is OpExpr:
            is_choice = node.op in ("and", "or")
            return self._join([node.left, node.right]) if is_choice else self._operation(node)
        if type(node) is CallExpr:
            return self._call(node)
        if type(node) is IndexExpr:
            index = node.index.value if type(node.index) is IntExpr else None
            return _settled(self._item(node.base, index) or UNKNOWN)
        if type(node) is ComparisonExpr or (type(node) is UnaryExpr and node.op == "not"):
            return PLAIN
        if isinstance(node, (UnaryExpr, StarExpr)):
            return self.of(node.expr)
        if type(node) is ConditionalExpr:
            return self._join([node.if_expr, node.else_expr])
        if isinstance(node, (ListExpr, TupleExpr, SetExpr)):
            return self._join(node.items)
        if isinstance(node, (ListComprehension, GeneratorExpr)):
            generator = node.generator if isinstance(node, ListComprehension) else node
            return self._join([generator.left_expr])
        return self.of(node.value) if type(node) is AssignmentExpr else UNKNOWN

    def _item(self, whole: Expression, index: int | None) -> Operand | None:
        """Only a function of the tables gives a tuple with a unit for each item."""
        found = self.of(whole)
        if found and found.unit is None and type(whole) is CallExpr and index is not None:
            return self._call(whole, index)
        return found

    def _join(self, expressions: Iterable[Expression]) -> Operand | None:
        return _agreed([self.of(expression) for expression in expressions])

    def _operation(self, node: OpExpr) -> Operand:
        left, right = self.of(node.left), self.of(node.right)
        if left is None or right is None:
            # A value that depends on itself, or something that is no number.
            other = left or right
            return _settled(other) if other and (other.unit == ONE or node.op in "+-") else UNKNOWN
        if node.op not in arithmetic.OPERATORS and node.op != "**":
            return PLAIN if left.unit == right.unit == ONE else UNKNOWN
        try:
            if node.op == "**":
                exponent = syntax.constant_of(node.right)
                unit, found = (
                    arithmetic.power(left, right, exponent),
                    known.after_power(left, exponent),
                )
                found = found or (LOST if unit is None and left.is_quantity else None)
            else:
                unit = arithmetic.binary(node.op, left, right)
                found = known.after(node.op, left, right, unit)
        except Problem:
            return UNKNOWN
        if self._is_local and node in self._scope.converted:
            unit, written = self._scope.converted[node]
            return Operand(unit, known=known.as_angle(written) if unit == ONE else None)
        factors = self._scope.numerals.factors(node)
        if (
            numerals.is_product(node)
            and unit is not None
            and not (found and found.mark and unit != ONE)
        ):
            if numerals.names_unit(node):
                found = RADIANS if syntax.form_of_plain(node) is Form.RADIANS else None
            elif (angle := known.as_angle(factors)) and not numerals.is_literal(node):
                found = angle if self._scope.whole_product(node) is node else found
        if not self._is_local and unit != ONE and is_notable(factors):
            return UNKNOWN  # it may have been converted
        form = Form.LITERAL if numerals.is_literal(node) else Form.VALUE
        return Operand(unit, form, found, factors)

    def _reference(self, node: NameExpr | MemberExpr) -> Operand | None:
        if constant := libraries.constant(node.fullname):
            return Operand(ONE, known=constant, factors=self._scope.numerals.factors(node))
        if numerals.value_of(node):
            return Operand(ONE, Form.LITERAL, factors=self._scope.numerals.factors(node))
        receiver = self._type(node.expr) if type(node) is MemberExpr and not node.node else None
        if (
            type(node) is MemberExpr
            and not node.node
            and (found := self._attribute(node, receiver))
        ):
            return found
        variable = declarations.node_of(node, receiver)
        is_inferred = type(variable) is Var and variable.is_inferred
        declared = None if is_inferred else self._declared(node)
        if type(variable) is not Var:
            return declared
        if type(node) is NameExpr and (node.kind == LDEF or not self._scope.function):
            index = self._scope.assignments if self._is_local else self._scope.module.assignments
            reaching, may_predate = index.reaching(node)
            if not reaching:
                return declared or UNKNOWN
            if declared and declared != UNKNOWN and not self._scope.is_parameter(variable):
                return declared
            values = [self._assigned(one, self) for one in reaching]
            return _agreed(
                [*values, declared if may_predate and self._scope.is_parameter(variable) else None]
            )
        module = self._scope.module
        is_own = variable.fullname.startswith(f"{module.tree.fullname}.")
        if not is_inferred or not is_own:
            return declared or UNKNOWN
        elsewhere = _Derivation(self._scope, is_local=False, depth=self._depth)
        keys = (variable.fullname, f".{variable.name}") if variable.info else (variable.fullname,)
        every = [one for key in keys for one in module.assignments.of(key)]
        return _agreed([self._assigned(one, elsewhere) for one in every]) or UNKNOWN

    def _declared(self, node: Expression) -> Operand:
        return _MARKED.get(marks.mark_of(declarations.declared_type(node)) or "", UNKNOWN)

    @staticmethod
    def _assigned(assignment: Assignment, derivation: "_Derivation") -> Operand | None:
        found = derivation._item(assignment.value, assignment.item) if assignment.value else UNKNOWN
        if found and found.unit == ONE and found.known and not known.survives_storing(found):
            return PLAIN
        return found and _settled(found)

    def _attribute(self, node: MemberExpr, receiver: Type | None) -> Operand | None:
        entries, base = self._members(node, receiver, "attributes")
        if not entries or not base:
            return None
        return _settled(base) if entries[0].rule.outcome.result.single else PLAIN

    def _members(
        self, node: MemberExpr, receiver: Type | None, table: str
    ) -> tuple[tuple[Entry, ...], Operand | None]:
        """The rules for a member of a number, and that number."""
        measures = self._scope.codec.measures(receiver) if receiver else []
        base = self.of(node.expr) if measures or receiver is None else None
        if not base or (base.unit is None and base.known != LOST):
            return (), None  # it need not be a number at all
        value = get_proper_type(measures[-1].value) if measures else None
        classes = class_names(value.type) if isinstance(value, Instance) else None
        return libraries.members(classes, node.name, table), base

    def _call(self, node: CallExpr, item: int | None = None) -> Operand | None:
        callee = node.callee
        is_method = type(callee) is MemberExpr and not callee.node
        receiver = self._type(callee.expr) if type(callee) is MemberExpr and is_method else None
        name = definitions.full_name(node, declarations.declared_type(callee), receiver)
        if name in _PASSING_ON and node.args:
            return self._join(node.args[:1])
        entries: tuple[Entry, ...] = ()
        base = None
        if type(callee) is MemberExpr and is_method:
            entries, base = self._members(callee, receiver, "rules")
        entry = entries[0] if entries else libraries.function(name)
        if entry is None:
            return self._declared(node)
        if fixed := entry.rule.fixed_result:
            return Operand(ONE, syntax.form_of_plain(node), fixed.known)
        given = [Argument((base,))] if entries and base else []
        for value, kind, keyword in zip(node.args, node.arg_kinds, node.arg_names, strict=True):
            found, typ = self.of(value), self._type(value)
            constant, flag = syntax.constant_of(value, typ), syntax.flag_of(value, typ)
            given.append(
                Argument((found,) if found else (), keyword, constant, kind.is_star(), flag)
            )
        if entry.rule.takes_self and not entries:
            return UNKNOWN
        try:
            result = functions.apply(entry.name, entry.rule, given)
        except Problem:
            return UNKNOWN
        if result is None:
            return UNKNOWN
        units = set(result.single or result.items[item or 0 : None if item is None else item + 1])
        if not units and not result.items:  # a count, an index or a truth value
            return UNKNOWN if any(item.keep for item in entry.rule.parameters) else PLAIN
        unit = units.pop() if len(units) == 1 else None
        if known.is_angle(result.known) and not any(a.has_unit for a in given):
            unit = ONE
        is_lost = unit is None and any(
            o.is_quantity or o.known == LOST for a in given for o in a.operands
        )
        form = syntax.form_of_plain(node)
        return Operand(unit, form, LOST if is_lost else result.known)


def _settled(found: Operand) -> Operand:
    """Without what only the spelling said."""
    return Operand(found.unit, Form.ZERO if found.form is Form.ZERO else Form.VALUE, found.known)


def _agreed(alternatives: list[Operand | None]) -> Operand | None:
    """What holds for each of them. A zero agrees with anything."""
    found = [one for one in alternatives if one]
    firm = [one for one in found if one.form is not Form.ZERO] or found[:1]
    if not firm:
        return None
    if len({one.unit for one in firm}) > 1:
        is_lost = any(one.is_quantity or one.known == LOST for one in firm)
        return Operand(None, known=LOST if is_lost else None)
    knowns = {one.known for one in firm}
    return Operand(
        firm[0].unit, known=LOST if LOST in knowns else knowns.pop() if len(knowns) == 1 else None
    )
