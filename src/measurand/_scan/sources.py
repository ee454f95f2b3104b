"""Finds the files to scan, and reads them as Python would."""

import ast
import codecs
import io
import os
import re
import subprocess
import tokenize
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from measurand._errors import UnitError

_SKIPPED = ("__pycache__", "node_modules", "site-packages")
_IGNORE = re.compile(r"#\s*measurand:\s*ignore\b")


class Unreadable(Exception):
    def __init__(self, path: Path, line: int, reason: str) -> None:
        super().__init__(reason)
        self.path = path
        self.line = line


@dataclass(eq=False)
class Source:
    path: Path
    text: str  # with its own line ends
    encoding: str
    tree: ast.Module

    @cached_property
    def lines(self) -> list[str]:
        return _unified(self.text).split("\n")

    def column(self, line: int, offset: int) -> int:
        """The parser counts bytes of UTF-8."""
        text = self.lines[line - 1]
        return offset if text.isascii() else len(text.encode()[:offset].decode(errors="ignore"))

    def segment(self, node: ast.expr) -> str:
        last = node.end_lineno or node.lineno
        lines = self.lines[node.lineno - 1 : last]
        lines[-1] = lines[-1][: self.column(last, node.end_col_offset or 0)]
        lines[0] = lines[0][self.column(node.lineno, node.col_offset) :]
        return "\n".join(lines)

    def comment_after(self, node: ast.stmt | ast.expr | ast.arg) -> str:
        """The comment that follows it at once, on its last line."""
        last = node.end_lineno or node.lineno
        line = self.lines[last - 1]
        rest = (
            line[self.column(last, node.end_col_offset or 0) :].lstrip(" \t,")
            if "#" in line
            else ""
        )
        is_alone = (
            not isinstance(node, (ast.arg, ast.expr)) or line.partition("#")[0].count(",") <= 1
        )
        return rest if rest.startswith("#") and is_alone else ""

    def is_ignored(self, first: int, last: int) -> bool:
        return any(_IGNORE.search(line) for line in self.lines[first - 1 : last])


def read(path: Path) -> Source:
    try:
        data = path.read_bytes()
        encoding = _encoding_of(data[:4096])
        return parse(path, data.decode(encoding), encoding)
    except OSError as error:
        raise Unreadable(path, 1, f"Cannot read the file: {error.strerror}") from None
    except (SyntaxError, UnicodeDecodeError, LookupError) as error:
        reason = getattr(error, "msg", None) or f"it is not valid {encoding}"
        raise Unreadable(path, 1, f"Cannot decode the file: {reason}") from None


def _unified(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding_of(head: bytes) -> str:
    """Python itself allows any line end and any byte in the lines that declare it."""
    mark = codecs.BOM_UTF8 * head.startswith(codecs.BOM_UTF8)
    lines = _unified(head.decode("ascii", errors="ignore"))
    return tokenize.detect_encoding(io.BytesIO(mark + lines.encode()).readline)[0]


def parse(path: Path, text: str, encoding: str) -> Source:
    try:
        with warnings.catch_warnings(action="ignore"):
            return Source(path, text, encoding, ast.parse(_unified(text)))
    except SyntaxError as error:
        raise Unreadable(path, error.lineno or 1, f"Cannot parse the file: {error.msg}") from None
    except (ValueError, RecursionError, MemoryError) as error:
        reason = str(error) if isinstance(error, ValueError) else "it nests too deeply"
        raise Unreadable(path, 1, f"Cannot parse the file: {reason}") from None


def find(paths: Sequence[Path], excludes: Sequence[str]) -> list[Path]:
    """A file that is named is always taken. In a folder, the excludes apply."""
    try:
        patterns = [re.compile(pattern) for pattern in excludes]
    except re.error as error:
        raise UnitError(
            f'--exclude "{error.pattern!s}" is not a regular expression: {error}'
        ) from None
    found: dict[Path, Path] = {}
    for path in paths:
        if not path.exists():
            raise UnitError(f"{path}: no such file or folder")
        for file in _files_in(path, patterns) if path.is_dir() else [path]:
            found.setdefault(file.resolve(), file)
    if not found:
        raise UnitError(f"there is no Python file in {', '.join(map(str, paths))}")
    return list(found.values())


def _files_in(root: Path, patterns: list[re.Pattern[str]]) -> Iterator[Path]:
    ignored = _ignored_by_git(root)

    def is_wanted(path: Path, ending: str) -> bool:
        is_excluded = any(pattern.search(path.as_posix() + ending) for pattern in patterns)
        return not is_excluded and path not in ignored and not path.name.startswith(".")

    for folder, folders, files in os.walk(root):
        inner = (Path(folder, name) for name in sorted(folders) if name not in _SKIPPED)
        folders[:] = [
            path.name for path in inner if is_wanted(path, "/") and not _is_environment(path)
        ]
        paths = (Path(folder, name) for name in sorted(files) if name.endswith(".py"))
        yield from (path for path in paths if is_wanted(path, "") and path.is_file())


def _is_environment(folder: Path) -> bool:
    return os.path.exists(folder / "pyvenv.cfg") or os.path.exists(folder / "conda-meta")


def _ignored_by_git(root: Path) -> set[Path]:
    """Git knows all its own rules. Outside a repository, or without git, nothing is ignored."""
    # A repository's own configuration could name a monitor, which git would run.
    command = ["git", "-c", "core.fsmonitor=false", "ls-files", "-z", "--others", "--ignored"]
    try:
        run = subprocess.run(
            [*command, "--exclude-standard", "--directory"], cwd=root, capture_output=True
        )
    except OSError:
        return set()
    return {root / os.fsdecode(name) for name in run.stdout.split(b"\0") if name}
