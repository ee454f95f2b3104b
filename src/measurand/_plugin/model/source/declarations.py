"""What declarations alone say of an expression, without checking it."""

from mypy.nodes import (
    LDEF,
    CallExpr,
    Decorator,
    Expression,
    FuncBase,
    MemberExpr,
    NameExpr,
    OverloadedFuncDef,
    RefExpr,
    SymbolNode,
    TypeInfo,
    Var,
)
from mypy.types import CallableType, Instance, PartialType, TupleType, Type, get_proper_type

from measurand._plugin import internals
from measurand._plugin.model.types.traversal import members


def declared_type(expression: Expression, receiver: Type | None = None) -> Type | None:
    """The type of a name, an attribute or a call, if a declaration gives it."""
    if type(expression) is CallExpr:
        if isinstance(made := node_of(expression.callee), TypeInfo):
            return internals.fill_typevars_with_any(made)
        callee = get_proper_type(declared_type(expression.callee, receiver))
        if type(callee) is Instance and callee.type.module_name == "functools" and callee.args:
            return callee.args[0]  # a function that is cached
        return callee.ret_type if type(callee) is CallableType and not callee.variables else None
    return type_of(node_of(expression, receiver))


def type_of(node: SymbolNode | None) -> Type | None:
    """The type of a variable, a function or a property."""
    if isinstance(node, OverloadedFuncDef) and node.is_property:  # one with a setter
        node = node.items[0]
    if isinstance(node, Decorator):
        getter = get_proper_type(node.var.type)
        return getter.ret_type if node.var.is_property and type(getter) is CallableType else getter
    typ = node.type if isinstance(node, (Var, FuncBase)) else None
    return None if isinstance(typ, PartialType) else typ


def is_inferred(node: SymbolNode | None) -> bool:
    """Whether it is a variable with no annotation. mypy's own flag is set for `self.x: T` too."""
    return type(node) is Var and node.is_inferred and (node.is_final or not node.explicit_self_type)


def holder_of(expression: Expression) -> Var | None:
    """The variable that it names, if no unit is stated for that: a local or an inferred one."""
    variable = node_of(expression)
    is_local = type(expression) is NameExpr and expression.kind == LDEF
    return variable if type(variable) is Var and (is_inferred(variable) or is_local) else None


def node_of(expression: Expression, receiver: Type | None = None) -> SymbolNode | None:
    """What a name or an attribute refers to. Pass the type before the dot if it is known."""
    if isinstance(expression, RefExpr) and expression.node:
        return expression.node
    if type(expression) is not MemberExpr:
        return None
    if isinstance(owner := getattr(expression.expr, "node", None), TypeInfo):
        symbol = owner.get(expression.name)
        return symbol.node if symbol else None
    receiver = receiver or declared_type(expression.expr)
    return _member_of(receiver, expression.name) if receiver else None


def _member_of(receiver: Type, name: str) -> SymbolNode | None:
    for item in [receiver] if type(receiver) is Instance else members(receiver):
        instance = item.partial_fallback if isinstance(item, TupleType) else item
        if isinstance(instance, Instance) and (symbol := instance.type.get(name)):
            return symbol.node
    return None
