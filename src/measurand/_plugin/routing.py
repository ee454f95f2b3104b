"""Decides which hook, if any, serves each name that mypy asks about.

The first plugin to claim a name wins, even over mypy's own. So few names are claimed, and a claim
on a name that others may want passes the call on to them. Calls and operators need no claim: they
reach the plugin through the marker of `hooks/entry.py`.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from typing import Any

from mypy.nodes import SymbolNode, TypeAlias, TypeInfo, TypeVarExpr
from mypy.plugin import AnalyzeTypeContext, AttributeContext
from mypy.types import CallableType, Type

from measurand._plugin import internals
from measurand._plugin.hooks import annotations, calls, members, narrowing
from measurand._plugin.model import marks, names
from measurand._plugin.model.codec import Codec, class_names
from measurand._plugin.model.definitions import takes_units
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
_STABLE = ("builtins.", "typing.", "collections.", "numpy.", f"{names.STUBS}.", "measurand.")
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
        if kind != "type_analyze":
            return True
        node = self._node(fullname)  # which mypy may still be analysing
        if isinstance(node, TypeInfo):
            return bool(node.mro) and all(
                names.is_complete(one.upper_bound) for one in node.defn.type_vars
            )
        return (
            names.is_complete(node.target)
            if isinstance(node, TypeAlias)
            else isinstance(node, TypeVarExpr)
        )

    def type_analyze(self, fullname: str) -> Hook | None:
        if fullname == names.QUANTITY_ALIAS:
            return partial(annotations.analyze_quantity, self._codec)
        node = self._node(fullname)
        if takes_units(node) or (
            isinstance(node, TypeAlias)
            and (names.is_in_alias(node.target) or marks.mark_of(node.target))
        ):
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
        method = info.get(name) if info else None
        if info is None or method is None or name in ("__call__", "__init__"):
            return None
        if name == "__setitem__":
            is_library = any(libraries.library_of(one).unlisted for one in class_names(info))
            if is_library or info.has_base(names.QUANTITY):
                return members.set_item
        typ = getattr(method.node, "type", None)
        is_item = name in ("__setitem__", "__getitem__") and bool(info.type_vars)
        if (is_item and name == "__setitem__") or (typ and marks.states_unit(typ)):
            is_ours = info.get_containing_type_info(name).module_name == names.STUBS  # type: ignore[union-attr]
            return None if is_ours else partial(self._prepare, "method_signature", fullname)
        return None

    def function(self, fullname: str) -> Hook | None:
        return partial(narrowing.narrow, self._codec) if fullname == "builtins.isinstance" else None

    def method(self, fullname: str) -> Hook | None:
        is_concatenator = fullname.removesuffix(".__getitem__") in _CONCATENATORS
        return members.concatenate if is_concatenator else None

    def attribute(self, fullname: str) -> Hook | None:
        owner, _, name = fullname.rpartition(".")
        if owner == names.QUANTITY:
            return partial(members.attribute, self._codec, name)
        if owner == names.RECORD:
            return partial(members.field, name)
        return self._reduce_attribute if takes_units(self._codec.info(owner)) else None

    def _node(self, fullname: str) -> SymbolNode | None:
        symbol = self._codec.lookup(fullname)
        return symbol.node if symbol else None

    def _analyze(self, fullname: str, ctx: AnalyzeTypeContext) -> Type:
        def unaided() -> Type:
            with self._standing_aside("type_analyze", fullname):
                return ctx.api.analyze_type(ctx.type)

        if isinstance(node := self._node(fullname), TypeAlias):
            return annotations.analyze_alias(self._codec, node, unaided, ctx)
        return annotations.canonicalise(self._codec, ctx, unaided())

    def _prepare(self, kind: str, fullname: str, ctx: Any) -> Type:
        with self._standing_aside(kind, fullname):
            next_hook: Hook | None = getattr(internals.all_plugins(ctx.api), f"get_{kind}_hook")(
                fullname
            )
        signature: Type = next_hook(ctx) if next_hook else ctx.default_signature
        return (
            calls.prepare_signature(ctx, signature)
            if type(signature) is CallableType
            else signature
        )

    def _reduce_attribute(self, ctx: AttributeContext) -> Type:
        return self._codec.normalise(ctx.default_attr_type)
