"""A note that says what to write, as the draft of a fix. `_project/fixes.py` proves it."""

import re
from typing import NamedTuple

from mypy.nodes import Expression, ImportFrom, MypyFile, NameExpr, TempNode

from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import statements
from measurand._reports.report import Edit, Fix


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
# The group is a name, but not `value`, nor one in a string or after a dot.
_NAME = re.compile(r'"[^"]*"|\.\w+|value|([A-Za-z]\w*)')


def around(scope: Scope, value: object, code: str) -> Fix:
    """Put the code in place of the expression, which it calls `value`. Empty if that cannot be."""
    is_wanted = scope.module.project.gives_records
    if not is_wanted or not isinstance(value, Expression) or type(value) is TempNode:
        return ()
    edit = Edit(statements.start(value), statements.end(value), code)
    used = list(dict.fromkeys(filter(None, _NAME.findall(code))))
    if any(_means_something_else(scope, name) for name in used):
        return ()
    tree = scope.module.tree
    missing = [_import_of(name).statement for name in used if name not in tree.names]
    if not missing:
        return (edit,)
    line = _line_for_imports(tree)
    if line is None:
        return ()
    return Edit((line, 0), (line, 0), "\n".join(missing) + "\n"), edit


def annotation(scope: Scope, target: Expression, text: str) -> Fix:
    """Write `: text` after the target of an assignment."""
    return around(scope, target, f"value: {text}")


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
