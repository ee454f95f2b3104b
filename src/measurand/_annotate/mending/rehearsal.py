"""Runs the real check on a copy of the drafts, with the settings that `annotate` recommends.

It does not take the project's own mypy settings, whose plugins would run the project's code.
"""

import gc
import io
import itertools
import json
import os
import random
from collections.abc import Collection, Iterator, Mapping
from contextlib import chdir, redirect_stderr
from dataclasses import replace
from pathlib import Path

from measurand._check.naming import Naming
from measurand._check.requirement import require_mypy
from measurand._errors import UnitError
from measurand._project.documents import Documents, tree_of
from measurand._project.modules import Modules
from measurand._project.project import Project, absolute, shown
from measurand._reports import channel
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
        os.environ[channel.PLAIN_NAMES] = "1"
        self._index, self._texts, self._folder = index, Documents(), folder.resolve()
        self._naming = Naming(list(files), index, self._texts)
        self._named = set(map(absolute, files))
        self._top = _common_folder([project.root, *(path.parent for path in self._naming.files)])
        self._root = self._copy_of(project.root)
        # mypy's cache tells files of one size by the second in which they were written.
        self._seconds = itertools.count(random.randrange(2**30))
        self._written: dict[Path, str] = {}
        files = self._naming.files
        self._blockers = {path for path in files if not _parses(self._texts[shown(path)].text)}
        self._cache = _lasting_cache() or self._folder / "cache"
        self._root.mkdir(parents=True)
        (self._root / "pyproject.toml").write_text(_settings(project), "utf-8")

    def _copy_of(self, path: Path) -> Path:
        return self._folder / "copy" / self._top.name / absolute(path).relative_to(self._top)

    def errors(self, drafts: Mapping[Path, Source]) -> list[Report]:
        """In the files that the drafts can affect. They need not be about units."""
        affected = self._naming.leading_to(map(absolute, drafts)) & self._named
        for _ in range(_MOST_BLOCKERS):
            originals = self._write(drafts)
            checked = [copy for copy, path in originals.items() if path in affected]
            reports = self._check(checked) if checked else []
            placed = list(self._in_originals(reports, originals))
            fatal = [report for report in reports if report.is_fatal]
            if not fatal:
                return [report for report in placed if report.severity is Severity.ERROR]
            causes = {absolute(r.place.path) for r in placed if r.is_fatal and r.place}
            if not causes:
                break
            self._blockers |= causes
        raise UnitError(f"mypy has stopped: {fatal[0].message}")

    def _in_originals(self, reports: list[Report], originals: dict[Path, Path]) -> Iterator[Report]:
        for report in reports:
            if report.place and (path := originals.get(self._root / report.place.path)):
                yield replace(report, place=replace(report.place, path=shown(path)))

    def _write(self, drafts: Mapping[Path, Source]) -> dict[Path, Path]:
        """Gives the original of each copy. A file that would stop mypy is taken for a blank."""
        texts = {path: self._texts[shown(path)].text for path in self._naming.files}
        texts.update((absolute(path), draft.text) for path, draft in drafts.items())
        for marker in {folder / "__init__.py" for path in texts for folder in path.parents}:
            if marker.is_relative_to(self._top) and marker.is_file():
                texts.setdefault(marker, "")
        for path, text in texts.items():
            text = "def __getattr__(name): ...\n" if path in self._blockers else text
            if self._written.get(path) != text:
                copy = self._copy_of(path)
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(text.encode("utf-8-sig", "replace"))
                os.utime(copy, (0, next(self._seconds)))
                self._written[path] = text
        return {self._copy_of(path): path for path in texts}

    def _check(self, files: list[Path]) -> list[Report]:
        from measurand._check.command_line import jobs  # which imports mypy

        flags = [
            "--config-file",
            "pyproject.toml",
            "--cache-dir",
            str(self._cache),
            *map(str, files),
        ]
        reports: list[Report] = []
        with chdir(self._root), redirect_stderr(io.StringIO()):
            try:
                for job in jobs(flags, Documents(), [], force_exclude=False):
                    reports += job.run().outcome.reports
            except SystemExit:
                raise UnitError("mypy has crashed") from None
        gc.collect()
        return reports


def _settings(project: Project) -> str:
    if not project.settings.units:
        return SETTINGS
    path = json.dumps(str(absolute(project.settings.units)), ensure_ascii=False)
    return f"{SETTINGS}units = {path}\n"


def _lasting_cache() -> Path | None:
    """Only where the user has asked for one, since a run that prints a diff must leave no file."""
    folder = os.environ.get("MYPY_CACHE_DIR", "").strip()
    if folder in ("", os.devnull):
        return None
    return absolute(Path(folder).expanduser()) / "measurand-annotate"


def _parses(text: str) -> bool:
    try:
        return bool(tree_of(text))
    except SyntaxError:
        return False


def _common_folder(folders: list[Path]) -> Path:
    candidates = (folders[0], *folders[0].parents)
    return next(top for top in candidates if all(f.is_relative_to(top) for f in folders))
