"""The unit in an annotation: measurand's own, or `Annotated[float, "m"]`."""

import ast
from collections.abc import Callable

from measurand._algebra.unit import ONE, Unit
from measurand._catalogue import display
from measurand._scan.stated.spelling import Spellings
from measurand._scan.stated.statement import Claim, Trust

# Gives the full name of what an expression names, or the alias that it stands for with its scope.
Resolve = Callable[[ast.expr], "str | tuple[ast.expr, Resolve] | None"]

_CONTAINERS = ("Optional", "Final", "ClassVar", "list", "List", "Sequence", "Iterable", "Iterator")
_MAX_DEPTH = 16


def unquoted(node: ast.expr) -> ast.expr:
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        try:
            return ast.parse(node.value.strip(), mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return node
    return node


def arguments_of(node: ast.Subscript) -> list[ast.expr]:
    return node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]


def last_name(node: ast.expr) -> str:
    return node.attr if isinstance(node, ast.Attribute) else getattr(node, "id", "")


def is_ours(node: ast.expr, resolve: Resolve, depth: int = 0) -> bool:
    """Whether it has one of measurand's types in it."""
    for part in ast.walk(unquoted(node)):
        target = resolve(part) if isinstance(part, (ast.Name, ast.Attribute)) else None
        if isinstance(target, str) and target.startswith("measurand."):
            return True
        if isinstance(target, tuple) and depth < _MAX_DEPTH and is_ours(*target, depth + 1):
            return True
    return False


def unit_of(node: ast.expr, resolve: Resolve, spellings: Spellings, depth: int = 0) -> Claim | None:
    node = unquoted(node)
    if depth > _MAX_DEPTH:
        return None
    if isinstance(node, ast.BinOp):
        sides = {unit_of(side, resolve, spellings, depth + 1) for side in (node.left, node.right)}
        return (sides - {None}).pop() if len(sides - {None}) == 1 else None
    if isinstance(node, ast.Subscript):
        return _subscripted(node, resolve, spellings, depth + 1)
    target = resolve(node)
    if isinstance(target, tuple):
        return unit_of(*target, spellings, depth + 1)
    module, _, name = (target or "").rpartition(".")
    text = display.declared("aliases").get(name) if module == "measurand.aliases" else None
    return exactly(text, spellings) if text else None


def _subscripted(
    node: ast.Subscript, resolve: Resolve, spellings: Spellings, depth: int
) -> Claim | None:
    first, *others = arguments_of(node) or [node.value]
    if resolve(node.value) == "measurand.Quantity":
        is_literal = isinstance(first, ast.Subscript) and isinstance(first.slice, ast.Constant)
        return exactly(str(first.slice.value), spellings) if is_literal else None  # type: ignore[attr-defined]
    if last_name(node.value) == "Annotated":
        texts = (one.value for one in others if isinstance(one, ast.Constant))
        claims = (
            spellings.read(text, is_bracketed=True) for text in texts if isinstance(text, str)
        )
        if claim := next(filter(None, claims), None):
            return Claim(claim.unit, Trust.FULL, claim.is_radians)
        return unit_of(first, resolve, spellings, depth)
    return (
        unit_of(first, resolve, spellings, depth) if last_name(node.value) in _CONTAINERS else None
    )


def exactly(text: str, spellings: Spellings) -> Claim | None:
    """By the strict rules, as the plugin reads it."""
    reading = spellings.catalogue.try_read(text)
    if reading is None:
        return None
    unit = Unit(reading.unit.dimension, reading.unit.scale, None, reading.unit.origin)
    return Claim(unit, Trust.FULL, is_radians=unit == ONE and bool(reading.marks))
