"""Tells which Python a line needs, when the one that runs cannot parse it."""

import re
import sys

_LONGEST_LINE = 500
_NEW_IN = (
    ((3, 15), r"^\s*lazy\s+(?:import|from)\b"),
    ((3, 14), r"(?<![\w'\"])(?:[tT][rR]?|[rR][tT])['\"]"),  # a template string
    ((3, 14), r"^\s*except\*?\s+[\w.]+(?:\s*,\s*[A-Z][\w.]*)+\s*:"),  # without brackets
    ((3, 13), r"^\s*(?:type|class|(?:async\s+)?def)\s+\w+\s*\[[^\]]*="),  # a default type
    ((3, 12), r"^\s*(?:class|(?:async\s+)?def)\s+\w+\s*\[|^\s*type\s+\w+\s*[=\[]"),
    # In an f-string's braces: its own quote, a backslash, or the end of the line.
    ((3, 12), r"(?<![\w'\"])(?:[fF][rR]?|[rR][fF])(['\"])(?:(?!\1).)*\{(?:[^{}]*?(?:\1|\\).*\}|$)"),
)


def python_needed(line: str) -> str | None:
    """A sentence, if the line has syntax that is newer than this Python."""
    for version, pattern in _NEW_IN:
        if version > sys.version_info[:2] and re.search(pattern, line[:_LONGEST_LINE].rstrip()):
            needed, running = _dotted(version), _dotted(sys.version_info[:2])
            return f"This syntax needs Python {needed} or later, and measurand runs on {running}"
    return None


def _dotted(version: tuple[int, int]) -> str:
    return f"{version[0]}.{version[1]}"
