"""Turns an expression into equations, and gives its value."""

import ast
import math
from collections.abc import Callable, Mapping
from typing import Any

from measurand._algebra.kinds import TIME
from measurand._rules import libraries
from measurand._rules.numbers import constants
from measurand._rules.numbers.constants import Constant
from measurand._rules.operands import SIZE
from measurand._scan.evidence import (
    annotations,
    constants as well_known,
    factors,
    facts,
)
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
from measurand._scan.program import Class, Symbol, Variable
from measurand._scan.syntax import key_in, key_of, last_name

_MAX_ITEMS = 16
_MOST_CONSTANTS = 3
_ORDER = (ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq)
_NUMBERS = {
    "pi": constants.PI,
    "tau": constants.PI.times(Constant(2)),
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
        self.learned: Mapping[Attribute, Value] = {}
        self.holders: set[str] = set()  # the names whose attributes are used
        self.seen: dict[ast.expr | ast.arg, Value] | None = {} if context.keeps_nodes else None
        self._labels: dict[ast.expr, Statement] = {}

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
        """What a name is given."""
        if self.seen is not None:
            self.seen[target] = self.balance.settled(value)

    def read_labels(self, node: ast.AST) -> None:
        """What it says of its parts, which is taken up as each is evaluated."""
        for source in OF_PARTS[type(node)]:
            for value, statement in source(node, self.scope):
                self._labels.setdefault(value, statement)

    def _other(self, node: ast.expr) -> Value:
        for child in ast.iter_child_nodes(node):
            if isinstance(child, ast.expr):
                self.evaluate(child)
        return INERT if isinstance(node, (ast.JoinedStr, ast.FormattedValue)) else OPAQUE

    def _constant(self, node: ast.Constant) -> Value:
        if type(node.value) is complex:
            return Value(PLAIN) if node.value == 1j else OPAQUE
        if type(node.value) is not int and type(node.value) is not float:
            return INERT
        number = constants.signed(node.value)
        return self.operators.products.literal(
            node, number if number.value < math.inf else Constant(0)
        )

    def _name(self, node: ast.Name) -> Value:
        if (value := self.names.get(node.id)) is None:
            symbol = self.context.program.lookup(self.module, node.id)
            value = self.of_symbol(node, symbol or f"builtins.{node.id}")
        return self._as_factor(node.id, value) if value.term is None else value

    def _as_factor(self, name: str, value: Value) -> Value:
        """If its name says that it is one. Its number is known then, wherever it is defined."""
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
            module, _, name = symbol.rpartition(".")
            if module in _MATHEMATICS and name in _NUMBERS:
                return Value(number=_NUMBERS[name])
            if (known := libraries.constant(symbol)) and known.unit and known.mark != SIZE:
                return Value(
                    self.balance.told(node, facts.exactly(known.unit), facts.IS_IN, symbol)
                )
            if found := annotations.of_own_constant(symbol, self.context.catalogue):
                return Value(self.balance.told(node, found, facts.IS_IN, symbol), known=ABSOLUTE)
        return Value(symbol=symbol)

    def _attribute(self, node: ast.Attribute) -> Value:
        key = key_of(node)
        if key and (value := self.names.get(key)) is not None:
            return value
        owner = self.evaluate(node.value)
        value = self.attribute_of(node, owner)
        if value.term is None:
            value = self._as_factor(node.attr, value)
        if key and value == OPAQUE and key.partition(".")[0] in self.names:
            value = Value(self.balance.system.unknown())
            if owner.instance_of:
                attribute = self.context.program.attribute(owner.instance_of, node.attr)
                value = self.learned.get(attribute, value)
                self.balance.findings.attributes.setdefault(attribute, value)
            self.names[key] = value
        return value

    def attribute_of(self, node: ast.Attribute, owner: Value) -> Value:
        context, holder = self.context, last_name(node.value)
        self.holders.add(holder)
        if owner.symbol is not None and not isinstance(owner.symbol, Class):
            return self.of_symbol(
                node, context.program.member(owner.symbol, node.attr, self.module)
            )
        if kind := owner.instance_of or owner.symbol:
            assert isinstance(kind, Class)
            method = context.program.method(kind, node.attr)
            if method and method.is_property:
                return self.calls.of_function(node, method, [], is_bound=True)
            return Value(symbol=method) if method else context.field(kind, node.attr)
        if node.attr == "pi" and self.balance.is_unknown(owner):
            return Value(number=constants.PI)
        if statement := context.reader.named(self.module, node.attr, node.lineno, holder):
            return self.balance.stated(statement)
        entries = (
            libraries.members(None, node.attr, "attributes") if self.balance.unit(owner) else ()
        )
        return owner if entries and entries[0].rule.outcome.result.single else OPAQUE

    def _subscript(self, node: ast.Subscript) -> Value:
        whole, index = self.evaluate(node.value), self.evaluate(node.slice)
        if (key := key_in(node)) is not None:
            return self.calls.of_key(node, key)
        if (
            whole.items
            and index.number
            and -len(whole.items) <= index.number.value < len(whole.items)
        ):
            return whole.items[int(index.number.value)]
        if index.number and 0 < index.number.value < _MAX_ITEMS:
            return OPAQUE  # `site[1]` is a field of a record, and "in metres" may be of another
        if len(index.items) > 1 and all(one.number for one in index.items):
            return OPAQUE  # `table[-1, 0]` may be of the column that the others are a function of
        # The items of a container whose unit is not stated need not have one unit.
        is_part = isinstance(node.slice, ast.Slice) and self.balance.unit(whole)
        return whole if is_part else self._looked_up(self.item_of(whole))

    def _looked_up(self, item: Value) -> Value:
        term = self.balance.term(item)
        stated = (
            list(self.balance.ledger.behind(term)) if term and term.unit.dimension == TIME else []
        )
        weaker = self.context.reader.of_an_item(stated[0]) if len(stated) == 1 else None
        return self.balance.stated(weaker) if weaker else item

    def item_of(self, whole: Value) -> Value:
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
            if isinstance(operator, _ORDER):
                self.operators.sums.sum(node, "<", left, right)
        return OPAQUE

    def _call(self, node: ast.Call) -> Value:
        return self.calls.evaluate(node)

    def _choice(self, node: ast.IfExp | ast.BoolOp) -> Value:
        if isinstance(node, ast.IfExp):
            self.evaluate(node.test)
        found = []
        for branch in (node.body, node.orelse) if isinstance(node, ast.IfExp) else node.values:
            fork = self.balance.enter_branch()
            found.append(self.balance.settled(self.evaluate(branch)))
            self.balance.leave_branch(fork)
        return merge(self.balance, found)

    def _display(self, node: ast.Tuple | ast.List) -> Value:
        if len(node.elts) > _MAX_ITEMS and isinstance(
            node.elts[0], (ast.Constant, ast.UnaryOp, ast.List, ast.Tuple)
        ):
            return OPAQUE  # a table of data
        items = tuple([self.evaluate(item) for item in node.elts])
        if not items:
            return INERT
        if len(items) > _MOST_CONSTANTS and all(isinstance(one, ast.Constant) for one in node.elts):
            items = tuple(one._replace(term=None) for one in items)  # here 8.31 is just a number
        is_deep = any(inner.items for item in items for inner in item.items)
        has_star = any(isinstance(item, ast.Starred) for item in node.elts)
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
        name = last_name(source.func) if isinstance(source, ast.Call) else ""
        if (
            isinstance(source, ast.Call)
            and isinstance(target, ast.Tuple)
            and name in ("zip", "enumerate")
        ):
            sources = [ast.Constant(None), *source.args[:1]] if name == "enumerate" else source.args
            if len(sources) == len(target.elts):
                for pair in zip(target.elts, sources, strict=True):
                    self.iterate(*pair)
                return
        item = self.item_of(self.evaluate(source))
        for part in ast.walk(target):
            if isinstance(part, ast.Name):
                statement = self.context.reader.named(self.module, part.id, part.lineno)
                is_told = part is target and item.term
                self.names.forget_attributes(part.id)
                self.bind(
                    part.id,
                    item if is_told or not statement else self.balance.stated(statement),
                    is_told=bool(is_told or statement),
                )
                self.note(part, self.names[part.id])

    def bind(self, name: str, value: Value, *, is_told: bool = True) -> None:
        """Each assignment makes a new unknown, so a name may change its unit."""
        if value == OPAQUE or not is_told:
            value = Value(self.balance.system.unknown())
        elif value.is_literal and not value.is_zero:
            value = value._replace(known=value.known or NAMED)
        self.names[name] = value

    def _walrus(self, node: ast.NamedExpr) -> Value:
        value = self.evaluate(node.value)
        self.names.forget_attributes(node.target.id)
        self.bind(node.target.id, value)
        self.note(node.target, value)
        return self.names[node.target.id]

    def _lambda(self, node: ast.Lambda) -> Value:
        own = {part.arg: part for part in ast.walk(node.args) if isinstance(part, ast.arg)}
        with self.names.hiding(own):
            for name, parameter in own.items():
                statement = self.context.reader.named(self.module, name, parameter.lineno)
                self.names.forget_attributes(name)
                self.names[name] = self.balance.stated(statement) if statement else OPAQUE
            fork = self.balance.enter_branch()
            self.evaluate(node.body)
            self.balance.leave_branch(fork)
        return OPAQUE

    def _awaited(self, node: ast.Await) -> Value:
        return self.evaluate(node.value)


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
    **dict.fromkeys((ast.IfExp, ast.BoolOp), Expressions._choice),
    **dict.fromkeys((ast.Tuple, ast.List), Expressions._display),
    **dict.fromkeys(
        (ast.ListComp, ast.GeneratorExp, ast.SetComp, ast.DictComp), Expressions._comprehension
    ),
}
