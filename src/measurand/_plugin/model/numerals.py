"""The numbers that are written out in an expression, for hand-written conversions."""

import math
from collections.abc import Iterator
from typing import TypeGuard

from mypy.nodes import (
    LDEF,
    CallExpr,
    ComplexExpr,
    Expression,
    FloatExpr,
    IntExpr,
    MemberExpr,
    NameExpr,
    OpExpr,
    RefExpr,
    UnaryExpr,
    Var,
)

from measurand._plugin.model import marks, names, syntax
from measurand._rules import libraries, literals
from measurand._rules.literals import Constant
from measurand._rules.operands import SIZE

_NAMED = {
    **{f"{module}.pi": literals.PI for module in ("math", "cmath", "numpy")},
    **{f"{module}.tau": literals.PI.times(Constant(2)) for module in ("math", "cmath")},
}
# What a call does to the literals of its only argument.
_POWERS = {"sqrt": 0.5, "abs": 1, "fabs": 1, "absolute": 1, "float": 1, "square": 2}

_NUMBERS = (IntExpr, FloatExpr, UnaryExpr)

Factors = tuple[Constant, ...]


def is_product(expression: Expression | None) -> TypeGuard[OpExpr]:
    return type(expression) is OpExpr and expression.op in ("*", "/")


def atoms(expressions: list[Expression]) -> list[Expression]:
    """Those that may be constants, other than by arithmetic on two of them."""
    return [
        node
        for node in expressions
        if type(node) in _NUMBERS
        or (
            isinstance(node, RefExpr)
            and (node.kind != LDEF or getattr(node.node, "is_final", False))
        )
    ]


def value_of(expression: Expression) -> Constant | None:
    """The signed value of a literal, of pi or a Final name, or of arithmetic on those."""
    if type(expression) is IntExpr or type(expression) is FloatExpr:
        return literals.signed(expression.value)
    if type(expression) is NameExpr or type(expression) is MemberExpr:
        return _named(expression)
    if type(expression) is UnaryExpr and expression.op in ("+", "-"):
        inner = value_of(expression.expr)
        return inner._replace(value=-inner.value) if inner and expression.op == "-" else inner
    if type(expression) is OpExpr and (right := value_of(expression.right)):
        left = value_of(expression.left)
        return left and literals.fold(expression.op, left, right)
    return None


def _named(reference: RefExpr) -> Constant | None:
    variable = reference.node
    if type(variable) is not Var or not reference.fullname:
        return None
    if reference.fullname in _NAMED:
        return _NAMED[reference.fullname]
    if not variable.is_final or (variable.type and names.mentions_quantity(variable.type)):
        return None
    value = variable.final_value
    if constant := marks.constant_of(variable.type):
        return constant
    return literals.signed(value) if type(value) is int or type(value) is float else None


def is_literal(expression: Expression) -> bool:
    """A constant expression that says nothing of its unit, unlike `scipy.constants.g`."""
    if type(expression) is ComplexExpr:
        return True
    if type(expression) is OpExpr:
        is_arithmetic = expression.op in ("+", "-", "*", "/", "**", "//")
        return is_arithmetic and is_literal(expression.right) and is_literal(expression.left)
    if type(expression) is UnaryExpr:
        return expression.op in ("+", "-") and is_literal(expression.expr)
    if type(expression) is CallExpr:
        return _power_of(expression) is not None and is_literal(expression.args[0])
    if isinstance(expression, RefExpr) and libraries.constant(expression.fullname):
        return False
    return value_of(expression) is not None


def text_of(expression: Expression) -> str:
    """A simple literal, for a note."""
    if type(expression) is UnaryExpr and expression.op == "-":
        return (inner := text_of(expression.expr)) and f"-{inner}"
    is_number = type(expression) is IntExpr or type(expression) is FloatExpr
    return repr(expression.value) if is_number and abs(expression.value) < math.inf else ""  # type: ignore[attr-defined]


def leaves(expression: Expression, exponent: int = 1) -> Iterator[tuple[Expression, int]]:
    """What a product is made of, each with the exponent 1 or -1."""
    pending = [(expression, exponent)]
    while pending:
        part, power = pending.pop()
        if is_product(part):
            pending += ((part.right, power if part.op == "*" else -power), (part.left, power))
        else:
            yield part, power


def names_unit(product: Expression) -> bool:
    """Whether it has a constant of measurand.units in it, perhaps to a power."""
    for leaf, _ in leaves(product):
        if type(leaf) is OpExpr and leaf.op == "**" and names_unit(leaf.left):
            return True
        if syntax.is_unit_constant(leaf.expr if type(leaf) is UnaryExpr else leaf):
            return True
    return False


def _power_of(call: CallExpr) -> float | None:
    callee = call.callee
    if len(call.args) != 1 or not isinstance(callee, RefExpr):
        return None
    entry = libraries.function(callee.fullname)
    return _POWERS.get(entry.name) if entry else None


class Numerals:
    def __init__(self) -> None:
        self._found: dict[Expression, Factors] = {}
        self._left_over: dict[Expression, Factors] = {}

    def factors(self, expression: Expression) -> Factors:
        """The literals that the value has been multiplied by, and that converted nothing yet."""
        if type(expression) is OpExpr:
            found = self._left_over.get(expression, self._found.get(expression))
            if found is None:
                found = self._found[expression] = self._of_operation(expression)
            return found
        if type(expression) is UnaryExpr:
            return self.factors(expression.expr)
        if type(expression) is CallExpr:
            inner = self.factors(expression.args[0]) if len(expression.args) == 1 else ()
            power = _power_of(expression) if inner else None
            return literals.combined((), inner, power) if power else ()
        constant = value_of(expression)
        if constant is None or abs(constant.value) in (0, 1):
            return ()
        known = libraries.constant(expression.fullname) if isinstance(expression, RefExpr) else None
        return () if known and known.mark != SIZE else (constant.power(1),)

    def forget(self, product: Expression) -> None:
        if self._left_over.pop(product, None) is not None:
            self._found.clear()

    def spend(self, product: Expression, left_over: Factors) -> None:
        self._left_over[product] = left_over
        self._found.clear()

    def _of_operation(self, operation: OpExpr) -> Factors:
        left = self.factors(operation.left)
        if operation.op == "**":
            exponent = syntax.constant_of(operation.right) if left else None
            return literals.combined((), left, float(exponent)) if exponent else ()
        if operation.op in ("*", "/"):
            sign = 1 if operation.op == "*" else -1
            return literals.combined(left, self.factors(operation.right), sign)
        is_sum = left and operation.op in ("+", "-")
        return literals.shared(left, self.factors(operation.right)) if is_sum else ()
