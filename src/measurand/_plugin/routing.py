"""Decides which hook, if any, serves each name that mypy asks about.

The first plugin to claim a name wins, even over mypy's own. So a name is claimed only where its
definition shows a need, and a claim on a name that others may want passes the call on to them.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from typing import Any

from mypy.nodes import SymbolNode, TypeAlias, TypeInfo
from mypy.plugin import AnalyzeTypeContext, AttributeContext, MethodContext
from mypy.types import CallableType, FunctionLike, Type, get_proper_type

from measurand._plugin import internals
from measurand._plugin.hooks import annotations, generics, library, members, narrowing, plain
from measurand._plugin.hooks.calls import Calls, Checker
from measurand._plugin.hooks.crossings import check_crossing
from measurand._plugin.hooks.operators import METHODS, Operators, defer_to_quantity
from measurand._plugin.library_names import rule_key
from measurand._plugin.model import names, traversal
from measurand._plugin.model.codec import Codec, any_type
from measurand._rules.crossings import CROSSINGS

Hook = Callable[[Any], Any]

HOOK_KINDS = (
    "type_analyze",
    "function_signature",
    "method_signature",
    "function",
    "method",
    "attribute",
)

_SIGNS = {"__neg__": "negate", "__abs__": "take the absolute value of", "__pos__": None}
_ITEM_HOOKS = {
    "__getitem__": members.get_item,
    "__setitem__": members.set_item,
    "__iter__": members.iterate,
    "__contains__": members.contains,
}
_PLAIN_ITEM_HOOKS = {
    **_ITEM_HOOKS,
    "__getitem__": plain.keep_plain_item,
    "__iter__": plain.keep_plain_items,
}
_REALS = ("builtins.float", "builtins.int", "builtins.bool")
_CONTAINERS = ("list", "tuple", "set", "frozenset", "dict")
_UFUNC_METHODS = ("__call__", "outer", "reduce", "accumulate", "reduceat", "at")
_UNLISTED = ("numpy.", "scipy.")
_SINKS = ("matplotlib.", "mpl_toolkits.")
# mypy's own plugin builds these signatures from a class's fields, which may have units to reduce.
_FROM_FIELDS = ("dataclasses.replace", "attr.evolve", "attrs.evolve")


class Router:
    """Has a method for each of HOOK_KINDS, which answers mypy's `get_<kind>_hook`."""

    def __init__(
        self, codec: Codec, standing_aside: Callable[[str, str], AbstractContextManager[None]]
    ) -> None:
        self._codec = codec
        self._calls = Calls(codec)
        self._operators = Operators(codec)
        self._needs_solving: dict[str, tuple[Type, bool]] = {}
        self._standing_aside = standing_aside

    def type_analyze(self, fullname: str) -> Hook | None:
        if fullname == names.QUANTITY_ALIAS:
            return partial(annotations.analyze_quantity, self._codec)
        if fullname == names.ITEM:
            return lambda _: any_type()
        return (
            partial(self._analyze_generic, fullname) if _takes_units(self._node(fullname)) else None
        )

    def function_signature(self, fullname: str) -> Hook | None:
        module, _, name = fullname.rpartition(".")
        if module == names.FUNCTIONS and name in CROSSINGS:
            return self._checking(partial(check_crossing, name))
        if hook := self._library(fullname):
            return hook
        node = self._node(fullname)
        # A local name cannot be looked up, so the hook must see its signature.
        if not module or fullname in _FROM_FIELDS or self._is_generic(fullname, node):
            return partial(self._instantiate, "function_signature", fullname)
        return None

    def method_signature(self, fullname: str) -> Hook | None:
        owner, _, name = fullname.rpartition(".")
        info = self._codec.info(owner)
        if info is None:
            return None
        if owner in _REALS and name in ("__mul__", "__truediv__"):
            return self._operators.let_in
        if info.has_base("numpy.ufunc") and name in _UFUNC_METHODS:
            return self._checking(partial(library.check_ufunc, name))
        definer = info.get_containing_type_info(name)
        if (
            definer
            and definer.fullname.startswith((names.STUBS, *_UNLISTED))
            and name.startswith("__")
        ):
            return self._library(fullname) if name == "__call__" else None
        if definer and (definer.fullname == names.QUANTITY or owner == names.NDARRAY):
            return self._checking(partial(library.check_method, name))
        if not name.startswith("__") and (hook := self._library(fullname)):
            return hook
        symbol = info.get(name)
        if symbol and self._is_generic(fullname, symbol.node):
            return partial(self._instantiate, "method_signature", fullname)
        return None

    def function(self, fullname: str) -> Hook | None:
        if fullname == "builtins.isinstance":
            return partial(narrowing.narrow, self._codec)
        node = self._node(fullname)
        if isinstance(node, TypeInfo) and _takes_units(node):
            return partial(generics.recheck_application, self._codec)
        return None

    def method(self, fullname: str) -> Hook | None:
        owner, _, name = fullname.rpartition(".")
        if not owner:  # on a type variable or super(), mypy has only "__add__ of Arithmetic"
            name, _, short = fullname.partition(" of ")
            owner = names.QUANTITY if short in ("Arithmetic", "Quantity") else ""
        if owner.startswith("numpy._typing._callable."):
            return defer_to_quantity
        if name not in METHODS and name not in _SIGNS and name not in _ITEM_HOOKS:
            return None
        if "<subclass of " in owner:  # made up by mypy, so it cannot be looked up
            return partial(_if_quantity, self._own_method(name))
        info = self._codec.info(owner)
        definer = info and info.get_containing_type_info(name)
        if info and definer and definer.module_name == names.STUBS:
            return self._own_method(name) if definer.fullname != names.NUMBER else None
        return self._plain_method(info, name) if info else None

    def attribute(self, fullname: str) -> Hook | None:
        owner, _, name = fullname.rpartition(".")
        if owner == names.QUANTITY:
            return partial(members.attribute, self._codec, name)
        info = self._codec.info(owner)
        return self._reduce_attribute if info and _takes_units(info) else None

    def _own_method(self, name: str) -> Hook:
        if name in METHODS:
            return partial(self._operators.on_quantity, METHODS[name])
        if name in _SIGNS:
            return partial(self._operators.on_sign, _SIGNS[name])
        return partial(_ITEM_HOOKS[name], self._codec)

    def _plain_method(self, info: TypeInfo, name: str) -> Hook | None:
        is_array = info.has_base(names.NDARRAY)
        if name in _ITEM_HOOKS:
            is_container = info.module_name == "builtins" and info.name in _CONTAINERS
            if is_array or (is_container and name == "__contains__"):
                return partial(_PLAIN_ITEM_HOOKS[name], self._codec)
        elif info.fullname in _REALS and name in ("__pow__", "__rpow__"):
            return partial(self._plain_power, f"{info.fullname}.{name}")
        elif name in METHODS and (
            is_array
            or info.has_base("numpy.number")
            or info.fullname == "builtins.complex"
            or (
                info.fullname in _REALS
                and (METHODS[name].reflected or name in ("__eq__", "__ne__"))
            )
        ):
            return partial(self._operators.on_plain, METHODS[name])
        return None

    def _library(self, fullname: str) -> Hook | None:
        if key := rule_key(fullname):
            checker = partial(library.check_function, key)
            return partial(
                self._calls.signature, checker, pure_rule=key if library.is_pure(key) else None
            )
        if fullname.startswith(_UNLISTED):
            return self._checking(library.check_unlisted)
        return self._checking(library.check_sink) if fullname.startswith(_SINKS) else None

    def _checking(self, checker: Checker) -> Hook:
        return partial(self._calls.signature, checker)

    def _node(self, fullname: str) -> SymbolNode | None:
        symbol = self._codec.lookup(fullname)
        return symbol.node if symbol else None

    def _is_generic(self, fullname: str, node: SymbolNode | None) -> bool:
        """Whether it has unit variables, or takes a callback that might."""
        if isinstance(node, TypeInfo):
            found = (node.get(name) for name in ("__init__", "__new__"))
            return _takes_units(node) or any(
                self._is_generic(symbol.fullname or "", symbol.node) for symbol in found if symbol
            )
        typ = getattr(node, "type", None)
        if not isinstance(typ, Type):
            return False
        # The daemon gives a changed function a new type object, which ends this entry's life.
        known = self._needs_solving.get(fullname)
        if not known or known[0] is not typ:
            known = self._needs_solving[fullname] = (
                typ,
                bool(names.unit_variables(typ)) or _takes_callback(typ),
            )
        return known[1]

    def _others_hook(self, kind: str, fullname: str, api: internals.Api) -> Hook | None:
        with self._standing_aside(kind, fullname):
            hook: Hook | None = getattr(internals.all_plugins(api), f"get_{kind}_hook")(fullname)
        return hook

    def _analyze_generic(self, fullname: str, ctx: AnalyzeTypeContext) -> Type:
        with self._standing_aside("type_analyze", fullname):
            analyzed = ctx.api.analyze_type(ctx.type)
        return annotations.canonicalise(self._codec, ctx, analyzed)

    def _instantiate(self, kind: str, fullname: str, ctx: Any) -> Type:
        other = self._others_hook(kind, fullname, ctx.api)
        signature: Type = other(ctx) if other else ctx.default_signature
        if type(signature) is not CallableType:
            return signature
        return generics.instantiate(self._codec, lambda name: bool(rule_key(name)), ctx, signature)

    def _plain_power(self, fullname: str, ctx: MethodContext) -> Type:
        if any(names.is_quantity(typ) for group in ctx.arg_types for typ in group):
            return self._operators.on_quantity(METHODS[fullname.rpartition(".")[2]], ctx)
        other = self._others_hook("method", fullname, ctx.api)
        return plain.keep_plain_power(
            self._codec, ctx, other(ctx) if other else ctx.default_return_type
        )

    def _reduce_attribute(self, ctx: AttributeContext) -> Type:
        return self._codec.normalise(ctx.default_attr_type)


def _if_quantity(hook: Hook, ctx: MethodContext) -> Any:
    return hook(ctx) if names.is_quantity(ctx.type) else ctx.default_return_type


def _takes_units(node: SymbolNode | None) -> bool:
    if isinstance(node, TypeAlias):
        return any(map(names.is_unit_variable, node.alias_tvars))
    return isinstance(node, TypeInfo) and any(map(names.is_unit_variable, node.defn.type_vars))


def _takes_callback(typ: Type) -> bool:
    function = get_proper_type(typ)
    return isinstance(function, FunctionLike) and any(
        isinstance(member, CallableType)
        for item in function.items
        for parameter in item.arg_types
        for member in traversal.members(parameter)
    )
