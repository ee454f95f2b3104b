"""What the spelling of an expression says that its type does not: zeros, literals, exponents."""

import math
import operator
import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache

from mypy.nodes import (
    CallExpr,
    ComplexExpr,
    Expression,
    FloatExpr,
    IntExpr,
    LambdaExpr,
    MemberExpr,
    NameExpr,
    OpExpr,
    RefExpr,
    StarExpr,
    StrExpr,
    UnaryExpr,
    Var,
)
from mypy.types import AnyType, Instance, LiteralType, Type, UnionType, get_proper_type

from measurand._algebra.powers import MAX_EXPONENT, Exponent, tidy
from measurand._plugin.model import fullnames
from measurand._rules.operands import Form

_NOT_FINITE = ("math.inf", "math.nan", "cmath.inf", "cmath.nan", "numpy.inf", "numpy.nan")
_ANY_UNIT_NAMES = frozenset({fullnames.ZERO, *_NOT_FINITE})
_ANY_UNIT_TEXT = re.compile(r"\s*[-+]?(inf|infinity|nan|0)\s*", re.IGNORECASE)
_LIBRARY_NAMES = ("builtins.", "numpy.", "math.")
_FLAG_CLASSES = ("builtins.bool", "builtins.int", "builtins.str")
NEVER_QUANTITIES = frozenset({IntExpr, FloatExpr, ComplexExpr, StrExpr, LambdaExpr})
_RADIAN = f"{fullnames.UNIT_CONSTANTS}rad"
_FOLD: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}


def callee_name(call: CallExpr) -> str:
    """The full name of what is called, if it is written as a name. Otherwise empty."""
    return call.callee.fullname if isinstance(call.callee, RefExpr) else ""


def method_of(call: CallExpr) -> MemberExpr | None:
    """The callee, if it is a member of an object or a class rather than of a module."""
    callee = call.callee
    return callee if type(callee) is MemberExpr and not callee.node else None


def has_star(items: Iterable[Expression]) -> bool:
    return StarExpr in map(type, items)


def form_of_quantity(expression: Expression | None) -> Form:
    """How a quantity is written: as a zero, as `u.m`, as `3 * u.m`, or as any other value.

    Runs for every operand that is a quantity.
    """
    if type(expression) is OpExpr:
        last = expression.right
        is_labelled = expression.op in ("*", "/") and is_unit_constant(last)
        return Form.LABELLED if is_labelled else Form.VALUE
    if type(expression) is UnaryExpr:
        return form_of_quantity(expression.expr)
    if is_unit_constant(expression):
        return Form.SYMBOL
    if type(expression) is IntExpr or type(expression) is FloatExpr:
        return Form.VALUE if expression.value else Form.ZERO  # given a unit by its place
    if type(expression) is CallExpr:
        return _form_of_call(expression)
    is_zero = isinstance(expression, RefExpr) and expression.fullname == fullnames.ZERO
    return Form.ZERO if is_zero else Form.VALUE


def form_of_plain(expression: Expression | None) -> Form:
    """How a plain number is written: as a zero, as a literal, as `u.rad`, and so on."""
    form = _shape_of(expression)
    return Form.VALUE if form is Form.LABELLED else form


def is_unit_constant(expression: Expression | None) -> bool:
    """Whether it is a name of `measurand.units`, such as `u.m`."""
    if type(expression) is MemberExpr or type(expression) is NameExpr:
        return expression.fullname.startswith(fullnames.UNIT_CONSTANTS)
    return False


def _shape_of(expression: Expression | None) -> Form:
    if type(expression) is NameExpr or type(expression) is MemberExpr:
        return _form_of_reference(expression)
    if type(expression) is OpExpr:
        return _form_of_operation(expression)
    if type(expression) is IntExpr or type(expression) is FloatExpr:
        return _form_of_number(expression.value)
    if type(expression) is UnaryExpr and expression.op in ("+", "-"):
        return _shape_of(expression.expr)
    if type(expression) is CallExpr:
        return _form_of_call(expression)
    if type(expression) is ComplexExpr:
        return Form.LITERAL if expression.value else Form.ZERO
    return Form.VALUE


def _form_of_reference(reference: NameExpr | MemberExpr) -> Form:
    variable = reference.node
    if type(variable) is Var and variable.final_value == 0:
        return Form.ZERO
    return _form_of_name(reference.fullname or reference.name)


@lru_cache(maxsize=4096)
def _form_of_name(fullname: str) -> Form:
    if fullname.startswith(fullnames.UNIT_CONSTANTS):
        return Form.RADIANS if fullname == _RADIAN else Form.SYMBOL
    return Form.ZERO if fullname in _ANY_UNIT_NAMES else Form.VALUE


def _form_of_number(value: float | Fraction) -> Form:
    """Infinity counts as a zero, since it too is the same in every unit."""
    return Form.ZERO if value in (0, math.inf) else Form.LITERAL


def _form_of_operation(operation: OpExpr) -> Form:
    if operation.op not in ("*", "/"):
        return Form.VALUE
    last = _shape_of(operation.right)
    if last is Form.ZERO and _shape_of(operation.left) is Form.LITERAL:
        return last  # -1 * math.inf
    if isinstance(operation.right, RefExpr) and last in (Form.SYMBOL, Form.RADIANS):
        return last if last is Form.RADIANS and operation.op == "*" else Form.LABELLED
    if last is not Form.LITERAL or _shape_of(operation.left) is not Form.LITERAL:
        return Form.VALUE
    value = _fold(operation, lambda _: None)
    return _form_of_number(abs(value)) if value else Form.VALUE


def _form_of_call(call: CallExpr) -> Form:
    callee = callee_name(call)
    if callee == "builtins.float" and call.args and isinstance(text := call.args[0], StrExpr):
        return Form.ZERO if _ANY_UNIT_TEXT.fullmatch(text.value) else Form.VALUE
    name = callee.rpartition(".")[2] if callee.startswith("numpy.") else ""
    if name in ("full", "full_like"):
        named = dict(zip(call.arg_names, call.args, strict=True))
        fill = named.get("fill_value") or next(iter(call.args[1:]), None)
        return Form.ZERO if _shape_of(fill) is Form.ZERO else Form.VALUE
    return Form.ZERO if name in ("zeros", "zeros_like", "empty", "empty_like") else Form.VALUE


def constant_of(expression: Expression, typ: Type | None = None) -> Exponent | None:
    """The exact value of a constant expression such as `2`, `1 / 3` or a Final name."""
    if type(expression) is IntExpr:
        return expression.value
    value = _fold(expression, _named_constant)
    if value is None and isinstance(literal := _literal_value(typ), int):
        return int(literal)
    return None if value is None else tidy(value)


def exponent_near(value: float) -> Exponent | None:
    """The exponent that a float stands for, as 0.3333333333333333 does for 1/3."""
    exact = _exact(value)
    return None if exact is None else tidy(exact)


def text_of(typ: Type) -> str | None:
    """The value of a string literal or a Final string."""
    value = _literal_value(typ)
    return value if isinstance(value, str) else None


def flag_of(expression: Expression, typ: Type | None) -> str | None:
    """A constant argument as a rule names it: "True", "0", "raw", or the name of a class."""
    if type(expression) is StrExpr:
        return expression.value
    if (number := constant_of(expression)) is not None:
        return str(number)
    if (value := _literal_value(typ)) is not None:
        return str(value)
    if isinstance(expression, RefExpr) and expression.fullname.startswith(_LIBRARY_NAMES):
        return expression.fullname.rpartition(".")[2].rstrip("_")
    # Whatever else it is, it is none of the constants that a rule tests for.
    proper = get_proper_type(typ)
    is_open = proper is None or isinstance(proper, (AnyType, UnionType))
    is_scalar = isinstance(proper, Instance) and proper.type.fullname in _FLAG_CLASSES
    return None if is_open or is_scalar else "other"


def _literal_value(typ: Type | None) -> object:
    proper = get_proper_type(typ)
    literal = proper.last_known_value if isinstance(proper, Instance) else proper
    if isinstance(literal, LiteralType) and not literal.is_enum_literal():
        return literal.value
    return None


def _named_constant(expression: Expression) -> Fraction | None:
    if isinstance(expression, RefExpr) and isinstance(variable := expression.node, Var):
        value = variable.final_value
        return _exact(_literal_value(variable.type) if value is None else value)
    if isinstance(expression, CallExpr) and isinstance(expression.callee, RefExpr):
        parts = [_fold(argument, _named_constant) for argument in expression.args]
        if expression.callee.fullname == "fractions.Fraction" and len(parts) == 2 and all(parts):
            return Fraction(parts[0] or 0, parts[1])
    return None


def _fold(
    expression: Expression, value_of_leaf: Callable[[Expression], Fraction | None]
) -> Fraction | None:
    """Does the arithmetic exactly. `value_of_leaf` is asked about names and calls."""
    if isinstance(expression, (IntExpr, FloatExpr)):
        return _exact(expression.value)
    if isinstance(expression, UnaryExpr) and expression.op in "+-":
        value = _fold(expression.expr, value_of_leaf)
        return -value if value and expression.op == "-" else value
    if isinstance(expression, OpExpr) and expression.op in _FOLD:
        right = _fold(expression.right, value_of_leaf)
        if right is None or (right == 0 and expression.op == "/"):
            return None
        left = _fold(expression.left, value_of_leaf)
        return None if left is None else _FOLD[expression.op](left, right)
    return value_of_leaf(expression)


def _exact(value: object) -> Fraction | None:
    if isinstance(value, int):
        return Fraction(value)
    if not isinstance(value, float) or not math.isfinite(value):
        return None
    # mypy has already folded `THIRD: Final = 1 / 3` into a float, and SymPy prints 15 digits.
    simple = Fraction(value).limit_denominator(MAX_EXPONENT)
    return simple if math.isclose(simple, value, rel_tol=1e-14) else Fraction(repr(value))
