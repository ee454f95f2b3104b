"""Runs work on a stack that is deep enough for long expressions and long chains of calls."""

import gc
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

_T = TypeVar("_T")
_MOST_BYTES = 255 * 2**20  # the most that Windows allows
_LEAST_BYTES = 8 * 2**20
_BYTES_PER_FRAME = _MOST_BYTES // 100_000
_SHARE_OF_CAP = 8  # a stack counts against a cap on memory, even while it is not used


def with_deep_stack(work: Callable[[], _T]) -> _T:
    """Gives the result of `work`, or raises what it raised."""
    outcome: Future[_T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            if isinstance(error, MemoryError):
                error.__traceback__ = None  # it holds the memory that is needed to report it
            outcome.set_exception(error)

    size = _stack_bytes()
    limit, usual_size = sys.getrecursionlimit(), threading.stack_size(size)
    sys.setrecursionlimit(size // _BYTES_PER_FRAME)
    gc.disable()  # syntax trees are many objects and no garbage, so collecting takes quadratic time
    try:
        _start(threading.Thread(target=run, daemon=True))
        return outcome.result()
    finally:
        gc.freeze()  # or the next collection would look through them all
        gc.enable()
        if outcome.done():  # after Ctrl-C the thread is still deep in its stack
            sys.setrecursionlimit(limit)
        threading.stack_size(usual_size)


def _start(thread: threading.Thread) -> None:
    try:
        thread.start()
    except RuntimeError:  # there is no room for its stack
        raise MemoryError from None


def _stack_bytes() -> int:
    if sys.platform == "win32":
        return _MOST_BYTES
    import resource

    caps = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    shares = [
        cap // _SHARE_OF_CAP // 2**20 * 2**20 for cap in caps if cap != resource.RLIM_INFINITY
    ]
    return max(_LEAST_BYTES, min([_MOST_BYTES, *shares]))
