"""The conversion that would settle a conflict, written by hand, since the code has no measurand.

As in the plugin, none is offered where a number may have converted one of the sides already.
"""

import ast
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from measurand._algebra.unit import ONE, Unit
from measurand._project import fixes
from measurand._reports.report import Fix
from measurand._rules.operands import DEGREE
from measurand._scan.definitions import Module
from measurand._scan.inference.findings import Kind
from measurand._scan.judgement import signs
from measurand._scan.judgement.case import Case
from measurand._scan.syntax import key_of, statements, targets_of

_SINGLE = (ast.Name, ast.Attribute, ast.Subscript, ast.Call)  # a factor needs no brackets here
_COLLECTIONS = (ast.List, ast.Tuple, ast.Set, ast.ListComp, ast.GeneratorExp)
_MAKE_COLLECTIONS = ("list", "tuple", "set", "sorted", "reversed", "map")
_ANGLES: dict[tuple[Unit, ...], str] = {(DEGREE, ONE): "radians", (ONE, DEGREE): "degrees"}
_LONGEST_QUOTE = 40


class Conversion(NamedTuple):
    note: str
    fix: Fix


def conversion(case: Case) -> Conversion | None:
    factor = signs.one_factor(case)
    if not factor or factor == 1 or case.is_weak or _may_be_scaled(case):
        return None
    if (target := _operand(case)) is None:
        return None
    operand, way = target
    module = case.conflict.module
    angles = _ANGLES.get(case.units[::way])
    if angles and (library := _mathematics(module)):
        return _wrapped(operand, f"{library}.{angles}(", ")", module)
    return _wrapped(operand, "", _scaling(factor**way), module)


def _wrapped(operand: ast.expr, before: str, after: str, module: Module) -> Conversion:
    """The conversion that writes these two texts around the operand."""
    place = module.source.place_of(operand)
    start, end = (place.line, place.column), place.end
    assert end
    written = module.source.segment(operand)
    quoted = written if len(written) <= _LONGEST_QUOTE and "\n" not in written else "value"
    return Conversion(
        f"If the stated units are right, convert it: {before}{quoted}{after}",
        fixes.around(module.source, module.source.tree, (start, end), before, after),
    )


def _operand(case: Case) -> tuple[ast.expr, int] | None:
    """What to convert, with 1 if it is the left side of the conflict and -1 if it is the right."""
    match case.kind, case.site.node:
        case Kind.SUM, ast.BinOp(op=ast.Add() | ast.Sub(), right=operand):
            way = -1
        case Kind.COMPARISON, ast.Compare(comparators=[operand]):
            way = -1
        case Kind.DECLARATION, (
            ast.Assign(targets=[ast.Name() | ast.Attribute()], value=operand)
            | ast.AnnAssign(value=ast.expr() as operand)
            | ast.Return(value=ast.expr() as operand)
        ):
            way = 1
        case _ if case.site.argument:
            operand, way = case.site.argument, 1
        case _:
            return None
    is_number = way == -1 or not _may_be_no_number(operand, case.conflict.module)
    return (operand, way) if isinstance(operand, _SINGLE) and is_number else None


def _may_be_no_number(value: ast.expr, module: Module) -> bool:
    """Whether it may be a list or None, which have a unit too, but cannot be multiplied."""
    key = key_of(value)
    values = _values_of(key, value.lineno, module) if key else [value]
    return any(map(_is_no_number, values))


def _values_of(key: str, line: int, module: Module) -> Iterator[ast.expr]:
    """All that the name on this line may have been given. An attribute may be, in any function."""
    for function in module.functions:
        if "." in key or function.has_line(line):
            yield from _given_to(key, function.node.body)
            if key in function.defaults:
                yield function.defaults[key]
    yield from _given_to(key, module.source.tree.body)


def _given_to(key: str, body: list[ast.stmt]) -> Iterator[ast.expr]:
    for node in statements(body):
        if key in map(key_of, targets_of(node)) and (value := getattr(node, "value", None)):
            yield value


def _is_no_number(value: ast.expr) -> bool:
    match value:
        case ast.Call(func=ast.Name(id=name)):
            return name in _MAKE_COLLECTIONS
        case ast.Constant(value=None):
            return True
    return isinstance(value, _COLLECTIONS)


def _may_be_scaled(case: Case) -> bool:
    """Whether a literal or a plain variable may have scaled a side.

    A value that has its unit only on some paths counts too.
    """
    has_plain = any(statement.claim.is_plain for statement in case.statements)
    is_stated = all(term.reasons for term in case.terms)
    has_factors = any(value.factors or value.number for value in case.values)
    return has_plain or has_factors or case.has_literals or not is_stated or case.site.is_part


def _scaling(factor: float) -> str:
    """The shorter of ` * 0.001` and ` / 1000`."""
    direct, inverse = f"{factor:.12g}", f"{1 / factor:.12g}"
    return f" / {inverse}" if len(inverse) < len(direct) else f" * {direct}"


@lru_cache(maxsize=8)
def _mathematics(module: Module) -> str | None:
    """The name of NumPy, which takes arrays too, or else of `math`, if the module imports it."""
    tree = module.source.tree
    imports = (alias for node in tree.body if isinstance(node, ast.Import) for alias in node.names)
    bound = {alias.name: alias.asname or alias.name for alias in imports}
    names = [bound[library] for library in ("numpy", "math") if library in bound]
    hidden = set(_variables_in(tree)) if names else ()
    return next((name for name in names if name not in hidden), None)


def _variables_in(tree: ast.Module) -> Iterator[str]:
    """The names of all parameters and of all that is assigned, in any scope."""
    for node in ast.walk(tree):
        match node:
            case ast.arg(arg=name) | ast.Name(id=name, ctx=ast.Store()):
                yield name
