"""The reports that a project already knows of, so that only new ones fail a run.

An entry holds a report's file, function, code and line of source. It holds no line number, which
moves, and no message, whose wording a later release may change. One entry hides one report.
"""

import json
import os
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from measurand._catalogue.units_file import read_text
from measurand._errors import UnitError
from measurand._project import saving
from measurand._project.documents import without_comment
from measurand._project.project import relative
from measurand._reports.report import Report, Severity

VERSION = 1
_MAX_BYTES = 100_000_000
_LONGEST_SOURCE = 200


class Entry(NamedTuple):
    file: str  # from the baseline's folder
    scope: str
    source: str
    code: str
    command: str

    @property
    def key(self) -> "Entry":
        """The same after a formatter has changed spaces and quotes."""
        return self._replace(source="".join(self.source.split()).replace("'", '"'))


class Sifted(NamedTuple):
    new: list[Report]
    known: list[Report]
    stale: int  # entries, of the files that were checked


class Baseline:
    """The entries of one command. Those of the other are kept as they are."""

    def __init__(self, path: Path, command: str, *, must_exist: bool) -> None:
        self.path = path
        self._command = command
        self._folder = os.path.realpath(path.parent)
        if must_exist and not path.exists():
            raise UnitError(f"{path}: there is no such baseline; make it with --write-baseline")
        self._entries = _read(path) if path.exists() else []

    def sift(
        self,
        reports: Sequence[Report],
        files: Sequence[Path],
        has_scope: Callable[[Path, str], bool],
    ) -> Sifted:
        """`has_scope` tells a function that was renamed from one that was mended."""
        unused = Counter(entry.key for entry in self._of([*files, *_files_of(reports)]))
        is_known = [_take(unused, self._entry(report)) for report in reports]
        orphans = Counter(
            entry._replace(scope="")
            for entry in unused.elements()
            if not has_scope(Path(self._folder, entry.file), entry.scope)
        )
        for index, report in enumerate(reports):
            if not is_known[index] and _take(orphans, self._entry(replace(report, scope=""))):
                is_known[index] = True
        names = set(map(self._name, files))
        used = (self._entry(one) for one, known in zip(reports, is_known, strict=True) if known)
        return Sifted(
            [report for report, known in zip(reports, is_known, strict=True) if not known],
            [report for report, known in zip(reports, is_known, strict=True) if known],
            len(self._of(files)) - sum(1 for entry in used if entry and entry.file in names),
        )

    def write(self, known: Sequence[Report], new: Sequence[Report], files: Sequence[Path]) -> None:
        """Replaces the entries of these files, and drops those of files that are gone.

        A failed import may be reported in a file that was not checked, whose other entries stay.
        """
        outdated, names = set(self._of(files)), set(map(self._name, files))
        kept = [one for one in self._entries if one not in outdated and not self._is_gone(one)]
        kept += (entry for entry in map(self._entry, known) if entry and entry.file in names)
        self._entries = sorted([*kept, *filter(None, map(self._entry, new))])
        try:
            saving.replace(self.path, _text(self._entries).encode(errors="backslashreplace"))
        except OSError as error:
            raise UnitError(f"{self.path}: cannot write the baseline: {error.strerror}") from None

    def _is_gone(self, entry: Entry) -> bool:
        return entry.command == self._command and not Path(self._folder, entry.file).exists()

    def _of(self, files: Iterable[Path]) -> list[Entry]:
        names = set(map(self._name, files))
        return [one for one in self._entries if one.command == self._command and one.file in names]

    def _name(self, path: Path) -> str:
        real = Path(os.path.realpath(path.parent), path.name)
        return relative(real, Path(self._folder)).as_posix()

    def _entry(self, report: Report) -> Entry | None:
        if not _can_hold(report) or report.place is None:
            return None
        source = " ".join(without_comment(report.excerpt).split())[:_LONGEST_SOURCE]
        name = self._name(report.place.path)
        return Entry(name, report.scope, source, report.code or "", self._command)


def _can_hold(report: Report) -> bool:
    return not report.is_fatal and report.severity is not Severity.NOTE


def _files_of(reports: Sequence[Report]) -> set[Path]:
    """A failed import, or a broken notebook, is reported in a file that was not checked."""
    return {report.place.path for report in reports if report.place and _can_hold(report)}


def _take(entries: Counter[Entry], entry: Entry | None) -> bool:
    if entry is None or entries[entry.key] == 0:
        return False
    entries[entry.key] -= 1
    return True


def _text(entries: Sequence[Entry]) -> str:
    """One entry to a line, so that a diff shows each report that came or went."""
    rows = ",".join(f"\n    {json.dumps(one._asdict(), ensure_ascii=False)}" for one in entries)
    return f'{{\n  "version": {VERSION},\n  "reports": [{rows}\n  ]\n}}\n'


def _read(path: Path) -> list[Entry]:
    def damaged(why: str) -> UnitError:
        remedy = "restore it, or delete it and run --write-baseline"
        return UnitError(f"{path}: the baseline is damaged: {why}; {remedy}")

    text = read_text(path, _MAX_BYTES)
    if text.strip() and not text.lstrip().startswith(("{", "<<<<<<<")):
        raise UnitError(f"{path}: this is not a baseline; name another file")
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        is_merge = "\n<<<<<<<" in f"\n{text}"
        raise damaged("it has a merge conflict" if is_merge else f"not JSON ({error})") from None
    version = data.get("version") if isinstance(data, dict) else None
    if type(version) is not int or version < 1:
        raise damaged('it has no valid "version"')
    if version > VERSION:
        raise UnitError(f"{path}: the baseline has version {version}; upgrade measurand to read it")
    if not isinstance(rows := data.get("reports"), list):
        raise damaged('it has no list of "reports"')
    for number, row in enumerate(rows, 1):
        for key in Entry._fields:
            if not isinstance(row, dict) or not isinstance(row.get(key), str) or "\0" in row[key]:
                raise damaged(f'report {number} has no valid "{key}"')
    return [Entry(*(row[key] for key in Entry._fields)) for row in rows]
