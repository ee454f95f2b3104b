"""Values that have their unit from a library's answer, and that code may label all the same."""

from mypy.nodes import CallExpr, Expression, MemberExpr, NameExpr, OpExpr, RefExpr, Var
from mypy.types import Type

from measurand._plugin import internals
from measurand._plugin.model.scope import Scope
from measurand._plugin.model.source import declarations, definitions, syntax
from measurand._plugin.model.types import records
from measurand._rules import libraries


def is_labelled(scope: Scope, product: OpExpr, value: Type) -> bool:
    """`answer * u.m`, where the answer is in metres already."""
    if product.op != "*" or not syntax.is_unit_constant(product.right):
        return False
    given = scope.codec.measures(value)
    wanted = scope.codec.measures(declarations.declared_type(product.right))
    is_same = len(given) == len(wanted) == 1 and given[0].unit == wanted[0].unit
    return is_same and given[0].is_quantity and is_from_answer(scope, product.left)


def is_from_answer(scope: Scope, value: Expression) -> bool:
    """Whether a library's answer is in the value, or in anything assigned to a name in it."""
    waiting, seen = [value], {value}
    while waiting:
        for node in internals.get_subexpressions(waiting.pop()):
            if _is_answer(scope, node):
                return True
            sources = set(_sources(scope, node)) - seen
            seen |= sources
            waiting += sources
    return False


def _sources(scope: Scope, node: Expression) -> list[Expression]:
    """The values that were assigned to a name or an attribute."""
    in_module = scope.module.locals
    if type(node) is NameExpr and type(node.node) is Var:
        made = scope.locals.reaching(node).assignments or in_module.assignments.of(node.node)
    elif type(node) is MemberExpr and not node.node:
        made = in_module.assignments.of_attribute(node.name)
    else:
        return []
    return [assignment.value for assignment in made]


def _is_answer(scope: Scope, node: Expression) -> bool:
    if isinstance(node, RefExpr):
        return bool(records.fields(declarations.declared_type(node)))
    if type(node) is not CallExpr:
        return False
    callee, receiver = node.callee, None
    if type(callee) is MemberExpr and not callee.node:
        receiver = internals.stored_type(scope.api, callee.expr)
        is_value = bool(scope.codec.measures(receiver))
        methods = libraries.members(None, callee.name, "rules") if is_value else ()
        if any(map(libraries.gives_answer, methods)):
            return True
    entry = libraries.function(definitions.full_name(node, None, receiver))
    return entry is not None and libraries.gives_answer(entry)
