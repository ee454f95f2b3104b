"""A note that says what to write, as edits that an editor can apply."""

import re
from typing import NamedTuple

from mypy.nodes import (
    CallExpr,
    Expression,
    ImportFrom,
    MemberExpr,
    MypyFile,
    NameExpr,
    OpExpr,
    StrExpr,
    TempNode,
)

from measurand._plugin import internals
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import statements
from measurand._reports.report import Edit, Fix, Position


class _Import(NamedTuple):
    statement: str
    ending: str  # of the full name of what it imports


# The names that a fix may use. Any other is one of `measurand.aliases`.
_IMPORTS = {
    "convert": _Import("from measurand import convert", "functions.convert"),
    "quantity": _Import("from measurand import quantity", "functions.quantity"),
    "u": _Import("from measurand import units as u", "measurand.units"),
    "Quantity": _Import("from measurand import Quantity", "typing.Quantity"),
    "Literal": _Import("from typing import Literal", ".Literal"),
}
# The group is a name, but not one in a string or after a dot.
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
    """Write `: text` after the target of an assignment."""
    return _with_imports(scope, (_insertion(statements.end(target), f": {text}"),))


def _insertion(place: Position, text: str) -> Edit:
    return Edit(place, place, text)


def _is_in_text(scope: Scope, value: Expression) -> bool:
    """Whether it is in an f-string, where quotes and columns are not safe.

    mypy turns an f-string into calls of `format`.
    """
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
    """The edits, after one that imports the names that they use. Empty if they cannot be made."""
    if not scope.module.project.gives_records or not _has_true_columns(scope, edits):
        return ()
    used = _names_in(edits)
    if any(_means_something_else(scope, name) for name in used):
        return ()
    tree = scope.module.tree
    missing = [_import_of(name).statement for name in used if name not in tree.names]
    if not missing:
        return edits
    line = _line_for_imports(tree)
    if line is None:
        return ()
    return (_insertion((line, 0), "\n".join(missing) + "\n"), *edits)


def _names_in(edits: Fix) -> list[str]:
    code = "".join(edit.text for edit in edits)
    return list(dict.fromkeys(filter(None, _NAME.findall(code))))


def _import_of(name: str) -> _Import:
    return _IMPORTS.get(name) or _Import(f"from measurand.aliases import {name}", f".{name}")


def _means_something_else(scope: Scope, name: str) -> bool:
    uses = (node for node in scope.expressions if type(node) is NameExpr and node.name == name)
    is_local = any("." not in use.fullname for use in uses)
    if is_local or scope.has_parameter(name):
        return True
    symbol = scope.module.tree.names.get(name)
    return symbol is not None and not (symbol.fullname or "").endswith(_import_of(name).ending)


def _line_for_imports(tree: MypyFile) -> int | None:
    """The line of the first import that another may be put before."""
    for node in tree.imports:
        is_future = type(node) is ImportFrom and node.id == "__future__"
        if node.is_top_level and node.column == 0 and not is_future:
            return node.line
    return None
