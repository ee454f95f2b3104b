"""A whole formula of sums and products: `t * 9 / 5 + 32` is right only as a whole."""

import ast
from collections.abc import Callable, Iterator

from measurand._algebra.unit import Unit
from measurand._catalogue.catalogue import Catalogue
from measurand._rules.numbers import offsets
from measurand._rules.numbers.offsets import Affine
from measurand._rules.operands import DIFFERENCE
from measurand._scan.evidence import factors
from measurand._scan.inference.balance import Balance
from measurand._scan.inference.products import Products
from measurand._scan.inference.scales import Scales
from measurand._scan.inference.sums import Sums
from measurand._scan.inference.terms import Term
from measurand._scan.inference.values import Value

SIGNS: dict[type, str] = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.MatMult: "*"}
_FREEZING = 32  # degrees Fahrenheit


class Operators:
    """The arithmetic of one body."""

    def __init__(self, balance: Balance, products: Products, catalogue: Catalogue) -> None:
        self.balance = balance
        self.catalogue = catalogue
        self.products = products
        self.scales = Scales(balance, catalogue)
        self.sums = Sums(balance, self.scales, catalogue)

    def formula(self, node: ast.BinOp, evaluate: Callable[[ast.expr], Value]) -> Value:
        """Evaluates all the operands first, and then the `+`, `-`, `*` and `/` between them."""
        leaves = {leaf: evaluate(leaf) for leaf in _leaves(node)}
        return self._told_by_scale(node, leaves) or _Formula(self, leaves).value_of(node)

    def _told_by_scale(self, node: ast.BinOp, leaves: dict[ast.expr, Value]) -> Value | None:
        """`x * 9 / 5 + 32` tells the unit of an `x` that nothing else does."""
        numbers = (value.number for value in leaves.values())
        if not any(number and number.value == _FREEZING for number in numbers):
            return None
        others = [leaf for leaf, value in leaves.items() if not value.is_literal]
        if len(others) != 1 or not self.balance.is_unknown(leaves[others[0]]):
            return None
        for conversion in factors.changes_of_scale():
            assumed = {**leaves, others[0]: Value(Term(conversion.source.unit))}
            if _Formula(self, assumed).scale_of(node) == conversion.target.unit:
                return self.balance.converted(node, leaves[others[0]], conversion)
        return None


class _Formula:
    """The operators of one formula, given the values of its leaves, which are its operands."""

    def __init__(self, operators: Operators, leaves: dict[ast.expr, Value]) -> None:
        self._operators = operators
        self._leaves = leaves
        self._forms: dict[ast.expr, Affine | None] = {}
        self._is_thermal = any(map(self._is_temperature, leaves.values()))

    def value_of(self, node: ast.expr) -> Value:
        if node in self._leaves:
            return self._leaves[node]
        assert isinstance(node, ast.BinOp)
        if self._is_thermal and (value := self._on_scale(node)):
            return value
        sign = SIGNS[type(node.op)]
        if sign in ("+", "-"):
            left, right = self.value_of(node.left), self.value_of(node.right)
            return self._operators.sums.sum(node, sign, left, right)
        if self._is_thermal and self.scale_of(node.left):  # `(f - 32) * 5 / 9 * k`
            written = [(node.left, 1), (node.right, 1 if sign == "*" else -1)]
        else:
            written = list(_factors(node))
        parts = [(self.value_of(part), exponent) for part, exponent in written]
        return self._operators.products.product(node, parts)

    def _is_temperature(self, value: Value) -> bool:
        unit = self._operators.balance.unit(value)
        return unit is not None and offsets.has_offset_scale(unit, self._operators.catalogue)

    def _on_scale(self, node: ast.BinOp) -> Value | None:
        """The value of a part that is a change of scale, or a mean of temperatures."""
        form, unit_of = self._form(node), self._operators.balance.unit
        if not form or not form.unit:
            return None
        if not form.weight and not form.shift and SIGNS[type(node.op)] in ("*", "/"):
            return None  # `(a - b) * 250` is a difference times a number
        values = (self._leaves[leaf] for leaf in _leaves(node))
        source = next(value for value in values if unit_of(value) == form.unit)
        return self._operators.scales.affine(node, form, source)

    def scale_of(self, node: ast.expr) -> Unit | None:
        """The scale that this part takes a temperature to, if it is a change of scale."""
        form = None if node in self._leaves else self._form(node)
        return offsets.resolve(form, self._operators.catalogue) if form else None

    def _form(self, node: ast.expr) -> Affine | None:
        """This part as a temperature times a number, plus another number, if it is that."""
        if node not in self._forms:
            if (value := self._leaves.get(node)) is not None:
                self._forms[node] = self._form_of_leaf(value)
            else:
                assert isinstance(node, ast.BinOp)
                left, right = self._form(node.left), self._form(node.right)
                self._forms[node] = left and right and left.combine(SIGNS[type(node.op)], right)
        return self._forms[node]

    def _form_of_leaf(self, value: Value) -> Affine | None:
        if value.number:
            return Affine.of_number(value.number)
        unit = self._operators.balance.unit(value)
        if unit is None or not self._is_temperature(value):
            return None
        is_gap = bool(value.known and value.known.mark == DIFFERENCE)
        return Affine.of_value(unit)._replace(is_gap=is_gap)


def _leaves(node: ast.expr) -> Iterator[ast.expr]:
    """The operands of the sums and products, from left to right."""
    pending = [node]
    while pending:
        part = pending.pop()
        if isinstance(part, ast.BinOp) and type(part.op) in SIGNS:
            pending += (part.right, part.left)
        else:
            yield part


def _factors(node: ast.expr) -> Iterator[tuple[ast.expr, int]]:
    """The factors of a product, from left to right: with 1 above the line, and -1 below."""
    pending = [(node, 1)]
    while pending:
        part, exponent = pending.pop()
        if isinstance(part, ast.BinOp) and (sign := SIGNS.get(type(part.op))) in ("*", "/"):
            pending += ((part.right, exponent if sign == "*" else -exponent), (part.left, exponent))
        else:
            yield part, exponent
