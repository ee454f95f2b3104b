"""Runs mypy in this process as its own command does, but on sources that the caller chooses."""

import argparse
import io
import os
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import NamedTuple

from mypy import build, main
from mypy.build import State
from mypy.errors import CompileError
from mypy.find_sources import InvalidSourceList, create_source_list
from mypy.fscache import FileSystemCache
from mypy.modulefinder import BuildSource
from mypy.options import Options
from mypy.util import FancyFormatter

from measurand._errors import UnitError
from measurand._plugin.internals.checker import counts_bytes
from measurand._project.modules import Located

_PROGRAM = "mypy"
_RECURSION_LIMIT = 2**14  # as in mypy's own command
_PLACEHOLDER = "__measurand__"  # mypy parses no flags without something to check


class _Argument(str):
    """Told apart by identity, since `.` may be both a flag's value and a path."""


class CommandLine(NamedTuple):
    flags: list[str]
    paths: list[Path]
    config: str | None
    names_code: bool  # with -m, -p or -c


class Source(NamedTuple):
    name: str
    path: Path
    root: Path | None  # a folder in which to look for imports


class ModuleOptions(NamedTuple):
    ignores_errors: bool
    checks_untyped: bool
    disabled_codes: list[str]


class Missing(NamedTuple):
    """An import that mypy did not follow, even if it was told to say nothing of that."""

    importer: Path
    line: int
    module: str


class Build(NamedTuple):
    messages: list[str]  # JSON, but for some of those that stop the run
    is_stopped: bool
    paths: Mapping[str, Path]  # of each module that was read
    missing: list[Missing]
    counts_bytes: bool  # whether its columns count bytes of UTF-8


def split(arguments: Sequence[str]) -> CommandLine:
    """Tells mypy's flags from the paths, by mypy's own parser."""
    given = [_Argument(argument) for argument in arguments]
    parser = main.define_options(_PROGRAM, "measurand check [options] [mypy's flags] [PATH ...]")[0]
    parsed = vars(parser.parse_args(given, argparse.Namespace()))
    paths = parsed["special-opts:files"]
    taken = set(map(id, paths))
    return CommandLine(
        [str(argument) for argument in given if id(argument) not in taken and argument != "--"],
        [Path(str(path)) for path in paths],
        parsed["config_file"],
        any(parsed[f"special-opts:{name}"] for name in ("modules", "packages", "command")),
    )


class Mypy:
    """mypy with these flags. What it says of them and of its configuration is in `complaints`."""

    def __init__(self, line: CommandLine, files: FileSystemCache | None = None) -> None:
        self._files = files or FileSystemCache()
        self._start = time.time()
        self.complaints = ""
        self._sources: list[BuildSource] = []
        if line.names_code:
            self._sources, self.options = self._read(line.flags)
        else:
            self.options = self._read([*line.flags, "--module", _PLACEHOLDER])[1]
            if not line.paths and (self.options.packages or self.options.modules):
                self._sources, self.options = self._read(line.flags)
        self.output: str | None = self.options.output
        self.options.output = "json"
        self.options.many_errors_threshold = -1  # past it, mypy would hide unit errors too
        self._prepare_workers()

    def _read(self, flags: list[str]) -> tuple[list[BuildSource], Options]:
        said = io.StringIO()
        try:
            with redirect_stdout(said):
                return main.process_options(
                    flags, said, said, fscache=self._files, program=_PROGRAM
                )
        except SystemExit:
            last = said.getvalue().strip().rpartition("\n")[2]
            raise UnitError(last.rpartition("error: ")[2]) from None
        finally:
            self.complaints = said.getvalue()

    def _prepare_workers(self) -> None:
        options = self.options
        if not getattr(options, "num_workers", 0):
            return
        has_cache = not Path(options.cache_dir).is_char_device()
        if options.num_workers < 0 or options.report_dirs or not has_cache:
            raise UnitError(
                "mypy's workers need a cache and a positive number, and write no reports"
            )
        options.native_parser = True

    def keep_cache_in(self, folder: str) -> None:
        """A folder within the cache that it was told to use, if there is any."""
        cache = self.options.cache_dir
        if cache != os.devnull and not Path(cache).is_char_device():
            self.options.cache_dir = os.path.join(cache, folder)

    @property
    def named_code(self) -> list[str]:
        """The modules that mypy found for -m, -p or -c."""
        return [source.module for source in self._sources]

    def names_for(self, paths: Sequence[Path]) -> list[Located]:
        """The module names that mypy gives, under its flags that choose them."""
        try:
            sources = create_source_list([str(path) for path in paths], self.options, self._files)
        except InvalidSourceList as error:
            raise UnitError(str(error)) from None
        return [
            Located(source.module, Path(source.base_dir or "."), Path(source.path or "").absolute())
            for source in sources
        ]

    def build(self, modules: Sequence[Source] | None, roots: Sequence[Path] = ()) -> Build:
        """With None, it checks its own sources. `roots` are more folders to find imports in."""
        sources = self._sources if modules is None else [_source(module) for module in modules]
        usual = self.options.mypy_path
        self.options.mypy_path = [*map(str, roots), *usual]
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION_LIMIT))
        try:
            with redirect_stdout(sys.stderr):  # where it dumps its errors when it crashes
                return self._build(sources)
        finally:
            self.options.mypy_path = usual

    def _build(self, sources: list[BuildSource]) -> Build:
        messages: list[str] = []
        try:
            result = build.build(
                sources, self.options, None, lambda _, new, __: messages.extend(new), self._files
            )
        except CompileError:
            return self._stopped(messages)
        if close := getattr(result.manager.metastore, "close", None):
            close()
        return self._finished(messages, list(result.graph.values()))

    def _stopped(self, messages: list[str]) -> Build:
        return Build(messages, True, {}, [], counts_bytes(self.options))

    def _finished(self, messages: list[str], states: Sequence[State]) -> Build:
        paths = {state.id: Path(state.xpath) for state in states if state.path}
        missing = [
            Missing(Path(state.xpath), state.dep_line_map[name], name)
            for state in states
            for name in state.suppressed
            if name in state.dep_line_map
        ]
        return Build(messages, False, paths, missing, counts_bytes(self.options))

    def options_for(self, module: str) -> ModuleOptions:
        options = self.options.clone_for_module(module)
        codes = [code.code for code in options.disabled_error_codes]
        return ModuleOptions(options.ignore_errors, options.check_untyped_defs, codes)

    def install_types(self) -> bool:
        """If the flags ask for it. True if stubs were installed, so that a new build may differ."""
        options = self.options
        if not options.install_types:
            return False
        with redirect_stdout(sys.stderr):
            formatter = FancyFormatter(sys.stderr, sys.stderr, options.hide_error_codes)
            is_done = main.install_types(
                formatter, options, after_run=True, non_interactive=options.non_interactive
            )
        self._files.flush()
        return is_done

    def write_junit(self, lines: dict[str | None, list[str]], *, is_stopped: bool) -> None:
        """If the flags ask for it. `lines` are the reports of each file, as text."""
        every = [line for listed in lines.values() for line in listed]
        main.maybe_write_junit_xml(
            time.time() - self._start, is_stopped, every, lines, self.options
        )


def _source(source: Source) -> BuildSource:
    root = str(source.root) if source.root else None
    return BuildSource(str(source.path), source.name, None, root)
