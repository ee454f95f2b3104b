"""Writes a unit as an annotation, around the one that is there already."""

import ast
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce

from measurand._algebra.unit import ONE
from measurand._annotate.decisions import OPEN, Hint, Mark
from measurand._annotate.imports import Imports
from measurand._catalogue import display
from measurand._catalogue.naming import Names
from measurand._scan.program import Module, Program, Variable
from measurand._scan.syntax import arguments_of, last_name, unquoted

_REALS = ("float", "complex", "floating", "float32", "float64", "ndarray", "NDArray", "ArrayLike")
_VALUES = (*_REALS, "Series", "DataArray", "MaskedArray")
_CONTAINERS = ("list", "List", "Sequence", "Iterable", "Final", "ClassVar", "Optional")

# A part of an annotation, and the text to put in its place, in which {} stands for that part.
Wrap = tuple[ast.expr, str]


class Speller:
    def __init__(self, program: Program, module: Module, names: Names, imports: Imports) -> None:
        self._program = program
        self._module = module
        self._names = names
        self._imports = imports

    def new(self, hint: Hint) -> str | None:
        """For a place that has no annotation, and may hold any kind of number."""
        if hint.items:
            items = [self.new(item) for item in hint.items]
            parts = (item or self._typing("Any") for item in items)
            return f"tuple[{', '.join(parts)}]" if any(items) else None
        return None if hint.unit is None else f"{self._quantity(hint)}, {self._typing('Any')}]"

    def of_value(self, value: ast.expr, hint: Hint | Mark) -> str | None:
        """For a name that has no annotation, and is given this value."""
        if hint is Mark.FACTOR:
            return self._typing("Final")
        if hint is Mark.RECORD:
            return f"dict[str, {self._typing('Any')}]"
        if isinstance(value, (ast.List, ast.Tuple)) and all(map(_is_arithmetic, value.elts)):
            shape = "list[{}]" if isinstance(value, ast.List) else "tuple[{}, ...]"
            return shape.format(self.of_float(hint)) if hint.unit else None
        if isinstance(value, (ast.List, ast.Tuple, ast.ListComp)):
            return None
        if _is_arithmetic(value):
            return self.of_float(hint)
        is_none = isinstance(value, ast.Constant) and value.value is None
        text = self.new(hint)
        return text and text + " | None" * is_none

    def of_float(self, hint: Hint) -> str:
        alias = "Radians" if hint.is_radians else hint.unit and display.alias(hint.unit)
        if isinstance(alias, str) and not hint.variables:
            return self._imports.name("measurand.aliases", alias)
        return f"{self._quantity(hint)}]"

    def around(self, node: ast.expr, hint: Hint) -> Iterator[Wrap]:
        """The changes that make an annotation the value type of a quantity."""
        name = last_name(node.value if isinstance(node, ast.Subscript) else node)
        is_plain = hint.unit == ONE and not hint.variables and not hint.is_radians
        if isinstance(node, ast.Subscript) and name.lower() == "tuple":
            parts = arguments_of(node)
            hints = (
                hint.items
                if len(hint.items) == len(parts)
                else [OPEN if hint.items else hint] * len(parts)
            )
            for part, own in zip(parts, hints, strict=True):
                yield from self.around(part, own)
        elif self._is_number(node, whole_too=hint.unit is not None):
            if is_plain and name != "Any":
                return
            hint = OPEN if hint.items else hint
            yield node, self.of_float(hint) if name == "float" else f"{self._quantity(hint)}, {{}}]"
        elif isinstance(node, ast.BinOp):
            yield from (*self.around(node.left, hint), *self.around(node.right, hint))
        elif isinstance(node, ast.Subscript) and name in (*_CONTAINERS, "Union"):
            for part in arguments_of(node):
                yield from self.around(part, OPEN if hint.items and name != "Optional" else hint)

    def _is_number(
        self, node: ast.expr, *, whole_too: bool, module: Module | None = None, depth: int = 0
    ) -> bool:
        """A value type, or a union of nothing else. An int of unknown unit is likely a count."""
        node, module = unquoted(node) if depth else node, module or self._module
        name = last_name(node.value if isinstance(node, ast.Subscript) else node)
        if isinstance(node, ast.BinOp) or (isinstance(node, ast.Subscript) and name == "Union"):
            parts = [node.left, node.right] if isinstance(node, ast.BinOp) else arguments_of(node)
            kinds = [
                self._is_number(one, whole_too=True, module=module, depth=depth) for one in parts
            ]
            return all(kinds) and any(
                self._is_number(one, whole_too=whole_too, module=module, depth=depth)
                for one in parts
            )
        symbol = self._program.resolve(module, node)
        if isinstance(symbol, Variable) and (
            value := getattr(symbol.assignments[0], "value", None)
        ):
            return depth < 8 and self._is_number(
                value, whole_too=whole_too, module=symbol.module, depth=depth + 1
            )
        return name in _VALUES or (whole_too and name in ("int", "Any"))

    def _typing(self, name: str) -> str:
        return self._imports.name("typing", name)

    def _quantity(self, hint: Hint) -> str:
        """Up to the end of the unit."""
        return f"{self._imports.name('measurand', 'Quantity')}[{self._unit(hint)}"

    def _unit(self, hint: Hint) -> str:
        if hint.unit is None:
            return self._typing("Any")
        above: list[str] = []
        below: list[str] = []
        for index, exponent in hint.variables:
            factor, size = self._imports.variable(index), abs(Fraction(exponent))
            if size != 1:
                written = str(size) if size.denominator == 1 else f'"{size}"'
                factor = self._operator("Pow", factor, f"{self._typing('Literal')}[{written}]")
            (above if exponent > 0 else below).append(factor)
        if hint.unit != ONE or not above:
            name = "rad" if hint.is_radians else self._names.name(hint.unit)
            above.append(f'{self._typing("Literal")}["{name}"]')
        top, *bottom = (
            reduce(lambda a, b: self._operator("Mul", a, b), side)
            for side in (above, below)
            if side
        )
        return self._operator("Div", top, *bottom) if bottom else top

    def _operator(self, name: str, first: str, second: str) -> str:
        return f"{self._imports.name('measurand', name)}[{first}, {second}]"


def _is_arithmetic(node: ast.expr) -> bool:
    """On literals and constants alone, so that it gives a float."""
    if isinstance(node, ast.BinOp):
        return _is_arithmetic(node.left) and _is_arithmetic(node.right)
    if isinstance(node, ast.UnaryOp):
        return _is_arithmetic(node.operand)
    is_number = isinstance(node, ast.Constant) and type(node.value) in (int, float)
    return is_number or last_name(node).isupper() or last_name(node) == "pi"
