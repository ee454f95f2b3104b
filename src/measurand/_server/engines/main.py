"""An engine's process: `python -m measurand._server.engines.main ENGINE SCRATCH`.

It reads the pickled project from the server, then pickled calls, and pickles each answer. It ends,
whatever it is doing, when the server's end of the pipe closes.
"""

import gc
import os
import pickle
import queue
import shutil
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO, NoReturn

from measurand._errors import UnitError
from measurand._project.project import Project
from measurand._scan.stack import with_deep_stack
from measurand._server.messages import Refusal

_IDLE_SECONDS = 2
_MOST_CALLS_UNCOLLECTED = 25

_Call = tuple[str, tuple[Any, ...]]  # a method's name and its arguments


def _scanning(project: Project, scratch: Path) -> object:
    from measurand._server.engines.scanning import Scanning

    return Scanning(project)


def _checking(project: Project, scratch: Path) -> object:
    from measurand._check.requirement import require_mypy

    require_mypy()
    from measurand._server.engines.checking import Checking

    return Checking(project, scratch)


def main(name: str, scratch: Path) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server
    requests, answers = _private_streams()
    project = pickle.load(requests)
    calls: queue.Queue[_Call] = queue.Queue()
    threading.Thread(target=_listen, args=(requests, calls, scratch), daemon=True).start()
    start = {"scanner": _scanning, "mypy": _checking}[name]
    with suppress(BrokenPipeError):
        with_deep_stack(lambda: _answer(cache(lambda: start(project, scratch)), calls, answers))
    _end(scratch)


def _private_streams() -> tuple[BinaryIO, BinaryIO]:
    """So that nothing which mypy or another of its plugins prints or reads can spoil them."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return requests, answers


def _listen(requests: BinaryIO, calls: queue.Queue[_Call], scratch: Path) -> None:
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            calls.put(pickle.load(requests))
    _end(scratch)


def _end(scratch: Path) -> NoReturn:
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(0)


def _answer(engine: Callable[[], object], calls: queue.Queue[_Call], answers: BinaryIO) -> None:
    """Garbage is collected between calls, and if possible while nobody types."""
    uncollected = 0
    while True:
        if call := _next_soon(calls) if uncollected else calls.get():
            pickle.dump(_result(engine, *call), answers)
            answers.flush()
            uncollected += 1
        if not call or uncollected == _MOST_CALLS_UNCOLLECTED:
            gc.collect()
            uncollected = 0


def _result(engine: Callable[[], object], method: str, arguments: tuple[Any, ...]) -> object:
    try:
        return getattr(engine(), method)(*arguments)
    except UnitError as error:
        return Refusal(str(error))


def _next_soon(calls: queue.Queue[_Call]) -> _Call | None:
    try:
        return calls.get(timeout=_IDLE_SECONDS)
    except queue.Empty:
        return None


if __name__ == "__main__":
    try:
        main(sys.argv[1], Path(sys.argv[2]))
    except BaseException:
        sys.excepthook(*sys.exc_info())  # to the editor's log
        os._exit(1)  # Python's own exit would wait for the thread that listens
