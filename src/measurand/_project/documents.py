"""The text of a file, read as Python would read it, and the places in it."""

import ast
import codecs
import io
import re
import sys
import tokenize
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from measurand._project import notebooks
from measurand._project.fingerprints import Fingerprints
from measurand._project.folders import NOTEBOOK
from measurand._project.ignores import Ignores
from measurand._project.modules import Imported, imports_in
from measurand._project.new_syntax import python_needed
from measurand._project.notebooks import NotANotebook, Notebook
from measurand._project.project import STANDARD_INPUT
from measurand._reports.outcome import Gap
from measurand._reports.report import UNREADABLE, Place, Position, Report, Severity

_CODE = re.compile(r"""(?:[^#'"]++|"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'|['"].*+)*+""")
_LINE_IN_MESSAGE = re.compile(r"(?<=already defined )on line (\d+)")
_DEFINITION = re.compile(r"(?:async\s+)?(?:def|class)\s+(\w+)")


class Unreadable(Exception):
    def __init__(self, path: Path, message: str, line: int = 1, hint: str | None = None) -> None:
        super().__init__(message)
        hints = (hint,) if hint else ()
        self.report = Report(Place(path, line, 0), message, UNREADABLE, hints=hints, is_fatal=True)


@dataclass(eq=False)
class Document:
    path: Path
    text: str  # with its own line ends; of a notebook, its cells as one module
    encoding: str = "utf-8"
    notebook: Notebook | None = None

    @cached_property
    def lines(self) -> list[str]:
        return unified(self.text).split("\n")

    @cached_property
    def imports(self) -> list[Imported]:
        return sorted(set(imports_in(self.text)))

    @cached_property
    def _ignores(self) -> Ignores:
        return Ignores(unified(self.text))

    def is_ignored(self, place: Place, code: str) -> bool:
        return self._ignores.covers(place.line, place.end[0] if place.end else place.line, code)

    def line(self, number: int) -> str:
        return self.lines[number - 1] if 1 <= number <= len(self.lines) else ""

    def column(self, line: int, offset: int) -> int:
        """The column in characters of the parser's offset, which counts bytes of UTF-8."""
        text = self.line(line)
        return offset if text.isascii() else len(text.encode()[:offset].decode(errors="ignore"))

    def position(self, line: int, offset: int) -> Position:
        return line, self.column(line, offset)

    def scope_at(self, line: int) -> str:
        return self.scopes[line - 1] if self.line(line) else ""

    @cached_property
    def scopes(self) -> list[str]:
        """For each line, the functions and classes that hold it, as in `Pump.power`.

        It goes by indentation, since mypy may parse what this Python cannot.
        """
        scopes: list[str] = []
        holders: list[tuple[int, str]] = [(-1, "")]
        quotes = ""  # of the string that is open
        for line in self.lines:
            code = "" if quotes else line.lstrip()
            quotes = _open_quotes_after(line, quotes)
            if code and code[0] not in "#)]":
                indent = len(line) - len(code)
                while holders[-1][0] >= indent:
                    holders.pop()
                if named := _DEFINITION.match(code):
                    holders.append((indent, f"{holders[-1][1]}.{named[1]}".removeprefix(".")))
            scopes.append(holders[-1][1])
        return scopes

    @cached_property
    def scope_names(self) -> set[str]:
        return set(self.scopes)

    def fingerprint_at(self, place: Place) -> str:
        """Empty where there is no code, or if this Python cannot parse the text."""
        line = self.line(place.line)
        if not line.strip() or not self._fingerprints:
            return ""
        before = line[: max(place.column, len(line) - len(line.lstrip()))]
        return self._fingerprints.at(place.line, len(before.encode(errors="replace")))

    @cached_property
    def _fingerprints(self) -> Fingerprints | None:
        try:
            return Fingerprints(tree_of(self.text))
        except SyntaxError:
            return None

    def in_cells(self, message: str) -> str:
        """mypy's message, with any line of a notebook that it names given by its cell."""
        if not (notebook := self.notebook):
            return message
        return _LINE_IN_MESSAGE.sub(
            lambda match: "in cell {}:{}".format(*notebook.place_of(int(match[1]))), message
        )

    def as_seen(self, place: Place) -> Place:
        """The place as its user counts lines: in a notebook, from the top of a cell."""
        if not self.notebook or not self.notebook.cells or place.line < 1:
            return place
        cell, line = self.notebook.place_of(place.line)
        end = place.end and (place.end[0] - place.line + line, place.end[1])
        return replace(place, cell=cell, line=line, end=end)

    def gaps(self) -> list[Gap]:
        if self.notebook is None:
            return []
        is_other = not self.notebook.is_python
        return [Gap.OTHER_LANGUAGE] if is_other else [Gap.CELL] * len(self.notebook.skipped)

    def skipped_cells(self) -> Iterator[Report]:
        for line, error in self.notebook.skipped if self.notebook else ():
            message = f"This cell is skipped, because it cannot be parsed: {error.msg}"
            hints = tuple(filter(None, [python_needed(error.text or "")]))
            yield Report(Place(self.path, line), message, UNREADABLE, Severity.WARNING, hints)


def read(path: Path) -> Document:
    """The file, the notebook or standard input. Raises Unreadable."""
    try:
        data = _standard_input() if path == STANDARD_INPUT else path.read_bytes()
    except OSError as error:
        raise Unreadable(path, f"Cannot read the file: {error.strerror}") from None
    return _notebook(path, data) if path.suffix == NOTEBOOK else _module(path, data)


def _standard_input() -> bytes:
    return sys.stdin.buffer.read() if sys.stdin else b""


def _module(path: Path, data: bytes) -> Document:
    try:
        encoding = _encoding_of(data[:4096])
        return Document(path, data.decode(encoding), encoding)
    except (SyntaxError, UnicodeError, LookupError) as error:
        reason = getattr(error, "msg", None) or f"it is not valid {encoding}"
        raise Unreadable(path, f"Cannot decode the file: {reason}") from None


def _notebook(path: Path, data: bytes) -> Document:
    try:
        notebook = notebooks.read(data, _syntax_error)
    except NotANotebook as error:
        raise Unreadable(path, f"Cannot read the notebook: {error}") from None
    return Document(path, notebook.code, notebook=notebook)


def _open_quotes_after(line: str, quotes: str) -> str:
    """The triple quotes that are open at the end of the line, given those open at its start."""
    for mark in re.findall("\"\"\"|'''", line):
        if not quotes:
            quotes = mark
        elif mark == quotes:
            quotes = ""
    return quotes


def without_comment(line: str) -> str:
    code = _CODE.match(line)
    return code[0] if code else line


def unified(text: str) -> str:
    """The text with a newline for each kind of line end."""
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding_of(head: bytes) -> str:
    """The encoding that a file declares, whatever line ends and bytes those lines have."""
    mark = codecs.BOM_UTF8 if head.startswith(codecs.BOM_UTF8) else b""
    lines = unified(head.decode("ascii", errors="ignore"))
    return tokenize.detect_encoding(io.BytesIO(mark + lines.encode()).readline)[0]


def tree_of(text: str) -> ast.Module:
    """Raises SyntaxError, whatever is wrong with the text."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(unified(text))
    except ValueError as error:
        raise SyntaxError(str(error)) from None
    except RecursionError:
        raise SyntaxError("it nests too deeply") from None
    except MemoryError:  # which the parser also raises when its own stack is full
        raise SyntaxError("it nests too deeply, or memory ran out") from None


def _syntax_error(text: str) -> SyntaxError | None:
    try:
        tree_of(text)
    except SyntaxError as error:
        return error
    return None


class Documents:
    """Reads each file once, to put the source and the cells into reports."""

    def __init__(self) -> None:
        self._read: dict[Path, Document] = {}

    def add(self, document: Document) -> None:
        self._read[document.path] = document

    def __getitem__(self, path: Path) -> Document:
        """A file that cannot be read is empty here. Its engine has reported it."""
        if path not in self._read:
            try:
                self.add(read(path) if path.is_file() else Document(path, ""))
            except Unreadable:
                self.add(Document(path, ""))
        return self._read[path]

    def has_scope(self, path: Path, scope: str) -> bool:
        return not scope or scope in self[path].scope_names

    def placed(self, report: Report) -> Report:
        """The report with its source and its scope, and its places as the user sees them."""
        if report.place is None:
            return report
        document, line = self[report.place.path], report.place.line
        return replace(
            report,
            place=document.as_seen(report.place),
            message=document.in_cells(report.message),
            related=tuple(
                remark._replace(place=self[remark.place.path].as_seen(remark.place))
                for remark in report.related
            ),
            fix=() if document.notebook else report.fix,  # whose lines are no file's
            excerpt=document.line(line),
            scope=document.scope_at(line),
        )
