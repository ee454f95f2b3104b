"""A bar on a terminal, once a run has proved long, if tqdm is installed."""

import importlib.util
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_DELAY = 2  # seconds


@contextmanager
def progress(total: int) -> Iterator[Callable[[], object]]:
    if not sys.stderr.isatty() or importlib.util.find_spec("tqdm") is None:
        yield lambda: None
        return
    from tqdm import tqdm

    shape = "{percentage:3.0f}% |{bar}| {remaining} left"
    with tqdm(total=total, delay=_DELAY, leave=False, bar_format=shape) as bar:
        yield bar.update
