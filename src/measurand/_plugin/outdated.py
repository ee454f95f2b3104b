"""Stands in for the plugin under a mypy that is too old, and says so in the user's files.

An editor shows only errors that have a place in a file, so the run is not simply stopped. This must
load in any mypy, and `internals/` cannot; so it makes its own small use of mypy's private API.
"""

import os
from collections.abc import Callable
from typing import Any

from mypy.errorcodes import ErrorCode
from mypy.nodes import Import, ImportAll, ImportFrom, MypyFile
from mypy.options import Options
from mypy.plugin import AnalyzeTypeContext, Plugin, ReportConfigContext
from mypy.types import Type

from measurand._rules.problems import OLDEST_MYPY, Code

_MESSAGE = (
    "measurand needs mypy {oldest} or later, and this is mypy {version}, so no unit is checked; "
    'run pip install -U "mypy>={oldest}", and in VS Code set '
    '"mypy-type-checker.importStrategy" to "fromEnvironment"'
)


def plugin(version: str) -> type[Plugin]:
    # mypy refuses a `# mypy:` comment that names a code which nobody has created.
    for name in ("unit", *Code):
        ErrorCode(str(name), "Needs a newer mypy", "measurand")

    class OutdatedPlugin(_Refusal):
        message = _MESSAGE.format(oldest=OLDEST_MYPY, version=version)

    return OutdatedPlugin


class _Refusal(Plugin):
    message: str

    def __init__(self, options: Options) -> None:
        super().__init__(options)
        self._code = ErrorCode(Code.UNCHECKED.value, "Report a mypy that is too old", "measurand")
        self._run = os.urandom(8).hex()
        self._analyzer: Any = None

    def report_config_data(self, ctx: ReportConfigContext) -> str:
        """A source that came from the cache would not be seen, and could pass."""
        return "" if ctx.path.endswith(".pyi") else self._run

    def get_type_analyze_hook(self, fullname: str) -> Callable[[AnalyzeTypeContext], Type] | None:
        """The first thing that mypy analyses in each module is the type of its `__name__`."""
        if fullname != "builtins.str":
            return None
        if self._analyzer is None:
            return self._first_annotation
        if self._analyzer.is_module_scope() and self._is_shown(self._analyzer.cur_mod_node):
            self._refuse(self._analyzer.cur_mod_node)
        return None

    def _first_annotation(self, ctx: Any) -> Type:
        self._analyzer = ctx.api.api
        analyzed: Type = ctx.api.analyze_type(ctx.type)
        return analyzed

    def _is_shown(self, tree: MypyFile) -> bool:
        """Whether it is one of the user's files, whose errors mypy reports."""
        is_ours = tree.fullname.partition(".")[0] == "measurand"
        return not (tree.is_stub or is_ours or tree.path in self._analyzer.errors.ignored_files)

    def _refuse(self, tree: MypyFile) -> None:
        if line := _line_of_import(tree):
            self._report(tree, line)
        elif not any(map(_line_of_import, filter(self._is_shown, self._analyzer.modules.values()))):
            self._report(tree, 1)  # units may still come through a library

    def _report(self, tree: MypyFile, line: int) -> None:
        errors = self._analyzer.errors
        # Without its table of ignored lines, no comment and no setting hides the error.
        ignored = errors.ignored_lines.pop(tree.path, None)
        errors.report(line, 0, self.message, self._code)
        if ignored is not None:
            errors.ignored_lines[tree.path] = ignored


def _line_of_import(tree: MypyFile) -> int | None:
    """The line of its first import of measurand."""
    for node in tree.imports:
        modules = [name for name, _ in node.ids] if isinstance(node, Import) else []
        if isinstance(node, (ImportFrom, ImportAll)) and not node.relative:
            modules = [node.id]
        if any(name.partition(".")[0] == "measurand" for name in modules):
            return node.line
    return None
