"""Writes a hint as an annotation, or around the one that is there already."""

import ast
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import reduce

from measurand._annotate.plan import PLAIN, UNKNOWN, UNTYPED, Hint
from measurand._annotate.writing import aliases
from measurand._annotate.writing.aliases import UNKNOWN_UNIT, Alias, Holds
from measurand._annotate.writing.namespace import Namespace
from measurand._scan.definitions import Module, Variable
from measurand._scan.evidence.annotations import MAX_DEPTH
from measurand._scan.program import Program, Resolve
from measurand._scan.syntax import arguments_of, last_name, unquoted

_SCALARS = ("int", "float", "complex", "floating", "float32", "float64")
_ARRAYS = ("ndarray", "NDArray", "ArrayLike", "Series", "DataArray", "MaskedArray")
_CONTAINERS = ("list", "List", "tuple", "Tuple", "Sequence", "Iterable")
_QUALIFIERS = ("Final", "ClassVar", "Optional", "Union")

# A part of an annotation, and the text to put in its place, in which {} stands for that part.
Wrap = tuple[ast.expr, str]


class AnnotationSpeller:
    """`alias` gives the name under which this module can use an alias of ours."""

    def __init__(
        self, program: Program, module: Module, names: Namespace, alias: Callable[[Alias], str]
    ) -> None:
        self._program, self._module, self._names, self._alias = program, module, names, alias

    def for_attributes(self) -> "AnnotationSpeller":
        """pyright refuses a subscripted quantity on `self.x`, so this one writes names alone."""
        return _FlatSpeller(self._program, self._module, self._names, self._alias)

    def of_anything(self, hint: Hint) -> str:
        """For a place that may hold any kind of number."""
        if hint == UNTYPED:
            return self.typing("Any")
        if hint.items:
            items = (self.of_anything(UNTYPED if item == UNKNOWN else item) for item in hint.items)
            return f"tuple[{', '.join(items)}]"
        if hint.unit is None:
            return self._alias(UNKNOWN_UNIT)
        if hint.variables:
            return f"{self._quantity(hint)}, {self.typing('Any')}]"
        return self._alias(Alias(hint.unit, Holds.ANY))

    def of_float(self, hint: Hint) -> str:
        if hint.unit is None or hint.variables:
            return f"{self._quantity(hint)}]"
        if name := aliases.ready_made(hint.unit):
            return self._names.imported("measurand.aliases", name)
        return self._alias(Alias(hint.unit, Holds.FLOAT))

    def of_type(self, hint: Hint, value_type: str) -> str:
        if value_type == "float":
            return self.of_float(hint)
        if hint.unit is None or hint.variables:
            return f"{self._quantity(hint)}, {value_type}]"
        return f"{self._alias(Alias(hint.unit, Holds.GIVEN))}[{value_type}]"

    def around(self, node: ast.expr, hint: Hint) -> Iterator[Wrap]:
        """The changes that make an annotation the value type of a quantity."""
        for part, own in parts_to_wrap(node, hint, self._program, self._module):
            if is_any(part, self._program, self._module):
                yield part, self.of_anything(own)
            else:
                yield part, self.of_type(own, "float" if last_name(part) == "float" else "{}")

    def typing(self, name: str) -> str:
        return self._names.imported("typing", name)

    def _quantity(self, hint: Hint) -> str:
        """Up to the end of the unit."""
        unit = self._unit(hint) if hint.variables else self.typing("Any")
        return f"{self._names.imported('measurand', 'Quantity')}[{unit}"

    def _unit(self, hint: Hint) -> str:
        above: list[str] = []
        below: list[str] = []
        for index, exponent in hint.variables:
            factor, size = self._names.unit_variable(index), abs(Fraction(exponent))
            if size != 1:
                written = str(size) if size.denominator == 1 else f'"{size}"'
                factor = self._operator("Pow", factor, f"{self.typing('Literal')}[{written}]")
            (above if exponent > 0 else below).append(factor)
        if hint.unit != PLAIN or not above:
            above.append(f'{self.typing("Literal")}["{hint.unit}"]')
        sides = (side for side in (above, below) if side)
        top, *bottom = (reduce(lambda a, b: self._operator("Mul", a, b), side) for side in sides)
        return self._operator("Div", top, *bottom) if bottom else top

    def _operator(self, name: str, first: str, second: str) -> str:
        return f"{self._names.imported('measurand', name)}[{first}, {second}]"


class _FlatSpeller(AnnotationSpeller):
    def of_type(self, hint: Hint, value_type: str) -> str:
        return (
            self.of_float(hint) if hint.unit and value_type == "float" else self.of_anything(hint)
        )


def parts_to_wrap(
    node: ast.expr, hint: Hint, program: Program, module: Module
) -> Iterator[tuple[ast.expr, Hint]]:
    """The numbers in an annotation, each with its own hint."""
    if is_any(node, program, module):
        yield node, hint
    elif is_number(node, program, module):
        is_plain = hint.unit == PLAIN and not hint.variables
        if not is_plain and not hint.items:
            yield node, hint
    else:
        for part, own in _parts(node, hint):
            yield from parts_to_wrap(part, own, program, module)


def _parts(node: ast.expr, hint: Hint) -> list[tuple[ast.expr, Hint]]:
    """The members of a union, or the items of a container."""
    if isinstance(node, ast.BinOp):
        return [(node.left, hint), (node.right, hint)]
    if not isinstance(node, ast.Subscript):
        return []
    name, items = last_name(node.value), arguments_of(node)
    if name.lower() == "tuple" and hint.items:
        pairs = zip(items, hint.items, strict=True) if len(items) == len(hint.items) else ()
        return [(item, own) for item, own in pairs if own != UNKNOWN]
    if name == "Annotated":
        return [(items[0], hint)]
    return [(item, hint) for item in items] if name in (*_CONTAINERS, *_QUALIFIERS) else []


def is_any(node: ast.expr, program: Program, module: Module) -> bool:
    """Or an alias of it."""
    symbol = program.resolve(module, node)
    value = symbol.first_value if isinstance(symbol, Variable) else None
    return last_name(value or node) == "Any"


def is_number(node: ast.expr, program: Program, module: Module, depth: int = 0) -> bool:
    """A value type, or a union of nothing else."""
    node = unquoted(node) if depth else node
    name = last_name(node.value if isinstance(node, ast.Subscript) else node)
    if isinstance(node, ast.BinOp) or (isinstance(node, ast.Subscript) and name == "Union"):
        parts = [node.left, node.right] if isinstance(node, ast.BinOp) else arguments_of(node)
        return all(is_number(part, program, module, depth) for part in parts)
    symbol = program.resolve(module, node)
    if isinstance(symbol, Variable) and (value := symbol.first_value):
        return depth < MAX_DEPTH and is_number(value, program, symbol.module, depth + 1)
    return name in (*_SCALARS, *_ARRAYS)


def is_ours(node: ast.expr, resolve: Resolve, depth: int = 0) -> bool:
    """Whether an annotation has one of measurand's types in it."""
    for part in ast.walk(unquoted(node)):
        target = resolve(part) if isinstance(part, (ast.Name, ast.Attribute)) else None
        if isinstance(target, str) and target.startswith("measurand."):
            return True
        if isinstance(target, tuple) and depth < MAX_DEPTH and is_ours(*target, depth + 1):
            return True
    return False
