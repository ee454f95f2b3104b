"""Tells the cache and the daemon of dependencies that only the plugin sees."""

from collections.abc import Iterable
from typing import cast

from mypy.messages import collect_all_named_types
from mypy.nodes import GDEF, MypyFile, SymbolTableNode, TypeAlias, Var
from mypy.plugin import TypeAnalyzerPluginInterface
from mypy.server.trigger import make_trigger
from mypy.typeanal import TypeAnalyser
from mypy.types import Instance, Type

from measurand._plugin.internals.checker import Api, checker_of


def depend_on_alias(api: TypeAnalyzerPluginInterface, alias: TypeAlias) -> None:
    """Have the daemon analyse this annotation again when the alias changes."""
    cast(TypeAnalyser, api).aliases_used.add(alias.fullname)


def depend_on_classes(api: Api, typ: Type) -> None:
    """Have the cache drop this module when one that defines a class in the type changes."""
    named = collect_all_named_types(typ)
    checker_of(api).module_refs.update(
        part.type.module_name for part in named if type(part) is Instance
    )


def add_dependencies(tree: MypyFile, causes: Iterable[str], members: Iterable[str]) -> None:
    """Have the daemon take these members for changed when any of the causes, by name, changes."""
    targets = set(map(make_trigger, members))
    for cause in causes:
        tree.plugin_deps.setdefault(make_trigger(cause), set()).update(targets)


def add_hidden(tree: MypyFile, variable: Var) -> None:
    """Give the module a variable that no code can name, but whose type the daemon compares."""
    variable._fullname = f"{tree.fullname}.{variable.name}"
    tree.names[variable.name] = SymbolTableNode(
        GDEF, variable, module_public=False, module_hidden=True, plugin_generated=True
    )
