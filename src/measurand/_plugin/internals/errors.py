"""Reports the plugin's errors, and watches, rewords or drops mypy's own."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from typing import Any

from mypy.errorcodes import ErrorCode
from mypy.errors import ErrorInfo, Errors, ErrorWatcher, IterationErrorWatcher
from mypy.nodes import ComparisonExpr, Context, Expression

from measurand._plugin.internals.checker import Api, checker_of


class ErrorLog:
    """What mypy has reported so far."""

    def __init__(self, errors: Errors) -> None:
        self._errors = errors

    def holds(self, file: str, error: ErrorInfo) -> bool:
        return error in self._errors.error_info_map.get(file, ())

    @property
    def loop_pass(self) -> object:
        """An object of its own for each pass over the innermost loop, and None outside loops."""
        watchers = reversed(self._errors._watchers)
        loops = (watcher for watcher in watchers if isinstance(watcher, IterationErrorWatcher))
        return next(loops, None)


def is_ours(error: ErrorInfo) -> bool:
    return error.code is not None and error.code.category == "measurand"


class Watcher:
    """Has `reword` see each error that is really reported."""

    def __init__(
        self,
        errors: Errors,
        reword: Callable[[ErrorInfo], str | None],
        is_repeat: Callable[[ErrorLog, str, ErrorInfo], bool],
        on_crash: Callable[[Exception, Context], None],
        *,
        repeats_notes: bool,
    ) -> None:
        """mypy shows a note once on a line. With `repeats_notes`, each error keeps its own."""
        self._repeats_notes = repeats_notes
        self._errors = errors
        self._reword = reword
        self._on_crash = on_crash
        self._is_repeat = partial(is_repeat, ErrorLog(errors))
        self._watcher = ErrorWatcher(errors, filter_errors=self._filter)

    def install(self) -> None:
        """The daemon undoes this."""
        watchers = self._errors._watchers
        if not watchers or watchers[0] is not self._watcher:
            watchers.insert(0, self._watcher)

    def _filter(self, file: str, error: ErrorInfo) -> bool:
        try:
            return self._on_error(file, error)
        except Exception as crash:
            self._on_crash(crash, Context(error.line, error.column))
            return False

    def _on_error(self, file: str, error: ErrorInfo) -> bool:
        """`reword` may change the message, and gives a note. True if the error is dealt with."""
        if self._is_repeat(file, error):
            return True
        if is_ours(error):
            return False
        with unwatched(self._errors):
            note = self._reword(error)
            if note is None:
                return True
            lines = _store(self._errors, error, file) if note else []
            parent = error if error.severity == "error" else error.parent_error
            for text in note.splitlines():
                self._errors.report(
                    error.line,
                    error.column,
                    text,
                    error.code,
                    severity="note",
                    origin_span=lines,
                    end_line=error.end_line,
                    end_column=error.end_column,
                    parent_error=parent if self._repeats_notes else None,
                )
        return bool(note)


def _store(errors: Errors, error: Any, file: str) -> list[int]:
    """Gives the lines on which the error can be ignored, which may be an iterator until then."""
    if hasattr(error, "origin_span"):
        lines = error.origin_span = list(error.origin_span)
        errors.add_error_info(error, file=file)
    else:  # mypy 1.19
        lines = list(error.origin[1])
        error.origin = (file, lines)
        errors.add_error_info(error)
    return lines


@contextmanager
def unwatched(errors: Errors, *, keep_ours: bool = False) -> Iterator[None]:
    watchers = errors._watchers
    errors._watchers = list(filter(_is_our_watcher, watchers[:1])) if keep_ours else []
    try:
        yield
    finally:
        errors._watchers = watchers


def _is_our_watcher(watcher: ErrorWatcher) -> bool:
    return isinstance(getattr(watcher._filter, "__self__", None), Watcher)


def report(
    api: Api, message: str, hint: str, context: Context, code: ErrorCode, *, as_note: bool = False
) -> None:
    """Report an error that mypy will not take as a reason to try another way.

    Otherwise an error in an argument makes it try the next overload. A lambda is the exception:
    mypy tries its body with types that may not be the final ones.

    Each line of the hint is a note of its own. `as_note` makes the message one too: a warning.
    """
    # Our watcher lets one report through for each place, but `a < b < c < d` has room for two.
    is_long_chain = isinstance(context, ComparisonExpr) and len(context.operators) > 2
    direct = unwatched(api.msg.errors, keep_ours=not is_long_chain)
    last_line = context.end_line if isinstance(context, Expression) else None
    with nullcontext() if checker_of(api).expr_checker.in_lambda_expr else direct:
        parent = api.msg.errors.report(
            context.line,
            context.column,
            message,
            code,
            severity="note" if as_note else "error",
            origin_span=range(context.line, (last_line or context.line) + 1),
            end_line=context.end_line,
            end_column=context.end_column,
        )
        for note in hint.splitlines():
            api.msg.note(note, context, code=code, parent_error=parent)


def remark(api: Api, message: str, context: Context) -> None:
    """A note that no filter, and no `type: ignore`, holds back."""
    with unwatched(api.msg.errors):
        api.msg.errors.report(
            context.line, context.column, message, severity="note", origin_span=[-1]
        )


@contextmanager
def silenced(api: Api) -> Iterator[Callable[[], bool]]:
    """Drop mypy's errors. Yields a function that tells whether there were any."""
    with api.msg.filter_errors(filter_revealed_type=True) as watcher:
        yield watcher.has_new_errors


@contextmanager
def watched(api: Api) -> Iterator[Callable[[], bool]]:
    """Yields a function that tells whether mypy has reported an error since."""
    with api.msg.filter_errors(filter_errors=False) as watcher:
        yield watcher.has_new_errors
