"""An engine's process: `python -m measurand._server.engines.main ENGINE FOLDER SCRATCH`.

It reads pickled calls from the server and pickles each answer. It ends, whatever it is doing, when
the server's end of the pipe closes.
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
from measurand._scan.stack import with_deep_stack
from measurand._server.messages import Refusal

_IDLE_SECONDS = 2
_MOST_CALLS_UNCOLLECTED = 25

_Call = tuple[str, tuple[Any, ...]]  # a method's name and its arguments


def _scanning(folder: Path, scratch: Path) -> object:
    from measurand._server.engines.scanning import Scanning

    return Scanning(folder)


def _checking(folder: Path, scratch: Path) -> object:
    from measurand._check.requirement import require_mypy

    require_mypy()
    from measurand._server.engines.checking import Checking

    return Checking(folder, scratch)


def main(name: str, folder: Path, scratch: Path) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server
    requests, answers = _private_streams()
    calls: queue.Queue[_Call] = queue.Queue()
    threading.Thread(target=_listen, args=(requests, calls, scratch), daemon=True).start()
    start = {"scanner": _scanning, "mypy": _checking}[name]
    with suppress(BrokenPipeError):
        with_deep_stack(lambda: _answer(cache(lambda: start(folder, scratch)), calls, answers))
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
        with suppress(queue.Empty):
            method, arguments = calls.get(timeout=_IDLE_SECONDS if uncollected else None)
            try:
                answer = getattr(engine(), method)(*arguments)
            except UnitError as error:
                answer = Refusal(str(error))
            pickle.dump(answer, answers)
            answers.flush()
            if (uncollected := uncollected + 1) < _MOST_CALLS_UNCOLLECTED:
                continue
        gc.collect()
        uncollected = 0


if __name__ == "__main__":
    try:
        main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
    except BaseException:
        sys.excepthook(*sys.exc_info())  # to the editor's log
        os._exit(1)  # Python's own exit would wait for the thread that listens
