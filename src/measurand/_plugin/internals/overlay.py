"""The files as a warm mypy sees them."""

import os
import re
import stat
from pathlib import Path

from mypy.fscache import FileSystemCache
from mypy.util import hash_digest

# mypy takes new modules in one at a time, which for NumPy is twenty times slower than a new build.
_MOST_NEW_MODULES = 12
_TYPE_COMMENT = re.compile(rb"^([^#\n]*)#[ \t]*type(:)(?![ \t]*ignore)([^#\n]*)", re.MULTILINE)
_TAKES_A_TYPE = re.compile(rb"[^=!<>]=[^=]|^\s*(?:async\s+)?(?:for|with|def)\b|[,:]\s*$")
_PROSE = re.compile(rb"\w\s+\w|^\s*\d|^\s*$|[=!?]")


class TooManyModules(BaseException):
    """No Exception, which mypy would report as its own crash."""


class Overlay(FileSystemCache):
    """The disk, with the editor's texts laid over it."""

    def __init__(self) -> None:
        super().__init__()
        self.texts: dict[Path, bytes] = {}  # by real path
        self.loaded: set[str] | None = None  # during an update, the paths that it started with
        self.new: set[str] = set()
        self._real: dict[str, Path] = {}

    def flush(self) -> None:
        super().flush()
        self._real = {}

    def real(self, path: str) -> Path:
        if path not in self._real:
            self._real[path] = Path(os.path.realpath(path))
        return self._real[path]

    def _text(self, path: str) -> bytes | None:
        return self.texts.get(self.real(path))

    def stat_or_none(self, path: str) -> os.stat_result | None:
        status = super().stat_or_none(path)
        is_unsaved = status is None and self._text(path) is not None
        return os.stat_result((stat.S_IFREG, *[0] * 9)) if is_unsaved else status

    def listdir(self, path: str) -> list[str]:
        folder, listed = self.real(path), super().listdir(path)
        edited = (file.name for file in self.texts if file.parent == folder)
        return listed + [name for name in edited if name not in listed]

    def read(self, path: str) -> bytes:
        if self.loaded is not None and path not in self.loaded:
            self.new.add(path)
            if len(self.new) > _MOST_NEW_MODULES:
                raise TooManyModules
        text = self._text(path)
        data = super().read(path) if text is None else text
        return data if path.endswith(".pyi") else _without_prose_types(data)

    def hash_digest(self, path: str) -> str:
        text = self._text(path)
        return super().hash_digest(path) if text is None else hash_digest(text)


def _without_prose_types(source: bytes) -> bytes:
    """`# type: 0 for a rotor` is a syntax error to mypy's old parser, but not to its native one."""

    def checked(match: re.Match[bytes]) -> bytes:
        code, text = match[1], match[3]
        is_placed = _TAKES_A_TYPE.search(code) or text.lstrip().startswith(b"(")
        is_type = is_placed and not _PROSE.search(text)
        return match[0] if is_type else match[0][: match.start(2) - match.start()] + b" " + text

    return _TYPE_COMMENT.sub(checked, source) if b"type:" in source else source
