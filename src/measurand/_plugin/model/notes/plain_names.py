"""For `measurand annotate`: the names that mypy takes for plain numbers, near an error.

One of them is the likely cause. A name of type Any is not, though the source looks the same.
"""

from mypy.nodes import CallExpr, Expression, MemberExpr, NameExpr, Var
from mypy.types import PartialType, Type

from measurand._plugin import internals
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.types.containers import numbers_in


def in_scope(scope: Scope | None) -> list[str]:
    """A function is listed for its result, and so is a name whose type is not yet known."""
    if scope is None or not scope.module.project.lists_plain_names:
        return []
    names = set()
    for node in scope.expressions:
        named = node.callee if type(node) is CallExpr else node
        if not isinstance(named, (NameExpr, MemberExpr)) or named.name in names:
            continue
        typ = internals.stored_type(scope.api, node) or _declared(node)
        if typ is None or any(
            m.unit and not m.is_quantity for m, _ in numbers_in(scope.codec, typ)
        ):
            names.add(named.name)
    return sorted(names)


def _declared(node: Expression) -> Type | None:
    """No type is stored for the argument of a call that the plugin checks itself."""
    variable = getattr(node, "node", None)
    typ = variable.type if isinstance(variable, Var) else None
    return None if isinstance(typ, PartialType) else typ
