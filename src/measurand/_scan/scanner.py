"""Reads the files and analyses them, on a stack that is deep enough for long expressions."""

import gc
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from pathlib import Path
from typing import NamedTuple, TypeVar

from measurand._catalogue.catalogue import Catalogue
from measurand._scan import sources
from measurand._scan.analysis import Analysis
from measurand._scan.program import Program
from measurand._scan.solving.conflicts import Place, Report
from measurand._scan.sources import Source, Unreadable

_T = TypeVar("_T")
_STACK_BYTES = 255 * 2**20  # the most that Windows allows
_FRAMES = 100_000


class Scan(NamedTuple):
    analysis: Analysis
    unreadable: list[Report]


def scan(
    paths: Sequence[Path], catalogue: Catalogue, step: Callable[[], object] = lambda: None
) -> Scan:
    """`step` is called twice for each file: when it is read, and when it is analysed."""
    found: list[Source] = []
    unreadable = []
    for path in paths:
        try:
            found.append(sources.read(path))
        except Unreadable as error:
            unreadable.append(Report(Place(path, error.line), str(error), "syntax"))
        step()
    return Scan(analyse(found, catalogue, step), unreadable)


def analyse(
    found: Sequence[Source], catalogue: Catalogue, step: Callable[[], object] = lambda: None
) -> Analysis:
    analysis = Analysis(Program(found), catalogue)
    analysis.run(step)
    return analysis


def with_deep_stack(work: Callable[[], _T]) -> _T:
    outcome: Future[_T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    limit, size = sys.getrecursionlimit(), threading.stack_size(_STACK_BYTES)
    sys.setrecursionlimit(_FRAMES)
    gc.disable()  # syntax trees are many objects and no garbage, so collecting takes quadratic time
    try:
        threading.Thread(target=run, daemon=True).start()
        return outcome.result()
    finally:
        gc.freeze()
        gc.enable()
        sys.setrecursionlimit(limit)
        threading.stack_size(size)
