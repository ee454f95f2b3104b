"""The mypy plugin's entry point: `plugins = ["measurand.mypy"]`."""

from mypy.options import Options
from mypy.plugin import Plugin

from measurand._plugin import faults, outdated
from measurand._rules.problems import is_too_old

__all__ = ["plugin"]

__version__ = ""


def plugin(version: str) -> type[Plugin]:
    if is_too_old(version):
        return outdated.plugin(version)
    try:
        from measurand._plugin.plugin import MeasurandPlugin  # which an old mypy cannot even import
    except Exception as error:
        return faults.refusing_plugin(faults.crash_message(error))

    class VersionedPlugin(MeasurandPlugin):
        def __init__(self, options: Options) -> None:
            super().__init__(options)
            # `dmypy run` restarts when this changes, which is how it notices a new units file.
            global __version__
            __version__ = self.project.digest

    return VersionedPlugin
