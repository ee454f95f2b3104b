"""Decides which hook, if any, serves each name that mypy asks about.

The first plugin to claim a name wins, even over mypy's own, and this one puts itself first. So few
names are claimed, and a claim on a name that others may want passes the call on to them. Calls and
operators need no claim: they reach the plugin through the marker of `hooks/entry.py`.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from typing import Any

from mypy.nodes import SymbolNode, TypeAlias, TypeInfo, TypeVarExpr
from mypy.plugin import AnalyzeTypeContext, AttributeContext, FunctionContext
from mypy.types import CallableType, Type

from measurand._plugin import internals
from measurand._plugin.hooks import annotations, members, tripwire
from measurand._plugin.hooks.calls import callees
from measurand._plugin.hooks.narrowing import type_tests
from measurand._plugin.model import fullnames
from measurand._plugin.model.codec import Codec, class_names
from measurand._plugin.model.source.definitions import takes_units
from measurand._plugin.model.types import marks
from measurand._plugin.model.types.predicates import is_complete, is_in_alias
from measurand._rules import libraries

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

_BY_NAME_ALONE = ("function_signature", "function", "method")
# No edit of the user's changes what these mean.
_STABLE = (*fullnames.WITHOUT_UNITS, f"{fullnames.STUBS}.", "measurand.")
# mypy's own plugin builds these signatures from a class's fields, which may have units.
_FROM_FIELDS = ("dataclasses.replace", "attr.evolve", "attrs.evolve")
_CONCATENATORS = ("numpy.lib._index_tricks_impl.RClass", "numpy.lib._index_tricks_impl.CClass")


class Router:
    """Has a method for each of HOOK_KINDS, which answers mypy's `get_<kind>_hook`."""

    def __init__(self, codec: Codec, standing_aside: StandAside, *, is_daemon: bool) -> None:
        self._is_daemon = is_daemon
        self._codec = codec
        self._standing_aside = standing_aside

    def is_final(self, kind: str, fullname: str) -> bool:
        """Whether the answer for this name can be kept."""
        if kind in _BY_NAME_ALONE or fullname.startswith(_STABLE):
            return True
        if self._is_daemon:
            return kind == "method_signature" and not fullname.endswith("__")
        return kind != "type_analyze" or _is_analysed(self._node(fullname))

    def type_analyze(self, fullname: str) -> Hook | None:
        if fullname == fullnames.QUANTITY_ALIAS:
            return partial(annotations.analyze_quantity, self._codec)
        if fullname.startswith(fullnames.WITHOUT_UNITS):
            return None
        node = self._node(fullname)
        if type(node) is TypeAlias and annotations.is_plain(node):
            return partial(self._analyze_plain, fullname, node)
        if takes_units(node) or _is_alias_with_unit(node):
            return partial(self._analyze, fullname)
        return None

    def function_signature(self, fullname: str) -> Hook | None:
        is_claimed = fullname in _FROM_FIELDS
        return partial(self._prepare, "function_signature", fullname) if is_claimed else None

    def method_signature(self, fullname: str) -> Hook | None:
        """Special methods, which are called by other syntax than a call."""
        if not fullname.endswith("__"):
            return None
        owner, _, name = fullname.rpartition(".")
        info = self._codec.info(owner)
        if info is None or name in ("__call__", "__init__") or info.get(name) is None:
            return None
        if name == "__setitem__" and _is_quantity_or_listed(info):
            return members.set_item
        if _may_have_places(info, name):
            return partial(self._prepare, "method_signature", fullname)
        return None

    def function(self, fullname: str) -> Hook | None:
        is_claimed = fullname == "builtins.isinstance"
        return partial(self._narrow, fullname) if is_claimed else None

    def method(self, fullname: str) -> Hook | None:
        if fullname.removesuffix(".__getitem__") in _CONCATENATORS:
            return members.concatenate
        owner, _, name = fullname.rpartition(".")
        info = self._codec.info(owner) if name.endswith("__") else None
        definer = info.get_containing_type_info(name) if info else None
        is_arithmetic = definer and definer.fullname == fullnames.ARITHMETIC
        return tripwire.on_operator if is_arithmetic else None

    def attribute(self, fullname: str) -> Hook | None:
        owner, _, name = fullname.rpartition(".")
        if owner == fullnames.QUANTITY:
            return partial(members.attribute, self._codec, name)
        if owner == fullnames.RECORD:
            return partial(members.field, name)
        is_claimed = takes_units(self._codec.info(owner))
        return partial(self._reduce_attribute, fullname) if is_claimed else None

    def _node(self, fullname: str) -> SymbolNode | None:
        symbol = self._codec.lookup(fullname)
        return symbol.node if symbol else None

    def _analyze_plain(self, fullname: str, alias: TypeAlias, ctx: AnalyzeTypeContext) -> Type:
        if ctx.type.args:
            return self._analyze(fullname, ctx)
        return annotations.analyze_plain(alias, ctx)

    def _analyze(self, fullname: str, ctx: AnalyzeTypeContext) -> Type:
        def unaided() -> Type:
            with self._standing_aside("type_analyze", fullname):
                return ctx.api.analyze_type(ctx.type)

        if type(node := self._node(fullname)) is TypeAlias:
            return annotations.analyze_alias(self._codec, node, unaided, ctx)
        return annotations.canonicalise(self._codec, ctx, unaided())

    def _passed_on(self, kind: str, fullname: str, ctx: Any, default: Type) -> Type:
        """What the next plugin that claims the name makes of it."""
        get_hook = getattr(internals.all_plugins(ctx.api), f"get_{kind}_hook")
        with self._standing_aside(kind, fullname):
            next_hook: Hook | None = get_hook(fullname)
        return next_hook(ctx) if next_hook else default

    def _narrow(self, fullname: str, ctx: FunctionContext) -> Type:
        return self._passed_on("function", fullname, ctx, type_tests.narrow(self._codec, ctx))

    def _prepare(self, kind: str, fullname: str, ctx: Any) -> Type:
        """Let the next plugin make the signature, and then note its parameters as places."""
        signature = self._passed_on(kind, fullname, ctx, ctx.default_signature)
        if type(signature) is CallableType:
            return callees.prepare_signature(ctx, signature)
        return signature

    def _reduce_attribute(self, fullname: str, ctx: AttributeContext) -> Type:
        typ = self._passed_on("attribute", fullname, ctx, ctx.default_attr_type)
        return self._codec.normalise(typ)


def _is_analysed(node: SymbolNode | None) -> bool:
    """False for a class or an alias that mypy has yet to finish."""
    if isinstance(node, TypeInfo):
        bounds = (variable.upper_bound for variable in node.defn.type_vars)
        return bool(node.mro) and all(map(is_complete, bounds))
    if isinstance(node, TypeAlias):
        return is_complete(node.target)
    return isinstance(node, TypeVarExpr)


def _is_alias_with_unit(node: SymbolNode | None) -> bool:
    if not isinstance(node, TypeAlias):
        return False
    return is_in_alias(node.target) or bool(marks.mark_of(node.target))


def _is_quantity_or_listed(info: TypeInfo) -> bool:
    """Whether the class is a quantity, or belongs to a library such as NumPy."""
    is_library = any(libraries.library_of(name).unlisted for name in class_names(info))
    return is_library or info.has_base(fullnames.QUANTITY)


def _may_have_places(info: TypeInfo, method: str) -> bool:
    """Whether the method is not one of the stubs', and its signature may have units."""
    definer = info.get_containing_type_info(method)
    if definer is None or definer.module_name == fullnames.STUBS:
        return False
    if method == "__setitem__" and info.type_vars:
        return True  # as that of a list, whose items may be quantities
    typ = getattr(info[method].node, "type", None)
    return typ is not None and marks.states_unit(typ)
