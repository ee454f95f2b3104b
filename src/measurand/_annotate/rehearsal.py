"""Runs the real check on a copy of the drafts, with the settings that `annotate` recommends.

It does not take the project's own mypy settings, whose plugins would run the project's code.
"""

import gc
import io
import itertools
import json
import os
from collections.abc import Collection, Mapping
from contextlib import chdir, redirect_stderr
from dataclasses import replace
from pathlib import Path

from measurand._check.naming import Naming
from measurand._check.requirement import require_mypy
from measurand._errors import UnitError
from measurand._project.documents import Documents, tree_of
from measurand._project.modules import Modules
from measurand._project.project import Project, absolute, shown
from measurand._reports.report import Report, Severity
from measurand._scan.sources import Source

SETTINGS = """\
[tool.mypy]
plugins = ["measurand.mypy"]
allow_redefinition = true

[tool.measurand]
bare_literals = ["*"]
"""
_MOST_BLOCKERS = 5


class Rehearsal:
    """Raises UnitError if mypy is missing, or cannot check the code. `folder` is for the copy."""

    def __init__(
        self, project: Project, index: Modules, files: Collection[Path], folder: Path
    ) -> None:
        require_mypy()
        self._index, self._texts, self._folder = index, Documents(), folder.resolve()
        self._naming = Naming(list(files), index, self._texts)
        self._named = set(map(absolute, files))
        self._top = _common_folder([project.root, *(one.parent for one in self._naming.files)])
        self._root = self._copy_of(project.root)
        self._seconds = itertools.count()
        self._written: dict[Path, str] = {}
        self._blockers = {
            one for one in self._naming.files if not _parses(self._texts[shown(one)].text)
        }
        units = project.settings.units
        self._root.mkdir(parents=True)
        (self._root / "pyproject.toml").write_text(
            SETTINGS
            + (
                f"units = {json.dumps(str(absolute(units)), ensure_ascii=False)}\n" if units else ""
            ),
            "utf-8",
        )

    def _copy_of(self, path: Path) -> Path:
        return self._folder / "copy" / self._top.name / absolute(path).relative_to(self._top)

    def errors(self, drafts: Mapping[Path, Source]) -> list[Report]:
        """In the files that the drafts can affect. They need not be about units."""
        affected = self._naming.leading_to(map(absolute, drafts)) & self._named
        for _ in range(_MOST_BLOCKERS):
            originals = self._write(drafts)
            checked = [copy for copy, path in originals.items() if path in affected]
            reports = self._check(checked) if checked else []
            found = [
                replace(one, place=replace(one.place, path=shown(originals[place])))
                for one in reports
                if one.place and (place := self._root / one.place.path) in originals
            ]
            causes = {absolute(one.place.path) for one in found if one.is_fatal and one.place}
            if not any(one.is_fatal for one in reports):
                return [one for one in found if one.severity is Severity.ERROR]
            if not causes:
                break
            self._blockers |= causes
        raise UnitError(next(f"mypy has stopped: {one.message}" for one in reports if one.is_fatal))

    def _write(self, drafts: Mapping[Path, Source]) -> dict[Path, Path]:
        """Gives the original of each copy. A file that would stop mypy is taken for a blank."""
        texts = {path: self._texts[shown(path)].text for path in self._naming.files}
        texts.update((absolute(path), one.text) for path, one in drafts.items())
        for marker in {folder / "__init__.py" for path in texts for folder in path.parents}:
            if marker.is_relative_to(self._top) and marker.is_file():
                texts.setdefault(marker, "")
        for path, text in texts.items():
            text = "def __getattr__(name): ...\n" if path in self._blockers else text
            if self._written.get(path) != text:
                copy = self._copy_of(path)
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(text.encode("utf-8-sig", "replace"))
                # mypy's cache tells files of one size by the second in which they were written.
                os.utime(copy, (0, next(self._seconds)))
                self._written[path] = text
        return {self._copy_of(path): path for path in texts}

    def _check(self, files: list[Path]) -> list[Report]:
        from measurand._check.command_line import checkers  # which imports mypy

        flags = ["--config-file", "pyproject.toml", "--cache-dir", str(self._folder / "cache")]
        reports: list[Report] = []
        with chdir(self._root), redirect_stderr(io.StringIO()):
            try:
                for checker, check in checkers(
                    [*flags, *map(str, files)], Documents(), [], force_exclude=False
                ):
                    check()
                    reports += checker.results.outcome.reports
            except SystemExit:
                raise UnitError("mypy has crashed") from None
        gc.collect()
        return reports


def _parses(text: str) -> bool:
    try:
        return bool(tree_of(text))
    except SyntaxError:
        return False


def _common_folder(folders: list[Path]) -> Path:
    return next(
        one
        for one in (folders[0], *folders[0].parents)
        if all(other.is_relative_to(one) for other in folders)
    )
