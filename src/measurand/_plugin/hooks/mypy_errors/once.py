"""Gives one mistake one report.

mypy checks a loop several times as its types widen, and an operation on a union is checked for each
member. mypy drops only those repeats that have the very same words, and these name other units.
"""

from collections.abc import Hashable

from measurand._plugin.hooks.mypy_errors import wording
from measurand._plugin.internals import ErrorInfo, ErrorLog, is_ours
from measurand._rules.problems import Code

# These are about what is written and not about types, so other words mean another mistake.
_ABOUT_TEXT = (Code.SYNTAX, Code.STYLE)


class Once:
    def __init__(self) -> None:
        self._first: dict[Hashable, tuple[ErrorInfo, object]] = {}  # each with its pass of a loop
        self._dropped: ErrorInfo | None = None  # the last report, if it was a repeat

    def is_repeat(self, log: ErrorLog, file: str, error: ErrorInfo) -> bool:
        if _is_attached(error):
            return self._dropped is not None and _start(error) == _start(self._dropped)
        is_repeat = self._was_reported(log, file, error)
        self._dropped = error if is_repeat else None
        return is_repeat

    def _was_reported(self, log: ErrorLog, file: str, error: ErrorInfo) -> bool:
        if error.code is None or error.code.code in _ABOUT_TEXT:
            return False
        key = (file, error.target, error.severity, _start(error), error.end_line, error.end_column)
        first, its_pass = self._first.get(key, (None, None))
        if first is None or not log.holds(file, first):  # it was ignored, or the daemon moved on
            self._first[key] = (error, log.loop_pass)
            return False
        # In one pass mypy may find two mistakes at one place, as in `a, b = pair`.
        is_later_pass = log.loop_pass is not its_pass
        return is_ours(error) or (is_later_pass and wording.has_units(error.message))


def _is_attached(error: ErrorInfo) -> bool:
    """Whether it is a note on the report before it. A warning is a note that stands alone."""
    return error.severity == "note" and (error.parent_error is not None or not is_ours(error))


def _start(error: ErrorInfo) -> Hashable:
    return error.line, error.column, error.code
