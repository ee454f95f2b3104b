"""Keeps mypy's build in memory, as its daemon does, and checks one module again after an edit."""

import gc
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from mypy import build
from mypy.build import State
from mypy.dmypy_server import fix_module_deps
from mypy.errors import CompileError
from mypy.lookup import lookup_fully_qualified
from mypy.modulefinder import BuildSource, compute_search_paths
from mypy.nodes import Expression, ImportFrom, MypyFile, SymbolTableNode
from mypy.server.update import FineGrainedBuildManager
from mypy.types import Type
from mypy.util import correct_relative_import

from measurand._plugin.internals import Api
from measurand._plugin.internals.overlay import Overlay, TooManyModules
from measurand._plugin.internals.runs import Build, CommandLine, Mypy
from measurand._project import installed

_Module = tuple[str, str]  # its name and its path


class WarmMypy(Mypy):
    """Each build is of one module, and always checks the whole of it. What earlier ones imported
    stays loaded, and is brought up to date when a module imports it again.
    """

    def __init__(self, line: CommandLine) -> None:
        self._overlay = Overlay()
        super().__init__(line, self._overlay)
        self._sources = []
        options = self.options
        options.incremental = options.fine_grained_incremental = True
        options.local_partial_types = options.export_types = options.raise_exceptions = True
        options.cache_dir, options.use_fine_grained_cache = os.devnull, False
        options.install_types, options.report_dirs, options.junit_xml = False, {}, None
        options.timing_stats = options.line_checking_stats = None
        # The native parser reads the disk for itself, and its columns are wrong past ASCII.
        for name in ("native_parser", "num_workers"):
            if hasattr(options, name):
                setattr(options, name, False)
        self._daemon: FineGrainedBuildManager | None = None
        self._checked = ""
        self._types: dict[Expression, Type] = {}
        self.builds = 0  # from nothing
        self.own_files: set[Path] = set()  # that the last module leads to, libraries apart
        self._spellings: dict[Path, str] = {}  # of each real path, as mypy has it

    def _prepare_workers(self) -> None:
        """It has none."""

    def use_texts(self, texts: dict[Path, str]) -> None:
        """The mark of UTF-8 overrules any other encoding that a text declares."""
        self._overlay.texts = {
            self._overlay.real(str(path)): text.encode("utf-8-sig", "replace")
            for path, text in texts.items()
        }

    def forget_disk(self) -> None:
        self._overlay.flush()

    def digest(self, path: Path) -> str | None:
        """The hash of one of the `own_files` as mypy sees it, which may be behind the disk."""
        spelled = self._spellings[path]
        return self._overlay.hash_digest(spelled) if self._overlay.isfile(spelled) else None

    def last_module(self) -> tuple[MypyFile, Api]:
        """Its tree, and a checker that knows the type of each expression in it."""
        assert self._daemon
        state = self._daemon.graph[self._checked]
        assert state.tree
        state.free_state()
        checker = state.type_checker()
        checker._type_maps[0] = self._types
        return state.tree, checker

    def lookup(self, fullname: str) -> SymbolTableNode | None:
        assert self._daemon
        return lookup_fully_qualified(fullname, self._daemon.manager.modules)

    def _build(self, sources: list[BuildSource]) -> Build:
        (source,) = sources
        try:
            messages = self._updated(source) if self._daemon else None
            messages = self._built_anew(source) if messages is None else messages
        except CompileError as error:
            return self._stopped(error.messages)
        assert self._daemon
        manager = self._daemon.manager
        self._checked, self._types, manager.all_types = source.module, manager.all_types, {}
        states = list(self._own_states(source))
        paths = {self._overlay.real(state.xpath): state.xpath for state in states}
        self._spellings.update(paths)
        self.own_files = set(paths)
        return self._finished(messages, states)

    def _built_anew(self, source: BuildSource) -> list[str]:
        """With all that was loaded before, or opening one file after another would repeat this."""
        libraries, own = self._loaded_beside(source)
        if own:
            with suppress(CompileError):  # they may not go together with this one's imports
                self._load([source, *libraries, *own])
                if (messages := self._updated(source)) is not None:
                    return messages
        return self._load([source, *libraries])

    def _loaded_beside(self, source: BuildSource) -> tuple[list[BuildSource], list[BuildSource]]:
        """The modules of libraries, and the project's own."""
        libraries, own = list[BuildSource](), list[BuildSource]()
        for state in self._daemon.graph.values() if self._daemon else ():
            if state.path and state.id != source.module and self._overlay.isfile(state.path):
                kind = libraries if self._is_library(state) else own
                kind.append(BuildSource(state.path, state.id, followed=True))
        return libraries, own

    def _load(self, sources: list[BuildSource]) -> list[str]:
        self._daemon, self._types = None, {}
        self.builds += 1
        gc.unfreeze()
        gc.collect()
        result = build.build(sources, self.options, fscache=self._overlay)
        self._daemon = FineGrainedBuildManager(result)
        gc.collect()
        gc.freeze()  # so that a collection looks only at what the edits have left
        return result.errors

    def _updated(self, source: BuildSource) -> list[str] | None:
        """The module's messages after an update. None if a new build would be quicker."""
        assert self._daemon
        manager = self._daemon.manager
        manager.search_paths = compute_search_paths([source], self.options, manager.data_dir)
        manager.find_module_cache.search_paths = manager.search_paths
        manager.find_module_cache.clear()
        with suppress(TooManyModules):
            try:
                return self._check_with_imports(source)
            except CompileError:
                # The cause may be left from another module's imports, such as a file's second name.
                if not self._drop_all_but_imports_of(source):
                    raise
                return self._check_with_imports(source)
        return None

    def _drop_all_but_imports_of(self, source: BuildSource) -> bool:
        assert self._daemon
        needed = {state.id for state in self._own_states(source)}
        others = (state for state in self._daemon.graph.values() if state.id not in needed)
        dropped = [(state.id, state.xpath) for state in others if not self._is_library(state)]
        self._update([], dropped)
        return bool(dropped)

    def _check_with_imports(self, source: BuildSource) -> list[str]:
        """The module comes last, since mypy keeps the errors of its last update alone."""
        assert source.path
        tried: set[_Module] = set()
        self._catch_up(source, tried)
        self._update([(source.module, source.path)], [])
        while self._catch_up(source, tried):  # it has other imports now
            self._update([(source.module, source.path)], [])
        return self._messages_on(source.path)

    def _messages_on(self, path: str) -> list[str]:
        assert self._daemon
        manager = self._daemon.manager
        errors: Any = manager.errors
        if hasattr(errors, "format_messages_default"):
            reported = errors.file_messages(path)
            return list(errors.format_messages(path, reported, manager.error_formatter))
        return list(errors.file_messages(path, manager.error_formatter))  # mypy 1.19

    def _catch_up(self, source: BuildSource, tried: set[_Module]) -> bool:
        """Updates the modules that it leads to. False if none was out of date."""
        before = len(tried)
        while outdated := set(self._outdated(source)) - tried:
            tried |= outdated
            changed = sorted(module for module in outdated if self._find(module[0]))
            self._update(changed, sorted(outdated.difference(changed)))
        return len(tried) > before

    def _outdated(self, source: BuildSource) -> Iterator[_Module]:
        assert self._daemon
        for state in self._own_states(source):
            yield from self._newly_found_imports(state)
            if state.id == source.module:
                continue
            path = self._find(state.id)
            if path is None or not self._overlay.samefile(path, state.xpath):
                yield state.id, path or state.xpath
            elif self._has_changed(state) or self._lacks_a_submodule(state):
                yield state.id, state.xpath

    def _newly_found_imports(self, state: State) -> Iterator[_Module]:
        for name in state.suppressed:
            path = self._find(name)
            if path and self._is_followed(name, path):
                yield name, path

    def _has_changed(self, state: State) -> bool:
        is_folder = self._overlay.isdir(state.xpath)
        return not is_folder and self._overlay.hash_digest(state.xpath) != state.source_hash

    def _lacks_a_submodule(self, state: State) -> bool:
        """`from package import name` was read before there was a module of that name."""
        for node in state.tree.imports if state.tree else ():
            if type(node) is ImportFrom and not node.is_unreachable:
                is_package = os.path.basename(state.xpath).startswith("__init__.")
                base = correct_relative_import(state.id, node.relative, node.id, is_package)[0]
                names = (f"{base}.{name}" for name, _ in node.names)
                known = state.dependencies_set | state.suppressed_set | {state.id}
                if any(name not in known and self._find(name) for name in names):
                    return True
        return False

    def _is_followed(self, name: str, path: str) -> bool:
        following = self.options.clone_for_module(name).follow_imports
        return following in ("normal", "silent") or path.endswith(".pyi")

    def _find(self, name: str) -> str | None:
        assert self._daemon
        path = self._daemon.manager.find_module_cache.find_module(name, fast_path=True)
        return path if isinstance(path, str) else None

    def _update(self, changed: list[_Module], removed: list[_Module]) -> None:
        """Raises CompileError if a module stops it, and then leaves that module as it was."""
        daemon, files = self._daemon, self._overlay
        assert daemon
        daemon.previous_targets_with_errors = set()  # it would check each of them again
        daemon.manager.all_types = {}
        daemon.flush_cache()
        files.loaded, files.new = {state.xpath for state in daemon.graph.values()}, set()
        try:
            messages = daemon.update(changed, removed, followed=True)
        finally:
            files.loaded = None
        fix_module_deps(daemon.graph)
        if daemon.blocking_error:
            daemon.blocking_error, daemon.stale = None, []
            raise CompileError(messages)

    def _own_states(self, source: BuildSource) -> Iterator[State]:
        """The states of the module, and of all that it leads to but libraries."""
        assert self._daemon
        graph, seen, pending = self._daemon.graph, {source.module}, [source.module]
        while pending:
            state = graph.get(name := pending.pop())
            if state and state.path and (name == source.module or not self._is_library(state)):
                yield state
                following = {*state.dependencies, *(state.ancestors or ())} - seen
                seen |= following
                pending += following

    def _is_library(self, state: State) -> bool:
        assert self._daemon
        typeshed = self._daemon.manager.search_paths.typeshed_path
        is_ours = state.id.partition(".")[0] in ("measurand", "_measurand")
        return is_ours or state.xpath.startswith(typeshed) or _is_installed(state.xpath)


@cache
def _is_installed(path: str) -> bool:
    return installed.is_installed(Path(path))
