"""Which expressions are constants: literals, pi, names bound once, and arithmetic on those.

A constant of a module or a class leaves its value as a mark on its type, so that other modules find
it there, also in mypy's cache.
"""

import math
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import TypeGuard

from mypy.nodes import (
    GDEF,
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
from mypy.types import NoneType, Type

from measurand._algebra.powers import Exponent
from measurand._catalogue.catalogue import built_in_catalogue
from measurand._plugin import internals
from measurand._plugin.model.source import declarations, syntax
from measurand._plugin.model.types import marks
from measurand._plugin.model.types.predicates import mentions_quantity
from measurand._rules import libraries
from measurand._rules.data import load
from measurand._rules.numbers import constants
from measurand._rules.numbers.constants import Constant

_NAMED = {
    **{f"{module}.pi": constants.PI for module in ("math", "cmath", "numpy")},
    **{f"{module}.tau": constants.TAU for module in ("math", "cmath")},
}
_ON_LITERALS = ("sqrt", "abs", "fabs", "absolute", "float", "square")  # these give a literal again
_ARITHMETIC = ("+", "-", "*", "/", "**", "//")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-zπ]+")

Lookup = Callable[[RefExpr], Constant | None]


def of_name(reference: RefExpr) -> Constant | None:
    """The value of a plain constant of a module or a class."""
    if reference.fullname in _NAMED:
        return _NAMED[reference.fullname]
    variable = declarations.node_of(reference)
    if type(variable) is not Var or (variable.type and mentions_quantity(variable.type)):
        return None
    return of_variable(variable)


def of_variable(variable: Var) -> Constant | None:
    """The number of a variable that is bound once, whatever its unit."""
    if constant := marks.constant_of(variable):
        return constant
    value = variable.final_value if variable.is_final else None
    return constants.signed(value) if type(value) is int or type(value) is float else None


def value_of(expression: Expression, lookup: Lookup = of_name) -> Constant | None:
    """The signed value of a constant expression."""
    if type(expression) is IntExpr or type(expression) is FloatExpr:
        return constants.signed(expression.value)
    if type(expression) is NameExpr or type(expression) is MemberExpr:
        return lookup(expression)
    if type(expression) is UnaryExpr and expression.op in ("+", "-"):
        inner = value_of(expression.expr, lookup)
        return inner.negated if inner and expression.op == "-" else inner
    if type(expression) is OpExpr and (right := value_of(expression.right, lookup)):
        left = value_of(expression.left, lookup)
        return left and constants.fold(expression.op, left, right)
    return None


def exponent_of(expression: Expression, typ: Type | None = None) -> Exponent | None:
    """The exact value of the right side of `**`, if it is a constant."""
    exact = syntax.constant_of(expression, typ)
    if exact is None and (number := value_of(expression)):
        return syntax.exponent_near(number.value)
    return exact


def is_literal(expression: Expression) -> bool:
    """A constant expression that says nothing of its unit, unlike `scipy.constants.g`."""
    if type(expression) is ComplexExpr:
        return True
    if type(expression) is OpExpr:
        is_arithmetic = expression.op in _ARITHMETIC
        return is_arithmetic and is_literal(expression.right) and is_literal(expression.left)
    if type(expression) is UnaryExpr:
        return expression.op in ("+", "-") and is_literal(expression.expr)
    if type(expression) is CallExpr:
        return _is_literal_call(expression)
    if isinstance(expression, RefExpr) and libraries.constant(expression.fullname):
        return False
    return value_of(expression) is not None


def _is_literal_call(call: CallExpr) -> bool:
    entry = libraries.function(syntax.callee_name(call))
    if entry is None or entry.name not in _ON_LITERALS or len(call.args) != 1:
        return False
    return is_literal(call.args[0])


def has_known_unit(expression: Expression) -> bool:
    """Whether a constant such as `scipy.constants.g` is in it."""
    names = (node for node in internals.get_subexpressions(expression) if isinstance(node, RefExpr))
    return any(libraries.constant(name.fullname) for name in names)


def may_be_rebound(expression: Expression) -> bool:
    """Whether it is a name that nothing declares to be Final."""
    if not isinstance(expression, RefExpr) or expression.fullname in _NAMED:
        return False
    return not getattr(declarations.node_of(expression), "is_final", False)


@lru_cache(maxsize=4096)
def _words(name: str) -> frozenset[str]:
    return frozenset(word.lower() for word in _WORD.findall(name))


def names_a_count(name: str) -> bool:
    """Whether a name says that it counts things, as `N_STEPS` does and `MS_PER_MIN` does not."""
    words = _words(name)
    return "per" not in words and not words.isdisjoint(load("factors")["counting"].split())


def names_a_unit(expression: Expression) -> bool:
    """Whether it is a global such as `MINUTE` or `ONE_DAY`, whose multiples are readings."""
    if not isinstance(expression, (NameExpr, MemberExpr)) or expression.kind != GDEF:
        return False
    name = expression.name.lower().removeprefix("one_")
    is_measured = mentions_quantity(declarations.declared_type(expression) or NoneType())
    return is_measured and len(name) > 2 and built_in_catalogue().try_read(name) is not None


def names_pi(name: str) -> bool:
    return not _words(name).isdisjoint(("pi", "twopi", "π"))


def text_of(expression: Expression) -> str:
    """A number with its sign as a note shows it. Empty for any other expression."""
    if type(expression) is UnaryExpr and expression.op == "-":
        return (inner := text_of(expression.expr)) and f"-{inner}"
    if type(expression) is IntExpr or type(expression) is FloatExpr:
        return repr(expression.value) if abs(expression.value) < math.inf else ""
    return ""


def is_product(expression: Expression | None) -> TypeGuard[OpExpr]:
    return type(expression) is OpExpr and expression.op in ("*", "/")


def leaves(expression: Expression, exponent: int = 1) -> Iterator[tuple[Expression, int]]:
    """What a product is made of, each with the exponent 1 or -1."""
    waiting = [(expression, exponent)]
    while waiting:
        part, power = waiting.pop()
        if is_product(part):
            waiting += ((part.right, power if part.op == "*" else -power), (part.left, power))
        else:
            yield part, power


def has_unit_constant(product: Expression) -> bool:
    """Whether it has a constant of measurand.units in it, perhaps to a power."""
    for leaf, _ in leaves(product):
        if type(leaf) is OpExpr and leaf.op == "**" and has_unit_constant(leaf.left):
            return True
        if syntax.is_unit_constant(leaf.expr if type(leaf) is UnaryExpr else leaf):
            return True
    return False
