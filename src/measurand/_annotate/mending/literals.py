"""The literals by which a formula multiplies, which may be coefficients with units of their own."""

import ast
from collections.abc import Iterable, Iterator

from measurand._rules.numbers import constants
from measurand._rules.numbers.factors import is_factor
from measurand._scan.evidence import constants as well_known

_PRODUCTS = (ast.Mult, ast.Div, ast.FloorDiv, ast.Pow)
_HUGE = 1e300


def is_product(node: ast.AST) -> bool:
    """A power counts too."""
    return isinstance(getattr(node, "op", None), _PRODUCTS)


def factors_of(nodes: Iterable[ast.AST]) -> Iterator[float]:
    """The literals that are operands of those nodes that are products."""
    for product in filter(is_product, nodes):
        for side in ast.iter_child_nodes(product):
            value = getattr(side.operand if isinstance(side, ast.UnaryOp) else side, "value", None)
            if isinstance(value, (int, float)) and 0 < value < _HUGE:
                yield value


def coefficients_of(nodes: Iterable[ast.AST]) -> list[float]:
    """The factors that are neither simple numbers nor conversions."""
    return list(filter(_is_coefficient, factors_of(nodes)))


def _is_coefficient(value: float) -> bool:
    number = constants.written(value)
    return not well_known.is_plain(number) and not is_factor(number)
