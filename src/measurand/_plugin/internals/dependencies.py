"""Tells the cache and the daemon of dependencies that only the plugin sees."""

from collections.abc import Iterable
from zlib import crc32

from mypy.messages import collect_all_named_types
from mypy.nodes import GDEF, MypyFile, SymbolTableNode, TypeAlias, Var
from mypy.plugin import TypeAnalyzerPluginInterface
from mypy.semanal import SemanticAnalyzer
from mypy.server.trigger import make_trigger
from mypy.typeanal import TypeAnalyser
from mypy.types import Instance, Type, UnboundType

from measurand._plugin.internals.checker import Api, checker_of


def depend_on_alias(api: TypeAnalyzerPluginInterface, alias: TypeAlias) -> None:
    """Have the daemon analyse this annotation again when the alias changes."""
    analyser: TypeAnalyser = api  # type: ignore[assignment]
    analyser.aliases_used.add(alias.fullname)


def add_spelling(api: TypeAnalyzerPluginInterface, annotation: UnboundType) -> None:
    """Make how an annotation is spelled a part of its module's interface.

    The cache keeps messages, and those of other modules may quote it. A checksum goes among the
    module's `__future__` flags, which mypy stores and hashes, and only ever asks for by name.
    """
    analyzer: SemanticAnalyzer = api.api  # type: ignore[attr-defined]
    flags = analyzer.cur_mod_node.future_import_flags
    written = annotation.str_with_options(analyzer.options) if annotation.args else annotation.name
    before = next(filter(str.isdigit, flags), "0")
    flags.discard(before)
    flags.add(str(crc32(written.encode("utf-8", "replace"), int(before))))


def module_with_spellings(api: Api, fullname: str) -> MypyFile | None:
    """The module that defines it, if that has units. The current one then depends on it."""
    checker, name = checker_of(api), fullname.rpartition(".")[0]
    while name and name not in checker.modules:
        name = name.rpartition(".")[0]
    tree = checker.modules.get(name)
    if tree is None or not any(map(str.isdigit, tree.future_import_flags)):
        return None
    checker.module_refs.add(name)
    return tree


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
