"""The conversion that would settle a conflict, written by hand, since the code has no measurand.

As in the plugin, none is offered where a number may have converted one of the sides already.
"""

import ast
from collections.abc import Iterator
from typing import NamedTuple

from measurand._algebra.unit import ONE, Unit
from measurand._reports.report import Edit, Fix
from measurand._rules.operands import DEGREE
from measurand._scan.inference.findings import Kind
from measurand._scan.judgement import signs
from measurand._scan.judgement.case import Case
from measurand._scan.program import Module, statements, targets_of
from measurand._scan.syntax import key_of

_SINGLE = (ast.Name, ast.Attribute, ast.Subscript, ast.Call)
_COLLECTIONS = (ast.List, ast.Tuple, ast.Set, ast.ListComp, ast.GeneratorExp)
_MAKE_COLLECTIONS = ("list", "tuple", "set", "sorted", "reversed", "map")
_ANGLES: dict[tuple[Unit, ...], str] = {(DEGREE, ONE): "radians", (ONE, DEGREE): "degrees"}
_LONGEST_QUOTE = 40


class Conversion(NamedTuple):
    note: str
    fix: Fix


def conversion(case: Case) -> Conversion | None:
    factor, found = signs.one_factor(case), _operand(case)
    if not factor or factor == 1 or not found or case.is_weak or _may_be_scaled(case):
        return None
    operand, way = found
    module = case.conflict.module
    before, after = "", _scaling(factor**way)
    angles = _ANGLES.get(case.units[::way])
    if angles and (library := _mathematics(module)):
        before, after = f"{library}.{angles}(", ")"
    place = module.source.place_of(operand)
    start, end = (place.line, place.column), place.end
    assert end
    written = module.source.segment(operand)
    quoted = written if len(written) <= _LONGEST_QUOTE and "\n" not in written else "value"
    edits = (Edit(start, start, before), Edit(end, end, after))
    return Conversion(
        f"If the stated units are right, convert it: {before}{quoted}{after}",
        tuple(edit for edit in edits if edit.text),
    )


def _operand(case: Case) -> tuple[ast.expr, int] | None:
    """What to convert, with 1 if it is the left side of the conflict and -1 if it is the right."""
    match case.kind, case.site.node:
        case (Kind.SUM, ast.BinOp(op=ast.Add() | ast.Sub(), right=operand)) | (
            Kind.COMPARISON,
            ast.Compare(comparators=[operand]),
        ):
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
    """A list and None have a unit too, but cannot be multiplied."""
    values = [value]
    if key := key_of(value):
        for function in module.functions:
            is_near = "." in key or function.node.lineno <= value.lineno <= (
                function.node.end_lineno or 0
            )
            values += _given_to(key, function.node.body) if is_near else ()
            values += [function.defaults[key]] if is_near and key in function.defaults else ()
        values += _given_to(key, module.source.tree.body)
    return any(map(_is_no_number, values))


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
    """By a literal or a plain variable. A value that has a unit only on some paths counts too."""
    has_plain = any(one.claim.is_plain for one in case.statements)
    is_stated = all(term.reasons for term in case.terms)
    has_factors = any(value.factors or value.number for value in case.values)
    return has_plain or has_factors or case.has_literals or not is_stated or case.site.is_part


def _scaling(factor: float) -> str:
    direct, inverse = f"{factor:.12g}", f"{1 / factor:.12g}"
    return f" / {inverse}" if len(inverse) < len(direct) else f" * {direct}"


def _mathematics(module: Module) -> str | None:
    """The name of NumPy, which takes arrays too, or else of `math`, if the module imports it."""
    tree = module.source.tree
    imports = (one for node in tree.body if isinstance(node, ast.Import) for one in node.names)
    names = {one.name: one.asname or one.name for one in imports}
    nodes = list(ast.walk(tree))
    hidden = {one.arg for one in nodes if isinstance(one, ast.arg)}
    hidden |= {one.id for one in nodes if isinstance(one, ast.Name) and type(one.ctx) is ast.Store}
    usable = (names[one] for one in ("numpy", "math") if one in names and names[one] not in hidden)
    return next(usable, None)
