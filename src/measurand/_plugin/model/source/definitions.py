"""What a function's or a class's definition asks of the plugin."""

from typing import NamedTuple

from mypy.nodes import (
    CallExpr,
    MemberExpr,
    RefExpr,
    SymbolNode,
    TypeAlias,
    TypeInfo,
    Var,
)
from mypy.types import (
    CallableType,
    FunctionLike,
    Instance,
    LiteralType,
    Overloaded,
    ProperType,
    Type,
    get_proper_type,
    has_type_vars,
)

from measurand._plugin.model.codec import Codec
from measurand._plugin.model.source import declarations
from measurand._plugin.model.types import marks
from measurand._plugin.model.types.predicates import (
    is_unit_variable,
    mentions_quantity,
    mentions_unit_variable,
)
from measurand._plugin.model.types.traversal import callables
from measurand._rules import libraries

_NAME = "<function>"


def full_name(call: CallExpr, callee: Type | None, receiver: Type | None) -> str:
    """The name that the called function or method has where it is defined. Empty if unknown."""
    written = call.callee
    if not isinstance(written, RefExpr):
        return ""
    target = written.node
    if target is None and type(written) is MemberExpr:
        target = declarations.node_of(written, receiver)
    if isinstance(target, TypeAlias) and type(aliased := target.target) is Instance:
        return aliased.type.fullname
    # Stubs say `tstd = tvar` only to share a signature, so a rule for the name itself comes first.
    if type(target) is Var and not libraries.function(target.fullname):
        return _name_behind(target, get_proper_type(callee))
    return target.fullname if target else ""


def _name_behind(variable: Var, function: ProperType | None) -> str:
    """For `root = math.sqrt`, or for a ufunc, whose class has its name as an argument."""
    if isinstance(function, FunctionLike):
        if function.is_type_obj():
            return function.type_object().fullname
        return function_name(function.items[0]) or variable.fullname
    if type(function) is Instance and function.type.has_base("numpy.ufunc") and function.args:
        name = getattr(get_proper_type(function.args[0]), "value", None)
        if name and not variable.fullname.startswith("scipy."):
            return f"numpy.{name}"
    return variable.fullname


def function_name(signature: CallableType) -> str | None:
    """The full name of the function whose signature it is."""
    if signature.definition:
        return signature.definition.fullname
    extra = signature.fallback.extra_attrs
    name = extra.attrs.get(_NAME) if extra else None
    return str(name.value) if type(name) is LiteralType else None


def with_name(codec: Codec, signature: CallableType) -> CallableType:
    """A copy that says whose signature it is, also in mypy's cache, which drops the definition."""
    name = function_name(signature)
    if not name or signature.is_type_obj():
        return signature
    mark = LiteralType(name, codec.instance("builtins.str"))
    return signature.copy_modified(fallback=signature.fallback.copy_with_extra_attr(_NAME, mark))


def parameter_type(signature: CallableType, position: int, keyword: str | None) -> Type | None:
    """The type declared for the argument with this keyword, or else at this position."""
    if keyword:
        parameter = signature.argument_by_name(keyword)
    else:
        parameter = signature.argument_by_position(position)
    return parameter.typ if parameter else None


def takes_units(node: SymbolNode | None) -> bool:
    """Whether it is a class or an alias with a type parameter bound by Unit."""
    if isinstance(node, TypeAlias):
        return any(map(is_unit_variable, node.alias_tvars))
    return isinstance(node, TypeInfo) and any(map(is_unit_variable, node.defn.type_vars))


def is_open(node: SymbolNode | None) -> bool:
    """Whether the type of this member, or of this function's result, may be generic."""
    if isinstance(node, TypeInfo):
        return bool(node.type_vars)
    typ = get_proper_type(getattr(node, "type", None))
    if isinstance(typ, FunctionLike):
        return any(has_type_vars(item.ret_type) for item in typ.items)
    return typ is None or has_type_vars(typ)


class Needs(NamedTuple):
    """What the plugin has to do for the calls of a function."""

    states_units: bool  # in its parameters or its result
    is_generic: bool  # it has unit variables to solve, or units to reduce
    takes_callback: bool  # which may be generic in its units


class Definitions:
    """Keeps the `Needs` of each function."""

    def __init__(self) -> None:
        self._known: dict[SymbolNode, tuple[object, Needs]] = {}

    def needs(self, callee: FunctionLike, *, is_as_declared: bool) -> Needs:
        """Runs for most calls in all code, so the answer is kept where it cannot change.

        `is_as_declared` is true if no type argument can have brought a unit into the signature.
        """
        first = callee.items[0] if type(callee) is Overloaded else callee
        assert isinstance(first, CallableType)
        node = first.definition
        typ = getattr(node, "type", None)
        if node is None or typ is None or first.name is None:
            return _needs(callee)  # a variable's has no name, and from the cache no definition
        if callee is first and getattr(node, "is_decorated", False):
            return _needs(callee)  # from the cache, the definition is that before any decorator
        info = getattr(node, "info", None)
        if not is_as_declared and info and info.type_vars and mentions_quantity(callee):
            return _needs(callee)  # the instance's type arguments are part of the signature
        # The daemon keeps the node of a changed function, but gives it a new type object.
        known = self._known.get(node)
        if not known or known[0] is not typ:
            known = self._known[node] = (typ, _needs(callee if callee is not first else typ))
        return known[1]


def _needs(typ: Type) -> Needs:
    function = get_proper_type(typ)
    assert isinstance(function, FunctionLike)
    overloads = function.items
    parameters = (parameter for overload in overloads for parameter in overload.arg_types)
    variables = (variable for overload in overloads for variable in overload.variables)
    states_units = marks.states_unit(function)
    is_generic = (
        any(map(is_unit_variable, variables))
        or _is_of_unit_class(function)
        or (states_units and mentions_unit_variable(function))
    )
    return Needs(states_units, is_generic, takes_callback=any(map(callables, parameters)))


def _is_of_unit_class(function: FunctionLike) -> bool:
    """Whether its class has unit parameters, so that its signature may have products."""
    if function.is_type_obj():
        return takes_units(function.type_object())
    info = getattr(function.items[0].definition, "info", None)
    return bool(info) and takes_units(info)
