"""The mypy plugin's entry point: `plugins = ["measurand.mypy"]`."""

from mypy.options import Options
from mypy.plugin import Plugin

from measurand._plugin.plugin import MeasurandPlugin

__all__ = ["plugin"]

__version__ = ""


class _VersionedPlugin(MeasurandPlugin):
    def __init__(self, options: Options) -> None:
        super().__init__(options)
        # `dmypy run` restarts when this changes, which is how it notices a new units file.
        global __version__
        __version__ = self.project.digest


def plugin(version: str) -> type[Plugin]:
    return _VersionedPlugin
