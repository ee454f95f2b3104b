"""Gets hold of the build, of which mypy shows a plugin only the table of modules."""

import gc

from mypy.errors import Errors
from mypy.nodes import MypyFile
from mypy.plugin import ChainedPlugin, Plugin
from mypy.semanal import SemanticAnalyzer

from measurand._plugin import faults


class Analysis:
    """A view of mypy's semantic analysis, which has no hook for the start of a module."""

    def __init__(self, modules: dict[str, MypyFile]) -> None:
        """A hook would be given the analyser too, but an earlier plugin can claim every hook."""
        holders = gc.get_referrers(modules, SemanticAnalyzer)  # compiled, or interpreted
        every = [holder for holder in holders if type(holder) is SemanticAnalyzer]
        found = [analyzer for analyzer in every if analyzer.modules is modules]
        if len(found) != 1 or not isinstance(chain := found[0].plugin, ChainedPlugin):
            raise faults.refusal(faults.message("cannot start"))
        self._analyzer = found[0]
        self._plugins = chain._plugins
        self.errors: Errors = self._analyzer.errors

    @property
    def module(self) -> MypyFile:
        return self._analyzer.cur_mod_node

    def put_first(self, plugin: Plugin) -> None:
        """The first plugin to claim a name wins, and some claim every name."""
        self._plugins.sort(key=lambda other: other is not plugin)
