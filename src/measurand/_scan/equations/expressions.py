"""Turns an expression into equations, and gives its value."""

import ast
import math
from collections.abc import Callable, Iterator
from typing import Any

from measurand._rules import libraries
from measurand._rules.numbers import constants, offsets
from measurand._rules.numbers.constants import Constant
from measurand._rules.numbers.offsets import Affine
from measurand._rules.operands import DIFFERENCE, SIZE
from measurand._scan.equations.balance import Balance
from measurand._scan.equations.calls import Calls
from measurand._scan.equations.operators import Operators
from measurand._scan.equations.summaries import Context
from measurand._scan.equations.values import ABSOLUTE, INERT, NAMED, OPAQUE, Value
from measurand._scan.program import Class, Module, Symbol, Variable
from measurand._scan.solving.system import PLAIN
from measurand._scan.stated import annotations

_SIGNS: dict[type, str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.MatMult: "*",
}
_MAX_ITEMS = 16
_ORDER = (ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq)
_NUMBERS = {
    "pi": constants.PI,
    "tau": constants.PI.times(Constant(2)),
    "inf": Constant(0),
    "nan": Constant(0),
}
_MATHEMATICS = ("math", "cmath", "numpy", "scipy.constants")


class Expressions:
    def __init__(self, context: Context, module: Module, balance: Balance) -> None:
        self.context = context
        self.module = module
        self.balance = balance
        self.operators = Operators(balance, context.factors)
        self.calls = Calls(context, balance, self.operators, self.evaluate, self.attribute_of)
        self.names: dict[str, Value] = {}  # and attributes of local names, as "self.x"
        self.is_empirical = False

    def evaluate(self, node: ast.expr) -> Value:
        method: Callable[[Any, Any], Value] | None = _METHODS.get(type(node))
        if method:
            return method(self, node)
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
        return self.operators.literal(node, number if number.value < math.inf else Constant(0))

    def _name(self, node: ast.Name) -> Value:
        if (value := self.names.get(node.id)) is not None:
            return value
        return self.of_symbol(
            node, self.context.program.lookup(self.module, node.id) or f"builtins.{node.id}"
        )

    def of_symbol(self, node: ast.AST, symbol: Symbol | None) -> Value:
        if isinstance(symbol, Variable):
            return self.context.variable(symbol)
        if isinstance(symbol, str):
            module, _, name = symbol.rpartition(".")
            if module in _MATHEMATICS and name in _NUMBERS:
                return Value(number=_NUMBERS[name])
            if (known := libraries.constant(symbol)) and known.unit and known.mark != SIZE:
                return Value(self.operators.fact(node, f"{symbol} is in", known.unit))
            if found := self.context.own_constant(symbol):
                return Value(
                    self.operators.fact(node, f"{symbol} is in", found.unit), known=ABSOLUTE
                )
        return Value(symbol=symbol)

    def _attribute(self, node: ast.Attribute) -> Value:
        key = key_of(node)
        if key and (value := self.names.get(key)) is not None:
            return value
        value = self.attribute_of(node, self.evaluate(node.value))
        if key and value == OPAQUE and key.partition(".")[0] in self.names:
            self.names[key] = value = Value(self.balance.system.unknown())
        return value

    def attribute_of(self, node: ast.Attribute, owner: Value) -> Value:
        context = self.context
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
        if statement := context.reader.named(self.module, node.attr, node.lineno):
            return self.balance.stated(statement)
        entries = (
            libraries.members(None, node.attr, "attributes") if self.balance.unit(owner) else ()
        )
        return owner if entries and entries[0].rule.outcome.result.single else OPAQUE

    def _subscript(self, node: ast.Subscript) -> Value:
        whole, index = self.evaluate(node.value), self.evaluate(node.slice)
        if isinstance(node.slice, ast.Constant) and isinstance(node.slice.value, str):
            statement = self.context.reader.named(self.module, node.slice.value, node.lineno)
            return self.balance.stated(statement) if statement else OPAQUE
        if (
            whole.items
            and index.number
            and -len(whole.items) <= index.number.value < len(whole.items)
        ):
            return whole.items[int(index.number.value)]
        if index.number and 0 < index.number.value < _MAX_ITEMS:
            return OPAQUE  # `site[1]` is a field of a record, and "in metres" may be of another
        # The items of a container whose unit is not stated need not have one unit.
        is_part = isinstance(node.slice, ast.Slice) and self.balance.unit(whole)
        return whole if is_part else self.item_of(whole)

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
            return (
                OPAQUE
                if unit.origin
                else value._replace(known=None)
                if value.known == ABSOLUTE
                else value
            )
        return value

    def _binary(self, node: ast.BinOp) -> Value:
        if self.is_empirical or type(node.op) not in _SIGNS:
            return self._other_binary(node, self.evaluate(node.left), self.evaluate(node.right))
        # All the leaves first: `t * 9 / 5 + 32` is right only as a whole.
        leaves = {leaf: self.evaluate(leaf) for leaf in _leaves(node)}
        is_thermal = any(
            offsets.has_offset_scale(self.balance.unit(value), self.context.catalogue)
            for value in leaves.values()
        )
        return self._arithmetic(node, leaves, {} if is_thermal else None)

    def _arithmetic(
        self,
        node: ast.expr,
        leaves: dict[ast.expr, Value],
        forms: dict[ast.expr, Affine | None] | None,
    ) -> Value:
        if node in leaves:
            return leaves[node]
        assert isinstance(node, ast.BinOp)
        if forms is not None and (form := self._affine(node, leaves, forms)) and form.unit:
            source = next(
                leaves[leaf]
                for leaf in _leaves(node)
                if self.balance.unit(leaves[leaf]) == form.unit
            )
            if value := self.operators.affine(node, form, source):
                return value
        sign = _SIGNS[type(node.op)]
        if sign in ("+", "-"):
            left, right = (
                self._arithmetic(side, leaves, forms) for side in (node.left, node.right)
            )
            return self.operators.sum(node, sign, left, right)
        if forms is not None and isinstance(node.left, ast.BinOp) and node.left not in leaves:
            left_form = self._affine(node.left, leaves, forms)  # `(f - 32) * 5 / 9 * k`
            if left_form and offsets.resolve(left_form, self.context.catalogue):
                parts = [(node.left, 1), (node.right, 1 if sign == "*" else -1)]
                return self.operators.product(
                    node, [(self._arithmetic(p, leaves, forms), e) for p, e in parts]
                )
        return self.operators.product(
            node, [(self._arithmetic(p, leaves, forms), e) for p, e in _factors(node)]
        )

    def _affine(
        self, node: ast.expr, leaves: dict[ast.expr, Value], forms: dict[ast.expr, Affine | None]
    ) -> Affine | None:
        if node not in forms:
            if (value := leaves.get(node)) is None:
                assert isinstance(node, ast.BinOp)
                left, right = (
                    self._affine(side, leaves, forms) for side in (node.left, node.right)
                )
                forms[node] = left and right and left.combine(_SIGNS[type(node.op)], right)
            elif value.number:
                forms[node] = Affine.of_number(value.number)
            elif (unit := self.balance.unit(value)) and offsets.has_offset_scale(
                unit, self.context.catalogue
            ):
                forms[node] = Affine.of_value(unit)._replace(
                    is_gap=bool(value.known and value.known.mark == DIFFERENCE)
                )
            else:
                forms[node] = None
        return forms[node]

    def _other_binary(self, node: ast.BinOp, left: Value, right: Value) -> Value:
        if self.is_empirical:
            return OPAQUE
        if isinstance(node.op, ast.Pow):
            return self.operators.power(node, left, right)
        is_remainder = isinstance(node.op, ast.Mod) and self.balance.unit(left) and not right.items
        return self.operators.sum(node, "%", left, right) if is_remainder else OPAQUE

    def _compare(self, node: ast.Compare) -> Value:
        values = [self.evaluate(operand) for operand in (node.left, *node.comparators)]
        for operator, left, right in zip(node.ops, values, values[1:], strict=False):
            if isinstance(operator, _ORDER) and not self.is_empirical:
                self.operators.sum(node, "<", left, right)
        return OPAQUE

    def _call(self, node: ast.Call) -> Value:
        return self.calls.evaluate(node, self.is_empirical)

    def _choice(self, node: ast.IfExp | ast.BoolOp) -> Value:
        if isinstance(node, ast.IfExp):
            self.evaluate(node.test)
        found = []
        for branch in (node.body, node.orelse) if isinstance(node, ast.IfExp) else node.values:
            with self.balance.system.branch():
                found.append(self.settled(self.evaluate(branch)))
        return self.balance.merge(found)

    def settled(self, value: Value) -> Value:
        """With what is solved so far put in, so that it outlives the branch."""
        if value.items:
            return value._replace(items=tuple(self.settled(item) for item in value.items))
        return (
            Value(self.balance.term(value), *value[1:])
            if value.term and value.term.unknowns
            else value
        )

    def _display(self, node: ast.Tuple | ast.List) -> Value:
        if len(node.elts) > _MAX_ITEMS and isinstance(
            node.elts[0], (ast.Constant, ast.UnaryOp, ast.List, ast.Tuple)
        ):
            return OPAQUE  # a table of data
        items = tuple([self.evaluate(item) for item in node.elts])
        if not items:
            return INERT
        return (
            OPAQUE
            if any(isinstance(item, ast.Starred) for item in node.elts)
            else Value(items=items)
        )

    def _comprehension(
        self, node: ast.ListComp | ast.GeneratorExp | ast.SetComp | ast.DictComp
    ) -> Value:
        hidden: dict[str, Value | None] = {}
        for generator in node.generators:
            bound = (part.id for part in ast.walk(generator.target) if isinstance(part, ast.Name))
            hidden = {**{name: self.names.get(name) for name in bound}, **hidden}
            self.iterate(generator.target, generator.iter)
            for condition in generator.ifs:
                self.evaluate(condition)
        value = self.evaluate(node.value if isinstance(node, ast.DictComp) else node.elt)
        for name, before in hidden.items():
            self.names.pop(name, None)
            if before is not None:
                self.names[name] = before
        return Value(value.term) if not isinstance(node, ast.DictComp) else OPAQUE

    def iterate(self, target: ast.expr, source: ast.expr) -> None:
        name = annotations.last_name(source.func) if isinstance(source, ast.Call) else ""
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
                self.bind(
                    part.id,
                    item if is_told or not statement else self.balance.stated(statement),
                    is_told=bool(is_told or statement),
                )

    def bind(self, name: str, value: Value, *, is_told: bool = True) -> None:
        """Each assignment makes a new unknown, so a name may change its unit."""
        if value == OPAQUE or not is_told:
            value = Value(self.balance.system.unknown())
        elif value.number and not value.term and value.number.value:
            value = value._replace(known=value.known or NAMED)
        self.names[name] = value

    def _walrus(self, node: ast.NamedExpr) -> Value:
        self.bind(node.target.id, self.evaluate(node.value))
        return self.names[node.target.id]

    def _lambda(self, node: ast.Lambda) -> Value:
        own = [part.arg for part in ast.walk(node.args) if isinstance(part, ast.arg)]
        hidden = {name: self.names.get(name) for name in own}
        self.names.update(dict.fromkeys(own, OPAQUE))
        with self.balance.system.branch():
            self.evaluate(node.body)
        for name, before in hidden.items():
            del self.names[name]
            if before is not None:
                self.names[name] = before
        return OPAQUE

    def _awaited(self, node: ast.Await) -> Value:
        return self.evaluate(node.value)


def key_of(node: ast.expr) -> str | None:
    if isinstance(node, ast.Attribute):
        return f"{node.value.id}.{node.attr}" if isinstance(node.value, ast.Name) else None
    return node.id if isinstance(node, ast.Name) else None


def _leaves(node: ast.expr) -> Iterator[ast.expr]:
    pending = [node]
    while pending:
        part = pending.pop()
        if isinstance(part, ast.BinOp) and type(part.op) in _SIGNS:
            pending += (part.right, part.left)
        else:
            yield part


def _factors(node: ast.expr) -> Iterator[tuple[ast.expr, int]]:
    pending = [(node, 1)]
    while pending:
        part, exponent = pending.pop()
        if isinstance(part, ast.BinOp) and (sign := _SIGNS.get(type(part.op))) in ("*", "/"):
            pending += ((part.right, exponent if sign == "*" else -exponent), (part.left, exponent))
        else:
            yield part, exponent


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
