"""A note that says what to write, as edits that an editor can apply."""

import re

from mypy.nodes import (
    CallExpr,
    Expression,
    ImportFrom,
    MemberExpr,
    NameExpr,
    OpExpr,
    StrExpr,
    TempNode,
)

from measurand._plugin import internals
from measurand._plugin.model import statements
from measurand._plugin.model.scope import Scope
from measurand._reports.report import Edit, Fix, Position

# How to import each name that a fix may use, and how its full name ends. Others are aliases.
_IMPORTS = {
    "convert": ("from measurand import convert", "functions.convert"),
    "quantity": ("from measurand import quantity", "functions.quantity"),
    "u": ("from measurand import units as u", "measurand.units"),
    "Quantity": ("from measurand import Quantity", "typing.Quantity"),
    "Literal": ("from typing import Literal", ".Literal"),
}
_NAME = re.compile(r'"[^"]*"|\.\w+|([A-Za-z]\w*)')


def around(scope: Scope, value: object, code: str) -> Fix:
    """Put the code in place of the expression, which it calls `value`. Empty if that cannot be."""
    if not isinstance(value, Expression) or type(value) is TempNode or _is_in_text(scope, value):
        return ()
    before, _, after = code.partition("value")
    parent = scope.parents.get(value)
    if not before and type(parent) is OpExpr and parent.op in ("%", "//"):
        before, after = "(", f"{after})"
    edits = (_insertion(statements.start(value), before), _insertion(statements.end(value), after))
    return _with_imports(scope, tuple(edit for edit in edits if edit.text))


def annotation(scope: Scope, target: Expression, text: str) -> Fix:
    return _with_imports(scope, (_insertion(statements.end(target), f": {text}"),))


def _insertion(place: Position, text: str) -> Edit:
    return Edit(place, place, text)


def _is_in_text(scope: Scope, value: Expression) -> bool:
    """In an f-string, which mypy turns into calls of `format`, quotes and columns are not safe."""
    for node in scope.expressions:
        callee = node.callee if type(node) is CallExpr else None
        is_text = type(callee) is MemberExpr and type(callee.expr) is StrExpr
        if is_text and value in internals.get_subexpressions(node):
            return True
    return False


def _has_true_columns(scope: Scope, edits: Fix) -> bool:
    if internals.counts_bytes(scope.api.options):
        return True
    lines = internals.source_lines(scope.api)
    edited = [lines[edit.start[0] - 1 : edit.start[0]] for edit in edits]
    return all(line and line[0].partition("  #")[0].isascii() for line in edited)


def _with_imports(scope: Scope, edits: Fix) -> Fix:
    """Empty if a name that the edits use means something else there."""
    if not scope.module.project.gives_records or not _has_true_columns(scope, edits):
        return ()
    tree, lines = scope.module.tree, ""
    local = {
        node.name
        for node in scope.expressions
        if type(node) is NameExpr and "." not in node.fullname
    }
    for name in dict.fromkeys(filter(None, _NAME.findall("".join(one.text for one in edits)))):
        line, ending = _IMPORTS.get(name, (f"from measurand.aliases import {name}", f".{name}"))
        symbol = tree.names.get(name)
        if name in local or scope.has_parameter(name):
            return ()
        if symbol and not (symbol.fullname or "").endswith(ending):
            return ()
        lines += "" if symbol else f"{line}\n"
    if not lines:
        return edits
    imports = (one for one in tree.imports if one.is_top_level and one.column == 0)
    first = next(
        (one for one in imports if not (type(one) is ImportFrom and one.id == "__future__")), None
    )
    return (_insertion((first.line, 0), lines), *edits) if first else ()
