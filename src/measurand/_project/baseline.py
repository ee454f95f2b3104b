"""The reports that a project already knows of, so that only new ones fail a run.

An entry holds a report's file, function, code and line of source, and the fingerprint of its
statement. It holds no line number, which moves, and no message, whose wording a later release may
change. One entry hides one report: by its fingerprint, or if it has none, by its line of source.
"""

import json
import os
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from measurand._catalogue.units_file import read_text
from measurand._errors import UnitError
from measurand._project import saving
from measurand._project.documents import without_comment
from measurand._project.project import relative
from measurand._reports.report import Report, Severity

VERSION = 1
_MAX_BYTES = 100_000_000
_LONGEST_SOURCE = 200
_CONFLICT_MARK = "<<<<<<<"


class Entry(NamedTuple):
    file: str  # from the baseline's folder
    scope: str
    source: str
    code: str
    command: str
    fingerprint: str = ""

    @property
    def key(self) -> "Entry":
        """What is compared. A line of source stays the same when its spaces and quotes change."""
        if self.fingerprint:
            return self._replace(source="")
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
        self._fingerprinted = {entry.file for entry in self._entries if entry.fingerprint}

    def has_fingerprints(self, path: Path) -> bool:
        return self._name(path) in self._fingerprinted

    def sift(
        self,
        reports: Sequence[Report],
        files: Sequence[Path],
        has_scope: Callable[[Path, str], bool],
    ) -> Sifted:
        """Parts the new reports from the known ones.

        `has_scope` tells a function that was renamed from one that was mended.
        """
        new: list[Report] = []
        known: list[Report] = []
        for report, is_known in zip(reports, self._match(reports, files, has_scope), strict=True):
            (known if is_known else new).append(report)
        return Sifted(new, known, len(self._of(files)) - len(self._entries_for(known, files)))

    def _match(
        self,
        reports: Sequence[Report],
        files: Sequence[Path],
        has_scope: Callable[[Path, str], bool],
    ) -> list[bool]:
        """Whether each report has an entry: of its own function, or else of one that is gone."""
        unused = Counter(entry.key for entry in self._of([*files, *_files_of(reports)]))
        in_place = [_take(unused, self._entry(report)) for report in reports]
        orphans = Counter(
            entry._replace(scope="")
            for entry in unused.elements()
            if not has_scope(Path(self._folder, entry.file), entry.scope)
        )
        return [
            is_in_place or _take(orphans, self._entry(replace(report, scope="")))
            for report, is_in_place in zip(reports, in_place, strict=True)
        ]

    def write(self, known: Sequence[Report], new: Sequence[Report], files: Sequence[Path]) -> None:
        """Replaces the entries of these files, and drops those of files that are gone.

        A failed import may be reported in a file that was not checked, whose other entries stay.
        """
        outdated = set(self._of(files))
        kept = [entry for entry in self._entries if not (entry in outdated or self._is_gone(entry))]
        kept += self._entries_for(known, files)
        self._entries = sorted([*kept, *filter(None, map(self._entry, new))])
        try:
            saving.replace(self.path, _text(self._entries).encode(errors="backslashreplace"))
        except OSError as error:
            raise UnitError(f"{self.path}: cannot write the baseline: {error.strerror}") from None

    def _is_gone(self, entry: Entry) -> bool:
        return entry.command == self._command and not Path(self._folder, entry.file).exists()

    def _of(self, files: Iterable[Path]) -> list[Entry]:
        """The entries that this command has stored for these files."""
        names = set(map(self._name, files))
        of_command = (entry for entry in self._entries if entry.command == self._command)
        return [entry for entry in of_command if entry.file in names]

    def _entries_for(self, reports: Iterable[Report], files: Iterable[Path]) -> list[Entry]:
        """The entries that stand for those of the reports that are in these files."""
        names = set(map(self._name, files))
        return [entry for entry in map(self._entry, reports) if entry and entry.file in names]

    def _name(self, path: Path) -> str:
        real = Path(os.path.realpath(path.parent), path.name)
        return relative(real, Path(self._folder)).as_posix()

    def _entry(self, report: Report) -> Entry | None:
        if not _can_hold(report) or report.place is None:
            return None
        source = " ".join(without_comment(report.excerpt).split())[:_LONGEST_SOURCE]
        name = self._name(report.place.path)
        return Entry(
            name, report.scope, source, report.code or "", self._command, report.fingerprint
        )


def _can_hold(report: Report) -> bool:
    return not report.is_fatal and report.severity is not Severity.NOTE


def _files_of(reports: Sequence[Report]) -> set[Path]:
    """A failed import, or a broken notebook, is reported in a file that was not checked."""
    return {report.place.path for report in reports if report.place and _can_hold(report)}


def _take(entries: Counter[Entry], entry: Entry | None) -> bool:
    """Uses up one such entry, and tells whether one was left."""
    for key in (entry.key, entry._replace(fingerprint="").key) if entry else ():
        if entries[key]:
            entries[key] -= 1
            return True
    return False


def _text(entries: Sequence[Entry]) -> str:
    """One entry to a line, so that a diff shows each report that came or went."""
    rows = ",".join(f"\n    {json.dumps(entry._asdict(), ensure_ascii=False)}" for entry in entries)
    return f'{{\n  "version": {VERSION},\n  "reports": [{rows}\n  ]\n}}\n'


def _read(path: Path) -> list[Entry]:
    data = _read_json(path)
    version = data.get("version") if isinstance(data, dict) else None
    if type(version) is not int or version < 1:
        raise _damaged(path, 'it has no valid "version"')
    if version > VERSION:
        raise UnitError(f"{path}: the baseline has version {version}; upgrade measurand to read it")
    if not isinstance(rows := data.get("reports"), list):
        raise _damaged(path, 'it has no list of "reports"')
    return [_read_entry(path, number, row) for number, row in enumerate(rows, 1)]


def _read_json(path: Path) -> Any:
    text = read_text(path, _MAX_BYTES)
    if text.strip() and not text.lstrip().startswith(("{", _CONFLICT_MARK)):
        raise UnitError(f"{path}: this is not a baseline; name another file")
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        has_conflict = f"\n{_CONFLICT_MARK}" in f"\n{text}"
        why = "it has a merge conflict" if has_conflict else f"not JSON ({error})"
        raise _damaged(path, why) from None


def _read_entry(path: Path, number: int, row: Any) -> Entry:
    row = {**Entry._field_defaults, **row} if isinstance(row, dict) else {}
    for key in Entry._fields:
        value = row.get(key)
        if not isinstance(value, str) or "\0" in value:
            raise _damaged(path, f'report {number} has no valid "{key}"')
    return Entry(*(row[key] for key in Entry._fields))


def _damaged(path: Path, why: str) -> UnitError:
    remedy = "restore it, or delete it and run --write-baseline"
    return UnitError(f"{path}: the baseline is damaged: {why}; {remedy}")
