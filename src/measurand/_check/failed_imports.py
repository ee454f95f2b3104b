"""An import that mypy does not follow gives Any, so units are lost there without an error."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from measurand._plugin.internals.runs import Missing
from measurand._project import installed
from measurand._project.modules import Modules
from measurand._project.project import shown
from measurand._reports.report import Place, Report, Severity
from measurand._rules.libraries import FILES
from measurand._rules.problems import Code

_STUBS = {"pandas": "pandas-stubs", "scipy": "scipy-stubs"}
_FOR_TESTS_OR_PLOTS = ("pytest", "_pytest", "mpl_toolkits")  # they give no quantity back


class FailedImports:
    def __init__(self) -> None:
        self.names: set[str] = set()  # of those that cost units, and of those that may
        self._seen: set[str] = set()

    def reports(self, missing: Iterable[Missing], index: Modules) -> Iterator[Report]:
        """A warning for the first import of each module that is known to cost units."""
        for imported in sorted(missing):
            own = index.find(imported.importer, imported.module)
            name = imported.module if own else imported.module.partition(".")[0]
            if name in self._seen:
                continue
            self._seen.add(name)
            remedy = _for_own(shown(own.path)) if own else _for_library(name)
            if remedy or not installed.places_of(name):
                self.names.add(name)
            if remedy:
                message = f'mypy does not follow the import of "{name}", so its units are unknown'
                place = Place(imported.importer, imported.line)
                yield Report(place, message, Code.UNCHECKED.value, Severity.WARNING, (remedy,))


def _for_own(path: Path) -> str:
    return f"It is {path}; see mypy's settings follow_imports and mypy_path"


def _for_library(name: str) -> str | None:
    folders = installed.places_of(name)
    if name in FILES and name not in _FOR_TESTS_OR_PLOTS:
        needed = list(filter(None, (None if folders else name, _STUBS.get(name))))
        return f"Install {' and '.join(needed)}" if needed else "See mypy's setting follow_imports"
    if any(map(installed.uses_measurand, folders)):
        return "It uses measurand; give the package a py.typed file, or put it on mypy_path"
    return None
