"""Tells code that works with units from code that does not, which must get no new error."""

from collections.abc import Iterator
from functools import lru_cache

from mypy.nodes import FuncItem, MypyFile, RefExpr, SymbolNode, TypeAlias, TypeInfo
from mypy.types import Instance, Type

from measurand._plugin import internals
from measurand._plugin.internals import Api
from measurand._plugin.model import names
from measurand._plugin.model.traversal import walk

_MEMBER_DEPTH = 3  # how far to follow attributes: self.tank.wall.thickness


def works_with_units(api: Api) -> bool:
    """Whether the function being checked (or else the module) can reach a quantity."""
    scope = internals.current_scope(api)
    return _reaches_quantity(scope, internals.current_visit(api))


@lru_cache(maxsize=1)
def _reaches_quantity(scope: FuncItem | MypyFile, _visit: object) -> bool:
    references = [e for e in internals.get_subexpressions(scope) if isinstance(e, RefExpr)]
    if any(reference.fullname.startswith("measurand.") for reference in references):
        return True
    types = [typ for node in {r.node for r in references} if node for typ in _types_of(node)]
    if isinstance(scope, FuncItem) and scope.type:
        types.append(scope.type)
    seen: set[TypeInfo] = set()
    for _ in range(_MEMBER_DEPTH + 1):
        if any(map(names.mentions_quantity, types)):
            return True
        classes = {base for typ in types for info in _classes_in(typ) for base in info.mro} - seen
        seen |= classes
        types = [
            typ
            for info in classes
            if not info.fullname.startswith(("builtins.", "typing.", "numpy."))
            for symbol in info.names.values()
            if symbol.node
            for typ in _types_of(symbol.node)
        ]
    return False


def _types_of(node: SymbolNode) -> list[Type]:
    if isinstance(node, TypeInfo):
        return [Instance(node, [])]
    typ = node.target if isinstance(node, TypeAlias) else getattr(node, "type", None)
    return [typ] if isinstance(typ, Type) and not node.fullname.startswith("numpy.") else []


def _classes_in(typ: Type) -> Iterator[TypeInfo]:
    return (part.type for part in walk(typ) if type(part) is Instance)
