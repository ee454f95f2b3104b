"""Turns an expression into equations, and gives its value."""

import ast
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from measurand._algebra.kinds import TIME
from measurand._rules import libraries
from measurand._rules.numbers import constants
from measurand._rules.numbers.constants import Constant
from measurand._rules.operands import SIZE
from measurand._scan.definitions import Class, Symbol, Variable
from measurand._scan.evidence import annotations, constants as well_known, factors, facts
from measurand._scan.evidence.reader import OF_PARTS
from measurand._scan.evidence.statement import Statement
from measurand._scan.evidence.subject import Scope
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.branches import merge
from measurand._scan.inference.calls import Calls
from measurand._scan.inference.findings import Attribute
from measurand._scan.inference.formulas import SIGNS, Operators
from measurand._scan.inference.locals import Locals
from measurand._scan.inference.products import Products
from measurand._scan.inference.summaries import Context
from measurand._scan.inference.terms import PLAIN
from measurand._scan.inference.values import ABSOLUTE, INERT, NAMED, OPAQUE, Value
from measurand._scan.syntax import key_in, key_of, last_name

_MAX_ITEMS = 16  # more make a table of data, and no record
_MOST_CONSTANTS = 3  # among more literals than this, none is taken for a well-known value
_DATA = (ast.Constant, ast.UnaryOp, ast.List, ast.Tuple)  # what a table of data starts with
_COMPARISONS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq)
_NUMBERS = {
    "pi": constants.PI,
    "tau": constants.PI.times(Constant(2)),
    # These two fit any unit, as zero does.
    "inf": Constant(0),
    "nan": Constant(0),
}
_WITH_CONSTANTS = ("math.", "cmath.", "numpy.", "scipy.", "measurand.")
_MATHEMATICS = ("math", "cmath", "numpy", "scipy.constants")


class Expressions:
    def __init__(self, context: Context, scope: Scope, balance: Balance) -> None:
        self.context = context
        self.scope = scope
        self.module = scope.module
        self.balance = balance
        self.operators = Operators(balance, Products(balance, context.factors), context.catalogue)
        self.calls = Calls(
            context, scope, balance, self.operators, self.evaluate, self.attribute_of
        )
        self.names = Locals()
        self.learned: Mapping[Attribute, Value] = {}  # from the other methods of their classes
        self.holders: set[str] = set()  # the names whose attributes are used
        self.seen: dict[ast.expr | ast.arg, Value] | None = {} if context.keeps_nodes else None
        self._labels: dict[ast.expr, Statement] = {}  # for expressions that are not yet evaluated

    def close(self) -> None:
        """Breaks the cycle with `calls`, since no garbage is collected during a scan."""
        del self.calls

    def evaluate(self, node: ast.expr) -> Value:
        kind = type(node)
        if kind in OF_PARTS:
            self.read_labels(node)
        value = _METHODS.get(kind, Expressions._other)(self, node)
        if self._labels and (label := self._labels.pop(node, None)):
            self.balance.suppose(node, "The value", value, label)
        if self.seen is not None:
            self.seen[node] = self.balance.settled(value)
        return value

    def note(self, target: ast.expr | ast.arg, value: Value) -> None:
        """Keeps what a name is given, if the analysis keeps its nodes."""
        if self.seen is not None:
            self.seen[target] = self.balance.settled(value)

    def read_labels(self, node: ast.AST) -> None:
        """Reads what a node says of its parts, which is taken up as each is evaluated."""
        for source in OF_PARTS[type(node)]:
            for value, statement in source(node, self.scope):
                self._labels.setdefault(value, statement)

    def evaluate_parts(self, node: ast.AST) -> None:
        for child in ast.iter_child_nodes(node):
            if isinstance(child, ast.expr):
                self.evaluate(child)

    def _other(self, node: ast.expr) -> Value:
        self.evaluate_parts(node)
        return INERT if isinstance(node, (ast.JoinedStr, ast.FormattedValue)) else OPAQUE

    def _constant(self, node: ast.Constant) -> Value:
        if type(node.value) is complex:
            return Value(PLAIN) if node.value == 1j else OPAQUE
        if type(node.value) is not int and type(node.value) is not float:
            return INERT
        number = constants.signed(node.value)
        is_finite = number.value < math.inf
        return self.operators.products.literal(node, number if is_finite else _NUMBERS["inf"])

    def _name(self, node: ast.Name) -> Value:
        if (value := self.names.get(node.id)) is None:
            symbol = self.context.program.lookup(self.module, node.id)
            value = self.of_symbol(node, symbol or f"builtins.{node.id}")
        return self._as_factor(node.id, value) if value.term is None else value

    def _as_factor(self, name: str, value: Value) -> Value:
        """The factor that a name such as `FT_TO_M` says it is, even one from another package.

        Any other value is given back as it is.
        """
        is_foreign = name.isupper() and (isinstance(value.symbol, str) or value == OPAQUE)
        conversion = (value.number or is_foreign) and factors.of_name(name, self.scope.spellings)
        if not conversion:
            return value
        number = value.number or constants.written(float(f"{conversion.factor:.9g}"))
        return Value(None, number, value.factors, NAMED, converts=conversion, origin=value.origin)

    def of_symbol(self, node: ast.AST, symbol: Symbol | None) -> Value:
        if isinstance(symbol, Variable):
            return self.context.variable(symbol)
        if isinstance(symbol, str) and symbol.startswith(_WITH_CONSTANTS):
            return self._library_constant(node, symbol) or Value(symbol=symbol)
        return Value(symbol=symbol)

    def _library_constant(self, node: ast.AST, fullname: str) -> Value | None:
        module, _, name = fullname.rpartition(".")
        if module in _MATHEMATICS and name in _NUMBERS:
            return Value(number=_NUMBERS[name])
        if (known := libraries.constant(fullname)) and known.unit and known.mark != SIZE:
            return Value(self.balance.told(node, facts.exactly(known.unit), facts.IS_IN, fullname))
        if claim := annotations.of_own_constant(fullname, self.context.catalogue):
            return Value(self.balance.told(node, claim, facts.IS_IN, fullname), known=ABSOLUTE)
        return None

    def _attribute(self, node: ast.Attribute) -> Value:
        key = key_of(node)
        if key and (value := self.names.get(key)) is not None:
            return value
        owner = self.evaluate(node.value)
        value = self.attribute_of(node, owner)
        if value.term is None:
            value = self._as_factor(node.attr, value)
        if key and value == OPAQUE and key.partition(".")[0] in self.names:
            value = self.names[key] = self._first_use(owner, node.attr)
        return value

    def _first_use(self, owner: Value, name: str) -> Value:
        """An attribute of which nothing is stated gets an unknown, or what other methods found."""
        value = Value(self.balance.system.unknown())
        if owner.instance_of:
            attribute = self.context.program.attribute(owner.instance_of, name)
            value = self.learned.get(attribute, value)
            self.balance.findings.attributes.setdefault(attribute, value)
        return value

    def attribute_of(self, node: ast.Attribute, owner: Value) -> Value:
        """The value of an attribute, whose owner has been evaluated."""
        self.holders.add(last_name(node.value))
        if owner.symbol is not None and not isinstance(owner.symbol, Class):
            member = self.context.program.member(owner.symbol, node.attr, self.module)
            return self.of_symbol(node, member)
        if kind := owner.instance_of or owner.symbol:
            return self._of_class(node, kind)
        return self._of_unknown_object(node, owner)

    def _of_class(self, node: ast.Attribute, owner: Class) -> Value:
        method = self.context.program.method(owner, node.attr)
        if method is None:
            return self.context.field(owner, node.attr)
        if method.is_property:
            return self.calls.of_function(node, method, [], is_bound=True)
        return Value(symbol=method)

    def _of_unknown_object(self, node: ast.Attribute, owner: Value) -> Value:
        if node.attr == "pi" and self.balance.is_unknown(owner):
            return Value(number=constants.PI)  # `backend.pi`
        holder = last_name(node.value)
        if statement := self.context.reader.named(self.module, node.attr, node.lineno, holder):
            return self.balance.ledger.value(statement)
        if not self.balance.unit(owner):
            return OPAQUE
        entries = libraries.members(None, node.attr, "attributes")  # such as an array's `T`
        return owner if entries and entries[0].rule.outcome.result.single else OPAQUE

    def _subscript(self, node: ast.Subscript) -> Value:
        whole, index = self.evaluate(node.value), self.evaluate(node.slice)
        if (key := key_in(node)) is not None:
            return self.calls.of_key(node, key)
        count = len(whole.items)
        if index.number and -count <= index.number.value < count:
            return whole.items[int(index.number.value)]
        if _may_pick_a_field(index):
            return OPAQUE
        if isinstance(node.slice, ast.Slice) and self.balance.unit(whole):
            return whole
        return self._looked_up(self.item_of(whole))

    def _looked_up(self, item: Value) -> Value:
        """Weakens the unit of `load_minutes[i]`, which may be the load in one minute."""
        term = self.balance.term(item)
        if term is None or term.unit.dimension != TIME or len(term.reasons) != 1:
            return item
        (statement,) = self.balance.ledger.behind(term)
        weaker = self.context.reader.of_an_item(statement)
        return self.balance.ledger.value(weaker) if weaker else item

    def item_of(self, whole: Value) -> Value:
        """Any one item of a container. Unless its unit is stated, the items need not have one."""
        if whole.items:
            units = {self.balance.unit(item) for item in whole.items}
            return whole.items[0] if len(units) == 1 and None not in units else OPAQUE
        term = self.balance.term(whole)
        return whole if self.balance.as_written(term) and term and term.reasons else OPAQUE

    def _unary(self, node: ast.UnaryOp) -> Value:
        value = self.evaluate(node.operand)
        if isinstance(node.op, (ast.Not, ast.Invert)):
            return OPAQUE
        if value.number and isinstance(node.op, ast.USub):
            return value._replace(number=value.number._replace(value=-value.number.value))
        if isinstance(node.op, ast.USub) and (unit := self.balance.unit(value)):
            if unit.origin:
                return OPAQUE
            if value.known == ABSOLUTE:
                return value._replace(known=None)
        return value

    def _binary(self, node: ast.BinOp) -> Value:
        if type(node.op) in SIGNS:
            return self.operators.formula(node, self.evaluate)
        left, right = self.evaluate(node.left), self.evaluate(node.right)
        if isinstance(node.op, ast.Pow):
            return self.operators.products.power(node, left, right)
        if not isinstance(node.op, ast.Mod) or right.items:
            return OPAQUE
        is_telling = right.number and well_known.suggested_by(right.number, "%")
        has_unit = is_telling or self.balance.unit(left)
        return self.operators.sums.sum(node, "%", left, right) if has_unit else OPAQUE

    def _compare(self, node: ast.Compare) -> Value:
        values = [self.evaluate(operand) for operand in (node.left, *node.comparators)]
        for operator, left, right in zip(node.ops, values, values[1:], strict=False):
            if isinstance(operator, _COMPARISONS):
                self.operators.sums.sum(node, "<", left, right)
        return OPAQUE

    def _call(self, node: ast.Call) -> Value:
        return self.calls.evaluate(node)

    def _conditional(self, node: ast.IfExp) -> Value:
        self.evaluate(node.test)
        return self._any_of((node.body, node.orelse))

    def _boolean(self, node: ast.BoolOp) -> Value:
        return self._any_of(node.values)

    def _any_of(self, branches: Sequence[ast.expr]) -> Value:
        values = []
        for branch in branches:
            fork = self.balance.enter_branch()
            values.append(self.balance.settled(self.evaluate(branch)))
            self.balance.leave_branch(fork)
        return merge(self.balance, values)

    def _display(self, node: ast.Tuple | ast.List) -> Value:
        parts = node.elts
        if not parts:
            return INERT
        if len(parts) > _MAX_ITEMS and isinstance(parts[0], _DATA):
            return OPAQUE
        items = tuple([self.evaluate(part) for part in parts])
        if _is_row_of_numbers(parts):
            items = tuple(item.with_term(None) for item in items)  # here 8.31 is just a number
        is_deep = any(inner.items for item in items for inner in item.items)
        has_star = any(isinstance(part, ast.Starred) for part in parts)
        return OPAQUE if is_deep or has_star else Value(items=items)

    def _comprehension(
        self, node: ast.ListComp | ast.GeneratorExp | ast.SetComp | ast.DictComp
    ) -> Value:
        targets = (part for generator in node.generators for part in ast.walk(generator.target))
        with self.names.hiding({part.id for part in targets if isinstance(part, ast.Name)}):
            for generator in node.generators:
                self.iterate(generator.target, generator.iter)
                for condition in generator.ifs:
                    self.evaluate(condition)
            if isinstance(node, ast.DictComp):
                self.evaluate(node.key)
                self.evaluate(node.value)
                return OPAQUE
            return Value(self.evaluate(node.elt).term)

    def iterate(self, target: ast.expr, source: ast.expr) -> None:
        """Binds the names of `for target in source`."""
        if (pairs := _side_by_side(target, source)) is not None:
            for pair in pairs:
                self.iterate(*pair)
            return
        item = self.item_of(self.evaluate(source))
        for part in ast.walk(target):
            if isinstance(part, ast.Name):
                is_told = part is target and item.term
                value = item if is_told else self._by_name(part.id, part.lineno)
                self.note(part, self.rebind(part.id, value))

    def _by_name(self, name: str, line: int) -> Value:
        """A value of which only its name can tell something."""
        statement = self.context.reader.named(self.module, name, line)
        return self.balance.ledger.value(statement) if statement else OPAQUE

    def bind(self, name: str, value: Value) -> None:
        """Each assignment makes a new unknown, so a name may change its unit."""
        if value == OPAQUE:
            value = Value(self.balance.system.unknown())
        elif value.is_literal and not value.is_zero:
            value = value._replace(known=value.known or NAMED)
        self.names[name] = value

    def rebind(self, name: str, value: Value) -> Value:
        """Binds a name to another object, which has other attributes. Gives what it then holds."""
        self.names.forget_attributes(name)
        self.bind(name, value)
        return self.names[name]

    def _walrus(self, node: ast.NamedExpr) -> Value:
        value = self.evaluate(node.value)
        held = self.rebind(node.target.id, value)
        self.note(node.target, value)
        return held

    def _lambda(self, node: ast.Lambda) -> Value:
        parameters = {part.arg: part for part in ast.walk(node.args) if isinstance(part, ast.arg)}
        with self.names.hiding(parameters):
            for name, parameter in parameters.items():
                self.names.forget_attributes(name)
                self.names[name] = self._by_name(name, parameter.lineno)
            fork = self.balance.enter_branch()
            self.evaluate(node.body)
            self.balance.leave_branch(fork)
        return OPAQUE

    def _awaited(self, node: ast.Await) -> Value:
        return self.evaluate(node.value)


def _may_pick_a_field(index: Value) -> bool:
    """Whether the item at this index may have another unit than what is stated of the whole.

    `site[1]` is a field of a record, and "in metres" may be said of another. `table[-1, 0]` may be
    of the column that the others are a function of.
    """
    if index.number and 0 < index.number.value < _MAX_ITEMS:
        return True
    return len(index.items) > 1 and all(item.number for item in index.items)


def _is_row_of_numbers(parts: Sequence[ast.expr]) -> bool:
    return len(parts) > _MOST_CONSTANTS and all(isinstance(part, ast.Constant) for part in parts)


def _side_by_side(target: ast.expr, source: ast.expr) -> list[tuple[ast.expr, ast.expr]] | None:
    """Each target of a loop over `zip` or `enumerate`, with what it runs through."""
    if not isinstance(target, ast.Tuple) or not isinstance(source, ast.Call):
        return None
    match last_name(source.func):
        case "zip":
            sources = source.args
        case "enumerate":
            sources = [ast.Constant(None), *source.args[:1]]  # nothing is known of the count
        case _:
            return None
    if len(sources) != len(target.elts):
        return None
    return list(zip(target.elts, sources, strict=True))


_METHODS: dict[type, Callable[[Any, Any], Value]] = {
    ast.Constant: Expressions._constant,
    ast.Name: Expressions._name,
    ast.Attribute: Expressions._attribute,
    ast.Subscript: Expressions._subscript,
    ast.UnaryOp: Expressions._unary,
    ast.BinOp: Expressions._binary,
    ast.Compare: Expressions._compare,
    ast.Call: Expressions._call,
    ast.NamedExpr: Expressions._walrus,
    ast.Lambda: Expressions._lambda,
    ast.Await: Expressions._awaited,
    ast.IfExp: Expressions._conditional,
    ast.BoolOp: Expressions._boolean,
    **dict.fromkeys((ast.Tuple, ast.List), Expressions._display),
    **dict.fromkeys(
        (ast.ListComp, ast.GeneratorExp, ast.SetComp, ast.DictComp), Expressions._comprehension
    ),
}
