"""What is said when the plugin cannot do its work. This must load in any mypy."""

import traceback
from pathlib import Path

from mypy.errors import CompileError
from mypy.nodes import MypyFile
from mypy.plugin import Plugin
from mypy.version import __version__

_MESSAGE = (
    "measurand {fault} under mypy {version}, so units are not checked; upgrade measurand or go "
    "back to an earlier mypy, and report this to measurand, not to mypy"
)


def message(fault: str) -> str:
    return _MESSAGE.format(fault=fault, version=__version__)


def crash_message(error: Exception) -> str:
    last = traceback.extract_tb(error.__traceback__)[-1]
    return message(f"crashed with {error!r} at {Path(last.filename).name}:{last.lineno}")


def refusal(text: str) -> CompileError:
    """Stops the run where there is no line of the user's to point at."""
    return CompileError([f"measurand: error: {text}"])


def refusing_plugin(text: str) -> type[Plugin]:
    """mypy prints a traceback for what is raised while it loads a plugin, but not just after."""

    class RefusingPlugin(Plugin):
        def set_modules(self, modules: dict[str, MypyFile]) -> None:
            raise refusal(text)

    return RefusingPlugin
