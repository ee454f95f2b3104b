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
from mypy.types import CallableType, Type

from measurand._plugin import internals
from measurand._plugin.hooks import (
    annotations,
    generics,
    library,
    members,
    narrowing,
    operators,
    patterns,
    plain,
)
from measurand._plugin.hooks.calls import Calls, Checker
from measurand._plugin.hooks.crossings import check_crossing
from measurand._plugin.hooks.operators import METHODS
from measurand._plugin.model import names, values
from measurand._plugin.model.codec import Codec, any_type
from measurand._plugin.model.definitions import Definitions, rule_key, takes_units
from measurand._rules.crossings import CROSSINGS

Hook = Callable[[Any], Any]
StandAside = Callable[[str, str], AbstractContextManager[None]]

HOOK_KINDS = (
    "type_analyze",
    "function_signature",
    "method_signature",
    "function",
    "method",
    "attribute",
)

_SIGNS = {"__neg__": "negate", "__abs__": "take the absolute value of", "__pos__": None}
_QUANTITY_METHODS = {
    "__getitem__": members.get_item,
    "__setitem__": members.set_item,
    "__iter__": members.iterate,
    "__contains__": members.contains,
}
_PLAIN_ARRAY_METHODS = {
    **_QUANTITY_METHODS,
    "__getitem__": plain.keep_plain_item,
    "__iter__": plain.keep_plain_items,
}
_REALS = ("builtins.float", "builtins.int", "builtins.bool")
_CONTAINERS = tuple(f"builtins.{name}" for name in ("list", "tuple", "set", "frozenset", "dict"))
_UNLISTED = ("numpy.", "scipy.")
_SINKS = ("matplotlib.", "mpl_toolkits.")
# mypy's own plugin builds these signatures from a class's fields, which may have units to reduce.
_FROM_FIELDS = ("dataclasses.replace", "attr.evolve", "attrs.evolve")


class Router:
    """Has a method for each of HOOK_KINDS, which answers mypy's `get_<kind>_hook`."""

    def __init__(self, codec: Codec, standing_aside: StandAside) -> None:
        self._codec = codec
        self._standing_aside = standing_aside
        self._calls = Calls(codec)
        self._operators = operators.Operators(codec)
        self._definitions = Definitions()

    def type_analyze(self, fullname: str) -> Hook | None:
        if fullname == names.QUANTITY_ALIAS:
            return self._analyze_quantity
        if fullname == names.ITEM:
            return lambda _: any_type()
        node = self._node(fullname)
        if takes_units(node) or (
            isinstance(node, TypeAlias) and names.mentions_quantity(node.target)
        ):
            return partial(self._analyze, fullname)
        return None

    def function_signature(self, fullname: str) -> Hook | None:
        module, _, name = fullname.rpartition(".")
        if module == names.FUNCTIONS and name in CROSSINGS:
            return self._checking(partial(check_crossing, name))
        if hook := self._library(fullname):
            return hook
        # A local name cannot be looked up, so the hook must see its signature.
        if (
            not module
            or fullname in _FROM_FIELDS
            or self._definitions.is_generic(self._node(fullname))
        ):
            return partial(self._instantiate, "function_signature", fullname)
        return None

    def method_signature(self, fullname: str) -> Hook | None:
        owner, _, name = fullname.rpartition(".")
        # Claiming `2 * x` saves mypy from first failing in int.__mul__ and wording that error.
        if (owner == names.QUANTITY and name in METHODS) or (
            owner in _REALS and name in ("__mul__", "__truediv__")
        ):
            return partial(self._operators.signature, METHODS[name])
        info = self._codec.info(owner)
        definer = info.get_containing_type_info(name) if info else None
        if info is None or definer is None:
            return None
        if info.has_base("numpy.ufunc") and name in library.UFUNC_METHODS:
            return self._checking(partial(library.check_ufunc, name))
        if name == "__call__" or not name.startswith("__"):
            if definer.fullname == names.QUANTITY or owner == names.NDARRAY:
                return self._checking(partial(library.check_method, name))
            if hook := self._library(fullname):
                return hook
        is_foreign = definer.module_name == names.STUBS or definer.fullname.startswith(_UNLISTED)
        if not is_foreign and self._definitions.is_generic(definer.names[name].node):
            return partial(self._instantiate, "method_signature", fullname)
        return None

    def function(self, fullname: str) -> Hook | None:
        if fullname == patterns.MARKER:
            return partial(patterns.widen_patterns, self._codec)
        if fullname == "builtins.isinstance":
            return partial(narrowing.narrow, self._codec)
        # Through super(), mypy has only a name like "dot of Vector".
        if " of " in fullname or takes_units(self._codec.info(fullname)):
            return partial(generics.recheck, self._codec)
        return None

    def method(self, fullname: str) -> Hook | None:
        owner, _, name = fullname.rpartition(".")
        if not owner:  # on a type variable, mypy has only "__add__ of Arithmetic"
            name, _, short = fullname.partition(" of ")
            return self._quantity_method(name) if short in ("Arithmetic", "Quantity") else None
        if owner.startswith("numpy._typing._callable."):
            return operators.defer_to_quantity
        if not name.startswith("__") or (owner == names.QUANTITY and name in METHODS):
            return None
        if "<subclass of " in owner:  # made up by mypy, so it cannot be looked up
            hook = self._quantity_method(name)
            return hook and partial(_if_quantity, hook)
        info = self._codec.info(owner)
        definer = info.get_containing_type_info(name) if info else None
        if info is None or definer is None or definer.fullname == names.NUMBER:
            return None
        is_ours = definer.module_name == names.STUBS
        return self._quantity_method(name) if is_ours else self._plain_method(info, name)

    def attribute(self, fullname: str) -> Hook | None:
        owner, _, name = fullname.rpartition(".")
        if owner == names.QUANTITY:
            return partial(members.attribute, self._codec, name)
        return self._reduce_attribute if takes_units(self._codec.info(owner)) else None

    def _quantity_method(self, name: str) -> Hook | None:
        if name in METHODS:
            return partial(self._operators.on_quantity, METHODS[name])
        if name in _SIGNS:
            return partial(operators.sign, self._codec, _SIGNS[name])
        return partial(_QUANTITY_METHODS[name], self._codec) if name in _QUANTITY_METHODS else None

    def _plain_method(self, info: TypeInfo, name: str) -> Hook | None:
        if name in METHODS:
            if info.fullname not in _REALS:
                takes_quantities = any(
                    map(info.has_base, (names.NDARRAY, "numpy.number", "builtins.complex"))
                )
            elif METHODS[name].operator == "**":
                return partial(self._plain_power, f"{info.fullname}.{name}")
            else:
                takes_quantities = METHODS[name].reflected or name in ("__eq__", "__ne__")
            return partial(self._operators.on_plain, METHODS[name]) if takes_quantities else None
        if name in _PLAIN_ARRAY_METHODS and info.has_base(names.NDARRAY):
            return partial(_PLAIN_ARRAY_METHODS[name], self._codec)
        is_search = name == "__contains__" and info.fullname in _CONTAINERS
        return partial(members.contains, self._codec) if is_search else None

    def _library(self, fullname: str) -> Hook | None:
        if key := rule_key(fullname):
            pure_rule = key if library.is_pure(key) else None
            return self._checking(partial(library.check_function, key), pure_rule)
        if fullname.startswith(_UNLISTED):
            return self._checking(library.check_unlisted)
        return self._checking(library.check_sink) if fullname.startswith(_SINKS) else None

    def _checking(self, checker: Checker, pure_rule: str | None = None) -> Hook:
        return partial(self._calls.signature, checker, pure_rule)

    def _node(self, fullname: str) -> SymbolNode | None:
        symbol = self._codec.lookup(fullname)
        return symbol.node if symbol else None

    def _others_hook(self, kind: str, fullname: str, api: internals.Api) -> Hook | None:
        with self._standing_aside(kind, fullname):
            hook: Hook | None = getattr(internals.all_plugins(api), f"get_{kind}_hook")(fullname)
        return hook

    def _analyze_quantity(self, ctx: AnalyzeTypeContext) -> Type:
        patterns.mark_matches(self._codec, ctx)
        return annotations.analyze_quantity(self._codec, ctx)

    def _analyze(self, fullname: str, ctx: AnalyzeTypeContext) -> Type:
        patterns.mark_matches(self._codec, ctx)

        def unaided() -> Type:
            with self._standing_aside("type_analyze", fullname):
                return ctx.api.analyze_type(ctx.type)

        if isinstance(node := self._node(fullname), TypeAlias):
            return annotations.analyze_alias(self._codec, node, unaided, ctx)
        return annotations.canonicalise(self._codec, ctx, unaided())

    def _instantiate(self, kind: str, fullname: str, ctx: Any) -> Type:
        other = self._others_hook(kind, fullname, ctx.api)
        signature: Type = other(ctx) if other else ctx.default_signature
        if type(signature) is not CallableType:
            return signature
        return generics.instantiate(self._codec, ctx, signature)

    def _plain_power(self, fullname: str, ctx: MethodContext) -> Type:
        if ctx.arg_types and any(map(names.is_quantity, ctx.arg_types[0])):
            return self._operators.on_quantity(METHODS[fullname.rpartition(".")[2]], ctx)
        if values.rank(ctx.default_return_type) is not None and fullname != "builtins.int.__pow__":
            return ctx.default_return_type
        other = self._others_hook("method", fullname, ctx.api)
        default = other(ctx) if other else ctx.default_return_type
        return plain.keep_plain_power(self._codec, ctx, default)

    def _reduce_attribute(self, ctx: AttributeContext) -> Type:
        return self._codec.normalise(ctx.default_attr_type)


def _if_quantity(hook: Hook, ctx: MethodContext) -> Any:
    return hook(ctx) if names.is_quantity(ctx.type) else ctx.default_return_type
